package integer

import (
	"cmp"
	"math"
	"slices"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/control"
	"github.com/simplex/simplex/internal/solver/integer/domain"
	"github.com/simplex/simplex/internal/solver/integer/relax"
)

// treeState is a worker's share of the tree. It takes the first open node and plunges from it depth first, which
// is cheap, for as long as the bounds stay good.
type treeState struct {
	open    nodeQueue
	stack   []pending // the nodes that the plunge has passed by
	current *node
	path    []*node // whose bounds are in the domain, one at each level

	inTree, leaving              bool // leaving says to stop at the next node, for a restart
	treeBegan, rootHeuristicWork int
	jumpWork                     int
	lpFailed                     bool
	checkedChanges               int
	trail                        []*node
}

// pending is a node with the checkpoint of its parent.
type pending struct {
	*node
	mark relax.Mark
}

// defaultTreeBytes is the memory for open nodes. Beyond it no plunge is given up, so that their number stays put.
const defaultTreeBytes = 1 << 30

// tree searches below the root.
func (w *worker) tree() ending {
	w.rootX, w.rootCuts = slices.Clone(w.lp.X), w.tightCuts()
	w.treeBegan, w.rootHeuristicWork, w.inTree = w.meter.Work, w.heuristicWork, true
	w.nodes--
	w.plunge(&node{bound: w.rootBound})
	if w.team != nil {
		return w.team.explore()
	}
	return w.explore()
}

// explore works off the worker's open nodes.
func (w *worker) explore() ending {
	for {
		switch {
		case len(w.open.nodes) == 0:
			return exhausted
		case w.mustStop():
			return interrupted
		case w.leaving:
			return restart
		}
		if w.updateCutoff(); w.d.WantsRoot() {
			if w.path = w.path[:0]; !w.d.Settle() {
				w.audit(w.scope).nodeLost(w, &node{}, "the global bounds")
				w.open = nodeQueue{}
			}
			w.considerRestart()
		}
		if n := w.open.pop(w.d.Cutoff()); n != nil {
			w.plunge(n)
		}
	}
}

func (w *worker) mustStop() bool {
	return w.nodes >= w.nodeLimit || w.meter.Iterations >= w.options.IterationLimit || w.meter.Stopped()
}

var restartOpen = control.K("restartopen", 0.3)

// considerRestart asks for a restart if much has been fixed, and the tree is far from done.
func (w *worker) considerRestart() {
	if w.d.Changes() == w.checkedChanges || w.depth > 0 {
		return
	}
	w.checkedChanges = w.d.Changes()
	if !w.wantsRestart(treeRestartShare) {
		return
	}
	open := 0.0
	for _, n := range w.open.nodes {
		if n.bound <= w.d.Cutoff() {
			open += math.Ldexp(1, -n.depth)
		}
	}
	w.leaving = open >= restartOpen || w.meter.Work-w.treeBegan < w.treeBegan-w.began
}

var jumpShare = control.K("jumps", 0.05)
var plungeShare, plungeBacktracks = control.K("plunge", 1), int(control.K("backtracks", 50))

// plunge searches depth first from a node, and puts the nodes that it passes by in the queue.
func (w *worker) plunge(start *node) {
	w.stack = append(w.stack[:0], pending{node: start})
	first, backtracks := true, 0
	for len(w.stack) > 0 {
		next := w.stack[len(w.stack)-1]
		w.stack = w.stack[:len(w.stack)-1]
		w.updateCutoff()
		isChild := len(w.path) > 0 && next.parent == w.path[len(w.path)-1] && w.justBranched
		switch {
		case next.bound > w.d.Cutoff():
			w.audit(w.scope).nodeLost(w, next.node, "a bound")
		case w.mustStop() || w.leaving || !first && !w.staysInPlunge(next.node, start, backtracks):
			w.open.push(next.node)
		default:
			if !isChild {
				backtracks++
			}
			w.visit(next, isChild, first)
			first = false
		}
	}
}

