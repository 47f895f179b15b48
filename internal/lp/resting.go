package lp

import "math"

// Resting returns the status of a nonbasic variable that has the given bounds: the one preferred if
// it is finite, or else the other.
func Resting(preferUpper bool, lower, upper float64) BasisStatus {
	switch {
	case upper < Inf && (preferUpper || lower == -Inf):
		return AtUpper
	case lower > -Inf:
		return AtLower
	default:
		return Free
	}
}

// NearestZero returns the status of a variable that rests at its bound nearest to zero, where a solve starts it.
func NearestZero(lower, upper float64) BasisStatus {
	return Resting(math.Abs(upper) < math.Abs(lower), lower, upper)
}

// Value returns the value of a nonbasic variable that has this status and the given bounds.
func (s BasisStatus) Value(lower, upper float64) float64 {
	return [...]float64{AtLower: lower, AtUpper: upper, Free: 0}[s]
}
