package algebra

import (
	"github.com/simplex/simplex/internal/format/scan"
)

type lpSolveReader struct {
	*Parser
	boundOnly []*Token // variables that were new when they were given a bound
	joinedAt  int      // the end of the first line that this statement continues without a sign, or zero

	types map[int32]variableType
	early []declaration // of variables that no statement had used yet
}

// ReadLPSolve reads lp_solve LP.
func ReadLPSolve(doc *scan.Document) (*scan.Result, error) {
	r := lpSolveReader{Parser: NewParser(doc, LPSolve), types: map[int32]variableType{}}
	return r.Run(r.readModel)
}

func (r *lpSolveReader) readModel() {
	r.readObjective()
	for r.Peek(0).Kind != TokenEnd {
		r.BeginStatement()
		r.joinedAt = 0
		switch {
		case r.Accept(TokenSemicolon):
		case r.atDeclaration():
			r.readDeclaration()
		default:
			r.readConstraint()
		}
	}
	r.applyEarlyDeclarations()
	r.checkBoundsOnRows()
	r.warnOfNegativeUpperBounds()
}

func (r *lpSolveReader) readObjective() {
	r.Model.Maximize = true
	if t := r.Peek(0); r.Peek(1).Kind != TokenColon {
		r.Note(t.At, "the objective has neither max: nor min:, and versions of lp_solve disagree on what that means; maximizing", nil)
	} else if scan.SenseOf(t.Text) == scan.NoSense {
		r.Fail(t, "expected max: or min:, which opens a model in lp_solve LP format, but found %v", t)
	} else {
		r.Model.Maximize = scan.SenseOf(t.Text) == scan.Maximize
		r.Skip(2)
	}
	r.InObjective = true
	e := r.expression()
	r.InObjective = false
	r.SetObjective(&e)
	r.endStatement()
}

func (r *lpSolveReader) endStatement() {
	t := r.Peek(0)
	switch {
	case r.Accept(TokenSemicolon):
	case t.Kind == TokenOpen || t.Kind == TokenSlash && r.Lex.byteAt(t.At+1) == '*':
		r.FailOperand(t)
	case r.joinedAt > 0 && t.IsRelation():
		r.FailAt(r.joinedAt, "expected ; at the end of this statement")
	case t.OpensLine:
		r.FailAt(r.LastEnd, "expected ; at the end of this statement, but found %v", t)
	default:
		r.Fail(t, "expected ; but found %v; every statement ends with a semicolon", t)
	}
}

// expression reads a sum. lp_solve lets the plus between two terms be left out.
func (r *lpSolveReader) expression() Expression {
	return r.sum(func(bool) bool { return !r.startsStatement() }, func() bool {
		t := r.Peek(0)
		if t.Kind != TokenName && t.Kind != TokenNumber || r.startsStatement() {
			return t.IsSign()
		}
		twoNumbers := t.Kind == TokenNumber && r.lastKind == TokenNumber
		switch {
		case twoNumbers && t.OpensLine:
			return false
		case twoNumbers:
			r.Fail(t, "two numbers in a row; put + or - between them, or write one number")
		case t.OpensLine && r.joinedAt == 0:
			r.joinedAt = r.LastEnd
		}
		r.Note(t.At, "there is no sign before %s; it is added, not multiplied, as lp_solve does", t.Text)
		return true
	})
}

// startsStatement reports whether the next token shows that a semicolon is missing before it.
func (r *lpSolveReader) startsStatement() bool {
	return r.Peek(1).Kind == TokenColon || r.Peek(0).OpensLine && r.atDeclaration()
}

func (r *lpSolveReader) readConstraint() {
	start := r.Peek(0)
	var label []byte
	if start.Kind == TokenName && r.Peek(1).Kind == TokenColon {
		label = start.Text
		r.Skip(2)
	}
	known := r.Columns.Len()
	left := r.expression()
	first := r.Peek(0)
	if !first.IsRelation() {
		switch {
		case scan.SenseOf(label) != scan.NoSense:
			r.Fail(start, "a second objective; a linear program has one")
		case first.Kind == TokenOpen || first.Kind == TokenSlash:
			r.FailOperand(first)
		}
		r.Fail(first, "expected <=, >= or =, but found %v", first)
	}
	r.Take()
	middle := r.operand()
	if left.empty {
		r.endStatement()
		r.readRange(start, label, first.Kind, &middle)
		return
	}
	var terms []Term
	var allowed Interval
	if second := r.Peek(0); second.IsRelation() {
		if left.HasVariables() && middle.HasVariables() {
			r.Fail(second, "a second relation in one statement; is a semicolon missing before it?")
		}
		r.Take()
		right := r.operand()
		terms, allowed = r.Between(&left, first, &middle, second, &right)
	} else {
		terms, allowed = r.Relate(&left, first.Kind, &middle)
	}
	r.endStatement()
	if label != nil || len(r.Terms) != 1 {
		r.AddRow(start.At, label, terms, allowed)
		return
	}
	if j := terms[0].Col; int(j) >= known {
		r.boundOnly = append(r.boundOnly, &Token{Text: r.Columns.Name(j), At: start.At, Kind: TokenName})
	}
	r.addBound(start, terms[0], allowed)
}

