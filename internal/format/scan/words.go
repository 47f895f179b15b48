package scan

import (
	"bytes"
	"encoding/binary"
	"iter"
)

// Words with the same value in every byte.
const (
	LowBits  = 0x0101010101010101
	HighBits = 0x80 * LowBits
)

// IsDigit reports whether c is a decimal digit.
func IsDigit(c byte) bool { return c-'0' < 10 }

// IsLetter reports whether c is a letter of ASCII.
func IsLetter(c byte) bool { return (c|0x20)-'a' < 26 }

// IsAlphanumeric reports whether c is a letter of ASCII or a digit.
func IsAlphanumeric(c byte) bool { return IsLetter(c) || IsDigit(c) }

// IsASCII reports whether all of text is ASCII.
func IsASCII(text []byte) bool {
	var all uint64
	for ; len(text) >= 8; text = text[8:] {
		all |= binary.LittleEndian.Uint64(text)
	}
	for _, c := range text {
		all |= uint64(c)
	}
	return all&HighBits == 0
}

// AppendLower appends text with its letters of ASCII in lower case. With room on the stack, it
// matches a keyword without allocating.
func AppendLower(to, text []byte) []byte {
	for _, c := range text {
		if c-'A' < 26 {
			c += 'a' - 'A'
		}
		to = append(to, c)
	}
	return to
}

// LineLength returns the number of bytes before the first line end.
func LineLength(text []byte) int {
	for i, c := range text {
		if c == '\n' || c == '\r' {
			return i
		}
	}
	return len(text)
}

// Lines yields the lines of text that are not blank, without the blanks around them.
func Lines(text []byte) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		for rest := range bytes.Lines(text) {
			for len(rest) > 0 {
				var line []byte
				line, rest, _ = bytes.Cut(rest, []byte("\r"))
				if line = bytes.TrimSpace(line); len(line) > 0 && !yield(line) {
					return
				}
			}
		}
	}
}

// IsNumber reports whether parseNumber takes text.
func IsNumber(text []byte) bool {
	_, err := ParseNumber(text)
	return err == nil
}

// IsInfinity reports whether a word spells infinity.
func IsInfinity(word []byte) bool {
	return bytes.EqualFold(word, []byte("inf")) || bytes.EqualFold(word, []byte("infinity"))
}

// Sense is the direction of an objective.
type Sense uint8

// The senses.
const (
	NoSense Sense = iota
	Minimize
	Maximize
)

// SenseOf returns the direction that a word asks for.
func SenseOf(word []byte) Sense {
	var room [12]byte
	if len(word) < 3 || len(word) > len(room) {
		return NoSense
	}
	word = AppendLower(room[:0], word)
	switch string(word[3:]) {
	case "", "imize", "imise", "imum", "imizes", "imises", "imizing", "imising", "imizar", "imiser", "imiere", "imieren":
		switch string(word[:3]) {
		case "max":
			return Maximize
		case "min":
			return Minimize
		}
	}
	return NoSense
}
