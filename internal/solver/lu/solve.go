package lu

import (
	"math/bits"

	"github.com/simplex/simplex/internal/solver/kernel"
)

// AddColumn adds factor times the column of variable j to v, ready for Ftran.
func (f *Factors) AddColumn(v *Vector, j int, factor float64) {
	if n := f.a.Lines(); j >= n {
		v.Add(f.SlotOf[j-n], factor)
		return
	}
	index, value := f.a.Line(j)
	for k, i := range index {
		if slot := f.SlotOf[i]; int(slot) >= f.omitted {
			v.Add(slot, factor*value[k])
		}
	}
}

// Ftran solves B·x = v in place. The entries of v are rows, by slot; those of x are basis positions.
func (f *Factors) Ftran(v *Vector) {
	f.forward(v, &f.lByCol, nil, (*denseBlock).solveL, &f.lByRow)
	f.leaveBorder(v, f.backward(v, &f.uByCol, f.inverse, (*denseBlock).solveU))
}

// leaveBorder moves the first listed entries of v, which are in the border, to their basis positions.
func (f *Factors) leaveBorder(v *Vector, inBorder int) {
	for k, slot := range v.Index[:inBorder] {
		position := f.positionOf[int(slot)-f.m]
		v.Value[position], v.Value[slot] = v.Value[slot], 0
		v.Index[k] = position
	}
}

// Btran solves Bᵀ·y = v in place. The entries of v are basis positions; those of y are rows, by slot.
func (f *Factors) Btran(v *Vector) {
	for k, position := range v.Index {
		if slot := f.slotAt[position]; slot != position {
			v.Value[slot], v.Value[position] = v.Value[position], 0
			v.Index[k] = slot
		}
	}
	f.forward(v, &f.uByRow, f.inverse, (*denseBlock).solveUT, &f.uByCol)
	if inBorder := f.backward(v, &f.lByRow, nil, (*denseBlock).solveLT); inBorder > 0 {
		for _, slot := range v.Index[:inBorder] {
			v.Value[slot] = 0
		}
		v.Index = v.Index[:copy(v.Index, v.Index[inBorder:])]
	}
}

// blockSolve is one of the four solves with the dense block.
type blockSolve func(*denseBlock, []float64)

const (
	// hyperWork is the cost of a unit of a hypersparse solve's work, in units of an entry of a sweep.
	hyperWork = 2
	// hyperShare is the work, as a share of a sweep's, up to which a hypersparse solve is expected to win.
	hyperShare = 0.8
	// giveUpShare is how much of that a hypersparse solve may use up before it gives way to a sweep.
	giveUpShare = 0.6
)

// hyperLimit returns the work after which a hypersparse solve with so many lines of t should give way to a sweep, or a
// negative number if it should not start. The result is expected to have the given number of nonzeros.
func hyperLimit(t *triangle, lines int, expected float64) int {
	entries := float64(len(t.Owner))
	sweep := hyperShare * (entries + float64(lines)/2)
	if expected*(kernel.VisitWork+entries/float64(lines)) > sweep {
		return -1
	}
	return int(giveUpShare * sweep)
}

// forward does the first half of a solve: the triangle t with the given scales, then the dense block,
// then the border b. The list of the result ascends.
func (f *Factors) forward(v *Vector, t *triangle, scale []float64, solve blockSolve, b *border) {
	x, sparseEnd := v.Value, f.m-f.block.size
	done, limit := f.omitted, hyperLimit(t, f.Size(), max(float64(v.halfCount), float64(len(v.Index))))
	if limit >= 0 {
		w := v.startHypersparse()
		done = t.Forward(w, sparseEnd, limit)
		v.endHypersparse(w)
	} else {
		v.Index = v.Index[:0]
	}
	stayedHyper := limit >= 0 && done == sparseEnd
	if !stayedHyper {
		clear(v.marks)
		if done < sparseEnd {
			v.work += t.sweepForward(x, done) + (sparseEnd-done)/2
			v.Index = kernel.Settle(v.Index, x[:sparseEnd], scale, done)
		}
	}
	if !stayedHyper || takeMarks(v.marks, sparseEnd, f.m) {
		f.solveBlock(v, solve)
		v.Index = kernel.Settle(v.Index, x[:f.m], nil, sparseEnd)
	}
	b.forward(v, f.m, stayedHyper)
	v.halfCount.add(len(v.Index))
	if v.keepHalf {
		v.saveHalf()
	}
}

