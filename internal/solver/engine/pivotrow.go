package engine

import (
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/kernel"
	"github.com/simplex/simplex/internal/solver/lu"
)

// denseRowShare is the number of entries to add up, as a share of the variables, from which a pivot row
// is treated as dense: vector loops over all of it then beat following a list.
const denseRowShare = 0.12

// pivotRow computes combinations of the rows of [A I], over the nonbasic variables; the entries of basic
// ones are arbitrary. For that it keeps A by row, with the nonbasic entries first in each row.
type pivotRow struct {
	value []float64
	index []int32 // the nonzeros, unless dense
	dense bool

	rows        kernel.RowMatrix
	partitioned bool
}

// reset prepares for the given columns. The rows are empty until partition is called.
func (r *pivotRow) reset(c *columns) {
	r.clear()
	size, a := c.m+c.n, &r.rows
	r.value, r.index, r.partitioned = sized(r.value, size), sized(r.index, size+1)[:0], false
	a.Cols, a.Spans = c.n, sized(a.Spans, c.m)
	clear(a.Spans)
	for _, i := range c.form.A.Index {
		a.Spans[i].End++
	}
	var start int32
	for i, span := range a.Spans {
		a.Spans[i] = kernel.RowSpan{Start: start, Split: start, End: start + span.End}
		start += (span.End + kernel.RowPad - 1) &^ (kernel.RowPad - 1)
	}
	a.Index, a.Value = sized(a.Index, int(start)+kernel.FindRoom), sized(a.Value, int(start))
	for i, span := range a.Spans {
		for e := span.End; e%kernel.RowPad != 0; e++ {
			a.Index[e], a.Value[e] = int32(c.n+i), 0
		}
	}
}

// invalidate notes that the basis has changed by more than exchanges.
func (r *pivotRow) invalidate() { r.partitioned = false }

// partition fills the rows for the given basis, unless they are up to date.
func (r *pivotRow) partition(byCol *lp.Matrix, status []lp.BasisStatus) {
	if r.partitioned {
		return
	}
	r.partitioned = true
	spans, col, entry := r.rows.Spans, r.rows.Index, r.rows.Value
	// The basic entries fill each row from its end, and then the others go on from there.
	fill := func(basic bool) {
		for j := r.rows.Cols - 1; j >= 0; j-- {
			if (status[j] == lp.Basic) == basic {
				index, value := byCol.Line(j)
				for k, i := range index {
					spans[i].Start--
					col[spans[i].Start], entry[spans[i].Start] = int32(j), value[k]
				}
			}
		}
	}
	for i := range spans {
		spans[i].Start = spans[i].End
	}
	fill(true)
	for i := range spans {
		spans[i].Split = spans[i].Start
	}
	fill(false)
}

// exchange moves the entries of the two variables of a pivot across the split.
func (r *pivotRow) exchange(byCol *lp.Matrix, entering, leaving int) {
	a := &r.rows
	if entering < a.Cols {
		index, _ := byCol.Line(entering)
		for _, i := range index {
			row := &a.Spans[i]
			at := row.Start + int32(kernel.Find(a.Index[row.Start:row.Split], int32(entering)))
			row.Split--
			r.swap(at, row.Split)
		}
	}
	if leaving < a.Cols {
		index, _ := byCol.Line(leaving)
		for _, i := range index {
			row := &a.Spans[i]
			r.swap(row.Split+int32(kernel.Find(a.Index[row.Split:row.End], int32(leaving))), row.Split)
			row.Split++
		}
	}
}

func (r *pivotRow) swap(e, f int32) {
	index, value := r.rows.Index, r.rows.Value
	index[e], index[f] = index[f], index[e]
	value[e], value[f] = value[f], value[e]
}

// compute sets the pivot row to the rows weighted by y, a result of btran. It returns the work done.
func (r *pivotRow) compute(y *lu.Vector, rowAt []int32) (work int) {
	r.clear()
	a, limit := &r.rows, int(denseRowShare*float64(len(r.value)))
	for _, slot := range y.Index {
		row := &a.Spans[rowAt[slot]]
		if work += int(row.Split-row.Start) + 1; work > limit {
			r.dense = true
			return r.addTo(r.value, 1, y, rowAt) + len(r.value)
		}
	}
	for _, slot := range y.Index {
		i, weight := rowAt[slot], y.Value[slot]
		row := &a.Spans[i]
		r.index = kernel.ScatterListed(r.value, r.index, a.Index[row.Start:row.Split], a.Value[row.Start:row.Split], weight)
		r.value[a.Cols+int(i)] = weight
		r.index = append(r.index, int32(a.Cols)+i)
	}
	return 2*work + 12*len(y.Index) + 8*len(r.index)
}

// addTo adds factor times the rows weighted by y to the dense vector x. It returns the work done.
func (r *pivotRow) addTo(x []float64, factor float64, y *lu.Vector, rowAt []int32) (work int) {
	return r.rows.Combine(x, factor, y.Index, y.Value, rowAt) + 8*len(y.Index)
}

// addWholeRow adds factor times row i, basic entries included, to the dense vector x.
func (r *pivotRow) addWholeRow(x []float64, i int, factor float64) {
	a := &r.rows
	row := &a.Spans[i]
	kernel.Scatter(x, a.Index[row.Start:row.End], a.Value[row.Start:row.End], factor)
	x[a.Cols+i] += factor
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
