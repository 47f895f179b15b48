package exact

import (
	"math"
	"slices"
)

// A term is an entry of a sparse row or column, modulo the prime.
type term struct {
	index int32
	value uint64
}

// An elimination is Gaussian elimination modulo a prime. Any nonzero pivot is as accurate as any other,
// so pivots are chosen for sparsity alone, by Markowitz's count.
type elimination struct {
	*field
	rows             [][]term  // the part not yet eliminated; values are lifted
	cols             [][]int32 // the rows in which each column has, or once had, an entry
	rowSize, colSize buckets
	pivotRow         []uint64 // by column; zero between pivots
	seen             []int    // by column: the last update that met it
	updates          int

	// The factors: B = L·D·U with unit triangles, whose entries are stored negated and lifted. Pivot k has
	// a column of L, a row of U and an inverse in D.
	rowAt, colAt []int32
	lower, upper triangle
	inverse      []uint64
}

// updateWork is the work of updating one entry.
const updateWork = 5

// eliminate factors the square matrix with the given rows, which it takes over. If that is singular,
// there are fewer pivots than rows.
func eliminate(work *meter, f *field, rows [][]term) (*elimination, error) {
	n := len(rows)
	e := &elimination{
		field: f, rows: rows, cols: make([][]int32, n), rowSize: newBuckets(n), colSize: newBuckets(n),
		pivotRow: make([]uint64, n), seen: make([]int, n),
		lower: triangle{start: make([]int, 1, n+1)}, upper: triangle{start: make([]int, 1, n+1)},
	}
	counts, total := make([]int32, n), 0
	for _, row := range rows {
		total += len(row)
		for _, t := range row {
			counts[t.index]++
		}
	}
	room := make([]int32, total)
	for j, count := range counts {
		e.cols[j], room = room[:0:count], room[count:]
		e.colSize.set(int32(j), count)
	}
	for i, row := range rows {
		e.rowSize.set(int32(i), int32(len(row)))
		for _, t := range row {
			e.cols[t.index] = append(e.cols[t.index], int32(i))
		}
	}
	for {
		i, j := e.choosePivot()
		if i < 0 {
			return e, nil
		}
		if err := work.spend(int(e.colSize.size[j]), updateWork*len(e.rows[i])+numberWork); err != nil {
			return e, err
		}
		e.pivot(i, j)
	}
}

// pivotCandidates is how many of the shortest rows and columns are searched for a pivot.
const pivotCandidates = 4

// choosePivot returns an entry whose elimination causes little fill, or -1 if none is left.
func (e *elimination) choosePivot() (row, col int32) {
	row, col = -1, -1
	best, searched := int64(math.MaxInt64), 0
	cost := func(i, j int32) int64 { return int64(e.rowSize.size[i]-1) * int64(e.colSize.size[j]-1) }
	for size := 1; size <= len(e.rows) && searched < pivotCandidates; size++ {
		for j := e.colSize.first[size]; j >= 0 && searched < pivotCandidates && best > 0; j = e.colSize.next[j] {
			for _, i := range e.cols[j] {
				if cost(i, j) < best && find(e.rows[i], j) >= 0 {
					row, col, best = i, j, cost(i, j)
				}
			}
			searched++
			if size > 1 && e.rowSize.first[size] >= 0 && searched >= pivotCandidates/2 {
				break
			}
		}
		for i := e.rowSize.first[size]; i >= 0 && searched < pivotCandidates && best > 0; i = e.rowSize.next[i] {
			for _, t := range e.rows[i] {
				if cost(i, t.index) < best {
					row, col, best = i, t.index, cost(i, t.index)
				}
			}
			searched++
		}
		if best == 0 {
			break
		}
	}
	return row, col
}

func find(row []term, j int32) int {
	return slices.IndexFunc(row, func(t term) bool { return t.index == j })
}

// take removes the entry of row i in column j, and returns it or zero.
func (e *elimination) take(i, j int32) uint64 {
	row := e.rows[i]
	k := find(row, j)
	if k < 0 {
		return 0
	}
	value := row[k].value
	row[k], e.rows[i] = row[len(row)-1], row[:len(row)-1]
	return value
}

func (e *elimination) pivot(i, j int32) {
	inverse := e.lift(e.invert(e.reduce(0, e.take(i, j))))
	row := e.rows[i]
	e.rows[i] = nil
	e.rowSize.set(i, 0)
	e.colSize.set(j, 0)
	e.rowAt, e.colAt, e.inverse = append(e.rowAt, i), append(e.colAt, j), append(e.inverse, inverse)
	sizes := make([]int32, len(row))
	for k, t := range row {
		e.pivotRow[t.index], sizes[k] = t.value, e.colSize.size[t.index]
		e.colSize.set(t.index, 0)
		e.upper.terms = append(e.upper.terms, term{t.index, e.neg(e.mul(t.value, inverse))})
	}
	for _, other := range e.cols[j] {
		if value := e.take(other, j); value != 0 {
			factor := e.neg(e.mul(value, inverse))
			e.lower.terms = append(e.lower.terms, term{other, factor})
			e.update(other, factor, row)
		}
	}
	for k, t := range row {
		// While it was in no bucket, a column's size counted its gains and losses.
		change := e.colSize.size[t.index]
		e.pivotRow[t.index], e.colSize.size[t.index] = 0, 0
		e.colSize.set(t.index, sizes[k]+change-1)
	}
	e.lower.endLine()
	e.upper.endLine()
}

// update adds factor times the pivot row to row i.
func (e *elimination) update(i int32, factor uint64, pivotRow []term) {
	e.updates++
	row, kept, met := e.rows[i], 0, 0
	for k := 0; k < len(row) && len(pivotRow) > 0; k++ {
		t := row[k]
		if value := e.pivotRow[t.index]; value != 0 {
			e.seen[t.index] = e.updates
			met++
			if t.value = e.add(t.value, e.mul(value, factor)); t.value == 0 {
				e.colSize.size[t.index]--
				continue
			}
		}
		row[kept] = t
		kept++
	}
	if len(pivotRow) > 0 {
		row = slices.Grow(row[:kept], len(pivotRow)-met)
	}
	for k := 0; met < len(pivotRow); k++ {
		if t := pivotRow[k]; e.seen[t.index] != e.updates {
			met++
			row = append(row, term{t.index, e.mul(t.value, factor)})
			e.cols[t.index] = append(e.cols[t.index], i)
			e.colSize.size[t.index]++
		}
	}
	e.rows[i] = row
	e.rowSize.set(i, int32(len(row)))
}

// buckets keeps a linked list of the lines of each size but zero.
type buckets struct{ size, first, next, previous []int32 }

func newBuckets(n int) buckets {
	return buckets{make([]int32, n), slices.Repeat([]int32{-1}, n+1), make([]int32, n), make([]int32, n)}
}

func (b *buckets) set(i, size int32) {
	if old := b.size[i]; old > 0 {
		next, previous := b.next[i], b.previous[i]
		if previous < 0 {
			b.first[old] = next
		} else {
			b.next[previous] = next
		}
		if next >= 0 {
			b.previous[next] = previous
		}
	}
	if b.size[i] = size; size > 0 {
		next := b.first[size]
		b.first[size], b.next[i], b.previous[i] = i, next, -1
		if next >= 0 {
			b.previous[next] = i
		}
	}
}
