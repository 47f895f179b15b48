// Package integer solves integer programs by branch and cut.
//
// A search presolves its problem (presolved.go), solves and cuts the relaxation at the root (root.go), and then
// branches (tree.go, solve.go). When many columns have been fixed it restarts from presolve. A heuristic may run a
// search of its own, on a part of the problem. Every point, wherever it is found, is taken back to the problem as
// given and checked there (incumbent.go).
//
// A thread is what runs on one core: it owns a meter and an incumbent. A worker is a thread's tools for one presolved
// problem. Several workers share the tree, and exchange what they have found only at synchronization points, which are
// set counts of work (parallel.go, share.go). So a run repeats.
//
// Inside the package the objective is minimized. The cutoff is the largest objective that would count as better
// than the incumbent's. Package safe says how rounding errors are kept from losing a point.
package integer

import (
	"context"
	"math"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/control"
	"github.com/simplex/simplex/internal/solver/integer/safe"
)

// Options control a search. Objectives and bounds are in the problem's own sense.
type Options struct {
	// Linear solves a linear program in floating point. Settle does so on one core, and goes on in fractions where
	// that leaves doubt. Both may be called from several goroutines at once.
	Linear func(p *lp.Problem, threads int) *lp.Result
	Settle func(p *lp.Problem) *lp.Result
	// Threads is the number of cores to use, from 1.
	Threads int
	// Gap ends the search once the bound is this near to the incumbent's objective, relative to that.
	Gap float64
	// AbsoluteGap does the same in units of the objective.
	AbsoluteGap float64
	// NodeLimit and IterationLimit stop it. With either below math.MaxInt, it runs on one core.
	NodeLimit, IterationLimit int
	// Start, if not nil, has a value or NaN for each column.
	Start []float64
	// Priority, if not nil, ranks the columns. Of those that are fractional, one of the highest is branched on.
	Priority []int
	// Lazy, if not nil, sees each point before it is accepted, and may return further rows of the problem.
	Lazy func(x []float64) []lp.Row
	// Cuts, if not nil, sees the fractional point of each node, and may return rows that every point meets.
	Cuts func(x []float64) []lp.Row
	// Improved and Progress, if not nil, are told of each new incumbent and, every few milliseconds, of the state.
	// All callbacks run on the caller's goroutine.
	Improved func(x []float64, state lp.SearchProgress)
	Progress func(lp.SearchProgress)
	// Presolved, if not nil, is shown what is left to search, at the start and at each restart.
	Presolved func(*lp.Problem)

	// Without switches parts off, and Seed changes the random choices.
	Without control.Parts
	Seed    uint64
	// TreeBytes is the memory that the tree may take; zero means defaultTreeBytes.
	TreeBytes int
	// LongWork is the work from which a search counts as long, and takes more trouble with cuts; zero means defaultLongWork.
	LongWork int
	// Audit, if not nil, follows a known optimum through the search.
	Audit *Audit
}

// Result is how a search ended. Unbounded says only that the relaxation is, and nothing of integer points.
type Result struct {
	Status lp.Status
	// X is the incumbent, or nil. It has passed check.Integer.
	X []float64
	lp.SearchProgress
	// Doubt, if not empty, says why an optimum may be false.
	Doubt string
	// TreeIsFull says that the search has stopped because the tree has taken all its memory.
	TreeIsFull    bool
	StartRejected bool
	// LazyRows are all that Lazy has returned.
	LazyRows []lp.Row
	// Parts is what each part has done, of all the Work.
	Parts control.Table
	Work  int
}

// A job is one call of Solve: what its threads share.
type job struct {
	ctx     context.Context
	problem *lp.Problem // as given
	options Options
	lazy    []*lp.Row
	// isSmall says that a relaxation of the problem is cheap to solve beyond doubt. If its numbers are wide too, it is
	// delicate, and each point is confirmed that way.
	isSmall, isDelicate bool
	// gapShare is how much of the gap that an optimum may have is allowed to this search.
	gapShare float64
	// isStarting says that the lead is completing Options.Start.
	isStarting bool
}

// mostSmall is the number of nonzeros up to which settling a linear program is cheap.
const mostSmall = 3000

// Solve solves p, and does not modify it. Of logical constraints p may have only switches, and with those that the rows
// do not enforce it must not be unbounded.
func Solve(ctx context.Context, p *lp.Problem, o Options) *Result {
	if o.Cuts != nil && o.Lazy == nil { // cuts are kept as lazy rows, and need the same care
		o.Lazy = func([]float64) []lp.Row { return nil }
	}
	if o.Lazy != nil || p.NeedsSwitching() { // a reduction would rest on constraints that are not all there
		o.Without |= control.Presolve
	}
	if o.Lazy != nil || o.NodeLimit < math.MaxInt || o.IterationLimit < math.MaxInt {
		o.Threads = 1
	}
	const margin = 0.9 // leaves room for the rounding errors of a bound, and for components
	j := &job{ctx: ctx, problem: p, options: o, gapShare: margin}
	j.isSmall = p.A.Nonzeros() <= mostSmall
	j.isDelicate = j.isSmall && (safe.IsWide(p) || o.Lazy != nil)
	return j.solve()
}

func (j *job) solve() *Result {
	p, o := j.problem, j.options
	c := newCoordinator(j)
	defer c.stopWorkers() // in case of a panic
	lead, whole := c.lead, asPresolved(p)
	rejected := o.Start != nil && !lead.start(whole, o.Start) && !lead.meter.Stopped()
	main := newSearch(0, o.NodeLimit)
	main.coordinator = c
	end := lead.run(main, whole)
	misled := (main.misled || lead.tolerated.objective < lead.incumbent.objective) && (j.isDelicate || lead.incumbent.x == nil)
	if end == exhausted && misled && o.Without&control.Presolve != control.Presolve {
		// Presolve gives way by its noise, and may have kept an optimum that exists only by that, in place of a true one.
		j.options.Without |= control.Presolve
		lead.meter.Off = j.options.Without
		end = lead.run(main, whole)
	}
	result := c.result(end, main)
	result.StartRejected, result.LazyRows = rejected, j.lazyRows()
	return result
}
