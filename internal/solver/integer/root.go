package integer

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/control"
	"github.com/simplex/simplex/internal/solver/integer/domain"
	"github.com/simplex/simplex/internal/solver/integer/relax"
)

// root solves the relaxation of the whole problem, strengthens it and looks for points.
type root struct {
	*worker
	bound float64
	// cuts are those that were tight when the tree began.
	cuts []*lp.Row
	// costs are the reduced costs that go with costBound. Each new incumbent fixes more by them.
	costs     []reducedCost
	costBound float64

	end    ending
	failed bool // the relaxation has no verdict
	rounds []round
	// treeWork is that of the search before late cuts or starting over, and otherwise zero. The rest of the tree is
	// expected to take as much again, which makes smaller gains and more patience worth while.
	treeWork float64
	// basis is the last optimal one that other workers or late cuts may need.
	basis      *relax.Basis
	lastPaid   int // the last of the rounds that paid
	fractional []int32
}

type reducedCost struct {
	at   domain.Bound
	cost float64
}

func (r *root) solve() ending {
	if r.search.nodeLimit == 0 {
		return interrupted
	}
	r.search.Nodes = max(r.search.Nodes, 1)
	if !r.d.Settle() {
		return exhausted
	}
	if r.search.Depth == 0 && !r.HasIncumbent() && r.presolved.A.Nonzeros() >= leastDelegated && r.presolved.Rows() >= leastSlowRows {
		r.finder.BeforeRelaxation()
	}
	return r.run(r.solveFirst, func() { r.runHeuristics(r.finder.BeforeCuts) }, r.addCuts, func() { r.runHeuristics(r.finder.AfterCuts) }, r.addCuts)
}

// run runs some phases, until the root ends or restarts.
func (r *root) run(phases ...func()) ending {
	for _, phase := range phases {
		if phase(); !r.proceeds() {
			break
		}
		if r.wantsRestart(rootRestartShare) {
			return restart
		}
	}
	return r.end
}

func (r *root) proceeds() bool { return r.end == goOn && !r.failed }

// runHeuristics runs some until the root ends, or is about to restart.
func (r *root) runHeuristics(run func(settle func() bool)) {
	goesOn := func() bool { return r.proceeds() && !(r.HasIncumbent() && r.wantsRestart(urgentRestartShare)) }
	if goesOn() {
		run(func() bool {
			r.settle()
			return goesOn()
		})
	}
}

// LeavesNeighbourhoods reports whether the root leaves those to the other workers, to get on to the tree. That is unless
// the gap is so small that a better point may end the search.
func (w *worker) LeavesNeighbourhoods() bool {
	const smallGap = 0.05
	bound := w.root.bound
	return w.search.coordinator.isShared() && w.HasIncumbent() && w.d.Cutoff()-bound > smallGap*math.Abs(bound-w.presolved.Offset)
}

// leastDelegated is the number of nonzeros from which the first solve is worth the choice of methods that
// Options.Linear has.
const leastDelegated = 10_000

// leastSlowRows is the number of rows from which the first solve may take long, so that a point is sought before it.
const leastSlowRows = 1000

func (r *root) solveFirst() {
	p, before := r.presolved.Problem, r.meter.Work
	var basis *lp.Basis
	if r.search.Depth == 0 && p.A.Nonzeros() >= leastDelegated && r.options.IterationLimit == math.MaxInt {
		first := r.options.Linear(p, r.options.Threads)
		r.meter.Iterations += first.Iterations
		r.meter.Work += first.Work
		if basis = first.Basis; first.Status == lp.Stopped {
			r.end = interrupted
			return
		}
	}
	outcome := r.lp.Start(basis, r.random.Uint64())
	r.search.Unit = r.meter.Work - before + 20*p.A.Nonzeros()
	switch {
	case outcome == relax.Unbounded && p.NeedsSwitching(): // which may cut off the ray
		r.failed = true
	case outcome == relax.Unbounded && (!r.isDelicate || r.options.Settle(r.tree.givenRelaxation()).Status == lp.Unbounded):
		r.end = unbounded
	case outcome == relax.Solved || outcome == relax.Failed:
		r.settle()
	default:
		r.note(outcome)
	}
}

// note takes in how a solve has ended.
func (r *root) note(outcome relax.Outcome) {
	switch outcome {
	case relax.Pruned:
		r.end = exhausted
	case relax.Unfinished:
		r.end = interrupted
	case relax.Failed, relax.Unbounded:
		r.failed = true
	case relax.Solved:
	}
}

// mostSettlings bounds the solves of one settle, in case bounds creep.
const mostSettlings = 50

// settle solves the relaxation again, and draws all that follows from it, until nothing more does.
func (r *root) settle() {
	for solves := 1; ; solves++ {
		r.addLazyRows()
		if r.updateCutoff(); !r.d.Settle() {
			r.end = exhausted
			return
		}
		if r.note(r.lp.Solve(relax.NoLimit)); !r.proceeds() {
			return
		}
		r.bound = max(r.bound, r.lp.Bound)
		r.costs, r.costBound = r.costs[:0], r.lp.Bound
		r.lp.ReducedCostBounds(0, func(at domain.Bound, cost float64) { r.costs = append(r.costs, reducedCost{at, cost}) })
		r.fixByReducedCosts()
		r.fractional = r.lp.Fractional(r.fractional[:0])
		improved := len(r.fractional) == 0 && r.Offer(r.lp.X)
		if !r.hasNewLazyRows() && (solves >= mostSettlings || !improved && !r.d.WantsRoot()) {
			if r.search.Depth == 0 && r.options.Threads > 1 {
				r.basis = r.lp.Basis()
			}
			return
		}
	}
}

