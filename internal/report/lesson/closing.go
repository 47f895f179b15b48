package lesson

import (
	"math/big"
	"slices"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/tableau"
)

// A closer tells what the last tableau means. Its board is the user's model, and last tells of the last
// run, which under via-dual may be on the dual.
type closer struct {
	board
	*tableau.Explanation
	last narrator
}

// Closing returns what follows the last step: the answer in the user's variables, and its proof.
func Closing(e *tableau.Explanation, n Numbers) []Section {
	c := closer{newBoard(e.Model, nil, n), e, newNarrator(e.Runs[len(e.Runs)-1], n)}
	var sections []Section
	switch e.Answer.Status {
	case lp.Optimal:
		sections = []Section{c.optimum(), c.prices(), c.strongDuality(), c.uniqueness()}
	case lp.Unbounded:
		sections = []Section{c.unbounded()}
	default:
		sections = []Section{c.infeasible()}
	}
	if e.Target != nil {
		sections = append(sections, c.target())
	}
	return sections
}

func (c closer) optimum() Section {
	s, a := Section{Heading: words("The answer")}, c.Answer
	if c.Dual != nil {
		c.readPrimal(&s)
	} else {
		c.last.mapBack(&s)
	}
	s.say("The optimum is $@ = @$, where @.", c.z, c.num(a.Objective), c.point(a.Point))
	if len(c.model.Rows) == 0 {
		return s
	}
	t := newTable(words("row"), words("left side"))
	t.addTextColumns(words("limit"), nil)
	for i, activity := range c.model.Activities(a.Point) {
		r := c.model.Rows[i]
		relation, rhs := c.side(r.Interval)
		limit, state := join([]Text{relation, rhs}, math(" ")), words("binds")
		if r.Ranged() {
			limit = f("@ to @", c.num(r.Lower), c.num(r.Upper))
		}
		if !r.Binds(activity) {
			state = words("does not bind")
		}
		t.addRow(c.row(i), c.num(activity), limit, state)
	}
	s.add(t)
	return s
}

// mapBack undoes the substitutions on the last step.
func (r narrator) mapBack(s *Section) {
	if !r.substitutes() && len(r.form.Eliminations) == 0 {
		return
	}
	step := r.run.Last()
	var basic []Text
	for i, j := range step.Basis {
		basic = append(basic, f("$@ = @$", r.column(j), r.num(step.Rows[i].RHS)))
	}
	var lines formulas
	for j, e := range r.form.Substitutions {
		if kind := r.form.Columns[e.Terms[0].Index].Kind; kind != tableau.Original && kind != tableau.Eliminated {
			lines = append(lines, f("$@ = @$", r.substitution(j), r.num(step.Point[j])))
		}
	}
	for _, e := range slices.Backward(r.form.Eliminations) {
		lines = append(lines, f("$@ = @ = @$", r.column(e.Column), r.affine(e.Value, r.column), r.num(step.Point[r.form.Columns[e.Column].Of])))
	}
	if basic == nil {
		s.say("Every column is 0. Undo the substitutions:")
	} else {
		s.say("The last basis has @; the other columns are 0. Undo the substitutions:", commas(basic))
	}
	s.add(lines)
}

// readPrimal takes the primal's values from the last tableau of the dual.
func (c closer) readPrimal(s *Section) {
	c.last.mapBack(s)
	dual := c.last.run.Answer
	s.say("The dual's optimum is @, where @. The primal has the same optimum, and its variables are the prices of the dual's rows.",
		c.num(dual.Objective), c.last.point(dual.Point))
	c.last.readPrices(s, "x")
}

// readPrices reads cB·B⁻¹ from the last step, and tells how to carry it over to the model's rows.
func (r narrator) readPrices(s *Section, letter string) {
	run := r.run
	z, w := run.Multipliers(run.Last().Tableau)
	if len(z) > 0 {
		if r.model.Maximize {
			w = negated(w)
		}
		values := each(upTo(len(z)), func(i int) Text { return r.value(r.costEntry(z[i], w[i])) })
		if r.uses(tableau.Revised) {
			s.say("The last step has $@ = c_B·B⁻¹ = @$.", math(letter), tuple(values))
		} else {
			s.say("The prices $@ = c_B·B⁻¹$ stand in the last @, under the unit @ @@: each is the column's cost @ its entry. So $@ = @$.",
				math(letter), costRow(), plural(len(z), "column", "columns"), and(each(run.Start.Basis, r.column)),
				either(slices.ContainsFunc(run.Start.Basis, func(j int) bool { return run.Last().Erased[j] }), " (an erased column is still kept up, out of sight)", ""),
				either(r.model.Maximize, "plus", "minus"), math(letter), tuple(values))
		}
		r.lift(s, letter, z, w)
	}
	s.list(r.backToRows("price", true))
}

