package solver

import (
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/engine"
)

// Follow tells the session the layout of the model that it is to solve next. That is needed only once rows or
// columns have been removed, or coefficients changed. The basis keeps what remains of it, and the engine stays
// if only rows have gone.
func (s *Session) Follow(layout *lp.Layout) {
	seen := &s.seen
	rows, cols := s.layout.Rows.RemovedBy(&layout.Rows, seen.Rows()), s.layout.Cols.RemovedBy(&layout.Cols, seen.Cols())
	rewritten := s.layout.Rewrites != layout.Rewrites
	s.layout = *layout
	if rows == nil && cols == nil && !rewritten {
		return
	}
	seen.Cost, seen.ColLower, seen.ColUpper = lp.Without(seen.Cost, cols), lp.Without(seen.ColLower, cols), lp.Without(seen.ColUpper, cols)
	seen.RowLower, seen.RowUpper = lp.Without(seen.RowLower, rows), lp.Without(seen.RowUpper, rows)
	s.last, s.start, s.optimum = nil, basisWithout(s.start, rows, cols), basisWithout(s.optimum, rows, cols)
	// Without some rows the point stays feasible, and without some columns the duals do.
	s.method = engine.Primal
	if cols != nil || rewritten {
		s.method, s.engine = engine.Dual, nil
	}
	if s.engine != nil {
		rows = rows[:s.built.rows]
		s.engine.ChangeRows(rows, nil)
		s.built.rows = len(lp.Without(rows, rows))
	}
}

// basisWithout returns b without the marked rows and columns, which may leave it with too many or too few
// basic members. It returns nil for nil.
func basisWithout(b *lp.Basis, rows, cols []bool) *lp.Basis {
	if b == nil {
		return nil
	}
	rest := b.Clone()
	return &lp.Basis{Col: lp.Without(rest.Col, cols), Row: lp.Without(rest.Row, rows)}
}

// rowsFrom returns the rows of p from the given one on.
func rowsFrom(p *lp.Problem, first int) []*lp.Row {
	rows := make([]*lp.Row, p.Rows()-first)
	for k := range rows {
		rows[k] = &lp.Row{Lower: p.RowLower[first+k], Upper: p.RowUpper[first+k]}
	}
	for j := range p.Cols() {
		index, value := p.A.Line(j)
		for k, i := range index {
			if int(i) >= first {
				row := rows[int(i)-first]
				row.Index, row.Value = append(row.Index, int32(j)), append(row.Value, value[k])
			}
		}
	}
	return rows
}
