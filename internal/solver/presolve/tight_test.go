package presolve_test

import (
	"slices"
	"testing"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/presolve"
)

func TestFixedChargesMoveToTheFlows(t *testing.T) {
	// Two flows meet a demand of 15. Each is at most 10 times a share between 0 and 1, and the shares cost 20 and 50.
	p := &lp.Problem{
		Cost: []float64{0, 0, 20, 50}, ColLower: make([]float64, 4), ColUpper: []float64{lp.Inf, lp.Inf, 1, 1},
		RowLower: []float64{15, -lp.Inf, -lp.Inf}, RowUpper: []float64{15, 0, 0},
		A: lp.Matrix{Start: []int32{0, 2, 4, 5, 6}, Index: []int32{0, 1, 0, 2, 1, 2}, Value: []float64{1, 1, 1, 1, -10, -10}},
	}
	const rules = presolve.TightColumns | presolve.SingletonRows
	reduced := presolve.Reduce(p, rules, never).Problem
	if reduced.Rows() != 1 || !slices.Equal(reduced.Cost, []float64{2, 5}) || !slices.Equal(reduced.ColUpper, []float64{10, 10}) {
		t.Errorf("%d rows, costs %v and upper bounds %v", reduced.Rows(), reduced.Cost, reduced.ColUpper)
	}

	// A share that must be at least a half may leave its row slack.
	p.ColLower[2], p.ColLower[3] = 0.5, 0.5
	if presolve.Reduce(p, rules, never) != nil {
		t.Error("a row that need not be tight was made so")
	}
}
