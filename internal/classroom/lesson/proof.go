package lesson

import (
	"math/big"

	"github.com/simplex/simplex/internal/classroom/document"
	"github.com/simplex/simplex/internal/classroom/tableau"
)

func (c closer) unbounded() Section {
	s, a := Section{Heading: words("The answer")}, c.Answer
	switch {
	case c.Graph != nil:
		s.Say("The model is unbounded. This half-line is feasible for every $λ ≥ 0$:")
	case c.Dual != nil:
		s.Say("The primal is feasible and its dual is not, so the model is unbounded. Start at the point that phase I found. "+
			"The multipliers that prove the dual infeasible, one for each of its rows, are @. @ a direction in which the point stays feasible, for every $λ ≥ 0$:",
			c.vector(c.Runs[0].Answer.Proof.Weights), either(c.model.Maximize, "They give", "With their signs changed, they give"))
	default:
		c.last.mapBack(&s)
		s.Say("This half-line is feasible for every $λ ≥ 0$:")
	}
	c.ray(&s, a.Point, a.Ray)
	return s
}

// ray shows a half-line along which the objective improves.
func (b board) ray(s *Section, start, direction []*big.Rat) {
	slope := b.model.Objective.Terms.At(direction)
	s.Add(document.Formulas{
		b.halfLine(start, direction),
		f("$@(λ) = @$", b.z, sum(b.constant(b.model.Objective.At(start)), b.term(slope, math("λ")))),
	})
	s.Say("As $λ$ grows, @ @ without limit.", b.z, either(slope.Sign() > 0, "rises", "falls"))
}

func (c closer) infeasible() Section {
	s, p := Section{Heading: words("The answer")}, c.Answer.Proof
	crossed := func(what Text, in tableau.Interval) Section {
		s.Say("The model is infeasible: @ would have to be at least @ and at most @.", what, c.num(in.Lower), c.num(in.Upper))
		return s
	}
	switch {
	case p.CrossedVar >= 0:
		return crossed(c.variable(p.CrossedVar), c.model.Vars[p.CrossedVar].Interval)
	case p.CrossedRow >= 0:
		return crossed(c.row(p.CrossedRow), c.model.Rows[p.CrossedRow].Interval)
	}
	c.proofSource(&s)

	var weighted document.System
	n, total, turned := len(c.model.Vars), tableau.Equal.Interval(p.AtLeast), false
	for _, e := range tableau.Sparse(p.Weights) {
		r := c.model.Rows[e.Index]
		terms := make(tableau.Terms, len(r.Terms))
		for k, t := range r.Terms {
			terms[k] = tableau.Term{Index: t.Index, Coef: new(big.Rat).Mul(e.Coef, t.Coef)}
		}
		rhs := tableau.Interval{Lower: new(big.Rat).Mul(e.Coef, r.Side(e.Coef.Sign()))}
		if r.Fixed() {
			rhs.Upper = rhs.Lower
		} else {
			total.Upper, turned = nil, turned || e.Coef.Sign() < 0
		}
		weighted.Rows = append(weighted.Rows, c.systemRow(f("$@·@$", c.factor(e.Coef), c.row(e.Index)), terms, n, c.variable, rhs, nil))
	}
	weighted.Rows = append(weighted.Rows, c.systemRow(words("sum"), p.Sum, n, c.variable, total, nil))
	s.Say("Multiply the rows of the model and add them up.@", either(turned, " A negative multiplier turns $≤$ into $≥$.", ""))
	s.Add(weighted)

	var bounds []Text
	for _, e := range p.Sum {
		relation := tableau.Relation(-e.Coef.Sign())
		bounds = append(bounds, c.within(c.variable(e.Index), relation.Interval(c.model.Vars[e.Index].Side(int(relation)))))
	}
	if bounds == nil {
		s.Say("That is false whatever the variables are, so no point meets all the rows.")
	} else {
		s.Say("But with @, the left side is at most @, less than @. So no point meets all the rows.", and(bounds), c.num(p.AtMost), c.num(p.AtLeast))
	}
	return s
}

// proofSource tells where the multipliers of the proof come from.
func (c closer) proofSource(s *Section) {
	r, step := c.last, c.last.run.Last()
	if c.Graph != nil {
		s.Say("The model is infeasible, and a sum of its rows proves it.")
		return
	}
	if r.model != c.model {
		s.Say("The dual is unbounded, so the model is infeasible. The direction in which the dual improves without end, "+
			"$@ = @$, gives the multipliers that prove it@.", r.variables(), r.vector(r.run.Answer.Ray),
			either(c.model.Maximize, ", with their signs changed", ""))
		return
	}
	_, w := r.run.Multipliers(step.Tableau)
	switch {
	case r.uses(tableau.DualSimplex):
		s.Say("The model is infeasible. The pivots have made @ as a sum of the first rows, each times a number. With their signs changed, "+
			"those numbers are the multipliers that prove it: @.", r.rowOf(step, step.Row), r.vector(negated(r.run.Matrices(step).Inverse[step.Row])))
	case r.inMatrices:
		s.Say("The model is infeasible. The last $@ = @$ holds the multipliers that prove it.", r.y, r.vector(w))
	case r.uses(tableau.BigM):
		s.Say("The model is infeasible. A proof takes a multiplier for each row. First find the prices of the rows.")
		r.readMultipliers(s, r.goal(2), "price")
		s.Say("The multipliers are the multiples of @ in them@: @.", r.bigM, either(c.model.Maximize, ", with their signs changed", ""), r.vector(w))
	default:
		s.Say("The model is infeasible. A proof takes a multiplier for each row. Here the costs are those of @: "+
			"1 for an artificial, and 0 for the rest.", r.w)
		r.readMultipliers(s, r.goal(1), "multiplier")
	}
	s.List(r.backToRows("multiplier", false))
}

func (c closer) target() Section {
	t := c.Target
	s, goal := Section{Heading: words("The target")}, f("$@ = @$", c.z, c.num(t.Value))
	switch {
	case t.Lambda != nil:
		s.Say("The half-line reaches @ at $λ = @$, where @.", goal, c.num(t.Lambda), c.point(t.Point))
	case t.Reached && t.Value.Cmp(c.Answer.Objective) == 0:
		s.Say("The optimum itself has @, where @.", goal, c.point(t.Point))
	case t.Reached:
		s.Say("Moving from the last point toward worse ones reaches @ at the feasible point where @.", goal, c.point(t.Point))
	case t.Limit == nil:
		s.Say("There is no feasible point at all, so none has @.", goal)
	default:
		s.Say("There is no feasible point with @: over the whole region, @ is @ @.", goal, c.z,
			either(t.Limit.Cmp(t.Value) > 0, "at least", "at most"), c.num(t.Limit))
	}
	return s
}
