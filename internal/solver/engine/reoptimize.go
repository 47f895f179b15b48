package engine

import (
	"math"
	"slices"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/kernel"
	"github.com/simplex/simplex/internal/solver/standard"
)

// A Reoptimizer solves a minimization again and again as a tree search changes it. Where [Engine.Solve] starts
// by recomputing everything and ends by confirming it, a Reoptimizer goes on from the last pivot.
//
// It keeps the costs of boxed columns perturbed from one solve to the next. So an optimum is only nearly one
// for the true costs, but Bound holds for those, and Polish closes the difference where it matters.
type Reoptimizer struct {
	*Meter
	*subproblem // the one that it works on
	whole       *subproblem

	lower, upper  []float64 // see AllowSubproblems
	nextNarrowing int       // the work from which to look for a subproblem
	sifter        treeSifter

	statuses []lp.BasisStatus // scratch
	ranges   []slackRange     // scratch
}

const (
	// treeDualTolerance is tighter than the usual one, since a bound is believed without a check.
	treeDualTolerance = 1e-8
	// treePerturbation is the relative size of the lasting changes to the costs.
	treePerturbation = 5e-7
	// treeStallLimit replaces stallLimit. A perturbation in the middle of a solve loosens the bound, and made the nodes
	// of degenerate models take two or three times the pivots.
	treeStallLimit = 1000
)

// NewReoptimizer returns a Reoptimizer for p, which is to be minimized. The first solve is by Polish.
func NewReoptimizer(p *lp.Problem) *Reoptimizer {
	whole := newSubproblem(p, nil)
	whole.numberWhole()
	return &Reoptimizer{Meter: &whole.e.Meter, subproblem: whole, whole: whole, sifter: treeSifter{share: firstShare}}
}

// Polish solves for the true costs with all the care of [Engine.Solve], from the given basis if there is one.
func (r *Reoptimizer) Polish(start *lp.Basis, method Method) lp.Status {
	if r.stopSifting(); start != nil {
		r.widenFully()
	}
	e := r.e
	r.leaveTableau()
	r.d.pricer.saveWeights()
	if start != nil {
		e.SetBasis(*start)
	}
	e.IterationLimit = math.MaxInt
	status := e.Solve(method)
	r.d.pricer.start()
	r.polished, r.current = true, false
	if status != lp.Optimal {
		e.restoreCosts()
		e.restoreBounds()
	}
	return status
}

// Refine follows a Polish that has found an optimum. It pivots away the smallest reduced costs of the wrong sign, which
// over wide ranges can add up to more than the gap that a search promises.
func (r *Reoptimizer) Refine() lp.Status {
	const dualTolerance, iterations = 1e-14, 200
	r.d.pricer.saveWeights()
	status := r.e.polish(tolerances{polishTolerance, dualTolerance}, iterations+r.e.m)
	r.d.pricer.start()
	return status
}

// Perturb changes the costs of the boxed nonbasic columns so that the basis stays optimal, with few ties.
func (r *Reoptimizer) Perturb(seed uint64) {
	r.widenFully()
	e := r.e
	e.random += random(seed)
	r.perturbedCost = append(r.perturbedCost[:0], e.form.Cost[:e.n]...)
	for j, c := range r.perturbedCost {
		// A change that is spread over a wider range is lost in the tolerance, and could pass for noise.
		const widest = 1000
		if width := max(e.upper[j]-e.lower[j], 1); width <= widest {
			r.perturbedCost[j] += float64(e.move[j]) * treePerturbation * (1 + math.Abs(c)) * (1 + e.random.next()) / width
		}
	}
	r.resetCosts(false)
}

func (r *Reoptimizer) resetCosts(polished bool) {
	r.e.restoreCosts()
	if !polished {
		copy(r.e.cost, r.perturbedCost)
	}
	r.polished, r.current = polished, false
}

// SetBounds changes the bounds of column j, which must not cross.
func (r *Reoptimizer) SetBounds(j int, lower, upper float64) {
	for !r.admits(j, lower, upper) {
		r.widen()
	}
	e, j := r.e, int(r.local[j])
	if j < 0 {
		return
	}
	e.form.SetColBounds(j, lower, upper)
	if r.onTableau {
		if !r.tableau.readBounds(j) {
			r.leaveTableau()
		}
		return
	}
	e.lower[j], e.upper[j] = e.form.Lower[j], e.form.Upper[j]
	if e.status[j] == lp.Basic {
		return
	}
	old := e.value[j]
	e.restByCost(j, e.dualTolerance)
	if e.status[j] == lp.Free || e.dualViolation(j) > e.dualTolerance {
		r.current = false
	}
	if r.current && e.value[j] != old {
		e.factors.AddColumn(e.spare, j, e.value[j]-old)
		e.work += 20
	}
}

// ChangeRows is that of the engine.
func (r *Reoptimizer) ChangeRows(drop []bool, added []*lp.Row) {
	r.dropSubproblems()
	r.leaveTableau()
	r.d.pricer.saveWeights()
	r.e.ChangeRows(drop, added)
	r.numberWhole()
	r.current = false
}

