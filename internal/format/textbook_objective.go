package format

import "bytes"

// objectiveLine describes a line that may be the objective.
type objectiveLine struct {
	sense    sense
	senseAt  int  // the position among its tokens of the word that gives the sense
	trailing bool // that word follows the expression, as in "3x + 4y -> max"
	length   int  // in tokens

	inequality bool // the line has one
	formula    bool // it has a term such as 3x, or an equals sign, or no words but the sense
	detached   bool // it has "x 1" where a subscript is meant
}

// senseOfName returns the sense in a name such as Zmax, z_min or MaxZ.
func senseOfName(name []byte) sense {
	if s := senseOf(name); s != noSense || len(name) < 4 || len(name) > 5 {
		return s
	}
	if s := senseOf(name[:3]); s != noSense {
		return s
	}
	return senseOf(name[len(name)-3:])
}

// scanLine looks at the line at hand, with those that plainly continue it.
func (r *textbookReader) scanLine() (l objectiveLine) {
	relations, words := 0, false
	for k := 0; ; k++ {
		t, next, before := r.peek(k), r.peek(k+1), r.peek(max(k-1, 0))
		continued := l.sense == noSense && !l.inequality && (before.isSign() || t.kind == tokenPlus || t.kind == tokenArrow)
		settled := l.sense != noSense && l.formula && k > l.senseAt+64 // the line may be the whole file
		if t.kind == tokenEnd || settled || k > 0 && t.opensLine && !continued {
			l.length, l.formula = k, l.formula || !words
			return l
		}
		s := senseOf(t.text)
		if next.kind == tokenEqual {
			s = senseOfName(t.text)
		}
		switch {
		case t.isRelation() && (t.kind == tokenEqual || senseOf(next.text) == noSense):
			relations++
			l.formula, l.inequality = true, l.inequality || t.kind != tokenEqual
		case t.kind == tokenNumber:
			l.formula = l.formula || next.kind == tokenName && next.gap == 0
			l.detached = l.detached || !l.inequality && k > 0 && before.kind == tokenName && len(before.text) == 1 && t.gap == 1 && t.isInteger() &&
				next.isSign() && l.sense != noSense
		case s == noSense || l.sense != noSense || l.inequality:
			words = words || isWord(t)
		case k > 0 && (before.kind == tokenArrow || before.kind == tokenGreater),
			k > 1 && (relations > 0 || before.kind == tokenOpen && l.formula) && (next.opensLine || next.kind == tokenClose || string(next.text) == "!"):
			l.sense, l.senseAt, l.trailing = s, k, true
		case relations == 0 || relations == 1 && before.kind == tokenEqual:
			l.sense, l.senseAt = s, k
		}
	}
}

// findObjective returns the offset of the objective's line, or -1. A title may speak of a maximum too,
// so it is the first line with a sense and a formula, or else the last with a sense before the rows.
func (r *textbookReader) findObjective() (at int, detached bool) {
	at = -1
	for r.peek(0).kind != tokenEnd {
		r.beginStatement()
		kind, _ := r.heading(0)
		l := r.scanLine()
		if at >= 0 && (kind == rowsHeading || l.inequality && l.sense == noSense) {
			break
		}
		if l.sense != noSense && (at < 0 || r.peek(l.senseAt+1).kind != tokenColon || !l.inequality) {
			if at, detached = r.peek(0).at, l.detached; l.formula {
				break
			}
		}
		r.skip(l.length)
	}
	return at, detached
}

func (r *textbookReader) readObjective() {
	l := r.scanLine()
	r.model.Maximize, r.objectiveRead, r.inObjective = l.sense == maximize, true, true
	if !l.trailing {
		r.readSense(l.senseAt)
	} else {
		r.skipItemNumber()
	}
	r.checkOneSense(l.sense)
	for r.readObjectiveName() {
		r.accept(tokenColon)
	}
	if t := r.peek(0); t.kind == tokenOpen && r.wrapsStatements() { // max { 3x + 4y : x + y <= 4 }
		r.take()
		r.groups++
	}
	if kind, _ := r.heading(0); kind != noHeading || r.peek(0).kind == tokenEnd {
		r.failAt(r.lastEnd, "the objective is missing here; write 0 if any feasible point will do")
	}
	e := r.expression()
	r.setObjective(&e)
	if r.peek(0).kind == tokenEqual && r.peek(1).kind == tokenName && senseOf(r.peek(1).text) == noSense && r.model.ObjectiveName == "" && r.peek(2).opensLine {
		r.take()
		r.model.ObjectiveName = string(r.take().text)
	}
	if l.trailing {
		r.readTrailingSense()
	}
	if string(r.peek(0).text) == "|" && r.groups > 0 {
		r.take()
		return
	}
	if t := r.peek(0); t.isRelation() {
		r.fail(t, "the objective cannot have %v; put the rows on lines of their own, after \"subject to\"", t)
	}
	r.endStatement(nil)
}

