package table

import (
	"slices"
	"strings"

	"github.com/simplex/simplex/internal/format/scan"
)

// A tableau is a system of equations in nonnegative variables, one of which gives the objective:
//
//	basis  x1  x2  s1  s2  rhs
//	s1      1   1   1   0    9
//	s2      0   1   0   1    4
//	z      -2  -7   0   0    0
//
// The problem is that very system. Only the column of the objective and the artificial variables are left
// out. A row of phase I, or the multiples of M in the objective row, show which variables are artificial.
type tableau struct {
	*reader
	names    []cell
	columnOf map[string]int // by folded name

	equations []equation
	objective equation
	penalty   []scan.Number // the entries of the sum of the artificial variables, up to its sign; nil if there is none
	dropped   []bool        // by column
}

// An equation is a line with its numbers, the right-hand side last.
type equation struct {
	line
	values []scan.Number
}

// objectiveWords are the usual names of an objective. Where z is a variable, the objective has an earlier one.
const objectiveWords = "p f profit cost obj objective z w"

// holdsCosts reports whether a label is that of a row of reduced costs.
func holdsCosts(label []cell) bool { return strings.HasSuffix(folded(joined(label)), "cj-zj") }

func holdsNegatedCosts(label []cell) bool { return strings.HasSuffix(folded(joined(label)), "zj-cj") }

func isObjectiveLabel(label []cell) bool {
	return holdsCosts(label) || holdsNegatedCosts(label) || len(label) > 0 && isOneOf(label[len(label)-1].text, "z -z")
}

// objectiveName returns what a line is an equation in, and whether that has a minus sign.
func (l *line) objectiveName() (name string, negated bool) {
	switch {
	case l.equals != "":
		name = l.equals
	case holdsCosts(l.label) || holdsNegatedCosts(l.label):
		name = "z"
	default:
		name = strings.Map(plainRune, l.name().text)
		negated = len(l.label) > 1 && folded(l.label[len(l.label)-2].text) == "-"
	}
	name = strings.Trim(name, "()")
	return strings.TrimLeft(name, "- "), negated || strings.HasPrefix(name, "-")
}

func (r *reader) readTableau() error {
	header, body, around, err := r.findTableau()
	if err != nil {
		return err
	}
	r.marks = decimalMarksOf(body)
	lines := r.linesOf(header, body)
	t := tableau{reader: r, columnOf: map[string]int{}}
	if t.names, err = r.lineUp(header.cells, lines); err != nil {
		return err
	}
	for j := range t.names {
		t.names[j].text = withPlainSubscript(strings.Trim(t.names[j].text, "↓↑ "))
		t.columnOf[folded(t.names[j].text)] = j
	}
	t.dropped = make([]bool, len(t.names))
	if err := t.readLines(lines); err != nil {
		return err
	}
	if scan.SenseOf([]byte(header.cells[0].text)) != scan.NoSense {
		around = append(around, row{header.cells[:1]})
	}
	if err := r.readSense(around, t.objective.name()); err != nil {
		return err
	}
	costs, err := t.costs()
	if err != nil {
		return err
	}
	basis, err := t.findBasis()
	if err != nil {
		return err
	}
	if err := t.dropArtificials(basis); err != nil {
		return err
	}
	return t.build(costs, basis)
}

// withPlainSubscript returns x1 for x_1, x_{1} and x₁, as textbook notation does.
func withPlainSubscript(name string) string {
	stem := strings.TrimRight(name, digits+"₀₁₂₃₄₅₆₇₈₉_{}")
	if subscript := folded(name[len(stem):]); subscript != "" && len(stem) == 1 {
		return stem + subscript
	}
	return name
}

// readLines reads the numbers, and tells the objective rows from the equations.
func (t *tableau) readLines(lines []line) error {
	objective, err := t.findObjective(lines)
	if err != nil {
		return err
	}
	if z := slices.IndexFunc(lines, func(l line) bool { return l.isZj() }); z >= 0 {
		if o := &lines[objective]; o.entries[len(t.names)].text == "" {
			o.entries[len(t.names)], o.equals = lines[z].entries[len(t.names)], lines[z].equals
		}
	}
	objectiveName, _ := lines[objective].objectiveName()
	for i, l := range lines {
		name, _ := l.objectiveName()
		j, isVariable := t.columnOf[folded(name)]
		if isVariable && isOneOf(name, "w") && j > 0 && folded(t.names[j-1].text) == folded(objectiveName) {
			isVariable, t.dropped[j] = false, true // Both objectives have a column.
			l.entries[j].text = "0"
		}
		isPhaseOne := l.equals != "" || strings.HasSuffix(folded(joined(l.label)), "phasei") || isOneOf(name, "w") && !isVariable
		if i != objective && l.isZj() {
			continue
		}
		values, penalty, err := t.readEntries(l, i == objective)
		switch {
		case err != nil:
			return err
		case i == objective:
			t.objective = equation{l, values}
		case isPhaseOne && t.penalty == nil:
			penalty = values
		case isPhaseOne || isObjectiveLabel(l.label) && !isVariable:
			return t.refuse(l.name(), "this is a second objective row; keep one")
		default:
			t.equations = append(t.equations, equation{l, values})
		}
		if penalty != nil {
			t.penalty = penalty[:len(t.names)]
		}
	}
	return nil
}

