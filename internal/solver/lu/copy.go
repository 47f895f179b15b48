package lu

// CopyFrom makes f equal to g, in the memory that it has if that is enough, and returns the work done.
// The zero Factors can hold a copy, though only to be copied back.
func (f *Factors) CopyFrom(g *Factors) (work int) {
	f.m, f.maxUpdates, f.updates, f.slacks, f.firstL = g.m, g.maxUpdates, g.updates, g.slacks, g.firstL
	f.addedCount, f.factorWork, f.block.size = g.addedCount, g.factorWork, g.block.size
	f.omitted = g.omitted
	f.core.discard()
	assign(&f.SlotOf, g.SlotOf)
	assign(&f.RowAt, g.RowAt)
	assign(&f.slotAt, g.slotAt)
	assign(&f.positionOf, g.positionOf)
	assign(&f.inverse, g.inverse)
	if g.block.size > 0 {
		assign(&f.block.a, g.block.a)
		assign(&f.block.inverse, g.block.inverse)
	}
	f.lByCol.copyFrom(&g.lByCol)
	f.uByRow.copyFrom(&g.uByRow)
	f.lByRow.copyFrom(&g.lByRow)
	f.uByCol.copyFrom(&g.uByCol)
	return f.m + (len(f.lByRow.Index)+len(f.uByCol.Index))/2 + f.block.size*f.block.size/8
}

func (t *triangle) copyFrom(s *triangle) {
	assign(&t.Lines, s.Lines)
	assign(&t.Index, s.Index)
	assign(&t.Value, s.Value)
	assign(&t.Owner, s.Owner)
	assign(&t.long, s.long)
}

func (b *border) copyFrom(c *border) {
	b.triangle.copyFrom(&c.triangle)
	assign(&b.runStart, c.runStart)
	assign(&b.runs, c.runs)
	assign(&b.links, c.links)
	if b.linked = c.linked; b.linked {
		assign(&b.head, c.head)
	}
}

func assign[T any](to *[]T, from []T) { *to = append((*to)[:0], from...) }

// Crowded reports whether so little room is left for updates that a copy would not last long.
func (f *Factors) Crowded() bool { return 2*f.updates > f.maxUpdates }
