package solver

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/engine"
)

// This file has all the choices of the method Auto. They are made on the presolved problem, in this order:
//
//  1. A problem with far more rows than columns is replaced by its dual. With only a few times as many, and a second
//     core, both are solved concurrently (chooseRoute).
//  2. A small or nearly full problem goes to the dense tableau (suitsDense).
//  3. One with few costs that is all but feasible at the start goes to the primal simplex method (suitsPrimal). That
//     keeps it for as long as its end is in sight.
//  4. Any other, and any that the primal method gives up, goes to the dual simplex method.
//  5. Either gives way to the barrier method once the work that it is estimated to have left exceeds that of the
//     barrier method (methodSwitch). If the barrier method reaches no verdict, the dual method goes on.

const (
	// A problem is solved by way of its dual if that has a basis surelyTall times smaller. From perhapsTall
	// times, either way may be several times the faster, and nothing in the shape tells which.
	surelyTall, perhapsTall = 10, 2
	// leastConcurrent is the number of nonzeros below which a second thread starts too late to matter.
	leastConcurrent = 10_000
	// leastDualized is the number of rows below which no problem takes long enough to repay forming its dual.
	leastDualized = 200
	// sparseObjective is the share of columns with a cost below which the dual ratio test is mostly ties.
	sparseObjective = 0.1
	// nearlyFeasible is the share of violated rows up to which phase one of the primal method is short.
	nearlyFeasible = 0.05
	// wide is the number of columns to a row beyond which pricing all of them at each pivot is too slow.
	wide = 5
	// A pivot of the sparse method costs about as much as one of a dense tableau with baseCells, and
	// cellsPerNonzero more for each nonzero of the problem.
	baseCells, cellsPerNonzero = 30_000, 6
	// mostCells is the size at which a tableau outgrows the caches. On a wide problem,
	// sifting catches up with it already at mostWideCells.
	mostCells, mostWideCells = 1 << 22, 1 << 18
)

// A route is what the simplex method is run on.
type route uint8

const (
	directly route = iota
	byDual
	bothWays
)

// chooseRoute compares the basis of p with that of its dual. A column with one entry and a missing bound
// adds nothing to the latter: in the dual it is a mere bound, which the ratio test passes without a pivot.
func (s *run) chooseRoute(p *lp.Problem) route {
	if s.options.Method != Auto || p.Rows() < leastDualized || countCosts(p) == 0 {
		return directly // without an objective the dual has no right-hand side, and is all ties
	}
	dualRows := 0
	for j := range p.Cost {
		if p.A.Start[j+1]-p.A.Start[j] > 1 || p.ColUpper[j]-p.ColLower[j] < lp.Inf {
			dualRows++
		}
	}
	switch {
	case p.Rows() >= surelyTall*dualRows:
		return byDual
	case p.Rows() >= perhapsTall*dualRows && p.A.Nonzeros() >= leastConcurrent && s.hasSecondCore():
		return bothWays
	default:
		return directly
	}
}

// suitsPrimal reports whether to try the primal method first. That is where the basis of all slacks is feasible, or
// nearly so, and the objective gives the dual method little to go by. With more rows than columns, phase one is long
// even from a few violated rows.
func suitsPrimal(p *lp.Problem) bool {
	tolerated := int(nearlyFeasible * float64(p.Rows()))
	if p.Rows() > p.Cols() {
		tolerated = 0
	}
	return p.Cols() <= wide*p.Rows() && float64(countCosts(p)) < sparseObjective*float64(p.Cols()) && countViolated(p) <= tolerated
}

// countViolated returns the number of rows that do not hold with each column at the bound nearest to zero.
func countViolated(p *lp.Problem) (count int) {
	x := make([]float64, p.Cols())
	for j, lower := range p.ColLower {
		x[j] = lp.NearestZero(lower, p.ColUpper[j]).Value(lower, p.ColUpper[j])
	}
	for i, activity := range p.A.Combine(x, p.Rows()) {
		if activity < p.RowLower[i]-trustedViolation || activity > p.RowUpper[i]+trustedViolation {
			count++
		}
	}
	return count
}

func countCosts(p *lp.Problem) (count int) {
	for _, cost := range p.Cost {
		if cost != 0 {
			count++
		}
	}
	return count
}

