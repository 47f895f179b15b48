package heuristics

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/domain"
)

// mostOpen is the largest share of the integers that a neighbourhood leaves open.
const mostOpen = 0.5

// Neighbourhood returns the problem with most integers fixed, for a search of its own, or nil. If guided, it
// fixes those on which the relaxation and the best point agree (RINS: Danna, Rothberg and Le Pape, 2005). If not,
// it fixes those that are whole in the relaxation (RENS: Berthold, 2014).
//
// It leaves open about size times as many as those rules would. The columns with the largest reduced costs are
// fixed first, and those on which there is disagreement last.
func (f *Finder) Neighbourhood(guided bool, size float64) *lp.Problem {
	defer f.d.Backtrack(f.d.Level())
	x, disputed := f.lp.X, 0
	for _, j := range f.openIntegers() {
		if f.point[j] = f.rounded(int(j), x[j]); guided {
			f.point[j] = f.search.Best(int(j))
		}
		if distance := math.Abs(f.point[j] - x[j]); distance > domain.Tolerance {
			f.keys[j] = 1 / (1 + distance + 0.2*f.random.Float64())
			disputed++
		} else {
			f.keys[j] = 1 + (math.Abs(f.lp.Engine.ReducedCost(int(j)))+domain.Tolerance)*(1+f.random.Float64())
		}
	}
	f.sortByKey()
	open := int(min(size*float64(disputed), mostOpen*float64(len(f.columns))))
	for _, j := range f.columns[:len(f.columns)-open] {
		level := f.d.Level()
		if f.meter.Stopped() {
			return nil
		}
		if !f.d.IsFixed(int(j)) && !f.fix(int(j), f.point[j]) {
			f.d.Backtrack(level)
			break
		}
	}
	stillOpen := 0
	for _, j := range f.columns {
		if !f.d.IsFixed(int(j)) {
			stillOpen++
		}
	}
	if float64(stillOpen) > (1+mostOpen)/2*float64(len(f.columns)) {
		return nil
	}
	return f.d.Narrowed()
}
