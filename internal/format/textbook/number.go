package textbook

import (
	"bytes"
	"math"
	"slices"

	"github.com/simplex/simplex/internal/format/algebra"
	"github.com/simplex/simplex/internal/format/scan"
)

// power raises a number to a whole power, as in 2*10^6.
func (r *reader) power(e *algebra.Expression) {
	r.Take()
	sign := r.Signs()
	if r.depth++; r.depth > scan.MaxDepth {
		r.FailAt(e.At, tooDeep)
	}
	exponent := r.factor()
	r.depth--
	n := exponent.Constant.Mul(sign)
	switch {
	case e.HasVariables() || exponent.HasVariables():
		r.FailAt(e.At, "%s is quadratic or otherwise not linear; a linear program can only multiply a variable by a number", r.since(e.At))
	case n.Exact != nil || n.Value != math.Trunc(n.Value) || e.Constant.IsInf() || e.Constant.IsZero():
		r.FailAt(e.At, "cannot compute %s exactly; write it as a decimal or a fraction", r.since(e.At))
	case math.Abs(n.Value) > scan.MaxExponent:
		r.FailAt(e.At, "%s %v", r.since(e.At), scan.ErrExponent)
	}
	base := e.Constant
	if n.Value < 0 {
		base = r.Checked(e.At, scan.One.Div(base))
	}
	e.Constant = scan.One
	for k := int(math.Abs(n.Value)); k > 0; k >>= 1 {
		if k&1 == 1 {
			e.Constant = r.Checked(e.At, e.Constant.Mul(base))
		}
		if k > 1 {
			base = r.Checked(e.At, base.Mul(base))
		}
	}
}

// readNumber reads a number, which may have a decimal comma or commas between its thousands.
func (r *reader) readNumber() scan.Number {
	t := r.Take()
	text, groups, thousands := t.Text, 0, len(t.Text) <= 3 && t.Text[0] != '0'
	for r.commaJoins() {
		r.Take()
		group := r.Take()
		whole, _, _ := bytes.Cut(group.Text, []byte("."))
		thousands = thousands && len(whole) == 3 && !bytes.Contains(text, []byte("."))
		if groups++; groups > scan.MaxDigits {
			r.Fail(t, "%s %v", r.since(t.At), scan.ErrDigits)
		}
		text = slices.Concat(text, []byte(","), group.Text)
	}
	point := bytes.IndexByte(text, '.')
	switch {
	case groups == 0:
		r.checkExponent(t)
		if point > 0 && point <= 3 && len(text) == point+4 && text[0] != '0' && r.groupingPoint == nil {
			r.groupingPoint = new(*t)
		}
	case thousands && (groups > 1 || point >= 0):
		r.Note(t.At, "the commas are read as separating thousands in %s", text)
		text = bytes.ReplaceAll(text, []byte(","), nil)
	case thousands:
		r.Fail(t, "the comma in %s is ambiguous: it may separate thousands or be a decimal comma; write %s or %s", text,
			bytes.ReplaceAll(text, []byte(","), nil), bytes.ReplaceAll(text, []byte(","), []byte(".")))
	case groups > 1 || point >= 0:
		r.Fail(t, "cannot tell what the commas in %s mean; write the number with a decimal point and no comma", scan.Show(text))
	default:
		r.Note(t.At, "the comma is read as a decimal point in %s", text)
		text, r.decimalComma = bytes.ReplaceAll(text, []byte(","), []byte(".")), true
	}
	if r.decimalComma && r.groupingPoint != nil {
		r.Fail(r.groupingPoint, "the point in %s is ambiguous: beside decimal commas it may separate thousands; use decimal points throughout", r.groupingPoint.Text)
	}
	return r.Number(t, text, true)
}

// commaJoins reports whether a comma inside a number comes next, and not one between two rows.
func (r *reader) commaJoins() bool {
	comma, digits, after := r.Peek(0), r.Peek(1), r.Peek(2)
	if comma.Kind != algebra.TokenComma || comma.Gap > 0 || digits.Kind != algebra.TokenNumber || digits.Gap > 0 || r.inList {
		return false
	}
	if !r.closing || r.depth > 0 || after.Kind == algebra.TokenComma || !r.relationAhead(2) {
		return true
	}
	if after.Gap > 0 && !after.IsRelation() || digits.Text[0] == '0' {
		r.Fail(comma, "this comma is ambiguous: it may be part of a number or separate two rows; put the rows on separate lines")
	}
	return false
}

// checkExponent looks at a number such as 2e1 or 3e+4, which could also hold the variable e1 or e.
func (r *reader) checkExponent(t *algebra.Token) {
	at := bytes.IndexAny(t.Text, "eE")
	if at < 0 || r.surveying {
		return
	}
	name := algebra.Token{Kind: algebra.TokenName, Text: t.Text[at:]}
	if !scan.IsDigit(t.Text[at+1]) {
		name.Text = name.Text[:1]
	}
	next := r.Peek(0)
	coefficient := next.Kind == algebra.TokenName && !next.OpensLine || next.Kind == algebra.TokenTimes
	switch {
	case r.isVariable(&name):
		r.Fail(t, "%s is ambiguous: it may be one number or hold the variable %s; put a blank before the variable, or write the number out",
			scan.Show(t.Text), scan.Show(name.Text))
	case coefficient && next.Gap == 0 && len(name.Text) == 1 && t.Text[at+1] == '+', !coefficient && !r.closing && !next.IsRelation():
		r.Note(t.At, "read as a number with an exponent, not as a multiple of a variable: %s", t.Text)
	}
}
