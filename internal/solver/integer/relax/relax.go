// Package relax is the linear relaxation of a search: the engine, kept in step with a domain, with the cuts
// that have been added to it.
package relax

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/engine"
	"github.com/simplex/simplex/internal/solver/integer/domain"
	"github.com/simplex/simplex/internal/solver/integer/safe"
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
	Failed // not even the careful solve gave a verdict that holds, and X is where it ended
)

// Care is how much is spent on keeping rounding errors out of the bounds.
type Care uint8

// The degrees of care.
const (
	// Trusting takes the engine's bounds as they are. It is for numbers that are not wide.
	Trusting Care = iota
	// Proving proves each bound from the rows, but lets the smallest reduced costs pass for zero.
	Proving
	// Strict lets only rounding errors pass. It is for problems small enough that what it leaves in doubt can be settled.
	Strict
)

// NoLimit is the number of iterations of a solve that runs to its end.
const NoLimit = math.MaxInt

// LP is a relaxation. Its integer, switched and fixed columns have the bounds of the domain, and the others those of the problem.
type LP struct {
	Domain *domain.Domain
	// Rows are the first ModelRows of the problem, and then the cuts.
	Rows      []*lp.Row
	ModelRows int
	Care      Care

	X []float64
	// Bound is a lower bound on the objective, and Estimate the objective of the last basis. Objective is that of X.
	Bound, Estimate, Objective float64
	// Work is the part of the meter's work that has been done here.
	Work int

	whenWide Care
	engine   *engine.Reoptimizer
	status   lp.Status // of the last solve
	charged  int       // the engine's work that has been passed to the meter
	counted  int       // and its iterations
	lower    []float64 // the bounds that the engine has
	upper    []float64
	vertex   []float64 // scratch

	cutSet
	checkpoints
	proof proof
}

// New returns the relaxation of the domain's problem, which has the given rows. It takes the given care if the numbers
// are wide, or become so.
func New(d *domain.Domain, rows []lp.Row, whenWide Care) *LP {
	p := d.Problem
	r := &LP{
		engine: engine.NewReoptimizer(p), Domain: d, Rows: make([]*lp.Row, len(rows)), ModelRows: len(rows),
		whenWide: whenWide, X: make([]float64, p.Cols()), vertex: make([]float64, p.Cols()),
		lower: append([]float64(nil), p.ColLower...), upper: append([]float64(nil), p.ColUpper...),
	}
	if safe.IsWide(p) {
		r.Care = whenWide
	}
	for i := range rows {
		r.Rows[i] = &rows[i]
	}
	r.engine.AllowSubproblems(r.lower, r.upper)
	r.engine.Poll = func() bool {
		r.charge()
		return !d.Meter.Stopped()
	}
	d.Meter.Work += 20*p.A.Nonzeros() + 20*(p.Rows()+p.Cols())
	return r
}

// charge passes the work that the engine has done on to the meter.
func (r *LP) charge() {
	work := r.engine.Work() - r.charged
	r.charged += work
	r.Work += work
	r.Domain.Meter.Work += work
	r.Domain.Meter.Iterations += r.engine.Iterations - r.counted
	r.counted = r.engine.Iterations
}

// Iterations returns those of all its solves.
func (r *LP) Iterations() int { return r.counted }

// sync gives the engine the bounds that have changed in the domain.
func (r *LP) sync() {
	for _, j := range r.Domain.TakeChanged() {
		r.syncColumn(j)
	}
}

func (r *LP) syncColumn(j int32) {
	lower, upper := r.Domain.Lower(int(j)), r.Domain.Upper(int(j))
	if p := r.Domain.Problem; !r.Domain.IsBinding(int(j)) {
		lower, upper = p.ColLower[j], p.ColUpper[j]
	}
	if lower == r.lower[j] && upper == r.upper[j] {
		return
	}
	if len(r.saved) > 0 {
		r.undo = append(r.undo, oldBounds{j, r.lower[j], r.upper[j]})
	}
	r.lower[j], r.upper[j] = lower, upper
	r.engine.SetBounds(int(j), lower, upper)
	r.Domain.Meter.Work += 15
}

// Start makes the first solve, from the given basis if there is one.
func (r *LP) Start(basis *lp.Basis, seed uint64) Outcome {
	r.sync()
	outcome := r.polish(basis)
	if outcome == Solved {
		r.engine.Perturb(seed)
	}
	return outcome
}

// PerturbLike readies a relaxation to load the bases of another, of the same problem, in place of Start.
func (r *LP) PerturbLike(other *LP) { r.engine.PerturbLike(other.engine) }

// looseBound is the relative distance of the bound from the objective beyond which the true costs are brought back.
const looseBound = 1e-3

// Solve solves the relaxation. With a limit on the iterations it is a mere bound that is wanted, and nothing is spent
// on a better one.
func (r *LP) Solve(iterations int) Outcome {
	defer r.charge()
	cutoff := r.run(iterations, iterations == NoLimit)
	switch {
	case r.status == lp.Infeasible && r.provesInfeasible():
		r.Bound, r.Estimate = lp.Inf, lp.Inf
		return Pruned
	case r.Domain.Meter.Stopped():
		r.Bound, r.Estimate = -lp.Inf, -lp.Inf
		return Unfinished
	case r.status == lp.Infeasible:
		r.status = lp.Failed
	}
	if r.readBound(); r.Bound > cutoff {
		return Pruned
	}
	if r.status == lp.Optimal {
		r.readPoint()
		isTight := r.Objective-r.Bound <= looseBound*(1+math.Abs(r.Objective-r.Domain.Problem.Offset))
		if iterations != NoLimit || r.Objective <= cutoff && isTight {
			return Solved
		}
	}
	if iterations != NoLimit {
		return Unfinished
	}
	return r.Polish()
}

