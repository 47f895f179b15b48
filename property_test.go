package simplex_test

import (
	"errors"
	"flag"
	"fmt"
	"reflect"
	"testing"

	"github.com/simplex/simplex"
	"github.com/simplex/simplex/internal/check"
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/testkit/lptest"
)

var effort = flag.Uint64("effort", 1, "multiply the number of generated models by this")

// TestGeneratedModels solves models with known answers in every way that there is.
func TestGeneratedModels(t *testing.T) {
	for _, kind := range lptest.Kinds() {
		t.Run(kind.String(), func(t *testing.T) {
			t.Parallel()
			for _, batch := range []struct {
				size  int
				seeds uint64
			}{{2, 150}, {6, 300}, {15, 150}, {50, 30}, {300, 3}} {
				for seed := range batch.seeds * *effort {
					solveEveryWay(t, lptest.Generate(kind, batch.size, seed))
				}
			}
		})
	}
}

// Here presolve merges a free column with a bounded one, and the sum ends up nonbasic at zero.
func TestMergedColumnsEndWhereTheBasisSays(t *testing.T) {
	solveEveryWay(t, lptest.Generate(lptest.RankDeficient, 300, 20))
}

func solveEveryWay(t *testing.T, c lptest.Case) {
	t.Helper()
	m := modelOf(c.Problem.Clone())
	for _, method := range []simplex.Method{simplex.MethodAuto, simplex.MethodDual, simplex.MethodPrimal} {
		for _, presolve := range []bool{true, false} {
			sol, err := m.Solve(t.Context(), simplex.WithMethod(method), simplex.WithPresolve(presolve))
			if err == nil {
				err = verify(m, sol)
			}
			if err != nil {
				err = fmt.Errorf("%s: %w", c.Name, err)
			} else {
				err = c.Compare(certificate(m, sol).Status, sol.Objective)
			}
			if err != nil {
				t.Errorf("%v, presolve %v: %v", method, presolve, err)
			}
		}
	}
	if !reflect.DeepEqual(problemOf(m), c.Problem) {
		t.Errorf("%s: solving changed the model", c.Name)
	}
}

// certificate gathers the proof of a verdict through the public methods.
func certificate(m *simplex.Model, sol *simplex.Solution) *lp.Result {
	r := &lp.Result{X: sol.Values(), Dual: sol.Duals()}
	r.Status = map[simplex.Status]lp.Status{
		simplex.Optimal: lp.Optimal, simplex.Infeasible: lp.Infeasible, simplex.Unbounded: lp.Unbounded,
	}[sol.Status]
	for v := range m.Vars() {
		r.Ray = append(r.Ray, sol.Ray(v))
	}
	for c := range m.Constraints() {
		r.Farkas = append(r.Farkas, sol.Farkas(c))
	}
	return r
}

// verify checks a verdict as the user receives it, and the basis of an optimum.
func verify(m *simplex.Model, sol *simplex.Solution) error {
	if report := check.Verify(problemOf(m), certificate(m, sol)); !report.Passed {
		return errors.New(report.Problem)
	}
	if sol.Status != simplex.Optimal {
		return nil
	}
	// Pinning all that is nonbasic to where the basis puts it must leave the point feasible.
	pinned, basic := problemOf(m).Clone(), 0
	var faults []error
	pin := func(item fmt.Stringer, status simplex.BasisStatus, lower, upper *float64) {
		switch {
		case status == simplex.Basic:
			basic++
		case status == simplex.AtLower && *lower != -simplex.Inf:
			*upper = *lower
		case status == simplex.AtUpper && *upper != simplex.Inf:
			*lower = *upper
		case status == simplex.NonbasicFree && *lower == -simplex.Inf && *upper == simplex.Inf:
			*lower, *upper = 0, 0
		default:
			faults = append(faults, fmt.Errorf("%v is %v with the bounds %v and %v", item, status, *lower, *upper))
		}
	}
	for v := range m.Vars() {
		pin(v, sol.VarBasis(v), &pinned.ColLower[v.Index()], &pinned.ColUpper[v.Index()])
	}
	for c := range m.Constraints() {
		pin(c, sol.ConstraintBasis(c), &pinned.RowLower[c.Index()], &pinned.RowUpper[c.Index()])
	}
	if basic != m.NumConstraints() {
		faults = append(faults, fmt.Errorf("%d are basic for %d constraints", basic, m.NumConstraints()))
	}
	if !check.Feasible(pinned, sol.Values()) {
		faults = append(faults, errors.New("the point is not where the basis says"))
	}
	return errors.Join(faults...)
}