// Solve runs the dual method. It returns Stopped after the given number of iterations, when Poll says so,
// or as soon as Bound exceeds the cutoff. Infeasible is not confirmed: the caller tests the Multipliers.
func (r *Reoptimizer) Solve(cutoff float64, iterations int) lp.Status {
	for r.sifter.solves++; ; r.stopSifting() {
		before, rowWork := r.Iterations, r.d.rowWork
		status := r.solveSubproblem(cutoff, iterations)
		iterations -= r.Iterations - before
		r.noteSolve(r.Iterations-before, r.d.rowWork-rowWork)
		if r.priceSifted(status) {
			return status
		}
		if status != lp.Infeasible && r.Bound() > cutoff || status == lp.Stopped && (iterations <= 0 || r.stopped) {
			return lp.Stopped
		}
		r.sifter.noteMiss()
	}
}

func (r *Reoptimizer) solveSubproblem(cutoff float64, iterations int) lp.Status {
	e := r.e
	threshold := (cutoff - e.form.Offset) / e.form.CostUnit
	if r.onTableau {
		result := r.tableau.solve(threshold, iterations)
		e.farkas, e.Iterations = nil, e.Iterations+r.tableau.Iterations
		if r.chargeTableau(); result != stuck {
			return result.status()
		}
		r.leaveTableau()
	}
	work, before := e.work, e.Iterations
	status := r.solveSparse(threshold, iterations)
	r.sparseWork, r.sparseIterations = r.sparseWork+e.work-work, r.sparseIterations+e.Iterations-before
	return status
}

func (r *Reoptimizer) solveSparse(threshold float64, iterations int) lp.Status {
	e, d := r.e, r.d
	e.IterationLimit = e.Iterations + min(iterations, math.MaxInt-e.Iterations)
	e.renewHope()
	e.farkas, d.perturbed, d.degenerate, d.setbacks, d.barred = nil, false, 0, 0, 0
	d.patience = treeStallLimit
	d.history.hash += scramble(e.work) // with other bounds, an earlier basis is no cycle
	if !r.catchUp() {
		return lp.Stopped
	}
	defer e.spare.Clear()
	for nextLook := 0; ; {
		if e.work >= nextLook && threshold < lp.Inf {
			nextLook = e.work + len(e.status)
			if kernel.Dot(e.reducedCost, e.value) > threshold {
				if r.scaledBound() > threshold {
					return lp.Stopped
				}
				nextLook += 8 * len(e.status)
			}
		}
		switch result := d.step(); result {
		case proceed:
		case rebuild:
			if r.current = d.rebuild(true, true); !r.current {
				return lp.Stopped
			}
		default:
			return result.status()
		}
	}
}

// catchUp brings the basic values and their merits up to date with the bounds. It reports false if stopped.
func (r *Reoptimizer) catchUp() bool {
	e := r.e
	if !r.current || e.factors.Full() {
		e.spare.Clear()
		r.current = r.d.rebuild(!e.trustsFactors(), true)
		return r.current
	}
	if len(e.spare.Index) > 0 {
		e.ftran(e.spare)
		for _, i := range e.spare.Index {
			e.basicValue[i] -= e.spare.Value[i]
		}
		e.spare.Clear()
	}
	e.readBasicBounds()
	r.d.pricer.rateAll()
	e.work += e.m
	return true
}

// trueReducedCost is the reduced cost of variable j for its true cost and the current duals.
func (r *Reoptimizer) trueReducedCost(j int) float64 {
	if r.onTableau {
		return r.tableau.reducedCostOf(j)
	}
	return r.e.reducedCost[j] - r.e.cost[j] + r.e.form.Cost[j]
}

// Bound returns a lower bound on the objective, for the true costs, wherever a solve has ended. Since
// [A I]·z is zero, the objective equals the reduced costs times z, and each term is least at a bound.
func (r *Reoptimizer) Bound() float64 {
	return (r.scaledBound()+r.sifter.loss)*r.e.form.CostUnit + r.e.form.Offset
}

func (r *Reoptimizer) scaledBound() (sum float64) {
	if r.onTableau {
		return r.tableau.bound()
	}
	e := r.e
	for _, j := range e.basic {
		e.reducedCost[j] = 0 // the pivots leave anything there
	}
	size := len(e.reducedCost)
	cost, trueCost := e.cost[:size], e.form.Cost[:size]
	for j, d := range e.reducedCost {
		sum += e.leastTerm(j, d+(trueCost[j]-cost[j]))
	}
	e.work += size + e.m
	return sum
}

// Objective returns the true objective of the basic solution, wherever a solve has ended. It is near Bound, unless
// altered costs have made that loose.
func (r *Reoptimizer) Objective() float64 {
	e := r.e
	values, costs := e.value, e.form.Cost
	if r.onTableau {
		values, costs = r.tableau.value, r.tableau.cost
	}
	sum := kernel.Dot(costs, values)
	if !r.onTableau {
		sum += kernel.Gather(costs, e.basic, e.basicValue)
	}
	e.work += len(values)/cellsPerWork + e.m/2
	return sum*e.form.CostUnit + e.form.Offset
}

