package cli

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"math"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/simplex/simplex"
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/report"
)

const (
	// stopGrace is how long the solver has to notice a stop and hand over its point. After that the stop
	// is reported without it, so that the whole takes under a quarter of a second.
	stopGrace = 100 * time.Millisecond
	// A proof search has longer, to check its point in fractions and to write what it has proved.
	proofGrace = time.Second
	// The progress line appears after progressDelay and is redrawn every progressInterval.
	progressDelay, progressInterval = time.Second, 200 * time.Millisecond
)

// An attempt is the reading and solving of one model. It runs on a goroutine of its own, so that a
// stop can be reported even while it is blocked on its input.
type attempt struct {
	start time.Time
	done  chan struct{}
	// options are those that the flags alone do not give.
	options []simplex.Option

	mu       sync.Mutex // guards the rest
	report   report.Solution
	progress simplex.Progress
	// incumbent is the best point of an integer search so far.
	incumbent *simplex.Solution
	refusal   error
}

// attempt reads and solves a model. The error is for a model that was refused.
func (r *solveRun) attempt(ctx context.Context, path string, options ...simplex.Option) (*report.Solution, error) {
	a := &attempt{start: time.Now(), options: options, done: make(chan struct{})}
	a.report.Name, a.progress = path, simplex.Progress{Objective: math.NaN(), Bound: math.NaN(), Gap: math.NaN()}
	if r.timeLimit.given {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, r.timeLimit.value)
		defer cancel()
	}
	if ctx.Err() == nil {
		go func() {
			defer close(a.done)
			if err := catchPanic(func() error { return a.run(ctx, r, path) }); errors.Is(err, simplex.ErrInternal) {
				fmt.Fprintln(r.console, modelError(path, err))
				a.fail(err)
			}
		}()
		a.wait(ctx, r)
	}
	return a.outcome(ctx)
}

// run reads and solves the model, and returns the error of the solve.
func (a *attempt) run(ctx context.Context, r *solveRun, path string) error {
	model, start := a.read(ctx, r, path)
	if model == nil {
		return nil
	}
	if r.writesWorkbook() && !r.summary && (r.relax || !(*lp.Model)(model).Outline().HasLogic()) {
		start = append(start, simplex.WithRanging())
	}
	return a.solve(ctx, r, model, slices.Concat(r.solveOptions, a.options, start, r.logOptions(path)))
}

// fail ends the attempt without a verdict.
func (a *attempt) fail(err error) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.report.Solution = &simplex.Solution{Status: simplex.Failed, Objective: math.NaN(), Bound: math.NaN(), Gap: math.NaN()}
	a.report.Reason = reasonFor(err)
}

// logOptions returns the option for --verbose, if that was given.
func (r *solveRun) logOptions(path string) []simplex.Option {
	if !r.verbose {
		return nil
	}
	if isTerminal(r.console.w) && !r.style.Named {
		return []simplex.Option{simplex.WithLogger(slog.New(&logTable{w: r.console, start: time.Now()}))}
	}
	return []simplex.Option{simplex.WithLogger(r.console.logger().With("model", displayName(path)))}
}

