package relax

import (
	"slices"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/safe"
)

// cutSet is what is known of the rows beyond those of the model.
type cutSet struct {
	age   []int           // the number of solves in a row at which each was slack, or lasting
	place map[*lp.Row]int // in Rows

	drop  []bool
	added []*lp.Row
}

// lasting is the age of a cut that never leaves, and retired that of one that is to leave at once.
const lasting, retired = -1, 1 << 30

// Has reports whether a cut is among the rows.
func (r *LP) Has(cut *lp.Row) bool {
	_, has := r.place[cut]
	return has
}

// IsTight reports whether a cut is among the rows, and the last solve rests on it.
func (r *LP) IsTight(cut *lp.Row) bool {
	i, has := r.place[cut]
	return has && r.engine.Status(len(r.X)+i) != lp.Basic
}

// TightCuts returns the cuts on which the last solve rests.
func (r *LP) TightCuts() []*lp.Row {
	return slices.DeleteFunc(slices.Clone(r.Rows[r.ModelRows:]), func(cut *lp.Row) bool { return !r.IsTight(cut) })
}

// AgeCuts counts the last solve towards the age of the cuts that it left slack.
func (r *LP) AgeCuts() {
	first := len(r.X) + r.ModelRows
	for k, age := range r.age {
		switch {
		case age == lasting:
		case r.engine.Status(first+k) == lp.Basic:
			r.age[k]++
		default:
			r.age[k] = 0
		}
	}
}

// Renew removes the cuts that have been slack for at least the given number of solves, and adds others.
func (r *LP) Renew(age int, added []*lp.Row) {
	if r.markOld(age)+len(added) > 0 {
		r.changeRows(added)
	}
}

// Retire has some cuts of the relaxation leave at the next Load, unless that needs them.
func (r *LP) Retire(cuts []*lp.Row) {
	for _, cut := range cuts {
		r.age[r.place[cut]-r.ModelRows] = retired
	}
}

// AddLasting adds rows that stay.
func (r *LP) AddLasting(rows []*lp.Row) {
	r.drop = lp.Resized(r.drop, len(r.Rows))
	r.changeRows(rows)
	if r.Care == Trusting {
		added, list := *r.Domain.Problem, make([]lp.Row, len(rows))
		for k, row := range rows {
			list[k] = *row
		}
		added.SetRows(list)
		if safe.IsWide(&added) {
			r.Care = r.whenWide
		}
	}
	for k := range rows {
		r.age[len(r.age)-1-k] = lasting
	}
}

func (r *LP) markOld(age int) (count int) {
	r.drop = lp.Resized(r.drop, len(r.Rows))
	for k, a := range r.age {
		if a >= age {
			r.drop[r.ModelRows+k] = true
			count++
		}
	}
	return count
}

// TreeAge is the number of nodes for which a cut may be slack.
const TreeAge = 30

// exchangeCuts makes sure of the needed cuts. Old ones leave if the rows change anyway, or if there are many.
func (r *LP) exchangeCuts(needed []*lp.Row) {
	r.added = r.added[:0]
	for _, cut := range needed {
		if i, has := r.place[cut]; !has {
			r.added = append(r.added, cut)
		} else if k := i - r.ModelRows; r.age[k] != lasting {
			r.age[k] = 0
		}
	}
	r.Domain.Meter.Work += 30 * len(needed)
	const worthDropping = 0.05
	if old := r.markOld(TreeAge); len(r.added) > 0 || slices.Contains(r.age, retired) || float64(old) > worthDropping*float64(len(r.Rows)) {
		r.changeRows(r.added)
	}
}

func (r *LP) changeRows(added []*lp.Row) {
	r.engine.ChangeRows(r.drop, added)
	if r.place == nil {
		r.place = map[*lp.Row]int{}
	}
	cuts, ages := r.Rows[r.ModelRows:], r.age
	r.Rows, r.age = r.Rows[:r.ModelRows], r.age[:0]
	keep := func(cut *lp.Row, age int) {
		r.place[cut] = len(r.Rows)
		r.Rows, r.age = append(r.Rows, cut), append(r.age, age)
	}
	for k, cut := range cuts {
		if r.drop[r.ModelRows+k] {
			delete(r.place, cut)
		} else {
			keep(cut, ages[k])
		}
	}
	for _, cut := range added {
		keep(cut, 0)
	}
	r.saved, r.undo = r.saved[:0], r.undo[:0]
	r.Domain.Meter.Work += 30 * len(r.age)
}
