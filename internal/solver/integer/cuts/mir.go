package cuts

import (
	"cmp"
	"math"
	"slices"

	"github.com/simplex/simplex/internal/lp"
)

// Complemented mixed-integer rounding (Marchand and Wolsey, 2001). The inequality is divided by some δ. With f
// the fraction of its limit, the limit is rounded down, and a coefficient a becomes ⌊a⌋ + (frac(a) − f)⁺/(1 − f).
// Here the result is multiplied by δ·(1 − f), which leaves the continuous terms as they are.

const (
	// leastFraction keeps the limit away from whole numbers, where rounding errors would decide.
	leastFraction = 0.01
	// largestQuotient is the size of the limit over δ beyond which its fraction is not to be trusted.
	largestQuotient = 1e8
	// mostDivisors and mostComplements bound the search for the best rounding.
	mostDivisors, mostComplements = 8, 12
)

// tryMIR tries the coefficients of the integers that are off their bounds as δ, then halves of the best one,
// and then the other bound of each such integer.
func (s *Separator) tryMIR() {
	s.order = append(s.order[:0], s.inside...)
	slices.SortFunc(s.order, func(a, b int) int { return cmp.Compare(s.integers[b].value, s.integers[a].value) })
	s.divisors = append(s.divisors[:0], 1)
	largest := 0.0
	for _, k := range s.order {
		a := math.Abs(s.integers[k].coefficient)
		largest = max(largest, a)
		isKnown := func(divisor float64) bool { return math.Abs(divisor-a) <= 1e-6*a }
		if len(s.divisors) < mostDivisors && a > 1e-6*s.largest && !slices.ContainsFunc(s.divisors, isKnown) {
			s.divisors = append(s.divisors, a)
		}
	}
	s.divisors = append(s.divisors, largest+1)

	best, bestDivisor := 0.0, 0.0
	try := func(divisor float64) bool {
		efficacy := s.efficacyOfMIR(divisor, best)
		if efficacy <= best*(1+1e-9) {
			return false
		}
		best, bestDivisor = efficacy, divisor
		return true
	}
	for _, divisor := range s.divisors {
		try(divisor)
	}
	if best == 0 {
		return
	}
	for divisor, k := bestDivisor, 0; k < 3; k++ {
		divisor /= 2
		try(divisor)
	}
	for _, k := range s.order[:min(len(s.order), mostComplements)] {
		if t := &s.integers[k]; t.width < lp.Inf {
			if s.limit -= t.complement(); !try(bestDivisor) {
				s.limit -= t.complement()
			}
		}
	}

	quotient := s.limit / bestDivisor
	fraction := quotient - math.Floor(quotient)
	s.trial.terms, s.trial.limit = append(s.trial.terms[:0], s.integers...), math.Floor(quotient)*(1-fraction)*bestDivisor
	for k := range s.trial.terms {
		t := &s.trial.terms[k]
		t.coefficient = rounded(t.coefficient/bestDivisor, fraction) * bestDivisor
	}
	s.keepTrial()
}

// rounded returns the new coefficient, times 1 − fraction.
func rounded(a, fraction float64) float64 {
	whole := math.Floor(a)
	if excess := a - whole - fraction; excess > 0 {
		return whole*(1-fraction) + excess
	}
	return whole * (1 - fraction)
}

// efficacyOfMIR returns the distance of the point from the cut for a divisor, or zero if it cannot beat best.
func (s *Separator) efficacyOfMIR(divisor, best float64) float64 {
	inverse := 1 / divisor
	quotient := s.limit * inverse
	fraction := quotient - math.Floor(quotient)
	if fraction < leastFraction || fraction > 1-leastFraction || math.Abs(quotient) > largestQuotient {
		return 0
	}
	violation, squares := s.continuousValue*inverse-math.Floor(quotient)*(1-fraction), s.continuousSquares*inverse*inverse
	for _, k := range s.inside {
		t := &s.integers[k]
		a := rounded(t.coefficient*inverse, fraction)
		violation += a * t.value
		squares += a * a
	}
	s.meter.Work += 20 + 5*len(s.inside)
	if violation <= best*math.Sqrt(squares) {
		return 0
	}
	squares = s.continuousSquares * inverse * inverse
	for k := range s.integers {
		a := rounded(s.integers[k].coefficient*inverse, fraction)
		squares += a * a
	}
	s.meter.Work += 4 * len(s.integers)
	if squares == 0 {
		return 0
	}
	return violation / math.Sqrt(squares)
}
