package simplex_test

import (
	"fmt"
	"math"
	"path/filepath"
	"testing"

	"github.com/simplex/simplex"
	"github.com/simplex/simplex/internal/testkit/lptest"
	"github.com/simplex/simplex/internal/testkit/testenv"
)

// boxed replaces each infinite bound of a variable with a large one, as some modelling tools do. Rounding noise
// in a reduced cost, times such a bound, can spoil any proof in floating point.
func boxed(m *simplex.Model, size float64) *simplex.Model {
	for v := range m.Vars() {
		lower, upper := v.Bounds()
		m.SetVarBounds(v, max(lower, -size), min(upper, size))
	}
	return m
}

// solveBeyondFloats solves m in both ways that there are, and reports whether that took fractions.
func solveBeyondFloats(t *testing.T, name string, m *simplex.Model, judge func(*simplex.Solution) bool) bool {
	t.Helper()
	solver := simplex.NewSolver(m)
	first, err := solver.Solve(t.Context())
	again, errAgain := solver.Solve(t.Context())
	if err != nil || errAgain != nil {
		t.Fatalf("%s: %v, and then %v", name, err, errAgain)
	}
	for _, sol := range []*simplex.Solution{mustSolve(t, m), first, again} {
		if !sol.Check.Passed || !judge(sol) {
			t.Errorf("%s: got %v %v", name, sol.Status, sol.Objective)
		}
	}
	return first.Exact() != nil
}

func TestFractionsProveWhatFloatsCannot(t *testing.T) {
	for _, kind := range []lptest.Kind{lptest.Plain, lptest.Infeasible} {
		needed := 0
		for seed := range 420 * *effort {
			c := lptest.Generate(kind, 12, seed)
			m := boxed(modelOf(c.Problem), [...]float64{1e20, 1e15, 1e12, 1e10, 1e20, 1e9, 1e25}[seed%7])
			if solveBeyondFloats(t, c.Name, m, func(sol *simplex.Solution) bool {
				return c.Compare(certificate(m, sol).Status, sol.Objective) == nil
			}) {
				needed++
			}
			if conflict, err := m.Conflict(t.Context()); err != nil || (conflict != nil) != (kind == lptest.Infeasible) {
				t.Errorf("%s: the conflict is %v, %v", c.Name, conflict, err)
			}
		}
		if t.Logf("%v: %d needed fractions", kind, needed); needed == 0 {
			t.Errorf("no model of the kind %v needed fractions", kind)
		}
	}
}

func TestRealModelsWithHugeBounds(t *testing.T) {
	for _, name := range []string{"capri", "stair"} {
		m := readModel(t, filepath.Join(testenv.CorpusDir(t, "netlib"), name+".mps.gz"))
		want := mustSolve(t, m).Objective
		needed := solveBeyondFloats(t, name, boxed(m, 1e20), func(sol *simplex.Solution) bool {
			return math.Abs(sol.Objective/want-1) <= referenceTolerance
		})
		t.Logf("%s needed fractions: %v", name, needed)
	}
}

// Maximized, these lead the primal method out to values of 1e10 before it finds a ray.
func TestUnboundedRealModelsNeedNoFractions(t *testing.T) {
	for _, name := range []string{"80bau3b", "scsd8"} {
		m := readModel(t, filepath.Join(testenv.CorpusDir(t, "netlib"), name+".mps.gz"))
		m.SetSense(simplex.Maximize)
		if solveBeyondFloats(t, name, m, func(sol *simplex.Solution) bool { return sol.Status == simplex.Unbounded }) {
			t.Errorf("%s needed fractions", name)
		}
	}
}

// The last row of the cube has coefficients from 1 to 2ⁿ, so that a step along the last axis looks like a ray.
func TestLargeKleeMintyCubesAreBounded(t *testing.T) {
	for n := 2; n <= 42; n += 4 {
		m := simplex.NewModel()
		m.SetSense(simplex.Maximize)
		for i := range n {
			x := m.AddColumn("", math.Ldexp(1, n-1-i), 0, simplex.Inf)
			terms := []simplex.Term{x.Times(1)}
			for j := range i {
				terms = append(terms, m.Var(j).Times(math.Ldexp(1, i-j+1)))
			}
			m.AddLessEqual("", math.Pow(5, float64(i+1)), terms...)
		}
		solveBeyondFloats(t, fmt.Sprint(n, " dimensions"), m, func(sol *simplex.Solution) bool {
			return math.Abs(sol.Objective/math.Pow(5, float64(n))-1) <= referenceTolerance
		})
	}
}
