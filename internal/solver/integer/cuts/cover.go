package cuts

import (
	"cmp"
	"math"
	"slices"

	"github.com/simplex/simplex/internal/solver/integer/domain"
)

// A cover is some binaries whose coefficients together exceed the limit. Its inequality is lifted to the other
// integers all at once, by a superadditive function. With variable bounds substituted, these are flow covers.

// tryCover finds a cover among the binaries that are not zero at the point, and lifts it.
func (s *Separator) tryCover() {
	s.trial.terms, s.order = append(s.trial.terms[:0], s.integers...), s.order[:0]
	terms, limit := s.trial.terms, s.limit
	for k := range terms {
		t := &terms[k]
		if t.coefficient < 0 {
			if t.width > 1 {
				return
			}
			limit -= t.complement()
		}
		if t.width == 1 && t.value > domain.Tolerance {
			s.order = append(s.order, k)
		}
	}
	s.meter.Work += 8*len(terms) + 40*len(s.order)
	cover, excess := s.findCover(limit)
	if cover == nil {
		return
	}
	slices.SortFunc(cover, func(a, b int) int { return cmp.Compare(terms[b].coefficient, terms[a].coefficient) })
	if len(s.continuous) == 0 {
		s.liftKnapsack(cover, excess)
	} else {
		s.liftMixed(cover, excess)
	}
	s.keepTrial()
}

// findCover takes binaries until they exceed the limit: those at 1, and then those that fill most of it.
func (s *Separator) findCover(limit float64) (cover []int, excess float64) {
	terms := s.trial.terms
	if limit <= domain.Tolerance {
		return nil, 0
	}
	slices.SortFunc(s.order, func(a, b int) int {
		t, u := &terms[a], &terms[b]
		if full := t.value > 1-domain.Tolerance; full != (u.value > 1-domain.Tolerance) {
			return cmp.Compare(u.value, t.value)
		}
		return cmp.Compare(u.value*u.coefficient, t.value*t.coefficient)
	})
	excess = -limit
	for count, k := range s.order {
		if excess += terms[k].coefficient; excess > 10*domain.Tolerance*max(1, 1e-3*limit) {
			return s.order[:count+1], excess
		}
	}
	return nil, 0
}

// liftKnapsack lifts the inequality that not all of the cover are 1 (Letchford and Souli, 2019). Its largest
// coefficients are first cut down to a common level, at which they sum to the limit.
func (s *Separator) liftKnapsack(cover []int, excess float64) {
	terms := s.trial.terms
	level, above := 0.0, -excess
	for count, k := range cover {
		above += terms[k].coefficient
		if level = above / float64(count+1); count+1 == len(cover) || level >= terms[cover[count+1]].coefficient {
			break
		}
	}
	s.partial = s.partial[:0]
	sum := 0.0
	for _, k := range cover {
		sum += min(terms[k].coefficient, level)
		s.partial = append(s.partial, sum)
	}
	margin := domain.Tolerance + 1e-9*sum
	for k := range terms {
		displaced, _ := slices.BinarySearch(s.partial, terms[k].coefficient-margin)
		terms[k].coefficient = float64(displaced)
	}
	for _, k := range cover {
		terms[k].coefficient = max(terms[k].coefficient, 1)
	}
	s.trial.limit = float64(len(cover) - 1)
}

// liftMixed lifts the cover inequality of a knapsack with a continuous part (Marchand and Wolsey, 1999).
func (s *Separator) liftMixed(cover []int, excess float64) {
	terms := s.trial.terms
	s.partial, s.trial.limit = s.partial[:0], -excess
	sum := 0.0
	for _, k := range cover {
		if a := terms[k].coefficient; a > excess {
			sum += a
			s.partial = append(s.partial, sum)
		}
		s.trial.limit += min(terms[k].coefficient, excess)
	}
	if len(s.partial) == 0 {
		s.trial.limit = math.Inf(1)
		return
	}
	for k := range terms {
		t := &terms[k]
		step, _ := slices.BinarySearch(s.partial[:len(s.partial)-1], t.coefficient)
		t.coefficient = float64(step)*excess + max(t.coefficient-s.partial[step]+excess, 0)
	}
	for _, k := range cover {
		terms[k].coefficient = min(math.Abs(s.integers[k].coefficient), excess)
	}
}
