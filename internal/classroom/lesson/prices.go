package lesson

import (
	"math/big"

	"github.com/simplex/simplex/internal/classroom/document"
	"github.com/simplex/simplex/internal/classroom/tableau"
)

// readPrices reads cB·B⁻¹ from the last step, and tells how to carry it over to the model's rows.
func (r narrator) readPrices(s *Section) {
	z, w := r.run.Multipliers(r.run.Last().Tableau)
	switch {
	case len(z) == 0:
	case r.inMatrices:
		s.Say("The prices are the last $@ = c_B·B⁻¹ = @$.", r.y, r.vector(z))
	default:
		r.readMultipliers(s, r.goal(2), "price")
	}
	if r.model.Maximize {
		w = negated(w)
	}
	r.lift(s, z, w)
	s.List(r.backToRows("price", true))
}

func negated(v []*big.Rat) []*big.Rat {
	out := make([]*big.Rat, len(v))
	for i := range v {
		out[i] = negative(v[i])
	}
	return out
}

// lift makes the prices z + t·w dual feasible, where w are the multipliers of the penalty in the user's sense.
func (r narrator) lift(s *Section, z, w []*big.Rat) {
	t := r.run.Lift
	y := make([]*big.Rat, len(z))
	for i := range y {
		y[i] = new(big.Rat).Mul(t, w[i])
		y[i].Add(y[i], z[i])
	}
	switch {
	case r.uses(tableau.BigM) && len(tableau.Sparse(w)) > 0:
		s.Say("An artificial is still basic, so the prices depend on @. "+
			"The least $@ ≥ 0$ with which no variable of the standard form improves @ is @, which gives $@ = @$.",
			r.bigM, r.bigM, r.z, r.num(t), r.y, r.vector(y))
	case t.Sign() > 0:
		s.Say("At these prices a variable that was erased after phase I would seem to improve @. To mend that, add a multiple of the "+
			"prices that phase I ended with, which changes nothing for the other variables. The least that will do is @:", r.z, r.num(t))
		s.Add(document.Formulas{f("$@ = @ + @·@ = @$", r.y, r.vector(z), r.factor(t), r.vector(w), r.vector(y))})
	}
}

// backToRows tells how numbers for the equations become numbers for the model's rows.
func (r narrator) backToRows(noun string, prices bool) []Text {
	var negations, split, bounds, items []Text
	for i, e := range r.form.Equations {
		if e.Negated {
			negations = append(negations, r.line(i))
		}
		if r.form.Constraints[e.Constraint].Row < 0 {
			bounds = append(bounds, r.line(i))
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
			either(prices, "whose price is given below as the variable's reduced cost", "and bounds come in at the end")))
	}
	setAside := func(constraint int, variable Text) {
		items = append(items, f("@ was taken out. Its "+noun+" follows from @, whose coefficients times the "+noun+"s must add up to @.",
			r.constraint(constraint), variable, either(prices, "its cost", "0")))
	}
	for _, e := range r.form.Eliminations {
		setAside(e.Constraint, r.column(e.Column))
	}
	for j := range r.model.Vars {
		if k := r.form.ShiftedBy(j); k >= 0 {
			setAside(k, r.variable(j))
		}
	}
	return items
}

func (c closer) prices() Section {
	s, a := Section{Heading: words("The duals as prices")}, c.Answer
	if len(c.model.Rows) > 0 {
		s.Say("The dual value of a row, or its shadow price, is how much the optimum changes for each unit more on its right-hand side.@",
			either(c.Dual != nil, " The prices are the values of the dual's variables.", ""))
	}
	if c.Dual == nil {
		c.last.readPrices(&s)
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
		items = append(items, f("@ has the price @: @", c.row(i), c.num(y), meaning))
	}
	for k, d := range tableau.Sparse(a.ReducedCosts) {
		items = append(items, f("@ has the reduced cost @@: it is at its @ bound, @, and each unit more on that bound @.", c.variable(d.Index), c.num(d.Coef),
			either(k == 0, " (its cost, less each of its coefficients times the price of that row)", ""), either(d.Coef.Sign() > 0 != c.model.Maximize, "lower", "upper"),
			c.num(a.Point[d.Index]), c.effect(d.Coef)))
	}
	if items == nil {
		s.Say("There are no rows to price.")
		return s
	}
	s.Say("In terms of the model, and for changes so small that the same variables stay basic:")
	s.List(items)
	if c.degenerate() {
		s.Say("The optimum is degenerate: more limits meet there than it takes to fix the point. Other prices may fit as well, and a real change can turn out worse than its price says, or infeasible.")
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
	parts, rows := []Text{words("each price times its right-hand side")}, len(products)
	for _, d := range tableau.Sparse(a.ReducedCosts) {
		if bound := c.model.Vars[d.Index].Side(sense * d.Coef.Sign()); bound.Sign() != 0 {
			add(d.Coef, bound)
		}
	}
	label := f("$@·b$", c.y)
	if len(products) > rows {
		parts, label = append(parts, words("each reduced cost times the bound that its variable is at")), nil
	}
	if constant := c.model.Objective.Constant; constant.Sign() != 0 {
		parts, products, label = append(parts, words("the objective's constant")), append(products, c.factor(constant)), nil
	}
	s.Say("As a check, add up @. No feasible point can do better than that sum, and this one reaches it:", and(parts))
	s.Add(document.Formulas{join([]Text{label, join(products, math(" + ")), c.num(total), c.z}, math(" = "))})
	return s
}

// sideOf returns the sign that Interval.Side takes for a side that the interval has.
func sideOf(in tableau.Interval) int {
	if in.Upper == nil {
		return 1
	}
	return -1
}
