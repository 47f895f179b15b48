package lesson

import (
	"slices"

	"github.com/simplex/simplex/internal/classroom/document"
	"github.com/simplex/simplex/internal/classroom/tableau"
)

// A sheet is a step laid out in one of the styles. Its last column is for the ratios and other notes.
type sheet struct {
	document.Table
	// columns are those of the standard form that it shows, from the table's column first on.
	columns []int
	first   int
}

// tableau lays out a step, with or without the marks of its pivot.
func (r narrator) tableau(step *tableau.Step, marked bool) document.Table {
	var s sheet
	switch r.Style {
	case RowZero:
		s = r.rowZeroSheet(step)
	case CjZj:
		s = r.cjZjSheet(step)
	case Dictionary:
		s = r.dictionarySheet(step)
	default:
		s = r.compactSheet(step)
	}
	for i := range step.Rows {
		for k, j := range s.columns {
			s.Rows[s.Lead+i][s.first+k].At = &document.Position{Row: i, Column: j}
		}
	}
	if marked && r.isDualPivot(step) {
		label := make([]Text, s.first)
		label[min(1, s.Stub-1)] = words("ratio") // under the basic variables
		s.AddRow(append(label, each(s.columns, func(j int) Text { return r.ratio(step, j) })...)...)
	}
	s.Foot = len(s.Rows) - s.Lead - len(step.Rows)
	if marked {
		r.markPivot(&s.Table, step, s.first+slices.Index(s.columns, step.Entering))
	}
	return s.Table
}

func (r narrator) isDualPivot(step *tableau.Step) bool {
	return r.uses(tableau.DualSimplex) && step.Outcome == tableau.Pivoted && !step.Sideways
}

// goals returns z, and in phase I w after it.
func (r narrator) goals(step *tableau.Step) []goal {
	if step.Phase == 1 {
		return []goal{r.goal(2), r.goal(1)}
	}
	return []goal{r.goal(2)}
}

// newGrid starts a tableau. After the names of the rows and the basis come the extra columns, if any, and then
// those of the step.
func (r narrator) newGrid(step *tableau.Step, extra ...Text) sheet {
	s := sheet{columns: r.shownColumns(step.Tableau), first: 2 + len(extra)}
	s.Table = document.NewTable(nil, slices.Concat(extra, each(s.columns, r.column), []Text{words("rhs")})...)
	s.Columns = slices.Insert(s.Columns, 1, document.Column{Head: document.Cell{Text: words("basis")}, Left: true})
	last := &s.Columns[len(s.Columns)-1]
	last.Ruled, last.RHS, s.Stub = true, true, 2
	s.AddTextColumns(nil)
	return s
}

// addLine appends a row of a tableau: what stands before the columns, the entries with the right-hand side, and a note.
func (s *sheet) addLine(before []Text, entry func(j int) Text, note Text) {
	s.AddRow(slices.Concat(before, each(s.columns, entry), []Text{entry(rhs), note})...)
}

// addBody appends the rows of the constraints. The extra cells, if any, depend on the basic column.
func (r narrator) addBody(s *sheet, step *tableau.Step, extra func(basic int) []Text) {
	for i, row := range step.Rows {
		before := append([]Text{r.line(i), r.column(step.Basis[i])}, extra(step.Basis[i])...)
		s.addLine(before, func(j int) Text { return r.num(entryOf(row, j)) }, nil)
	}
}

func (r narrator) goalEntries(g goal, step *tableau.Step) func(j int) Text {
	return func(j int) Text { return r.value(g.entry(step.Tableau, j)) }
}

func (r narrator) compactSheet(step *tableau.Step) sheet {
	s := r.newGrid(step)
	r.addBody(&s, step, func(int) []Text { return nil })
	for _, g := range r.goals(step) {
		label := g.label()
		if g.phaseOne {
			label = words("phase I")
		}
		s.addLine([]Text{g.row, label}, r.goalEntries(g, step), f("$= @@$", either(g.reversed, "", "$−$"), g.symbol))
	}
	return s
}

func (r narrator) rowZeroSheet(step *tableau.Step) sheet {
	goals := r.goals(step)
	s := r.newGrid(step, each(goals, func(g goal) Text { return g.symbol })...)
	zeros := slices.Repeat([]Text{document.Number("0")}, len(goals))
	for k, g := range goals {
		unit := slices.Clone(zeros)
		unit[k] = document.Number("1")
		s.addLine(append([]Text{g.row, g.symbol}, unit...), r.goalEntries(g, step), nil)
	}
	s.Lead = len(goals)
	r.addBody(&s, step, func(int) []Text { return zeros })
	return s
}

