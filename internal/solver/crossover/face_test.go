package crossover

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/simplex/simplex/internal/check"
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/barrier"
	"github.com/simplex/simplex/internal/solver/engine"
	"github.com/simplex/simplex/internal/solver/standard"
)

// recorder keeps the objective of every step.
type recorder struct{ objectives []float64 }

func (*recorder) Spend(int) bool { return true }
func (*recorder) Stopped() bool  { return false }

func (r *recorder) Iterate(p lp.Progress) bool {
	r.objectives = append(r.objectives, p.Objective)
	return true
}

func (r *recorder) solve(form *standard.Form) *standard.Point {
	plan := barrier.NewPlan(form, barrier.Options{Meter: r, Memory: 1 << 30})
	plan.Complete()
	point, _ := plan.Solve()
	return point
}

// flat returns a problem with the optimum 7, at which only every tenth variable has to be on a bound.
func flat(rows, cols int) *lp.Problem {
	random := rand.New(rand.NewPCG(1, 1))
	rhs := make([]float64, rows)
	p := &lp.Problem{RowLower: rhs, RowUpper: rhs, Offset: 7}
	for j := range cols {
		for _, i := range random.Perm(rows)[:3] {
			p.A.Add(int32(i), random.NormFloat64())
		}
		p.A.EndLine()
		x, cost, lower, upper := random.Float64(), 0.0, 0.0, 1.0
		switch {
		case j%10 == 0:
			x, cost = 0, 1
		case j%100 == 1:
			lower = -lp.Inf
		case j%100 == 2:
			lower, upper = -lp.Inf, lp.Inf
		}
		p.A.AddLine(j, x, rhs)
		p.Cost, p.ColLower, p.ColUpper = append(p.Cost, cost), append(p.ColLower, lower), append(p.ColUpper, upper)
	}
	return p
}

func TestSecondSolveSparesThePushes(t *testing.T) {
	const rows, cols = 50, 1000
	p := flat(rows, cols)
	for _, succeeds := range []bool{true, false} {
		e, steps := engine.New(p, engine.Settings{NearOptimum: true}), new(recorder)
		second := Solver{Solve: steps.solve}
		if !succeeds {
			second.Solve = func(*standard.Form) *standard.Point { return nil }
		}
		vertex := Cross(new(recorder).solve(e.Form()), steps, second)
		if few := len(steps.objectives) < cols/10; few != succeeds {
			t.Errorf("%d steps, where the second solve succeeds: %v", len(steps.objectives), succeeds)
		}
		for _, objective := range steps.objectives {
			if math.Abs(objective-7) > 1e-6 {
				t.Fatalf("a step reports the objective %v", objective)
			}
		}
		e.SetFactoredBasis(vertex.Basis, vertex.Basic, vertex.Factors)
		r := e.Result(e.Solve(engine.Dual))
		if r.Status != lp.Optimal || !check.Verify(p, r).Passed || r.Iterations > 0 {
			t.Errorf("%v after %d more iterations, where the second solve succeeds: %v", r.Status, r.Iterations, succeeds)
		}
	}
}
