package solver

import (
	"context"
	"math"
	"runtime"

	"github.com/simplex/simplex/internal/check"
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/engine"
	"github.com/simplex/simplex/internal/solver/presolve"
	"github.com/simplex/simplex/internal/solver/standard"
)

// solveInFloats returns a verdict on p that has passed the check, or else the status Stopped or Failed.
func solveInFloats(ctx context.Context, p *lp.Problem, o Options) (*lp.Result, check.Report) {
	s := &run{ctx: ctx, options: o, sign: 1}
	if !o.LimitIterations {
		s.options.IterationLimit = math.MaxInt
	}
	r, report := s.solve(p)
	r, report = s.withNearPoint(p, r, report)
	r, report = s.refine(p, r, report)
	r.Iterations, r.Work = s.iterations, s.work
	return r, report
}

// run is one solve in floating point.
type run struct {
	ctx         context.Context
	options     Options
	iterations  int
	sign        float64    // turns the objective of the problem being solved into the user's
	work        int        // of the engines that have finished
	bound       *workBound // in a concurrent solve
	simplexOnly bool       // the other worker of a concurrent solve may switch to the barrier method
	verifier    check.Verifier
}

// trustedViolation is the largest relative violation with which the first answer is returned as it is.
// Beyond it the simplex method goes over the answer, even though the check would pass.
const trustedViolation = 1e-8

// retries are the settings for going on from a basis whose answer has failed the check.
var retries = [...]engine.Settings{{Careful: true}, {Careful: true, NoScaling: true}}

func (s *run) solve(p *lp.Problem) (*lp.Result, check.Report) {
	basis, method, settings := s.options.Basis, s.options.Method.engine(), engine.Settings{}
	if basis == nil {
		r := s.solveCold(p)
		if r.Status == lp.Stopped {
			return r, check.Report{}
		}
		report := s.verifier.VerifyStrictly(p, r)
		if report.Passed && max(report.Primal, report.Dual) <= trustedViolation && isBasisOf(p, r.Basis) {
			if r.Status == lp.Infeasible {
				r.X, r.Dual = nil, nil
			}
			return r, report
		}
		basis, settings.LikelyInfeasible = r.Basis, r.Status == lp.Infeasible
		if r.Status == lp.Unbounded {
			method = engine.Primal // the basis is feasible, and a ray is near
		}
	}
	r := s.solveFrom(p, basis, method, settings)
	for try := 0; r.Status != lp.Stopped; try++ {
		report := s.verifier.VerifyStrictly(p, r)
		if report.Passed {
			return r, report
		}
		if r.Status == lp.Optimal && max(report.Primal, report.Dual) <= trustedViolation && try == 0 {
			if report, closed := s.closeGap(p, r); closed {
				return r, report
			}
		}
		if try == len(retries) {
			return &lp.Result{Status: lp.Failed, Basis: r.Basis}, report
		}
		// The primal method minimizes the total violation, which gives the cleanest multipliers.
		r = s.solveFrom(p, r.Basis, engine.Primal, retries[try])
	}
	return r, check.Report{}
}

// leastPresolved is the number of rows and columns below which presolve costs more than all it could save.
const leastPresolved = 32

// solveCold takes the quickest way to an answer, which has yet to be checked.
func (s *run) solveCold(p *lp.Problem) *lp.Result {
	if ray := s.obviousRay(p); ray != nil {
		return s.solveAlong(p, ray)
	}
	relaxed := withoutLargeBounds(p)
	presolves := !s.options.NoPresolve && p.Rows()+p.Cols() >= leastPresolved
	var reduction *presolve.Reduction
	if presolves {
		reduction = s.reduce(relaxed)
	}
	if ray := s.likelyRay(p, reduction); ray != nil {
		return s.solveAlong(p, ray)
	}
	if presolves {
		if r := s.solveReduced(relaxed, reduction, true); r != nil {
			return r
		}
	}
	r, e, status := s.solveAfresh(relaxed)
	if r == nil {
		r = e.Result(status)
	}
	if r.Status == lp.Stopped && relaxed != p {
		r.X = nil // it need not be within the large bounds
	}
	return r
}

