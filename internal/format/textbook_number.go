package format

import (
	"bytes"
	"math"
	"slices"
)

// power raises a number to a whole power, as in 2*10^6.
func (r *textbookReader) power(e *expression) {
	r.take()
	sign := r.signs()
	if r.depth++; r.depth > maxDepth {
		r.failAt(e.at, tooDeep)
	}
	exponent := r.factor()
	r.depth--
	n := exponent.constant.mul(sign)
	switch {
	case e.hasVariables() || exponent.hasVariables():
		r.failAt(e.at, "%s is quadratic or otherwise not linear; a linear program can only multiply a variable by a number", r.since(e.at))
	case n.exact != nil || n.value != math.Trunc(n.value) || e.constant.isInf() || e.constant.isZero():
		r.failAt(e.at, "cannot compute %s exactly; write it as a decimal or a fraction", r.since(e.at))
	case math.Abs(n.value) > maxExponent:
		r.failAt(e.at, "%s %v", r.since(e.at), errExponent)
	}
	base := e.constant
	if n.value < 0 {
		base = r.checked(e.at, one.div(base))
	}
	e.constant = one
	for k := int(math.Abs(n.value)); k > 0; k >>= 1 {
		if k&1 == 1 {
			e.constant = r.checked(e.at, e.constant.mul(base))
		}
		if k > 1 {
			base = r.checked(e.at, base.mul(base))
		}
	}
}

// readNumber reads a number, which may have a decimal comma or commas between its thousands.
func (r *textbookReader) readNumber() number {
	t := r.take()
	text, groups, thousands := t.text, 0, len(t.text) <= 3 && t.text[0] != '0'
	for r.commaJoins() {
		r.take()
		group := r.take()
		whole, _, _ := bytes.Cut(group.text, []byte("."))
		thousands = thousands && len(whole) == 3 && !bytes.Contains(text, []byte("."))
		if groups++; groups > maxDigits {
			r.fail(t, "%s %v", r.since(t.at), errDigits)
		}
		text = slices.Concat(text, []byte(","), group.text)
	}
	point := bytes.IndexByte(text, '.')
	switch {
	case groups == 0:
		r.checkExponent(t)
		if point > 0 && point <= 3 && len(text) == point+4 && text[0] != '0' && r.groupingPoint == nil {
			r.groupingPoint = new(*t)
		}
	case thousands && (groups > 1 || point >= 0):
		r.note(t.at, "the commas are read as separating thousands in %s", text)
		text = bytes.ReplaceAll(text, []byte(","), nil)
	case thousands:
		r.fail(t, "the comma in %s is ambiguous: it may separate thousands or be a decimal comma; write %s or %s", text,
			bytes.ReplaceAll(text, []byte(","), nil), bytes.ReplaceAll(text, []byte(","), []byte(".")))
	case groups > 1 || point >= 0:
		r.fail(t, "cannot tell what the commas in %s mean; write the number with a decimal point and no comma", show(text))
	default:
		r.note(t.at, "the comma is read as a decimal point in %s", text)
		text, r.decimalComma = bytes.ReplaceAll(text, []byte(","), []byte(".")), true
	}
	if r.decimalComma && r.groupingPoint != nil {
		r.fail(r.groupingPoint, "the point in %s is ambiguous: beside decimal commas it may separate thousands; use decimal points throughout", r.groupingPoint.text)
	}
	return r.number(t, text, true)
}

// commaJoins reports whether a comma inside a number comes next, and not one between two rows.
func (r *textbookReader) commaJoins() bool {
	comma, digits, after := r.peek(0), r.peek(1), r.peek(2)
	if comma.kind != tokenComma || comma.gap > 0 || digits.kind != tokenNumber || digits.gap > 0 || r.inList {
		return false
	}
	if !r.closing || r.depth > 0 || after.kind == tokenComma || !r.relationAhead(2) {
		return true
	}
	if after.gap > 0 && !after.isRelation() || digits.text[0] == '0' {
		r.fail(comma, "this comma is ambiguous: it may be part of a number or separate two rows; put the rows on separate lines")
	}
	return false
}

// checkExponent looks at a number such as 2e1 or 3e+4, which could also hold the variable e1 or e.
func (r *textbookReader) checkExponent(t *token) {
	at := bytes.IndexAny(t.text, "eE")
	if at < 0 || r.surveying {
		return
	}
	name := token{kind: tokenName, text: t.text[at:]}
	if !isDigit(t.text[at+1]) {
		name.text = name.text[:1]
	}
	next := r.peek(0)
	coefficient := next.kind == tokenName && !next.opensLine || next.kind == tokenTimes
	switch {
	case r.isVariable(&name):
		r.fail(t, "%s is ambiguous: it may be one number or hold the variable %s; put a blank before the variable, or write the number out",
			show(t.text), show(name.text))
	case coefficient && next.gap == 0 && len(name.text) == 1 && t.text[at+1] == '+', !coefficient && !r.closing && !next.isRelation():
		r.note(t.at, "read as a number with an exponent, not as a multiple of a variable: %s", t.text)
	}
}
