package simplex_test

import (
	"encoding/json"
	"math/big"
	"os"
	"testing"

	"github.com/simplex/simplex"
	"github.com/simplex/simplex/internal/format"
	"github.com/simplex/simplex/internal/testkit/corpus"
	"github.com/simplex/simplex/internal/testkit/testenv"
)

func readModel(t *testing.T, path string) *simplex.Model {
	t.Helper()
	file, err := format.ReadFile(path, format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return modelOf(file.Problem)
}

func TestTextbookExactly(t *testing.T) {
	text, err := os.ReadFile(testenv.Testdata(t, "textbook", "expected.json"))
	if err != nil {
		t.Fatal(err)
	}
	var expected map[string]struct {
		Status, Objective string
		Unique            bool
		Values            map[string]string
		Duals             []string
	}
	if err := json.Unmarshal(text, &expected); err != nil || len(expected) == 0 {
		t.Fatalf("%d models: %v", len(expected), err)
	}
	for name, want := range expected {
		m := readModel(t, testenv.Testdata(t, "textbook", name+".txt"))
		sol := mustSolve(t, m, simplex.WithExact(), simplex.WithRanging())
		if sol.Status.String() != want.Status {
			t.Errorf("%s: %v, want %s", name, sol.Status, want.Status)
		}
		if sol.Status != simplex.Optimal {
			continue
		}
		expect := func(what string, got *big.Rat, rounded float64, want string) {
			if nearest, _ := got.Float64(); got.RatString() != want || nearest != rounded {
				t.Errorf("%s: %s is %v (%v), want %s", name, what, got, rounded, want)
			}
		}
		expect("the objective", sol.Exact().Objective(), sol.Objective, want.Objective)
		for variable, value := range want.Values {
			v, _ := m.VarByName(variable)
			expect(variable, sol.Exact().Value(v), sol.Value(v), value)
		}
		for i, dual := range want.Duals {
			c := m.Constraint(i)
			expect("the dual of "+c.Name(), sol.Exact().Dual(c), sol.Dual(c), dual)
		}
		for _, sol := range []*simplex.Solution{sol, mustSolve(t, m, simplex.WithRanging())} {
			if unique, known := sol.Unique(); !known || unique != want.Unique {
				t.Errorf("%s: unique is %v, want %v (exact: %v)", name, unique, want.Unique, sol.Exact() != nil)
			}
		}
	}
}

func TestCorpusExactly(t *testing.T) {
	for _, set := range []string{"netlib", "infeasible"} {
		for _, want := range testenv.Corpus(t, set) {
			t.Run(set+"/"+want.Name, func(t *testing.T) {
				t.Parallel()
				sol := mustSolve(t, readModel(t, want.Path), simplex.WithExact())
				switch got := sol.Exact().Objective(); {
				case sol.Status.String() != want.Status:
					t.Errorf("%v, want %s", sol.Status, want.Status)
				case want.Exact != "" && got.RatString() != want.Exact:
					t.Errorf("the optimum is %s, want %s", got.RatString(), want.Exact)
				case got != nil && corpus.RelativeError(sol.Objective, want.Objective) > referenceTolerance:
					t.Errorf("the optimum is %v, want %v", sol.Objective, want.Objective)
				}
			})
		}
	}
}

func TestExactGivesNilForWhatIsNotThere(t *testing.T) {
	m, chairs, wood := workshop()
	_, stranger, _ := workshop()
	plain, exact := mustSolve(t, m).Exact(), mustSolve(t, m, simplex.WithExact()).Exact()
	low, _ := exact.CostRange(chairs)
	for k, got := range []*big.Rat{
		plain.Objective(), plain.Value(chairs), exact.Value(stranger), exact.Value(simplex.Var{}), exact.Value(m.AddVar("late", 0, 1)),
		exact.Ray(chairs), exact.Farkas(wood), low,
	} {
		if got != nil {
			t.Errorf("number %d is %v, want nil", k, got)
		}
	}
	if exact.Objective().SetInt64(0); exact.Objective().Sign() == 0 {
		t.Error("changing a fraction changed the solution")
	}
}