// backward does the second half of a solve: the border of b, the dense block, then the rest of b with the
// given scales. It returns the number of border slots in the result, which come first in its list.
func (f *Factors) backward(v *Vector, b *border, scale []float64, solve blockSolve) (inBorder int) {
	done := f.m
	if limit := hyperLimit(&b.triangle, f.Size(), max(float64(v.fullCount), float64(len(v.Index)))); limit >= 0 {
		w := f.startBackward(v, b, solve)
		inBorder = len(w.List)
		done = b.Backward(w, 0, limit)
		v.endHypersparse(w)
		clear(v.marks[:(done+63)/64])
	} else {
		b.backward(v, f.m)
		inBorder = len(v.Index)
		f.solveBlock(v, solve)
	}
	if done > f.omitted {
		v.work += b.sweepBackward(v.Value, done) + (done-f.omitted)/2
		v.Index = kernel.Settle(v.Index, v.Value[:done], scale, f.omitted)
	}
	v.fullCount.add(len(v.Index))
	return inBorder
}

// startBackward takes a hypersparse backward solve through the border of b, whose nonzeros it lists, and the dense block.
func (f *Factors) startBackward(v *Vector, b *border, solve blockSolve) *kernel.Hypersparse {
	w := v.startHypersparse()
	b.backwardHypersparse(v, w, f.m)
	if sparseEnd := f.m - f.block.size; takeMarks(v.marks, sparseEnd, f.m) {
		f.solveBlock(v, solve)
		markRange(v.marks, sparseEnd, f.m)
	}
	w.Marks = w.Marks[:f.m/64+1]
	return w
}

// startHypersparse marks the listed entries and starts an empty list.
func (v *Vector) startHypersparse() *kernel.Hypersparse {
	for _, i := range v.Index {
		kernel.Mark(v.marks, i)
	}
	v.hyper = kernel.Hypersparse{X: v.Value, Marks: v.marks, List: v.Index[:0]}
	return &v.hyper
}

func (v *Vector) endHypersparse(w *kernel.Hypersparse) {
	v.Index = w.List
	v.work += hyperWork*w.Work + len(v.marks)/4
}

func (f *Factors) solveBlock(v *Vector, solve blockSolve) {
	if d := f.block.size; d > 0 {
		solve(&f.block, v.Value[f.m-d:f.m])
		v.work += d*d/(2*denseSpeedup) + 8*d
	}
}

func (v *Vector) saveHalf() {
	v.halfIndex = append(v.halfIndex[:0], v.Index...)
	v.halfValue = v.halfValue[:len(v.Index)]
	for k, i := range v.Index {
		v.halfValue[k] = v.Value[i]
	}
}

// rangeMask returns the bits of word w that lie in from..to.
func rangeMask(w, from, to int) uint64 {
	return ^uint64(0) << max(from-w*64, 0) & (^uint64(0) >> max(w*64+64-to, 0))
}

// takeMarks clears the marks in from..to and reports whether there were any.
func takeMarks(marks []uint64, from, to int) bool {
	var taken uint64
	for w := from / 64; w*64 < to; w++ {
		mask := rangeMask(w, from, to)
		taken |= marks[w] & mask
		marks[w] &^= mask
	}
	return taken != 0
}

func markRange(marks []uint64, from, to int) {
	for w := from / 64; w*64 < to; w++ {
		marks[w] |= rangeMask(w, from, to)
	}
}

// listBits appends the indices of the bits that are set, ascending.
func listBits(list []int32, marks []uint64) []int32 {
	for w, word := range marks {
		for ; word != 0; word &= word - 1 {
			list = append(list, int32(w*64+bits.TrailingZeros64(word)))
		}
	}
	return list
}
