package lp

import "math/big"

// Interval is a closed interval. Its ends may be infinite.
type Interval struct{ Low, High float64 }

// Sensitivity is the analysis of one optimal basis.
type Sensitivity struct {
	// Cost has an interval for each column, and RHS one for each row.
	Cost, RHS []Interval
	// Unique says that no other point is optimal.
	Unique bool
}

// ExactInterval is a closed interval. A nil end is infinite.
type ExactInterval struct{ Low, High *big.Rat }

// ExactSensitivity is Sensitivity in fractions.
type ExactSensitivity struct {
	Cost, RHS []ExactInterval
	Unique    bool
}

// Rounded returns the analysis in the nearest floating-point numbers, or nil for nil.
func (s *ExactSensitivity) Rounded() *Sensitivity {
	if s == nil {
		return nil
	}
	round := func(intervals []ExactInterval) []Interval {
		floats := make([]Interval, len(intervals))
		for i, r := range intervals {
			floats[i] = Interval{Nearest(r.Low, -Inf), Nearest(r.High, Inf)}
		}
		return floats
	}
	return &Sensitivity{round(s.Cost), round(s.RHS), s.Unique}
}

// Nearest returns the float64 nearest to r, or missing if r is nil.
func Nearest(r *big.Rat, missing float64) float64 {
	if r == nil {
		return missing
	}
	v, _ := r.Float64()
	return v
}
