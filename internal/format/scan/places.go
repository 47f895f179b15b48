package scan

import "github.com/simplex/simplex/internal/lp"

// These functions get and set the numbers of a problem together with their exact values.

// RowLower returns the lower limit of a row.
func RowLower(p *lp.Problem, i int32) Number {
	return NumberAt(p, lp.Place{Field: lp.FieldRowLower, Row: i}, p.RowLower[i])
}

// RowUpper returns the upper limit of a row.
func RowUpper(p *lp.Problem, i int32) Number {
	return NumberAt(p, lp.Place{Field: lp.FieldRowUpper, Row: i}, p.RowUpper[i])
}

// SetRowLower sets the lower limit of a row.
func SetRowLower(p *lp.Problem, i int32, n Number) {
	p.RowLower[i] = n.Store(p, lp.Place{Field: lp.FieldRowLower, Row: i})
}

// SetRowUpper sets the upper limit of a row.
func SetRowUpper(p *lp.Problem, i int32, n Number) {
	p.RowUpper[i] = n.Store(p, lp.Place{Field: lp.FieldRowUpper, Row: i})
}

// SetColLower sets the lower bound of a column.
func SetColLower(p *lp.Problem, j int32, n Number) {
	p.ColLower[j] = n.Store(p, lp.Place{Field: lp.FieldColLower, Col: j})
}

// SetColUpper sets the upper bound of a column.
func SetColUpper(p *lp.Problem, j int32, n Number) {
	p.ColUpper[j] = n.Store(p, lp.Place{Field: lp.FieldColUpper, Col: j})
}

// ColLower returns the lower bound of a column.
func ColLower(p *lp.Problem, j int32) Number {
	return NumberAt(p, lp.Place{Field: lp.FieldColLower, Col: j}, p.ColLower[j])
}

// ColUpper returns the upper bound of a column.
func ColUpper(p *lp.Problem, j int32) Number {
	return NumberAt(p, lp.Place{Field: lp.FieldColUpper, Col: j}, p.ColUpper[j])
}

// Cost returns the cost of a column.
func Cost(p *lp.Problem, j int32) Number {
	return NumberAt(p, lp.Place{Field: lp.FieldCost, Col: j}, p.Cost[j])
}

// Offset returns the constant of the objective.
func Offset(p *lp.Problem) Number { return NumberAt(p, lp.Place{Field: lp.FieldOffset}, p.Offset) }

// Entry returns the coefficient in row i and column j, whose float64 is v.
func Entry(p *lp.Problem, i, j int32, v float64) Number {
	return NumberAt(p, lp.Place{Field: lp.FieldEntry, Row: i, Col: j}, v)
}

// Sides says which bounds of a variable a file has stated.
type Sides uint8

// The two sides.
const (
	LowerGiven Sides = 1 << iota
	UpperGiven
)
