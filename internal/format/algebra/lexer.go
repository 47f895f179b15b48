package algebra

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/simplex/simplex/internal/format/scan"
)

// TokenKind is the class of a token.
type TokenKind uint8

// The kinds of token.
const (
	TokenEnd TokenKind = iota
	TokenName
	TokenNumber
	TokenPlus
	TokenMinus
	TokenTimes
	TokenSlash
	TokenPower
	TokenLess
	TokenGreater
	TokenEqual
	TokenColon
	TokenSemicolon
	TokenComma
	TokenOpen  // ( [ or {
	TokenClose // ) ] or }
	TokenArrow
	TokenDot
	TokenDots // an ellipsis, or a row of dashes
	TokenOther
)

// Token is a word, a number or a sign of the three algebraic formats.
type Token struct {
	Text      []byte
	At        int // offset in the lexer's text
	Kind      TokenKind
	Gap       uint8 // blanks before it: 0, 1, or 2 for more
	OpensLine bool  // true at the end of the text too
}

// IsRelation reports whether the token is <=, >= or =, in any spelling.
func (t *Token) IsRelation() bool { return t.Kind >= TokenLess && t.Kind <= TokenEqual }

// IsSign reports whether the token is a plus or a minus.
func (t *Token) IsSign() bool { return t.Kind == TokenPlus || t.Kind == TokenMinus }

// Is reports whether the token is one of the words, which are in lower case, in any case.
func (t *Token) Is(words ...string) bool {
	if t.Kind != TokenName {
		return false
	}
	for _, word := range words {
		if len(word) == len(t.Text) && word[0] == t.Text[0]|0x20 && strings.EqualFold(word, string(t.Text)) {
			return true
		}
	}
	return false
}

// IsInteger reports whether the token is a number of digits alone.
func (t *Token) IsInteger() bool {
	return t.Kind == TokenNumber && len(bytes.TrimLeft(t.Text, "0123456789")) == 0
}

// String describes the token for a message.
func (t *Token) String() string {
	if t.Kind == TokenEnd {
		return "the end of the file"
	}
	return `"` + scan.Show(t.Text) + `"`
}

// Dialect is one of the notations that share the lexer.
type Dialect uint8

// The dialects.
const (
	CPLEX Dialect = iota
	LPSolve
	Textbook
)

// Lexer splits text into tokens. The dialects differ in their comments and in what a name may hold.
// Textbook notation comes to it through tidy, without comments, LaTeX or typographic signs.
type Lexer struct {
	Text    []byte
	at      int
	Dialect Dialect
	started bool

	// Detached joins a letter to a number one blank after it, as subscripts come out of some PDFs.
	Detached bool

	vendor vendor // of CPLEX LP
}

// The characters other than letters and digits that a name may hold.
const (
	cplexNameSigns   = "!\"#$%&()/,.;?@_`'{}|~"
	lpSolveNameSigns = "_[]{}/.&#$%~'@^"
)

func (l *Lexer) byteAt(i int) byte {
	if i < len(l.Text) {
		return l.Text[i]
	}
	return 0
}

// Next returns the next token. At the end of the text it keeps returning TokenEnd.
func (l *Lexer) Next() Token {
	t := Token{OpensLine: !l.started}
	l.started = true
	l.skipBlanks(&t)
	t.At = l.at
	c := l.byteAt(l.at)
	switch {
	case l.at == len(l.Text):
		t.OpensLine = true
	case l.vendor == gurobi && l.scanSpacedName():
		t.Kind = TokenName
	case scan.IsDigit(c) || c == '.' && scan.IsDigit(l.byteAt(l.at+1)):
		t.Kind = TokenNumber
		l.scanNumber()
	case scan.IsLetter(c) || l.startsName():
		t.Kind = TokenName
		if l.scanName(); l.Dialect == Textbook {
			t.Text = l.textbookName(t.At)
			return t
		}
	default:
		t.Kind = l.scanSign()
	}
	t.Text = l.Text[t.At:l.at]
	return t
}

