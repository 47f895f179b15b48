package engine

import (
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/lu"
	"github.com/simplex/simplex/internal/solver/standard"
)

// A Checkpoint is the whole state of a Reoptimizer, bounds included. Going back to it takes only copying.
type Checkpoint struct {
	variables
	basic, free         []int32
	basicValue, weights []float64
	factors             lu.Factors
	borderWork          int
	polished            bool

	subproblem *subproblem

	onTableau bool // then the rest is in tableau
	tableau   tableauState
}

// Save overwrites c with the current state. It reports false if Poll has stopped it.
func (r *Reoptimizer) Save(c *Checkpoint) bool {
	e := r.e
	if r.onTableau && r.tableau.pivots > mostTableauPivots {
		r.load(r.listStatuses(), true)
	}
	c.subproblem = r.subproblem
	for s := r.subproblem; s != nil; s = s.outer {
		s.isSaved = true
	}
	if c.onTableau = r.onTableau; r.onTableau {
		r.tableau.save(&c.tableau)
		r.chargeTableau()
		return true
	}
	if !r.catchUp() || e.factors.Crowded() && !r.d.rebuild(true, true) {
		return false
	}
	c.copyFrom(&e.variables)
	assign(&c.basic, e.basic)
	assign(&c.free, r.d.ratio.free)
	assign(&c.basicValue, e.basicValue)
	assign(&c.weights, r.d.pricer.rows.Weight)
	c.borderWork, c.polished = e.borderWork, r.polished
	e.work += c.factors.CopyFrom(e.factors) + len(e.status)
	return true
}

// Restore goes back to a checkpoint. The rows must not have changed since. With subproblems, it makes the later
// checkpoints unusable, and Load all of them.
func (r *Reoptimizer) Restore(c *Checkpoint) {
	for r.outer != nil && r.subproblem != c.subproblem {
		r.leave()
	}
	r.enter(c.subproblem)
	e := r.e
	if r.onTableau = c.onTableau; r.onTableau {
		r.tableau.restore(&c.tableau)
		r.chargeTableau()
		return
	}
	if e.row.partitioned {
		for _, j := range e.basic {
			if c.status[j] != lp.Basic {
				e.row.exchange(&e.form.A, e.n, int(j))
			}
		}
		for _, j := range c.basic {
			if e.status[j] != lp.Basic {
				e.row.exchange(&e.form.A, int(j), e.n)
			}
		}
	}
	e.copyFrom(&c.variables)
	copy(e.form.Lower, c.lower)
	copy(e.form.Upper, c.upper)
	copy(e.basic, c.basic)
	copy(e.basicValue, c.basicValue)
	copy(r.d.pricer.rows.Weight, c.weights)
	e.row.partition(&e.form.A, e.status)
	e.spare.Clear()
	assign(&r.d.ratio.free, c.free)
	e.factored, e.borderWork, r.polished, r.current, r.d.pricer.placed = true, c.borderWork, c.polished, true, true
	e.work += e.factors.CopyFrom(&c.factors) + len(e.status) + e.m
}

func (v *variables) copyFrom(w *variables) {
	assign(&v.cost, w.cost)
	assign(&v.lower, w.lower)
	assign(&v.upper, w.upper)
	assign(&v.value, w.value)
	assign(&v.reducedCost, w.reducedCost)
	assign(&v.status, w.status)
	assign(&v.move, w.move)
}

func assign[T any](to *[]T, from []T) { *to = append((*to)[:0], from...) }

// Polished reports whether the true costs are in force.
func (r *Reoptimizer) Polished() bool { return r.polished || r.onTableau }

// Load makes a basis the start of the next solve, with the true or the perturbed costs. The statuses are
// numbered as for Status, and as many are Basic as there are rows.
func (r *Reoptimizer) Load(statuses []lp.BasisStatus, polished bool) {
	if r.outer != nil {
		for r.outer != nil {
			r.leave()
		}
		r.readBounds()
	}
	r.statuses = append(r.statuses[:0], statuses...)
	for j := r.e.n; j < len(statuses); j++ {
		r.statuses[j] = standard.Mirror(statuses[j])
	}
	if !r.siftingPays() && r.mayNarrow() && r.countFixed() > r.leastFixed() { // sifting has to wait for the reduced costs
		r.narrow(r.statuses, lp.Inf)
	}
	r.load(r.statuses, polished)
}

// load puts a basis in the tableau if that would be faster than the engine has been, and otherwise in the engine.
func (r *Reoptimizer) load(statuses []lp.BasisStatus, polished bool) {
	e := r.e
	if e.n <= mostTableauCells/(e.m+1) && pivotWork(e.m, e.n) < r.sparseWork/(r.sparseIterations+1) {
		loaded := r.tableau.load(e, statuses)
		if r.chargeTableau(); loaded {
			r.onTableau = true
			return
		}
	}
	r.loadEngine(statuses, polished)
}

func (r *Reoptimizer) chargeTableau() {
	r.e.work += r.tableau.work
	r.tableau.work, r.tableau.nextPoll = 0, 0
}

func (r *Reoptimizer) listStatuses() []lp.BasisStatus {
	r.statuses = r.statuses[:0]
	for j := range r.e.status {
		r.statuses = append(r.statuses, r.statusOf(j))
	}
	return r.statuses
}

// leaveTableau hands the basis back to the engine, if the tableau has it.
func (r *Reoptimizer) leaveTableau() {
	if r.onTableau {
		r.loadEngine(r.listStatuses(), true)
	}
}

// resumeEngine gives the engine the bounds that were set while it was idle. It needs a basis next.
func (r *Reoptimizer) resumeEngine() {
	r.onTableau = false
	r.e.restoreBounds()
}

func (r *Reoptimizer) loadEngine(statuses []lp.BasisStatus, polished bool) {
	e := r.e
	if r.onTableau {
		r.resumeEngine()
	}
	r.d.pricer.saveWeights()
	r.d.pricer.start()
	e.basic = e.basic[:0]
	for j, want := range statuses {
		was := e.status[j]
		switch {
		case want == lp.Basic:
			e.basic = append(e.basic, int32(j))
			if was != lp.Basic && e.row.partitioned {
				e.row.exchange(&e.form.A, j, e.n)
			}
			e.status[j], e.value[j], e.move[j] = lp.Basic, 0, 0
		case want != was:
			if was == lp.Basic && e.row.partitioned {
				e.row.exchange(&e.form.A, e.n, j)
			}
			e.rest(j, want)
		}
	}
	e.factored = false
	e.work += 2 * len(statuses)
	r.resetCosts(polished)
}
