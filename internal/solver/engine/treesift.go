package engine

import (
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/kernel"
)

const (
	// A tree sifts where treeSiftRatio columns to a row are not fixed, and the pivot rows of a solve take
	// treeSiftGain times the work of pricing all columns.
	treeSiftRatio, treeSiftGain = 4, 4
	// A subproblem keeps leastKeptPerRow of those columns for each row. Sifting pauses while it would keep over mostKeptShare.
	leastKeptPerRow, mostKeptShare = 1.5, 0.5
	// The share grows with each solve that has missed a column, and shrinks a little with every solve.
	shareGrowth, shareDecay = 1.3, 0.99
)

// treeSifter is sifting for a Reoptimizer, whose solves are too short to pay for a working set each. A subproblem of
// a wide problem also leaves out the columns at zero that have the largest reduced costs. They are priced at the end of
// each solve, and if one is missed, the solve goes on without sifting. It pays on covering, partitioning and crew
// problems.
type treeSifter struct {
	share, lastShare float64 // of the nonbasic columns that the next subproblem should keep, and that the last did

	// What the last solve has left: the scaled reduced costs of the sifted columns, by their numbers in the whole, and
	// what the negative ones take off the bound.
	reducedCost []float64
	loss        float64
	duals       []float64 // scratch

	solves, iterations int
	// The work of the pivot rows and their number, in the solves without sifting.
	rowWork, pivotRows int
}

// Sifted returns the columns that are left out of the Variables, although they may not be fixed.
func (r *Reoptimizer) Sifted() []int32 { return r.sifted }

func (r *Reoptimizer) siftingPays() bool {
	s, whole := &r.sifter, r.whole.e
	return len(r.sifted) == 0 && s.share <= mostKeptShare && whole.n >= treeSiftRatio*whole.m &&
		s.rowWork/(s.pivotRows+1)*s.iterations/(s.solves+1) > treeSiftGain*(whole.form.A.Nonzeros()+2*whole.n)
}

// siftingLimit returns the reduced cost above which to leave columns out, where so many are not fixed. It may be infinite.
func (r *Reoptimizer) siftingLimit(unfixed int) float64 {
	if r.onTableau || unfixed <= treeSiftRatio*r.e.m || !r.siftingPays() || !r.catchUp() {
		return lp.Inf
	}
	s := &r.sifter
	s.lastShare = max(s.share, leastKeptPerRow*float64(r.e.m)/float64(unfixed))
	s.share = max(s.share, s.lastShare/2)
	s.reducedCost = sized(s.reducedCost, r.whole.e.n)
	return max(r.d.sifter.cutoff(r.e, s.lastShare), slightMiss)
}

func (r *Reoptimizer) noteSolve(iterations, rowWork int) {
	s := &r.sifter
	s.iterations, s.share = s.iterations+iterations, shareDecay*s.share
	if len(r.sifted) == 0 && rowWork > 0 {
		s.rowWork, s.pivotRows = s.rowWork+rowWork, s.pivotRows+iterations
	}
}

func (s *treeSifter) noteMiss() { s.share = max(s.share, shareGrowth*s.lastShare) }

func (r *Reoptimizer) stopSifting() {
	for len(r.sifted) > 0 {
		r.widen()
	}
}

// priceSifted prices the sifted columns by the multipliers of a solve. Those of an infeasible one go with costs of zero.
// It reports whether the outcome holds for them too.
func (r *Reoptimizer) priceSifted(status lp.Status) bool {
	if len(r.sifted) == 0 {
		return true
	}
	s, f := &r.sifter, &r.whole.e.form
	s.duals, s.loss = sized(s.duals, f.Rows()), 0
	r.Multipliers(status, s.duals)
	for i, unit := range f.Unit[f.Cols():] {
		s.duals[i] *= unit / f.CostUnit
	}
	costWeight, work := float64(kernel.One(status != lp.Infeasible)), len(r.sifted)+4*len(s.duals)
	for _, j := range r.sifted {
		if r.upper[j] == 0 {
			continue
		}
		index, value := f.A.Line(int(j))
		d := costWeight*f.Cost[j] - kernel.Gather(s.duals, index, value)
		if s.reducedCost[j] = d; d < 0 {
			s.loss += d * r.upper[j] / f.Unit[j]
		}
		work += 4 + len(index)
	}
	r.e.work += work
	return s.loss == 0
}
