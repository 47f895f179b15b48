package engine

import (
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/kernel"
	"github.com/simplex/simplex/internal/solver/lu"
)

// primalPricer chooses the entering column by projected steepest edge: the largest reducedCost² / weight,
// where the weight is the squared length of the variable's edge, measured in the reference variables
// only. Those are the ones that were nonbasic at the start, so that every weight starts at exactly 1.
// It also moves the reduced costs, since the same pass over the pivot row updates both.
type primalPricer struct {
	e *Engine
	// The values are the reduced costs, and their bounds the range in which each has the right sign.
	edges     kernel.Rows
	product   []float64 // scratch over the variables, zero between uses
	reference []int8    // 1 for a reference variable
	ranking   kernel.Ranking
}

func newPrimalPricer(e *Engine) primalPricer {
	size := e.m + e.n
	floats := make([]float64, 4*size)
	p := primalPricer{e: e, product: cut(&floats, size), reference: make([]int8, size), ranking: kernel.NewRanking(size)}
	p.edges = kernel.Rows{
		Value: e.reducedCost, Lower: cut(&floats, size), Upper: cut(&floats, size), Weight: floats, Merit: p.ranking.Merit,
	}
	return p
}

// start takes the nonbasic variables as the reference.
func (p *primalPricer) start() {
	for j, status := range p.e.status {
		p.edges.Weight[j], p.reference[j] = 1, int8(kernel.One(status != lp.Basic))
	}
}

// place notes which signs the reduced cost of j may have, after j has changed its status.
func (p *primalPricer) place(j int) {
	lower, upper, free := -lp.Inf, lp.Inf, p.e.status[j] == lp.Free
	if p.e.move[j] > 0 || free {
		lower = 0
	}
	if p.e.move[j] < 0 || free {
		upper = 0
	}
	p.edges.Lower[j], p.edges.Upper[j] = lower, upper
}

func (p *primalPricer) rate(j int32) { p.ranking.Set(j, p.edges.MeritOf(j)) }

// follow catches up with a variable that has changed its status.
func (p *primalPricer) follow(j int) {
	p.place(j)
	p.rate(int32(j))
}

// followAll catches up with everything.
func (p *primalPricer) followAll() {
	p.edges.Tolerance = p.e.dualTolerance
	for j := range p.reference {
		p.place(j)
	}
	p.moveAll(&kernel.EdgeStep{MinWeight: minEdgeWeight}, p.product)
}

func (p *primalPricer) moveAll(step *kernel.EdgeStep, alpha []float64) {
	p.edges.MoveAll(step, alpha, p.product)
	p.ranking.Refresh()
	p.e.work += 2 * len(alpha)
}

// subtractRow subtracts the pivot row from the reduced costs.
func (p *primalPricer) subtractRow() {
	row := &p.e.row
	if row.dense {
		p.moveAll(&kernel.EdgeStep{Step: 1, MinWeight: minEdgeWeight}, row.value)
		return
	}
	row.subtractFrom(p.edges.Value, 1)
	for _, j := range row.index {
		p.rate(j)
	}
}

// bar keeps a column from being chosen until it is rated again.
func (p *primalPricer) bar(j int) { p.ranking.Set(int32(j), 0) }

func (p *primalPricer) best() (int, bool) { return p.ranking.Best() }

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

	updated := p.edges.Weight[j]
	p.edges.Weight[j] = max(exact, minEdgeWeight)
	if updated < weightTrust*exact {
		p.rate(int32(j))
		return false
	}
	return true
}

// update moves the reduced costs by dualStep along the pivot row, and updates the weights, for a pivot at
// a position. The entering and leaving variables are left to be followed.
func (p *primalPricer) update(entering, position int, dualStep float64) {
	e, edge := p.e, p.e.extra // confirm left the reference part of the pivot column there
	e.btran(edge)
	inverse := 1 / e.column.Value[position]
	weight := p.edges.Weight[entering] * inverse * inverse
	step := kernel.EdgeStep{Step: dualStep, Square: weight, Cross: -2 * inverse, MinWeight: minEdgeWeight}
	if e.row.dense {
		e.work += e.row.addTo(p.product, 1, edge, e.factors.RowAt)
		p.moveAll(&step, e.row.value)
		clear(p.product)
	} else {
		p.moveListed(&step, edge)
	}
	p.edges.Weight[e.basic[position]] = max(weight, minEdgeWeight)
}

// moveListed updates the variables of a sparse pivot row, taking each one's product with edge by its column.
func (p *primalPricer) moveListed(step *kernel.EdgeStep, edge *lu.Vector) {
	e := p.e
	for _, slot := range edge.Index {
		e.byRow[e.factors.RowAt[slot]] = edge.Value[slot]
	}
	for _, j := range e.row.index {
		var product float64
		if int(j) < e.n {
			index, value := e.form.A.Line(int(j))
			product = kernel.Gather(e.byRow, index, value)
			e.work += len(index)
		} else {
			product = e.byRow[int(j)-e.n]
		}
		p.edges.Move(step, j, e.row.value[j], product)
		p.rate(j)
	}
	e.work += 16 * len(e.row.index)
	for _, slot := range edge.Index {
		e.byRow[e.factors.RowAt[slot]] = 0
	}
}
