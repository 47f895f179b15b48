package integer

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/control"
	"github.com/simplex/simplex/internal/solver/integer/domain"
	"github.com/simplex/simplex/internal/solver/integer/relax"
)

// rootState is what the root leaves for the tree.
type rootState struct {
	rootBound float64
	rootX     []float64
	rootCuts  []*lp.Row
	// rootCosts are the reduced costs that go with the bound rootCostBound. Each better point fixes more by them.
	rootCosts     []rootCost
	rootCostBound float64
	// unit is the work by which the efforts at the root are measured: about that of solving the relaxation.
	unit   int
	rounds []round
	by     string
}

type rootCost struct {
	at   domain.Bound
	cost float64
}

// root solves the relaxation, strengthens it and looks for points.
func (w *worker) root() ending {
	if w.nodeLimit == 0 {
		return interrupted
	}
	w.nodes = max(w.nodes, 1)
	if !w.d.Settle() {
		return exhausted
	}
	for _, phase := range [...]func() ending{w.solveFirst, w.findFirstPoint, w.cutRoot, w.searchFromRoot, w.cutRoot} {
		if end := phase(); end != goOn {
			return end
		}
		if w.lpFailed {
			break
		}
		control.Log(float64(2+w.depth), "%*s  phase: bound %v best %v rows %d work %d fixed %.2f", 4*w.depth, "", w.rootBound, w.best.objective, len(w.lp.Rows), w.meter.Work/1000, w.fixedShare())
		if w.wantsRestart(rootRestartShare) {
			return restart
		}
	}
	return goOn
}

// leastDelegated is the number of nonzeros from which the first solve is worth the choice of methods that
// Options.Linear has.
var leastDelegated = int(control.K("delegate", 20_000))

func (w *worker) solveFirst() ending {
	before := w.meter.Work
	var basis *lp.Basis
	if p := w.stage.Problem; w.depth == 0 && p.A.Nonzeros() >= leastDelegated && w.options.IterationLimit == math.MaxInt {
		r := w.options.Linear(p, w.options.Threads)
		w.meter.Iterations += r.Iterations
		w.meter.Work += r.Iterations * estimatedIterationWork(p)
		if basis = r.Basis; r.Status == lp.Stopped {
			return interrupted
		}
	}
	outcome := w.lp.Start(basis, w.random.Uint64())
	w.unit = w.meter.Work - before + 20*w.stage.A.Nonzeros()
	if outcome == relax.Unbounded {
		return unbounded
	}
	if outcome == relax.Solved || outcome == relax.Failed {
		return w.settleRoot()
	}
	return endingOf(outcome)
}

func endingOf(outcome relax.Outcome) ending {
	if outcome == relax.Pruned {
		return exhausted
	}
	return interrupted
}

// settleRoot solves the relaxation again, and draws all that follows from it, until nothing more does.
func (w *worker) settleRoot() ending {
	for {
		w.addLazyRows()
		if w.updateCutoff(); !w.d.Settle() {
			return exhausted
		}
		outcome := w.lp.Solve(relax.NoLimit)
		if w.lpFailed = outcome == relax.Failed || outcome == relax.Unbounded; w.lpFailed {
			return goOn
		}
		if outcome != relax.Solved {
			return endingOf(outcome)
		}
		w.rootBound = max(w.rootBound, w.lp.Bound)
		w.rootCosts, w.rootCostBound = w.rootCosts[:0], w.lp.Bound
		w.lp.ReducedCostBounds(0, func(at domain.Bound, cost float64) { w.rootCosts = append(w.rootCosts, rootCost{at, cost}) })
		w.fixByRootCosts()
		w.by = "root"
		if w.fractional = w.lp.Fractional(w.fractional[:0]); len(w.fractional) == 0 && w.Offer(w.lp.X) {
			continue
		}
		if !w.d.WantsRoot() && w.lazyAdded == len(w.lazy) {
			return goOn
		}
	}
}

// fixByRootCosts excludes the values of a column that its reduced cost at the root would take beyond the cutoff.
func (w *worker) fixByRootCosts() {
	gap := w.d.Cutoff() - w.rootCostBound
	if gap == lp.Inf {
		return
	}
	for _, c := range w.rootCosts {
		if reach := relax.Reach(c.at, c.cost, gap); w.d.IsWorthSetting(reach) {
			w.d.Impose(reach)
		}
	}
	w.meter.Work += 5 * len(w.rootCosts)
}

var (
	window     = int(control.K("window", 3))
	leastGain  = control.K("leastgain", 0.01)
	dearGain   = control.K("deargain", 0.5)
	mostRounds = int(control.K("rounds", 100))
	subRounds  = int(control.K("subrounds", 5))
	rootAge    = int(control.K("rootage", 8))
	sepUnits   = control.K("sepunits", 0.5)
)