func (l *Lexer) skipBlanks(t *Token) {
	for l.at < len(l.Text) {
		c, width := l.Text[l.at], 1
		switch {
		case c == ' ':
			t.Gap = min(t.Gap+1, 2)
			l.at++
			continue
		case c == '\n' || c == '\r' || c == '\f':
			t.OpensLine = true
		case c == '\t' || c == '\v' || c == 0x1a: // the last is DOS's end of file
		case c == '\\' && l.Dialect == CPLEX, c == '!' && l.vendor == lindo && l.byteAt(l.at+1) != '=',
			c == '/' && l.Dialect == LPSolve && l.byteAt(l.at+1) == '/':
			width = scan.LineLength(l.Text[l.at:])
		case c == '/' && l.Dialect == LPSolve && l.byteAt(l.at+1) == '*':
			if width = bytes.Index(l.Text[l.at+2:], []byte("*/")) + 4; width < 4 {
				return
			}
		case c < utf8.RuneSelf:
			return
		default:
			var r rune
			if r, width = utf8.DecodeRune(l.Text[l.at:]); !unicode.IsSpace(r) && r != '\uFEFF' && r != '\u200B' {
				return
			}
		}
		t.Gap = 2
		l.at += width
	}
}

func (l *Lexer) skipDigits() {
	for scan.IsDigit(l.byteAt(l.at)) {
		l.at++
	}
}

func (l *Lexer) scanNumber() {
	l.skipDigits()
	// In textbook notation a point with no digit after it is punctuation, unless a variable follows: 3.x
	if next := l.byteAt(l.at + 1); l.byteAt(l.at) == '.' && (l.Dialect != Textbook || scan.IsDigit(next) || scan.IsLetter(next)) {
		l.at++
		l.skipDigits()
	}
	if l.byteAt(l.at)|0x20 == 'e' {
		digits := l.at + 1
		if c := l.byteAt(digits); c == '+' || c == '-' {
			digits++
		}
		if scan.IsDigit(l.byteAt(digits)) {
			l.at = digits
			l.skipDigits()
		}
	}
}

func (l *Lexer) startsName() bool {
	switch c := l.Text[l.at]; {
	case c >= utf8.RuneSelf:
		r, _ := utf8.DecodeRune(l.Text[l.at:])
		return unicode.IsLetter(r)
	case l.Dialect == CPLEX:
		return c != '.' && strings.IndexByte(cplexNameSigns, c) >= 0
	default:
		return c == '_'
	}
}

func (l *Lexer) scanName() {
	for from, brackets := l.at, 0; l.at < len(l.Text); {
		c, width := l.Text[l.at], 1
		switch {
		case scan.IsLetter(c) || scan.IsDigit(c) || c == '_' || c == '\'':
		case c <= ' ', c == '!' && l.vendor == lindo && l.at > from:
			return
		case c == ')' && l.vendor == lindo && bytes.IndexByte(l.Text[from:l.at], '(') < 0: // the end of a label
			l.at++
			return
		case c == '<' && l.Dialect == LPSolve:
			l.at += l.angleLength()
			return
		case c >= utf8.RuneSelf:
			var r rune
			r, width = utf8.DecodeRune(l.Text[l.at:])
			if !unicode.In(r, unicode.Letter, unicode.Mark, unicode.Digit) && r != '⁺' && r != '⁻' {
				return
			}
		case l.Dialect == CPLEX && c == '[':
			if brackets++; brackets == 1 {
				width += l.indexLength()
			}
		case l.Dialect == CPLEX && c == ']' && brackets > 0:
			brackets--
		case l.Dialect == CPLEX && strings.IndexByte(cplexNameSigns, c) >= 0:
		case l.Dialect == LPSolve && c == '/' && (l.byteAt(l.at+1) == '*' || l.byteAt(l.at+1) == '/'):
			return
		case l.Dialect == LPSolve && strings.IndexByte(lpSolveNameSigns, c) >= 0:
		default:
			return
		}
		l.at += width
	}
}

