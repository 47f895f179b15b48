package engine

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/kernel"
)

// tableau stands in for the engine of a Reoptimizer whose problem is small. It shares the engine's form, bounds
// included, and hands the basis back whenever anything is in doubt.
type tableau struct {
	Dense
	place []int32 // of each variable: its slot, or the complement of its row
	// probe is a random solution of the equations. The true reduced costs must give it its objective, which
	// shows whether rounding errors have piled up.
	probe          []float64
	probeObjective float64
	pivots         int // since the cells were filled
}

const (
	// mostTableauCells keeps a tableau and its checkpoints in the caches.
	mostTableauCells = 1 << 16
	// mostTableauPivots is the number of pivots after which the cells are computed afresh.
	mostTableauPivots = 400
	// probeTolerance is the relative error of the probe's objective from which the tableau is not believed.
	probeTolerance = 1e-10
)

// pivotWork estimates the work of a pivot, with its share of the copying, in a tableau of the given size.
func pivotWork(m, n int) int { return m*(8+n/5) + 10*n }

// load fills the tableau for a basis. It reports false if that is singular, or cannot be made dual feasible.
func (t *tableau) load(e *Engine, statuses []lp.BasisStatus) bool {
	t.m, t.n, t.form, t.tolerances = e.m, e.n, e.form, e.tolerances
	t.reset()
	t.work += t.m*t.width/cellsPerWork + 4*t.form.A.Nonzeros()
	tight := t.putTightRowsFirst(statuses)
	if !t.pivotTightRows(tight, statuses) {
		return false
	}
	t.locate()
	t.fillSlackRows(tight)
	copy(t.reducedCost, t.cost)
	for slot, j := range t.nonbasic {
		if t.rest(slot, statuses[j]); t.dualViolation(slot) > t.dualTolerance {
			if !t.boxed(slot) {
				return false
			}
			t.flip(slot)
		}
	}
	t.computeRows()
	t.probe, t.probeObjective, t.pivots, t.Iterations = lp.Resized(t.probe, t.m+t.n), 0, 0, 0
	for j := range t.n {
		t.probe[j] = 1 + e.random.next()
		t.probeObjective += t.form.Cost[j] * t.probe[j]
		t.form.A.AddLine(j, -t.probe[j], t.probe[t.n:])
	}
	return true
}

// putTightRowsFirst orders the empty rows, and returns the number of those whose slacks are not basic.
func (t *tableau) putTightRowsFirst(statuses []lp.BasisStatus) (tight int) {
	for i, j := range t.basic {
		if statuses[j] != lp.Basic {
			t.basic[i], t.basic[tight] = t.basic[tight], j
			tight++
		}
	}
	for i, j := range t.basic {
		t.rows.Lower[i], t.rows.Upper[i] = t.form.Lower[j], t.form.Upper[j]
	}
	t.locate()
	return tight
}

// pivotTightRows fills the tight rows, and pivots the basic columns into them as if there were no others.
func (t *tableau) pivotTightRows(tight int, statuses []lp.BasisStatus) bool {
	defer func(m int) { t.m = m }(t.m)
	t.m = tight
	for j := range t.n {
		index, value := t.form.A.Line(j)
		for e, i := range index {
			if row := int(^t.place[t.n+int(i)]); row < tight {
				t.cells[row*t.width+j] = value[e]
			}
		}
	}
	for slot, status := range statuses[:t.n] {
		if status != lp.Basic {
			continue
		}
		row, largest := -1, densePivot
		for i, j := range t.basic[:tight] {
			if size := math.Abs(t.cells[i*t.width+slot]); size > largest && int(j) >= t.n {
				row, largest = i, size
			}
		}
		if row < 0 {
			return false
		}
		t.pivot(row, slot, 0, lp.AtLower)
	}
	return true
}

// fillSlackRows writes the other rows in terms of the nonbasic variables. That takes one vector loop for each entry in
// a basic column, where pivots would have filled the rows in and taken one for each such column.
func (t *tableau) fillSlackRows(tight int) {
	for j, place := range t.place[:t.n] {
		index, value := t.form.A.Line(j)
		for e, i := range index {
			switch row := int(^t.place[t.n+int(i)]); {
			case row < tight:
			case place >= 0:
				t.cells[row*t.width+int(place)] += value[e]
			default:
				kernel.Axpy(t.line(row), t.line(int(^place)), -value[e])
				t.work += kernel.VisitWork/2 + t.width/cellsPerWork
			}
		}
	}
}

