package format

import (
	"bytes"
	"math"
	"unicode/utf8"
)

// expressionState is what the textbook reader keeps for arithmetic.
type expressionState struct {
	depth         int  // of parentheses
	groups        int  // brackets that are open around whole statements
	closing       bool // the side being read follows one with variables, so a remark or another row may follow it
	afterRelation bool // the side being read is not the first, so it ends with its line
	inList        bool // commas separate numbers
	objectiveRead bool
	runOn         bool // the objective went on over a line that starts with a sign

	statementAt int
	searched    stretch // by relationAhead
	sides       []side
	relations   []*token

	decimalComma  bool   // a number is written like 2,5
	groupingPoint *token // the first that is written like 1.500
}

// expression reads a sum of products.
func (r *textbookReader) expression() expression {
	e := expression{from: len(r.terms), at: r.peek(0).at}
	for first := true; first || r.sumContinues(); first = false {
		if t := r.peek(0); !first && r.closing && t.kind == tokenMinus && r.peek(1).kind == tokenOpen && r.peek(2).isInteger() && r.peek(4).opensLine {
			r.fail(t, "this may subtract %s or number the row; remove the dash or the parentheses", show(r.peek(2).text))
		}
		sign := r.signs()
		part := r.product(first)
		if sign != one {
			r.scale(&part, sign)
		}
		if !first && (part.constant.isInf() || e.constant.isInf()) {
			r.failAt(part.at, "infinity can only stand alone on one side of a relation")
		}
		e.constant = r.checked(part.at, e.constant.add(part.constant))
	}
	e.to = len(r.terms)
	return e
}

// sumContinues reports whether another term follows. One on a new line does if this side cannot be
// whole yet, or if the line has no relation and so is not a row.
func (r *textbookReader) sumContinues() bool {
	t := r.peek(0)
	switch {
	case !t.isSign():
		return false
	case !t.opensLine || r.depth > 0:
		return true
	case r.afterRelation || r.bullets && t.kind == tokenMinus:
		return false
	case !r.inObjective:
		r.note(t.at, "a line that starts with a sign is read as continuing the row above it, which has no relation yet", nil)
		return true
	}
	for k := 1; !r.peek(k).opensLine; k++ {
		if kind, _ := r.heading(k); kind != noHeading {
			break
		}
		if r.peek(k).isRelation() {
			return false
		}
	}
	r.runOn = true
	return true
}

func (r *textbookReader) scale(e *expression, n number) {
	if (e.constant.isInf() && math.Abs(n.value) != 1) || n.isInf() {
		r.failAt(e.at, "a coefficient must be finite, and within the limit of double precision, about 1.8e308")
	}
	for k := e.from; k < e.to; k++ {
		r.terms[k].n = r.checked(e.at, r.terms[k].n.mul(n))
	}
	if !e.constant.isZero() {
		e.constant = r.checked(e.at, e.constant.mul(n))
	}
}

// product reads factors that are joined by * or /, or stand side by side.
func (r *textbookReader) product(firstOfSide bool) expression {
	e := r.factor()
	for {
		t := r.peek(0)
		explicit := (t.kind == tokenTimes || t.kind == tokenSlash) && !t.opensLine
		if !explicit && !r.juxtaposed(&e, firstOfSide) {
			return e
		}
		sign := one
		if explicit {
			if kind, _ := r.heading(1); t.kind == tokenSlash && kind != noHeading {
				r.failOperand(r.peek(1))
			}
			r.take()
			sign = r.signs()
		}
		f := r.factor()
		switch {
		case t.kind == tokenSlash && f.hasVariables():
			r.failAt(e.at, "%s divides by a variable; a linear program can only divide by a number", r.since(e.at))
		case t.kind == tokenSlash && (f.constant.isZero() || f.constant.isInf()):
			r.failAt(f.at, "cannot divide by %s", r.since(f.at))
		case t.kind == tokenSlash:
			r.scale(&e, r.checked(f.at, sign.div(f.constant)))
		case !f.hasVariables():
			r.scale(&e, f.constant.mul(sign))
		case e.hasVariables():
			r.failAt(e.at, "%s multiplies two variables; a linear program can only multiply a variable by a number", r.since(e.at))
		default:
			f.at = e.at
			r.scale(&f, e.constant.mul(sign))
			e = f
		}
	}
}