// suitsDense reports whether p is small or full enough for a dense tableau.
func (s *run) suitsDense(p *lp.Problem) bool {
	most := int64(mostCells)
	if p.Cols() > wide*p.Rows() {
		most = mostWideCells
	}
	cells := int64(p.Rows()+1) * int64(p.Cols()+1)
	return s.options.Method == Auto && cells <= min(baseCells+cellsPerNonzero*int64(p.A.Nonzeros()), most)
}

// The constants of the switch between methods. They minimize the mean loss against the better of the two
// methods, over the sets large, relaxed and families and the relaxations of miplib, miplib-hard and energy.
const (
	// leastBeforeSwitch is the work that the simplex method always gets: a hundredth of a second or so.
	leastBeforeSwitch = 10_000_000
	// estimateGrowth is the growth of the work from one estimate to the next.
	estimateGrowth = 1.15
	// The remaining work is estimated as one iteration for each infeasibility, at the present cost, plus a multiple
	// of the work done, which depends on whether the infeasibilities are falling, steady or rising. The sum is cut off
	// at mostRemaining times the work done.
	whileFalling, whileSteady, whileRising, mostRemaining = 0.125, 0.5, 2, 16
	// They are steady within a factor of steadyRatio of their count trendSpan estimates ago, when the work was half.
	steadyRatio, trendSpan = 1.15, 5
	// factoringWeight is what the work of Cholesky factorizations counts for. Dense arithmetic is quick for its work,
	// and where those factors fill in, so will the simplex method's, which its estimate does not foresee.
	factoringWeight = 0.15
)

// A methodSwitch watches the simplex method, and decides when to leave the problem to another.
//
// The estimate of the remaining work is rough, but it is held between two multiples of the work done. That bounds the
// loss from a wrong choice. If the barrier method is predicted to take the work B, the simplex method gets at least
// B/mostRemaining and at most about B/whileSteady, or B/whileFalling for as long as it makes progress. All of it is
// counted and not timed, so a run repeats.
type methodSwitch struct {
	run     *run
	problem *lp.Problem
	engine  *engine.Engine
	method  engine.Method
	// The engine's counts at the last estimate.
	work, iterations int
	infeasibilities  []float64 // at each estimate

	barrier *barrierRun // nil until it is first considered
	next    Method      // that is to take over, or Auto for none
}

// isDue reports whether the simplex method should stop. It has the barrier method analyze the problem stage by
// stage, as long as that may still turn out the quicker.
func (w *methodSwitch) isDue() bool {
	if float64(w.engine.Work()) < max(leastBeforeSwitch/2, estimateGrowth*float64(w.work)) {
		return false
	}
	remaining := w.estimateRemaining()
	if w.work < leastBeforeSwitch {
		return false
	}
	if w.method == engine.Primal && remaining >= mostRemaining*float64(w.work) {
		w.next = Dual
		return true
	}
	if w.engine.IsFeasible() { // the infeasibilities are then reduced costs, of which one pivot mends many
		remaining = min(remaining, whileSteady*float64(w.work))
	}
	if w.barrier == nil {
		form := *w.engine.Form() // a copy does not keep the engine in memory
		w.barrier = w.run.newBarrierRun(w.problem, &form)
	}
	plan, weight := w.barrier.plan, factoringWeight/math.Sqrt(float64(w.run.threads()))
	for !plan.IsComplete() && remaining >= plan.Work(weight) {
		plan.Advance()
	}
	if plan.IsComplete() && plan.Fits() && remaining >= plan.Work(weight) {
		w.next = Barrier
	}
	return w.next != Auto
}

// estimateRemaining returns the work that the simplex method is expected to have left.
func (w *methodSwitch) estimateRemaining() float64 {
	e := w.engine
	perIteration := float64(e.Work()-w.work) / float64(max(e.Iterations-w.iterations, 1))
	w.work, w.iterations = e.Work(), e.Iterations
	count, again := float64(e.Progress().Infeasibilities), whileSteady
	switch earlier := len(w.infeasibilities) - trendSpan; {
	case earlier < 0:
	case count > steadyRatio*w.infeasibilities[earlier]:
		again = whileRising
	case count < w.infeasibilities[earlier]/steadyRatio:
		again = whileFalling
	}
	w.infeasibilities = append(w.infeasibilities, count)
	return min(count*perIteration+again*float64(w.work), mostRemaining*float64(w.work))
}
