package lu

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/kernel"
)

const (
	// searchLimit is the number of rows and columns in which a pivot is sought.
	searchLimit = 4
	// usualDenseShare is the share of nonzeros from which the rest is factored as a dense block. From
	// quickDenseShare on, that is already the faster way to the factors, but it slows each solve.
	usualDenseShare, quickDenseShare = 0.3, 0.08
	// minDense is the smallest block for which that pays.
	minDense = 16
	// cubePerWork turns the cube of a block's size into the work of its products.
	cubePerWork = 80
)

// singletonPivot is the size from which the only entry of a row is a pivot whatever its column holds:
// it changes no other entry.
const singletonPivot = 1e-5

// interruptWork is the work between two questions whether to give up: a few milliseconds.
const interruptWork = 1 << 22

// markowitz factors the nucleus, what is left of a basis without its singletons. Each pivot is chosen
// for the least product of the other entries in its row and column, which bounds its fill-in, among
// entries large enough to be stable. Rows and columns have their own numbering here.
type markowitz struct {
	rows, cols         active
	rowOf, variableOf  []int32 // what a row and a column are outside
	rowSlot, colSlot   []int32
	colAt              []int32   // the column of each step
	largest            []float64 // the largest magnitude in each column, or negative if not known
	nonzeros           int
	threshold          float64
	work               int
	multiplier         []float64 // of each row in the current step, else zero
	seen               []int32   // the last visit to a column that had the row
	visit              int32
	denseRows, scratch []int32

	// The results: for each sparse step its pivot, its column of L and its row of U.
	pivots    []float64
	l, u      lp.Matrix
	inU       []int32 // the number of entries that each column has in u
	dependent []int32 // the columns that depend on the others
}

// run gives slots to all rows and columns that the singleton pass left. Dependent columns are put in
// k.dependent and their slots go to slacks. It reports false if it was interrupted.
func (k *markowitz) run(f *Factors, denseShare float64) bool {
	size := f.m - f.singles.singletons
	k.load(f, size)
	asked := 0
	interrupted := func() bool { return f.Interrupted != nil && f.Interrupted() }
	for left := size; left > len(k.dependent); left = size - len(k.pivots) {
		if left%4 == 0 && left >= minDense && float64(k.nonzeros) >= denseShare*float64(left)*float64(left) {
			return k.finishDense(f, left, interrupted)
		}
		if k.work > asked+interruptWork {
			if asked = k.work; interrupted() {
				return false
			}
		}
		if row, col := k.choosePivot(int32(left)); row == none {
			k.drop(col)
		} else {
			k.place(f, len(k.pivots), row, col)
			k.eliminate(row, col)
		}
	}
	slot := f.m - len(k.dependent)
	for i, row := range k.rowOf {
		if k.rowSlot[i] == noSlot {
			f.singles.order[slot] = int32(f.a.Lines()) + row
			slot++
		}
	}
	f.block.size = 0
	f.factorWork += k.work
	return true
}

