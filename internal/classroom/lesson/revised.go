package lesson

import (
	"math/big"
	"slices"

	"github.com/simplex/simplex/internal/classroom/document"
	"github.com/simplex/simplex/internal/classroom/tableau"
)

func (b board) matrix(label Text, rows [][]*big.Rat) document.Matrix {
	m := document.Matrix{Label: label}
	for _, row := range rows {
		m.Rows = append(m.Rows, each(row, b.num))
	}
	return m
}

func (b board) columnVector(label Text, v []*big.Rat) document.Matrix {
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
		a := document.Matrix{Label: math("A")}
		for _, row := range start.Rows {
			a.Rows = append(a.Rows, each(columns, func(j int) Text { return r.num(row.Entries[j]) }))
		}
		s.Say("In matrix form the rows are $Ax = b$, with a column $a_j$ for each of @:", commas(each(columns, r.column)))
		s.Add(document.Matrices{a, r.columnVector(math("b"), rightHandSides(start))})
	}
	s.Say("The revised method keeps no tableau. $B$ holds the basic columns and $c_B$ their costs; all else comes from $B⁻¹$. "+
		"The reduced cost of a nonbasic variable tells what 1 more of it does to the objective: a @ one improves @@.",
		r.goal(2).better(), r.z, when(r.run.Steps[0].Phase == 1, f(", and in phase I a @ one lowers @", r.goal(1).better(), r.w)))
	s.Add(document.Paragraph(r.ratioLegend()))
}

// matrixStep shows a step of the revised method.
func (r narrator) matrixStep(s *Section, step *tableau.Step) {
	m := r.run.Matrices(step)
	if len(step.Basis) > 0 {
		s.Say("The basis is @.", tuple(each(step.Basis, r.column)))
		s.Add(document.Matrices{r.matrix(math("B"), m.B), r.matrix(math("B⁻¹"), m.Inverse), r.columnVector(math("x_B = B⁻¹b"), rightHandSides(step.Tableau))})
	}
	s.Add(document.Paragraph(r.position(step)))
	s.Say("In @, the basic variables have the costs $c_B = @$. That gives the rows the prices $@ = c_B·B⁻¹ = @$.", r.goal(step.Phase).symbol, r.vector(m.Costs), r.y, r.vector(m.Y))
	r.reducedCosts(s, step)
	s.List(r.columnReasons(step))
	if step.Entering < 0 {
		return
	}
	if len(step.Rows) > 0 {
		t := document.NewTable(nil, words("basis"), math("x_B"), math("a_j"), math("B⁻¹a_j"))
		t.Columns[1].Left, t.Columns[1].Ruled, t.Columns[2].Ruled, t.Stub = true, false, true, 2
		t.AddTextColumns(nil)
		for i, row := range step.Rows {
			t.AddRow(r.line(i), r.column(step.Basis[i]), r.num(row.RHS), r.num(r.run.Start.Rows[i].Entries[step.Entering]), r.num(row.Entries[step.Entering]))
		}
		r.markPivot(&t, step, 4)
		s.Add(t)
	}
	s.List(r.rowReasons(step))
}

// reducedCosts prices the nonbasic columns.
func (r narrator) reducedCosts(s *Section, step *tableau.Step) {
	nonbasic, g := r.shownNonbasic(step), r.goal(step.Phase)
	if len(nonbasic) == 0 {
		return
	}
	t := document.NewTable(words("nonbasic"), each(nonbasic, r.column)...)
	addRow := func(label Text, value func(j int) tableau.Value) {
		t.AddRow(slices.Insert(each(nonbasic, func(j int) Text { return r.value(value(j)) }), 0, label)...)
	}
	priced := f("$@·a_j$", r.y)
	formula := f("$c_j − @$", priced)
	if g.reversed {
		formula = f("$@ − c_j$", priced)
	}
	addRow(math("c_j"), func(j int) tableau.Value { return g.rate(r.run.Start, j) })
	addRow(priced, func(j int) tableau.Value { return r.zj(g, step, j) })
	addRow(f("reduced cost @", formula), func(j int) tableau.Value { return g.entry(step.Tableau, j) })
	t.Foot = 1
	if k := slices.Index(nonbasic, step.Entering); k >= 0 {
		t.Columns[k+1].Head.Mark = document.Entering
	}
	s.Add(t)
}

func nonbasicColumns(step *tableau.Step) []int {
	return slices.DeleteFunc(step.Visible(), func(j int) bool { return slices.Contains(step.Basis, j) })
}
