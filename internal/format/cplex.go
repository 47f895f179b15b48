package format

import (
	"bytes"
)

type cplexSection uint8

const (
	cplexNone cplexSection = iota
	cplexObjective
	cplexRows
	cplexBounds
	cplexGeneral
	cplexBinary
	cplexSemi
	cplexSOS
	cplexNonlinear
	cplexEnd
)

// cplexSectionOf returns the section that a single word opens.
func cplexSectionOf(word []byte) cplexSection {
	var room [10]byte
	if len(word) > len(room) {
		return cplexNone
	}
	switch string(appendLower(room[:0], word)) {
	case "st", "s.t.", "st.", "s.t", "subjectto":
		return cplexRows
	case "bounds", "bound":
		return cplexBounds
	case "general", "generals", "gen", "integer", "integers", "int":
		return cplexGeneral
	case "binary", "binaries", "bin":
		return cplexBinary
	case "semi", "semis":
		return cplexSemi
	case "sos", "sos1", "sos2":
		return cplexSOS
	case "pwlobj", "pwl":
		return cplexNonlinear
	case "end":
		return cplexEnd
	}
	if senseOf(word) != noSense {
		return cplexObjective
	}
	return cplexNone
}

type cplexReader struct {
	*parser
	marked bool // the file is known to be CPLEX LP

	onRight    []rightVariable
	rightTerms []int32 // the column of every term on the right of a row
}

func readCPLEX(doc *document, marked bool) (*File, error) {
	r := cplexReader{parser: newParser(doc, CPLEX), marked: marked}
	return r.run(r.readModel)
}

// heading returns the section that opens k tokens ahead, and the number of tokens in its heading. A
// keyword is a label before a colon, and a variable if it is used as one.
func (r *cplexReader) heading(k int) (section cplexSection, length int) {
	t := r.peek(k)
	if t.kind != tokenName {
		return cplexNone, 0
	}
	next := r.peek(k + 1)
	if next.kind == tokenName && !next.opensLine {
		switch {
		case t.is("subject") && next.is("to"), t.is("such") && next.is("that"), t.is("lazy") && next.is("constraints"):
			if r.peek(k+2).kind == tokenColon {
				return cplexRows, 3
			}
			return cplexRows, 2
		case t.is("user") && next.is("cuts"), t.is("general") && next.is("constraints"):
			return cplexNonlinear, 2
		}
	}
	section = cplexSectionOf(t.text)
	switch {
	case section == cplexNone:
	case section == cplexSemi && next.kind == tokenMinus && r.peek(k+2).is("continuous"):
		return section, 3
	case next.kind == tokenColon && section == cplexRows && r.inObjective && (t.opensLine || r.peek(k+2).opensLine),
		next.kind == tokenColon && section != cplexObjective && r.peek(k+2).opensLine && !r.peek(k+2).isSign():
		return section, 2
	case next.kind == tokenColon, next.isRelation(), next.is("free") && !next.opensLine:
	case r.columns.find(t.text) >= 0 && !r.standsAlone(t, next):
	case next.isSign() && !next.opensLine && t.opensLine && section != cplexRows && section != cplexBounds:
	default:
		return section, 1
	}
	return cplexNone, 0
}

// standsAlone reports whether a token is all of its line, and is not indented.
func (r *cplexReader) standsAlone(t, next *token) bool {
	return next.opensLine && t.opensLine && (t.at == 0 || r.lex.text[t.at-1] == '\n' || r.lex.text[t.at-1] == '\r')
}

func (r *cplexReader) atHeading() bool {
	section, _ := r.heading(0)
	return section != cplexNone || r.peek(0).kind == tokenEnd
}

func (r *cplexReader) readModel() {
	r.readObjective()
	for {
		t := r.peek(0)
		section, length := r.heading(0)
		r.skip(length)
		switch section {
		case cplexNone:
			if t.kind != tokenEnd {
				r.fail(t, "expected + or - and another term, or Subject To, but found %v", t)
			}
			r.note(nowhere, "there is no End line; check that the file is whole", nil)
		case cplexEnd:
			if t := r.peek(0); t.kind != tokenEnd {
				r.fail(t, "found %v after End; move it before End, or make it a comment with \\", t)
			}
		case cplexObjective:
			r.fail(t, "a second objective; a linear program has one")
		default:
			r.inObjective = false
			for heading := *t; !r.atHeading(); {
				r.beginStatement()
				r.readStatement(section, &heading)
			}
			continue
		}
		break
	}
	r.checkNames()
	r.warnOfUnits()
	r.warnOfNegativeUpperBounds()
}

func (r *cplexReader) readStatement(section cplexSection, heading *token) {
	switch section {
	case cplexRows:
		r.readRow()
	case cplexBounds:
		r.readBound()
	case cplexSemi:
		r.fail(heading, "a linear program cannot have semi-continuous variables")
	case cplexSOS:
		r.fail(heading, "a linear program cannot have special ordered sets (SOS)")
	case cplexNonlinear:
		r.fail(heading, "a linear program cannot have cuts, or general or piecewise-linear constraints")
	default:
		t := r.take()
		if t.kind != tokenName {
			r.fail(t, "expected the name of a variable, but found %v", t)
		}
		j := r.declared(t)
		r.markInteger(j)
		if section == cplexBinary {
			r.setBounds(j, r.stated(j).meet(interval{number{}, one, lowerGiven | upperGiven}))
		}
	}
}

