package algebra

import (
	"bytes"
	"fmt"

	"github.com/simplex/simplex/internal/format/scan"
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
	switch string(scan.AppendLower(room[:0], word)) {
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
	if scan.SenseOf(word) != scan.NoSense {
		return cplexObjective
	}
	return cplexNone
}

type cplexReader struct {
	*Parser
	marked bool // the file is known to be CPLEX LP

	onRight    []rightVariable
	rightTerms []int32 // the column of every term on the right of a row
}

// ReadCPLEX reads CPLEX LP.
func ReadCPLEX(doc *scan.Document) (*scan.Result, error) {
	r := cplexReader{Parser: NewParser(doc, CPLEX), marked: true}
	return r.Run(r.readModel)
}

// TryCPLEX is ReadCPLEX for a text that may be in another format. It refuses what only a file that is
// known to be CPLEX LP can be trusted to mean.
func TryCPLEX(doc *scan.Document) (*scan.Result, error) {
	r := cplexReader{Parser: NewParser(doc, CPLEX)}
	return r.Run(r.readModel)
}

// heading returns the section that opens k tokens ahead, and the number of tokens in its heading. A
// keyword is a label before a colon, and a variable if it is used as one.
func (r *cplexReader) heading(k int) (section cplexSection, length int) {
	t := r.Peek(k)
	if t.Kind != TokenName {
		return cplexNone, 0
	}
	next := r.Peek(k + 1)
	if next.Kind == TokenName && !next.OpensLine {
		switch {
		case t.Is("subject") && next.Is("to"), t.Is("such") && next.Is("that"), t.Is("lazy") && next.Is("constraints"):
			if r.Peek(k+2).Kind == TokenColon {
				return cplexRows, 3
			}
			return cplexRows, 2
		case t.Is("user") && next.Is("cuts"), t.Is("general") && next.Is("constraints"):
			return cplexNonlinear, 2
		}
	}
	section = cplexSectionOf(t.Text)
	switch {
	case section == cplexNone:
	case section == cplexSemi && next.Kind == TokenMinus && r.Peek(k+2).Is("continuous"):
		return section, 3
	case next.Kind == TokenColon && section == cplexRows && r.InObjective && (t.OpensLine || r.Peek(k+2).OpensLine),
		next.Kind == TokenColon && section != cplexObjective && r.Peek(k+2).OpensLine && !r.Peek(k+2).IsSign():
		return section, 2
	case next.Kind == TokenColon, next.IsRelation(), next.Is("free") && !next.OpensLine:
	case r.Columns.Find(t.Text) >= 0 && !r.standsAlone(t, next):
	case next.IsSign() && !next.OpensLine && t.OpensLine && section != cplexRows && section != cplexBounds:
	default:
		return section, 1
	}
	return cplexNone, 0
}

// standsAlone reports whether a token is all of its line, and is not indented.
func (r *cplexReader) standsAlone(t, next *Token) bool {
	return next.OpensLine && t.OpensLine && (t.At == 0 || r.Lex.Text[t.At-1] == '\n' || r.Lex.Text[t.At-1] == '\r')
}

func (r *cplexReader) atHeading() bool {
	section, _ := r.heading(0)
	return section != cplexNone || r.Peek(0).Kind == TokenEnd
}

func (r *cplexReader) readModel() {
	r.readObjective()
	for {
		t := r.Peek(0)
		section, length := r.heading(0)
		r.Skip(length)
		switch section {
		case cplexNone:
			if t.Kind != TokenEnd {
				r.Fail(t, "expected + or - and another term, or Subject To, but found %v", t)
			}
			r.Note(Nowhere, "there is no End line; check that the file is whole", nil)
		case cplexEnd:
			if t := r.Peek(0); t.Kind != TokenEnd {
				r.Fail(t, "found %v after End; move it before End, or make it a comment with \\", t)
			}
		case cplexObjective:
			r.Fail(t, "a second objective; a linear program has one")
		default:
			r.InObjective = false
			for heading := *t; !r.atHeading(); {
				r.BeginStatement()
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

func (r *cplexReader) readStatement(section cplexSection, heading *Token) {
	switch section {
	case cplexRows:
		r.readRow()
	case cplexBounds:
		r.readBound()
	case cplexSemi:
		r.Fail(heading, "a linear program cannot have semi-continuous variables")
	case cplexSOS:
		r.Fail(heading, "a linear program cannot have special ordered sets (SOS)")
	case cplexNonlinear:
		r.Fail(heading, "a linear program cannot have cuts, or general or piecewise-linear constraints")
	default:
		t := r.Take()
		if t.Kind != TokenName {
			r.Fail(t, "expected the name of a variable, but found %v", t)
		}
		j := r.declared(t)
		r.MarkInteger(j)
		if section == cplexBinary {
			r.SetBounds(j, r.Stated(j).Meet(Interval{scan.Number{}, scan.One, scan.LowerGiven | scan.UpperGiven}))
		}
	}
}

// declared returns the column that a declaration is about.
func (r *cplexReader) declared(t *Token) int32 {
	if r.Columns.Find(t.Text) < 0 {
		r.Note(t.At, UnusedVariable, t.Text)
	}
	return r.Column(t)
}

// UnusedVariable is the note on a variable that only a bound or a declaration names.
const UnusedVariable = "neither the objective nor any row uses %s; check the spelling"

func (r *cplexReader) readObjective() {
	if r.Peek(0).Is("problem") && r.Peek(2).OpensLine {
		r.Skip(2)
	}
	t := r.Take()
	if scan.SenseOf(t.Text) == scan.NoSense {
		r.Fail(t, "expected Maximize or Minimize, which opens a model in CPLEX LP format, but found %v", t)
	}
	r.Model.Maximize, r.Model.Name = scan.SenseOf(t.Text) == scan.Maximize, problemName(r.doc.Text[:t.At])
	r.Accept(TokenColon)
	if r.Peek(0).Is("multi") && r.Peek(2).Is("objectives") {
		r.Fail(r.Peek(0), "several objectives; a linear program has one")
	}
	if section, _ := r.heading(0); section != cplexRows {
		r.Model.ObjectiveName = string(r.label())
	}
	r.InObjective = true
	e := r.expression(false)
	r.SetObjective(&e)
	r.readConstantComment(t.At, r.Peek(0).At)
}

// problemName returns the name that the comments at the top of a file give the model.
func problemName(comments []byte) string {
	for line := range scan.Lines(comments) {
		line = bytes.Trim(line, `\* `)
		for _, key := range [...]string{"Problem name:", "Problem:"} {
			if name, ok := bytes.CutPrefix(line, []byte(key)); ok && len(name) <= scan.MaxNameBytes {
				return scan.Printable(bytes.TrimSpace(name))
			}
		}
	}
	return ""
}

// readConstantComment honours the comment in which GLPK keeps the constant of the objective.
func (r *cplexReader) readConstantComment(from, to int) {
	const opening = `\* constant term = `
	at := bytes.Index(r.doc.Text[from:to], []byte(opening))
	if at < 0 {
		return
	}
	at += from + len(opening)
	text := bytes.TrimRight(r.doc.Text[at:at+scan.LineLength(r.doc.Text[at:])], "*\\ \t")
	n, err := scan.ParseNumber(text)
	if err != nil {
		r.FailAt(at, "the constant term %s %v", scan.Show(text), err)
	}
	r.SetObjective(&Expression{Constant: n, At: at})
	r.Note(at, "added the constant %s in this comment to the objective, as GLPK means it", text)
}

// label takes "name:" and returns the name, or nil.
func (r *cplexReader) label() []byte {
	t := r.Peek(0)
	if t.Kind != TokenName && !t.IsInteger() || r.Peek(1).Kind != TokenColon {
		return nil
	}
	r.Skip(2)
	return t.Text
}

// lindoLabel takes the "2)" or "WOOD)" that opens a row in LINDO, whose models are otherwise CPLEX LP.
// It returns the name, or nil for a number.
func (r *cplexReader) lindoLabel() []byte {
	t := r.Peek(0)
	if t.IsInteger() && r.Peek(1).Gap == 0 && string(r.Peek(1).Text) == ")" {
		r.Skip(2)
		return nil
	}
	name, closed := bytes.CutSuffix(t.Text, []byte(")"))
	if !closed || len(name) == 0 || bytes.ContainsAny(name, "()") || r.Columns.Find(t.Text) >= 0 || r.Peek(1).IsRelation() {
		return nil
	}
	r.Take()
	return name
}

// expression reads a sum, up to the end of the line if oneLine is set.
func (r *cplexReader) expression(oneLine bool) Expression {
	return r.sum(func(afterNumber bool) bool {
		t := r.Peek(0)
		if afterNumber && t.Gap == 0 {
			return true
		}
		return (!afterNumber || !oneLine || !t.OpensLine) && r.Peek(1).Kind != TokenColon &&
			(afterNumber && !t.OpensLine && !r.InObjective && !oneLine || r.isCoefficientOf(afterNumber) || !r.atHeading())
	}, func() bool {
		return r.Peek(0).IsSign() && (!oneLine || !r.Peek(0).OpensLine)
	})
}

// isCoefficientOf reports whether a keyword that follows a number on its line is a variable, as in
// "2 bin + 3 end".
func (r *cplexReader) isCoefficientOf(afterNumber bool) bool {
	if !afterNumber || r.Peek(0).OpensLine || !r.InObjective {
		return false
	}
	section, _ := r.heading(0)
	return section != cplexRows && (section != cplexEnd || r.Peek(1).Kind != TokenEnd) || r.Peek(1).OpensLine && section != cplexRows
}

// constant reads a number with its signs, if one comes next.
func (r *cplexReader) constant() (e Expression, ok bool) {
	k := 0
	for r.Peek(k).IsSign() {
		k++
	}
	t := r.Peek(k)
	if t.Kind != TokenNumber && (t.Kind != TokenName || !scan.IsInfinity(t.Text)) {
		return e, false
	}
	e = Expression{At: r.Peek(0).At, Constant: r.Signs()}
	if r.Take(); t.Kind == TokenName {
		e.Constant = e.Constant.Mul(scan.PlusInf)
	} else {
		e.Constant = e.Constant.Mul(r.Number(t, t.Text, true))
	}
	return e, true
}

// rightSide reads what follows the last relation of a row. The format has only a number there, and
// the next row may follow on the same line; but if none does, the rest of the line belongs here.
func (r *cplexReader) rightSide() Expression {
	for k := 1; !r.Peek(k).OpensLine && r.Peek(k+1).Kind != TokenColon; k++ {
		if section, _ := r.heading(k); section != cplexNone {
			break
		}
		if r.Peek(k).IsRelation() {
			e, ok := r.constant()
			if t := r.Peek(0); !ok || t.Gap == 0 || t.IsSign() || t.Kind == TokenName && !r.marked {
				r.Fail(t, "cannot tell where this row ends; put a number on the right, and the next row on a new line")
			}
			return e
		}
	}
	known := int32(r.Columns.Len())
	e := r.expression(true)
	r.checkRightSide(&e, known)
	switch t := r.Peek(0); {
	case e.empty || e.HasVariables() && t.Kind == TokenColon:
		r.Fail(t, "expected a number on the right of the relation, but found %v", t)
	case e.HasVariables() && (t.IsSign() || t.IsRelation()):
		r.Fail(t, "cannot tell whether this line continues the row above; move that row's variables to the left, or label this one")
	}
	return e
}

func (r *cplexReader) readRow() {
	start := r.Peek(0)
	label := r.label()
	if label == nil {
		label = r.lindoLabel()
	}
	if t := r.Peek(0); label != nil && t.Kind == TokenName && !t.OpensLine && !scan.IsInfinity(t.Text) {
		r.Column(t) // a variable, even if it is spelled like a keyword
	}
	left := r.expression(false)
	first := r.relation()
	if left.empty && label == nil {
		r.Fail(first, "expected a row before %v", first)
	}
	var terms []Term
	var allowed Interval
	if !left.HasVariables() && !left.empty && r.variableFollows() {
		middle := r.expression(false)
		if r.Peek(0).IsRelation() {
			second, right := r.Take(), r.rightSide()
			terms, allowed = r.Between(&left, first, &middle, second, &right)
		} else {
			terms, allowed = r.Relate(&left, first.Kind, &middle)
		}
	} else {
		right := r.rightSide()
		terms, allowed = r.Relate(&left, first.Kind, &right)
	}
	if t := r.Peek(0); t.Kind == TokenArrow || t.Kind == TokenLess && r.Peek(1).Kind == TokenArrow {
		r.Fail(t, "-> makes an indicator constraint, which a linear program cannot have")
	}
	r.AddRow(start.At, label, terms, allowed)
}

// variableFollows reports whether the first term to come has a variable.
func (r *cplexReader) variableFollows() bool {
	for k := 0; ; k++ {
		if t := r.Peek(k); k > 0 && t.OpensLine || !t.IsSign() && t.Kind != TokenNumber && t.Kind != TokenTimes {
			return t.Kind == TokenName && (k == 0 || !t.OpensLine)
		}
	}
}

func (r *cplexReader) relation() *Token {
	t := r.Peek(0)
	switch {
	case t.IsRelation():
		return r.Take()
	case t.Kind == TokenOpen:
		r.FailOperand(t)
	case t.OpensLine:
		r.FailAt(r.LastEnd, "expected <=, >= or = and a number after this, but found %v", t)
	}
	r.Fail(t, "expected +, -, <=, >= or =, but found %v", t)
	return nil
}

// readBound reads "x free", "x <= 4", "1 <= x" or "1 <= x <= 4".
func (r *cplexReader) readBound() {
	start := r.Peek(0)
	allowed := Interval{scan.MinusInf, scan.PlusInf, 0}
	if r.Columns.Find(start.Text) < 0 || r.Peek(2).Kind == TokenName && r.Columns.Find(r.Peek(2).Text) >= 0 {
		if left, ok := r.constant(); ok {
			if !r.Peek(0).IsRelation() {
				r.Fail(start, boundForms)
			}
			allowed = r.Limit(&Expression{}, Flipped(r.Take().Kind), &left)
		}
	}
	name := r.Take()
	if name.Kind != TokenName {
		r.Fail(name, boundForms)
	}
	switch t := r.Peek(0); {
	case t.Is("free") && allowed.Sides == 0:
		r.Take()
		allowed.Sides = scan.LowerGiven | scan.UpperGiven
	case t.IsRelation():
		r.Take()
		right, ok := r.constant()
		if next := r.Peek(0); !ok || !next.OpensLine && next.Gap == 0 {
			r.Fail(next, boundForms)
		}
		other := r.Limit(&Expression{}, t.Kind, &right)
		if other.Sides&allowed.Sides != 0 {
			r.Fail(t, "the two relations of a two-sided bound must both be <= or both be >=")
		}
		allowed = allowed.Meet(other)
	case allowed.Sides == 0:
		r.Fail(start, boundForms)
	}
	j := r.declared(name)
	if r.overrides(j, allowed) {
		r.Note(name.At, "a bound of %s is given more than once; the last one counts", name.Text)
	}
	r.SetBounds(j, allowed)
}

const boundForms = "a bound has the form x <= 4, x >= 1, 1 <= x <= 4, x = 2 or x free; anything else belongs under Subject To"

// CPLEXMark returns what shows that a text is CPLEX LP, if a line holds only End or the heading of an
// integer section.
func CPLEXMark(text []byte) string {
	for line := range scan.Lines(text) {
		if len(line) > 2 && line[0]|0x20 == 'e' || len(line) < 80 {
			line, _, _ = bytes.Cut(line, []byte(`\`))
			line = bytes.TrimRight(line, " \t\x1a")
			if s := cplexSectionOf(line); s == cplexEnd || s == cplexGeneral || s == cplexBinary {
				return fmt.Sprintf("the line %q", line)
			}
		}
	}
	return ""
}
