package format

import (
	"bytes"
	"strings"
	"unicode/utf8"
)

// Textbook notation has no grammar that its writers agree on, and much depends on which words are
// variables: "40 hours" is a number and a remark, "40 chairs" a term. So the text is read twice. The
// survey gathers the variables and passes over what it cannot read; the second reading knows them all,
// and builds the model or refuses it.

type textbookReader struct {
	*parser
	words       *vocabulary
	surveying   bool
	objectiveAt int // where the line of the objective starts
	line        int // counts the lines that start a statement
	underBounds bool
	item        int  // the number of the last line numbered as "1."
	bullets     bool // a dash at the start of a line is not a minus
	spacedSigns bool // the text has " + "
	dashes      struct{ lines, dashed, signs int }

	expressionState
	signState
}

func readTextbook(doc *document) (*File, error) {
	text, anchors, f := tidy(doc.text)
	if f != nil {
		return nil, doc.errorAt(f.at, f.message)
	}
	words := &vocabulary{}
	start := func(detached bool) *textbookReader {
		r := &textbookReader{parser: newParser(doc, Textbook), words: words}
		r.lex.text, r.lex.detached, r.anchors = text, detached, anchors
		return r
	}
	objectiveAt, detached := start(false).findObjective()

	survey := start(detached)
	survey.objectiveAt, survey.surveying = objectiveAt, true
	survey.survey()

	r := start(detached)
	r.objectiveAt, r.spacedSigns = objectiveAt, bytes.Contains(text, []byte(" + "))
	d := survey.dashes
	r.bullets = d.lines > 1 && d.dashed == d.lines && d.signs > 0
	return r.run(func() {
		switch {
		case r.bullets:
			r.note(nowhere, "every row starts with a dash, which is read as a bullet and not as a minus", nil)
		case d.lines > 1 && d.dashed == d.lines:
			r.note(nowhere, "every row starts with a dash, which is read as a minus; remove the dashes if they are bullets", nil)
		}
		if detached {
			r.note(objectiveAt, "a number that follows a letter and a blank is read as its subscript: x 1 is x1", nil)
		}
		r.readModel()
	})
}

// survey reads the text for its variables.
func (r *textbookReader) survey() {
	const patience = 1000 // faults, after which the second reading is sure to meet one
	for faults := 0; faults < patience && r.peek(0).kind != tokenEnd; {
		start := r.peek(0).at
		if catch(r.readNext) != nil {
			faults++
			for t := r.peek(0); t.kind != tokenEnd && (!t.opensLine || t.at == start); t = r.peek(0) {
				r.take()
			}
		}
	}
}

func (r *textbookReader) readModel() {
	if r.objectiveAt < 0 {
		r.fail(r.peek(0), "found no objective; a model has a line such as: max 3x + 4y")
	}
	r.declareVariables()
	for r.peek(0).kind != tokenEnd {
		r.readNext()
	}
	if !r.objectiveRead {
		r.failAt(r.objectiveAt, "the objective runs on from the line before it; finish that line")
	}
	r.checkVariables()
	r.settleSigns()
}

// readNext reads one statement, heading or mark of punctuation.
func (r *textbookReader) readNext() {
	r.beginStatement()
	t := r.peek(0)
	r.depth = 0
	r.closing, r.afterRelation, r.inList, r.inObjective = false, false, false, false
	if t.opensLine {
		r.line++
	}
	switch {
	case t.at == r.objectiveAt:
		r.readObjective()
	case t.opensLine && t.at < r.objectiveAt && r.isTitle():
		r.skipLine("skipped as a title or remark: %s")
	case r.punctuation(), r.readHeading():
	case t.opensLine && r.isProse():
		r.skipLine("skipped as a remark: %s")
	default:
		r.readLabelled()
	}
}

func (r *textbookReader) skipLine(message string) {
	start := r.take()
	words := start.kind == tokenName || start.kind == tokenNumber
	for !r.peek(0).opensLine {
		words = r.take().kind == tokenName || words
	}
	if _, length := headingOf(start); words && (length == 0 || r.lastEnd > start.at+len(start.text)+1) {
		r.note(start.at, message, r.lex.text[start.at:r.lastEnd])
	}
}

// punctuation takes a token that only separates or decorates statements.
func (r *textbookReader) punctuation() bool {
	switch t := r.peek(0); {
	case t.kind == tokenComma, t.kind == tokenSemicolon, t.kind == tokenDot, t.kind == tokenColon:
	case t.kind == tokenDots && (r.peek(1).opensLine && t.text[0] == '-'):
	case t.kind == tokenTimes && t.opensLine:
	case t.kind == tokenClose && (t.text[0] == '}' || r.groups > 0):
		r.groups = max(r.groups-1, 0)
	case t.kind == tokenOpen && r.wrapsStatements():
		r.groups++
	case t.is("and") && !r.isVariable(t):
	default:
		return false
	}
	r.take()
	return true
}

