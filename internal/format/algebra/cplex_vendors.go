package algebra

import (
	"bytes"

	"github.com/simplex/simplex/internal/format/scan"
)

// vendor is a program whose files are nearly CPLEX LP, but mean something else in places.
type vendor uint8

const (
	anyVendor vendor = iota
	gurobi           // only a blank ends a name
	xpress           // Integers lie in [0, 1] by default
	lindo            // ! starts a comment, and declarations follow END
)

// vendorOf tells Gurobi and Xpress by the comments that they write first. LINDO writes none, but has
// neither the colons nor the comments of CPLEX LP, so a text without those is read in its way.
func vendorOf(text []byte) vendor {
	commented := false
	for line := range scan.Lines(text) {
		code, _, _ := bytes.Cut(line, []byte("!"))
		switch {
		case bytes.HasPrefix(line, []byte(`\ LP format - for model browsing`)):
			return gurobi
		case line[0] == '\\' && bytes.Contains(line, []byte("FICO Xpress")):
			return xpress
		case line[0] == '\\':
			commented = true
		case len(line) > len("title") && bytes.EqualFold(line[:len("title ")], []byte("title ")):
		case commented || bytes.ContainsAny(code, `:\`) && !isHeadingWithColon(code):
			return anyVendor
		}
	}
	return lindo
}

func isHeadingWithColon(line []byte) bool {
	word := bytes.TrimRight(line, ": \t")
	return cplexSectionOf(word) == cplexRows || bytes.EqualFold(word, []byte("subject to"))
}

// lindoLabel takes the "2)" or "WOOD)" that opens a row in LINDO, whose models are otherwise CPLEX LP.
// It returns the name, or nil for a number.
func (r *cplexReader) lindoLabel() []byte {
	t := r.Peek(0)
	if t.IsInteger() && r.Peek(1).Gap == 0 && string(r.Peek(1).Text) == ")" {
		r.Skip(2)
		r.surelyLINDO = true
		return nil
	}
	name, closed := bytes.CutSuffix(t.Text, []byte(")"))
	if !closed || len(name) == 0 || bytes.ContainsAny(name, "()") || r.Columns.Find(t.Text) >= 0 || r.Peek(1).IsRelation() {
		return nil
	}
	r.Take()
	r.surelyLINDO = true
	return name
}

// readLINDOTitle takes a line that opens with TITLE, if one is at hand.
func (r *cplexReader) readLINDOTitle() bool {
	if r.Lex.vendor != lindo || !r.Peek(0).Is("title") {
		return false
	}
	from := r.Take().At + len("title")
	for !r.Peek(0).OpensLine {
		r.Take()
	}
	r.Model.Name = scan.Printable(bytes.TrimSpace(r.Lex.Text[from:min(r.LastEnd, from+scan.MaxNameBytes)]))
	return true
}

// readLINDODeclaration reads one of the statements that LINDO has after END, if one is at hand.
func (r *cplexReader) readLINDODeclaration() bool {
	if r.readLINDOTitle() {
		return true
	}
	word := r.Peek(0)
	if r.Lex.vendor == lindo && word.Is("leave") { // ends a file of commands
		r.Take()
		return true
	}
	if r.Lex.vendor != lindo || r.Peek(1).OpensLine || !word.Is("free", "gin", "int", "inte", "integer", "slb", "sub") {
		return false
	}
	r.Take()
	r.surelyLINDO = true
	from, to := r.lindoColumns(word)
	for j := from; j < to; j++ {
		switch {
		case word.Is("free"):
			r.SetBounds(j, everything)
		case word.Is("slb"):
			r.SetBounds(j, r.lindoLimit(TokenGreater))
		case word.Is("sub"):
			r.SetBounds(j, r.lindoLimit(TokenLess))
		case word.Is("gin"):
			r.MarkInteger(j)
		default:
			r.MarkInteger(j)
			r.binaries = append(r.binaries, j)
			r.Note(word.At, "INT after END means 0 or 1, as in LINDO: %s; write GIN for any whole number", r.Columns.Name(j))
		}
	}
	return true
}

// lindoColumns takes what a declaration is about: a variable, or for integers a count of the first variables.
func (r *cplexReader) lindoColumns(word *Token) (from, to int32) {
	t := r.Take()
	if t.IsInteger() && !word.Is("free", "slb", "sub") {
		if count := r.Number(t, t.Text, false).Value; count <= float64(r.Columns.Len()) {
			return 0, int32(count)
		}
	}
	for _, name := range [...][]byte{t.Text, bytes.ToUpper(t.Text), bytes.ToLower(t.Text)} {
		if j := r.Columns.Find(name); j >= 0 {
			return j, j + 1
		}
	}
	r.Fail(t, "expected a variable of the model after %s, but found %v", word.Text, t)
	return 0, 0
}

func (r *cplexReader) lindoLimit(relation TokenKind) Interval {
	limit, ok := r.constant()
	if !ok {
		r.FailAt(r.LastEnd, "expected a number for this bound")
	}
	return r.Limit(&Expression{}, relation, &limit)
}

// checkLINDOCase looks for names that are one variable in LINDO and two in CPLEX LP.
func (r *cplexReader) checkLINDOCase() {
	const twoCases = "names that differ only in case are two variables here, but one in LINDO: %s"
	var folded scan.NameTable
	for j := range int32(r.Columns.Len()) {
		name := r.Columns.Name(j)
		switch _, added := folded.Intern(bytes.ToLower(name)); {
		case added:
		case r.surelyLINDO:
			r.FailAt(max(bytes.Index(r.Lex.Text, name), 0), twoCases+"; spell it one way", scan.Show(name))
		default:
			r.Note(Nowhere, twoCases, name)
		}
	}
}