// readEntries returns the numbers of a line and, if it is the objective and has any, its multiples of M.
func (t *tableau) readEntries(l line, isObjective bool) (values, penalty []scan.Number, err error) {
	values = make([]scan.Number, len(l.entries))
	for j, c := range l.entries {
		if c.text == "" {
			t.note(c, "the row %s has no right-hand side, so the objective is taken to be 0 at this basis", joined(l.label))
			continue
		}
		if plain, multiple, ok := splitPenalty(c.text); ok && isObjective {
			if penalty == nil {
				penalty = make([]scan.Number, len(values))
			}
			c.text = multiple
			if penalty[j], err = t.number(c); err != nil {
				return nil, nil, err
			}
			c.text = plain
		}
		if values[j], err = t.coefficient(c); err != nil {
			return nil, nil, err
		}
	}
	return values, penalty, nil
}

// findObjective returns the index of the objective row.
func (t *tableau) findObjective(lines []line) (int, error) {
	isVariable := func(name string) bool { _, ok := t.columnOf[folded(name)]; return ok }
	if i := slices.IndexFunc(lines, func(l line) bool {
		name, _ := l.objectiveName()
		isNamed := l.equals != "" && !isOneOf(name, "w") || isOneOf(name, "z") && !isVariable(name)
		return holdsCosts(l.label) || holdsNegatedCosts(l.label) || isNamed && !l.isZj()
	}); i >= 0 {
		return i, nil
	}
	// Otherwise it is the one row whose label is no basic variable, or else the one with the usual name.
	var others []int
	for i, l := range lines {
		if name, _ := l.objectiveName(); !isVariable(name) {
			others = append(others, i)
		}
	}
	if len(others) == 1 && len(lines[others[0]].label) > 0 {
		return others[0], nil
	}
	for word := range strings.FieldsSeq(objectiveWords) {
		i := slices.IndexFunc(lines, func(l line) bool { name, _ := l.objectiveName(); return isOneOf(name, word) })
		if i >= 0 && len(others) != 1 {
			return i, nil
		}
		// A column for the objective, at either end, labels the row in which it has its entry.
		if j, ok := t.columnOf[word]; ok && i < 0 && (j == 0 || j == len(t.names)-1) {
			i = slices.IndexFunc(lines, func(l line) bool { return l.entries[j].text != "0" })
			if (i == 0 || i == len(lines)-1) && len(lines[i].label) == 0 {
				lines[i].label = t.names[j : j+1]
				t.note(lines[i].entries[0], "this row has no label, and is read as the objective because of the column %s", t.names[j].text)
				return i, nil
			}
		}
	}
	at := lines[len(lines)-1].name()
	if len(others) == 1 {
		at = lines[others[0]].name()
	}
	return 0, t.refuse(at, "a table with no relations is a tableau, and no row is labelled as its objective; "+
		"label it z if it means z + row·x = rhs, or -z if it means -z + row·x = rhs, so that its entries are the costs")
}

// costs solves the objective row for the objective. It returns the costs, and the constant after them.
func (t *tableau) costs() ([]scan.Number, error) {
	o := &t.objective
	name, negated := o.objectiveName()
	t.problem.ObjectiveName = strings.Clone(name)
	factor := scan.One // of the objective in its row
	if negated {
		factor = factor.Neg()
	}
	for _, sign := range []string{"", "-"} {
		j, hasColumn := t.columnOf[sign+folded(name)]
		if !hasColumn || slices.ContainsFunc(t.equations, func(e equation) bool { return !e.values[j].IsZero() }) {
			if hasColumn && !holdsCosts(o.label) && !holdsNegatedCosts(o.label) {
				return nil, t.refuseCell(t.names[j], "is both the objective and a variable of the other rows; rename one")
			}
			continue
		}
		entry := o.values[j]
		if sign != "" {
			entry = entry.Neg()
		}
		if entry.IsZero() || negated && entry.Value > 0 {
			return nil, t.refuseCell(o.entries[j], "is the coefficient of the objective in its own row, and does not fit the label of that row")
		}
		factor, t.dropped[j] = entry, true
	}
	costs := make([]scan.Number, len(o.values))
	for j, n := range o.values {
		switch {
		case j == len(t.names):
			costs[j] = n.Div(factor)
		case holdsCosts(o.label):
			costs[j] = n
		case holdsNegatedCosts(o.label):
			costs[j] = n.Neg()
		default:
			costs[j] = n.Div(factor).Neg()
		}
		if err := costs[j].Check(); err != nil {
			return nil, t.refuseCell(o.entries[j], err.Error())
		}
	}
	if len(name) > 1 && o.equals == "" {
		t.note(o.name(), "the objective row is read as an equation, name + row·x = rhs, in %s", o.name().text)
	}
	return costs, nil
}

