package tighten

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/domain"
)

// noise is the violation of a row that is taken for rounding error.
const noise = 1e-9

// tightenRow does all that needs only the row and the bounds. It reports false if the row cannot be met.
func (t *pass) tightenRow(row *lp.Row) bool {
	t.dropFixed(row)
	least, most := t.span(row)
	if least >= row.Lower-noise {
		row.Lower = -lp.Inf
	}
	if most <= row.Upper+noise {
		row.Upper = lp.Inf
	}
	if isFree(row) {
		t.changes++
		return true
	}
	if row.Upper == lp.Inf {
		negate(row)
	}
	if !t.divide(row) {
		return false
	}
	if row.Lower == -lp.Inf && t.d.TightenCoefficients(row) {
		t.changes++
		return t.divide(row)
	}
	return true
}

func (t *pass) dropFixed(row *lp.Row) {
	kept := 0
	for k, j := range row.Index {
		if a := row.Value[k]; a == 0 || t.d.IsFixed(int(j)) {
			if a != 0 {
				row.Lower, row.Upper = row.Lower-a*t.d.Lower(int(j)), row.Upper-a*t.d.Lower(int(j))
			}
			continue
		}
		row.Index[kept], row.Value[kept] = j, row.Value[k]
		kept++
	}
	row.Index, row.Value = row.Index[:kept], row.Value[:kept]
}

// mostDenominator is the finest fraction in which the coefficients of a row are taken to be written.
const mostDenominator = 1e6

// divide scales a row of integer columns to whole coefficients without a common divisor, and rounds its sides
// inwards. It reports false if they cross.
func (t *pass) divide(row *lp.Row) bool {
	largest := 0.0
	for k, j := range row.Index {
		if !t.p.Integer[j] {
			return true
		}
		largest = max(largest, math.Abs(row.Value[k]))
	}
	step := domain.Step(row.Value, domain.DecimalError, mostDenominator)
	if step == 0 {
		return true
	}
	slack := func(side float64) float64 {
		return min(domain.Tolerance/step, 0.01)/2 + domain.DecimalError*math.Abs(side/step)
	}
	lower, upper := math.Ceil(row.Lower/step-slack(row.Lower)), math.Floor(row.Upper/step+slack(row.Upper))
	if step < 1 && largest > mostDenominator*step { // the numbers would grow unwieldy
		return lower <= upper
	}
	for k := range row.Value {
		row.Value[k] = math.Round(row.Value[k] / step)
	}
	row.Lower, row.Upper = lower, upper
	return lower <= upper
}
