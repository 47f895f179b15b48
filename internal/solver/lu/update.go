package lu

import "github.com/simplex/simplex/internal/solver/kernel"

// Update replaces the column at a basis position. Both vectors come from NewPivotVector: column holds
// the Ftran of the new column, and row the Btran of the position's unit vector. The factors must not
// be Full.
func (f *Factors) Update(position int, column, row *Vector) {
	old := int(f.slotAt[position])
	inverse := f.retire(old)

	// Half-way through its ftran the new column is the new column of U. Half-way through its btran
	// the unit vector is the combination of rows of U that vanishes but in the replaced column.
	live := 0
	for k, slot := range column.halfIndex {
		column.halfIndex[live], column.halfValue[live] = slot, column.halfValue[k]
		live += kernel.One(f.isLive(int(slot)))
	}
	f.uByCol.push(column.halfIndex[:live], column.halfValue[:live], 1, inverse/column.Value[position])
	f.lByRow.push(row.halfIndex, row.halfValue, -1/inverse, 1)

	f.addedCount.add((live + len(row.halfIndex)) / 2)

	f.openSlot(position)
}

// openSlot gives a position the slot of the lines that have just been added to the border.
func (f *Factors) openSlot(position int) {
	f.slotAt[position] = int32(f.m + f.updates)
	f.positionOf[f.updates] = int32(position)
	f.updates++
}

func (f *Factors) isLive(slot int) bool { return f.uByCol.Lines[slot].Scale != 0 }

// retire takes a slot out of U and returns the inverse of its pivot.
func (f *Factors) retire(slot int) (inverse float64) {
	inverse, f.uByCol.Lines[slot].Scale = f.uByCol.Lines[slot].Scale, 0
	if slot < f.m {
		f.uByRow.Lines[slot].Scale, f.inverse[slot] = 0, 0
		_, column := f.uByCol.Entries(slot)
		_, row := f.uByRow.Entries(slot)
		clear(column)
		clear(row)
		if f.core.built {
			f.core.Lines[slot].Scale = 0
			_, column = f.core.Entries(slot)
			clear(column)
		}
		if k := slot - (f.m - f.block.size); k >= 0 {
			inverse, f.block.inverse[k] = f.block.inverse[k], 0
		}
	}
	return inverse
}
