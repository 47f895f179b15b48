package document

import (
	"html"
	"io"
	"strings"
	"unicode"

	"github.com/simplex/simplex/internal/textwidth"
)

// WriteMarkdown writes the document as GitHub-flavoured Markdown, with no HTML or TeX in it.
func WriteMarkdown(w io.Writer, d Document) error {
	m := &markdownWriter{output{w: w}}
	m.print("# ", markdown(d.Title), "\n")
	m.sections(d, m)
	return m.err
}

type markdownWriter struct{ output }

// markdown escapes all the punctuation in a name, which may stand at the start of a line, and elsewhere
// what could start inline markup.
func markdown(t Text) string {
	var b strings.Builder
	for _, s := range t {
		for _, r := range s.plain() {
			switch {
			case r == '<' || r == '>' || r == '&':
				b.WriteString(html.EscapeString(string(r)))
			case strings.ContainsRune("\\`*_[]|~$#", r),
				s.kind == nameSpan && r != '\'' && r <= unicode.MaxASCII && (unicode.IsPunct(r) || unicode.IsSymbol(r)):
				b.WriteString(`\` + string(r))
			default:
				b.WriteRune(r)
			}
		}
	}
	return b.String()
}

func (m *markdownWriter) heading(t Text) { m.print("\n## ", markdown(t), "\n") }

func (m *markdownWriter) paragraph(t Text) { m.print("\n", markdown(t), "\n") }

func (m *markdownWriter) bullets(items []Text) {
	m.print("\n")
	for _, item := range items {
		m.print("- ", markdown(item), "\n")
	}
}

// formulas writes a quotation in which two spaces break each line but the last.
func (m *markdownWriter) formulas(lines []Text) {
	separator := "\n"
	for _, l := range lines {
		m.print(separator, "> ", markdown(l))
		separator = "  \n"
	}
	m.print("\n")
}

func (m *markdownWriter) system(s System) { m.formulas(s.lines()) }

func markdownCell(c Cell) string {
	switch c.Mark {
	case Pivot:
		return signOf(c) + `**\[` + markdown(c.Text) + `\]**`
	case Entering:
		return signOf(c) + markdown(c.Text) + " ↓"
	default:
		return signOf(c) + markdown(c.Text)
	}
}

func (m *markdownWriter) table(t Table) {
	const shortestRule = 3
	widths := t.widths(func(c Cell) int { return max(textwidth.Of(markdownCell(c)), shortestRule) })
	write := func(content func(k int) string) {
		for k, c := range t.Columns {
			m.print("| ", pad(content(k), widths[k], c.Left), " ")
		}
		m.print("|\n")
	}
	m.print("\n")
	// Markdown has exactly one row of heads. A second goes into the body.
	rows := t.heads()
	if rows == nil {
		rows = [][]Cell{make([]Cell, len(t.Columns))}
	}
	rows = append(rows, t.Rows...)
	write(func(k int) string { return markdownCell(rows[0][k]) })
	write(func(k int) string {
		if t.Columns[k].Left {
			return strings.Repeat("-", widths[k])
		}
		return strings.Repeat("-", widths[k]-1) + ":"
	})
	for _, row := range rows[1:] {
		write(func(k int) string { return markdownCell(row[k]) })
	}
}

// matrices writes them as plain text. They hold no names, so nothing in them can close the fence.
func (m *markdownWriter) matrices(list Matrices) {
	var b strings.Builder
	(&textWriter{output: output{w: &b}}).matrices(list)
	m.print("\n```text", b.String(), "```\n")
}
