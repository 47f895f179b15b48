package kernel

import (
	"math"
	"math/bits"
)

// Line is one column or row of a Triangle: its off-diagonal entries and the inverse of its diagonal.
type Line struct {
	From, To int32
	Scale    float64
}

// Triangle is a sparse triangular matrix. To solve with it is to take each line k in turn, multiply
// x[k] by its Scale, and subtract x[k] times its entries from x. A line whose Scale is zero is thereby
// out of the matrix.
//
// The plain solves visit every line. The marked solves visit only those whose bit is set in marks,
// and set the bit of every entry that they change. That finds the lines in order, as a depth-first
// search would, at a fraction of its cost.
type Triangle struct {
	Lines []Line
	Index []int32
	Value []float64
}

// lineWork is the cost of starting on a line, in units of one entry: mostly a mispredicted branch.
const lineWork = 8

// Entries returns the off-diagonal entries of line k.
func (t *Triangle) Entries(k int) ([]int32, []float64) {
	l := &t.Lines[k]
	return t.Index[l.From:l.To], t.Value[l.From:l.To]
}

// Sweep solves with count lines, from line k on in steps of ±1. It returns the work done.
func (t *Triangle) Sweep(x []float64, k, count, step int) int {
	if useAVX2 {
		return count + sweepAVX2(t, x, k, count, step)
	}
	return count + t.sweepGo(x, k, count, step)
}

func (t *Triangle) sweepGo(x []float64, k, count, step int) (work int) {
	lines, index, value := t.Lines, t.Index, t.Value
	for ; count > 0; count, k = count-1, k+step {
		p := at(x, k)
		if math.Float64bits(*p) == 0 {
			continue
		}
		l := at(lines, k)
		v := *p * l.Scale
		if !(math.Abs(v) > Tiny) {
			*p = 0
			continue
		}
		*p = v
		for e, to := l.From, l.To; e < to; e++ {
			*at(x, *at(index, e)) -= v * *at(value, e)
		}
		work += int(l.To-l.From) + lineWork
	}
	return work
}

// Mark sets bit i of marks.
func Mark(marks []uint64, i int32) { *at(marks, i>>6) |= 1 << (uint(i) & 63) }

// visit solves with line k and marks what it changes. It reports whether x[k] is left nonzero.
func (t *Triangle) visit(x []float64, marks []uint64, k int) (work int, nonzero bool) {
	p, l := at(x, k), at(t.Lines, k)
	v := *p * l.Scale
	if !(math.Abs(v) > Tiny) {
		*p = 0
		return lineWork, false
	}
	*p = v
	index, value := t.Index, t.Value
	for e, to := l.From, l.To; e < to; e++ {
		i := *at(index, e)
		*at(x, i) -= v * *at(value, e)
		Mark(marks, i)
	}
	return 2 * (int(l.To-l.From) + lineWork), true
}

// ForwardMarked solves with the marked lines below to, in ascending order, and clears their marks.
// It appends the lines that stay nonzero to list, which has room for them.
func (t *Triangle) ForwardMarked(x []float64, marks []uint64, to int, list []int32) (_ []int32, work int) {
	marks = marks[:to>>6+1]
	for w := skipZeros(marks); w < len(marks); w += skipZeros(marks[w:]) {
		for word := at(marks, w); *word != 0; {
			k := w<<6 + bits.TrailingZeros64(*word)
			if k >= to {
				return list, work
			}
			*word &= *word - 1
			cost, nonzero := t.visit(x, marks, k)
			work += cost
			if nonzero {
				list = append(list, int32(k))
			}
		}
	}
	return list, work
}

// BackwardMarked solves with the marked lines from line from on, in descending order, and clears their
// marks. It appends the lines that stay nonzero to list, which has room for them.
func (t *Triangle) BackwardMarked(x []float64, marks []uint64, from int, list []int32) (_ []int32, work int) {
	first := from >> 6
	for w := first + trimZeros(marks[first:]) - 1; w >= first; w = first + trimZeros(marks[first:w]) - 1 {
		for word := at(marks, w); *word != 0; {
			bit := bits.Len64(*word) - 1
			k := w<<6 + bit
			if k < from {
				return list, work
			}
			*word &^= 1 << (uint(bit) & 63)
			cost, nonzero := t.visit(x, marks, k)
			work += cost
			if nonzero {
				list = append(list, int32(k))
			}
		}
	}
	return list, work
}
