package textbook

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/simplex/simplex/internal/format/algebra"
	"github.com/simplex/simplex/internal/format/scan"
)

// tidier rewrites textbook notation as it is pasted from PDFs, word processors and LaTeX into the
// plain text that one would type. It drops comments, and keeps anchors so that a message can point
// into the original. What it does not know it leaves for the parser to refuse.
type tidier struct {
	src     []byte
	at      int
	out     []byte
	anchors []algebra.Anchor
	latex   bool // braces group and & aligns
	depth   int
}

func refuse(at int, message string) { panic(&algebra.Fault{At: at, Message: message}) }

// tidy rewrites text. It stops early once abandoned reports true.
func tidy(text []byte, abandoned func() bool) ([]byte, []algebra.Anchor, *algebra.Fault) {
	const batch = 1 << 16 // steps
	t := tidier{src: text, out: make([]byte, 0, len(text)+scan.WindowPad), latex: hasLaTeX(text)}
	f := algebra.Catch(func() {
		for steps := 1; t.at < len(t.src) && (steps%batch != 0 || !abandoned()); steps++ {
			t.step()
		}
	})
	return t.out, t.anchors, f
}

// emit writes text in place of the source from an offset up to the current one.
func (t *tidier) emit(from int, text string) {
	t.anchor(from)
	t.out = append(t.out, text...)
	t.anchor(t.at)
}

func (t *tidier) anchor(from int) {
	n := len(t.anchors)
	for n > 0 && t.anchors[n-1].Text >= len(t.out) {
		n--
	}
	t.anchors = t.anchors[:n]
	if n == 0 || t.anchors[n-1].Document-t.anchors[n-1].Text != from-len(t.out) {
		t.anchors = append(t.anchors, algebra.Anchor{Text: len(t.out), Document: from})
	}
}

// replace writes text in place of the next n bytes.
func (t *tidier) replace(n int, text string) {
	t.at += n
	t.emit(t.at-n, text)
}

func (t *tidier) byteAt(i int) byte {
	if i >= 0 && i < len(t.src) {
		return t.src[i]
	}
	return '\n'
}

func (t *tidier) has(prefix string) bool { return bytes.HasPrefix(t.src[t.at:], []byte(prefix)) }

func (t *tidier) last() byte {
	if len(t.out) == 0 {
		return '\n'
	}
	return t.out[len(t.out)-1]
}

func isBlank(c byte) bool { return c <= ' ' }

// step rewrites the next character, command or comment.
func (t *tidier) step() {
	c, before, next := t.src[t.at], t.byteAt(t.at-1), t.byteAt(t.at+1)
	switch {
	case scan.IsAlphanumeric(c) || c == ' ':
		t.out = append(t.out, c)
		t.at++
	case c >= utf8.RuneSelf:
		t.stepRune()
	case (c == '#' || c == '%') && t.inLabel():
		t.replace(1, " ")
	case c == '#', c == '/' && next == '/', c == '%' && !t.isPercent(), c == '!' && next != '=' && (isBlank(before) || scan.IsLetter(next)),
		c == '\\' && !t.latex && isBlank(before) && next != '\\':
		t.replace(scan.LineLength(t.src[t.at:]), "")
	case c == '/' && next == '*':
		end := bytes.Index(t.src[t.at+2:], []byte("*/"))
		if end < 0 {
			refuse(t.at, "this comment is never closed; end it with */")
		}
		t.replace(end+4, " ")
	case c == '\\':
		t.command()
	case c == '_' && (next == '{' || next == '\\' || t.latex && t.endsInSense() > 0):
		t.subscript()
	case c == '^':
		t.superscript()
	case t.has("{,}"):
		t.replace(3, ",")
	case c == '$', c == '`', t.latex && (c == '{' || c == '}'):
		t.replace(1, "")
	case c == '*' && next == '*' && !t.isPower():
		t.replace(2, "") // Markdown's bold
	case c == '&' && !t.latex && t.joinsOperands():
		t.replace(1, " and ")
	case c == '&':
		t.replace(1, "  ")
	case c == '~' && t.latex:
		t.replace(1, " ")
	case c == '<' || c == '>':
		t.relation()
	default:
		t.out = append(t.out, c)
		t.at++
	}
}

