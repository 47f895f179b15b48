package engine

import (
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/lu"
	"github.com/simplex/simplex/internal/solver/standard"
)

// ChangeRows deletes the rows marked in drop, which may be nil, and then appends others, whose slacks are
// basic. The basis, its pricing weights and the memory are kept; the next solve factors the basis afresh.
func (e *Engine) ChangeRows(drop []bool, added []*lp.Row) {
	n, count := e.n, len(added)
	e.form.ChangeRows(drop, added)
	e.m = e.form.Rows()
	if d := e.dual; d != nil {
		d.pricer.saved = standard.ChangeSlacks(d.pricer.saved, n, drop, count)
		if e.settings.OmitRows {
			d.omitter.lastUsed = standard.ChangeSlacks(d.omitter.lastUsed, 0, drop, count)
		}
		for j := n + e.m - count; j < n+e.m; j++ {
			d.noteUse(j)
		}
	}
	for _, s := range [...]*[]float64{&e.cost, &e.lower, &e.upper, &e.value, &e.reducedCost} {
		*s = standard.ChangeSlacks(*s, n, drop, count)
	}
	e.status, e.move = standard.ChangeSlacks(e.status, n, drop, count), standard.ChangeSlacks(e.move, n, drop, count)
	first := n + e.m - count
	copy(e.lower[first:], e.form.Lower[first:])
	copy(e.upper[first:], e.form.Upper[first:])
	e.fitRows()
	e.adoptStatuses()
	e.work += 6*e.form.A.Nonzeros() + 4*n + 20*e.m
}

// fit sizes the engine for a form that has been replaced, in the memory that it has. All variables are basic until a
// basis is loaded.
func (e *Engine) fit() {
	e.m, e.n = e.form.Rows(), e.form.Cols()
	for _, s := range [...]*[]float64{&e.cost, &e.lower, &e.upper, &e.value, &e.reducedCost} {
		*s = lp.Resized(*s, e.m+e.n)
	}
	e.status, e.move = lp.Resized(e.status, e.m+e.n), lp.Resized(e.move, e.m+e.n)
	copy(e.lower, e.form.Lower)
	copy(e.upper, e.form.Upper)
	e.fitRows()
	e.factored, e.warm = false, true
}

// fitRows sizes all that does not go by variable.
func (e *Engine) fitRows() {
	for _, s := range [...]*[]float64{&e.basicValue, &e.basicLower, &e.basicUpper, &e.byRow} {
		*s = lp.Resized(*s, e.m)
	}
	e.basic = lp.Resized(e.basic, e.m)
	e.factors.Resize(e.m)
	for _, v := range [...]*lu.Vector{e.rho, e.column, e.extra, e.spare, e.full} {
		e.factors.Fit(v)
	}
	e.row.reset(e.columns)
	e.primal = nil
	if d := e.dual; d != nil {
		d.pricer.fit()
		d.sifter = sifter{}
	}
}