func (t *tableau) locate() {
	t.place = lp.Resized(t.place, t.m+t.n)
	for slot, j := range t.nonbasic {
		t.place[j] = int32(slot)
	}
	for i, j := range t.basic {
		t.place[j] = ^int32(i)
	}
}

func (t *tableau) statusOf(j int) lp.BasisStatus {
	if slot := t.place[j]; slot >= 0 {
		return t.status[slot]
	}
	return lp.Basic
}

func (t *tableau) reducedCostOf(j int) float64 {
	if slot := t.place[j]; slot >= 0 {
		return t.cost[slot]
	}
	return 0
}

// readBounds takes the bounds of column j from the form. It reports false if the basis is dual infeasible then.
func (t *tableau) readBounds(j int) bool {
	lower, upper, slot := t.form.Lower[j], t.form.Upper[j], int(t.place[j])
	if slot < 0 {
		t.rows.Lower[^slot], t.rows.Upper[^slot] = lower, upper
		return true
	}
	old := t.value[slot]
	t.lower[slot], t.upper[slot] = lower, upper
	if t.restByCost(slot, t.dualTolerance); t.value[slot] != old {
		t.shift(slot, t.value[slot]-old)
	}
	return t.dualViolation(slot) <= t.dualTolerance
}

// solve runs the dual method until the scaled objective exceeds the threshold, at the latest.
func (t *tableau) solve(threshold float64, iterations int) (result outcome) {
	t.Iterations, t.IterationLimit = 0, iterations
	t.ratio.listFree()
	for result == proceed {
		if kernel.Dot(t.cost, t.value) > threshold && t.bound() > threshold {
			result = stopped
		} else {
			result = t.dualStep()
		}
	}
	if t.Iterations == 0 {
		return result
	}
	t.pivots += t.Iterations
	t.locate()
	sum, size := -t.probeObjective, math.Abs(t.probeObjective)
	for slot, j := range t.nonbasic {
		sum += t.cost[slot] * t.probe[j]
		size += math.Abs(t.cost[slot] * t.probe[j])
	}
	if t.work += 4*t.n + t.m; !(math.Abs(sum) <= probeTolerance*size) {
		return stuck
	}
	return result
}

// bound is the scaled Bound of a Reoptimizer.
func (t *tableau) bound() (sum float64) {
	for slot, d := range t.cost {
		sum += t.leastTerm(slot, d)
	}
	t.work += t.n
	return sum
}

// leavingWeights fills y with the scaled multiples of the rows that add up to the row that has no entering column.
func (t *tableau) leavingWeights(y []float64) {
	row, _ := t.chooseLeavingRow()
	for i := range y {
		if y[i] = float64(kernel.One(int(^t.place[t.n+i]) == row)); t.place[t.n+i] >= 0 {
			y[i] = t.line(row)[t.place[t.n+i]]
		}
		y[i] *= t.ratio.filter.Sign
	}
}

// tableauState is what a checkpoint keeps of a tableau.
type tableauState struct {
	floats, lower, upper []float64
	ints, place          []int32
	status               []lp.BasisStatus
	move                 []int8
	pivots               int
}

func (t *tableau) save(s *tableauState) {
	assign(&s.floats, t.floats)
	assign(&s.lower, t.form.Lower[:t.n])
	assign(&s.upper, t.form.Upper[:t.n])
	assign(&s.ints, t.ints)
	assign(&s.place, t.place)
	assign(&s.status, t.status)
	assign(&s.move, t.move)
	s.pivots = t.pivots
	t.work += len(t.floats) / cellsPerWork
}

func (t *tableau) restore(s *tableauState) {
	copy(t.floats, s.floats)
	copy(t.form.Lower, s.lower)
	copy(t.form.Upper, s.upper)
	copy(t.ints, s.ints)
	copy(t.place, s.place)
	copy(t.status, s.status)
	copy(t.move, s.move)
	t.pivots = s.pivots
	t.work += len(t.floats) / cellsPerWork
}
