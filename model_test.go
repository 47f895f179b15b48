package simplex_test

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/simplex/simplex"
	"github.com/simplex/simplex/internal/lp"
)

func modelOf(p *lp.Problem) *simplex.Model { return (*simplex.Model)(lp.NewModel(p)) }

func problemOf(m *simplex.Model) *lp.Problem { return (*lp.Model)(m).Problem() }

// TestMatrixFollowsEdits adds rows and columns in any order, with repeats and zeros among their
// entries, and holds the model to a plain table of coefficients.
func TestMatrixFollowsEdits(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		var m simplex.Model
		want := map[[2]int]float64{}
		// line draws the entries of a new row or column from the given number of the other kind.
		line := func(size int, add func(other int, coef float64) [2]int) {
			for range random.IntN(2*size + 1) {
				coef := float64(random.IntN(5) - 2)
				at := add(random.IntN(size), coef)
				if want[at] += coef; want[at] == 0 {
					delete(want, at)
				}
			}
		}
		for range 30 {
			rows, cols := m.NumConstraints(), m.NumVars()
			switch random.IntN(5) {
			case 0, 1:
				var terms []simplex.Term
				line(cols, func(j int, coef float64) [2]int {
					terms = append(terms, m.Var(j).Times(coef))
					return [2]int{rows, j}
				})
				m.AddLessEqual("", 1, terms...)
			case 2:
				var entries []simplex.Entry
				line(rows, func(i int, coef float64) [2]int {
					entries = append(entries, m.Constraint(i).Times(coef))
					return [2]int{i, cols}
				})
				m.AddColumn("", 0, 0, 1, entries...)
			case 3:
				bulk := simplex.Columns{Cost: make([]float64, 2), Start: []int{0}}
				for j := range bulk.Cost {
					line(rows, func(i int, coef float64) [2]int {
						bulk.Row, bulk.Coef = append(bulk.Row, i), append(bulk.Coef, coef)
						return [2]int{i, cols + j}
					})
					bulk.Start = append(bulk.Start, len(bulk.Row))
				}
				m.AddColumns(bulk)
			case 4:
				compareMatrix(t, &m, want)
			}
		}
		compareMatrix(t, &m, want)
	}
}

func compareMatrix(t *testing.T, m *simplex.Model, want map[[2]int]float64) {
	t.Helper()
	counted, seen := m.NumNonzeros(), 0
	see := func(c simplex.Constraint, v simplex.Var, coef float64) {
		if seen++; want[[2]int{c.Index(), v.Index()}] != coef || coef == 0 {
			t.Fatalf("%v has %v times %v, want the matrix %v", c, coef, v, want)
		}
	}
	for c := range m.Constraints() {
		for _, term := range c.Terms() {
			see(c, term.Var, term.Coef)
		}
	}
	for v := range m.Vars() {
		for _, entry := range v.Entries() {
			see(entry.Constraint, v, entry.Coef)
		}
	}
	if counted != len(want) || seen != 2*len(want) || m.Err() != nil {
		t.Fatalf("counted %d entries and saw %d both ways, want %d; error %v", counted, seen, len(want), m.Err())
	}
}

