package engine

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/simplex/simplex/internal/lp"
)

// tallPacking has far more rows than can be tight, and which of them are depends on the bounds.
func tallPacking(random *rand.Rand, m, n int) *lp.Problem {
	p := &lp.Problem{ColLower: make([]float64, n), ColUpper: slices.Repeat([]float64{1}, n)}
	for range n {
		p.Cost = append(p.Cost, -1-random.Float64())
	}
	rows := make([]lp.Row, m)
	for i := range rows {
		row, sum := &rows[i], 0.0
		for _, j := range slices.Sorted(slices.Values(random.Perm(n)[:4+random.IntN(12)])) {
			a := float64(1 + random.IntN(9))
			row.Index, row.Value, sum = append(row.Index, int32(j)), append(row.Value, a), sum+a
		}
		row.Lower, row.Upper = -lp.Inf, sum*(0.5+0.5*random.Float64())
	}
	p.SetRows(rows)
	return p
}

// Dives in a tall problem end at points that meet the omitted rows too, with the objective of a solve from scratch.
func TestOmittedRowsStillHold(t *testing.T) {
	omitting, readmitting, infeasible := 0, 0, 0
	for seed := range uint64(3) {
		random := rand.New(rand.NewPCG(seed, 3))
		p := tallPacking(random, 1500, 80)
		r := NewReoptimizer(p.Clone())
		if status := r.Polish(nil, Dual); status != lp.Optimal {
			t.Fatal(status)
		}
		var root Checkpoint
		r.Save(&root)
		x := make([]float64, p.Cols())
		for step := range 150 {
			j, value := random.IntN(p.Cols()), float64(random.IntN(2))
			p.ColLower[j], p.ColUpper[j] = value, value
			r.SetBounds(j, value, value)
			before := r.e.factors.Omitted()
			status := r.Solve(lp.Inf, math.MaxInt)
			if after := r.e.factors.Omitted(); after > 0 {
				omitting++
				if after < before && r.e.factors.Updates() > 0 {
					readmitting++
				}
			}
			cold := solveChecked(t, New(p, Settings{}), p, Dual)
			if status != cold.Status {
				t.Fatalf("seed %d, step %d: %v, but %v from scratch", seed, step, status, cold.Status)
			}
			if status == lp.Infeasible {
				infeasible++
				r.Restore(&root)
				clear(p.ColLower)
				p.ColUpper = slices.Repeat([]float64{1}, p.Cols())
				continue
			}
			r.Point(x)
			for i, activity := range p.A.Combine(x, p.Rows()) {
				if activity > p.RowUpper[i]+1e-5 {
					t.Fatalf("seed %d, step %d: row %d is %v, above %v", seed, step, i, activity, p.RowUpper[i])
				}
			}
			if want := p.Objective(cold.X); math.Abs(r.Objective()-want) > 1e-6 || math.Abs(r.Bound()-want) > 1e-6 {
				t.Fatalf("seed %d, step %d: objective %v and bound %v, want %v", seed, step, r.Objective(), r.Bound(), want)
			}
		}
	}
	if omitting == 0 || readmitting == 0 || infeasible == 0 {
		t.Errorf("not all paths ran: %d solves omitted rows, %d took some back, %d were infeasible", omitting, readmitting, infeasible)
	}
}
