package simplex

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/simplex/simplex/internal/check"
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/exact"
	"github.com/simplex/simplex/internal/solver/ranging"
)

// WithExact solves in rational numbers, and verifies the verdict with no tolerance: see [Solution.Exact].
// The solution's other numbers are then the nearest float64 of the exact ones. The limits cover the
// exact work too, and a stop gives no point.
//
// A float64 in the model stands for its shortest decimal, so 0.1 is 1/10. A model from a file has its
// numbers as they were written there, fractions such as 1/3 included.
func WithExact() Option {
	return Option{func(s *settings) error {
		s.exact = true
		return nil
	}}
}

// ExactSolution gives the numbers of a verdict as fractions. Each method has the meaning of its namesake
// in [Solution], and returns a new number in lowest terms, or nil where that gives NaN. The methods of a
// nil ExactSolution return nil.
type ExactSolution struct {
	model  *Model
	answer *exact.Answer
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
func (e *ExactSolution) of(owner *Model) *exact.Answer {
	if e == nil || e.model != owner {
		return new(exact.Answer)
	}
	return e.answer
}

func exactEnds(intervals []exact.Interval, i int) (low, high *big.Rat) {
	r := elementOr(intervals, i, exact.Interval{})
	return copyOf(r.Low), copyOf(r.High)
}

func copyOf(r *big.Rat) *big.Rat {
	if r == nil {
		return nil
	}
	return new(big.Rat).Set(r)
}

// The check has to allow for the rounding of a row's terms. Where those are huge, as when a variable rests
// on a bound of 1e20, that allowance can hide a real violation.
const (
	// From largeValue on, a point is trusted only if it violates nothing by more than plainViolation.
	largeValue, plainViolation = 1e9, 1e-6
	// From hugeValue on, a violation may be rounded away altogether, and no point is trusted.
	hugeValue = 1e12
)

// isBeyondFloats reports whether a verdict has passed the check with a point too large for that to settle it.
func isBeyondFloats(r *lp.Result, report check.Report) bool {
	limit := hugeValue
	if report.Primal > plainViolation {
		limit = largeValue
	}
	return report.Passed && slices.ContainsFunc(r.X, func(v float64) bool { return math.Abs(v) >= limit })
}

// hasHugeBound reports whether a vertex of p can rest on a bound of hugeValue or more.
func hasHugeBound(p *lp.Problem) bool {
	for _, bounds := range [...][]float64{p.ColLower, p.ColUpper, p.RowLower, p.RowUpper} {
		if slices.ContainsFunc(bounds, func(v float64) bool { return math.Abs(v) >= hugeValue && isFinite(v) }) {
			return true
		}
	}
	return false
}

// solveExactly goes on from what floating point made of the model.
func (m *Model) solveExactly(ctx context.Context, start *lp.Result, s *settings) (*Solution, error) {
	a := &exact.Answer{ExactResult: lp.ExactResult{Status: lp.Stopped}, Iterations: start.Iterations, Basis: start.Basis}
	if start.Status != lp.Stopped {
		a = exact.Solve(ctx, m.data().Problem(), start, exact.Options{
			IterationLimit: s.IterationLimit, LimitIterations: s.LimitIterations, Ranging: s.ranging,
		})
	}
	solution := m.bareSolution(a.Rounded(), a.Report)
	if !a.Report.Passed {
		return solution, outcomeError(ctx, a.Status, a.Report)
	}
	solution.exact = &ExactSolution{m, a}
	solution.activity, solution.reducedCost = a.Activity.Floats(), a.ReducedCost.Floats()
	solution.Objective = nearest(a.Objective, solution.Objective)
	if s := a.Sensitivity; s != nil {
		solution.sensitivity = &ranging.Sensitivity{Cost: rounded(s.Cost), RHS: rounded(s.RHS), Unique: s.Unique}
	}
	return solution, nil
}

// nearest returns the float64 nearest to r, or missing if r is nil.
func nearest(r *big.Rat, missing float64) float64 {
	if r == nil {
		return missing
	}
	v, _ := r.Float64()
	return v
}

func rounded(intervals []exact.Interval) []ranging.Interval {
	floats := make([]ranging.Interval, len(intervals))
	for i, r := range intervals {
		floats[i] = ranging.Interval{Low: nearest(r.Low, -Inf), High: nearest(r.High, Inf)}
	}
	return floats
}
