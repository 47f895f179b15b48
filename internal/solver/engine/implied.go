package engine

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/kernel"
)

const (
	// impliedPasses is how often bounds are passed on from row to row.
	impliedPasses = 3
	// impliedMargin is the relative room left beyond an implied bound, so that no feasible point rests on it.
	impliedMargin = 1e-3
	// largestImplied is the size beyond which an implied bound would cost more accuracy than it is worth.
	largestImplied = 1e7
)

// imposeImpliedBounds gives variables that lack a bound the one that follows from a row and the bounds of its
// other variables. That changes no optimum, but a boxed variable needs no phase one, and the ratio test
// can pass it with a flip.
func (d *dual) imposeImpliedBounds() {
	open := 0
	for j := range d.lower[:d.n] {
		open += kernel.One(!d.boxed(j))
	}
	if open == 0 {
		return
	}
	// The nonbasic values and the reduced costs are about to be computed anew, so their arrays can serve.
	b := boundFinder{lower: d.value, upper: d.reducedCost}
	copy(b.lower, d.lower)
	copy(b.upper, d.upper)
	d.row.partition(&d.form.A, d.status)
	rows := &d.row.rows
	for range impliedPasses {
		before := b.found
		for i, span := range rows.Spans {
			b.useRow(rows.Index[span.Start:span.End], rows.Value[span.Start:span.End], int32(d.n+i))
		}
		if d.work += 6 * d.form.A.Nonzeros(); b.found == before {
			break
		}
	}
	for j, lower := range b.lower {
		if upper := b.upper[j]; !d.boxed(j) && upper-lower < lp.Inf {
			if d.lower[j] == -lp.Inf {
				d.lower[j] = lower
			}
			if d.upper[j] == lp.Inf {
				d.upper[j] = upper
			}
			d.implied = true
		}
	}
	clear(d.value)
	d.applyBounds()
}

// boundFinder tightens bounds by the equations of [A I].
type boundFinder struct {
	lower, upper []float64
	found        int // the number of missing bounds that it has supplied

	// The range of the current row's sum, without its infinite terms, and the number of those.
	low, high                 float64
	lowInfinite, highInfinite int
}

func (b *boundFinder) useRow(index []int32, value []float64, slack int32) {
	b.low, b.high, b.lowInfinite, b.highInfinite = 0, 0, 0, 0
	b.add(slack, 1)
	for e, j := range index {
		if b.add(j, value[e]); b.lowInfinite > 1 && b.highInfinite > 1 {
			return
		}
	}
	for e, j := range index {
		b.tighten(j, value[e])
	}
	b.tighten(slack, 1)
}

// term returns the range of a times variable j.
func (b *boundFinder) term(j int32, a float64) (low, high float64) {
	if a < 0 {
		return a * b.upper[j], a * b.lower[j]
	}
	return a * b.lower[j], a * b.upper[j]
}

func (b *boundFinder) add(j int32, a float64) {
	low, high := b.term(j, a)
	if low > -lp.Inf {
		b.low += low
	} else {
		b.lowInfinite++
	}
	if high < lp.Inf {
		b.high += high
	} else {
		b.highInfinite++
	}
}

// tighten bounds variable j, whose entry in the current row is a, by what the other terms can add up to.
func (b *boundFinder) tighten(j int32, a float64) {
	low, high := b.term(j, a)
	lower, upper := -without(b.high, b.highInfinite, high, lp.Inf)/a, -without(b.low, b.lowInfinite, low, -lp.Inf)/a
	if a < 0 {
		lower, upper = upper, lower
	}
	if lower -= impliedMargin * (1 + math.Abs(lower)); lower > b.lower[j] && lower > -largestImplied && lower < b.upper[j] {
		b.found += kernel.One(b.lower[j] == -lp.Inf)
		b.lower[j] = lower
	}
	if upper += impliedMargin * (1 + math.Abs(upper)); upper < b.upper[j] && upper < largestImplied && upper > b.lower[j] {
		b.found += kernel.One(b.upper[j] == lp.Inf)
		b.upper[j] = upper
	}
}

// without takes a term out of a sum that has the given number of infinite terms beside it.
func without(sum float64, infinite int, term, infinity float64) float64 {
	switch {
	case infinite == 0:
		return sum - term
	case infinite == 1 && term == infinity:
		return sum
	default:
		return infinity
	}
}
