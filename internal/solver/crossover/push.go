package crossover

import (
	"math"
	"slices"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/kernel"
)

const (
	// leastPivot is the magnitude below which an entry blocks no push. What that leaves wrong is for the simplex method.
	leastPivot = 1e-5
	// slack is how far a push may take a value past its limit for the sake of a larger pivot, as in Harris's ratio test.
	slack = 1e-8
)

// A blocker is a value that a push moves towards its limit.
type blocker struct {
	index      int32
	room, rate float64 // both are positive
}

// firstBlocker returns the blocker with the largest rate among those that stop a step of the given length first.
// It reports false if none stops it.
func firstBlocker(blockers []blocker, step float64) (first blocker, found bool) {
	limit := step
	for _, b := range blockers {
		if b.room+slack < limit*b.rate {
			limit, found = (b.room+slack)/b.rate, true
		}
	}
	if !found {
		return first, false
	}
	for _, b := range blockers {
		if b.rate > first.rate && b.room <= limit*b.rate {
			first = b
		}
	}
	return first, first.rate > 0
}

// pushDuals takes the reduced costs of the basic variables to zero.
func (c *crossover) pushDuals() {
	todo := c.byWeight(func(j int32) bool { return c.position[j] != nonbasic && c.ReducedCost[j] != 0 })
	if len(todo) == 0 {
		return
	}
	row := pivotRow{byRow: c.A.Transpose(c.Rows()), value: make([]float64, len(c.Value)), index: make([]int32, 0, len(c.Value)+1)}
	var blockers []blocker
	for left, j := range slices.Backward(todo) {
		if !c.mayPush(left + 1) {
			return
		}
		position := c.position[j]
		if position == nonbasic {
			continue
		}
		c.computeRho(position)
		row.compute(c)
		// Each reduced cost falls by step times sign times its entry of the row.
		step, sign := math.Abs(c.ReducedCost[j]), math.Copysign(1, c.ReducedCost[j])
		blockers = blockers[:0]
		for _, k := range row.index {
			rate := sign * row.value[k]
			if math.Abs(rate) > leastPivot && c.position[k] == nonbasic && (rate > 0 && c.Value[k] < c.Upper[k] || rate < 0 && c.Value[k] > c.Lower[k]) {
				blockers = append(blockers, blocker{k, max(c.ReducedCost[k]*math.Copysign(1, rate), 0), math.Abs(rate)})
			}
		}
		first, blocked := firstBlocker(blockers, step)
		if blocked {
			step = first.room / first.rate
		}
		for _, k := range row.index {
			if c.position[k] == nonbasic {
				c.ReducedCost[k] -= step * sign * row.value[k]
			}
			row.value[k] = 0
		}
		c.ReducedCost[j] -= step * sign
		if blocked {
			c.ReducedCost[first.index] = 0
			c.computeColumn(first.index)
			c.exchange(position, first.index)
		}
	}
}

// pivotRow is a row of B⁻¹·[A I].
type pivotRow struct {
	byRow lp.Matrix
	value []float64
	index []int32
}

// compute sets the row, whose values must be zero, from rho.
func (r *pivotRow) compute(c *crossover) {
	const workPerEntry, workPerNonzero = 3, 16
	entries := 0
	r.index = r.index[:0]
	for _, slot := range c.rho.Index {
		i, weight := c.factors.RowAt[slot], c.rho.Value[slot]
		index, value := r.byRow.Line(int(i))
		r.index = kernel.ScatterListed(r.value, r.index, index, value, weight)
		r.index = kernel.AddListed(r.value, r.index, int32(c.Cols())+i, weight)
		entries += len(index)
	}
	c.spend(workPerEntry*entries + workPerNonzero*len(r.index))
}

// pushPrimals takes the superbasic variables to their nearer bounds, or to zero if they have none. It
// breaks off and reports false if the solver would be quicker.
func (c *crossover) pushPrimals(instead Solver) bool {
	before := c.work
	todo := c.byWeight(func(j int32) bool { return c.position[j] == nonbasic && c.isInside(j) })
	var blockers []blocker
	for left, j := range slices.Backward(todo) {
		if instead.beats(c.work-before, len(todo)-left-1, left+1) {
			return false
		}
		if !c.mayPush(left + 1) {
			return true
		}
		if c.position[j] != nonbasic {
			continue
		}
		c.computeColumn(j)
		// Each basic variable falls by step times sign times its entry of the column.
		goal := c.nearerBound(j)
		step, sign := math.Abs(goal-c.Value[j]), math.Copysign(1, goal-c.Value[j])
		blockers = blockers[:0]
		for _, position := range c.column.Index {
			k, rate := c.basic[position], sign*c.column.Value[position]
			if rate > leastPivot {
				blockers = append(blockers, blocker{position, max(c.Value[k]-c.Lower[k], 0), rate})
			} else if rate < -leastPivot {
				blockers = append(blockers, blocker{position, max(c.Upper[k]-c.Value[k], 0), -rate})
			}
		}
		first, blocked := firstBlocker(blockers, step)
		if blocked {
			step = first.room / first.rate
		}
		for _, position := range c.column.Index {
			c.Value[c.basic[position]] -= step * sign * c.column.Value[position]
		}
		if !blocked {
			c.Value[j] = goal
			continue
		}
		leaving := c.basic[first.index]
		c.Value[j] += step * sign
		c.Value[leaving] = c.nearerBound(leaving)
		c.computeRho(first.index)
		c.exchange(first.index, j)
	}
	return true
}

func (c *crossover) nearerBound(j int32) float64 {
	switch value, lower, upper := c.Value[j], c.Lower[j], c.Upper[j]; {
	case lower == -lp.Inf && upper == lp.Inf:
		return 0
	case value-lower <= upper-value:
		return lower
	default:
		return upper
	}
}
