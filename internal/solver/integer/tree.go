package integer

import (
	"cmp"
	"slices"

	"github.com/simplex/simplex/internal/solver/integer/relax"
)

// treeState is a worker's share of the tree. It takes the first open node and plunges from it depth first, which
// is cheap. After a while it jumps to the first again.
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
	w.rootCuts = w.tightCuts()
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

// A plunge ends after mostBacktracks, unless the jumps between plunges have taken more than jumpShare of the work.
const mostBacktracks, jumpShare = 50, 0.05

// plunge searches depth first from a node, and puts the nodes that it passes by in the queue.
func (w *worker) plunge(start *node) {
	w.stack = append(w.stack[:0], pending{node: start})
	first, backtracks := true, 0
	for len(w.stack) > 0 {
		mustStop := w.mustStop() // there may be a meeting in here, which has to see every open node
		next := w.stack[len(w.stack)-1]
		w.stack = w.stack[:len(w.stack)-1]
		w.updateCutoff()
		isChild := len(w.path) > 0 && next.parent == w.path[len(w.path)-1] && w.justBranched
		switch {
		case next.bound > w.d.Cutoff():
			w.audit(w.scope).nodeLost(w, next.node, "a bound")
		case mustStop || w.leaving || !first && !w.staysInPlunge(next.node, backtracks):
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

func (w *worker) staysInPlunge(n *node, backtracks int) bool {
	if w.open.bytes > cmp.Or(w.options.TreeBytes, defaultTreeBytes)/w.options.Threads {
		return true
	}
	return !n.runaway && (backtracks <= mostBacktracks || float64(w.jumpWork) > jumpShare*float64(w.meter.Work-w.treeBegan))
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
