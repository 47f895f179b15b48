package format

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"
)

type tokenKind uint8

const (
	tokenEnd tokenKind = iota
	tokenName
	tokenNumber
	tokenPlus
	tokenMinus
	tokenTimes
	tokenSlash
	tokenPower
	tokenLess
	tokenGreater
	tokenEqual
	tokenColon
	tokenSemicolon
	tokenComma
	tokenOpen  // ( [ or {
	tokenClose // ) ] or }
	tokenArrow
	tokenDot
	tokenDots // an ellipsis, or a row of dashes
	tokenOther
)

// token is a word, a number or a sign of the three algebraic formats.
type token struct {
	text      []byte
	at        int // offset in the lexer's text
	kind      tokenKind
	gap       uint8 // blanks before it: 0, 1, or 2 for more
	opensLine bool  // true at the end of the text too
}

func (t *token) isRelation() bool { return t.kind >= tokenLess && t.kind <= tokenEqual }

func (t *token) isSign() bool { return t.kind == tokenPlus || t.kind == tokenMinus }

// is reports whether the token is one of the words, which are in lower case, in any case.
func (t *token) is(words ...string) bool {
	if t.kind != tokenName {
		return false
	}
	for _, word := range words {
		if len(word) == len(t.text) && word[0] == t.text[0]|0x20 && strings.EqualFold(word, string(t.text)) {
			return true
		}
	}
	return false
}

// isInteger reports whether the token is a number of digits alone.
func (t *token) isInteger() bool {
	return t.kind == tokenNumber && len(bytes.TrimLeft(t.text, "0123456789")) == 0
}

// String describes the token for a message.
func (t *token) String() string {
	if t.kind == tokenEnd {
		return "the end of the file"
	}
	return `"` + show(t.text) + `"`
}

// lexer splits text into tokens. The dialects differ in their comments and in what a name may hold.
// Textbook notation comes to it through tidy, without comments, LaTeX or typographic signs.
type lexer struct {
	text    []byte
	at      int
	dialect Format
	started bool

	// detached joins a letter to a number one blank after it, as subscripts come out of some PDFs.
	detached bool
}

// The characters other than letters and digits that a name may hold.
const (
	cplexNameSigns   = "!\"#$%&()/,.;?@_`'{}|~"
	lpSolveNameSigns = "_[]{}/.&#$%~'@^"
)

func isLetter(c byte) bool { return (c|0x20)-'a' < 26 }

func (l *lexer) byteAt(i int) byte {
	if i < len(l.text) {
		return l.text[i]
	}
	return 0
}

func (l *lexer) next() token {
	t := token{opensLine: !l.started}
	l.started = true
	l.skipBlanks(&t)
	t.at = l.at
	c := l.byteAt(l.at)
	switch {
	case l.at == len(l.text):
		t.opensLine = true
	case isDigit(c) || c == '.' && isDigit(l.byteAt(l.at+1)):
		t.kind = tokenNumber
		l.scanNumber()
	case isLetter(c) || l.startsName():
		t.kind = tokenName
		if l.scanName(); l.dialect == Textbook {
			t.text = l.textbookName(t.at)
			return t
		}
	default:
		t.kind = l.scanSign()
	}
	t.text = l.text[t.at:l.at]
	return t
}

func (l *lexer) skipBlanks(t *token) {
	for l.at < len(l.text) {
		c, width := l.text[l.at], 1
		switch {
		case c == ' ':
			t.gap = min(t.gap+1, 2)
			l.at++
			continue
		case c == '\n' || c == '\r' || c == '\f':
			t.opensLine = true
		case c == '\t' || c == '\v' || c == 0x1a: // the last is DOS's end of file
		case c == '\\' && l.dialect == CPLEX, c == '/' && l.dialect == LPSolve && l.byteAt(l.at+1) == '/':
			width = lineLength(l.text[l.at:])
		case c == '/' && l.dialect == LPSolve && l.byteAt(l.at+1) == '*':
			if width = bytes.Index(l.text[l.at+2:], []byte("*/")) + 4; width < 4 {
				return
			}
		case c < utf8.RuneSelf:
			return
		default:
			var r rune
			if r, width = utf8.DecodeRune(l.text[l.at:]); !unicode.IsSpace(r) && r != '\uFEFF' && r != '\u200B' {
				return
			}
		}
		t.gap = 2
		l.at += width
	}
}

// lineLength returns the number of bytes before the first line end.
func lineLength(text []byte) int {
	for i, c := range text {
		if c == '\n' || c == '\r' {
			return i
		}
	}
	return len(text)
}

func (l *lexer) skipDigits() {
	for isDigit(l.byteAt(l.at)) {
		l.at++
	}
}

func (l *lexer) scanNumber() {
	l.skipDigits()
	// In textbook notation a point with no digit after it is punctuation, unless a variable follows: 3.x
	if next := l.byteAt(l.at + 1); l.byteAt(l.at) == '.' && (l.dialect != Textbook || isDigit(next) || isLetter(next)) {
		l.at++
		l.skipDigits()
	}
	if l.byteAt(l.at)|0x20 == 'e' {
		digits := l.at + 1
		if c := l.byteAt(digits); c == '+' || c == '-' {
			digits++
		}
		if isDigit(l.byteAt(digits)) {
			l.at = digits
			l.skipDigits()
		}
	}
}

