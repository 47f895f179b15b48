package solver

import (
	"context"
	"math"

	"github.com/simplex/simplex/internal/check"
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/conflict"
	"github.com/simplex/simplex/internal/solver/engine"
)

// Conflict is an irreducible infeasible set of a problem.
type Conflict = conflict.Set

// FindConflict returns a conflict of p with the status Infeasible. The status is Optimal if p is feasible,
// and otherwise Stopped or Failed. The limit on iterations is for all the solves together.
func FindConflict(ctx context.Context, p *lp.Problem, o Options) (*Conflict, lp.Status) {
	if ctx.Err() != nil {
		return nil, lp.Stopped
	}
	if !o.LimitIterations {
		o.IterationLimit, o.LimitIterations = math.MaxInt, true
	}
	// Most of the subproblems leave bounds out, so a vertex on a huge one cannot be avoided.
	o.Exact, o.Ranging = o.Exact || hasHugeBound(p), false
	set, status := conflict.Find(p, (&judge{ctx, o}).decide, o.Exact)
	if status == lp.Failed && !o.Exact {
		o.Exact = true
		return FindConflict(ctx, p, o)
	}
	return set, status
}

// A judge has the last word on whether a problem is feasible. Its options count down the iterations left.
type judge struct {
	ctx     context.Context
	options Options
}

// decide is a conflict.Judge.
func (j *judge) decide(p *lp.Problem, warm *engine.Engine) conflict.Verdict {
	r := j.solveInFloats(p, warm)
	j.options.IterationLimit -= r.Iterations
	if !needsFractions(r, check.Report{}, j.options) {
		return conflict.Verdict{Status: r.Status, Farkas: r.Farkas}
	}
	r.Iterations = 0
	a := solveInFractions(j.ctx, p, r, j.options, 0)
	j.options.IterationLimit -= a.Iterations
	return conflict.Verdict{Status: a.Status, Exact: a.Exact}
}

func (j *judge) solveInFloats(p *lp.Problem, warm *engine.Engine) *lp.Result {
	o := j.options
	o.FloatsOnly = true
	if warm == nil {
		r, _ := solveInFloats(j.ctx, p, o)
		return r
	}
	warm.Poll = func() bool { return j.ctx.Err() == nil }
	warm.Iterations, warm.IterationLimit = 0, o.IterationLimit
	r := warm.Result(warm.Solve(engine.Dual))
	if r.Status == lp.Stopped || check.VerifyStrictly(p, r).Passed {
		return r
	}
	again, _ := solveInFloats(j.ctx, p, Options{Threads: 1, FloatsOnly: true, IterationLimit: o.IterationLimit - r.Iterations, LimitIterations: true})
	again.Iterations += r.Iterations
	return again
}
