package lu

import (
	"math"
	"math/bits"
	"slices"

	"github.com/simplex/simplex/internal/solver/kernel"
)

const (
	// denseSpeedup is about how many dense entries cost as much as one sparse entry.
	denseSpeedup = 4
	// runOverhead is what starting on a dense run costs, in sparse entries.
	runOverhead = 24
	// linkedDensity is the share of nonzeros up to which following links beats reading the whole border.
	linkedDensity = 0.03
)

// border is a triangle that grows by a line with each update: U by column, or L by row. The lines
// from m on are its border. Each points at earlier slots only, so a backward solve scatters them like
// any other line, while a forward solve takes their products with the vector.
//
// Two things make that cheap. Where a line is dense towards its end, that part is stored as a run
// without indices. Where the lines are very sparse, their entries are also linked by slot, so that a
// forward solve reaches only those that meet a nonzero.
type border struct {
	triangle

	runStart []int32 // border line t has the run runs[runStart[t]:runStart[t+1]], which ends just before it
	runs     []float64

	linked bool
	head   []int32 // for each slot, one more than the index of its latest link, or zero
	links  []link
}

// link is a border entry in the list of its slot.
type link struct {
	next, line int32
	value      float64
}

// reset empties the border. With linked, its lines will be linked instead of having runs.
func (b *border) reset(m int, linked bool) {
	b.Lines = b.Lines[:m]
	b.runStart, b.runs = append(b.runStart[:0], 0), b.runs[:0]
	b.linked, b.links = linked, b.links[:0]
	if linked {
		b.head = zeroed(b.head, cap(b.Lines))
	}
}

func (b *border) run(t int) []float64 { return b.runs[b.runStart[t]:b.runStart[t+1]] }

// push adds a line with factor times the given entries, whose indices ascend.
func (b *border) push(index []int32, value []float64, factor, scale float64) {
	slot, from := int32(len(b.Lines)), int32(len(b.Index))
	sparse := len(index)
	if !b.linked {
		sparse = sparsePart(index, slot)
	}
	b.Index = append(b.Index, index[:sparse]...)
	b.Value = append(b.Value, value[:sparse]...)
	for e := int(from); e < len(b.Value); e++ {
		b.Value[e] *= factor * scale
	}
	b.Lines = append(b.Lines, kernel.Line{From: from, To: int32(len(b.Index)), Scale: scale})
	if sparse < len(index) {
		start, first := len(b.runs), index[sparse]
		b.runs = slices.Grow(b.runs, int(slot-first))[:start+int(slot-first)]
		run := b.runs[start:]
		clear(run)
		for k := sparse; k < len(index); k++ {
			run[index[k]-first] = factor * scale * value[k]
		}
	}
	b.runStart = append(b.runStart, int32(len(b.runs)))
	if b.linked {
		for k, i := range index {
			b.links = append(b.links, link{b.head[i], slot, factor * value[k]})
			b.head[i] = int32(len(b.links))
		}
	}
}

// sparsePart returns how many leading entries of a line are best left out of its run.
func sparsePart(index []int32, end int32) int {
	sparse, best := len(index), runOverhead*denseSpeedup
	for k := len(index) - runOverhead; k >= 0; k -= 4 {
		if gain := (len(index)-k)*denseSpeedup - int(end-index[k]); gain > best {
			sparse, best = k, gain
		}
	}
	return sparse
}

// forward solves with the border lines in ascending order, and lists those that end up nonzero. If the
// solve is hypersparse, the border slots that are nonzero beforehand are marked.
func (b *border) forward(v *Vector, m int, hyper bool) {
	if hyper && b.linked && float64(len(v.Index)) <= 2*linkedDensity*float64(m) {
		b.forwardLinked(v, m)
		return
	}
	x, size := v.Value, len(b.Lines)
	takeMarks(v.marks, m, size)
	for k := m; k < size; k++ {
		scale := b.Lines[k].Scale
		if scale == 0 {
			x[k] = 0
			continue
		}
		index, value := b.Entries(k)
		sum := x[k]*scale - kernel.Gather(x, index, value)
		if run := b.run(k - m); len(run) > 0 {
			sum -= kernel.Dot(run, x[k-len(run):])
		}
		x[k] = sum
	}
	v.Index = kernel.Settle(v.Index, x[:size], nil, m)
	v.chargeBorder(len(b.Index) - len(b.Owner) + len(b.runs)/denseSpeedup + kernel.VisitWork*(size-m))
}

func (b *border) forwardLinked(v *Vector, m int) {
	size := len(b.Lines)
	work := 0
	for _, k := range v.Index {
		work += b.follow(v, k)
	}
	for w := m / 64; w*64 < size; w++ {
		for word := &v.marks[w]; *word != 0; {
			k := int32(w*64 + bits.TrailingZeros64(*word))
			*word &= *word - 1
			v.Value[k] = flush(v.Value[k] * b.Lines[k].Scale)
			if v.Value[k] != 0 {
				v.Index = append(v.Index, k)
				work += 16 + b.follow(v, k)
			}
		}
	}
	v.chargeBorder(work)
}

// follow subtracts the finished entry k of v from the border slots whose lines have it.
func (b *border) follow(v *Vector, k int32) (work int) {
	x := v.Value
	for at := b.head[k]; at != 0; work += 6 {
		l := &b.links[at-1]
		x[l.line] -= l.value * x[k]
		kernel.Mark(v.marks, l.line)
		at = l.next
	}
	return work
}

// backward solves with the border lines in descending order, and lists only those that stay nonzero.
func (b *border) backward(v *Vector, m int) {
	v.Index = v.Index[:0]
	for k := len(b.Lines) - 1; k >= m; k-- {
		if v.Value[k] != 0 && b.scatter(v, k, m) {
			v.Index = append(v.Index, int32(k))
		}
	}
}

// backwardHypersparse is backward as part of a hypersparse solve.
func (b *border) backwardHypersparse(v *Vector, w *kernel.Hypersparse, m int) {
	if len(b.runs) == 0 {
		b.Backward(w, m, math.MaxInt)
		v.chargeBorder(hyperWork * w.Work)
		w.Work = 0
		return
	}
	for k := len(b.Lines) - 1; k >= m; k-- {
		if v.Value[k] != 0 && b.scatter(v, k, m) {
			w.List = append(w.List, int32(k))
			index, _ := b.Entries(k)
			for _, i := range index {
				kernel.Mark(v.marks, i)
			}
			markRange(v.marks, k-len(b.run(k-m)), k)
		}
	}
	takeMarks(v.marks, m, len(b.Lines))
}

// scatter solves with border line k, and reports whether its entry of v stays nonzero.
func (b *border) scatter(v *Vector, k, m int) bool {
	x, factor := v.Value, -v.Value[k]
	if x[k] = flush(x[k] * b.Lines[k].Scale); x[k] == 0 {
		return false
	}
	index, value := b.Entries(k)
	kernel.Scatter(x, index, value, factor)
	run := b.run(k - m)
	if len(run) > 0 {
		kernel.Axpy(x[k-len(run):], run, factor)
	}
	v.chargeBorder(len(index) + len(run)/denseSpeedup + runOverhead)
	return true
}

func (v *Vector) chargeBorder(work int) {
	v.work += work
	v.borderWork += work
}

// flush rounds noise to zero.
func flush(v float64) float64 {
	if math.Abs(v) > kernel.Tiny {
		return v
	}
	return 0
}
