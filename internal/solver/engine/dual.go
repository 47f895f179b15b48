package engine

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/kernel"
	"github.com/simplex/simplex/internal/solver/lu"
)

// dual is the dual simplex method.
type dual struct {
	*Engine
	pricer  dualPricer
	ratio   dualRatio
	history history
	helper  *lu.Helper
	sifter  sifter
	omitter rowOmitter

	artificial []int32 // the variables that sifting has given a second bound
	rowWork    int     // the work that has gone into pivot rows

	altered    bool // the costs are not the true ones
	implied    bool // some variables have implied bounds
	maySift    bool
	perturbed  bool
	degenerate int // pivots in a row that did not move
	patience   int // how many of those count as a stall
	barred     int // rows set aside since the last pivot for want of a usable one
	setbacks   int // repeated bases and refused pivots in this run
}

// runDual runs the dual simplex method. When it returns Optimal the basis is primal feasible, and the
// true costs are back, for which it may not be dual feasible.
func (e *Engine) runDual(perturb bool) lp.Status {
	d := e.startDual()
	defer d.helper.Stop()
	if perturb {
		d.perturbCosts()
		d.imposeImpliedBounds()
	}
	result := d.phaseOneIfNeeded()
	if result == optimal {
		result = d.phaseTwo()
	}
	if d.altered {
		e.restoreCosts()
		if e.factored {
			e.computeReducedCosts()
		}
	}
	return result.status()
}

// startDual readies the dual method for a run.
func (e *Engine) startDual() *dual {
	if e.dual == nil {
		e.dual = &dual{Engine: e, pricer: newDualPricer(e), ratio: newDualRatio(e.columns, &e.tolerances)}
		if e.settings.OmitRows {
			e.dual.omitter.lastUsed = make([]int, e.m)
		}
	}
	d := e.dual
	d.altered, d.perturbed, d.degenerate, d.setbacks = false, false, 0, 0
	d.implied, d.patience = false, stallLimit
	if d.helper == nil || d.helper.Started() {
		d.helper = &lu.Helper{Factors: e.factors, Parallel: e.settings.Parallel}
	}
	d.pricer.start()
	return d
}

func (o outcome) status() lp.Status {
	switch o {
	case optimal:
		return lp.Optimal
	case infeasible:
		return lp.Infeasible
	case unbounded:
		return lp.Unbounded
	case stopped:
		return lp.Stopped
	default:
		return lp.Failed
	}
}

// freeBox is the bound of a free variable in phase one. It is large so that those become basic early.
const freeBox = 1000

// phaseOneIfNeeded looks for a dual feasible basis. It solves the problem with every variable boxed
// around zero, on the sides where it has no bound: any basis of that is dual feasible, and its optimum
// minimizes the true dual infeasibility. Whatever is left over is shifted away by the second phase.
func (d *dual) phaseOneIfNeeded() outcome {
	d.computeReducedCosts()
	needed := false
	for j := range d.status {
		if d.dualViolation(j) > d.dualTolerance && !d.boxed(j) {
			needed = true
			break
		}
	}
	if !needed || d.settings.LikelyInfeasible || d.settings.NearOptimum {
		return optimal
	}
	for j := range d.lower {
		down, up := float64(kernel.One(d.lower[j] == -lp.Inf)), float64(kernel.One(d.upper[j] == lp.Inf))
		if down+up == 2 {
			down, up = freeBox, freeBox
		}
		d.lower[j], d.upper[j] = -down, up
	}
	d.applyBounds()
	d.phaseOne = true
	result := d.iterate()
	d.phaseOne = false
	d.restoreBounds()
	if d.implied {
		d.imposeImpliedBounds()
	}
	if result == stopped {
		return stopped
	}
	return optimal
}

// phaseTwo drives the basic variables into their bounds.
func (d *dual) phaseTwo() outcome {
	d.maySift = true
	d.sifter.iterations, d.sifter.work, d.sifter.rowWork = d.Iterations, d.work, d.rowWork
	result := d.iterate()
	d.maySift = false
	if d.sifting() || len(d.artificial) > 0 {
		d.widen()
		d.dropArtificialBounds(true)
		if result != stopped {
			result = d.iterate()
		}
	}
	if !d.implied {
		return result
	}
	// No optimum rests on an implied bound, but a proof of infeasibility may lean on one.
	d.implied = false
	d.restoreBounds()
	if result == stopped {
		return stopped
	}
	return d.iterate()
}

// iterate makes pivots until recomputed values confirm an outcome. That takes fresh factors, except for an
// optimum that is only a few updates away from them.
func (d *dual) iterate() outcome {
	for fresh, mayOmit := false, false; ; {
		if !d.rebuild(fresh || !d.trustsFactors(), mayOmit) {
			return stopped
		}
		result, before := proceed, d.Iterations
		for result == proceed {
			result = d.step()
		}
		mayOmit = result == rebuild && d.settings.OmitRows
		if result != rebuild && d.factors.Omitted() > 0 {
			// Every outcome is confirmed with all the rows.
			if d.factored = false; result == stopped {
				return stopped
			}
			continue
		}
		if result == infeasible && d.factors.Updates() == 0 && !d.phaseOne {
			// No variable can repair the leaving row, and its rho proves as much.
			d.farkas = d.rowWeights(d.rho, d.ratio.filter.Sign)
		}
		if result == stopped || result != rebuild && d.factors.Updates() == 0 || result == optimal && d.Iterations == before {
			return result
		}
		fresh = result != optimal
	}
}

