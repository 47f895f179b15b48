package check

import (
	"fmt"
	"math"
	"slices"

	"github.com/simplex/simplex/internal/lp"
)

// A total is a sum together with the sum of the magnitudes of its terms.
type total struct{ value, magnitude float64 }

// point checks x against the bounds and rows, and returns the rows' activities.
func (c *checker) point(x []float64) []total {
	p := c.p
	c.activity = lp.Resized(c.activity, p.Rows())
	activity := c.activity
	for j, v := range x {
		if v < p.ColLower[j] || v > p.ColUpper[j] {
			c.outside(variable, j, total{value: v}, p.ColLower[j], p.ColUpper[j])
		}
		if v == 0 {
			continue
		}
		index, value := p.A.Line(j)
		for k, i := range index {
			term, row := value[k]*v, &activity[i]
			row.value += term
			row.magnitude += math.Abs(term)
		}
	}
	for i, a := range activity {
		if !finite(a.magnitude) {
			c.reject("the activity of " + c.name(constraint, i) + " overflows")
		} else if a.value < p.RowLower[i] || a.value > p.RowUpper[i] {
			c.outside(constraint, i, a, p.RowLower[i], p.RowUpper[i])
		}
	}
	return activity
}

// outside weighs a value that lies beyond one of its bounds, or beyond both if they cross.
func (c *checker) outside(k kind, i int, t total, lower, upper float64) {
	weigh := func(violation, bound float64, where string) {
		if violation <= 0 {
			return
		}
		c.suspect(k, i, "is beyond a bound by", violation, t.magnitude+math.Abs(bound))
		scale := 1 + math.Abs(bound)
		c.report.Primal = max(c.report.Primal, violation/scale)
		if c.isWorst(violation, feasibilityTolerance*scale+cancellationTolerance*t.magnitude) {
			c.report.Problem = fmt.Sprintf("%s is at %g, which is %.3g %s bound %g",
				c.name(k, i), t.value, violation, where, bound)
		}
	}
	weigh(lower-t.value, lower, "below its lower")
	weigh(t.value-upper, upper, "above its upper")
}

// optimal checks the point x and the duals y.
//
// With reduced costs d = c − Aᵀy, the objective is y·Ax + d·x. The dual objective puts in place of
// each activity and value the bound that its multiplier prices, so the gap between the two is the
// sum of multiplier × distance from that bound. Summing it in that form avoids cancellation.
func (c *checker) optimal(x, y []float64) {
	if !c.wellFormed(x, variable, "value") || !c.wellFormed(y, constraint, "dual") {
		return
	}
	p, sign := c.p, c.p.Sign()
	gap := 0.0
	for i, a := range c.point(x) {
		if y[i] == 0 {
			continue
		}
		if bound := side(sign*y[i], p.RowLower[i], p.RowUpper[i]); finite(bound) {
			gap += y[i] * (a.value - bound)
			c.uncertainty += math.Abs(y[i]) * (math.Abs(a.value-bound) + epsilon*a.magnitude)
		} else {
			c.wrongSign(constraint, i, "dual", total{value: y[i]}, 0)
		}
	}
	for j, cost := range p.Cost {
		d := reducedCost(p, j, y)
		c.uncertainty += epsilon * math.Abs(cost*x[j])
		switch bound := side(sign*d.value, p.ColLower[j], p.ColUpper[j]); {
		case !finite(d.magnitude):
			c.reject("the reduced cost of " + c.name(variable, j) + " overflows")
		case finite(bound):
			gap += d.value * (x[j] - bound)
			if math.Abs(d.value) > roundingShare*d.magnitude {
				c.uncertainty += math.Abs(d.value * (x[j] - bound))
			}
		case d.value != 0:
			c.wrongSign(variable, j, "reduced cost", d, cost)
		}
	}
	c.gap(math.Abs(gap), p.Objective(x))
	// The duals of an optimum of zero may all be zero, and then say nothing of what an error could cost.
	c.close = c.objective == 0 && slices.ContainsFunc(p.Cost, func(cost float64) bool { return cost != 0 })
}

func reducedCost(p *lp.Problem, j int, y []float64) total {
	d := total{value: p.Cost[j]}
	index, value := p.A.Line(j)
	for k, i := range index {
		term := value[k] * y[i]
		d.value -= term
		d.magnitude += math.Abs(term)
	}
	return d
}

// wrongSign weighs a multiplier that prices an infinite bound.
func (c *checker) wrongSign(k kind, i int, what string, t total, cost float64) {
	violation, scale := math.Abs(t.value), 1+math.Abs(cost)
	c.suspect(k, i, "has a price of the wrong sign, of", violation, t.magnitude+math.Abs(cost))
	c.report.Dual = max(c.report.Dual, violation/scale)
	if c.isWorst(violation, feasibilityTolerance*scale+cancellationTolerance*t.magnitude) {
		c.report.Problem = fmt.Sprintf("the %s of %s is %g, which has the wrong sign", what, c.name(k, i), t.value)
	}
}

// gap weighs the duality gap. It is named only if nothing else is wrong: an infeasible point or dual
// opens a gap as well, and says more about the cause.
func (c *checker) gap(gap, objective float64) {
	if !finite(gap) || !finite(objective) {
		c.reject("the objective overflows")
		return
	}
	c.objective = objective
	c.report.Gap = gap / (1 + math.Abs(objective))
	if c.report.Gap > gapTolerance && c.report.Problem == "" {
		c.report.Problem = fmt.Sprintf("the objective %g is %.3g away from the bound that the duals prove", objective, gap)
	}
}
