package cuts

import (
	"cmp"
	"math"
	"slices"

	"github.com/simplex/simplex/internal/lp"
)

// mostTableauRows bounds the rows that one round tries.
const mostTableauRows = 200

// widestWeights is the largest ratio between the multiples of the rows in a sum that is safe to round.
const widestWeights = 1e6

// separateTableau rounds the rows of the tableau whose basic variable should be whole and is not, which gives
// Gomory's mixed-integer cuts or better. Short rows of B⁻¹ go first: their cuts are the deepest and the sparsest.
func (s *Separator) separateTableau(end int) {
	type source struct {
		position int
		score    float64
	}
	var sources []source
	for position := range s.lp.Rows {
		j, weight := s.lp.Engine.Basic(position)
		v := &s.variables[j]
		if f := v.value - math.Floor(v.value); v.integer && f > leastFraction && f < 1-leastFraction {
			sources = append(sources, source{position, f * (1 - f) / weight})
		}
	}
	slices.SortFunc(sources, func(a, b source) int { return cmp.Compare(b.score, a.score) })
	var weights lp.Row
	for _, source := range sources[:min(len(sources), mostTableauRows)] {
		if !s.meter.Within(end) {
			return
		}
		s.lp.Engine.TableauRow(source.position, &weights)
		if len(weights.Index) > s.longestCut()*4 {
			continue
		}
		s.clearSum()
		for k, i := range weights.Index {
			if math.Abs(weights.Value[k]) > sumNoise {
				s.addToSum(i, weights.Value[k])
			}
		}
		if s.largest < widestWeights {
			s.generate(1, true)
			s.generate(-1, true)
		}
	}
}
