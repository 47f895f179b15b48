package cuts

import (
	"math"
	"slices"

	"github.com/simplex/simplex/internal/solver/integer/control"
	"github.com/simplex/simplex/internal/solver/integer/domain"
)

// longestPath is the most rows that are added up.
const longestPath = 6

// separatePaths starts from each tight row of the model, and adds one tight row after another so as to cancel the
// continuous column that is furthest from its bounds. That follows a flow through a network. Each sum is tried.
func (s *Separator) separatePaths(end int) {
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
		if v.upper-v.value <= domain.Tolerance {
			s.followPath(start, 1)
		}
		if v.value-v.lower <= domain.Tolerance {
			s.followPath(start, -1)
		}
	}
}

func (s *Separator) followPath(start int32, weight float64) {
	v, rounds := &s.variables[len(s.lp.X)+int(start)], s.parts.Has(control.PathCuts)
	path := make([]int32, 0, longestPath)
	s.clearSum()
	for next := start; weight != 0; next, weight = s.nextOnPath(path) {
		s.addToSum(next, weight)
		path = append(path, next)
		s.generate(1, rounds)
		if len(path) > 1 && v.lower != v.upper { // an equation starts a path each way
			s.generate(-1, rounds)
		}
		if !rounds || len(path) == longestPath {
			return
		}
	}
}

// gap returns how much a cut would gain if a continuous column were cancelled: its distance from its bounds. One
// that is at a variable bound comes after all that are not.
func (s *Separator) gap(j int32) float64 {
	const secondChoice = 1e-3
	return max(s.limits.gap(j), secondChoice*s.variables[j].distance())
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
