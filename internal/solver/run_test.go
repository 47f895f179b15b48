package solver_test

import (
	"os"
	"strconv"
	"testing"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver"
	"github.com/simplex/simplex/internal/testkit/lptest"
)

// seeds returns the number of problems of each kind and size. SIMPLEX_SEEDS asks for a longer run.
func seeds(usual int) uint64 {
	if n, err := strconv.Atoi(os.Getenv("SIMPLEX_SEEDS")); err == nil {
		return uint64(n)
	}
	return uint64(usual)
}

func solveAndCompare(t *testing.T, c lptest.Case, o solver.Options) *lp.Result {
	t.Helper()
	r, report := solver.SolveInFloats(t.Context(), c.Problem, o)
	objective := 0.0
	if r.Status == lp.Optimal {
		objective = c.Problem.Objective(r.X)
	}
	if err := c.Compare(r.Status, objective); err != nil {
		t.Errorf("method %d, no presolve %v: %v %s", o.Method, o.NoPresolve, err, report.Problem)
	}
	return r
}

// The basis of an optimum is an optimal basis of the problem as given, however it was reached.
func TestOptimalBasisRestartsWithoutIterating(t *testing.T) {
	for _, kind := range lptest.Kinds() {
		for _, size := range []int{4, 12, 60} {
			for seed := range seeds(25) {
				c := lptest.Generate(kind, size, seed)
				for _, o := range []solver.Options{
					{}, {Method: solver.Dual}, {Method: solver.Primal}, {Method: solver.Barrier},
					{NoPresolve: true}, {Method: solver.Dual, NoPresolve: true}, {Method: solver.Primal, NoPresolve: true},
				} {
					if r := solveAndCompare(t, c, o); r.Status == lp.Optimal {
						if again := solveAndCompare(t, c, solver.Options{Basis: r.Basis}); again.Iterations > 0 {
							t.Errorf("%s, method %d, no presolve %v: the restart took %d iterations", c.Name, o.Method, o.NoPresolve, again.Iterations)
						}
					}
				}
			}
		}
	}
}

// A bound that stands for "none" must not turn rounding noise in the duals into a failed check. Problems
// with a ray of zero cost, or a variable without any near bound, are beyond floating point.
func TestFarUpperBoundsChangeNothing(t *testing.T) {
	for _, far := range []float64{1e8, 1e10, 1e20, 1e29} {
		for seed := range seeds(40) {
			c := lptest.Generate(lptest.Plain, 30, seed)
			p := c.Problem
			rows, total := p.A.Transpose(p.Rows()), 100.0
			for j, x := range c.Known.X {
				p.ColLower[j], p.ColUpper[j] = max(p.ColLower[j], x-10), min(p.ColUpper[j], far)
				rows.Add(int32(j), 1)
				total += x
			}
			rows.EndLine() // a slack limit on the sum leaves no ray
			p.A, p.RowLower, p.RowUpper = rows.Transpose(p.Cols()), append(p.RowLower, -lp.Inf), append(p.RowUpper, total)
			solveAndCompare(t, c, solver.Options{})
			solveAndCompare(t, c, solver.Options{Method: solver.Dual})
		}
	}
}

func TestAFarBoundThatBindsIsKept(t *testing.T) {
	p := &lp.Problem{
		Maximize: true, Cost: []float64{2, 1}, ColLower: []float64{0, 0}, ColUpper: []float64{1e10, 1e12},
		RowLower: []float64{-lp.Inf}, RowUpper: []float64{3e10},
		A: lp.Matrix{Start: []int32{0, 1, 2}, Index: []int32{0, 0}, Value: []float64{1, 1}},
	}
	for _, want := range []float64{4e10, 2e10 + 1e12} {
		if r, _ := solver.SolveInFloats(t.Context(), p, solver.Options{}); r.Status != lp.Optimal || p.Objective(r.X) != want {
			t.Errorf("%v at %v, want the objective %v", r.Status, r.X, want)
		}
		p.RowUpper[0] = lp.Inf
	}
}