// cjZjSheet shows only the goal of the step: its rows are worked out anew each time, and need not be carried along.
func (r narrator) cjZjSheet(step *tableau.Step) sheet {
	g := r.goal(step.Phase)
	cost := func(j int) tableau.Value { return g.rate(r.run.Start, j) }
	s := r.newGrid(step, math("c_B"))
	s.Stub = s.first
	s.Columns[s.first-1].Ruled, s.Columns[s.first].Ruled = false, true
	s.Columns[s.first-1].Above = math("c_j")
	for k, j := range s.columns {
		s.Columns[s.first+k].Above = r.value(cost(j))
	}
	r.addBody(&s, step, func(basic int) []Text { return []Text{r.value(cost(basic))} })
	s.addLine([]Text{nil, math("z_j"), nil}, func(j int) Text {
		if j == rhs {
			return r.value(g.level(step.Tableau))
		}
		return r.value(r.zj(g, step, j))
	}, f("$= @$", g.symbol))
	s.addLine([]Text{nil, g.label(), nil}, func(j int) Text {
		if j == rhs {
			return nil
		}
		return r.value(g.entry(step.Tableau, j))
	}, nil)
	return s
}

// zj returns what column j is worth in basic variables: its cost less its rate.
func (r narrator) zj(g goal, step *tableau.Step, j int) tableau.Value {
	cost, rate := g.rate(r.run.Start, j), g.rate(step.Tableau, j)
	return tableau.Value{Plain: difference(cost.Plain, rate.Plain), M: difference(cost.M, rate.M)}
}

func (r narrator) dictionarySheet(step *tableau.Step) sheet {
	s := sheet{columns: r.shownNonbasic(step), first: 3}
	s.Columns, s.Stub, s.Equations = make([]document.Column, s.first+len(s.columns)), 1, true
	s.Columns[s.first-1].RHS = true
	s.AddTextColumns(nil)
	addEquation := func(left Text, constant tableau.Value, coef func(j int) tableau.Value) {
		s.AddRow(left, math("="), r.value(constant))
		for k, j := range s.columns {
			if term := r.valueTerm(coef(j), r.column(j)); term.sign != 0 {
				s.Rows[len(s.Rows)-1][s.first+k] = document.Cell{Sign: term.operator(), Text: term.size}
			}
		}
	}
	for i, row := range step.Rows {
		addEquation(r.column(step.Basis[i]), plain(row.RHS), func(j int) tableau.Value { return plain(negative(row.Entries[j])) })
	}
	for _, g := range r.goals(step) {
		addEquation(g.symbol, g.level(step.Tableau), func(j int) tableau.Value { return g.rate(step.Tableau, j) })
	}
	return s
}

func (r narrator) shownNonbasic(step *tableau.Step) []int {
	return slices.DeleteFunc(r.shownColumns(step.Tableau), func(j int) bool { return slices.Contains(step.Basis, j) })
}

func (r narrator) ratio(step *tableau.Step, at int) Text {
	if step.Ratios[at] == nil {
		return nil
	}
	return r.num(step.Ratios[at])
}

// markPivot marks the step's choices in a table that has the entering column at the given place, and
// its ratios in the last.
func (r narrator) markPivot(t *document.Table, step *tableau.Step, at int) {
	last := len(t.Columns) - 1
	if step.Entering >= 0 {
		t.Columns[at].Head.Mark = document.Entering
		for _, row := range t.Rows {
			row[at].Mark = document.Crossing
		}
	}
	if step.Row < 0 {
		return
	}
	if !r.uses(tableau.DualSimplex) || step.Sideways {
		t.Columns[last].Head.Text, t.Columns[last].Ruled = words("ratio"), t.Equations
		for i := range step.Rows {
			note := r.ratio(step, i)
			if note != nil && t.Equations {
				note = f("$@ ≤ @$", r.column(step.Entering), note)
			}
			t.Rows[t.Lead+i][last].Text = note
		}
	}
	row := t.Rows[t.Lead+step.Row]
	for k := range row {
		row[k].Mark = document.Crossing
	}
	row[last].Text = join([]Text{row[last].Text, math("←")}, math(" "))
	if step.Entering >= 0 {
		row[at].Mark = document.Pivot
	}
}
