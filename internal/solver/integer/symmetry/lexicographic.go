package symmetry

import (
	"cmp"
	"maps"
	"slices"

	"github.com/simplex/simplex/internal/lp"
)

// integerOrder returns the integer columns, with the leaders first and then the narrowest, of which a row can compare
// most. Of the points that are alike, the one that is lexicographically largest in this order has each leader the largest of its orbit.
func (g *graph) integerOrder() (order []int) {
	isListed := make([]bool, g.p.Cols())
	list := func(j int) {
		if g.p.Integer[j] && !isListed[j] {
			order, isListed[j] = append(order, j), true
		}
	}
	for _, l := range g.chain {
		list(l.leader)
	}
	leaders := len(order)
	for j := range isListed {
		list(j)
	}
	width := func(j int) float64 { return g.p.ColUpper[j] - g.p.ColLower[j] }
	slices.SortStableFunc(order[leaders:], func(j, k int) int { return cmp.Compare(width(j), width(k)) })
	return order
}

// largestWeight bounds the coefficients of a lexicographic row, which grow geometrically.
const largestWeight = 512

// lexicographicRow returns a row that keeps a point lexicographically no smaller than its image under a permutation,
// which may be nil. It reads the first columns that move as the digits of a number (Friedman, 2007). It reports false if
// that says no more than the row of a leader.
func lexicographicRow(p *lp.Problem, order, image []int) (row lp.Row, ok bool) {
	weights, largest, digits := map[int32]float64{}, 1.0, 0
	for k := 0; k < len(order) && image != nil; k++ {
		j := order[k]
		if _, isCompared := weights[int32(j)]; image[j] == j || isCompared && image[image[j]] == j {
			continue
		}
		if base := 1 + p.ColUpper[j] - p.ColLower[j]; digits > 0 {
			if largest *= base; largest > largestWeight {
				break
			}
			for earlier := range weights {
				weights[earlier] *= base
			}
		}
		weights[int32(j)]++
		weights[int32(image[j])]--
		digits++
	}
	row.Upper = lp.Inf
	for _, j := range slices.Sorted(maps.Keys(weights)) {
		if weights[j] != 0 {
			row.Index, row.Value = append(row.Index, j), append(row.Value, weights[j])
		}
	}
	return row, digits > 1
}
