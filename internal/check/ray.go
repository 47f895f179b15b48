package check

import (
	"fmt"
	"math"
)

// epsilon is twice the largest relative error of one rounding, which leaves room for the rounding of
// the decimals that the data came from.
const epsilon = 0x1p-52

// A roundedSum is a sum with a running bound on its rounding error.
type roundedSum struct{ value, err float64 }

func (s *roundedSum) add(term float64) {
	s.value += term
	s.err += epsilon * (math.Abs(term) + math.Abs(s.value))
}

// positive reports whether the sum is above zero for certain.
func (s *roundedSum) positive() bool { return s.value > s.err }

// mayBeZero reports whether a sum of some terms could have either sign.
func (s *roundedSum) mayBeZero() bool { return s.err > 0 && math.Abs(s.value) <= s.err }

// A lineSum is the product of a ray with a row, or of multipliers with a column.
type lineSum struct {
	roundedSum
	// largest is the line's largest coefficient, and used the largest of those that have a part in the sum.
	largest, used float64
}

func (s *lineSum) add(coefficient, factor float64) {
	s.largest = max(s.largest, math.Abs(coefficient))
	if factor != 0 {
		s.roundedSum.add(coefficient * factor)
		s.used = max(s.used, math.Abs(coefficient))
	}
}

// stray weighs a sum that should have been zero, made with a vector whose largest entry is given. It returns
// the relative violation, and whether that is the worst of those that are not tolerated.
func (c *checker) stray(s *lineSum, largest float64) (violation float64, worst bool) {
	c.close = true
	size, tolerance := math.Abs(s.value)/largest, strayTolerance*s.largest
	if c.strict {
		if tolerance = strayTolerance * s.used; math.Abs(s.value) > clearOfRounding*s.err {
			tolerance = noiseTolerance * s.used
		}
	}
	return size / s.largest, c.isWorst(size, tolerance)
}

// normalize scales v by a power of two, which is exact, and returns its largest magnitude after
// that. A tolerance for a largest entry of 1 is to be multiplied by it.
func normalize(v []float64) (scaled []float64, largest float64) {
	for _, value := range v {
		largest = max(largest, math.Abs(value))
	}
	largest, exponent := math.Frexp(largest)
	scaled = make([]float64, len(v))
	for i, value := range v {
		if value != 0 {
			scaled[i] = math.Ldexp(value, -exponent)
		}
	}
	return scaled, largest
}

func crossed(lower, upper []float64) bool {
	for i, l := range lower {
		if l > upper[i] {
			return true
		}
	}
	return false
}

// infeasible checks Farkas multipliers y. The rows so weighted give (Aᵀy)·x ≥ Σ y × side, and the
// right-hand side must exceed the most that the left can reach within the variables' bounds. No
// multiplier, however small, may use a side that its row lacks.
func (c *checker) infeasible(farkas []float64) {
	p := c.p
	if !c.wellFormed(farkas, constraint, "multiplier") ||
		crossed(p.ColLower, p.ColUpper) || crossed(p.RowLower, p.RowUpper) {
		return
	}
	y, largest := normalize(farkas)
	var contradiction roundedSum
	for i, v := range y {
		if v == 0 {
			continue
		}
		bound := side(v, p.RowLower[i], p.RowUpper[i])
		if !finite(bound) {
			c.reject(fmt.Sprintf("the multiplier %g of %s uses a side that it does not have", farkas[i], c.name(constraint, i)))
			return
		}
		contradiction.add(v * bound)
	}
	for j := range p.Cols() {
		var z lineSum
		index, value := p.A.Line(j)
		for k, i := range index {
			z.add(value[k], y[i])
		}
		c.close = c.close || z.mayBeZero() && !finite(p.ColUpper[j]-p.ColLower[j])
		if z.value == 0 {
			continue
		}
		if bound := side(-z.value, p.ColLower[j], p.ColUpper[j]); finite(bound) {
			contradiction.add(-z.value * bound)
			contradiction.err += z.err * math.Abs(bound)
			continue
		}
		stray, worst := c.stray(&z, largest)
		if c.report.Dual = max(c.report.Dual, stray); worst {
			c.report.Problem = "the weighted rows can be met by moving " + c.name(variable, j) + ", which no bound stops"
		}
	}
	if !contradiction.positive() && c.report.Problem == "" {
		c.reject("the weighted rows do not contradict the bounds of the variables")
	}
}

// unbounded checks the point x and a ray from it. No entry of the ray, however small, may move a
// variable toward a bound.
func (c *checker) unbounded(x, direction []float64) {
	if !c.wellFormed(x, variable, "value") || !c.wellFormed(direction, variable, "ray entry") {
		return
	}
	c.point(x)
	p := c.p
	ray, largest := normalize(direction)
	rows := make([]lineSum, p.Rows())
	var gain roundedSum
	for j, v := range ray {
		if v != 0 {
			if finite(side(-v, p.ColLower[j], p.ColUpper[j])) {
				c.reject("the ray takes " + c.name(variable, j) + " past a bound")
				return
			}
			gain.add(-p.Sign() * p.Cost[j] * v)
		}
		index, value := p.A.Line(j)
		for k, i := range index {
			rows[i].add(value[k], v)
		}
	}
	for i, row := range rows {
		c.close = c.close || row.mayBeZero()
		if row.value == 0 || !finite(side(-row.value, p.RowLower[i], p.RowUpper[i])) {
			continue
		}
		stray, worst := c.stray(&row, largest)
		if c.report.Primal = max(c.report.Primal, stray); worst {
			c.report.Problem = "the ray takes " + c.name(constraint, i) + " past a bound"
		}
	}
	if !gain.positive() && c.report.Problem == "" {
		c.reject("the objective does not improve along the ray")
	}
}