func (w *worker) staysInPlunge(n, start *node, backtracks int) bool {
	if w.open.bytes > cmp.Or(w.options.TreeBytes, defaultTreeBytes)/w.options.Threads {
		return true
	}
	if float64(w.jumpWork) > jumpShare*float64(w.meter.Work-w.treeBegan) {
		return true
	}
	if backtracks > plungeBacktracks {
		return false
	}
	if cutoff := w.d.Cutoff(); cutoff < lp.Inf {
		return n.bound <= start.bound+plungeShare*(cutoff-start.bound)
	}
	return true
}

// visit solves a node, and puts its children on the stack.
func (w *worker) visit(n pending, isChild, isFirst bool) {
	w.nodes++
	w.current, w.justBranched = n.node, false
	defer func() { w.current = nil }()
	before := w.meter.Work
	feasible := w.moveTo(n.node)
	if isFirst {
		w.jumpWork += w.meter.Work - before + 4*w.stage.A.Nonzeros() + 100*len(w.lp.Rows)
	}
	if !feasible {
		w.Learn()
		w.observeLoss(n.node)
		w.audit(w.scope).nodeLost(w, n.node, "propagation")
		return
	}
	if !isChild && n.basis != nil && !w.lp.Restore(n.mark) {
		w.lp.Load(n.basis)
	}
	switch w.solveNode(n.node, isFirst && n.parent != nil) {
	case interrupted:
		w.open.push(n.node)
	case exhausted:
		w.audit(w.scope).nodeLost(w, n.node, "the relaxation")
	default:
		n.basis = nil
		w.audit(w.scope).node(w, n.node)
	}
}

// moveTo gives the domain the bounds of a node. It reports false if they are contradictory.
func (w *worker) moveTo(n *node) bool {
	w.trail = w.trail[:0]
	for ; n != nil && (n.depth >= len(w.path) || w.path[n.depth] != n); n = n.parent {
		w.trail = append(w.trail, n)
	}
	shared := 0
	if n != nil {
		shared = n.depth + 1
	}
	w.path = w.path[:shared]
	w.d.Backtrack(shared)
	w.d.ReviewCutoff()
	for _, n := range slices.Backward(w.trail) {
		w.d.Push()
		before := w.d.Changes()
		if n.parent != nil && !w.d.Assume(n.decision) || !w.d.Propagate() {
			return false
		}
		w.inferences = w.d.Changes() - before
		for _, b := range n.deduced {
			if !w.d.Assume(b) {
				return false
			}
		}
		if len(n.deduced) > 0 && !w.d.Propagate() {
			return false
		}
		w.path = append(w.path, n)
	}
	return true
}

// solveNode solves the relaxation of the current node, again whenever its bounds or rows change, and branches.
func (w *worker) solveNode(n *node, maySearch bool) ending {
	for polished := false; ; {
		w.addLazyRows()
		if !w.d.Propagate() {
			w.Learn()
			return exhausted
		}
		var outcome relax.Outcome
		if polished {
			outcome = w.lp.Polish()
		} else {
			outcome = w.lp.Solve(relax.NoLimit)
		}
		w.observe(n, outcome)
		switch outcome {
		case relax.Pruned:
			w.learn(w.lp.Learn)
			return exhausted
		case relax.Unfinished:
			return interrupted
		case relax.Failed, relax.Unbounded:
			return w.splitAnyhow(n, false)
		case relax.Solved:
		}
		n.bound = max(n.bound, w.lp.Bound)
		w.lp.AgeCuts()
		if w.fractional = w.lp.Fractional(w.fractional[:0]); len(w.fractional) == 0 {
			if w.Offer(w.lp.X); n.bound > w.d.Cutoff() {
				return exhausted
			}
			if w.lazyAdded == len(w.lazy) {
				if polished {
					return w.splitAnyhow(n, true)
				}
				polished = true
			}
			continue
		}
		if moved, feasible := w.fixByReducedCosts(n); !feasible {
			w.Learn()
			return exhausted
		} else if moved {
			continue
		}
		if maySearch {
			if maySearch = false; w.searchFromNode() {
				continue
			}
		}
		if end, decided := w.branch(n); decided {
			return end
		}
	}
}

