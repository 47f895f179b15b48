package tableau_test

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/simplex/simplex/internal/classroom/tableau"
	"github.com/simplex/simplex/internal/lp"
)

// manyModels returns the textbook and some random models, by name.
func manyModels(t *testing.T) map[string]*tableau.Model {
	models := map[string]*tableau.Model{}
	for name := range readJSON[map[string]expected](t, "expected.json") {
		models[name] = textbook(t, name)
	}
	for seed := range 300 {
		models[fmt.Sprint("seed ", seed)] = randomModel(seed)
	}
	return models
}

// solveStored solves a model after a round trip through lp.Problem.
func solveStored(t *testing.T, m *tableau.Model) *tableau.Answer {
	t.Helper()
	p, err := m.Problem()
	if err != nil {
		t.Fatal(err)
	}
	return explain(t, tableau.NewModel(p), tableau.Options{}).Answer
}

func TestStandardAndCanonical(t *testing.T) {
	for name, m := range manyModels(t) {
		want := solveStored(t, m)
		for form, convert := range map[string]func() (*tableau.Conversion, error){"standard": m.Standard, "canonical": m.Canonical} {
			c, err := convert()
			if err != nil {
				t.Fatal(err)
			}
			ok := c.Model.Maximize == (m.Maximize || form == "canonical")
			for _, v := range c.Model.Vars {
				ok = ok && v.Lower.Sign() == 0 && v.Upper == nil
			}
			for _, r := range c.Model.Rows {
				ok = ok && (form == "standard" && r.Fixed() && r.Lower.Sign() >= 0 || form == "canonical" && r.Lower == nil)
			}
			got := solveStored(t, c.Model)
			if ok = ok && got.Status == want.Status; ok && got.Status == lp.Optimal {
				var x []*big.Rat
				for _, e := range c.Substitutions {
					x = append(x, e.At(got.Point))
				}
				ok = feasible(m, x) && m.Objective.At(x).Cmp(want.Objective) == 0 &&
					times(got.Objective, rat(sense(m)*sense(c.Model))).Cmp(want.Objective) == 0
			}
			if !ok {
				t.Errorf("%s in %s form: %+v gives %+v, want %+v", name, form, c.Model, got, want)
			}
		}
	}
}

func TestDualAndItsDual(t *testing.T) {
	for name, m := range manyModels(t) {
		d := m.Dual().Model
		primal, dual, back := solveStored(t, m), solveStored(t, d), solveStored(t, d.Dual().Model)
		ok := back.Status == primal.Status
		switch primal.Status {
		case lp.Optimal:
			ok = ok && dual.Status == lp.Optimal && dual.Objective.Cmp(primal.Objective) == 0 && back.Objective.Cmp(primal.Objective) == 0
		case lp.Unbounded:
			ok = ok && dual.Status == lp.Infeasible
		default:
			ok = ok && dual.Status != lp.Optimal
		}
		if !ok {
			t.Errorf("%s: primal %+v, dual %+v, its dual %+v", name, primal, dual, back)
		}
	}
}

func TestGeneratedNamesAvoidTheUsers(t *testing.T) {
	m := parse(t, "max S1 + a1 + y1 + x + x_pos + z\nslack1: S1 + a1 + y1 + x >= 1\nx_pos + z <= 4\nx_neg: x <= 3\n"+
		"S1, a1, y1, x_pos, z >= 0\nx free")
	standard, err := m.Standard()
	if err != nil {
		t.Fatal(err)
	}
	var columns []string
	for _, c := range explain(t, m, tableau.Options{}).Runs[0].Form.Columns {
		columns = append(columns, c.Name)
	}
	all := func(m *tableau.Model) []string {
		names := []string{m.ObjectiveName}
		for _, v := range m.Vars {
			names = append(names, v.Name)
		}
		for _, r := range m.Rows {
			names = append(names, r.Name)
		}
		return names
	}
	for _, names := range [][]string{columns, all(standard.Model), all(m.Dual().Model)} {
		seen := map[string]bool{}
		for _, name := range names {
			if seen[strings.ToLower(name)] {
				t.Errorf("%s comes twice in %v", name, names)
			}
			seen[strings.ToLower(name)] = true
		}
	}
}

