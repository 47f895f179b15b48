package format

import (
	"bytes"
	"slices"
)

// signState is what the textbook reader keeps to settle the signs of the variables at the end.
type signState struct {
	said       []statedSign // for each column
	anySign    bool
	expansions int // variables reached through ranges and indices
}

// statedSign is what has been said of the sign of one variable.
type statedSign struct {
	named    attribute // of this variable by name: free, nonnegative or nonpositive
	blanket  attribute // of a whole family, which a sign by name overrides
	real     bool      // it was said to be a real number, which is free unless a sign is stated too
	defined  bool      // an equation above the objective gives its value
	negative bool      // a row of its own gives it a negative lower limit
}

func (r *textbookReader) signOf(j int32) *statedSign {
	r.said = append(r.said, make([]statedSign, r.model.Cols()-len(r.said))...)
	return &r.said[j]
}

func isSignLimit(allowed interval) bool {
	return allowed.sides == lowerGiven && allowed.lower.isZero() || allowed.sides == upperGiven && allowed.upper.isZero()
}

func (r *textbookReader) addSign(at int, j int32, allowed interval, blanket bool) {
	a := nonnegative
	if allowed.sides == upperGiven {
		a = nonpositive
	}
	r.stateSign(at, j, a, blanket)
}

func (r *textbookReader) stateSign(at int, j int32, a attribute, blanket bool) {
	s := &r.signOf(j).named
	if blanket {
		s = &r.signOf(j).blanket
	}
	if *s |= a; *s&free != 0 && *s != free {
		r.failAt(at, "%s is said both to be free and to have a sign; remove one", show(r.columns.name(j)))
	}
	r.anySign = true
}

func (r *textbookReader) addBound(j int32, allowed interval) {
	r.setBounds(j, r.stated(j).meet(allowed))
}

// noteLowerLimit looks at a row with one term, which may give its variable a negative lower limit.
func (r *textbookReader) noteLowerLimit(t term, allowed interval) {
	if t.n.value > 0 && allowed.sides&lowerGiven != 0 && allowed.lower.value < 0 ||
		t.n.value < 0 && allowed.sides&upperGiven != 0 && allowed.upper.value > 0 {
		r.signOf(t.col).negative = true
	}
}

// limitSubjects applies limits and attributes to each variable in a list.
func (r *textbookReader) limitSubjects(start *token, label []byte, subjects []subject, allowed interval, tail ending) {
	r.closing = false
	for _, s := range subjects {
		if r.surveying {
			r.surveySubject(s)
			continue
		}
		columns, blanket := r.resolve(s, tail.indices)
		if len(subjects) > 1 || len(columns) > 1 {
			label = nil
		}
		for _, j := range columns {
			switch {
			case allowed.sides == 0:
			case isSignLimit(allowed):
				r.addSign(start.at, j, allowed, blanket)
			case r.underBounds || tail.twoSided:
				r.addBound(j, allowed)
			default:
				r.noteLowerLimit(term{j, one}, allowed)
				r.addRow(start.at, label, []term{{j, one}}, allowed)
			}
			r.applyAttributes(start.at, j, tail.attributes, blanket)
		}
	}
}

func (r *textbookReader) applyAttributes(at int, j int32, a attribute, blanket bool) {
	if sign := a & (free | nonnegative | nonpositive); sign != 0 {
		r.stateSign(at, j, sign, blanket)
	}
	if a&continuous != 0 {
		r.signOf(j).real = true
	}
	if a&(integer|zeroOrOne) != 0 {
		r.markInteger(j)
	}
	if a&zeroOrOne != 0 {
		r.addBound(j, interval{number{}, one, lowerGiven | upperGiven})
	}
}

// settleSigns turns the signs into bounds, and decides about the variables that have none.
func (r *textbookReader) settleSigns() {
	costs := 0
	for _, c := range r.model.Cost {
		costs += btoi(c != 0)
	}
	for j := range int32(r.model.Cols()) {
		s, name := r.signOf(j), r.columns.name(j)
		sign := s.named
		if sign == 0 {
			sign = s.blanket
		} else if s.blanket&^sign != 0 {
			r.note(nowhere, "the sign stated by name overrides the one stated for a whole family: %s", name)
		}
		switch {
		case sign != 0 || s.real || r.given[j]&lowerGiven != 0:
		case s.defined && r.model.Cost[j] != 0 && costs == 1:
			r.note(nowhere, "%s stands for the objective, so it may have either sign", name)
		case !r.anySign && s.negative:
			r.note(nowhere, "no sign is stated, but these have a negative lower limit and are not taken as nonnegative: %s", name)
		case !r.anySign:
			sign = nonnegative
			r.note(nowhere, "no sign is stated, so these variables are taken as nonnegative: %s", name)
		case r.given[j] == 0:
			r.note(nowhere, "taken as free, because other variables have a sign and none is stated for %s", name)
		}
		allowed := r.stated(j)
		if sign&nonnegative != 0 {
			allowed = allowed.meet(interval{number{}, plusInf, lowerGiven})
		}
		if sign&nonpositive != 0 {
			allowed = allowed.meet(interval{minusInf, number{}, upperGiven})
		}
		allowed.sides = lowerGiven | upperGiven
		r.setBounds(j, allowed)
	}
}

