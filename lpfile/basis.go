package lpfile

import (
	"errors"
	"fmt"
	"io"

	"github.com/simplex/simplex"
	"github.com/simplex/simplex/internal/format"
	"github.com/simplex/simplex/internal/lp"
)

// ReadBasis reads a basis for m in the MPS basis format, for [simplex.WithBasis]. The name appears in
// messages. A variable that the file does not mention is at a bound, and such a constraint is basic; a
// name that m does not have is an [*Error].
func ReadBasis(r io.Reader, name string, m *simplex.Model) (*simplex.Basis, error) {
	if err := checkWritable(m, MPS); err != nil {
		return nil, err
	}
	b, err := format.ReadBasis(r, name, (*lp.Model)(m).Outline())
	if e, ok := errors.AsType[*format.Error](err); ok {
		err = &Error{e.File, e.Line, e.Column, e.Message, e}
	}
	if err != nil {
		return nil, err
	}
	return &simplex.Basis{Vars: statusesOf(b.Col), Constraints: statusesOf(b.Row)}, nil
}

// WriteBasis writes a basis of m, such as that of [simplex.Solution.Basis], in the MPS basis format.
func WriteBasis(w io.Writer, m *simplex.Model, b *simplex.Basis) error {
	switch err := checkWritable(m, MPS); {
	case err != nil:
		return err
	case b == nil:
		return errors.New("the basis is nil")
	case len(b.Vars) != m.NumVars() || len(b.Constraints) != m.NumConstraints():
		return fmt.Errorf("the basis has %d variables and %d constraints, but the model has %d and %d",
			len(b.Vars), len(b.Constraints), m.NumVars(), m.NumConstraints())
	}
	return format.WriteBasis(w, (*lp.Model)(m).Outline(), &lp.Basis{Col: positionsOf(b.Vars, lp.AtLower), Row: positionsOf(b.Constraints, lp.Basic)})
}

func statusesOf(positions []lp.Position) []simplex.BasisStatus {
	statuses := make([]simplex.BasisStatus, len(positions))
	for i, position := range positions {
		statuses[i] = [...]simplex.BasisStatus{
			lp.Basic: simplex.Basic, lp.AtLower: simplex.AtLower, lp.AtUpper: simplex.AtUpper, lp.Free: simplex.NonbasicFree,
		}[position]
	}
	return statuses
}

func positionsOf(statuses []simplex.BasisStatus, missing lp.Position) []lp.Position {
	positions := make([]lp.Position, len(statuses))
	for i, status := range statuses {
		switch status {
		case simplex.Basic:
			positions[i] = lp.Basic
		case simplex.AtUpper:
			positions[i] = lp.AtUpper
		case simplex.AtLower, simplex.NonbasicFree:
			positions[i] = lp.AtLower
		default:
			positions[i] = missing
		}
	}
	return positions
}
