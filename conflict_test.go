package simplex_test

import (
	"errors"
	"testing"

	"github.com/simplex/simplex"
	"github.com/simplex/simplex/internal/testkit/lptest"
	"github.com/simplex/simplex/internal/testkit/testenv"
)

// expectIrreducible finds a conflict of m, which must be infeasible, and feasible without any one member.
// It rebuilds the conflict from the list of members, so that the list and the model are both tested.
func expectIrreducible(t *testing.T, name string, m *simplex.Model, options ...simplex.Option) {
	t.Helper()
	c, err := m.Conflict(t.Context(), options...)
	if err != nil || c == nil {
		t.Fatalf("%s: the conflict is %v: %v", name, c, err)
	}
	if small := c.Model(); small.NumConstraints() != len(c.Constraints) || mustSolve(t, small, simplex.WithExact()).Status != simplex.Infeasible {
		t.Errorf("%s: the model of the conflict is not infeasible, or not its %d constraints", name, len(c.Constraints))
	}
	rebuilt, copies := simplex.NewModel(), map[simplex.Var]simplex.Var{}
	copyOf := func(v simplex.Var) simplex.Var {
		if _, ok := copies[v]; !ok {
			copies[v] = rebuilt.AddVar(v.Name(), -simplex.Inf, simplex.Inf)
		}
		return copies[v]
	}
	var switches []func(on bool)
	for _, row := range c.Constraints {
		terms := row.Terms()
		for k := range terms {
			terms[k].Var = copyOf(terms[k].Var)
		}
		added := rebuilt.AddRange(row.Name(), -simplex.Inf, simplex.Inf, terms...)
		switches = append(switches, func(on bool) {
			lower, upper := row.Bounds()
			if !on {
				lower, upper = -simplex.Inf, simplex.Inf
			}
			rebuilt.SetConstraintBounds(added, lower, upper)
		})
	}
	for _, bound := range c.Bounds {
		v := copyOf(bound.Var)
		switches = append(switches, func(on bool) {
			now, given := pairOf(v.Bounds()), pairOf(bound.Var.Bounds())
			if !on {
				given = pairOf(-simplex.Inf, simplex.Inf)
			}
			if bound.Upper {
				rebuilt.SetVarBounds(v, now[0], given[1])
			} else {
				rebuilt.SetVarBounds(v, given[0], now[1])
			}
		})
	}
	for _, set := range switches {
		set(true)
	}
	whole := mustSolve(t, rebuilt, options...)
	if whole.Status != simplex.Infeasible {
		t.Fatalf("%s: the conflict is %v", name, whole.Status)
	}
	for k, set := range switches {
		set(false)
		if sol := mustSolve(t, rebuilt, simplex.WithExact(), simplex.WithBasis(whole.Basis())); sol.Status != simplex.Optimal {
			t.Errorf("%s: without member %d of %d, the conflict is still %v", name, k, len(switches), sol.Status)
		}
		set(true)
	}
}

func TestConflictsOfGeneratedModels(t *testing.T) {
	for seed := range 100 * *effort {
		c := lptest.Generate(lptest.Infeasible, 2+int(seed%25), seed)
		expectIrreducible(t, c.Name, modelOf(c.Problem))
		expectIrreducible(t, c.Name, modelOf(c.Problem), simplex.WithExact())
	}
	for _, kind := range []lptest.Kind{lptest.Plain, lptest.Unbounded} {
		if c, err := modelOf(lptest.Generate(kind, 10, 1).Problem).Conflict(t.Context()); c != nil || err != nil {
			t.Errorf("a model of the kind %v has the conflict %v: %v", kind, c, err)
		}
	}
}

// The two rows meet at y = 1e12, though within the tolerances their difference proves that they never do.
func TestNearlyParallelRowsAreNoConflict(t *testing.T) {
	m := simplex.NewModel()
	x, y := m.AddVar("x", -simplex.Inf, simplex.Inf), m.AddVar("y", -simplex.Inf, simplex.Inf)
	m.AddRange("a", 1, simplex.Inf, simplex.Term{Var: x, Coef: 1}, simplex.Term{Var: y, Coef: -1})
	m.AddRange("b", -simplex.Inf, 0, simplex.Term{Var: x, Coef: 1}, simplex.Term{Var: y, Coef: -1.000000000001})
	if c, err := m.Conflict(t.Context()); c != nil || err != nil {
		t.Errorf("a feasible model has the conflict %v: %v", c, err)
	}
	m.SetVarBounds(y, -simplex.Inf, 10)
	expectIrreducible(t, "with a bound", m)
}

func TestConflictsOfRealModels(t *testing.T) {
	for _, reference := range testenv.Corpus(t, "infeasible") {
		t.Run(reference.Name, func(t *testing.T) {
			t.Parallel()
			var options []simplex.Option
			if reference.Allows("optimal", 0, 0) { // It is too nearly feasible for floating point.
				options = append(options, simplex.WithExact())
			}
			expectIrreducible(t, reference.Name, readModel(t, reference.Path), options...)
		})
	}
}

func TestConflictStops(t *testing.T) {
	m := modelOf(lptest.Generate(lptest.Infeasible, 40, 2).Problem)
	for want, option := range map[error]simplex.Option{
		simplex.ErrTimeLimit: simplex.WithTimeLimit(0), simplex.ErrIterationLimit: simplex.WithIterationLimit(1),
	} {
		if c, err := m.Conflict(t.Context(), option); c != nil || !errors.Is(err, want) {
			t.Errorf("got %v and %v, want %v", c, err, want)
		}
	}
}
