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
		f.scratch = lp.Resized(f.scratch, len(drop))
		f.A.DeleteIndices(drop, f.scratch)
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

// appendEntries moves the columns apart, and fills the gaps with the rows from first on.
func (f *Form) appendEntries(first int, added []*lp.Row) {
	a, n := &f.A, f.Cols()
	f.scratch = lp.Resized(f.scratch, n+1)
	next, total := f.scratch, 0
	for _, row := range added {
		for _, j := range row.Index {
			next[j]++
		}
		total += len(row.Index)
	}
	a.Widen(next, total)
	for k, row := range added {
		factor := 1 / f.Unit[n+first+k]
		for e, j := range row.Index {
			a.Index[next[j]], a.Value[next[j]] = int32(first+k), row.Value[e]*f.Unit[j]*factor
			next[j]++
		}
	}
}