// reduce presolves p. It returns nil if that gains nothing.
func (s *run) reduce(p *lp.Problem) *presolve.Reduction {
	return presolve.Reduce(p, presolve.All, func() bool { return s.ctx.Err() != nil })
}

// solveReduced solves p by way of its reduction or its dual, or returns nil if it has neither. Any verdict comes
// back with a vertex, but perhaps without its certificate, which then has to be found from that basis.
func (s *run) solveReduced(p *lp.Problem, reduction *presolve.Reduction, mayDualize bool) *lp.Result {
	defer func(sign float64) { s.sign = sign }(s.sign)
	if reduction != nil {
		s.sign, p = s.sign*p.Sign(), reduction.Problem
		s.options.logSize("presolved", p)
	}
	route := directly
	if mayDualize {
		route = s.chooseRoute(p)
	}
	var r *lp.Result
	switch {
	case s.ctx.Err() != nil:
		return &lp.Result{Status: lp.Stopped}
	case route == byDual:
		r = s.solveDual(p)
	case route == bothWays:
		r = s.solveConcurrently(p)
	case reduction != nil:
		r = s.solveDirectly(p)
	}
	if reduction == nil || r == nil || r.Basis == nil {
		return r
	}
	return reduction.Restore(r)
}

// solveDirectly returns the status of a derived problem and the vertex at which its solve ended, if it did.
func (s *run) solveDirectly(p *lp.Problem) *lp.Result {
	r, e, status := s.solveAfresh(p)
	switch {
	case status == lp.Stopped:
		return &lp.Result{Status: lp.Stopped}
	case r != nil:
		return r
	default:
		return e.Vertex(status)
	}
}

// solveAfresh solves p from the basis of all slacks. It returns the result if a dense tableau has reached
// the optimum or was stopped, and otherwise the engine that has reached the status.
func (s *run) solveAfresh(p *lp.Problem) (r *lp.Result, e *engine.Engine, status lp.Status) {
	var b *barrierRun
	var reached *lp.Basis
	switch {
	case s.suitsDense(p):
		return s.solveDense(p)
	case s.options.Method == Barrier:
		b = s.newBarrierRun(p, new(standard.New(p, true)))
	case s.options.Method == Auto && !s.simplexOnly:
		first := engine.Dual
		if suitsPrimal(p) {
			first = engine.Primal
		}
		if e, status, b = s.solveUntilSwitch(p, first); b == nil {
			return nil, e, status
		}
		reached = new(e.Basis()) // the engine's memory goes to the barrier method
	}
	if b != nil {
		if e, status = b.solve(); e != nil {
			return nil, e, status
		}
	}
	e = s.newEngine(p, engine.Settings{FarFromOptimum: true})
	if reached != nil {
		e.SetBasis(*reached)
	}
	return nil, e, s.runEngine(e, s.options.Method.engine())
}

// solveDense is solveAfresh on a dense tableau. The sparse method finds the proof of any verdict but an optimum.
func (s *run) solveDense(p *lp.Problem) (*lp.Result, *engine.Engine, lp.Status) {
	s.options.logStart("dense tableau")
	t := engine.NewDense(p)
	s.watch(p, &t.Meter, t)
	r := t.Result(t.Solve())
	if s.account(&t.Meter); r.Status == lp.Optimal || r.Status == lp.Stopped {
		return r, nil, r.Status
	}
	e, method := s.newEngine(p, engine.Settings{LikelyInfeasible: r.Status == lp.Infeasible}), engine.Dual
	if e.SetBasis(*r.Basis); r.X != nil {
		method = engine.Primal
	}
	return nil, e, s.runEngine(e, method)
}

// solveUntilSwitch runs the simplex method on p. It returns the engine with its status, and the barrier method if that
// is to take over.
func (s *run) solveUntilSwitch(p *lp.Problem, method engine.Method) (*engine.Engine, lp.Status, *barrierRun) {
	e := s.newEngine(p, engine.Settings{})
	w, poll := methodSwitch{run: s, problem: p, engine: e, method: method}, e.Poll
	e.Poll = func() bool { return poll() && !w.isDue() }
	status := s.runEngine(e, method)
	e.Poll = poll
	switch {
	case status != lp.Stopped || w.next == Auto:
		return e, status, nil
	case w.next == Dual:
		return s.solveUntilSwitch(p, engine.Dual)
	default:
		return e, status, w.barrier
	}
}

