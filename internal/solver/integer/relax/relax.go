// Package relax is the linear relaxation of a search: the engine, kept in step with a domain, with the cuts
// that have been added to it.
package relax

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/engine"
	"github.com/simplex/simplex/internal/solver/integer/domain"
	"github.com/simplex/simplex/internal/solver/kernel"
)

// Outcome is how a solve ended.
type Outcome uint8

// The outcomes.
const (
	Solved     Outcome = iota // X is an optimum
	Pruned                    // no point is within the cutoff
	Unfinished                // a limit was reached, and only Bound is known
	Unbounded
	Failed // not even the careful solve gave a verdict that holds
)

// NoLimit is the number of iterations of a solve that runs to its end.
const NoLimit = math.MaxInt

// LP is a relaxation. Its integer columns have the bounds of the domain, and the others those of the problem.
type LP struct {
	Engine *engine.Reoptimizer
	Domain *domain.Domain
	// Rows are the first ModelRows of the problem, and then the cuts.
	Rows      []*lp.Row
	ModelRows int

	X []float64
	// Bound is a lower bound on the objective. Objective is that of X, and is hardly above it.
	Bound, Objective float64
	// Work is the part of the meter's work that has been done here.
	Work int

	status  lp.Status // of the last solve
	charged int       // the engine's work that has been passed to the meter
	counted int       // and its iterations
	lower   []float64 // the bounds that the engine has
	upper   []float64

	cutSet
	checkpoints
	proof
}

// New returns the relaxation of the domain's problem, which has the given rows.
func New(d *domain.Domain, rows []lp.Row) *LP {
	p := d.Problem
	r := &LP{
		Engine: engine.NewReoptimizer(p), Domain: d, Rows: make([]*lp.Row, len(rows)), ModelRows: len(rows),
		X: make([]float64, p.Cols()), lower: append([]float64(nil), p.ColLower...), upper: append([]float64(nil), p.ColUpper...),
	}
	for i := range rows {
		r.Rows[i] = &rows[i]
	}
	r.Engine.Poll = func() bool {
		r.Charge()
		return !d.Meter.Stopped()
	}
	d.Meter.Work += 20*p.A.Nonzeros() + 20*(p.Rows()+p.Cols())
	return r
}

// Charge passes the work that the engine has done on to the meter.
func (r *LP) Charge() {
	work := r.Engine.Work() - r.charged
	r.charged += work
	r.Work += work
	r.Domain.Meter.Work += work
	r.Domain.Meter.Iterations += r.Engine.Iterations - r.counted
	r.counted = r.Engine.Iterations
}

// sync gives the engine the bounds that have changed in the domain.
func (r *LP) sync() {
	for _, j := range r.Domain.TakeChanged() {
		r.syncColumn(j)
	}
}

func (r *LP) syncColumn(j int32) {
	lower, upper := r.Domain.Lower(int(j)), r.Domain.Upper(int(j))
	if lower == r.lower[j] && upper == r.upper[j] {
		return
	}
	if len(r.saved) > 0 {
		r.undo = append(r.undo, oldBounds{j, r.lower[j], r.upper[j]})
	}
	r.lower[j], r.upper[j] = lower, upper
	r.Engine.SetBounds(int(j), lower, upper)
	r.Domain.Meter.Work += 15
}

// Start makes the first solve, from the given basis if there is one.
func (r *LP) Start(basis *lp.Basis, seed uint64) Outcome {
	r.sync()
	outcome := r.polish(basis)
	if outcome == Solved {
		r.Engine.Perturb(seed)
	}
	return outcome
}

// looseBound is the relative distance of the bound from the objective beyond which the true costs are brought back.
const looseBound = 1e-3

