package tableau

import (
	"math/big"
	"slices"
)

// Verdict is the mark for a pivot that a student chose.
type Verdict uint8

// The verdicts. The first two are right, and the rest say what is wrong.
const (
	AsPlanned    Verdict = iota // the pivot that the run takes
	Allowed                     // a sound pivot, though the rule takes another
	NoSuchEntry                 // the position is not among the visible entries
	Finished                    // the tableau calls for no pivot
	AlreadyBasic                // the column is in the basis
	NotImproving                // the column's objective entry is not negative
	RowFeasible                 // dual simplex method: the row's right-hand side is not negative
	WrongSign                   // the entry is not positive, or in the dual simplex method not negative
	RatioTooBig                 // another ratio is smaller
)

// Right reports whether the pivot is sound.
func (v Verdict) Right() bool { return v <= Allowed }

// Judgement is a verdict with the numbers behind it.
type Judgement struct {
	Verdict     Verdict
	Row, Column int
	// With RatioTooBig: the ratio chosen and the least one; the row that has the least, or in the dual
	// simplex method the column; and the negative number that the pivot would leave as that row's
	// right-hand side or that column's objective entry.
	Ratio, Least *big.Rat
	Better       int
	Damage       *big.Rat
}

// Judge marks the choice of the entry in the given row and column as the step's pivot.
func (s *Step) Judge(row, column int) Judgement {
	j := Judgement{Row: row, Column: column, Better: -1}
	dual := s.Method == DualSimplex
	switch {
	case row < 0 || row >= len(s.Rows) || !slices.Contains(s.Visible(), column):
		j.Verdict = NoSuchEntry
	case s.Outcome != Pivoted:
		j.Verdict = Finished
	case row == s.Row && column == s.Entering:
		j.Verdict = AsPlanned
	case slices.Contains(s.Basis, column):
		j.Verdict = AlreadyBasic
	case dual && s.Rows[row].RHS.Sign() >= 0:
		j.Verdict = RowFeasible
	case !dual && s.Price(column).Sign() >= 0 && (!s.Sideways || !s.IsLevel(column)):
		j.Verdict = NotImproving
	case dual:
		if j.compare(s.dualRatios(row), column) {
			j.Damage = s.pivot(row, column).Cost.Entries[j.Better]
		}
	default:
		if j.compare(s.ratios(column), row) {
			j.Damage = s.pivot(row, column).Rows[j.Better].RHS
		}
	}
	return j
}

// compare gives the verdict of the ratio test, and reports whether that is RatioTooBig.
func (j *Judgement) compare(ratios []*big.Rat, chosen int) bool {
	least := smallest(ratios)
	switch {
	case ratios[chosen] == nil:
		j.Verdict = WrongSign
	case slices.Contains(least, chosen):
		j.Verdict = Allowed
	default:
		j.Verdict, j.Better, j.Ratio, j.Least = RatioTooBig, least[0], ratios[chosen], ratios[least[0]]
	}
	return j.Verdict == RatioTooBig
}
