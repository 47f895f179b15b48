package ranging

import (
	"math"
	"slices"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/standard"
)

// A vertex is an optimum in the scaled form. Its slices run over the columns and then the slacks.
type vertex struct {
	p    *lp.Problem
	r    *lp.Result
	m, n int
	a    lp.Matrix
	// A column's value, or a row's activity, is its variable's value times unit.
	unit                []float64
	lower, upper, value []float64
	status              []lp.BasisStatus
	// reducedCost is exactly zero where it is no more than rounding error.
	reducedCost []float64
}

func newVertex(p *lp.Problem, r *lp.Result) *vertex {
	// In the scaled form, what counts as noise does not depend on the user's units.
	f := standard.New(p, true)
	v := &vertex{
		p: p, r: r, m: p.Rows(), n: p.Cols(), a: f.A, unit: f.Unit, lower: f.Lower, upper: f.Upper,
		value:  slices.Concat(r.X, p.A.Combine(r.X, p.Rows())),
		status: slices.Concat(r.Basis.Col, r.Basis.Row),
	}
	for j := range v.status {
		if j >= v.n {
			v.unit[j], v.status[j] = -v.unit[j], standard.Mirror(v.status[j])
		}
		v.value[j] /= v.unit[j]
		if status := v.status[j]; status == lp.AtLower || status == lp.AtUpper {
			v.value[j] = status.Value(v.lower[j], v.upper[j])
		}
	}
	v.price()
	return v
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
func (v *vertex) canEnter(j int) bool { return v.status[j] != lp.Basic && v.lower[j] < v.upper[j] }
