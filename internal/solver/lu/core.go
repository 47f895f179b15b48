package lu

import (
	"github.com/simplex/simplex/internal/solver/kernel"
)

const (
	// leastSlackShare is the share of U's slots and entries that the slacks' rows must have for a core to pay.
	leastSlackShare = 0.6
	// coreDelay is the work, for each slot and entry of U, that goes into whole solves before a core is built.
	// Factors that are replaced sooner would not repay it.
	coreDelay = 4
)

// core is U by column without the short rows of the slack slots, which on many problems are most of it. No
// other entry of an ftran's result depends on those slots. So a caller that reads only a little of the result
// can solve with the core, and get the slack slots that it needs from their rows.
type core struct {
	triangle
	built bool
	spent int // the work of the whole solves that it could have stood in for
}

func (c *core) discard() { c.built, c.spent = false, 0 }

// isInCore reports whether the core has the row of a slot.
func (f *Factors) isInCore(slot int32) bool {
	row := &f.uByRow.Lines[slot]
	return int(slot) >= f.slacks || row.To-row.From >= longLine
}

func (f *Factors) wantsCore() bool {
	size := len(f.uByRow.Index) + f.Size()
	return f.core.spent > coreDelay*size && f.slacks < f.m &&
		float64(int(f.uByRow.Lines[f.slacks].From)+f.slacks-f.omitted) > leastSlackShare*float64(size)
}

func (f *Factors) buildCore() {
	c, u := &f.core, &f.uByCol
	c.Lines = append(c.Lines[:0], u.Lines[:f.m]...)
	c.Index, c.Value, c.Owner = c.Index[:0], c.Value[:0], c.Owner[:0]
	for k := f.slacks; k < f.m; k++ {
		c.Lines[k].From = int32(len(c.Index))
		index, value := u.Entries(k)
		for e, slot := range index {
			if f.isInCore(slot) {
				c.Index, c.Value, c.Owner = append(c.Index, slot), append(c.Value, value[e]), append(c.Owner, int32(k))
			}
		}
		c.Lines[k].To = int32(len(c.Index))
	}
	c.listLong()
	c.built = true
}

// ftranPartly starts an Ftran of which only a little will be read. Complete ends it.
func (f *Factors) ftranPartly(v *Vector) {
	c := &f.core
	if !c.built && f.wantsCore() {
		f.buildCore()
	}
	if !c.built {
		f.Ftran(v)
		c.spent += v.work
		return
	}
	f.forward(v, &f.lByCol, nil, (*denseBlock).solveL, &f.lByRow)
	w := f.startBackward(v, &f.uByCol, (*denseBlock).solveU)
	v.partial, v.inBorder = true, len(w.List)
	done := f.m
	if limit := hyperLimit(&c.triangle, f.m-f.slacks, float64(v.fullCount)); limit >= 0 {
		done = c.Backward(w, f.slacks, limit)
	}
	v.endHypersparse(w)
	if done > f.slacks {
		takeMarks(v.marks, f.slacks, done)
		v.work += c.sweepBackward(v.Value, done) + (done-f.slacks)/2
		v.Index = kernel.Settle(v.Index, v.Value[:done], f.inverse, f.slacks)
		for _, slot := range f.uByRow.long { // the sweep has not marked them
			if int(slot) < f.slacks {
				kernel.Mark(v.marks, slot)
			}
		}
	}
	v.fullCount.add(len(v.Index))
	v.listMarked(f.slacks)
}

// listMarked lists the marked entries, which are all below end, and clears their marks.
func (v *Vector) listMarked(end int) {
	marks, before := v.marks[:end/64+1], len(v.Index)
	v.Index = listBits(v.Index, marks)
	clear(marks)
	v.work += 2 * (len(v.Index) - before)
}

// Complete makes the result of a partial solve right at the given basis positions. The others may hold any finite
// number, and the list of v is good only for clearing it.
func (f *Factors) Complete(v *Vector, positions []int32) {
	if !v.partial {
		return
	}
	v.partial = false
	for _, i := range positions {
		switch {
		case f.slotAt[i] != i:
			v.Value[i] = 0 // unless the border has a value for it
		case !f.isInCore(i):
			index, value := f.uByRow.Entries(int(i))
			v.Set(i, v.Value[i]-kernel.Gather(v.Value, index, value))
			v.work += kernel.VisitWork/2 + len(index)
		}
	}
	f.leaveBorder(v, v.inBorder)
}
