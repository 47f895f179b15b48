package integer

import (
	"cmp"
	"math"
	"slices"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/control"
)

// A team is the threads of the main search. Each works on its own open nodes until its meter reaches the work
// of the next meeting, wherever it then is, or until it has none left. When all have come, the lead shares out
// what they have found, and they go on. Nothing passes between them at any other time, so a run repeats.
type team struct {
	*job
	lead    *thread
	members []*member // the lead's is first

	bound    float64 // on the objective, as of the last meeting
	reported float64 // the objective that Improved was last told
	// The counts of the members that have left.
	nodes, iterations int
	nearEnough        bool // the gap that was asked for has been reached
	nextSurvey        int  // the lead's work at which the bound is next worked out
}

// A member is a thread at work on the current stage.
type member struct {
	*thread
	worker  *worker // nil until it has been built
	meetAt  int
	idle    bool
	shared  int // how many of its global bounds the others have
	arrived chan struct{}
	release chan bool // false sends it home
}

// The work between two meetings: a few milliseconds, but less while someone waits for nodes.
const longEpoch, shortEpoch = 4 * smallWork, smallWork / 2

func newTeam(j *job) *team {
	t := &team{job: j, lead: j.newThread(0), bound: -lp.Inf, reported: lp.Inf}
	first := &member{thread: t.lead}
	t.members = []*member{first}
	t.lead.improved = t.report
	t.lead.meter = control.NewMeter(func() bool {
		if t.lead.meter.Work >= first.meetAt {
			t.meet()
		}
		return j.ctx.Err() == nil && t.lead.meter.Iterations < j.options.IterationLimit && !t.nearEnough
	})
	return t
}

// begin starts on a new stage, with the lead alone.
func (t *team) begin(w *worker) {
	t.members[0].worker, t.members[0].shared = w, 0
	if t.options.Presolved != nil {
		t.options.Presolved(w.stage.Problem)
	}
}

// explore searches the tree, with more threads once it is large enough.
func (t *team) explore() ending {
	first := t.members[0]
	defer t.dismiss()
	for {
		end := first.worker.explore()
		if len(t.members) == 1 {
			return end
		}
		first.idle = true
		t.gather()
		first.idle = false
		if end, over := t.conclusion(); over {
			return end
		}
		t.scatter()
	}
}

// conclusion reports whether the search of the stage is over, and why. The lead is idle.
func (t *team) conclusion() (end ending, over bool) {
	end = exhausted
	for _, m := range t.members {
		if m != t.members[0] && !m.idle {
			return goOn, false
		}
		if len(m.worker.open.nodes) > 0 {
			end = goOn
		}
	}
	switch {
	case end == exhausted:
	case t.ctx.Err() != nil || t.nearEnough:
		end = interrupted
	case t.members[0].worker.leaving:
		end = restart
	}
	return end, end != goOn
}

// meet is a meeting that the lead has come to in the middle of its work.
func (t *team) meet() {
	t.gather()
	if w := t.members[0].worker; len(t.members) == 1 && w != nil && w.inTree && !w.leaving && len(w.open.nodes)+len(w.stack) > 1 {
		t.hire(w)
	}
	t.scatter()
}

// gather waits for the others, and pools what they have found.
func (t *team) gather() {
	for _, m := range t.members[1:] {
		<-m.arrived
	}
	if len(t.members) > 1 {
		t.sharePoints()
		t.shareKnowledge()
	}
	if t.lead.meter.Work >= t.nextSurvey && (t.options.Progress != nil || t.options.Gap > 0) {
		t.survey()
		if t.options.Progress != nil {
			t.options.Progress(t.progress())
		}
	}
}

// scatter deals out the open nodes, and lets the others go on.
func (t *team) scatter() {
	epoch := longEpoch
	if len(t.members) > 1 && !t.dealNodes() {
		epoch = shortEpoch
	}
	for _, m := range t.members {
		if m.meetAt = m.meter.Work + epoch; t.nearEnough {
			m.meter.Stop()
		}
	}
	for _, m := range t.members[1:] {
		m.release <- true
	}
}

// hire starts the other threads. Each builds its worker while the lead waits for it.
func (t *team) hire(lead *worker) {
	for number := 1; number < t.options.Threads; number++ {
		m := &member{thread: t.newThread(number), meetAt: math.MaxInt, idle: true, arrived: make(chan struct{}, 1), release: make(chan bool, 1)}
		m.best, m.costs = t.lead.best, lead.mainCosts.clone()
		m.costs.shared, lead.mainCosts.shared = true, true
		m.meter = control.NewMeter(func() bool { return (m.meter.Work < m.meetAt || m.attend()) && t.ctx.Err() == nil })
		t.members = append(t.members, m)
		go func() {
			defer close(m.arrived)
			m.worker = lead.helper(m.thread)
			for m.attend() {
				m.idle = false
				m.worker.explore()
				m.idle = true
			}
		}()
	}
	for _, m := range t.members[1:] {
		<-m.arrived
	}
}

// attend takes a member other than the lead through a meeting. It reports false if it is sent home.
func (m *member) attend() bool {
	select {
	case m.arrived <- struct{}{}:
	default: // it has been sent home before, and nobody waits for it
	}
	return <-m.release
}

