package solver

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/engine"
)

// Under Auto the simplex method starts alone, so that an easy problem pays nothing for the barrier method. As it
// goes on, it compares its outlook, the work that it expects to have left, with the work of the barrier's next
// step: first each stage of the analysis, and then the solve that the analysis predicts. With a second core a step
// runs beside the simplex method and costs it little. With one they take turns, so the outlook must be worse.
//
// All decisions are made by the simplex method's goroutine, on counted work. It takes up the result of a stage at
// the work for which that was due, and if both methods finish, the one that counted less wins. So a run repeats.

const (
	// leastAccompanied is the work that the simplex method does before all this: a fifth of a second or so.
	leastAccompanied = 200_000_000
	// reviewGrowth is the growth of the work from one review of the outlook to the next.
	reviewGrowth = 1.15

	// Each infeasibility is expected to take a few more iterations, but that is believed only up to a multiple of
	// the work done. A share of that work is added, since a solve that has been long tends to stay so.
	iterationsPerInfeasibility, mostForeseen, shareAgain = 4, 8, 0.5
)

// A caution says how many times the work of a step the outlook must be, for that step to be taken. A dense solve
// is one that is mostly factorization. There the simplex method's own factors fill in too, so its outlook is often
// several times too low, while the barrier tends to beat its prediction.
type caution struct{ analysis, solve, denseSolve float64 }

var (
	// Even a spare core is not free: the simplex method loses its help, and shares the caches.
	withSpareCore = caution{analysis: 4, solve: 1, denseSolve: 0.25}
	withOneCore   = caution{analysis: 20, solve: 1.5, denseSolve: 1.5}
)

const (
	// dissectionGain is the most by which the last stage of the analysis is expected to divide the predicted work.
	dissectionGain = 15
	// The simplex method gives up its core once its outlook exceeds the barrier's whole solve, if that then runs
	// worthwhileSpeedup times as fast. If not, it holds on until the outlook is hopelessRatio times as long, since
	// no prediction covers the crossover, which can take several times as long as the barrier.
	worthwhileSpeedup, hopelessRatio = 1.3, 6
)

// A company is the barrier method as the companion of one run of the simplex method.
type company struct {
	*run
	problem *lp.Problem
	engine  *engine.Engine
	outlook outlook

	interior *interior // nil until the first review
	beside   bool      // there is a core to spare
	cancel   func()
	task     sync.WaitGroup
	due      int     // the work at which to take up the stage under way, or zero
	solving  bool    // the barrier's solve has been started
	givingUp float64 // the outlook at which the simplex method waits for that
	over     bool    // there is nothing more to decide
	won      bool    // the barrier has reached a verdict while the simplex method waited

	busy    atomic.Bool // a task is running
	waiting atomic.Bool // the simplex method is not running
}

// solveInCompany runs an engine on p from scratch, and the barrier method too if that may pay. It returns the
// engine that has the result.
func (s *run) solveInCompany(p *lp.Problem, e *engine.Engine, method engine.Method) (*engine.Engine, lp.Status) {
	c := &company{run: s, problem: p, engine: e, over: s.options.Method != Auto || s.alone}
	poll := e.Poll
	e.Poll, e.CoresBusy = func() bool { return poll() && c.poll() }, c.busy.Load
	status := e.Solve(method)
	e.Poll = poll
	s.account(&e.Meter)
	if in := c.end(status); in != nil {
		return s.adopt(in)
	}
	return e, status
}

// now returns the work done so far.
func (c *company) now() int { return c.work + c.engine.Work() }

// poll makes the decisions that are due, and reports whether the simplex method should go on.
func (c *company) poll() bool {
	if c.over || c.engine.Work() < max(c.due, leastAccompanied/2) {
		return !c.won
	}
	if reviewed := c.outlook.review(c.engine); !reviewed && c.due == 0 || c.engine.Work() < leastAccompanied {
		return true
	}
	if c.interior == nil {
		c.prepare()
	}
	if c.due > 0 {
		c.task.Wait()
		c.due = 0
	}
	if !c.solving {
		c.advance()
	}
	if c.solving && c.outlook.left >= c.givingUp {
		c.wait()
		c.over, c.won = true, c.interior.engine != nil
	}
	return !c.won
}

