package lesson

import (
	"slices"
	"strconv"

	"github.com/simplex/simplex/internal/classroom/document"
	"github.com/simplex/simplex/internal/classroom/tableau"
)

// The prices of an optimum and the multipliers of an infeasible model are both cB·B⁻¹, for z or for w. A reader can
// take each from a column that stands in one row only. Where the last step shows no such column, they follow from
// the basic columns, whose zj is their cost.

// readMultipliers tells how the goal's multiplier for each equation comes from what the reader can see.
func (r narrator) readMultipliers(s *Section, g goal, noun string) {
	var seen, unseen []int
	for i := range r.form.Equations {
		if r.loneColumn(i) >= 0 {
			seen = append(seen, i)
		} else {
			unseen = append(unseen, i)
		}
	}
	if seen != nil {
		r.readLoneColumns(s, g, noun, seen)
	}
	if unseen != nil {
		r.solveForMultipliers(s, g, noun, unseen)
	}
}

// loneColumn returns a column of the last step that at first stood in equation i only, with 1 or −1; or else -1.
func (r narrator) loneColumn(i int) int {
	for _, j := range []int{r.run.Start.Basis[i], r.form.Equations[i].Slack} {
		if j >= 0 && r.isShown(r.run.Last().Tableau, j) {
			return j
		}
	}
	return -1
}

// multiplier returns that of equation i.
func (r narrator) multiplier(g goal, i int) tableau.Value {
	return r.zj(g, r.run.Last(), r.run.Start.Basis[i])
}

func (r narrator) readLoneColumns(s *Section, g goal, noun string, rows []int) {
	last := r.run.Last()
	cost := func(i int) tableau.Value { return g.rate(r.run.Start, r.loneColumn(i)) }
	withCosts := r.Style != CjZj && slices.ContainsFunc(rows, func(i int) bool { return cost(i).Sign() != 0 })
	head, entry := r.entry(), func(j int) tableau.Value { return g.entry(last.Tableau, j) }
	rule := f("that variable's @@", r.entry(), r.inRow(g))
	switch {
	case r.Style == CjZj:
		head, entry = math("z_j"), func(j int) tableau.Value { return r.zj(g, last, j) }
		rule = f("that variable's entry in the row @", head)
	case withCosts:
		rule = f("that variable's cost @ its @@", either(g.reversed, "plus", "minus"), r.entry(), r.inRow(g))
	case !g.reversed:
		rule = f("@, with the sign changed", rule)
	}
	s.Say("A row's "+noun+" shows in the last @, at a variable that stood in that row only, such as its slack: take @.@",
		words(r.noun()), rule, when(r.inDictionary(), words(" A variable that is missing there has the coefficient 0.")))

	heads := []Text{words("variable"), head, words(noun)}
	if withCosts {
		heads = slices.Insert(heads, 1, words("cost"))
	}
	t := document.NewTable(words("row"), heads...)
	t.AddTextColumns(nil)
	for _, i := range rows {
		j := r.loneColumn(i)
		subtracted := r.run.Start.Rows[i].Entries[j].Sign() < 0
		cells := []Text{
			r.line(i), r.column(j), r.value(entry(j)), r.value(r.multiplier(g, i)),
			when(subtracted, f("sign turned, as @ is subtracted in @", r.column(j), r.line(i))),
		}
		if withCosts {
			cells = slices.Insert(cells, 2, r.value(cost(i)))
		}
		t.AddRow(cells...)
	}
	s.Add(t)
}

func (r narrator) solveForMultipliers(s *Section, g goal, noun string, rows []int) {
	start := r.run.Start
	unknown := func(i int) Text { return name(r.y.String() + strconv.Itoa(r.lineNumbers[i])) }
	var equations document.System
	for _, j := range slices.Sorted(slices.Values(r.run.Last().Basis)) {
		column := start.Column(j)
		if slices.ContainsFunc(rows, func(i int) bool { return column[i].Sign() != 0 }) {
			row := r.systemRow(r.column(j), tableau.Sparse(column), len(column), unknown, tableau.Equal.Interval(column[0]), nil)
			row[len(row)-2] = r.value(g.rate(start, j)) // An interval has no room for a multiple of M.
			equations.Rows = append(equations.Rows, row)
		}
	}
	lead := f("@ @ no such variable in view.", and(each(rows, r.line)), plural(len(rows), "has", "have"))
	if len(rows) == len(start.Rows) {
		lead = f("The last @ has no slack to read a "+noun+" from.", words(r.noun()))
	}
	s.Say("@ But for each basic variable, its coefficients in the standard form times the "+noun+"s add up to its cost. "+
		"With @ for the "+noun+" of @@:", lead, unknown(0), r.line(0), when(len(start.Rows) > 1, words(", and so on")))
	s.Add(equations)
	var hint Text
	cannotKeep := func(i int) bool { return !start.IsArtificial(start.Basis[i]) || start.Erased[start.Basis[i]] }
	if !slices.ContainsFunc(rows, cannotKeep) {
		hint = r.hint("With the artificials in view, each "+noun+" can be read off directly: use @.", tableau.Setting{Name: "keep-artificials"})
	}
	s.Add(document.Paragraph(sentences(f("That gives @.", and(each(rows, func(i int) Text {
		return f("$@ = @$", unknown(i), r.value(r.multiplier(g, i)))
	}))), hint)))
}
