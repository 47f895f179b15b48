package lesson

import (
	"math/big"
	"slices"

	"github.com/simplex/simplex/internal/classroom/tableau"
	"github.com/simplex/simplex/internal/lp"
)

// Explain returns the whole of an explanation. The subject, such as a file's name, goes into the title.
func Explain(subject string, e *tableau.Explanation, n Numbers) Document {
	return Document{title(subject, methodName(e.Options.Method)), func(yield func(Section) bool) {
		more := true
		emit := func(sections ...Section) {
			for _, s := range sections {
				more = more && yield(s)
			}
		}
		emit(summary(e, n))
		for _, run := range e.Runs {
			emit(Opening(e, run, n)...)
			for k := 0; more && k < len(run.Steps); k++ {
				emit(Step(run, k, n))
			}
		}
		emit(Closing(e, n)...)
	}}
}

func title(subject, topic string) Text {
	if subject == "" {
		return words(topic)
	}
	return f("@: @", words(topic), words(name(subject).String()))
}

func methodName(m tableau.Method) string {
	switch m {
	case tableau.BigM:
		return "The big-M method"
	case tableau.DualSimplex:
		return "The dual simplex method"
	case tableau.Revised:
		return "The revised simplex method"
	case tableau.ViaDual:
		return "Solving through the dual"
	default:
		return "The simplex method"
	}
}

func summary(e *tableau.Explanation, n Numbers) Section {
	var s Section
	if e.Answer.Status == lp.Optimal {
		s.say("Verdict: optimal, with $@ = @$.", name(e.Model.ObjectiveName), n.num(e.Answer.Objective))
	} else {
		s.say("Verdict: @.", words(e.Answer.Status.String()))
	}
	return s
}

// Opening returns what comes before the first step of one of the runs of e: the model, the way to
// standard form, and the first basis.
func Opening(e *tableau.Explanation, run *tableau.Run, n Numbers) []Section {
	r := newNarrator(run, n)
	var sections []Section
	if run == e.Runs[0] {
		sections = append(sections, newBoard(e.Model, nil, n).modelSection())
		if e.Dual != nil {
			sections = append(sections, r.dualSection(e))
		}
	} else {
		s := Section{Heading: words("Back to the primal")}
		s.say("The dual is infeasible, so the primal has no optimum: it is either unbounded or infeasible too. Phase I on the primal decides.")
		sections = append(sections, s)
	}
	return append(sections, r.standardSection(run.Options.Method == tableau.DualSimplex), r.startSection())
}

// A narrator tells of one run.
type narrator struct {
	board
	run *tableau.Run
}

func newNarrator(run *tableau.Run, n Numbers) narrator {
	return narrator{newBoard(run.Form.Model, run.Form, n), run}
}

func (r narrator) uses(m tableau.Method) bool { return r.run.Options.Method == m }

// dualSection states the dual, which is the narrator's model.
func (r narrator) dualSection(e *tableau.Explanation) Section {
	s, primal := Section{Heading: words("The dual")}, newBoard(e.Model, nil, r.Numbers)
	s.say("The dual has a variable for each row of the model, the primal, and a row for each of its variables. " +
		"Costs and right-hand sides change places, and the sense is reversed.")
	prices := primal.priced(e.Dual)
	usual, other := math("≥"), math("≤")
	if e.Model.Maximize {
		usual, other = other, usual
	}
	var items []Text
	if prices != nil {
		items = append(items, f("Its variables are @.", commas(prices)))
	}
	s.list(append(items,
		f("In a @, a @ row gives a variable $≥ 0$, a @ row one $≤ 0$, and an equality a free one.",
			either(e.Model.Maximize, "maximum", "minimum"), usual, other),
		f("A variable $≥ 0$ gives a @ row, one $≤ 0$ a @ row, and any other an equality. Each row is named after its variable.", other, usual)))
	s.add(r.statement())
	return s
}

// priced tells what each variable of the dual stands for.
func (b board) priced(d *tableau.DualForm) []Text {
	var prices []Text
	for i, c := range d.Constraints {
		var what Text
		switch {
		case c.Row < 0:
			what = f("the bound @", b.within(b.variable(c.Var), c.Relation.Interval(c.RHS)))
		case b.model.Rows[c.Row].Ranged():
			what = f("the @ side of @", either(c.Relation == tableau.LessEqual, "upper", "lower"), b.row(c.Row))
		default:
			what = b.row(c.Row)
		}
		prices = append(prices, f("@ for @", name(d.Model.Vars[i].Name), what))
	}
	return prices
}

// startSection tells where the first basis comes from and how to read what follows.
func (r narrator) startSection() Section {
	s := Section{Heading: words("The first basis")}
	basics := words("A basis has one variable for each row. The others are held at zero, and the rows then give the basic ones.")
	switch {
	case len(r.form.Equations) == 0:
		s.say("There are no rows, so the basis is empty and every column starts at zero.")
	case len(r.run.Options.Basis) > 0:
		s.add(paragraph(sentences(basics, r.givenBasis())))
	case r.uses(tableau.DualSimplex):
		s.say("@ The slacks make the first basis.", basics)
	default:
		s.say("@ To start, each row needs a unit column: one with 1 in that row and 0 in the rest.", basics)
		r.unitColumns(&s)
	}
	if r.uses(tableau.Revised) {
		r.matrixLegend(&s)
		return s
	}
	r.objectiveRows(&s)
	if r.uses(tableau.DualSimplex) {
		s.say("No entry of @ is negative, so the basis is dual feasible. Each pivot keeps it so, and removes a variable that is below zero. "+
			"In that variable's row, each negative entry gives a ratio: the entry of @ below it, over its size. The smallest ratio picks the entering column.", costRow(), costRow())
		if o := r.run.Options; o.Rule == tableau.Greatest || o.Rule == tableau.Steepest || o.Tie != tableau.Top {
			s.say("The rule and the tie rule that were asked for belong to the primal method, and play no part here.")
		}
		return s
	}
	s.add(paragraph(ratioLegend()))
	return s
}

