package engine

import (
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/kernel"
	"github.com/simplex/simplex/internal/solver/lu"
)

const (
	// minEdgeWeight is the floor under a weight, which cancellation in its updates could take to zero.
	minEdgeWeight = 1e-4
	// weightTrust is the least share of its true value that the weight of a chosen row may have had.
	weightTrust = 0.25
)

// denseUpdateShare is the share of nonzeros from which updating all rows in a vector loop is faster.
const denseUpdateShare = 0.1

// dualPricer chooses the leaving row by dual steepest edge: the largest violation² / weight, where the
// weight is the squared norm of that row of B⁻¹. It also moves the basic values, since the same pass
// over the pivot column updates both.
//
// The weights start at 1, which is exact for the slack basis. For another they are corrected as their
// rows come up, since choosing a row computes its true weight anyway.
type dualPricer struct {
	e       *Engine
	rows    kernel.Rows
	ranking kernel.Ranking
	saved   []float32 // the weights by variable while positions change; zero where not known
	stale   bool      // the merits are behind the values
	placed  bool      // the weights match the basis positions
}

func newDualPricer(e *Engine) dualPricer {
	p := dualPricer{e: e, saved: lp.Resized([]float32(nil), e.m+e.n)}
	p.fit()
	return p
}

// fit sizes what goes by position for the engine's rows.
func (p *dualPricer) fit() {
	e := p.e
	p.ranking.Resize(e.m)
	p.rows.Value, p.rows.Lower, p.rows.Upper = e.basicValue, e.basicLower, e.basicUpper
	p.rows.Weight, p.rows.Merit, p.placed = lp.Resized(p.rows.Weight, e.m), p.ranking.Merit, false
}

// start begins a run. Others may have moved the basis, so the weights last saved are the best known.
func (p *dualPricer) start() {
	p.rows.Tolerance, p.placed = p.e.primalTolerance, false
}

func (p *dualPricer) saveWeights() {
	if p.placed {
		for i, j := range p.e.basic {
			p.saved[j] = float32(min(p.rows.Weight[i], 1e30))
		}
	}
}

// restoreWeights puts the weights at the new basis positions, and rates every row.
func (p *dualPricer) restoreWeights() {
	for i, j := range p.e.basic {
		p.rows.Weight[i] = float64(p.saved[j])
		if p.saved[j] == 0 {
			p.rows.Weight[i] = 1
		}
	}
	p.placed = true
	p.rateAll()
}

func (p *dualPricer) rateAll() {
	p.moveFrom(0, &kernel.EdgeStep{MinWeight: minEdgeWeight}, p.e.byRow, p.e.byRow)
}

// moveFrom updates and rates the rows from a position on.
func (p *dualPricer) moveFrom(first int, step *kernel.EdgeStep, column, tau []float64) {
	r := p.rows
	r.Value, r.Lower, r.Upper, r.Weight, r.Merit = r.Value[first:], r.Lower[first:], r.Upper[first:], r.Weight[first:], r.Merit[first:]
	r.MoveAll(step, column[first:], tau[first:])
	p.ranking.Refresh()
	p.stale = false
	p.e.work += len(r.Value)
}

func (p *dualPricer) rate(i int32) { p.ranking.Set(i, p.rows.MeritOf(i)) }

// bar keeps a row from being chosen until it is rated again.
func (p *dualPricer) bar(position int) { p.ranking.Set(int32(position), 0) }

func (p *dualPricer) best() (int, bool) { return p.ranking.Best() }

// confirm replaces a row's weight with the true one, from its rho. It reports whether the row still
// deserves to be chosen.
func (p *dualPricer) confirm(position int) bool {
	updated, exact := p.rows.Weight[position], max(p.e.rho.SquaredNorm(), minEdgeWeight)
	p.rows.Weight[position] = exact
	if updated < weightTrust*exact {
		p.rate(int32(position))
		return false
	}
	return true
}

func (p *dualPricer) isDense(v *lu.Vector) bool {
	return float64(len(v.Index)) > denseUpdateShare*float64(p.e.factors.Size())
}

// subtract takes v from the basic values. A call to move follows.
func (p *dualPricer) subtract(v *lu.Vector) {
	if p.isDense(v) || p.isDense(p.e.column) {
		first := p.e.factors.Omitted()
		kernel.Axpy(p.rows.Value[first:], v.Value[first:p.e.m], -1)
		p.stale = true
		return
	}
	for _, i := range v.Index {
		p.rows.Value[i] -= v.Value[i]
		p.rate(i)
	}
	p.e.work += 8 * len(v.Index)
}

// move updates the values and weights for a pivot at a position, in which the entering variable moves
// by step. The position itself is left to be rated.
func (p *dualPricer) move(position int, step float64) {
	column, tau := p.e.column, p.e.extra // the ftran of rho
	pivot := column.Value[position]
	weight := p.rows.Weight[position] / (pivot * pivot)
	s := kernel.EdgeStep{Step: step, Square: weight, Cross: -2 / pivot, MinWeight: minEdgeWeight}
	if p.stale || p.isDense(column) {
		p.moveFrom(p.e.factors.Omitted(), &s, column.Value, tau.Value)
	} else {
		for _, i := range column.Index {
			p.rows.Move(&s, i, column.Value[i], tau.Value[i])
			p.rate(i)
		}
		p.e.work += 10 * len(column.Index)
	}
	p.rows.Weight[position] = max(weight, minEdgeWeight)
}
