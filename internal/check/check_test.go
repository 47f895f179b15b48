package check_test

import (
	"math"
	"strings"
	"testing"

	"github.com/simplex/simplex/internal/check"
	"github.com/simplex/simplex/internal/lp"
)

type vector = []float64

// pair returns a problem in x, y ≥ 0 with the rows first and second, each {lower, x, y, upper}.
func pair(maximize bool, cost vector, rows ...[4]float64) *lp.Problem {
	p := &lp.Problem{
		Maximize: maximize, Cost: cost, ColLower: vector{0, 0}, ColUpper: vector{lp.Inf, lp.Inf},
		ColNames: []string{"x", "y"}, RowNames: []string{"first", "second"},
	}
	for _, row := range rows {
		p.RowLower, p.RowUpper = append(p.RowLower, row[0]), append(p.RowUpper, row[3])
	}
	for j := range 2 {
		for i, row := range rows {
			if row[1+j] != 0 {
				p.A.Add(int32(i), row[1+j])
			}
		}
		p.A.EndLine()
	}
	return p
}

func with(p *lp.Problem, change func(*lp.Problem)) *lp.Problem {
	q := p.Clone()
	change(q)
	return q
}

func optimum(x, y vector) lp.Result { return lp.Result{Status: lp.Optimal, X: x, Dual: y} }
func farkas(y ...float64) lp.Result { return lp.Result{Status: lp.Infeasible, Farkas: y} }
func ray(x, along vector) lp.Result { return lp.Result{Status: lp.Unbounded, X: x, Ray: along} }

func TestVerify(t *testing.T) {
	inf := lp.Inf
	shop := pair(true, vector{3, 4}, [4]float64{-inf, 2, 4, 120}, [4]float64{-inf, 2, 2, 80})
	diet := pair(false, vector{3, 4}, [4]float64{120, 2, 4, inf}, [4]float64{80, 2, 2, inf})
	clash := pair(false, vector{1, 1}, [4]float64{3, 1, 1, inf}, [4]float64{-inf, 1, 1, 2})
	open := pair(true, vector{1, 0}, [4]float64{-inf, 1, -1, 1}, [4]float64{1, 1, 1, inf})
	touching := pair(false, vector{0, 0}, [4]float64{math.Nextafter(0.3, 1), 1, 1, inf}, [4]float64{-inf, 1, 1, 0.3})
	best, prices := vector{20, 20}, vector{0.5, 1}

	for _, test := range []struct {
		name    string
		problem *lp.Problem
		result  lp.Result
		want    string // part of the complaint, or nothing for a pass
	}{
		{"maximum", shop, optimum(best, prices), ""},
		{"minimum", diet, optimum(best, prices), ""},
		{"empty problem", &lp.Problem{}, optimum(nil, nil), ""},
		{"noise", shop, optimum(vector{20 + 1e-9, 20}, vector{0.5 - 1e-9, 1}), ""},
		{"value beyond a row", shop, optimum(vector{20, 20.001}, prices), "constraint first is at 120.00"},
		{"value beyond a bound", shop, optimum(vector{-1, 20}, prices), "variable x is at -1"},
		{"worst of two", shop, optimum(vector{21, 20}, prices), "constraint second"},
		{"feasible but not optimal", shop, optimum(vector{20, 19.99999}, prices), "away from the bound"},
		{"duals too small", shop, optimum(best, vector{0.5, 0.99}), "reduced cost of variable x"},
		{"duals too large", shop, optimum(best, vector{0.5, 1.01}), "away from the bound"},
		{"dual of the wrong sign", shop, optimum(best, vector{-1, 4}), "dual of constraint first"},
		{"wrong sense", with(shop, func(p *lp.Problem) { p.Maximize = false }), optimum(best, prices), "wrong sign"},
		{"NaN value", shop, optimum(vector{20, math.NaN()}, prices), "value of variable y is NaN"},
		{"infinite dual", shop, optimum(best, vector{inf, 1}), "+Inf"},
		{"overflow", diet, optimum(vector{1e308, 1e308}, prices), "overflows"},
		{"missing duals", shop, optimum(best, nil), "needs a dual"},
		{"no names", with(shop, func(p *lp.Problem) { p.RowNames = nil }), optimum(vector{21, 20}, prices), "constraint #2"},

		{"contradiction", clash, farkas(1, -1), ""},
		{"contradiction at any scale", clash, farkas(1e-300, -1e-300), ""},
		{"noise in multipliers", clash, farkas(1, -1+1e-10), ""},
		{"crossed bounds", with(shop, func(p *lp.Problem) { p.ColUpper[1] = -1 }), farkas(0, 0), ""},
		{"crossed row", with(shop, func(p *lp.Problem) { p.RowLower[1] = 81 }), farkas(0, 0), ""},
		{"row against bounds", with(diet, func(p *lp.Problem) { p.ColUpper = vector{1, 1} }), farkas(1, 0), ""},
		{"row within bounds", with(diet, func(p *lp.Problem) { p.ColUpper = best }), farkas(1, 0), "do not contradict"},
		{"zero multipliers", clash, farkas(0, 0), "do not contradict"},
		{"weak multipliers", clash, farkas(1, -2), "do not contradict"},
		{"multipliers leave a variable", clash, farkas(1e-20, -0.999999e-20), "moving variable x"},
		{"multiplier on a missing side", clash, farkas(-1, 1), "does not have"},
		{"contradiction within rounding", touching, farkas(1, -1), "do not contradict"},
		{"NaN multiplier", clash, farkas(1, math.NaN()), "NaN"},
		{"short multipliers", clash, farkas(1), "needs a multiplier"},

		{"ray", open, ray(vector{1, 0}, vector{1, 1}), ""},
		{"ray leaves a row", open, ray(vector{1, 0}, vector{1e-20, 0.999999e-20}), "constraint first"},
		{"ray leaves a bound", open, ray(vector{1, 0}, vector{-1, 1}), "variable x"},
		{"ray gains nothing", open, ray(vector{1, 0}, vector{0, 1}), "does not improve"},
		{"zero ray", open, ray(vector{1, 0}, vector{0, 0}), "does not improve"},
		{"ray from outside", open, ray(vector{0, 0}, vector{1, 1}), "constraint second is at 0"},
		{"missing ray", open, ray(vector{1, 0}, nil), "needs a ray entry"},

		{"stopped", shop, lp.Result{Status: lp.Stopped, X: best, Dual: prices}, "no verdict"},
	} {
		t.Run(test.name, func(t *testing.T) {
			got := check.Verify(test.problem, &test.result)
			if got.Passed != (test.want == "") || !strings.Contains(got.Problem, test.want) {
				t.Errorf("got %+v, want the complaint %q", got, test.want)
			}
		})
	}
}

