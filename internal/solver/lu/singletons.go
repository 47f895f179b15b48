package lu

import (
	"math"

	"github.com/simplex/simplex/internal/solver/kernel"
)

// singletonPass pivots on the slacks and singletons of a basis, which takes no arithmetic.
type singletonPass struct {
	order      []int32 // the variable at each slot
	singletons int     // the number of slots given out
	nonzeros   int     // in the columns that are not slacks

	cols     []int32 // the variables that are not slacks
	colCount []int32 // entries in rows without a slot; negative once the column has one
	colRows  []int32 // the exclusive-or of those rows: the row itself when one is left
	rowCount []int32
	rowStart []int32
	rowCols  []int32
	queue    []int32
}

// noSlot marks a row that has no slot yet.
const noSlot = math.MaxInt32

func (p *singletonPass) run(f *Factors, basic []int32) {
	p.placeSlacks(f, basic)
	p.index(f)
	p.pivotColumns(f)
	f.firstL = p.singletons
	p.pivotRows(f)
	f.factorWork += 12 * p.nonzeros
}

func (p *singletonPass) place(f *Factors, row, variable int32) {
	f.SlotOf[row], f.RowAt[p.singletons], p.order[p.singletons] = int32(p.singletons), row, variable
	p.singletons++
}

func (p *singletonPass) placeSlacks(f *Factors, basic []int32) {
	n := int32(f.a.Lines())
	p.order, p.cols, p.singletons = sized(p.order, f.m), sized(p.cols, f.m)[:0], 0
	for i := range f.SlotOf {
		f.SlotOf[i] = noSlot
	}
	for _, j := range basic {
		if j >= n {
			p.place(f, j-n, j)
		} else {
			p.cols = append(p.cols, j)
		}
	}
	f.slacks = p.singletons
}

// index counts the entries outside the slacks' rows and lists them by row.
func (p *singletonPass) index(f *Factors) {
	p.colCount, p.colRows = sized(p.colCount, len(p.cols)), sized(p.colRows, len(p.cols))
	p.rowCount, p.rowStart = zeroed(p.rowCount, f.m), sized(p.rowStart, f.m+1)
	p.nonzeros = 0
	for _, j := range p.cols {
		p.nonzeros += int(f.a.Start[j+1] - f.a.Start[j])
	}
	open := sized(p.queue, p.nonzeros+1) // the rows of the entries, column after column
	total := 0
	for c, j := range p.cols {
		index, _ := f.a.Line(int(j))
		from := total
		for _, i := range index {
			open[total] = i
			total += kernel.One(f.SlotOf[i] == noSlot)
		}
		p.colCount[c] = int32(total - from)
	}
	for _, i := range open[:total] {
		p.rowCount[i]++
	}
	var end int32
	for i, count := range p.rowCount {
		end += count
		p.rowStart[i] = end
	}
	p.rowStart[f.m] = end
	p.rowCols = sized(p.rowCols, total)
	p.queue = open
	for c, count := range p.colCount {
		var rows int32
		for _, i := range open[:count] {
			p.rowStart[i]--
			p.rowCols[p.rowStart[i]] = int32(c)
			rows ^= i
		}
		p.colRows[c], open = rows, open[count:]
	}
}

func (p *singletonPass) row(i int32) []int32 { return p.rowCols[p.rowStart[i]:p.rowStart[i+1]] }

func (p *singletonPass) pivotColumns(f *Factors) {
	queue, end := sized(p.queue, len(p.cols)+1), 0
	for c, count := range p.colCount {
		queue[end] = int32(c)
		end += kernel.One(count == 1)
	}
	for next := 0; next < end; next++ {
		c := queue[next]
		if p.colCount[c] != 1 {
			continue
		}
		i := p.colRows[c]
		p.place(f, i, p.cols[c])
		p.colCount[c], p.rowCount[i] = -1, -1
		for _, other := range p.row(i) {
			p.colRows[other] ^= i
			p.colCount[other]--
			queue[end] = other
			end += kernel.One(p.colCount[other] == 1)
		}
	}
	p.queue = queue
}

func (p *singletonPass) pivotRows(f *Factors) {
	queue, end := sized(p.queue, f.m+1), 0
	for i, count := range p.rowCount {
		queue[end] = int32(i)
		end += kernel.One(count == 1)
	}
	for next := 0; next < end; next++ {
		i := queue[next]
		if p.rowCount[i] != 1 {
			continue
		}
		row := p.row(i)
		for p.colCount[row[0]] < 0 {
			row = row[1:]
		}
		c := row[0]
		p.place(f, i, p.cols[c])
		p.colCount[c], p.rowCount[i] = -1, -1
		index, _ := f.a.Line(int(p.cols[c]))
		for _, other := range index {
			p.rowCount[other]--
			queue[end] = other
			end += kernel.One(p.rowCount[other] == 1)
		}
	}
	p.queue = queue
}
