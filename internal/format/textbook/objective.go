package textbook

import (
	"bytes"

	"github.com/simplex/simplex/internal/format/algebra"
	"github.com/simplex/simplex/internal/format/scan"
)

// objectiveLine describes a line that may be the objective.
type objectiveLine struct {
	sense    scan.Sense
	senseAt  int  // the position among its tokens of the word that gives the sense
	trailing bool // that word follows the expression, as in "3x + 4y -> max"
	length   int  // in tokens

	inequality bool // the line has one
	formula    bool // it has a term such as 3x, or an equals sign, or no words but the sense
	detached   bool // it has "x 1" where a subscript is meant
}

// senseOfName returns the sense in a name such as Zmax, z_min or MaxZ.
func senseOfName(name []byte) scan.Sense {
	if s := scan.SenseOf(name); s != scan.NoSense || len(name) < 4 || len(name) > 5 {
		return s
	}
	if s := scan.SenseOf(name[:3]); s != scan.NoSense {
		return s
	}
	return scan.SenseOf(name[len(name)-3:])
}

// scanLine looks at the line at hand, with those that plainly continue it.
func (r *reader) scanLine() (l objectiveLine) {
	relations, words := 0, false
	for k := 0; ; k++ {
		t, next, before := r.Peek(k), r.Peek(k+1), r.Peek(max(k-1, 0))
		continued := l.sense == scan.NoSense && !l.inequality && (before.IsSign() || t.Kind == algebra.TokenPlus || t.Kind == algebra.TokenArrow)
		settled := l.sense != scan.NoSense && l.formula && k > l.senseAt+64 // the line may be the whole file
		if t.Kind == algebra.TokenEnd || settled || k > 0 && t.OpensLine && !continued {
			l.length, l.formula = k, l.formula || !words
			return l
		}
		s := scan.SenseOf(t.Text)
		if next.Kind == algebra.TokenEqual {
			s = senseOfName(t.Text)
		}
		switch {
		case t.IsRelation() && (t.Kind == algebra.TokenEqual || scan.SenseOf(next.Text) == scan.NoSense):
			relations++
			l.formula, l.inequality = true, l.inequality || t.Kind != algebra.TokenEqual
		case t.Kind == algebra.TokenNumber:
			l.formula = l.formula || next.Kind == algebra.TokenName && next.Gap == 0
			l.detached = l.detached || !l.inequality && k > 0 && before.Kind == algebra.TokenName && len(before.Text) == 1 && t.Gap == 1 && t.IsInteger() &&
				next.IsSign() && l.sense != scan.NoSense
		case s == scan.NoSense || l.sense != scan.NoSense || l.inequality:
			words = words || isWord(t)
		case k > 0 && (before.Kind == algebra.TokenArrow || before.Kind == algebra.TokenGreater),
			k > 1 && (relations > 0 || before.Kind == algebra.TokenOpen && l.formula) && (next.OpensLine || next.Kind == algebra.TokenClose || string(next.Text) == "!"):
			l.sense, l.senseAt, l.trailing = s, k, true
		case relations == 0 || relations == 1 && before.Kind == algebra.TokenEqual:
			l.sense, l.senseAt = s, k
		}
	}
}

// findObjective returns the offset of the objective's line, or -1. A title may speak of a maximum too,
// so it is the first line with a sense and a formula, or else the last with a sense before the rows.
func (r *reader) findObjective() (at int, detached bool) {
	at = -1
	for r.Peek(0).Kind != algebra.TokenEnd {
		r.BeginStatement()
		kind, _ := r.heading(0)
		l := r.scanLine()
		if at >= 0 && (kind == rowsHeading || l.inequality && l.sense == scan.NoSense) {
			break
		}
		if l.sense != scan.NoSense && (at < 0 || r.Peek(l.senseAt+1).Kind != algebra.TokenColon || !l.inequality) {
			if at, detached = r.Peek(0).At, l.detached; l.formula {
				break
			}
		}
		r.Skip(l.length)
	}
	return at, detached
}

func (r *reader) readObjective() {
	l := r.scanLine()
	r.Model.Maximize, r.objectiveRead, r.InObjective = l.sense == scan.Maximize, true, true
	if !l.trailing {
		r.readSense(l.senseAt)
	} else {
		r.skipItemNumber()
	}
	r.checkOneSense(l.sense)
	for r.readObjectiveName() {
		r.Accept(algebra.TokenColon)
	}
	if t := r.Peek(0); t.Kind == algebra.TokenOpen && r.wrapsStatements() { // max { 3x + 4y : x + y <= 4 }
		r.Take()
		r.groups++
	}
	if kind, _ := r.heading(0); kind != noHeading || r.Peek(0).Kind == algebra.TokenEnd {
		r.FailAt(r.LastEnd, "the objective is missing here; write 0 if any feasible point will do")
	}
	e := r.expression()
	r.SetObjective(&e)
	if r.Peek(0).Kind == algebra.TokenEqual && r.Peek(1).Kind == algebra.TokenName && scan.SenseOf(r.Peek(1).Text) == scan.NoSense && r.Model.ObjectiveName == "" && r.Peek(2).OpensLine {
		r.Take()
		r.Model.ObjectiveName = string(r.Take().Text)
	}
	if l.trailing {
		r.readTrailingSense()
	}
	if string(r.Peek(0).Text) == "|" && r.groups > 0 {
		r.Take()
		return
	}
	if t := r.Peek(0); t.IsRelation() {
		r.Fail(t, "the objective cannot have %v; put the rows on lines of their own, after \"subject to\"", t)
	}
	r.endStatement(nil)
}

