package solver

import (
	"testing"

	"github.com/simplex/simplex/internal/lp"
)

func TestACapacityCapsItsVariablesUnlessAnotherRelievesIt(t *testing.T) {
	// Maximize x + y, with x − z ≤ 4 and y ≤ 3.
	p := &lp.Problem{
		Maximize: true, Cost: []float64{1, 1, 0}, ColLower: make([]float64, 3), ColUpper: []float64{lp.Inf, lp.Inf, lp.Inf},
		RowLower: []float64{-lp.Inf, -lp.Inf}, RowUpper: []float64{4, 3},
		A: lp.Matrix{Start: []int32{0, 1, 2, 3}, Index: []int32{0, 1, 0}, Value: []float64{1, 1, -1}},
	}
	if got := countUncapped(p); got != 1 {
		t.Errorf("%d uncapped, want only x", got)
	}
	p.ColUpper[2] = 5
	if got := countUncapped(p); got != 0 {
		t.Errorf("%d uncapped once z has a bound", got)
	}
}
