package integer

import (
	"math"
	"slices"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/relax"
)

// tree is a worker's share of the tree. It takes the first open node and plunges from it depth first, which is
// cheap. After a while it jumps to the first again.
type tree struct {
	*worker
	open    nodeQueue
	stack   []pending // the nodes that the plunge has passed by
	current *node
	path    []*node // whose bounds are in the domain, one at each level
	memory  memory
	// mostBytes is this worker's share of the memory until the next synchronization point. Beyond it no plunge is given up.
	mostBytes int

	started       bool
	leaving       bool // says to stop at the next node, for a restart
	leavesForCuts bool // says that it is for late cuts instead
	justBranched  bool

	cutRecord       cutRecord
	began, jumpWork int
	inferences      int // that the last decision brought
	checkedChanges  int
	trail           []*node // scratch
	fractional      []int32
}

// pending is a node with the checkpoint of its parent.
type pending struct {
	*node
	mark relax.Mark
}

// branch searches below the root.
func (t *tree) branch() ending {
	t.search.Nodes-- // the root counts again as the first node, unless the search stops before that
	defer func() { t.search.Nodes = max(t.search.Nodes, 1) }()
	t.begin(true)
	c := t.search.coordinator
	if c == nil {
		return t.explore()
	}
	for {
		end := c.explore()
		if end != restart || !t.leavesForCuts {
			return end
		}
		t.leaving, t.leavesForCuts = false, false
		if end = t.cutLate(); end != goOn {
			return end
		}
	}
}

// begin leaves the root, whose relaxation has just been solved, for a new tree or the one that there is.
func (t *tree) begin(isNew bool) {
	t.root.cuts, t.root.basis, t.started = t.lp.TightCuts(), t.lp.Basis(), true
	if isNew {
		t.resetShares()
		t.plunge(t.memory.hold(&node{bound: t.root.bound}))
	}
}

// resetShares starts the count of the work in the tree, of which jumps, cuts and heuristics each get a share.
func (t *tree) resetShares() {
	t.began, t.jumpWork, t.cutRecord = t.meter.Work, 0, cutRecord{}
	t.finder.BeginTree()
}

// explore works off the open nodes.
func (t *tree) explore() ending {
	for {
		switch {
		case len(t.open) == 0:
			return exhausted
		case t.mustStop():
			return interrupted
		case t.leaving:
			return restart
		}
		if t.updateCutoff(); t.d.WantsRoot() {
			t.settleGlobalBounds()
		}
		switch {
		case t.leaving || t.wantsReformulation() || t.wantsLessSymmetry():
			t.leaving = true
		case t.wantsLateCuts():
			t.leaving, t.leavesForCuts = true, true
		default:
			if n := t.popOpen(); n != nil {
				t.plunge(n)
			}
		}
	}
}

// popOpen returns the first open node whose bound is within the cutoff, and drops those before it. It returns nil if
// there is none.
func (t *tree) popOpen() *node {
	for len(t.open) > 0 {
		n := t.open.pop()
		if n.bound <= t.d.Cutoff() {
			return n
		}
		t.drop(n, "a bound")
	}
	return nil
}

// drop lets go of a node that has been pruned by the given means.
func (t *tree) drop(n *node, by string) {
	t.audit(t.search).nodeLost(t.worker, n, by)
	t.memory.release(n)
}

// settleGlobalBounds applies what has been learned for the whole tree. It asks for a restart if much has been fixed,
// and the tree is far from done.
func (t *tree) settleGlobalBounds() {
	t.path = t.path[:0]
	if !t.d.Settle() {
		for len(t.open) > 0 {
			t.drop(t.open.pop(), "the global bounds")
		}
	}
	if t.d.Changes() == t.checkedChanges || t.search.Depth > 0 {
		return
	}
	t.checkedChanges = t.d.Changes()
	t.leaving = t.wantsRestart(treeRestartShare) && (t.isFarFromDone() || t.meter.Work-t.began < t.began-t.search.Began)
}

// isFarFromDone reports whether the open nodes stand for much of a tree that would be evenly deep.
func (t *tree) isFarFromDone() bool {
	open := 0.0
	for _, n := range t.open {
		if n.bound <= t.d.Cutoff() {
			open += math.Ldexp(1, -int(n.depth))
		}
	}
	const muchOpen = 0.3
	return open >= muchOpen/float64(t.options.Threads)
}

func (t *tree) mustStop() bool {
	return t.search.Nodes >= t.search.nodeLimit || t.meter.Iterations >= t.options.IterationLimit || t.meter.Stopped()
}

