package tableau_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/simplex/simplex/internal/classroom/tableau"
	"github.com/simplex/simplex/internal/format"
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/testkit/testenv"
)

// expected is an entry of the textbook's expected.json.
type expected struct {
	Status, Objective string
	Unique            bool
	Values            map[string]string
	Duals             []string
}

func readJSON[T map[string]expected | []trace](t *testing.T, name string) T {
	t.Helper()
	var v T
	data, err := os.ReadFile(testenv.Testdata(t, "textbook", name))
	if err == nil {
		err = json.Unmarshal(data, &v)
	}
	if err != nil || len(v) == 0 {
		t.Fatalf("%s: %d entries, %v", name, len(v), err)
	}
	return v
}

func textbook(t *testing.T, name string) *tableau.Model {
	t.Helper()
	file, err := format.ReadFile(testenv.Testdata(t, "textbook", name+".txt"), format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return tableau.NewModel(file.Problem)
}

func parse(t *testing.T, text string) *tableau.Model {
	t.Helper()
	file, err := format.Read(strings.NewReader(text), "model.txt", format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return tableau.NewModel(file.Problem)
}

func explain(t *testing.T, m *tableau.Model, o tableau.Options) *tableau.Explanation {
	t.Helper()
	e, err := tableau.Explain(t.Context(), m, o)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

// everyWay calls check with the model solved by each method that applies, under each rule. The tie rule
// and the treatment of free variables take turns.
func everyWay(t *testing.T, m *tableau.Model, turn int, check func(*tableau.Explanation) error) {
	t.Helper()
	for _, method := range tableau.Methods() {
		for _, rule := range tableau.Rules() {
			turn++
			o := tableau.Options{Method: method, Rule: rule, Tie: tableau.Ties()[turn%3], Free: tableau.Frees()[turn/3%3], Slacks: tableau.SlackNames()[turn%2]}
			e, err := tableau.Explain(t.Context(), m, o)
			if errors.Is(err, tableau.ErrNotDualFeasible) {
				continue
			}
			if err == nil {
				err = check(e)
			}
			if err != nil {
				t.Fatalf("%+v: %v", o, err)
			}
		}
	}
}

func rat(n int) *big.Rat { return big.NewRat(int64(n), 1) }

func times(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }

func plus(a, b *big.Rat) *big.Rat { return new(big.Rat).Add(a, b) }

func show(v []*big.Rat) string {
	texts := make([]string, len(v))
	for k, r := range v {
		texts[k] = r.RatString()
	}
	return strings.Join(texts, " ")
}

// randomModel returns a small model with every kind of bound and row. Its numbers are so few and small,
// and its limits so close to one point, that ties, degeneracy and dependent rows are the rule.
func randomModel(seed int) *tableau.Model {
	r := rand.New(rand.NewPCG(uint64(seed), 1))
	pick := func(values ...int) *big.Rat { return rat(values[r.IntN(len(values))]) }
	around := func(v *big.Rat) tableau.Interval {
		lower, upper := plus(v, pick(0, 0, 0, -1, -2)), plus(v, pick(0, 0, 0, 1, 3))
		if seed%4 == 0 {
			lower = plus(lower, pick(0, 0, 1))
		}
		return []tableau.Interval{
			{Lower: lower}, {Lower: lower}, {Upper: upper}, {Upper: upper}, {Lower: lower, Upper: upper}, {Lower: v, Upper: v}, {},
		}[r.IntN(7)]
	}
	n := 1 + r.IntN(5)
	form := func() tableau.Terms {
		v := make([]*big.Rat, n)
		for j := range v {
			v[j] = pick(0, 0, 0, 1, 1, -1, 2, -3)
		}
		return tableau.Sparse(v)
	}
	m := &tableau.Model{ObjectiveName: "z", Maximize: r.IntN(2) == 0, Objective: tableau.Expression{Terms: form(), Constant: pick(0, 5)}}
	point := make([]*big.Rat, n)
	for j := range point {
		point[j] = pick(0, 0, 1, 2, -1)
		v := tableau.Variable{Name: fmt.Sprint("x", j+1), Interval: around(point[j])}
		if point[j].Sign() >= 0 && r.IntN(2) == 0 {
			v.Interval = tableau.Interval{Lower: rat(0)}
		}
		m.Vars = append(m.Vars, v)
	}
	for i := range r.IntN(6) {
		terms := form()
		if i > 0 && r.IntN(5) == 0 {
			terms = m.Rows[r.IntN(i)].Terms
		}
		m.Rows = append(m.Rows, tableau.Row{Name: fmt.Sprint("r", i+1), Terms: terms, Interval: around(terms.At(point))})
	}
	return m
}

func feasible(m *tableau.Model, x []*big.Rat) bool {
	ok := len(x) == len(m.Vars)
	for j, v := range m.Vars {
		ok = ok && v.Contains(x[j])
	}
	for _, r := range m.Rows {
		ok = ok && r.Contains(r.Terms.At(x))
	}
	return ok
}

// recedes reports whether a feasible point stays feasible all along the ray.
func recedes(m *tableau.Model, ray []*big.Rat) bool {
	open := func(in tableau.Interval, change *big.Rat) bool {
		return change.Sign() == 0 || in.Side(-change.Sign()) == nil
	}
	ok := len(tableau.Sparse(ray)) > 0
	for j, v := range m.Vars {
		ok = ok && open(v.Interval, ray[j])
	}
	for _, r := range m.Rows {
		ok = ok && open(r.Interval, r.Terms.At(ray))
	}
	return ok
}

// sense is 1 for a minimum and -1 for a maximum.
func sense(m *tableau.Model) int {
	if m.Maximize {
		return -1
	}
	return 1
}

// lagrangian returns the bound that multipliers y prove on the linear form c, a lower one for direction 1
// and an upper one for -1, or nil if they prove none.
func lagrangian(m *tableau.Model, c tableau.Terms, y []*big.Rat, direction int) *big.Rat {
	bound, rest := rat(0), c.Dense(len(m.Vars))
	use := func(in tableau.Interval, weight *big.Rat) {
		if side := in.Side(direction * weight.Sign()); weight.Sign() != 0 && side == nil {
			bound = nil
		} else if weight.Sign() != 0 && bound != nil {
			bound = plus(bound, times(weight, side))
		}
	}
	for i, r := range m.Rows {
		use(r.Interval, y[i])
		for _, e := range r.Terms {
			rest[e.Index] = new(big.Rat).Sub(rest[e.Index], times(y[i], e.Coef))
		}
	}
	for j, v := range m.Vars {
		use(v.Interval, rest[j])
	}
	return bound
}

// certify checks in exact arithmetic that an answer proves its status.
func certify(m *tableau.Model, a *tableau.Answer) error {
	var ok bool
	switch a.Status {
	case lp.Optimal:
		bound := lagrangian(m, m.Objective.Terms, a.Duals, sense(m))
		ok = feasible(m, a.Point) && m.Objective.At(a.Point).Cmp(a.Objective) == 0 &&
			bound != nil && plus(bound, m.Objective.Constant).Cmp(a.Objective) == 0
	case lp.Unbounded:
		ok = feasible(m, a.Point) && recedes(m, a.Ray) && m.Objective.Terms.At(a.Ray).Sign() == -sense(m)
	default:
		p := a.Proof
		bound := lagrangian(m, nil, p.Weights, 1)
		ok = p.CrossedVar >= 0 && m.Vars[p.CrossedVar].Crossed() || p.CrossedRow >= 0 && m.Rows[p.CrossedRow].Crossed() ||
			bound != nil && bound.Sign() > 0 && plus(p.AtMost, bound).Cmp(p.AtLeast) == 0
	}
	if !ok {
		return fmt.Errorf("the certificate does not hold: %+v", *a)
	}
	return nil
}

// follows checks every tableau of a run against the first equations, which implies that each follows
// from the one before: B times the tableau gives them back, and the objective rows are priced out.
func follows(run *tableau.Run) error {
	for k, s := range run.Steps {
		if k > 0 {
			before := run.Steps[k-1]
			for i, j := range before.Basis {
				if before.Outcome == tableau.Pivoted && i == before.Row {
					j = before.Entering
				}
				if s.Basis[i] != j {
					return fmt.Errorf("step %d: basis %v after %v", k, s.Basis, before.Basis)
				}
			}
		}
		flat := func(l tableau.Line) []*big.Rat { return append(l.Entries[:len(l.Entries):len(l.Entries)], l.RHS) }
		rebuilds := func(first tableau.Line, rest []*big.Rat) bool {
			for i, j := range s.Basis {
				for c, v := range flat(s.Rows[i]) {
					if v.Sign() != 0 && first.Entries[j].Sign() != 0 {
						rest[c] = plus(rest[c], times(first.Entries[j], v))
					}
				}
			}
			return show(rest) == show(flat(first))
		}
		ok := rebuilds(run.Start.Cost, flat(s.Cost)) && rebuilds(run.Start.Penalty, flat(s.Penalty))
		for i, first := range run.Start.Rows {
			ok = ok && rebuilds(first, tableau.Terms(nil).Dense(len(first.Entries)+1)) && !s.Erased[s.Basis[i]]
		}
		if dual := s.Method == tableau.DualSimplex; !ok || dual && len(s.Improving()) > 0 || !dual && len(s.NegativeRows()) > 0 {
			return fmt.Errorf("step %d does not follow", k)
		}
	}
	return nil
}
