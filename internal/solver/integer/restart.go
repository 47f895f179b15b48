package integer

import (
	"github.com/simplex/simplex/internal/solver/integer/control"
)

// A search restarts once this share of its integers has been fixed for good: between the phases of the root, in the
// middle of one, or in the tree.
const rootRestartShare, urgentRestartShare, treeRestartShare = 0.25, 0.5, 0.3

func (w *worker) wantsRestart(share float64) bool {
	const mostRestarts = 12
	if !w.meter.Allows(control.Restarts) || w.presolved.extension != nil || w.search.Restarts >= mostRestarts/(1+5*w.search.Depth) {
		return false
	}
	fixed := 0
	for j, isInteger := range w.presolved.Integer {
		if lower, upper := w.d.Global(j); isInteger && lower == upper {
			fixed++
		}
	}
	return fixed > 0 && float64(fixed) >= share*float64(w.presolved.integers)
}

// restartProblem returns the problem with the global bounds, and the cuts of the root as rows.
func (w *worker) restartProblem() *presolved {
	if w.search.extends {
		return w.withoutExtension()
	}
	w.d.Backtrack(0)
	if !w.tree.started {
		w.root.cuts = w.lp.TightCuts()
	}
	w.meter.Note(control.Restarts, true)
	return w.presolved.with(WithRows(w.d.Narrowed(), copyRows(w.root.cuts)))
}

// A symmetryRecord is for deciding on the lexicographic rows of presolve. They shrink a tree that has only to prove its
// bound, and hinder one that has yet to find a point. So the search starts over with them once the tree has taken
// most of the work, and the incumbent has stood for half of it.
type symmetryRecord struct {
	isLeft   bool // presolve has left out such rows
	isBroken bool // the search has asked for them
	// The incumbent's objective, and the work of the search when that was first seen.
	objective float64
	since     int
}

// wantsLessSymmetry reports whether it is time to start over with the lexicographic rows.
func (t *tree) wantsLessSymmetry() bool {
	s, record := t.search, &t.search.symmetry
	if !record.isLeft || t.thread != s.coordinator.lead {
		return false
	}
	work := t.meter.Work - s.Began
	if record.objective != t.incumbent.objective {
		record.objective, record.since = t.incumbent.objective, work
	}
	if !t.HasIncumbent() || work < max(2*record.since, 2*(t.began-s.Began), t.longWork()) {
		return false
	}
	record.since, record.isBroken = work, t.isFarFromDone()
	return record.isBroken
}
