package engine

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/kernel"
)

// primal is the primal simplex method. While basic variables are out of bounds it is in phase one, and
// minimizes the sum of their violations: the cost of each is −1 below its bounds and +1 above them.
type primal struct {
	*Engine
	pricer  primalPricer
	ratio   primalRatio
	history history

	violated     int  // the number of basic variables with a phase-one cost
	feasibleOnly bool // stop at the first feasible basis
	wasFeasible  bool
	perturbing   bool // variables have their bounds widened as they become basic
	altered      bool // the bounds are not the true ones
	degenerate   int  // pivots in a row that did not move
	barred       int  // columns set aside since the last rebuild for want of a usable pivot
	setbacks     int  // repeated bases and refused pivots in this run
}

// runPrimal runs the primal simplex method. When it returns Optimal the basis is dual feasible, and the
// true bounds are back, for which it may not be primal feasible.
func (e *Engine) runPrimal(perturb bool) lp.Status {
	if e.primal == nil {
		e.primal = &primal{Engine: e, pricer: newPrimalPricer(e)}
	}
	p := e.primal
	p.feasibleOnly = false
	result := p.run(perturb)
	if result == unbounded && e.primalInfeasibilities() > 0 {
		// The ray holds whatever the bounds are, but its starting point must meet the true ones.
		p.feasibleOnly = true
		if result = p.run(false); result == optimal {
			result = unbounded
		}
	}
	return result.status()
}

func (p *primal) run(perturb bool) outcome {
	p.altered, p.perturbing, p.wasFeasible, p.degenerate, p.setbacks = false, false, false, 0, 0
	if !p.refactor() {
		return stopped
	}
	p.pricer.start()
	if perturb {
		p.perturbBounds()
	}
	result := p.iterate()
	if result == infeasible && p.dualTolerance > proofTolerance {
		// A reduced cost of the wrong sign would spoil the proof, however small.
		tolerance := p.dualTolerance
		p.dualTolerance = proofTolerance
		result = p.iterate()
		p.dualTolerance = tolerance
	}
	if result == infeasible {
		p.farkas = p.rowWeights(p.full, 1)
	}
	p.phaseOne = false
	p.restoreCosts()
	if p.altered {
		p.restoreBounds()
		if p.factored {
			p.computeValues()
		}
	}
	return result
}

// proofTolerance is the largest reduced cost of the wrong sign in a proof of infeasibility.
const proofTolerance = 1e-11

// iterate makes pivots until fresh factors confirm an outcome.
func (p *primal) iterate() outcome {
	for {
		if !p.rebuild() {
			return stopped
		}
		if p.feasibleOnly && !p.phaseOne {
			return optimal
		}
		result, before := proceed, p.Iterations
		for result == proceed {
			result = p.step()
		}
		if result == stopped || result != rebuild && p.Iterations == before {
			return result
		}
	}
}

// rebuild refactors, recomputes all that the pivots have been updating, and settles the phase.
func (p *primal) rebuild() bool {
	if !p.refactor() {
		return false
	}
	p.computeValues()
	if p.wasFeasible {
		p.absorbViolations()
	}
	p.violated = p.primalInfeasibilities()
	if p.phaseOne = p.violated > 0; p.phaseOne {
		clear(p.cost)
		for i, j := range p.basic {
			p.cost[j] = p.side(i)
		}
	} else {
		p.wasFeasible = true
		p.restoreCosts()
	}
	p.computeReducedCosts()
	p.pricer.followAll()
	p.barred = 0
	return true
}

// side returns the phase-one cost of a basis position.
func (p *primal) side(i int) float64 {
	v := p.basicValue[i]
	return float64(kernel.One(v > p.basicUpper[i]+p.primalTolerance) - kernel.One(v < p.basicLower[i]-p.primalTolerance))
}