func (l *lexer) startsName() bool {
	switch c := l.text[l.at]; {
	case c >= utf8.RuneSelf:
		r, _ := utf8.DecodeRune(l.text[l.at:])
		return unicode.IsLetter(r)
	case l.dialect == CPLEX:
		return c != '.' && strings.IndexByte(cplexNameSigns, c) >= 0
	default:
		return c == '_'
	}
}

func (l *lexer) scanName() {
	for brackets := 0; l.at < len(l.text); {
		c, width := l.text[l.at], 1
		switch {
		case isLetter(c) || isDigit(c) || c == '_' || c == '\'':
		case c <= ' ':
			return
		case c >= utf8.RuneSelf:
			var r rune
			r, width = utf8.DecodeRune(l.text[l.at:])
			if !unicode.In(r, unicode.Letter, unicode.Mark, unicode.Digit) && r != '⁺' && r != '⁻' {
				return
			}
		case l.dialect == CPLEX && c == '[':
			if brackets++; brackets == 1 {
				width += l.indexLength()
			}
		case l.dialect == CPLEX && c == ']' && brackets > 0:
			brackets--
		case l.dialect == CPLEX && strings.IndexByte(cplexNameSigns, c) >= 0:
		case l.dialect == LPSolve && c == '/' && (l.byteAt(l.at+1) == '*' || l.byteAt(l.at+1) == '/'):
			return
		case l.dialect == LPSolve && strings.IndexByte(lpSolveNameSigns, c) >= 0:
		default:
			return
		}
		l.at += width
	}
}

// indexLength returns the number of bytes between the bracket at hand and its closer, if they can be
// an index. Gurobi writes an index as it was given, as in flow[Saint-Denis].
func (l *lexer) indexLength() int {
	const longest = 255
	for n := range longest {
		switch c := l.byteAt(l.at + 1 + n); {
		case c == ']':
			return n
		case c <= ' ' || strings.IndexByte(`[<>=:^\`, c) >= 0:
			return 0
		}
	}
	return 0
}

// textbookName finishes the name that starts at from: it takes in an index such as [1,2] or (3), and
// spells x_1 as x1.
func (l *lexer) textbookName(from int) []byte {
	_, first := utf8.DecodeRune(l.text[from:])
	letter := l.at == from+first
	if c := l.byteAt(l.at); c == '[' || c == '(' {
		end := l.at + 1
		for d := l.byteAt(end); isDigit(d) || d == ',' || c == '[' && (isLetter(d) || d == '_'); d = l.byteAt(end) {
			end++
		}
		if end > l.at+1 && l.byteAt(end) == closerOf(c) {
			l.at = end + 1
		}
	}
	if l.detached && letter && l.byteAt(l.at) == ' ' && isDigit(l.byteAt(l.at+1)) {
		l.at++
		l.skipDigits()
	}
	name := l.text[from:l.at]
	if len(name) > first+1 && (name[first] == '_' || name[first] == ' ') && isDigit(name[first+1]) && name[0] != '_' {
		return append(name[:first:first], name[first+1:]...)
	}
	return name
}

func closerOf(open byte) byte {
	if open == '(' {
		return ')'
	}
	return open + 2 // ] and }
}

func (l *lexer) scanSign() tokenKind {
	r, width := utf8.DecodeRune(l.text[l.at:])
	l.at += width
	take := func(c byte) bool {
		if l.byteAt(l.at) != c {
			return false
		}
		l.at++
		return true
	}
	switch r {
	case '+':
		return tokenPlus
	case '-', '−':
		return l.scanDashes(take)
	case '*':
		if take('*') {
			return tokenPower
		}
		return tokenTimes
	case '/':
		return tokenSlash
	case '^':
		return tokenPower
	case '<', '≤':
		if take('>') {
			return tokenOther
		}
		take('=')
		return tokenLess
	case '>', '≥':
		take('=')
		return tokenGreater
	case '=':
		if take('<') {
			return tokenLess
		}
		if take('>') {
			return tokenGreater
		}
		take('=')
		return tokenEqual
	case '!':
		take('=')
	case ':':
		if take('=') {
			return tokenEqual
		}
		return tokenColon
	case ';':
		return tokenSemicolon
	case ',':
		return tokenComma
	case '(', '[', '{':
		return tokenOpen
	case ')', ']', '}':
		return tokenClose
	case '.':
		kind := tokenDot
		for take('.') || l.byteAt(l.at) == ' ' && l.byteAt(l.at+1) == '.' && !isDigit(l.byteAt(l.at+2)) && take(' ') {
			kind = tokenDots
		}
		return kind
	}
	return tokenOther
}

func (l *lexer) scanDashes(take func(byte) bool) tokenKind {
	kind := tokenMinus
	for l.dialect == Textbook && take('-') {
		kind = tokenDots
	}
	if take('>') {
		return tokenArrow
	}
	return kind
}

type sense uint8

const (
	noSense sense = iota
	minimize
	maximize
)

// senseOf returns the direction that a word asks for.
func senseOf(word []byte) sense {
	var room [12]byte
	if len(word) < 3 || len(word) > len(room) {
		return noSense
	}
	word = appendLower(room[:0], word)
	switch string(word[3:]) {
	case "", "imize", "imise", "imum", "imizes", "imises", "imizing", "imising", "imizar", "imiser", "imiere", "imieren":
		switch string(word[:3]) {
		case "max":
			return maximize
		case "min":
			return minimize
		}
	}
	return noSense
}
