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

// decide is a conflict.Judge. It settles doubt as a solve does, but a doubtful proof of infeasibility always gives
// way to one in fractions: even if the verdict is right, the proof may leave out a member that is needed.
func (j *judge) decide(p *lp.Problem, warm *engine.Engine) conflict.Verdict {
	r, report := j.solveInFloats(p, warm)
	j.options.IterationLimit -= r.Iterations
	r.Iterations = 0
	a := &Answer{Result: *r, Report: report}
	switch inDoubt := report.Doubt != ""; {
	case needsFractions(r, check.Report{}, j.options) || inDoubt && r.Status == lp.Infeasible:
		a = solveInFractions(j.ctx, p, r, j.options, 0)
	case inDoubt:
		a = settleInFractions(j.ctx, p, a, j.options)
	}
	j.options.IterationLimit -= a.Iterations
	return conflict.Verdict{Status: a.Status, Farkas: a.Farkas, Exact: a.Exact}
}

func (j *judge) solveInFloats(p *lp.Problem, warm *engine.Engine) (*lp.Result, check.Report) {
	o := j.options
	o.FloatsOnly = o.Exact // fractions follow anyway
	if warm == nil {
		return solveInFloats(j.ctx, p, o)
	}
	warm.Poll = func() bool { return j.ctx.Err() == nil }
	warm.Iterations, warm.IterationLimit = 0, o.IterationLimit
	r := warm.Result(warm.Solve(engine.Dual))
	if r.Status == lp.Stopped {
		return r, check.Report{}
	}
	s := &run{ctx: j.ctx, sign: 1, iterations: r.Iterations, options: Options{Threads: 1, FloatsOnly: o.Exact, IterationLimit: o.IterationLimit}}
	report := s.verifier.VerifyStrictly(p, r)
	if !report.Passed {
		r, report = s.solve(p)
	}
	r, report = s.refine(p, r, report)
	r.Iterations = s.iterations
	return r, report
}