// checkOneSense refuses "minimize and maximize z = ...", before the words are taken for the objective's name.
func (r *textbookReader) checkOneSense(first sense) {
	const longest = 64
	for k := range longest {
		t, next := r.peek(k), r.peek(k+1)
		if t.opensLine || t.isRelation() || t.isSign() || t.kind == tokenNumber || next.kind == tokenEqual || next.kind == tokenOpen && next.gap == 0 {
			return
		}
		if s := senseOf(t.text); s != noSense && s != first {
			r.fail(t, "the objective is both minimized and maximized; keep one word, and use --min or --max for the other direction")
		}
	}
}

// readSense takes the word that gives the sense, k tokens ahead, and what leads up to it.
func (r *textbookReader) readSense(k int) {
	start, word := r.peek(0), r.peek(k)
	if before := r.peek(max(k-1, 0)); k > 0 {
		switch {
		case before.kind == tokenMinus && (word.gap == 0 || k > 1 && r.peek(k-2).kind == tokenEqual):
			r.fail(before, "cannot read a minus before %s; change the signs of the terms and the direction instead", show(word.text))
		case before.kind == tokenMinus && k == 1 && !r.bullets && !r.surveying:
			r.fail(before, "this dash may be a bullet or a minus before %s; remove it, or change the signs of the terms and the direction", show(word.text))
		case before.kind == tokenEqual && start.kind == tokenName:
			r.model.ObjectiveName = string(start.text)
		case before.kind == tokenName && !before.is("objective", "function") || before.kind == tokenMinus || k > 4:
			r.note(start.at, "skipped as a title or remark: %s", bytes.TrimSpace(r.lex.text[start.at:word.at]))
		}
	}
	for i := range k {
		if t := r.peek(i); attributeOf(t)&^(nonnegative|continuous) != 0 && r.isVariable(r.peek(i+1)) {
			r.fail(t, attributeApart, t, show(t.text))
		}
	}
	r.skip(k)
	if senseOf(word.text) != noSense {
		r.take()
		r.accept(tokenDot)
		_ = r.accept(tokenColon) || r.accept(tokenEqual)
	}
	for isFiller(r.peek(0)) && (r.peek(1).kind == tokenName || r.peek(1).kind == tokenNumber || r.peek(1).kind == tokenComma) && !r.peek(1).opensLine {
		if kind, _ := r.heading(1); kind != noHeading {
			break
		}
		r.take()
		r.accept(tokenComma)
	}
}

func isFiller(t *token) bool {
	return t.is("the", "total", "objective", "function", "value", "of", "profit", "cost", "revenue")
}

// readObjectiveName takes "z =", "profit:" or "f(x, y) =".
func (r *textbookReader) readObjectiveName() bool {
	const longest = 64
	var name *token
	for k, depth := 0, 0; k < longest && (k == 0 || !r.peek(k).opensLine); k++ {
		switch t := r.peek(k); {
		case t.kind == tokenOpen:
			depth++
		case t.kind == tokenClose:
			depth--
		case depth > 0 && !t.isSign() && !t.isRelation(), t.kind == tokenTimes && r.peek(k+1).kind == tokenEqual:
		case t.kind == tokenName:
			if kind, _ := r.heading(k); kind != noHeading {
				return false
			}
			name = t
		case name != nil && (t.kind == tokenColon || t.kind == tokenEqual && (senseOf(r.peek(k+1).text) == noSense)):
			if len(name.text) > maxNameBytes {
				r.fail(name, longName)
			}
			r.model.ObjectiveName = string(name.text)
			r.skip(k + 1)
			return true
		default:
			return false
		}
	}
	return false
}

func (r *textbookReader) readTrailingSense() {
	t := r.peek(0)
	bracketed := t.kind == tokenOpen
	if t.kind == tokenArrow || t.isRelation() || t.kind == tokenComma || bracketed {
		r.take()
	}
	if t := r.take(); senseOf(t.text) == noSense {
		r.fail(t, "expected + or - and another term, or the max or min that ends the objective, but found %v", t)
	}
	if bracketed && r.peek(0).kind == tokenClose || string(r.peek(0).text) == "!" {
		r.take()
	}
	r.runOn = false
}
