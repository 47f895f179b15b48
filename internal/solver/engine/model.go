package engine

import (
	"github.com/simplex/simplex/internal/lp"
)

// model is the scaled problem, as it truly is. The methods work on copies of its costs and bounds.
type model struct {
	m, n int
	a    lp.Matrix

	trueCost, trueLower, trueUpper []float64

	// A variable of the problem is its scaled value times unit: a column's value, or minus a row's activity.
	unit []float64
	// The problem's objective is the scaled one times costUnit, which is negative for a maximum, plus offset.
	costUnit, offset float64
}

func (s *model) load(p *lp.Problem, scale bool) {
	s.m, s.n, s.a, s.offset = p.Rows(), p.Cols(), p.A, p.Offset
	size := s.m + s.n
	floats := make([]float64, 4*size)
	s.trueCost, s.trueLower, s.trueUpper, s.unit = cut(&floats, size), cut(&floats, size), cut(&floats, size), cut(&floats, size)
	for j := range s.unit {
		s.unit[j] = 1
	}
	s.costUnit = p.Sign()
	if scale {
		s.scaleMatrix()
		s.costUnit *= s.typicalCost(p.Cost)
	}
	for j, c := range p.Cost {
		s.SetCost(j, c)
		s.SetColBounds(j, p.ColLower[j], p.ColUpper[j])
	}
	for i := range s.m {
		s.SetRowBounds(i, p.RowLower[i], p.RowUpper[i])
	}
}

// cut takes the first n entries off a slice, so that many small arrays can share one allocation.
func cut[T any](from *[]T, n int) []T {
	s := (*from)[:n:n]
	*from = (*from)[n:]
	return s
}

// SetCost changes the cost of column j for the next Solve.
func (s *model) SetCost(j int, cost float64) { s.trueCost[j] = cost * s.unit[j] / s.costUnit }

// SetColBounds changes the bounds of column j for the next Solve.
func (s *model) SetColBounds(j int, lower, upper float64) {
	s.trueLower[j], s.trueUpper[j] = lower/s.unit[j], upper/s.unit[j]
}

// SetRowBounds changes the bounds of row i for the next Solve.
func (s *model) SetRowBounds(i int, lower, upper float64) { s.SetColBounds(s.n+i, -upper, -lower) }

func (s *model) boundsCross() bool {
	for j, lower := range s.trueLower {
		if lower > s.trueUpper[j] {
			return true
		}
	}
	return false
}
