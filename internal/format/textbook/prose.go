package textbook

// People paste more than the model: a title, the questions of the exercise, its answer. This file tells
// those from the model. What is skipped gets a note, and what could be either is refused.

import (
	"bytes"
	"unicode/utf8"

	"github.com/simplex/simplex/internal/format/algebra"
	"github.com/simplex/simplex/internal/format/scan"
)

func (r *reader) skipLine(message string) {
	start := r.Take()
	words := start.Kind == algebra.TokenName || start.Kind == algebra.TokenNumber
	for !r.Peek(0).OpensLine {
		words = r.Take().Kind == algebra.TokenName || words
	}
	if _, length := headingOf(start); words && (length == 0 || r.LastEnd > start.At+len(start.Text)+1) {
		r.Note(start.At, message, r.Lex.Text[start.At:r.LastEnd])
		r.afterWords = r.Model.Rows() > 0
	}
}

// isTitle reports whether a line before the objective says nothing about the model: it has no
// relation, or explains a variable, as in "x1 = number of chairs".
func (r *reader) isTitle() bool {
	equation, words, arithmetic := false, false, false
	for k := 0; k == 0 || !r.Peek(k).OpensLine; k++ {
		switch t, next := r.Peek(k), r.Peek(k+1); {
		case t.Kind == algebra.TokenLess || t.Kind == algebra.TokenGreater:
			return false
		case t.Kind == algebra.TokenEqual:
			if k > 0 && r.isVariable(r.Peek(k-1)) && (r.isFormula(k+1) || k > 2 && r.Peek(k-2).IsSign() && next.Kind == algebra.TokenNumber) {
				return false
			}
			equation = true
			words = words || next.OpensLine || isWord(next) && !r.isVariable(next) && !r.Peek(k+2).IsSign()
		case t.Kind == algebra.TokenName && next.Kind == algebra.TokenName && !next.OpensLine:
			if attributeOf(next) != 0 && (r.isVariable(t) || !isWord(t)) || attributeOf(t) != 0 && (r.isVariable(next) || !isWord(next)) || next.Is("in") && !isWord(t) ||
				k > 0 && r.isVariable(r.Peek(k-1)) && t.Is("be", "is", "are") && attributeOf(next) != 0 {
				return false
			}
			words = true
		case t.Kind == algebra.TokenName || t.Kind == algebra.TokenNumber:
			arithmetic = true
		}
	}
	return !equation || words || !arithmetic
}

// isFormula reports whether the line, from k tokens ahead, is a sum with a variable in it and no other words.
func (r *reader) isFormula(k int) bool {
	variable, arithmetic := false, false
	for t := r.Peek(k); (k == 0 || !t.OpensLine) && !t.IsRelation() && t.Kind != algebra.TokenComma; t = r.Peek(k) {
		next := r.Peek(k + 1)
		if t.Kind == algebra.TokenName && (next.Kind == algebra.TokenName && !next.OpensLine || isWord(t) && !r.isVariable(t)) {
			return false
		}
		variable, arithmetic = variable || t.Kind == algebra.TokenName, arithmetic || t.IsSign() || t.Kind == algebra.TokenNumber
		k++
	}
	return variable && arithmetic
}

// sentence describes the rest of a line, taken as prose.
type sentence struct {
	first, length int // in tokens; first is past the "b." or "(2)" of a list
	words         int
	mentions      int  // of variables; a list of them is one
	number        bool // it has one
	formula       bool // it has a relation or a plus
	limiting      bool // it has a word with which a row or a sign may be stated
	question      bool
}

func (r *reader) scanSentence() (s sentence) {
	if mark := r.Peek(1).Kind; (mark == algebra.TokenDot || mark == algebra.TokenClose) && !isWord(r.Peek(0)) {
		s.first = 2
	} else if r.Peek(0).Kind == algebra.TokenOpen && r.Peek(2).Kind == algebra.TokenClose {
		s.first = 3
	}
	for ; s.length < longestSentence && (s.length == 0 || !r.Peek(s.length).OpensLine); s.length++ {
		switch t, next := r.Peek(s.length), r.Peek(s.length+1); {
		case s.length < s.first:
		case t.IsRelation(), t.Kind == algebra.TokenPlus:
			s.formula = true
		case t.Kind == algebra.TokenNumber:
			s.number = true
		case string(t.Text) == "?":
			s.question = next.OpensLine || isWord(next) && t.Gap == 0
		case t.Is("a") && isWord(next) && !next.OpensLine && !next.Is("and", "is", "or", "to") && attributeOf(next) == 0: // the article
		case r.isVariable(t) || t.Is("variables"):
			s.mentions += btoi(!next.Is("and") && next.Kind != algebra.TokenComma || !r.isVariable(r.Peek(s.length+2)))
		case isWord(t):
			s.words++
			s.limiting = s.limiting || statesLimit(t) && (s.mentions > 0 || !t.Is("unbounded"))
		}
	}
	return s
}

// longestSentence is how many tokens of a line are looked at, since it may be the whole file.
const longestSentence = 500