func TestMistakesAreNamed(t *testing.T) {
	nan, inf := math.NaN(), simplex.Inf
	other := simplex.NewModel()
	stranger, strangeRow := other.AddVar("stranger", 0, 1), other.AddEqual("alien", 0)
	var m *simplex.Model
	var x simplex.Var
	var c simplex.Constraint
	one := []float64{1}
	for want, mistake := range map[string]func(){
		"variable y: the lower bound is NaN":                         func() { m.AddVar("y", nan, 1) },
		"variable #1: the upper bound is -Inf":                       func() { m.AddVar("", 0, -inf) },
		"constraint d: the lower bound is +Inf":                      func() { m.AddEqual("d", inf) },
		"constraint d: the coefficient for variable x is NaN":        func() { m.AddEqual("d", 0, x.Times(nan)) },
		"constraint d: variable stranger belongs to another model":   func() { m.AddEqual("d", 0, stranger.Times(1)) },
		"constraint d: a variable is the zero value":                 func() { m.AddEqual("d", 0, simplex.Term{}) },
		"constraint d: the coefficients of a repeated variable":      func() { m.AddEqual("d", 0, x.Times(1e308), x.Times(1e308)) },
		"variable y: the cost is +Inf":                               func() { m.AddColumn("y", inf, 0, 1) },
		"variable y: constraint alien belongs to another model":      func() { m.AddColumn("y", 0, 0, 1, strangeRow.Times(1)) },
		"variable y: the coefficient for constraint c is -Inf":       func() { m.AddColumn("y", 0, 0, 1, c.Times(-inf)) },
		"objective: the coefficient for variable x is NaN":           func() { m.Maximize(x.Times(nan)) },
		"objective: variable stranger belongs to another model":      func() { m.Minimize(stranger.Times(1)) },
		"objective: the constant is NaN":                             func() { m.SetObjectiveConstant(nan) },
		"objective: 7 is not a sense":                                func() { m.SetSense(7) },
		"variable x: the cost is NaN":                                func() { m.SetCost(x, nan) },
		"SetCost: variable stranger belongs to another model":        func() { m.SetCost(stranger, 1) },
		"SetVarBounds: a variable is the zero value":                 func() { m.SetVarBounds(m.Var(5), 0, 1) },
		"constraint c: the upper bound is NaN":                       func() { m.SetConstraintBounds(c, 0, nan) },
		"SetConstraintBounds: constraint alien belongs to another":   func() { m.SetConstraintBounds(strangeRow, 0, 1) },
		"AddColumns: Lower has 2 elements, but 1 costs call for 1":   func() { m.AddColumns(simplex.Columns{Cost: one, Lower: []float64{0, 0}}) },
		"AddColumns: Row has 0 elements, but Coef has 1":             func() { m.AddColumns(simplex.Columns{Cost: one, Coef: one}) },
		"AddColumns: Start must rise from 0 to 1":                    func() { m.AddColumns(simplex.Columns{Cost: one, Row: []int{0}, Coef: one}) },
		"variable #1: Row[0] is -1, but the model has 1 constraints": func() { m.AddColumns(simplex.Columns{Cost: one, Start: []int{0, 1}, Row: []int{-1}, Coef: one}) },
	} {
		m = simplex.NewModel()
		x, c = m.AddVar("x", 0, 1), m.AddLessEqual("c", 1)
		mistake()
		m.AddVar("later", nan, nan)
		sol, err := m.Solve(t.Context())
		if !errors.Is(err, simplex.ErrInvalidModel) || !strings.Contains(err.Error(), want) || sol.Status != simplex.Failed {
			t.Errorf("got %v and %v, want %q", sol.Status, err, want)
		}
	}
}

func TestInspection(t *testing.T) {
	m := simplex.NewModel()
	x := m.AddVar("x", -math.MaxFloat64, 1e30)
	if _, found := m.VarByName("y"); found {
		t.Error("found a variable before it was added")
	}
	y := m.AddColumn("y", 5, 1, 2)
	m.AddVar("y", 0, 0)
	m.AddVar("", 0, 0)
	c := m.AddRange("c", 1, 2)
	m.Maximize(x.Times(1), x.Times(2))

	if got, _ := m.VarByName("y"); got != y {
		t.Errorf("the first y has index 1, not %d", got.Index())
	}
	if got, _ := m.ConstraintByName("c"); got != c {
		t.Errorf("looked up %v, want c", got)
	}
	if _, found := m.VarByName(""); found {
		t.Error("the empty name is not a name")
	}
	if lower, upper := x.Bounds(); lower != -simplex.Inf || upper != simplex.Inf {
		t.Errorf("huge bounds are %v and %v, want infinite ones", lower, upper)
	}
	if x.Cost() != 3 || y.Cost() != 0 || m.Sense() != simplex.Maximize {
		t.Errorf("the objective is to %v %v x + %v y, want to maximize 3 x", m.Sense(), x.Cost(), y.Cost())
	}
	none, noRow := m.Var(-1), m.Constraint(1)
	lower, _ := noRow.Bounds()
	if none.Index() != -1 || !math.IsNaN(none.Cost()) || !math.IsNaN(lower) || none.Entries() != nil || noRow.Terms() != nil {
		t.Error("a zero handle gave a plausible answer")
	}
}

func TestChangesForgetExactFractions(t *testing.T) {
	m := simplex.NewModel()
	x := m.AddVar("x", 0, 1)
	p := problemOf(m)
	cost, upper := lp.Place{Field: lp.FieldCost}, lp.Place{Field: lp.FieldColUpper}
	third := big.NewRat(1, 3)
	p.Cost[0], p.ColUpper[0] = p.Record(cost, third), p.Record(upper, third)

	m.Minimize(x.Times(2))
	m.SetVarBounds(x, -1, 1.0/3)
	got := []string{p.Rat(cost, p.Cost[0]).RatString(), p.Rat(upper, p.ColUpper[0]).RatString()}
	m.SetVarBounds(x, -1, 4)
	got = append(got, p.Rat(upper, p.ColUpper[0]).RatString())
	if want := []string{"2", "1/3", "4"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
