package lu

// A row whose slack is basic adds nothing to the other entries of a solve. If the caller has no use for its own entry
// either, the factors can omit the row. Omitted rows take the first slots, which no solve reads or writes, and a vector
// has to be zero there.

// Omitted returns the number of omitted rows.
func (f *Factors) Omitted() int { return f.omitted }

// Size returns the number of the other rows.
func (f *Factors) Size() int { return f.m - f.omitted }

// Room returns the number of updates for which there is room.
func (f *Factors) Room() int { return f.maxUpdates - f.updates }

// FactorizeWithout is Factorize for all but the marked rows, whose slacks are among the basic variables.
func (f *Factors) FactorizeWithout(basic []int32, omit []bool) (dropped []int32, ok bool) {
	return f.factorize(basic, omit, usualDenseShare)
}

// Readmit starts to take back an omitted row. It exchanges its slot, and so its basis position, with the last omitted
// one, which it returns. So far the row has only its slack; AddEntries gives it the rest.
func (f *Factors) Readmit(slot int) (position int) {
	f.omitted--
	row, other := f.RowAt[slot], f.RowAt[f.omitted]
	f.RowAt[slot], f.RowAt[f.omitted] = other, row
	f.SlotOf[other], f.SlotOf[row] = int32(slot), int32(f.omitted)
	return f.omitted
}

// AddEntries counts as an update. The vector comes from NewPivotVector, and holds the Btran of the position's unit
// vector less the row's entries in the other basic columns. That is its row of the new B⁻¹.
func (f *Factors) AddEntries(position int, row *Vector) {
	f.retire(position)
	f.uByCol.push(nil, nil, 1, 1)
	f.lByRow.push(row.halfIndex, row.halfValue, -1, 1)
	f.openSlot(position)
}
