package lesson

import "github.com/simplex/simplex/internal/classroom/tableau"

// Judge tells a student whether the entry in the given row and column of step k is a sound pivot, and
// if not, why. It does not give the right one away.
func Judge(run *tableau.Run, k, row, column int, n Numbers) (tableau.Verdict, Text) {
	r, step := newNarrator(run, n), run.Steps[k]
	j := step.Judge(row, column)
	return j.Verdict, r.judgement(step, j)
}

func (r narrator) judgement(step *tableau.Step, j tableau.Judgement) Text {
	if j.Verdict == tableau.NoSuchEntry {
		return words("That is not an entry of the tableau.")
	}
	x, basic, row := r.column(j.Column), r.column(step.Basis[j.Row]), step.Rows[j.Row]
	entry, dual := row.Entries[j.Column], r.uses(tableau.DualSimplex)
	switch j.Verdict {
	case tableau.AsPlanned:
		return f("Right: @ enters and @ leaves.", x, basic)
	case tableau.Allowed:
		return f("That is a sound pivot: @ may enter and @ leave. The rule in force has @ enter and @ leave.",
			x, basic, r.column(step.Entering), r.column(step.Leaving()))
	case tableau.Finished:
		return sentences(words("This tableau calls for no pivot."), r.finalReason(step))
	case tableau.AlreadyBasic:
		return f("@ is basic already. The entering variable is one of those held at zero.", x)
	case tableau.NotImproving:
		return f("The entry of @ in @ is @, so raising it would @ @. Look for a negative entry.", x, r.goalRow(step), r.value(step.Price(j.Column)),
			either(step.Price(j.Column).Sign() == 0, "not change", "worsen"), r.goal(step))
	case tableau.RowFeasible:
		return f("$@ = @$ is not negative, so it need not leave. Look for a negative right-hand side.", basic, r.num(row.RHS))
	case tableau.WrongSign:
		if dual {
			return f("The entry is @, so raising @ would not lift @ to zero. Look for a negative entry in this row.", r.num(entry), x, basic)
		}
		return f("The entry is @, so @ does not fall as @ rises. Only positive entries take part in the ratio test.", r.num(entry), basic, x)
	default:
		if dual {
			return f("Its ratio is @, which is not the smallest: the pivot would make the entry of @ in @ negative, @.",
				r.num(j.Ratio), r.column(j.Better), costRow(), r.num(j.Damage))
		}
		return f("Its ratio is @, which is not the smallest: raising @ that far would make $@ = @$, outside the region.",
			r.num(j.Ratio), x, r.column(step.Basis[j.Better]), r.num(j.Damage))
	}
}

// finalReason tells why a step has no pivot.
func (r narrator) finalReason(step *tableau.Step) Text {
	switch {
	case r.uses(tableau.DualSimplex):
		return sentences(r.dualReasons(step)...)
	case step.Outcome == tableau.Unbounded:
		return sentences(r.rowReasons(step)...)
	}
	return r.ending(step)[0]
}
