package engine

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/kernel"
)

// runDual pivots until the basic variables are within their bounds. At the start their values have yet
// to be computed.
func (t *Dense) runDual(start bool) outcome {
	t.suitCosts(start)
	if start {
		t.computeRows()
	}
	t.ratio.listFree()
	result := proceed
	for result == proceed {
		result = t.dualStep()
	}
	return result
}

// computeRows computes the basic values and the weights.
func (t *Dense) computeRows() {
	for i := range t.m {
		t.rows.Value[i], t.rows.Weight[i] = -kernel.Dot(t.line(i), t.value), 1+kernel.Dot(t.line(i), t.line(i))
	}
}

// dualStep makes one pivot of the dual method.
func (t *Dense) dualStep() outcome {
	row, ok := t.chooseLeavingRow()
	if !ok {
		return optimal
	}
	if result := t.mayPivot(); result != proceed {
		return result
	}
	bound, target := lp.AtLower, t.rows.Lower[row]
	if t.rows.Value[row] > target {
		bound, target = lp.AtUpper, t.rows.Upper[row]
	}
	t.row.value = t.line(row)
	slot, ok := t.ratio.choose(t.rows.Value[row]-target, math.Sqrt(t.rows.Weight[row]), densePivot)
	if t.work += t.ratio.work(); !ok {
		return infeasible
	}
	for _, k := range t.ratio.flips {
		t.flipSlot(int(k))
	}
	if t.dualViolation(slot) > 0 {
		t.reducedCost[slot] = 0 // so as not to step backwards
	}
	t.pivot(row, slot, (t.rows.Value[row]-target)/t.row.value[slot], bound)
	return proceed
}

// suitCosts gives the dual method reduced costs of the right signs that do not tie. At the start, a boxed
// variable takes the bound that its cost favours.
func (t *Dense) suitCosts(start bool) {
	copy(t.reducedCost, t.cost)
	for k := range t.n {
		if start && t.boxed(k) && t.dualViolation(k) > 0 {
			t.flip(k)
		}
		size := max(-t.dualViolation(k), rebound*t.dualViolation(k))
		t.reducedCost[k] = float64(t.move[k]) * (size + costPerturbation*(1+size)*(1+t.random.next()))
	}
}

// violation returns by how much the variable of a row is beyond its bounds. It is not positive within them.
func (t *Dense) violation(i int) float64 {
	return max(t.rows.Lower[i]-t.rows.Value[i], t.rows.Value[i]-t.rows.Upper[i])
}

// chooseLeavingRow picks the row with the steepest edge. Its weight is 1 plus its squared norm.
func (t *Dense) chooseLeavingRow() (best int, ok bool) {
	r, largest, tolerance := &t.rows, 0.0, t.primalTolerance
	lower, upper, weight := r.Lower[:len(r.Value)], r.Upper[:len(r.Value)], r.Weight[:len(r.Value)]
	for i, value := range r.Value {
		below, above := lower[i]-value, value-upper[i]
		if kernel.One(below > tolerance)|kernel.One(above > tolerance) == 0 {
			continue
		}
		if v := max(below, above); v*v > largest*weight[i] {
			best, largest = i, v*v/weight[i]
		}
	}
	return best, largest > 0
}