// checkOneSense refuses "minimize and maximize z = ...", before the words are taken for the objective's name.
func (r *reader) checkOneSense(first scan.Sense) {
	const longest = 64
	for k := range longest {
		t, next := r.Peek(k), r.Peek(k+1)
		if t.OpensLine || t.IsRelation() || t.IsSign() || t.Kind == algebra.TokenNumber || next.Kind == algebra.TokenEqual || next.Kind == algebra.TokenOpen && next.Gap == 0 {
			return
		}
		if s := scan.SenseOf(t.Text); s != scan.NoSense && s != first {
			panic(&algebra.Fault{At: t.At, Message: "the objective is both minimized and maximized; keep one word", Kind: scan.TwoSenses})
		}
	}
}

// readSense takes the word that gives the sense, k tokens ahead, and what leads up to it.
func (r *reader) readSense(k int) {
	start, word := r.Peek(0), r.Peek(k)
	if before := r.Peek(max(k-1, 0)); k > 0 {
		switch {
		case before.Kind == algebra.TokenMinus && (word.Gap == 0 || k > 1 && r.Peek(k-2).Kind == algebra.TokenEqual):
			r.Fail(before, "cannot read a minus before %s; change the signs of the terms and the direction instead", scan.Show(word.Text))
		case before.Kind == algebra.TokenMinus && k == 1 && !r.bullets && !r.surveying:
			r.Fail(before, "this dash may be a bullet or a minus before %s; remove it, or change the signs of the terms and the direction", scan.Show(word.Text))
		case before.Kind == algebra.TokenEqual && start.Kind == algebra.TokenName:
			r.Model.ObjectiveName = string(start.Text)
		case before.Kind == algebra.TokenName && !before.Is("objective", "function") || before.Kind == algebra.TokenMinus || k > 4:
			r.Note(start.At, "skipped as a title or remark: %s", bytes.TrimSpace(r.Lex.Text[start.At:word.At]))
		}
	}
	for i := range k {
		if t := r.Peek(i); attributeOf(t)&^(nonnegative|continuous) != 0 && r.isVariable(r.Peek(i+1)) {
			r.Fail(t, attributeApart, t, scan.Show(t.Text))
		}
	}
	r.Skip(k)
	if scan.SenseOf(word.Text) != scan.NoSense {
		r.Take()
		r.Accept(algebra.TokenDot)
		_ = r.Accept(algebra.TokenColon) || r.Accept(algebra.TokenEqual)
	}
	for isFiller(r.Peek(0)) && (r.Peek(1).Kind == algebra.TokenName || r.Peek(1).Kind == algebra.TokenNumber || r.Peek(1).Kind == algebra.TokenComma) && !r.Peek(1).OpensLine {
		if kind, _ := r.heading(1); kind != noHeading {
			break
		}
		r.Take()
		r.Accept(algebra.TokenComma)
	}
}

func isFiller(t *algebra.Token) bool {
	return t.Is("the", "total", "objective", "function", "value", "of", "profit", "cost", "revenue")
}

// readObjectiveName takes "z =", "profit:" or "f(x, y) =".
func (r *reader) readObjectiveName() bool {
	const longest = 64
	var name *algebra.Token
	for k, depth := 0, 0; k < longest && (k == 0 || !r.Peek(k).OpensLine); k++ {
		switch t := r.Peek(k); {
		case t.Kind == algebra.TokenOpen:
			depth++
		case t.Kind == algebra.TokenClose:
			depth--
		case depth > 0 && !t.IsSign() && !t.IsRelation(), t.Kind == algebra.TokenTimes && r.Peek(k+1).Kind == algebra.TokenEqual:
		case t.Kind == algebra.TokenName:
			if kind, _ := r.heading(k); kind != noHeading {
				return false
			}
			name = t
		case name != nil && (t.Kind == algebra.TokenColon || t.Kind == algebra.TokenEqual && (scan.SenseOf(r.Peek(k+1).Text) == scan.NoSense)):
			if len(name.Text) > scan.MaxNameBytes {
				r.Fail(name, scan.LongName)
			}
			r.Model.ObjectiveName = string(name.Text)
			r.Skip(k + 1)
			return true
		default:
			return false
		}
	}
	return false
}

func (r *reader) readTrailingSense() {
	t := r.Peek(0)
	bracketed := t.Kind == algebra.TokenOpen
	if t.Kind == algebra.TokenArrow || t.IsRelation() || t.Kind == algebra.TokenComma || bracketed {
		r.Take()
	}
	if t := r.Take(); scan.SenseOf(t.Text) == scan.NoSense {
		r.Fail(t, "expected + or - and another term, or the max or min that ends the objective, but found %v", t)
	}
	if bracketed && r.Peek(0).Kind == algebra.TokenClose || string(r.Peek(0).Text) == "!" {
		r.Take()
	}
	r.runOn = false
}
