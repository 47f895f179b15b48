package format

import (
	"math"
	"strconv"

	"github.com/simplex/simplex/internal/lp"
)

// term is a multiple of a variable.
type term struct {
	col int32
	n   number
}

// expression is a constant plus a run of the builder's terms, in which a variable may repeat.
type expression struct {
	from, to int
	constant number
	at       int  // where it starts in the text
	empty    bool // nothing was written
}

func (e *expression) hasVariables() bool { return e.to > e.from }

// interval is the values that a relation allows.
type interval struct {
	lower, upper number
	sides        boundsGiven
}

// builder assembles a problem row by row.
type builder struct {
	model       lp.Problem
	columns     nameTable
	given       []boundsGiven // for each column
	terms       []term        // of the statement being read
	position    []int32       // of each column in the terms being merged, plus one
	inObjective bool

	byRow    lp.Matrix
	labels   nameTable
	labelled []int32 // the first row with each label
	repeats  []int32 // pairs of a row and a label that an earlier row has
}

// column returns the number of the variable that a token names. A new one is nonnegative.
func (p *parser) column(t *token) int32 {
	if len(t.text) > maxNameBytes {
		p.fail(t, longName)
	}
	j, added := p.columns.intern(t.text)
	if m := &p.model; added {
		m.Cost, m.ColLower, m.ColUpper = append(m.Cost, 0), append(m.ColLower, 0), append(m.ColUpper, lp.Inf)
		p.given, p.position = append(p.given, 0), append(p.position, 0)
	}
	return j
}

func (p *parser) markInteger(j int32) {
	m := &p.model
	m.Integer = append(m.Integer, make([]bool, m.Cols()-len(m.Integer))...)
	m.Integer[j] = true
}

// merged returns the terms of left − right with each variable once. They are good until the next call.
func (p *parser) merged(left, right *expression) []term {
	from := len(p.terms)
	for side, e := range [...]*expression{left, right} {
		for _, t := range p.terms[e.from:e.to] {
			if side == 1 {
				t.n = t.n.neg()
			}
			if at := p.position[t.col]; at > 0 {
				sum := &p.terms[from+int(at)-1].n
				*sum = p.checked(e.at, sum.add(t.n))
				continue
			}
			p.terms = append(p.terms, t)
			p.position[t.col] = int32(len(p.terms) - from)
		}
	}
	terms := p.terms[from:]
	for _, t := range terms {
		p.position[t.col] = 0
	}
	p.terms = p.terms[:from]
	return terms
}

func (p *parser) setObjective(e *expression) {
	m := &p.model
	if e.constant.isInf() {
		p.failAt(e.at, "the constant in the objective must be finite")
	}
	for _, t := range p.merged(e, &expression{}) {
		m.Cost[t.col] = t.n.store(m, lp.Place{Field: lp.FieldCost, Col: t.col})
	}
	m.Offset = p.checked(e.at, offset(m).add(e.constant)).store(m, lp.Place{Field: lp.FieldOffset})
}

// flipped returns the relation that holds with the sides exchanged.
func flipped(relation tokenKind) tokenKind {
	switch relation {
	case tokenLess:
		return tokenGreater
	case tokenGreater:
		return tokenLess
	}
	return relation
}

// limit returns what "left relation right" allows of the variable part of left − right.
func (p *parser) limit(left *expression, relation tokenKind, right *expression) interval {
	if left.constant.isInf() {
		p.failAt(left.at, "infinity can only stand alone on one side of a relation")
	}
	n := right.constant.asBound().add(left.constant.neg())
	n = p.checked(right.at, n).asBound()
	allowed := interval{minusInf, plusInf, 0}
	if relation != tokenLess {
		allowed.lower, allowed.sides = n, lowerGiven
	}
	if relation != tokenGreater {
		allowed.upper, allowed.sides = n, allowed.sides|upperGiven
	}
	if math.IsInf(allowed.lower.value, 1) || math.IsInf(allowed.upper.value, -1) {
		p.failAt(right.at, "no value meets this limit: magnitudes from 1e30 are infinite")
	}
	return allowed
}

// relate returns the terms and the limits of "left relation right", with the variables on the left.
func (p *parser) relate(left *expression, relation tokenKind, right *expression) ([]term, interval) {
	if !left.hasVariables() && right.hasVariables() {
		left, relation, right = right, flipped(relation), left
	}
	return p.merged(left, right), p.limit(left, relation, right)
}

// between returns the terms and the limits of a two-sided relation.
func (p *parser) between(left *expression, first *token, middle *expression, second *token, right *expression) ([]term, interval) {
	if first.kind != second.kind || first.kind == tokenEqual {
		p.fail(second, "the two relations of a two-sided row must both be <= or both be >=")
	}
	if left.hasVariables() || right.hasVariables() {
		p.fail(second, "a two-sided row has its variables in the middle; write two rows instead")
	}
	return p.merged(middle, &expression{}), p.limit(middle, flipped(first.kind), left).meet(p.limit(middle, second.kind, right))
}

