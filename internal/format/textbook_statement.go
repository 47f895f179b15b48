package format

import "bytes"

// side is what stands on one side of a relation: an expression, or the subjects of a declaration.
type side struct {
	expression
	subjects []subject // in place of the expression, if it is only names
}

func (s *side) isConstant() bool { return s.subjects == nil && !s.hasVariables() }

// readStatement reads a row, a bound or a declaration.
func (r *textbookReader) readStatement(label []byte) {
	start := r.peek(0)
	r.statementAt = start.at
	if r.readLeadingAttribute() {
		return
	}
	sides := r.sides[:0]
	sides = append(sides, r.readSide(nil))
	if subjects := sides[0].subjects; subjects != nil && !r.peek(0).isRelation() {
		r.readDeclaration(start, subjects)
		return
	}
	relations := r.relations[:0]
	for t := r.peek(0); t.isRelation() && (!t.opensLine || !r.closing); t = r.peek(0) {
		if r.take(); len(t.text) == 1 && t.kind != tokenEqual {
			r.note(t.at, "a linear program has no strict inequalities, so < is read as <= and > as >=", nil)
		}
		r.closing = r.closing || !sides[len(sides)-1].isConstant()
		relations, sides = append(relations, t), append(sides, r.readSide(t))
	}
	r.sides, r.relations = sides, relations
	if len(relations) == 0 {
		r.failNoRelation()
	}
	var subjects []subject
	for _, s := range sides {
		if s.subjects != nil {
			subjects = s.subjects
		}
	}
	tail := r.endStatement(subjects)
	if tail.attributes != 0 && len(subjects) == 1 && subjects[0].name != nil && !start.opensLine {
		r.note(start.at, "what ends this line is applied only to the last variable on it: %s", subjects[0].name.text)
	}
	switch {
	case len(sides) == 3 && sides[0].isConstant() && sides[2].isConstant():
		r.addTwoSided(start, label, tail)
	default:
		r.checkChain()
		for k, relation := range relations {
			r.addRelation(start, label, sides[k], relation.kind, sides[k+1], tail)
			label = nil
		}
	}
}

func (r *textbookReader) failNoRelation() {
	t := r.peek(0)
	r.failStray(t)
	switch {
	case t.opensLine:
		r.failAt(r.lastEnd, "this has no relation; a row needs <=, >= or =, and a remark needs # before it")
	case t.kind == tokenComma:
		r.fail(t, "a list of variables needs a relation such as >= 0 after it, or a word such as free or nonnegative")
	case t.kind == tokenNumber && r.peek(1).kind == tokenSlash:
		r.fail(t, "expected a sign or a relation before %v; write a mixed number as one fraction, such as 3/2", t)
	}
	r.fail(t, "expected +, -, <=, >= or = before %v; a remark needs # before it", t)
}

// readSide reads one side of a relation. The relation before it is nil for the first.
func (r *textbookReader) readSide(before *token) side {
	at := r.peek(0).at
	if !r.closing {
		if subjects := r.readSubjects(before); subjects != nil {
			return side{expression{at: at}, subjects}
		}
	}
	if t := r.peek(0); before != nil && t.opensLine && r.relationAhead(1) {
		r.failAt(r.lastEnd, "expected a number or a variable after %v", before)
	}
	r.afterRelation = before != nil
	return side{expression: r.expression()}
}

// checkChain accepts x >= y >= 0, but not what may be two rows run together.
func (r *textbookReader) checkChain() {
	for k := 1; k < len(r.relations); k++ {
		middle, relation := &r.sides[k], r.relations[k]
		if relation.kind != r.relations[0].kind || !middle.constant.isZero() || middle.to-middle.from > 1 || middle.isConstant() {
			r.fail(relation, "a second relation in one row; put each row on its own line, or a comma between them")
		}
	}
}

// asExpression turns a lone name into a term.
func (r *textbookReader) asExpression(s side) expression {
	if s.subjects == nil {
		return s.expression
	}
	first := s.subjects[0]
	if len(s.subjects) > 1 || first.name == nil || first.last != nil {
		r.failAt(s.at, "a list of variables can only be compared with a number")
	}
	r.closing = false
	r.terms = append(r.terms, term{r.variable(first.name), one})
	return expression{from: len(r.terms) - 1, to: len(r.terms), at: s.at}
}

// addRelation adds "left relation right".
func (r *textbookReader) addRelation(start *token, label []byte, left side, relation tokenKind, right side, tail ending) {
	if left.isConstant() && !right.isConstant() {
		left, relation, right = right, flipped(relation), left
	}
	if left.subjects != nil && right.isConstant() {
		allowed := r.limit(&expression{}, relation, &right.expression)
		r.limitSubjects(start, label, left.subjects, allowed, tail)
		return
	}
	a, b := r.asExpression(left), r.asExpression(right)
	terms, allowed := r.relate(&a, relation, &b)
	if len(r.relations) > 1 && len(terms) == 1 && terms[0].n == one && isSignLimit(allowed) { // the end of x >= y >= 0
		r.addSign(start.at, terms[0].col, allowed, false)
		return
	}
	r.addTerms(start, label, terms, allowed, r.underBounds, tail)
}

