package engine

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/kernel"
)

// runPrimal pivots from a feasible point until the true reduced costs have the right signs.
func (t *Dense) runPrimal() outcome {
	copy(t.reducedCost, t.cost)
	for degenerate := 0; degenerate <= stallLimit+t.m; degenerate++ {
		slot, ok := t.chooseEnteringColumn()
		if !ok {
			return optimal
		}
		if result := t.mayPivot(); result != proceed {
			return result
		}
		direction := -math.Copysign(1, t.reducedCost[slot])
		leave := t.primalRatio(slot, direction)
		if leave.step > negligibleStep {
			degenerate = 0
		}
		switch leave.position {
		case nothingBlocks:
			return unbounded
		case ownBound:
			t.flipSlot(slot)
			t.Iterations++
		default:
			t.pivot(leave.position, slot, direction*max(leave.step, 0), leave.bound)
		}
	}
	return stuck
}

// chooseEnteringColumn picks the slot with the steepest edge. Norms are computed for a block of columns
// at a time, and only where it has a candidate.
func (t *Dense) chooseEnteringColumn() (best int, ok bool) {
	var squares [densePad]float64
	block, largest := -1, 0.0
	for k := range t.n {
		v := t.dualViolation(k)
		if v <= t.dualTolerance || v*v <= largest {
			continue
		}
		if block != k/densePad {
			block, squares = k/densePad, [densePad]float64{}
			kernel.Squares8(&squares, t.cells[min(block*densePad, len(t.cells)):], t.width)
			t.work += t.m * densePad / cellsPerWork
		}
		if weight := 1 + squares[k%densePad]; !ok || v*v > largest*weight {
			best, largest, ok = k, v*v/weight, true
		}
	}
	return best, ok
}

// primalRatio is Harris' two-pass test for the variable in a slot that moves in the given direction.
func (t *Dense) primalRatio(slot int, direction float64) blocker {
	span := t.upper[slot] - t.lower[slot]
	reach, points := span, t.ratio.points[:0]
	for i, v := range t.rows.Value {
		rate := direction * t.cells[i*t.width+slot] // at which the variable falls
		room := [2]float64{v - t.rows.Lower[i], t.rows.Upper[i] - v}[math.Float64bits(rate)>>63]
		if pivot := math.Abs(rate); pivot > densePivot && room <= reach*pivot && room < lp.Inf {
			b := breakpoint{room / pivot, pivot, int32(i)}
			points, reach = append(points, b), min(reach, b.reach(t.primalTolerance))
		}
	}
	t.ratio.points = points
	best := largestWithin(points, reach, span)
	leave := blocker{int(best.index), lp.AtLower, best.step}
	if best.index >= 0 && direction*t.cells[leave.position*t.width+slot] < 0 {
		leave.bound = lp.AtUpper
	}
	return leave
}
