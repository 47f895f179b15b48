package lp

import "slices"

// Row is the constraint Lower ≤ Σ Value[k]·x[Index[k]] ≤ Upper. It holds no zero and no column twice.
type Row struct {
	Index        []int32
	Value        []float64
	Lower, Upper float64
}

// Activity returns the value of the row's sum at x.
func (r *Row) Activity(x []float64) (sum float64) {
	value := r.Value[:len(r.Index)]
	for k, j := range r.Index {
		sum += value[k] * x[j]
	}
	return sum
}

// Entries returns a copy of the row's coefficients.
func (r *Row) Entries() []Entry {
	entries := make([]Entry, len(r.Index))
	for k, j := range r.Index {
		entries[k] = Entry{j, r.Value[k]}
	}
	return entries
}

// RowList returns the constraints of p one by one.
func (p *Problem) RowList() []Row {
	byRow, rows := p.A.Transpose(p.Rows()), make([]Row, p.Rows())
	for i := range rows {
		index, value := byRow.Line(i)
		rows[i] = Row{index[:len(index):len(index)], value[:len(index):len(index)], p.RowLower[i], p.RowUpper[i]}
	}
	return rows
}

// ObjectiveRow returns the costs as a row without bounds.
func (p *Problem) ObjectiveRow() *Row {
	row := &Row{Lower: -Inf, Upper: Inf}
	for j, c := range p.Cost {
		if c != 0 {
			row.Index, row.Value = append(row.Index, int32(j)), append(row.Value, c)
		}
	}
	return row
}

// SetRows replaces all the constraints of p, without writing to the memory of the old ones.
func (p *Problem) SetRows(rows []Row) {
	size := 0
	for i := range rows {
		size += len(rows[i].Index)
	}
	byRow := Matrix{make([]int32, 1, len(rows)+1), make([]int32, 0, size), make([]float64, 0, size)}
	p.RowLower, p.RowUpper, p.RowNames = make([]float64, len(rows)), make([]float64, len(rows)), nil
	for i, row := range rows {
		byRow.Index, byRow.Value = append(byRow.Index, row.Index...), append(byRow.Value, row.Value...)
		byRow.EndLine()
		p.RowLower[i], p.RowUpper[i] = row.Lower, row.Upper
	}
	p.A = byRow.Transpose(p.Cols())
}

// Spare returns the room to leave after n elements, so that adding a few does not move them all.
func Spare(n int) int { return n / 64 }

// Resized returns n zeros, in the memory of s if that is enough. New memory has a little to spare, and more
// if s is outgrowing the old.
func Resized[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n, n+Spare(n)+min(cap(s), n)/4)
	}
	clear(s[:n])
	return s[:n]
}

// Picked returns the listed entries of from, in the memory of to if that is enough. If the list ascends, the two may be the same.
func Picked[T any](to, from []T, list []int32) []T {
	to = slices.Grow(to[:0], len(list))[:len(list)]
	for k, j := range list {
		to[k] = from[j]
	}
	return to
}
