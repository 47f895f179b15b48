package textbook

import (
	"bytes"
	"strings"

	"github.com/simplex/simplex/internal/format/algebra"
	"github.com/simplex/simplex/internal/format/scan"
)

// hasLaTeX reports whether text has a LaTeX command outside its # comments.
func hasLaTeX(text []byte) bool {
	if bytes.IndexByte(text, '\\') < 0 {
		return false
	}
	for line := range scan.Lines(text) {
		line, _, _ = bytes.Cut(line, []byte("#"))
		for i := 0; i+1 < len(line); i++ {
			if line[i] == '\\' && (scan.IsLetter(line[i+1]) || line[i+1] == '\\') {
				return true
			}
		}
	}
	return false
}

// command rewrites the LaTeX command at hand.
func (t *tidier) command() {
	from := t.at
	for t.at++; scan.IsLetter(t.byteAt(t.at)); {
		t.at++
	}
	name := string(t.src[from+1 : t.at])
	if name == "" {
		t.at = from
		t.symbolCommand()
		return
	}
	if t.has("*{") {
		t.at++
	}
	switch name {
	case "frac", "dfrac", "tfrac", "nicefrac", "sfrac", "cfrac":
		if before := bytes.TrimRight(t.out, " "); len(before) > 0 && scan.IsDigit(before[len(before)-1]) && scan.IsDigit(t.byteAt(t.at+1)) && len(t.out)-len(before) < 2 {
			refuse(from, "a number before a fraction may be a mixed number or a product; write one fraction, or use \\cdot")
		}
		t.emit(from, "((")
		t.argument()
		t.emit(t.at, ")/(")
		t.argument()
		t.emit(t.at, "))")
	case "text", "textrm", "textbf", "textit", "textsf", "texttt", "textnormal", "textup", "textsc", "textsl",
		"mbox", "hbox", "emph", "operatorname", "intertext":
		t.emit(from, " ")
		t.argument()
		if !t.has("_") {
			t.emit(t.at, " ")
		}
	case "bar", "overline", "hat", "widehat", "tilde", "widetilde":
		t.accent(from, name)
	case "addConstraint":
		t.emit(from, "\n")
		t.skipGroup('[')
		t.argument()
		t.emit(t.at, " ")
		t.argument()
		t.emit(t.at, "  ")
	case "systeme":
		t.emit(from, "\n")
	case "multicolumn":
		t.skipGroup('{')
		t.skipGroup('{')
		t.emit(from, " ")
	case "underset":
		t.underset(from)
	case "begin", "end":
		t.environment(from, name == "begin")
	case "label", "tag", "hspace", "vspace", "phantom", "hphantom", "color", "textcolor", "documentclass", "usepackage",
		"section", "subsection", "paragraph", "title", "author", "date":
		t.skipGroup('[')
		t.skipGroup('{')
		t.emit(from, " ")
	case "left", "right":
		if t.has(".") {
			t.at++
		}
		t.emit(from, "")
	default:
		plain, known := plainCommand(name)
		if !known {
			plain = string(t.src[from:t.at]) + " "
		}
		t.emit(from, plain)
	}
}

// accent puts a bar, a hat or a tilde on the first letter of a name.
func (t *tidier) accent(from int, command string) {
	name := t.captured()
	if name == "" || !scan.IsLetter(name[0]) || strings.ContainsAny(name, "+-*/<>=\n") {
		refuse(from, "\\"+command+" is read only over a variable; write a repeating decimal as a fraction")
	}
	mark := "\u0304"
	switch strings.TrimPrefix(command, "wide") {
	case "hat":
		mark = "\u0302"
	case "tilde":
		mark = "\u0303"
	}
	t.emit(from, name[:1]+mark+name[1:])
}

