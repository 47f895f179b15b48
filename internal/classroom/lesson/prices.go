package lesson

import (
	"math/big"
	"slices"

	"github.com/simplex/simplex/internal/classroom/tableau"
)

// readPrices reads cB·B⁻¹ from the last step, and tells how to carry it over to the model's rows.
func (r narrator) readPrices(s *Section, letter Text) {
	run, last := r.run, r.run.Last()
	z, w := run.Multipliers(last.Tableau)
	if len(z) == 0 {
		s.list(r.backToRows("price", true))
		return
	}
	if r.model.Maximize {
		w = negated(w)
	}
	prices := each(upTo(len(z)), func(i int) Text { return r.value(r.costEntry(z[i], w[i])) })
	if r.uses(tableau.Revised) || len(run.Options.Basis) > 0 && slices.ContainsFunc(run.Start.Basis, last.IsArtificial) {
		s.say("The last basis has the costs $c_B = @$. With $B$ for its columns in standard form, the prices are $@ = c_B·B⁻¹ = @$.",
			r.vector(run.Matrices(last).Costs), letter, tuple(prices))
	} else {
		s.say("The prices $@ = c_B·B⁻¹$ can be read under the unit columns of the start: each is the column's cost @ its entry in the last @.@",
			letter, either(r.model.Maximize, "plus", "minus"), costRow(), r.erasedNote())
		s.add(r.unitTable(words("price"), prices, func(t *tableau.Tableau, j int) Text {
			cost, penalty := t.Cost.Entries[j], t.Penalty.Entries[j]
			if t == run.Start && r.model.Maximize {
				cost, penalty = negative(cost), negative(penalty)
			}
			return r.value(r.costEntry(cost, penalty))
		}))
	}
	r.lift(s, letter, z, w)
	s.list(r.backToRows("price", true))
}

func (r narrator) erasedNote() Text {
	erased := slices.ContainsFunc(r.run.Start.Basis, func(j int) bool { return r.run.Last().Erased[j] })
	return either(erased, " Erased columns count too: the row operations were still carried out on them.", "")
}

// unitTable shows how a result for each equation comes from the first and the last entry of its unit column.
func (r narrator) unitTable(head Text, results []Text, entry func(t *tableau.Tableau, j int) Text) table {
	t := newTable(words("row"), words("unit column"), words("cost"), words("entry"), head)
	for i, j := range r.run.Start.Basis {
		t.addRow(line(i), r.column(j), entry(r.run.Start, j), entry(r.run.Last().Tableau, j), results[i])
	}
	return t
}

func negated(v []*big.Rat) []*big.Rat {
	out := make([]*big.Rat, len(v))
	for i := range v {
		out[i] = negative(v[i])
	}
	return out
}

// lift makes the prices z + t·w dual feasible, where w are the multipliers of the penalty in the user's sense.
func (r narrator) lift(s *Section, letter Text, z, w []*big.Rat) {
	t := r.run.Lift
	y := make([]*big.Rat, len(z))
	for i := range y {
		y[i] = new(big.Rat).Mul(t, w[i])
		y[i].Add(y[i], z[i])
	}
	switch {
	case r.uses(tableau.BigM) && len(tableau.Sparse(w)) > 0:
		s.say("An artificial is still basic, so the prices depend on @. The least $@ ≥ 0$ that keeps the entries of the other columns from being negative is @, which gives $@ = @$.",
			r.bigM, r.bigM, r.num(t), letter, r.vector(y))
	case t.Sign() > 0:
		s.say("These are not dual feasible: a column erased after phase I has a negative reduced cost. The least multiple of the phase I multipliers that mends it is @:", r.num(t))
		s.add(formulas{f("$@ = @ + @·@ = @$", letter, r.vector(z), r.factor(t), r.vector(w), r.vector(y))})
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
		items = append(items, f("@ @ multiplied by @, so @ sign.", and(negations), plural(n, "was", "were"), minusOne(),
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
		c.last.readPrices(&s, c.y)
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
			meaning = f("each unit more on its limit, @, @.", c.num(activity), c.effect(y))
		}
		items = append(items, f("@ has the dual @: @", c.row(i), c.num(y), meaning))
	}
	for k, d := range tableau.Sparse(a.ReducedCosts) {
		items = append(items, f("@ has the reduced cost @@: each unit more on its @ bound, @, @.", c.variable(d.Index), c.num(d.Coef),
			either(k == 0, " (its cost less its column at these prices)", ""), either(d.Coef.Sign() > 0 != c.model.Maximize, "lower", "upper"),
			c.num(a.Point[d.Index]), c.effect(d.Coef)))
	}
	if items == nil {
		s.say("There are no rows to price.")
		return s
	}
	s.say("In terms of the model, and for changes small enough to keep the basis:")
	s.list(items)
	if c.degenerate() {
		s.say("The optimum is degenerate: more limits meet there than it takes to fix the point. Other prices may fit as well, and a real change can turn out worse than its price says, or infeasible.")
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
	label := f("$@·b$", c.y)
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