func (r *lpSolveReader) operand() Expression {
	e := r.expression()
	if e.empty {
		r.FailOperand(r.Peek(0))
	}
	return e
}

// addBound applies a relation on one variable. Of two bounds on the same side the tighter counts.
func (r *lpSolveReader) addBound(start *Token, t Term, allowed Interval) {
	if t.N.IsZero() && allowed.Lower.Value <= 0 && allowed.Upper.Value >= 0 {
		return // every value meets it
	}
	allowed = r.Divided(start.At, allowed, t)
	r.SetBounds(t.Col, r.Stated(t.Col).Meet(allowed))
	if r.overrides(t.Col, allowed) {
		r.Note(start.At, "%s already has a tighter bound, which is kept", r.Columns.Name(t.Col))
	}
}

// readRange applies "name: <= 6", which gives an earlier row its other side.
func (r *lpSolveReader) readRange(start *Token, label []byte, relation TokenKind, right *Expression) {
	k := r.labels.Find(label)
	if k < 0 || right.HasVariables() {
		r.Fail(start, "a relation with nothing on its left needs the label of an earlier row, and a number on its right")
	}
	m, i := &r.Model, r.labelled[k]
	switch allowed := r.Limit(&Expression{}, relation, right); {
	case allowed.Sides == scan.LowerGiven && scan.RowLower(m, i).IsInf():
		scan.SetRowLower(m, i, allowed.Lower)
	case allowed.Sides == scan.UpperGiven && scan.RowUpper(m, i).IsInf():
		scan.SetRowUpper(m, i, allowed.Upper)
	default:
		r.Fail(start, "row %s already has a limit on this side; a range gives it the other one", scan.Show(label))
	}
}

// checkBoundsOnRows refuses "-R1 >= -8" where R1 is a row and no variable: some versions of lp_solve
// take it as a limit on the row.
func (r *lpSolveReader) checkBoundsOnRows() {
	used := r.ColumnsInRows()
	for _, t := range r.boundOnly {
		switch {
		case used[r.Columns.Find(t.Text)]:
		case r.labels.Find(t.Text) >= 0 || t.Text[0] == 'R' && scan.IsNumber(t.Text[1:]):
			r.Fail(t, "%s may be a row or a new variable; to limit the row, label it and write %[1]s: <= 8", scan.Show(t.Text))
		default:
			r.Note(t.At, UnusedVariable, t.Text)
		}
	}
}

// LPSolveMark returns what shows that a text is lp_solve LP, if it opens with "max:" or "min:" and has a
// semicolon that ends the objective or a line, or else is statements that open with a bare sum.
func LPSolveMark(text []byte) string {
	l := Lexer{Text: text, Dialect: LPSolve}
	if opensWithBareSum(l) {
		return "the semicolons"
	}
	if scan.SenseOf(l.Next().Text) == scan.NoSense || l.Next().Kind != TokenColon {
		return ""
	}
	inObjective := true
	for t := l.Next(); t.Kind != TokenEnd; {
		next := l.Next()
		if t.Kind == TokenSemicolon && (inObjective || next.OpensLine) {
			return `"max:" or "min:" and the semicolons`
		}
		inObjective = inObjective && !t.IsRelation()
		t = next
	}
	return ""
}

// opensWithBareSum reports whether a text opens with a sum, has a semicolon after that and at its end, and
// nowhere speaks of a maximum or a minimum.
func opensWithBareSum(l Lexer) bool {
	var last Token
	t := l.Next()
	for t.IsSign() || t.Kind == TokenNumber || t.Kind == TokenTimes ||
		t.Kind == TokenName && last.Kind != TokenName && scan.SenseOf(t.Text) == scan.NoSense {
		last, t = t, l.Next()
	}
	if t.Kind != TokenSemicolon || last.Kind == TokenEnd {
		return false
	}
	for ; t.Kind != TokenEnd; last, t = t, l.Next() {
		if scan.SenseOf(t.Text) != scan.NoSense {
			return false
		}
	}
	return last.Kind == TokenSemicolon
}
