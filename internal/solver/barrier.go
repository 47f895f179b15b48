package solver

import (
	"runtime"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/barrier"
	"github.com/simplex/simplex/internal/solver/cores"
	"github.com/simplex/simplex/internal/solver/crossover"
	"github.com/simplex/simplex/internal/solver/engine"
	"github.com/simplex/simplex/internal/solver/standard"
)

// An interior is a solve by way of the interior: the barrier method, the crossover, and the simplex method to
// finish. It is the meter of the first two, and keeps count in its own run.
type interior struct {
	run
	problem *lp.Problem
	plan    *barrier.Plan
	// spareCore, if set, reports whether to leave a core to another method.
	spareCore  func() bool
	nextReport int // the work at which to report progress

	// The outcome. The engine is nil unless it has reached a verdict.
	engine *engine.Engine
	status lp.Status
	stages Stages
}

// Stages says how far each stage of a solve by way of the interior went.
type Stages struct {
	// Converged is set if the barrier method reached its tolerance.
	Converged bool
	// The iterations of the barrier method, the steps of the crossover, and the iterations left to the simplex method.
	Barrier, Pushes, Simplex int
}

// newInterior returns a solve of p, in its scaled form, that continues the given run. Its plan has yet to be made.
func newInterior(from run, p *lp.Problem, form *standard.Form) *interior {
	in := &interior{run: from, problem: p}
	in.plan = in.newPlan(form)
	return in
}

func (in *interior) newPlan(form *standard.Form) *barrier.Plan {
	return barrier.NewPlan(form, barrier.Options{
		Meter: in, Memory: availableMemory() / barrierMemoryParts, Cores: cores.NewPool(in.threads(), in.freeCores),
	})
}

// solveForm runs the barrier method on another form, and returns its point or nil.
func (in *interior) solveForm(form *standard.Form) *standard.Point {
	plan := in.newPlan(form)
	if plan.Complete(); !plan.Fits() {
		return nil
	}
	point, _ := plan.Solve()
	return point
}

// barrierMemoryParts gives the barrier method half the memory. The rest is for the model, the simplex method, and
// garbage.
const barrierMemoryParts = 2

func (s *run) threads() int {
	if s.options.Threads > 0 {
		return min(s.options.Threads, runtime.GOMAXPROCS(0))
	}
	return runtime.GOMAXPROCS(0)
}

func (in *interior) freeCores() int {
	if in.spareCore != nil && in.spareCore() {
		return max(in.threads()-1, 1)
	}
	return in.threads()
}

// solve goes through the stages, as far as each gives the next something to go on.
func (in *interior) solve() {
	before := in.iterations
	lap := func() (iterations int) {
		iterations, before = in.iterations-before, in.iterations
		return iterations
	}
	in.options.logStart("barrier")
	start := in.work
	point, converged := in.plan.Solve()
	if in.stages.Converged, in.stages.Barrier = converged, lap(); point == nil {
		return
	}
	in.options.logStart("crossover")
	vertex := crossover.Cross(point, in, crossover.Solver{Solve: in.solveForm, Work: in.work - start})
	if in.stages.Pushes = lap(); vertex == nil {
		return
	}
	e := in.newEngine(in.problem, engine.Settings{NearOptimum: true})
	e.SetFactoredBasis(vertex.Basis, vertex.Basic, vertex.Factors)
	e.CoresBusy = in.spareCore
	status := e.Solve(engine.Dual)
	in.account(&e.Meter)
	if in.stages.Simplex = lap(); status != lp.Stopped && status != lp.Failed {
		in.engine, in.status = e, status
	}
}

// Spend counts work, and reports whether to go on.
func (in *interior) Spend(work int) bool {
	in.work += work
	return !in.Stopped()
}

// Stopped reports whether the run has been cancelled or beaten.
func (in *interior) Stopped() bool { return in.ctx.Err() != nil || in.isBeaten(0) }

// Iterate counts an iteration, and reports whether the limits allow it.
func (in *interior) Iterate(progress lp.Progress) bool {
	if in.iterations >= in.options.IterationLimit || in.Stopped() {
		return false
	}
	if in.options.Progress != nil && in.work >= in.nextReport {
		in.nextReport = in.work + reportWork
		progress.Iterations, progress.Objective = in.iterations, progress.Objective*in.sign
		in.options.Progress(progress)
	}
	in.iterations++
	return true
}

// solveByBarrier solves p by way of the interior. It returns a nil engine if that has reached no verdict.
func (s *run) solveByBarrier(p *lp.Problem) (*engine.Engine, lp.Status) {
	form := standard.New(p, true)
	in := newInterior(*s, p, &form)
	if in.plan.Complete(); in.plan.Fits() {
		in.solve()
	}
	return s.adopt(in)
}

// adopt makes a solve that continued the run part of it, and returns its outcome.
func (s *run) adopt(in *interior) (*engine.Engine, lp.Status) {
	s.iterations, s.work = in.iterations, in.work
	if s.options.Stages != nil {
		*s.options.Stages = in.stages
	}
	return in.engine, in.status
}
