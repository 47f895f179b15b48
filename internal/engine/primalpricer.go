package engine

import (
	"math"

	"github.com/simplex/simplex/internal/kernel"
	"github.com/simplex/simplex/internal/lp"
)

// primalPricer chooses the entering column by projected steepest edge: the largest reducedCost² / weight,
// where the weight is the squared length of the variable's edge, measured in the reference variables
// only. Those are the ones that were nonbasic at the start, so that every weight starts at exactly 1.
// It also moves the reduced costs, since the same pass over the pivot row updates both.
type primalPricer struct {
	e         *Engine
	weight    []float64
	reference []int8 // 1 for a reference variable
	ranking   ranking
}

func newPrimalPricer(e *Engine) primalPricer {
	size := e.m + e.n
	return primalPricer{e, make([]float64, size), make([]int8, size), newRanking(size)}
}

// start takes the nonbasic variables as the reference.
func (p *primalPricer) start() {
	for j, position := range p.e.position {
		p.weight[j], p.reference[j] = 1, int8(kernel.One(position != lp.Basic))
	}
}

func (p *primalPricer) meritOf(j int32) float32 {
	return kernel.Merit(p.e.dualViolation(int(j)), p.weight[j], p.e.dualTolerance)
}

func (p *primalPricer) rate(j int32) { p.ranking.set(j, p.meritOf(j)) }

func (p *primalPricer) rateAll() {
	for j := range p.weight {
		p.ranking.merit[j] = p.meritOf(int32(j))
	}
	p.ranking.refresh()
	p.e.work += 4 * len(p.weight)
}

// bar keeps a column from being chosen until it is rated again.
func (p *primalPricer) bar(j int) { p.ranking.set(int32(j), 0) }

func (p *primalPricer) best() (int, bool) { return p.ranking.best() }

// confirm replaces a variable's weight with the true one, from its pivot column. It reports whether the
// variable still deserves to be chosen.
func (p *primalPricer) confirm(j int) bool {
	e, edge := p.e, p.e.extra
	edge.Clear()
	exact, count := float64(p.reference[j]), 0
	index := edge.Index[:len(e.column.Index)+1]
	for _, i := range e.column.Index {
		counts := p.reference[e.basic[i]]
		v := e.column.Value[i] * float64(counts)
		edge.Value[i], index[count] = v, i
		count += int(counts)
		exact += v * v
	}
	edge.Index = index[:count]
	e.work += 4 * len(e.column.Index)

	updated := p.weight[j]
	p.weight[j] = max(exact, minEdgeWeight)
	if updated < weightTrust*exact {
		p.rate(int32(j))
		return false
	}
	return true
}

// update moves the reduced costs by dualStep along the pivot row, and updates the weights, for a pivot at
// a position. The entering and leaving variables are left to be rated.
func (p *primalPricer) update(entering, position int, dualStep float64) {
	e, edge := p.e, p.e.extra // confirm left the reference part of the pivot column there
	e.btran(edge)
	for _, slot := range edge.Index {
		e.byRow[e.factors.RowAt[slot]] = edge.Value[slot]
	}
	inverse, weight := 1/e.column.Value[position], p.weight[entering]
	inReference := float64(p.reference[entering])
	list := e.row.list()
	for _, j := range list {
		alpha := e.row.value[j]
		e.reducedCost[j] -= dualStep * alpha
		if e.move[j] == 0 && e.position[j] != lp.Free || math.Abs(alpha) < kernel.Tiny {
			continue
		}
		ratio := alpha * inverse
		var product float64
		if int(j) < e.n {
			index, value := e.a.Line(int(j))
			product = kernel.Gather(e.byRow, index, value)
			e.work += len(index)
		} else {
			product = e.byRow[int(j)-e.n]
		}
		w := p.weight[j] + ratio*(ratio*weight-2*product)
		if least := float64(p.reference[j]) + inReference*ratio*ratio + minEdgeWeight; !(w > least) {
			w = least
		}
		p.weight[j] = w
		p.rate(j)
	}
	e.work += 16 * len(list)
	for _, slot := range edge.Index {
		e.byRow[e.factors.RowAt[slot]] = 0
	}
	p.weight[e.basic[position]] = max(weight*inverse*inverse, minEdgeWeight)
}
