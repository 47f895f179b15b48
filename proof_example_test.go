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
