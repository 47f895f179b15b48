package lesson

import (
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/simplex/simplex/internal/classroom/tableau"
)

// A board holds what is needed to speak of one model.
type board struct {
	Numbers
	model *tableau.Model
	// form is nil where only the user's variables and rows are spoken of.
	form *tableau.Standard
	// z is the objective, w that of phase I, bigM the penalty and y the prices: letters that no variable has.
	z, w, bigM, y Text
}

func newBoard(m *tableau.Model, form *tableau.Standard, n Numbers) board {
	y := math("y")
	if hasStem(m, "y") {
		y = math("π")
	}
	return board{n, m, form, name(m.ObjectiveName), name(m.Symbol("w", "v", "u", "w")), name(m.Symbol("M", "K", "L", "M")), y}
}

// hasStem reports whether some variable is the letter, or the letter and a number.
func hasStem(m *tableau.Model, letter string) bool {
	return slices.ContainsFunc(m.Vars, func(v tableau.Variable) bool { return strings.TrimRight(v.Name, "0123456789") == letter })
}

func (b board) variable(j int) Text { return name(b.model.Vars[j].Name) }

func (b board) row(i int) Text { return name(b.model.Rows[i].Name) }

func (b board) column(j int) Text { return name(b.form.Columns[j].Name) }

func (b board) constraint(k int) Text { return name(b.form.Constraints[k].Name) }

// line names a row of the tableau.
func line(i int) Text { return name("R" + strconv.Itoa(i+1)) }

func upTo(n int) []int {
	indices := make([]int, n)
	for k := range indices {
		indices[k] = k
	}
	return indices
}

func (b board) variables() Text { return tuple(each(upTo(len(b.model.Vars)), b.variable)) }

// fewVariables is the most that are named one by one where most are zero.
const fewVariables = 8

// point writes out the values of the variables.
func (b board) point(x []*big.Rat) Text {
	var parts []Text
	for j, v := range x {
		if v.Sign() != 0 || len(x) <= fewVariables {
			parts = append(parts, f("$@ = @$", b.variable(j), b.num(v)))
		}
	}
	switch {
	case len(parts) == 0:
		return words("every variable is 0")
	case len(parts) < len(x):
		return f("@ (the others are 0)", commas(parts))
	}
	return commas(parts)
}

// halfLine writes start + λ·direction.
func (b board) halfLine(start, direction []*big.Rat) Text {
	return f("$@ = @ + λ·@$", b.movingPoint(), b.vector(start), b.vector(direction))
}

// movingPoint names a point that depends on λ. It is x(λ) unless x is one of its coordinates.
func (b board) movingPoint() Text {
	if slices.ContainsFunc(b.model.Vars, func(v tableau.Variable) bool { return v.Name == "x" }) {
		return b.variables()
	}
	return f("$x(λ) = @$", b.variables())
}

// within writes that something lies in an interval.
func (b board) within(what Text, in tableau.Interval) Text {
	switch {
	case in.Free():
		return f("@ free", what)
	case in.Ranged():
		return f("$@ ≤ @ ≤ @$", b.num(in.Lower), what, b.num(in.Upper))
	}
	relation, rhs := b.side(in)
	return f("$@ @ @$", what, relation, rhs)
}

// side returns the relation and the right-hand side of an interval; of a range, the upper one.
func (b board) side(in tableau.Interval) (relation, rhs Text) {
	switch {
	case in.Free():
		return nil, words("free")
	case in.Fixed():
		return math("="), b.num(in.Upper)
	case in.Upper != nil:
		return math("≤"), b.num(in.Upper)
	}
	return math("≥"), b.num(in.Lower)
}

// systemRow lays out one row of a system over n unknowns.
func (b board) systemRow(label Text, terms tableau.Terms, n int, unknown func(int) Text, in tableau.Interval, note Text) []Text {
	row := make([]Text, 2*n+6)
	row[0], row[2*n+5] = f("@:", label), note
	if in.Ranged() {
		row[1] = f("$@ ≤$", b.num(in.Lower))
	}
	for k, s := range b.summands(terms, unknown) {
		at := 2 + 2*terms[k].Index
		if row[at], row[at+1] = s.operator(), s.size; k == 0 {
			row[at], row[at+1] = nil, s.leading()
		}
	}
	if len(terms) == 0 {
		row[2*n+1] = sum()
	}
	row[2*n+3], row[2*n+4] = b.side(in)
	return row
}

