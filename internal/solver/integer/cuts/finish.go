package cuts

import (
	"math"
	"slices"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/domain"
)

const (
	// leastEfficacy is the least distance from the point at which a cut is worth having.
	leastEfficacy = 1e-4
	// widestRange is the largest ratio between the coefficients of a cut.
	widestRange = 1e6
	// cutNoise is the relative error that the numbers of a cut may have gathered. Its limit gives way by as much.
	cutNoise = 1e-10
	// largestWhole is the largest coefficient of a cut that is scaled to whole numbers.
	largestWhole = 1000
)

// longestCut returns the most entries of a cut. A longer one slows every iteration by more than it is worth,
// unless the rows of the model are as long.
func (s *Separator) longestCut() int {
	const short, columnsPerEntry, long = 100, 7, 1000
	meanRow := s.d.Problem.A.Nonzeros() / (s.lp.ModelRows + 1)
	return max(short+len(s.lp.X)/columnsPerEntry, min(2*meanRow, long))
}

// finish makes a safe row of the cut scratch·x ≤ limit and offers it. It clears the scratch.
func (s *Separator) finish(limit float64) {
	defer s.scratch.clear()
	s.meter.Work += 100 + 12*len(s.scratch.index)
	cut := &s.draft
	cut.Lower, cut.Upper = -lp.Inf, limit
	if !s.dropSmall(cut) || len(cut.Index) == 0 || !s.shorten(cut) {
		return
	}
	s.d.TightenCoefficients(cut)
	s.scale(cut)
	s.offer(cut)
}

// dropSmall copies the scratch to the cut. Fixed columns and small coefficients are replaced by their bounds,
// and it reports false if there is no such bound.
func (s *Separator) dropSmall(cut *lp.Row) bool {
	largest := 0.0
	for _, j := range s.scratch.index {
		if v := &s.variables[j]; v.lower != v.upper {
			largest = max(largest, math.Abs(s.scratch.value[j]))
		}
	}
	cut.Index, cut.Value = cut.Index[:0], cut.Value[:0]
	for _, j := range s.scratch.index {
		a, v := s.scratch.value[j], &s.variables[j]
		least := v.cheapest(a)
		switch {
		case v.lower != v.upper && math.Abs(a)*widestRange > largest:
			cut.Index, cut.Value = append(cut.Index, j), append(cut.Value, a)
		case !math.IsInf(least, 0):
			cut.Upper -= a * least
		case math.Abs(a) > sumNoise*largest:
			return false
		}
	}
	return true
}

// cheapest returns the bound at which a times the variable is least.
func (v *variable) cheapest(a float64) float64 {
	if a < 0 {
		return v.upper
	}
	return v.lower
}

// shorten drops from a long cut the smallest terms that are at their least at the point, which keeps its
// violation. It reports whether the cut is short enough then.
func (s *Separator) shorten(cut *lp.Row) bool {
	surplus := len(cut.Index) - s.longestCut()
	if surplus <= 0 {
		return true
	}
	isIdle := func(k int) bool {
		v := &s.variables[cut.Index[k]]
		return math.Abs(v.value-v.cheapest(cut.Value[k])) <= domain.Tolerance
	}
	s.partial = s.partial[:0]
	for k, a := range cut.Value {
		if isIdle(k) {
			s.partial = append(s.partial, math.Abs(a))
		}
	}
	if len(s.partial) < surplus {
		return false
	}
	slices.Sort(s.partial)
	s.meter.Work += 40 * len(s.partial)
	threshold, kept := s.partial[surplus-1], 0
	for k, a := range cut.Value {
		if math.Abs(a) <= threshold && isIdle(k) {
			cut.Upper -= a * s.variables[cut.Index[k]].cheapest(a)
			continue
		}
		cut.Index[kept], cut.Value[kept] = cut.Index[k], a
		kept++
	}
	cut.Index, cut.Value = cut.Index[:kept], cut.Value[:kept]
	return kept > 0
}

// scale makes the coefficients small whole numbers if it can, and then rounds the limit down. Otherwise it
// brings the largest near 1.
func (s *Separator) scale(cut *lp.Row) {
	least, largest, magnitude, allInteger := lp.Inf, 0.0, math.Abs(cut.Upper), true
	for k, j := range cut.Index {
		a, v := math.Abs(cut.Value[k]), &s.variables[j]
		least, largest, magnitude = min(least, a), max(largest, a), magnitude+a*math.Abs(v.value)
		allInteger = allInteger && v.integer && max(v.upper, -v.lower) <= widestRange
	}
	if allInteger && largest <= largestWhole*least {
		s.partial = s.partial[:0]
		for _, a := range cut.Value {
			s.partial = append(s.partial, a/least)
		}
		if step := least * domain.Step(s.partial, cutNoise, largestWhole*least/largest); step > 0 {
			cut.Upper /= step
			for k, a := range cut.Value {
				cut.Value[k] = math.Round(a / step)
				change := cut.Value[k] - a/step
				cut.Upper += change * s.variables[cut.Index[k]].cheapest(-change)
			}
			cut.Upper = math.Floor(cut.Upper + domain.Tolerance + cutNoise*magnitude/step)
			return
		}
	}
	_, exponent := math.Frexp(largest)
	factor := math.Ldexp(1, 1-exponent)
	for k := range cut.Value {
		cut.Value[k] *= factor
	}
	cut.Upper = (cut.Upper + cutNoise*magnitude) * factor
}
