package tableau

import (
	"math/big"
	"slices"
)

// Ranging tells how far each number of a model may move, on its own, before the last basis has to change.
type Ranging struct {
	// Costs has a range for each variable. Within it the point stays optimal.
	Costs []Range
	// Limits has one for each row, and for each side of a ranged row. Within it the row's dual holds.
	Limits []Range
}

// Range is the work on one number, which becomes Now + δ.
type Range struct {
	// Of is the variable of a cost, or the constraint of a limit.
	Of  int
	Now *big.Rat
	// Conditions are the numbers of the last tableau that change with δ, and Change is where they all hold.
	Conditions []Condition
	Change     Interval
}

// Condition is that Value + δ·Rate must not fall below zero, or for an artificial must stay there. Under a
// change of cost that is the column's entry in the objective row, and under a change of limit its value.
type Condition struct {
	Column      int
	Value, Rate *big.Rat
}

// Interval returns the values that the number may take.
func (r Range) Interval() (in Interval) {
	if r.Change.Lower != nil {
		in.Lower = add(r.Now, r.Change.Lower)
	}
	if r.Change.Upper != nil {
		in.Upper = add(r.Now, r.Change.Upper)
	}
	return in
}

// require narrows the range by a condition, if that depends on δ.
func (r *Range) require(c Condition, exactly bool) {
	if c.Rate.Sign() == 0 {
		return
	}
	r.Conditions = append(r.Conditions, c)
	root := neg(quo(c.Value, c.Rate))
	if (c.Rate.Sign() > 0 || exactly) && (r.Change.Lower == nil || root.Cmp(r.Change.Lower) > 0) {
		r.Change.Lower = root
	}
	if (c.Rate.Sign() < 0 || exactly) && (r.Change.Upper == nil || root.Cmp(r.Change.Upper) < 0) {
		r.Change.Upper = root
	}
}

func (r *Run) ranging() *Ranging { return &Ranging{r.costRanges(), r.limitRanges()} }

// costRanges follows each edge that leaves the optimum. If a variable changes by t along it, then δ more on
// that variable's cost changes the slope of z by δ·t.
func (r *Run) costRanges() []Range {
	m, last := r.Form.Model, r.Last()
	ranges := make([]Range, len(m.Vars))
	for j, cost := range m.Objective.Terms.Dense(len(m.Vars)) {
		ranges[j] = Range{Of: j, Now: cost}
	}
	for _, k := range last.Visible() {
		if slices.Contains(last.Basis, k) || last.Price(k).M.Sign() > 0 { // No δ outweighs M.
			continue
		}
		for j, t := range r.Form.direction(last.edge(k)) {
			ranges[j].require(Condition{k, last.Cost.Entries[k], mul(m.sign(), t)}, false)
		}
	}
	return ranges
}

// limitRanges carries a change of each limit to the equations, and from there by B⁻¹ to the basic columns.
func (r *Run) limitRanges() []Range {
	form, last := r.Form, r.Last()
	inverse := r.Matrices(last).Inverse
	var ranges []Range
	for k := 0; k < len(form.Constraints) && form.Constraints[k].Row >= 0; k++ {
		c := form.Constraints[k]
		row := form.Model.Rows[c.Row]
		limit := Range{Of: k, Now: row.Side(int(c.Relation))}
		moved := zeros(len(form.Constraints))
		moved[k] = integer(1)
		if row.Fixed() && c.Relation != Equal { // The two halves of an equality move together.
			k++
			moved[k] = integer(1)
		}
		change := make([]*big.Rat, len(form.Equations))
		for i, e := range form.Equations {
			change[i] = e.origin.At(moved)
		}
		for i, j := range last.Basis {
			// A free variable may pass zero: its other part then takes over, at the same prices.
			if !form.Columns[j].IsPart() {
				limit.require(Condition{j, last.Rows[i].RHS, Sparse(change).At(inverse[i])}, last.IsArtificial(j))
			}
		}
		ranges = append(ranges, limit)
	}
	return ranges
}
