package format

import (
	"bytes"
	"fmt"
	"math"

	"github.com/simplex/simplex/internal/lp"
)

// setChoice keeps to the first set of right-hand sides, ranges or bounds, where a file has several.
type setChoice struct {
	first   string
	others  map[string]bool
	ignored nameList
}

// takes reports whether a line of the named set counts. A line with no name belongs to the set
// before it.
func (s *setChoice) takes(name []byte, line int) bool {
	switch {
	case name == nil:
		return s.others == nil
	case s.first == "":
		s.first = string(name)
	case s.first != string(name):
		if s.others == nil {
			s.others = map[string]bool{}
		}
		if !s.others[string(name)] {
			s.others[string(name)] = true
			s.ignored.add(string(name), line)
		}
		return false
	}
	return true
}

func (s *setChoice) report(w *warnings, section string) {
	if s.ignored.count > 0 {
		w.add(s.ignored.line, fmt.Sprintf("%s has several sets; used the first, %s, and ignored %v", section, show(s.first), &s.ignored))
	}
}

// sideState is what the MPS reader keeps for the RHS and RANGES sections.
type sideState struct {
	rhsSet, rangeSet setChoice
	rhsGiven         []bool // by number in the table of names
	ranges           map[int32]number
	constantLine     int
	idleRanges       nameList
}

func (r *mpsReader) beginSides() {
	p := r.p
	p.RowLower, p.RowUpper = make([]float64, len(r.kinds)), make([]float64, len(r.kinds))
	for i, kind := range r.kinds {
		switch kind {
		case 'L':
			p.RowLower[i] = -lp.Inf
		case 'G':
			p.RowUpper[i] = lp.Inf
		}
	}
	r.rhsGiven = make([]bool, len(r.rows))
}

func (r *mpsReader) readSide() *Error {
	var d dataLine
	if err := r.parseData(&d); err != nil {
		return err
	}
	set, apply := &r.rhsSet, r.setRHS
	if r.section == mpsRanges {
		set, apply = &r.rangeSet, r.setRange
	}
	if !set.takes(d.name, r.number) {
		return nil
	}
	for _, pair := range d.pairs[:d.count] {
		if err := apply(pair); err != nil {
			return err
		}
	}
	return nil
}

// rhs returns the right-hand side of a constraint, or of the objective, before ranges are applied.
func (r *mpsReader) rhs(i int32) number {
	switch {
	case i == objectiveRow:
		return offset(r.p).neg()
	case r.kinds[i] == 'L':
		return rowUpper(r.p, i)
	}
	return rowLower(r.p, i)
}

func (r *mpsReader) setRHS(given pair) *Error {
	p, i, n := r.p, r.rows[given.row].index, given.n
	if i != objectiveRow {
		n = n.asBound()
	}
	switch {
	case i == droppedRow:
	case r.rhsGiven[given.row] && !r.rhs(i).equal(n):
		return r.errorf(given.text, "row %s already has another right-hand side; remove one of them", show(r.rowNames.name(given.row)))
	case n.isInf() && (i == objectiveRow || r.kinds[i] == 'E' || r.kinds[i] == 'L' == (n.value < 0)):
		return r.errorf(given.text, "row %s cannot have this right-hand side: magnitudes from 1e30 are infinite", show(r.rowNames.name(given.row)))
	case i == objectiveRow:
		p.Offset, r.constantLine = n.neg().store(p, lp.Place{Field: lp.FieldOffset}), r.number
	default:
		if r.kinds[i] != 'L' {
			setRowLower(p, i, n)
		}
		if r.kinds[i] != 'G' {
			setRowUpper(p, i, n)
		}
	}
	r.rhsGiven[given.row] = true
	return nil
}

func (r *mpsReader) setRange(given pair) *Error {
	i := r.rows[given.row].index
	if i < 0 {
		r.idleRanges.add(string(r.rowNames.name(given.row)), r.number)
		return nil
	}
	if earlier, ok := r.ranges[i]; ok && !earlier.equal(given.n) {
		return r.errorf(given.text, "row %s already has another range; remove one of them", show(r.rowNames.name(given.row)))
	}
	if r.ranges == nil {
		r.ranges = map[int32]number{}
	}
	r.ranges[i] = given.n
	return nil
}