// read returns the model and the options that say where to start. The model is nil if either is refused,
// or the reading was stopped.
func (a *attempt) read(ctx context.Context, r *solveRun, path string) (model *simplex.Model, start []simplex.Option) {
	file, err := r.input.read(ctx, r.stdin, path, r.readOptions)
	if ctx.Err() != nil {
		return nil, nil
	}
	if err == nil {
		err = r.checkWorkbookOutput(path, file)
	}
	if err == nil {
		r.console.note(file.Warnings...)
		model = (*simplex.Model)(lp.NewModel(file.Problem))
		start, err = r.startingOptions(ctx, path, model)
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.refusal = err; err != nil {
		return nil, nil
	}
	isDiscrete := file.Problem.IsDiscrete()
	a.report.Model, a.report.Book = model, file.Book
	a.report.Relaxed, a.report.Integer = isDiscrete && r.relax, isDiscrete && !r.relax
	if a.report.Integer {
		prepareHeapForSearch()
	}
	a.report.Warnings = file.Warnings
	a.report.ReadTime = time.Since(a.start)
	return model, start
}

func (a *attempt) solve(ctx context.Context, r *solveRun, model *simplex.Model, options []simplex.Option) error {
	watch := simplex.WithProgress(func(p simplex.Progress) {
		a.mu.Lock()
		defer a.mu.Unlock()
		a.progress = p
	})
	keep := simplex.WithIncumbent(func(s *simplex.Solution) {
		r.savePoint(model, s)
		a.mu.Lock()
		defer a.mu.Unlock()
		if a.report.Integer {
			a.incumbent = s
			// Its counts may lack the work of other threads, so those are left to the reports of progress.
			a.progress.Objective, a.progress.Bound, a.progress.Gap = s.Objective, s.Bound, s.Gap
		}
	})
	solutions, err := model.BestSolutions(ctx, max(r.solutions.value, 1), append(options, watch, keep)...)
	r.savePoint(model, solutions[0])
	a.mu.Lock()
	defer a.mu.Unlock()
	a.report.Solution, a.report.Reason = solutions[0], reasonFor(err)
	if r.solutions.given {
		a.report.Others = solutions[1:]
	}
	return err
}

// wait returns when the attempt has ended or is given up, and shows its progress until then.
func (a *attempt) wait(ctx context.Context, r *solveRun) {
	c := r.console
	tick := time.NewTimer(progressDelay)
	defer tick.Stop()
	defer c.endProgress(a)
	for {
		select {
		case <-a.done:
			return
		case <-tick.C:
			c.showProgress(a)
			tick.Reset(progressInterval)
		case <-ctx.Done():
			select {
			case <-a.done:
			case <-time.After(a.grace(r)):
			}
			return
		}
	}
}

// grace returns how long to wait for an attempt that has been told to stop.
func (a *attempt) grace(r *solveRun) time.Duration {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.report.Integer && (r.exact || r.proof != "") {
		return proofGrace
	}
	return stopGrace
}

// outcome returns what is known, whether or not the attempt has ended.
func (a *attempt) outcome(ctx context.Context) (*report.Solution, error) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.refusal != nil {
		return nil, a.refusal
	}
	known := a.report
	if known.Model == nil {
		known.ReadTime = time.Since(a.start)
	} else {
		known.SolveTime = time.Since(a.start) - known.ReadTime
	}
	if known.Solution == nil {
		stopped, p := simplex.Solution{Status: simplex.Stopped, Objective: math.NaN()}, a.progress
		if a.incumbent != nil {
			stopped = *a.incumbent
		}
		stopped.Iterations, stopped.Bound, stopped.Gap, stopped.Nodes = p.Iterations, p.Bound, p.Gap, p.Nodes
		known.Solution, known.Reason = &stopped, reasonFor(ctx.Err())
	}
	return &known, nil
}

// String returns the progress line.
func (a *attempt) String() string {
	a.mu.Lock()
	defer a.mu.Unlock()
	line := fmt.Sprintf("%.1f s  ", time.Since(a.start).Seconds())
	switch p := a.progress; {
	case a.report.Model == nil:
		line += "reading"
	case a.report.Integer && !math.IsNaN(p.Bound):
		line += searchLine(p)
	case p.Iterations == 0:
		line += "preparing"
	case math.IsNaN(p.Objective):
		line += fmt.Sprintf("iteration %d  infeasibilities %d", p.Iterations, p.Infeasibilities)
	default:
		line += fmt.Sprintf("iteration %d  objective %.8g  infeasibilities %d", p.Iterations, p.Objective, p.Infeasibilities)
	}
	return line + "  " + a.report.Name
}

// reasonFor words the error of a solve for the report.
func reasonFor(err error) string {
	switch {
	case err == nil:
		return ""
	case errors.Is(err, context.DeadlineExceeded):
		return "time limit reached"
	case errors.Is(err, context.Canceled):
		return "interrupted"
	default:
		firstLine, _, _ := strings.Cut(err.Error(), "\n") // a stack may follow
		return strings.TrimPrefix(firstLine, "simplex: ")
	}
}
