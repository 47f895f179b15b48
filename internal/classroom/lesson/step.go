package lesson

import (
	"math/big"
	"slices"

	"github.com/simplex/simplex/internal/classroom/tableau"
)

// Step returns step k of a run: its tableau with the pivot marked, and the reasons for that pivot.
func Step(run *tableau.Run, k int, n Numbers) Section {
	r, step := newNarrator(run, n), run.Steps[k]
	s := r.stepOpening(k)
	if r.uses(tableau.Revised) {
		r.matrixStep(&s, step)
		return s
	}
	s.add(r.tableau(step, true), paragraph(r.position(step)))
	if r.uses(tableau.DualSimplex) {
		s.list(r.dualReasons(step))
	} else {
		s.list(slices.Concat(r.columnReasons(step), r.rowReasons(step)))
	}
	if step.Outcome == tableau.Pivoted {
		r.rowOperations(&s, step)
	}
	return s
}

// Question returns step k of a run as an exercise: the bare tableau, whatever the method.
func Question(run *tableau.Run, k int, n Numbers) Section {
	r, step := newNarrator(run, n), run.Steps[k]
	s := r.stepOpening(k)
	s.add(r.tableau(step, false), paragraph(r.position(step)))
	return s
}

func (r narrator) stepOpening(k int) Section {
	step := r.run.Steps[k]
	s := Section{Heading: f("@ @", r.stepWord("Step", "Tableau"), count(k+1))}
	if r.run.Steps[0].Phase == 1 {
		s.Heading = f("@ (phase @)", s.Heading, either(step.Phase == 1, "I", "II"))
	}
	if k > 0 && r.run.Steps[k-1].Phase != step.Phase {
		s.say("Phase II starts from the same basis, and works on @.", r.z)
	}
	return s
}

// stepWord picks the word for the revised method or that for the others.
func (r narrator) stepWord(revised, others string) Text {
	return either(r.uses(tableau.Revised), revised, others)
}

// entry is the word for a number in the objective row.
func (r narrator) entry() Text { return r.stepWord("reduced cost", "entry") }

// goal names the objective of a step, and goalRow its row.
func (r narrator) goal(step *tableau.Step) Text {
	if step.Phase == 1 {
		return r.w
	}
	return r.z
}

func (r narrator) goalRow(step *tableau.Step) Text {
	if step.Phase == 1 {
		return r.penaltyRow()
	}
	return costRow()
}

// inGoalRow says where an entry stands, unless the method shows no such row.
func (r narrator) inGoalRow(step *tableau.Step) Text {
	if r.uses(tableau.Revised) {
		return nil
	}
	return f(" in @", r.goalRow(step))
}

// costEntry returns an entry of the z row, which under big-M takes in the w row.
func (r narrator) costEntry(cost, penalty *big.Rat) tableau.Value {
	if !r.uses(tableau.BigM) {
		penalty = new(big.Rat)
	}
	return tableau.Value{Plain: cost, M: penalty}
}

func (r narrator) tableau(step *tableau.Step, marked bool) table {
	visible := step.Visible()
	t := newTable(nil, append(each(visible, r.column), words("rhs"))...)
	t.columns = slices.Insert(t.columns, 1, column{head: cell{text: words("basis")}, left: true})
	t.columns[len(visible)+2].ruled, t.stub = true, 2
	t.addTextColumns(nil)
	addLine := func(label, what Text, entry func(j int) Text, rhs, note Text) {
		t.addRow(slices.Concat([]Text{label, what}, each(visible, entry), []Text{rhs, note})...)
	}
	for i, row := range step.Rows {
		addLine(line(i), r.column(step.Basis[i]), func(j int) Text { return r.num(row.Entries[j]) }, r.num(row.RHS), nil)
		for k, j := range visible {
			t.rows[i][k+2].at = &position{i, j}
		}
	}
	addLine(costRow(), r.costLabel(), func(j int) Text { return r.value(r.costEntry(step.Cost.Entries[j], step.Penalty.Entries[j])) },
		r.value(r.costEntry(step.Cost.RHS, step.Penalty.RHS)), f("$= @@$", either(r.model.Maximize, "", "$−$"), r.z))
	if step.Phase == 1 {
		addLine(r.penaltyRow(), words("phase I"), func(j int) Text { return r.num(step.Penalty.Entries[j]) }, r.num(step.Penalty.RHS), f("$= −@$", r.w))
	}
	if marked && r.uses(tableau.DualSimplex) && step.Outcome == tableau.Pivoted {
		addLine(nil, words("ratio"), func(j int) Text { return r.ratio(step, j) }, nil, nil)
	}
	t.foot = len(t.rows) - len(step.Rows)
	if marked {
		r.markPivot(&t, step, slices.Index(visible, step.Entering)+2)
	}
	return t
}

