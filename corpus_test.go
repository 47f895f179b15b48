package simplex_test

import (
	"testing"

	"github.com/simplex/simplex"
	"github.com/simplex/simplex/internal/format"
	"github.com/simplex/simplex/internal/testkit/corpus"
	"github.com/simplex/simplex/internal/testkit/testenv"
)

// referenceTolerance is the relative error that an objective may have.
const referenceTolerance = 1e-8

func TestNetlib(t *testing.T) { solveSet(t, "netlib") }

func TestInfeasibleSet(t *testing.T) { solveSet(t, "infeasible") }

func solveSet(t *testing.T, set string) {
	for _, reference := range testenv.Corpus(t, set) {
		for _, method := range []simplex.Method{simplex.MethodDual, simplex.MethodPrimal} {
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
	if !reference.Allows(sol.Status.String(), sol.Objective, referenceTolerance) {
		t.Errorf("got %v %v, want %v %v", sol.Status, sol.Objective, reference.Status, reference.Objective)
	}
}