func (c *company) prepare() {
	own := *c.run
	own.ctx, c.cancel = context.WithCancel(c.ctx)
	if report := c.options.Progress; report != nil {
		own.options.Progress = func(p lp.Progress) {
			if c.waiting.Load() {
				report(p)
			}
		}
	}
	c.beside, c.interior = c.hasSecondCore(), newInterior(own, c.problem)
	c.interior.spareCore = func() bool { return !c.waiting.Load() }
}

// advance takes the barrier's next step, if the outlook warrants it.
func (c *company) advance() {
	plan, need := c.interior.plan, withOneCore
	if c.beside {
		need = withSpareCore
	}
	left, stage, predicted := c.outlook.left, plan.NextWork(), plan.Work(1)
	if predicted >= worthwhileSpeedup*plan.Work(2) { // only factorizations gain from a second core
		need.solve = need.denseSolve
	}
	switch {
	case stage > 0:
		if left >= need.analysis*float64(stage) && left >= need.solve*predicted/dissectionGain {
			c.startStage(stage)
		}
	case !plan.Fits():
		c.over = true
	case left >= need.solve*predicted:
		c.startSolve()
	}
}

// start runs a task of the barrier method, whose count goes on from that of the simplex method.
func (c *company) start(task func()) {
	c.interior.work, c.interior.iterations = c.now(), c.iterations+c.engine.Iterations
	c.busy.Store(true)
	c.task.Go(func() {
		task()
		c.busy.Store(false)
	})
}

// startStage starts a stage of the analysis that is expected to take the given work.
func (c *company) startStage(work int) {
	c.start(c.interior.plan.Advance)
	if !c.beside {
		c.wait()
		work = 0
	}
	c.due = c.engine.Work() + work
}

func (c *company) startSolve() {
	in := c.interior
	c.solving = true
	if !c.beside {
		c.start(in.solve)
		return
	}
	alone, together := in.plan.Work(c.threads()-1), in.plan.Work(c.threads())
	if c.givingUp = together; alone < worthwhileSpeedup*together {
		c.givingUp *= hopelessRatio
	}
	c.rival = newFinishLine()
	in.rival = c.rival
	c.start(func() {
		if in.solve(); in.engine != nil {
			in.rival.cross(in.work)
		}
	})
}

// wait leaves all cores to the barrier's task until that has ended. The time counts as work of the simplex method.
func (c *company) wait() {
	c.waiting.Store(true)
	c.task.Wait()
	c.waiting.Store(false)
	c.work += max(c.interior.work-c.now(), 0)
}

// end is called when the simplex method has ended with a status, and been accounted for. It ends the barrier's
// task, and returns its solve if that has won.
func (c *company) end(status lp.Status) *interior {
	in := c.interior
	if in == nil {
		return nil
	}
	verdict := status != lp.Stopped && status != lp.Failed
	if !c.solving {
		c.cancel()
	} else if verdict && c.beside {
		c.rival.cross(c.work)
	}
	c.waiting.Store(true)
	c.task.Wait()
	c.cancel()
	if c.beside {
		c.rival = nil
	}
	if in.engine == nil || verdict && c.work <= in.work {
		return nil
	}
	in.ctx, in.rival = c.ctx, c.rival // the engine still polls them as it makes its result
	return in
}

// outlook is the work that the simplex method is expected to have left.
type outlook struct {
	left float64
	// As of the last review: the work, the iterations, and what the infeasibilities foretold.
	work, iterations int
	foretold         float64
}

// review brings the outlook up to date if it is time to, and reports whether it was.
func (o *outlook) review(e *engine.Engine) bool {
	work := float64(e.Work())
	if work < reviewGrowth*float64(o.work) {
		return false
	}
	perIteration := (work - float64(o.work)) / float64(max(e.Iterations-o.iterations, 1))
	foretold := iterationsPerInfeasibility * perIteration * float64(e.Progress().Infeasibilities)
	// It takes two reviews in a row to believe a high figure.
	o.left = min(foretold, o.foretold, mostForeseen*work) + shareAgain*work
	o.work, o.iterations, o.foretold = e.Work(), e.Iterations, foretold
	return true
}