func (r narrator) ratio(step *tableau.Step, at int) Text {
	if step.Ratios[at] == nil {
		return nil
	}
	return r.num(step.Ratios[at])
}

// markPivot marks the step's choices in a table that has the entering column at the given place, and
// its ratios in the last.
func (r narrator) markPivot(t *table, step *tableau.Step, at int) {
	last := len(t.columns) - 1
	if step.Entering >= 0 {
		t.columns[at].head.mark = entering
		for _, row := range t.rows {
			row[at].mark = crossing
		}
	}
	if step.Row < 0 {
		return
	}
	if !r.uses(tableau.DualSimplex) {
		t.columns[last].head.text = words("ratio")
		for i := range step.Rows {
			t.rows[i][last].text = r.ratio(step, i)
		}
	}
	row := t.rows[step.Row]
	for k := range row {
		row[k].mark = crossing
	}
	row[last].text = join([]Text{row[last].text, math("←")}, math(" "))
	if step.Entering >= 0 {
		row[at].mark = pivot
	}
}

// position says where the step stands in the user's variables.
func (r narrator) position(step *tableau.Step) Text {
	objective := f("$@ = @$", r.goal(step), r.value(step.Objective))
	if !r.model.Feasible(step.Point) {
		return f("Here @, which is not feasible, and @.", r.point(step.Point), objective)
	}
	return f("Here @, and @.", r.point(step.Point), objective)
}

func (r narrator) cycling(step *tableau.Step) []Text {
	if step.Repeats < 0 {
		return nil
	}
	return []Text{f("This is the basis of @ @ again: the method is cycling. From here on it follows Bland's rule, which never cycles.",
		r.stepWord("step", "tableau"), count(step.Repeats+1))}
}

// columnReasons tells which column enters and why, or what it means that none does.
func (r narrator) columnReasons(step *tableau.Step) []Text {
	items := r.cycling(step)
	if step.Deferred >= 0 {
		items = append(items, f("@ would enter, and its column has no positive entry. That proves nothing while an artificial is above zero, "+
			"since the model may be infeasible. For now only columns with a negative @ part may enter.", r.column(step.Deferred), r.bigM))
	}
	if step.Entering < 0 {
		return append(items, r.ending(step)...)
	}
	x, price := r.column(step.Entering), r.value(step.Price(step.Entering))
	among := r.inGoalRow(step)
	if step.PenaltyOnly {
		among = f(" of those with a negative @ part", r.bigM)
	}
	var why Text
	switch {
	case step.Dictated:
		why = f("@ enters, as asked: its @, @, is negative.", x, r.entry(), price)
	case len(step.Candidates) == 1 && step.PenaltyOnly:
		why = f("@ enters: its entry, @, is the only one with a negative @ part.", x, price, r.bigM)
	case len(step.Candidates) == 1:
		why = f("@ enters: its @, @, is the only negative one@.", x, r.entry(), price, among)
	case step.Rule == tableau.Bland:
		why = f("@ enters: its @, @, is the leftmost negative one@.", x, r.entry(), price, among)
	case step.Rule == tableau.Greatest:
		why = f("@ enters: it improves @ the most. The gains, size of the @ times smallest ratio, are @.", x, r.goal(step), r.entry(), commas(each(step.Candidates, r.gain)))
	case step.Rule == tableau.Steepest:
		why = f("@ enters: its edge is the steepest. A slope is the @ over the edge's length, the root of 1 plus the squares in the column: @.", x, r.entry(),
			commas(each(step.Candidates, func(c tableau.Candidate) Text { return r.slope(step, c) })))
	default:
		why = f("@ enters: its @, @, is the most negative@.", x, r.entry(), price, among)
	}
	return append(items, sentences(why, r.columnTie(step)))
}

