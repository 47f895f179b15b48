// Package barrier is a primal-dual interior-point method: Mehrotra's predictor and corrector, with Gondzio's
// further correctors. It finds a point close to an optimum, from which package crossover finds a basis. It gives
// no verdict: on a problem without an optimum it only gives up.
//
// Each bound makes a pair: the distance of its variable from it, and its multiplier. Both stay positive. At an
// optimum the equations of the problem and of its dual hold, and each pair has the product zero. An iteration
// takes a Newton step towards those equations, and towards products that are all equal and smaller than their
// mean, which is called mu. Its cost is that of one Cholesky factorization and a few solves (system.go).
package barrier

import (
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/cholesky"
	"github.com/simplex/simplex/internal/solver/cores"
	"github.com/simplex/simplex/internal/solver/standard"
)

// A Meter counts what the method does, and stops it.
type Meter interface {
	// Spend counts work, in units of about one sparse multiply-add. It returns false to stop the method.
	Spend(work int) bool
	// Iterate counts an iteration that is about to start. It returns false to stop the method.
	Iterate(lp.Progress) bool
	// Stopped reports whether to stop. Several goroutines may call it at once.
	Stopped() bool
}

// Options are the means and limits of the method.
type Options struct {
	Meter Meter
	// Memory is the most bytes to use.
	Memory int64
	// Cores are those to use. How many of them are free changes no result.
	Cores *cores.Pool
}

func (o Options) cholesky() cholesky.Options {
	return cholesky.Options{Cores: o.Cores, Stop: o.Meter.Stopped}
}

// Solve runs the method on a plan that fits, and uses the plan up. It returns a point that is worth a crossover, or
// else nil, and reports whether that has converged.
func (p *Plan) Solve() (point *standard.Point, converged bool) {
	m, s := p.model, p.system
	p.model, p.system = nil, nil
	s.allocate(p.options.cholesky(), m)
	return newMethod(m, s, p.options.Meter).run()
}
