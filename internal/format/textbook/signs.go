package textbook

import (
	"bytes"
	"slices"

	"github.com/simplex/simplex/internal/format/algebra"
	"github.com/simplex/simplex/internal/format/scan"
)

// signState is what the textbook reader keeps to settle the signs of the variables at the end.
type signState struct {
	said         []statedSign // for each column
	anySign      bool
	signedOnLine []int32 // the variables that statements of their own on this line have limited
	signedAbove  bool    // the line above had some
	expansions   int     // variables reached through ranges and indices
}

// statedSign is what has been said of the sign of one variable.
type statedSign struct {
	named    attribute // of this variable by name: free, nonnegative or nonpositive
	blanket  attribute // of a whole family, which a sign by name overrides
	real     bool      // it was said to be a real number, which is free unless a sign is stated too
	defined  bool      // an equation next to the objective gives its value
	limited  bool      // a row of its own gives it a lower limit
	negative bool      // that limit is negative
}

func (r *reader) signOf(j int32) *statedSign {
	r.said = append(r.said, make([]statedSign, r.Model.Cols()-len(r.said))...)
	return &r.said[j]
}

func isSignLimit(allowed algebra.Interval) bool {
	return allowed.Sides == scan.LowerGiven && allowed.Lower.IsZero() || allowed.Sides == scan.UpperGiven && allowed.Upper.IsZero()
}

func (r *reader) addSign(at int, j int32, allowed algebra.Interval, blanket bool) {
	a := nonnegative
	if allowed.Sides == scan.UpperGiven {
		a = nonpositive
	}
	r.stateSign(at, j, a, blanket)
}

func (r *reader) stateSign(at int, j int32, a attribute, blanket bool) {
	s := &r.signOf(j).named
	if blanket {
		s = &r.signOf(j).blanket
	}
	if *s |= a; *s&free != 0 && *s != free {
		r.FailAt(at, "%s is said both to be free and to have a sign; remove one", scan.Show(r.Columns.Name(j)))
	}
	r.anySign, r.closed = true, r.Model.Rows() > 0
}

func (r *reader) addBound(j int32, allowed algebra.Interval) {
	r.SetBounds(j, r.Stated(j).Meet(allowed))
}

// noteLowerLimit looks at a row with one term, which may give its variable a lower limit.
func (r *reader) noteLowerLimit(t algebra.Term, allowed algebra.Interval) {
	s := r.signOf(t.Col)
	switch {
	case t.N.Value > 0 && allowed.Sides&scan.LowerGiven != 0:
		s.limited, s.negative = true, s.negative || allowed.Lower.Value < 0
	case t.N.Value < 0 && allowed.Sides&scan.UpperGiven != 0:
		s.limited, s.negative = true, s.negative || allowed.Upper.Value > 0
	}
}

// limitSubjects applies limits and attributes to each variable in a list.
func (r *reader) limitSubjects(start *algebra.Token, label []byte, subjects []subject, allowed algebra.Interval, tail ending) {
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
			case allowed.Sides == 0:
			case isSignLimit(allowed):
				r.addSign(start.At, j, allowed, blanket)
			case r.underBounds || tail.twoSided:
				r.addBound(j, allowed)
			default:
				r.noteLowerLimit(algebra.Term{Col: j, N: scan.One}, allowed)
				r.addRow(start, label, []algebra.Term{{Col: j, N: scan.One}}, allowed)
			}
			r.applyAttributes(start.At, j, tail.attributes, blanket)
		}
	}
}

func (r *reader) applyAttributes(at int, j int32, a attribute, blanket bool) {
	if sign := a & (free | nonnegative | nonpositive); sign != 0 {
		r.stateSign(at, j, sign, blanket)
	}
	if a&continuous != 0 {
		r.signOf(j).real = true
	}
	if a&(integer|zeroOrOne) != 0 {
		r.MarkInteger(j)
	}
	if a&zeroOrOne != 0 {
		r.addBound(j, algebra.Interval{Upper: scan.One, Sides: scan.LowerGiven | scan.UpperGiven})
	}
}

// settleSigns turns the signs into bounds, and decides about the variables that have none.
func (r *reader) settleSigns() {
	costs := 0
	for _, c := range r.Model.Cost {
		costs += btoi(c != 0)
	}
	for j := range int32(r.Model.Cols()) {
		s, name := r.signOf(j), r.Columns.Name(j)
		sign := s.named
		if sign == 0 {
			sign = s.blanket
		} else if s.blanket&^sign != 0 {
			r.Note(algebra.Nowhere, "the sign stated by name overrides the one stated for a whole family: %s", name)
		}
		switch {
		case sign != 0 || s.real || r.Given[j]&scan.LowerGiven != 0:
		case s.defined && r.Model.Cost[j] != 0 && costs == 1:
			r.Note(algebra.Nowhere, "%s stands for the objective, so it may have either sign", name)
		case !r.anySign && s.negative:
			r.Note(algebra.Nowhere, "no sign is stated, but these have a negative lower limit and are not taken as nonnegative: %s", name)
		case !r.anySign:
			sign = nonnegative
			r.Note(algebra.Nowhere, "no sign is stated, so these variables are taken as nonnegative: %s", name)
		case r.Given[j] == 0 && !s.limited:
			r.Note(algebra.Nowhere, "taken as free, because other variables have a sign and none is stated for %s", name)
		}
		allowed := r.Stated(j)
		if sign&nonnegative != 0 {
			allowed = allowed.Meet(algebra.Interval{Upper: scan.PlusInf, Sides: scan.LowerGiven})
		}
		if sign&nonpositive != 0 {
			allowed = allowed.Meet(algebra.Interval{Lower: scan.MinusInf, Sides: scan.UpperGiven})
		}
		allowed.Sides = scan.LowerGiven | scan.UpperGiven
		r.SetBounds(j, allowed)
	}
}