func (b board) objectiveLines(objective Text, rows int) []Text {
	lines := []Text{f("@ $@ = @$", either(b.model.Maximize, "maximize", "minimize"), b.z, objective)}
	if rows > 0 {
		lines = append(lines, words("subject to"))
	}
	return lines
}

func nonnegative(names []Text) []Text {
	if len(names) == 0 {
		return nil
	}
	return []Text{f("$@ ≥ 0$", join(names, math(", ")))}
}

// statement returns the model as the user gave it.
func (b board) statement() system {
	m := b.model
	s := system{before: b.objectiveLines(b.linear(m.Objective, b.variable), len(m.Rows))}
	for i, r := range m.Rows {
		s.rows = append(s.rows, b.systemRow(b.row(i), r.Terms, len(m.Vars), b.variable, r.Interval, nil))
	}
	var signed, bounds []Text
	for j, v := range m.Vars {
		if v.Upper == nil && v.Lower != nil && v.Lower.Sign() == 0 {
			signed = append(signed, b.variable(j))
		} else {
			bounds = append(bounds, b.within(b.variable(j), v.Interval))
		}
	}
	if all := append(nonnegative(signed), bounds...); len(all) > 0 {
		s.after = []Text{join(all, words("; "))}
	}
	return s
}

func (b board) modelSection() Section {
	s := Section{Heading: words("The model")}
	s.add(b.statement())
	if b.Decimal {
		s.say("The arithmetic is exact; fractions are shown rounded to @ @.", count(b.Places), plural(b.Places, "decimal", "decimals"))
	}
	return s
}

// standardSection shows the way to the equations. With lessEqual they are those of the dual simplex method.
func (b board) standardSection(lessEqual bool) Section {
	s := Section{Heading: words("Standard form")}
	if lessEqual {
		s.Heading = words("Slack form")
		s.say("The dual simplex method takes every row as $≤$ with a slack, and every variable $≥ 0$. A right-hand side may be negative.")
	} else {
		s.say("Standard form here means equalities, right-hand sides $≥ 0$, and every variable $≥ 0$.")
	}
	variables, rows := b.variableChanges(), b.rowChanges(lessEqual)
	if len(variables)+len(rows) == 0 {
		s.say("The model is in that form already.@", either(len(b.form.Equations) > 1, " Below, its rows are numbered $R_1, R_2$ and so on.", ""))
		return s
	}
	if s.list(variables); len(variables) > 0 && len(rows) > 0 && b.substitutes() {
		s.say("That makes the rows:")
		s.add(b.constraintSystem())
	}
	s.list(rows)
	s.say("The result:")
	s.add(b.equationSystem())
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
		switch b.form.Columns[first].Kind {
		case tableau.Shifted:
			change = f("@ is at least @, so put @.", x, b.num(v.Lower), b.substitution(j))
		case tableau.Reflected:
			change = f("@ is at most @ and has no lower bound, so put @.", x, b.num(v.Upper), b.substitution(j))
		case tableau.PositivePart:
			change = sentences(f("@ is free, so split it: @.", x, b.substitution(j)), b.loneFree(first))
		default:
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
		items = append(items, f("A $≤$ row adds a slack, the room that is left: @.", commas(slacks)))
	}
	if surpluses != nil {
		items = append(items, f("A $≥$ row subtracts a surplus, the amount by which it is exceeded: @.", commas(surpluses)))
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

func minusOne() Text { return Text{{numberSpan, "-1"}} }

func negative(r *big.Rat) *big.Rat { return new(big.Rat).Neg(r) }

func (b board) constraintSystem() system {
	var s system
	for k, c := range b.form.Constraints {
		s.rows = append(s.rows, b.systemRow(b.constraint(k), c.Terms, len(b.form.Columns), b.column, c.Relation.Interval(c.RHS), nil))
	}
	return s
}

func (b board) equationSystem() system {
	form := b.form
	s := system{before: b.objectiveLines(b.linear(form.Objective, b.column), len(form.Equations))}
	renamed := false
	for i, e := range form.Equations {
		renamed = renamed || !strings.EqualFold(form.Constraints[e.Constraint].Name, line(i).String())
	}
	for i, e := range form.Equations {
		var note Text
		if renamed {
			note = f("(@)", b.constraint(e.Constraint))
		}
		s.rows = append(s.rows, b.systemRow(line(i), e.Terms, len(form.Columns), b.column, tableau.Equal.Interval(e.RHS), note))
	}
	var names []Text
	for j, c := range form.Columns {
		if c.Kind != tableau.Eliminated && c.Kind != tableau.Artificial {
			names = append(names, b.column(j))
		}
	}
	s.after = nonnegative(names)
	return s
}
