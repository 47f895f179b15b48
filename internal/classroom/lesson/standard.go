package lesson

import (
	"slices"

	"github.com/simplex/simplex/internal/classroom/document"
	"github.com/simplex/simplex/internal/classroom/tableau"
)

// standardSection shows the way to the equations. With lessEqual they are those of the dual simplex method.
func (b board) standardSection(lessEqual bool) Section {
	s := Section{Heading: words("Standard form")}
	if lessEqual {
		s.Heading = words("Slack form")
		s.Say("The dual simplex method takes equations that each have a basic variable, such as the slack of a $≤$ row, " +
			"and every variable $≥ 0$. A right-hand side may be negative.")
	} else {
		s.Say("Standard form here means equalities, right-hand sides $≥ 0$, and every variable $≥ 0$.")
	}
	variables, rows := b.variableChanges(), b.rowChanges(lessEqual)
	if len(variables)+len(rows) == 0 {
		var renamed []Text
		for i := range b.form.Equations {
			if b.isRenamed(i) {
				renamed = append(renamed, f("@ is @", b.equation(i), b.line(i)))
			}
		}
		s.Say("The model is in that form already.@", when(renamed != nil, f(" Below, the row @.", and(renamed))))
		return s
	}
	s.List(variables)
	if len(variables) > 0 && len(rows) > 0 && b.substitutes() {
		s.Say("That makes the rows:")
		s.Add(b.constraintSystem())
	}
	s.List(rows)
	s.Say("The result:")
	s.Add(b.equationSystem())
	return s
}

// substitutes reports whether some variable is not a column itself.
func (b board) substitutes() bool {
	return slices.ContainsFunc(b.form.Columns, func(c tableau.Column) bool {
		return c.Kind != tableau.Original && c.Kind < tableau.Eliminated
	})
}

func (b board) substitution(j int) Text {
	return f("$@ = @$", b.variable(j), b.affine(b.form.Substitutions[j], b.column))
}

func (b board) variableChanges() []Text {
	var items []Text
	for j, v := range b.model.Vars {
		x, first := b.variable(j), b.form.Substitutions[j].Terms[0].Index
		var change, bound Text
		limit := b.num(b.form.Substitutions[j].Constant)
		switch b.form.Columns[first].Kind {
		case tableau.Shifted:
			change = f("@ is at least @, so put @, where @ is how far it is above that.", x, limit, b.substitution(j), b.column(first))
		case tableau.Reflected:
			change = f("@ is at most @ and has no lower bound, so put @, where @ is how far it is below that.",
				x, limit, b.substitution(j), b.column(first))
		case tableau.PositivePart:
			change = sentences(f("@ is free to be negative, so write it as the difference of two variables that are not: @.", x, b.substitution(j)),
				b.loneFree(first), b.couldShift(j))
		default:
		}
		if k := b.form.ShiftedBy(j); k >= 0 {
			change = sentences(change, f("The row @ then says only that $@ ≥ 0$, and is left out.", b.constraint(k), b.column(first)))
		}
		if k := slices.IndexFunc(b.form.Constraints, func(c tableau.Constraint) bool { return c.Var == j }); k >= 0 {
			bound = f("The bound $@ ≤ @$ becomes the row @: $@ ≤ @$.", x, b.num(v.Upper), b.constraint(k), b.column(first), b.num(b.form.Constraints[k].RHS))
			if change == nil {
				bound = f("The bound $@ ≤ @$ becomes the row @.", x, b.num(v.Upper), b.constraint(k))
			}
		}
		if item := sentences(change, bound); item != nil {
			items = append(items, item)
		}
	}
	return items
}

// couldShift remarks on a split variable that a row of its own limits.
func (b board) couldShift(j int) Text {
	k := b.form.OwnLimit(j)
	if k < 0 {
		return nil
	}
	return sentences(f("The row @ limits it on its own, so it could be shifted by that limit instead, with one column and one row fewer.",
		b.constraint(k)), b.hint("For that, use @.", tableau.Setting{Name: "free", Value: string(tableau.Shift)}))
}

