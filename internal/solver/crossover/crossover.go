// Package crossover turns a point near an optimum, as the barrier method finds it, into a basis (Megiddo 1991;
// Bixby and Saltzman 1994).
//
// It first makes the point complementary: each variable is either inside its bounds with a reduced cost of zero,
// or on a bound. It guesses a basis from those inside (guess.go). Two things then keep the point from being that
// basis's vertex: basic variables that have a reduced cost, and nonbasic ones that are inside, which are called
// superbasic. A push moves one such value to zero or to a bound. If another variable blocks the way, the two
// change places in the basis. So each costs at most one pivot, and the point stays optimal throughout. Where the
// superbasic variables are too many, a second solve takes the place of their pushes (face.go).
//
// The basis is only as good as the point, and the simplex method has to finish.
package crossover

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/lu"
	"github.com/simplex/simplex/internal/solver/standard"
)

// A Meter counts what a crossover does, and stops it.
type Meter interface {
	// Spend counts work, in units of about one sparse multiply-add. It returns false to stop the crossover.
	Spend(work int) bool
	// Iterate counts a push that is about to start. It returns false to stop the crossover.
	Iterate(lp.Progress) bool
}

type crossover struct {
	standard.Point
	meter     Meter
	objective float64

	basic       []int32 // by position
	position    []int32 // by variable, or nonbasic
	factors     *lu.Factors
	rho, column *lu.Vector // the btran of the leaving position, and the ftran of the entering column
	borderWork  int        // that the updates have added to the solves since the last factorization
	work        int
	stopped     bool
}

const nonbasic = -1

// A Vertex is a basis, in the terms of the problem, with its factors in the standard form.
type Vertex struct {
	Basis   lp.Basis
	Basic   []int32 // the variable at each position of the factors
	Factors *lu.Factors
}

// Cross returns a vertex near the point p, which it uses up. It returns nil if it was stopped.
func Cross(p *standard.Point, meter Meter, second Solver) *Vertex {
	c := &crossover{Point: *p, meter: meter, position: make([]int32, len(p.Cost))}
	c.findDualVertex()
	if !c.pushPrimals(second) {
		if c.moveToCorner(second) {
			c.findDualVertex()
		}
		c.pushPrimals(Solver{Work: math.MaxInt})
	}
	if c.stopped {
		return nil
	}
	return &Vertex{c.basis(), c.basic, c.factors}
}

func (c *crossover) findDualVertex() {
	c.complement()
	c.guess()
	c.pushDuals()
}

// complement puts the variables of little weight on their bounds, and takes their reduced costs from the others.
func (c *crossover) complement() {
	sum := 0.0
	for j, value := range c.Value {
		lower, upper := c.Lower[j], c.Upper[j]
		switch {
		case lower == upper:
		case c.Weight[j] > 1:
			c.Value[j], c.ReducedCost[j] = min(max(value, lower), upper), 0
		case value-lower <= upper-value:
			c.Value[j], c.ReducedCost[j] = lower, max(c.ReducedCost[j], 0)
		default:
			c.Value[j], c.ReducedCost[j] = upper, min(c.ReducedCost[j], 0)
		}
		sum += c.Cost[j] * c.Value[j]
	}
	c.objective = sum*c.CostUnit + c.Offset
}

func (c *crossover) isInside(j int32) bool { return c.Lower[j] < c.Value[j] && c.Value[j] < c.Upper[j] }

func (c *crossover) basis() lp.Basis {
	all, n := make([]lp.BasisStatus, len(c.Value)), c.Cols()
	for j, value := range c.Value {
		switch {
		case c.position[j] != nonbasic:
			all[j] = lp.Basic
		case value == c.Lower[j]:
			all[j] = lp.AtLower
		case value == c.Upper[j]:
			all[j] = lp.AtUpper
		default:
			all[j] = lp.NearestZero(c.Lower[j], c.Upper[j])
		}
		if j >= n {
			all[j] = standard.Mirror(all[j])
		}
	}
	return lp.Basis{Col: all[:n:n], Row: all[n:]}
}

func (c *crossover) spend(work int) {
	c.work += work
	c.stopped = c.stopped || !c.meter.Spend(work)
}

// mayPush counts a push, with the given number still to do, and reports whether the limits allow it.
func (c *crossover) mayPush(left int) bool {
	c.stopped = c.stopped || !c.meter.Iterate(lp.Progress{Objective: c.objective, Infeasibilities: left})
	return !c.stopped
}

// refactor factors the basis afresh, which reorders its positions. Slacks replace any dependent columns.
func (c *crossover) refactor() {
	for _, j := range c.basic {
		c.position[j] = nonbasic
	}
	dropped, ok := c.factors.Factorize(c.basic)
	if len(dropped) > 0 {
		c.factors.Tighten()
	}
	for position, j := range c.basic {
		c.position[j] = int32(position)
	}
	c.borderWork, c.stopped = 0, c.stopped || !ok
	c.spend(c.factors.FactorWork())
}

func (c *crossover) computeRho(position int32) {
	c.rho.Clear()
	c.rho.Set(position, 1)
	c.factors.Btran(c.rho)
	c.charge(c.rho)
}

func (c *crossover) computeColumn(j int32) {
	c.column.Clear()
	c.factors.AddColumn(c.column, int(j), 1)
	c.factors.Ftran(c.column)
	c.charge(c.column)
}

func (c *crossover) charge(v *lu.Vector) {
	const workPerEntry, overhead = 8, 200
	work, borderWork := v.TakeWork()
	c.borderWork += borderWork
	c.spend(work + workPerEntry*len(v.Index) + overhead)
}

// pivotMismatch is the relative difference between the pivot as its row and as its column give it that calls for
// fresh factors.
const pivotMismatch = 1e-7

// exchange makes j basic at a position. Its column and the rho of that position have been computed.
func (c *crossover) exchange(position, j int32) {
	pivot := c.column.Value[position]
	accurate := math.Abs(c.timesRho(j)-pivot) < pivotMismatch*math.Abs(pivot)
	c.position[c.basic[position]] = nonbasic
	c.basic[position], c.position[j] = j, position
	if accurate {
		c.factors.Update(int(position), c.column, c.rho)
	}
	if !accurate || c.factors.Full() || c.borderWork > c.factors.FactorWork() {
		c.refactor()
	}
}

// timesRho returns the entry of variable j in the pivot row.
func (c *crossover) timesRho(j int32) (sum float64) {
	if slack := int(j) - c.Cols(); slack >= 0 {
		return c.rho.Value[c.factors.SlotOf[slack]]
	}
	index, value := c.A.Line(int(j))
	for k, i := range index {
		sum += value[k] * c.rho.Value[c.factors.SlotOf[i]]
	}
	return sum
}
