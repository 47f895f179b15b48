package integer

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/control"
)

// A search restarts once this share of its integers has been fixed for good: between the phases of the root, in the
// middle of one, or in the tree.
const rootRestartShare, urgentRestartShare, treeRestartShare = 0.25, 0.5, 0.3

func (w *worker) wantsRestart(share float64) bool {
	const mostRestarts = 12
	return w.parts.Has(control.Restarts) && w.parts.Has(control.Presolve) && w.restarts < mostRestarts/(1+5*w.depth) && w.fixedShare() >= share
}

func (w *worker) fixedShare() float64 {
	fixed := 0
	for j, isInteger := range w.stage.Integer {
		if lower, upper := w.d.Global(j); isInteger && lower == upper {
			fixed++
		}
	}
	return float64(fixed) / float64(max(w.stage.integers, 1))
}

// tightCuts returns the cuts on which the last solve rests.
func (w *worker) tightCuts() (tight []*lp.Row) {
	for i := w.lp.ModelRows; i < len(w.lp.Rows); i++ {
		if w.lp.Engine.Status(len(w.lp.X)+i) != lp.Basic {
			tight = append(tight, w.lp.Rows[i])
		}
	}
	return tight
}

// nextStage returns the stage with the global bounds, and the cuts of the root as rows.
func (w *worker) nextStage() *stage {
	w.d.Backtrack(0)
	if !w.inTree {
		w.rootCuts = w.tightCuts()
	}
	rows := make([]lp.Row, len(w.rootCuts))
	for i, cut := range w.rootCuts {
		rows[i] = *cut
	}
	return w.stage.with(WithRows(w.d.Narrowed(), rows))
}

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
	const farFromDone = 0.3
	w.leaving = open >= farFromDone || w.meter.Work-w.treeBegan < w.treeBegan-w.began
}
