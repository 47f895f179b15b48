package integer

import (
	"math"
	"slices"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/branching"
	"github.com/simplex/simplex/internal/solver/integer/domain"
	"github.com/simplex/simplex/internal/solver/integer/safe"
)

// The relaxation of a node may fail, or have a whole point that does not settle the node. That happens when a large
// coefficient meets a value that is whole only within the tolerance, or when rounding errors are as large as the gap.
// Such a node is never pruned on trust. The problem as given has the last word, and where that cannot be had, the
// node is split anyhow. If that does not end either, the search gives the node up and says so.

// A search may meet freeDoubts such nodes, and doubtShare of its nodes beyond that.
const freeDoubts, doubtShare = 500, 0.1

// settleDoubt prunes or splits such a node.
func (t *tree) settleDoubt(n *node) ending {
	x := t.lp.X
	for j := range x {
		if math.IsNaN(x[j]) || math.Abs(x[j]) >= safe.Huge {
			x[j] = 0
		}
		x[j] = min(max(x[j], t.d.Lower(j)), t.d.Upper(j))
	}
	if t.splitOnSwitch(n, x) {
		return goOn
	}
	t.search.doubts++
	if float64(t.search.doubts) > freeDoubts+doubtShare*float64(t.search.Nodes) {
		return t.giveUp(n)
	}
	isLeaf := t.mostSensitiveColumn(x) < 0
	settled := !isLeaf && t.isSmall && t.settleRelaxation(n, x)
	if isLeaf {
		_, status := t.complete(t.presolved.restore(x), true)
		t.search.misled = t.search.misled || status == lp.Infeasible
		settled = (status == lp.Optimal || status == lp.Infeasible) && !t.hasHugeInteger(x)
	}
	j := t.mostSensitiveColumn(x)
	switch {
	case t.meter.Stopped() || t.ctx.Err() != nil:
		return interrupted
	case t.hasNewLazyRows():
		return t.solveNode(n, false)
	case settled:
		return exhausted
	case j < 0 || t.hasHugeInteger(x):
		return t.giveUp(n)
	}
	t.splitAt(n, domain.AtMost(j, min(math.Floor(x[j]), t.d.Upper(j)-1)))
	return goOn
}

// splitAt makes the children in which a bound holds and fails, with nothing known of either.
func (t *tree) splitAt(n *node, down domain.Bound) {
	children := [2]branching.Child{{Decision: down, Bound: n.bound}, {Decision: down.Negated(), Bound: n.bound}}
	t.makeChildren(n, t.lp.Save(), n.bound, branching.Choice{Children: children})
}

// solveBeyondDoubt solves a linear program. The work in fractions is not counted, so it charges an estimate.
func (t *thread) solveBeyondDoubt(p *lp.Problem) *lp.Result {
	r := t.options.Settle(p)
	t.meter.Work += 200*p.A.Nonzeros() + r.Iterations*(2000+4*p.Rows()+p.A.Nonzeros()/4)
	return r
}

// settleRelaxation solves the relaxation of the problem as given, within the bounds that the node has on its integers,
// beyond doubt. It reports whether that prunes the node. If not, it may move x to that optimum.
func (t *tree) settleRelaxation(n *node, x []float64) (pruned bool) {
	r := t.solveBeyondDoubt(t.givenRelaxation())
	if r.Status != lp.Optimal {
		return r.Status == lp.Infeasible
	}
	for j, v := range t.presolved.project(r.X) {
		x[j] = min(max(v, t.d.Lower(j)), t.d.Upper(j))
	}
	n.bound = max(n.bound, t.objectiveOf(r.X))
	if t.offer(slices.Clone(r.X)) {
		t.updateCutoff()
	}
	return n.bound > t.d.Cutoff()
}

// givenRelaxation returns the relaxation of the problem as given, with the bounds that the current node has on its
// integers as far as they can be stated there.
func (t *tree) givenRelaxation() *lp.Problem {
	p, rows := t.presolved, t.lazyRows()
	if p.extension != nil {
		for k, combination := range p.extension.combinations {
			row := lp.Row{Value: combination.Value}
			row.Lower, row.Upper = t.d.Bounds(p.extension.base.Cols() + k)
			shift := combination.Activity(p.shift)
			row.Lower, row.Upper = row.Lower+shift, row.Upper+shift
			for _, j := range combination.Index {
				row.Index = append(row.Index, p.origin[j])
			}
			if !math.IsNaN(shift) {
				rows = append(rows, row)
			}
		}
	}
	given := WithRows(t.problem, rows).Clone()
	given.Integer = nil
	for j, shift := range p.shift {
		if p.Integer[j] && !math.IsNaN(shift) {
			given.SetColBounds(int(p.origin[j]), t.d.Lower(j)+shift, t.d.Upper(j)+shift)
		}
	}
	for _, s := range t.d.Switches {
		if j := int(s.If.Binary); t.d.IsFixed(j) && t.d.Lower(j) == s.If.Value() {
			given.Narrow(s.Col, lp.Interval{})
		}
	}
	return given
}

// mostSensitiveColumn returns the integer column, not fixed, on which rounding x has most effect, or −1. It prefers a
// fractional one of an extension and, among those that are whole, one with few values.
func (t *tree) mostSensitiveColumn(x []float64) int {
	p, chosen, largest := t.presolved, -1, -1.0
	for j := p.Cols() - 1; p.extension != nil && j >= p.extension.base.Cols(); j-- {
		if safe.IsFractional(x[j]) {
			return j
		}
	}
	for j, isInteger := range p.Integer {
		if !isInteger || t.d.IsFixed(j) || math.Abs(x[j]) >= safe.Huge {
			continue
		}
		weight := math.Abs(p.Cost[j])
		_, column := p.A.Line(j)
		for _, a := range column {
			weight = max(weight, math.Abs(a))
		}
		if weight == 0 && t.options.Lazy == nil {
			continue
		}
		whole := safe.Roundoff / min(t.d.Upper(j)-t.d.Lower(j), safe.Far)
		if effect := weight * (math.Abs(x[j]-math.Round(x[j])) + whole); effect > largest {
			chosen, largest = j, effect
		}
	}
	t.meter.Work += 4 * p.A.Nonzeros()
	return chosen
}

// hasHugeInteger reports whether x has an integer so large that it could not be split.
func (t *tree) hasHugeInteger(x []float64) bool {
	for j, isInteger := range t.presolved.Integer {
		if isInteger && math.Abs(x[j]) >= safe.Huge && !t.d.IsFixed(j) {
			return true
		}
	}
	return false
}

// giveUp leaves a node without a verdict.
func (t *tree) giveUp(n *node) ending {
	t.search.undecided = min(t.search.undecided, t.presolved.roundBound(n.bound))
	return exhausted
}
