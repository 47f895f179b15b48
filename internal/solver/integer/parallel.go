package integer

import (
	"math"
	"slices"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/cores"
	"github.com/simplex/simplex/internal/solver/integer/branching"
	"github.com/simplex/simplex/internal/solver/integer/control"
	"github.com/simplex/simplex/internal/solver/integer/relax"
)

// A coordinator runs the workers of the main search. Each works on its own open nodes until its meter reaches the work
// of the next synchronization point, wherever it then is, or until it has none left. When all have arrived, the lead
// shares out what they have found, and they go on. Nothing passes between them at any other time, so a run repeats.
type coordinator struct {
	*job
	lead     *thread
	runners  []*runner // the lead's is first
	group    cores.Group
	interval int // the work until the next synchronization point
	status
}

// A runner is a thread at work on the current presolved problem.
type runner struct {
	*thread
	worker *worker // nil until it has been built
	// pseudocosts are those of the main search. The thread's differ while it is in a heuristic.
	pseudocosts *branching.Pseudocosts
	syncAt      int
	idle        bool
	// rootBasis is the lead's latest at the root, until the runner has been dealt nodes.
	rootBasis *relax.Basis
	atRoot    bool // it is running heuristics from that basis
	shared    int  // how many of its global bounds the others have
	arrived   chan struct{}
	release   chan bool // false stops it
}

// The work between two synchronization points. The same work takes more time on one core than on another, and the
// quicker waits. Over an interval of a few milliseconds that costs each a tenth of its time or more, so the interval
// grows with the search. It shrinks when a worker runs out of nodes.
const (
	shortestInterval, usualInterval, longestInterval = control.Millisecond / 2, 4 * control.Millisecond, 200 * control.Millisecond
	intervalsPerSearch                               = 50
	// Workers beside the root get besideRootShare of the lead's work, so that it seldom waits for them.
	besideRootShare = 0.7
)

func newCoordinator(j *job) *coordinator {
	c := &coordinator{job: j, status: status{bound: -lp.Inf, reported: lp.Inf}}
	first := new(runner)
	c.lead = j.newThread(0, func() bool {
		if c.lead.meter.Work >= first.syncAt {
			c.synchronize()
		}
		return !c.mustStop() && c.lead.meter.Iterations < j.options.IterationLimit
	})
	c.lead.improved = c.report
	first.thread, first.pseudocosts = c.lead, c.lead.pseudocosts
	c.runners = []*runner{first}
	return c
}

func (c *coordinator) mustStop() bool { return c.ctx.Err() != nil || c.nearEnough || c.treeIsFull }

// isShared reports whether there are workers beside the lead. A search without a coordinator has none.
func (c *coordinator) isShared() bool { return c != nil && len(c.runners) > 1 }

// begin starts on a new presolved problem, with the lead alone.
func (c *coordinator) begin(w *worker) {
	c.runners[0].worker, c.runners[0].shared = w, 0
	c.limitMemory()
	if c.options.Presolved != nil {
		c.options.Presolved(w.presolved.Problem)
	}
}

// explore searches the tree, with more workers once it is large enough.
func (c *coordinator) explore() ending {
	first := c.runners[0]
	for {
		end := first.worker.tree.explore()
		if !c.isShared() {
			return end
		}
		c.gather()
		if end, over := c.conclusion(); over {
			c.stopWorkers()
			return end
		}
		c.scatter()
	}
}

// conclusion reports whether the search of the tree is over, and why. The lead is idle.
func (c *coordinator) conclusion() (end ending, over bool) {
	if slices.ContainsFunc(c.runners[1:], func(r *runner) bool { return !r.idle && !r.atRoot }) {
		return goOn, false
	}
	switch {
	case !slices.ContainsFunc(c.runners, func(r *runner) bool { return len(r.worker.tree.open) > 0 }):
		return exhausted, true
	case c.mustStop():
		return interrupted, true
	}
	return restart, c.runners[0].worker.tree.leaving
}

// synchronize is a synchronization point that the lead has come to in the middle of its work.
func (c *coordinator) synchronize() {
	c.gather()
	if w := c.runners[0].worker; !c.isShared() && w != nil && w.hasWorkToShare() {
		c.startWorkers(w)
	}
	c.scatter()
}

// leastSharedRoot is the work of a root from which other workers run heuristics beside it.
const leastSharedRoot = 30 * control.Millisecond

func (w *worker) hasWorkToShare() bool {
	if w.tree.started {
		return !w.tree.leaving && len(w.tree.open)+len(w.tree.stack) > 1
	}
	return w.root.basis != nil && w.root.end == goOn && w.meter.Work-w.search.Began > leastSharedRoot
}

// endRoot stops the workers that have run heuristics beside a root, if no tree follows it.
func (c *coordinator) endRoot() {
	if c == nil {
		return
	}
	c.runners[0].worker.root.basis = nil
	if c.isShared() {
		c.gather()
		c.stopWorkers()
	}
}