func (r *mpsReader) finishSides() {
	p := r.p
	for i, width := range r.ranges {
		rhs, width := r.rhs(i), width.asBound()
		down := r.kinds[i] == 'L' || r.kinds[i] == 'E' && width.value < 0
		if down != (width.value < 0) {
			width = width.neg()
		}
		switch other := rhs.add(width); {
		case rhs.isInf():
		case other.value == 0 && down: // also a difference too small for float64
			setRowLower(p, i, number{})
		case other.value == 0:
			setRowUpper(p, i, number{})
		case down:
			setRowLower(p, i, other)
		default:
			setRowUpper(p, i, other)
		}
	}
	r.rhsSet.report(&r.warn, "RHS")
	r.rangeSet.report(&r.warn, "RANGES")
	r.warn.addList(&r.idleRanges, "ignored the range on an N row: %s")
	if r.fromLPSolve && !p.Maximize && p.Offset != 0 { // in a maximum, it has the usual sign
		p.Offset = offset(p).neg().store(p, lp.Place{Field: lp.FieldOffset})
		r.warn.add(r.constantLine, fmt.Sprintf("the objective constant is read as %v, as lp_solve, which wrote this file, means it; "+
			"most solvers give it the opposite sign", p.Offset))
	}
	if r.glpkHeader >= 3 && p.Offset != 0 {
		r.warn.add(r.constantLine, fmt.Sprintf("the objective constant is read as %v, minus the right-hand side; "+
			"GLPK, which wrote this file, gives it the opposite sign, %v", p.Offset, -p.Offset))
	}
}

// boundState is what the MPS reader keeps for the BOUNDS section.
type boundState struct {
	boundSet   setChoice
	given      []boundsGiven // for each column
	lastColumn int32
	replaced   nameList
}

// boundsGiven says which bounds of a variable a file has stated.
type boundsGiven uint8

const (
	lowerGiven boundsGiven = 1 << iota
	upperGiven
)

// boundLine is a line of BOUNDS.
type boundLine struct {
	set  []byte
	col  int32
	n    number
	text []byte // of the number
}

func (r *mpsReader) beginBounds() {
	p := r.p
	p.ColLower, p.ColUpper = make([]float64, p.Cols()), make([]float64, p.Cols())
	for j := range p.ColUpper {
		p.ColUpper[j] = lp.Inf
	}
	r.given = make([]boundsGiven, p.Cols())
}

func (r *mpsReader) readBound() *Error {
	word := r.field(0)
	var kind [2]byte
	if len(word) == len(kind) {
		kind = [2]byte{word[0] &^ 0x20, word[1] &^ 0x20}
	}
	valued := true
	switch string(kind[:]) {
	case "UP", "LO", "FX", "UI", "LI":
	case "FR", "MI", "PL", "BV":
		valued = false
	case "SC", "SI":
		return r.errorf(word, "%s makes a variable semi-continuous, which a linear program cannot have", show(word))
	default:
		return r.errorf(word, "%s is not a type of bound; use UP, LO, FX, FR, MI, PL, BV, LI or UI", show(word))
	}
	var b boundLine
	if err := r.parseBound(&b, valued); err != nil {
		return err
	}
	if !r.boundSet.takes(b.set, r.number) {
		return nil
	}
	lower, upper, sides := b.n.asBound(), b.n.asBound(), lowerGiven|upperGiven
	switch string(kind[:]) {
	case "UP", "UI":
		sides = upperGiven
	case "LO", "LI":
		sides = lowerGiven
	case "FR":
		lower, upper = minusInf, plusInf
	case "MI":
		lower, sides = minusInf, lowerGiven
	case "PL":
		upper, sides = plusInf, upperGiven
	case "BV":
		lower, upper = number{}, one
	}
	if sides&lowerGiven != 0 && math.IsInf(lower.value, 1) || sides&upperGiven != 0 && math.IsInf(upper.value, -1) {
		return r.errorf(b.text, "no value of %s meets this bound: magnitudes from 1e30 are infinite", show(r.colNames.name(b.col)))
	}
	if again := r.given[b.col] & sides; again&lowerGiven != 0 && !colLower(r.p, b.col).equal(lower) ||
		again&upperGiven != 0 && !colUpper(r.p, b.col).equal(upper) {
		r.replaced.add(string(r.colNames.name(b.col)), r.number)
	}
	if sides&lowerGiven != 0 {
		setColLower(r.p, b.col, lower)
	}
	if sides&upperGiven != 0 {
		setColUpper(r.p, b.col, upper)
	}
	r.given[b.col] |= sides
	if k := string(kind[:]); k == "BV" || k == "UI" || k == "LI" {
		if r.p.Integer == nil {
			r.p.Integer = make([]bool, r.p.Cols())
		}
		r.p.Integer[b.col] = true
	}
	return nil
}

