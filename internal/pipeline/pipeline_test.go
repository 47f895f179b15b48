package pipeline_test

import (
	"os"
	"strconv"
	"testing"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/lptest"
	"github.com/simplex/simplex/internal/pipeline"
)

// seeds returns the number of problems of each kind and size. SIMPLEX_SEEDS asks for a longer run.
func seeds(usual int) uint64 {
	if n, err := strconv.Atoi(os.Getenv("SIMPLEX_SEEDS")); err == nil {
		return uint64(n)
	}
	return uint64(usual)
}

func solveAndCompare(t *testing.T, c lptest.Case, o pipeline.Options) *lp.Result {
	t.Helper()
	r, report := pipeline.Solve(t.Context(), c.Problem, o)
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
				for _, o := range []pipeline.Options{
					{}, {Method: pipeline.Primal}, {NoPresolve: true}, {Method: pipeline.Primal, NoPresolve: true},
				} {
					if r := solveAndCompare(t, c, o); r.Status == lp.Optimal {
						if again := solveAndCompare(t, c, pipeline.Options{Basis: r.Basis}); again.Iterations > 0 {
							t.Errorf("%s, method %d, no presolve %v: the restart took %d iterations", c.Name, o.Method, o.NoPresolve, again.Iterations)
						}
					}
				}
			}
		}
	}
}
