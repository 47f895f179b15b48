package simplex_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/simplex/simplex"
	"github.com/simplex/simplex/internal/testkit/lptest"
)

// workshop returns the model of the package's example.
func workshop() (m *simplex.Model, chairs simplex.Var, wood simplex.Constraint) {
	m = simplex.NewModel()
	chairs, tables := m.AddVar("chairs", 0, simplex.Inf), m.AddVar("tables", 0, simplex.Inf)
	m.Maximize(chairs.Times(3), tables.Times(4))
	wood = m.AddLessEqual("wood", 120, chairs.Times(2), tables.Times(4))
	m.AddLessEqual("labour", 80, chairs.Times(2), tables.Times(2))
	return m, chairs, wood
}

func mustSolve(tb testing.TB, m *simplex.Model, options ...simplex.Option) *simplex.Solution {
	tb.Helper()
	sol, err := m.Solve(tb.Context(), options...)
	if err != nil {
		tb.Fatal(err)
	}
	return sol
}

// given lists what a solution says of a variable and a constraint.
func given(sol *simplex.Solution, v simplex.Var, c simplex.Constraint) string {
	var names []string
	for name, number := range map[string]float64{
		"activity": sol.Activity(c), "dual": sol.Dual(c), "farkas": sol.Farkas(c), "objective": sol.Objective,
		"ray": sol.Ray(v), "reduced": sol.ReducedCost(v), "value": sol.Value(v),
	} {
		if !math.IsNaN(number) {
			names = append(names, name)
		}
	}
	if sol.VarBasis(v) != simplex.NoBasis || sol.ConstraintBasis(c) != simplex.NoBasis {
		names = append(names, "basis")
	}
	slices.Sort(names)
	return fmt.Sprintf("%v: %s", sol.Status, strings.Join(names, " "))
}

func TestStatusDecidesWhatIsGiven(t *testing.T) {
	m, chairs, wood := workshop()
	expect := func(sol *simplex.Solution, v simplex.Var, c simplex.Constraint, want string) {
		t.Helper()
		if got := given(sol, v, c); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	first := mustSolve(t, m)
	expect(first, chairs, wood, "optimal: activity basis dual objective reduced value")
	_, otherChairs, otherWood := workshop()
	expect(first, otherChairs, otherWood, "optimal: objective")
	expect(first, m.AddColumn("gift", 1, 0, simplex.Inf), m.AddEqual("later", 0), "optimal: objective")
	expect(mustSolve(t, m), chairs, wood, "unbounded: activity ray value")
	m.SetVarBounds(chairs, 100, 200)
	expect(mustSolve(t, m), chairs, wood, "infeasible: farkas")
	expect(new(simplex.Solution), simplex.Var{}, simplex.Constraint{}, "failed: objective")
}

func TestSolveAgainAfterChanges(t *testing.T) {
	m, chairs, wood := workshop()
	first := mustSolve(t, m)
	for _, step := range []struct {
		change func()
		want   float64
	}{
		{func() { m.SetConstraintBounds(wood, -simplex.Inf, 122) }, 141},
		{func() { m.SetObjectiveConstant(-1) }, 140},
		{func() { m.SetCost(chairs, 5) }, 199},
		{func() { m.AddLessEqual("", 30, chairs.Times(1)) }, 189},
		{func() { m.SetVarBounds(chairs, 2, 20) }, 179},
		{func() { m.SetSense(simplex.Minimize) }, 9},
	} {
		step.change()
		if got := mustSolve(t, m).Objective; !(math.Abs(got-step.want) < 1e-9) {
			t.Errorf("objective %v, want %v", got, step.want)
		}
	}
	if !(math.Abs(first.Activity(wood)-120) < 1e-9) || first.ConstraintBasis(wood) != simplex.AtUpper || first.VarBasis(chairs) != simplex.Basic {
		t.Error("the first solution changed with its model")
	}
}

func TestStopsAndRefusals(t *testing.T) {
	canceled, cancel := context.WithCancel(t.Context())
	cancel()
	m := modelOf(lptest.Generate(lptest.Plain, 100, 1).Problem)
	for _, test := range []struct {
		ctx    context.Context
		option simplex.Option
		status simplex.Status
		err    error
	}{
		{canceled, simplex.Option{}, simplex.Stopped, context.Canceled},
		{t.Context(), simplex.WithTimeLimit(0), simplex.Stopped, simplex.ErrTimeLimit},
		{t.Context(), simplex.WithIterationLimit(3), simplex.Stopped, simplex.ErrIterationLimit},
		{t.Context(), simplex.WithIterationLimit(-1), simplex.Failed, simplex.ErrInvalidOption},
		{t.Context(), simplex.WithThreads(-1), simplex.Failed, simplex.ErrInvalidOption},
		{t.Context(), simplex.WithMethod(9), simplex.Failed, simplex.ErrInvalidOption},
	} {
		sol, err := m.Solve(test.ctx, test.option)
		if sol.Status != test.status || !errors.Is(err, test.err) || sol.Iterations > 3 || sol.Check.Passed {
			t.Errorf("got %v after %d iterations and %v, want %v and %v", sol.Status, sol.Iterations, err, test.status, test.err)
		}
	}
}

func TestIntegerVariablesNeedRelaxation(t *testing.T) {
	m, chairs, _ := workshop()
	problemOf(m).Integer = []bool{true, false}
	if stools := m.AddVar("stools", 0, 1); stools.IsInteger() || !chairs.IsInteger() {
		t.Error("only chairs is integer")
	}
	if _, err := m.Solve(t.Context()); !errors.Is(err, simplex.ErrInteger) || !strings.Contains(err.Error(), "chairs") {
		t.Errorf("got %v, want a refusal that names chairs", err)
	}
	if sol := mustSolve(t, m, simplex.WithRelaxation()); sol.Status != simplex.Optimal {
		t.Errorf("the relaxation is %v", sol.Status)
	}
}

func TestConcurrentSolvesAgree(t *testing.T) {
	m := packing(40)
	values := make([][]float64, 4)
	var group sync.WaitGroup
	for i := range values {
		group.Go(func() {
			m.VarByName("x")
			m.Constraint(i).Terms()
			sol, _ := m.Solve(t.Context())
			values[i] = sol.Values()
		})
	}
	group.Wait()
	for _, got := range values {
		if got == nil || !slices.Equal(got, values[0]) {
			t.Fatalf("got %v and %v", values[0], got)
		}
	}
}

// packing builds by rows a square model with positive coefficients, ten to a row.
func packing(size int) *simplex.Model {
	random := rand.New(rand.NewPCG(1, 1))
	m := simplex.NewModel()
	m.SetSense(simplex.Maximize)
	for range size {
		m.SetCost(m.AddVar("x", 0, simplex.Inf), 1+random.Float64())
	}
	var terms [10]simplex.Term
	for i := range size {
		for k := range terms {
			terms[k] = m.Var((i + 7*k) % size).Times(0.1 + random.Float64())
		}
		m.AddLessEqual("c", 10, terms[:]...)
	}
	return m
}

func BenchmarkBuild(b *testing.B) {
	for _, size := range []int{10, 1000, 100000} {
		b.Run(fmt.Sprint(size), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				problemOf(packing(size))
			}
		})
	}
}

func BenchmarkBuildAndSolve(b *testing.B) {
	for _, size := range []int{10, 100} {
		b.Run(fmt.Sprint(size), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := packing(size).Solve(b.Context()); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
