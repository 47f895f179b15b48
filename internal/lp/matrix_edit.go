package lp

import "slices"

// DeleteIndices removes, in place, the entries whose index is marked, and closes up the other indices. The
// scratch is as long as drop.
func (a *Matrix) DeleteIndices(drop []bool, scratch []int32) {
	newIndex := scratch
	var kept, from int32
	for i, dropped := range drop {
		if !dropped {
			newIndex[i] = kept
			kept++
		}
	}
	kept = 0
	for j := range a.Lines() {
		for to := a.Start[j+1]; from < to; from++ {
			if i := a.Index[from]; !drop[i] {
				a.Index[kept], a.Value[kept] = newIndex[i], a.Value[from]
				kept++
			}
		}
		a.Start[j+1] = kept
	}
	a.Index, a.Value = a.Index[:kept], a.Value[:kept]
}

// deleteLines removes the marked lines in place.
func (a *Matrix) deleteLines(drop []bool) {
	lines, from, end := 0, int32(0), int32(0)
	for j, dropped := range drop {
		to := a.Start[j+1]
		if !dropped {
			copy(a.Index[end:], a.Index[from:to])
			copy(a.Value[end:], a.Value[from:to])
			lines, end = lines+1, end+to-from
			a.Start[lines] = end
		}
		from = to
	}
	a.Start, a.Index, a.Value = a.Start[:lines+1], a.Index[:end], a.Value[:end]
}

// Widen moves the lines apart in place, so that line j ends with room for count[j] more entries, of total in
// all. For each line that gets room, it turns count[j] into the place where that starts.
func (a *Matrix) Widen(count []int32, total int) {
	size, shift := a.Nonzeros()+total, int32(total)
	a.Index, a.Value = slices.Grow(a.Index, total)[:size], slices.Grow(a.Value, total)[:size]
	for j := a.Lines() - 1; shift > 0; j-- {
		from, to := a.Start[j], a.Start[j+1]
		a.Start[j+1] += shift
		shift -= count[j]
		copy(a.Index[from+shift:], a.Index[from:to])
		copy(a.Value[from+shift:], a.Value[from:to])
		count[j] = to + shift
	}
}
