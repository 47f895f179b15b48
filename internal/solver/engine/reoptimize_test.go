package engine

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/kernel"
)

func newBoxedReoptimizer(t *testing.T, seed uint64) (*Reoptimizer, *lp.Problem) {
	p := covering(40, 120, 4, seed)
	p.ColUpper = slices.Repeat([]float64{1}, p.Cols())
	r := NewReoptimizer(p)
	if status := r.Polish(nil, Dual); status != lp.Optimal {
		t.Fatal(status)
	}
	r.Perturb(seed)
	return r, p.Clone()
}

// After any changes of bounds and rows, a bound is below the optimum of a solve from scratch, and is near it
// unless the solve was cut short.
func TestReoptimizerAgreesWithColdSolves(t *testing.T) {
	onTableau := 0
	for seed := range uint64(10) {
		r, p := newBoxedReoptimizer(t, seed)
		random := rand.New(rand.NewPCG(seed, 2))
		var checkpoint Checkpoint
		var saved *lp.Problem
		for step := range 60 {
			switch kind := random.IntN(8); {
			case kind == 0:
				rows, drop := p.RowList(), make([]bool, p.Rows())
				i, added := random.IntN(p.Rows()), covering(1, p.Cols(), 1, seed).RowList()[0]
				added.Index, added.Value, added.Lower = added.Index[step:][:9], slices.Repeat([]float64{float64(step + 1)}, 9), 1
				drop[i] = true
				r.ChangeRows(drop, []*lp.Row{&added})
				p.SetRows(append(slices.Delete(rows, i, i+1), added))
				saved = nil
			case kind == 1 && r.Save(&checkpoint):
				saved = p.Clone()
			case kind == 2 && saved != nil:
				r.Restore(&checkpoint)
				p = saved.Clone()
			case kind == 3:
				statuses := make([]lp.BasisStatus, p.Cols()+p.Rows())
				for j := range statuses {
					statuses[j] = r.Status(j)
				}
				r.Load(statuses, false)
				onTableau += kernel.One(r.onTableau)
			default:
				j := random.IntN(p.Cols())
				p.ColLower[j] = float64(random.IntN(3) / 2)
				p.ColUpper[j] = max(p.ColLower[j], float64(random.IntN(2)))
				r.SetBounds(j, p.ColLower[j], p.ColUpper[j])
			}
			optimum := lp.Inf
			if cold := solveChecked(t, New(p, Settings{}), p, Dual); cold.Status == lp.Optimal {
				optimum = p.Objective(cold.X)
			}
			if r.Solve(lp.Inf, 2); r.Bound() > optimum+1e-9 {
				t.Fatalf("seed %d, step %d: an early bound of %v, above %v", seed, step, r.Bound(), optimum)
			}
			status := r.Solve(lp.Inf, math.MaxInt)
			if r.Bound() == -lp.Inf { // the loss of a tight row leaves the basis dual infeasible
				status = r.Polish(nil, Primal)
			}
			if status == lp.Optimal && (r.Bound() > optimum+1e-9 || r.Bound() < optimum-1e-3) || (status == lp.Infeasible) != (optimum == lp.Inf) {
				t.Fatalf("seed %d, step %d: %v with a bound of %v, but the optimum is %v", seed, step, status, r.Bound(), optimum)
			}
		}
	}
	if onTableau == 0 {
		t.Error("the tableau was never used")
	}
}

func TestReoptimizerAllocatesNothing(t *testing.T) {
	r, p := newBoxedReoptimizer(t, 1)
	var checkpoint Checkpoint
	cut, drop := []*lp.Row{{Index: []int32{1, 2, 3}, Value: []float64{1, 1, 1}, Lower: 2, Upper: lp.Inf}}, make([]bool, p.Rows()+1)
	drop[p.Rows()] = true
	r.ChangeRows(nil, cut)
	round := func() {
		r.ChangeRows(drop, cut)
		r.Solve(lp.Inf, math.MaxInt)
		r.Save(&checkpoint)
		for j := range 20 {
			r.SetBounds(j, 1, 1)
			r.Solve(lp.Inf, math.MaxInt)
			r.Restore(&checkpoint)
		}
	}
	for range 5 {
		round()
	}
	if allocations := testing.AllocsPerRun(10, round); allocations > 0 {
		t.Errorf("%v allocations", allocations)
	}
}