func (r narrator) columnTie(step *tableau.Step) Text {
	if len(step.TiedColumns) < 2 || step.Dictated {
		return nil
	}
	return f("It ties with @; the leftmost is taken.", and(each(step.TiedColumns[1:], r.column)))
}

func (r narrator) gain(c tableau.Candidate) Text {
	if c.Measure == nil {
		return f("endless for @", r.column(c.Column))
	}
	return f("@ for @", r.value(tableau.Value{Plain: negative(c.Score.Plain), M: negative(c.Score.M)}), r.column(c.Column))
}

func (r narrator) slope(step *tableau.Step, c tableau.Candidate) Text {
	price := step.Price(c.Column)
	if price.M.Sign() != 0 {
		return f("$(@) ÷ √(@)$ for @", r.value(price), r.num(c.Measure), r.column(c.Column))
	}
	square := new(big.Float).SetRat(negative(c.Score.Plain))
	rounded, _ := square.Sqrt(square).Rat(nil)
	return f("$@ ÷ √(@) ≈ @$ for @", r.value(price), r.num(c.Measure), Numbers{true, 3}.num(negative(rounded)), r.column(c.Column))
}

// rowReasons tells the outcome of the ratio test.
func (r narrator) rowReasons(step *tableau.Step) []Text {
	if step.Entering < 0 {
		return nil
	}
	x := r.column(step.Entering)
	if step.Outcome == tableau.Unbounded {
		return []Text{f("The column of @ has no positive entry, so no basic variable falls as it rises. It can rise without end: @ is unbounded.", x, r.z)}
	}
	row, leaving := step.Rows[step.Row], r.column(step.Leaving())
	why := f("@ leaves: @ has the @ ratio, $@ ÷ @ = @$.", leaving, line(step.Row), either(countRatios(step) == 1, "only", "smallest"),
		r.factor(row.RHS), r.factor(row.Entries[step.Entering]), r.ratio(step, step.Row))
	if len(step.TiedRows) > 1 {
		others := slices.DeleteFunc(slices.Clone(step.TiedRows), func(i int) bool { return i == step.Row })
		why = sentences(why, f("It ties with @; @.", and(each(others, line)), r.tieRule(step)))
	}
	items := []Text{why}
	if step.Degenerate {
		items = append(items, f("A ratio of zero counts, so this pivot is degenerate: the basis changes, but the point and @ do not.", r.goal(step)))
	} else if len(step.TiedRows) > 1 {
		items = append(items, words("The tie leaves a basic variable at zero, so the next basis is degenerate."))
	}
	if step.IsArtificial(step.Leaving()) {
		items = append(items, f("The artificial @ is no longer needed, and its column is erased.", leaving))
	}
	return items
}

func countRatios(step *tableau.Step) int {
	return len(slices.DeleteFunc(slices.Clone(step.Ratios), func(r *big.Rat) bool { return r == nil }))
}

func (r narrator) tieRule(step *tableau.Step) Text {
	switch {
	case step.DictatedRow:
		return words("this one was asked for")
	case step.Rule == tableau.Bland:
		return words("Bland's rule takes the basic variable that stands leftmost")
	case step.Decider >= 0:
		return f("the lexicographic rule repeats the test on the columns of the first basis, and that of @ decides", r.column(step.Decider))
	}
	return either(r.run.Options.Tie == tableau.Bottom, "the bottom row is taken", "the top row is taken")
}

// ending tells what it means that no column can enter.
func (r narrator) ending(step *tableau.Step) []Text {
	none := f("No @@ is negative", r.entry(), r.inGoalRow(step))
	switch {
	case step.Outcome == tableau.Feasible && step.Phase == 2:
		return []Text{words("The first basis is feasible as it stands, so phase I has nothing to do.")}
	case step.Outcome == tableau.Feasible:
		items := r.leftoverArtificials(step)
		if n := len(step.Vanishing); n > 0 {
			items = append(items, f("@ @ a positive @@, so raising @ would raise @: @ zero in every feasible point, and @ erased.",
				and(each(step.Vanishing, r.column)), plural(n, "has", "have"), r.entry(), r.inGoalRow(step), plural(n, "it", "one"), r.w,
				plural(n, "it is", "they are"), plural(n, "its column is", "their columns are")))
		}
		return slices.Insert(items, 0, f("@, and $@ = 0$: this point is feasible, and phase I is over.", none, r.w))
	case step.Outcome == tableau.Infeasible && step.Phase == 1:
		return []Text{f("@, so @ can fall no lower than @. The artificials cannot all be zero: there is no feasible point.", none, r.w, r.num(step.W))}
	case step.Outcome == tableau.Infeasible:
		if step.PenaltyOnly {
			none = f("No entry has a negative @ part", r.bigM)
		}
		var positive []Text
		for i, j := range step.Basis {
			if step.IsArtificial(j) && step.Rows[i].RHS.Sign() > 0 {
				positive = append(positive, f("$@ = @$", r.column(j), r.num(step.Rows[i].RHS)))
			}
		}
		return []Text{f("@, yet @. The artificials cannot all be zero: there is no feasible point.", none, and(positive))}
	}
	items := []Text{f("@, so nothing improves @: this point is optimal.", none, r.z)}
	if r.uses(tableau.BigM) {
		items = append(items, r.leftoverArtificials(step)...)
	}
	return items
}