// dismiss ends the other threads, and leaves their nodes to the lead. They are at a meeting, unless a callback has panicked.
func (t *team) dismiss() {
	for _, m := range t.members[1:] {
		close(m.release)
		for range m.arrived { // until the thread has ended
		}
		for _, n := range m.worker.open.nodes {
			t.members[0].worker.open.push(n)
		}
		t.nodes, t.iterations = t.nodes+m.worker.nodes, t.iterations+m.meter.Iterations
		t.lead.doubtful = t.lead.doubtful || m.doubtful
	}
	t.members = t.members[:1]
	t.lead.costs.shared = false
}

// helper returns a worker for another thread on the same stage, with no nodes.
func (w *worker) helper(t *thread) *worker {
	h := newWorker(t, w.stage, &scope{team: w.team, nodeLimit: w.nodeLimit, restarts: w.restarts})
	h.lp.Engine.PerturbLike(w.lp.Engine)
	h.rootState, h.inTree = w.rootState, true
	return h
}

func (t *team) sharePoints() {
	best := slices.MinFunc(t.members, func(a, b *member) int { return cmp.Compare(a.best.objective, b.best.objective) }).best
	for _, m := range t.members {
		m.best = best
	}
	t.report()
}

// shareKnowledge passes on the pseudocosts, the global bounds and a wish to restart.
func (t *team) shareKnowledge() {
	for _, from := range t.members {
		source := from.worker
		for _, to := range t.members {
			if to == from {
				continue
			}
			for _, o := range source.mainCosts.news {
				to.worker.mainCosts.add(o)
			}
			for k := from.shared; k < source.d.GlobalChanges(); k++ {
				to.worker.d.Impose(source.d.Change(k))
			}
			to.worker.leaving = to.worker.leaving || source.leaving
		}
		source.mainCosts.news, from.shared = source.mainCosts.news[:0], source.d.GlobalChanges()
	}
}

// dealNodes spreads the best open nodes evenly. It reports whether everyone has something to do.
func (t *team) dealNodes() (busy bool) {
	const dealt = 4 // from each queue
	var nodes []*node
	for _, m := range t.members {
		w := m.worker
		if len(w.open.nodes) == 0 && len(w.stack) > 1 {
			w.open.push(w.stack[0].node)
			w.stack = slices.Delete(w.stack, 0, 1)
		}
		for range dealt + len(w.open.nodes)/64 {
			if n := w.open.pop(w.d.Cutoff()); n != nil {
				nodes = append(nodes, n)
			}
		}
	}
	slices.SortStableFunc(nodes, func(a, b *node) int { return cmp.Compare(a.priority, b.priority) })
	takers := slices.Clone(t.members)
	load := func(m *member) int {
		if m.worker.current == nil {
			return len(m.worker.open.nodes) - 1
		}
		return len(m.worker.open.nodes)
	}
	slices.SortStableFunc(takers, func(a, b *member) int { return cmp.Compare(load(a), load(b)) })
	for k, n := range nodes {
		takers[k%len(takers)].worker.open.push(n)
	}
	return !slices.ContainsFunc(t.members, func(m *member) bool { return len(m.worker.open.nodes) == 0 })
}

// survey works out the bound, and whether it is near enough. Its cost grows with the tree, and so does the wait
// until the next one.
func (t *team) survey() {
	least, open := lp.Inf, 0
	for _, m := range t.members {
		if m.worker == nil {
			return
		}
		least, open = min(least, m.worker.stage.roundBound(m.worker.leastBound())), open+len(m.worker.open.nodes)
	}
	t.bound = max(t.bound, least)
	t.nextSurvey = t.lead.meter.Work + 1000*open
	t.nearEnough = t.options.Gap > 0 && t.progress().Gap() <= t.options.Gap
}

// report tells Improved of the lead's best point, if it is new.
func (t *team) report() {
	if best := t.lead.best; best.objective < t.reported && t.options.Improved != nil {
		t.reported = best.objective
		t.options.Improved(best.x, t.seen())
	}
}

// progress returns the state. The other threads must be at a meeting.
func (t *team) progress() lp.SearchProgress {
	state := t.seen()
	for _, m := range t.members[1:] {
		state.Nodes, state.Iterations = state.Nodes+m.worker.nodes, state.Iterations+m.meter.Iterations
	}
	return state
}

// seen returns the state without the counts of the other threads at work.
func (t *team) seen() lp.SearchProgress {
	sign, best := t.problem.Sign(), t.lead.best
	state := lp.SearchProgress{
		Objective: sign*best.objective + 0, Bound: sign*min(t.bound, best.objective) + 0,
		Nodes: t.nodes, Iterations: t.iterations + t.lead.meter.Iterations,
	}
	if best.x == nil {
		state.Objective = math.NaN()
	}
	if w := t.members[0].worker; w != nil {
		state.Nodes += w.nodes
	}
	return state
}

// verdict returns the status after the main search has ended, and brings the bound up to date.
func (t *team) verdict(end ending) lp.Status {
	switch {
	case end == unbounded:
		t.bound = -lp.Inf
		return lp.Unbounded
	case t.lead.doubtful:
		t.bound = -lp.Inf
		return lp.Failed
	case end == exhausted && t.lead.best.x == nil:
		t.bound = lp.Inf
		return lp.Infeasible
	case end == exhausted:
		t.bound = lp.Inf
		return lp.Optimal
	}
	if t.survey(); t.nearEnough || t.bound >= t.lead.best.objective {
		return lp.Optimal
	}
	return lp.Stopped
}