// parseBound reads the current line by its blanks or by its columns, whichever makes sense.
func (r *mpsReader) parseBound(b *boundLine, valued bool) *Error {
	byColumns := func() bool {
		f, ok := r.fixedFields()
		return ok && f[0] != nil && (f[4] == nil || f[4][0] == '$') && r.parseBoundFields(b, f[1], f[2], f[3], valued) == nil
	}
	if r.spaced && byColumns() {
		return nil
	}
	count := r.count
	if count > 4 && r.field(4)[0] == '$' {
		count = 4
	}
	var err *Error
	switch {
	case count > 4:
		err = r.errorf(r.field(4), "too many fields; a line of BOUNDS has a type, a set, a column and a number")
	case count == 4:
		err = r.parseBoundFields(b, r.field(1), r.field(2), r.field(3), valued)
	case count == 3 && r.boundHasSet(valued):
		err = r.parseBoundFields(b, r.field(1), r.field(2), nil, valued)
	case count == 3:
		err = r.parseBoundFields(b, nil, r.field(1), r.field(2), valued)
	default:
		err = r.parseBoundFields(b, nil, bytes.TrimSpace(r.from(1)), nil, valued)
	}
	if err != nil && byColumns() {
		return nil
	}
	return err
}

// boundHasSet reports whether the two fields after the type are a set and a column, and not a column
// and a number.
func (r *mpsReader) boundHasSet(valued bool) bool {
	if valued {
		return r.colNames.find(r.field(1)) < 0 && r.colNames.find(r.field(2)) >= 0
	}
	return r.colNames.find(r.field(2)) >= 0 || !isNumber(r.field(2))
}

func (r *mpsReader) parseBoundFields(b *boundLine, set, name, text []byte, valued bool) *Error {
	if len(name) == 0 {
		return r.errorf(nil, "expected the name of a column")
	}
	*b = boundLine{set: set, col: r.findColumn(name), text: text}
	switch {
	case b.col < 0:
		return r.errorf(name, "there is no column named %s; check the spelling, or add it to COLUMNS", show(name))
	case text == nil && valued:
		return r.errorf(nil, "expected a number for the bound on %s", show(name))
	case text == nil || !valued && text[0] == '$':
		return nil
	}
	var err *Error
	b.n, err = r.parseValue(text, true)
	return err
}

// findColumn returns the number of a column, or -1. Bounds mostly come in the order of the columns.
func (r *mpsReader) findColumn(name []byte) int32 {
	j := r.lastColumn + 1
	if int(j) >= r.colNames.len() || !r.colNames.is(j, keyOf(name), name) {
		j = r.colNames.find(name)
	}
	r.lastColumn = j
	return j
}

func (r *mpsReader) finishBounds() {
	p := r.p
	var freed, binary nameList
	for j, given := range r.given {
		switch {
		case given == upperGiven && p.ColUpper[j] < 0:
			p.ColLower[j] = -lp.Inf
			freed.add(p.ColNames[j], 0)
		case given == 0 && p.Integer != nil && p.Integer[j]:
			p.ColUpper[j] = 1
			binary.add(p.ColNames[j], 0)
		}
	}
	r.boundSet.report(&r.warn, "BOUNDS")
	r.warn.addList(&r.replaced, "a bound of %s is given more than once; the last one counts")
	r.warn.addList(&freed, "the lower bound of %s is taken as -infinity, because the upper bound is negative and no lower bound is given")
	r.warn.addList(&binary, "an integer column with no bound is taken to lie in [0, 1]: %s; add a PL or UP bound to allow more")
}
