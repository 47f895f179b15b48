package simplex

import (
	"fmt"
	"math"
	"slices"

	"github.com/simplex/simplex/internal/lp"
)

// Columns describes variables in bulk, with their coefficients in compressed sparse column form.
type Columns struct {
	// Cost has an element for each variable, and so says how many there are.
	Cost []float64
	// Lower and Upper are the bounds. A nil Lower is all 0, and a nil Upper is all Inf.
	Lower, Upper []float64
	// Names may be nil.
	Names []string

	// Variable j has the coefficient Coef[k] in the constraint with the index Row[k], for each k from
	// Start[j] up to but not including Start[j+1]. So Start rises from 0 to len(Row), and is one longer
	// than Cost. All three may be nil if there are no coefficients.
	Start, Row []int
	Coef       []float64
}

// AddColumns adds many variables to existing constraints, as if by [Model.AddColumn] for each, and
// returns them. The model keeps none of the slices.
func (m *Model) AddColumns(columns Columns) []Var {
	vars := make([]Var, len(columns.Cost))
	if fault := columns.shapeFault(); fault != "" {
		m.fail("AddColumns: %s", fault)
		return vars
	}
	a := &m.outline().A
	a.Index, a.Value = slices.Grow(a.Index, len(columns.Row)), slices.Grow(a.Value, len(columns.Row))
	var line []lp.Entry
	for j, cost := range columns.Cost {
		s := subject{"variable", elementOr(columns.Names, j, ""), m.NumVars()}
		line = line[:0]
		for k := elementOr(columns.Start, j, 0); k < elementOr(columns.Start, j+1, 0); k++ {
			switch c, coef := m.Constraint(columns.Row[k]), columns.Coef[k]; {
			case c.model == nil:
				m.fail("%v: Row[%d] is %d, but the model has %d constraints", s, k, columns.Row[k], m.NumConstraints())
			case !isFinite(coef):
				m.failCoefficient(s, m, c.subject(), coef)
			default:
				line = append(line, lp.Entry{Index: int32(c.Index()), Value: coef})
			}
		}
		vars[j] = m.addColumn(s.name, cost, elementOr(columns.Lower, j, 0), elementOr(columns.Upper, j, math.Inf(1)), line)
	}
	return vars
}

// shapeFault says why the slices do not fit together, if they do not.
func (c *Columns) shapeFault() string {
	n := len(c.Cost)
	for _, field := range []struct {
		name      string
		has, want int
	}{{"Lower", len(c.Lower), n}, {"Upper", len(c.Upper), n}, {"Names", len(c.Names), n}, {"Start", len(c.Start), n + 1}} {
		if field.has != 0 && field.has != field.want {
			return fmt.Sprintf("%s has %d elements, but %d costs call for %d", field.name, field.has, n, field.want)
		}
	}
	if len(c.Row) != len(c.Coef) {
		return fmt.Sprintf("Row has %d elements, but Coef has %d", len(c.Row), len(c.Coef))
	}
	if elementOr(c.Start, 0, 0) != 0 || elementOr(c.Start, n, 0) != len(c.Row) || !slices.IsSorted(c.Start) {
		return fmt.Sprintf("Start must rise from 0 to %d, the length of Row", len(c.Row))
	}
	return ""
}

// elementOr returns s[i], or fallback if s has no such element.
func elementOr[T any](s []T, i int, fallback T) T {
	if i < 0 || i >= len(s) {
		return fallback
	}
	return s[i]
}
