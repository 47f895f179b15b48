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

// Triangle is a sparse triangular matrix, with the entries of each line divided by its diagonal. To solve
// with it is to take each line k in turn, subtract x[k] times its entries from x, and multiply x[k] by its
// Scale. A line whose Scale and entries are zero is thereby out of the matrix.
//
// There are two ways to do that. A hypersparse solve visits only the lines whose bit is set in marks, and sets
// the bit of every entry that it changes. That finds the lines in order, as a depth-first search would, at
// a fraction of its cost; but the processor cannot predict its branches. A sweep runs over all entries in
// one loop without any other branch, and is faster once a tenth or so of the lines have to be visited.
type Triangle struct {
	Lines []Line
	Index []int32
	Value []float64
	Owner []int32 // the line of each entry; needed only for a sweep
}

// Entries returns the off-diagonal entries of line k.
func (t *Triangle) Entries(k int) ([]int32, []float64) {
	l := &t.Lines[k]
	return t.Index[l.From:l.To], t.Value[l.From:l.To]
}

// Sweep applies count entries, from entry e on in steps of ±1. The scaling is left to Settle.
func (t *Triangle) Sweep(x []float64, e, count, step int) {
	if useAVX2 {
		sweepAVX2(t, x, e, count, step)
		return
	}
	t.sweepGo(x, e, count, step)
}

func (t *Triangle) sweepGo(x []float64, e, count, step int) {
	index, value, owner := t.Index, t.Value, t.Owner
	for ; count > 0; count, e = count-1, e+step {
		*at(x, *at(index, e)) -= *at(value, e) * *at(x, *at(owner, e))
	}
}

// Settle multiplies x[from:] by scale[from:], unless scale is nil, and rounds noise to zero. It appends
// the indices of the nonzeros to list, which has room for all of x[from:].
func Settle(list []int32, x, scale []float64, from int) []int32 {
	count := len(list)
	list = list[:count+len(x)-from]
	if scale != nil {
		scale = scale[:len(x)]
	}
	if useAVX2 {
		to := from + (len(x)-from)&^7
		count += settleAVX2(list[count:], x[:to], scale, from)
		from = to
	}
	return list[:settleGo(list, count, x, scale, from)]
}

func settleGo(list []int32, count int, x, scale []float64, from int) int {
	for i := from; i < len(x); i++ {
		v := x[i]
		if scale != nil {
			v *= scale[i]
		}
		keep := One(math.Abs(v) > Tiny)
		x[i] = math.Float64frombits(math.Float64bits(v) & -uint64(keep))
		list[count] = int32(i)
		count += keep
	}
	return count
}

// Mark sets bit i of marks.
func Mark(marks []uint64, i int32) { *at(marks, i>>6) |= 1 << (uint(i) & 63) }

// Hypersparse is the state of a hypersparse solve.
type Hypersparse struct {
	X     []float64
	Marks []uint64
	List  []int32 // the lines visited that stayed nonzero; it has room for all
	Work  int     // the entries applied, plus VisitWork for each line
}

// VisitWork is the cost of visiting a line in units of one entry: mostly mispredicted branches.
const VisitWork = 16

// Forward solves with the marked lines below to, in ascending order, and clears their marks. It gives up
// when the work has passed limit. It returns the line before which all is done.
func (t *Triangle) Forward(w *Hypersparse, to, limit int) int {
	if useAVX2 {
		return forwardAVX2(t, w, to, limit)
	}
	return t.forwardGo(w, to, limit)
}

func (t *Triangle) forwardGo(w *Hypersparse, to, limit int) int {
	for word := 0; word*64 < to; word++ {
		for w.Marks[word] != 0 {
			k := word*64 + bits.TrailingZeros64(w.Marks[word])
			if k >= to || w.Work > limit {
				return min(k, to)
			}
			t.visit(w, k)
		}
	}
	return to
}

// Backward solves with the marked lines from line from on, in descending order, and clears their marks.
// It gives up when the work has passed limit. It returns the line from which on all is done.
func (t *Triangle) Backward(w *Hypersparse, from, limit int) int {
	if useAVX2 {
		return backwardAVX2(t, w, from, limit)
	}
	return t.backwardGo(w, from, limit)
}

func (t *Triangle) backwardGo(w *Hypersparse, from, limit int) int {
	for word := len(w.Marks) - 1; word >= from/64; word-- {
		for w.Marks[word] != 0 {
			k := word*64 + bits.Len64(w.Marks[word]) - 1
			if k < from || w.Work > limit {
				return max(k+1, from)
			}
			t.visit(w, k)
		}
	}
	return from
}

func (t *Triangle) visit(w *Hypersparse, k int) {
	x, marks, l := w.X, w.Marks, at(t.Lines, k)
	*at(marks, k>>6) &^= 1 << (uint(k) & 63)
	w.Work += VisitWork
	v := *at(x, k)
	if !(math.Abs(v*l.Scale) > Tiny) {
		*at(x, k) = 0
		return
	}
	*at(x, k) = v * l.Scale
	w.List = append(w.List, int32(k))
	w.Work += int(l.To - l.From)
	index, value := t.Index, t.Value
	for e, to := l.From, l.To; e < to; e++ {
		i := *at(index, e)
		*at(x, i) -= v * *at(value, e)
		Mark(marks, i)
	}
}