// resolve returns the columns that a subject stands for, and whether it stands for a whole family.
func (r *textbookReader) resolve(s subject, indices []indexRange) (columns []int32, blanket bool) {
	if s.name != nil && s.last == nil && !r.isVariable(s.name) {
		for _, name := range r.words.abbreviated(s.name.text) {
			columns = append(columns, r.variable(&token{kind: tokenName, at: s.name.at, text: name}))
		}
		if len(columns) > 1 {
			return columns, false
		}
	}
	if s.name != nil && s.last == nil && (r.isVariable(s.name) || r.family(s.name) == nil && indices == nil) {
		return []int32{r.variable(s.name)}, false
	}
	switch {
	case s.name == nil:
		for j := range int32(r.model.Cols()) {
			columns = append(columns, j)
		}
		blanket = true
	case s.last != nil:
		columns = r.resolveRange(s)
	default:
		columns, blanket = r.resolveFamily(s.name, indices)
	}
	// Each such statement takes time in proportion to the model, so their number needs a limit.
	const mostSweeps = 100
	if r.expansions += len(columns); r.expansions/mostSweeps > r.model.Cols()+mostSweeps {
		r.failAt(r.statementAt, "past the limit of %d statements about all the variables; list the variables instead", mostSweeps)
	}
	return columns, blanket
}

func (r *textbookReader) resolveRange(s subject) (columns []int32) {
	stem, first := splitStem(s.name.text)
	lastStem, last := splitStem(s.last.text)
	from, to := indexNumbers(first), indexNumbers(last)
	if stem, indices := splitIndices(s.last.text); string(indices) == "n" || string(indices) == "m" {
		lastStem, to = stem, []int{lastIndex}
	}
	if !bytes.EqualFold(stem, lastStem) || len(from) == 0 || len(to) == 0 || slices.Compare(from, to) > 0 {
		r.fail(s.name, "cannot tell which variables lie from %s to %s; list them", show(s.name.text), show(s.last.text))
	}
	members := r.words.families[string(fold(stem))]
	r.expansions += len(members)
	for _, j := range members {
		_, suffix := splitStem(r.columns.name(j))
		if n := indexNumbers(suffix); len(n) > 0 && slices.Compare(from, n) <= 0 && slices.Compare(n, to) <= 0 {
			columns = append(columns, j)
		}
	}
	if columns == nil {
		r.fail(s.name, "no variable lies from %s to %s; check the spelling", show(s.name.text), show(s.last.text))
	}
	return columns
}

// family returns the columns that a name such as xj, x_ij or the vector x stands for.
func (r *textbookReader) family(name *token) []int32 {
	if members := r.words.families[string(fold(name.text))]; members != nil {
		return members
	}
	stem, _ := splitIndices(name.text)
	return r.words.families[string(fold(stem))]
}

func (r *textbookReader) resolveFamily(name *token, indices []indexRange) (columns []int32, blanket bool) {
	members := r.family(name)
	_, letters := splitIndices(name.text)
	r.expansions += len(members)
	for _, j := range members {
		_, suffix := splitStem(r.columns.name(j))
		values := indexNumbers(suffix)
		if len(values) == 1 && len(letters) > 1 && len(suffix) == len(letters) { // x12 is x with i = 1 and j = 2
			values = values[:0]
			for _, c := range suffix {
				values = append(values, int(c-'0'))
			}
		}
		included := true
		for _, x := range indices {
			k := bytes.IndexByte(letters, x.letter)
			if x.spans == nil || k < 0 {
				continue
			}
			if len(values) != len(letters) {
				r.fail(name, "cannot match %s to the indices of %s; list the variables instead", show(r.columns.name(j)), show(name.text))
			}
			included = included && x.has(values[k])
		}
		if included {
			columns = append(columns, j)
		}
	}
	if columns == nil {
		r.fail(name, "%s stands for no variable of the model; list the variables instead", show(name.text))
	}
	if indices == nil {
		r.note(name.at, "read as standing for every variable with its stem: %s", name.text)
	}
	return columns, len(columns) == len(members)
}

// checkVariables refuses names that may not be variables at all.
func (r *textbookReader) checkVariables() {
	m := &r.model
	if j := r.columns.find([]byte(m.ObjectiveName)); j >= 0 && m.Cost[j] == 0 {
		r.failAt(r.words.firstUse(r.columns.name(j)), "%s names the objective, and is used here as a variable; "+
			"write out the objective's terms here, or rename one of the two", show(m.ObjectiveName))
	}
	const longestProduct = 12
	inRow := r.columnsInRows()
	for j := range int32(m.Cols()) {
		name := r.columns.name(j)
		if _, use := r.words.lookUp(name); use == declared && !inRow[j] {
			r.note(r.words.firstUse(name), unusedVariable, name)
		}
		if len(name) > longestProduct || r.signOf(j).named != 0 || r.given[j] != 0 {
			continue
		}
		for k := 1; k < len(name); k++ {
			if r.columns.find(name[:k]) >= 0 && r.columns.find(name[k:]) >= 0 {
				r.failAt(r.words.firstUse(name), "%s may be %s times %s, which is not linear; if it is a variable of its own, state its sign",
					name, name[:k], name[k:])
			}
		}
	}
}
