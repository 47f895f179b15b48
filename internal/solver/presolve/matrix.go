package presolve

import "github.com/simplex/simplex/internal/lp"

// Matrix is a sparse matrix that changes, held both by rows and by columns. The presolve of integer programs works
// on one too. A line that has been returned stays valid until it is read or changed again.
type Matrix struct{ rows, cols lines }

// Load copies a, which is stored by column and has m rows.
func (x *Matrix) Load(a lp.Matrix, m, n int) {
	room := min(a.Nonzeros(), a.Nonzeros()/16+8*m) // for fill-in, which comes with the removal of rows
	x.rows, x.cols = newLines(a.TransposeWithRoom(m, room), m), newLines(withRoom(a, room), n)
	x.rows.cross, x.cols.cross = &x.cols, &x.rows
}

// Row returns the entries of a row that has not been removed.
func (x *Matrix) Row(i int32) ([]int32, []float64) { return x.rows.get(i) }

// Column returns the entries of a column that has not been removed.
func (x *Matrix) Column(j int32) ([]int32, []float64) { return x.cols.get(j) }

// RowLength returns the number of entries of a row, which is negative once it has been removed.
func (x *Matrix) RowLength(i int32) int { return int(x.rows.count[i]) }

// ColumnLength is RowLength for a column.
func (x *Matrix) ColumnLength(j int32) int { return int(x.cols.count[j]) }

// RemoveRow removes a row.
func (x *Matrix) RemoveRow(i int32) { x.rows.remove(i) }

// RemoveColumn removes a column.
func (x *Matrix) RemoveColumn(j int32) { x.cols.remove(j) }

func (l *lines) remove(k int32) {
	index, _ := l.get(k)
	for _, i := range index {
		l.cross.count[i]--
	}
	l.count[k] = dead
}

// AddRow appends a row, and returns its number.
func (x *Matrix) AddRow(index []int32, value []float64) int32 {
	rows := &x.rows
	i, length := int32(len(rows.count)), int32(len(index))
	rows.spans, rows.count = append(rows.spans, span{int32(len(rows.index)), length, length}), append(rows.count, length)
	rows.index, rows.value = append(rows.index, index...), append(rows.value, value...)
	for e, j := range index {
		x.cols.insert(j, i, value[e])
	}
	return i
}

// shorter returns the row or the column of an entry, whichever is quicker to search, and then the other.
func (x *Matrix) shorter(i, j int32) (short, long *lines, a, b int32) {
	if x.cols.spans[j].length < x.rows.spans[i].length {
		return &x.cols, &x.rows, j, i
	}
	return &x.rows, &x.cols, i, j
}

// Entry returns the entry in row i and column j, or zero.
func (x *Matrix) Entry(i, j int32) float64 {
	short, _, a, b := x.shorter(i, j)
	if at := short.find(a, b); at >= 0 {
		return short.value[at]
	}
	return 0
}

// Set changes the entry in row i and column j. Zero deletes it.
func (x *Matrix) Set(i, j int32, value float64) {
	short, long, a, b := x.shorter(i, j)
	if at := short.find(a, b); at >= 0 {
		short.set(a, at, value)
		long.set(b, long.locate(b, a), value)
	} else if value != 0 {
		short.insert(a, b, value)
		long.insert(b, a, value)
	}
}

// ParallelRows calls merge for rows that are ratio times an earlier one, to within a relative error. Merge may
// remove either.
func (x *Matrix) ParallelRows(relativeError float64, merge func(earlier, i int32, ratio float64)) {
	x.rows.findParallel(relativeError, merge)
}

// ParallelColumns is ParallelRows for the columns.
func (x *Matrix) ParallelColumns(relativeError float64, merge func(earlier, j int32, ratio float64)) {
	x.cols.findParallel(relativeError, merge)
}
