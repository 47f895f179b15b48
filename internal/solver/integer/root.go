package integer

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/domain"
	"github.com/simplex/simplex/internal/solver/integer/relax"
)

// rootState is what the root leaves for the tree.
type rootState struct {
	rootBound float64
	rootCuts  []*lp.Row
	// rootCosts are the reduced costs that go with the bound rootCostBound. Each better point fixes more by them.
	rootCosts     []rootCost
	rootCostBound float64
	// unit is the work by which the efforts at the root are measured: about that of solving the relaxation.
	unit   int
	rounds []round
}

// smallWork is work that is not worth saving: about a millisecond.
const smallWork = 1_000_000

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
		if w.wantsRestart(rootRestartShare) {
			return restart
		}
	}
	return goOn
}

// leastDelegated is the number of nonzeros from which the first solve is worth the choice of methods that
// Options.Linear has.
const leastDelegated = 20_000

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

const (
	// The last few rounds of cuts must close leastGain of the gap, and up to dearGain more if they were dear:
	// if their work was large beside cheapWork and cheapUnits.
	fewRounds, leastGain, dearGain = 3, 0.01, 0.5
	cheapWork, cheapUnits          = 1e9, 20
	// mostRounds bounds them in the main search, and mostInnerRounds inside a heuristic.
	mostRounds, mostInnerRounds = 100, 3
	// rootAge is the number of rounds for which a cut may be slack.
	rootAge = 8
	// roundsPerRounding is how often the point is rounded meanwhile.
	roundsPerRounding = 5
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
	if count >= mostRounds || w.depth > 0 && count >= mostInnerRounds {
		return false
	}
	if count < 2 {
		return true
	}
	first, from, last := w.rounds[0], w.rounds[max(count-fewRounds, 0)], w.rounds[count]
	gap := min(w.d.Cutoff()-last.bound, 3*(last.bound-first.bound)+0.01*math.Abs(last.bound-w.stage.Offset))
	work := float64(last.work - from.work)
	dearness := work / (work + min(cheapWork+cheapUnits*float64(w.unit), w.plainTreeWork()))
	return last.bound-from.bound > (leastGain+dearGain*dearness)*gap+absoluteGap || count < fewRounds && dearness < 0.01
}

// plainTreeWork is a generous guess at the work of branching with no cuts at all. It is small only where the
// integers have few values between them.
func (w *worker) plainTreeWork() float64 {
	const bitsPerDoubling, mostBits, nodeOverhead = 3, 200, 2000
	bits := 0.0
	for j := 0; j < w.stage.Cols() && bits < mostBits; j++ {
		if w.stage.Integer[j] {
			bits += math.Log2(1 + w.d.Upper(j) - w.d.Lower(j))
		}
	}
	return float64(nodeOverhead+w.stage.A.Nonzeros()) * math.Exp2(bits/bitsPerDoubling)
}

// cutRoot adds rounds of cuts for as long as they pay.
func (w *worker) cutRoot() ending {
	if w.rounds == nil {
		w.rounds = []round{{bound: w.rootBound}}
	}
	for w.cutsPay() && !w.meter.Stopped() {
		before := w.meter.Work
		found := w.separator.Separate(w.unit/2 + 2*smallWork)
		w.audit(w.scope).cuts(w, found)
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
		if len(w.rounds)%roundsPerRounding == 0 {
			end := goOn
			if w.runAtRoot(&end, rounding, 2*w.unit); end != goOn || w.lpFailed {
				return end
			}
		}
		if w.wantsRestart(urgentRestartShare) {
			break
		}
	}
	w.lp.AgeCuts()
	w.lp.Renew(1, nil)
	return w.settleRoot()
}
