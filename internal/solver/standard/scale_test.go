package standard

import (
	"slices"
	"testing"

	"github.com/simplex/simplex/internal/lp"
)

func TestAResidueScalesAsTheZeroThatItIs(t *testing.T) {
	units := func(a lp.Matrix) []float64 {
		two := make([]float64, 2)
		return New(&lp.Problem{Cost: two, ColLower: two, ColUpper: two, RowLower: two, RowUpper: two, A: a}, true).Unit
	}
	want := units(lp.Matrix{Start: []int32{0, 2, 3}, Index: []int32{0, 1, 0}, Value: []float64{100, 1, 3}})
	got := units(lp.Matrix{Start: []int32{0, 2, 4}, Index: []int32{0, 1, 0, 1}, Value: []float64{100, 1, 3, 3e-33}})
	if !slices.Equal(got, want) {
		t.Errorf("the units are %v, want %v", got, want)
	}
}
