package kernel

import "github.com/simplex/simplex/internal/lp"

// These are products with a whole matrix, whose lines may have only a few entries each. Their time goes into reading
// memory, so each does in one pass all that the barrier method needs of it.

// ScatterLines adds to x each line of a, times its weight and its scale.
func ScatterLines(x []float64, a *lp.Matrix, weight, scale []float64) {
	index, value, k := a.Index, a.Value, int(a.Start[0])
	for j, end := range a.Start[1:] {
		for w := weight[j] * scale[j]; k < int(end); k++ {
			*at(x, *at(index, k)) += w * *at(value, k)
		}
	}
}

// GatherLines sets each result to the product of its line of a with x, less its offset, and all times its scale.
// The results may be the offsets.
func GatherLines(results []float64, a *lp.Matrix, x, offset, scale []float64) {
	index, value, k := a.Index, a.Value, int(a.Start[0])
	for j, end := range a.Start[1:] {
		sum := -offset[j]
		for ; k < int(end); k++ {
			sum += *at(value, k) * *at(x, *at(index, k))
		}
		results[j] = sum * scale[j]
	}
}

// SubtractProducts takes a·x off byIndex, and aᵀ·y off byLine.
func SubtractProducts(byIndex, byLine []float64, a *lp.Matrix, x, y []float64) {
	index, value, k := a.Index, a.Value, int(a.Start[0])
	for j, end := range a.Start[1:] {
		sum, weight := byLine[j], x[j]
		for ; k < int(end); k++ {
			i, v := *at(index, k), *at(value, k)
			*at(byIndex, i) -= weight * v
			sum -= v * *at(y, i)
		}
		byLine[j] = sum
	}
}

// AddOuterProducts adds up, for each of the listed lines of a, the products of each entry with itself and with those
// after it, times the line's scale. The products go in that order to the given places of sums.
func AddOuterProducts(sums []float64, places []int32, a *lp.Matrix, lines []int32, scale []float64) {
	value, next := a.Value, 0
	for _, j := range lines {
		for k, end := a.Start[j], a.Start[j+1]; k < end; k++ {
			factor := *at(value, k) * scale[j]
			for other := k; other < end; other++ {
				*at(sums, *at(places, next)) += factor * *at(value, other)
				next++
			}
		}
	}
}