// step makes one pivot of the primal simplex method, or moves a variable to its other bound.
func (p *primal) step() outcome {
	entering, ok := p.chooseEnteringColumn()
	switch {
	case !ok && p.barred > 0 || p.givesUp(p.setbacks):
		return stuck
	case !ok && p.phaseOne:
		return infeasible
	case !ok:
		return optimal
	case !p.mayIterate():
		return stopped
	}
	direction := -math.Copysign(1, p.reducedCost[entering])
	leave := p.ratio.choose(p, entering, direction)
	switch leave.position {
	case nothingBlocks:
		if p.phaseOne {
			return p.refuse(entering)
		}
		return p.proveUnbounded(entering, direction)
	case ownBound:
		p.flipEntering(entering, direction)
	default:
		p.computeRho(leave.position)
		p.work += p.row.compute(p.rho, p.factors.RowAt)
		if !p.pivotsAgree(leave.position, entering) {
			return p.refuse(entering)
		}
		p.update(entering, direction, leave)
	}
	if p.phaseOne {
		p.updatePhaseOneCosts()
	}
	if p.phaseOne && p.violated == 0 || p.wantsRefactor() {
		return rebuild
	}
	return proceed
}

// chooseEnteringColumn picks the variable to enter, and computes its pivot column.
func (p *primal) chooseEnteringColumn() (int, bool) {
	for {
		entering, ok := p.pricer.best()
		if !ok {
			return 0, false
		}
		p.computePivotColumn(entering)
		if p.pricer.confirm(entering) {
			return entering, true
		}
	}
}

// refuse turns down an inaccurate pivot. With fresh factors the column is set aside for now.
func (p *primal) refuse(entering int) outcome {
	if p.factors.Updates() > 0 {
		return rebuild
	}
	p.pricer.bar(entering)
	p.barred++
	p.setbacks++
	return proceed
}

// proveUnbounded is called when nothing blocks the entering variable: its edge is then a ray.
func (p *primal) proveUnbounded(entering int, direction float64) outcome {
	if p.factors.Updates() > 0 {
		return rebuild
	}
	ray := make([]float64, p.m+p.n)
	ray[entering] = direction
	for _, i := range p.column.Index {
		ray[p.basic[i]] = -direction * p.column.Value[i]
	}
	p.ray = p.cleanRay(ray)
	return unbounded
}

func (p *primal) moveBasics(step float64) {
	column := p.column.Value
	for _, i := range p.column.Index {
		p.basicValue[i] -= step * column[i]
	}
	p.work += 8 * len(p.column.Index)
}

func (p *primal) flipEntering(entering int, direction float64) {
	p.moveBasics(direction * (p.upper[entering] - p.lower[entering]))
	p.flip(entering)
	p.pricer.follow(entering)
	p.Iterations++
}

// update carries out the pivot.
func (p *primal) update(entering int, direction float64, leave blocker) {
	leaving := int(p.basic[leave.position])
	if leave.step < 0 {
		// The ratio test tolerated a value beyond its bound. Do not step backwards.
		p.widen(leave.position, leave.bound, 0)
		leave.step = 0
	}
	step := direction * leave.step
	p.moveBasics(step)

	dualStep := p.reducedCost[entering] / p.column.Value[leave.position]
	p.pricer.update(entering, leave.position, dualStep)
	p.reducedCost[leaving] = -dualStep
	if p.phaseOne && p.cost[leaving] != 0 {
		p.reducedCost[leaving] -= p.cost[leaving]
		p.cost[leaving] = 0
		p.violated--
	}
	p.exchange(leave.position, entering, p.value[entering]+step, leave.bound)
	p.pricer.follow(entering)
	p.pricer.follow(leaving)
	p.watchDegeneracy(leave, p.history.repeats(entering, leaving))
}

// updatePhaseOneCosts follows the variables that the last step took across a bound.
func (p *primal) updatePhaseOneCosts() {
	change := p.spare
	change.Clear()
	for _, i := range p.column.Index {
		j := p.basic[i]
		if old, side := p.cost[j], p.side(int(i)); side != old {
			change.Set(i, side-old)
			p.cost[j] = side
			p.violated += kernel.One(side != 0) - kernel.One(old != 0)
		}
	}
	if len(change.Index) == 0 {
		return
	}
	p.btran(change)
	p.work += p.row.compute(change, p.factors.RowAt)
	p.pricer.subtractRow()
}
