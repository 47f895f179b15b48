package plot

import (
	"math/big"
	"strconv"
	"strings"
	"unicode"

	"github.com/simplex/simplex/internal/classroom/tableau"
)

const (
	// longestNumber is the most characters of a number that is written exactly.
	longestNumber = 19
	// longestName is the most characters of a name that are shown.
	longestName = 24
	// mostTerms is the most terms of an expression that are shown.
	mostTerms = 6
)

func withMinus(number string) string { return strings.ReplaceAll(number, "-", "−") }

// fraction writes v exactly, or rounded and marked so if that is too long to read.
func fraction(v *big.Rat) string {
	if text := v.RatString(); len(text) <= longestNumber {
		return withMinus(text)
	}
	rounded := new(big.Float).SetRat(v).Text('g', 6)
	if r, ok := new(big.Rat).SetString(rounded); ok && r.Cmp(v) == 0 {
		return withMinus(rounded)
	}
	return "≈" + withMinus(rounded)
}

// decimal is fraction, but prefers a decimal that ends, as one writes a model's data.
func decimal(v *big.Rat) string {
	if places, ends := v.FloatPrec(); ends && places < longestNumber {
		if text := v.FloatString(places); len(text) <= longestNumber {
			return withMinus(text)
		}
	}
	return fraction(v)
}

func coordinates(point []*big.Rat) string {
	texts := make([]string, len(point))
	for j, v := range point {
		texts[j] = fraction(v)
	}
	return "(" + strings.Join(texts, ", ") + ")"
}

// printable cuts a user's name short, and replaces what neither a font nor XML can hold.
func printable(text string) string {
	runes := []rune(text)
	if len(runes) > longestName {
		runes = append(runes[:longestName-1], '…')
	}
	for k, r := range runes {
		if !unicode.IsGraphic(r) {
			runes[k] = unicode.ReplacementChar
		}
	}
	return string(runes)
}

// name is printable, with the number after a single letter set as a subscript.
func name(text string) string {
	runes := []rune(printable(text))
	if len(runes) < 2 || !unicode.IsLetter(runes[0]) || strings.Trim(string(runes[1:]), "0123456789'⁺⁻") != "" {
		return string(runes)
	}
	for k, r := range runes {
		if '0' <= r && r <= '9' {
			runes[k] = '₀' + r - '0'
		}
	}
	return string(runes)
}

func expression(m *tableau.Model, e tableau.Expression) string {
	var b strings.Builder
	term := func(coef *big.Rat, variable string) {
		switch {
		case coef.Sign() < 0 && b.Len() == 0:
			b.WriteString("−")
		case coef.Sign() < 0:
			b.WriteString(" − ")
		case b.Len() > 0:
			b.WriteString(" + ")
		}
		switch number := decimal(abs(coef)); {
		case variable == "":
			b.WriteString(number)
		case number == "1":
		case strings.ContainsAny(number, "/e"):
			b.WriteString("(" + number + ")")
		case strings.IndexFunc(string([]rune(variable)[1:]), unicode.IsLetter) >= 0:
			b.WriteString(number + " ")
		default:
			b.WriteString(number)
		}
		b.WriteString(variable)
	}
	for k, t := range e.Terms {
		if k == mostTerms {
			return b.String() + " + …"
		}
		term(t.Coef, name(m.Vars[t.Index].Name))
	}
	if e.Constant.Sign() != 0 || b.Len() == 0 {
		term(e.Constant, "")
	}
	return b.String()
}

// stepNumbers lists steps as the explanation counts them, with three or more in a row as a range.
func stepNumbers(steps []int) string {
	var parts []string
	for k := 0; k < len(steps); k++ {
		if len(parts) == 3 {
			return strings.Join(parts, ", ") + ", …"
		}
		part, end := strconv.Itoa(steps[k]+1), k
		for end+1 < len(steps) && steps[end+1] == steps[end]+1 {
			end++
		}
		if end-k >= 2 {
			part, k = part+"–"+strconv.Itoa(steps[end]+1), end
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, ", ")
}

// counted writes a number with its noun.
func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}
