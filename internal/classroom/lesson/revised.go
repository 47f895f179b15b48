package lesson

import (
	"math/big"
	"slices"

	"github.com/simplex/simplex/internal/classroom/tableau"
)

func (b board) matrix(label Text, rows [][]*big.Rat) matrix {
	m := matrix{label: label}
	for _, row := range rows {
		m.rows = append(m.rows, each(row, b.num))
	}
	return m
}

func (b board) columnVector(label Text, v []*big.Rat) matrix {
	return b.matrix(label, slices.Collect(slices.Chunk(v, 1)))
}

func rightHandSides(t *tableau.Tableau) []*big.Rat {
	rhs := make([]*big.Rat, len(t.Rows))
	for i, row := range t.Rows {
		rhs[i] = row.RHS
	}
	return rhs
}

// matrixLegend states the data of the revised method, and its notation.
func (r narrator) matrixLegend(s *Section) {
	start := r.run.Start
	if len(start.Rows) > 0 {
		columns := r.run.Steps[0].Visible()
		a := matrix{label: math("A")}
		for _, row := range start.Rows {
			a.rows = append(a.rows, each(columns, func(j int) Text { return r.num(row.Entries[j]) }))
		}
		s.say("In matrix form the rows are $Ax = b$, with a column $a_j$ for each of @:", commas(each(columns, r.column)))
		s.add(matrices{a, r.columnVector(math("b"), rightHandSides(start))})
	}
	s.say("The revised method keeps no tableau. $B$ holds the basic columns and $c_B$ their costs; all else comes from $B⁻¹$. " +
		"A reduced cost is written so that a negative one improves the objective.")
	s.add(paragraph(ratioLegend()))
}

// matrixStep shows a step of the revised method.
func (r narrator) matrixStep(s *Section, step *tableau.Step) {
	m := r.run.Matrices(step)
	if len(step.Basis) > 0 {
		s.say("The basis is @.", tuple(each(step.Basis, r.column)))
		s.add(matrices{r.matrix(math("B"), m.B), r.matrix(math("B⁻¹"), m.Inverse), r.columnVector(math("x_B = B⁻¹b"), rightHandSides(step.Tableau))})
	}
	s.add(paragraph(r.position(step)))
	s.say("The costs in @ give $c_B = @$ and $@ = c_B·B⁻¹ = @$.", r.goal(step), r.vector(m.Costs), r.y, r.vector(m.Y))
	r.reducedCosts(s, step)
	s.list(r.columnReasons(step))
	if step.Entering < 0 {
		return
	}
	if len(step.Rows) > 0 {
		t := newTable(nil, words("basis"), math("x_B"), math("a_j"), math("B⁻¹a_j"))
		t.columns[1].left, t.columns[1].ruled, t.columns[2].ruled, t.stub = true, false, true, 2
		t.addTextColumns(nil)
		for i, row := range step.Rows {
			t.addRow(line(i), r.column(step.Basis[i]), r.num(row.RHS), r.num(r.run.Start.Rows[i].Entries[step.Entering]), r.num(row.Entries[step.Entering]))
		}
		r.markPivot(&t, step, 4)
		s.add(t)
	}
	s.list(r.rowReasons(step))
}

// reducedCosts prices the nonbasic columns.
func (r narrator) reducedCosts(s *Section, step *tableau.Step) {
	nonbasic := nonbasicColumns(step)
	if len(nonbasic) == 0 {
		return
	}
	reversed := r.model.Maximize && step.Phase == 2
	costs := r.run.Start.Cost.Entries
	if step.Phase == 1 {
		costs = r.run.Start.Penalty.Entries
	}
	t := newTable(words("nonbasic"), each(nonbasic, r.column)...)
	addRow := func(label Text, value func(j int) *big.Rat) {
		t.addRow(slices.Insert(each(nonbasic, func(j int) Text { return r.num(value(j)) }), 0, label)...)
	}
	inUserSense := func(v *big.Rat) *big.Rat {
		if reversed {
			return negative(v)
		}
		return v
	}
	addRow(math("c_j"), func(j int) *big.Rat { return inUserSense(costs[j]) })
	priced := f("$@·a_j$", r.y)
	formula := f("$c_j − @$", priced)
	if reversed {
		formula = f("$@ − c_j$", priced)
	}
	addRow(priced, func(j int) *big.Rat { return inUserSense(new(big.Rat).Sub(costs[j], step.Price(j).Plain)) })
	addRow(f("reduced cost @", formula), func(j int) *big.Rat { return step.Price(j).Plain })
	t.foot = 1
	if k := slices.Index(nonbasic, step.Entering); k >= 0 {
		t.columns[k+1].head.mark = entering
	}
	s.add(t)
}

func nonbasicColumns(step *tableau.Step) []int {
	return slices.DeleteFunc(step.Visible(), func(j int) bool { return slices.Contains(step.Basis, j) })
}
