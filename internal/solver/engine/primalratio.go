package engine

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
)

// blocker is what ends the entering variable's move.
type blocker struct {
	position int // a basis position, ownBound or nothingBlocks
	bound    lp.BasisStatus
	step     float64
}

const (
	ownBound      = -1
	nothingBlocks = -2
)

// primalRatio is Harris' two-pass ratio test: it finds the longest step that takes no variable further
// than the tolerance beyond its bound, and then the largest pivot among those that block within it.
//
// In phase one a violated variable that reaches its bound need not block: the step goes on for as long
// as the sum of the violations keeps falling.
type primalRatio struct {
	blocking, turning []breakpoint
}

func (t *primalRatio) choose(p *primal, entering int, direction float64) blocker {
	span := p.upper[entering] - p.lower[entering]
	reach := t.collect(p, direction, span)
	best := largestWithin(t.blocking, reach, span)
	turn, turns := t.turningPoint(math.Abs(p.reducedCost[entering]), reach, best)
	if turns {
		best = turn
	}
	leave := blocker{int(best.index), lp.AtLower, best.step}
	if best.index >= 0 && (direction*p.column.Value[best.index] > 0) == turns {
		leave.bound = lp.AtUpper
	}
	return leave
}

// largestWithin is the second pass: it returns the breakpoint within reach that has the largest pivot,
// unless the entering variable gets across the span of its own bounds.
func largestWithin(points []breakpoint, reach, span float64) breakpoint {
	if span <= reach && span < lp.Inf {
		return breakpoint{span, 1, ownBound}
	}
	best := breakpoint{index: nothingBlocks}
	for _, b := range points {
		if b.step <= reach && b.pivot > best.pivot {
			best = b
		}
	}
	return best
}

// collect gathers the breakpoints, and returns the longest step that the tolerance allows.
func (t *primalRatio) collect(p *primal, direction, reach float64) float64 {
	t.blocking, t.turning = t.blocking[:0], t.turning[:0]
	minPivot, tolerance := p.minPivot(), p.primalTolerance
	if p.factors.Updates() > 0 {
		minPivot = 1e-8
	}
	for _, i := range p.column.Index {
		rate := direction * p.column.Value[i] // at which the variable falls
		pivot := math.Abs(rate)
		if pivot < minPivot {
			continue
		}
		// ahead is the room to the bound that the variable moves towards, and behind to the other.
		v := p.basicValue[i]
		room := [2]float64{v - p.basicLower[i], p.basicUpper[i] - v}
		rising := math.Float64bits(rate) >> 63
		ahead, behind := room[rising], room[1-rising]
		if p.phaseOne && (ahead < -tolerance || behind < -tolerance) {
			if ahead < -tolerance {
				continue
			}
			t.turning = append(t.turning, breakpoint{-behind / pivot, pivot, i})
		}
		if ahead <= reach*pivot && ahead < lp.Inf {
			b := breakpoint{ahead / pivot, pivot, i}
			t.blocking = append(t.blocking, b)
			reach = min(reach, b.reach(tolerance))
		}
	}
	return reach
}

// turningPoint returns the breakpoint at which the sum of the violations, falling at first by slope
// per unit, stops falling. It reports false if the step may as well go on to the blocking one.
func (t *primalRatio) turningPoint(slope, reach float64, blocking breakpoint) (breakpoint, bool) {
	points := t.turning[:moveToFront(t.turning, reach)]
	passed, largest := 0, 0.0
	for sorted, noise := 0, 1e-9*slope; passed < len(points) && slope > noise; passed++ {
		if passed == sorted {
			sorted += sortLeast(points[sorted:], max(sorted, 8))
		}
		slope -= points[passed].pivot
		largest = max(largest, points[passed].pivot)
	}
	if passed == 0 || passed == len(points) && slope > 0 && blocking.pivot >= pivotShare*largest && blocking.step >= points[passed-1].step {
		return breakpoint{}, false
	}
	for points[passed-1].pivot < pivotShare*largest {
		passed--
	}
	return points[passed-1], true
}
