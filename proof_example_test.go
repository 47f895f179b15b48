package simplex_test

import (
	"context"
	"fmt"
	"log"

	"github.com/simplex/simplex"
)

// furniture returns a model of chairs and tables that compete for wood and labour.
func furniture() (m *simplex.Model, chairs, tables simplex.Var, wood simplex.Constraint) {
	m = simplex.NewModel()
	chairs, tables = m.AddVar("chairs", 0, simplex.Inf), m.AddVar("tables", 0, simplex.Inf)
	m.Maximize(chairs.Times(3), tables.Times(4))
	wood = m.AddLessEqual("wood", 120, chairs.Times(2), tables.Times(4))
	m.AddLessEqual("labour", 80, chairs.Times(2), tables.Times(2))
	return m, chairs, tables, wood
}

func ExampleWithRanging() {
	m, chairs, _, wood := furniture()
	sol, err := m.Solve(context.Background(), simplex.WithRanging())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(sol.CostRange(chairs))
	fmt.Println(sol.RHSRange(wood))
	fmt.Println(sol.Unique())
	// Output:
	// 2 4
	// 80 160
	// true true
}

func ExampleModel_Conflict() {
	m, _, tables, _ := furniture()
	m.AddGreaterEqual("order", 35, tables.Times(1))
	conflict, err := m.Conflict(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(conflict.Constraints, conflict.Bounds)
	// Output: [wood order] [{chairs false}]
}

func ExampleWithExact() {
	m := simplex.NewModel()
	x := m.AddVar("x", 0, simplex.Inf)
	m.Maximize(x.Times(0.1))
	limit := m.AddLessEqual("limit", 2, x.Times(3))
	sol, err := m.Solve(context.Background(), simplex.WithExact())
	if err != nil {
		log.Fatal(err)
	}
	exact := sol.Exact()
	fmt.Println(exact.Objective(), exact.Value(x), exact.Dual(limit))
	// Output: 1/15 2/3 1/30
}

func ExampleWithBasis() {
	m, _, _, wood := furniture()
	sol, err := m.Solve(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	m.SetConstraintBounds(wood, -simplex.Inf, 140)
	sol, err = m.Solve(context.Background(), simplex.WithBasis(sol.Basis()))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(sol.Objective, "after", sol.Iterations, "iterations")
	// Output: 150 after 0 iterations
}
