package format

import (
	"bytes"
	"slices"
	"strings"
)

// subject is one item in a list of variables: a name, a range of names, or all variables.
type subject struct {
	name *token // nil for all variables
	last *token // the end of a range such as x1, ..., x5
}

// attribute is a set of things that can be said of a variable in words.
type attribute uint8

const (
	free attribute = 1 << iota
	nonnegative
	nonpositive
	integer
	zeroOrOne
	continuous
)

func attributeOf(t *token) attribute {
	switch {
	case t.kind != tokenName || len(t.text) < 3:
	case t.is("free", "unrestricted", "urs", "unconstrained", "unbounded", "unsigned", "arbitrary", "libre", "frei"):
		return free
	case t.is("nonnegative", "nonneg"):
		return nonnegative
	case t.is("nonpositive"):
		return nonpositive
	case t.is("integer", "integers", "int", "integral"):
		return integer
	case t.is("binary", "bin"):
		return zeroOrOne
	case t.is("continuous", "real"):
		return continuous
	}
	return 0
}

// attributeAhead returns the attribute that is spelled k tokens ahead, and its number of tokens.
func (r *textbookReader) attributeAhead(k int) (a attribute, length int) {
	t := r.peek(k)
	if a = attributeOf(t); a != 0 && !r.isVariable(t) {
		for _, rest := range [...]string{"in sign", "( in sign )", "of sign", "variables", "variable", "numbers", "valued", "- valued"} {
			if n := r.phrase(k+1, rest); n > 0 && !r.peek(k+1).opensLine {
				return a, 1 + n
			}
		}
		return a, 1
	}
	if t.kind == tokenOther && (string(t.text) == "≷" || string(t.text) == "≶") && string(r.peek(k+1).text) == "0" {
		return free, 2
	}
	if !t.is("non", "u", "sign", "no", "not", "without") {
		return 0, 0
	}
	for _, p := range [...]struct {
		phrase string
		means  attribute
	}{
		{"non - negative", nonnegative}, {"non negative", nonnegative}, {"non - positive", nonpositive}, {"non positive", nonpositive},
		{"u . r . s", free}, {"sign - free", free}, {"sign free", free}, {"sign unrestricted", free}, {"no sign restriction", free},
		{"not restricted in sign", free}, {"without sign restriction", free},
	} {
		if length = r.phrase(k, p.phrase); length > 0 {
			return p.means, length
		}
	}
	return 0, 0
}

// subjectsAhead returns the list of variables that starts k tokens ahead, and where it ends.
func (r *textbookReader) subjectsAhead(k int) (subjects []subject, end int) {
	if t := r.peek(k); t.is("all", "every", "each", "both", "the", "variables") && !r.isVariable(t) {
		from := k
		for r.peek(k).is("all", "every", "each", "both", "the", "other", "decision", "variables", "variable", "vars") {
			k++
		}
		if a, _ := r.attributeAhead(k); r.peek(k).kind != tokenName || a != 0 || r.peek(k).is("is", "are", "must") {
			return []subject{{}}, k
		}
		if k > from+3 {
			return nil, 0
		}
	}
	for ranged := false; r.peek(k).kind == tokenName && !r.isKeyword(k) && !isInfinity(r.peek(k).text); {
		if ranged {
			subjects[len(subjects)-1].last = r.peek(k)
		} else {
			subjects = append(subjects, subject{name: r.peek(k)})
		}
		for k++; r.peek(k).kind == tokenComma && r.peek(k+1).isInteger() && r.peek(k+1).gap == 0 && r.peek(k+2).kind != tokenName; k += 2 {
			stem, suffix := splitStem(subjects[len(subjects)-1].name.text) // x1,2 is x1, x2
			if len(indexNumbers(suffix)) != 1 {
				break
			}
			subjects = append(subjects, subject{name: &token{kind: tokenName, at: r.peek(k + 1).at, text: slices.Concat(stem, r.peek(k+1).text)}})
		}
		end, ranged = k, false
		for t := r.peek(k); !t.opensLine && k < end+3; t = r.peek(k) {
			isRange := t.kind == tokenDots || t.is("to", "through")
			if !isRange && t.kind != tokenComma && t.kind != tokenSemicolon && !t.is("and") {
				break
			}
			k, ranged = k+1, ranged || isRange
		}
		if k == end {
			break
		}
	}
	return subjects, end
}

