package lesson

import (
	"math/big"
	"slices"

	"github.com/simplex/simplex/internal/classroom/document"
	"github.com/simplex/simplex/internal/classroom/tableau"
)

func (c closer) costRanges() Section {
	s, r := Section{Heading: words("Ranges of the costs")}, c.last
	g := r.goal(2)
	spread := f("For a basic one, $δ$ turns up in @ under it. Clearing it with the variable's own row changes the other entries.", g.row)
	switch {
	case r.inMatrices:
		spread = f("For a basic one, $δ$ goes into $c_B$, and from there into @ and the other reduced costs.", r.y)
	case r.Style == CjZj:
		spread = f("For a basic one, $δ$ goes into $c_B$, and from there into each $z_j$.")
	case r.Style == Dictionary:
		spread = f("For a basic one, @ gains $δ$ times that variable's equation.", r.z)
	}
	s.Say("Add $δ$ to the cost of one variable, and leave the rest of the model as it is. The point stays optimal as long as "+
		"no @@ turns @. For a nonbasic variable, only its own @ changes. @", r.entry(), r.inRow(g), g.better(), r.entry(), spread)
	relation := either(g.flipped(), "$≤$", "$≥$")
	c.workRanges(&s, c.Ranging.Costs, "cost", words("variable"), c.variable, func(k tableau.Condition) Text {
		if g.flipped() {
			k.Value, k.Rate = negative(k.Value), negative(k.Rate)
		}
		return f("$@ @ 0$ for @", c.moved(k.Value, k.Rate), relation, r.column(k.Column))
	})
	return s
}

func (c closer) limitRanges() Section {
	s, r := Section{Heading: words("Ranges of the right-hand sides")}, c.last
	if len(c.Ranging.Limits) == 0 {
		s.Say("There are no rows.")
		return s
	}
	last := r.run.Last()
	s.Say("Add $δ$ to the right-hand side of one row. The basic variables then change, and the prices hold as long as none of them turns negative.")
	r.sourceOfRates(&s)
	label := func(k int) Text { return r.constraintName(limitOf(r.form, k)) }
	c.workRanges(&s, c.Ranging.Limits, "right-hand side", words("row"), label, func(k tableau.Condition) Text {
		return f("$@ = @ @ 0$", r.column(k.Column), c.moved(k.Value, k.Rate), either(last.IsArtificial(k.Column), "$=$", "$≥$"))
	})
	if last.IsDegenerate() {
		s.Say("A basic variable is 0, so another basis may give the same point. The point or its prices may then hold beyond these ranges.")
	}
	return s
}

// sourceOfRates tells where to see what a change of a right-hand side does to the basic variables.
func (r narrator) sourceOfRates(s *Section) {
	last := r.run.Last()
	switch {
	case len(last.Rows) == 0:
	case r.inMatrices || slices.ContainsFunc(upTo(len(last.Rows)), func(i int) bool { return r.form.Equations[i].Slack < 0 || r.loneColumn(i) < 0 }):
		s.Say("For each unit more on one row of the standard form, they change by that row's column of $B⁻¹$, the inverse of the matrix of their columns:")
		s.Add(document.Matrices{r.matrix(math("B⁻¹"), r.run.Matrices(last).Inverse)})
	default:
		s.Say("The last @ shows by how much: one unit more in a row does to them what one unit less of its slack does, or one more of its surplus.",
			words(r.noun()))
	}
	if len(r.form.Equations) < len(r.form.Constraints) && len(last.Rows) > 0 {
		s.Say("A row that was taken out passes its $δ$ on to the others, through the variable that was substituted.")
	}
}

// limitOf returns constraint k, by the name of its row if it is half of an equality.
func limitOf(form *tableau.Standard, k int) tableau.Constraint {
	c := form.Constraints[k]
	if row := form.Model.Rows[c.Row]; row.Fixed() {
		c.Name = row.Name
	}
	return c
}

// moved writes value + δ·rate.
func (b board) moved(value, rate *big.Rat) Text {
	return sum(b.constant(value), b.term(rate, math("δ")))
}

// workRanges solves the conditions of each range for δ, and sums the ranges up in a table.
func (b board) workRanges(s *Section, ranges []tableau.Range, noun string, stub Text, label func(int) Text, condition func(tableau.Condition) Text) {
	var items []Text
	t := document.NewTable(stub, words(noun), words("from"), words("to"))
	end := func(v *big.Rat, endless string) Text {
		if v == nil {
			return math(endless)
		}
		return b.num(v)
	}
	for _, r := range ranges {
		work := f("nothing depends on $δ$, so it may be any number")
		if r.Conditions != nil {
			work = f("@, so @", and(each(r.Conditions, condition)), b.within(math("δ"), r.Change))
		}
		items = append(items, f("With the "+noun+" of @ at $@$: @.", label(r.Of), b.moved(r.Now, big.NewRat(1, 1)), work))
		in := r.Interval()
		t.AddRow(label(r.Of), b.num(r.Now), end(in.Lower, "−∞"), end(in.Upper, "∞"))
	}
	if items != nil {
		s.List(items)
		s.Add(t)
	}
}