// load copies the nucleus out of the basis.
func (k *markowitz) load(f *Factors, size int) {
	p := &f.singles
	k.threshold, k.work, k.nonzeros, k.visit = f.threshold, 0, 0, 0
	k.pivots, k.dependent = k.pivots[:0], k.dependent[:0]
	for _, factor := range []*lp.Matrix{&k.l, &k.u} {
		factor.Start, factor.Index, factor.Value = factor.Start[:0], factor.Index[:0], factor.Value[:0]
	}
	k.rowOf, k.variableOf = k.rowOf[:0], k.variableOf[:0]
	if size == 0 {
		return
	}
	k.rowSlot, k.colSlot, k.colAt = sized(k.rowSlot, size), sized(k.colSlot, size), sized(k.colAt, size)
	k.largest, k.multiplier = sized(k.largest, size), zeroed(k.multiplier, size)
	k.seen, k.inU = zeroed(k.seen, size), zeroed(k.inU, size)

	for _, count := range p.colCount {
		k.nonzeros += int(max(count, 0))
	}
	k.pivots = sized(k.pivots, size)[:0]
	k.rowOf, k.variableOf = sized(k.rowOf, size)[:0], sized(k.variableOf, size)[:0]
	k.rows.reset(size, k.nonzeros, false)
	k.cols.reset(size, k.nonzeros, true)
	local := p.rowStart // the singleton pass is done with it
	for row, slot := range f.SlotOf {
		if slot == noSlot {
			local[row] = int32(len(k.rowOf))
			k.rows.allot(local[row], p.rowCount[row])
			k.rowOf = append(k.rowOf, int32(row))
		}
	}
	for c, count := range p.colCount {
		if count < 0 {
			continue
		}
		j := int32(len(k.variableOf))
		k.variableOf = append(k.variableOf, p.cols[c])
		k.cols.allot(j, count)
		at := k.cols.lines[j].start
		index, value := f.a.Line(int(p.cols[c]))
		for e, row := range index {
			if f.SlotOf[row] == noSlot {
				l := &k.rows.lines[local[row]]
				k.rows.index[l.start+l.count] = j
				l.count++
				k.cols.index[at], k.cols.value[at] = local[row], value[e]
				at++
			}
		}
		k.cols.lines[j].count = count
	}
	for len(k.variableOf) < size { // An empty column stands for each variable that the basis lacks.
		k.variableOf = append(k.variableOf, none)
	}
	for i := int32(size) - 1; i >= 0; i-- {
		k.rows.link(i)
		k.cols.link(i)
		k.rowSlot[i], k.colSlot[i], k.largest[i] = noSlot, noSlot, -1
	}
	k.work += 10 * k.nonzeros
}

func (k *markowitz) place(f *Factors, step int, row, col int32) {
	slot := int32(f.singles.singletons + step)
	k.rowSlot[row], k.colSlot[col], k.colAt[step] = slot, slot, col
	f.SlotOf[k.rowOf[row]], f.RowAt[slot], f.singles.order[slot] = slot, k.rowOf[row], k.variableOf[col]
}

func (k *markowitz) largestIn(col int32) float64 {
	if k.largest[col] < 0 {
		_, value := k.cols.entries(col)
		var largest uint64 // magnitudes compare as their bits do, and without a branch
		for _, v := range value {
			largest = max(largest, math.Float64bits(v)<<1)
		}
		k.largest[col] = math.Float64frombits(largest >> 1)
	}
	return k.largest[col]
}

// choosePivot returns the next pivot, or none and a column that has no usable entry.
func (k *markowitz) choosePivot(left int32) (row, col int32) {
	if col = k.cols.first[0]; col != none {
		return none, col
	}
	row = none
	best, searched := int64(math.MaxInt64), 0
	for count := int32(1); count <= left; count++ {
		others := int64(count - 1)
		for j := k.cols.first[count]; j != none; j = k.cols.lines[j].next {
			largest := k.largestIn(j)
			if largest < singularPivot {
				return none, j
			}
			index, value := k.cols.entries(j)
			for e, i := range index {
				if fill := others * int64(k.rows.lines[i].count-1); fill < best && math.Abs(value[e]) >= k.threshold*largest {
					best, row, col = fill, i, j
				}
			}
			k.work += 3*len(index) + 10
			if searched++; searched >= searchLimit || best <= others*others {
				return row, col
			}
		}
		for i := k.rows.first[count]; i != none; i = k.rows.lines[i].next {
			for _, j := range k.rows.pattern(i) {
				if fill := others * int64(k.cols.lines[j].count-1); fill < best {
					if v := math.Abs(k.cols.value[k.cols.find(j, i)]); v >= singularPivot && (count == 1 && v >= singletonPivot || v >= k.threshold*k.largestIn(j)) {
						best, row, col = fill, i, j
					}
				}
			}
			k.work += 8*int(count) + 10
			if row == none { // All its entries are too small, and would be looked up again at every step.
				k.rows.park(i)
			} else if searched++; searched >= searchLimit || best <= others*int64(count) {
				return row, col
			}
		}
	}
	return row, col
}

