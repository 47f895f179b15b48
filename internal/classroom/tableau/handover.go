package tableau

import (
	"math/big"
	"slices"

	"github.com/simplex/simplex/internal/lp"
)

// Basis returns where the variables and rows of the model stand at an optimum, for another solver to
// start from. What is at a bound is nonbasic, unless the last tableau has it basic at zero. Under ViaDual,
// and with artificials left in the basis, there may be too few basic members.
func (e *Explanation) Basis() *lp.Basis {
	m, point := e.Model, e.Answer.Point
	// A variable or row is held if a column that measures its distance from a bound is nonbasic.
	heldVar, heldRow := make([]bool, len(m.Vars)), make([]bool, len(m.Rows))
	for i, row := range m.Rows {
		heldRow[i] = row.Fixed() && e.Options.Method != DualSimplex
	}
	if run := e.Runs[0]; e.Dual == nil {
		for j, column := range run.Form.Columns {
			if slices.Contains(run.Last().Basis, j) {
				continue
			}
			switch column.Kind {
			case Original, Shifted, Reflected:
				heldVar[column.Of] = true
				if k := run.Form.ShiftedBy(column.Of); k >= 0 {
					heldRow[run.Form.Constraints[k].Row] = true
				}
			case Slack, Surplus:
				if c := run.Form.Constraints[column.Of]; c.Row >= 0 {
					heldRow[c.Row] = true
				} else {
					heldVar[c.Var] = true
				}
			default:
			}
		}
	}
	basisStatus := func(in Interval, v *big.Rat, held bool) lp.BasisStatus {
		switch {
		case !held && e.Dual == nil || !in.Binds(v):
			return lp.Basic
		case equal(in.Lower, v):
			return lp.AtLower
		}
		return lp.AtUpper
	}
	b := new(lp.Basis)
	for j, v := range m.Vars {
		b.Col = append(b.Col, basisStatus(v.Interval, point[j], heldVar[j]))
		if v.Free() && point[j].Sign() == 0 && !e.isBasic(j) {
			b.Col[j] = lp.Free
		}
	}
	for i, activity := range m.Activities(point) {
		b.Row = append(b.Row, basisStatus(m.Rows[i].Interval, activity, heldRow[i]))
	}
	return b
}

// isBasic reports whether a column that stands for free variable j is in the last basis, or a row gives its value.
func (e *Explanation) isBasic(j int) bool {
	run := e.Runs[0]
	return e.Dual == nil && slices.ContainsFunc(run.Form.Substitutions[j].Terms, func(t Term) bool {
		return run.Form.Columns[t.Index].Kind == Eliminated || run.Form.ShiftedBy(j) >= 0 || slices.Contains(run.Last().Basis, t.Index)
	})
}

// Detour returns the Options.Enter and Options.Leave that repeat the run up to step k, and there pivot on
// the given entry instead.
func (r *Run) Detour(k, row, column int) (enter, leave []string) {
	name := func(dictated bool, j int) string {
		if !dictated {
			return ""
		}
		return r.Form.Columns[j].Key()
	}
	for _, step := range r.Steps[:k] {
		if step.Outcome == Pivoted {
			enter, leave = append(enter, name(step.Dictated, step.Entering)), append(leave, name(step.DictatedRow, step.Leaving()))
		}
	}
	return append(enter, name(true, column)), append(leave, name(true, r.Steps[k].Basis[row]))
}
