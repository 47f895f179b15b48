package lu

import (
	"math"
	"slices"

	"github.com/simplex/simplex/internal/solver/kernel"
)

// singletonPass pivots on the slacks and singletons of a basis, which takes no arithmetic.
//
// Their order decides which slots share the caches. Neighbours in the model tend to meet in a solve, so the variables
// are taken in the model's order. Where the solves are hypersparse, the singletons that a pivot makes come right after
// it, which keeps a subtree of a network together. Otherwise they wait their turn, so that the steps of a sweep seldom
// depend on the ones just before.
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
	isBasic  []uint64 // a bit for each variable
}

// noSlot marks a row that has no slot yet.
const noSlot = math.MaxInt32

func (p *singletonPass) run(f *Factors, basic []int32, omit []bool) {
	p.placeSlacks(f, basic, omit)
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

func (p *singletonPass) placeSlacks(f *Factors, basic []int32, omit []bool) {
	n := int32(f.a.Lines())
	p.order, p.cols, p.singletons = sized(p.order, f.m), sized(p.cols, f.m)[:0], 0
	for i := range f.SlotOf {
		f.SlotOf[i] = noSlot
	}
	p.isBasic = zeroed(p.isBasic, (int(n)+f.m)/64+1)
	for _, j := range basic {
		kernel.Mark(p.isBasic, j)
	}
	p.cols = listBits(p.cols, p.isBasic)
	columns, _ := slices.BinarySearch(p.cols, n)
	for i, isOmitted := range omit {
		if isOmitted {
			p.place(f, int32(i), n+int32(i))
		}
	}
	f.omitted = p.singletons
	for _, j := range p.cols[columns:] {
		if f.SlotOf[j-n] == noSlot {
			p.place(f, j-n, j)
		}
	}
	p.cols = p.cols[:columns]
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

// A singletonQueue holds the rows or columns that wait to be pivoted on.
type singletonQueue struct {
	lines      []int32
	next, end  int
	depthFirst bool
}

// newQueue returns a queue of the lines whose count is one.
func (p *singletonPass) newQueue(counts []int32, depthFirst bool) singletonQueue {
	p.queue = sized(p.queue, len(counts)+1)
	q := singletonQueue{lines: p.queue, depthFirst: depthFirst}
	for k, count := range counts {
		q.add(int32(k), count == 1)
	}
	if depthFirst {
		slices.Reverse(q.lines[:q.end])
	}
	return q
}

// add adds a line if it is a singleton, without a branch.
func (q *singletonQueue) add(k int32, isSingleton bool) {
	q.lines[q.end] = k
	q.end += kernel.One(isSingleton)
}

func (q *singletonQueue) take() int32 {
	if q.depthFirst {
		q.end--
		return q.lines[q.end]
	}
	q.next++
	return q.lines[q.next-1]
}

func (p *singletonPass) pivotColumns(f *Factors) {
	queue := p.newQueue(p.colCount, f.isHypersparse())
	for queue.next < queue.end {
		c := queue.take()
		if p.colCount[c] != 1 {
			continue
		}
		i := p.colRows[c]
		p.place(f, i, p.cols[c])
		p.colCount[c], p.rowCount[i] = -1, -1
		for _, other := range p.row(i) {
			p.colRows[other] ^= i
			p.colCount[other]--
			queue.add(other, p.colCount[other] == 1)
		}
	}
}

func (p *singletonPass) pivotRows(f *Factors) {
	queue := p.newQueue(p.rowCount, f.isHypersparse())
	for queue.next < queue.end {
		i := queue.take()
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
			queue.add(other, p.rowCount[other] == 1)
		}
	}
}
