package solver_test

import (
	"flag"
	"slices"
	"strings"
	"testing"

	"github.com/simplex/simplex/internal/format"
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver"
	"github.com/simplex/simplex/internal/testkit/testenv"
)

var barrierSets = flag.String("sets", "netlib,infeasible", "the sets of the corpus for TestBarrierOnCorpus")

// Every model gets the right verdict, and the barrier method itself converges on nearly all that have an optimum.
func TestBarrierOnCorpus(t *testing.T) {
	for set := range strings.SplitSeq(*barrierSets, ",") {
		var total solver.Stages
		var left []int // to the simplex method, where the barrier has converged
		var missed []string
		models := testenv.Corpus(t, set)
		for _, model := range models {
			file, err := format.ReadFile(model.Path, format.Options{})
			if err != nil {
				t.Fatal(err)
			}
			var stages solver.Stages
			a, objective := solver.Solve(t.Context(), file.Problem, solver.Options{Method: solver.Barrier, Stages: &stages, Threads: 1}), 0.0
			if a.Status == lp.Optimal {
				objective = a.Optimum(file.Problem)
			}
			if !a.Report.Passed || !model.Allows(a.Status.String(), objective, 1e-8) {
				t.Errorf("%s: %v %v, not %v %v", model.Name, a.Status, objective, model.Status, model.Objective)
			}
			if stages.Converged {
				left = append(left, a.Iterations-stages.Barrier-stages.Pushes)
				total.Barrier, total.Pushes, total.Simplex = total.Barrier+stages.Barrier, total.Pushes+stages.Pushes, total.Simplex+left[len(left)-1]
			} else if model.Status == "optimal" {
				missed = append(missed, model.Name)
			}
		}
		slices.Sort(left)
		none, _ := slices.BinarySearch(left, 1)
		t.Logf("%s: %d of %d converged, in %d iterations and %d pushes; the simplex method made %d more, and none on %d models; not converged: %v",
			set, len(left), len(models), total.Barrier, total.Pushes, total.Simplex, none, missed)
		if len(missed) > len(models)/10 {
			t.Errorf("%s: no convergence on %v", set, missed)
		}
	}
}
