package integer

import (
	"math"

	"github.com/simplex/simplex/internal/solver/integer/control"
)

// This file decides when the heuristics run, and for how long.

// run runs a heuristic from the relaxation as it has just been solved, and puts its basis back. The relaxation
// has to be solved again afterwards.
func (w *worker) run(name string, part control.Parts, heuristic func(end int) bool, work int) bool {
	if !w.parts.Has(part) {
		return false
	}
	w.by = name
	before := w.meter.Work
	mark := w.lp.Save()
	found := heuristic(w.meter.Work + work)
	w.lp.Restore(mark)
	w.lp.Release(mark)
	w.heuristicWork += w.meter.Work - before
	control.Log(float64(2+w.depth), "%*s  %s found %v work %d", 4*w.depth, "", name, found, (w.meter.Work-before)/1000)
	w.by = "tree"
	return found
}

func (w *worker) roundRoot() ending {
	w.run("round", control.Rounding, w.finder.Round, 2*w.unit)
	return w.settleRoot()
}

var rootDives = int(control.K("rootdives", 2))
var diveUnits, subUnits = control.K("diveunits", 3), control.K("subunits", 1)

// searchFromRoot runs the heuristics in order of their cost. The neighbourhoods go on while they improve.
func (w *worker) searchFromRoot() (end ending) {
	try := func(name string, part control.Parts, heuristic func(end int) bool, work int) bool {
		if end != goOn || w.lpFailed || w.best.x != nil && w.wantsRestart(2*rootRestartShare) {
			return false
		}
		found := w.run(name, part, heuristic, work)
		end = w.settleRoot()
		return found
	}
	try("round", control.Rounding, w.finder.Round, 2*w.unit)
	for range rootDives {
		try("dive", control.Diving, w.finder.Dive, int(diveUnits*float64(w.unit))+1e6)
	}
	if w.best.x == nil {
		try("jump", control.FeasibilityJump, w.finder.Jump, w.unit+200*w.stage.A.Nonzeros())
	}
	if w.depth == 0 && w.stage.integers >= leastForNeighbourhoods {
		work := int(subUnits*float64(w.meter.Work-w.began)) + 5*w.unit
		if w.restarts == 0 || w.best.x == nil {
			try("rens", control.Neighbourhoods, w.searchNearRelaxation, work)
		}
		for w.best.x != nil && try("rins", control.Neighbourhoods, w.searchNearBest, work) {
			work = work * 3 / 4
		}
	}
	return end
}

// leastForNeighbourhoods is the number of integers below which the tree itself is the quickest way to a point.
const leastForNeighbourhoods = 30

var heuristicShare = control.K("heur", 0.1)

// neighbourhoods is how the searches in neighbourhoods have fared.
type neighbourhoods struct {
	// growth is the logarithm of their size, for those near the relaxation and those near the best point.
	growth   [2]float64
	turn     int
	failures int // of all heuristics in the tree, since the last success
}

// searchFromNode runs the next heuristic if they have used less than their share of the work. That share
// shrinks while they fail. It reports whether one ran.
func (w *worker) searchFromNode() bool {
	h := &w.neighbourhoods
	share := heuristicShare * (0.3 + 1.7*math.Pow(0.9, float64(h.failures)))
	if w.best.x == nil {
		share = 3 * heuristicShare
	}
	total := w.meter.Work - w.began
	if float64(w.heuristicWork-w.rootHeuristicWork) > share*float64(w.meter.Work-w.treeBegan) {
		return false
	}
	work, found := 2*w.unit+total/20, false
	h.turn++
	switch canSearch := w.depth == 0 && w.stage.integers >= leastForNeighbourhoods; {
	case h.turn%2 == 0 && canSearch && w.best.x != nil && h.turn%6 != 0:
		found = w.run("rins", control.Neighbourhoods, w.searchNearBest, work+5e6)
	case h.turn%2 == 0 && canSearch:
		found = w.run("rens", control.Neighbourhoods, w.searchNearRelaxation, work+5e6)
	case w.best.x == nil && h.turn%6 == 3:
		found = w.run("jump", control.FeasibilityJump, w.finder.Jump, work)
	default:
		found = w.run("dive", control.Diving, w.finder.Dive, work)
	}
	if h.failures++; found {
		h.failures = 0
	}
	return true
}

func (w *worker) searchNearRelaxation(end int) bool { return w.searchNeighbourhood(false, end) }

func (w *worker) searchNearBest(end int) bool { return w.searchNeighbourhood(true, end) }

var neighbourhoodNodes = int(control.K("subnodes", 500))

// searchNeighbourhood searches a part of the stage. The next one is larger if this one was exhausted for
// nothing, and smaller if it could not be.
func (w *worker) searchNeighbourhood(guided bool, end int) bool {
	growth := &w.neighbourhoods.growth[0]
	if guided {
		growth = &w.neighbourhoods.growth[1]
	}
	part := w.finder.Neighbourhood(guided, math.Exp(*growth))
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
		*growth = min(*growth+step, widest)
	default:
		*growth = max(*growth-step, -widest)
	}
	w.updateCutoff()
	return found
}
