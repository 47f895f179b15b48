// Package engine is the sparse revised simplex method, dual and primal.
//
// It works on the form of package standard, with n columns and then m slacks.
//
// The basis B is m of those columns; the basic variable at position i takes whatever value the
// equations leave it, and each nonbasic variable rests at a bound, or at zero if it has none. Ftran
// solves with B and btran with its transpose. The reduced cost of a variable is the change of the
// objective per unit that it rises. The pivot row is a row of B⁻¹·[A I], and the pivot column a column.
//
// The primal method keeps the basic variables within their bounds and drives the reduced costs to the
// right sign. The dual method keeps the signs right and drives the basic variables into their bounds.
// Each loosens the problem a little as it goes, the dual its costs and the primal its bounds, and the
// other method repairs what is left when the true data come back.
//
// [Engine] does all that. [Dense] is a short cut to the optimum of a problem that is small or full. [Reoptimizer] is
// the way in for a tree search.
package engine

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/lu"
)

// Method is one of the two simplex methods.
type Method uint8

// The two methods.
const (
	Dual Method = iota
	Primal
)

const (
	// workingTolerance is the violation of a bound or of a reduced cost's sign that the iterations ignore.
	workingTolerance = 1e-7
	// polishTolerance replaces it for the last few iterations. Ignoring reduced costs of 1e-7 can leave
	// the objective wrong in its seventh digit.
	polishTolerance = 1e-9
	// The finest tolerances come last. A real violation is far cheaper to pivot away while the factors are at hand
	// than once the check has doubted it. But they may chase rounding errors, so they get few iterations: one
	// for every iterationsPerFinest of the solve, up to mostFinest.
	finestPrimalTolerance, finestDualTolerance = 1e-13, 1e-11
	iterationsPerFinest, mostFinest            = 20, 100
	// maxSetbacks is the number of repeated bases and refused pivots that one run of a method may have.
	maxSetbacks = 500
	// maxRounds is how often the two methods may hand a problem back and forth.
	maxRounds = 30
	// A solve usually takes about one iteration for each row and column. One that takes this many more is
	// going round in circles, as rounding errors can make it do among huge bounds.
	hopelessIterations, hopelessPerLine = 10_000, 500
	// upsetIterations is how many of those a setback counts for, and so does a factorization that comes before
	// its time. A sound solve has a handful of them; one that rounding has thrown off has one in every few pivots.
	upsetIterations = 1000
)

// tolerances are the violations of bounds and of the signs of reduced costs that a method ignores.
type tolerances struct{ primalTolerance, dualTolerance float64 }

// Settings are the choices that shape an Engine.
type Settings struct {
	NoScaling bool
	// Careful trades speed for accuracy: tighter tolerances and more stable pivots.
	Careful bool
	// Parallel lets the engine use a second core. That changes no result.
	Parallel bool
	// LikelyInfeasible has the dual method shift costs instead of running phase one. A proof of
	// infeasibility does not depend on them, and phase one would lead away from a basis that is near one.
	LikelyInfeasible bool
	// NearOptimum does the same for a basis that is only a few pivots from an optimum.
	NearOptimum bool
	// FarFromOptimum has the first solve perturb the problem as from scratch, even if a basis is given.
	FarFromOptimum bool
	// OmitRows lets the dual method leave slack rows out of its factors (omit.go). A solve from scratch gains little by it.
	OmitRows bool
}

// Engine holds one problem and a basis for it. It can solve again after a change of bounds or costs.
type Engine struct {
	Meter
	// The methods see the whole problem, except while sifting has put a working set in its place.
	*columns
	whole columns
	state
	tolerances

	rho, column  *lu.Vector // the btran of the leaving position, and the ftran of the entering column
	extra, spare *lu.Vector // the solves of pricing, and those of bound flips and cost changes
	full         *lu.Vector // the solves that recompute everything

	dual   *dual
	primal *primal
	random random

	hopeless    int64 // the iteration at which this solve gives up
	warm        bool  // the basis was given, or is that of an earlier solve
	settings    Settings
	phaseOne    bool
	farkas, ray []float64
}

