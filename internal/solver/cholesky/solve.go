package cholesky

import (
	"cmp"
	"slices"

	"github.com/simplex/simplex/internal/solver/kernel"
)

// solver shares a solve among cores. Each has a fixed share of the subtrees, and the panels above them are left to one.
type solver struct {
	shares []share
	top    []task
	x      []float64 // by column of L
}

// A share is some subtrees, and a vector for the forward solve with them. There it gathers what they owe to the top.
type share struct {
	subtrees []task
	work     float64
	x        []float64
}

func (s *solver) plan(f *Factors) {
	s.x = make([]float64, len(f.order))
	s.top = []task{{span: span{0, int32(len(f.panels))}}}
	work, total := f.subtreeWork(func(p *panel) float64 { return p.shape().solveWork() })
	threads := int(min(float64(f.options.Cores.Size()), total/leastShared))
	if threads <= 1 {
		return
	}
	// Smaller subtrees can be shared out more evenly, but leave more to the top.
	const finest, finer = 16, 1.5
	least := total - leastShared
	for parts := float64(threads) / finer; parts < float64(finest*threads); parts *= finer {
		subtrees, top := f.cutTree(work, total/parts)
		shares, topWork := make([]share, threads), total
		byWork := func(a, b share) int { return cmp.Compare(a.work, b.work) }
		for _, subtree := range subtrees {
			shares[0].subtrees = append(shares[0].subtrees, subtree)
			shares[0].work += subtree.work
			topWork -= subtree.work
			slices.SortStableFunc(shares, byWork)
		}
		if longest := topWork + shares[threads-1].work; longest < least {
			least, s.shares, s.top = longest, shares, top
		}
	}
	for k := range s.shares {
		s.shares[k].x = make([]float64, len(f.order))
		slices.SortFunc(s.shares[k].subtrees, func(a, b task) int { return cmp.Compare(a.from, b.from) })
	}
}

// Solve replaces b by the solution of the system whose matrix was factored last.
func (f *Factors) Solve(b []float64) {
	if len(f.order) == 0 {
		return
	}
	s := &f.solver
	f.eachShare(func(own *share) {
		for _, t := range own.subtrees {
			f.gather(own.x, b, t.span)
			f.forward(own.x, t.span)
		}
	})
	for _, t := range s.top {
		f.gather(s.x, b, t.span)
		columns := f.columns(t.span)
		for _, other := range s.shares {
			owed := other.x[columns.from:columns.to]
			kernel.Axpy(s.x[columns.from:], owed, 1)
			clear(owed)
		}
	}
	for _, t := range s.top {
		f.forward(s.x, t.span)
	}
	for _, t := range slices.Backward(s.top) {
		f.backward(s.x, s.x, b, t.span)
	}
	f.eachShare(func(own *share) {
		for _, t := range slices.Backward(own.subtrees) {
			f.backward(s.x, own.x, b, t.span)
		}
	})
}

func (f *Factors) eachShare(job func(*share)) {
	shares := f.solver.shares
	f.options.Cores.Do(len(shares), len(shares), func(k int) { job(&shares[k]) })
}

// columns returns the columns of a run of panels.
func (f *Factors) columns(panels span) span {
	return span{f.panels[panels.from].first, f.panels[panels.to-1].shape().end()}
}

// gather sets x to the right-hand side b, in the columns of some panels.
func (f *Factors) gather(x, b []float64, panels span) {
	columns := f.columns(panels)
	for j := columns.from; j < columns.to; j++ {
		x[j] = b[f.order[j]]
	}
}

// forward solves with some panels of L.
func (f *Factors) forward(x []float64, panels span) {
	var buffer [widestPanel]float64
	for k := panels.from; k < panels.to; k++ {
		p := &f.panels[k]
		if p.width == 1 {
			known, values := x[p.first], p.values[:len(p.rows)]
			for i := 1; i < len(values); i++ {
				x[p.rows[i]] -= values[i] * known
			}
			continue
		}
		own, stride := x[p.first:][:p.width], int(p.stride)
		for j := 0; j < len(own); j += quad {
			end := min(j+quad, len(own))
			kernel.SubtractDots(x, p.rows[j:end], p.values[j*stride:], stride, buffer[:j])
			solved := (*[quad]float64)(buffer[j:])
			*solved = [quad]float64{}
			for i, sum := range own[j:end] {
				for c, value := range p.values[(j+i)*stride+j:][:i] {
					sum -= value * solved[c]
				}
				solved[i], own[j+i] = sum, sum
			}
		}
		kernel.SubtractDots(x, p.rows[p.width:], p.row(p.width), stride, buffer[:stride])
	}
}

// backward solves with some panels of DLᵀ, for the right-hand side y. It writes the solution to x by column of L,
// and to b by row of the matrix.
func (f *Factors) backward(x, y, b []float64, panels span) {
	var buffer [widestPanel]float64
	for k := panels.to - 1; k >= panels.from; k-- {
		p := &f.panels[k]
		if p.width == 1 {
			sum, values := y[p.first]*f.inverse[p.first], p.values[:len(p.rows)]
			for i := len(values) - 1; i > 0; i-- {
				sum -= values[i] * x[p.rows[i]]
			}
			x[p.first], b[f.order[p.first]] = sum, sum
			continue
		}
		own, order, stride := x[p.first:][:p.width], f.order[p.first:][:p.width], int(p.stride)
		for j, inverse := range f.inverse[p.first:][:p.width] {
			buffer[j] = y[int(p.first)+j] * inverse
		}
		kernel.SubtractRows(x, p.rows[p.width:], p.row(p.width), stride, buffer[:stride])
		for j := stride - quad; j >= 0; j -= quad {
			end, sums := min(j+quad, len(own)), buffer[j:][:quad]
			for i := end - 1; i >= j; i-- {
				known := buffer[i]
				own[i], b[order[i]] = known, known
				for c, value := range p.values[i*stride+j:][:i-j] {
					sums[c] -= value * known
				}
			}
			kernel.SubtractRows(x, p.rows[j:end], p.values[j*stride:], stride, buffer[:j])
		}
	}
}
