package pipeline

import (
	"context"
	"math"
	"runtime"

	"github.com/simplex/simplex/internal/check"
	"github.com/simplex/simplex/internal/engine"
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/presolve"
)

// Solve returns a verdict on p that has passed the check, or else the status Stopped or Failed.
// It does not modify p.
func Solve(ctx context.Context, p *lp.Problem, o Options) (*lp.Result, check.Report) {
	s := &run{ctx: ctx, options: o, sign: 1}
	if !o.LimitIterations {
		s.options.IterationLimit = math.MaxInt
	}
	r, report := s.solve(p)
	r.Iterations = s.iterations
	return r, report
}

// run is one call of Solve.
type run struct {
	ctx        context.Context
	options    Options
	iterations int
	sign       float64 // turns the objective of the problem being solved into the user's
}

// trustedViolation is the largest relative violation with which a postsolved answer is returned as it
// is. Beyond it the simplex method goes over the answer, even though the check would pass.
const trustedViolation = 1e-8

func (s *run) solve(p *lp.Problem) (*lp.Result, check.Report) {
	basis := s.options.Basis
	if basis == nil && !s.options.NoPresolve {
		switch r := s.solvePresolved(p); r.Status {
		case lp.Stopped:
			return r, check.Report{}
		case lp.Optimal:
			report := check.Verify(p, r)
			if report.Passed && max(report.Primal, report.Dual) <= trustedViolation && isComplete(r.Basis) {
				return r, report
			}
			basis = r.Basis
		case lp.Failed, lp.Infeasible, lp.Unbounded:
		}
	}

	var r *lp.Result
	if basis == nil {
		r = s.solveCold(p)
	} else {
		r = s.solveFrom(p, basis, s.options.Method.engine(), engine.Settings{})
	}
	retries := []engine.Settings{{Careful: true}, {Careful: true, NoScaling: true}}
	for ; r.Status != lp.Stopped; retries = retries[1:] {
		report := check.Verify(p, r)
		if report.Passed {
			return r, report
		}
		if len(retries) == 0 {
			return &lp.Result{Status: lp.Failed, Basis: r.Basis}, report
		}
		// The primal method minimizes the total violation, which gives the cleanest multipliers.
		r = s.solveFrom(p, r.Basis, engine.Primal, retries[0])
	}
	return r, check.Report{}
}

// solvePresolved returns an optimum by way of a reduced problem, or the status Stopped. Any other
// status means that p has to be solved as it is.
func (s *run) solvePresolved(p *lp.Problem) *lp.Result {
	reduction := presolve.Reduce(p, presolve.All, func() bool { return s.ctx.Err() != nil })
	if reduction == nil {
		return &lp.Result{}
	}
	debugf("presolved %d x %d, %d -> %d x %d, %d", p.Rows(), p.Cols(), p.A.Nonzeros(), reduction.Problem.Rows(), reduction.Problem.Cols(), reduction.Problem.A.Nonzeros())
	s.sign = p.Sign()
	r := s.solveCold(reduction.Problem)
	s.sign = 1
	if r.Status != lp.Optimal {
		return &lp.Result{Status: r.Status}
	}
	return reduction.Restore(r)
}

func isComplete(b *lp.Basis) bool {
	basic := 0
	for _, positions := range [][]lp.Position{b.Col, b.Row} {
		for _, p := range positions {
			if p == lp.Basic {
				basic++
			}
		}
	}
	return basic == len(b.Row)
}

func (m Method) engine() engine.Method {
	if m == Primal {
		return engine.Primal
	}
	return engine.Dual
}

func (s *run) solveCold(p *lp.Problem) *lp.Result {
	return s.solveFrom(p, nil, s.options.Method.engine(), engine.Settings{})
}

// solveFrom runs the engine once, from a basis if one is given.
func (s *run) solveFrom(p *lp.Problem, basis *lp.Basis, method engine.Method, settings engine.Settings) *lp.Result {
	settings.Parallel = s.options.Threads != 1 && runtime.GOMAXPROCS(0) > 1
	e := engine.New(p, settings)
	e.IterationLimit = s.options.IterationLimit - s.iterations
	polls := 0
	e.Poll = func() bool {
		if polls++; s.options.Progress != nil && polls%64 == 0 {
			progress := e.Progress()
			progress.Iterations += s.iterations
			progress.Objective *= s.sign
			s.options.Progress(progress)
		}
		return s.ctx.Err() == nil
	}
	if basis != nil {
		e.SetBasis(*basis)
	}
	r := e.Result(e.Solve(method))
	debugf("engine %v: %v %d its, work %dM", method, r.Status, r.Iterations, e.Work()/1e6)
	s.iterations += r.Iterations
	Work += e.Work()
	return r
}
