// Package check verifies a verdict on a linear program from its certificate alone. It recomputes
// everything from the problem as the user gave it, and shares no code with the solver.
//
//   - An optimum is proved by a feasible point and duals whose bound on the objective meets it.
//   - Infeasibility is proved by Farkas multipliers, which add the rows up to an inequality that no
//     point within the variables' bounds meets, or by a pair of crossed bounds.
//   - Unboundedness is proved by a feasible point and a ray along which the objective improves.
//
// A proof that passes to the tolerances may still leave doubt (doubt.go).
package check

import (
	"fmt"
	"math"

	"github.com/simplex/simplex/internal/lp"
)

// These tolerances are what a verdict promises. They are never adjusted to suit a model.
const (
	// feasibilityTolerance is how far a bound may be violated, relative to 1 + |bound|, and how far a
	// multiplier may have the wrong sign, relative to 1 + |cost|.
	feasibilityTolerance = 1e-6
	// cancellationTolerance is the share of the magnitudes of a sum's terms that is allowed on top,
	// since a sum of large terms cannot be computed to a small absolute error.
	cancellationTolerance = 1e-12
	// gapTolerance is the largest duality gap, relative to 1 + |objective|.
	gapTolerance = 1e-8
	// strayTolerance is the share of a column's or row's largest coefficient up to which its product
	// with normalized multipliers, or with a normalized ray, counts as zero.
	strayTolerance = 1e-9
	// A strict check takes only noiseTolerance for a product that is clearOfRounding times its rounding error.
	noiseTolerance, clearOfRounding = 1e-13, 1e8
)

// Report is the outcome of a check.
type Report struct {
	Passed bool
	// Primal is the largest violation of a bound or row by the point, relative to 1 + |bound|, or by
	// the ray, relative to the row's largest coefficient.
	Primal float64
	// Dual is the largest dual or reduced cost of the wrong sign, relative to 1 + |cost|, or the
	// largest coefficient that Farkas multipliers leave on a variable without the bound to limit it,
	// relative to the column's largest coefficient.
	Dual float64
	// Gap is the duality gap of an optimum, relative to 1 + |objective|.
	Gap float64
	// Problem names the worst violation. It is empty if the check passed.
	Problem string
	// Doubt says why a proof that passed in floating point may be false all the same. It is empty if the
	// proof is conclusive.
	Doubt string
	// Sensitive says that the doubt comes from no real violation: the proof is as good as floating point
	// can write it, but its rounding errors are large enough to hide one.
	Sensitive bool
}

// Verify checks that r proves its status for p. Stopped and Failed prove nothing and never pass.
func Verify(p *lp.Problem, r *lp.Result) Report { return (&checker{p: p}).verify(r) }

// VerifyStrictly is Verify as the solver applies it to its own answers. Where a row or column mixes
// coefficients of very different sizes, a false ray or false multipliers can hide behind the largest. So here
// only the coefficients that they use count, and terms that do not cancel must be mere noise.
func VerifyStrictly(p *lp.Problem, r *lp.Result) Report {
	return new(Verifier).VerifyStrictly(p, r)
}

// A Verifier keeps its memory from one check to the next. The zero Verifier is ready.
type Verifier struct{ activity []total }

// VerifyStrictly is the function of that name.
func (v *Verifier) VerifyStrictly(p *lp.Problem, r *lp.Result) Report {
	c := checker{p: p, strict: true, activity: v.activity}
	defer func() { v.activity = c.activity }()
	return c.verify(r)
}

func (c *checker) verify(r *lp.Result) Report {
	switch r.Status {
	case lp.Optimal:
		c.optimal(r.X, r.Dual)
	case lp.Infeasible:
		c.infeasible(r.Farkas)
	case lp.Unbounded:
		c.unbounded(r.X, r.Ray)
	default:
		c.reject("there is no verdict to check")
	}
	c.report.Passed = c.report.Problem == ""
	if c.report.Passed {
		c.describeDoubt()
	}
	return c.report
}

// Feasible reports whether x meets the bounds and rows of p, as the point of a verdict must.
func Feasible(p *lp.Problem, x []float64) bool {
	c := checker{p: p}
	if c.wellFormed(x, variable, "value") {
		c.point(x)
	}
	return c.report.Problem == ""
}

// A checker gathers the violations of one certificate.
type checker struct {
	p      *lp.Problem
	strict bool
	report Report
	worst  float64 // how many times its tolerance the violation in report.Problem is
	doubts

	activity []total // of the rows, at the point last checked
}

// kind tells variables from constraints.
type kind uint8

const (
	variable kind = iota
	constraint
)

func (k kind) String() string {
	if k == variable {
		return "variable"
	}
	return "constraint"
}

// name refers to a variable or constraint in a message, by its number from 1 if it has no name.
func (c *checker) name(k kind, i int) string {
	names := c.p.ColNames
	if k == constraint {
		names = c.p.RowNames
	}
	if i < len(names) && names[i] != "" {
		return k.String() + " " + names[i]
	}
	return fmt.Sprintf("%v #%d", k, i+1)
}

// reject records a fault that outweighs any measured violation.
func (c *checker) reject(problem string) {
	if !math.IsInf(c.worst, 1) {
		c.worst, c.report.Problem = lp.Inf, problem
	}
}

// isWorst reports whether a violation exceeds its tolerance by more than any so far. If so, the
// caller describes it in report.Problem.
func (c *checker) isWorst(violation, tolerance float64) bool {
	if violation <= tolerance || violation/tolerance <= c.worst {
		return false
	}
	c.worst = violation / tolerance
	return true
}

// wellFormed reports whether v holds one finite number for each variable or constraint.
func (c *checker) wellFormed(v []float64, k kind, what string) bool {
	size := c.p.Cols()
	if k == constraint {
		size = c.p.Rows()
	}
	if len(v) != size {
		c.reject(fmt.Sprintf("each of the %d %vs needs a %s, but there are %d", size, k, what, len(v)))
		return false
	}
	for i, value := range v {
		if !finite(value) {
			c.reject(fmt.Sprintf("the %s of %s is %g", what, c.name(k, i), value))
			return false
		}
	}
	return true
}

func finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

// side returns the bound that a nonzero multiplier prices: the lower one if it is positive.
func side(multiplier, lower, upper float64) float64 {
	if multiplier > 0 {
		return lower
	}
	return upper
}
