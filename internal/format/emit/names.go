package emit

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/simplex/simplex/internal/format/scan"
)

// LongestName leaves room for a suffix within what every solver takes: Clp's MPS reader stops
// at 160 bytes, GLPK at 255.
const LongestName = 150

// namer hands out names that a format can hold, each once.
type namer struct {
	style *Style
	taken scan.NameTable
	next  map[string]int // the suffix to try next for a name that is taken
}

// claim takes a name, if the format can hold it and it is still free.
func (n *namer) claim(name string) bool {
	if !n.style.holds(name) {
		return false
	}
	key := []byte(name)
	if n.style.Fold != nil {
		key = n.style.Fold(key)
	}
	_, added := n.taken.Intern(key)
	return added
}

// invent takes a free name that is like the given one.
func (n *namer) invent(like string) string {
	if n.claim(like) {
		return like
	}
	name := n.style.Repair(like)
	if n.claim(name) {
		return name
	}
	if n.next == nil {
		n.next = map[string]int{}
	}
	separator := "_"
	if !n.style.holds(name + "_2") { // textbook notation reads x_2 as x2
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
func (w *Writer) chooseNames() {
	var renamed scan.NameList
	assign := func(n *namer, given []string, count int, stem string) []string {
		return n.assign(given, count, stem, func(name string) string {
			replacement := n.invent(name)
			w.renamings = append(w.renamings, scan.Printable([]byte(name[:min(len(name), LongestName)]))+" -> "+replacement)
			renamed.Add(w.renamings[len(w.renamings)-1], 0)
			return replacement
		})
	}
	columns := &namer{style: w.style}
	w.rowNamer = &namer{style: w.style}
	w.ColNames = assign(columns, w.P.ColNames, w.P.Cols(), "x")
	w.RowNames = assign(w.rowNamer, w.P.RowNames, w.P.Rows(), "r")
	objectives, usual := w.rowNamer, w.style.Objective
	if w.style.ObjectiveIsColumn {
		objectives = columns
	}
	switch {
	case usual == "":
	case w.P.ObjectiveName == "" && objectives.claim(usual):
		w.ObjectiveName = usual
	case w.P.ObjectiveName == "":
		w.ObjectiveName = objectives.invent("obj")
	default:
		w.ObjectiveName = assign(objectives, []string{w.P.ObjectiveName}, 1, usual)[0]
	}
	w.warnOf(&renamed, "replaced the names that are repeated or that this format cannot hold, as comments in the output list: %s")
}

// Spelled reports whether a name has only letters and digits of ASCII, underscores, and runes that holds accepts.
func Spelled(name string, holds func(rune) bool) bool {
	return !strings.ContainsFunc(name, func(r rune) bool { return !isPlain(r) && !holds(r) })
}

func isPlain(r rune) bool { return r < utf8.RuneSelf && scan.IsAlphanumeric(byte(r)) || r == '_' }

func (s *Style) holds(name string) bool {
	return name != "" && len(name) <= LongestName && s.HoldsName(name)
}

// Repair returns a name that the format can hold, also with a suffix, and that resembles the given one.
func (s *Style) Repair(name string) string {
	const roomForSuffix = 14
	name = strings.ToValidUTF8(name[:min(len(name), LongestName-roomForSuffix)], "_")
	if s.Respell != nil {
		name = s.Respell.Replace(name)
	}
	keeping := func(holds func(rune) bool) string {
		return strings.Map(func(r rune) rune {
			if holds(r) {
				return r
			}
			return '_'
		}, name)
	}
	plain := keeping(isPlain)
	mild := keeping(func(r rune) bool { return isPlain(r) || s.HoldsRune(r) })
	for _, candidate := range [...]string{mild, plain, plain + "_", "n" + mild, "n" + plain} {
		if s.holds(candidate) && s.holds(candidate+"_v2") {
			return candidate
		}
	}
	return "nn" + plain + "_"
}

// Names returns count distinct names. They are the given ones where the format can hold them, and else like
// what respell makes of them. A missing one is the stem and a number.
func (s *Style) Names(given []string, count int, stem string, respell func(string) string) []string {
	n := &namer{style: s}
	return n.assign(given, count, stem, func(name string) string { return n.invent(respell(name)) })
}
