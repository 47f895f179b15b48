package integer

import (
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/branching"
	"github.com/simplex/simplex/internal/solver/integer/control"
	"github.com/simplex/simplex/internal/solver/integer/domain"
	"github.com/simplex/simplex/internal/solver/integer/relax"
	"github.com/simplex/simplex/internal/solver/integer/safe"
)

// mostSolves bounds the solves of one node after which its reduced costs or a heuristic may still send it round again.
// Where a solve costs more than a heuristic, those would never catch up with their share of the work.
const mostSolves = 20

// solveNode solves the relaxation of the current node, again whenever its bounds or rows change, and branches.
func (t *tree) solveNode(n *node, startsPlunge bool) ending {
	polish, mayCut := false, startsPlunge
	for solves := 1; ; solves++ {
		switch t.relax(n, polish) {
		case relax.Pruned:
			return exhausted
		case relax.Unfinished:
			return interrupted
		case relax.Failed, relax.Unbounded:
			return t.settleDoubt(n)
		case relax.Solved:
		}
		if t.fractional = t.violatedSwitches(t.lp.Fractional(t.fractional[:0]), t.lp.X); len(t.fractional) == 0 {
			t.Offer(t.lp.X)
			switch {
			case n.bound > t.d.Cutoff():
				return exhausted
			case t.hasNewLazyRows():
			case polish:
				return t.settleDoubt(n)
			default:
				polish = true
			}
			continue
		}
		if t.addUserCuts(n, solves) || solves < mostSolves && t.fixByReducedCosts(n) {
			continue
		}
		if mayCut {
			if mayCut = false; t.addCuts() {
				continue
			}
		}
		if n.parent != nil && solves < mostSolves && t.finder.AtNode(t.meter.Work-t.began, startsPlunge) {
			startsPlunge = false
			continue
		}
		if end, decided := t.split(n); decided {
			return end
		}
	}
}

// relax propagates the bounds of the current node and solves its relaxation, and learns from the outcome.
func (t *tree) relax(n *node, polish bool) (outcome relax.Outcome) {
	t.addLazyRows()
	switch {
	case n.bound == lp.Inf:
		return relax.Pruned
	case !t.d.Propagate():
		t.Learn()
		return relax.Pruned
	case polish:
		outcome = t.lp.Polish()
	default:
		outcome = t.lp.Solve(relax.NoLimit)
	}
	switch outcome {
	case relax.Pruned:
		t.observe(n, t.lp.Estimate, true)
		t.LearnFromRelaxation()
	case relax.Solved:
		t.observe(n, t.lp.Estimate, false)
		n.bound = max(n.bound, t.lp.Bound)
		t.lp.AgeCuts()
	default:
	}
	return outcome
}

// observe teaches the pseudocosts the first outcome of a node.
func (t *tree) observe(n *node, estimate float64, pruned bool) {
	if n.distance > 0 {
		t.brancher.Observe(n.bounds[0], n.distance, t.inferences, n.parentObjective, estimate, pruned)
		n.distance = 0
	}
}

// fixByReducedCosts narrows the columns that their reduced costs would take beyond the cutoff, and propagates.
// It reports whether that has cut off the point of the relaxation.
func (t *tree) fixByReducedCosts(n *node) bool {
	gap, before := t.d.Cutoff()-t.lp.Bound, t.d.Changes()
	if !(gap < lp.Inf) {
		return false
	}
	t.meter.Run(control.ReducedCostFixing, func() int {
		t.lp.ReducedCostBounds(gap, func(at domain.Bound, cost float64) {
			if reach := relax.Reach(at, cost, gap); !t.d.Holds(reach) && t.d.IsWorthSetting(reach) {
				t.deduce(n, reach)
			}
		})
		return t.d.Changes() - before
	})
	if !t.d.Propagate() {
		t.Learn()
		n.bound = lp.Inf
		return true
	}
	for k := before; k < t.d.Changes(); k++ {
		if b := t.d.Change(k); t.presolved.Integer[b.Literal.Column()] && b.Violation(t.lp.X) > safe.Tolerance {
			return true
		}
	}
	return false
}

// deduce adds a bound to the current node, which does not exclude it.
func (t *tree) deduce(n *node, b domain.Bound) {
	t.d.Assume(b)
	if n.parent == nil {
		t.d.Impose(b)
	}
	n.bounds = append(n.bounds, b)
	t.memory.bytes += boundBytes
}

// split chooses a column and makes the children. If strong branching changes the node instead, so that it has
// to be solved again, it reports that nothing is decided.
func (t *tree) split(n *node) (end ending, decided bool) {
	objective, mark := t.lp.Estimate, t.lp.Save()
	choice := t.brancher.Choose(t.fractional, mark)
	switch other := choice.Children[1].Decision; {
	case t.meter.Stopped():
		return interrupted, true
	case !choice.Excluded:
		t.makeChildren(n, mark, objective, choice)
		return goOn, true
	case t.d.Excludes(other):
		return exhausted, true
	default:
		t.lp.Release(mark)
		t.deduce(n, other)
		return goOn, false
	}
}

// estimateShare is how much the expected rise of the objective below a node counts in its priority, beside its bound.
const estimateShare = 0.5

// makeChildren puts the children of a node whose relaxation has the given objective on the stack, the first on top.
func (t *tree) makeChildren(n *node, mark relax.Mark, objective float64, choice branching.Choice) {
	basis := t.lp.Basis()
	for k := range choice.Children {
		c := &choice.Children[1-k]
		child := &node{
			parent: n, bounds: []domain.Bound{c.Decision}, decisions: 1, depth: n.depth + 1, runaway: int(n.depth) > 10*t.presolved.integers+100,
			bound: max(c.Bound, n.bound), basis: basis, parentObjective: objective, distance: c.Distance,
		}
		if child.priority = child.bound; child.bound > -lp.Inf {
			child.priority += estimateShare * max(n.bound+c.Gain+choice.Rest-child.bound, 0)
		}
		t.stack = append(t.stack, pending{t.memory.hold(child), mark})
	}
	t.justBranched = true
	t.meter.Work += 500
}