// wrapsStatements reports whether the bracket at hand holds a relation, or is a brace left open.
func (r *textbookReader) wrapsStatements() bool {
	for k, depth := 1, 1; depth > 0 && depth <= maxDepth; k++ {
		switch t := r.peek(k); {
		case t.opensLine:
			return r.peek(0).text[0] == '{'
		case t.isRelation():
			return depth == 1
		case t.kind == tokenOpen:
			depth++
		case t.kind == tokenClose:
			depth--
		}
	}
	return false
}

type headingKind uint8

const (
	noHeading headingKind = iota
	rowsHeading
	boundsHeading
	neutralHeading // leaves the section as it is
)

// headingOf returns the kind of heading that a single word is, and 1; or noHeading and 0.
func headingOf(t *token) (headingKind, int) {
	switch {
	case t.is("st", "sto", "subjectto", "constraints", "restrictions", "nebenbedingungen"):
		return rowsHeading, 1
	case t.is("bounds"):
		return boundsHeading, 1
	case t.is("where", "with", "end"):
		return neutralHeading, 1
	}
	return noHeading, 0
}

// heading returns the kind of the heading that starts k tokens ahead, and its number of tokens.
func (r *textbookReader) heading(k int) (kind headingKind, length int) {
	t := r.peek(k)
	if t.kind != tokenName {
		return noHeading, 0
	}
	if t.is("subject", "subjected", "subj", "sub", "such", "so", "s", "sujeto", "sujeito", "sous", "u", "under", "with") {
		for _, phrase := range [...]string{
			"subject to", "subjected to", "subj . to", "subj to", "sub . to", "sub to", "such that", "so that", "s . t .", "s . t",
			"s . to", "s / t", "s . a .", "s . c .", "sujeto a", "sujeito a", "sous contraintes", "sous les contraintes", "u . d . n .",
			"under the constraints", "under constraints", "with constraints", "with the constraints",
		} {
			if length = r.phrase(k, phrase); length > 0 {
				for r.peek(k+length).is("the", "following", "constraints", "constraint", "conditions", "restrictions") && !r.peek(k+length).opensLine {
					length++
				}
				return rowsHeading, length
			}
		}
	}
	if next := r.peek(k + 1); r.isVariable(t) || next.isRelation() || t.is("end") && next.kind == tokenColon {
		return noHeading, 0
	}
	return headingOf(t)
}

// phrase returns the number of tokens in a phrase, if it starts k tokens ahead, or else zero.
func (r *textbookReader) phrase(k int, phrase string) (length int) {
	for word := range strings.SplitSeq(phrase, " ") {
		if t := r.peek(k + length); !t.is(word) && string(t.text) != word {
			return 0
		}
		length++
	}
	return length
}

func (r *textbookReader) readHeading() bool {
	kind, length := r.heading(0)
	if kind == noHeading {
		return false
	}
	r.skip(length)
	r.runOn = false
	if kind != neutralHeading {
		r.underBounds = kind == boundsHeading
	}
	return true
}

// isTitle reports whether a line before the objective says nothing about the model: it has no
// relation, or explains a variable, as in "x1 = number of chairs".
func (r *textbookReader) isTitle() bool {
	equation, words, arithmetic := false, false, false
	for k := 0; k == 0 || !r.peek(k).opensLine; k++ {
		switch t, next := r.peek(k), r.peek(k+1); {
		case t.kind == tokenLess || t.kind == tokenGreater:
			return false
		case t.kind == tokenEqual:
			if k > 0 && r.isVariable(r.peek(k-1)) && (r.isFormula(k+1) || k > 2 && r.peek(k-2).isSign() && next.kind == tokenNumber) {
				return false
			}
			equation = true
			words = words || next.opensLine || isWord(next) && !r.isVariable(next) && !r.peek(k+2).isSign()
		case t.kind == tokenName && next.kind == tokenName && !next.opensLine:
			if attributeOf(next) != 0 && (r.isVariable(t) || !isWord(t)) || attributeOf(t) != 0 && (r.isVariable(next) || !isWord(next)) || next.is("in") && !isWord(t) ||
				k > 0 && r.isVariable(r.peek(k-1)) && t.is("be", "is", "are") && attributeOf(next) != 0 {
				return false
			}
			words = true
		case t.kind == tokenName || t.kind == tokenNumber:
			arithmetic = true
		}
	}
	return !equation || words || !arithmetic
}