// readSubjects takes a list of variables, if that is all there is to the side at hand.
func (r *textbookReader) readSubjects(before *token) []subject {
	t := r.peek(0)
	bracketed := btoi(t.kind == tokenOpen)
	subjects, end := r.subjectsAhead(bracketed)
	if subjects == nil || bracketed == 1 && (len(subjects) < 2 && subjects[0].last == nil || r.peek(end).kind != tokenClose) {
		return nil
	}
	end += bracketed
	next := r.peek(end)
	switch a, _ := r.attributeAhead(end); {
	case before == nil && (next.isRelation() || a != 0 || next.is("is", "are", "in", "must", "has") || next.kind == tokenColon):
	case before == nil && next.kind == tokenOpen && attributeOf(r.peek(end+1)) != 0:
	case before == nil:
		return nil
	case next.kind == before.kind, next.opensLine && !next.isRelation(), next.kind == tokenDot, next.kind == tokenSemicolon, next.is("for", "and"):
	case r.peek(1).kind == tokenComma || r.peek(1).kind == tokenSemicolon || r.peek(1).is("and"):
		subjects, end = []subject{{name: t}}, 1 // the next row follows
	default:
		return nil
	}
	r.skip(end)
	return subjects
}

// readLeadingAttribute reads "free x, y" or "int x".
func (r *textbookReader) readLeadingAttribute() bool {
	start := r.peek(0)
	a, length := r.attributeAhead(0)
	if a == 0 {
		return false
	}
	length += btoi(r.peek(length).kind == tokenColon)
	subjects, end := r.subjectsAhead(length)
	if subjects == nil || r.peek(end).isRelation() || r.peek(end).isSign() && !r.peek(end).opensLine {
		return false
	}
	for r.peek(end).kind == tokenName && !r.peek(end).opensLine && !r.isKeyword(end) {
		subjects = append(subjects, subject{name: r.peek(end)})
		end++
	}
	r.skip(end)
	r.declare(start, subjects, a)
	return true
}

// readDeclaration reads what is said of a list of variables in words, or with "in" and a set.
func (r *textbookReader) readDeclaration(start *token, subjects []subject) {
	for r.peek(0).is("is", "are", "must", "be", "has", "all", "both", "an") || r.peek(0).is("a") && attributeOf(r.peek(1)) != 0 {
		r.take()
	}
	r.accept(tokenColon)
	var tail ending
	switch t := r.peek(0); {
	case t.is("in"):
		r.take()
		r.readSet(start, subjects)
	case r.readTrailingAttribute(&tail):
		r.declare(start, subjects, tail.attributes)
	default:
		r.failStray(t)
		r.fail(t, "expected a relation, or a word such as free or nonnegative, but found %v; a remark needs # before it", t)
	}
}

func (r *textbookReader) declare(start *token, subjects []subject, a attribute) {
	tail := r.endStatement(subjects)
	tail.attributes |= a
	r.limitSubjects(start, nil, subjects, interval{minusInf, plusInf, 0}, tail)
}

// readSet reads R, Z, N, one of those with a sign, {0, 1}, or an interval.
func (r *textbookReader) readSet(start *token, subjects []subject) {
	t := r.peek(0)
	if t.kind == tokenOpen {
		r.take()
		r.inList = true
		low := r.expression()
		separated := r.accept(tokenComma) || r.accept(tokenSemicolon)
		high := r.expression()
		end := r.take()
		switch {
		case !separated || end.kind != tokenClose || low.hasVariables() || high.hasVariables():
		case t.text[0] == '{' && low.constant.isZero() && high.constant == one:
			r.declare(start, subjects, zeroOrOne)
			return
		case t.text[0] != '{':
			if t.text[0] == '(' && !low.constant.isInf() || end.text[0] == ')' && !high.constant.isInf() {
				r.note(t.at, "a linear program has no open intervals, so the ends are included", nil)
			}
			allowed := r.limit(&expression{}, tokenGreater, &low).meet(r.limit(&expression{}, tokenLess, &high))
			tail := r.endStatement(subjects)
			tail.twoSided = true
			r.limitSubjects(start, nil, subjects, allowed, tail)
			return
		}
		r.fail(t, unknownSet)
	}
	r.take()
	for next := r.peek(0); next.gap == 0 && !next.opensLine && next.kind != tokenComma && next.kind != tokenSemicolon && next.kind != tokenDot; next = r.peek(0) {
		r.take()
	}
	set := strings.ToUpper(string(r.lex.text[t.at:max(r.lastEnd, t.at)]))
	if t.kind != tokenName || strings.IndexAny(set, "RZN") != 0 || len(set) > 1 && isLetter(set[1]) {
		r.fail(t, unknownSet)
	}
	a := continuous
	if set[0] != 'R' {
		a = integer
	}
	switch {
	case set[0] == 'N' || strings.ContainsAny(set, "+⁺>"):
		a |= nonnegative
	case strings.ContainsAny(set, "-⁻<"):
		a |= nonpositive
	}
	r.declare(start, subjects, a)
}

const unknownSet = "expected R, Z, {0, 1} or an interval such as [0, 5]"

