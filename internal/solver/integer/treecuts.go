package integer

import (
	"github.com/simplex/simplex/internal/solver/integer/control"
	"github.com/simplex/simplex/internal/solver/integer/relax"
)

// Once a search is treeCutDelay times as long as a long one, the first node of a plunge may have a round of cuts. They
// slow every later node, so they stay only if they raise the bound by half of what a branching usually does. The rounds may
// take treeCutShare of the work of the tree, times the share of them that has stayed.
const treeCutDelay, treeCutShare = 3, 0.1

// cutRecord is how the rounds of cuts in a tree have fared.
type cutRecord struct{ work, rounds, kept int }

// addCuts tries a round of cuts at the current node. It reports whether the relaxation has to be solved again.
func (t *tree) addCuts() (changed bool) {
	record := &t.cutRecord
	allowed := treeCutShare * float64(t.meter.Work-t.began) * float64(record.kept+1) / float64(record.rounds+1)
	if t.search.Depth > 0 || t.meter.Work-t.search.Began <= treeCutDelay*t.longWork() || float64(record.work) > allowed {
		return false
	}
	kept, work := t.meter.Run(control.TreeCuts, func() int {
		cuts := t.separate(t.search.Unit/8 + control.Millisecond/2)
		if changed = len(cuts) > 0; !changed {
			return 0
		}
		basis, before := t.lp.Basis(), t.lp.Estimate
		t.lp.Renew(relax.TreeAge, cuts)
		if t.lp.Solve(relax.NoLimit) != relax.Solved || t.lp.Estimate-before > t.brancher.UsualGain()/2 {
			return len(cuts)
		}
		t.lp.Retire(cuts)
		t.lp.Load(basis)
		return 0
	})
	record.work += work
	record.rounds++
	record.kept += control.Count(kept > 0)
	return changed
}
