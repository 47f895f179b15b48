package table

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/simplex/simplex/internal/format/scan"
)

// blanks is the separator of cells that any run of blanks and bars sets apart. None of them can be empty.
const blanks = ' '

// A grid is a text as rows of cells. It leaves out empty cells, and rows that are empty or only decorate.
type grid struct {
	separator rune
	rows      []row
}

type row struct{ cells []cell }

type cell struct {
	text        string
	at          int   // its offset in the document
	row, column int32 // from 0, as a spreadsheet would place it
	kind        kind
}

type kind uint8

const (
	text   kind = iota
	number      // by its looks; it may still be malformed
	relation
)

// A fault is a place where a text cannot be split.
type fault struct {
	at      int
	message string
}

func (c cell) isText() bool     { return c.kind == text }
func (c cell) isRelation() bool { return c.kind == relation }

func (r *row) has(k kind) bool {
	return slices.ContainsFunc(r.cells, func(c cell) bool { return c.kind == k })
}

func (r *row) text() string { return joined(r.cells) }

func joined(cells []cell) string {
	texts := make([]string, len(cells))
	for k, c := range cells {
		texts[k] = c.text
	}
	return strings.Join(texts, " ")
}

// split returns the rows of a text, up to the first fault. It stops early once abandoned reports true.
func split(document []byte, separator rune, abandoned func() bool) (grid, *fault) {
	document = withLineFeeds(document)
	g := grid{separator: separator}
	if separator == blanks {
		g.splitAtBlanks(document, abandoned)
		return g, nil
	}
	f := g.splitCSV(document, false, abandoned)
	return g, f
}

// withLineFeeds returns text with a line feed for each carriage return that stands alone.
func withLineFeeds(text []byte) []byte {
	if bytes.Count(text, []byte("\r")) == bytes.Count(text, []byte("\r\n")) {
		return text
	}
	text = bytes.Clone(text)
	for i, c := range text {
		if c == '\r' && (i+1 == len(text) || text[i+1] != '\n') {
			text[i] = '\n'
		}
	}
	return text
}

func (g *grid) splitCSV(document []byte, lazyQuotes bool, abandoned func() bool) *fault {
	records := csv.NewReader(bytes.NewReader(document))
	records.Comma, records.TrimLeadingSpace = g.separator, g.separator != '\t'
	records.FieldsPerRecord, records.ReuseRecord, records.LazyQuotes = -1, true, lazyQuotes
	line, lineStart := 1, 0
	offset := func(toLine, column int) int {
		for ; line < toLine; line++ {
			lineStart += bytes.IndexByte(document[lineStart:], '\n') + 1
		}
		return min(lineStart+column-1, len(document))
	}
	for breaksInCells := 0; !abandoned(); {
		record, err := records.Read()
		if errors.Is(err, io.EOF) {
			break
		}
		if errors.Is(err, csv.ErrBareQuote) { // as in 12" pipe, which is not quoted when cells are copied
			g.rows = nil
			return g.splitCSV(document, true, abandoned)
		}
		if bad, ok := errors.AsType[*csv.ParseError](err); ok {
			return &fault{offset(bad.StartLine, 1), `a cell of this row opens with " and does not end with one; inside such a cell, write ""`}
		}
		firstLine, _ := records.FieldPos(0)
		rowNumber := int32(firstLine - 1 - breaksInCells)
		var cells []cell
		for column, field := range record {
			if field == "" {
				continue
			}
			at := offset(records.FieldPos(column))
			breaks := strings.Count(field, "\n")
			if lazyQuotes && breaks > 0 && strings.ContainsRune(field, g.separator) {
				return &fault{at, `this cell opens with " and runs on into the next rows; end it with one`}
			}
			breaksInCells += breaks
			cells = appendCell(cells, field, cell{at: at, row: rowNumber, column: int32(column)})
		}
		g.add(cells)
	}
	return nil
}