// searchFromRoot runs heuristics from the lead's relaxation at the root, until there are nodes to search.
func (r *runner) searchFromRoot() {
	w := r.worker
	r.atRoot = true
	for r.rootBasis != nil && !w.meter.Stopped() {
		w.updateCutoff()
		basis := r.rootBasis
		if basis == nil || !w.d.Settle() {
			break
		}
		w.lp.Load(basis)
		if w.lp.Solve(relax.NoLimit) != relax.Solved || !w.finder.RunNext() {
			break
		}
		w.tree.resetShares() // what it has done here does not count there
	}
	r.atRoot = false
}

// await waits for the other workers to arrive. If one has panicked instead, so does await.
func (c *coordinator) await() {
	for _, r := range c.runners[1:] {
		if _, isAlive := <-r.arrived; !isAlive {
			c.stopWorkers()
		}
	}
}

// gather waits for the others, and pools what they have found.
func (c *coordinator) gather() {
	if c.await(); c.isShared() {
		c.shareIncumbent()
		c.shareKnowledge()
	}
	c.limitMemory()
	c.reportProgress()
}

// scatter deals out the open nodes, and lets the others go on.
func (c *coordinator) scatter() {
	var rootBasis *relax.Basis
	longest := min(max(usualInterval, c.lead.meter.Work/intervalsPerSearch), longestInterval)
	switch lead := c.runners[0].worker; {
	case !c.isShared():
		c.interval = usualInterval
	case !lead.tree.started:
		rootBasis, c.interval = lead.root.basis, longest
	case !c.dealNodes():
		c.interval = shortestInterval
	case slices.ContainsFunc(c.runners, func(r *runner) bool { return r.idle }):
		c.interval = max(c.interval/4, shortestInterval)
	default:
		c.interval = min(2*c.interval, longest)
	}
	c.runners[0].syncAt = c.lead.meter.Work + c.interval
	if c.nearEnough || c.treeIsFull {
		for _, r := range c.runners {
			r.meter.Stop()
		}
	}
	for _, r := range c.runners[1:] {
		if rootBasis != nil || len(r.worker.tree.open) > 0 {
			r.rootBasis = rootBasis
		}
		if r.syncAt = r.meter.Work + c.interval; r.rootBasis != nil {
			r.syncAt = r.meter.Work + int(besideRootShare*float64(c.interval))
		}
		r.release <- true
	}
}

// startWorkers starts the other threads. Each builds its worker while the lead waits for it.
func (c *coordinator) startWorkers(lead *worker) {
	c.runners[0].shared = 0
	for number := 1; number < c.options.Threads; number++ {
		r := &runner{syncAt: math.MaxInt, idle: true, arrived: make(chan struct{}, 1), release: make(chan bool, 1)}
		r.thread = c.newThread(number, func() bool { return (r.meter.Work < r.syncAt || r.arrive()) && c.ctx.Err() == nil })
		r.pseudocosts = c.runners[0].pseudocosts.Clone()
		r.incumbent, r.thread.pseudocosts = c.lead.incumbent, r.pseudocosts
		r.pseudocosts.Share(true)
		c.runners[0].pseudocosts.Share(true)
		c.runners = append(c.runners, r)
		c.group.Go(func() {
			defer close(r.arrived)
			r.worker = lead.twin(r.thread)
			for r.arrive() {
				r.idle = false
				r.searchFromRoot()
				r.worker.tree.explore()
				r.idle = true
			}
		})
	}
	c.await()
}

// twin returns a worker for another thread on the same problem, with no nodes.
func (w *worker) twin(t *thread) *worker {
	s := newSearch(0, w.search.nodeLimit)
	s.Unit, s.Restarts, s.coordinator = w.search.Unit, w.search.Restarts, w.search.coordinator
	twin := newWorker(t, s, w.presolved, w.presolved.RowList())
	twin.lp.PerturbLike(w.lp)
	twin.root.costs, twin.root.costBound, twin.tree.started = slices.Clone(w.root.costs), w.root.costBound, true
	return twin
}

// arrive takes a runner other than the lead through a synchronization point. It reports false if it is stopped.
func (r *runner) arrive() bool {
	select {
	case r.arrived <- struct{}{}:
	default: // it has been stopped before, and nobody waits for it
	}
	return <-r.release
}

// stopWorkers ends the other threads, and leaves their nodes to the lead. They are at a synchronization point, unless
// something has panicked.
func (c *coordinator) stopWorkers() {
	lead, others := c.runners[0], c.runners[1:]
	c.runners = c.runners[:1]
	for _, r := range others {
		close(r.release)
	}
	c.group.Wait()
	for _, r := range others {
		for _, n := range r.worker.tree.open {
			lead.worker.tree.open.push(n)
		}
		lead.worker.tree.memory.bytes += r.worker.tree.memory.bytes
		lead.worker.search.misled = lead.worker.search.misled || r.worker.search.misled
		lead.worker.search.undecided = min(lead.worker.search.undecided, r.worker.search.undecided)
		if r.tolerated.objective < lead.tolerated.objective {
			lead.tolerated = r.tolerated
		}
		c.nodes, c.iterations, c.work = c.nodes+r.worker.search.Nodes, c.iterations+r.meter.Iterations, c.work+r.meter.Work
		lead.meter.Table.Add(&r.meter.Table)
	}
	lead.pseudocosts.Share(false)
}
