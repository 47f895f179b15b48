package exact

import (
	"context"
	"flag"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/simplex/simplex/internal/format"
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/engine"
	"github.com/simplex/simplex/internal/testkit/lptest"
)

var effort = flag.Uint64("effort", 1, "multiply the number of generated models by this")

// anyStart returns a start that has nothing to do with p: any status, and any number of basic variables.
func anyStart(p *lp.Problem, random *rand.Rand) *lp.Result {
	b := &lp.Basis{Col: make([]lp.BasisStatus, p.Cols()), Row: make([]lp.BasisStatus, p.Rows())}
	for _, statuses := range [][]lp.BasisStatus{b.Col, b.Row} {
		for j := range statuses {
			statuses[j] = lp.BasisStatus(random.IntN(4))
		}
	}
	return &lp.Result{Status: lp.Status(random.IntN(4)), Basis: b}
}

// solveEveryWay returns the answer for p, which must be the same from every start.
func solveEveryWay(t *testing.T, name string, p *lp.Problem, random *rand.Rand) (first *Answer) {
	t.Helper()
	e := engine.New(p, engine.Settings{})
	float := e.Result(e.Solve(engine.Dual))
	for k, start := range []*lp.Result{float, {}, anyStart(p, random)} {
		for _, o := range []Options{{}, {noRefinement: true}} {
			a := Solve(t.Context(), p, start, o)
			if first == nil {
				first = a
			}
			if !a.Report.Passed {
				t.Fatalf("%s, start %d, %+v: %v: %s", name, k, o, a.Status, a.Report.Problem)
			}
			if a.Status != first.Status || a.Status == lp.Optimal && a.Objective.Cmp(first.Objective) != 0 {
				t.Fatalf("%s, start %d, %+v: %v %v, but at first %v %v", name, k, o, a.Status, a.Objective, first.Status, first.Objective)
			}
		}
	}
	return first
}

func TestGeneratedModels(t *testing.T) {
	for _, kind := range lptest.Kinds() {
		for seed := range 40 * *effort {
			c := lptest.Generate(kind, []int{2, 5, 9, 16}[seed%4], seed)
			a := solveEveryWay(t, c.Name, c.Problem, rand.New(rand.NewPCG(seed, 1)))
			if kind == lptest.BadlyScaled {
				continue // Its shortest decimals are not the numbers that it was built from.
			}
			objective := 0.0
			if a.Objective != nil {
				objective, _ = a.Objective.Float64()
			}
			if err := c.Compare(a.Status, objective); err != nil {
				t.Error(err)
			}
		}
	}
}

// TestNudgedModels moves the numbers of degenerate models by less than floating point can see, so that
// its basis is wrong and so, often, is its verdict.
func TestNudgedModels(t *testing.T) {
	statuses := map[lp.Status]int{}
	for seed := range 100 * *effort {
		random := rand.New(rand.NewPCG(seed, 2))
		c := lptest.Generate([]lptest.Kind{lptest.Degenerate, lptest.RankDeficient}[seed%2], 3+int(seed%9), seed)
		p := c.Problem
		nudge := func(at lp.Place, v *float64) {
			if r := lp.Decimal(*v); r != nil && random.IntN(4) == 0 {
				size := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(9+random.IntN(50))), nil)
				*v = p.Record(at, r.Add(r, new(big.Rat).SetFrac(big.NewInt(int64(2*random.IntN(2)-1)), size)))
			}
		}
		for j := range int32(p.Cols()) {
			nudge(lp.Place{Field: lp.FieldCost, Col: j}, &p.Cost[j])
			index, value := p.A.Line(int(j))
			for k, i := range index {
				nudge(lp.Place{Field: lp.FieldEntry, Row: i, Col: j}, &value[k])
			}
		}
		statuses[solveEveryWay(t, c.Name, p, random).Status]++
	}
	if len(statuses) != 3 {
		t.Errorf("the nudges gave only %v", statuses)
	}
}

func TestBeyondFloatingPoint(t *testing.T) {
	tiny, huge := "0."+strings.Repeat("0", 59)+"1", "1"+strings.Repeat("0", 25)
	for _, test := range []struct{ model, want string }{
		{"max x\n3x <= 1", "1/3"},
		{"max x + y\nx <= 0.1\ny <= 0.2", "3/10"},
		{"max x\nx >= 1/3\nx <= 0.33333333333333333333", "infeasible"},
		{"max x\nx <= 1/3\nx >= 0.33333333333333333333", "1/3"},
		{"max x\nbounds\n1/3 <= x <= 0.33333333333333333333", "infeasible"},
		{"max " + tiny + "x\nx - y <= 1", "unbounded"},
		{"max x\nx - y <= 0\ny - 0.99999999999999999999x <= 1", "100000000000000000000"},
		{"max x\n" + tiny + "x <= " + huge, "1" + strings.Repeat("0", 85)},
		{"max x\n4611686017427387893x <= 1", "1/4611686017427387893"}, // singular modulo the first prime
	} {
		file, err := format.Read(strings.NewReader(test.model), "model.txt", format.Options{})
		if err != nil {
			t.Fatal(err)
		}
		a := solveEveryWay(t, test.model, file.Problem, rand.New(rand.NewPCG(1, 3)))
		got := a.Status.String()
		if a.Status == lp.Optimal {
			got = a.Objective.RatString()
		}
		if got != test.want {
			t.Errorf("%q: got %s, want %s", test.model, got, test.want)
		}
	}
}

func TestStops(t *testing.T) {
	p := lptest.Generate(lptest.Plain, 30, 1).Problem
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if a := Solve(ended, p, &lp.Result{}, Options{}); a.Status != lp.Stopped || a.Report.Passed {
		t.Errorf("with an ended context: %v", a.Status)
	}
	for _, noRefinement := range []bool{false, true} {
		a := Solve(t.Context(), p, &lp.Result{}, Options{IterationLimit: 3, LimitIterations: true, noRefinement: noRefinement})
		if a.Status != lp.Stopped || a.Iterations != 3 {
			t.Errorf("with a limit of 3: %v after %d iterations", a.Status, a.Iterations)
		}
	}
}

func TestABudgetStopsTheSolve(t *testing.T) {
	p := lptest.Generate(lptest.Plain, 30, 1).Problem
	for budget, want := range map[int64]lp.Status{1000: lp.Stopped, 1e9: lp.Optimal} {
		if a := Solve(t.Context(), p, new(lp.Result), Options{Budget: budget}); a.Status != want {
			t.Errorf("with a budget of %d: %v, want %v", budget, a.Status, want)
		}
	}
}