// drop gives up on a column that depends on those already pivoted.
func (k *markowitz) drop(col int32) {
	k.cols.unlink(col)
	for _, i := range k.cols.pattern(col) {
		k.rows.unlink(i)
		k.rows.remove(i, col)
		k.rows.link(i)
	}
	k.dependent = append(k.dependent, col)
}

// eliminate makes one step of Gaussian elimination.
func (k *markowitz) eliminate(row, col int32) {
	k.rows.unlink(row)
	k.cols.unlink(col)
	k.rows.remove(row, col)
	pivot := k.cols.remove(col, row)
	k.pivots = append(k.pivots, pivot)

	below, value := k.cols.entries(col)
	for e, i := range below {
		k.rows.unlink(i)
		k.rows.remove(i, col)
		if math.Abs(value[e]) > kernel.Tiny {
			k.multiplier[i] = value[e] / pivot
			k.l.Add(i, k.multiplier[i])
		}
	}
	k.l.EndLine()
	changed, _ := k.l.Line(len(k.pivots) - 1)

	beside := k.rows.pattern(row)
	for _, j := range beside {
		k.cols.unlink(j)
		if v := k.cols.remove(j, row); math.Abs(v) > kernel.Tiny {
			k.u.Add(j, v)
			k.inU[j]++
			if len(changed) > 0 {
				k.subtract(j, v, changed)
			}
		}
		k.largest[j] = -1
		k.cols.link(j)
	}
	k.u.EndLine()

	for _, i := range below {
		k.multiplier[i] = 0
		k.rows.link(i)
	}
	k.nonzeros -= len(below) + len(beside) + 1
	k.work += 40 * (len(below) + len(beside) + 2)
}

// subtract takes v times the multipliers, which are in the changed rows, from column j.
func (k *markowitz) subtract(j int32, v float64, changed []int32) {
	k.visit++
	visit, seen, multiplier := k.visit, k.seen, k.multiplier
	index, value := k.cols.entries(j)
	for e, i := range index {
		value[e] -= v * multiplier[i]
		seen[i] = visit
	}
	k.cols.reserve(j, int32(len(changed)))
	line := &k.cols.lines[j]
	end := line.start + line.count
	fill, count := k.cols.index[end:], 0
	for _, i := range changed {
		fill[count] = i
		count += kernel.One(seen[i] != visit)
	}
	for e, i := range fill[:count] {
		k.cols.value[int(end)+e] = -v * multiplier[i]
		k.rows.reserve(i, 1)
		l := &k.rows.lines[i]
		k.rows.index[l.start+l.count] = j
		l.count++
	}
	line.count += int32(count)
	k.nonzeros += count
	k.work += 3*len(index)/2 + len(changed) + 5*count
}

// finishDense factors the last d rows and columns as a dense block, the sparser columns first.
func (k *markowitz) finishDense(f *Factors, d int, interrupted func() bool) bool {
	b := &f.block
	b.reset(d)
	rows, cols, place := k.denseRows[:0], k.scratch[:0], k.seen
	for i, slot := range k.rowSlot {
		if slot == noSlot {
			place[i] = int32(len(rows))
			rows = append(rows, int32(i))
		}
	}
	for count := 0; count <= d; count++ {
		for j := k.cols.first[count]; j != none; j = k.cols.lines[j].next {
			column := b.column(len(cols))
			index, value := k.cols.entries(j)
			for e, i := range index {
				column[place[i]] = value[e]
			}
			cols = append(cols, j)
		}
	}
	cols = append(cols, k.dependent...) // as columns of zeros
	k.denseRows, k.scratch, k.dependent = rows, cols, k.dependent[:0]
	if !b.factorize(rows, func(j int) { k.dependent = append(k.dependent, cols[j]) }, interrupted) {
		return false
	}
	for j := range cols {
		k.place(f, len(k.pivots)+j, rows[j], cols[j])
	}
	for _, col := range k.dependent {
		slot := k.colSlot[col]
		f.singles.order[slot], k.colSlot[col], k.inU[col] = int32(f.a.Lines())+f.RowAt[slot], noSlot, 0
	}
	f.factorWork += k.work + d*d*(4+d/cubePerWork)
	return true
}
