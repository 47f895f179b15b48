package simplex_test

import (
	"slices"
	"testing"

	"github.com/simplex/simplex"
	"github.com/simplex/simplex/internal/format"
	"github.com/simplex/simplex/internal/testkit/corpus"
	"github.com/simplex/simplex/internal/testkit/testenv"
)

// referenceTolerance is the relative error that an objective may have.
const referenceTolerance = 1e-8

var everyMethod = []simplex.Method{simplex.MethodAuto, simplex.MethodDual, simplex.MethodPrimal}

func TestNetlib(t *testing.T) { solveSet(t, "netlib", everyMethod...) }

func TestInfeasibleSet(t *testing.T) { solveSet(t, "infeasible", everyMethod...) }

func TestLargeSet(t *testing.T) { solveSet(t, "large", simplex.MethodAuto) }

// The optimum of this model has chains of values that fall on below what extended precision can tell from noise.
func TestFadingValuesLeaveNoDoubt(t *testing.T) {
	models := testenv.Corpus(t, "hard")
	solveReference(t, models[slices.IndexFunc(models, func(m corpus.Model) bool { return m.Name == "world" })], simplex.MethodAuto)
}

func solveSet(t *testing.T, set string, methods ...simplex.Method) {
	for _, reference := range testenv.Corpus(t, set) {
		for _, method := range methods {
			t.Run(reference.Name+"/"+method.String(), func(t *testing.T) {
				t.Parallel()
				solveReference(t, reference, method)
			})
		}
	}
}

func solveReference(t *testing.T, reference corpus.Model, method simplex.Method) {
	file, err := format.ReadFile(reference.Path, format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	m := modelOf(file.Problem)
	sol := mustSolve(t, m, simplex.WithMethod(method))
	if err := verify(m, sol); err != nil {
		t.Error(err)
	}
	if sol.Exact() != nil {
		t.Error("the fractions had to step in")
	}
	if sol.Check.Doubt != "" {
		t.Error(sol.Check.Doubt)
	}
	if !reference.Allows(sol.Status.String(), sol.Objective, referenceTolerance) {
		t.Errorf("got %v %v, want %v %v", sol.Status, sol.Objective, reference.Status, reference.Objective)
	}
}