// readTrailingAttribute takes "integer", "and integer", ", integer" or "(integer)".
func (r *textbookReader) readTrailingAttribute(tail *ending) bool {
	k := btoi(r.peek(0).kind == tokenComma)
	bracketed := r.peek(k).kind == tokenOpen
	k += btoi(bracketed)
	for k < 4 && r.peek(k).is("and", "all", "are", "both") {
		k++
	}
	a, length := r.attributeAhead(k)
	next := r.peek(k + length)
	if a == 0 || r.peek(0).opensLine || bracketed && next.kind != tokenClose ||
		!next.opensLine && (next.kind == tokenColon || next.kind == tokenName && r.isVariable(next) && r.peek(0).kind == tokenComma) {
		return false
	}
	r.skip(k + length + btoi(bracketed))
	tail.attributes |= a
	return true
}

// indexRange is the values that an index such as j runs over.
type indexRange struct {
	letter byte
	spans  [][2]int // nil for all values
}

func (x *indexRange) has(value int) bool {
	for _, span := range x.spans {
		if span[0] <= value && value <= span[1] {
			return true
		}
	}
	return x.spans == nil
}

// readIndexRange takes "for all j", ", j = 1, ..., 4", "(1 <= j <= 4)" or "for j in {1, 2}", where j is an
// index of one of the subjects.
func (r *textbookReader) readIndexRange(subjects []subject, tail *ending) bool {
	k, bracketed, quantified := 0, false, false
	for t := r.peek(k); k < 6 && (t.kind == tokenComma || t.kind == tokenSemicolon || t.kind == tokenOpen || t.is("and", "for", "all", "each", "every", "where", "with")); t = r.peek(k) {
		bracketed, quantified = bracketed || t.kind == tokenOpen, quantified || t.is("for", "all")
		k++
	}
	x := indexRange{}
	low := -1
	if r.peek(k).isInteger() && r.peek(k+1).kind == tokenLess && len(r.peek(k+1).text) == 2 {
		low = smallInteger(r.peek(k).text)
		k += 2
	}
	t := r.peek(k)
	isIndex := false
	for _, s := range subjects {
		if s.name != nil && t.kind == tokenName && !r.isVariable(t) && !r.words.isUsed(s.name.text) {
			_, indices := splitIndices(s.name.text)
			isIndex = isIndex || len(t.text) <= len(indices) && bytes.Contains(indices, t.text)
		}
	}
	next := r.peek(k + 1)
	if !isIndex || !quantified && tail.indices == nil && !next.isRelation() && !next.is("in") {
		return false
	}
	r.skip(k + 1)
	x.letter = t.text[0]
	switch {
	case low >= 0 && next.kind == tokenLess && len(next.text) == 2:
		r.take()
		x.spans = [][2]int{{low, r.indexValue()}}
	case next.kind == tokenEqual || next.is("in"):
		r.take()
		x.spans = r.readIndexValues()
	case low >= 0 || next.isRelation() && !next.opensLine:
		r.fail(next, indexForms)
	}
	r.groups += btoi(bracketed)
	if r.groups > 0 && r.accept(tokenClose) {
		r.groups--
	}
	tail.indices = append(tail.indices, x)
	return true
}

const (
	indexForms = "write the values of an index as j = 1, 2, 3 or j = 1, ..., 5"

	// lastIndex stands for the n in 1, ..., n.
	lastIndex = 1<<31 - 1
)

func (r *textbookReader) readIndexValues() (spans [][2]int) {
	braced := r.accept(tokenOpen)
	if !r.peek(0).isInteger() {
		r.fail(r.peek(0), indexForms)
	}
	for ranged := false; ; {
		if value := r.indexValue(); ranged {
			spans[len(spans)-1][1] = value
		} else {
			spans = append(spans, [2]int{value, value})
		}
		if n := len(spans); ranged && n > 1 && spans[n-1][0] != spans[n-2][1]+1 || n > maxDigits {
			r.failAt(r.lastEnd, "cannot tell which values the index takes; list the variables instead")
		}
		k := 0
		for ranged = false; k < 3 && (r.peek(k).kind == tokenComma || r.peek(k).kind == tokenDots || r.peek(k).is("to", "and")); k++ {
			ranged = ranged || r.peek(k).kind == tokenDots || r.peek(k).is("to")
		}
		after := r.peek(k + 1)
		if k == 0 || r.peek(k).opensLine || !ranged && (!r.peek(k).isInteger() || after.isRelation() || after.kind == tokenName && after.gap == 0) {
			break
		}
		r.skip(k)
	}
	if braced && !r.accept(tokenClose) {
		r.fail(r.peek(0), indexForms)
	}
	return spans
}

func (r *textbookReader) indexValue() int {
	t := r.take()
	switch next := r.peek(0); {
	case next.isSign() && !next.opensLine:
		r.fail(next, indexForms)
	case t.is("n", "m"):
		return lastIndex
	case !t.isInteger():
		r.fail(t, indexForms)
	}
	return smallInteger(t.text)
}

// smallInteger returns the value of digits, or lastIndex if that is less.
func smallInteger(digits []byte) int {
	var value int64
	for _, c := range digits {
		value = min(value*10+int64(c-'0'), lastIndex)
	}
	return int(value)
}
