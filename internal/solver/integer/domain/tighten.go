package domain

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
)

// TightenCoefficients strengthens a row that has only an upper side, within the global bounds. If one step of
// an integer column away from its worst value is enough to satisfy the row, its coefficient shrinks until that
// is just so. It reports whether anything changed.
func (d *Domain) TightenCoefficients(row *lp.Row) (changed bool) {
	worst := func(k int) float64 {
		lower, upper := d.Global(int(row.Index[k]))
		if row.Value[k] < 0 {
			return lower
		}
		return upper
	}
	excess, magnitude := -row.Upper, math.Abs(row.Upper)
	for k, a := range row.Value {
		excess += a * worst(k)
		magnitude += math.Abs(a * worst(k))
	}
	// The excess is a difference, so only some of its digits are good.
	const leastExcess, leastChange = 1e-10, 1e-6
	if !(excess > max(Tolerance, leastExcess*magnitude)) {
		return false
	}
	for k, a := range row.Value {
		if d.Problem.Integer[row.Index[k]] && math.Abs(a) > excess*(1+leastChange) {
			row.Value[k], changed = math.Copysign(excess, a), true
		}
	}
	if changed {
		row.Upper = -excess
		for k, a := range row.Value {
			row.Upper += a * worst(k)
		}
	}
	return changed
}

// IsWorthSetting reports whether a bound on an integer column takes enough off its range to be worth the
// trouble. One with few values left always does.
func (d *Domain) IsWorthSetting(b Bound) bool {
	left, now := -d.global[b.Literal.Opposite()]-b.Value, -d.global[b.Literal.Opposite()]-d.global[b.Literal]
	return left < now && (left <= fewValues || left < now/2 && left < largestDeduced)
}