// A plunge ends after mostBacktracks or where it is not promising, unless the jumps between plunges have taken more
// than jumpShare of the work.
const mostBacktracks, jumpShare = 200, 0.05

// plunge searches depth first from a node, and puts the nodes that it passes by in the queue.
func (t *tree) plunge(start *node) {
	t.stack = append(t.stack[:0], pending{node: start})
	first, backtracks := true, 0
	for len(t.stack) > 0 {
		mustStop := t.mustStop() // there may be a synchronization point in here, which has to see every open node
		next := t.stack[len(t.stack)-1]
		t.stack = t.stack[:len(t.stack)-1]
		t.updateCutoff()
		isChild := len(t.path) > 0 && next.parent == t.path[len(t.path)-1] && t.justBranched
		switch {
		case next.bound > t.d.Cutoff():
			t.drop(next.node, "a bound")
		case mustStop || t.leaving || !first && !t.staysInPlunge(next.node, backtracks):
			t.open.push(next.node)
		default:
			if !isChild {
				backtracks++
			}
			t.visit(next, isChild, first)
			first = false
		}
	}
}

func (t *tree) staysInPlunge(n *node, backtracks int) bool {
	mayJump := float64(t.jumpWork) <= jumpShare*float64(t.meter.Work-t.began)
	return t.bytes() > t.mostBytes || !n.runaway && (!mayJump || backtracks <= mostBacktracks && t.isPromising(n))
}

// isPromising reports whether a node is nearer to the first open node than to the cutoff. The others are likely to be
// pruned by a later incumbent.
func (t *tree) isPromising(n *node) bool {
	return len(t.open) == 0 || !t.HasIncumbent() || n.bound-t.open[0].bound <= t.d.Cutoff()-n.bound
}

// visit solves a node, and puts its children on the stack.
func (t *tree) visit(n pending, isChild, isFirst bool) {
	t.search.Nodes++
	t.current, t.justBranched = n.node, false
	defer func() { t.current = nil }()
	before := t.meter.Work
	feasible := t.moveTo(n.node)
	if feasible && !isChild && n.basis != nil && !t.lp.Restore(n.mark) {
		t.lp.Load(n.basis)
	}
	if isFirst {
		t.jumpWork += t.meter.Work - before + 4*t.presolved.A.Nonzeros() + 100*len(t.lp.Rows)
	}
	if !feasible {
		t.Learn()
		t.observe(n.node, lp.Inf, true)
		t.drop(n.node, "propagation")
		return
	}
	switch t.solveNode(n.node, isFirst && n.parent != nil) {
	case interrupted:
		t.open.push(n.node)
	case exhausted:
		t.drop(n.node, "the relaxation")
	default:
		t.audit(t.search).node(t.worker, n.node)
		t.memory.release(n.node)
	}
}

// moveTo gives the domain the bounds of a node. It reports false if they are contradictory.
func (t *tree) moveTo(n *node) bool {
	t.trail = t.trail[:0]
	for ; n != nil && (int(n.depth) >= len(t.path) || t.path[n.depth] != n); n = n.parent {
		t.trail = append(t.trail, n)
	}
	shared := 0
	if n != nil {
		shared = int(n.depth) + 1
	}
	t.path = t.path[:shared]
	t.d.Backtrack(shared)
	t.d.ReviewCutoff()
	defer clear(t.trail)
	for _, n := range slices.Backward(t.trail) {
		t.d.Push()
		before := t.d.Changes()
		if !t.d.AssumeAll(n.bounds[:n.decisions]) {
			return false
		}
		t.inferences = t.d.Changes() - before
		if deduced := n.bounds[n.decisions:]; len(deduced) > 0 && !t.d.AssumeAll(deduced) {
			return false
		}
		t.path = append(t.path, n)
	}
	return true
}

// leastBound returns the least bound of the open nodes.
func (t *tree) leastBound() float64 {
	if !t.started {
		return t.root.bound
	}
	least := t.open.leastBound()
	for _, n := range t.stack {
		least = min(least, n.bound)
	}
	if t.current != nil {
		least = min(least, t.current.bound)
	}
	return least
}

// bytes returns this worker's share of the memory of the tree, with that of the path to its current node.
func (t *tree) bytes() int {
	const changeBytes, levelBytes = 64, 80 // with room to grow
	return t.memory.bytes + changeBytes*t.d.Changes() + levelBytes*len(t.path)
}
