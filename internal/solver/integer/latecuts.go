package integer

import (
	"cmp"

	"github.com/simplex/simplex/internal/solver/integer/control"
)

// The root gives up on cuts soon, since most trees are small. When a tree turns out large, the search goes back to the
// root and cuts with more patience, for a share of the work so far. If that lifts the root well above the bound of the
// tree, a new tree begins. Otherwise the old one goes on, and the next attempt comes later.

const (
	// The first attempt comes once the search is long, and the tree has taken as much as the root.
	defaultLongWork = 300 * control.Millisecond

	// After a failure the work has to grow lateCutDelay times as large before the next, and otherwise to double.
	lateCutDelay = 5
	// For a new tree the root has to gain newTreeGain of the way to the bound of the old one, and newTreeGap of the gap.
	newTreeGain, newTreeGap = 0.5, 0.1
)

func (j *job) longWork() int { return cmp.Or(j.options.LongWork, defaultLongWork) }

// wantsLateCuts reports whether it is time to go back to the root.
func (t *tree) wantsLateCuts() bool {
	s := t.search
	if s.Depth > 0 || t.thread != s.coordinator.lead || t.root.failed || !t.meter.Allows(control.LateCuts) {
		return false
	}
	work := t.meter.Work - s.Began
	if work < max(s.nextCuts, t.longWork()) || t.meter.Work-t.began < t.began-s.Began {
		return false
	}
	s.nextCuts = 2 * work
	return t.isFarFromDone()
}

// cutLate goes back to the root, and replaces the open nodes with it if that has gained enough.
func (t *tree) cutLate() ending {
	r, s := t.root, t.search
	before, treeBound := r.bound, t.leastBound()
	t.path, t.started = t.path[:0], false
	t.d.Backtrack(0)
	t.lp.Load(r.basis)
	r.treeWork, r.rounds, r.lastPaid = float64(t.meter.Work-s.Began), nil, 0
	end := r.run(r.settle, r.addCuts)
	gained := r.bound-before > max(newTreeGain*(treeBound-before), newTreeGap*r.likelyGap(before, r.bound))+absoluteGap
	if end == goOn && gained && r.proceeds() {
		end = r.run(func() { r.runHeuristics(r.finder.AfterCuts) })
	}
	t.meter.Note(control.LateCuts, gained)
	if !gained {
		s.nextCuts = lateCutDelay * (t.meter.Work - s.Began)
	}
	if end != goOn {
		return end
	}
	if gained {
		for len(t.open) > 0 {
			t.memory.release(t.open.pop())
		}
	}
	t.begin(gained)
	return goOn
}
