package format

import (
	"bytes"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// longestWrittenName leaves room for a suffix within what every solver takes: Clp's MPS reader stops
// at 160 bytes, GLPK at 255.
const longestWrittenName = 150

// namer hands out names that a format can hold, each once.
type namer struct {
	format Format
	taken  nameTable
	next   map[string]int // the suffix to try next for a name that is taken
}

// claim takes a name, if the format can hold it and it is still free.
func (n *namer) claim(name string) bool {
	if !holdsName(n.format, name) {
		return false
	}
	key := []byte(name)
	if n.format == Textbook {
		key = fold(key)
	}
	_, added := n.taken.intern(key)
	return added
}

// invent takes a free name that is like the given one.
func (n *namer) invent(like string) string {
	if n.claim(like) {
		return like
	}
	name := repairName(n.format, like)
	if n.claim(name) {
		return name
	}
	if n.next == nil {
		n.next = map[string]int{}
	}
	separator := "_"
	if !holdsName(n.format, name+"_2") { // textbook notation reads x_2 as x2
		separator = "_v"
	}
	for {
		n.next[name]++
		if numbered := name + separator + strconv.Itoa(n.next[name]+1); n.claim(numbered) {
			return numbered
		}
	}
}

// assign returns count names. Each given one that the format can hold is kept, and the others go to replace.
// A missing one is the stem and a number.
func (n *namer) assign(given []string, count int, stem string, replace func(string) string) []string {
	names := make([]string, count)
	for i := range min(count, len(given)) {
		if n.claim(given[i]) {
			names[i] = given[i]
		}
	}
	for i, name := range names {
		switch {
		case name != "":
		case i >= len(given) || given[i] == "":
			names[i] = n.invent(stem + strconv.Itoa(i+1))
		default:
			names[i] = replace(given[i])
		}
	}
	return names
}

// chooseNames keeps every name that the format can hold, and replaces the others.
func (w *writer) chooseNames() {
	var renamed nameList
	assign := func(n *namer, given []string, count int, stem string) []string {
		return n.assign(given, count, stem, func(name string) string {
			replacement := n.invent(name)
			w.renamings = append(w.renamings, printable([]byte(name[:min(len(name), longestWrittenName)]))+" -> "+replacement)
			renamed.add(w.renamings[len(w.renamings)-1], 0)
			return replacement
		})
	}
	columns := &namer{format: w.format}
	w.rowNamer = &namer{format: w.format}
	w.colNames = assign(columns, w.p.ColNames, w.p.Cols(), "x")
	w.rowNames = assign(w.rowNamer, w.p.RowNames, w.p.Rows(), "r")
	objectives, usual := w.rowNamer, "obj"
	if w.format == Textbook {
		objectives, usual = columns, "z"
	}
	switch {
	case w.format == LPSolve: // its objective has no name
	case w.p.ObjectiveName == "":
		w.objectiveName = objectives.invent(usual)
	default:
		w.objectiveName = assign(objectives, []string{w.p.ObjectiveName}, 1, usual)[0]
	}
	w.warnOf(&renamed, "replaced the names that are repeated or that this format cannot hold, as comments in the output list: %s")
}

// holdsRune reports whether a name in the format may have r after its first character.
func holdsRune(format Format, r rune) bool {
	switch {
	case r < utf8.RuneSelf && isAlphanumeric(byte(r)), r == '_':
		return true
	case format == MPS:
		return unicode.IsGraphic(r) && !unicode.IsSpace(r) && r != utf8.RuneError
	case format == CPLEX:
		return strings.ContainsRune(cplexNameSigns, r)
	case format == LPSolve:
		return strings.ContainsRune(lpSolveNameSigns, r)
	}
	return unicode.IsLetter(r) || r == '\'' || r == '⁺' || r == '⁻'
}

// holdsName reports whether every reader of the format takes a name for just that name.
func holdsName(format Format, name string) bool {
	if name == "" || len(name) > longestWrittenName {
		return false
	}
	t := token{kind: tokenName, text: []byte(name)}
	if format == Textbook {
		return holdsTextbookName(&t)
	}
	if strings.ContainsFunc(name, func(r rune) bool { return !holdsRune(format, r) }) {
		return false
	}
	switch format {
	case MPS:
		return name[0] != '$' && name != "+" && name != "-" && !strings.EqualFold(name, "'marker'")
	case CPLEX:
		return !isDigit(name[0]) && name[0] != '.' && cplexSectionOf(t.text) == cplexNone && !looksLikeArithmetic(t.text) &&
			!t.is("free", "inf", "infinity", "subject", "such", "lazy", "user")
	}
	return isLetter(name[0]) && !strings.Contains(name, "//") && senseOf(t.text) == noSense && !isInfinity(t.text) && !isLPSolveKeyword(&t)
}

func holdsTextbookName(t *token) bool {
	if bytes.ContainsFunc(t.text, func(r rune) bool { return r >= utf8.RuneSelf || !holdsRune(Textbook, r) }) {
		if text, _, f := tidy(t.text); f != nil || !bytes.Equal(text, t.text) {
			return false
		}
	}
	l := lexer{text: t.text, dialect: Textbook}
	if read := l.next(); read.kind != tokenName || !bytes.Equal(read.text, t.text) {
		return false
	}
	if kind, _ := headingOf(t); kind != noHeading {
		return false
	}
	return senseOf(t.text) == noSense && attributeOf(t) == 0 && !isInfinity(t.text) && !isFunction(t) &&
		!t.is("and", "for", "to", "through", "in", "is", "are", "all", "every", "each", "both", "the", "variables", "non", "sign", "no", "not")
}

// repairName returns a name that the format can hold, also with a suffix, and that resembles the given one.
func repairName(format Format, name string) string {
	const roomForSuffix = 14
	name = strings.ToValidUTF8(name[:min(len(name), longestWrittenName-roomForSuffix)], "_")
	if format == CPLEX {
		name = strings.NewReplacer("[", "(", "]", ")").Replace(name)
	}
	keeping := func(holds func(rune) bool) string {
		return strings.Map(func(r rune) rune {
			if holds(r) {
				return r
			}
			return '_'
		}, name)
	}
	plain := keeping(func(r rune) bool { return r < utf8.RuneSelf && isAlphanumeric(byte(r)) })
	mild := keeping(func(r rune) bool { return holdsRune(format, r) })
	for _, candidate := range [...]string{mild, plain, plain + "_", "n" + mild, "n" + plain} {
		if holdsName(format, candidate) && holdsName(format, candidate+"_v2") {
			return candidate
		}
	}
	return "nn" + plain + "_"
}
