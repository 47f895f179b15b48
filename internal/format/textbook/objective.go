package textbook

import (
	"bytes"
	"unicode"

	"github.com/simplex/simplex/internal/format/algebra"
	"github.com/simplex/simplex/internal/format/scan"
)

// objectiveLine describes a line that may be the objective.
type objectiveLine struct {
	sense     scan.Sense
	senseAt   int // the position among its tokens of the word that gives the sense
	twoSenses bool
	trailing  bool // that word follows the expression, as in "3x + 4y -> max"
	length    int  // in tokens

	inequality bool // the line has one
	formula    bool // it has a term such as 3x, or an equals sign, or no words but the sense
	arithmetic bool // it has a plus or an equals sign, after any sense
	detached   bool // it has "x 1" where a subscript is meant
}

// objectivePlace is where the objective is in a text.
type objectivePlace struct {
	at       int  // where its line starts, or -1
	detached bool // it has "x 1" where a subscript is meant
	wordy    bool // it has a sense but no formula, as in "minimize cost"

	apart bool       // its line has only the formula
	sense scan.Sense // from elsewhere, if so
}

// senseOfName returns the sense in a name such as Zmax, z_min, MaxZ or MaximizeP.
func senseOfName(name []byte) scan.Sense {
	if s := scan.SenseOf(name); s != scan.NoSense || len(name) < 4 {
		return s
	}
	if s := scan.SenseOf(name[:len(name)-1]); s != scan.NoSense || len(name) > 5 {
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
		l.arithmetic = l.arithmetic || t.Kind == algebra.TokenPlus || t.Kind == algebra.TokenEqual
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
			words, l.twoSenses = words || isWord(t), l.twoSenses || s != scan.NoSense && s != l.sense
		case k > 0 && (before.Kind == algebra.TokenArrow || before.Kind == algebra.TokenGreater),
			k > 1 && (relations > 0 || before.Kind == algebra.TokenOpen && l.formula) && (next.OpensLine || next.Kind == algebra.TokenClose || string(next.Text) == "!"):
			l.sense, l.senseAt, l.trailing = s, k, true
		case relations == 0 || relations == 1 && before.Kind == algebra.TokenEqual:
			l.sense, l.senseAt, l.arithmetic = s, k, false
		}
	}
}

// findObjective looks for the line that gives the sense. A title may speak of a maximum too, so it is the
// first line with a sense and a formula, or else the last with a sense before the rows.
func (r *reader) findObjective() objectivePlace {
	found := objectivePlace{at: -1}
	for r.Peek(0).Kind != algebra.TokenEnd {
		r.BeginStatement()
		kind, _ := r.heading(0)
		l := r.scanLine()
		if found.at >= 0 && (kind == rowsHeading || l.inequality && l.sense == scan.NoSense) {
			break
		}
		if l.sense != scan.NoSense && (found.at < 0 || r.Peek(l.senseAt+1).Kind != algebra.TokenColon || !l.inequality) {
			found.at, found.detached = r.Peek(0).At, l.detached
			found.wordy = !l.arithmetic && !l.trailing && !l.inequality && !l.twoSenses
			if r.asksForOptimum(l.senseAt) {
				found.sense = l.sense
			}
			if l.formula {
				break
			}
		}
		r.Skip(l.length)
	}
	return found
}

// asksForOptimum tells a word k tokens ahead that sets the task from one in "a minimum of 2 hours" or "30 min".
func (r *reader) asksForOptimum(k int) bool {
	word := r.Peek(k)
	return len(word.Text) >= len("maximize") || r.Peek(0).Is("find", "determine") ||
		word.Is("max", "min") && (k == 0 || r.Peek(k-1).Kind == algebra.TokenColon) && r.Peek(k+1).Kind != algebra.TokenNumber
}

// findFormula looks for an objective whose sense is in a sentence, or nowhere. It is a line above the rows, or
// above that sentence, that has the form "P = 2x + 3y", "2x + 3y" or "z - 2x - 3y = 0".
func (r *reader) findFormula() objectivePlace {
	found := objectivePlace{at: -1, apart: true, sense: r.objective.sense}
	for r.Peek(0).Kind != algebra.TokenEnd {
		r.BeginStatement()
		l := r.scanLine()
		if kind, _ := r.heading(0); r.Peek(0).At > r.objective.at && (kind == rowsHeading || l.inequality) {
			break
		}
		name, k := r.objectiveName()
		if r.isRowZero() || l.arithmetic && k < l.length && r.isFormula(k) && !r.relationAhead(max(k, 1)) && (name == nil || r.words.lines(name.Text) <= 1) {
			if found.at >= 0 {
				return objectivePlace{at: -1} // it could be either
			}
			found.at = r.Peek(0).At
		}
		r.Skip(l.length)
	}
	return found
}

// isRowZero reports whether the line at hand is "z - 2x - 3y = 0", with z on no other line.
func (r *reader) isRowZero() bool {
	k := 1
	for !r.Peek(k).OpensLine && !r.Peek(k).IsRelation() {
		k++
	}
	t := r.Peek(0)
	return t.Kind == algebra.TokenName && r.Peek(1).IsSign() && r.words.lines(t.Text) == 1 &&
		r.Peek(k).Kind == algebra.TokenEqual && (string(r.Peek(k+1).Text) == "0" || t.Is("z") && r.Peek(k+1).Kind == algebra.TokenNumber)
}

