package textbook

import (
	"bytes"
	"slices"
	"strings"

	"github.com/simplex/simplex/internal/format/algebra"
	"github.com/simplex/simplex/internal/format/scan"
)

// subject is one item in a list of variables: a name, a range of names, or all variables.
type subject struct {
	name *algebra.Token // nil for all variables
	last *algebra.Token // the end of a range such as x1, ..., x5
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

func attributeOf(t *algebra.Token) attribute {
	switch {
	case t.Kind != algebra.TokenName || len(t.Text) < 3:
	case t.Is("free", "unrestricted", "urs", "unconstrained", "unbounded", "unsigned", "arbitrary", "libre", "frei"):
		return free
	case t.Is("nonnegative", "nonneg"):
		return nonnegative
	case t.Is("nonpositive"):
		return nonpositive
	case t.Is("integer", "integers", "int", "integral"):
		return integer
	case t.Is("binary", "bin"):
		return zeroOrOne
	case t.Is("continuous", "real"):
		return continuous
	}
	return 0
}

// attributeAhead returns the attribute that is spelled k tokens ahead, and its number of tokens.
func (r *reader) attributeAhead(k int) (a attribute, length int) {
	t := r.Peek(k)
	if a = attributeOf(t); a != 0 && !r.isVariable(t) {
		for _, rest := range [...]string{"in sign", "( in sign )", "of sign", "variables", "variable", "numbers", "valued", "- valued"} {
			if n := r.phrase(k+1, rest); n > 0 && !r.Peek(k+1).OpensLine {
				return a, 1 + n
			}
		}
		return a, 1
	}
	if t.Kind == algebra.TokenOther && (string(t.Text) == "≷" || string(t.Text) == "≶") && string(r.Peek(k+1).Text) == "0" {
		return free, 2
	}
	if !t.Is("non", "u", "sign", "no", "not", "without") {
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
func (r *reader) subjectsAhead(k int) (subjects []subject, end int) {
	if t := r.Peek(k); t.Is("all", "every", "each", "both", "the", "variables") && !r.isVariable(t) {
		from := k
		for r.Peek(k).Is("all", "every", "each", "both", "the", "other", "decision", "variables", "variable", "vars") {
			k++
		}
		if a, _ := r.attributeAhead(k); r.Peek(k).Kind != algebra.TokenName || a != 0 || r.Peek(k).Is("is", "are", "must") {
			return []subject{{}}, k
		}
		if k > from+3 {
			return nil, 0
		}
	}
	for ranged := false; r.Peek(k).Kind == algebra.TokenName && !r.isKeyword(k) && !scan.IsInfinity(r.Peek(k).Text); {
		if ranged {
			subjects[len(subjects)-1].last = r.Peek(k)
		} else {
			subjects = append(subjects, subject{name: r.Peek(k)})
		}
		for k++; r.Peek(k).Kind == algebra.TokenComma && r.Peek(k+1).IsInteger() && r.Peek(k+1).Gap == 0 && r.Peek(k+2).Kind != algebra.TokenName; k += 2 {
			stem, suffix := splitStem(subjects[len(subjects)-1].name.Text) // x1,2 is x1, x2
			if len(indexNumbers(suffix)) != 1 {
				break
			}
			subjects = append(subjects, subject{name: &algebra.Token{Kind: algebra.TokenName, At: r.Peek(k + 1).At, Text: slices.Concat(stem, r.Peek(k+1).Text)}})
		}
		end, ranged = k, false
		for t := r.Peek(k); !t.OpensLine && k < end+3; t = r.Peek(k) {
			isRange := t.Kind == algebra.TokenDots || t.Is("to", "through")
			if !isRange && t.Kind != algebra.TokenComma && t.Kind != algebra.TokenSemicolon && !t.Is("and") {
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
func (r *reader) readSubjects(before *algebra.Token) []subject {
	t := r.Peek(0)
	bracketed := btoi(t.Kind == algebra.TokenOpen)
	subjects, end := r.subjectsAhead(bracketed)
	if subjects == nil || bracketed == 1 && (len(subjects) < 2 && subjects[0].last == nil || r.Peek(end).Kind != algebra.TokenClose) {
		return nil
	}
	end += bracketed
	next := r.Peek(end)
	switch a, _ := r.attributeAhead(end); {
	case before == nil && (next.IsRelation() || a != 0 || next.Is("is", "are", "in", "must", "has") || next.Kind == algebra.TokenColon):
	case before == nil && next.Kind == algebra.TokenOpen && attributeOf(r.Peek(end+1)) != 0:
	case before == nil:
		return nil
	case next.Kind == before.Kind, next.OpensLine && !next.IsRelation(), next.Kind == algebra.TokenDot, next.Kind == algebra.TokenSemicolon, next.Is("for", "and"):
	case r.Peek(1).Kind == algebra.TokenComma || r.Peek(1).Kind == algebra.TokenSemicolon || r.Peek(1).Is("and"):
		subjects, end = []subject{{name: t}}, 1 // the next row follows
	default:
		return nil
	}
	r.Skip(end)
	return subjects
}

// readLeadingAttribute reads "free x, y" or "int x".
func (r *reader) readLeadingAttribute() bool {
	start := r.Peek(0)
	a, length := r.attributeAhead(0)
	if a == 0 {
		return false
	}
	length += btoi(r.Peek(length).Kind == algebra.TokenColon)
	subjects, end := r.subjectsAhead(length)
	if subjects == nil || r.Peek(end).IsRelation() || r.Peek(end).IsSign() && !r.Peek(end).OpensLine {
		return false
	}
	for r.Peek(end).Kind == algebra.TokenName && !r.Peek(end).OpensLine && !r.isKeyword(end) {
		subjects = append(subjects, subject{name: r.Peek(end)})
		end++
	}
	r.Skip(end)
	r.declare(start, subjects, a)
	return true
}

// readDeclaration reads what is said of a list of variables in words, or with "in" and a set.
func (r *reader) readDeclaration(start *algebra.Token, subjects []subject) {
	for r.Peek(0).Is("is", "are", "must", "be", "has", "all", "both", "an") || r.Peek(0).Is("a") && attributeOf(r.Peek(1)) != 0 {
		r.Take()
	}
	r.Accept(algebra.TokenColon)
	var tail ending
	switch t := r.Peek(0); {
	case t.Is("in"):
		r.Take()
		r.readSet(start, subjects)
	case r.readTrailingAttribute(&tail):
		r.declare(start, subjects, tail.attributes)
	default:
		r.failStray(t)
		r.Fail(t, "expected a relation, or a word such as free or nonnegative, but found %v; write a limit in numbers and signs, and remove a mere remark", t)
	}
}

func (r *reader) declare(start *algebra.Token, subjects []subject, a attribute) {
	tail := r.endStatement(subjects)
	tail.attributes |= a
	r.limitSubjects(start, nil, subjects, algebra.Interval{Lower: scan.MinusInf, Upper: scan.PlusInf}, tail)
}

// readSet reads R, Z, N, one of those with a sign, {0, 1}, or an interval.
func (r *reader) readSet(start *algebra.Token, subjects []subject) {
	t := r.Peek(0)
	if t.Kind == algebra.TokenOpen {
		r.Take()
		r.inList = true
		low := r.expression()
		separated := r.Accept(algebra.TokenComma) || r.Accept(algebra.TokenSemicolon)
		high := r.expression()
		end := r.Take()
		switch {
		case !separated || end.Kind != algebra.TokenClose || low.HasVariables() || high.HasVariables():
		case t.Text[0] == '{' && low.Constant.IsZero() && high.Constant == scan.One:
			r.declare(start, subjects, zeroOrOne)
			return
		case t.Text[0] != '{':
			if t.Text[0] == '(' && !low.Constant.IsInf() || end.Text[0] == ')' && !high.Constant.IsInf() {
				r.Note(t.At, "a linear program has no open intervals, so the ends are included", nil)
			}
			allowed := r.Limit(&algebra.Expression{}, algebra.TokenGreater, &low).Meet(r.Limit(&algebra.Expression{}, algebra.TokenLess, &high))
			tail := r.endStatement(subjects)
			tail.twoSided = true
			r.limitSubjects(start, nil, subjects, allowed, tail)
			return
		}
		r.Fail(t, unknownSet)
	}
	r.Take()
	for next := r.Peek(0); next.Gap == 0 && !next.OpensLine && next.Kind != algebra.TokenComma && next.Kind != algebra.TokenSemicolon && next.Kind != algebra.TokenDot; next = r.Peek(0) {
		r.Take()
	}
	set := strings.ToUpper(string(r.Lex.Text[t.At:max(r.LastEnd, t.At)]))
	if t.Kind != algebra.TokenName || strings.IndexAny(set, "RZN") != 0 || len(set) > 1 && scan.IsLetter(set[1]) {
		r.Fail(t, unknownSet)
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
func (r *reader) readTrailingAttribute(tail *ending) bool {
	k := btoi(r.Peek(0).Kind == algebra.TokenComma)
	bracketed := r.Peek(k).Kind == algebra.TokenOpen
	k += btoi(bracketed)
	for k < 4 && r.Peek(k).Is("and", "all", "are", "both") {
		k++
	}
	a, length := r.attributeAhead(k)
	next := r.Peek(k + length)
	if a == 0 || r.Peek(0).OpensLine || bracketed && next.Kind != algebra.TokenClose ||
		!next.OpensLine && (next.Kind == algebra.TokenColon || next.Kind == algebra.TokenName && r.isVariable(next) && r.Peek(0).Kind == algebra.TokenComma) {
		return false
	}
	r.Skip(k + length + btoi(bracketed))
	tail.attributes |= a
	tail.setOff = tail.setOff || k > 0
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
func (r *reader) readIndexRange(subjects []subject, tail *ending) bool {
	k, bracketed, quantified := 0, false, false
	for t := r.Peek(k); k < 6 && (t.Kind == algebra.TokenComma || t.Kind == algebra.TokenSemicolon || t.Kind == algebra.TokenOpen || t.Is("and", "for", "all", "each", "every", "where", "with")); t = r.Peek(k) {
		bracketed, quantified = bracketed || t.Kind == algebra.TokenOpen, quantified || t.Is("for", "all")
		k++
	}
	x := indexRange{}
	low := -1
	if r.Peek(k).IsInteger() && r.Peek(k+1).Kind == algebra.TokenLess && len(r.Peek(k+1).Text) == 2 {
		low = smallInteger(r.Peek(k).Text)
		k += 2
	}
	t := r.Peek(k)
	isIndex := false
	for _, s := range subjects {
		if s.name != nil && t.Kind == algebra.TokenName && !r.isVariable(t) && !r.words.isUsed(s.name.Text) {
			_, indices := splitIndices(s.name.Text)
			isIndex = isIndex || len(t.Text) <= len(indices) && bytes.Contains(indices, t.Text)
		}
	}
	next := r.Peek(k + 1)
	if !isIndex || !quantified && tail.indices == nil && !next.IsRelation() && !next.Is("in") {
		return false
	}
	r.Skip(k + 1)
	x.letter = t.Text[0]
	switch {
	case low >= 0 && next.Kind == algebra.TokenLess && len(next.Text) == 2:
		r.Take()
		x.spans = [][2]int{{low, r.indexValue()}}
	case next.Kind == algebra.TokenEqual || next.Is("in"):
		r.Take()
		x.spans = r.readIndexValues()
	case low >= 0 || next.IsRelation() && !next.OpensLine:
		r.Fail(next, indexForms)
	}
	r.groups += btoi(bracketed)
	if r.groups > 0 && r.Accept(algebra.TokenClose) {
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

func (r *reader) readIndexValues() (spans [][2]int) {
	braced := r.Accept(algebra.TokenOpen)
	if !r.Peek(0).IsInteger() {
		r.Fail(r.Peek(0), indexForms)
	}
	for ranged := false; ; {
		if value := r.indexValue(); ranged {
			spans[len(spans)-1][1] = value
		} else {
			spans = append(spans, [2]int{value, value})
		}
		if n := len(spans); ranged && n > 1 && spans[n-1][0] != spans[n-2][1]+1 || n > scan.MaxDigits {
			r.FailAt(r.LastEnd, "cannot tell which values the index takes; list the variables instead")
		}
		k := 0
		for ranged = false; k < 3 && (r.Peek(k).Kind == algebra.TokenComma || r.Peek(k).Kind == algebra.TokenDots || r.Peek(k).Is("to", "and")); k++ {
			ranged = ranged || r.Peek(k).Kind == algebra.TokenDots || r.Peek(k).Is("to")
		}
		after := r.Peek(k + 1)
		if k == 0 || r.Peek(k).OpensLine || !ranged && (!r.Peek(k).IsInteger() || after.IsRelation() || after.Kind == algebra.TokenName && after.Gap == 0) {
			break
		}
		r.Skip(k)
	}
	if braced && !r.Accept(algebra.TokenClose) {
		r.Fail(r.Peek(0), indexForms)
	}
	return spans
}

func (r *reader) indexValue() int {
	t := r.Take()
	switch next := r.Peek(0); {
	case next.IsSign() && !next.OpensLine:
		r.Fail(next, indexForms)
	case t.Is("n", "m"):
		return lastIndex
	case !t.IsInteger():
		r.Fail(t, indexForms)
	}
	return smallInteger(t.Text)
}

// smallInteger returns the value of digits, or lastIndex if that is less.
func smallInteger(digits []byte) int {
	var value int64
	for _, c := range digits {
		value = min(value*10+int64(c-'0'), lastIndex)
	}
	return int(value)
}
