package format

// The names of CPLEX LP may hold almost any character, and this reader takes variables on the right of
// a row. Between them, a slip of the pen can make a new variable. This file looks for those.

import "bytes"

const swallowed = "%s would be the name of one variable: CPLEX LP has no parentheses, fractions or lists, and no semicolons; write it out or remove it"

// checkNames looks for arithmetic that the format's generous names have swallowed, as in 2(x + y),
// x/2 or x,y >= 0.
func (r *cplexReader) checkNames() {
	if !bytes.ContainsAny(r.columns.text, "()/,;") {
		return
	}
	for j := range int32(r.columns.len()) {
		name := r.columns.name(j)
		if !looksLikeArithmetic(name) {
			continue
		}
		stem := name[:bytes.IndexAny(name, "()/,;")]
		rest := name[len(stem)+1:]
		if !r.marked || r.columns.find(stem) >= 0 && (len(rest) == 0 || r.columns.find(rest) >= 0) {
			r.failAt(bytes.Index(r.doc.text, name), swallowed, show(name))
		}
		r.note(nowhere, "read as the name of one variable, since CPLEX LP has no parentheses, fractions, lists or semicolons: %s", name)
	}
}

func looksLikeArithmetic(name []byte) bool {
	depth := 0
	for i, c := range name {
		switch {
		case c == '(' && i > 0, c == '[', c == '{':
			depth++
		case c == ')', c == ']', c == '}':
			depth--
		case depth <= 0 && (c == '(' || c == ',' || c == ';' || c == '/' && (i == 0 || isNumber(name[i+1:]))):
			return true
		}
	}
	return depth != 0 && bytes.ContainsAny(name, "()")
}

// rightVariable is a variable that first appears on the right of a row, at the given offset.
type rightVariable struct {
	col int32
	at  int
}

// checkRightSide vets the right side of a row, which brought in the variables from column first on.
func (r *cplexReader) checkRightSide(e *expression, first int32) {
	for _, t := range r.terms[e.from:e.to] {
		r.rightTerms = append(r.rightTerms, t.col)
	}
	at := e.at
	for j := first; j < int32(r.columns.len()); j++ {
		name := r.columns.name(j)
		if looksLikeArithmetic(name) {
			r.failAt(at+max(bytes.Index(r.lex.text[at:], name), 0), swallowed, show(name))
		}
		r.onRight = append(r.onRight, rightVariable{j, at})
	}
}

// warnOfUnits names the variables that may be units, as in "<= 40 hours".
func (r *cplexReader) warnOfUnits() {
	if r.onRight == nil {
		return
	}
	onRight, entries := make([]int, r.columns.len()), make([]int, r.columns.len())
	for _, j := range r.rightTerms {
		onRight[j]++
	}
	for _, j := range r.byRow.Index {
		entries[j]++
	}
	for _, v := range r.onRight {
		if entries[v.col] <= onRight[v.col] && r.given[v.col] == 0 {
			r.note(v.at, "read as a variable, not as a unit or a given number, although it appears only on the right of a row: %s", r.columns.name(v.col))
		}
	}
}
