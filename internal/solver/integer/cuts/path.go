package cuts

import (
	"math"
	"slices"

	"github.com/simplex/simplex/internal/solver/integer/control"
	"github.com/simplex/simplex/internal/solver/integer/domain"
)

// longestPath is the most rows that are added up.
var longestPath = int(control.K("path", 6))

var goOn, viaFlows = control.K("goon", 1), control.K("via", 0.001)

func (s *Separator) gap(j int32) float64 {
	return max(s.limits.gap(j), viaFlows*s.variables[j].distance())
}

// separatePaths starts from each tight row of the model. While that gives no cut, it adds another tight row so
// as to cancel the continuous column that is furthest from its bounds, which follows a flow through a network.
func (s *Separator) separatePaths(end int) {
	rounds := s.parts.Has(control.PathCuts)
	var path []int32
	for range s.lp.ModelRows {
		if !s.meter.Within(end) {
			return
		}
		s.nextStart = (s.nextStart + 1) % s.lp.ModelRows
		start := int32(s.nextStart)
		if !s.isTight(start) || s.isBound(start) || !s.isPromising(start) {
			continue
		}
		v := &s.variables[len(s.lp.X)+int(start)]
		for _, sign := range [...]float64{1, -1} {
			if sign > 0 && v.upper-v.value > domain.Tolerance || sign < 0 && v.value-v.lower > domain.Tolerance {
				continue
			}
			s.clearSum()
			s.addToSum(start, sign)
			path = append(path[:0], start)
			for (!s.generate(1, rounds) || goOn > 0) && rounds && len(path) < longestPath {
				if len(path) > 1 && v.lower != v.upper && s.generate(-1, rounds) && goOn == 0 {
					break
				}
				next, weight := s.nextOnPath(path)
				if weight == 0 {
					break
				}
				s.addToSum(next, weight)
				path = append(path, next)
			}
		}
	}
}

// isBound reports whether a row is a variable bound, which the generator substitutes by itself.
func (s *Separator) isBound(i int32) bool {
	index := s.lp.Rows[i].Index
	return len(index) == 2 && s.variables[index[0]].integer != s.variables[index[1]].integer
}

func (s *Separator) isTight(i int32) bool {
	return s.variables[len(s.lp.X)+int(i)].distance() <= domain.Tolerance
}

// isPromising rules out the rows of integers that rounding cannot improve: those that are whole at the point,
// and those whose coefficients are all ±1.
func (s *Separator) isPromising(i int32) bool {
	row, fractional, plain := s.lp.Rows[i], false, s.variables[len(s.lp.X)+int(i)].integer
	s.meter.Work += 2 * len(row.Index)
	for k, j := range row.Index {
		v := &s.variables[j]
		if !v.integer {
			return true
		}
		fractional = fractional || domain.IsFractional(v.value)
		plain = plain && math.Abs(row.Value[k]) == 1
	}
	return fractional && !plain
}

// nextOnPath returns the row to add and its weight, which is zero if there is none. Among the rows of a
// column it prefers short ones, with some chance so that the rounds differ.
func (s *Separator) nextOnPath(path []int32) (next int32, weight float64) {
	const widestRatio = 1e4
	furthest := domain.Tolerance
	for _, j := range s.sum.index {
		a := s.sum.value[j]
		if int(j) >= len(s.lp.X) || s.variables[j].integer || math.Abs(a) <= sumNoise*s.largest || s.gap(j) <= furthest {
			continue
		}
		index, value := s.d.Problem.A.Line(int(j))
		best := math.Inf(1)
		for k, i := range index {
			w := -a / value[k]
			if !s.isTight(i) || s.isBound(i) || slices.Contains(path, i) || math.Abs(w) > widestRatio || math.Abs(w) < 1/widestRatio {
				continue
			}
			if cost := float64(len(s.lp.Rows[i].Index)) * (1 + s.random.Float64()); cost < best {
				best, next, weight, furthest = cost, i, w, s.gap(j)
			}
		}
		s.meter.Work += 6 * len(index)
	}
	s.meter.Work += 3 * len(s.sum.index)
	return next, weight
}
