// Package heuristics looks for good integer points. Each heuristic starts from a relaxation that has just been
// solved, stops when the meter reaches the work it is given as its end, and leaves the domain as it found it, but
// for what it has learned. The table in schedule.go lists them, and says when each runs.
package heuristics

import (
	"math"
	"math/rand/v2"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/control"
	"github.com/simplex/simplex/internal/solver/integer/domain"
	"github.com/simplex/simplex/internal/solver/integer/relax"
)

// Search is what the heuristics need of the search that runs them.
type Search interface {
	// Offer hands over a point whose integers are nearly whole, and reports whether it has become the incumbent.
	Offer(x []float64) bool
	// Incumbent returns the value of column j at the incumbent, or NaN if there is none.
	Incumbent(j int) float64
	HasIncumbent() bool
	// SearchPart searches the problem with narrower bounds until the meter reaches end. It reports whether that has
	// given a new incumbent, and whether the search was complete.
	SearchPart(part *lp.Problem, end int) (found, complete bool)
	// SearchWithCutoff is SearchPart for a cutoff below that of the incumbent.
	SearchWithCutoff(part *lp.Problem, cutoff float64, end int) (found bool)
	// LowestCutoff returns the cutoff that admits only the first value of the objective from a bound on, or infinity.
	LowestCutoff(bound float64) float64
	// LeavesNeighbourhoods reports whether others search those, so that the root need not.
	LeavesNeighbourhoods() bool
	// Pseudocost returns the expected rise of the objective for each unit that a literal is raised.
	Pseudocost(l domain.Literal) float64
	// Learn learns from the contradiction that the domain has just met.
	Learn()
}

// A Finder runs the heuristics on one relaxation.
type Finder struct {
	*Record
	search Search
	scope  *control.Scope
	lp     *relax.LP
	d      *domain.Domain
	meter  *control.Meter
	random *rand.Rand

	learner *learner // nil until it first runs

	unsolved bool // the relaxation has not been solved yet
	allowed  int  // the work of the heuristic that is running
	integers int
	columns  []int32
	moves    []move
	keys     []float64 // by column
	point    []float64
}

// New returns a Finder, which goes on with the record of those before a restart.
func New(search Search, scope *control.Scope, record *Record, r *relax.LP, random *rand.Rand) *Finder {
	n := len(r.X)
	return &Finder{
		Record: record, search: search, scope: scope, lp: r, d: r.Domain, meter: r.Domain.Meter, random: random,
		integers: r.Domain.Problem.Integers(), keys: make([]float64, n), point: make([]float64, n),
	}
}

// openIntegers lists the integer columns that are not fixed.
func (f *Finder) openIntegers() []int32 {
	f.columns = f.columns[:0]
	for j, isInteger := range f.d.Problem.Integer {
		if isInteger && !f.d.IsFixed(j) {
			f.columns = append(f.columns, int32(j))
		}
	}
	f.meter.Work += 2 * len(f.point)
	return f.columns
}

// fix sets column j to the value that is left nearest to the whole number v. If that fails, it excludes the
// value instead. It reports false if that fails too.
func (f *Finder) fix(j int, v float64) bool {
	v = min(max(v, f.d.Lower(j)), f.d.Upper(j))
	for _, b := range [...]domain.Bound{domain.AtLeast(j, v), domain.AtMost(j, v)} {
		if !f.d.Holds(b) && !f.tryEither(b) {
			return false
		}
	}
	return true
}

// tryEither opens a level with b or, if that leads to a contradiction, with its negation.
func (f *Finder) tryEither(b domain.Bound) bool {
	level := f.d.Level()
	if f.d.Try(b) {
		return true
	}
	f.search.Learn()
	f.d.Backtrack(level)
	if f.d.Try(b.Negated()) {
		return true
	}
	f.search.Learn()
	return false
}

// complete offers the point at which the domain has fixed the integers, with the best values of the other columns.
func (f *Finder) complete() bool {
	if !f.unsolved && !f.readFixed(f.d) {
		return f.lp.Try(f.iterationLimit()) && f.search.Offer(f.lp.X)
	}
	return f.completeApart(f.d)
}

// readFixed reports whether a domain has fixed every column. If so, it puts their values in f.point.
func (f *Finder) readFixed(d *domain.Domain) bool {
	for j := range f.point {
		if !d.IsFixed(j) {
			return false
		}
		f.point[j] = d.Lower(j)
	}
	return true
}

// completeApart is complete for any domain, and without the relaxation.
func (f *Finder) completeApart(d *domain.Domain) bool {
	if !f.readFixed(d) {
		const effort = 1000 // for each nonzero
		found, _ := f.search.SearchPart(d.Narrowed(), f.meter.Work+f.allowed+effort*d.Problem.A.Nonzeros())
		return found
	}
	return f.search.Offer(f.point)
}

// iterationLimit is that of one solve inside a heuristic, which should not take much more than the heuristic was given.
func (f *Finder) iterationLimit() int {
	iterationWork := 1 + f.lp.Work/(1+f.lp.Iterations())
	return 500 + min(2*len(f.lp.Rows), f.allowed/iterationWork)
}

func fraction(v float64) float64 { return v - math.Floor(v) }
