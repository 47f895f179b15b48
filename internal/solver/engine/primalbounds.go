package engine

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/kernel"
)

// boundPerturbation is the relative size of the random room that keeps basic variables off their bounds.
const boundPerturbation = 5e-7

const (
	// stallLimit is the number of pivots in a row without a move that brings on perturbation.
	stallLimit = 50
	// negligibleStep is the longest step that does not count as a move.
	negligibleStep = 1e-11
	// absorbLimit is the largest violation, in tolerances, that counts as rounding once the basis has
	// been feasible. A larger one means going back to phase one.
	absorbLimit = 1000
)

// perturbBounds widens the bounds of the basic variables, and from now on of those that enter.
func (p *primal) perturbBounds() {
	p.perturbing = true
	for i := range p.basic {
		p.perturb(i)
	}
}

func (p *primal) perturb(position int) {
	j := p.basic[position]
	if p.form.Lower[j] == p.form.Upper[j] {
		return
	}
	room := boundPerturbation * (1 + p.random.next()) * p.primalTolerance / workingTolerance
	if lower := p.lower[j]; lower == p.form.Lower[j] {
		p.lower[j] -= room * (1 + math.Abs(lower))
	}
	if upper := p.upper[j]; upper == p.form.Upper[j] {
		p.upper[j] += room * (1 + math.Abs(upper))
	}
	p.basicLower[position], p.basicUpper[position] = p.lower[j], p.upper[j]
	p.altered = true
}

// widen moves a bound of a basic variable out to its value, and further by room.
func (p *primal) widen(position int, bound lp.BasisStatus, room float64) {
	j, v := p.basic[position], p.basicValue[position]
	if bound == lp.AtLower {
		p.lower[j], p.basicLower[position] = v-room, v-room
	} else {
		p.upper[j], p.basicUpper[position] = v+room, v+room
	}
	p.altered = true
}

// absorbViolations widens the bounds that rounding has taken a basic variable a little beyond.
func (p *primal) absorbViolations() {
	for i, v := range p.basicValue {
		below, above := p.basicLower[i]-v, v-p.basicUpper[i]
		if below > p.primalTolerance && below < absorbLimit*p.primalTolerance {
			p.widen(i, lp.AtLower, p.random.next()*p.primalTolerance)
		} else if above > p.primalTolerance && above < absorbLimit*p.primalTolerance {
			p.widen(i, lp.AtUpper, p.random.next()*p.primalTolerance)
		}
	}
}

// watchDegeneracy is called after each pivot. It perturbs the bounds when the method stalls or cycles.
func (p *primal) watchDegeneracy(leave blocker, repeated bool) {
	p.degenerate++
	if leave.step > negligibleStep {
		p.degenerate = 0
	}
	p.setbacks += kernel.One(repeated)
	switch {
	case !p.perturbing && (repeated || p.degenerate > stallLimit):
		p.perturbBounds()
	case p.perturbing:
		p.perturb(leave.position)
	}
}
