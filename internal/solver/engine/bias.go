package engine

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
)

const (
	// farRatio is how many times further than its other bound a variable's bound must be to count as far.
	farRatio = 100
	// maxRays is the number of rays of zero cost after which biasing is given up.
	maxRays = 200
)

// BiasedDuals returns duals for an optimum whose proof suffers from far bounds, or nil if it finds none.
// It leaves the engine with another problem.
//
// A reduced cost that should be zero comes out as rounding noise of either sign, and the duality gap has
// that noise times the distance to the bound on its side: with a bound of 10¹⁰ that spoils the proof. So
// each cost is moved by bias, well above the noise, such that the duals for the moved costs give the true
// reduced cost the harmless sign. That cannot work for a variable on a ray of zero cost, or with two far
// bounds; those are left to chance.
func (e *Engine) BiasedDuals(bias float64) []float64 {
	moved := make([]float64, e.n)
	for j, v := range e.point() {
		v /= e.form.Unit[j]
		below, above := finiteOrZero(v-e.form.Lower[j]), finiteOrZero(e.form.Upper[j]-v)
		switch {
		case above > farRatio*(1+below):
			moved[j], e.form.Upper[j] = -bias, lp.Inf
		case below > farRatio*(1+above):
			moved[j], e.form.Lower[j] = bias, -lp.Inf
		}
		e.form.Cost[j] += moved[j]
	}
	e.dualTolerance = bias / 4
	e.IterationLimit = min(e.IterationLimit, e.Iterations+1000+e.m)
	for range maxRays {
		e.restoreCosts()
		e.restoreBounds()
		switch e.runPrimal(false) {
		case lp.Optimal:
			return e.duals()
		case lp.Unbounded:
			for j, v := range e.ray {
				if v != 0 {
					e.form.Cost[j], moved[j] = e.form.Cost[j]-moved[j], 0
				}
			}
		default:
			return nil
		}
	}
	return nil
}

func finiteOrZero(v float64) float64 {
	if math.IsInf(v, 0) {
		return 0
	}
	return v
}