// isFormula reports whether the line, from k tokens ahead, is a sum with a variable in it and no other words.
func (r *textbookReader) isFormula(k int) bool {
	variable, arithmetic := false, false
	for t := r.peek(k); !t.opensLine && !t.isRelation() && t.kind != tokenComma; t = r.peek(k) {
		next := r.peek(k + 1)
		if t.kind == tokenName && (next.kind == tokenName && !next.opensLine || isWord(t) && !r.isVariable(t)) {
			return false
		}
		variable, arithmetic = variable || t.kind == tokenName, arithmetic || t.isSign() || t.kind == tokenNumber
		k++
	}
	return variable && arithmetic
}

// isProse reports whether a line after the objective is words alone, none of which could bear on the model.
func (r *textbookReader) isProse() bool {
	k := 0
	for ; k == 0 || !r.peek(k).opensLine; k++ {
		switch t := r.peek(k); t.kind {
		case tokenName:
			if r.isVariable(t) || attributeOf(t) != 0 || changesMeaning(t) || senseOf(t.text) != noSense || t.is("all", "variables", "positive", "negative") {
				return false
			}
		case tokenDot, tokenComma, tokenOpen, tokenClose, tokenMinus:
		default:
			return false
		}
	}
	next := r.peek(k)
	return isWord(r.peek(0)) && !next.isRelation() && (k > 2 || !next.isSign()) && r.peek(k-1).kind != tokenMinus
}

// isWord reports whether a token looks more like a word than like the name of a variable.
func isWord(t *token) bool {
	return t.kind == tokenName && utf8.RuneCount(t.text) > 1 && !bytes.ContainsAny(t.text, "0123456789_[(")
}

// changesMeaning reports whether a word cannot be passed over as a remark.
func changesMeaning(t *token) bool {
	return t.is("or", "if", "unless", "either", "not", "except", "otherwise", "whole", "twice", "half", "times", "plus", "minus", "percent",
		"dozen", "hundred", "thousand", "million", "billion", "lakh", "lakhs", "crore", "mio", "bn", "sum", "must", "cannot")
}

// readLabelled reads a statement with whatever stands before it.
func (r *textbookReader) readLabelled() {
	t := r.peek(0)
	dashed := t.opensLine && t.kind == tokenMinus && r.peek(1).gap > 0
	if r.dashes.lines += btoi(t.opensLine); dashed {
		r.dashes.dashed++
		r.dashes.signs += btoi(r.peek(1).kind == tokenName && (r.peek(2).kind == tokenComma || r.peek(2).kind == tokenGreater && string(r.peek(3).text) == "0"))
		if r.bullets {
			r.take()
		}
	}
	if r.runOn && r.peek(0).isSign() {
		r.fail(t, "cannot tell where the objective ends and the first row starts; put \"subject to\" between them")
	}
	r.runOn = false
	r.skipItemNumber()
	switch t := r.peek(0); {
	case t.is("answer", "ans", "solution", "optimum", "result") && r.peek(1).kind == tokenColon:
		r.fail(t, "what follows %v would be read as rows; remove it, or put # before each of its lines", t)
	case t.is("var", "param", "set") && r.peek(1).kind == tokenName && r.peek(1).gap == 1 && r.labelLength() == 0:
		r.fail(t, "this looks like AMPL or MathProg, which is not read; glpsol --math FILE --wlp OUT converts it")
	case t.is("for") && r.peek(1).is("all", "each", "every"):
		r.skipQuantifier()
	case t.is("let") && r.peek(1).kind == tokenName && r.peek(2).kind == tokenEqual:
		r.take()
	}
	label, labelled := r.label()
	r.checkOpeningName()
	if labelled {
		if next := r.peek(0); next.kind == tokenEnd || next.opensLine && r.labelLength() > 0 || r.readHeading() {
			return // it was a heading
		}
	}
	if t := r.peek(0); senseOf(t.text) != noSense && !r.isVariable(t) {
		if r.peek(1).kind == tokenOpen && r.peek(1).gap == 0 {
			r.fail(t, "%s(...) is not linear; write a row for each of its arguments", show(t.text))
		}
		r.fail(t, "a second objective; a linear program has one")
	}
	r.readStatement(label)
}

// checkOpeningName looks at the name that opens a statement, where it is met for the first time.
func (r *textbookReader) checkOpeningName() {
	t, next := r.peek(0), r.peek(1)
	switch {
	case r.surveying || t.kind != tokenName:
	case t.at < r.objectiveAt && next.kind == tokenEqual && r.isFormula(2):
		r.signOf(r.variable(t)).defined = true
	case isWord(t) && next.isSign() && next.gap == 2 && r.peek(2).gap == 0 && r.words.firstUse(t.text) == t.at:
		r.note(t.at, "read as a variable; if it is a label, put a colon after it: %s", t.text)
	}
}