// A round is the bound and the work after a round of cuts.
type round struct {
	bound float64
	work  int
}

// cutsPay reports whether the last rounds have closed enough of the gap for their work. The best point may be far
// from the optimum, so the gap is taken to be no more than a few times what has been closed.
func (w *worker) cutsPay() bool {
	count := len(w.rounds) - 1
	if count >= mostRounds || w.depth > 0 && count >= subRounds {
		return false
	}
	if count < 2 {
		return true
	}
	first, from, last := w.rounds[0], w.rounds[max(count-window, 0)], w.rounds[count]
	gap := min(w.d.Cutoff()-last.bound, 3*(last.bound-first.bound)+0.01*math.Abs(last.bound-w.stage.Offset))
	work := float64(last.work - from.work)
	dearness := work / (work + 1e9 + 20*float64(w.unit))
	return last.bound-from.bound > (leastGain+dearGain*dearness)*gap+absoluteGap || count < window && dearness < 0.01
}

// cutRoot adds rounds of cuts for as long as they pay.
func (w *worker) cutRoot() ending {
	if w.rounds == nil {
		w.rounds = []round{{bound: w.rootBound}}
	}
	first := w.rounds[0].bound
	for w.cutsPay() && !w.meter.Stopped() {
		before := w.meter.Work
		found := w.separate(int(sepUnits*float64(w.unit)) + 2e6)
		if len(found) == 0 && !w.d.WantsRoot() {
			if w.separator.Wake() {
				continue
			}
			break
		}
		w.lp.Renew(rootAge, found)
		if end := w.settleRoot(); end != goOn || w.lpFailed {
			return end
		}
		w.lp.AgeCuts()
		w.rounds = append(w.rounds, round{w.rootBound, w.rounds[len(w.rounds)-1].work + w.meter.Work - before})
		control.Log(float64(3+w.depth), "  round %d cuts %d rows %d bound %v frac %d work %d", len(w.rounds), len(found), len(w.lp.Rows), w.rootBound, len(w.fractional), w.meter.Work/1000)
		if len(w.rounds)%5 == 0 {
			end := goOn
			if w.runAtRoot(&end, rounding, 2*w.unit); end != goOn || w.lpFailed {
				return end
			}
		}
		if w.wantsRestart(2 * rootRestartShare) {
			break
		}
	}
	w.lp.AgeCuts()
	w.lp.Renew(1, nil)
	if control.K("rootonly", 0) > 0 {
		nz := 0
		for _, r := range w.lp.Rows {
			nz += len(r.Index)
		}
		control.Log(0, "ROOT %v %v %v %v", first, w.rootBound, float64(nz)/float64(1+w.stage.A.Nonzeros()), w.meter.Work)
		return interrupted
	}
	return w.settleRoot()
}

func (w *worker) separate(work int) []*lp.Row {
	before := w.meter.Work
	found := w.separator.Separate(work)
	w.cutWork += w.meter.Work - before
	w.audit(w.scope).cuts(w, found)
	return found
}

// A search restarts once this share of its integers has been fixed at the root, or for the whole tree.
var rootRestartShare, treeRestartShare = control.K("restart", 0.25), control.K("treerestart", 0.3)

func (w *worker) wantsRestart(share float64) bool {
	const mostRestarts = 12
	return w.parts.Has(control.Restarts) && w.parts.Has(control.Presolve) && w.restarts < mostRestarts/(1+5*w.depth) && w.fixedShare() >= share
}

func (w *worker) fixedShare() float64 {
	fixed := 0
	for j, isInteger := range w.stage.Integer {
		if lower, upper := w.d.Global(j); isInteger && lower == upper {
			fixed++
		}
	}
	return float64(fixed) / float64(max(w.stage.integers, 1))
}

// tightCuts returns the cuts on which the last solve rests.
func (w *worker) tightCuts() (tight []*lp.Row) {
	for i := w.lp.ModelRows; i < len(w.lp.Rows); i++ {
		if w.lp.Engine.Status(len(w.lp.X)+i) != lp.Basic {
			tight = append(tight, w.lp.Rows[i])
		}
	}
	return tight
}

// nextStage returns the stage with the global bounds, and the cuts of the root as rows.
func (w *worker) nextStage() *stage {
	w.d.Backtrack(0)
	if w.rootX == nil {
		w.rootCuts = w.tightCuts()
	}
	rows := make([]lp.Row, len(w.rootCuts))
	for i, cut := range w.rootCuts {
		rows[i] = *cut
	}
	return w.stage.with(WithRows(w.d.Narrowed(), rows))
}