// resolve returns the columns that a subject stands for, and whether it stands for a whole family.
func (r *reader) resolve(s subject, indices []indexRange) (columns []int32, blanket bool) {
	if s.name != nil && s.last == nil && !r.isVariable(s.name) {
		for _, name := range r.words.abbreviated(s.name.Text) {
			columns = append(columns, r.variable(&algebra.Token{Kind: algebra.TokenName, At: s.name.At, Text: name}))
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
		for j := range int32(r.Model.Cols()) {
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
	if r.expansions += len(columns); r.expansions/mostSweeps > r.Model.Cols()+mostSweeps {
		r.FailAt(r.statementAt, "past the limit of %d statements about all the variables; list the variables instead", mostSweeps)
	}
	return columns, blanket
}

func (r *reader) resolveRange(s subject) (columns []int32) {
	stem, first := splitStem(s.name.Text)
	lastStem, last := splitStem(s.last.Text)
	from, to := indexNumbers(first), indexNumbers(last)
	if stem, indices := splitIndices(s.last.Text); string(indices) == "n" || string(indices) == "m" {
		lastStem, to = stem, []int{lastIndex}
	}
	if !bytes.EqualFold(stem, lastStem) || len(from) == 0 || len(to) == 0 || slices.Compare(from, to) > 0 {
		r.Fail(s.name, "cannot tell which variables lie from %s to %s; list them", scan.Show(s.name.Text), scan.Show(s.last.Text))
	}
	members := r.words.families[string(fold(stem))]
	r.expansions += len(members)
	for _, j := range members {
		_, suffix := splitStem(r.Columns.Name(j))
		if n := indexNumbers(suffix); len(n) > 0 && slices.Compare(from, n) <= 0 && slices.Compare(n, to) <= 0 {
			columns = append(columns, j)
		}
	}
	if columns == nil {
		r.Fail(s.name, "no variable lies from %s to %s; check the spelling", scan.Show(s.name.Text), scan.Show(s.last.Text))
	}
	return columns
}

// family returns the columns that a name such as xj, x_ij or the vector x stands for.
func (r *reader) family(name *algebra.Token) []int32 {
	if members := r.words.families[string(fold(name.Text))]; members != nil {
		return members
	}
	stem, _ := splitIndices(name.Text)
	return r.words.families[string(fold(stem))]
}

func (r *reader) resolveFamily(name *algebra.Token, indices []indexRange) (columns []int32, blanket bool) {
	members := r.family(name)
	_, letters := splitIndices(name.Text)
	r.expansions += len(members)
	for _, j := range members {
		_, suffix := splitStem(r.Columns.Name(j))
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
				r.Fail(name, "cannot match %s to the indices of %s; list the variables instead", scan.Show(r.Columns.Name(j)), scan.Show(name.Text))
			}
			included = included && x.has(values[k])
		}
		if included {
			columns = append(columns, j)
		}
	}
	if columns == nil {
		r.Fail(name, "%s stands for no variable of the model; list the variables instead", scan.Show(name.Text))
	}
	if indices == nil {
		r.Note(name.At, "read as standing for every variable with its stem: %s", name.Text)
	}
	return columns, len(columns) == len(members)
}

// checkVariables refuses names that may not be variables at all.
func (r *reader) checkVariables() {
	m := &r.Model
	name, _ := r.words.lookUp([]byte(m.ObjectiveName))
	if j := r.Columns.Find(name); j >= 0 && m.Cost[j] == 0 && (string(name) == m.ObjectiveName || r.words.lines(name) == 1) {
		r.FailAt(r.words.firstUse(r.Columns.Name(j)), "%s names the objective, and is used here as a variable; "+
			"write out the objective's terms here, or rename one of the two", scan.Show(m.ObjectiveName))
	}
	const longestProduct = 12
	inRow := r.ColumnsInRows()
	for j := range int32(m.Cols()) {
		name := r.Columns.Name(j)
		if _, use := r.words.lookUp(name); use == declared && !inRow[j] {
			r.Note(r.words.firstUse(name), algebra.UnusedVariable, name)
		}
		if len(name) > longestProduct || r.signOf(j).named != 0 || r.Given[j] != 0 {
			continue
		}
		for k := 1; k < len(name); k++ {
			if r.Columns.Find(name[:k]) >= 0 && r.Columns.Find(name[k:]) >= 0 {
				r.FailAt(r.words.firstUse(name), "%s may be %s times %s, which is not linear; if it is a variable of its own, state its sign",
					name, name[:k], name[k:])
			}
		}
	}
}
