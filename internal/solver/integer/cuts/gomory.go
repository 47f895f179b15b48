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

// gomorySeparator rounds the rows of the tableau whose basic variable should be whole and is not, which gives
// Gomory's mixed-integer cuts or better. Short rows of B⁻¹ go first: their cuts are the deepest and the sparsest.
type gomorySeparator struct {
	sources []tableauRow
	weights lp.Row
}

type tableauRow struct {
	position int
	score    float64
}

func (s *gomorySeparator) separate(t *tools, end int) {
	if !t.lp.Factor() {
		return
	}
	s.sources = s.sources[:0]
	for position := range t.lp.Rows {
		j, weight := t.lp.Basic(position)
		v := &t.variables[j]
		if f := v.value - math.Floor(v.value); v.integer && f > leastFraction && f < 1-leastFraction {
			s.sources = append(s.sources, tableauRow{position, f * (1 - f) / weight})
		}
	}
	slices.SortFunc(s.sources, func(a, b tableauRow) int { return cmp.Compare(b.score, a.score) })
	tried := 0
	for _, source := range s.sources {
		if tried == mostTableauRows || !t.meter.Within(end) {
			return
		}
		t.lp.TableauRow(source.position, &s.weights)
		if len(s.weights.Index) == 0 {
			continue
		}
		tried++
		if len(s.weights.Index) > t.longestCut()*4 {
			continue
		}
		t.sum.clear()
		for k, i := range s.weights.Index {
			if math.Abs(s.weights.Value[k]) > strayNoise {
				t.sum.include(i, s.weights.Value[k])
			}
		}
		if t.sum.largest() < widestWeights {
			t.generator.generate(1)
			t.generator.generate(-1)
		}
	}
}
