package engine

import (
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/standard"
)

// columns is all that the engine knows by variable, of the whole problem or of a working set of its columns.
// An index of a variable, and n itself, mean something only together with the columns that they came from.
type columns struct {
	m, n int
	form standard.Form // the true data; the methods work on the copies in variables
	variables
	row pivotRow
}

func (c *columns) load(p *lp.Problem, scale bool) {
	c.m, c.n, c.form = p.Rows(), p.Cols(), standard.New(p, scale)
}

// use makes c the columns that the methods see.
func (e *Engine) use(c *columns) {
	e.columns = c
	e.factors.SetMatrix(&c.form.A)
}

// Form returns the standard form of the whole problem. A solve leaves it as it is.
func (e *Engine) Form() *standard.Form { return &e.whole.form }

// SetCost changes the cost of column j for the next Solve.
func (e *Engine) SetCost(j int, cost float64) { e.whole.form.SetCost(j, cost) }

// SetColBounds changes the bounds of column j for the next Solve.
func (e *Engine) SetColBounds(j int, lower, upper float64) {
	e.whole.form.SetColBounds(j, lower, upper)
}

// SetRowBounds changes the bounds of row i for the next Solve.
func (e *Engine) SetRowBounds(i int, lower, upper float64) {
	e.whole.form.SetRowBounds(i, lower, upper)
}

// cut takes the first n entries off a slice, so that many small arrays can share one allocation.
func cut[T any](from *[]T, n int) []T {
	s := (*from)[:n:n]
	*from = (*from)[n:]
	return s
}
