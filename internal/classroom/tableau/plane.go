package tableau

import (
	"math/big"
	"slices"
)

// Plane is a model in standard form with two more variables than equations, seen from one of its bases. The two
// nonbasic variables then fix all the others.
type Plane struct {
	// Model is in those two. It has a row for each basic variable, by that name, which says that it is not negative.
	Model *Model
	// Axes are the two among the variables of the original.
	Axes [2]int
	// Vars gives each variable of the original in terms of them.
	Vars []Expression
}

// Plane returns the plane of the run's first feasible basis, or of some basis if none is feasible. It returns
// nil if the model has another shape, or dependent equations.
func (r *Run) Plane() *Plane {
	m := r.Form.Model
	if len(m.Rows) == 0 || len(m.Vars) != len(m.Rows)+2 ||
		slices.ContainsFunc(m.Rows, func(row Row) bool { return !row.Fixed() }) ||
		slices.ContainsFunc(m.Vars, func(v Variable) bool { return !v.Nonnegative() }) {
		return nil
	}
	t := r.planeBasis()
	if slices.Contains(t.Basis, -1) {
		return nil
	}
	p := &Plane{Model: &Model{Name: m.Name, ObjectiveName: m.ObjectiveName, Maximize: m.Maximize}, Vars: make([]Expression, len(m.Vars))}
	for j, v := range m.Vars {
		if axis := len(p.Model.Vars); !slices.Contains(t.Basis, j) {
			p.Axes[axis], p.Vars[j] = j, Expression{Terms{{axis, integer(1)}}, zero}
			p.Model.Vars = append(p.Model.Vars, v)
		}
	}
	for j, v := range m.Vars {
		if i := slices.Index(t.Basis, j); i >= 0 {
			terms := Sparse(p.Project(t.Rows[i].Entries))
			p.Vars[j] = Expression{terms.times(integer(-1)), t.Rows[i].RHS}
			p.Model.Rows = append(p.Model.Rows, Row{v.Name, terms, LessEqual.Interval(t.Rows[i].RHS)})
		}
	}
	p.Model.Objective = Expression{Sparse(p.Project(t.Cost.Entries)).times(m.sign()), neg(mul(m.sign(), t.Cost.RHS))}
	return p
}

// planeBasis solves the model's equations for the variables of the first feasible basis, and for the
// rightmost others where those are too few. Each variable is its own column.
func (r *Run) planeBasis() *Tableau {
	m := r.Form.Model
	var preferred []int
	if k := slices.IndexFunc(r.Steps, func(s *Step) bool { return m.Feasible(s.Point) }); k >= 0 {
		preferred = slices.Clone(r.Steps[k].Basis)
	}
	for j := range slices.Backward(m.Vars) {
		preferred = append(preferred, j)
	}
	t := newTableau(newStandard(m, layout{}), len(m.Vars))
	for _, j := range preferred {
		if j >= len(m.Vars) {
			continue
		}
		if row := t.unusedRow(j); row >= 0 {
			t = t.pivot(row, j)
		}
	}
	return t
}

// Project returns the two coordinates of a point or a direction of the original model.
func (p *Plane) Project(x []*big.Rat) []*big.Rat { return []*big.Rat{x[p.Axes[0]], x[p.Axes[1]]} }

// Lift returns the point of the original model that has the given coordinates.
func (p *Plane) Lift(coordinates []*big.Rat) []*big.Rat {
	x := make([]*big.Rat, len(p.Vars))
	for j, e := range p.Vars {
		x[j] = e.At(coordinates)
	}
	return x
}
