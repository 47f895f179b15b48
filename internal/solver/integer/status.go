package integer

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
)

// status is what a coordinator knows of the main search as a whole.
type status struct {
	bound      float64 // on the objective, as of the last survey
	reported   float64 // the objective that Improved was last told
	open       int     // the number of open nodes then
	nextSurvey int     // the lead's work at which the bound is next worked out
	// The counts of the workers that have stopped.
	nodes, iterations, work int

	nearEnough bool // the gap that was asked for has been reached
	treeIsFull bool
}

func (c *coordinator) reportProgress() {
	if c.lead.meter.Work >= c.nextSurvey && (c.options.Progress != nil || c.options.Gap > 0 || c.options.AbsoluteGap > 0) {
		c.survey()
		if c.options.Progress != nil {
			c.options.Progress(c.progress())
		}
	}
}

// survey works out the bound, and whether it is near enough. Its cost grows with the tree, and so does the wait
// until the next one.
func (c *coordinator) survey() {
	least, open := lp.Inf, 0
	for _, r := range c.runners {
		w := r.worker
		if w == nil {
			return
		}
		least, open = min(least, w.search.undecided, w.presolved.roundBound(w.tree.leastBound())), open+len(w.tree.open)
	}
	c.bound = max(c.bound, least)
	c.nextSurvey = c.lead.meter.Work + 1000*open
	c.nearEnough = c.options.Gap > 0 && c.progress().Gap() <= c.options.Gap ||
		c.options.AbsoluteGap > 0 && c.lead.incumbent.objective-c.bound <= c.options.AbsoluteGap
	c.open = open
}

// report tells Improved of the lead's incumbent, if it is new.
func (c *coordinator) report() {
	if incumbent := c.lead.incumbent; incumbent.objective < c.reported && c.options.Improved != nil {
		c.reported = incumbent.objective
		c.options.Improved(incumbent.x, c.leadProgress())
	}
}

// progress returns the state. The other workers must be at a synchronization point.
func (c *coordinator) progress() lp.SearchProgress {
	state := c.leadProgress()
	for _, r := range c.runners[1:] {
		state.Nodes, state.Iterations = state.Nodes+r.worker.search.Nodes, state.Iterations+r.meter.Iterations
	}
	return state
}

// leadProgress returns the state without the counts of the other workers that are running.
func (c *coordinator) leadProgress() lp.SearchProgress {
	sign, incumbent := c.problem.Sign(), c.lead.incumbent
	state := lp.SearchProgress{
		Objective: sign*incumbent.objective + 0, Bound: sign*min(c.bound, incumbent.objective) + 0,
		Nodes: c.nodes, Iterations: c.iterations + c.lead.meter.Iterations, Open: c.open, FoundBy: incumbent.foundBy,
	}
	if incumbent.x == nil {
		state.Objective = math.NaN()
	}
	if w := c.runners[0].worker; w != nil {
		state.Nodes += w.search.Nodes
	}
	return state
}

// result says what the main search has come to.
func (c *coordinator) result(end ending, main *search) *Result {
	r, lead := &Result{Parts: c.lead.meter.Table, Work: c.work + c.lead.meter.Work}, c.lead
	switch end {
	case unbounded:
		r.Status, c.bound = lp.Unbounded, -lp.Inf
	case exhausted:
		r.Status, r.Doubt = c.verdict(main.undecided)
	default:
		c.survey()
		r.Status, r.TreeIsFull, r.Doubt = lp.Stopped, c.treeIsFull, c.resortToTolerated()
		if c.nearEnough || c.bound >= lead.incumbent.objective {
			r.Status = lp.Optimal
		}
	}
	r.X, r.SearchProgress = lead.incumbent.x, c.progress()
	return r
}

// resortToTolerated takes a point that passes only by the tolerances, if there is no other. It returns the doubt that this leaves.
func (c *coordinator) resortToTolerated() (doubt string) {
	if c.lead.incumbent.x != nil || c.lead.tolerated.x == nil {
		return ""
	}
	c.lead.incumbent = c.lead.tolerated
	c.report()
	return "the point meets the constraints only within the tolerances, and no point that was found meets them exactly"
}

// verdict returns the status of a search that has no open nodes, but may have given some up. It sets the bound.
func (c *coordinator) verdict(undecided float64) (status lp.Status, doubt string) {
	doubt = c.resortToTolerated()
	objective := c.lead.incumbent.objective
	switch {
	case objective == lp.Inf && undecided == lp.Inf:
		c.bound = lp.Inf
		return lp.Infeasible, ""
	case objective == lp.Inf:
		c.bound = undecided
		return lp.Failed, ""
	case objective-undecided > max(gapAt(objective, c.problem.Sign()*c.problem.Offset), c.options.Gap*math.Abs(objective), c.options.AbsoluteGap):
		c.bound = undecided
		return lp.Optimal, "rounding errors kept a part of the search from a verdict, so a better point may have been missed"
	}
	c.bound = lp.Inf
	return lp.Optimal, doubt
}
