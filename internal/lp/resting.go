package lp

// Resting returns the position of a nonbasic variable that has the given bounds: the one preferred if
// it is finite, or else the other.
func Resting(preferUpper bool, lower, upper float64) Position {
	switch {
	case upper < Inf && (preferUpper || lower == -Inf):
		return AtUpper
	case lower > -Inf:
		return AtLower
	default:
		return Free
	}
}
