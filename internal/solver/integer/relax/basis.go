package relax

import (
	"slices"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/engine"
)

// A Basis is kept with an open node. It lists only what differs from the basis of all slacks, and names its
// cuts, so any relaxation of the same problem can load it, whatever cuts that has by then.
type Basis struct {
	entries  []int32 // the number of a column, a model row or one of cuts, times 4, plus its status
	cuts     []*lp.Row
	polished bool
}

// Bytes returns about how much memory the basis takes, which may be nil.
func (b *Basis) Bytes() int {
	if b == nil {
		return 0
	}
	return 64 + 4*cap(b.entries) + 8*cap(b.cuts)
}

// Basis returns the current basis.
func (r *LP) Basis() *Basis {
	b, n := &Basis{polished: r.engine.Polished()}, len(r.X)
	entries := r.entries[:0]
	cols, rows := r.engine.Variables()
	for _, j := range cols {
		if status := r.engine.Status(int(j)); status != lp.AtLower {
			entries = append(entries, j<<2|int32(status))
		}
	}
	cuts := r.added[:0]
	for _, j := range rows {
		if i, status := int(j)-n, r.engine.Status(int(j)); status != lp.Basic {
			entries = append(entries, int32(n+min(i, r.ModelRows+len(cuts)))<<2|int32(status))
			if i >= r.ModelRows {
				cuts = append(cuts, r.Rows[i])
			}
		}
	}
	r.entries, r.added = entries, cuts
	b.entries, b.cuts = slices.Clone(entries), slices.Clone(cuts)
	r.Domain.Meter.Work += 200 + len(cols) + len(rows) + 2*len(entries)
	return b
}

// Load makes b the start of the next solve. It is also when old cuts leave, since the factors are lost anyway.
func (r *LP) Load(b *Basis) {
	r.saved, r.undo = r.saved[:0], r.undo[:0]
	r.exchangeCuts(b.cuts)
	r.sync()
	n := len(r.X)
	r.statuses = lp.Resized(r.statuses, n+len(r.Rows))
	for j := range n {
		r.statuses[j] = lp.AtLower
	}
	for _, entry := range b.entries {
		j := int(entry >> 2)
		if k := j - n - r.ModelRows; k >= 0 {
			j = n + r.place[b.cuts[k]]
		}
		r.statuses[j] = lp.BasisStatus(entry & 3)
	}
	r.engine.Load(r.statuses, b.polished)
}

// checkpoints is a stack of states of the engine, to which a search can go back without factoring.
type checkpoints struct {
	saved []checkpoint
	undo  []oldBounds // the changes of bounds since the oldest
	count int

	entries  []int32
	statuses []lp.BasisStatus
}

type checkpoint struct {
	state  *engine.Checkpoint
	undo   int
	serial int
}

type oldBounds struct {
	j            int32
	lower, upper float64
}

// A Mark names a checkpoint. It lapses when an earlier one is restored, a basis is loaded or the rows change.
// The zero Mark has lapsed.
type Mark struct{ serial int }

// checkpointBytes bounds the memory of the checkpoints, so that they stay in the caches.
const checkpointBytes = 4 << 20

// Save makes a checkpoint. If there are too many, the oldest lapses.
func (r *LP) Save() Mark {
	r.sync()
	const overhead = 3000
	cols, rows := r.engine.Variables()
	size := overhead + 250*len(rows) + len(cols)*(50+10*r.Domain.Problem.A.Nonzeros()/(len(r.X)+1))
	if len(r.saved) >= max(checkpointBytes/size, 2) {
		oldest := r.saved[0]
		last := copy(r.saved, r.saved[1:])
		r.saved[last] = oldest
		r.saved = r.saved[:last]
	}
	r.saved = slices.Grow(r.saved, 1)[:len(r.saved)+1]
	c := &r.saved[len(r.saved)-1]
	if c.state == nil {
		c.state = &engine.Checkpoint{}
	}
	r.count++
	c.undo, c.serial = len(r.undo), r.count
	defer r.charge()
	if !r.engine.Save(c.state) {
		r.saved = r.saved[:len(r.saved)-1]
	}
	return Mark{r.count}
}

// Restore goes back to a checkpoint, and then takes the bounds of the domain. It reports false if the mark
// has lapsed. X stays as it is.
func (r *LP) Restore(m Mark) bool {
	k := len(r.saved) - 1
	for k >= 0 && r.saved[k].serial > m.serial {
		k--
	}
	if k < 0 || r.saved[k].serial != m.serial {
		return false
	}
	c := r.saved[k]
	r.saved = r.saved[:k+1]
	r.engine.Restore(c.state)
	r.entries = r.entries[:0]
	for _, old := range slices.Backward(r.undo[c.undo:]) {
		r.lower[old.j], r.upper[old.j] = old.lower, old.upper
		r.entries = append(r.entries, old.j)
	}
	r.undo = r.undo[:c.undo]
	for _, j := range r.entries {
		r.syncColumn(j)
	}
	return true
}

// Release gives up the latest checkpoint, if m names it.
func (r *LP) Release(m Mark) {
	if last := len(r.saved) - 1; last >= 0 && r.saved[last].serial == m.serial {
		r.saved = r.saved[:last]
	}
}

// Factor readies Basic and TableauRow, after a solve. It reports false if it was stopped.
func (r *LP) Factor() bool {
	defer r.charge()
	return r.engine.Factor()
}

// Basic returns the variable at a position of the basis: a column or, from their number on, the activity of a row.
// Its weight is about the squared norm of that row of B⁻¹.
func (r *LP) Basic(position int) (j int, weight float64) { return r.engine.Basic(position) }

// TableauRow overwrites weights with the multiples of the rows that add up to the row of the tableau at a position.
func (r *LP) TableauRow(position int, weights *lp.Row) {
	r.engine.TableauRow(position, weights)
	r.charge()
}
