package format

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"unicode"
	"unicode/utf8"
)

// The limits on input. The one on size can be changed in Options.
const (
	DefaultMaxSize = 4 << 30
	maxNonzeros    = 1<<31 - 1
	maxNameBytes   = 4096
	maxDepth       = 100
	maxDigits      = 1000
	maxExponent    = 1000
)

// Error says where and why a file was refused.
type Error struct {
	File         string
	Line, Column int // from 1, the column in characters; zero if the fault has no place
	Message      string
	Source       string // the line, cut to the part around the fault if it is long
	Caret        int    // how many characters of Source come before the fault
	Err          error  // the underlying error, if reading failed
}

// Error returns "file:line:column: message", and under it the line with a caret at the fault.
func (e *Error) Error() string {
	if e.Line == 0 {
		return e.File + ": " + e.Message
	}
	text := fmt.Sprintf("%s:%d:%d: %s", e.File, e.Line, e.Column, e.Message)
	if strings.TrimSpace(e.Source) == "" {
		return text
	}
	return text + "\n    " + e.Source + "\n    " + strings.Repeat(" ", e.Caret) + "^"
}

// Unwrap returns the underlying error.
func (e *Error) Unwrap() error { return e.Err }

// excerptReach is how many characters of a long line are shown on each side of a fault.
const excerptReach = 60

// errorAt returns the error for a fault at a byte offset in a line.
func errorAt(file string, number int, line []byte, offset int, message string) *Error {
	offset = min(offset, len(line))
	const reach = excerptReach * utf8.UTFMax * 2
	before := []rune(printable(line[max(offset-reach, 0):offset]))
	after := []rune(printable(line[offset:min(offset+reach, len(line))]))
	if len(before) > excerptReach+20 {
		before = append([]rune("..."), before[len(before)-excerptReach:]...)
	}
	if len(after) > excerptReach+20 {
		after = append(after[:excerptReach], []rune("...")...)
	}
	return &Error{
		File: file, Line: number, Column: utf8.RuneCount(line[:offset]) + 1, Message: message,
		Source: strings.TrimRight(string(before)+string(after), " "), Caret: len(before),
	}
}

// printable returns text that is safe to show on a terminal, with as many characters as it had.
func printable(text []byte) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || r >= utf8.RuneSelf && unicode.Is(unicode.Cf, r) {
			return ' '
		}
		return r
	}, string(toUTF8(text)))
}

// show returns a piece of the input for use in a message, cut if it is long.
func show[T string | []byte](text T) string {
	const most = 40
	runes := []rune(printable([]byte(text[:min(len(text), (most+1)*utf8.UTFMax)])))
	if len(runes) > most {
		return string(runes[:most-3]) + "..."
	}
	return string(runes)
}

// cause returns the text of an error without the operation and path that package os puts first.
func cause(err error) string {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err.Error()
	}
	return err.Error()
}

// nameList gathers the names that one warning is about, so that a large file gives one line and
// not thousands.
type nameList struct {
	first []string
	count int
	line  int // where the first name was met, if that is known
}

func (l *nameList) add(name string, line int) {
	const shown = 5
	if l.count == 0 {
		l.line = line
	}
	if l.count++; l.count <= shown {
		l.first = append(l.first, show(name))
	}
}

// String returns the names as "a", "a and b" or "a, b, c, d, e and 7 more".
func (l *nameList) String() string {
	switch n := len(l.first); {
	case l.count > n:
		return fmt.Sprintf("%s and %d more", strings.Join(l.first, ", "), l.count-n)
	case n > 1:
		return strings.Join(l.first[:n-1], ", ") + " and " + l.first[n-1]
	}
	return strings.Join(l.first, "")
}

// warnings collects the notes and warnings about one file.
type warnings struct {
	file     string
	messages []string
}

// add notes something about a line, or about the whole file if line is zero.
func (w *warnings) add(line int, message string) {
	if line > 0 {
		w.messages = append(w.messages, fmt.Sprintf("%s:%d: %s", w.file, line, message))
	} else {
		w.messages = append(w.messages, w.file+": "+message)
	}
}

// addList adds a warning with the names in place of its %s, unless there are none.
func (w *warnings) addList(l *nameList, message string) {
	if l.count > 0 {
		w.add(l.line, strings.Replace(message, "%s", l.String(), 1))
	}
}
