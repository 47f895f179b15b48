package integer

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/branching"
	"github.com/simplex/simplex/internal/solver/integer/control"
	"github.com/simplex/simplex/internal/solver/integer/cuts"
	"github.com/simplex/simplex/internal/solver/integer/domain"
	"github.com/simplex/simplex/internal/solver/integer/heuristics"
	"github.com/simplex/simplex/internal/solver/integer/relax"
	"github.com/simplex/simplex/internal/solver/kernel"
)

// A worker is a thread's tools for one presolved problem. It is the Search of the heuristics and of the brancher.
type worker struct {
	*thread
	search    *search
	presolved *presolved

	d          *domain.Domain
	lp         *relax.LP
	separation *cuts.Separation
	finder     *heuristics.Finder
	brancher   *branching.Brancher
	root       *root
	tree       *tree

	// projected is the incumbent in the columns of the presolved problem, once it has been asked for.
	projected  point
	lazyAdded  int
	learnWork  int
	repairWork int
}

func newWorker(t *thread, s *search, p *presolved, rows []lp.Row) *worker {
	w := &worker{thread: t, search: s, presolved: p, d: domain.New(p.Problem, rows, t.meter), projected: noPoint}
	care := relax.Proving
	if t.isSmall {
		care = relax.Strict
	}
	w.lp = relax.New(w.d, rows, care)
	w.separation = cuts.New(w.lp, p.implications, t.random)
	w.finder = heuristics.New(w, &s.Scope, &s.heuristics, w.lp, t.random)
	w.brancher = branching.New(w, &s.Scope, &s.branching, t.pseudocosts, branching.Columns{Origin: p.origin, Priority: t.priorities(p)}, w.lp)
	w.root, w.tree = &root{worker: w, bound: -lp.Inf}, &tree{worker: w, mostBytes: math.MaxInt}
	w.updateCutoff()
	return w
}

// priorities returns the user's for the columns of p, with the implied integers last of all, and those of an
// extension first.
func (j *job) priorities(p *presolved) []int {
	priorities := make([]int, p.Cols())
	for k, given := range p.origin {
		if !j.problem.IsInteger(int(given)) {
			priorities[k] = math.MinInt
		} else if j.options.Priority != nil {
			priorities[k] = j.options.Priority[given]
		}
	}
	if p.extension != nil {
		further := priorities[p.extension.base.Cols():]
		for k := range further {
			further[k] = math.MaxInt - len(further) + k
		}
	}
	return priorities
}

// Offer considers a point of the presolved problem, and reports whether it has become the incumbent.
func (w *worker) Offer(x []float64) bool {
	objective := kernel.Dot(w.presolved.Cost, x) + w.presolved.Offset
	if !w.improves(objective) || !w.offerRestored(x) {
		return false
	}
	w.updateCutoff()
	return true
}

// HasIncumbent reports whether any point is known.
func (w *worker) HasIncumbent() bool { return w.incumbent.x != nil }

// Incumbent returns the value of column j at the incumbent, or NaN if there is none.
func (w *worker) Incumbent(j int) float64 {
	if !w.HasIncumbent() {
		return math.NaN()
	}
	if w.projected.objective != w.incumbent.objective {
		w.projected = point{x: w.presolved.project(w.incumbent.x), objective: w.incumbent.objective}
	}
	if w.presolved.Integer[j] {
		return math.Round(w.projected.x[j])
	}
	return w.projected.x[j]
}

// Pseudocost is that of the brancher.
func (w *worker) Pseudocost(l domain.Literal) float64 { return w.brancher.Pseudocost(l) }

// neighbourhoodNodes bounds the search of a neighbourhood, and probingNodes one with a lower cutoff.
const neighbourhoodNodes, probingNodes = 100, 1000

// SearchPart searches the problem within narrower bounds.
func (w *worker) SearchPart(part *lp.Problem, end int) (found, complete bool) {
	return w.searchBelow(part, w.ceiling, neighbourhoodNodes, end)
}

// SearchWithCutoff searches it within a lower cutoff too, with the cuts on which the bound rests.
func (w *worker) SearchWithCutoff(part *lp.Problem, cutoff float64, end int) (found bool) {
	found, _ = w.searchBelow(WithRows(part, copyRows(w.lp.TightCuts())), cutoff, probingNodes, end)
	return found
}

func (w *worker) searchBelow(part *lp.Problem, ceiling float64, nodes, end int) (found, complete bool) {
	before, outer := w.incumbent.objective, w.ceiling
	w.ceiling = ceiling
	outcome := w.searchPart(w.presolved.with(part), w.search.Depth+1, nodes, end)
	w.ceiling = outer
	w.updateCutoff()
	return w.incumbent.objective < before, outcome == exhausted
}

// LowestCutoff returns the cutoff that admits only the first value of the objective from a bound on. It is infinite
// unless the objective moves in steps.
func (w *worker) LowestCutoff(bound float64) float64 {
	p := w.presolved
	if p.step == 0 {
		return lp.Inf
	}
	least := p.roundBound(bound)
	return least + p.stepNoise(least+p.step)
}

// Learn learns from the contradiction that the domain has just met.
func (w *worker) Learn() { w.learn(w.d.Learn) }

// LearnFromRelaxation learns from a solve that has just ended as pruned.
func (w *worker) LearnFromRelaxation() { w.learn(w.lp.Learn) }

const (
	// Learning may take learnShare of the work, and learnReward of a node's work more for each use of a nogood.
	learnShare, learnReward = 0.1, 0.02
	// One nogood is kept for each workPerNogood that a node takes, so that watching them stays cheap beside it.
	workPerNogood, fewestNogoods, mostNogoods = 30, 50, 10_000
)

// learn runs an analysis if learning is within its budget, which grows with each use of what was learned.
func (w *worker) learn(analyze func()) {
	nodeWork := float64(w.lp.Work) / float64(w.search.Nodes+10)
	w.d.Room = int(min(max(nodeWork/workPerNogood, fewestNogoods), mostNogoods))
	budget := learnShare*float64(w.meter.Work-w.search.Began) + learnReward*nodeWork*float64(w.d.Used)
	if w.d.IsCrowded() || float64(w.learnWork) > budget {
		return
	}
	_, work := w.meter.Run(control.ConflictAnalysis, func() int {
		before := w.d.Learned
		analyze()
		return w.d.Learned - before
	})
	w.learnWork += work
}

// updateCutoff catches up with the incumbent.
func (w *worker) updateCutoff() {
	if cutoff := w.cutoff(w.presolved); cutoff < w.d.Cutoff() {
		w.d.SetCutoff(cutoff)
		w.root.fixByReducedCosts()
	}
}

// hasNewLazyRows reports whether there are lazy rows that the relaxation lacks.
func (w *worker) hasNewLazyRows() bool { return w.lazyAdded < len(w.lazy) }

func (w *worker) addLazyRows() {
	if w.hasNewLazyRows() {
		w.lp.AddLasting(w.lazy[w.lazyAdded:])
		w.lazyAdded = len(w.lazy)
	}
}
