package lu

import (
	"github.com/simplex/simplex/internal/kernel"
)

// markedDensity is the share of nonzeros up to which following marks beats visiting every line.
var markedDensity = average(kernel.Tune("marked", 0.2))

// AddColumn adds factor times the column of variable j to v, ready for Ftran.
func (f *Factors) AddColumn(v *Vector, j int, factor float64) {
	if n := f.a.Lines(); j >= n {
		v.Add(f.SlotOf[j-n], factor)
		return
	}
	index, value := f.a.Line(j)
	for k, i := range index {
		v.Add(f.SlotOf[i], factor*value[k])
	}
}

// Ftran solves B·x = v in place. The entries of v are rows, by slot; those of x are basis positions.
func (f *Factors) Ftran(v *Vector) {
	marked := f.forward(v, &f.lByCol, f.firstL, (*denseBlock).solveL, &f.lByRow)
	f.backward(v, marked, &f.uByCol, f.slacks, (*denseBlock).solveU, f.positionOf)
}

// Btran solves Bᵀ·y = v in place. The entries of v are basis positions; those of y are rows, by slot.
func (f *Factors) Btran(v *Vector) {
	first := f.m
	for k, position := range v.Index {
		slot := f.slotAt[position]
		if slot != position {
			v.Value[slot], v.Value[position] = v.Value[position], 0
			v.Index[k] = slot
		}
		first = min(first, int(slot))
	}
	marked := f.forward(v, &f.uByRow, first, (*denseBlock).solveUT, &f.uByCol)
	f.backward(v, marked, &f.lByRow, f.firstL, (*denseBlock).solveLT, nil)
}

// blockSolve is one of the four solves with the dense block.
type blockSolve func(*denseBlock, []float64)

// forward does the first half of a solve: the triangle t, which changes nothing below slot first,
// then the dense block, then the border b. It reports whether v.Index lists the result.
func (f *Factors) forward(v *Vector, t *kernel.Triangle, first int, solve blockSolve, b *border) (listed bool) {
	x, size, sparseEnd := v.Value, f.m+f.updates, f.m-f.block.size
	listed = v.halfDensity < markedDensity && average(len(v.Index)) < markedDensity*average(size)
	if listed {
		for _, i := range v.Index {
			kernel.Mark(v.marks, i)
		}
		var work int
		v.Index, work = t.ForwardMarked(x, v.marks, sparseEnd, v.Index[:0])
		v.Work += work
		if takeMarks(v.marks, sparseEnd, f.m) {
			f.solveBlock(v, solve)
			v.listRange(sparseEnd, f.m)
		}
		b.forwardListed(v, f.m)
	} else {
		v.Work += t.Sweep(x, first, max(sparseEnd-first, 0), 1)
		f.solveBlock(v, solve)
		b.forward(v, f.m)
		if v.keepHalf || v.fullDensity < 2*markedDensity {
			v.Index = kernel.Nonzeros(v.Index, x[:size])
			listed = true
		}
	}
	if listed {
		v.halfDensity.add(len(v.Index), size)
	}
	if v.keepHalf {
		v.saveHalf()
	}
	return listed
}

// backward does the second half of a solve: the border of b, the dense block, then the rest of b,
// which changes nothing below slot first. The results in border slots move to the given positions,
// or are dropped if there are none.
func (f *Factors) backward(v *Vector, listed bool, b *border, first int, solve blockSolve, positions []int32) {
	x, size := v.Value, f.m+f.updates
	if !listed || v.fullDensity >= markedDensity || average(len(v.Index)) >= markedDensity*average(size) {
		b.backward(v, f.m)
		f.solveBlock(v, solve)
		v.Work += b.Sweep(x, f.m-1, f.m-first, -1) + f.m/2
		if positions != nil {
			for _, slot := range f.retiredSlacks {
				x[slot] = 0
			}
			for t, position := range positions[:f.updates] {
				x[position] += x[f.m+t]
			}
		}
		clear(x[f.m:size])
		v.Index = kernel.Nonzeros(v.Index, x[:f.m])
		v.fullDensity.add(len(v.Index), size)
		return
	}

	for _, i := range v.Index {
		kernel.Mark(v.marks, i)
	}
	v.Index = v.Index[:0]
	b.backwardMarked(v, f.m)
	inBorder := len(v.Index)
	if sparseEnd := f.m - f.block.size; takeMarks(v.marks, sparseEnd, f.m) {
		f.solveBlock(v, solve)
		markRange(v.marks, sparseEnd, f.m)
	}
	if positions == nil {
		for _, slot := range v.Index {
			x[slot] = 0
		}
		v.Index, inBorder = v.Index[:0], 0
	}
	var work int
	v.Index, work = b.BackwardMarked(x, v.marks, 0, v.Index)
	v.Work += work + len(v.marks)/4
	for k, slot := range v.Index[:inBorder] {
		position := positions[int(slot)-f.m]
		x[position], x[slot] = x[slot], 0
		v.Index[k] = position
	}
	v.fullDensity.add(len(v.Index), size)
}

func (f *Factors) solveBlock(v *Vector, solve blockSolve) {
	if d := f.block.size; d > 0 {
		solve(&f.block, v.Value[f.m-d:f.m])
		v.Work += d*d/(2*denseSpeedup) + 8*d
	}
}

// listRange appends the nonzeros among the slots from..to to the list.
func (v *Vector) listRange(from, to int) {
	count := len(v.Index)
	found := kernel.Nonzeros(v.Index[count:count], v.Value[from:to])
	for k := range found {
		found[k] += int32(from)
	}
	v.Index = v.Index[:count+len(found)]
}

func (v *Vector) saveHalf() {
	v.halfIndex = append(v.halfIndex[:0], v.Index...)
	v.halfValue = sized(v.halfValue, len(v.Index))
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
