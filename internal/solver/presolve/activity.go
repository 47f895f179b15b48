package presolve

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
)

// activity is the range of a row within the bounds of its columns. The infinite terms are counted
// apart from the sums, so that one term can be taken out again.
type activity struct {
	low, high                 float64
	lowInfinite, highInfinite int32
	known                     bool
}

// hugeTerm is the size from which a term counts as infinite: beside it the others would be rounded away.
const hugeTerm = 1e10

func (r *reducer) activityOf(i int32) *activity {
	a := &r.activities[i]
	if a.known {
		return a
	}
	total := activity{known: true}
	index, value := r.rows.get(i)
	for e, j := range index {
		low, high := scaled(r.colLower[j], r.colUpper[j], value[e])
		if math.Abs(low) < hugeTerm {
			total.low += low
		} else {
			total.lowInfinite++
		}
		if math.Abs(high) < hugeTerm {
			total.high += high
		} else {
			total.highInfinite++
		}
	}
	*a = total
	return a
}

// without returns the range of the row without a term that ranges from low to high.
func (a *activity) without(low, high float64) (float64, float64) {
	return rest(a.low, a.lowInfinite, low, -lp.Inf), rest(a.high, a.highInfinite, high, lp.Inf)
}

func rest(sum float64, infinite int32, term, infinity float64) float64 {
	switch finite := math.Abs(term) < hugeTerm; {
	case finite && infinite == 0:
		return sum - term
	case !finite && infinite == 1:
		return sum
	default:
		return infinity
	}
}

// removeByActivity removes a row that its columns' bounds keep satisfied, or that they can only just
// satisfy: such a forcing row fixes every one of its columns.
func (r *reducer) removeByActivity(i int32) bool {
	low, high := r.activityOf(i).without(0, 0)
	lower, upper := r.rowLower[i], r.rowUpper[i]
	switch {
	case low > upper+slack(upper) || high < lower-slack(lower):
		r.gaveUp = true
	case r.rows.count[i] == 0 || lower == -lp.Inf && upper == lp.Inf:
		r.removeRow(i)
	case low >= lower-slack(lower)/1000 && high <= upper+slack(upper)/1000 && r.allows(RedundantRows):
		r.removeRow(i)
		r.applied |= RedundantRows
	case low >= upper-slack(upper)/1000 && r.allows(ForcingRows):
		r.force(i, lp.AtUpper)
	case high <= lower+slack(lower)/1000 && r.allows(ForcingRows):
		r.force(i, lp.AtLower)
	default:
		return false
	}
	return true
}

// force removes a row that can only be at the given side, with all its columns.
func (r *reducer) force(i int32, side lp.BasisStatus) {
	row := r.save(r.rows.get(i))
	r.history = append(r.history, &forcingRow{row, i, side})
	r.removeRow(i)
	for e, j := range row.index {
		r.fix(j, times(side, -row.value[e]))
	}
	r.applied |= ForcingRows
}

type forcingRow struct {
	row  sparse
	i    int32
	side lp.BasisStatus
}

// The row gets the least dual that gives every column's reduced cost the right sign, and the column
// that needs it becomes basic.
func (u *forcingRow) undo(s *solution) {
	dual, entering := 0.0, int32(-1)
	for e, j := range u.row.index {
		if needed := s.reducedCost[j] / u.row.value[e]; needed != dual && pressed(needed-dual) == u.side {
			dual, entering = needed, j
		}
	}
	for e, j := range u.row.index {
		s.reducedCost[j] -= dual * u.row.value[e]
		s.col[j] = times(u.side, -u.row.value[e])
	}
	if entering >= 0 {
		s.dual[u.i], s.row[u.i] = dual, u.side
		s.reducedCost[entering], s.col[entering] = 0, lp.Basic
	}
}
