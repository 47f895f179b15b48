package heuristics

import (
	"github.com/simplex/simplex/internal/solver/integer/control"
	"github.com/simplex/simplex/internal/solver/integer/domain"
	"github.com/simplex/simplex/internal/solver/integer/relax"
)

// Objective probing. Where the objective moves in steps, the optimum may well be the first from the bound of the root
// on, as in rosters and timetables. A search with that for its cutoff has many columns fixed by their reduced costs, and
// prunes at once what the main search would go through. If there is no such point, it usually ends in presolve.

// mayProbeObjective reports whether this is the root, with a bound that has not been probed and is a step below the cutoff.
func (f *Finder) mayProbeObjective() bool {
	if !f.isLarge() || f.d.Level() > 0 {
		return false
	}
	cutoff := f.search.LowestCutoff(f.lp.Bound)
	return cutoff < f.d.Cutoff() && (f.of[control.ObjectiveProbing].work == 0 || cutoff > f.probedCutoff)
}

// probeObjective searches for a point that attains the bound of the root.
func (f *Finder) probeObjective(end int) bool {
	const mostLeftOpen = 0.75 // with more, it would be the main search over again
	f.probedCutoff = f.search.LowestCutoff(f.lp.Bound)
	gap, open := f.probedCutoff-f.lp.Bound, len(f.openIntegers())
	var bounds []domain.Bound
	f.lp.ReducedCostBounds(gap, func(at domain.Bound, cost float64) { bounds = append(bounds, relax.Reach(at, cost, gap)) })
	defer f.d.Backtrack(f.d.Level())
	f.d.Push()
	if !f.d.AssumeAll(bounds) || float64(len(f.openIntegers())) > mostLeftOpen*float64(open) {
		return false
	}
	return f.search.SearchWithCutoff(f.d.Narrowed(), f.probedCutoff, end)
}
