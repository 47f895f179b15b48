package lu

import (
	"github.com/simplex/simplex/internal/solver/kernel"
)

// Factorize factors the basis made of the variables in basic, and reorders them by slot. If the basis
// is singular, slacks take the places of the columns that depend on the others, and those columns
// are returned. Slacks also make up for repeated variables. It reports false, leaving the factors unusable
// and basic a full set of variables, if it was interrupted.
func (f *Factors) Factorize(basic []int32) (dropped []int32, ok bool) {
	return f.factorize(basic, nil, usualDenseShare)
}

// FactorizeQuickly is Factorize for factors that are expected to serve only a few solves.
func (f *Factors) FactorizeQuickly(basic []int32) (dropped []int32, ok bool) {
	return f.factorize(basic, nil, quickDenseShare)
}

// Slacks that replace dependent columns can stay in the dense block, if it has blockPerSlack slots for each.
// Otherwise the basis is factored again, with them in the first slots, where they cost nothing.
const blockPerSlack = 8

func (f *Factors) factorize(basic []int32, omit []bool, denseShare float64) (dropped []int32, ok bool) {
	f.factorWork = 0
	for {
		f.singles.run(f, basic, omit)
		if !f.nucleus.run(f, denseShare) {
			return dropped, false
		}
		copy(basic, f.singles.order)
		dependent := f.nucleus.dependent
		for _, col := range dependent {
			if j := f.nucleus.variableOf[col]; j != none {
				dropped = append(dropped, j)
			}
		}
		if len(dependent)*blockPerSlack <= f.block.size {
			break
		}
	}
	f.assemble(basic)

	f.updates = 0
	f.core.discard()
	for k := range f.slotAt {
		f.slotAt[k] = int32(k)
	}
	f.lByRow.reset(f.m, f.isHypersparse())
	f.uByCol.reset(f.m, f.isHypersparse())
	return dropped, true
}

// minLinkedRows is the size below which the border stays too short for links to pay.
const minLinkedRows = 400

// isHypersparse reports whether the updates have lately added only a sliver of the rows.
func (f *Factors) isHypersparse() bool {
	return float64(f.addedCount) < linkedDensity/4*float64(f.Size()) && f.Size() >= minLinkedRows
}

// assemble builds the four triangles from the order of the pivots and the factors of the nucleus.
func (f *Factors) assemble(basic []int32) {
	l, u, k := &f.lByCol, &f.uByCol.triangle, &f.nucleus
	room := f.singles.nonzeros
	l.Index, l.Value = sized(l.Index, room+k.l.Nonzeros()), sized(l.Value, room+k.l.Nonzeros())
	u.Index, u.Value = sized(u.Index, room+k.u.Nonzeros()), sized(u.Value, room+k.u.Nonzeros())
	u.Lines = u.Lines[:f.m]
	for slot := range f.slacks {
		l.Lines[slot], u.Lines[slot] = kernel.Line{Scale: 1}, kernel.Line{Scale: 1}
	}

	var inL, inU int32
	omitted, singletons := int32(f.omitted), int32(f.singles.singletons)
	for slot := int32(f.slacks); int(slot) < f.m; slot++ {
		lFrom, uFrom, inverse := inL, inU, 1.0
		var index []int32
		var value []float64
		if j := int(basic[slot]); j < f.a.Lines() { // else a slack in the dense block
			index, value = f.a.Line(j)
		}
		above := min(slot, singletons)
		for e, i := range index {
			switch at := f.SlotOf[i]; {
			case at < above:
				u.Index[inU], u.Value[inU] = at, value[e]
				inU += int32(kernel.One(at >= omitted))
			case slot >= singletons:
			case at == slot:
				inverse = 1 / value[e]
			default:
				l.Index[inL], l.Value[inL] = at, value[e]
				inL++
			}
		}
		for e := lFrom; e < inL; e++ {
			l.Value[e] *= inverse
		}
		if step := int(slot - singletons); step >= 0 && step < len(k.pivots) {
			inverse = 1 / k.pivots[step]
			index, value := k.l.Line(step)
			for e, i := range index {
				l.Index[inL], l.Value[inL] = k.rowSlot[i], value[e]
				inL++
			}
		}
		l.Lines[slot] = kernel.Line{From: lFrom, To: inL, Scale: 1}
		u.Lines[slot] = kernel.Line{From: uFrom, To: inU, Scale: inverse}
		if slot >= singletons {
			inU += k.inU[k.colAt[slot-singletons]] // filled in below
		}
	}
	for step := range k.pivots {
		index, value := k.u.Line(step)
		for e, j := range index {
			if slot := k.colSlot[j]; slot != noSlot {
				line := &u.Lines[slot]
				u.Index[line.To], u.Value[line.To] = singletons+int32(step), value[e]
				line.To++
			}
		}
	}
	l.Index, l.Value = l.Index[:inL], l.Value[:inL]
	u.Index, u.Value = u.Index[:inU], u.Value[:inU]
	transpose(&f.lByRow.triangle, l, f.firstL)
	transpose(&f.uByRow, u, f.slacks)
	for slot := range f.inverse {
		f.inverse[slot] = u.Lines[slot].Scale
	}
	for e, slot := range u.Owner {
		u.Value[e] *= f.inverse[slot]
	}
	for e, slot := range f.uByRow.Owner {
		f.uByRow.Value[e] *= f.inverse[slot]
	}
	f.factorWork += 10*int(inL+inU) + 12*f.m + 60*(f.m-f.slacks)
}
