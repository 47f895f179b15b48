package heuristics

import (
	"github.com/simplex/simplex/internal/solver/integer/control"
	"github.com/simplex/simplex/internal/solver/integer/domain"
	"github.com/simplex/simplex/internal/solver/integer/relax"
)

// Where the objective moves in steps, the optimum is often the first step above the bound of the root, as in rosters and
// timetables. A search with that for its cutoff has most columns fixed by their reduced costs, and prunes at once what
// the main search would go through. If there is no such point, its presolve usually finds that out.

// mayAspire reports whether the root has a bound that has not been aimed at, and is below the cutoff by a step.
func (f *Finder) mayAspire() bool {
	if !f.isLarge() || f.d.Level() > 0 {
		return false
	}
	cutoff := f.search.LowestCutoff(f.lp.Bound)
	return cutoff < f.d.Cutoff() && (f.of[control.Aspiration].work == 0 || cutoff > f.aspired)
}

// aspire searches for a point that attains the bound of the root.
func (f *Finder) aspire(end int) bool {
	f.aspired = f.search.LowestCutoff(f.lp.Bound)
	gap, open := f.aspired-f.lp.Bound, len(f.openIntegers())
	var bounds []domain.Bound
	f.lp.ReducedCostBounds(gap, func(at domain.Bound, cost float64) { bounds = append(bounds, relax.Reach(at, cost, gap)) })
	defer f.d.Backtrack(f.d.Level())
	f.d.Push()
	if !f.d.AssumeAll(bounds) || float64(len(f.openIntegers())) > 0.75*float64(open) {
		return false
	}
	return f.search.SearchWithCutoff(f.d.Narrowed(), f.aspired, end)
}
