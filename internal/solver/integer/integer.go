// Package integer solves integer programs by branch and cut.
//
// A search presolves its problem into a stage (stage.go), solves and cuts the relaxation at the root (root.go),
// and then branches (tree.go, solve.go, branch.go). When many columns have been fixed it restarts with a smaller stage. The
// neighbourhood heuristics are searches of their own, on further stages. Every point, wherever it is found, is
// taken back to the problem as given and checked there (point.go).
//
// A thread is what runs on one core: it owns a meter and its best point. A worker is a thread's tools for one
// stage. The threads of a team share the tree, and meet at set counts of work (team.go), so that a run repeats.
//
// Inside the package the objective is minimized. The cutoff is the largest objective that would count as better
// than the best point's.
package integer

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/control"
)

// Options control a search. Objectives and bounds are in the problem's own sense.
type Options struct {
	// Linear solves a linear program, and may be called from several goroutines at once.
	Linear func(p *lp.Problem, threads int) *lp.Result
	// Threads is the number of cores to use, from 1.
	Threads int
	// Gap ends the search once the bound is this near to the best objective, relative to that.
	Gap float64
	// NodeLimit and IterationLimit stop it. With either below math.MaxInt, it runs on one core.
	NodeLimit, IterationLimit int
	// Start, if not nil, has a value or NaN for each column.
	Start []float64
	// Lazy, if not nil, sees each point before it is accepted, and may return further rows of the problem.
	Lazy func(x []float64) []lp.Row
	// Improved and Progress, if not nil, are told of each better point and, every few milliseconds, of the state.
	// All callbacks run on the caller's goroutine.
	Improved func(x []float64, state lp.SearchProgress)
	Progress func(lp.SearchProgress)
	// Presolved, if not nil, is shown what is left to search, at the start and at each restart.
	Presolved func(*lp.Problem)

	// Without switches parts off, and Seed changes the random choices.
	Without control.Parts
	Seed    uint64
	// TreeBytes is the memory of open nodes from which the search goes depth first; zero means defaultTreeBytes.
	TreeBytes int
	// Audit, if not nil, follows a known optimum through the search.
	Audit *Audit
}

// Result is how a search ended. Unbounded says only that the relaxation is, and nothing of integer points.
type Result struct {
	Status lp.Status
	// X is the best point, or nil. It has passed check.Integer.
	X []float64
	lp.SearchProgress
	StartRejected bool
	// LazyRows are all that Lazy has returned.
	LazyRows []lp.Row
}

// A job is one call of Solve: what its threads share.
type job struct {
	ctx     context.Context
	problem *lp.Problem // as given
	options Options
	parts   control.Parts
	lazy    []*lp.Row
}

// Solve solves p, and does not modify it.
func Solve(ctx context.Context, p *lp.Problem, o Options) *Result {
	j := &job{ctx: ctx, problem: p, options: o, parts: control.All &^ o.Without}
	if o.Lazy != nil { // a reduction would rest on rows that are not all there
		j.parts &^= control.Presolve | control.DualReductions | control.Restarts
	}
	if o.Lazy != nil || o.NodeLimit < math.MaxInt || o.IterationLimit < math.MaxInt {
		j.options.Threads = 1
	}
	team := newTeam(j)
	lead, first := team.lead, firstStage(p)
	result := &Result{}
	if o.Start != nil {
		result.StartRejected = !lead.start(first, o.Start) && !lead.meter.Stopped()
	}
	ending := lead.search(first, &scope{team: team, nodeLimit: o.NodeLimit})
	result.Status, result.X = team.verdict(ending), lead.best.x
	result.SearchProgress = team.progress()
	for _, row := range j.lazy {
		result.LazyRows = append(result.LazyRows, *row)
	}
	return result
}

// A thread is the state that stays with one core from search to search.
type thread struct {
	*job
	meter  *control.Meter
	random *rand.Rand
	best   point
	costs  *pseudocosts
	// doubtful says that some part of the tree was left without a verdict.
	doubtful bool
	// improved is called when best has changed.
	improved func()
}

func (j *job) newThread(number int) *thread {
	return &thread{
		job: j, random: rand.New(rand.NewPCG(j.options.Seed, uint64(number))),
		best: point{objective: lp.Inf}, costs: newPseudocosts(j.problem.Cols()), improved: func() {},
	}
}

// A scope is the setting of one search: the main one, or one inside a heuristic.
type scope struct {
	team      *team // nil inside a heuristic
	depth     int   // the number of searches around this one
	nodeLimit int
	nodes     int
	restarts  int
	// The work at the start, and how much has gone into heuristics and strong branching since.
	began, heuristicWork, strongWork int
	schedule
}

// An ending says why a search, or a phase of one, is over.
type ending uint8

const (
	goOn ending = iota
	exhausted
	interrupted
	restart
	unbounded
)

// search looks for points of a stage that are better than the thread's best.
func (t *thread) search(s *stage, sc *scope) ending {
	sc.began = t.meter.Work
	for {
		if s = t.presolve(s, sc); s == nil {
			return exhausted
		}
		if t.meter.Stopped() {
			return interrupted
		}
		w := newWorker(t, s, sc)
		if sc.team != nil {
			sc.team.begin(w)
		}
		end := w.root()
		if end == goOn {
			end = w.tree()
		}
		if end != restart {
			return end
		}
		sc.restarts++
		s = w.nextStage()
	}
}