// fixByReducedCosts narrows the columns that their reduced costs would take beyond the cutoff, and propagates.
// It reports whether that has cut off the point of the relaxation.
func (w *worker) fixByReducedCosts(n *node) (moved, feasible bool) {
	gap, before := w.d.Cutoff()-w.lp.Bound, w.d.Changes()
	if gap == lp.Inf {
		return false, true
	}
	w.lp.ReducedCostBounds(gap, func(at domain.Bound, cost float64) {
		if reach := relax.Reach(at, cost, gap); !w.d.Holds(reach) && w.d.IsWorthSetting(reach) {
			w.deduce(n, reach)
		}
	})
	if !w.d.Propagate() {
		return false, false
	}
	for k := before; k < w.d.Changes(); k++ {
		if b := w.d.Change(k); w.stage.Integer[b.Literal.Column()] && b.Violation(w.lp.X) > domain.Tolerance {
			return true, true
		}
	}
	return false, true
}

// deduce adds a bound to the current node, which does not exclude it.
func (w *worker) deduce(n *node, b domain.Bound) {
	w.d.Assume(b)
	if n.parent == nil {
		w.d.Impose(b)
	}
	n.deduced = append(n.deduced, b)
}

// splitAnyhow branches at a node whose relaxation has failed, or has a whole point that does not settle it. That
// happens when a large coefficient meets a value that is whole only within the tolerance, so the column on which
// rounding has most effect is taken. With no column left, the problem as given has the last word.
func (w *worker) splitAnyhow(n *node, hasPoint bool) ending {
	x := w.lp.X
	chosen, largest := -1, -1.0
	for j, isInteger := range w.stage.Integer {
		lower, upper := w.d.Lower(j), w.d.Upper(j)
		if !hasPoint || lower == upper {
			x[j] = min(max(0, lower), upper)
		}
		if !isInteger || lower == upper {
			continue
		}
		weight := math.Abs(w.stage.Cost[j])
		_, column := w.stage.A.Line(j)
		for _, a := range column {
			weight = max(weight, math.Abs(a))
		}
		const noise = 1e-15
		if effect := weight * (math.Abs(x[j]-math.Round(x[j])) + noise); effect > largest {
			chosen, largest = j, effect
		}
	}
	w.meter.Work += 4 * w.stage.A.Nonzeros()
	if chosen < 0 {
		_, status := w.complete(w.stage.restore(x))
		if w.meter.Stopped() || w.ctx.Err() != nil {
			return interrupted
		}
		if w.lazyAdded < len(w.lazy) {
			return w.solveNode(n, false)
		}
		w.doubtful = w.doubtful || status != lp.Optimal && status != lp.Infeasible
		return exhausted
	}
	below := min(max(math.Floor(x[chosen]), w.d.Lower(chosen)), w.d.Upper(chosen)-1)
	down := domain.AtMost(chosen, below)
	w.makeChildren(n, w.lp.Save(), 0, child{decision: down, bound: n.bound}, child{decision: down.Negated(), bound: n.bound})
	return goOn
}

// A child is what is known of a node before it is made.
type child struct {
	decision              domain.Bound
	bound, distance, gain float64
}

var estimateShare = control.K("estimate", 0.2)

// makeChildren puts two children on the stack, the first on top. Rest is the rise of the objective that the
// other fractional columns are expected to bring.
func (w *worker) makeChildren(n *node, mark relax.Mark, rest float64, first, second child) {
	basis := w.lp.Basis()
	for _, c := range [...]child{second, first} {
		bound := max(c.bound, n.bound)
		w.stack = append(w.stack, pending{&node{
			parent: n, depth: n.depth + 1, decision: c.decision, basis: basis,
			bound: bound, priority: bound + estimateShare*max(n.bound+c.gain+rest-bound, 0),
			parentObjective: n.bound, distance: c.distance,
		}, mark})
	}
	w.justBranched = true
	w.meter.Work += 500
}

// leastBound returns the least bound of the worker's open nodes.
func (w *worker) leastBound() float64 {
	if !w.inTree {
		return w.rootBound
	}
	least := w.open.leastBound()
	for _, n := range w.stack {
		least = min(least, n.bound)
	}
	if w.current != nil {
		least = min(least, w.current.bound)
	}
	return least
}
