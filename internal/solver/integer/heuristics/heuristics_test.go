package heuristics

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/simplex/simplex/internal/check"
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/control"
	"github.com/simplex/simplex/internal/solver/integer/domain"
	"github.com/simplex/simplex/internal/solver/integer/relax"
	"github.com/simplex/simplex/internal/testkit/lptest"
)

// recorder is a Search that keeps what it is handed.
type recorder struct {
	problem   *lp.Problem
	incumbent []float64
	offers    [][]float64
	parts     []*lp.Problem
}

func (r *recorder) Offer(x []float64) bool {
	x = slices.Clone(x)
	for j := range x {
		if r.problem.Integer[j] {
			x[j] = math.Round(x[j])
		}
	}
	r.offers = append(r.offers, x)
	return true
}

func (r *recorder) HasIncumbent() bool { return r.incumbent != nil }

func (*recorder) LeavesNeighbourhoods() bool { return false }

func (r *recorder) Incumbent(j int) float64 {
	if r.incumbent == nil {
		return math.NaN()
	}
	return r.incumbent[j]
}

func (r *recorder) SearchPart(part *lp.Problem, _ int) (found, complete bool) {
	r.parts = append(r.parts, part)
	return false, true
}

func (r *recorder) SearchWithCutoff(part *lp.Problem, _ float64, end int) (found bool) {
	found, _ = r.SearchPart(part, end)
	return found
}

func (*recorder) LowestCutoff(bound float64) float64 { return math.Ceil(bound) }

func (*recorder) Pseudocost(domain.Literal) float64 { return 1 }
func (*recorder) Learn()                            {}

func newFinder(t *testing.T, p *lp.Problem, seed uint64) (*Finder, *recorder) {
	d := domain.New(p, p.RowList(), control.NewMeter(0, func() bool { return true }))
	r, search := relax.New(d, p.RowList(), relax.Proving), &recorder{problem: p}
	if !d.Settle() || r.Start(nil, seed) != relax.Solved {
		t.Fatalf("seed %d: the relaxation has no optimum", seed)
	}
	return New(search, &control.Scope{Unit: d.Meter.Work}, new(Record), r, rand.New(rand.NewPCG(seed, 3))), search
}

// Each heuristic finds feasible points or a smaller problem, and leaves the domain and the relaxation as they were.
func TestEachHeuristic(t *testing.T) {
	t.Parallel()
	for _, h := range heuristics {
		results := 0
		for seed := range uint64(20) {
			p := []*lp.Problem{lptest.Minimized(lptest.Knapsacks(seed, 3, 40)), lptest.Packing(seed, 40)}[seed%2]
			f, search := newFinder(t, p, seed)
			if !h.applies(f) {
				search.incumbent = make([]float64, p.Cols())
			}
			objective, changes := f.lp.Objective, f.d.Changes()
			f.run(&h, 10*control.Millisecond)
			if f.d.Level() != 0 || f.d.Changes() != changes || f.lp.Solve(relax.NoLimit) != relax.Solved || math.Abs(f.lp.Objective-objective) > 1e-3 {
				t.Errorf("%v, seed %d: the level is %d and the objective %v, not %v", h.part, seed, f.d.Level(), f.lp.Objective, objective)
			}
			for _, x := range search.offers {
				if report := check.Integer(p, x); !report.Passed {
					t.Errorf("%v, seed %d: %s", h.part, seed, report.Problem)
				}
			}
			for _, part := range search.parts {
				if slices.Equal(part.ColLower, p.ColLower) && slices.Equal(part.ColUpper, p.ColUpper) {
					t.Errorf("%v, seed %d: the neighbourhood is the whole problem", h.part, seed)
				}
			}
			results += min(len(search.offers)+len(search.parts), 1)
		}
		if results < 10 {
			t.Errorf("%v had a result for only %d of 20 easy models", h.part, results)
		}
	}
}

// A run of small gains must not cost a pass over the model each, nor earn work without end.
func TestJumpKeepsToItsWork(t *testing.T) {
	p := lptest.Packing(1, 3000)
	f, search := newFinder(t, p, 1)
	search.incumbent = make([]float64, p.Cols())
	const work = control.Millisecond
	before := f.meter.Work
	if found := f.jump(before + work); !found || len(search.offers) != 1 || f.meter.Work-before > 7*work {
		t.Errorf("%d offers for %d of work", len(search.offers), f.meter.Work-before)
	}
}