func ratioLegend() Text {
	return words("Each pivot raises one nonbasic variable until a basic one falls to zero and leaves. The ratio test finds which: " +
		"right-hand side over entry, in the rows where the entering column is positive.")
}

func (r narrator) givenBasis() Text {
	first := r.run.Steps[0]
	var placed, redundant []Text
	for i, j := range first.Basis {
		if first.IsArtificial(j) {
			redundant = append(redundant, f("@ is redundant: it has become $0 = 0$, and keeps the artificial variable @ at zero.", line(i), r.column(j)))
		} else {
			placed = append(placed, f("@ in @", r.column(j), line(i)))
		}
	}
	return sentences(f("The basis that was asked for is pivoted in: @.", commas(placed)), sentences(redundant...))
}

func (r narrator) unitColumns(s *Section) {
	var found, lacking, artificials, items []Text
	for i, j := range r.run.Start.Basis {
		if r.run.Start.IsArtificial(j) {
			lacking, artificials = append(lacking, line(i)), append(artificials, r.column(j))
		} else {
			found = append(found, f("@ has @", line(i), r.column(j)))
		}
	}
	if found != nil {
		items = append(items, f("@.", and(found)))
	}
	if n := len(lacking); n > 0 {
		items = append(items, f("@ @ @.", and(lacking),
			plural(n, "has none, so it gains the artificial variable", "have none, so they gain the artificial variables"), and(artificials)))
	}
	s.list(items)
	if artificials == nil {
		return
	}
	const why = "The rows hold as written only when every artificial is zero."
	total := join(artificials, math(" + "))
	if !r.uses(tableau.BigM) {
		s.say(why+" So phase I minimizes $@ = @$, and phase II goes on with @.", r.w, total, r.z)
		return
	}
	if len(artificials) > 1 {
		total = f("$(@)$", total)
	}
	penalty := summand{1, f("$@·@$", r.bigM, total)}
	if r.model.Maximize {
		penalty.sign = -1
	}
	s.say(why+" So each is penalized by @, which stands for a number larger than any other; entries compare by their @ part first.", r.bigM, r.bigM)
	objective := append(r.summands(r.form.Objective.Terms, r.column), r.constant(r.form.Objective.Constant), penalty)
	s.add(formulas(r.objectiveLines(sum(objective...), 0)))
}

func costRow() Text { return math("R_z") }

func (r narrator) penaltyRow() Text { return math("R_" + r.w.String()[:1]) }

func (r narrator) costLabel() Text { return either(r.model.Maximize, "$z_j − c_j$", "$c_j − z_j$") }

// objectiveRows tells what the objective rows hold, and prices out the first basis.
func (r narrator) objectiveRows(s *Section) {
	start, first := r.run.Start, r.run.Steps[0]
	legend := f("The objective row @ holds @, the rise of @ per unit of each variable, beside $−@$. A negative entry improves @.",
		costRow(), r.costLabel(), r.z, r.z, r.z)
	if r.model.Maximize {
		legend = f("The objective row @ holds @, the fall of @ per unit of each variable, beside @. A negative entry improves @.",
			costRow(), r.costLabel(), r.z, r.z, r.z)
	}
	if first.Phase == 1 {
		legend = sentences(legend, f("@ holds the rise of @, beside $−@$.", r.penaltyRow(), r.w, r.w))
	}
	s.add(paragraph(legend))

	raw := tableau.Step{Tableau: start, Method: first.Method, Phase: 2}
	var cost, penalty []summand
	for i, j := range first.Basis {
		if c := raw.Price(j); c.Sign() != 0 {
			cost = append(cost, r.multiple(c, line(i)))
		}
		if first.Phase == 1 && start.IsArtificial(j) {
			penalty = append(penalty, summand{-1, line(i)})
		}
	}
	var operations formulas
	if cost != nil {
		operations = append(operations, assign(costRow(), cost...))
	}
	if penalty != nil {
		operations = append(operations, assign(r.penaltyRow(), penalty...))
	}
	if operations == nil {
		return
	}
	origin := f("@ starts as the costs@", costRow(), either(r.model.Maximize, ", negated", ""))
	if first.Phase == 1 {
		origin = f("@, and @ as 1 under each artificial", origin, r.penaltyRow())
	}
	s.say("@. A basic column must be 0 there, so price it out:", origin)
	s.add(operations)
}

// assign writes the row operation that adds the summands to a row.
func assign(row Text, summands ...summand) Text {
	return f("$@ ← @$", row, sum(slices.Concat([]summand{{1, row}}, summands)...))
}

// multiple returns the summand −v·row.
func (r narrator) multiple(v tableau.Value, row Text) summand {
	if v.M.Sign() == 0 {
		return r.product(negative(v.Plain), row)
	}
	if v.Plain.Sign() == 0 {
		return summand{-v.M.Sign(), f("$@·@$", r.value(tableau.Value{Plain: v.Plain, M: new(big.Rat).Abs(v.M)}), row)}
	}
	return summand{-1, f("$(@)·@$", r.value(v), row)}
}

// value writes a number that may have an M part.
func (b board) value(v tableau.Value) Text {
	if v.M.Sign() == 0 {
		return b.num(v.Plain)
	}
	m := summand{v.M.Sign(), b.bigM}
	if !isUnit(v.M) {
		m.size = slices.Concat(b.factor(new(big.Rat).Abs(v.M)), b.bigM)
	}
	return sum(b.constant(v.Plain), m)
}