// Solve solves the relaxation. With a limit on the iterations it is a mere estimate that is wanted, and
// nothing is spent on care.
func (r *LP) Solve(iterations int) Outcome {
	r.sync()
	cutoff := r.Domain.Cutoff()
	r.status = r.Engine.Solve(cutoff, iterations)
	defer r.Charge()
	if r.status == lp.Infeasible {
		if r.proves() {
			r.Bound = lp.Inf
			return Pruned
		}
	} else if r.Domain.Meter.Stopped() {
		r.Bound = -lp.Inf
		return Unfinished
	}
	if r.Bound = r.Engine.Bound(); r.Bound > cutoff {
		r.status = lp.Stopped
		return Pruned
	}
	if r.status == lp.Optimal {
		r.readPoint()
		if iterations != NoLimit || r.Objective <= cutoff && r.Objective-r.Bound <= looseBound*(1+math.Abs(r.Objective-r.Domain.Problem.Offset)) {
			return Solved
		}
	}
	if iterations != NoLimit {
		return Unfinished
	}
	return r.Polish()
}

// Polish is Solve for the true costs, and with all care. Its Bound is its Objective, unless a tolerance has hidden a gain.
func (r *LP) Polish() Outcome { return r.polish(nil) }

func (r *LP) polish(basis *lp.Basis) Outcome {
	method := engine.Dual
	if r.status == lp.Optimal {
		method = engine.Primal
	}
	r.status, r.Bound = r.Engine.Polish(basis, method), -lp.Inf
	r.Charge()
	switch r.status {
	case lp.Optimal:
		r.readPoint()
		const rounding = 1e-8
		if r.Bound = r.Engine.Bound(); r.Bound == -lp.Inf || r.Objective-r.Bound <= rounding*(1+math.Abs(r.Objective)) {
			r.Bound = r.Objective
		}
		if r.Bound > r.Domain.Cutoff() {
			return Pruned
		}
		return Solved
	case lp.Infeasible:
		if r.proves() {
			r.Bound = lp.Inf
			return Pruned
		}
	case lp.Unbounded:
		return Unbounded
	case lp.Stopped:
		return Unfinished
	case lp.Failed:
	}
	return Failed
}

func (r *LP) readPoint() {
	r.Engine.Point(r.X)
	r.Objective = kernel.Dot(r.Domain.Problem.Cost, r.X) + r.Domain.Problem.Offset
}

// Fractional appends to list the integer columns that are not whole at X.
func (r *LP) Fractional(list []int32) []int32 {
	isInteger := r.Domain.Problem.Integer
	for position := range r.Rows {
		if j, _ := r.Engine.Basic(position); j < len(isInteger) && isInteger[j] && domain.IsFractional(r.X[j]) {
			list = append(list, int32(j))
		}
	}
	r.Domain.Meter.Work += 2 * len(r.Rows)
	return list
}

// ReducedCostBounds calls visit for each integer column that costs more than least for a unit off its bound.
// It passes the bound at which that is cheapest, and the cost.
func (r *LP) ReducedCostBounds(least float64, visit func(at domain.Bound, cost float64)) {
	for j, isInteger := range r.Domain.Problem.Integer {
		width := r.upper[j] - r.lower[j]
		if !isInteger || width == 0 {
			continue
		}
		const noise = 1e-7
		switch cost := r.Engine.ReducedCost(j); {
		case math.Abs(cost) <= noise || math.Abs(cost)*width <= least:
		case cost > 0 && r.lower[j] > -lp.Inf:
			visit(domain.AtLeast(j, r.lower[j]), cost)
		case cost < 0 && r.upper[j] < lp.Inf:
			visit(domain.AtMost(j, r.upper[j]), -cost)
		}
	}
	r.Domain.Meter.Work += 2 * len(r.X)
}

// Reach returns the bound on the far side of a column that costs so much for each unit off the bound at, if the
// objective may rise by gap.
func Reach(at domain.Bound, cost, gap float64) domain.Bound {
	return domain.Bound{Literal: at.Literal.Opposite(), Value: -(at.Value + math.Floor(max(gap, 0)/cost+domain.Tolerance))}
}