func (r *textbookReader) addTwoSided(start *token, label []byte, tail ending) {
	middle := &r.sides[1]
	terms, allowed := r.between(&r.sides[0].expression, r.relations[0], &middle.expression, r.relations[1], &r.sides[2].expression)
	if middle.subjects == nil {
		r.addTerms(start, label, terms, allowed, r.underBounds || label == nil, tail)
		return
	}
	if len(middle.subjects) > 1 {
		r.note(start.at, "both limits are applied to every variable in the list: %s", r.lex.text[start.at:r.lastEnd])
	}
	tail.twoSided = true
	r.limitSubjects(start, label, middle.subjects, allowed, tail)
}

// addTerms adds a row, or a bound if that is allowed and there is one variable.
func (r *textbookReader) addTerms(start *token, label []byte, terms []term, allowed interval, asBound bool, tail ending) {
	if tail.attributes != 0 || tail.indices != nil {
		r.fail(start, "what follows this row can only follow a list of variables; write it on a line of its own")
	}
	if len(terms) == 1 && !terms[0].n.isZero() {
		if asBound {
			r.addBound(terms[0].col, r.divided(start.at, allowed, terms[0]))
			return
		}
		r.noteLowerLimit(terms[0], allowed)
	}
	if len(r.terms) == 0 && label == nil {
		r.note(start.at, "this row has no variable: %s", r.lex.text[start.at:r.lastEnd])
	}
	r.addRow(start.at, label, terms, allowed)
}

// ending is what may follow the last side of a statement and bear on it.
type ending struct {
	attributes attribute
	indices    []indexRange
	twoSided   bool // the statement has a limit on each side of its variables
}

// endStatement reads what follows a statement up to the next: "and integer", "for all j", remarks.
func (r *textbookReader) endStatement(subjects []subject) (tail ending) {
	for {
		if subjects != nil && (r.readIndexRange(subjects, &tail) || r.readTrailingAttribute(&tail)) {
			continue
		}
		t := r.peek(0)
		switch {
		case t.opensLine, t.kind == tokenSemicolon, t.kind == tokenComma && !r.remarkFollowsComma(), t.kind == tokenClose && (r.groups > 0 || t.text[0] == '}'),
			t.kind == tokenColon && (r.inObjective || r.peek(1).opensLine), t.kind == tokenDot && (r.peek(1).gap > 0 || r.peek(1).opensLine):
			return tail
		case t.kind == tokenComma, (t.kind == tokenDots || t.kind == tokenArrow) && (r.peek(1).kind == tokenOpen || isWord(r.peek(1))) && !r.relationAhead(1):
			r.take()
		case t.kind == tokenOpen && r.wrapsStatements():
			return tail
		case t.kind == tokenOpen:
			r.skipBracketedRemark()
		case t.is("for") && (r.peek(1).is("all", "each", "every") || r.peek(2).kind == tokenEqual):
			r.fail(t, "cannot repeat this statement over an index; write out each row")
		case t.kind == tokenName && attributeOf(t) == 0 && r.isKeyword(0) && !t.is("for") && senseOf(t.text) == noSense:
			return tail
		case (t.kind == tokenName || t.kind == tokenNumber) && t.gap > 0 && !changesMeaning(t) && r.statementAhead():
			r.checkNextRow(t)
			return tail
		case isWord(t) && !r.isVariable(t) && !r.inObjective:
			r.skipRemark()
		default:
			r.failTrailing(t)
		}
	}
}

// remarkFollowsComma reports whether the comma at hand is followed by a remark in brackets that ends the line.
func (r *textbookReader) remarkFollowsComma() bool {
	if t := r.peek(1); t.kind != tokenOpen || t.opensLine {
		return false
	}
	end := r.closerAhead(1)
	return end > 0 && r.peek(end+1).opensLine && !r.relationAhead(2)
}

// checkNextRow vets a row that follows another with only blanks between them.
func (r *textbookReader) checkNextRow(t *token) {
	switch {
	case r.inObjective && t.gap < 2:
		r.fail(t, "cannot tell where the objective ends; put \"subject to\" or a new line before the first row")
	case t.isInteger() && t.gap < 2 && (len(t.text) == 3 || r.peek(1).kind == tokenSlash):
		r.fail(t, "cannot tell whether %v belongs to the number before it or starts a new row; close the gap, or put a comma in it", t)
	}
}

