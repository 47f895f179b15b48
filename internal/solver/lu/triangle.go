package lu

import "github.com/simplex/simplex/internal/solver/kernel"

// longLine is the length from which a sweep takes a line on its own: skipping it when its factor is zero,
// and loading that factor once, then outweigh the mispredicted branches.
const longLine = 32

// triangle is one factor, stored one way.
type triangle struct {
	kernel.Triangle
	long []int32 // the long lines, ascending
}

// sweepForward applies the lines from line from on, and returns the work done.
func (t *triangle) sweepForward(x []float64, from int) (work int) {
	e := int(t.Lines[from].From)
	for _, k := range t.long {
		if line := &t.Lines[k]; int(k) >= from {
			if count := int(line.From) - e; count > 0 {
				t.Sweep(x, e, count, 1)
				work += count
			}
			work += t.apply(x, int(k))
			e = int(line.To)
		}
	}
	t.Sweep(x, e, len(t.Owner)-e, 1)
	return work + len(t.Owner) - e
}

// sweepBackward applies the lines before line to, last first, and returns the work done.
func (t *triangle) sweepBackward(x []float64, to int) (work int) {
	e := int(t.Lines[to-1].To)
	for at := len(t.long) - 1; at >= 0; at-- {
		if k := int(t.long[at]); k < to {
			line := &t.Lines[k]
			if count := e - int(line.To); count > 0 {
				t.Sweep(x, e-1, count, -1)
				work += count
			}
			work += t.apply(x, k)
			e = int(line.From)
		}
	}
	t.Sweep(x, e-1, e, -1)
	return work + e
}

func (t *triangle) apply(x []float64, k int) (work int) {
	if x[k] == 0 {
		return kernel.VisitWork / 2
	}
	index, value := t.Entries(k)
	kernel.Scatter(x, index, value, -x[k])
	return kernel.VisitWork + 2*len(index)/3
}

func (t *triangle) listLong() {
	t.long = t.long[:0]
	for k, line := range t.Lines {
		if line.To-line.From >= longLine {
			t.long = append(t.long, int32(k))
		}
	}
}

// transpose makes t the transpose of s, whose lines before first are empty, and fills in the owners of both.
func transpose(t, s *triangle, first int) {
	size := len(s.Index)
	t.Lines = t.Lines[:len(s.Lines)]
	t.Index, t.Value, t.Owner = sized(t.Index, size), sized(t.Value, size), sized(t.Owner, size)
	lines := t.Lines
	clear(lines)
	for _, i := range s.Index {
		lines[i].To++
	}
	var from int32
	for k := range lines {
		count := lines[k].To
		lines[k] = kernel.Line{From: from, To: from, Scale: s.Lines[k].Scale}
		from += count
	}
	// Each line writes its number at its start, where the last to do so is the one with entries.
	owner := zeroed(s.Owner, size+1)
	for k := first; k < len(lines); k++ {
		owner[s.Lines[k].From] = int32(k)
	}
	s.Owner = owner[:size]
	var k int32
	for e, i := range s.Index {
		k = max(k, owner[e])
		owner[e] = k
		line := &lines[i]
		t.Index[line.To], t.Value[line.To], t.Owner[line.To] = k, s.Value[e], i
		line.To++
	}
	s.listLong()
	t.listLong()
}
