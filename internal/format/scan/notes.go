package scan

import (
	"fmt"
	"strings"

	"github.com/simplex/simplex/internal/lp"
)

// Result is a model as it was read.
type Result struct {
	Problem *lp.Problem
	Notes   []Note
	Basis   []string // see format.File
}

// A Note tells what a reader chose, or warns of what may be a slip.
type Note struct {
	File    string
	Line    int // from 1; zero if the note is about the whole file
	Message string
}

// String returns "file:line: message", or "file: message".
func (n Note) String() string {
	if n.Line == 0 {
		return n.File + ": " + n.Message
	}
	return fmt.Sprintf("%s:%d: %s", n.File, n.Line, n.Message)
}

// WideBinary is the note on binary variables, whose names replace its %s, with bounds outside [0, 1].
const WideBinary = "a binary variable lies in [0, 1] as well as within its bounds, which go beyond that: %s"

// CutsAsRows is the note on a section of cuts.
const CutsAsRows = "the cuts are read as ordinary rows, so they also tighten the relaxation"

// Notes collects the notes about one file.
type Notes struct {
	File string
	List []Note
}

// Add notes something about a line, or about the whole file if line is zero.
func (n *Notes) Add(line int, message string) {
	n.List = append(n.List, Note{n.File, max(line, 0), message})
}

// AddList adds a note with the names in place of its %s, unless there are none.
func (n *Notes) AddList(l *NameList, message string) {
	if l.Count > 0 {
		n.Add(l.Line, strings.Replace(message, "%s", l.String(), 1))
	}
}

// NameList gathers the names that one warning is about, so that a large file gives one line and
// not thousands.
type NameList struct {
	first []string
	Count int
	Line  int // where the first name was met, if that is known
}

// Add puts a name on the list.
func (l *NameList) Add(name string, line int) {
	const shown = 5
	if l.Count == 0 {
		l.Line = line
	}
	if l.Count++; l.Count <= shown {
		l.first = append(l.first, Show(name))
	}
}

// String returns the names as "a", "a and b" or "a, b, c, d, e and 7 more".
func (l *NameList) String() string {
	switch n := len(l.first); {
	case l.Count > n:
		return fmt.Sprintf("%s and %d more", strings.Join(l.first, ", "), l.Count-n)
	case n > 1:
		return strings.Join(l.first[:n-1], ", ") + " and " + l.first[n-1]
	}
	return strings.Join(l.first, "")
}
