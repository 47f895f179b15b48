package standard

import (
	"slices"

	"github.com/simplex/simplex/internal/lp"
)

// ChangeRows deletes the rows marked in drop, which may be nil, and then appends others. The columns keep
// their scales.
func (f *Form) ChangeRows(drop []bool, added []*lp.Row) {
	n := f.Cols()
	if f.scratch == nil {
		f.A = f.A.Clone()
	}
	if drop != nil {
		f.deleteEntries(drop)
	}
	for _, s := range [...]*[]float64{&f.Cost, &f.Lower, &f.Upper, &f.Unit} {
		*s = ChangeSlacks(*s, n, drop, len(added))
	}
	first := f.Rows() - len(added)
	for k, row := range added {
		f.Unit[n+first+k] = 1 / extremesOf(row.Index, row.Value, f.Unit).factor(true)
		f.SetRowBounds(first+k, row.Lower, row.Upper)
	}
	f.appendEntries(first, added)
}

// ChangeSlacks does to a slice over n columns and the slacks what ChangeRows does to the rows. The added
// entries are zero.
func ChangeSlacks[T any](s []T, n int, drop []bool, added int) []T {
	kept := len(s)
	if drop != nil {
		kept = n
		for i, dropped := range drop {
			if !dropped {
				s[kept] = s[n+i]
				kept++
			}
		}
	}
	s = slices.Grow(s[:kept], added)[:kept+added]
	clear(s[kept:])
	return s
}

func (f *Form) deleteEntries(drop []bool) {
	f.scratch = lp.Resized(f.scratch, len(drop))
	a, newRow := &f.A, f.scratch
	var kept, from int32
	for i, dropped := range drop {
		if !dropped {
			newRow[i] = kept
			kept++
		}
	}
	kept = 0
	for j := range a.Lines() {
		for to := a.Start[j+1]; from < to; from++ {
			if i := a.Index[from]; !drop[i] {
				a.Index[kept], a.Value[kept] = newRow[i], a.Value[from]
				kept++
			}
		}
		a.Start[j+1] = kept
	}
	a.Index, a.Value = a.Index[:kept], a.Value[:kept]
}

// appendEntries moves the columns apart, last first, and fills the gaps with the rows from first on.
func (f *Form) appendEntries(first int, added []*lp.Row) {
	a, n := &f.A, f.Cols()
	f.scratch = lp.Resized(f.scratch, n+1)
	next, shift := f.scratch, int32(0)
	for _, row := range added {
		for _, j := range row.Index {
			next[j]++
		}
		shift += int32(len(row.Index))
	}
	size := a.Nonzeros() + int(shift)
	a.Index, a.Value = slices.Grow(a.Index, int(shift))[:size], slices.Grow(a.Value, int(shift))[:size]
	for j := n - 1; shift > 0; j-- {
		from, to := a.Start[j], a.Start[j+1]
		a.Start[j+1] += shift
		shift -= next[j]
		copy(a.Index[from+shift:], a.Index[from:to])
		copy(a.Value[from+shift:], a.Value[from:to])
		next[j] = to + shift
	}
	for k, row := range added {
		factor := 1 / f.Unit[n+first+k]
		for e, j := range row.Index {
			a.Index[next[j]], a.Value[next[j]] = int32(first+k), row.Value[e]*f.Unit[j]*factor
			next[j]++
		}
	}
}