// runEngine runs a method of an engine as part of the run.
func (s *run) runEngine(e *engine.Engine, method engine.Method) lp.Status {
	s.options.logStart(nameOf(method))
	defer s.account(&e.Meter)
	return e.Solve(method)
}

// solveDual is solveDirectly by way of the dual of p. It returns nil if p has none.
func (s *run) solveDual(p *lp.Problem) *lp.Result {
	dual := presolve.Dualize(p)
	if dual == nil {
		return nil
	}
	s.sign *= p.Sign()
	s.options.logSize("formed the dual", dual.Problem)
	r := s.solveReduced(dual.Problem, s.reduce(dual.Problem), false)
	if r == nil {
		r = s.solveDirectly(dual.Problem)
	}
	if r.Basis == nil {
		return r
	}
	return dual.Restore(r)
}

// isBasisOf reports whether b has as many basic members as p has rows, and none free that has a bound.
func isBasisOf(p *lp.Problem, b *lp.Basis) bool {
	basic, fits := 0, true
	count := func(statuses []lp.BasisStatus, lower, upper []float64) {
		for k, status := range statuses {
			if status == lp.Basic {
				basic++
			}
			fits = fits && (status != lp.Free || lower[k] == -lp.Inf && upper[k] == lp.Inf)
		}
	}
	count(b.Col, p.ColLower, p.ColUpper)
	count(b.Row, p.RowLower, p.RowUpper)
	return fits && basic == p.Rows()
}

func (m Method) engine() engine.Method {
	if m == Primal {
		return engine.Primal
	}
	return engine.Dual
}

// threads returns the number of cores that the run may use.
func (s *run) threads() int {
	if s.options.Threads > 0 {
		return min(s.options.Threads, runtime.GOMAXPROCS(0))
	}
	return runtime.GOMAXPROCS(0)
}

func (s *run) hasSecondCore() bool { return s.threads() > 1 }

// reportWork spaces the reports of progress a few milliseconds apart. A report goes over all rows and columns, so
// on a large problem they are reportWorkPerLine apart for each.
const reportWork, reportWorkPerLine = 10_000_000, 100

func workBetweenReports(p *lp.Problem) int {
	return max(reportWork, reportWorkPerLine*(p.Rows()+p.Cols()))
}

// newEngine returns an engine for p that is watched.
func (s *run) newEngine(p *lp.Problem, settings engine.Settings) *engine.Engine {
	settings.Parallel = s.hasSecondCore()
	e := engine.New(p, settings)
	s.watch(p, &e.Meter, e)
	return e
}

// watch has a solver of p keep to the limits of the run, and report its progress.
func (s *run) watch(p *lp.Problem, m *engine.Meter, solver interface{ Progress() lp.Progress }) {
	m.IterationLimit = s.options.IterationLimit - s.iterations
	reported := m.Work()
	m.Poll = func() bool {
		if s.options.Progress != nil && m.Work() >= reported+workBetweenReports(p) {
			reported = m.Work()
			progress := solver.Progress()
			progress.Iterations += s.iterations
			progress.Objective *= s.sign
			s.options.Progress(progress)
		}
		return s.ctx.Err() == nil && !s.isBeaten(m.Work())
	}
}

// solveFrom runs the engine once, from a basis if one is given.
func (s *run) solveFrom(p *lp.Problem, basis *lp.Basis, method engine.Method, settings engine.Settings) *lp.Result {
	e := s.newEngine(p, settings)
	if basis != nil {
		e.SetBasis(*basis)
	}
	return e.Result(s.runEngine(e, method))
}

// account adds what a solver has done to the run.
func (s *run) account(m *engine.Meter) {
	s.iterations, s.work = s.iterations+m.Iterations, s.work+m.Work()
}
