// Package safe is the arithmetic of the deductions of an integer search. Nothing checks a point that a deduction
// has lost, so each is made with a bound on its rounding error, its noise, and gives way by that much.
//
// The points to be kept are those that meet the model exactly, in the decimals in which it was written. In
// floating point such a point meets each row only to within Roundoff of the row's terms. Presolve and the cuts
// hand on rows for which the same holds, and propagation and the relaxation allow for it.
package safe

import (
	"math"
	"slices"

	"github.com/simplex/simplex/internal/lp"
)

const (
	// Roundoff is the share of the magnitudes of its terms by which a sum may be wrong. It is a few units in the last
	// place: those of the data, of their products, and of the steps of presolve that do not cancel.
	Roundoff = 1e-15
	// Tolerance is how far a row may be violated, and a value be from a whole number, without consequence.
	Tolerance = 1e-6
	// Huge is the size from which a bound counts as missing. Floating point can hardly tell whole numbers apart there.
	Huge = 1e15
	// Far stands in for a missing bound where the error of a coefficient has to be turned into one of a side.
	Far = 1e8
)

// A Sum is a sum of products, of which some may have no bound. As the activity of a row, it takes each column at
// the bound that makes its term least, or at the other one.
type Sum struct {
	// Value is that of the bounded terms, and Unbounded the number of the others.
	Value     float64
	Unbounded int32
	magnitude float64
}

// Add adds the term a·x.
func (s *Sum) Add(a, x float64) {
	if !(math.Abs(x) < Huge) {
		s.Unbounded++
		return
	}
	const additionShare = 1.0 / 16 // an addition is wrong by this share of Roundoff times its result
	term := a * x
	s.Value += term
	s.magnitude += math.Abs(term) + additionShare*math.Abs(s.Value)
}

// Without returns the sum without a term that was added to it. The noise of that term stays.
func (s Sum) Without(a, x float64) Sum {
	if math.Abs(x) < Huge {
		s.Value -= a * x
	} else {
		s.Unbounded--
	}
	return s
}

// Noise returns how far Value may be wrong.
func (s Sum) Noise() float64 { return Roundoff * s.magnitude }

// Slack returns side less the bounded terms, and the noise of that.
func (s Sum) Slack(side float64) (slack, noise float64) {
	return side - s.Value, s.Noise() + Roundoff*math.Abs(side)
}

// Activity returns the least and the largest value of a row's sum, for the bounds that are given for each column.
func Activity(index []int32, value []float64, bounds func(j int) (lower, upper float64)) (least, most Sum) {
	for k, j := range index {
		lower, upper := bounds(int(j))
		if value[k] < 0 {
			lower, upper = upper, lower
		}
		least.Add(value[k], lower)
		most.Add(value[k], upper)
	}
	return least, most
}

// roundScale makes a round number whole.
const roundScale = 1000

// Snap recognizes a round number behind a computed one. If a whole number, or one of three decimals, lies within the
// noise of v, and that is very unlikely to be chance, it returns that number and no noise.
func Snap(v, noise float64) (snapped, noiseLeft float64) {
	if noise == 0 {
		return v + 0, 0
	}
	const chance = 1e-8
	for _, scale := range [...]float64{1, roundScale} {
		if round := math.RoundToEven(v*scale) / scale; noise*scale <= chance && math.Abs(v-round) <= noise {
			return round + 0, 0
		}
	}
	return v, noise
}

// SnapSum is Snap for a value of a sum with the given coefficients. It can be round only if they are.
func SnapSum(coefficients []float64, v, noise float64) (snapped, noiseLeft float64) {
	isOdd := func(a float64) bool { return math.RoundToEven(a*roundScale)/roundScale != a }
	if snapped, noiseLeft = Snap(v, noise); noiseLeft < noise && slices.ContainsFunc(coefficients, isOdd) {
		return v, noise
	}
	return snapped, noiseLeft
}

// Above returns a number that is no less than the true value of v, and round if it can be.
func Above(v, noise float64) float64 {
	v, noise = Snap(v, noise)
	return v + noise
}

// IsExact reports whether v is a whole number on which arithmetic is exact.
func IsExact(v float64) bool { return v == math.Trunc(v) && math.Abs(v) < Huge }

// IsFractional reports whether v is further than the tolerance from a whole number.
func IsFractional(v float64) bool { return math.Abs(v-math.RoundToEven(v)) > Tolerance }

// Reach returns the largest size of a column between the given bounds, or Far if one is missing.
func Reach(lower, upper float64) float64 {
	if reach := max(-lower, upper); reach < Huge {
		return reach
	}
	return Far
}

// IsWide reports whether the numbers of p span so many orders of magnitude that the rounding errors of the simplex
// method may matter. In the generated models of the tests, none whose numbers were narrower has shown such an error.
func IsWide(p *lp.Problem) bool {
	const widestRatio, largestTerm = 1e4, 1e7
	least, most := lp.Inf, 0.0
	for j := range p.Cost {
		reach := max(-p.ColLower[j], p.ColUpper[j])
		_, column := p.A.Line(j)
		for _, a := range column {
			a = math.Abs(a)
			least, most = min(least, a), max(most, a)
			if a*reach > largestTerm && reach < lp.Inf {
				return true
			}
		}
	}
	for i, lower := range p.RowLower {
		for _, side := range [...]float64{lower, p.RowUpper[i]} {
			if math.Abs(side) > largestTerm && !math.IsInf(side, 0) {
				return true
			}
		}
	}
	return most > widestRatio*least
}