// indexLength returns the number of bytes between the bracket at hand and its closer, if they can be
// an index. Gurobi writes an index as it was given, as in flow[Saint-Denis].
func (l *Lexer) indexLength() int {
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

// angleLength returns the number of bytes in the <1> that may end a name in lp_solve, or zero.
func (l *Lexer) angleLength() int {
	n := 1
	for c := l.byteAt(l.at + n); scan.IsAlphanumeric(c) || strings.IndexByte(lpSolveNameSigns, c) >= 0; c = l.byteAt(l.at + n) {
		n++
	}
	if n == 1 || l.byteAt(l.at+n) != '>' {
		return 0
	}
	return n + 1
}

// scanSpacedName takes the word at hand if it is a name as Gurobi writes it, which may hold any sign and
// start with a digit. Within brackets it may hold even blanks and relations.
func (l *Lexer) scanSpacedName() bool {
	const longest = 255 // Gurobi's limit
	if strings.IndexByte("+-*^[]", l.Text[l.at]) >= 0 {
		return false
	}
	end := l.at
	for l.byteAt(end) > ' ' && end < l.at+longest {
		end++
	}
	if end > l.at+1 && l.Text[end-1] == ':' && l.Text[end-2] != ':' { // a label, whatever it holds
		l.at = end - 1
		return true
	}
	end = l.at
	for c := l.Text[end]; c > ' ' && strings.IndexByte(`<>=:\`, c) < 0; c = l.byteAt(end) {
		if c == '[' {
			index := l.Text[end:min(end+longest, len(l.Text))]
			if n := bytes.IndexAny(index, "]\r\n"); n > 0 && index[n] == ']' {
				end += n
			}
		}
		end++
	}
	number := *l
	if c := l.Text[l.at]; scan.IsDigit(c) || c == '.' {
		number.scanNumber()
	}
	if number.at >= end {
		return false
	}
	l.at = end
	return true
}

// textbookName finishes the name that starts at from: it takes in an index such as [1,2] or (3), and
// spells x_1 as x1.
func (l *Lexer) textbookName(from int) []byte {
	_, first := utf8.DecodeRune(l.Text[from:])
	letter := l.at == from+first
	if c := l.byteAt(l.at); c == '[' || c == '(' {
		end := l.at + 1
		for d := l.byteAt(end); scan.IsDigit(d) || d == ',' || c == '[' && (scan.IsLetter(d) || d == '_'); d = l.byteAt(end) {
			end++
		}
		if end > l.at+1 && l.byteAt(end) == CloserOf(c) {
			l.at = end + 1
		}
	}
	if l.Detached && letter && l.byteAt(l.at) == ' ' && scan.IsDigit(l.byteAt(l.at+1)) {
		l.at++
		l.skipDigits()
	}
	name := l.Text[from:l.at]
	if len(name) > first+1 && (name[first] == '_' || name[first] == ' ') && scan.IsDigit(name[first+1]) && name[0] != '_' {
		return append(name[:first:first], name[first+1:]...)
	}
	return name
}

// CloserOf returns the bracket that closes an opening one.
func CloserOf(open byte) byte {
	if open == '(' {
		return ')'
	}
	return open + 2 // ] and }
}

func (l *Lexer) scanSign() TokenKind {
	r, width := utf8.DecodeRune(l.Text[l.at:])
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
		return TokenPlus
	case '-', '−':
		return l.scanDashes(take)
	case '*':
		if take('*') {
			return TokenPower
		}
		return TokenTimes
	case '/':
		return TokenSlash
	case '^':
		return TokenPower
	case '<', '≤':
		if take('>') {
			return TokenOther
		}
		take('=')
		return TokenLess
	case '>', '≥':
		take('=')
		return TokenGreater
	case '=':
		if take('<') {
			return TokenLess
		}
		if take('>') {
			return TokenGreater
		}
		take('=')
		return TokenEqual
	case '!':
		take('=')
	case ':':
		if take('=') {
			return TokenEqual
		}
		return TokenColon
	case ';':
		return TokenSemicolon
	case ',':
		return TokenComma
	case '(', '[', '{':
		return TokenOpen
	case ')', ']', '}':
		return TokenClose
	case '.':
		kind := TokenDot
		for take('.') || l.byteAt(l.at) == ' ' && l.byteAt(l.at+1) == '.' && !scan.IsDigit(l.byteAt(l.at+2)) && take(' ') {
			kind = TokenDots
		}
		return kind
	}
	return TokenOther
}

func (l *Lexer) scanDashes(take func(byte) bool) TokenKind {
	kind := TokenMinus
	for l.Dialect == Textbook && take('-') {
		kind = TokenDots
	}
	if take('>') {
		return TokenArrow
	}
	return kind
}
