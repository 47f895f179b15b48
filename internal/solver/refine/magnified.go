package refine

import (
	"math"
	"slices"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/engine"
)

const (
	// largestCost caps the magnified reduced costs, of which the wrong ones are about 1. Only the signs of
	// the large ones matter, and they would drown the rest.
	largestCost = 1e7
	// farthestBound is the magnified distance from which a bound is left out.
	farthestBound = 1e25
)

// Equations say that a matrix times all the variables is zero: [A −I], or another with the same solutions.
type Equations struct {
	IsTableau bool

	a lp.Matrix
	// own has for each row the variable whose column is −1 there and otherwise empty.
	own []int32
	// unit has for each variable the change that is a change of 1 in the equations.
	unit []float64
}

// Unit returns the change of variable j that is a change of 1 in the equations.
func (e *Equations) Unit(j int) float64 { return e.unit[j] }

// cheapTableau is the number of updates of cells, at the worst, up to which a tableau is made unasked.
const cheapTableau = 2e7

// Equations returns the equations in which floating point is to go on from a basis: its tableau, if that is
// cheap or is asked for and can be had, and otherwise [A −I]. Work is reported to poll, which may end it.
func (q *Problem) Equations(status []lp.BasisStatus, asTableau bool, poll func(work int) bool) *Equations {
	if asTableau || float64(q.m)*float64(q.n)*float64(min(q.m, q.n)) <= cheapTableau {
		if t := q.tableau(status, poll); t != nil {
			return q.equationsOf(t)
		}
	}
	e := &Equations{a: q.a.Matrix, own: make([]int32, q.m), unit: slices.Repeat([]float64{1}, q.n+q.m)}
	for i := range e.own {
		e.own[i] = int32(q.n + i)
	}
	return e
}

// Magnified is a problem as seen from a vertex, with what is wrong there magnified until floating point can
// see it, as in the iterative refinement of Gleixner, Steffy and Wolter. Moving the origin to the vertex,
// taking its reduced costs for costs, and scaling either changes no basis from optimal to not, or back.
// Activities have costs there, so they are columns of their own.
type Magnified struct {
	problem lp.Problem
	own     []int32
	status  []lp.BasisStatus
}

// At returns the problem with these equations at a basis, with no costs or bounds as yet.
func (e *Equations) At(status []lp.BasisStatus) *Magnified {
	rows, size := len(e.own), len(status)
	return &Magnified{lp.Problem{
		A: e.a, RowLower: make([]float64, rows), RowUpper: make([]float64, rows), Cost: make([]float64, size),
		ColLower: slices.Repeat([]float64{-lp.Inf}, size), ColUpper: slices.Repeat([]float64{lp.Inf}, size),
	}, e.own, status}
}

// SetCost gives variable j its magnified reduced cost, in the units of the equations.
func (g *Magnified) SetCost(j int, cost float64) {
	g.problem.Cost[j] = min(max(cost, -largestCost), largestCost)
}

// SetBound gives variable j the magnified step to one of its bounds, in the units of the equations.
func (g *Magnified) SetBound(j int, side lp.BasisStatus, step float64) {
	switch {
	case !(math.Abs(step) < farthestBound):
	case side == lp.AtLower:
		g.problem.ColLower[j] = step
	default:
		g.problem.ColUpper[j] = step
	}
}

// Solve pivots from the vertex, by the primal method if that is feasible, while poll returns true for the
// work done since its last call. It returns the verdict of floating point with a certificate for the
// equations, and with a basis of the problem itself.
func (g *Magnified) Solve(feasible bool, iterationLimit int, poll func(work int) bool) *lp.Result {
	p := &g.problem
	e := engine.New(p, engine.Settings{Careful: true})
	// A run that goes astray is cut short, at more than a solve from scratch would take.
	e.IterationLimit = min(iterationLimit, 1000+10*p.Cols())
	counted := 0
	e.Poll = func() bool {
		work := e.Work() - counted
		counted += work
		return poll(work)
	}
	e.SetBasis(lp.Basis{Col: g.status, Row: slices.Repeat([]lp.BasisStatus{lp.AtLower}, p.Rows())})
	method := engine.Dual
	if feasible {
		method = engine.Primal
	}
	r := e.Result(e.Solve(method))
	status, n := r.Basis.Col, p.Cols()-p.Rows()
	for i, slack := range r.Basis.Row {
		if slack == lp.Basic { // it has the column of the row's own variable
			status[g.own[i]] = lp.Basic
		}
	}
	r.Basis = &lp.Basis{Col: status[:n:n], Row: status[n:]}
	return r
}
