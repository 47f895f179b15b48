package integer

import (
	"math"

	"github.com/simplex/simplex/internal/solver/integer/control"
)

// This file decides when the heuristics run, and for how long.

// A heuristic is one way to look for points.
type heuristic uint8

const (
	rounding heuristic = iota
	diving
	jumping
	pumping
	nearRelaxation
	nearBest
	heuristicCount
)

// schedule is how the heuristics have fared in a search.
type schedule struct {
	work, successes [heuristicCount]int
	// growth is the logarithm of the size of a neighbourhood.
	growth   [heuristicCount]float64
	failures int // since the last success
}

// leastForNeighbourhoods is the number of integers below which the tree itself is the quickest way to a point.
const leastForNeighbourhoods = 30

// heuristic returns the function of a heuristic, or nil if it does not apply.
func (w *worker) heuristic(h heuristic) func(end int) bool {
	hasPoint, isLarge := w.best.x != nil, w.depth == 0 && w.stage.integers >= leastForNeighbourhoods
	switch {
	case h == rounding && w.parts.Has(control.Rounding):
		return w.finder.Round
	case h == diving && w.parts.Has(control.Diving):
		return w.finder.Dive
	case h == jumping && w.parts.Has(control.FeasibilityJump) && (isLarge || !hasPoint):
		return w.finder.Jump
	case h == pumping && w.parts.Has(control.FeasibilityPump) && w.depth == 0 && !hasPoint:
		return w.finder.Pump
	case (h == nearRelaxation || h == nearBest && hasPoint) && w.parts.Has(control.Neighbourhoods) && isLarge:
		return func(end int) bool { return w.searchNeighbourhood(h, end) }
	}
	return nil
}

// run runs a heuristic from the relaxation as it has just been solved, and puts its basis back. The relaxation
// has to be solved again afterwards.
func (w *worker) run(h heuristic, work int) bool {
	search := w.heuristic(h)
	if search == nil {
		return false
	}
	before := w.meter.Work
	mark := w.lp.Save()
	found := search(w.meter.Work + work)
	w.lp.Restore(mark)
	w.lp.Release(mark)
	w.heuristicWork += w.meter.Work - before
	w.work[h] += w.meter.Work - before
	if w.failures++; found {
		w.successes[h]++
		w.failures = 0
	}
	return found
}

// runAtRoot runs a heuristic unless the root has ended or is about to restart, and then settles the root.
func (w *worker) runAtRoot(end *ending, h heuristic, work int) bool {
	if *end != goOn || w.lpFailed || w.heuristic(h) == nil || w.best.x != nil && w.wantsRestart(urgentRestartShare) {
		return false
	}
	found := w.run(h, work)
	*end = w.settleRoot()
	return found
}

// findFirstPoint looks for a point before any cuts make that dearer. It gives them a gap to be judged by, and may
// fix so much that they are not needed.
func (w *worker) findFirstPoint() (end ending) {
	w.runAtRoot(&end, rounding, 2*w.unit)
	if w.depth == 0 && (w.restarts == 0 || w.best.x == nil) {
		w.runAtRoot(&end, jumping, min(w.unit/2, 200*w.stage.A.Nonzeros()))
		w.runAtRoot(&end, diving, 4*w.unit+smallWork)
		w.runAtRoot(&end, pumping, 20*w.unit)
	}
	return end
}

// searchFromRoot runs the heuristics in order of their cost. The neighbourhoods go on while they improve.
func (w *worker) searchFromRoot() (end ending) {
	w.runAtRoot(&end, rounding, 2*w.unit)
	w.runAtRoot(&end, diving, 4*w.unit+smallWork)
	work := (w.meter.Work-w.began)/3 + 5*w.unit
	if w.restarts == 0 || w.best.x == nil {
		w.runAtRoot(&end, nearRelaxation, work)
	}
	for w.runAtRoot(&end, nearBest, work) {
		work = work * 3 / 4
	}
	return end
}

// heuristicShare is the usual share of the work in the tree that goes to heuristics.
const heuristicShare = 0.15

// shares says how the work is divided among heuristics that are equally successful.
var shares = [heuristicCount]float64{rounding: 0.05, diving: 1, jumping: 0.3, pumping: 1, nearRelaxation: 1, nearBest: 2}

// searchFromNode runs the heuristic that is furthest behind its share, if together they are behind theirs.
// That shrinks while they fail. It reports whether one ran.
func (w *worker) searchFromNode() bool {
	share := heuristicShare * (0.3 + 1.7*math.Pow(0.95, float64(w.failures)))
	if w.best.x == nil {
		share = 3 * heuristicShare
	}
	if float64(w.heuristicWork-w.rootHeuristicWork) > share*float64(w.meter.Work-w.treeBegan) {
		return false
	}
	next, least := heuristicCount, math.Inf(1)
	for h := range heuristicCount {
		if used := float64(w.work[h]) / (shares[h] * float64(1+w.successes[h])); used < least && w.heuristic(h) != nil {
			next, least = h, used
		}
	}
	if next == heuristicCount {
		return false
	}
	w.run(next, int(shares[next]*float64(2*w.unit+(w.meter.Work-w.began)/30+2*smallWork)))
	return true
}

// neighbourhoodNodes bounds the search of a neighbourhood.
const neighbourhoodNodes = 300

// searchNeighbourhood searches a part of the stage. The next one is larger if this one was exhausted for
// nothing, and smaller if it could not be.
func (w *worker) searchNeighbourhood(h heuristic, end int) bool {
	part := w.finder.Neighbourhood(h == nearBest, math.Exp(w.growth[h]))
	if part == nil {
		return false
	}
	best, costs, limit, doubtful := w.best.objective, w.costs, w.meter.Limit, w.doubtful
	w.costs, w.meter.Limit = costs.clone(), min(limit, end)
	outcome := w.search(w.stage.with(part), &scope{depth: w.depth + 1, nodeLimit: neighbourhoodNodes})
	w.costs, w.meter.Limit, w.doubtful = costs, limit, doubtful
	const step, widest = 0.4, 3
	found := w.best.objective < best
	switch {
	case found:
	case outcome == exhausted:
		w.growth[h] = min(w.growth[h]+step, widest)
	default:
		w.growth[h] = max(w.growth[h]-step, -widest)
	}
	w.updateCutoff()
	return found
}
