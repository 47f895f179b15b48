package tableau_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/simplex/simplex"
	"github.com/simplex/simplex/internal/classroom/tableau"
	"github.com/simplex/simplex/internal/lp"
)

func TestAgreesWithSolve(t *testing.T) {
	for name, m := range manyModels(t) {
		t.Run(name, func(t *testing.T) {
			p, err := m.Problem()
			if err != nil {
				t.Fatal(err)
			}
			want, err := (*simplex.Model)(lp.NewModel(p)).Solve(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			everyWay(t, m, 0, func(e *tableau.Explanation) error {
				a := e.Answer
				if a.Status.String() != want.Status.String() {
					return fmt.Errorf("%v, but solve finds %v", a.Status, want.Status)
				}
				if a.Status != lp.Optimal {
					return nil
				}
				if z, _ := a.Objective.Float64(); math.Abs(z-want.Objective) > 1e-9*(1+math.Abs(z)) {
					return fmt.Errorf("objective %v, but solve finds %v", z, want.Objective)
				}
				return nil
			})
		})
	}
}
