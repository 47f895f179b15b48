package check_test

import (
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/simplex/simplex/internal/check"
	"github.com/simplex/simplex/internal/lp"
)

// fractions parses a list such as "1/2 3 0".
func fractions(list string) lp.Fractions {
	f := lp.Fractions{Den: big.NewInt(1)}
	for text := range strings.FieldsSeq(list) {
		r, _ := new(big.Rat).SetString(text)
		for i := range f.Num {
			f.Num[i].Mul(&f.Num[i], r.Denom())
		}
		f.Num = append(f.Num, *new(big.Int).Mul(r.Num(), f.Den))
		f.Den.Mul(f.Den, r.Denom())
	}
	return f
}

func TestVerifyExact(t *testing.T) {
	inf := lp.Inf
	shop := pair(true, vector{3, 4}, [4]float64{-inf, 2, 4, 120}, [4]float64{-inf, 2, 2, 80})
	tenths := pair(false, vector{0.1, 1}, [4]float64{0.3, 0.9, 1, inf})
	clash := pair(false, vector{1, 1}, [4]float64{3, 1, 1, inf}, [4]float64{-inf, 1, 1, 2})
	touching := pair(false, vector{0, 0}, [4]float64{math.Nextafter(0.3, 1), 1, 1, inf}, [4]float64{-inf, 1, 1, 0.3})
	open := pair(true, vector{1, 0}, [4]float64{-inf, 1, -1, 1}, [4]float64{1, 1, 1, inf})
	type result = lp.ExactResult
	optimum := func(x, y string) result { return result{Status: lp.Optimal, X: fractions(x), Dual: fractions(y)} }
	farkas := func(y string) result { return result{Status: lp.Infeasible, Farkas: fractions(y)} }
	ray := func(x, along string) result {
		return result{Status: lp.Unbounded, X: fractions(x), Ray: fractions(along)}
	}
	stating := func(change func(*result)) result {
		r := optimum("20 20", "1/2 1")
		change(&r)
		return r
	}
	const above, below = ".000000000000000000000000000001", ".999999999999999999999999999999"

	for _, test := range []struct {
		name    string
		problem *lp.Problem
		result  result
		want    string // part of the complaint, or nothing for a pass
	}{
		{"maximum", shop, optimum("20 20", "1/2 1"), ""},
		{"decimals", tenths, optimum("1/3 0", "1/9"), ""},
		{"just outside", shop, optimum("20 20"+above, "1/2 1"), "constraint first is 4e-30 above"},
		{"just inside", shop, optimum("20 19"+below, "1/2 1"), "not at the bound"},
		{"below a bound", shop, optimum("-0"+above+" 20", "1/2 1"), "variable x is 1e-30 below"},
		{"dual too small", shop, optimum("20 20", "1/2 0"+below), "wrong sign"},
		{"dual too large", shop, optimum("20 20", "1/2 1"+above), "not at the bound"},
		{"missing dual", shop, optimum("20 20", "1/2"), "needs an exact dual"},
		{"objective", shop, stating(func(r *result) { r.Objective = fractions("140" + above).Rat(0) }), "objective differs by 1e-30"},
		{"activity", shop, stating(func(r *result) { r.Activity = fractions("120 81") }), "activity of constraint second"},
		{"reduced cost", shop, stating(func(r *result) { r.ReducedCost = fractions("0 1") }), "reduced cost of variable y"},
		{"contradiction", clash, farkas("1 -1"), ""},
		{"contradiction within rounding", touching, farkas("1 -1"), ""},
		{"no contradiction", clash, farkas("2 -3"), "do not contradict"},
		{"zero multipliers", clash, farkas("0 0"), "do not contradict"},
		{"a variable is left", clash, farkas("1 -0" + below), "moving variable"},
		{"missing side", clash, farkas("-1 1"), "does not have"},
		{"ray", open, ray("1 0", "1 1"), ""},
		{"ray leaves a row", open, ray("1 0", "1 0"+below), "constraint first"},
		{"ray gains nothing", open, ray("1 0", "0 1"), "does not improve"},
		{"ray from outside", open, ray("0 0", "1 1"), "constraint second"},
		{"stopped", shop, result{Status: lp.Stopped}, "no verdict"},
	} {
		got := check.VerifyExact(test.problem.Exactly(), &test.result)
		if got.Passed != (test.want == "") || !strings.Contains(got.Problem, test.want) {
			t.Errorf("%s: got %+v, want the complaint %q", test.name, got, test.want)
		}
	}
}
