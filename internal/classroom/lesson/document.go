// Package lesson puts the results of package tableau into words.
//
// [Explain], [Vertices] and [Purify] build a [Document] of headings, sentences, formulas and tables
// that knows nothing of any output format. [WriteText], [WriteMarkdown], [WriteLaTeX] and [WriteHTML]
// render it. The parts of an explanation can also be had one at a time, for a page that steps through
// them: [Opening], [Step], [Question], [Judge] and [Closing], with [Section.HTML].
//
// A user's name is a span of its own kind from the moment it enters a sentence, and each renderer
// escapes it. No name is ever parsed as markup.
package lesson

import (
	"iter"
	"slices"
)

// Document is a lesson. Its sections are built as they are read, since a long run makes many.
type Document struct {
	Title    Text
	Sections iter.Seq[Section]
}

// Section is a heading, which may be empty, and what stands under it.
type Section struct {
	Heading Text
	blocks  []block
}

// A block is a paragraph, bullets, formulas, a system, a table or matrices.
type block interface{ renderTo(r renderer) }

// A renderer writes each kind of block in one format.
type renderer interface {
	heading(t Text)
	paragraph(t Text)
	bullets(items []Text)
	formulas(lines []Text)
	system(s system)
	table(t table)
	matrices(m matrices)
}

func (s Section) renderTo(r renderer) {
	if len(s.Heading) > 0 {
		r.heading(s.Heading)
	}
	for _, b := range s.blocks {
		b.renderTo(r)
	}
}

func (s *Section) add(b ...block) { s.blocks = append(s.blocks, b...) }

// say adds a paragraph; see f for the template.
func (s *Section) say(template string, args ...Text) { s.add(paragraph(f(template, args...))) }

// list adds bullets, if there are any.
func (s *Section) list(items []Text) {
	if len(items) > 0 {
		s.add(bullets(items))
	}
}

type (
	paragraph Text
	bullets   []Text
	// formulas stand each on a line of its own.
	formulas []Text
	// matrices stand side by side.
	matrices []matrix
)

type matrix struct {
	label Text
	rows  [][]Text
}

func (p paragraph) renderTo(r renderer) { r.paragraph(Text(p)) }
func (b bullets) renderTo(r renderer)   { r.bullets(b) }
func (l formulas) renderTo(r renderer)  { r.formulas(l) }
func (m matrices) renderTo(r renderer)  { r.matrices(m) }
func (s system) renderTo(r renderer)    { r.system(s) }
func (t table) renderTo(r renderer)     { r.table(t) }

// A system is a model on the board. Its rows have the same number of cells, most of them empty, so that
// each variable can stand in a column of its own. The first and the last cell are labels.
type system struct {
	before []Text
	rows   [][]Text
	after  []Text
}

// aligned returns the rows without their empty columns, and the width of each column. It returns no
// rows if they would take more than the given number of characters.
func (s system) aligned(limit int) (rows [][]Text, widths []int) {
	if len(s.rows) == 0 {
		return nil, nil
	}
	rows = make([][]Text, len(s.rows))
	total := 0
	for c := range s.rows[0] {
		widest := 0
		for _, row := range s.rows {
			widest = max(widest, row[c].width())
		}
		if widest == 0 && c > 0 && c < len(s.rows[0])-1 {
			continue
		}
		widths, total = append(widths, widest), total+widest+1
		for i, row := range s.rows {
			rows[i] = append(rows[i], row[c])
		}
	}
	if total > limit {
		return nil, nil
	}
	return rows, widths
}

// lines returns the system without alignment.
func (s system) lines() []Text {
	lines := slices.Clone(s.before)
	for _, row := range s.rows {
		last := len(row) - 1
		line := f("@ @", row[0], join(row[1:last], math(" ")))
		lines = append(lines, join([]Text{line, row[last]}, words(" ")))
	}
	return append(lines, s.after...)
}

// A mark sets a cell apart.
type mark uint8

const (
	unmarked mark = iota
	crossing      // in the pivot's row or column
	pivot
	entering // the head of the pivot's column
)

type cell struct {
	text Text
	mark mark
	// at locates an entry of a tableau.
	at *position
}

type position struct{ row, column int }

type column struct {
	head cell
	// left aligns it as text and not as numbers; ruled draws a line before it.
	left, ruled bool
}

type table struct {
	columns []column
	rows    [][]cell
	// foot is the number of rows at the end that stand under a line.
	foot int
	// stub is the number of columns at the start that name the rows.
	stub int
}

// newTable starts a table whose first column names the rows.
func newTable(stub Text, heads ...Text) table {
	t := table{columns: []column{{head: cell{text: stub}, left: true}}, stub: 1}
	for k, head := range heads {
		t.columns = append(t.columns, column{head: cell{text: head}, ruled: k == 0})
	}
	return t
}

// addTextColumns appends columns that are aligned as text.
func (t *table) addTextColumns(heads ...Text) {
	for _, head := range heads {
		t.columns = append(t.columns, column{head: cell{text: head}, left: true})
	}
}

func (t *table) addRow(texts ...Text) {
	row := make([]cell, len(t.columns))
	for k, text := range texts {
		row[k].text = text
	}
	t.rows = append(t.rows, row)
}

func (t table) heads() []cell {
	heads := make([]cell, len(t.columns))
	for k, c := range t.columns {
		heads[k] = c.head
	}
	return heads
}

func (t table) widths(measure func(cell) int) []int {
	widths := make([]int, len(t.columns))
	for _, row := range append([][]cell{t.heads()}, t.rows...) {
		for k, c := range row {
			widths[k] = max(widths[k], measure(c))
		}
	}
	return widths
}

// panels cuts a table that is wider than limit into narrower ones, each with the stub.
func (t table) panels(limit int, measure func(cell) int) []table {
	const padding = 2
	widths := t.widths(measure)
	stub := 0
	for _, w := range widths[:t.stub] {
		stub += w + padding
	}
	var panels []table
	for from := t.stub; from < len(widths); {
		to, total := from+1, stub+widths[from]+padding
		for ; to < len(widths) && total+widths[to]+padding <= limit; to++ {
			total += widths[to] + padding
		}
		p := table{columns: slices.Concat(t.columns[:t.stub], t.columns[from:to]), foot: t.foot, stub: t.stub}
		p.columns[t.stub].ruled = true
		for _, row := range t.rows {
			p.rows = append(p.rows, slices.Concat(row[:t.stub], row[from:to]))
		}
		panels, from = append(panels, p), to
	}
	return panels
}