// New returns an engine for p, at the basis of all slacks. It keeps p's matrix and does not modify it.
func New(p *lp.Problem, s Settings) *Engine {
	e := &Engine{Meter: Meter{IterationLimit: math.MaxInt}, random: 1, settings: s}
	e.columns = &e.whole
	e.load(p, !s.NoScaling)
	e.primalTolerance, e.dualTolerance = workingTolerance, workingTolerance
	e.factors = lu.New(&e.form.A, e.m)
	e.factors.Interrupted = func() bool { return !e.poll() }
	if s.Careful {
		e.primalTolerance, e.dualTolerance = polishTolerance, polishTolerance
		e.factors.Tighten()
	}
	e.rho, e.column = e.factors.NewPivotVector(), e.factors.NewPivotVector()
	e.extra, e.spare, e.full = e.factors.NewVector(), e.factors.NewVector(), e.factors.NewVector()
	e.allocate()
	return e
}

// Solve runs the given method from the current basis.
func (e *Engine) Solve(method Method) lp.Status {
	e.stopped, e.farkas, e.ray = false, nil, nil
	e.renewHope()
	if e.form.BoundsCross() {
		e.farkas = make([]float64, e.m)
		return lp.Infeasible
	}
	e.restoreCosts()
	e.restoreBounds()
	if !e.poll() || !e.trustsFactors() && !e.refactor() {
		return lp.Stopped
	}
	// From a given basis the end is usually near, and perturbing would only lead away from it.
	start := e.Iterations
	status := e.alternate(method, !e.warm)
	e.warm = true
	if status == lp.Optimal {
		status = e.polish(tolerances{polishTolerance, polishTolerance}, 200+e.Iterations/4)
	}
	if spare := (e.Iterations - start) / iterationsPerFinest; status == lp.Optimal && spare > 0 {
		status = e.polish(tolerances{finestPrimalTolerance, finestDualTolerance}, min(spare, mostFinest))
	}
	return status
}

// alternate runs one method, and then whichever is needed until the basis is optimal for the true data.
func (e *Engine) alternate(method Method, perturb bool) lp.Status {
	for range maxRounds {
		var status lp.Status
		if method == Dual {
			status = e.runDual(perturb)
		} else {
			status = e.runPrimal(perturb)
		}
		switch {
		case status == lp.Failed:
			method = Primal - method
		case status != lp.Optimal:
			return status
		case e.primalInfeasibilities() > 0:
			method = Dual
		case e.dualInfeasibilities() > 0:
			method = Primal
		default:
			return lp.Optimal
		}
		perturb = false
	}
	return lp.Failed
}

// polish tries to make an optimal basis optimal to tighter tolerances, within some iterations. A problem too
// ill-conditioned for that keeps the basis that it had.
func (e *Engine) polish(tighter tolerances, iterations int) lp.Status {
	usual, limit := e.tolerances, e.IterationLimit
	defer func() { e.tolerances, e.IterationLimit = usual, limit }()
	e.tolerances = tighter

	method := Dual
	if e.primalInfeasibilities() == 0 {
		if method = Primal; e.dualInfeasibilities() == 0 {
			return lp.Optimal
		}
	}
	before := e.Basis()
	e.IterationLimit = min(limit, e.Iterations+iterations)
	if e.alternate(method, false) == lp.Optimal {
		return lp.Optimal
	}
	e.SetBasis(before)
	e.restoreCosts()
	e.restoreBounds()
	if e.stopped || !e.refactor() {
		return lp.Stopped
	}
	e.computeValues()
	e.computeReducedCosts()
	return lp.Optimal
}

// outcome is how one iteration ended.
type outcome uint8

const (
	proceed outcome = iota
	rebuild         // the factors are stale or in doubt
	optimal
	infeasible
	unbounded
	stopped
	stuck // every candidate has a pivot too poor to use
)

// renewHope sets the iteration at which a solve that starts now gives up.
func (e *Engine) renewHope() {
	e.hopeless = int64(e.Iterations) + hopelessIterations + hopelessPerLine*int64(len(e.status))
}

// givesUp reports whether a method with the given number of setbacks should leave the problem to the other.
func (e *Engine) givesUp(setbacks int) bool {
	return setbacks > maxSetbacks || int64(e.Iterations+upsetIterations*setbacks) > e.hopeless
}

// random is a linear congruential generator. Its seed is fixed, so that every run takes the same path.
type random uint64

// next returns a number in [0, 1).
func (r *random) next() float64 {
	*r = *r*6364136223846793005 + 1442695040888963407
	return float64(*r>>11) / (1 << 53)
}
