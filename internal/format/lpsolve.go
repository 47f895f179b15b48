package format

import "bytes"

type lpSolveReader struct {
	*parser
	boundOnly []*token // variables that were new when they were given a bound
}

func readLPSolve(doc *document) (*File, error) {
	r := lpSolveReader{parser: newParser(doc, LPSolve)}
	return r.run(r.readModel)
}

func (r *lpSolveReader) readModel() {
	r.readObjective()
	for r.peek(0).kind != tokenEnd {
		r.beginStatement()
		switch {
		case r.accept(tokenSemicolon):
		case r.atDeclaration():
			r.readDeclaration()
		default:
			r.readConstraint()
		}
	}
	r.checkBoundsOnRows()
	r.warnOfNegativeUpperBounds()
}

func (r *lpSolveReader) readObjective() {
	r.model.Maximize = true
	if t := r.peek(0); r.peek(1).kind != tokenColon {
		r.note(t.at, "the objective has neither max: nor min:, and versions of lp_solve disagree on what that means; maximizing", nil)
	} else if senseOf(t.text) == noSense {
		r.fail(t, "expected max: or min:, which opens a model in lp_solve LP format, but found %v", t)
	} else {
		r.model.Maximize = senseOf(t.text) == maximize
		r.skip(2)
	}
	r.inObjective = true
	e := r.expression()
	r.inObjective = false
	r.setObjective(&e)
	r.endStatement()
}

func (r *lpSolveReader) endStatement() {
	t := r.peek(0)
	switch {
	case r.accept(tokenSemicolon):
	case t.kind == tokenOpen || t.kind == tokenSlash && r.lex.byteAt(t.at+1) == '*':
		r.failOperand(t)
	case t.opensLine:
		r.failAt(r.lastEnd, "expected ; at the end of this statement, but found %v", t)
	default:
		r.fail(t, "expected ; but found %v; every statement ends with a semicolon", t)
	}
}

// expression reads a sum. lp_solve lets the plus between two terms be left out.
func (r *lpSolveReader) expression() expression {
	return r.sum(func(bool) bool { return !r.startsStatement() }, func() bool {
		t := r.peek(0)
		if t.kind != tokenName && t.kind != tokenNumber || r.startsStatement() {
			return t.isSign()
		}
		if t.opensLine {
			return false
		}
		if before := bytes.TrimRight(r.lex.text[:r.lastEnd], "0123456789."); t.kind == tokenNumber && (len(before) == 0 || bytes.IndexByte([]byte(" \t\r\n+-=<>:;"), before[len(before)-1]) >= 0) {
			r.fail(t, "two numbers in a row; put + or - between them, or write one number")
		}
		r.note(t.at, "there is no sign before %s; it is added, not multiplied, as lp_solve does", t.text)
		return true
	})
}

// startsStatement reports whether the next token shows that a semicolon is missing before it.
func (r *lpSolveReader) startsStatement() bool {
	return r.peek(1).kind == tokenColon || r.peek(0).opensLine && r.atDeclaration()
}

func (r *lpSolveReader) atDeclaration() bool {
	next := r.peek(1)
	return (next.kind == tokenName || next.kind == tokenSemicolon) && isLPSolveKeyword(r.peek(0))
}

func isLPSolveKeyword(t *token) bool {
	return t.is("int", "bin", "binary", "free", "sec", "sin", "sos", "sos1", "sos2")
}

func (r *lpSolveReader) readDeclaration() {
	keyword := r.take()
	switch {
	case keyword.is("sec", "sin"):
		r.fail(keyword, "a linear program cannot have semi-continuous variables")
	case keyword.is("sos", "sos1", "sos2"):
		r.fail(keyword, "a linear program cannot have special ordered sets (SOS)")
	}
	for r.peek(0).kind == tokenName && !r.startsStatement() {
		t := r.take()
		r.accept(tokenComma)
		j := r.columns.find(t.text)
		if j < 0 {
			r.note(t.at, "ignored the declaration of %s, which no statement before it uses; check the spelling", t.text)
			continue
		}
		allowed := interval{minusInf, plusInf, lowerGiven | upperGiven}
		if !keyword.is("free") {
			r.markInteger(j)
			allowed.lower, allowed.upper = number{}, one
		}
		if !keyword.is("int") {
			if r.overrides(j, allowed) {
				r.note(t.at, "this declaration replaces the bounds given earlier for %s, as it does in lp_solve", t.text)
			}
			r.setBounds(j, allowed)
		}
	}
	r.endStatement()
}

