package lu

import (
	"math"
	"slices"

	"github.com/simplex/simplex/internal/solver/kernel"
)

const (
	// panel is the number of columns that are factored before the later ones hear of them. Nearly all the arithmetic
	// is then one product of matrices for each panel.
	panel = 48
	// strip is the number of rows of a panel that a product takes, so that they stay in the cache.
	strip = 512
)

// elimination is the scratch of the dense factorization.
type elimination struct {
	swapped [panel]int // the row that each column of the panel has exchanged with its own
	// The later columns that have entries in the rows of the panel, and those entries.
	columns []int32
	upper   []float64
	lower   []float64 // a strip of the panel, packed
	quads   []int32
}

// reset makes the block a square of zeros. A small one gets room to grow, which a large one is not worth.
func (b *denseBlock) reset(size int) {
	const mostSpare = 1 << 18
	cells := size * size
	if b.size = size; cells > cap(b.a) {
		b.a = make([]float64, cells, cells+min(cells/2, mostSpare))
		return
	}
	b.a = zeroed(b.a, cells)
}

// factorize runs Gaussian elimination with partial pivoting, permuting rows along with the array.
// A column that depends on those before it is passed to dependent and treated as a unit column.
// It reports false if it was interrupted.
func (b *denseBlock) factorize(rows []int32, dependent func(j int), interrupted func() bool) bool {
	b.inverse = sized(b.inverse, b.size)
	for first := 0; first < b.size; first += panel {
		if interrupted() {
			return false
		}
		end := min(first+panel, b.size)
		for j := first; j < end; j++ {
			b.catchUp(b.column(j), first, j)
			if !b.pivot(first, j, rows) {
				dependent(j)
			}
		}
		for j := range first {
			b.swapRows(b.column(j), first, end)
		}
		b.solveUpper(first, end)
		for from := end; from < b.size; from += strip {
			b.subtractProduct(first, end, from, min(from+strip, b.size))
		}
	}
	return true
}

// swapRows makes in x the exchanges of the panel's columns from first to end.
func (b *denseBlock) swapRows(x []float64, first, end int) {
	for k, other := range b.swapped[:end-first] {
		x[first+k], x[other] = x[other], x[first+k]
	}
}

// catchUp applies to x the panel's columns from first to end.
func (b *denseBlock) catchUp(x []float64, first, end int) {
	b.swapRows(x, first, end)
	k := first
	for ; k+4 <= end; k += 4 {
		b.eliminate4(k, x)
	}
	for ; k < end; k++ {
		kernel.Axpy(x[k+1:], b.column(k)[k+1:], -x[k])
	}
}

// pivot brings the largest entry of column j to the diagonal, in the panel so far, and divides those below by it.
func (b *denseBlock) pivot(first, j int, rows []int32) bool {
	x := b.column(j)
	best, largest := j, 0.0
	for i := j; i < len(x); i++ {
		if v := math.Abs(x[i]); v > largest {
			best, largest = i, v
		}
	}
	if largest < singularPivot {
		b.swapped[j-first] = j
		clear(x)
		x[j], b.inverse[j] = 1, 1
		return false
	}
	b.swapped[j-first], rows[j], rows[best] = best, rows[best], rows[j]
	for k := first; k <= j; k++ {
		column := b.column(k)
		column[j], column[best] = column[best], column[j]
	}
	inverse := 1 / x[j]
	b.inverse[j] = inverse
	for i := j + 1; i < len(x); i++ {
		x[i] *= inverse
	}
	return true
}

// solveUpper finishes the rows of U from first to end, in the columns after the panel, and collects their entries.
func (b *denseBlock) solveUpper(first, end int) {
	b.columns, b.upper = b.columns[:0], b.upper[:0]
	for j := end; j < b.size; j++ {
		x := b.column(j)
		b.swapRows(x, first, end)
		if !slices.ContainsFunc(x[first:end], func(v float64) bool { return v != 0 }) {
			continue
		}
		for k := first; k < end; k += 4 {
			b.eliminate4(k, x[:end])
		}
		b.columns, b.upper = append(b.columns, int32(j)), append(b.upper, x[first:end]...)
	}
}

// subtractProduct takes the panel's columns of L times its rows of U off the later columns, in the rows from..to.
// The kernel goes by rows, so it is given the transpose.
func (b *denseBlock) subtractProduct(first, end, from, to int) {
	b.quads = b.quads[:0]
	for i := from; i < to; i += kernel.Quad {
		b.quads = append(b.quads, int32(i))
	}
	depth := end - first
	b.lower = sized(b.lower, kernel.PackedSize(len(b.quads), depth))
	for k := range depth {
		kernel.PackRow(b.lower, k, depth, b.column(first + k)[from:to])
	}
	p := kernel.Product{
		A: b.upper, AStride: depth, B: b.lower, Depth: depth,
		C: b.a, CStride: b.size, Rows: b.columns, Quads: b.quads, Whole: len(b.quads),
	}
	p.Subtract()
}