func negated(v []*big.Rat) []*big.Rat {
	out := make([]*big.Rat, len(v))
	for i := range v {
		out[i] = negative(v[i])
	}
	return out
}

// lift makes the prices z + t·w dual feasible, where w are the multipliers of the penalty in the user's sense.
func (r narrator) lift(s *Section, letter string, z, w []*big.Rat) {
	t := r.run.Lift
	y := make([]*big.Rat, len(z))
	for i := range y {
		y[i] = new(big.Rat).Mul(t, w[i])
		y[i].Add(y[i], z[i])
	}
	switch {
	case r.uses(tableau.BigM) && len(tableau.Sparse(w)) > 0:
		s.say("An artificial is still basic, so the prices depend on @. The least $@ ≥ 0$ that keeps the entries of the other columns from being negative is @, which gives $@ = @$.",
			r.bigM, r.bigM, r.num(t), math(letter), r.vector(y))
	case t.Sign() > 0:
		s.say("These are not dual feasible: a column erased after phase I has a negative reduced cost. The least multiple of the phase I multipliers that mends it is @:", r.num(t))
		s.add(formulas{f("$@ = @ + @·@ = @$", math(letter), r.vector(z), r.factor(t), r.vector(w), r.vector(y))})
	}
}

// backToRows tells how numbers for the equations become numbers for the model's rows.
func (r narrator) backToRows(noun string, prices bool) []Text {
	var negations, split, bounds, items []Text
	for i, e := range r.form.Equations {
		if e.Negated {
			negations = append(negations, line(i))
		}
		if r.form.Constraints[e.Constraint].Row < 0 {
			bounds = append(bounds, line(i))
		}
	}
	for k, c := range r.form.Constraints {
		if k > 0 && c.Row >= 0 && c.Row == r.form.Constraints[k-1].Row {
			split = append(split, r.row(c.Row))
		}
	}
	if n := len(negations); n > 0 {
		items = append(items, f("@ @ multiplied by $−1$, so @ sign.", and(negations), plural(n, "was", "were"),
			plural(n, "its "+noun+" changes", "their "+noun+"s change")))
	}
	if n := len(split); n > 0 {
		items = append(items, f("@ @ split in two, so the two "+noun+"s are added up.", and(split), plural(n, "was", "were each")))
	}
	if n := len(bounds); n > 0 {
		items = append(items, f("@ @, @.", and(bounds), plural(n, "is a bound", "are bounds"),
			either(prices, "whose price counts as the variable's reduced cost", "and bounds come in at the end")))
	}
	for _, e := range r.form.Eliminations {
		items = append(items, f("@ was set aside. Its "+noun+" is the one that @.", r.constraint(e.Constraint),
			f("@ @", either(prices, "leaves no reduced cost on", "cancels"), r.column(e.Column))))
	}
	return items
}

func (c closer) prices() Section {
	s, a := Section{Heading: words("The duals as prices")}, c.Answer
	if c.Dual == nil {
		c.last.readPrices(&s, "y")
	}
	var items []Text
	for i, activity := range c.model.Activities(a.Point) {
		y := a.Duals[i]
		meaning := f("each unit more on its right-hand side @.", c.effect(y))
		switch r := c.model.Rows[i]; {
		case !r.Binds(activity):
			meaning = words("it does not bind, so a small change of its limit changes nothing.")
		case y.Sign() == 0:
			meaning = words("it binds, but easing it gains nothing.")
		case r.Ranged():
			meaning = f("each unit more on its limit @ @.", c.num(activity), c.effect(y))
		}
		items = append(items, f("@ has the dual @: @", c.row(i), c.num(y), meaning))
	}
	for _, d := range tableau.Sparse(a.ReducedCosts) {
		items = append(items, f("@ has the reduced cost @, its cost less the price of what it uses: each unit more on its bound @ @.",
			c.variable(d.Index), c.num(d.Coef), c.num(a.Point[d.Index]), c.effect(d.Coef)))
	}
	if items == nil {
		s.say("There are no rows to price.")
		return s
	}
	s.say("In terms of the model, and for changes small enough to keep the basis:")
	s.list(items)
	if c.degenerate() {
		s.say("The optimum is degenerate: more limits meet there than it takes to fix the point. Other prices may fit as well, and a real change can turn out worse than its price says.")
	}
	return s
}

// degenerate reports whether the optimum has more binding limits than it needs.
func (c closer) degenerate() bool {
	rows, variables := c.model.Binding(c.Answer.Point)
	return len(rows)+len(variables) > len(c.model.Vars)
}

