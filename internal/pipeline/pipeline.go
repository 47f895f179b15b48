package pipeline

import (
	"context"

	"github.com/simplex/simplex/internal/check"
	"github.com/simplex/simplex/internal/engine"
	"github.com/simplex/simplex/internal/lp"
)

// Solve returns a verdict on p that has passed the check, or else the status Stopped or Failed.
// It does not modify p.
func Solve(ctx context.Context, p *lp.Problem, o Options) (*lp.Result, check.Report) {
	method := engine.Dual
	if o.Method == Primal {
		method = engine.Primal
	}
	var report check.Report
	basis, iterations := o.Basis, 0
	for _, settings := range []engine.Settings{{}, {Careful: true}, {Careful: true, NoScaling: true}} {
		e := engine.New(p, settings)
		e.Iterations = iterations
		if o.LimitIterations {
			e.IterationLimit = o.IterationLimit
		}
		e.Poll = func() bool {
			if o.Progress != nil {
				o.Progress(e.Progress())
			}
			return ctx.Err() == nil
		}
		if basis != nil {
			e.SetBasis(*basis)
		}
		r := e.Result(e.Solve(method))
		if r.Status == lp.Stopped {
			return r, check.Report{}
		}
		if report = check.Verify(p, r); report.Passed {
			return r, report
		}
		basis, iterations, method = r.Basis, r.Iterations, engine.Primal
	}
	return &lp.Result{Iterations: iterations, Basis: basis}, report
}
