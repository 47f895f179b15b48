package simplex_test

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/simplex/simplex"
	"github.com/simplex/simplex/internal/testkit/lptest"
)

func TestAnyBasisWillDo(t *testing.T) {
	for _, kind := range lptest.Kinds() {
		for seed := range 50 * *effort {
			c, random := lptest.Generate(kind, 2+int(seed%20), seed), rand.New(rand.NewPCG(seed, 0))
			statuses := func(most int) (list []simplex.BasisStatus) {
				for range most - random.IntN(2) {
					list = append(list, simplex.BasisStatus(random.IntN(int(simplex.NonbasicFree)+1)))
				}
				return list
			}
			m := modelOf(c.Problem)
			sol := mustSolve(t, m, simplex.WithBasis(&simplex.Basis{Vars: statuses(m.NumVars()), Constraints: statuses(m.NumConstraints())}))
			if err := errors.Join(verify(m, sol), c.Compare(certificate(m, sol).Status, sol.Objective)); err != nil {
				t.Error(c.Name, err)
			}
		}
	}
}

func TestBasisThatCannotFit(t *testing.T) {
	m, _, _ := workshop()
	for _, b := range []*simplex.Basis{{Vars: make([]simplex.BasisStatus, 9)}, {Constraints: []simplex.BasisStatus{-1}}} {
		if _, err := m.Solve(t.Context(), simplex.WithBasis(b)); !errors.Is(err, simplex.ErrInvalidOption) {
			t.Errorf("%v: got the error %v", b, err)
		}
	}
}

func TestBasisWithinRoundingOfOptimalIsKept(t *testing.T) {
	for gain, want := range map[float64]int{5e-16: 0, 5e-9: 1} {
		m := simplex.NewModel()
		x, y := m.AddVar("x", 0, simplex.Inf), m.AddVar("y", 0, simplex.Inf)
		m.Maximize(x.Times(1), y.Times(1+gain))
		m.AddLessEqual("room", 1, x.Times(1), y.Times(1))
		b := &simplex.Basis{Vars: []simplex.BasisStatus{simplex.Basic}, Constraints: []simplex.BasisStatus{simplex.AtUpper}}
		if got := mustSolve(t, m, simplex.WithBasis(b)).Iterations; got != want {
			t.Errorf("with %v to gain: %d iterations, want %d", gain, got, want)
		}
	}
}
