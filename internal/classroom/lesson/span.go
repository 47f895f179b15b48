package lesson

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"unicode"

	"github.com/simplex/simplex/internal/classroom/tableau"
	"github.com/simplex/simplex/internal/textwidth"
)

// Text is a sentence, a formula or a part of one.
type Text []span

type span struct {
	kind spanKind
	text string
}

type spanKind uint8

const (
	wordsSpan  spanKind = iota
	mathSpan            // signs and letters; _ makes the next letter a subscript
	nameSpan            // a name from the model, or one made for it
	numberSpan          // an integer, a fraction or a decimal, or a bare minus sign
	guardSpan           // a parenthesis that a fraction needs only when it is written with a slash
)

func words(s string) Text { return Text{{wordsSpan, s}} }

func math(s string) Text { return Text{{mathSpan, s}} }

// name spells out the characters that could move a terminal's cursor or reorder a line.
func name(s string) Text {
	var b strings.Builder
	for _, r := range s {
		if unicode.IsGraphic(r) {
			b.WriteRune(r)
		} else {
			fmt.Fprintf(&b, "[U+%04X]", r)
		}
	}
	return Text{{nameSpan, b.String()}}
}

func count(n int) Text { return words(fmt.Sprint(n)) }

// f fills a template of ours: each @ takes the next argument, and $…$ encloses mathematics.
func f(template string, args ...Text) Text {
	var t Text
	for k, part := range strings.Split(template, "$") {
		kind := spanKind(k % 2)
		for n, piece := range strings.Split(part, "@") {
			if n > 0 {
				t, args = append(t, args[0]...), args[1:]
			}
			if piece != "" {
				t = append(t, span{kind, piece})
			}
		}
	}
	return t
}

// join puts the separator between the parts that are not empty.
func join(parts []Text, separator Text) Text {
	var t Text
	for _, part := range parts {
		if len(t) > 0 && len(part) > 0 {
			t = append(t, separator...)
		}
		t = append(t, part...)
	}
	return t
}

func commas(parts []Text) Text { return join(parts, words(", ")) }

func sentences(parts ...Text) Text { return join(parts, words(" ")) }

// and lists the parts as English does.
func and(parts []Text) Text {
	if n := len(parts) - 1; n > 0 {
		return f("@ and @", commas(parts[:n]), parts[n])
	}
	return commas(parts)
}

func tuple(parts []Text) Text { return f("$(@)$", join(parts, math(", "))) }

// plural picks the words that agree with n things.
func plural(n int, one, many string) Text { return either(n == 1, one, many) }

func either(first bool, a, b string) Text {
	if first {
		return f(a)
	}
	return f(b)
}

func each[T any](items []T, text func(T) Text) []Text {
	texts := make([]Text, len(items))
	for k, item := range items {
		texts[k] = text(item)
	}
	return texts
}

// String returns the text without any markup.
func (t Text) String() string {
	var b strings.Builder
	for _, s := range t {
		b.WriteString(s.plain())
	}
	return b.String()
}

func (s span) plain() string {
	if s.kind == mathSpan {
		return strings.ReplaceAll(s.text, "_", "")
	}
	return s.text
}

func (t Text) width() int { return textwidth.Of(t.String()) }

// splitName takes a name such as x12' apart, so that it can be set as mathematics. The stem of any other
// name is all of it but the marks.
func splitName(s string) (stem, index, marks string) {
	stem = strings.TrimRight(s, "'⁺⁻")
	if marks = s[len(stem):]; stem == "" || len([]rune(marks)) > 1 {
		return s, "", ""
	}
	if letter := strings.TrimRight(stem, "0123456789"); isLetter(letter) {
		return letter, stem[1:], marks
	}
	return stem, "", marks
}

func isLetter(s string) bool { return len(s) == 1 && unicode.IsLetter(rune(s[0])) }

// Numbers says how numbers are shown. The zero value shows fractions.
type Numbers struct {
	// Decimal asks for all but integers to be rounded to Places decimals.
	Decimal bool
	Places  int
}

func (n Numbers) num(r *big.Rat) Text {
	if n.Decimal && !r.IsInt() {
		return Text{{numberSpan, r.FloatString(n.Places)}}
	}
	return Text{{numberSpan, r.RatString()}}
}

func (n Numbers) abs(r *big.Rat) Text { return n.num(new(big.Rat).Abs(r)) }

func (n Numbers) vector(v []*big.Rat) Text { return tuple(each(v, n.num)) }

// factor returns a number that can stand next to · or ÷.
func (n Numbers) factor(r *big.Rat) Text {
	switch {
	case r.Sign() < 0:
		return f("$(@)$", n.num(r))
	case !r.IsInt() && !n.Decimal:
		return slices.Concat(Text{{guardSpan, "("}}, n.num(r), Text{{guardSpan, ")"}})
	}
	return n.num(r)
}

// A summand is a term of a sum, with its sign apart.
type summand struct {
	sign int
	size Text
}

// term returns the summand coef·unknown, written as 3x1, 1/2 x1 or 3 chairs.
func (n Numbers) term(coef *big.Rat, unknown Text) summand {
	if isUnit(coef) {
		return summand{coef.Sign(), unknown}
	}
	stem, _, _ := splitName(unknown.String())
	if (coef.IsInt() || n.Decimal) && len([]rune(stem)) == 1 && unicode.IsLetter([]rune(stem)[0]) && !strings.EqualFold(stem, "e") {
		return summand{coef.Sign(), slices.Concat(n.abs(coef), unknown)}
	}
	return summand{coef.Sign(), f("$@ @$", n.abs(coef), unknown)}
}

// product returns the summand coef·thing, written with a dot.
func (n Numbers) product(coef *big.Rat, thing Text) summand {
	if isUnit(coef) {
		return summand{coef.Sign(), thing}
	}
	return summand{coef.Sign(), f("$@·@$", n.factor(new(big.Rat).Abs(coef)), thing)}
}

func (n Numbers) constant(r *big.Rat) summand { return summand{r.Sign(), n.abs(r)} }

func isUnit(r *big.Rat) bool { return r.IsInt() && r.Num().BitLen() == 1 }

// leading returns the summand as the first of a sum.
func (s summand) leading() Text {
	if s.sign < 0 {
		return slices.Concat(Text{{numberSpan, "-"}}, s.size)
	}
	return s.size
}

func (s summand) operator() Text { return either(s.sign < 0, "$−$", "$+$") }

// sum leaves out the summands that are zero.
func sum(summands ...summand) Text {
	var t Text
	for _, s := range summands {
		switch {
		case s.sign == 0:
		case t == nil:
			t = slices.Clone(s.leading())
		default:
			t = append(t, f("$ @ @$", s.operator(), s.size)...)
		}
	}
	if t == nil {
		return Text{{numberSpan, "0"}}
	}
	return t
}

func (n Numbers) summands(terms tableau.Terms, unknown func(int) Text) []summand {
	list := make([]summand, len(terms))
	for k, e := range terms {
		list[k] = n.term(e.Coef, unknown(e.Index))
	}
	return list
}

// linear writes an expression with its constant last, and affine with its constant first.
func (n Numbers) linear(e tableau.Expression, unknown func(int) Text) Text {
	return sum(append(n.summands(e.Terms, unknown), n.constant(e.Constant))...)
}

func (n Numbers) affine(e tableau.Expression, unknown func(int) Text) Text {
	return sum(append([]summand{n.constant(e.Constant)}, n.summands(e.Terms, unknown)...)...)
}
