package solver

import (
	"context"
	"math"
	"slices"

	"github.com/simplex/simplex/internal/check"
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/exact"
)

// needsFractions reports whether what floating point made of a problem has to be settled in fractions.
func needsFractions(r *lp.Result, report check.Report, o Options) bool {
	return r.Status != lp.Stopped && (o.Exact || !o.FloatsOnly && (r.Status == lp.Failed || isBeyondFloats(r, report)))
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
		if slices.ContainsFunc(bounds, func(v float64) bool { return math.Abs(v) >= hugeValue && !math.IsInf(v, 0) }) {
			return true
		}
	}
	return false
}

// solveInFractions goes on from what floating point made of p.
func solveInFractions(ctx context.Context, p *lp.Problem, start *lp.Result, o Options) *Answer {
	e := exact.Solve(ctx, p, start, exact.Options{
		IterationLimit: o.IterationLimit, LimitIterations: o.LimitIterations, Ranging: o.Ranging,
	})
	a := &Answer{Result: *e.Rounded(), Report: e.Report}
	if e.Report.Passed {
		a.Exact, a.Sensitivity = &e.ExactResult, e.Sensitivity.Rounded()
	}
	return a
}
