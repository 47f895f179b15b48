package barrier

import (
	"math"
	"slices"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/standard"
)

// model is a standard form with its fixed variables gone, and the others measured from a bound:
//
//	minimize cost·x + offset  subject to  a·x = rhs,  x[:bounded] ≥ 0,  x[:len(upper)] ≤ upper.
//
// So the boxed variables come first and the free ones last. The slacks are columns like any other.
type model struct {
	form             *standard.Form
	a                lp.Matrix
	cost, upper, rhs []float64
	offset           float64
	bounded          int
	variable         []int32 // of the form, for each column
}

// anchor returns the value from which a variable with the given bounds is measured, and in which direction.
func anchor(lower, upper float64) (value, sign float64) {
	switch {
	case lower == -lp.Inf && upper == lp.Inf:
		return 0, 1
	case math.Abs(upper) < math.Abs(lower):
		return upper, -1
	default:
		return lower, 1
	}
}

func newModel(f *standard.Form) *model {
	size, entries := len(f.Cost), f.A.Nonzeros()+f.Rows()
	m := &model{
		form: f, rhs: make([]float64, f.Rows()), cost: make([]float64, 0, size), variable: make([]int32, 0, size),
		a: lp.Matrix{Start: make([]int32, 1, size+1), Index: make([]int32, 0, entries), Value: make([]float64, 0, entries)},
	}
	for j, cost := range f.Cost {
		value, _ := anchor(f.Lower[j], f.Upper[j])
		m.offset += cost * value
		if j < f.Cols() {
			f.A.AddLine(j, -value, m.rhs)
		} else {
			m.rhs[j-f.Cols()] -= value
		}
	}
	m.addColumns(2)
	m.upper = make([]float64, len(m.variable))
	for k, j := range m.variable {
		m.upper[k] = f.Upper[j] - f.Lower[j]
	}
	m.addColumns(1)
	m.bounded = len(m.variable)
	m.addColumns(0)
	m.sortColumns()
	return m
}

// addColumns appends the variables that have the given number of bounds and are not fixed.
func (m *model) addColumns(bounds int) {
	f := m.form
	for j, lower := range f.Lower {
		upper := f.Upper[j]
		if lower == upper || countBounds(lower, upper) != bounds {
			continue
		}
		_, sign := anchor(lower, upper)
		if j < f.Cols() {
			index, value := f.A.Line(j)
			for k, i := range index {
				m.a.Add(i, sign*value[k])
			}
		} else {
			m.a.Add(int32(j-f.Cols()), sign)
		}
		m.a.EndLine()
		m.cost, m.variable = append(m.cost, sign*f.Cost[j]), append(m.variable, int32(j))
	}
}

// sortColumns makes the indices of each column ascend.
func (m *model) sortColumns() {
	for j := range m.cols() {
		if index, _ := m.a.Line(j); !slices.IsSorted(index) {
			byRow := m.a.Transpose(m.rows())
			m.a = byRow.Transpose(m.cols())
			return
		}
	}
}

func (m *model) rows() int  { return len(m.rhs) }
func (m *model) cols() int  { return len(m.cost) }
func (m *model) boxed() int { return len(m.upper) }

// pairs returns the number of bounds, each of which pairs a distance with a multiplier.
func (m *model) pairs() int { return m.boxed() + m.bounded }

// An iterate is a point of the method, or a direction from one.
type iterate struct {
	// primal holds w and then x, and dual holds v and then z. So the pairs are the first entries of both.
	primal, dual []float64
	w, x         []float64 // the distances from the upper bounds, and the variables
	v, z         []float64 // the multipliers of the upper and of the lower bounds
	y            []float64 // the multipliers of the rows
}

// pairs returns the two members of some pairs.
func (at *iterate) pairs(from, to int) (primal, dual []float64) {
	return at.primal[from:to], at.dual[from:to]
}

func (m *model) newIterate() *iterate {
	primal, dual, boxed := make([]float64, m.boxed()+m.cols()), make([]float64, m.pairs()), m.boxed()
	return &iterate{
		primal: primal, w: primal[:boxed], x: primal[boxed:],
		dual: dual, v: dual[:boxed], z: dual[boxed:], y: make([]float64, m.rows()),
	}
}

// point returns an iterate in the terms of the standard form. The ratio of a distance to its multiplier that is
// given the weight 1 is balance.
func (m *model) point(at *iterate, balance float64) *standard.Point {
	f, size := m.form, len(m.form.Cost)
	p := &standard.Point{Form: f, Value: slices.Clone(f.Lower), ReducedCost: make([]float64, size), Weight: make([]float64, size)}
	for j, cost := range f.Cost {
		if j < f.Cols() {
			p.ReducedCost[j] = cost - f.A.Dot(j, at.y)
		} else {
			p.ReducedCost[j] = cost - at.y[j-f.Cols()]
		}
	}
	for k, j := range m.variable {
		value, sign := anchor(f.Lower[j], f.Upper[j])
		p.Value[j], p.Weight[j] = value+sign*at.x[k], lp.Inf
		if k < m.bounded {
			p.Weight[j] = at.x[k] / at.z[k] / balance
		}
		if k < m.boxed() {
			p.Weight[j] = min(p.Weight[j], at.w[k]/at.v[k]/balance)
		}
	}
	return p
}
