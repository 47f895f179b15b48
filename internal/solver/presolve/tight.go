package presolve

import "github.com/simplex/simplex/internal/lp"

// removeTightColumn substitutes out a column that its cost presses against one inequality, which it meets no later
// than its own bound. So the row is tight at some optimum, and stays only to keep the column's other bound.
//
// The usual case is a fixed charge: x ≤ M·y, where y has a cost and x is at least zero. Left alone, each such row
// takes the dual method a pivot, and until then hides that x has a cost.
func (r *reducer) removeTightColumn(j int32, down, up int) bool {
	if !r.allows(TightColumns) || down != 1 && up != 1 {
		return false
	}
	index, value := r.cols.get(j)
	for e, i := range index {
		a := value[e]
		fills := len(index) > 1 && r.rows.count[i] > 2
		if fills || r.rows.count[i] > longRow && !r.activities[i].known || len(index) > 1 && !r.isStable(i, a) {
			continue
		}
		side := r.tightSide(i, j, a, down, up)
		if side != lp.Basic && r.rowLower[i] < r.rowUpper[i] && r.dropImpliedBound(i, j, a, times(side, a)) {
			r.substitute(i, j, a, side)
			r.applied |= TightColumns
			return true
		}
	}
	return false
}

// dropImpliedBound removes the given bound of column j if it follows from row i, where j has the entry a.
func (r *reducer) dropImpliedBound(i, j int32, a float64, bound lp.BasisStatus) bool {
	low, high := r.activityOf(i).without(scaled(r.colLower[j], r.colUpper[j], a))
	low, high = divided(r.rowLower[i]-high, r.rowUpper[i]-low, a)
	switch {
	case bound == lp.AtLower && low >= r.colLower[j]:
		r.colLower[j] = -lp.Inf
	case bound == lp.AtUpper && high <= r.colUpper[j]:
		r.colUpper[j] = lp.Inf
	default:
		return false
	}
	return true
}