// since returns the text from an offset to the last token taken, for a message.
func (r *textbookReader) since(at int) string { return show(r.lex.text[at:max(r.lastEnd, at)]) }

// juxtaposed reports whether the next token multiplies e with no sign between them.
func (r *textbookReader) juxtaposed(e *expression, firstOfSide bool) bool {
	t := r.peek(0)
	switch {
	case t.opensLine:
		return false
	case t.kind == tokenOpen:
		return (!r.afterRelation && !r.inObjective || r.depth > 0 || !r.atBracketedRemark()) && !r.wrapsStatements()
	case t.kind != tokenName || t.gap > 0 && r.isKeyword(0):
		return false
	case e.hasVariables():
		return t.gap == 0 || r.isVariable(t) && !r.afterRelation && !r.inObjective
	case !r.closing || !firstOfSide || r.depth > 0:
		return true
	}
	return r.multipliesRightSide(e)
}

// multipliesRightSide decides about a name after the number that opens a right side. It may be a
// variable (x <= 2 y), a unit or remark (x <= 40 hours), or the start of the next row (x >= 0 y >= 0).
func (r *textbookReader) multipliesRightSide(e *expression) bool {
	t, next := r.peek(0), r.peek(1)
	if t.gap > 0 && r.statementAhead() {
		if !e.constant.isZero() && t.gap < 2 {
			r.note(t.at, "a new row is taken to start at %s; put a comma between rows on one line", t.text)
		}
		return false
	}
	arithmetic := !next.opensLine && (next.isSign() && (next.gap > 0 || !isWord(r.peek(2))) || next.kind == tokenTimes || next.isRelation())
	switch {
	case t.gap > 0 && next.kind == tokenComma && r.isVariable(r.peek(2)) && !r.peek(2).opensLine && (r.peek(3).kind == tokenComma || r.peek(3).isRelation()):
		r.fail(t, "%s may end this row or open a list of variables; put the next statement on a line of its own", show(t.text))
	case r.isVariable(t) && t.gap == 2 && !arithmetic && !r.surveying:
		r.fail(t, "%s may be a remark, or multiplied by the number before it; write it as (%[1]s), or close the gap", show(t.text))
	case r.isVariable(t) || arithmetic || bytes.ContainsAny(t.text, "0123456789_"):
		return true
	case (t.gap == 0 || !isWord(t)) && !r.surveying:
		r.fail(t, "%s appears nowhere else, so it may be a unit or a variable; remove it, or state its sign", show(t.text))
	}
	return false
}

// statementAhead reports whether the name or number at hand can open another statement on this line.
func (r *textbookReader) statementAhead() bool {
	t, next := r.peek(0), r.peek(1)
	list := t.gap == 2 && next.kind == tokenComma && r.peek(2).kind == tokenName && !r.peek(2).opensLine
	return r.relationAhead(0) || r.isVariable(t) && !next.opensLine && (list || attributeOf(next) != 0)
}

// relationAhead reports whether a relation comes, from k tokens ahead, before the statement must end.
// It remembers the stretch that it has searched, since a long row may ask at every term.
func (r *textbookReader) relationAhead(k int) bool {
	from := r.peek(k).at
	for ; from < r.searched.from || from >= r.searched.to; k++ {
		t := r.peek(k)
		inNumber := k > 0 && t.gap == 0 && r.peek(k-1).kind == tokenNumber && r.peek(k+1).gap == 0 && r.peek(k+1).kind == tokenNumber
		if t.opensLine || t.isRelation() || t.kind == tokenSemicolon || t.kind == tokenComma && !inNumber || t.kind == tokenName && r.isKeyword(k) {
			r.searched = stretch{from, t.at + 1, t.isRelation() && !t.opensLine}
		}
	}
	return r.searched.endsInRelation
}