// findBasis returns the basic column of each equation, or -1: the one that its label names, or else a unit
// column with no cost.
func (t *tableau) findBasis() ([]int, error) {
	count := make([]int, len(t.names)) // of the entries in each column
	for _, e := range t.equations {
		for j := range count {
			if !e.values[j].IsZero() {
				count[j]++
			}
		}
	}
	basis := make([]int, len(t.equations))
	for i, e := range t.equations {
		j, labelled := t.columnOf[folded(e.name().text)]
		if labelled && (count[j] != 1 || e.values[j].IsZero()) {
			return nil, t.refuseCell(e.name(), "is shown as basic in this row, so its column must be 1 here and 0 in the other equations; check the label and the column")
		}
		if !labelled {
			for j = len(count) - 1; j >= 0; j-- {
				if count[j] == 1 && e.values[j] == scan.One && t.objective.values[j].IsZero() {
					break
				}
			}
		}
		basis[i] = j
	}
	return basis, nil
}

// stemOf returns a name without its number.
func stemOf(name cell) string { return strings.TrimRight(folded(name.text), digits) }

// dropArtificials marks the variables whose sum the penalty is. Artificial variables have a stem of their own.
func (t *tableau) dropArtificials(basis []int) error {
	drop := func(j int) {
		t.dropped[j] = true
		t.note(t.names[j], "read as artificial, and so held at zero: %s", t.names[j].text)
	}
	if t.penalty == nil { // In phase II only their names and their place show them.
		first := len(t.names)
		for first > 0 && stemOf(t.names[first-1]) == "a" && len(t.names[first-1].text) > 1 {
			first--
		}
		for j := first; j < len(t.names) && first > 0 && !isOneOf(t.problem.ObjectiveName, "w"); j++ {
			drop(j)
		}
		return nil
	}
	for _, stem := range []string{"a", "r", stemOf(t.names[len(t.names)-1]), " "} { // No name has the last.
		artificial := make([]bool, len(t.names))
		for j, c := range t.names {
			artificial[j] = stemOf(c) == stem
		}
		if t.isPenaltyOf(artificial, basis) {
			for j := range t.names {
				if artificial[j] {
					drop(j)
				}
			}
			return nil
		}
	}
	return t.refuse(t.names[0], "the row of phase I, or the multiples of M, do not match the sum of the artificial variables; "+
		"check that row, and name those variables a1, a2 and so on")
}

// isPenaltyOf reports whether the penalty is the sum of some variables, as it stands or in terms of the nonbasic ones.
func (t *tableau) isPenaltyOf(artificial []bool, basis []int) bool {
	sum := make([]scan.Number, len(t.penalty))
	for j, is := range artificial {
		if is {
			sum[j] = scan.One
		}
	}
	matches := func() bool {
		return slices.EqualFunc(sum, t.penalty, scan.Number.Equal) ||
			slices.EqualFunc(sum, t.penalty, func(a, b scan.Number) bool { return a.Equal(b.Neg()) })
	}
	if matches() {
		return true
	}
	for i, e := range t.equations {
		if basis[i] < 0 || !artificial[basis[i]] {
			continue
		}
		for j, n := range e.values[:len(sum)] {
			if sum[j] = sum[j].Add(n.Neg()); sum[j].Check() != nil {
				return false
			}
		}
	}
	return matches()
}

func (t *tableau) build(costs []scan.Number, basis []int) error {
	var kept []int
	var names []cell
	for j, c := range t.names {
		if !t.dropped[j] {
			kept, names = append(kept, j), append(names, c)
		}
	}
	if err := t.declare(names); err != nil {
		return err
	}
	for k, j := range kept {
		t.setCost(k, costs[j])
	}
	t.setConstant(costs[len(t.names)])
	for i, e := range t.equations {
		for k, j := range kept {
			t.addEntry(k, e.values[j])
		}
		label := cell{at: e.name().at}
		if _, isVariable := t.columnOf[folded(e.name().text)]; !isVariable {
			label = e.name()
		}
		if err := t.endRow(label, "=", e.entries[len(t.names)]); err != nil {
			return err
		}
		switch j := basis[i]; {
		case j < 0:
			t.note(label, "with no relations this is a tableau, whose rows are equations; it shows no basic variable for %s", joined(slices.Concat(e.label, e.entries)))
		case t.dropped[j]:
			t.basis = append(t.basis, "")
		default:
			t.basis = append(t.basis, strings.Clone(t.names[j].text))
		}
	}
	if len(t.basis) < len(t.equations) {
		t.basis = nil
	}
	return nil
}
