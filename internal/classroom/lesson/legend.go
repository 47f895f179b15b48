package lesson

import (
	"slices"

	"github.com/simplex/simplex/internal/classroom/document"
	"github.com/simplex/simplex/internal/classroom/tableau"
)

// legend tells how to read a step in the style, and how the first one is made.
func (r narrator) legend(s *Section) {
	switch r.Style {
	case CjZj:
		r.cjZjLegend(s)
	case Dictionary:
		r.dictionaryLegend(s)
	default:
		r.equationLegend(s)
	}
}

// equationLegend is for the styles in which an objective is one more row of the tableau.
func (r narrator) equationLegend(s *Section) {
	goals := r.goals(r.run.Steps[0])
	var equations, operations document.Formulas
	var readings []Text
	for _, g := range goals {
		equations = append(equations, f("@: @", g.row, r.goalEquation(g)))
		readings = append(readings, r.goalReading(g))
		if clearing := r.clearing(g); clearing != nil {
			operations = append(operations, assign(g.row, clearing...))
		}
	}
	s.Say("@ of the tableau too, as an equation with every variable on the left:",
		plural(len(goals), "The objective is a row", "Each objective is a row"))
	s.Add(equations)
	if operations != nil {
		s.Say("A basic variable must stand in its own row only. Where it has an entry in an objective row, " +
			"a multiple of its own row clears that entry:")
		s.Add(operations)
	}
	s.Add(document.Paragraph(sentences(readings...)))
}

// goalEquation writes the first row of a goal as the equation that it stands for.
func (r narrator) goalEquation(g goal) Text {
	left := []summand{{-1, g.symbol}}
	if g.reversed {
		left[0].sign = 1
	}
	for _, j := range r.run.Steps[0].Visible() {
		left = append(left, r.valueTerm(g.entry(r.run.Start, j), r.column(j)))
	}
	return f("$@ = @$", sum(left...), r.value(g.entry(r.run.Start, rhs)))
}

// clearing returns the multiples of rows that take the first basic variables out of the row of a goal.
func (r narrator) clearing(g goal) (multiples []summand) {
	for i, j := range r.run.Steps[0].Basis {
		if entry := g.entry(r.run.Start, j); entry.Sign() != 0 {
			multiples = append(multiples, r.multiple(entry, r.line(i)))
		}
	}
	return multiples
}

func (r narrator) goalReading(g goal) Text {
	value := f("the current value of @", g.symbol)
	if !g.reversed {
		value = f("@ with its sign changed", value)
	}
	if g.phaseOne {
		return f("In the same way, the right-hand side of @ is @, and a @ entry there lowers @.", g.row, value, g.better(), g.symbol)
	}
	return f("The nonbasic variables are 0, so the right-hand side of @ is @. An entry of @, which books call @, is how much @ @ "+
		"when the variable of its column rises by 1. @",
		g.row, value, g.row, g.label(), g.symbol, either(g.reversed, "falls", "rises"), g.improves(r.entry()))
}

// improves says which sign to look for.
func (g goal) improves(entry Text) Text {
	return f("Since @ is to be @, a @ @ improves it.", g.symbol, either(g.maximizing, "maximized", "minimized"), g.better(), entry)
}

func (r narrator) cjZjLegend(s *Section) {
	constant := either(r.form.Objective.Constant.Sign() != 0, ", plus the objective's constant,", "")
	s.Say("Above each variable stands $c_j$, its coefficient in the objective, and $c_B$ repeats that for the basic variable of each row. "+
		"To find $z_j$, multiply the entries of a column by $c_B$ and add them up: it is what the basic variables give up for 1 more of "+
		"that variable. So $c_j − z_j$ is the net change of @. @ The sum for the right-hand sides@ "+
		"is the current value of @.", r.z, r.goal(2).improves(math("c_j − z_j")), constant, r.z)
	if r.run.Steps[0].Phase == 1 {
		s.Say("In phase I the coefficients are those of @: 1 for an artificial and 0 for the rest. @",
			r.w, r.goal(1).improves(math("c_j − z_j")))
	}
}

func (r narrator) dictionaryLegend(s *Section) {
	goals := r.goals(r.run.Steps[0])
	var substitute Text
	if slices.ContainsFunc(goals, func(g goal) bool { return r.clearing(g) != nil }) {
		substitute = words(" A basic variable that stands in an objective is replaced there by its equation.")
	}
	s.Say("A dictionary solves each row for its basic variable, so that only nonbasic variables stand on the right. "+
		"Those are 0, so the constants are the current values.@ A coefficient in @ is how much @ changes when its variable "+
		"rises by 1. @@", substitute, goals[0].row, r.z, goals[0].improves(r.entry()),
		when(len(goals) > 1, f(" In phase I, a negative one in @ lowers @.", r.goal(1).row, r.w)))
}

// ratioLegend tells how a primal pivot is chosen.
func (r narrator) ratioLegend() Text {
	const pivot = "Each pivot raises one nonbasic variable, which enters the basis, until a basic one falls to 0 and leaves. "
	if r.inDictionary() {
		return words(pivot + "Every equation in which the entering variable has a negative coefficient limits it, to the constant " +
			"divided by the size of that coefficient. The smallest of these ratios tells which variable leaves.")
	}
	return words(pivot + "The ratio test finds which: in each row where the entering column is positive, divide the right-hand side " +
		"by that entry. The row with the smallest ratio reaches 0 first.")
}

// dualLegend tells how a pivot of the dual simplex method is chosen.
func (r narrator) dualLegend(s *Section) {
	g := r.goal(2)
	s.Say("No @@ is @, so the first basis would be optimal if none of its variables were below 0. Such a basis is called dual feasible. "+
		"Each pivot keeps it so, and has a variable that is below 0 leave. In that variable's @, each @ @ gives a ratio: "+
		"the same variable's @@ divided by it, both without their signs. The variable with the smallest ratio enters.",
		r.entry(), r.inRow(g), g.better(), either(r.inDictionary(), "equation", "row"), r.lifting(), r.entry(), r.entry(), r.inRow(g))
	if o := r.run.Options; o.Rule == tableau.Greatest || o.Rule == tableau.Steepest || o.Tie != tableau.Top {
		s.Say("The rule and the tie rule that were asked for belong to the primal method, and play no part here.")
	}
}

// lifting is the sign of an entry by which a basic variable rises with a nonbasic one, and lowering the other.
func (r narrator) lifting() Text { return either(r.inDictionary(), "positive", "negative") }

func (r narrator) lowering() Text { return either(r.inDictionary(), "negative", "positive") }