// declared returns the column that a declaration is about.
func (r *cplexReader) declared(t *token) int32 {
	if r.columns.find(t.text) < 0 {
		r.note(t.at, unusedVariable, t.text)
	}
	return r.column(t)
}

const unusedVariable = "neither the objective nor any row uses %s; check the spelling"

func (r *cplexReader) readObjective() {
	if r.peek(0).is("problem") && r.peek(2).opensLine {
		r.skip(2)
	}
	t := r.take()
	if senseOf(t.text) == noSense {
		r.fail(t, "expected Maximize or Minimize, which opens a model in CPLEX LP format, but found %v", t)
	}
	r.model.Maximize, r.model.Name = senseOf(t.text) == maximize, problemName(r.doc.text[:t.at])
	r.accept(tokenColon)
	if r.peek(0).is("multi") && r.peek(2).is("objectives") {
		r.fail(r.peek(0), "several objectives; a linear program has one")
	}
	if section, _ := r.heading(0); section != cplexRows {
		r.model.ObjectiveName = string(r.label())
	}
	r.inObjective = true
	e := r.expression(false)
	r.setObjective(&e)
	r.readConstantComment(t.at, r.peek(0).at)
}

// problemName returns the name that the comments at the top of a file give the model.
func problemName(comments []byte) string {
	for line := range lines(comments) {
		line = bytes.Trim(line, `\* `)
		for _, key := range [...]string{"Problem name:", "Problem:"} {
			if name, ok := bytes.CutPrefix(line, []byte(key)); ok && len(name) <= maxNameBytes {
				return printable(bytes.TrimSpace(name))
			}
		}
	}
	return ""
}

// readConstantComment honours the comment in which GLPK keeps the constant of the objective.
func (r *cplexReader) readConstantComment(from, to int) {
	const opening = `\* constant term = `
	at := bytes.Index(r.doc.text[from:to], []byte(opening))
	if at < 0 {
		return
	}
	at += from + len(opening)
	text := bytes.TrimRight(r.doc.text[at:at+lineLength(r.doc.text[at:])], "*\\ \t")
	n, err := parseNumber(text)
	if err != nil {
		r.failAt(at, "the constant term %s %v", show(text), err)
	}
	r.setObjective(&expression{constant: n, at: at})
	r.note(at, "added the constant %s in this comment to the objective, as GLPK means it", text)
}

// label takes "name:" and returns the name, or nil.
func (r *cplexReader) label() []byte {
	t := r.peek(0)
	if t.kind != tokenName && !t.isInteger() || r.peek(1).kind != tokenColon {
		return nil
	}
	r.skip(2)
	return t.text
}

// lindoLabel takes the "2)" or "WOOD)" that opens a row in LINDO, whose models are otherwise CPLEX LP.
// It returns the name, or nil for a number.
func (r *cplexReader) lindoLabel() []byte {
	t := r.peek(0)
	if t.isInteger() && r.peek(1).gap == 0 && string(r.peek(1).text) == ")" {
		r.skip(2)
		return nil
	}
	name, closed := bytes.CutSuffix(t.text, []byte(")"))
	if !closed || len(name) == 0 || bytes.ContainsAny(name, "()") || r.columns.find(t.text) >= 0 || r.peek(1).isRelation() {
		return nil
	}
	r.take()
	return name
}

// expression reads a sum, up to the end of the line if oneLine is set.
func (r *cplexReader) expression(oneLine bool) expression {
	return r.sum(func(afterNumber bool) bool {
		t := r.peek(0)
		if afterNumber && t.gap == 0 {
			return true
		}
		return (!afterNumber || !oneLine || !t.opensLine) && r.peek(1).kind != tokenColon &&
			(afterNumber && !t.opensLine && !r.inObjective && !oneLine || r.isCoefficientOf(afterNumber) || !r.atHeading())
	}, func() bool {
		return r.peek(0).isSign() && (!oneLine || !r.peek(0).opensLine)
	})
}

// isCoefficientOf reports whether a keyword that follows a number on its line is a variable, as in
// "2 bin + 3 end".
func (r *cplexReader) isCoefficientOf(afterNumber bool) bool {
	if !afterNumber || r.peek(0).opensLine || !r.inObjective {
		return false
	}
	section, _ := r.heading(0)
	return section != cplexRows && (section != cplexEnd || r.peek(1).kind != tokenEnd) || r.peek(1).opensLine && section != cplexRows
}

// constant reads a number with its signs, if one comes next.
func (r *cplexReader) constant() (e expression, ok bool) {
	k := 0
	for r.peek(k).isSign() {
		k++
	}
	t := r.peek(k)
	if t.kind != tokenNumber && (t.kind != tokenName || !isInfinity(t.text)) {
		return e, false
	}
	e = expression{at: r.peek(0).at, constant: r.signs()}
	if r.take(); t.kind == tokenName {
		e.constant = e.constant.mul(plusInf)
	} else {
		e.constant = e.constant.mul(r.number(t, t.text, true))
	}
	return e, true
}

