// Package standard puts a problem in the scaled form on which the methods work:
//
//	minimize Cost·z  subject to  [A I]·z = 0,  Lower ≤ z ≤ Upper.
//
// The first variables are the problem's columns, and the last are slacks: minus the activities of the rows.
// There are no artificial columns and no rows for bounds.
package standard

import "github.com/simplex/simplex/internal/lp"

// Form is a problem in standard form. Its slices run over the columns and then the slacks.
type Form struct {
	A                  lp.Matrix
	Cost, Lower, Upper []float64

	// A column's value, or minus a row's activity, is the value of its variable times Unit: a power of two.
	Unit []float64
	// The problem's objective is the scaled one times CostUnit, which is negative for a maximum, plus Offset.
	CostUnit, Offset float64

	// scratch is nil until the rows first change. Until then A may be the problem's own.
	scratch []int32
}

// New returns the standard form of p, scaled if asked. It may share p's matrix, and does not modify it.
func New(p *lp.Problem, scale bool) Form {
	size := p.Rows() + p.Cols()
	floats := make([]float64, 4*size)
	part := func(k int) []float64 { return floats[k*size:][:size:size] }
	f := Form{A: p.A, Cost: part(0), Lower: part(1), Upper: part(2), Unit: part(3), CostUnit: p.Sign(), Offset: p.Offset}
	for j := range f.Unit {
		f.Unit[j] = 1
	}
	if scale {
		f.scaleMatrix()
		f.CostUnit *= f.typicalCost(p.Cost)
	}
	for j, c := range p.Cost {
		f.SetCost(j, c)
		f.SetColBounds(j, p.ColLower[j], p.ColUpper[j])
	}
	for i, lower := range p.RowLower {
		f.SetRowBounds(i, lower, p.RowUpper[i])
	}
	return f
}

// Cols returns the number of columns.
func (f *Form) Cols() int { return f.A.Lines() }

// Rows returns the number of rows, and so of slacks.
func (f *Form) Rows() int { return len(f.Cost) - f.Cols() }

// SetCost takes over the problem's cost of column j.
func (f *Form) SetCost(j int, cost float64) { f.Cost[j] = cost * f.Unit[j] / f.CostUnit }

// SetColBounds takes over the problem's bounds of column j.
func (f *Form) SetColBounds(j int, lower, upper float64) {
	f.Lower[j], f.Upper[j] = lower/f.Unit[j], upper/f.Unit[j]
}

// SetRowBounds takes over the problem's bounds of row i.
func (f *Form) SetRowBounds(i int, lower, upper float64) { f.SetColBounds(f.Cols()+i, -upper, -lower) }

// BoundsCross reports whether some lower bound exceeds its upper bound.
func (f *Form) BoundsCross() bool {
	for j, lower := range f.Lower {
		if lower > f.Upper[j] {
			return true
		}
	}
	return false
}

// Mirror turns the status of a row's activity into that of its slack, and back.
func Mirror(s lp.BasisStatus) lp.BasisStatus {
	if s == lp.AtLower || s == lp.AtUpper {
		return lp.AtLower + lp.AtUpper - s
	}
	return s
}