func (r *lpSolveReader) readConstraint() {
	start := r.peek(0)
	var label []byte
	if start.kind == tokenName && r.peek(1).kind == tokenColon {
		if label = start.text; senseOf(label) != noSense {
			r.fail(start, "a second objective; a linear program has one")
		}
		r.skip(2)
	}
	known := r.columns.len()
	left := r.expression()
	first := r.peek(0)
	if !first.isRelation() {
		if first.kind == tokenOpen || first.kind == tokenSlash {
			r.failOperand(first)
		}
		r.fail(first, "expected <=, >= or =, but found %v", first)
	}
	r.take()
	middle := r.operand()
	if left.empty {
		r.endStatement()
		r.readRange(start, label, first.kind, &middle)
		return
	}
	var terms []term
	var allowed interval
	if second := r.peek(0); second.isRelation() {
		if left.hasVariables() && middle.hasVariables() {
			r.fail(second, "a second relation in one statement; is a semicolon missing before it?")
		}
		r.take()
		right := r.operand()
		terms, allowed = r.between(&left, first, &middle, second, &right)
	} else {
		terms, allowed = r.relate(&left, first.kind, &middle)
	}
	r.endStatement()
	if label != nil || len(r.terms) != 1 {
		r.addRow(start.at, label, terms, allowed)
		return
	}
	if j := terms[0].col; int(j) >= known {
		r.boundOnly = append(r.boundOnly, &token{text: r.columns.name(j), at: start.at, kind: tokenName})
	}
	r.addBound(start, terms[0], allowed)
}

func (r *lpSolveReader) operand() expression {
	e := r.expression()
	if e.empty {
		r.failOperand(r.peek(0))
	}
	return e
}

// addBound applies a relation on one variable. Of two bounds on the same side the tighter counts.
func (r *lpSolveReader) addBound(start *token, t term, allowed interval) {
	allowed = r.divided(start.at, allowed, t)
	r.setBounds(t.col, r.stated(t.col).meet(allowed))
	if r.overrides(t.col, allowed) {
		r.note(start.at, "%s already has a tighter bound, which is kept", r.columns.name(t.col))
	}
}

// readRange applies "name: <= 6", which gives an earlier row its other side.
func (r *lpSolveReader) readRange(start *token, label []byte, relation tokenKind, right *expression) {
	k := r.labels.find(label)
	if k < 0 || right.hasVariables() {
		r.fail(start, "a relation with nothing on its left needs the label of an earlier row, and a number on its right")
	}
	m, i := &r.model, r.labelled[k]
	switch allowed := r.limit(&expression{}, relation, right); {
	case allowed.sides == lowerGiven && rowLower(m, i).isInf():
		setRowLower(m, i, allowed.lower)
	case allowed.sides == upperGiven && rowUpper(m, i).isInf():
		setRowUpper(m, i, allowed.upper)
	default:
		r.fail(start, "row %s already has a limit on this side; a range gives it the other one", show(label))
	}
}

// checkBoundsOnRows refuses "-R1 >= -8" where R1 is a row and no variable: some versions of lp_solve
// take it as a limit on the row.
func (r *lpSolveReader) checkBoundsOnRows() {
	used := r.columnsInRows()
	for _, t := range r.boundOnly {
		switch {
		case used[r.columns.find(t.text)]:
		case r.labels.find(t.text) >= 0 || t.text[0] == 'R' && isNumber(t.text[1:]):
			r.fail(t, "%s may be a row or a new variable; to limit the row, label it and write %[1]s: <= 8", show(t.text))
		default:
			r.note(t.at, unusedVariable, t.text)
		}
	}
}
