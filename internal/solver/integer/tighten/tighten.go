// Package tighten strengthens an integer program without removing a column: it narrows bounds, rewrites rows so
// that the relaxation is tighter, and finds columns that are whole by themselves. What it fixes or ties together,
// package presolve then removes.
package tighten

import (
	"slices"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/control"
	"github.com/simplex/simplex/internal/solver/integer/domain"
)

// A pass is one call of Tighten. The domain keeps the rows as they were at the start, which have the same
// integer points as the rewritten ones.
type pass struct {
	p       *lp.Problem
	d       *domain.Domain
	meter   *control.Meter
	rows    []lp.Row
	changes int
}

// Tighten returns a problem with the same columns as p, which is to be minimized, and the same optimum if that
// is within the cutoff. It returns nil if there is none such. Changes counts what it did. Effort scales the work
// of its searches, which is in proportion to the size of p.
func Tighten(p *lp.Problem, cutoff float64, parts control.Parts, effort float64, meter *control.Meter) (q *lp.Problem, changes int) {
	t := &pass{p: p, meter: meter, rows: p.RowList()}
	t.d = domain.New(p, t.rows, meter)
	t.d.SetCutoff(cutoff)
	if !t.d.Propagate() {
		return nil, 0
	}
	budget := int(effort * float64(p.A.Nonzeros()+p.Cols()+1000))
	if parts.Has(control.Probing) && !t.probe(budget) {
		return nil, 0
	}
	for i := range t.rows {
		if !t.tightenRow(&t.rows[i]) {
			return nil, 0
		}
	}
	if parts.Has(control.CliqueMerging) {
		t.mergeCliques(meter.Work + budget)
	}
	if !t.d.Settle() {
		return nil, 0
	}
	q = t.d.Narrowed()
	for j := range q.Cost {
		if q.ColLower[j] == q.ColUpper[j] || q.Integer[j] && (q.ColLower[j] != p.ColLower[j] || q.ColUpper[j] != p.ColUpper[j]) {
			t.changes++
		}
	}
	t.rows = slices.DeleteFunc(t.rows, func(row lp.Row) bool { return isFree(&row) })
	q.SetRows(t.rows)
	t.markImpliedIntegers(q, parts.Has(control.DualReductions))
	meter.Work += 30*q.A.Nonzeros() + 20*(q.Rows()+q.Cols())
	return q, t.changes
}

func isFree(row *lp.Row) bool { return row.Lower == -lp.Inf && row.Upper == lp.Inf }

// release makes a row free, so that it is dropped.
func (t *pass) release(row *lp.Row) {
	row.Lower, row.Upper = -lp.Inf, lp.Inf
	t.changes++
}

// negate multiplies a row by −1.
func negate(row *lp.Row) {
	for k := range row.Value {
		row.Value[k] = -row.Value[k]
	}
	row.Lower, row.Upper = -row.Upper, -row.Lower
}

// span returns the least and the largest activity of a row within the bounds.
func (t *pass) span(row *lp.Row) (least, most float64) {
	for k, j := range row.Index {
		a, lower, upper := row.Value[k], t.d.Lower(int(j)), t.d.Upper(int(j))
		switch {
		case a > 0:
			least, most = least+a*lower, most+a*upper
		case a < 0:
			least, most = least+a*upper, most+a*lower
		}
	}
	t.meter.Work += 4 * len(row.Index)
	return least, most
}