func (g *grid) splitAtBlanks(document []byte, abandoned func() bool) {
	separates := func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune("|│┃║", r) }
	lineStart := 0
	for line := range strings.Lines(string(document)) {
		if abandoned() {
			return
		}
		var cells []cell
		at := 0
		for word := range strings.FieldsFuncSeq(line, separates) {
			at += strings.Index(line[at:], word)
			cells = appendCell(cells, word, cell{at: lineStart + at, column: int32(len(cells))})
			at += len(word)
		}
		g.add(cells)
		lineStart += len(line)
	}
}

// appendCell appends c with the given content, unless that is empty.
func appendCell(cells []cell, content string, c cell) []cell {
	if c.text = cleaned(content); c.text == "" {
		return cells
	}
	c.kind = kindOf(c.text)
	return append(cells, c)
}

// add appends a row, unless it is empty, a rule, a comment, a code fence or Excel's "sep=;".
func (g *grid) add(cells []cell) {
	isContent := func(c cell) bool {
		return c.kind == number || strings.ContainsFunc(c.text, func(r rune) bool {
			return !strings.ContainsRune("-–—=+:_", r) && (r < '─' || r > '╿')
		})
	}
	if !slices.ContainsFunc(cells, isContent) {
		return
	}
	first := cells[0].text
	isComment := strings.HasPrefix(first, "# ") && len(cells) == 1
	if isComment || strings.HasPrefix(first, "```") || strings.HasPrefix(first, "sep=") && len(g.rows) == 0 {
		return
	}
	// A relation and its limit may share the last cell.
	if last := &cells[len(cells)-1]; last.kind == text && len(cells) > 1 {
		limit := *last
		limit.text = strings.TrimLeft(last.text, "<>=≤≥ ")
		if sign := strings.TrimSuffix(last.text, limit.text); relationOf(sign) != "" && looksLikeNumber(limit.text) {
			last.text, last.kind = strings.TrimSpace(sign), relation
			limit.kind = number
			limit.column++
			cells = append(cells, limit)
		}
	}
	g.rows = append(g.rows, row{cells})
}

func kindOf(content string) kind {
	switch {
	case looksLikeNumber(content):
		return number
	case relationOf(content) != "":
		return relation
	}
	return text
}

// relationOf returns "<=", ">=", "=", "<" or ">" for a spelling of one, and else "".
func relationOf(content string) string {
	switch strings.ReplaceAll(strings.TrimPrefix(content, "'"), " ", "") {
	case "<=", "=<", "≤", "⩽", "≦", `\le`, `\leq`, "&le;", "&lt;=", `\<=`:
		return "<="
	case ">=", "=>", "≥", "⩾", "≧", `\ge`, `\geq`, "&ge;", "&gt;=", `\>=`:
		return ">="
	case "=", "==":
		return "="
	case "<":
		return "<"
	case ">":
		return ">"
	}
	return ""
}

// cleaned returns the content of a cell on one line, without Markdown's emphasis, and without the apostrophe
// that keeps a spreadsheet from taking it for a formula.
func cleaned(content string) string {
	if _, plain := scan.ParsePlain([]byte(content)); plain {
		return content
	}
	content = strings.Join(strings.Fields(scan.Printable([]byte(content))), " ")
	for _, mark := range []string{"**", "__", "*", "`", "$"} {
		inner, opens := strings.CutPrefix(content, mark)
		if inner, closes := strings.CutSuffix(inner, mark); opens && closes && strings.Trim(inner, mark) != "" {
			content = strings.TrimSpace(inner)
		}
	}
	if rest, quoted := strings.CutPrefix(content, "'"); quoted && isFormula(rest) {
		content = rest
	}
	return norm.NFC.String(content)
}

// folded returns a word as it is compared with keywords and other names: in lower case, with plain digits
// and minus signs, and without the marks around a subscript or after a label.
func folded(word string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case strings.ContainsRune(" _{}$\\.:↓↑←→", r):
			return -1
		case r >= '₀' && r <= '₉':
			return r - '₀' + '0'
		case r == 'ⱼ':
			return 'j'
		}
		return unicode.ToLower(plainRune(r))
	}, word)
}

// isOneOf reports whether a word is among some keywords, which blanks separate.
func isOneOf(word, keywords string) bool {
	word = folded(word)
	for keyword := range strings.FieldsSeq(keywords) {
		if word == keyword {
			return true
		}
	}
	return false
}