// meet returns the values that both intervals allow.
func (a interval) meet(b interval) interval {
	if a.lower.less(b.lower) {
		a.lower = b.lower
	}
	if b.upper.less(a.upper) {
		a.upper = b.upper
	}
	a.sides |= b.sides
	return a
}

// divided returns what the limits on a term allow of its variable.
func (p *parser) divided(at int, allowed interval, t term) interval {
	if t.n.isZero() {
		p.failAt(at, "a bound needs a variable whose coefficient is not zero")
	}
	lower, upper := p.checked(at, allowed.lower.div(t.n)), p.checked(at, allowed.upper.div(t.n))
	if t.n.value < 0 {
		lower, upper = upper, lower
		allowed.sides = allowed.sides&lowerGiven<<1 | allowed.sides&upperGiven>>1
	}
	if lower.value >= infinity || upper.value <= -infinity {
		p.failAt(at, "no value meets this bound: magnitudes from 1e30 are infinite")
	}
	return interval{lower.asBound(), upper.asBound(), allowed.sides}
}

// setBounds replaces the bounds of a column on the sides that the interval states.
func (p *parser) setBounds(j int32, allowed interval) {
	if allowed.sides&lowerGiven != 0 {
		setColLower(&p.model, j, allowed.lower)
	}
	if allowed.sides&upperGiven != 0 {
		setColUpper(&p.model, j, allowed.upper)
	}
	p.given[j] |= allowed.sides
}

// stated returns the bounds that the file has given a column so far.
func (p *parser) stated(j int32) interval {
	allowed := interval{minusInf, colUpper(&p.model, j), p.given[j]}
	if allowed.sides&lowerGiven != 0 {
		allowed.lower = colLower(&p.model, j)
	}
	return allowed
}

// overrides reports whether an interval gives a column another value for a bound that it has been given.
func (p *parser) overrides(j int32, allowed interval) bool {
	old := p.stated(j)
	both := old.sides & allowed.sides
	return both&lowerGiven != 0 && !old.lower.equal(allowed.lower) || both&upperGiven != 0 && !old.upper.equal(allowed.upper)
}

// addRow adds a constraint. Its label may be nil.
func (p *parser) addRow(at int, label []byte, terms []term, allowed interval) {
	m := &p.model
	i := int32(m.Rows())
	if len(p.byRow.Index) > maxNonzeros-len(terms) {
		p.failAt(at, tooManyNonzeros)
	}
	for _, t := range terms {
		if !t.n.isZero() {
			p.byRow.Add(t.col, t.n.store(m, lp.Place{Field: lp.FieldEntry, Row: i, Col: t.col}))
		}
	}
	p.byRow.EndLine()
	m.RowLower, m.RowUpper = append(m.RowLower, 0), append(m.RowUpper, 0)
	setRowLower(m, i, allowed.lower)
	setRowUpper(m, i, allowed.upper)
	if len(label) > maxNameBytes {
		p.failAt(at, longName)
	}
	if len(label) == 0 {
		return
	}
	if k, added := p.labels.intern(label); added {
		p.labelled = append(p.labelled, i)
	} else {
		p.repeats = append(p.repeats, i, k)
		p.note(at, "more than one row is named %s; the later ones have their number added to the name", label)
	}
}

// columnsInRows marks the columns that have an entry.
func (p *parser) columnsInRows() []bool {
	inRow := make([]bool, p.columns.len())
	for _, j := range p.byRow.Index {
		inRow[j] = true
	}
	return inRow
}

// warnOfNegativeUpperBounds points out variables that the default lower bound leaves no value.
func (p *parser) warnOfNegativeUpperBounds() {
	for j, given := range p.given {
		if given == upperGiven && p.model.ColUpper[j] < 0 {
			p.note(nowhere, "the upper bound of %s is negative and the lower bound is 0 by default, so no value fits; "+
				"state a lower bound, such as -inf", p.columns.name(int32(j)))
		}
	}
}

func (p *parser) finishModel() {
	m := &p.model
	m.A = p.byRow.Transpose(m.Cols())
	m.ColNames = p.columns.strings()
	if m.Integer != nil {
		m.Integer = append(m.Integer, make([]bool, m.Cols()-len(m.Integer))...)
	}
	p.nameRows()
}

// nameRows gives every row a name of its own: r1, r2 and so on if it has no label.
func (p *parser) nameRows() {
	m := &p.model
	m.RowNames = make([]string, m.Rows())
	labels := p.labels.strings()
	for k, i := range p.labelled {
		m.RowNames[i] = labels[k]
	}
	invent := func(i int32, stem string) {
		name := strconv.AppendInt([]byte(stem), int64(i)+1, 10)
		for p.labels.find(name) >= 0 {
			name = append(name, '_')
		}
		m.RowNames[i] = string(name)
	}
	for k := 0; k < len(p.repeats); k += 2 {
		invent(p.repeats[k], labels[p.repeats[k+1]]+"_")
	}
	stem := "r"
	if p.lex.dialect == LPSolve {
		stem = "R"
	}
	for i, name := range m.RowNames {
		if name == "" {
			invent(int32(i), stem)
		}
	}
}
