package standard

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
)

// wellScaled is the spread of magnitudes, either way from 1, that needs no scaling.
const wellScaled = 5.0

// geometricPasses is the number of passes that balance each row's and column's extreme entries. After
// them each column's largest entry is brought to 1.
const geometricPasses = 3

// largestCostExponent keeps the typical cost at most 2 to this power. Costs are scaled down no further
// than that, since the tolerance on them would grow in proportion.
const largestCostExponent = 6

// maxScaleExponent bounds every factor, so that a stray entry cannot make a tolerance meaningless.
const maxScaleExponent = 24

// negligibleShare is the share of its neighbours below which an entry has no say in the scaling. It is
// most likely what rounding left of a zero, or the far tail of a curve.
const negligibleShare = 1e-13

// scaleMatrix scales rows and columns to bring the entries near 1. The factors are powers of two, so
// scaling rounds nothing.
func (f *Form) scaleMatrix() {
	var all extremes
	all.reset()
	for _, v := range f.A.Value {
		all.add(v)
	}
	low, high := all.values()
	if len(f.A.Value) == 0 || low >= 1/wellScaled && high <= wellScaled {
		return
	}
	steering := &f.A
	if low < negligibleShare*high {
		steering = f.withoutNegligible()
	}
	col, row := f.Unit[:f.Cols()], f.Unit[f.Cols():]
	rows := make([]extremes, f.Rows())
	for pass := 0; pass <= geometricPasses; pass++ {
		for i := range rows {
			rows[i].reset()
		}
		for j := range col {
			index, value := steering.Line(j)
			if pass > 0 {
				col[j] = extremesOf(index, value, row).factor(false)
			}
			for k, i := range index {
				rows[i].add(value[k] * col[j])
			}
		}
		settled := pass > 0
		for i := range rows {
			factor := rows[i].factor(false)
			row[i], settled = factor, settled && factor == row[i]
		}
		if settled {
			break
		}
	}
	scaled := make([]float64, len(f.A.Value))
	for j := range col {
		index, value := f.A.Line(j)
		col[j] = extremesOf(index, value, row).factor(true)
		to := scaled[f.A.Start[j]:]
		for k, i := range index {
			to[k] = value[k] * col[j] * row[i]
		}
	}
	f.A.Value = scaled
	for i := range row {
		row[i] = 1 / row[i]
	}
}

// withoutNegligible returns the matrix without the entries that are negligible in their columns, once each
// row has a largest entry of 1. So a row or column that is small throughout keeps its entries.
func (f *Form) withoutNegligible() *lp.Matrix {
	inRow := make([]float64, f.Rows())
	for k, i := range f.A.Index {
		inRow[i] = max(inRow[i], math.Abs(f.A.Value[k]))
	}
	kept := new(lp.Matrix)
	for j := range f.Cols() {
		index, value := f.A.Line(j)
		largest := 0.0
		for k, i := range index {
			largest = max(largest, math.Abs(value[k])/inRow[i])
		}
		for k, i := range index {
			if math.Abs(value[k])/inRow[i] >= negligibleShare*largest {
				kept.Add(i, value[k])
			}
		}
		kept.EndLine()
	}
	return kept
}

// typicalCost returns the power of two by which the scaled costs should be divided.
func (f *Form) typicalCost(cost []float64) float64 {
	exponents, count := 0, 0
	for j, c := range cost {
		if c != 0 {
			exponents += int(math.Float64bits(c*f.Unit[j])<<1>>53) - 1023
			count++
		}
	}
	if count == 0 {
		return 1
	}
	mean := exponents / count
	return math.Ldexp(1, mean-min(max(mean, 0), largestCostExponent))
}

// extremes are the least and largest magnitudes of some numbers, as bits: those compare without branches.
type extremes struct{ low, high uint64 }

func (x *extremes) reset() { *x = extremes{low: math.MaxUint64} }

func (x *extremes) add(v float64) {
	bits := math.Float64bits(v) << 1
	x.low, x.high = min(x.low, bits), max(x.high, bits)
}

func (x extremes) values() (low, high float64) {
	return math.Float64frombits(x.low >> 1), math.Float64frombits(x.high >> 1)
}

func extremesOf(index []int32, value, factor []float64) (x extremes) {
	x.reset()
	for k, i := range index {
		x.add(value[k] * factor[i])
	}
	return x
}

// factor returns the power of two that brings the geometric mean of the extremes nearest to 1, or the
// largest of them.
func (x extremes) factor(byLargest bool) float64 {
	if x.high == 0 {
		return 1
	}
	if byLargest {
		x.low = x.high
	}
	// The bits of a number are close to its logarithm, so their mean is close to the geometric mean.
	exponent := int((x.low/2+x.high/2+1<<52)>>53) - 1023
	return math.Float64frombits(uint64(1023-min(max(exponent, -maxScaleExponent), maxScaleExponent)) << 52)
}
