package solver_test

import (
	"math"
	"testing"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver"
	"github.com/simplex/simplex/internal/testkit/lptest"
)

// agree reports whether a number is right to 1e-6 of its own size.
func agree(got, want float64) bool {
	return got == want || !math.IsInf(want, 0) && math.Abs(got-want) <= 1e-6*math.Abs(want)
}

func forEachDelicate(t *testing.T, test func(*testing.T, *lp.Problem)) {
	t.Helper()
	count := seeds(10)
	if testing.Short() {
		count = 2
	}
	for _, family := range lptest.Delicate() {
		t.Run(family.Name, func(t *testing.T) {
			for seed := range count {
				test(t, family.Generate(seed))
			}
		})
	}
}

// mostIterations is far more than any of these models needs, and far less than a stall takes.
const mostIterations = 3000

func TestDelicateModelsGetTheExactAnswer(t *testing.T) {
	forEachDelicate(t, func(t *testing.T, p *lp.Problem) {
		t.Helper()
		want := solver.Solve(t.Context(), p, solver.Options{Exact: true})
		for _, method := range []solver.Method{solver.Auto, solver.Dual, solver.Primal} {
			got := solver.Solve(t.Context(), p, solver.Options{Method: method})
			switch {
			case got.Status != want.Status || got.Report.Doubt != "" || got.Iterations > mostIterations:
				t.Errorf("%s, method %d: %v after %d iterations, want %v. %s", p.Name, method, got.Status, got.Iterations, want.Status, got.Report.Doubt)
			case got.Status == lp.Optimal && !agree(got.Optimum(p), want.Optimum(p)):
				t.Errorf("%s, method %d: the optimum is %v, want %v", p.Name, method, got.Optimum(p), want.Optimum(p))
			}
		}
	})
}

func TestDelicateModelsGetTheExactRanges(t *testing.T) {
	forEachDelicate(t, func(t *testing.T, p *lp.Problem) {
		t.Helper()
		got := solver.Solve(t.Context(), p, solver.Options{Ranging: true})
		if got.Status != lp.Optimal {
			return
		}
		want := solver.Solve(t.Context(), p, solver.Options{Ranging: true, Exact: true}).Sensitivity
		if got.Sensitivity.Unique != want.Unique || got.Report.Doubt != "" {
			t.Errorf("%s: unique is %v, want %v. %s", p.Name, got.Sensitivity.Unique, want.Unique, got.Report.Doubt)
		}
		wanted := append(want.Cost, want.RHS...)
		for k, r := range append(got.Sensitivity.Cost, got.Sensitivity.RHS...) {
			if !agree(r.Low, wanted[k].Low) || !agree(r.High, wanted[k].High) {
				t.Errorf("%s: range %d is %v, want %v", p.Name, k, r, wanted[k])
			}
		}
	})
}
