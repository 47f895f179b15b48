package simplex_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/simplex/simplex"
)

// The most valuable load of at most 15 kg.
func ExampleModel_SolveInteger_knapsack() {
	m := simplex.NewModel()
	room := m.AddLessEqual("room", 15)
	for _, item := range []struct {
		name          string
		value, weight float64
	}{{"tent", 9, 9}, {"stove", 8, 5}, {"camera", 6, 4}, {"rope", 4, 3}, {"lamp", 3, 4}} {
		m.SetInteger(m.AddColumn(item.name, item.value, 0, 1, room.Times(item.weight)), true)
	}
	m.SetSense(simplex.Maximize)

	sol, err := m.SolveInteger(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(sol.Status, "value", sol.Objective)
	for item := range m.Vars() {
		if sol.Value(item) == 1 { // integer values are whole exactly
			fmt.Println(item)
		}
	}
	// Output:
	// optimal value 18
	// stove
	// camera
	// rope
}

// Which depots to open, when each has a rent and can ship only if it is open.
func ExampleModel_SolveInteger_facilityLocation() {
	demands := []float64{30, 20, 25}
	depots := []struct {
		name           string
		rent, capacity float64
		freight        []float64 // for each unit, to each town
	}{
		{"north", 120, 60, []float64{2, 4, 7}},
		{"centre", 90, 50, []float64{4, 3, 4}},
		{"south", 100, 45, []float64{8, 5, 2}},
	}

	m := simplex.NewModel()
	var cost simplex.Expr
	received, shipped := make([]simplex.Expr, len(demands)), make([]simplex.Expr, len(depots))
	for d, depot := range depots {
		open := m.AddBinaryVar(depot.name)
		cost = cost.Plus(open.Times(depot.rent))
		for town, freight := range depot.freight {
			load := m.AddVar("", 0, simplex.Inf)
			cost = cost.Plus(load.Times(freight))
			received[town], shipped[d] = received[town].Plus(load), shipped[d].Plus(load)
		}
		m.AddConstraint("", shipped[d].LessEqual(open.Times(depot.capacity)))
	}
	for town, demand := range demands {
		m.AddConstraint("", received[town].Equal(simplex.Const(demand)))
	}
	m.SetObjective(simplex.Minimize, cost)

	sol, err := m.SolveInteger(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("cost %.0f\n", sol.Objective)
	for d, depot := range depots {
		fmt.Printf("%s ships %.0f\n", depot.name, sol.Eval(shipped[d]))
	}
	// Output:
	// cost 410
	// north ships 50
	// centre ships 0
	// south ships 25
}

// The fewest people to cover a week, when each works five days in a row.
func ExampleModel_SolveInteger_shiftRoster() {
	days := []string{"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"}
	needed := []float64{17, 13, 15, 19, 14, 16, 11}

	m := simplex.NewModel()
	var starting []simplex.Var
	for _, day := range days {
		starting = append(starting, m.AddIntVar("start "+day, 0, simplex.Inf))
	}
	for d, day := range days {
		var present simplex.Expr
		for ago := range 5 {
			present = present.Plus(starting[(d+7-ago)%7])
		}
		m.AddConstraint(day, present.GreaterEqual(simplex.Const(needed[d])))
	}
	m.SetObjective(simplex.Minimize, simplex.Sum(starting...))

	whole, err := m.SolveInteger(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	relaxed, err := m.Solve(context.Background(), simplex.WithRelaxation())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v people, or %.2f if they could be divided\n", whole.Objective, relaxed.Objective)
	// Output:
	// 23 people, or 22.33 if they could be divided
}

// The shortest round trip through some towns. Two roads at each town also allow several separate loops. There are
// too many of those to rule out beforehand, so each is ruled out when it turns up.
func ExampleWithLazyConstraints_travellingSalesman() {
	towns := [][2]float64{{0, 0}, {1, 3}, {3, 1}, {20, 0}, {21, 3}, {23, 1}, {10, 15}, {11, 18}, {13, 16}}

	m := simplex.NewModel()
	type road struct {
		from, to int
		taken    simplex.Var
	}
	var roads []road
	ends := make([]simplex.Expr, len(towns))
	for i, a := range towns {
		for j, b := range towns[:i] {
			taken := m.AddBinaryVar("")
			m.SetCost(taken, math.Hypot(a[0]-b[0], a[1]-b[1]))
			roads = append(roads, road{i, j, taken})
			ends[i], ends[j] = ends[i].Plus(taken), ends[j].Plus(taken)
		}
	}
	for _, end := range ends {
		m.AddConstraint("", end.Equal(simplex.Const(2)))
	}

	noSubtours := func(candidate *simplex.Solution) []simplex.Relation {
		reached := map[int]bool{0: true}
		for range towns {
			for _, r := range roads {
				if candidate.Value(r.taken) == 1 && reached[r.from] != reached[r.to] {
					reached[r.from], reached[r.to] = true, true
				}
			}
		}
		if len(reached) == len(towns) {
			return nil
		}
		var leaving simplex.Expr
		for _, r := range roads {
			if reached[r.from] != reached[r.to] {
				leaving = leaving.Plus(r.taken)
			}
		}
		return []simplex.Relation{leaving.GreaterEqual(simplex.Const(2))}
	}
	sol, err := m.SolveInteger(context.Background(), simplex.WithLazyConstraints(noSubtours))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v, length %.2f\n", sol.Status, sol.Objective)
	// Output:
	// optimal, length 65.60
}

// A constraint may have variables and constants on both sides.
func ExampleExpr() {
	m := simplex.NewModel()
	chairs, tables := m.AddVar("chairs", 0, simplex.Inf), m.AddVar("tables", 0, simplex.Inf)
	pieces := simplex.Sum(chairs, tables)
	m.AddConstraint("labour", pieces.Times(2).LessEqual(simplex.Const(80)))
	mix := m.AddConstraint("mix", simplex.Sum(chairs).GreaterEqual(pieces.Times(0.5).Plus(simplex.Const(5))))
	m.SetObjective(simplex.Maximize, simplex.Sum(chairs.Times(3), tables.Times(4)).Minus(simplex.Const(100)))

	sol, err := m.Solve(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(sol.Objective, sol.Value(chairs), sol.Eval(pieces))
	fmt.Println(mix.Bounds())
	// Output:
	// 35 25 40
	// 5 +Inf
}