func TestReportMeasuresViolations(t *testing.T) {
	p := pair(false, vector{1, 3}, [4]float64{9, 1, 1, lp.Inf})
	result := optimum(vector{8, 0}, vector{2})
	got := check.Verify(p, &result)
	if got.Primal != 1.0/10 || got.Dual != 1.0/2 || got.Gap != 2.0/9 {
		t.Errorf("got %+v, want violations of 1/10, 1/2 and 2/9", got)
	}
}

func TestFeasible(t *testing.T) {
	p := pair(false, vector{0, 0}, [4]float64{0, 1, -1, 0})
	for _, test := range []struct {
		x    vector
		want bool
	}{
		{vector{1, 1 + 0.9e-6}, true},
		{vector{1, 1 + 1.1e-6}, false},
		{vector{1e12, 1e12 + 1}, true},
		{vector{1e12, 1e12 + 3}, false},
		{vector{-1, -1}, false},
		{vector{math.NaN(), 0}, false},
		{nil, false},
	} {
		if got := check.Feasible(p, test.x); got != test.want {
			t.Errorf("Feasible(%v) = %v, want %v", test.x, got, test.want)
		}
	}
}

// With x ≥ 0, the row x₁ + 1e12·x₂ ≤ 1 stops x₁ from rising, and x ≥ 1 can be met whatever x is in other rows.
func TestStrictCheckSeesPastALargeCoefficient(t *testing.T) {
	bounded := &lp.Problem{
		Cost: []float64{-1, 0}, ColLower: []float64{0, 0}, ColUpper: []float64{lp.Inf, lp.Inf},
		RowLower: []float64{-lp.Inf}, RowUpper: []float64{1},
		A: lp.Matrix{Start: []int32{0, 1, 2}, Index: []int32{0, 0}, Value: []float64{1, 1e12}},
	}
	feasible := &lp.Problem{
		Cost: []float64{0}, ColLower: []float64{0}, ColUpper: []float64{lp.Inf},
		RowLower: []float64{1, 0}, RowUpper: []float64{lp.Inf, lp.Inf},
		A: lp.Matrix{Start: []int32{0, 2}, Index: []int32{0, 1}, Value: []float64{1, 1e12}},
	}
	for p, claim := range map[*lp.Problem]*lp.Result{
		bounded:  {Status: lp.Unbounded, X: []float64{0, 0}, Ray: []float64{1, 0}},
		feasible: {Status: lp.Infeasible, Farkas: []float64{1, 0}},
	} {
		if plain, strict := check.Verify(p, claim), check.VerifyStrictly(p, claim); !plain.Passed || strict.Passed {
			t.Errorf("%v: passed %v, and strictly %v", claim.Status, plain.Passed, strict.Passed)
		}
	}
}