// isProse reports whether the rest of a line after the objective is a question, or words that cannot be a
// row or a sign that was written out.
func (r *reader) isProse() bool {
	s := r.scanSentence()
	opening, last, next := r.Peek(s.first), r.Peek(s.length-1), r.Peek(s.length)
	switch {
	case s.words == 0 || s.length == longestSentence || r.isVariable(opening) && !opening.Is("a"):
		return false
	case s.words > 1 && isWord(opening) && s.question, s.words > 2 && isWord(opening) && s.first > 0 && r.closed && r.afterWords:
		return true // one of the questions of an exercise
	case s.formula || s.limiting || last.Kind == algebra.TokenColon || last.Kind == algebra.TokenMinus || next.IsRelation():
		return false
	case s.mentions > 0:
		return s.mentions == 1 && s.words > 1 && !s.number && isWord(opening) && scan.SenseOf(opening.Text) == scan.NoSense
	}
	return s.words > 2 || !next.IsSign()
}

// statesLimit reports whether a word is one with which a sentence may state a row or a sign.
func statesLimit(t *algebra.Token) bool {
	return attributeOf(t) != 0 || isQuantity(t) ||
		t.Is("positive", "negative", "least", "most", "than", "exceed", "exceeds", "equal", "exactly", "limited", "only")
}

// equationNumber returns the number of tokens in the "(5)", "(2.1)" or "(5a)" at hand that ends a line, or zero.
func (r *reader) equationNumber() int {
	end := 2
	if letter := r.Peek(2); letter.Kind == algebra.TokenName && letter.Gap == 0 && len(letter.Text) == 1 && letter.Text[0] <= 'h' && letter.Text[0] >= 'a' {
		end++
	}
	if next := r.Peek(end + 1); string(r.Peek(0).Text) != "(" || r.Peek(1).Kind != algebra.TokenNumber || r.Peek(end).Kind != algebra.TokenClose ||
		!next.OpensLine || next.IsRelation() {
		return 0
	}
	return end + 1
}

// isWord reports whether a token looks more like a word than like the name of a variable.
func isWord(t *algebra.Token) bool {
	return t.Kind == algebra.TokenName && utf8.RuneCount(t.Text) > 1 && !bytes.ContainsAny(t.Text, "0123456789_[(")
}

// changesMeaning reports whether a word cannot be passed over as a remark on a row.
func changesMeaning(t *algebra.Token) bool {
	return t.Is("or", "if", "unless", "either", "not", "except", "otherwise") || isQuantity(t)
}

func isQuantity(t *algebra.Token) bool {
	return t.Is("whole", "twice", "half", "times", "plus", "minus", "percent",
		"dozen", "hundred", "thousand", "million", "billion", "lakh", "lakhs", "crore", "mio", "bn", "sum", "must", "cannot")
}

// removalAdvice says how to get rid of the words at hand. It suggests a comment only where that would not
// hide a part of the model as well.
func (r *reader) removalAdvice() string {
	if s := r.scanSentence(); s.formula || s.limiting || s.mentions > 0 || s.number {
		return "if it is part of the model, write it in numbers and signs alone, with a colon after any words that name it"
	}
	return "a remark needs # before it"
}

// answerState is what the reader keeps to notice that the answer was pasted with the model.
type answerState struct {
	closed     bool    // signs have followed rows, as they do at the end of a model
	afterWords bool    // words have been skipped since the last row
	rowLine    int     // of the last row
	fixed      []int32 // the variables that rows such as x = 4 fix, since the last row with more terms
	suspectAt  int     // the first of those that stands as an answer would, or zero
	lateFixes  int     // how many of them follow the signs and are in the objective
}

// addRow adds a row, and looks at whether it stands where a remark or an answer would.
func (r *reader) addRow(start *algebra.Token, label []byte, terms []algebra.Term, allowed algebra.Interval) {
	r.AddRow(start.At, label, terms, allowed)
	fixes := len(terms) == 1 && allowed.Lower.Equal(allowed.Upper)
	if r.closed && (fixes || label != nil || r.afterWords) || fixes && r.afterWords {
		r.Note(start.At, "read as a row, although it stands where an answer or a remark would: %s", r.Lex.Text[start.At:r.LastEnd])
	}
	switch {
	case fixes:
		r.fixed = append(r.fixed, terms[0].Col)
		r.lateFixes += btoi(r.closed && r.Model.Cost[terms[0].Col] != 0)
		if r.suspectAt == 0 && (r.closed || r.afterWords || r.rowLine == r.line) {
			r.suspectAt = start.At
		}
	case len(terms) > 1 && r.suspectAt == 0:
		r.fixed = r.fixed[:0]
	}
	r.afterWords, r.rowLine = false, r.line
}

// checkAnswer refuses rows that leave nothing to optimize, if they stand as an answer would.
func (r *reader) checkAnswer() {
	fixed := make([]bool, r.Model.Cols())
	for _, j := range r.fixed {
		fixed[j] = true
	}
	all := len(r.fixed) > 0
	for j, cost := range r.Model.Cost {
		all = all && (cost == 0 || fixed[j])
	}
	switch {
	case r.suspectAt > 0 && (all || r.lateFixes > 1):
		r.FailAt(r.suspectAt, "this looks like the answer, and would be read as rows that fix the variables; "+
			"remove it, or if they are meant to be fixed, put it under a line \"bounds\"")
	case all && !r.anySign && r.Given[r.fixed[0]] == 0:
		r.Note(algebra.Nowhere, "the last rows fix every variable of the objective; remove them if they are the answer", nil)
	}
}
