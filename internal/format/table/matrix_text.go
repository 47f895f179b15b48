package table

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/simplex/simplex/internal/format/scan"
)

// A formula is a text with matrices, respelled from LaTeX, Python and typography as MATLAB would have it.
type formula struct {
	text   []byte
	origin []int // the offset in the document of each byte, and of the end
}

// respellings holds pairs of a spelling and what it becomes. The first that fits is taken.
var respellings = [...]string{
	`\\`, ";", `\{`, " ", `\}`, " ", `\[`, " ", `\]`, " ", `\(`, " ", `\)`, " ", `\,`, " ", `\;`, " ", `\:`, " ", `\!`, "", `\ `, " ",
	"$", " ", "`", " ", "~", " ", "**", "", "np.array", "", "numpy.array", "", "np.matrix", "", "np.", "", ".T", "'", ".'", "'",
	"^{T}", "'", `^{\top}`, "'", `^\top`, "'", `^\intercal`, "'", `^{\mathsf{T}}`, "'", `^\mathsf{T}`, "'", `^{\mathrm{T}}`, "'", `^\mathrm{T}`, "'",
	"^T", "'", "^t", "'", "ᵀ", "'", "⊤", "'", "′", "'", "’", "'", "^", "",
	"≤", "<=", "⩽", "<=", "=<", "<=", "≥", ">=", "⩾", ">=", "=>", ">=", "==", "=", ":=", "=", "∈", " in ", "→", "->", "∞", "inf", "·", "*", "⋅", "*", "@", "*",
}

// respell returns the formula of a text. It stops early once abandoned reports true.
func respell(text []byte, abandoned func() bool) formula {
	const batch = 1 << 16 // steps
	var f formula
	for at, steps := 0, 1; at < len(text) && (steps%batch != 0 || !abandoned()); steps++ {
		size, plain := respellNext(text[at:])
		for range len(plain) {
			f.origin = append(f.origin, at)
		}
		f.text = append(f.text, plain...)
		at += size
	}
	f.origin = append(f.origin, len(text))
	return f
}

// respellNext returns the size of the next character, command or comment, and what it becomes.
func respellNext(text []byte) (size int, plain string) {
	c := text[0]
	if scan.IsDigit(c) || c == ' ' {
		return 1, string(text[:1])
	}
	if c == '#' || c == '%' || bytes.HasPrefix(text, []byte("//")) || bytes.HasPrefix(text, []byte("```")) {
		return scan.LineLength(text), ""
	}
	for k := 0; k < len(respellings); k += 2 {
		if from := respellings[k]; from[0] == c && bytes.HasPrefix(text, []byte(from)) {
			return len(from), respellings[k+1]
		}
	}
	if c == '\\' {
		return respellCommand(text)
	}
	r, size := utf8.DecodeRune(text)
	switch {
	case r == '\r' || r == '\n':
		return size, "\n"
	case unicode.IsSpace(r):
		return size, " "
	case r == '{' || r == '}':
		return size, ""
	case unicode.IsLetter(r): // such as the bold and italic letters of a PDF
		return size, norm.NFKC.String(string(r))
	}
	return size, string(plainRune(r))
}

func respellCommand(text []byte) (size int, plain string) {
	for size = 1; size < len(text) && scan.IsLetter(text[size]); {
		size++
	}
	// argument takes a group in braces, which holds a name or a number.
	argument := func() string {
		const longest = 64
		rest := text[size:min(size+longest, len(text))]
		end := bytes.IndexByte(rest, '}')
		if end < 0 || rest[0] != '{' {
			return ""
		}
		size += end + 1
		return string(rest[1:end])
	}
	switch name := string(text[1:size]); name {
	case "begin", "end":
		environment := argument()
		if name == "begin" && environment == "array" {
			argument()
		}
		switch {
		case !strings.HasSuffix(environment, "matrix"):
			return size, " "
		case name == "begin":
			return size, "["
		}
		return size, "]"
	case "frac", "tfrac", "dfrac":
		plain = argument() + "/"
		plain += argument()
		return size, plain
	case "le", "leq", "leqslant":
		return size, "<="
	case "ge", "geq", "geqslant":
		return size, ">="
	case "max", "min", "in":
		return size, " " + name + " "
	case "to", "rightarrow":
		return size, "->"
	case "infty":
		return size, "inf"
	case "cdot":
		return size, "*"
	case "quad", "qquad", "mid":
		return size, " "
	case "left", "right", "text", "textrm", "mbox", "mathrm", "mathbf", "mathbb", "boldsymbol", "bm", "vec", "operatorname", "displaystyle":
		return size, ""
	}
	return size, string(text[:size])
}

// A definition is "name = [...]" in a formula.
type definition struct {
	name     string
	from, at int // where the name starts, and the first bracket
}

// nextDefinition finds the first definition from an offset on.
func (f *formula) nextDefinition(from int) (d definition, found bool) {
	for at := from; at < len(f.text); at++ {
		if f.text[at] != '=' {
			continue
		}
		left := bytes.TrimRight(f.text[from:at], " &")
		start := len(bytes.TrimRightFunc(left, isNameRune))
		value := bytes.TrimLeft(f.text[at+1:], " &\n")
		inside := bytes.TrimLeft(value, "[( \n+-.")
		transposed := bytes.HasSuffix(left, []byte("'"))
		if transposed {
			start = len(bytes.TrimRightFunc(left[:len(left)-1], isNameRune))
		}
		isLiteral := len(inside) > 0 && (value[0] == '[' || value[0] == '(') && (scan.IsDigit(inside[0]) || bytes.HasPrefix(bytes.ToLower(inside[:min(3, len(inside))]), []byte("inf")))
		if isLiteral && start < len(left) && scan.IsLetter(left[start]) {
			return definition{string(left[start:]), from + start, len(f.text) - len(value)}, true
		}
	}
	return d, false
}

func isNameRune(r rune) bool {
	return r < utf8.RuneSelf && scan.IsAlphanumeric(byte(r)) || r == '_'
}

// definesMatrix reports whether a text gives a name a value in square brackets or in a matrix of LaTeX.
func definesMatrix(text []byte) bool {
	if !bytes.Contains(text, []byte("[")) && !bytes.Contains(text, []byte("matrix}")) {
		return false
	}
	f := respell(text, func() bool { return false })
	for d, found := f.nextDefinition(0); found; d, found = f.nextDefinition(d.at) {
		if bytes.HasPrefix(bytes.TrimLeft(f.text[d.at:], "( "), []byte("[")) {
			return true
		}
	}
	return false
}
