package engine

import (
	"github.com/simplex/simplex/internal/kernel"
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/lu"
)

// denseRowShare is the number of entries to add up, as a share of the variables, from which a pivot row
// is treated as dense: vector loops over all of it then beat following a list.
var denseRowShare = kernel.Tune("denserow", 0.12)

// pivotRow computes combinations of the rows of [A I], over the nonbasic variables. For that it keeps A
// by row, with the nonbasic entries first in each row.
type pivotRow struct {
	value []float64
	index []int32 // the nonzeros, unless dense
	dense bool

	n           int
	rows        []rowSpan
	col         []int32
	entry       []float64
	partitioned bool
}

// rowSpan locates a row: its nonbasic entries end, and its basic ones begin, at split.
type rowSpan struct{ start, split, end int32 }

// reset prepares for the given model. The rows are empty until partition is called.
func (r *pivotRow) reset(s *model) {
	r.clear()
	size, nonzeros := s.m+s.n, s.a.Nonzeros()
	r.n, r.partitioned = s.n, false
	r.value, r.index, r.rows = sized(r.value, size), sized(r.index, size+1)[:0], sized(r.rows, s.m)
	r.col, r.entry = sized(r.col, nonzeros+8)[:nonzeros], sized(r.entry, nonzeros)
	clear(r.rows)
	for _, i := range s.a.Index {
		r.rows[i].end++
	}
	var start int32
	for i := range r.rows {
		end := start + r.rows[i].end
		r.rows[i], start = rowSpan{start, start, end}, end
	}
}

// invalidate notes that the basis has changed by more than exchanges.
func (r *pivotRow) invalidate() { r.partitioned = false }

// partition fills the rows for the given basis, unless they are up to date.
func (r *pivotRow) partition(a *lp.Matrix, position []lp.Position) {
	if r.partitioned {
		return
	}
	r.partitioned = true
	for i := range r.rows {
		r.rows[i].split = r.rows[i].start
	}
	fill := func(basic bool) {
		for j, p := range position[:r.n] {
			if (p == lp.Basic) == basic {
				index, value := a.Line(j)
				for k, i := range index {
					at := r.rows[i].split
					r.rows[i].split++
					r.col[at], r.entry[at] = int32(j), value[k]
				}
			}
		}
	}
	fill(false)
	fill(true)
	for j, p := range position[:r.n] {
		if p == lp.Basic {
			index, _ := a.Line(j)
			for _, i := range index {
				r.rows[i].split--
			}
		}
	}
}

// exchange moves the entries of the two variables of a pivot across the split.
func (r *pivotRow) exchange(a *lp.Matrix, entering, leaving int) {
	if entering < r.n {
		index, _ := a.Line(entering)
		for _, i := range index {
			row := &r.rows[i]
			at := row.start + int32(kernel.Find(r.col[row.start:row.split], int32(entering)))
			row.split--
			r.swap(at, row.split)
		}
	}
	if leaving < r.n {
		index, _ := a.Line(leaving)
		for _, i := range index {
			row := &r.rows[i]
			r.swap(row.split+int32(kernel.Find(r.col[row.split:row.end], int32(leaving))), row.split)
			row.split++
		}
	}
}

func (r *pivotRow) swap(a, b int32) {
	r.col[a], r.col[b] = r.col[b], r.col[a]
	r.entry[a], r.entry[b] = r.entry[b], r.entry[a]
}

// compute sets the pivot row to the rows weighted by y, a result of btran. It returns the work done.
func (r *pivotRow) compute(y *lu.Vector, rowAt []int32) (work int) {
	r.clear()
	limit := int(denseRowShare * float64(len(r.value)))
	for _, slot := range y.Index {
		row := &r.rows[rowAt[slot]]
		if work += int(row.split-row.start) + 1; work > limit {
			r.dense = true
			return r.addTo(r.value, 1, y, rowAt) + len(r.value)
		}
	}
	for _, slot := range y.Index {
		i, weight := rowAt[slot], y.Value[slot]
		row := &r.rows[i]
		r.index = kernel.ScatterListed(r.value, r.index, r.col[row.start:row.split], r.entry[row.start:row.split], weight)
		r.value[r.n+int(i)] = weight
		r.index = append(r.index, int32(r.n)+i)
	}
	return 2*work + 12*len(y.Index) + 8*len(r.index)
}

// addTo adds factor times the rows weighted by y to the dense vector x. It returns the work done.
func (r *pivotRow) addTo(x []float64, factor float64, y *lu.Vector, rowAt []int32) (work int) {
	for _, slot := range y.Index {
		i, weight := rowAt[slot], factor*y.Value[slot]
		row := &r.rows[i]
		kernel.Scatter(x, r.col[row.start:row.split], r.entry[row.start:row.split], weight)
		x[r.n+int(i)] += weight
		work += int(row.split-row.start) + 10
	}
	return work
}

// addWholeRow adds factor times row i, basic entries included, to the dense vector x.
func (r *pivotRow) addWholeRow(x []float64, i int, factor float64) {
	row := &r.rows[i]
	kernel.Scatter(x, r.col[row.start:row.end], r.entry[row.start:row.end], factor)
	x[r.n+i] += factor
}

// list returns the indices of the nonzeros.
func (r *pivotRow) list() []int32 {
	if r.dense {
		r.index = kernel.Nonzeros(r.index, r.value)
	}
	return r.index
}

// subtractFrom subtracts step times the pivot row from x.
func (r *pivotRow) subtractFrom(x []float64, step float64) {
	if r.dense {
		kernel.Axpy(x, r.value, -step)
		return
	}
	for _, j := range r.index {
		x[j] -= step * r.value[j]
	}
}

func (r *pivotRow) clear() {
	if r.dense {
		clear(r.value)
	} else {
		for _, j := range r.index {
			r.value[j] = 0
		}
	}
	r.index, r.dense = r.index[:0], false
}
