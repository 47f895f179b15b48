package textbook

import (
	"bytes"
	"strconv"
	"unicode"

	"github.com/simplex/simplex/internal/format/algebra"
	"github.com/simplex/simplex/internal/format/emit"
	"github.com/simplex/simplex/internal/format/scan"
	"github.com/simplex/simplex/internal/lp"
)

// Style says what textbook notation can hold.
var Style = &emit.Style{
	HoldsName: holdsName, HoldsRune: holdsRune, Fold: fold, Objective: "z", ObjectiveIsColumn: true,
	HoldsRange: func(float64) bool { return true }, Infinity: "inf", Fractions: true,
}

func holdsRune(r rune) bool { return unicode.IsLetter(r) || r == '\'' || r == '⁺' || r == '⁻' }

func holdsName(name string) bool {
	t := &algebra.Token{Kind: algebra.TokenName, Text: []byte(name)}
	if !emit.Spelled(name, func(r rune) bool { return r == '\'' }) {
		if text, _, f := tidy(t.Text, func() bool { return false }); f != nil || !bytes.Equal(text, t.Text) {
			return false
		}
	}
	l := algebra.Lexer{Text: t.Text, Dialect: algebra.Textbook}
	if read := l.Next(); read.Kind != algebra.TokenName || !bytes.Equal(read.Text, t.Text) {
		return false
	}
	if kind, _ := headingOf(t); kind != noHeading {
		return false
	}
	return scan.SenseOf(t.Text) == scan.NoSense && attributeOf(t) == 0 && !scan.IsInfinity(t.Text) && !isFunction(t) &&
		!t.Is("and", "for", "to", "through", "in", "is", "are", "all", "every", "each", "both", "the", "variables", "non", "sign", "no", "not")
}

// Write writes textbook notation.
func Write(out *emit.Writer) {
	w := algebra.NewWriter(out, algebra.Textbook, "#")
	w.Put(w.Sense("minimize ", "maximize "), w.ObjectiveName, " = ")
	w.PutObjective()
	w.Put("\n", "subject to\n")
	for k := range w.Rows {
		// A lone variable would be read as a sign or a bound, unless it has a coefficient and a label.
		row := &w.Rows[k]
		index, _ := w.ByRow.Line(int(row.Index))
		_, rhs := row.Relation()
		likeBound := len(index) <= 1 && (row.IsTwoSided() || rhs.IsZero() && !row.Lower.Equal(row.Upper))
		w.Put("  ")
		if likeBound || len(index) == 0 || row.Name != "r"+strconv.Itoa(k+1) {
			w.Put(row.Name, ": ")
		}
		w.PutRow(row, likeBound)
		w.Put("\n")
	}
	isNonpositive := func(j int) bool { return w.P.ColLower[j] == -lp.Inf && w.P.ColUpper[j] == 0 }
	w.PutList("  ", ", ", " >= 0", w.IsNonnegative)
	w.PutList("  ", ", ", " <= 0", isNonpositive)
	w.PutList("  ", ", ", " free", w.IsFree)
	w.PutList("  ", ", ", " integer", w.IsInteger)
	w.PutBounds("bounds\n", "  ", "", func(j int) bool { return w.IsNonnegative(j) || isNonpositive(j) || w.IsFree(j) })
}
