package crossover

import (
	"cmp"
	"slices"

	"github.com/simplex/simplex/internal/solver/lu"
)

// byWeight returns the variables that pass a test, the heaviest first.
func (c *crossover) byWeight(test func(j int32) bool) (list []int32) {
	for j := range int32(len(c.Value)) {
		if test(j) {
			list = append(list, j)
		}
	}
	slices.SortFunc(list, func(a, b int32) int { return cmp.Or(cmp.Compare(c.Weight[b], c.Weight[a]), cmp.Compare(a, b)) })
	return list
}

// guess makes a basis of the heaviest variables inside their bounds, as far as those are independent, and of slacks.
func (c *crossover) guess() {
	m, n := c.Rows(), int32(c.Cols())
	inside := c.byWeight(c.isInside)
	// The factorization puts the right slack in the place of each repetition.
	filler := n
	if len(inside) > 0 {
		filler = inside[0]
	}
	c.basic = slices.Repeat([]int32{filler}, m)
	copy(c.basic, inside)
	c.factors = lu.New(&c.A, m)
	c.factors.Interrupted = func() bool { return !c.meter.Spend(0) }
	c.rho, c.column = c.factors.NewPivotVector(), c.factors.NewPivotVector()
	_, ok := c.factors.FactorizeQuickly(c.basic)
	c.borderWork, c.stopped = 0, !ok
	for j := range c.position {
		c.position[j] = nonbasic
	}
	for position, j := range c.basic {
		c.position[j] = int32(position)
	}
	c.spend(c.factors.FactorWork())
}
