// Package cholesky factors a sparse symmetric matrix as LDLᵀ, and solves with the factors.
//
// The matrix is positive definite, or quasidefinite: then the sign of each pivot is known beforehand. Either way any
// order of elimination will do, so one is chosen for sparsity alone and serves all matrices of the same pattern.
// Analyze chooses it and predicts the cost, NewFactors allocates, and Factor and Solve do the arithmetic.
//
// In the elimination tree, the parent of a column of L is the first row below its diagonal that has an entry. A
// column depends only on its descendants, so separate subtrees can go to separate cores. A supernode is a run of
// columns that have the same rows below it, if need be with some zeros. It is stored as one or more dense panels.
// The factorization is left-looking: a panel gathers the updates of earlier panels, always in the same order, and is
// then factored. So the results do not depend on timing.
package cholesky

import (
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/cholesky/ordering"
	"github.com/simplex/simplex/internal/solver/cores"
)

// Options are the means and limits of an analysis or a factorization.
type Options struct {
	// Cores are those to use. How many of them are free changes no result.
	Cores *cores.Pool
	// Stop, if set, is called at short intervals, perhaps by several goroutines. True abandons the task.
	Stop func() bool
}

// An Analysis is an order of elimination for a pattern, and what it will cost.
type Analysis struct {
	Nonzeros int64 // in L, with the diagonal
	Flops    int64 // of one factorization, without those on stored zeros
	Bytes    int64 // that NewFactors allocates, roughly
	// Work has gone into the analysis. FactorWork and SolveWork are predicted for one call of Factor and Solve on
	// one core. The unit is about one sparse multiply-add.
	Work, FactorWork, SolveWork int64

	pattern    *lp.Matrix
	graph      *ordering.Graph
	order      []int32
	supernodes []supernode
}

// Analyze orders a symmetric matrix by minimum degree, in memory proportional to its entries. It returns nil if it was
// stopped. The matrix has each entry off the diagonal in one triangle only. Its values are not read, and its pattern
// must not change afterwards.
func Analyze(k *lp.Matrix, o Options) *Analysis {
	g := ordering.NewGraph(k)
	return analyzeOrder(k, g, o, func(m *ordering.Meter) []int32 { return ordering.MinimumDegree(g, m) })
}

// dearFactor is the work of a factorization, for each unit of the graph's size, from which nested dissection is tried.
// That takes some 1,000 for each unit, and may save a fifth of each of 25 factorizations.
const dearFactor = 200

// MayImprove reports whether Improve would do anything.
func (a *Analysis) MayImprove() bool { return a.FactorWork > dearFactor*a.graph.Size() }

// Improve tries nested dissection, if the factorization is dear enough to repay that, and returns the better analysis.
// It returns nil if it was stopped.
func (a *Analysis) Improve(o Options) *Analysis {
	if !a.MayImprove() {
		return a
	}
	meter := ordering.Meter{Stop: o.Stop}
	d := ordering.Dissect(a.graph, o.Cores.Size(), &meter)
	if d == nil {
		return nil
	}
	methods := [...]method{d.Nested, d.Multisection}
	var tried [len(methods)]*Analysis
	o.Cores.Do(len(methods), len(methods), func(k int) { tried[k] = analyzeOrder(a.pattern, a.graph, o, methods[k]) })
	best, work := *a, a.Work+meter.Work
	for _, other := range tried {
		if other == nil {
			return nil
		}
		if work += other.Work; other.cost() < best.cost() {
			best = *other
		}
	}
	best.Work = work
	return &best
}

func (a *Analysis) cost() int64 { return a.FactorWork + solvesPerFactor*a.SolveWork }

// A method returns an order, or nil if it was stopped.
type method func(*ordering.Meter) []int32

// analyzeOrder returns the analysis of the order that a method finds, or nil if that was stopped.
func analyzeOrder(k *lp.Matrix, g *ordering.Graph, o Options, find method) *Analysis {
	const workPerEntry, workPerColumn = 10, 100
	meter := ordering.Meter{Stop: o.Stop}
	order := find(&meter)
	if order == nil {
		return nil
	}
	t := newTree(g, order)
	a := &Analysis{pattern: k, graph: g, order: t.order, supernodes: findSupernodes(t)}
	a.Work = meter.Work + workPerEntry*g.Size() + workPerColumn*int64(len(order))
	var flops, factorWork, solveWork, bytes float64
	for _, count := range t.count {
		a.Nonzeros += int64(count)
		flops += float64(count) * float64(count)
	}
	for _, s := range a.supernodes {
		factorWork += s.factorWork()
		solveWork += s.solveWork()
		bytes += s.bytes()
	}
	bytes += bytesPerEntry * float64(k.Nonzeros())
	a.Flops, a.FactorWork, a.SolveWork, a.Bytes = saturated(flops), saturated(factorWork), saturated(solveWork), saturated(bytes)
	return a
}

// saturated converts a prediction, leaving room to multiply it by a number of iterations.
func saturated(x float64) int64 { return int64(min(x, 1<<52)) }
