package simplex_test

import (
	"context"
	"fmt"
	"log"

	"github.com/simplex/simplex"
)

// The cheapest day's food that meets four needs. The prices and contents are made up.
func Example_diet() {
	m := simplex.NewModel()
	needs := []simplex.Constraint{
		m.AddRange("energy", 2000, 2400),  // kcal
		m.AddGreaterEqual("protein", 70),  // g
		m.AddGreaterEqual("calcium", 900), // mg
		m.AddLessEqual("fat", 70),         // g
	}
	for _, food := range []struct {
		name        string
		price, most float64    // of a portion, and portions a day
		content     [4]float64 // of a portion
	}{
		{"oats", 0.15, 4, [4]float64{190, 6.5, 25, 3.5}},
		{"milk", 0.30, 4, [4]float64{160, 8, 300, 9}},
		{"bread", 0.20, 4, [4]float64{160, 6, 40, 2}},
		{"lentils", 0.40, 3, [4]float64{230, 18, 40, 1}},
		{"eggs", 0.55, 2, [4]float64{150, 13, 55, 10}},
		{"cheese", 0.60, 2, [4]float64{160, 10, 290, 13}},
	} {
		var entries []simplex.Entry
		for i, need := range needs {
			entries = append(entries, need.Times(food.content[i]))
		}
		m.AddColumn(food.name, food.price, 0, food.most, entries...)
	}

	sol, err := m.Solve(context.Background())
	if err != nil || sol.Status != simplex.Optimal {
		log.Fatal(sol.Status, err)
	}
	fmt.Printf("a day costs %.2f\n", sol.Objective)
	for food := range m.Vars() {
		if portions := sol.Value(food); portions > 0 {
			fmt.Printf("%v: %.1f portions\n", food, portions)
		} else {
			fmt.Printf("%v: none, until the price falls below %.2f\n", food, food.Cost()-sol.ReducedCost(food))
		}
	}
	// Output:
	// a day costs 2.49
	// oats: 4.0 portions
	// milk: 2.0 portions
	// bread: 4.0 portions
	// lentils: 1.2 portions
	// eggs: none, until the price falls below 0.26
	// cheese: none, until the price falls below 0.30
}

// Two mills supply three towns. The duals are the prices of the network: what one more tonne costs
// delivered to a town, and what one more tonne of capacity saves at a mill.
func Example_transport() {
	m := simplex.NewModel()
	mills := []simplex.Constraint{m.AddLessEqual("north mill", 60), m.AddLessEqual("south mill", 90)}
	towns := []simplex.Constraint{m.AddEqual("Ash", 40), m.AddEqual("Birch", 50), m.AddEqual("Cedar", 45)}
	freight := [][]float64{
		{2, 3, 7},
		{6, 5, 4},
	}
	for i, mill := range mills {
		for j, town := range towns {
			m.AddColumn(mill.Name()+" to "+town.Name(), freight[i][j], 0, simplex.Inf, mill.Times(1), town.Times(1))
		}
	}

	sol, err := m.Solve(context.Background())
	if err != nil || sol.Status != simplex.Optimal {
		log.Fatal(sol.Status, err)
	}
	fmt.Printf("freight: %.0f\n", sol.Objective)
	for route := range m.Vars() {
		if tonnes := sol.Value(route); tonnes > 0 {
			fmt.Printf("%v: %.0f t\n", route, tonnes)
		}
	}
	for place := range m.Constraints() {
		fmt.Printf("one more tonne at %v: %+.0f\n", place, sol.Dual(place))
	}
	// Output:
	// freight: 470
	// north mill to Ash: 40 t
	// north mill to Birch: 20 t
	// south mill to Birch: 30 t
	// south mill to Cedar: 45 t
	// one more tonne at north mill: -2
	// one more tonne at south mill: +0
	// one more tonne at Ash: +4
	// one more tonne at Birch: +5
	// one more tonne at Cedar: +4
}