// Point puts in x the values at an optimum of the columns among the Variables.
func (r *Reoptimizer) Point(x []float64) {
	e := r.e
	values := e.value
	if r.onTableau {
		values = r.tableau.point()
	}
	unit, inWhole := e.form.Unit[:e.n], r.inWhole[:e.n]
	for j, v := range values[:e.n] {
		x[inWhole[j]] = v * unit[j]
	}
	basic, rows := r.basics()
	for i, j := range basic {
		if int(j) < e.n {
			x[inWhole[j]] = min(max(rows.Value[i], e.form.Lower[j]), e.form.Upper[j]) * unit[j]
		}
	}
	e.work += e.n/2 + e.m
}

// basics returns the basic variables by position, with their values and weights.
func (r *Reoptimizer) basics() ([]int32, *kernel.Rows) {
	if r.onTableau {
		return r.tableau.basic, &r.tableau.rows
	}
	return r.e.basic, &r.d.pricer.rows
}

// ReducedCost returns the reduced cost of column j that goes with Bound, which has been called. It is zero for
// a fixed column that is not among the Variables.
func (r *Reoptimizer) ReducedCost(j int) float64 {
	switch k := int(r.local[j]); k {
	case leftOut:
		return 0
	case siftedOut:
		return r.sifter.reducedCost[j] * r.e.form.CostUnit / r.whole.e.form.Unit[j]
	default:
		j = k
	}
	return r.trueReducedCost(j) * r.e.form.CostUnit / r.e.form.Unit[j]
}

// Dual returns the dual of row i that goes with Bound.
func (r *Reoptimizer) Dual(i int) float64 { return -r.ReducedCost(r.whole.e.n + i) }

// Multipliers fills y with the duals that go with Bound or, after Infeasible, with the Farkas multipliers.
func (r *Reoptimizer) Multipliers(status lp.Status, y []float64) {
	e, all := r.e, y
	y = y[:e.m]
	switch {
	case status != lp.Infeasible:
		for i := range y {
			y[i] = -r.trueReducedCost(e.n+i) * e.form.CostUnit / e.form.Unit[e.n+i]
		}
	case e.farkas != nil:
		copy(y, e.farkas)
	case r.onTableau:
		r.tableau.leavingWeights(y)
		for i := range y {
			y[i] /= e.form.Unit[e.n+i]
		}
	default:
		clear(y)
		for _, slot := range e.rho.Index {
			i := int(e.factors.RowAt[slot])
			y[i] = r.d.ratio.filter.Sign * e.rho.Value[slot] / e.form.Unit[e.n+i]
		}
	}
	if r.outer != nil {
		clear(all[e.m:])
		for i, j := range slices.Backward(r.inWhole[e.n:]) {
			y[i], all[int(j)-r.whole.e.n] = 0, y[i]
		}
	}
}

// Status returns the basis status of column j or, from the number of columns on, of a row.
func (r *Reoptimizer) Status(j int) lp.BasisStatus {
	switch k, isRow := int(r.local[j]), j >= r.whole.e.n; {
	case k >= 0 && isRow:
		return standard.Mirror(r.statusOf(k))
	case k >= 0:
		return r.statusOf(k)
	case isRow:
		return lp.Basic
	default:
		return lp.AtLower
	}
}

// Basic returns the variable at a basis position, numbered as for Status, and about the squared norm of its
// row of B⁻¹. There is a position for each row among the Variables.
func (r *Reoptimizer) Basic(position int) (j int, weight float64) {
	basic, rows := r.basics()
	return int(r.inWhole[basic[position]]), rows.Weight[position]
}

// Factor hands the basis to the engine of the whole problem and factors it, if need be. It reports false if Poll has
// stopped it.
func (r *Reoptimizer) Factor() bool {
	r.widenFully()
	r.leaveTableau()
	return r.e.factored || r.catchUp()
}

// TableauRow overwrites weights with the multiples of the rows that add up to the row of the tableau at a
// basis position. Its basic variable has the coefficient ±1 there. Factor has been called. A row that has long been
// slack may give no multiples.
func (r *Reoptimizer) TableauRow(position int, weights *lp.Row) {
	e := r.e
	weights.Index, weights.Value = weights.Index[:0], weights.Value[:0]
	if position < e.factors.Omitted() {
		return
	}
	e.computeRho(position)
	for _, slot := range e.rho.Index {
		i := e.factors.RowAt[slot]
		weights.Index = append(weights.Index, i)
		weights.Value = append(weights.Value, e.rho.Value[slot]*e.form.Unit[e.basic[position]]/e.form.Unit[e.n+int(i)])
	}
}

// PerturbLike takes over the perturbed costs of a Reoptimizer of the same problem, so that each can load the
// other's bases.
func (r *Reoptimizer) PerturbLike(other *Reoptimizer) {
	r.whole.perturbedCost = other.whole.perturbedCost
}
