package format

import (
	"bytes"
	"errors"
	"fmt"
	"iter"
	"path/filepath"
	"strings"
)

// read chooses the format, once, and reads the text in it.
func read(src *source, format Format) (*File, error) {
	if format > Textbook {
		return nil, &Error{File: src.name, Message: fmt.Sprintf("%v is not a format", format)}
	}
	if len(src.window) > 0 && (format == MPS || format == Detect && hasMPSMarks(src.window)) {
		return readMPS(src)
	}
	if err := src.readAll(); err != nil {
		return nil, err
	}
	if len(bytes.TrimSpace(src.window)) == 0 {
		return nil, &Error{File: src.name, Line: 1, Column: 1, Message: "the file is empty; a model needs at least an objective"}
	}
	if format == Detect && hasMPSMarks(src.window) { // behind more comments than the first window held
		return readMPS(src)
	}
	doc := &document{name: src.name, text: toUTF8(src.window)}
	f, err := readDocument(src, doc, format)
	if refusal, ok := errors.AsType[*Error](err); ok && len(doc.text) != len(src.window) && !isASCII([]byte(refusal.Source)) {
		refusal.Message += " (the file is not UTF-8 and was read as Windows-1252; if the line looks wrong, save it as UTF-8)"
	}
	return f, err
}

func readDocument(src *source, doc *document, format Format) (*File, error) {
	if at := bytes.IndexByte(doc.text, 0); at >= 0 {
		return nil, doc.errorAt(at, "a NUL byte: this is binary data, or the file is damaged")
	}
	switch format {
	case CPLEX:
		return readCPLEX(doc, true)
	case LPSolve:
		return readLPSolve(doc)
	case Textbook:
		return readTextbook(doc)
	}
	return readDetected(src, doc)
}

func readDetected(src *source, doc *document) (*File, error) {
	if hasLPSolveMarks(doc.text) {
		f, err := readLPSolve(doc)
		return f, withHint(err, doc, `read as lp_solve LP, because of "max:" or "min:" and the semicolons`)
	}
	if mark := cplexMark(doc.text); mark != nil {
		f, err := readCPLEX(doc, true)
		return f, withHint(err, doc, fmt.Sprintf("read as CPLEX LP, because of the line %q", mark))
	}
	if FromExtension(doc.name) == CPLEX {
		return readUnmarkedLP(doc)
	}
	f, err := readTextbook(doc)
	if err != nil && FromExtension(doc.name) == MPS {
		return readMPS(src) // for its account of what is wrong
	}
	return f, err
}

// withHint tells the user of a marked file that was refused about textbook notation, if that would read it.
func withHint(err error, doc *document, why string) error {
	if refusal, ok := errors.AsType[*Error](err); ok && len(doc.text) < 1<<20 {
		if _, err := readTextbook(doc); err == nil {
			refusal.Message += " (" + why + "; for textbook notation use --input-format text)"
		}
	}
	return err
}

// readUnmarkedLP reads a .lp file as CPLEX LP, or as textbook notation if only that can read it. If
// neither can, the error is from the one that got further.
func readUnmarkedLP(doc *document) (*File, error) {
	f, err := readCPLEX(doc, false)
	asCPLEX, refused := errors.AsType[*Error](err)
	if !refused {
		return f, err
	}
	f, err = readTextbook(doc)
	if asText, refused := errors.AsType[*Error](err); refused {
		if asText.Line > asCPLEX.Line || asText.Line == asCPLEX.Line && asText.Column > asCPLEX.Column {
			return nil, asText
		}
		return nil, asCPLEX
	}
	note := fmt.Sprintf("%s: read as textbook notation, because line %d is not CPLEX LP", doc.name, asCPLEX.Line)
	f.Warnings = append([]string{note}, f.Warnings...)
	return f, nil
}

// FromExtension returns the format that the name of a file suggests, or Detect. It looks past the
// extension of an archive.
func FromExtension(path string) Format {
	path = strings.ToLower(path)
	for _, archive := range [...]string{".gz", ".bz2", ".zst"} {
		path = strings.TrimSuffix(path, archive)
	}
	switch filepath.Ext(path) {
	case ".mps":
		return MPS
	case ".lp":
		return CPLEX
	case ".txt":
		return Textbook
	}
	return Detect
}

// lines yields the lines of text that are not blank, without the blanks around them.
func lines(text []byte) iter.Seq[[]byte] {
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

// hasMPSMarks reports whether a ROWS or COLUMNS section opens within the first few lines.
func hasMPSMarks(text []byte) bool {
	const reach = 12 // lines: NAME, OBJSENSE, OBJNAME and some that do not belong
	seen, named := 0, false
	for line := range lines(text) {
		if line[0] == '*' {
			continue
		}
		word := line
		if end := bytes.IndexAny(line, " \t"); end >= 0 {
			word = line[:end]
		}
		if senseOf(word) != noSense && seen == 0 || line[0] == '\\' {
			break // in CPLEX LP, a variable named ROWS may have a line to itself
		}
		section, _ := sectionOf(word)
		if (section == mpsRows || section == mpsColumns || section == mpsEnd) && (len(word) == len(line) || named && word[1] < 'a') {
			return true
		}
		named = named || section == mpsName
		if seen++; seen == reach {
			break
		}
	}
	return false
}

// hasLPSolveMarks reports whether the text opens with "max:" or "min:" and has a semicolon that ends
// the objective or a line.
func hasLPSolveMarks(text []byte) bool {
	l := lexer{text: text, dialect: LPSolve}
	if senseOf(l.next().text) == noSense || l.next().kind != tokenColon {
		return false
	}
	inObjective := true
	for t := l.next(); t.kind != tokenEnd; {
		next := l.next()
		if t.kind == tokenSemicolon && (inObjective || next.opensLine) {
			return true
		}
		inObjective = inObjective && !t.isRelation()
		t = next
	}
	return false
}

// cplexMark returns a line that holds only End or the heading of an integer section, or nil.
func cplexMark(text []byte) []byte {
	for line := range lines(text) {
		if len(line) > 2 && line[0]|0x20 == 'e' || len(line) < 80 {
			line, _, _ = bytes.Cut(line, []byte(`\`))
			line = bytes.TrimRight(line, " \t\x1a")
			if s := cplexSectionOf(line); s == cplexEnd || s == cplexGeneral || s == cplexBinary {
				return line
			}
		}
	}
	return nil
}
