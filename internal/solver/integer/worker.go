package integer

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/control"
	"github.com/simplex/simplex/internal/solver/integer/cuts"
	"github.com/simplex/simplex/internal/solver/integer/domain"
	"github.com/simplex/simplex/internal/solver/integer/heuristics"
	"github.com/simplex/simplex/internal/solver/integer/relax"
	"github.com/simplex/simplex/internal/solver/kernel"
)

// A worker is a thread's tools for one stage, and its share of the tree.
type worker struct {
	*thread
	*scope
	stage     *stage
	d         *domain.Domain
	lp        *relax.LP
	separator *cuts.Separator
	finder    *heuristics.Finder

	rootState
	treeState
	brancher

	// mainCosts are the pseudocosts of this search. Those of the thread differ while it is in a heuristic.
	mainCosts *pseudocosts

	lazyAdded int
	learnWork int
}

func newWorker(t *thread, s *stage, sc *scope) *worker {
	rows := s.RowList()
	w := &worker{thread: t, scope: sc, stage: s, mainCosts: t.costs, d: domain.New(s.Problem, rows, t.meter)}
	w.lp = relax.New(w.d, rows)
	w.separator = cuts.New(w.lp, t.parts, t.random)
	w.finder = heuristics.New(w, w.lp, t.random)
	w.rootBound = -lp.Inf
	w.updateCutoff()
	return w
}

// Offer is part of heuristics.Search.
func (w *worker) Offer(x []float64) bool {
	if kernel.Dot(w.stage.Cost, x)+w.stage.Offset >= w.best.objective || !w.offer(w.stage.restore(x)) {
		return false
	}
	w.updateCutoff()
	return true
}

// Best is part of heuristics.Search.
func (w *worker) Best(j int) float64 {
	if w.best.x == nil {
		return math.NaN()
	}
	v := w.best.x[w.stage.origin[j]]
	if w.stage.Integer[j] {
		return math.Round(v)
	}
	return v
}

// Pseudocost is part of heuristics.Search.
func (w *worker) Pseudocost(l domain.Literal) float64 { return w.costs.gain(w.givenLiteral(l)) }

// givenLiteral returns the literal of the problem as given that l stands for.
func (w *worker) givenLiteral(l domain.Literal) domain.Literal {
	return domain.Plus(int(w.stage.origin[l.Column()])) | l&1
}

// Learn is part of heuristics.Search.
func (w *worker) Learn() { w.learn(w.d.Learn) }

const (
	// Learning may take learnShare of the work, and learnReward of a node's work more for each use of a nogood.
	learnShare, learnReward = 0.03, 0.02
	// One nogood is kept for each workPerNogood that a node takes, so that watching them stays cheap beside it.
	workPerNogood, fewestNogoods, mostNogoods = 30, 50, 10_000
)

// learn runs an analysis if learning is within its budget, which grows with each use of what was learned.
func (w *worker) learn(analyze func()) {
	nodeWork := float64(w.lp.Work) / float64(w.nodes+10)
	w.d.Room = int(min(max(nodeWork/workPerNogood, fewestNogoods), mostNogoods))
	budget := learnShare*float64(w.meter.Work-w.began) + learnReward*nodeWork*float64(w.d.Used)
	if w.parts.Has(control.Learning) && !w.d.IsCrowded() && float64(w.learnWork) <= budget {
		before := w.meter.Work
		analyze()
		w.learnWork += w.meter.Work - before
	}
}

// updateCutoff catches up with the best point.
func (w *worker) updateCutoff() {
	if cutoff := w.stage.cutoff(w.best.objective); cutoff < w.d.Cutoff() {
		w.d.SetCutoff(cutoff)
		w.fixByRootCosts()
	}
}

// addLazyRows puts the new lazy rows in the relaxation, and reports whether there were any.
func (w *worker) addLazyRows() bool {
	rows := w.lazy[w.lazyAdded:]
	if len(rows) > 0 {
		w.lp.AddLasting(rows)
		w.lazyAdded = len(w.lazy)
	}
	return len(rows) > 0
}
