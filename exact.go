package simplex

import (
	"math/big"

	"github.com/simplex/simplex/internal/lp"
)

// WithExact solves in rational numbers, and verifies the verdict with no tolerance: see [Solution.Exact].
// The solution's other numbers are then the nearest float64 of the exact ones. The limits cover the
// exact work too, and a stop gives no point.
//
// A float64 in the model stands for its shortest decimal, so 0.1 is 1/10. A model from a file has its
// numbers as they were written there, fractions such as 1/3 included.
func WithExact() Option {
	return Option{func(s *settings) error {
		s.Exact = true
		return nil
	}}
}

// ExactSolution gives the numbers of a verdict as fractions. Each method has the meaning of its namesake
// in [Solution], and returns a new number in lowest terms, or nil where that gives NaN. The methods of a
// nil ExactSolution return nil.
type ExactSolution struct {
	model  *Model
	answer *lp.ExactResult
}

// Exact returns the fractions of a verdict that was found [WithExact], or that only exact arithmetic could
// prove. Otherwise it returns nil.
func (s *Solution) Exact() *ExactSolution { return s.exact }

// Objective returns the optimum, its constant included.
func (e *ExactSolution) Objective() *big.Rat {
	if e == nil {
		return nil
	}
	return copyOf(e.answer.Objective)
}

// Value returns the value of a variable.
func (e *ExactSolution) Value(v Var) *big.Rat { return e.of(v.model).X.Rat(v.index) }

// ReducedCost returns the reduced cost of a variable.
func (e *ExactSolution) ReducedCost(v Var) *big.Rat { return e.of(v.model).ReducedCost.Rat(v.index) }

// Ray returns a variable's part in the proof that the model is unbounded.
func (e *ExactSolution) Ray(v Var) *big.Rat { return e.of(v.model).Ray.Rat(v.index) }

// Activity returns the sum of a constraint's terms.
func (e *ExactSolution) Activity(c Constraint) *big.Rat { return e.of(c.model).Activity.Rat(c.index) }

// Dual returns the shadow price of a constraint.
func (e *ExactSolution) Dual(c Constraint) *big.Rat { return e.of(c.model).Dual.Rat(c.index) }

// Farkas returns a constraint's weight in the proof that the model is infeasible.
func (e *ExactSolution) Farkas(c Constraint) *big.Rat { return e.of(c.model).Farkas.Rat(c.index) }

// CostRange is [Solution.CostRange]. An infinite end is nil, and so are both without [WithRanging].
func (e *ExactSolution) CostRange(v Var) (low, high *big.Rat) {
	if s := e.of(v.model).Sensitivity; s != nil {
		return exactEnds(s.Cost, v.index)
	}
	return nil, nil
}

// RHSRange is [Solution.RHSRange]. An infinite end is nil, and so are both without [WithRanging].
func (e *ExactSolution) RHSRange(c Constraint) (low, high *big.Rat) {
	if s := e.of(c.model).Sensitivity; s != nil {
		return exactEnds(s.RHS, c.index)
	}
	return nil, nil
}

// of returns the answer if it is about the given model, and otherwise one that gives nothing.
func (e *ExactSolution) of(owner *Model) *lp.ExactResult {
	if e == nil || e.model != owner {
		return new(lp.ExactResult)
	}
	return e.answer
}

func exactEnds(intervals []lp.ExactInterval, i int) (low, high *big.Rat) {
	r := elementOr(intervals, i, lp.ExactInterval{})
	return copyOf(r.Low), copyOf(r.High)
}

func copyOf(r *big.Rat) *big.Rat {
	if r == nil {
		return nil
	}
	return new(big.Rat).Set(r)
}
