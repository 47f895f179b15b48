package integer

import (
	"math/rand/v2"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/branching"
	"github.com/simplex/simplex/internal/solver/integer/control"
	"github.com/simplex/simplex/internal/solver/integer/heuristics"
	"github.com/simplex/simplex/internal/solver/integer/presolve"
)

// A thread is the state that stays with one core from search to search.
type thread struct {
	*job
	meter       *control.Meter
	random      *rand.Rand
	pseudocosts *branching.Pseudocosts

	incumbent point
	// tolerated is the best of the points that pass the check only by its tolerances.
	tolerated point
	// ceiling is a cutoff that a heuristic has set for its search, or else infinite.
	ceiling float64
	// improved is called when the incumbent has changed.
	improved func()
}

func (j *job) newThread(number int, poll func() bool) *thread {
	return &thread{
		job: j, meter: control.NewMeter(j.options.Without, poll), random: rand.New(rand.NewPCG(j.options.Seed, uint64(number))),
		pseudocosts: branching.NewPseudocosts(j.problem.Cols()), incumbent: noPoint, tolerated: noPoint, ceiling: lp.Inf, improved: func() {},
	}
}

// A search is the main one, or one inside a heuristic. It lasts through restarts.
type search struct {
	control.Scope
	coordinator *coordinator // nil inside a heuristic
	nodeLimit   int
	heuristics  heuristics.Record
	branching   branching.Record

	// undecided is the least bound of the nodes that have been given up without a verdict.
	undecided float64
	// doubts counts the nodes that their relaxations have left in doubt.
	doubts int
	// misled says that one of them was a leaf with no point in the problem as given.
	misled bool
	// nextCuts is the work of the search at which the root is next cut again.
	nextCuts int
	// lastReformulation is the number of nodes at which an extension was last considered. Once one has helped, extends is set.
	lastReformulation int
	extends           bool
	symmetry          symmetryRecord
}

func newSearch(depth, nodeLimit int) *search {
	return &search{Scope: control.Scope{Depth: depth}, nodeLimit: nodeLimit, undecided: lp.Inf}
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

// run looks for points of p that are better than the thread's incumbent.
func (t *thread) run(s *search, whole *presolved) ending {
	s.Began = t.meter.Work
	for p := whole; ; {
		if p = t.presolve(s, p); p != nil && s.Depth == 0 && !t.isDelicate {
			p = t.solveComponents(s, p)
		}
		if p == nil {
			return exhausted
		}
		if t.meter.Stopped() {
			return interrupted
		}
		if s.extends {
			p = t.extend(s, p)
		}
		rows := p.RowList()
		if s.Depth == 0 && t.failsByDivisibility(p, rows) {
			return exhausted
		}
		w := newWorker(t, s, p, rows)
		if s.symmetry.isBroken && s.Restarts == 0 { // it has started over, and lost its cuts
			w.root.treeWork = float64(t.meter.Work - s.Began)
		}
		if s.coordinator != nil {
			s.coordinator.begin(w)
		}
		end := w.root.solve()
		if end == goOn {
			end = w.tree.branch()
		}
		s.coordinator.endRoot()
		if end != restart {
			return end
		}
		if s.symmetry.isLeft && s.symmetry.isBroken {
			p, s.Restarts, s.symmetry.isLeft = whole, 0, false
		} else {
			p, s.Restarts = w.restartProblem(), s.Restarts+1
		}
	}
}

func (t *thread) failsByDivisibility(p *presolved, rows []lp.Row) bool {
	proofs, _ := t.meter.Run(control.Divisibility, func() int {
		return control.Count(presolve.FailsByDivisibility(p.Problem, rows, t.meter))
	})
	return proofs > 0
}

// searchPart runs a search inside another, for at most so many nodes and until the meter reaches end. What its
// branching shows says little of the whole problem, and is forgotten.
func (t *thread) searchPart(p *presolved, depth, nodes, end int) ending {
	pseudocosts, limit := t.pseudocosts, t.meter.Limit
	defer func() { t.pseudocosts, t.meter.Limit = pseudocosts, limit }()
	t.pseudocosts, t.meter.Limit = pseudocosts.Clone(), min(limit, end)
	return t.run(newSearch(depth, nodes), p)
}