func (r *textbookReader) failTrailing(t *token) {
	r.failStray(t)
	switch {
	case t.is("or", "if", "unless", "either"):
		r.fail(t, "a linear program cannot have %v: all of its rows hold at once", t)
	case t.kind == tokenNumber:
		r.fail(t, "expected a sign before %v; write a number without blanks, and a mixed number as one fraction", t)
	case t.kind == tokenName && r.isVariable(t):
		r.fail(t, "expected + or - before %v; a linear program cannot multiply two variables", t)
	}
	r.fail(t, "expected +, - or the end of the statement, but found %v; a remark needs # before it", t)
}

// skipRemark passes over words that follow a row, such as a unit.
func (r *textbookReader) skipRemark() {
	start := r.peek(0)
	for t := start; !t.opensLine && t.kind != tokenSemicolon && t.kind != tokenComma && t.kind != tokenOpen; t = r.peek(0) {
		if t.is("and") && r.relationAhead(1) {
			break
		}
		if t.isRelation() || t.kind == tokenPlus || t.kind == tokenTimes || changesMeaning(t) || attributeOf(t) != 0 || t == start && t.is("of", "per") ||
			t.kind == tokenMinus && r.isVariable(r.peek(1)) || t.kind == tokenClose && r.groups > 0 {
			if t.is("or", "if", "unless", "either") {
				r.failTrailing(t)
			}
			r.fail(t, "%v may change the meaning of the row; write that in numbers and signs, or start a remark with #", t)
		}
		r.take()
	}
	r.note(start.at, "skipped as a unit or remark: %s", r.lex.text[start.at:r.lastEnd])
}

// closerAhead returns how far ahead the bracket that opens k tokens ahead is closed, or zero if it is
// not closed soon and on its line.
func (r *textbookReader) closerAhead(k int) int {
	const longest = 64
	for end, depth := k+1, 1; end < k+longest && !r.peek(end).opensLine; end++ {
		depth += btoi(r.peek(end).kind == tokenOpen) - btoi(r.peek(end).kind == tokenClose)
		if depth == 0 {
			return end
		}
	}
	return 0
}

// atBracketedRemark tells "4 (labour)" and "4 (1)" from "4 (x + y)".
func (r *textbookReader) atBracketedRemark() bool {
	end := r.closerAhead(0)
	if end == 0 {
		return false
	}
	if next := r.peek(end + 1); !next.opensLine && (next.isSign() || next.isRelation() || next.kind == tokenTimes || next.kind == tokenSlash || r.isVariable(next) && next.gap == 0) {
		return false
	}
	arithmetic, prose := false, false
	for k := 1; k < end; k++ {
		t := r.peek(k)
		arithmetic = arithmetic || t.isSign() || t.kind == tokenTimes || t.kind == tokenSlash || t.kind == tokenNumber && r.peek(k+1).kind == tokenName && r.isVariable(r.peek(k+1))
		prose = prose || isWord(t) && !r.isVariable(t)
	}
	return prose && (!r.inObjective || !arithmetic) || !arithmetic && r.peek(0).gap > 0 && (!r.inObjective || r.lastIsName())
}

// lastIsName reports whether the last token taken was not a number.
func (r *textbookReader) lastIsName() bool {
	before := bytes.TrimRight(r.lex.text[max(r.lastEnd-maxDigits, 0):r.lastEnd], "0123456789.")
	return len(before) > 0 && (isLetter(before[len(before)-1]) || before[len(before)-1] >= 0x80 || before[len(before)-1] == '_')
}

const attributeApart = "cannot tell which variables %v is about; write it on a line of its own, as in: x, y %s"

func (r *textbookReader) skipBracketedRemark() {
	start, end := r.peek(0), r.closerAhead(0)
	if end == 0 {
		r.fail(start, "this %s is not closed on its line; a long remark needs # before it", start.text)
	}
	variables, arithmetic, sign := false, false, false
	for k := 1; k < end; k++ {
		t := r.peek(k)
		sign = sign || attributeOf(t)&^nonnegative != 0 || t.is("negative")
		if a := attributeOf(t); a&(integer|zeroOrOne) != 0 || a != 0 && end == 2 && a != nonnegative {
			r.fail(t, attributeApart, t, show(t.text))
		}
		if text := string(t.text); text == "≠" || text == "!=" || text == "<>" || t.is("except", "excluding", "but") && (r.isVariable(r.peek(k+1)) || r.peek(k+1).is("for", "i", "j")) {
			r.fail(t, "%v makes an exception, which is not read; list the variables that are meant, or start a remark with #", t)
		}
		variables, arithmetic = variables || r.isVariable(t), arithmetic || t.kind == tokenPlus || t.kind == tokenMinus && t.gap > 0
	}
	if variables && arithmetic && !r.surveying {
		r.fail(start, "this may be a remark or a factor; put * before a factor, or # before a remark")
	}
	r.skip(end + 1)
	switch remark := r.lex.text[start.at:r.lastEnd]; {
	case variables && end == 2:
		r.note(start.at, "skipped as a remark: %s; put * before it if it is a factor", remark)
	case variables && sign:
		r.note(start.at, "skipped as a remark: %s; a sign counts only outside brackets", remark)
	}
}
