package presolve

import "github.com/simplex/simplex/internal/lp"

// Dual is the dual of a problem, and the way back from its optimum.
//
// Each column of the original is measured from one of its bounds, its anchor, and becomes a row. Each
// row becomes a column, its multiplier. A second bound, of a row or a column, takes one more column.
type Dual struct {
	// Problem has the same optimal value as the original, times the original's Sign.
	Problem *lp.Problem

	original *lp.Problem
	second   []int32 // whose second bound each extra column prices: a row, or Rows() plus a column
}

// Dualize returns the dual of p, or nil if bounds of p cross.
func Dualize(p *lp.Problem) *Dual {
	if boundsCross(p) {
		return nil
	}
	m, n := p.Rows(), p.Cols()
	q := &lp.Problem{
		Maximize: true, Offset: p.Sign() * p.Offset, A: p.A.Transpose(m),
		RowLower: make([]float64, n), RowUpper: make([]float64, n),
		Cost: make([]float64, m), ColLower: make([]float64, m), ColUpper: make([]float64, m),
	}
	d := &Dual{Problem: q, original: p}
	addColumn := func(owner int, cost float64) {
		q.A.EndLine()
		q.Cost, q.ColLower, q.ColUpper = append(q.Cost, cost), append(q.ColLower, -lp.Inf), append(q.ColUpper, 0)
		d.second = append(d.second, int32(owner))
	}
	anchors := make([]float64, n)
	for j, cost := range p.Cost {
		bounds := interval{p.ColLower[j], p.ColUpper[j]}
		cost *= p.Sign()
		sign := bounds.multipliers()
		anchors[j], q.RowLower[j], q.RowUpper[j] = bounds.at(bounds.rest()), cost-sign.upper, cost-sign.lower
		q.Offset += cost * anchors[j]
		if bounds.hasSecond() {
			q.A.Add(int32(j), 1)
			addColumn(m+j, bounds.upper-bounds.lower)
		}
	}
	for i, anchored := range p.A.Combine(anchors, m) {
		bounds := interval{p.RowLower[i], p.RowUpper[i]}
		sign := bounds.multipliers()
		q.Cost[i], q.ColLower[i], q.ColUpper[i] = sum(bounds.at(bounds.rest()), -anchored), sign.lower, sign.upper
		if bounds.hasSecond() {
			index, value := q.A.Line(i)
			q.A.Index, q.A.Value = append(q.A.Index, index...), append(q.A.Value, value...)
			addColumn(i, sum(bounds.upper, -anchored))
		}
	}
	return d
}

// multipliers returns the range of the multiplier of the bound that rest gives.
func (b interval) multipliers() interval {
	switch {
	case b.lower == b.upper:
		return interval{-lp.Inf, lp.Inf}
	case b.lower > -lp.Inf:
		return interval{0, lp.Inf}
	case b.upper < lp.Inf:
		return interval{-lp.Inf, 0}
	default:
		return interval{}
	}
}

func (b interval) hasSecond() bool { return b.lower < b.upper && b.upper-b.lower < lp.Inf }

// Restore turns an optimum of the dual into one of the original, and any other vertex into the matching
// one, with the likely status. A row or column rests on a bound exactly if that bound's multiplier is basic.
func (d *Dual) Restore(dual *lp.Result) *lp.Result {
	p, m := d.original, d.original.Rows()
	x, y := make([]float64, p.Cols()), dual.X[:m:m]
	basis := &lp.Basis{Col: make([]lp.BasisStatus, len(x)), Row: make([]lp.BasisStatus, m)}
	statusOf := func(bounds interval, multiplier lp.BasisStatus, value float64) lp.BasisStatus {
		switch {
		case multiplier != lp.Basic:
			return lp.Basic
		case bounds.lower == bounds.upper:
			return pressed(value)
		default:
			return bounds.rest()
		}
	}
	for i := range y {
		basis.Row[i] = statusOf(interval{p.RowLower[i], p.RowUpper[i]}, dual.Basis.Col[i], y[i])
	}
	for j := range x {
		bounds, reducedCost := interval{p.ColLower[j], p.ColUpper[j]}, 0.0
		if bounds.lower == bounds.upper {
			reducedCost = p.Sign()*p.Cost[j] - p.A.Dot(j, y)
		}
		basis.Col[j], x[j] = statusOf(bounds, dual.Basis.Row[j], reducedCost), bounds.at(bounds.rest())+dual.Dual[j]
	}
	for k, owner := range d.second {
		switch j := int(owner) - m; {
		case dual.Basis.Col[m+k] != lp.Basic:
		case j >= 0:
			basis.Col[j], x[j] = lp.AtUpper, p.ColUpper[j]
		default:
			basis.Row[owner], y[owner] = lp.AtUpper, y[owner]+dual.X[m+k]
		}
	}
	for i := range y {
		y[i] = y[i]*p.Sign() + 0 // never −0
	}
	status := dual.Status
	if status == lp.Infeasible || status == lp.Unbounded {
		status = lp.Infeasible + lp.Unbounded - status
	}
	return &lp.Result{Status: status, Iterations: dual.Iterations, X: x, Dual: y, Basis: basis}
}
