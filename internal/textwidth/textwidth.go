// Package textwidth measures and pads text by the cells that it takes in a terminal.
package textwidth

import (
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// Of returns how many cells s takes: two for a wide character, as in Chinese, and none for a combining mark.
func Of(s string) int {
	n := 0
	for _, r := range s {
		if r <= unicode.MaxASCII {
			n++
			continue
		}
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.Is(unicode.Mn, r):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			n += 2
		default:
			n++
		}
	}
	return n
}

// Left aligns s to the left of so many cells. Longer text is returned as it is.
func Left(s string, cells int) string { return s + padding(s, cells) }

// Right aligns s to the right of so many cells. Longer text is returned as it is.
func Right(s string, cells int) string { return padding(s, cells) + s }

func padding(s string, cells int) string { return strings.Repeat(" ", max(0, cells-Of(s))) }
