package simplex

import (
	"fmt"

	"github.com/simplex/simplex/internal/lp"
)

// Basis says where each variable and constraint stands, by [Var.Index] and [Constraint.Index]. It refers
// to no model, so it can start any that has the same layout. Package lpfile reads and writes it.
type Basis struct {
	Vars, Constraints []BasisStatus
}

// Basis returns a copy of the optimal basis. With another status it returns the last basis of the
// solve, or nil if there was none in terms of the whole model, as after a stop with presolve on.
func (s *Solution) Basis() *Basis {
	if s.result.Basis == nil {
		return nil
	}
	statuses := func(given []lp.BasisStatus) []BasisStatus {
		list := make([]BasisStatus, len(given))
		for i := range list {
			list[i] = basisStatus(given, i)
		}
		return list
	}
	return &Basis{statuses(s.result.Basis.Col), statuses(s.result.Basis.Row)}
}

// WithBasis starts the solve from a basis, without presolve. After a small change to a model, its old
// optimal basis usually saves most of the iterations. A nil basis starts from scratch.
//
// Any basis will do: one that is singular, or has too many or too few basic members, is repaired. A
// variable that it lacks or gives as [NoBasis] starts at a bound, and such a constraint starts basic. One
// that is longer than the model is an [ErrInvalidOption].
func WithBasis(b *Basis) Option {
	return Option{func(s *settings) error {
		s.start = b
		return nil
	}}
}

// fit returns the basis in the shape of p.
func (b *Basis) fit(p *lp.Problem) (*lp.Basis, error) {
	if len(b.Vars) > p.Cols() || len(b.Constraints) > p.Rows() {
		return nil, fmt.Errorf("%w: the basis has %d variables and %d constraints, but the model has only %d and %d",
			ErrInvalidOption, len(b.Vars), len(b.Constraints), p.Cols(), p.Rows())
	}
	var err error
	place := func(statuses []BasisStatus, missing BasisStatus, lower, upper []float64) []lp.BasisStatus {
		placed := make([]lp.BasisStatus, len(lower))
		for i := range placed {
			status := elementOr(statuses, i, NoBasis)
			if status == NoBasis {
				status = missing
			}
			if status < NoBasis || status > NonbasicFree {
				err = fmt.Errorf("%w: %d is not a status in a basis", ErrInvalidOption, int(status))
			} else if status != Basic {
				placed[i] = lp.Resting(status == AtUpper, lower[i], upper[i])
			}
		}
		return placed
	}
	basis := &lp.Basis{Col: place(b.Vars, AtLower, p.ColLower, p.ColUpper), Row: place(b.Constraints, Basic, p.RowLower, p.RowUpper)}
	return basis, err
}