// A line through points by least absolute deviations, which one wild point does not pull away. Each
// residual is the difference of two nonnegative variables, and their sum is minimized.
func Example_leastAbsoluteDeviations() {
	xs := []float64{0, 1, 2, 3, 4, 5, 6}
	ys := []float64{1, 3.2, 4.9, 7, 30, 10.8, 13}

	m := simplex.NewModel()
	slope := m.AddVar("slope", -simplex.Inf, simplex.Inf)
	intercept := m.AddVar("intercept", -simplex.Inf, simplex.Inf)
	for i, x := range xs {
		above, below := m.AddColumn("", 1, 0, simplex.Inf), m.AddColumn("", 1, 0, simplex.Inf)
		m.AddEqual("", ys[i], slope.Times(x), intercept.Times(1), above.Times(1), below.Times(-1))
	}

	sol, err := m.Solve(context.Background())
	if err != nil || sol.Status != simplex.Optimal {
		log.Fatal(sol.Status, err)
	}
	fmt.Printf("y = %.2f x + %.2f, off by %.1f in all\n", sol.Value(slope), sol.Value(intercept), sol.Objective)
	// Output: y = 2.00 x + 1.00, off by 21.5 in all
}

// What would more wood be worth to a workshop? Each solve starts where the last one ended.
func ExampleSolver_whatIf() {
	m := simplex.NewModel()
	chairs, tables := m.AddVar("chairs", 0, simplex.Inf), m.AddVar("tables", 0, simplex.Inf)
	m.Maximize(chairs.Times(3), tables.Times(4))
	wood := m.AddLessEqual("wood", 0, chairs.Times(2), tables.Times(4))
	m.AddLessEqual("labour", 80, chairs.Times(2), tables.Times(2))

	solver := simplex.NewSolver(m)
	for _, boards := range []float64{60, 100, 140, 180} {
		m.SetConstraintBounds(wood, -simplex.Inf, boards)
		sol, err := solver.Solve(context.Background())
		if err != nil || sol.Status != simplex.Optimal {
			log.Fatal(sol.Status, err)
		}
		fmt.Printf("%.0f boards earn %.0f, and the next is worth %.1f\n", boards, sol.Objective, sol.Dual(wood))
	}
	// Output:
	// 60 boards earn 90, and the next is worth 1.5
	// 100 boards earn 130, and the next is worth 0.5
	// 140 boards earn 150, and the next is worth 0.5
	// 180 boards earn 160, and the next is worth 0.0
}

// Cutting stock by column generation. Each variable is a pattern for cutting a roll, and there are too
// many to list. The duals price the pieces, and a pattern joins the model if its pieces are worth more
// than the roll that it uses up. The result allows fractions of rolls, so it bounds any real plan.
func ExampleSolver_cuttingStock() {
	const roll = 100
	widths, orders := []int{42, 34, 27, 15}, []float64{120, 200, 150, 310}

	m := simplex.NewModel()
	for i, width := range widths {
		order := m.AddGreaterEqual("", orders[i])
		m.AddColumn("", 1, 0, simplex.Inf, order.Times(float64(roll/width))) // to begin with, one width to a roll
	}
	solver := simplex.NewSolver(m)
	for round := 0; ; round++ {
		sol, err := solver.Solve(context.Background())
		if err != nil || sol.Status != simplex.Optimal {
			log.Fatal(sol.Status, err)
		}
		if round == 0 {
			fmt.Printf("with one width to a roll: %.2f rolls\n", sol.Objective)
		}

		// A knapsack finds the best pattern: worth[w] is the most that fits in the width w.
		var worth [roll + 1]float64
		var pattern [roll + 1][]simplex.Entry
		for w := range worth {
			for i, width := range widths {
				order := m.Constraint(i)
				if width <= w && worth[w-width]+sol.Dual(order) > worth[w] {
					worth[w] = worth[w-width] + sol.Dual(order)
					pattern[w] = append([]simplex.Entry{order.Times(1)}, pattern[w-width]...)
				}
			}
		}
		if worth[roll] <= 1+1e-9 {
			fmt.Printf("with the best patterns: %.2f rolls\n", sol.Objective)
			break
		}
		m.AddColumn("", 1, 0, simplex.Inf, pattern[roll]...)
	}
	// Output:
	// with one width to a roll: 261.67 rolls
	// with the best patterns: 210.00 rolls
}