// rightSide reads what follows the last relation of a row. The format has only a number there, and
// the next row may follow on the same line; but if none does, the rest of the line belongs here.
func (r *cplexReader) rightSide() expression {
	for k := 1; !r.peek(k).opensLine && r.peek(k+1).kind != tokenColon; k++ {
		if section, _ := r.heading(k); section != cplexNone {
			break
		}
		if r.peek(k).isRelation() {
			e, ok := r.constant()
			if t := r.peek(0); !ok || t.gap == 0 || t.isSign() || t.kind == tokenName && !r.marked {
				r.fail(t, "cannot tell where this row ends; put a number on the right, and the next row on a new line")
			}
			return e
		}
	}
	known := int32(r.columns.len())
	e := r.expression(true)
	r.checkRightSide(&e, known)
	switch t := r.peek(0); {
	case e.empty || e.hasVariables() && t.kind == tokenColon:
		r.fail(t, "expected a number on the right of the relation, but found %v", t)
	case e.hasVariables() && (t.isSign() || t.isRelation()):
		r.fail(t, "cannot tell whether this line continues the row above; move that row's variables to the left, or label this one")
	}
	return e
}

func (r *cplexReader) readRow() {
	start := r.peek(0)
	label := r.label()
	if label == nil {
		label = r.lindoLabel()
	}
	if t := r.peek(0); label != nil && t.kind == tokenName && !t.opensLine && !isInfinity(t.text) {
		r.column(t) // a variable, even if it is spelled like a keyword
	}
	left := r.expression(false)
	first := r.relation()
	if left.empty && label == nil {
		r.fail(first, "expected a row before %v", first)
	}
	var terms []term
	var allowed interval
	if !left.hasVariables() && !left.empty && r.variableFollows() {
		middle := r.expression(false)
		if r.peek(0).isRelation() {
			second, right := r.take(), r.rightSide()
			terms, allowed = r.between(&left, first, &middle, second, &right)
		} else {
			terms, allowed = r.relate(&left, first.kind, &middle)
		}
	} else {
		right := r.rightSide()
		terms, allowed = r.relate(&left, first.kind, &right)
	}
	if t := r.peek(0); t.kind == tokenArrow || t.kind == tokenLess && r.peek(1).kind == tokenArrow {
		r.fail(t, "-> makes an indicator constraint, which a linear program cannot have")
	}
	r.addRow(start.at, label, terms, allowed)
}

// variableFollows reports whether the first term to come has a variable.
func (r *cplexReader) variableFollows() bool {
	for k := 0; ; k++ {
		if t := r.peek(k); k > 0 && t.opensLine || !t.isSign() && t.kind != tokenNumber && t.kind != tokenTimes {
			return t.kind == tokenName && (k == 0 || !t.opensLine)
		}
	}
}

func (r *cplexReader) relation() *token {
	t := r.peek(0)
	switch {
	case t.isRelation():
		return r.take()
	case t.kind == tokenOpen:
		r.failOperand(t)
	case t.opensLine:
		r.failAt(r.lastEnd, "expected <=, >= or = and a number after this, but found %v", t)
	}
	r.fail(t, "expected +, -, <=, >= or =, but found %v", t)
	return nil
}

// readBound reads "x free", "x <= 4", "1 <= x" or "1 <= x <= 4".
func (r *cplexReader) readBound() {
	start := r.peek(0)
	allowed := interval{minusInf, plusInf, 0}
	if r.columns.find(start.text) < 0 || r.peek(2).kind == tokenName && r.columns.find(r.peek(2).text) >= 0 {
		if left, ok := r.constant(); ok {
			if !r.peek(0).isRelation() {
				r.fail(start, boundForms)
			}
			allowed = r.limit(&expression{}, flipped(r.take().kind), &left)
		}
	}
	name := r.take()
	if name.kind != tokenName {
		r.fail(name, boundForms)
	}
	switch t := r.peek(0); {
	case t.is("free") && allowed.sides == 0:
		r.take()
		allowed.sides = lowerGiven | upperGiven
	case t.isRelation():
		r.take()
		right, ok := r.constant()
		if next := r.peek(0); !ok || !next.opensLine && next.gap == 0 {
			r.fail(next, boundForms)
		}
		other := r.limit(&expression{}, t.kind, &right)
		if other.sides&allowed.sides != 0 {
			r.fail(t, "the two relations of a two-sided bound must both be <= or both be >=")
		}
		allowed = allowed.meet(other)
	case allowed.sides == 0:
		r.fail(start, boundForms)
	}
	j := r.declared(name)
	if r.overrides(j, allowed) {
		r.note(name.at, "a bound of %s is given more than once; the last one counts", name.text)
	}
	r.setBounds(j, allowed)
}

const boundForms = "a bound has the form x <= 4, x >= 1, 1 <= x <= 4, x = 2 or x free; anything else belongs under Subject To"
