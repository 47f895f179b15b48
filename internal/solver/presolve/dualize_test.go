package presolve_test

import (
	"testing"

	"github.com/simplex/simplex/internal/check"
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/presolve"
)

func TestTheDualsOptimumGivesAnOptimalBasis(t *testing.T) {
	for _, c := range cases() {
		dual := presolve.Dualize(c.Problem)
		if dual == nil {
			if c.Known.Status != lp.Infeasible {
				t.Fatalf("%s has no dual", c.Name)
			}
			continue
		}
		r := solve(dual.Problem, nil)
		if r.Status != lp.Optimal {
			if c.Known.Status == lp.Optimal {
				t.Errorf("%s: the dual is %v", c.Name, r.Status)
			}
			continue
		}
		if err := c.Compare(lp.Optimal, c.Problem.Sign()*dual.Problem.Objective(r.X)); err != nil {
			t.Fatal(err)
		}
		r = dual.Restore(r)
		if report := check.Verify(c.Problem, r); !report.Passed {
			t.Fatalf("%s: %s", c.Name, report.Problem)
		}
		if again := solve(c.Problem, r.Basis); again.Iterations > 0 {
			t.Errorf("%s: the basis is %d iterations from optimal", c.Name, again.Iterations)
		}
	}
}
