package integer

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/domain"
	"github.com/simplex/simplex/internal/solver/integer/relax"
)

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

// estimateShare is how much the expected rise of the objective below a node counts in its priority, beside its bound.
const estimateShare = 0.2

// makeChildren puts two children on the stack, the first on top. Rest is the rise of the objective that the
// other fractional columns are expected to bring.
func (w *worker) makeChildren(n *node, mark relax.Mark, rest float64, first, second child) {
	basis := w.lp.Basis()
	for _, c := range [...]child{second, first} {
		bound := max(c.bound, n.bound)
		w.stack = append(w.stack, pending{&node{
			parent: n, depth: n.depth + 1, runaway: n.depth > 10*w.stage.integers+100, decision: c.decision, basis: basis,
			bound: bound, priority: bound + estimateShare*max(n.bound+c.gain+rest-bound, 0),
			parentObjective: n.bound, distance: c.distance,
		}, mark})
	}
	w.justBranched = true
	w.meter.Work += 500
}
