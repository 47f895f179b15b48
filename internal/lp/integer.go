package lp

import (
	"maps"
	"math"
	"slices"
)

// IsInteger reports whether column j must be whole.
func (p *Problem) IsInteger(j int) bool { return p.Integer != nil && p.Integer[j] }

// Integers returns the number of integer columns.
func (p *Problem) Integers() (count int) {
	for _, integer := range p.Integer {
		if integer {
			count++
		}
	}
	return count
}

// WithIntegersAt returns the linear program that is left when the integer columns take their values in x.
// Their terms move to the sides of the rows, so that a large coefficient does not enter any tolerance, and
// they stay as empty fixed columns.
func (p *Problem) WithIntegersAt(x []float64) *Problem {
	q := *p
	q.Integer, q.Exact, q.A = nil, nil, Matrix{Start: make([]int32, 1, p.Cols()+1)}
	q.ColLower, q.ColUpper = slices.Clone(p.ColLower), slices.Clone(p.ColUpper)
	q.RowLower, q.RowUpper = slices.Clone(p.RowLower), slices.Clone(p.RowUpper)
	size := 0
	for j := range p.Cost {
		if !p.IsInteger(j) {
			size += int(p.A.Start[j+1] - p.A.Start[j])
		}
	}
	q.A.Index, q.A.Value = make([]int32, 0, size), make([]float64, 0, size)
	moved := make([]exactSum, p.Rows())
	for j := range p.Cost {
		index, value := p.A.Line(j)
		if p.IsInteger(j) {
			q.ColLower[j], q.ColUpper[j] = x[j], x[j]
			for k := 0; k < len(index) && x[j] != 0; k++ {
				moved[index[k]].add(value[k], x[j])
			}
		} else {
			q.A.Index, q.A.Value = append(q.A.Index, index...), append(q.A.Value, value...)
		}
		q.A.EndLine()
	}
	for i, sum := range moved {
		q.RowLower[i], q.RowUpper[i] = sum.takenFrom(p.RowLower[i]), sum.takenFrom(p.RowUpper[i])
	}
	q.FixSwitches(x)
	return &q
}

// WithIntegersFixed returns the same linear program with the rows as they are, and so with the numbers that the user
// wrote. The integer columns have their values for both bounds.
func (p *Problem) WithIntegersFixed(x []float64) *Problem {
	q := *p
	q.Integer, q.ColLower, q.ColUpper, q.Exact = nil, slices.Clone(p.ColLower), slices.Clone(p.ColUpper), maps.Clone(p.Exact)
	for j, v := range x {
		if p.IsInteger(j) {
			q.SetColBounds(j, v, v)
		}
	}
	q.FixSwitches(x)
	return &q
}

// SetColBounds sets the bounds of column j, and forgets the fraction of one that changes.
func (p *Problem) SetColBounds(j int, lower, upper float64) {
	if lower != p.ColLower[j] {
		delete(p.Exact, Place{Field: FieldColLower, Col: int32(j)})
	}
	if upper != p.ColUpper[j] {
		delete(p.Exact, Place{Field: FieldColUpper, Col: int32(j)})
	}
	p.ColLower[j], p.ColUpper[j] = lower, upper
}

// missingIntegerBound is the size from which a bound on an integer column stands for none. Modelling tools write such
// a number where a format wants one, and a float64 cannot tell one whole number from the next there.
const missingIntegerBound = 1e20

// AsIntegerProgram returns p as a search for whole points takes it: without such bounds.
func (p *Problem) AsIntegerProgram() *Problem {
	q := p
	for j, isInteger := range p.Integer {
		lower, upper := p.ColLower[j], p.ColUpper[j]
		if lower <= -missingIntegerBound {
			lower = -Inf
		}
		if upper >= missingIntegerBound {
			upper = Inf
		}
		if isInteger && (lower != p.ColLower[j] || upper != p.ColUpper[j]) {
			if q == p {
				q = p.Clone()
			}
			q.SetColBounds(j, lower, upper)
		}
	}
	return q
}

// exactSum is a sum of products in twice the precision. Its doubt is how far the coefficients, unless they
// are whole, may have been from the numbers that the user meant.
type exactSum struct{ high, low, doubt float64 }

func (s *exactSum) add(coefficient, x float64) {
	s.high, s.low = AddProduct(s.high, s.low, coefficient, x)
	if coefficient != math.Trunc(coefficient) {
		const fewRoundings = 0x1p-49
		s.doubt += fewRoundings * math.Abs(coefficient*x)
	}
}

func (s *exactSum) takenFrom(side float64) float64 {
	if left := side - s.high - s.low; math.Abs(left) > s.doubt || math.IsNaN(left) {
		return left
	}
	return 0
}

// SearchProgress is the state of an integer search, in the problem's own sense.
type SearchProgress struct {
	// Objective is that of the best point, or NaN if there is none.
	Objective float64
	// Bound is what no point can beat. It is infinite until something is known.
	Bound             float64
	Nodes, Iterations int
	// Open is about the number of nodes that wait, and FoundBy names the part of the search that found the best point.
	Open    int
	FoundBy string
}

// Gap returns the distance of the bound from the objective, relative to the objective. It is infinite without
// a point, and where the objective is zero and the bound is not.
func (s SearchProgress) Gap() float64 {
	switch {
	case math.IsNaN(s.Objective):
		return Inf
	case s.Objective == s.Bound:
		return 0
	}
	return math.Abs((s.Objective - s.Bound) / s.Objective)
}
