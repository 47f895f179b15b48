package heuristics

import (
	"cmp"
	"math"
	"slices"

	"github.com/simplex/simplex/internal/solver/integer/control"
	"github.com/simplex/simplex/internal/solver/integer/domain"
	"github.com/simplex/simplex/internal/solver/integer/safe"
)

// round fixes the integers one by one near their values in the relaxation, and propagates after each. The
// columns furthest above their lower bounds go first: in most models they decide, and the zeros follow.
func (f *Finder) round(end int) bool {
	for _, j := range f.openIntegers() {
		f.keyForRounding(int(j))
	}
	isFirst := f.scope.Depth == 0 && !f.unsolved && f.of[control.Rounding].work == 0
	return f.fixAll(end) || isFirst && !f.search.HasIncumbent() && f.setBinaries(end)
}

// setBinaries is round with every binary at 1, as far as the others allow. Where they switch plants or lines on, that
// gives a point. It is far from that of the relaxation, so the other columns are solved for afresh.
func (f *Finder) setBinaries(end int) bool {
	defer f.d.Backtrack(f.d.Level())
	for _, j := range f.openIntegers() {
		if f.keyForRounding(int(j)); f.d.IsBinary(int(j)) {
			f.point[j] = 1
		}
	}
	return f.fixInOrder(end) && f.completeApart(f.d)
}

// keyForRounding sets the value of column j in f.point, and the key that says how early it is fixed.
func (f *Finder) keyForRounding(j int) {
	v := f.lp.X[j]
	f.point[j], f.keys[j] = f.rounded(j, v), min(v-f.d.Lower(j), 1)
	if safe.IsFractional(v) {
		f.keys[j] = fraction(v) * (0.9 + 0.1*f.random.Float64())
	}
}

// rounded rounds the way that no row objects to, and otherwise to the nearer whole number.
func (f *Finder) rounded(j int, v float64) float64 {
	up, down := f.d.Locks(domain.Plus(j)), f.d.Locks(domain.Minus(j))
	switch {
	case !safe.IsFractional(v):
	case up == 0 && down > 0:
		return math.Ceil(v)
	case down == 0 && up > 0:
		return math.Floor(v)
	}
	return math.Round(v)
}

// fixAll fixes the listed columns, and offers the result.
func (f *Finder) fixAll(end int) bool {
	defer f.d.Backtrack(f.d.Level())
	return f.fixInOrder(end) && f.complete()
}

// fixInOrder fixes the listed columns at their values in f.point, by falling key. It reports whether it could.
func (f *Finder) fixInOrder(end int) bool {
	f.sortByKey()
	for _, j := range f.columns {
		const mostTries = 5 // values of one column, which may have no end of them
		for tries := 0; !f.d.IsFixed(int(j)); tries++ {
			if tries == mostTries || !f.meter.Within(end) || !f.fix(int(j), f.point[j]) {
				return false
			}
		}
	}
	return true
}

func (f *Finder) sortByKey() {
	keyed := 0
	for k, j := range f.columns {
		if f.keys[j] != 0 {
			f.columns[keyed], f.columns[k] = j, f.columns[keyed]
			keyed++
		}
	}
	slices.SortFunc(f.columns[:keyed], func(a, b int32) int { return cmp.Compare(f.keys[b], f.keys[a]) })
	f.meter.Work += 60*keyed + 2*len(f.columns)
}