// skipQuantifier passes over a leading "for all j," that does not restrict its indices.
func (r *textbookReader) skipQuantifier() {
	start := r.peek(0)
	r.skip(2)
	for t := r.peek(0); t.kind == tokenComma || t.kind == tokenColon || t.is("and", "i", "j", "k", "t") && !r.isVariable(t); t = r.peek(0) {
		r.take()
	}
	if _, indices := splitIndices(r.peek(0).text); indices == nil || !r.peek(1).isRelation() {
		r.fail(start, "write the variable first and its index after it, as in: xj >= 0 for j = 1, 2")
	}
}

func btoi(b bool) int {
	if b {
		return 1
	}
	return 0
}

const itemNumber = "read as the number of the line, not as a coefficient: %s"

// skipItemNumber passes over the "1.", "2)", "(3)" or "(iv)" of a numbered list.
func (r *textbookReader) skipItemNumber() {
	t, second, third := r.peek(0), r.peek(1), r.peek(2)
	isItem := func(t *token) bool { return t.kind == tokenNumber || t.kind == tokenName }
	switch {
	case t.isInteger() && second.kind == tokenDot && second.gap == 0 && !third.opensLine:
		n := int(r.number(t, t.text[:min(len(t.text), 9)], false).value)
		if n != 1 && n != r.item+1 && r.item > 0 || r.item == 0 && n > 2 {
			r.fail(t, "%s. may number the line or be a coefficient; write %[1]s) or leave out the point", show(t.text))
		}
		if r.item == 0 && n > 1 {
			r.note(t.at, itemNumber, t.text)
		}
		r.item = n
		r.skip(2)
	case isItem(t) && second.kind == tokenClose && r.groups == 0:
		r.skip(2)
	case t.kind == tokenOpen && isItem(second) && third.kind == tokenClose && !r.peek(3).isRelation() && r.peek(3).gap > 0:
		if next := r.peek(3); next.kind == tokenTimes || next.kind == tokenSlash || r.isVariable(second) && next.isSign() && r.peek(4).gap > 0 {
			return
		}
		if second.kind == tokenNumber && (r.peek(3).kind == tokenName || r.peek(3).kind == tokenOpen) {
			r.note(t.at, itemNumber, r.lex.text[t.at:third.at+1])
		}
		r.skip(3)
	}
}

// labelLength returns the number of tokens up to and including the colon of a label, or zero.
func (r *textbookReader) labelLength() int {
	const longest = 24
	for k := 0; k < longest && (k == 0 || !r.peek(k).opensLine); k++ {
		switch t := r.peek(k); {
		case t.kind == tokenColon:
			if before, next := r.peek(max(k-1, 0)), r.peek(k+1); before.kind == tokenNumber && next.kind == tokenNumber && t.gap == 0 && next.gap == 0 && k == 1 {
				r.fail(t, "%s:%s may be a label, or a decimal point that was garbled in copying; retype it", show(before.text), show(next.text))
			}
			return k + 1
		case t.isRelation() || t.kind == tokenPlus || t.kind == tokenSemicolon || k > 0 && attributeOf(t) != 0 && r.isVariable(r.peek(k-1)):
			return 0
		}
	}
	return 0
}

// label takes the words before a colon, or before a wide gap as in a table, and makes a name of them.
func (r *textbookReader) label() (name []byte, found bool) {
	length := r.labelLength()
	if t := r.peek(0); length == 0 && t.kind == tokenName && len(t.text) > 1 && !r.isVariable(t) && attributeOf(t) == 0 && senseOf(t.text) == noSense && !isFunction(t) && !changesMeaning(t) {
		k := 1
		for k < 8 && r.peek(k).gap < 2 && (r.peek(k).kind == tokenName || r.peek(k).isInteger()) {
			k++
		}
		if next := r.peek(k); next.gap == 2 && !next.opensLine && (next.kind == tokenNumber || next.kind == tokenName && attributeOf(next) == 0 && !next.is("in", "is", "are")) {
			length = k
		}
	}
	hasWord := false
	for range length {
		if t := r.take(); t.kind == tokenName || t.kind == tokenNumber {
			if len(name) > 0 {
				name = append(name, '_')
			}
			name, hasWord = append(name, t.text...), hasWord || t.kind == tokenName
		}
	}
	if !hasWord {
		name = nil
	}
	return name, length > 0
}
