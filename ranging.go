package simplex

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
)

// WithRanging adds a sensitivity analysis to an optimum: see [Solution.CostRange], [Solution.RHSRange]
// and [Solution.Unique]. On a large model it can take as long as the solve. The time limit covers it.
func WithRanging() Option {
	return Option{func(s *settings) error {
		s.Ranging = true
		return nil
	}}
}

// CostRange returns the interval in which a variable's cost can lie, all else unchanged, with the basis
// and so the point still optimal. An end may be infinite. Both are NaN without [WithRanging].
func (s *Solution) CostRange(v Var) (low, high float64) {
	if s.sensitivity == nil {
		return math.NaN(), math.NaN()
	}
	return ends(s.sensitivity.Cost, s.col(v))
}

// RHSRange returns the interval in which a constraint's right-hand side can lie, all else unchanged,
// with the basis still optimal, and so with the same duals. An end may be infinite. Both are NaN
// without [WithRanging].
//
// A ≤ constraint that does not bind has the range from its activity up. For a constraint with two
// different sides, the range is that of the side that binds, or else of the nearer one.
func (s *Solution) RHSRange(c Constraint) (low, high float64) {
	if s.sensitivity == nil {
		return math.NaN(), math.NaN()
	}
	return ends(s.sensitivity.RHS, s.row(c))
}

// Unique reports whether the solution's point is the only optimal one. That is known only of an optimum
// found [WithRanging], and not by an integer search.
func (s *Solution) Unique() (unique, known bool) {
	known = s.sensitivity != nil && !s.searched
	return known && s.sensitivity.Unique, known
}

func ends(intervals []lp.Interval, i int) (low, high float64) {
	r := elementOr(intervals, i, lp.Interval{Low: math.NaN(), High: math.NaN()})
	return r.Low, r.High
}