// commentedObjective refuses a text with no objective if a heading of Markdown has one.
func commentedObjective(text []byte) *algebra.Fault {
	for line := range scan.Lines(text) {
		for word := range bytes.FieldsFuncSeq(line, func(c rune) bool { return !unicode.IsLetter(c) }) {
			if line[0] == '#' && scan.SenseOf(word) != scan.NoSense {
				return &algebra.Fault{At: bytes.Index(text, line), Message: "# makes a comment of this line, and no other has the objective; remove the #"}
			}
		}
	}
	return nil
}

// readFormulaApart reads an objective on whose line there is no sense.
func (r *reader) readFormulaApart() {
	start := r.Peek(0)
	if r.objective.sense == scan.NoSense && !r.surveying {
		panic(&algebra.Fault{At: start.At, Kind: scan.NeedsSense, Message: "this looks like the objective, but nothing says which way it goes; write max or min before it"})
	}
	r.Model.Maximize = r.objective.sense == scan.Maximize
	named := r.readObjectiveName()
	rowZero := !named && r.relationAhead(1)
	if rowZero {
		r.Model.ObjectiveName = string(r.Take().Text)
	}
	e := r.expression()
	if rowZero {
		r.Take()
		r.scale(&e, scan.One.Neg())
		e.Constant = r.Checked(e.At, e.Constant.Add(r.readNumber()))
	}
	r.SetObjective(&e)
	direction := "minimize"
	if r.Model.Maximize {
		direction = "maximize"
	}
	r.Note(start.At, "read as the objective to "+direction+": %s", r.Lex.Text[start.At:r.LastEnd])
	r.endStatement(nil)
}

// checkObjective looks at an objective that shares no variable with the rows and bounds.
func (r *reader) checkObjective() {
	inRow, stray := r.ColumnsInRows(), int32(-1)
	for j := range int32(r.Model.Cols()) {
		switch {
		case r.Model.Cost[j] == 0:
		case inRow[j] || r.Given[j] != 0:
			return
		case stray < 0:
			stray = j
		}
	}
	if stray < 0 {
		return
	}
	name := r.Columns.Name(stray)
	if r.objective.wordy && r.signOf(stray).named == 0 && (r.Model.Rows() > 0 || isWord(&algebra.Token{Kind: algebra.TokenName, Text: name})) {
		r.FailAt(r.words.firstUse(name), "%s would be a variable, and the objective would share none with the rows; "+
			"write the objective in their variables, as in: max 3x + 4y", scan.Show(name))
	}
	if r.Model.Rows() > 0 {
		r.Note(r.objective.at, "the objective shares no variable with the rows; check the spelling", nil)
	}
}

func (r *reader) readObjective() {
	r.objectiveRead, r.InObjective = true, true
	if r.objective.apart {
		r.readFormulaApart()
		return
	}
	l := r.scanLine()
	r.Model.Maximize = l.sense == scan.Maximize
	if !l.trailing {
		r.readSense(l.senseAt)
	} else {
		r.skipItemNumber()
	}
	r.checkOneSense(l.sense)
	r.readObjectiveName()
	if t := r.Peek(0); t.Kind == algebra.TokenOpen && r.wrapsStatements() { // max { 3x + 4y : x + y <= 4 }
		r.Take()
		r.groups++
	}
	if kind, _ := r.heading(0); kind != noHeading || r.Peek(0).Kind == algebra.TokenEnd {
		r.FailAt(r.LastEnd, "the objective is missing here; write 0 if any feasible point will do")
	}
	e := r.expression()
	r.SetObjective(&e)
	r.objectiveLine = r.line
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

// objectiveName returns the last name in the "z =", "profit:" or "cost: f(x, y) =" at hand, and the number of
// tokens in that.
func (r *reader) objectiveName() (name *algebra.Token, length int) {
	const longest = 64
	var last *algebra.Token
	for k, depth := 0, 0; k < longest && (k == length || !r.Peek(k).OpensLine || r.Peek(k).Kind == algebra.TokenEqual); k++ {
		switch t := r.Peek(k); {
		case t.Kind == algebra.TokenOpen:
			depth++
		case t.Kind == algebra.TokenClose:
			depth--
		case depth > 0 && !t.IsSign() && !t.IsRelation(), t.Kind == algebra.TokenTimes && r.Peek(k+1).Kind == algebra.TokenEqual:
		case t.Kind == algebra.TokenName:
			if kind, _ := r.heading(k); kind != noHeading {
				return name, length
			}
			last = t
		case t.Kind == algebra.TokenColon && k == length && k > 0:
			length++
		case last != nil && (t.Kind == algebra.TokenColon || t.Kind == algebra.TokenEqual && (scan.SenseOf(r.Peek(k+1).Text) == scan.NoSense)):
			name, last, length = last, nil, k+1
		default:
			return name, length
		}
	}
	return name, length
}

// readObjectiveName takes the name of the objective, if one is at hand.
func (r *reader) readObjectiveName() bool {
	name, length := r.objectiveName()
	if name == nil {
		return false
	}
	if len(name.Text) > scan.MaxNameBytes {
		r.Fail(name, scan.LongName)
	}
	r.Model.ObjectiveName = string(name.Text)
	r.Skip(length)
	return true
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
