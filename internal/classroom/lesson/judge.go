package lesson

import "github.com/simplex/simplex/internal/classroom/tableau"

// newExaminer returns the narrator of an exercise, which shows a tableau even under the revised method.
func newExaminer(run *tableau.Run, n Notation) narrator {
	r := newNarrator(run, n)
	r.inMatrices = false
	return r
}

// Judge tells a student whether the entry in the given row and column of step k is a sound pivot, and
// if not, why. It does not give the right one away.
func Judge(run *tableau.Run, k, row, column int, n Notation) (tableau.Verdict, Text) {
	r, step := newExaminer(run, n), run.Steps[k]
	j := step.Judge(row, column)
	return j.Verdict, r.judgement(step, j)
}

func (r narrator) judgement(step *tableau.Step, j tableau.Judgement) Text {
	if j.Verdict == tableau.NoSuchEntry {
		if j.Column >= 0 && j.Column < len(step.Erased) && r.isKept(step.Tableau, j.Column) {
			return f("@ is an artificial that has left the basis. It stays in view, but may not enter again.", r.column(j.Column))
		}
		return f("That is not an entry of the @.", words(r.noun()))
	}
	x, basic, g := r.column(j.Column), r.column(step.Basis[j.Row]), r.goal(step.Phase)
	entry, dual := r.num(r.bodyEntry(step, j.Row, j.Column)), r.uses(tableau.DualSimplex)
	switch j.Verdict {
	case tableau.AsPlanned:
		return f("Right: @ enters and @ leaves.", x, basic)
	case tableau.Allowed:
		return f("That is a sound pivot: @ may enter and @ leave. The rule in force has @ enter and @ leave.",
			x, basic, r.column(step.Entering), r.column(step.Leaving()))
	case tableau.Finished:
		return sentences(f("This @ calls for no pivot.", words(r.noun())), r.finalReason(step),
			when(step.Outcome == tableau.Optimal && step.IsLevel(j.Column), f("Raising @ would only leave @ as it is.", x, r.z)))
	case tableau.AlreadyBasic:
		return f("@ is basic already. The entering variable is one of those held at zero.", x)
	case tableau.NotImproving:
		price := g.entry(step.Tableau, j.Column)
		return f("The @ of @@ is @, so raising it would @ @. Look for a @ @.", r.entry(), x, r.inRow(g), r.value(price),
			either(price.Sign() == 0, "not change", "worsen"), g.symbol, g.better(), r.entry())
	case tableau.RowFeasible:
		return f("$@ = @$ is not negative, so it need not leave. Look for a negative @.", basic, r.num(step.Rows[j.Row].RHS), r.rhsWord())
	case tableau.WrongSign:
		if dual {
			return f("The @ is @, so raising @ would not lift @ to zero. Look for a @ @ in @.",
				r.entry(), entry, x, basic, r.lifting(), r.entry(), r.rowOf(step, j.Row))
		}
		return f("The @ is @, so @ does not fall as @ rises. Only a @ @ takes part in the ratio test.",
			r.entry(), entry, basic, x, r.lowering(), r.entry())
	default:
		if dual {
			return f("Its ratio is @, which is not the smallest: the pivot would make the @ of @@ @, @.",
				r.num(j.Ratio), r.entry(), r.column(j.Better), r.inRow(g), g.better(), r.value(negatedIf(g.flipped(), plain(j.Damage))))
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