func (c closer) effect(rate *big.Rat) Text {
	return f("@ @ by @", either(rate.Sign() > 0, "raises", "lowers"), c.z, c.abs(rate))
}

func (c closer) strongDuality() Section {
	s, a := Section{Heading: words("Strong duality")}, c.Answer
	var products []Text
	total := new(big.Rat).Set(c.model.Objective.Constant)
	add := func(rate, amount *big.Rat) {
		products = append(products, f("$@·@$", c.factor(rate), c.factor(amount)))
		total.Add(total, new(big.Rat).Mul(rate, amount))
	}
	sense := 1
	if c.model.Maximize {
		sense = -1
	}
	for i, r := range c.model.Rows {
		switch y := a.Duals[i]; {
		case y.Sign() != 0:
			add(y, r.Side(sense*y.Sign()))
		case !r.Free() && len(c.model.Rows) <= fewVariables:
			add(y, r.Side(sideOf(r.Interval)))
		}
	}
	parts, rows := []Text{words("each dual times its right-hand side")}, len(products)
	for _, d := range tableau.Sparse(a.ReducedCosts) {
		if bound := c.model.Vars[d.Index].Side(sense * d.Coef.Sign()); bound.Sign() != 0 {
			add(d.Coef, bound)
		}
	}
	label := math("y·b")
	if len(products) > rows {
		parts, label = append(parts, words("each reduced cost times its active bound")), nil
	}
	if constant := c.model.Objective.Constant; constant.Sign() != 0 {
		parts, products, label = append(parts, words("the constant")), append(products, c.factor(constant)), nil
	}
	s.say("Add up @. No feasible point can beat that sum, and this one reaches it:", and(parts))
	s.add(formulas{join([]Text{label, join(products, math(" + ")), c.num(total), c.z}, math(" = "))})
	return s
}

// sideOf returns the sign that Interval.Side takes for a side that the interval has.
func sideOf(in tableau.Interval) int {
	if in.Upper == nil {
		return 1
	}
	return -1
}

func (c closer) uniqueness() Section {
	s, other, x := Section{Heading: words("Other optima")}, c.Other, c.Answer.Point
	if other == nil {
		s.add(paragraph(sentences(words("The optimum is unique."), c.whyUnique())))
		return s
	}
	verdict := words("The optimum is not unique.")
	if other.Entering >= 0 {
		verdict = f("@ The @ of @ is 0, so it can rise without changing @.", verdict, c.last.entry(), c.last.column(other.Entering), c.z)
	}
	if other.Point == nil {
		s.say("@ A whole ray is optimal, for every $λ ≥ 0$:", verdict)
		s.add(formulas{c.halfLine(x, other.Ray)})
		return s
	}
	free := slices.ContainsFunc(c.model.Vars, tableau.Variable.Free)
	s.say("@ Another optimal @ is where @. The whole segment between the two is optimal, for $0 ≤ λ ≤ 1$:",
		verdict, either(free, "point", "vertex"), c.point(other.Point))
	s.add(formulas{f("$x(λ) = @ = (1 − λ)·@ + λ·@$", c.variables(), c.vector(x), c.vector(other.Point))})
	return s
}

// whyUnique accounts for the zeros in the last objective row.
func (c closer) whyUnique() Text {
	if c.Dual != nil {
		return nil
	}
	r, step := c.last, c.last.run.Last()
	nonbasic := nonbasicColumns(step)
	if len(nonbasic) == 0 {
		return words("No nonbasic column is left to raise.")
	}
	var reasons, blocked []Text
	for _, j := range nonbasic {
		twin := -1
		switch r.form.Columns[j].Kind {
		case tableau.PositivePart:
			twin = j + 1
		case tableau.NegativePart:
			twin = j - 1
		default:
		}
		switch {
		case step.Price(j).Sign() != 0:
		case slices.Contains(step.Basis, twin):
			reasons = append(reasons, f("The @ of @ is 0, but raising it raises @ as much and leaves @ as it is.",
				r.entry(), r.column(j), r.column(twin), r.variable(r.form.Columns[j].Of)))
		default:
			blocked = append(blocked, r.column(j))
		}
	}
	if n := len(blocked); n > 0 {
		reasons = append(reasons, f("The @ is 0 for @, but a basic variable at zero blocks the way: no other point is reached without worsening @.",
			r.entry(), and(blocked), c.z))
	}
	if reasons == nil {
		return f("Every nonbasic column has a positive @@, so raising any of them worsens @.", r.entry(), r.inGoalRow(step), c.z)
	}
	return sentences(reasons...)
}