func (r *LP) run(iterations int, mayNarrow bool) (cutoff float64) {
	if r.sync(); mayNarrow {
		r.engine.Narrow()
	}
	cutoff = r.Domain.Cutoff()
	r.status = r.engine.Solve(cutoff, iterations)
	return cutoff
}

// Try is Solve for a heuristic, which proves nothing. It reports whether X is an optimum within the cutoff.
func (r *LP) Try(iterations int) bool {
	defer r.charge()
	if cutoff := r.run(iterations, true); r.status != lp.Optimal || r.engine.Bound() > cutoff {
		return false
	}
	r.readPoint()
	return true
}

// Polish is Solve for the true costs, and with all care. Its Bound is its Objective, as nearly as rounding allows.
func (r *LP) Polish() Outcome { return r.polish(nil) }

// The bound of a polished solve should be this near to its objective, absolutely or relatively: a tenth of the gap
// that an optimum may have.
const closeAbsolutely, closeRelatively = 1e-7, 1e-10

func (r *LP) polish(basis *lp.Basis) Outcome {
	defer r.charge()
	method := engine.Dual
	if r.status == lp.Optimal {
		method = engine.Primal
	}
	r.status, r.Bound, r.Estimate = r.engine.Polish(basis, method), -lp.Inf, -lp.Inf
	for refined := false; r.status == lp.Optimal; refined = true {
		r.readPoint()
		r.readBound()
		r.Estimate = r.Objective
		if r.Bound > r.Domain.Cutoff() {
			return Pruned
		}
		if refined || r.Objective-r.Bound <= max(closeAbsolutely, closeRelatively*math.Abs(r.Objective-r.Domain.Problem.Offset)) {
			return Solved
		}
		r.status = r.engine.Refine()
	}
	switch {
	case r.status == lp.Infeasible && r.provesInfeasible():
		r.Bound, r.Estimate = lp.Inf, lp.Inf
		return Pruned
	case r.status == lp.Stopped:
		return Unfinished
	}
	r.Bound, r.Estimate = -lp.Inf, -lp.Inf
	if r.readPoint(); r.status == lp.Unbounded {
		return Unbounded
	}
	return Failed
}

func (r *LP) readBound() {
	r.Bound, r.Estimate = r.engine.Bound(), r.engine.Objective()
	if r.Care != Trusting {
		r.Bound = r.provenBound() + r.Domain.Problem.Offset
	}
}

func (r *LP) readPoint() {
	r.point(r.X)
	r.Objective = kernel.Dot(r.Domain.Problem.Cost, r.X) + r.Domain.Problem.Offset
}

// point overwrites x with the values of the columns at the last basis.
func (r *LP) point(x []float64) {
	if cols, _ := r.engine.Variables(); len(cols) < len(x) {
		copy(x, r.lower)
	}
	r.engine.Point(x)
}

// Fractional appends to list the integer columns that are not whole at X.
func (r *LP) Fractional(list []int32) []int32 {
	isInteger := r.Domain.Problem.Integer
	_, rows := r.engine.Variables()
	for position := range rows {
		if j, _ := r.engine.Basic(position); j < len(isInteger) && isInteger[j] && safe.IsFractional(r.X[j]) {
			list = append(list, int32(j))
		}
	}
	r.Domain.Meter.Work += 2 * len(rows)
	return list
}

// ReducedCost returns about the reduced cost of column j, for choosing among columns.
func (r *LP) ReducedCost(j int) float64 { return r.engine.ReducedCost(j) }

// Dual returns about the dual of row i, for choosing among rows.
func (r *LP) Dual(i int) float64 { return r.engine.Dual(i) }

// ReducedCostBounds calls visit for each integer column that costs more than least for its whole range. It passes
// the bound at which the column is cheapest, and the cost of each unit off that, which goes with Bound.
func (r *LP) ReducedCostBounds(least float64, visit func(at domain.Bound, cost float64)) {
	cols, _ := r.engine.Variables()
	r.visitReducedCosts(cols, least, visit)
	r.visitReducedCosts(r.engine.Sifted(), least, visit)
}

func (r *LP) visitReducedCosts(cols []int32, least float64, visit func(at domain.Bound, cost float64)) {
	for _, col := range cols {
		j := int(col)
		width := r.upper[j] - r.lower[j]
		if !r.Domain.Problem.Integer[j] || width == 0 {
			continue
		}
		cost, noise := r.engine.ReducedCost(j), 0.0
		if r.Care != Trusting {
			cost, noise = r.proof.terms[j].cost, ownNoise*r.proof.terms[j].magnitude
		}
		const leastCost = 1e-7
		switch size := math.Abs(cost) - noise; {
		case size <= leastCost || size*width <= least:
		case cost > 0 && r.lower[j] > -safe.Huge:
			visit(domain.AtLeast(j, r.lower[j]), size)
		case cost < 0 && r.upper[j] < safe.Huge:
			visit(domain.AtMost(j, r.upper[j]), size)
		}
	}
	r.Domain.Meter.Work += 2 * len(cols)
}

// Reach returns the bound on the far side of a column that costs so much for each unit off the bound at, if the
// objective may rise by gap.
func Reach(at domain.Bound, cost, gap float64) domain.Bound {
	return domain.Bound{Literal: at.Literal.Opposite(), Value: -(at.Value + math.Floor(max(gap, 0)/cost+safe.Tolerance))}
}