// stretch is a part of the text with no relation before its last token.
type stretch struct {
	from, to       int
	endsInRelation bool
}

// isKeyword reports whether the name k tokens ahead is a word of the notation, and not a variable.
func (r *textbookReader) isKeyword(k int) bool {
	t := r.peek(k)
	if kind, _ := r.heading(k); kind != noHeading {
		return true
	}
	return (t.is("and", "for") || attributeOf(t) != 0 || senseOf(t.text) != noSense) && !r.isVariable(t)
}

func isFunction(t *token) bool {
	return t.is("abs", "sqrt", "log", "ln", "exp", "sin", "cos", "tan", "floor", "ceil")
}

// factor reads a number, a variable or an expression in brackets, with any power.
func (r *textbookReader) factor() expression {
	t := r.peek(0)
	e := expression{from: len(r.terms), to: len(r.terms), at: t.at}
	switch {
	case t.kind == tokenNumber:
		e.constant = r.readNumber()
	case t.kind == tokenName && isInfinity(t.text):
		r.take()
		e.constant = plusInf
	case t.kind == tokenName:
		next := r.peek(1)
		if call := next.kind == tokenOpen && next.gap == 0; isFunction(t) && !next.opensLine && (call || next.kind == tokenName) || call && senseOf(t.text) != noSense {
			r.fail(t, "%s is not linear; a linear program can only multiply a variable by a number", show(t.text))
		}
		if next.kind == tokenOpen && next.gap == 0 && t.text[len(t.text)-1] == '_' {
			r.fail(t, "a subscript can hold only letters, digits and commas")
		}
		if kind, _ := r.heading(0); kind != noHeading && t.opensLine || t.at == r.objectiveAt && !r.inObjective {
			r.failAt(r.lastEnd, "expected a number or a variable after this")
		}
		r.terms = append(r.terms, term{r.variable(r.take()), one})
		e.to++
	case t.kind == tokenOpen:
		if r.depth++; r.depth > maxDepth {
			r.fail(t, tooDeep)
		}
		r.take()
		e = r.expression()
		if end := r.peek(0); end.kind != tokenClose || end.text[0] != closerOf(t.text[0]) {
			r.failStray(end)
			r.fail(t, "this %s is not closed: found %v instead", t.text, end)
		}
		r.take()
		e.at = t.at
		r.depth--
	default:
		r.failStray(t)
		if t.opensLine && r.lastEnd > 0 && !r.atStatementStart(t) {
			r.failAt(r.lastEnd, "expected a number or a variable after this, but found %v", t)
		}
		r.fail(t, "expected a number or a variable, but found %v", t)
	}
	if r.peek(0).kind == tokenPower {
		r.power(&e)
	}
	return e
}

func (r *textbookReader) atStatementStart(t *token) bool { return t.at == r.statementAt }

// failStray refuses a token that has a known meaning which a linear program cannot have.
func (r *textbookReader) failStray(t *token) {
	if t.kind == tokenDots && t.text[0] == '.' {
		r.fail(t, "cannot fill in the terms or rows that ... stands for; write them out")
	}
	if t.kind != tokenOther {
		return
	}
	switch c, _ := utf8.DecodeRune(t.text); c {
	case '|':
		r.fail(t, "an absolute value is not linear; bound a new variable by the expression and by its negative")
	case '√':
		r.fail(t, "a root is not linear; write a number as a decimal or a fraction")
	case '∑':
		r.fail(t, "cannot expand a sum over an index; write out its terms")
	case '%':
		r.fail(t, "write a percentage as a decimal, such as 0.2; a comment needs a blank before its %%")
	case '≠', '!', '<':
		r.fail(t, "a linear program cannot say \"not equal\"; use <=, >= or =")
	case '\\':
		r.fail(t, "the LaTeX command \\%s is not understood here; write it in plain signs", show(r.peek(1).text))
	case '?', '£', utf8.RuneError:
		r.fail(t, "%v may be a sign that was lost in copying; retype it as <=, >= or -", t)
	default:
		r.fail(t, "the character %v (U+%04X) has no meaning here; retype it, or start a comment with #", t, c)
	}
}