// fixByReducedCosts excludes the values of a column that its reduced cost would take beyond the cutoff.
func (r *root) fixByReducedCosts() {
	gap := r.d.Cutoff() - r.costBound
	if gap == lp.Inf || len(r.costs) == 0 {
		return
	}
	r.meter.Run(control.ReducedCostFixing, func() (fixed int) {
		for _, c := range r.costs {
			if reach := relax.Reach(c.at, c.cost, gap); r.d.IsWorthSetting(reach) {
				r.d.Impose(reach)
				fixed++
			}
		}
		r.meter.Work += 5 * len(r.costs)
		return fixed
	})
}

const (
	// The last few rounds of cuts must close leastGain of the gap, and up to dearGain more if they were dear:
	// if their work was large beside cheapWork, cheapUnits and cheapTrees times that of the tree so far.
	fewRounds, leastGain, dearGain    = 3, 0.03, 0.5
	cheapWork, cheapUnits, cheapTrees = 300 * control.Millisecond, 8, 4
	// Rounds that do not may take patienceWork, and patienceShare of the work of those before them.
	patienceWork, patienceShare = 5 * control.Millisecond, 0.1
	// Late ones may also take lateCutShare of the work before them, for at most mostIdleRounds.
	lateCutShare, mostIdleRounds = 0.4, 15
	// mostRounds bounds them in the main search, and mostInnerRounds inside a heuristic.
	mostRounds, mostInnerRounds = 300, 3
	// rootAge is the number of rounds for which a cut may be slack.
	rootAge = 4
)

// A round is the objective of the relaxation after a round of cuts, and the work of all rounds so far.
type round struct {
	objective float64
	work      int
}

// cutsPay reports whether the last rounds have closed enough of the gap for their work.
func (r *root) cutsPay() bool {
	count := len(r.rounds) - 1
	if count >= mostRounds || r.search.Depth > 0 && count >= mostInnerRounds {
		return false
	}
	if count < 2 {
		return true
	}
	first, from, last := r.rounds[0], r.rounds[max(count-fewRounds, 0)], r.rounds[count]
	work := float64(last.work - from.work)
	dearness := work / (work + min(cheapWork+cheapUnits*float64(r.search.Unit), r.plainTreeWork()) + cheapTrees*r.treeWork)
	if last.objective-from.objective > (leastGain+dearGain*dearness)*r.likelyGap(first.objective, last.objective)+absoluteGap {
		r.lastPaid = count
		return true
	}
	// Where the relaxation has many optima, the bound stays put until the last of them is cut off.
	paid := r.rounds[r.lastPaid].work
	patience := min(patienceWork+patienceShare*float64(paid), r.plainTreeWork()/100)
	if count-r.lastPaid < mostIdleRounds {
		patience += lateCutShare * r.treeWork
	}
	return r.search.Depth == 0 && float64(last.work-paid) < patience
}

// likelyGap returns what is left of the gap once cuts have raised the bound from one value to another. An early
// incumbent may be far from the optimum, so it is taken to be no more than a few times what has been closed, and
// a share of the objective.
func (r *root) likelyGap(from, to float64) float64 {
	const timesClosed, earlyShare, lateShare = 3, 0.01, 0.2
	share := earlyShare
	if r.treeWork > 0 && r.HasIncumbent() {
		share = lateShare
	}
	return min(r.d.Cutoff()-to, timesClosed*(to-from)+share*math.Abs(to-r.presolved.Offset))
}

// plainTreeWork is a generous guess at the work of branching with no cuts at all. It is small only where the
// integers have few values between them.
func (r *root) plainTreeWork() float64 {
	const bitsPerDoubling, mostBits, nodeOverhead = 3, 200, 2000
	bits := 0.0
	for j := 0; j < r.presolved.Cols() && bits < mostBits; j++ {
		if r.presolved.Integer[j] {
			bits += math.Log2(1 + r.d.Upper(j) - r.d.Lower(j))
		}
	}
	return float64(nodeOverhead+r.presolved.A.Nonzeros()) * math.Exp2(bits/bitsPerDoubling)
}

// addCuts adds rounds of cuts for as long as they pay.
func (r *root) addCuts() {
	if r.rounds == nil {
		r.rounds = []round{{objective: r.lp.Estimate}}
	}
	for r.cutsPay() && !r.meter.Stopped() && !r.wantsRestart(urgentRestartShare) {
		before := r.meter.Work
		if r.treeWork > 0 { // the dear separators may be the ones that still move the bound
			r.separation.Wake()
		}
		found := r.separate(r.search.Unit/2 + 2*control.Millisecond)
		if len(found) == 0 && !r.d.WantsRoot() {
			if r.separation.Wake() {
				continue
			}
			break
		}
		r.lp.Renew(rootAge, found)
		if r.settle(); !r.proceeds() {
			return
		}
		r.lp.AgeCuts()
		last := r.rounds[len(r.rounds)-1]
		r.rounds = append(r.rounds, round{max(r.lp.Estimate, last.objective), last.work + r.meter.Work - before})
		if r.runHeuristics(r.finder.BetweenCuts); !r.proceeds() {
			return
		}
	}
	r.lp.AgeCuts()
	r.lp.Renew(1, nil)
	r.settle()
}

// separate runs a round of separation, at the root or in the tree.
func (w *worker) separate(work int) []*lp.Row {
	found := w.separation.Round(work)
	w.audit(w.search).cuts(w, found)
	return found
}
