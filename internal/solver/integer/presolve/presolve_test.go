package presolve_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/simplex/simplex/internal/check"
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/control"
	"github.com/simplex/simplex/internal/solver/integer/presolve"
	"github.com/simplex/simplex/internal/testkit/enumerate"
	"github.com/simplex/simplex/internal/testkit/lptest"
)

func newMeter(off control.Parts) *control.Meter {
	return control.NewMeter(off, func() bool { return true })
}

// Each rule runs alone but for the row reductions, and then all run together.
func TestRulesAgainstEnumeration(t *testing.T) {
	t.Parallel()
	settings := []control.Parts{control.All, control.All &^ control.DualReductions}
	for part := range control.Components {
		settings = append(settings, part.Set()|control.RowReductions.Set())
	}
	var table control.Table
	for seed := range uint64(150) {
		p := lptest.Mixed(seed, 5+int(seed%3))
		if seed%25 == 24 {
			p = lptest.Symmetric(seed)
		}
		p = lptest.Minimized(p)
		points := enumerate.Points(p, enumerate.InFractions)
		for _, on := range settings {
			meter := newMeter(control.All &^ on)
			r := presolve.Reduce(p, presolve.Options{Cutoff: lp.Inf, Effort: 1, Symmetry: true, Lexicographic: seed%2 == 0}, meter)
			if err := compare(p, points, r, on&control.DualReductions == 0); err != nil {
				t.Errorf("seed %d, parts %#x: %v", seed, on, err)
			}
			table.Add(&meter.Table)
		}
	}
	for part := range control.Components {
		if table[part].Successes == 0 {
			t.Errorf("no model has tested %v", part)
		}
	}
}

// compare holds a reduction against all the points of its problem.
func compare(p *lp.Problem, points [][]float64, r *presolve.Reduction, keepsAll bool) error {
	if r == nil {
		if len(points) > 0 {
			return fmt.Errorf("called infeasible, but %v is a point", points[0])
		}
		return nil
	}
	for k := 0; k < len(points) && keepsAll; k++ {
		x := r.Project(points[k])
		for j := range x {
			if r.Problem.Integer[j] && math.Abs(x[j]-math.Round(x[j])) < 1e-9 {
				x[j] = math.Round(x[j])
			}
		}
		if report := check.Integer(r.Problem, x); !report.Passed || report.Primal > 1e-12 {
			return fmt.Errorf("%v is lost: %+v", points[k], report)
		}
		for _, rule := range r.Implications {
			if rule.If.Truth(x) == 1 && rule.Then.Violation(x) > 1e-12 {
				return fmt.Errorf("%v contradicts %+v", points[k], rule)
			}
		}
	}
	reduced, best := enumerate.Best(r.Problem, enumerate.Points(r.Problem, enumerate.InFloats)), enumerate.Best(p, points)
	if reduced == nil {
		if best != nil {
			return fmt.Errorf("no point is left, but %v is one", best)
		}
		return nil
	}
	x, objective := r.Restore(reduced), r.Problem.Objective(reduced)
	switch report := check.Integer(p, x); {
	case !report.Passed:
		return fmt.Errorf("the optimum comes back as %v: %s", x, report.Problem)
	case math.Abs(p.Objective(x)-objective) > 1e-7 || best != nil && objective > p.Objective(best)+1e-7:
		return fmt.Errorf("the optimum %v comes back as %v, but should be that of %v", objective, p.Objective(x), best)
	}
	return nil
}

func TestDivisibility(t *testing.T) {
	equation := func(side float64, values ...float64) (row lp.Row) {
		for j, a := range values {
			if a != 0 {
				row.Index, row.Value = append(row.Index, int32(j)), append(row.Value, a)
			}
		}
		row.Lower, row.Upper = side, side
		return row
	}
	for name, c := range map[string]struct {
		rows  []lp.Row
		fails bool
	}{
		"odd side":        {[]lp.Row{equation(7, 6, -10)}, true},
		"even side":       {[]lp.Row{equation(8, 6, -10)}, false},
		"decimals":        {[]lp.Row{equation(0.7, 0.6, -1)}, true},
		"two remainders":  {[]lp.Row{equation(1, 2, 3, 3), equation(2, 2, 3, -3, 6)}, true},
		"one remainder":   {[]lp.Row{equation(1, 2, 3, 3), equation(4, 2, 3, -3, 3)}, false},
		"odd cycle":       {[]lp.Row{equation(1, 1, 1), equation(1, 0, 1, 1), equation(1, 1, 0, 1)}, true},
		"huge, not whole": {[]lp.Row{equation(41000000000001, 25, 52), equation(90000000000000, 73, 91)}, true},
		"huge and whole":  {[]lp.Row{equation(77e11+25, 25, 52), equation(164e11+73, 73, 91)}, false},
	} {
		p := &lp.Problem{Cost: make([]float64, 4), Integer: []bool{true, true, true, true}}
		p.ColLower, p.ColUpper = []float64{-lp.Inf, -lp.Inf, -lp.Inf, -lp.Inf}, []float64{lp.Inf, lp.Inf, lp.Inf, lp.Inf}
		if got := presolve.FailsByDivisibility(p, c.rows, newMeter(0)); got != c.fails {
			t.Errorf("%s: %v, want %v", name, got, c.fails)
		}
	}
}