// rebuild recomputes all that the pivots have been updating, from fresh factors if asked. Those may omit rows if allowed.
func (d *dual) rebuild(fresh, mayOmit bool) bool {
	if d.maySift {
		d.sift()
	}
	d.pricer.saveWeights()
	var omit []bool
	if fresh && mayOmit {
		omit = d.chooseOmitted()
	}
	if fresh && !d.refactorWithout(omit) {
		return false
	}
	d.computeReducedCosts()
	d.correctReducedCosts()
	d.computeValues()
	d.pricer.restoreWeights()
	d.ratio.listFree()
	d.barred = 0
	return true
}

// step makes one pivot of the dual simplex method.
func (d *dual) step() outcome {
	position, ok := d.chooseLeavingRow()
	switch {
	case !ok && d.barred == 0:
		return d.checkOmitted()
	case !ok || d.givesUp(d.setbacks):
		return stuck
	case !d.mayIterate():
		return stopped
	}
	bound, violation := d.violatedBound(position)
	// The weights change only where the pivot column has an entry.
	d.helper.Tau.Partial = d.column.UsualCount() < denseUpdateShare*float64(d.factors.Size())
	d.helper.Offer(&d.helper.Tau, d.extra, d.rho)
	entering, result := d.chooseEnteringColumn(position, violation)
	if result == proceed {
		d.computeColumns(entering)
	}
	d.factors.Complete(d.helper.Finish(&d.helper.Tau), d.column.Index)
	d.charge(d.extra)
	if result != proceed {
		return result
	}
	if !d.pivotsAgree(position, entering) {
		return d.refuse(position)
	}
	d.update(position, entering, bound)
	if !d.perturbed && d.degenerate > d.patience {
		d.perturbCosts()
		return rebuild
	}
	if d.wantsRefactor() {
		return rebuild
	}
	return proceed
}

// chooseLeavingRow picks the basis position to leave, and computes its rho.
func (d *dual) chooseLeavingRow() (int, bool) {
	for {
		position, ok := d.pricer.best()
		if !ok {
			return 0, false
		}
		d.computeRho(position)
		if d.pricer.confirm(position) {
			return position, true
		}
	}
}

// chooseEnteringColumn computes the pivot row and runs the ratio test on it.
func (d *dual) chooseEnteringColumn(position int, violation float64) (int, outcome) {
	work := d.row.compute(d.rho, d.factors.RowAt)
	d.work, d.rowWork = d.work+work, d.rowWork+work
	entering, ok := d.ratio.choose(violation, math.Sqrt(d.pricer.rows.Weight[position]), d.minPivot())
	d.work += d.ratio.work()
	if s := &d.sifter; d.sifting() && (!ok || math.Abs(d.reducedCost[entering]) > s.limit) {
		s.strained = true
		return 0, rebuild
	}
	if !ok {
		return 0, infeasible
	}
	return entering, proceed
}

// computeColumns computes the pivot column, and what the bound flips take from the basic values.
func (d *dual) computeColumns(entering int) {
	if len(d.ratio.flips) == 0 {
		d.computePivotColumn(entering)
		return
	}
	d.spare.Clear()
	for _, j := range d.ratio.flips {
		d.factors.AddColumn(d.spare, int(j), float64(d.move[j])*(d.upper[j]-d.lower[j]))
	}
	d.work += 40 * len(d.ratio.flips)
	d.helper.Offer(&d.helper.Flips, d.spare, nil)
	d.computePivotColumn(entering)
	d.charge(d.helper.Finish(&d.helper.Flips))
}

// violatedBound returns the bound that a basic variable violates, and its value minus that bound.
func (d *dual) violatedBound(position int) (lp.BasisStatus, float64) {
	v := d.basicValue[position]
	if v < d.basicLower[position] {
		return lp.AtLower, v - d.basicLower[position]
	}
	return lp.AtUpper, v - d.basicUpper[position]
}

// refuse turns down an inaccurate pivot. With fresh factors the row is set aside for now.
func (d *dual) refuse(position int) outcome {
	if d.factors.Updates() > 0 {
		return rebuild
	}
	d.pricer.bar(position)
	d.barred++
	d.setbacks++
	return proceed
}

// update carries out the pivot.
func (d *dual) update(position, entering int, bound lp.BasisStatus) {
	leaving, pivot := int(d.basic[position]), d.column.Value[position]
	d.updateReducedCosts(entering, leaving, bound)
	d.flipBounds()

	target := d.basicLower[position]
	if bound == lp.AtUpper {
		target = d.basicUpper[position]
	}
	step := (d.basicValue[position] - target) / pivot
	d.pricer.move(position, step)
	d.exchange(position, entering, d.value[entering]+step, bound)
	d.pricer.rate(int32(position))
	d.noteUse(entering)
	d.noteUse(leaving)
	if d.history.repeats(entering, leaving) {
		d.setbacks++
		d.perturbTies()
	}
}

func (d *dual) updateReducedCosts(entering, leaving int, bound lp.BasisStatus) {
	step := d.reducedCost[entering] / d.row.value[entering]
	if (step < 0) == (bound == lp.AtUpper) && step != 0 {
		// The ratio test tolerated a reduced cost of the wrong sign. Do not step backwards.
		d.shiftCost(entering, 0)
		step = 0
	}
	d.degenerate++
	if math.Abs(step) > negligibleStep {
		d.degenerate = 0
	}
	if step != 0 {
		d.row.subtractFrom(d.reducedCost, step)
	}
	d.reducedCost[leaving] = -step
}

// flipBounds moves the variables that the ratio test passed to their other bounds.
func (d *dual) flipBounds() {
	if len(d.ratio.flips) == 0 {
		return
	}
	for _, j := range d.ratio.flips {
		d.flip(int(j))
	}
	d.pricer.subtract(d.spare)
}
