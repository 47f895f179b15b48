package solver_test

import (
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/simplex/simplex/internal/format"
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
	count := seeds(5)
	if testing.Short() {
		count = 1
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
		var session solver.Session
		for k, method := range []solver.Method{solver.Auto, solver.Dual, solver.Primal, solver.Auto, solver.Primal} {
			solve := solver.Solve
			if k >= 3 {
				solve = session.Solve
			}
			got := solve(t.Context(), p, solver.Options{Method: method})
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
	forEachDelicate(t, expectExactRanges)
}

func expectExactRanges(t *testing.T, p *lp.Problem) {
	t.Helper()
	got := solver.Solve(t.Context(), p, solver.Options{Ranging: true})
	if got.Status != lp.Optimal {
		return
	}
	want := solver.Solve(t.Context(), p, solver.Options{Ranging: true, Exact: true}).Sensitivity
	if got.Sensitivity.Unique != want.Unique || got.Report.Doubt != "" {
		t.Errorf("%s: unique is %v, want %v. %s", p.Name, got.Sensitivity.Unique, want.Unique, got.Report.Doubt)
	}
	wanted := slices.Concat(want.Cost, want.RHS)
	for k, r := range slices.Concat(got.Sensitivity.Cost, got.Sensitivity.RHS) {
		if !agree(r.Low, wanted[k].Low) || !agree(r.High, wanted[k].High) {
			t.Errorf("%s: range %d is %v, want %v", p.Name, k, r, wanted[k])
		}
	}
}

func readModel(t *testing.T, name string) *lp.Problem {
	t.Helper()
	file, err := format.ReadFile(filepath.Join("testdata", name+".lp"), format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	file.Problem.Name = name
	return file.Problem
}

func TestModelsThatFloatingPointGotWrong(t *testing.T) {
	for _, c := range []struct {
		name       string
		optimum    float64
		iterations int
	}{
		{"years-quartic-minimax", 0.03125, 100},
		{"sqrt-degree20", 3.983232107604522e-05, mostIterations},
		{"rare-failure-chain", 1.2499375e-13, 100},
		{"range-residue-mix", 26, 100},
		{"range-penalty-supply", 0.8, 100},
		{"range-gaussian-lamps", 12.231083025347896, 100},
		{"cycle-residue-two", 37, 100},
		{"stall-sine-degree14", 3.3511653307802076e-07, mostIterations},
	} {
		p := readModel(t, c.name)
		if testing.Short() && c.iterations == mostIterations {
			continue
		}
		a := solver.Solve(t.Context(), p, solver.Options{IterationLimit: c.iterations, LimitIterations: true})
		if a.Status != lp.Optimal || a.Report.Doubt != "" || !agree(a.Optimum(p), c.optimum) {
			t.Errorf("%s: %v after %d iterations, at %v. %s", c.name, a.Status, a.Iterations, a.X, a.Report.Doubt)
		}
		if strings.HasPrefix(c.name, "range") {
			expectExactRanges(t, p)
		}
	}
}

func TestFloatsOnlyLeavesTheDoubt(t *testing.T) {
	a := solver.Solve(t.Context(), readModel(t, "years-quartic-minimax"), solver.Options{FloatsOnly: true})
	if a.Status != lp.Optimal || a.Exact != nil || a.Report.Doubt == "" {
		t.Errorf("got %v, with the doubt %q", a.Status, a.Report.Doubt)
	}
}

// cover returns a covering model that is maximized by mistake. If it is paired, the columns must be equal
// two by two, so that none is a ray by itself.
func cover(paired bool) *lp.Problem {
	const rows, cols, perColumn = 1000, 5000, 5
	random := rand.New(rand.NewPCG(1, 2))
	p := &lp.Problem{
		Maximize: true, ColLower: make([]float64, cols), ColUpper: slices.Repeat([]float64{lp.Inf}, cols),
		RowLower: slices.Repeat([]float64{1}, rows), RowUpper: slices.Repeat([]float64{lp.Inf}, rows),
	}
	for j := range int32(cols) {
		p.Cost = append(p.Cost, float64(1+random.IntN(99)))
		for k := range int32(perColumn) {
			p.A.Add(k*rows/perColumn+random.Int32N(rows/perColumn), float64(1+random.IntN(9)))
		}
		if paired {
			p.A.Add(rows+j/2, float64(1-2*(j%2)))
		}
		p.A.EndLine()
	}
	if paired {
		p.RowLower, p.RowUpper = append(p.RowLower, make([]float64, cols/2)...), append(p.RowUpper, make([]float64, cols/2)...)
	}
	return p
}

func TestARayIsFoundEarly(t *testing.T) {
	for _, paired := range []bool{false, true} {
		if a := solver.Solve(t.Context(), cover(paired), solver.Options{IterationLimit: 500, LimitIterations: true}); a.Status != lp.Unbounded {
			t.Errorf("paired %v: %v after %d iterations", paired, a.Status, a.Iterations)
		}
	}
}

func TestARayDoesNotHideThatAModelIsInfeasible(t *testing.T) {
	p := cover(false)
	p.RowLower, p.RowUpper = append(p.RowLower, 1), append(p.RowUpper, 1) // an empty row
	if a := solver.Solve(t.Context(), p, solver.Options{}); a.Status != lp.Infeasible {
		t.Errorf("got %v", a.Status)
	}
}
