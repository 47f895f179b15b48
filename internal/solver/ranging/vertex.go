package ranging

import (
	"math"
	"slices"

	"github.com/simplex/simplex/internal/lp"
)

// scalingPasses is how often rows and then columns are balanced.
const scalingPasses = 4

// A vertex is an optimum in the scaled form. Its slices run over the columns and then the slacks.
type vertex struct {
	p    *lp.Problem
	r    *lp.Result
	m, n int
	a    lp.Matrix
	// A column's value, or a row's activity, is its variable's value times unit.
	unit                []float64
	lower, upper, value []float64
	position            []lp.Position
	// reducedCost is exactly zero where it is no more than rounding error.
	reducedCost []float64
}

func newVertex(p *lp.Problem, r *lp.Result) *vertex {
	v := &vertex{
		p: p, r: r, m: p.Rows(), n: p.Cols(),
		lower:    slices.Concat(p.ColLower, p.RowLower),
		upper:    slices.Concat(p.ColUpper, p.RowUpper),
		value:    slices.Concat(r.X, p.A.Combine(r.X, p.Rows())),
		position: slices.Concat(r.Basis.Col, r.Basis.Row),
	}
	v.scale()
	for j, unit := range v.unit {
		lower, upper := v.lower[j], v.upper[j]
		if position := v.position[j]; position == lp.AtLower || position == lp.AtUpper {
			if v.value[j] = lower; position == lp.AtUpper {
				v.value[j] = upper
			}
			if unit < 0 {
				v.position[j] = lp.AtLower + lp.AtUpper - position
			}
		}
		if unit < 0 {
			lower, upper = upper, lower
		}
		v.lower[j], v.upper[j], v.value[j] = lower/unit, upper/unit, v.value[j]/unit
	}
	v.price()
	return v
}

// scale chooses the units: powers of two that bring the geometric mean of each line near 1, so that
// what counts as noise does not depend on the user's units.
func (v *vertex) scale() {
	byRow := v.p.A.Transpose(v.m)
	v.unit = slices.Repeat([]float64{1}, v.n+v.m)
	col, row := v.unit[:v.n], v.unit[v.n:]
	for range scalingPasses {
		balance(&byRow, row, col)
		balance(&v.p.A, col, row)
	}
	v.a = lp.Matrix{Start: v.p.A.Start, Index: v.p.A.Index, Value: slices.Clone(v.p.A.Value)}
	for j := range col {
		index, value := v.a.Line(j)
		for k, i := range index {
			value[k] *= col[j] * row[i]
		}
	}
	for i, factor := range row {
		row[i] = -1 / factor
	}
}

// balance sets the factor of each line of a, given those of the lines that cross it.
func balance(a *lp.Matrix, factor, across []float64) {
	for j := range factor {
		index, value := a.Line(j)
		sum := 0
		for k, i := range index {
			_, exponent := math.Frexp(value[k] * across[i])
			sum += exponent - 1
		}
		const most = 300 // keeps products of factors finite
		factor[j] = math.Ldexp(1, -min(max(sum/max(len(index), 1), -most), most))
	}
}

// price computes the reduced costs.
func (v *vertex) price() {
	v.reducedCost = make([]float64, v.n+v.m)
	y, largest := make([]float64, v.m), 0.0
	for i := range y {
		y[i] = -v.p.Sign() * v.r.Dual[i] * v.unit[v.n+i]
		largest = max(largest, math.Abs(y[i]))
	}
	// Every dual has a share in the error of the largest, but a smaller one than a sum has in its terms'.
	floor := largest * noiseShare / 100
	for i, dual := range y {
		if math.Abs(dual) > floor {
			v.reducedCost[v.n+i] = -dual
		}
	}
	for j, cost := range v.p.Cost {
		d := v.p.Sign() * cost * v.unit[j]
		noise := noiseShare * math.Abs(d)
		index, value := v.a.Line(j)
		for k, i := range index {
			d -= value[k] * y[i]
			noise += math.Abs(value[k]) * (noiseShare*math.Abs(y[i]) + floor)
		}
		if math.Abs(d) > noise {
			v.reducedCost[j] = d
		}
	}
}

// canEnter reports whether variable j is nonbasic and has room to move.
func (v *vertex) canEnter(j int) bool { return v.position[j] != lp.Basic && v.lower[j] < v.upper[j] }
