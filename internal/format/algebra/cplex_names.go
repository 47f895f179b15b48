package algebra

// The names of CPLEX LP may hold almost any character, and this reader takes variables on the right of
// a row. Between them, a slip of the pen can make a new variable. This file looks for those.

import (
	"bytes"
	"strings"

	"github.com/simplex/simplex/internal/format/scan"
)

const swallowed = "%s would be the name of one variable: CPLEX LP has no parentheses, fractions or lists, and no semicolons; write it out or remove it"

// checkNames looks for arithmetic that the format's generous names have swallowed, as in 2(x + y),
// x/2 or x,y >= 0.
func (r *cplexReader) checkNames() {
	switch r.Lex.vendor {
	case gurobi:
		r.checkSpacedNames()
		return
	case lindo:
		r.checkLINDOCase()
	case anyVendor, xpress:
	}
	if !bytes.ContainsAny(r.Columns.Text, "()/,;!") {
		return
	}
	for j := range int32(r.Columns.Len()) {
		name := r.Columns.Name(j)
		if stem, _, found := bytes.Cut(name, []byte("!")); found && r.Columns.Find(stem) >= 0 {
			r.Note(Nowhere, "read as the name of one variable, since a comment starts with \\ in CPLEX LP: %s", name)
		}
		if !looksLikeArithmetic(name) {
			continue
		}
		stem := name[:bytes.IndexAny(name, "()/,;")]
		rest := name[len(stem)+1:]
		if !r.marked || r.Columns.Find(stem) >= 0 && (len(rest) == 0 || r.Columns.Find(rest) >= 0) {
			r.FailAt(bytes.Index(r.doc.Text, name), swallowed, scan.Show(name))
		}
		r.Note(Nowhere, "read as the name of one variable, since CPLEX LP has no parentheses, fractions, lists or semicolons: %s", name)
	}
}

// checkSpacedNames refuses a name that is arithmetic on other variables, as 2x or x+y. Someone has edited
// what Gurobi wrote, or else the names are ambiguous.
func (r *cplexReader) checkSpacedNames() {
	for j := range int32(r.Columns.Len()) {
		name := r.Columns.Name(j)
		variables, others := 0, 0
		for term := range bytes.FieldsFuncSeq(name, func(c rune) bool { return strings.ContainsRune("+-*/^", c) }) {
			switch stem := bytes.TrimLeft(term, "0123456789."); {
			case len(stem) < len(name) && r.Columns.Find(stem) >= 0:
				variables++
			case len(stem) > 0:
				others++
			}
		}
		if variables > 0 && others == 0 {
			r.FailAt(bytes.Index(r.doc.Text, name), "%s may be one name, since only blanks end a name in Gurobi's files, or arithmetic; "+
				"put blanks in it, or rename it", scan.Show(name))
		}
	}
}

// checkDash looks at a dash between two names, in a text whose other signs have blanks around them.
func (r *cplexReader) checkDash() {
	if t := r.Peek(0); t.Kind == TokenMinus && t.Gap == 0 && r.spacedSigns && r.lastKind == TokenName {
		if next := r.Peek(1); next.Kind == TokenName && next.Gap == 0 {
			r.Note(t.At, "the dash before %s is read as a minus; if it is part of a name, write _ instead", next.Text)
		}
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
		case depth <= 0 && (c == '(' || c == ',' || c == ';' || c == '/' && (i == 0 || scan.IsNumber(name[i+1:]))):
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
func (r *cplexReader) checkRightSide(e *Expression, first int32) {
	for _, t := range r.Terms[e.From:e.To] {
		r.rightTerms = append(r.rightTerms, t.Col)
	}
	at := e.At
	for j := first; j < int32(r.Columns.Len()); j++ {
		name := r.Columns.Name(j)
		if looksLikeArithmetic(name) {
			r.FailAt(at+max(bytes.Index(r.Lex.Text[at:], name), 0), swallowed, scan.Show(name))
		}
		if name[0] == '!' {
			r.FailAt(at+max(bytes.Index(r.Lex.Text[at:], name), 0), "%s would be a variable; a comment starts with \\ in CPLEX LP", scan.Show(name))
		}
		r.onRight = append(r.onRight, rightVariable{j, at})
	}
}

// warnOfUnits names the variables that may be units, as in "<= 40 hours".
func (r *cplexReader) warnOfUnits() {
	if r.onRight == nil {
		return
	}
	onRight, entries := make([]int, r.Columns.Len()), make([]int, r.Columns.Len())
	for _, j := range r.rightTerms {
		onRight[j]++
	}
	for _, j := range r.byRow.Index {
		entries[j]++
	}
	for _, v := range r.onRight {
		if entries[v.col] <= onRight[v.col] && r.Given[v.col] == 0 {
			r.Note(v.at, "read as a variable, not as a unit or a given number, although it appears only on the right of a row: %s", r.Columns.Name(v.col))
		}
	}
}
