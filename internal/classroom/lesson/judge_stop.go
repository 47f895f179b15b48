package lesson

import (
	"math/big"
	"slices"

	"github.com/simplex/simplex/internal/classroom/tableau"
)

// JudgeStop tells a student whether step k indeed calls for no pivot, and if it does call for one, why.
func JudgeStop(run *tableau.Run, k int, n Notation) (right bool, why Text) {
	r, step := newExaminer(run, n), run.Steps[k]
	if step.Outcome != tableau.Pivoted || step.Sideways {
		return true, f("Right: this @ calls for no pivot.", words(r.noun()))
	}
	has := func(entries []*big.Rat, sign int) bool {
		return slices.ContainsFunc(entries, func(v *big.Rat) bool { return v.Sign() == sign })
	}
	// The verdict may be plain to see already, in a row or column that the rule passes over.
	if r.uses(tableau.DualSimplex) {
		for _, i := range step.NegativeRows() {
			if !has(step.Rows[i].Entries, -1) {
				return false, f("It does follow from @ that there is no feasible point, but the rule in force takes another row first. "+
					"Find its pivot.", r.rowOf(step, i))
			}
		}
		return false, f("A @ is negative, so this point is not feasible yet.", r.rhsWord())
	}
	for _, j := range step.Improving() {
		if step.W.Sign() == 0 && !has(step.Column(j), 1) {
			return false, f("The column of @ does show that @ is unbounded, but the rule in force takes another column first. Find its pivot.", r.column(j), r.z)
		}
	}
	g := r.goal(step.Phase)
	return false, f("There is still a @ @@, so the method is not over.", g.better(), r.entry(), r.inRow(g))
}