// relation rewrites the < or > at hand, with any "or equal" that is spelled out after it.
func (t *tidier) relation() {
	sign := string(t.src[t.at])
	for _, rest := range [...]string{" =", " or equal to", " or equal", " or =", "or=", "/="} {
		if t.has(sign + rest) {
			t.replace(1+len(rest), sign+"=")
			return
		}
	}
	t.out = append(t.out, sign...)
	t.at++
}

// isPower reports whether the ** at hand stands between two operands, as near to one as to the other.
func (t *tidier) isPower() bool {
	before, after := t.byteAt(t.at-1), t.byteAt(t.at+2)
	if before == ' ' && after == ' ' {
		before, after = t.byteAt(t.at-2), t.byteAt(t.at+3)
	}
	return (scan.IsAlphanumeric(before) || before == ')') && (scan.IsAlphanumeric(after) || after == '(' || after == '-')
}

// inLabel tells the sign in "Machine #2: x <= 4" or "Fat %: x <= 4" from one that opens a comment.
func (t *tidier) inLabel() bool {
	const longest = 80 // bytes of a label
	near := t.out[max(len(t.out)-longest, 0):]
	before := bytes.TrimSpace(near[bytes.LastIndexAny(near, "\r\n")+1:])
	rest := t.src[t.at+1 : t.at+scan.LineLength(t.src[t.at:min(t.at+2*longest, len(t.src))])]
	if len(before) == 0 || bytes.ContainsAny(before, "<>=+") || !bytes.ContainsAny(rest, `<>=≤≥\`) {
		return false
	}
	return t.src[t.at] == '#' && scan.IsDigit(rest[0]) || rest[0] == ':' || rest[0] == ')'
}

// isPercent tells the sign in "20% x" or "20 % (x + y)" from the one that opens a comment.
func (t *tidier) isPercent() bool {
	if scan.IsDigit(t.last()) {
		return true
	}
	if !scan.IsDigit(t.byteAt(t.at-2)) || t.latex {
		return false
	}
	rest := bytes.TrimLeft(t.src[t.at+1:min(t.at+8, len(t.src))], " ")
	return bytes.HasPrefix(rest, []byte("of ")) || len(rest) > 1 && (rest[0] == '(' || rest[0] == '*' || scan.IsLetter(rest[0]) && !scan.IsLetter(rest[1]))
}

// joinsOperands reports whether the & at hand stands between two names or numbers.
func (t *tidier) joinsOperands() bool {
	near := func(step int) byte {
		if c := t.byteAt(t.at + step); c != ' ' {
			return c
		}
		return t.byteAt(t.at + 2*step)
	}
	return scan.IsAlphanumeric(near(-1)) && scan.IsAlphanumeric(near(1))
}

// groupsDigits reports whether the n bytes at hand stand between a digit and exactly three more.
func (t *tidier) groupsDigits(n int) bool {
	whole := bytes.TrimRight(t.out[max(len(t.out)-40, 0):], "0123456789")
	at := t.at + n
	return scan.IsDigit(t.last()) && (len(whole) == 0 || !scan.IsLetter(whole[len(whole)-1]) && whole[len(whole)-1] != '_') &&
		scan.IsDigit(t.byteAt(at)) && scan.IsDigit(t.byteAt(at+1)) && scan.IsDigit(t.byteAt(at+2)) && !scan.IsDigit(t.byteAt(at+3))
}

func isSubscript(r rune) bool {
	return r >= '₀' && r <= '₉' || r >= 'ₐ' && r <= 'ₜ' || r >= 'ᵢ' && r <= 'ᵥ' || r == 'ⱼ'
}

func isSuperscript(r rune) bool {
	return r == '¹' || r == '²' || r == '³' || r >= '⁰' && r <= '⁹' || r == 'ⁿ'
}

func (t *tidier) stepRune() {
	r, n := utf8.DecodeRune(t.src[t.at:])
	previous, _ := utf8.DecodeLastRune(t.src[:t.at])
	following, _ := utf8.DecodeRune(t.src[t.at+n:])
	if r >= 0xF020 && r <= 0xF0FF {
		r = fromSymbolFont(r)
	}
	plain := norm.NFKC.String(string(r))
	switch sign, known := plainSign(r); {
	case known:
		plain = sign
	case r == '\u2009' || r == '\u202F' || r == '\u00A0' || r == '\u2007':
		if t.groupsDigits(n) {
			plain = ""
		}
	case r == '\u00AD': // a soft hyphen may be nothing, or a minus
	case unicode.Is(unicode.Cf, r) || unicode.Is(unicode.Variation_Selector, r):
		plain = ""
	case unicode.Is(unicode.Sc, r) && unicode.IsDigit(following), r == '€':
		plain = ""
	case isSubscript(r) && !isSubscript(previous):
		plain = "_" + plain
	case r == '⁻' && isSuperscript(following):
		plain = "^-"
	case r == '⁺' || r == '⁻':
		plain = string(r)
	case isSuperscript(r) && !isSuperscript(previous) && previous != '⁻':
		plain = "^" + plain
	case strings.Contains(plain, "⁄") && r != '⁄':
		plain = t.vulgarFraction(strings.Replace(plain, "⁄", "/", 1))
	case r >= '①' && r <= '⑳':
		plain = " (" + plain + ") "
	}
	t.replace(n, plain)
}

// vulgarFraction returns the text for a fraction such as ½, and takes back the whole number before it.
func (t *tidier) vulgarFraction(fraction string) string {
	before := bytes.TrimSuffix(t.out, []byte(" "))
	rest := bytes.TrimRight(before, "0123456789")
	if len(rest) == len(before) || len(rest) > 0 && (scan.IsLetter(rest[len(rest)-1]) || bytes.IndexByte([]byte("_./"), rest[len(rest)-1]) >= 0) {
		return "(" + fraction + ")"
	}
	whole := string(before[len(rest):])
	t.out = rest
	return "(" + whole + "+" + fraction + ")"
}

// fromSymbolFont returns the sign that a private-use character is in the Symbol font, which is how
// formulas come out of many PDFs and slides.
func fromSymbolFont(r rune) rune {
	switch c := r - 0xF000; {
	case c < 'A' && c != '"' && c != '$' && c != '\'' && c != '@' && c != '#' && c != '%' && c != '&':
		return c
	case c == 0xA3:
		return '≤'
	case c == 0xB3:
		return '≥'
	case c == 0xAE:
		return '→'
	case c == 0xB4 || c == 0xD7:
		return '×'
	case c == 0xB7:
		return '•'
	case c == 0xCE:
		return '∈'
	case c >= 0xEC && c <= 0xEF:
		return '⎧'
	}
	return r
}

// plainSign returns how a typographic sign is typed.
func plainSign(r rune) (plain string, known bool) {
	switch r {
	case '−', '–', '—', '‐', '‑', '‒', '―', '﹣', '˗', '➖':
		return "-", true
	case '≤', '⩽', '≦':
		return "<=", true
	case '≥', '⩾', '≧':
		return ">=", true
	case '×', '·', '⋅', '∙', '∗', '✕', '•', '◦', '▪', '●', '‣':
		return "*", true
	case '÷', '∕', '⁄':
		return "/", true
	case '→', '⟶', '⇒', '⟹', '↦', '➔', '➝', '⇾':
		return " ->", true
	case '←', '⟵', '⇐', '⋯', '…':
		return "...", true
	case '∈', '∊':
		return " in ", true
	case '∀':
		return " for all ", true
	case '∧':
		return " and ", true
	case '∞':
		return "inf", true
	case '₊':
		return "+", true
	case '′', '’':
		return "'", true
	case '″':
		return "''", true
	case '≔':
		return "=", true
	case '、':
		return ",", true
	case '。':
		return ".", true
	case '⎧', '⎨', '⎩', '⎪', '⎫', '⎬', '⎭', '\u2003', '†', '‡', '□', '∎':
		return "  ", true
	case '\u2028', '\u2029', '\u0085':
		return "\n", true
	}
	return "", false
}