func TestConversionRefusesOverflow(t *testing.T) {
	c, err := parse(t, "min x\n1e300 x + y >= 1\nbounds\nx >= 1e20\ny >= 0").Standard()
	if err != nil {
		t.Fatal(err)
	}
	if _, err := c.Model.Problem(); err == nil {
		t.Error("a right-hand side of 1e320 was stored")
	}
}

func TestVerticesHoldTheOptimum(t *testing.T) {
	for name, m := range manyModels(t) {
		list, err := tableau.Vertices(t.Context(), m)
		if err != nil {
			t.Fatal(err)
		}
		for _, c := range list.Choices {
			if c.Point != nil && (feasible(m, c.Point) != (c.Kind == tableau.FeasibleBasis) || m.Objective.At(c.Point).Cmp(c.Objective) != 0) {
				t.Errorf("%s: wrong choice %+v", name, c)
			}
		}
		want, best := solveStored(t, m), -1
		for _, v := range list.Vertices {
			if want.Status == lp.Optimal {
				best = max(best, sense(m)*want.Objective.Cmp(v.Objective))
			}
			if len(v.Choices) > 1 && !v.Degenerate {
				t.Errorf("%s: a shared vertex is not marked: %+v", name, v)
			}
		}
		if (want.Status == lp.Infeasible) != (len(list.Vertices) == 0) || want.Status == lp.Optimal && best != 0 {
			t.Errorf("%s: vertices %+v, but the answer is %+v", name, list.Vertices, want)
		}
	}
}

func TestPurifyEndsAtAVertexOrARay(t *testing.T) {
	moves := 0
	for name, m := range manyModels(t) {
		list, err := tableau.Vertices(t.Context(), m)
		if err != nil || len(list.Vertices) == 0 {
			continue
		}
		centre, vertices := tableau.Terms(nil).Dense(len(m.Vars)), map[string]bool{}
		for _, v := range list.Vertices {
			vertices[show(v.Point)] = true
			for j, x := range v.Point {
				centre[j] = plus(centre[j], times(x, big.NewRat(1, int64(len(list.Vertices)))))
			}
		}
		for j, r := range solveStored(t, m).Ray {
			centre[j] = plus(centre[j], r)
		}
		p, err := tableau.Purify(t.Context(), m, centre)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		moves += len(p.Moves)
		ok := feasible(m, p.Point) && sense(m)*m.Objective.At(p.Point).Cmp(m.Objective.At(centre)) <= 0
		if p.Ray == nil {
			ok = ok && vertices[show(p.Point)]
		} else {
			ok = ok && recedes(m, p.Ray) && m.Objective.Terms.At(p.Ray).Sign() == -sense(m)
		}
		if !ok {
			t.Errorf("%s: from %s to %s, ray %s", name, show(centre), show(p.Point), show(p.Ray))
		}
	}
	if moves < 200 {
		t.Errorf("only %d moves were made", moves)
	}
}

func TestSizeLimits(t *testing.T) {
	sized := func(rows, columns int) *tableau.Model {
		m := &tableau.Model{ObjectiveName: "z", Objective: tableau.Expression{Constant: rat(0)}}
		for j := range columns {
			m.Vars = append(m.Vars, tableau.Variable{Name: fmt.Sprint("x", j), Interval: tableau.GreaterEqual.Interval(rat(0))})
		}
		for i := range rows {
			m.Rows = append(m.Rows, tableau.Row{Name: fmt.Sprint("r", i), Terms: tableau.Terms{{i % columns, rat(1)}}, Interval: tableau.LessEqual.Interval(rat(1))})
		}
		return m
	}
	explain(t, sized(100, 200), tableau.Options{})
	for _, m := range []*tableau.Model{sized(101, 200), sized(100, 201)} {
		if _, err := tableau.Explain(t.Context(), m, tableau.Options{}); err == nil || !strings.Contains(err.Error(), "100 rows by 200 columns") {
			t.Errorf("got %v, want the limit on size", err)
		}
		if _, err := tableau.Vertices(t.Context(), m); err == nil || !strings.Contains(err.Error(), "100,000 bases") {
			t.Errorf("got %v, want the limit on bases", err)
		}
	}
}