func (r narrator) leftoverArtificials(step *tableau.Step) []Text {
	var items []Text
	for i, j := range step.Basis {
		if !step.IsArtificial(j) {
			continue
		}
		item := f("The artificial @ is still basic, at zero, where it does no harm and stays.", r.column(j))
		if step.Redundant(i) {
			item = sentences(item, f("Apart from it, @ reads $0 = 0$: the row @ follows from the others, and is redundant.",
				line(i), r.constraint(r.form.Equations[r.form.Columns[j].Of].Constraint)))
		}
		items = append(items, item)
	}
	return items
}

func (r narrator) dualReasons(step *tableau.Step) []Text {
	items := r.cycling(step)
	if step.Outcome == tableau.Optimal {
		return append(items, f("No right-hand side is negative, so this point is feasible. No entry in @ is negative either, so it is optimal.", costRow()))
	}
	row, leaving := step.Rows[step.Row], r.column(step.Basis[step.Row])
	why := words("the most negative")
	switch {
	case len(step.NegativeRows()) == 1:
		why = words("the only negative one")
	case step.DictatedRow:
		why = words("negative, and this row was asked for")
	case step.Rule == tableau.Bland:
		why = words("negative, and Bland's rule takes the leftmost such variable")
	}
	leaves := f("@ @: its right-hand side, @, is @.", leaving, either(step.Entering < 0, "should leave", "leaves"), r.num(row.RHS), why)
	if len(step.TiedRows) > 1 {
		leaves = sentences(leaves, f("It ties with @; the top row is taken.", and(each(step.TiedRows[1:], line))))
	}
	if step.Outcome == tableau.Infeasible {
		return append(items, leaves, f("@ has no negative entry, so its left side cannot be @: there is no feasible point.", line(step.Row), r.num(row.RHS)))
	}
	enters := f("@ enters: it has the @ ratio, $@ ÷ @ = @$.", r.column(step.Entering), either(countRatios(step) == 1, "only", "smallest"),
		r.factor(step.Cost.Entries[step.Entering]), r.factor(negative(row.Entries[step.Entering])), r.ratio(step, step.Entering))
	items = append(items, leaves, sentences(enters, r.columnTie(step)))
	if step.Degenerate {
		items = append(items, f("A ratio of zero counts, so this pivot is degenerate: the basis changes, but @ does not.", r.z))
	}
	return items
}

func (r narrator) rowOperations(s *Section, step *tableau.Step) {
	j, source := step.Entering, line(step.Row)
	entry := step.Rows[step.Row].Entries[j]
	var operations formulas
	if !isUnit(entry) || entry.Sign() < 0 {
		operations = append(operations, f("$@ ← @ ÷ @$", source, source, r.factor(entry)))
	}
	clearWith := func(row Text, v tableau.Value) {
		if v.Sign() != 0 {
			operations = append(operations, assign(row, r.multiple(v, source)))
		}
	}
	for i, row := range step.Rows {
		if i != step.Row {
			clearWith(line(i), tableau.Value{Plain: row.Entries[j], M: new(big.Rat)})
		}
	}
	clearWith(costRow(), r.costEntry(step.Cost.Entries[j], step.Penalty.Entries[j]))
	if step.Phase == 1 {
		clearWith(r.penaltyRow(), step.Price(j))
	}
	s.say("Pivot on @, to make @ a unit column:", r.num(entry), r.column(j))
	s.add(operations)
}
