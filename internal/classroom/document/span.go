package document

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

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
	wordsSpan spanKind = iota
	mathSpan
	nameSpan
	numberSpan
	guardSpan
)

// Words returns plain prose.
func Words(s string) Text { return Text{{wordsSpan, s}} }

// Math returns signs and letters, in which _ makes the next letter a subscript.
func Math(s string) Text { return Text{{mathSpan, s}} }

// Number returns an integer, a fraction or a decimal, or a bare minus sign.
func Number(s string) Text { return Text{{numberSpan, s}} }

// Guarded returns a fraction with the parentheses that it needs where it is written with a slash.
func Guarded(fraction Text) Text {
	return slices.Concat(Text{{guardSpan, "("}}, fraction, Text{{guardSpan, ")"}})
}

// Name returns a name from a model. It spells out the characters that could move a terminal's cursor or reorder a line.
func Name(s string) Text {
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

// Format fills a template of ours: each @ takes the next argument, and $…$ encloses mathematics.
func Format(template string, args ...Text) Text {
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

// Join puts the separator between the parts that are not empty.
func Join(parts []Text, separator Text) Text {
	var t Text
	for _, part := range parts {
		if len(t) > 0 && len(part) > 0 {
			t = append(t, separator...)
		}
		t = append(t, part...)
	}
	return t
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

// IsLetter reports whether the text is one letter with at most an index and a mark, so that a coefficient
// can stand right before it. The letter e is not, since 2e1 would read as a number.
func (t Text) IsLetter() bool {
	stem, _, _ := splitName(t.String())
	letters := []rune(stem)
	return len(letters) == 1 && unicode.IsLetter(letters[0]) && !strings.EqualFold(stem, "e")
}

// ASCII is String with the signs of mathematics kept to ASCII, which every solver accepts in a comment.
func (t Text) ASCII() string {
	plain := slices.Clone(t)
	for k, s := range plain {
		if s.kind == mathSpan {
			plain[k].text = strings.NewReplacer("−", "-", "≤", "<=", "≥", ">=").Replace(s.text)
		}
	}
	return plain.String()
}