// loneFree remarks on a split variable that stands in no equation.
func (b board) loneFree(column int) Text {
	has := func(t tableau.Terms) bool {
		return slices.ContainsFunc(t, func(e tableau.Term) bool { return e.Index == column })
	}
	if slices.ContainsFunc(b.form.Equations, func(e tableau.Equation) bool { return has(e.Terms) }) {
		return nil
	}
	return sentences(
		either(len(b.form.Eliminations) > 0, "No row holds it once the other free variables are eliminated,", "It is in no row,"),
		either(has(b.form.Objective.Terms), "and it has a cost: if the rest is feasible, the model is unbounded.", "and it has no cost: any value will do."))
}

func (b board) rowChanges(lessEqual bool) []Text {
	var items []Text
	for i, r := range b.model.Rows {
		k := slices.IndexFunc(b.form.Constraints, func(c tableau.Constraint) bool { return c.Row == i })
		switch {
		case r.Free():
			items = append(items, f("@ has no limit on either side, so it is left out.", b.row(i)))
		case b.form.Constraints[k].Name != r.Name:
			items = append(items, f("@ is @, so it counts as two rows, @ and @.",
				b.row(i), either(r.Fixed(), "an equality", "a range"), b.constraint(k), b.constraint(k+1)))
		}
	}
	var slacks, surpluses []Text
	for j, c := range b.form.Columns {
		switch {
		case c.Kind == tableau.Slack, c.Kind == tableau.Surplus && lessEqual:
			slacks = append(slacks, f("@ in @", b.column(j), b.constraint(c.Of)))
		case c.Kind == tableau.Surplus:
			surpluses = append(surpluses, f("@ in @", b.column(j), b.constraint(c.Of)))
		}
	}
	if lessEqual {
		items = append(items, b.negations(true)...)
	}
	if slacks != nil {
		items = append(items, f("A $≤$ row becomes an equality by adding a slack, the room that is left: @.", commas(slacks)))
	}
	if surpluses != nil {
		items = append(items, f("A $≥$ row becomes an equality by subtracting a surplus, the amount by which it is exceeded: @.", commas(surpluses)))
	}
	for _, e := range b.form.Eliminations {
		items = append(items, f("@ is free, so solve @ for it, substitute, and set that row aside: $@ = @$.",
			b.column(e.Column), b.constraint(e.Constraint), b.column(e.Column), b.affine(e.Value, b.column)))
	}
	if !lessEqual {
		items = append(items, b.negations(false)...)
	}
	return items
}

func (b board) negations(lessEqual bool) []Text {
	var items, greater []Text
	for _, e := range b.form.Equations {
		switch row := b.constraint(e.Constraint); {
		case !e.Negated:
		case lessEqual:
			greater = append(greater, row)
		case e.RHS.Sign() == 0:
			items = append(items, f("@ is a $≥$ row with right-hand side 0, so multiply it by @: @ can then start in the basis.", row, minusOne(), b.column(e.Slack)))
		default:
			items = append(items, f("@ has the negative right-hand side @, so multiply it by @.", row, b.num(negative(e.RHS)), minusOne()))
		}
	}
	if greater != nil {
		items = append(items, f("A $≥$ row is multiplied by @ to make it $≤$: @.", minusOne(), commas(greater)))
	}
	return items
}

func minusOne() Text { return document.Number("-1") }

func (b board) constraintSystem() document.System {
	var s document.System
	for k, c := range b.form.Constraints {
		s.Rows = append(s.Rows, b.systemRow(b.constraint(k), c.Terms, len(b.form.Columns), b.column, c.Relation.Interval(c.RHS), nil))
	}
	return s
}

func (b board) equationSystem() document.System {
	form := b.form
	s := document.System{Before: b.objectiveLines(b.linear(form.Objective, b.column), len(form.Equations))}
	for i, e := range form.Equations {
		note := when(b.isRenamed(i), f("(@)", b.equation(i)))
		s.Rows = append(s.Rows, b.systemRow(b.line(i), e.Terms, len(form.Columns), b.column, tableau.Equal.Interval(e.RHS), note))
	}
	var names []Text
	for j, c := range form.Columns {
		if c.Kind != tableau.Eliminated && c.Kind != tableau.Artificial {
			names = append(names, b.column(j))
		}
	}
	s.After = nonnegative(names)
	return s
}