// symbolCommand rewrites a backslash that is followed by something other than a letter.
func (t *tidier) symbolCommand() {
	switch c := t.byteAt(t.at + 1); c {
	case '\\':
		from := t.at
		t.at += 2
		if t.has("[") && (scan.IsDigit(t.byteAt(t.at+1)) || t.has("[-") || t.has("[.")) {
			t.skipGroup('[')
		}
		t.emit(from, "\n")
	case ',':
		if t.groupsDigits(2) {
			t.replace(2, "")
		} else {
			t.replace(2, " ")
		}
	case ';', ':', ' ', '[', ']', '(', ')', '&':
		t.replace(2, " ")
	case '!', '$':
		t.replace(2, "")
	case '{', '}', '_', '%':
		t.replace(2, string(c))
	case '\n', '\r':
		t.replace(1, "")
	default:
		t.replace(1, `\`)
	}
}

// plainCommand returns how a command without arguments is typed.
func plainCommand(name string) (plain string, known bool) {
	switch name {
	case "le", "leq", "leqslant", "leqq":
		return "<=", true
	case "ge", "geq", "geqslant", "geqq":
		return ">=", true
	case "lt":
		return "<", true
	case "gt":
		return ">", true
	case "ne", "neq":
		return "!=", true
	case "coloneqq":
		return "=", true
	case "colon":
		return ":", true
	case "mid":
		return "|", true
	case "gtrless", "lessgtr":
		return "≷", true
	case "cdot", "times", "ast":
		return "*", true
	case "div":
		return "/", true
	case "to", "rightarrow", "longrightarrow", "Rightarrow", "Longrightarrow", "mapsto":
		return " -> ", true
	case "dots", "ldots", "cdots", "dotsc", "dotsb", "leftarrow":
		return "...", true
	case "max", "min":
		return " " + name, true
	case "in":
		return " in ", true
	case "st":
		return " s.t. ", true
	case "forall":
		return " for all ", true
	case "land", "wedge":
		return " and ", true
	case "infty":
		return "inf", true
	case "R", "Z", "N":
		return name, true
	case "sum":
		return "∑", true
	case "quad", "qquad", "hfill", "enspace", "enskip", "thinspace":
		return "  ", true
	case "newline", "cr", "item", "par":
		return "\n", true
	case "mathrm", "mathbf", "mathit", "mathsf", "mathbb", "boldsymbol", "bm", "mathop", "boxed", "ensuremath", "rm", "bf", "it",
		"displaystyle", "textstyle", "limits", "nonumber", "notag", "noindent", "centering", "hline", "maketitle",
		"mathrlap", "mathllap", "mathclap", "rlap", "llap", "smash", "underline", "toprule", "midrule", "bottomrule",
		"big", "Big", "bigg", "Bigg", "bigl", "bigr", "Bigl", "Bigr":
		return "", true
	}
	const greek = "alpha α beta β gamma γ delta δ epsilon ε varepsilon ε zeta ζ eta η theta θ kappa κ lambda λ " +
		"mu μ nu ν xi ξ pi π rho ρ sigma σ tau τ phi φ varphi φ chi χ psi ψ omega ω "
	if _, rest, found := strings.Cut(" "+greek, " "+name+" "); found {
		plain, _, _ = strings.Cut(rest, " ")
		return plain, true
	}
	return "", false
}

// argument rewrites a group in braces, without them, or else a single character or command.
func (t *tidier) argument() {
	for t.has(" ") {
		t.at++
	}
	from := t.at
	if t.depth++; t.depth > scan.MaxDepth {
		refuse(from, tooDeep)
	}
	defer func() { t.depth-- }()
	t.anchor(t.at)
	if !t.has("{") {
		if t.at < len(t.src) {
			t.step()
		}
		return
	}
	for t.replace(1, ""); !t.has("}"); {
		switch {
		case t.at == len(t.src):
			refuse(from, "this { is never closed")
		case t.has("{") && !t.has("{,}"):
			t.argument()
		default:
			t.step()
		}
	}
	t.replace(1, "")
}

const tooDeep = "parentheses are nested past the limit of 100 deep"

// captured returns the next argument, rewritten, instead of writing it.
func (t *tidier) captured() string {
	out, anchors := t.out, t.anchors
	t.out, t.anchors = nil, nil
	t.argument()
	text := string(t.out)
	t.out, t.anchors = out, anchors
	return text
}

// skipGroup passes over a group in brackets or braces, if one is at hand.
func (t *tidier) skipGroup(open byte) {
	from := t.at
	for depth := 0; depth > 0 || t.at == from && t.byteAt(t.at) == open; t.at++ {
		switch {
		case t.at == len(t.src):
			refuse(from, "this "+string(open)+" is never closed")
		case t.src[t.at] == open:
			depth++
		case t.src[t.at] == algebra.CloserOf(open):
			depth--
		}
	}
}

// environment drops \begin or \end with the arguments that lay out columns.
func (t *tidier) environment(from int, begin bool) {
	name := strings.TrimSuffix(t.captured(), "*")
	if strings.HasSuffix(name, "matrix") && name != "matrix" {
		refuse(from, "matrices are not read; write out each row, as in 2x_1 + 3x_2 \\le 4")
	}
	if name = strings.TrimRight(name, "e!"); begin && (name == "mini" || name == "maxi") {
		t.optimization(from, name[:3])
		return
	}
	if begin {
		if t.has("[t]") || t.has("[b]") || t.has("[c]") {
			t.skipGroup('[')
		}
		if name == "array" || name == "tabular" || name == "alignat" || name == "alignedat" {
			t.skipGroup('{')
		}
	}
	t.emit(from, "\n")
}

// optimization rewrites the opening of an environment of package optidef. After the options come the
// variables, the objective, a label and a name for the optimum.
func (t *tidier) optimization(from int, sense string) {
	for _, ends := range [...]string{"||", "<>", "[]"} {
		if t.has(ends[:1]) && t.byteAt(t.at+2) == ends[1] {
			t.at += 3
		}
	}
	skipBlanks := func() {
		for t.at < len(t.src) && isBlank(t.src[t.at]) {
			t.at++
		}
	}
	skipBlanks()
	t.emit(from, "\n")
	t.emitSense(from, sense, t.captured())
	skipBlanks()
	t.argument()
	for range 2 {
		skipBlanks()
		t.skipGroup('{')
	}
	t.emit(t.at, "\nsubject to\n")
}

// endsInSense returns the length of the "max" or "minimize" that was just written, or zero.
func (t *tidier) endsInSense() int {
	n := 0
	for n < len(t.out) && n <= len("maximizing") && scan.IsLetter(t.out[len(t.out)-1-n]) {
		n++
	}
	if scan.SenseOf(t.out[len(t.out)-n:]) == scan.NoSense {
		return 0
	}
	return n
}

func (t *tidier) subscript() {
	from := t.at
	t.at++
	text := t.captured()
	if n := t.endsInSense(); n > 0 {
		word := string(t.out[len(t.out)-n:])
		t.out = t.out[:len(t.out)-n]
		t.emitSense(from, word, text)
		return
	}
	index := strings.NewReplacer(" ", "", ",", "_").Replace(text)
	if strings.ContainsAny(index, "+-*/<>=.\n") {
		index = "{" + index + "}" // not part of a name
	}
	t.emit(from, "_"+index)
}

func (t *tidier) underset(from int) {
	under := t.captured()
	t.emitSense(from, t.captured(), under)
}

// emitSense writes max or min. What stood under it is a list of the variables, which says nothing, or
// a condition, which becomes a line of its own.
func (t *tidier) emitSense(from int, word, under string) {
	if strings.ContainsAny(under, "<>=+{") || strings.Contains(under, " in ") && !strings.Contains(under, "R") {
		word = "\n" + under + "\n" + word
	}
	t.emit(from, word+" ")
}

// superscript keeps a raised sign as part of a name, as in x^+, and brackets any other exponent.
func (t *tidier) superscript() {
	from := t.at
	t.at++
	text := ""
	switch c := t.byteAt(t.at); {
	case c == '{':
		text = t.captured()
	case (c == '+' || c == '-' || c == '*') && !scan.IsDigit(t.byteAt(t.at+1)):
		text = string(c)
		t.at++
	}
	switch text {
	case "":
		t.emit(from, "^")
	case "+":
		t.emit(from, "⁺")
	case "-":
		t.emit(from, "⁻")
	case "*":
		t.emit(from, "'")
	default:
		t.emit(from, "^("+text+")")
	}
}
