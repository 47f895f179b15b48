package simplex_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"time"

	"github.com/simplex/simplex"
)

// A workshop shares its wood and labour between chairs and tables.
func Example() {
	m := simplex.NewModel()
	chairs := m.AddVar("chairs", 0, simplex.Inf)
	tables := m.AddVar("tables", 0, simplex.Inf)
	m.Maximize(chairs.Times(3), tables.Times(4))
	wood := m.AddLessEqual("wood", 120, chairs.Times(2), tables.Times(4))
	m.AddLessEqual("labour", 80, chairs.Times(2), tables.Times(2))

	sol, err := m.Solve(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	if sol.Status == simplex.Optimal {
		fmt.Printf("%.4g chairs and %.4g tables earn %.4g\n", sol.Value(chairs), sol.Value(tables), sol.Objective)
		fmt.Printf("one more board would earn %.4g\n", sol.Dual(wood))
	}
	// Output:
	// 20 chairs and 20 tables earn 140
	// one more board would earn 0.5
}

// The constraints come first, and each food brings its price and its nutrients.
func ExampleModel_AddColumn() {
	m := simplex.NewModel()
	energy := m.AddGreaterEqual("energy", 20)
	protein := m.AddGreaterEqual("protein", 12)
	m.AddColumn("rice", 2, 0, simplex.Inf, energy.Times(4), protein.Times(1))
	m.AddColumn("beans", 3, 0, simplex.Inf, energy.Times(2), protein.Times(4))
	m.AddColumn("cheese", 9, 0, simplex.Inf, energy.Times(4), protein.Times(5))

	sol, err := m.Solve(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	for food := range m.Vars() {
		fmt.Printf("%v: buy %.2f, overpriced by %.2f\n", food, sol.Value(food), sol.ReducedCost(food))
	}
	// Output:
	// rice: buy 4.00, overpriced by 0.00
	// beans: buy 2.00, overpriced by 0.00
	// cheese: buy 0.00, overpriced by 4.71
}

// Minimize c·x subject to A·x = b and x ≥ 0, where A is
//
//	1  1  0
//	0  1  2
func ExampleModel_AddColumns() {
	m := simplex.NewModel()
	for _, b := range []float64{3, 7} {
		m.AddEqual("", b)
	}
	m.AddColumns(simplex.Columns{
		Cost:  []float64{2, 1, 1},
		Start: []int{0, 1, 3, 4},
		Row:   []int{0, 0, 1, 1},
		Coef:  []float64{1, 1, 1, 2},
	})

	sol, err := m.Solve(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v %.4g at %.4g\n", sol.Status, sol.Objective, sol.Values())
	// Output: optimal 5 at [0 3 2]
}

// A limit is an error, and the solution then holds what is known.
func ExampleModel_Solve_limits() {
	m := simplex.NewModel()
	x, y := m.AddVar("x", 0, simplex.Inf), m.AddVar("y", 0, simplex.Inf)
	m.Minimize(x.Times(1), y.Times(1))
	m.AddGreaterEqual("", 4, x.Times(1), y.Times(2))
	m.AddGreaterEqual("", 4, x.Times(2), y.Times(1))

	sol, err := m.Solve(context.Background(),
		simplex.WithTimeLimit(time.Minute), simplex.WithIterationLimit(0), simplex.WithPresolve(false))
	fmt.Println(sol.Status, errors.Is(err, simplex.ErrIterationLimit), sol.Objective)
	// Output: stopped true NaN
}

// A mistake is kept, so a model can be built without checking each call.
func ExampleModel_Err() {
	m := simplex.NewModel()
	flour := m.AddVar("flour", 0, 10)
	yield := 0.0
	m.AddLessEqual("oven", 8, flour.Times(1/yield))
	fmt.Println(m.Err())
	// Output: simplex: invalid model: constraint oven: the coefficient for variable flour is +Inf
}

// The multipliers of an infeasible model point at constraints that clash.
func ExampleSolution_Farkas() {
	m := simplex.NewModel()
	day, night := m.AddVar("day", 0, simplex.Inf), m.AddVar("night", 0, simplex.Inf)
	m.AddGreaterEqual("orders", 50, day.Times(1), night.Times(1))
	m.AddLessEqual("staff", 40, day.Times(1), night.Times(1))

	sol, err := m.Solve(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(sol.Status)
	for c := range m.Constraints() {
		if weight := sol.Farkas(c); weight > 0 {
			fmt.Println(c, "asks for too much")
		} else if weight < 0 {
			fmt.Println(c, "allows too little")
		}
	}
	// Output:
	// infeasible
	// orders asks for too much
	// staff allows too little
}

// The ray of an unbounded model shows where a limit is missing.
func ExampleSolution_Ray() {
	m := simplex.NewModel()
	buy, sell := m.AddVar("buy", 0, simplex.Inf), m.AddVar("sell", 0, simplex.Inf)
	m.Maximize(sell.Times(5), buy.Times(-2))
	m.AddEqual("yield", 0, buy.Times(1), sell.Times(-2))

	sol, err := m.Solve(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: buy %.4g for each one sold, for ever\n", sol.Status, sol.Ray(buy)/sol.Ray(sell))
	// Output: unbounded: buy 2 for each one sold, for ever
}
