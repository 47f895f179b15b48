package document

import "slices"

// A Mark sets a cell apart.
type Mark uint8

// The marks.
const (
	Unmarked Mark = iota
	Crossing      // in the pivot's row or column
	Pivot
	Entering // the head of the pivot's column
)

// A Cell is one place in a table.
type Cell struct {
	Text Text
	// Sign, if any, is set at the left edge, so that the signs of a column of terms line up.
	Sign Text
	Mark Mark
	// At locates an entry of a tableau.
	At *Position
}

// A Position is the row of a tableau and the column of its standard form.
type Position struct{ Row, Column int }

// A Column of a table says how its cells are set.
type Column struct {
	Head Cell
	// Above, if any, stands over the head.
	Above Text
	// Left aligns it as text and not as numbers; Ruled draws a line before it.
	Left, Ruled bool
	// RHS tells that it holds the right-hand sides, which a page may keep in view.
	RHS bool
}

// A Table has a cell for each column in each row.
type Table struct {
	Columns []Column
	Rows    [][]Cell
	// Lead and Foot are the numbers of rows at the start and at the end that a line sets apart.
	Lead, Foot int
	// Stub is the number of columns at the start that name the rows.
	Stub int
	// Equations tells that each row reads as a formula. The cells are then set close, and have no heads.
	Equations bool
}

// NewTable starts a table whose first column names the rows.
func NewTable(stub Text, heads ...Text) Table {
	t := Table{Columns: []Column{{Head: Cell{Text: stub}, Left: true}}, Stub: 1}
	for k, head := range heads {
		t.Columns = append(t.Columns, Column{Head: Cell{Text: head}, Ruled: k == 0})
	}
	return t
}

// AddTextColumns appends columns that are aligned as text.
func (t *Table) AddTextColumns(heads ...Text) {
	for _, head := range heads {
		t.Columns = append(t.Columns, Column{Head: Cell{Text: head}, Left: true})
	}
}

// AddRow appends a row. Cells beyond the given ones stay empty.
func (t *Table) AddRow(texts ...Text) {
	row := make([]Cell, len(t.Columns))
	for k, text := range texts {
		row[k].Text = text
	}
	t.Rows = append(t.Rows, row)
}

// heads returns the rows above the body: none, the heads, or the heads and what stands over them.
func (t Table) heads() [][]Cell {
	if t.Equations {
		return nil
	}
	above, heads := make([]Cell, len(t.Columns)), make([]Cell, len(t.Columns))
	for k, c := range t.Columns {
		above[k].Text, heads[k] = c.Above, c.Head
	}
	if slices.ContainsFunc(t.Columns, func(c Column) bool { return c.Above != nil }) {
		return [][]Cell{above, heads}
	}
	return [][]Cell{heads}
}

// ruledAbove reports whether a line parts row i from what is above it.
func (t Table) ruledAbove(i int) bool {
	if i == 0 {
		return !t.Equations
	}
	return i == t.Lead || i == len(t.Rows)-t.Foot
}

func (t Table) widths(measure func(Cell) int) []int {
	widths := make([]int, len(t.Columns))
	for _, row := range append(t.heads(), t.Rows...) {
		for k, c := range row {
			widths[k] = max(widths[k], measure(c))
		}
	}
	return widths
}

// panels cuts a table that is wider than limit into narrower ones, each with the stub.
func (t Table) panels(limit int, measure func(Cell) int) []Table {
	const padding = 2
	widths := t.widths(measure)
	stub := 0
	for _, w := range widths[:t.Stub] {
		stub += w + padding
	}
	var panels []Table
	for from := t.Stub; from < len(widths); {
		to, total := from+1, stub+widths[from]+padding
		for ; to < len(widths) && total+widths[to]+padding <= limit; to++ {
			total += widths[to] + padding
		}
		p := t
		p.Columns, p.Rows = slices.Concat(t.Columns[:t.Stub], t.Columns[from:to]), nil
		p.Columns[t.Stub].Ruled = t.Columns[from].Ruled || !t.Equations
		for _, row := range t.Rows {
			p.Rows = append(p.Rows, slices.Concat(row[:t.Stub], row[from:to]))
		}
		panels, from = append(panels, p), to
	}
	return panels
}
