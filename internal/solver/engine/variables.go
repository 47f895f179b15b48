package engine

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
)

// variables is what the basis makes of each variable.
type variables struct {
	cost, lower, upper []float64 // as the running method has altered them
	status             []lp.BasisStatus
	value              []float64 // zero for a basic variable
	move               []int8    // the way a nonbasic variable can leave its bound; 0 if basic, fixed or free
	reducedCost        []float64
}

// newVariables makes size variables, whose five arrays of numbers it cuts from floats.
func newVariables(floats *[]float64, size int) variables {
	return variables{
		cost: cut(floats, size), lower: cut(floats, size), upper: cut(floats, size),
		status: make([]lp.BasisStatus, size), value: cut(floats, size), move: make([]int8, size), reducedCost: cut(floats, size),
	}
}

// rest makes variable j nonbasic at the given bound, or at the one that it has.
func (v *variables) rest(j int, want lp.BasisStatus) {
	lower, upper := v.lower[j], v.upper[j]
	switch {
	case upper < lp.Inf && (want == lp.AtUpper || lower == -lp.Inf):
		v.status[j], v.value[j], v.move[j] = lp.AtUpper, upper, -1
	case lower > -lp.Inf:
		v.status[j], v.value[j], v.move[j] = lp.AtLower, lower, 1
	default:
		v.status[j], v.value[j], v.move[j] = lp.Free, 0, 0
	}
	if lower == upper {
		v.move[j] = 0
	}
}

// flip moves a nonbasic variable to its other bound.
func (v *variables) flip(j int) { v.rest(j, lp.AtLower+lp.AtUpper-v.status[j]) }

func (v *variables) boxed(j int) bool { return v.upper[j]-v.lower[j] < lp.Inf }

// dualViolation returns by how much the reduced cost of j has the wrong sign. It is not positive if
// the sign is right.
func (v *variables) dualViolation(j int) float64 {
	if v.status[j] == lp.Free {
		return math.Abs(v.reducedCost[j])
	}
	return -float64(v.move[j]) * v.reducedCost[j]
}

// restByCost puts a nonbasic variable, whose bounds have changed, at the one that its reduced cost presses on.
func (v *variables) restByCost(j int, tolerance float64) {
	want := v.status[j]
	if d := v.reducedCost[j]; d > tolerance {
		want = lp.AtLower
	} else if d < -tolerance {
		want = lp.AtUpper
	}
	v.rest(j, want)
}

// boundTolerance is the largest reduced cost that a bound on the objective ignores, on a variable without bounds
// to speak of.
const boundTolerance = 1e-7

// leastTerm returns the least that variable j can add to the objective, for the reduced cost d.
func (v *variables) leastTerm(j int, d float64) float64 {
	at := v.lower[j]
	if d < 0 {
		at = v.upper[j]
	}
	if d*d <= boundTolerance*boundTolerance && !(v.upper[j]-v.lower[j] <= 1/boundTolerance) {
		at = v.value[j]
	}
	return d * at
}
