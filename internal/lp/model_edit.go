package lp

import (
	"cmp"
	"maps"
	"math/big"
	"slices"
)

// Layout returns the model's layout. It is a view; a copy of it stays as it is.
func (m *Model) Layout() *Layout { return &m.layout }

// Clone returns a model with the same data and error.
func (m *Model) Clone() *Model {
	clone := NewModel(m.Problem().Clone())
	clone.err = m.err
	return clone
}

// SetEntry sets the coefficient of column j in row i. Zero takes it out.
func (m *Model) SetEntry(i, j int, value float64) {
	at := Place{Field: FieldEntry, Row: int32(i), Col: int32(j)}
	if m.newEntries == nil {
		m.newEntries = map[Place]float64{}
	}
	m.newEntries[at], m.byRow = value, nil
	m.layout.Rewrites++
	delete(m.problem.Exact, at)
}

// mergeNewEntries writes newEntries into the matrix, which has all its rows.
func (m *Model) mergeNewEntries() {
	if len(m.newEntries) == 0 {
		return
	}
	old, entries := &m.problem.A, m.newEntries
	places := slices.SortedFunc(maps.Keys(entries), func(a, b Place) int { return cmp.Or(cmp.Compare(a.Col, b.Col), cmp.Compare(a.Row, b.Row)) })
	size := old.Nonzeros() + len(places)
	merged := Matrix{make([]int32, 0, len(old.Start)), make([]int32, 0, size), make([]float64, 0, size)}
	for j := range int32(old.Lines()) {
		edited := len(places) > 0 && places[0].Col == j
		index, value := old.Line(int(j))
		for k, i := range index {
			if edited {
				if _, replaced := entries[Place{FieldEntry, i, j}]; replaced {
					continue
				}
			}
			merged.Add(i, value[k])
		}
		for ; len(places) > 0 && places[0].Col == j; places = places[1:] {
			if v := entries[places[0]]; v != 0 {
				merged.Add(places[0].Row, v)
			}
		}
		merged.EndLine()
	}
	m.problem.A, m.newEntries = merged, nil
}

// RemoveRows removes the rows that are marked, in a slice over all of them.
func (m *Model) RemoveRows(drop []bool) {
	p := m.Problem()
	p.A.DeleteIndices(drop, make([]int32, len(drop)))
	p.RowLower, p.RowUpper, p.RowNames = Without(p.RowLower, drop), Without(p.RowUpper, drop), Without(p.RowNames, drop)
	before := m.layout
	m.layout.Rows, m.rowIndex = before.Rows.without(drop), nameIndex{}
	m.renumber(&before)
}

// RemoveColumns is RemoveRows for columns.
func (m *Model) RemoveColumns(drop []bool) {
	p := m.Problem()
	p.A.deleteLines(drop)
	p.Cost, p.ColLower, p.ColUpper = Without(p.Cost, drop), Without(p.ColLower, drop), Without(p.ColUpper, drop)
	p.ColNames, p.Integer = Without(p.ColNames, drop), Without(p.Integer, drop)
	before := m.layout
	m.layout.Cols, m.colIndex = before.Cols.without(drop), nameIndex{}
	m.renumber(&before)
}

// renumber brings what else goes by place up to date after a removal.
func (m *Model) renumber(before *Layout) {
	m.byRow = nil
	if len(m.problem.Exact) == 0 {
		return
	}
	moved := map[Place]*big.Rat{}
	for at, r := range m.problem.Exact {
		if at.Field == FieldEntry || at.Field == FieldRowLower || at.Field == FieldRowUpper {
			at.Row = int32(m.layout.Rows.Place(before.Rows.ID(int(at.Row))))
		}
		if at.Field == FieldEntry || at.Field == FieldCost || at.Field == FieldColLower || at.Field == FieldColUpper {
			at.Col = int32(m.layout.Cols.Place(before.Cols.ID(int(at.Col))))
		}
		if at.Row >= 0 && at.Col >= 0 {
			moved[at] = r
		}
	}
	m.problem.Exact = moved
}
