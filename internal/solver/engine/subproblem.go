package engine

import "github.com/simplex/simplex/internal/lp"

// Deep in a tree many columns are fixed, and many rows can no longer be violated. A Reoptimizer then goes on with a
// subproblem without them, and further down with a subproblem of that (narrow.go). It comes back out as soon as a bound
// is wider than it was when the subproblem was made.

// A subproblem has an engine of its own, which numbers its variables from zero. The whole problem is the outermost one.
type subproblem struct {
	e *Engine
	d *dual

	perturbedCost []float64 // of the columns
	polished      bool      // the true costs are in force instead
	// current says that the values and reduced costs are those of the basis, but for the moves of nonbasic
	// variables that are gathered in e.spare.
	current bool

	// While onTableau is set, the basis is the tableau's, and the engine has only the bounds in its form.
	tableau   tableau
	onTableau bool
	// The work and the iterations of the engine in Solve, which tell whether the tableau would be faster.
	sparseWork, sparseIterations int

	outer, inner *subproblem // inner is kept for its memory
	isSaved      bool        // a checkpoint may lead back to it
	// Each variable's number in outer and in the whole, and the inverse of the latter.
	inOuter, inWhole, local []int32
	firstLower, firstUpper  []float64 // the scaled bounds of the columns when it was made
	sifted                  []int32   // the columns of the whole that are left out by sifting (treesift.go)
}

// What local has for a variable that is left out: a fixed column or a slack row, or else a sifted column.
const leftOut, siftedOut = -1, -2

func newSubproblem(p *lp.Problem, outer *subproblem) *subproblem {
	e := New(p, Settings{OmitRows: true})
	e.dualTolerance = treeDualTolerance
	e.restoreCosts()
	e.restoreBounds()
	return &subproblem{e: e, d: e.startDual(), polished: true, outer: outer}
}

// numberWhole numbers the variables of the whole problem as themselves.
func (s *subproblem) numberWhole() {
	for j := len(s.local); j < len(s.e.status); j++ {
		s.local = append(s.local, int32(j))
	}
	s.local = s.local[:len(s.e.status)]
	s.inWhole = s.local
}

func (s *subproblem) statusOf(j int) lp.BasisStatus {
	if s.onTableau {
		return s.tableau.statusOf(j)
	}
	return s.e.status[j]
}

// admits reports whether the subproblem holds with the given bounds on column j of the whole.
func (s *subproblem) admits(j int, lower, upper float64) bool {
	switch k := s.local[j]; {
	case s.outer == nil:
		return true
	case k == leftOut:
		return false
	case k == siftedOut:
		return lower == 0 && s.outer.admits(j, lower, upper)
	default:
		return lower >= s.firstLower[k]*s.e.form.Unit[k] && upper <= s.firstUpper[k]*s.e.form.Unit[k]
	}
}

// Variables returns the columns and the rows of the present subproblem, numbered as for Status. The other columns are at
// their lower bounds, and the other rows are slack.
func (r *Reoptimizer) Variables() (cols, rows []int32) { return r.inWhole[:r.e.n], r.inWhole[r.e.n:] }

func (r *Reoptimizer) enter(s *subproblem) {
	s.e.Meter = r.e.Meter
	r.subproblem, r.Meter, r.sifter.loss = s, &s.e.Meter, 0
}

// leave goes back to the outer subproblem, and passes it only the weights and the use of the rows. It is for the caller to
// give that bounds and a basis.
func (r *Reoptimizer) leave() {
	outer := r.outer
	r.d.pricer.saveWeights()
	outer.d.pricer.placed = false
	for k, j := range r.inOuter {
		outer.d.pricer.saved[j] = r.d.pricer.saved[k]
	}
	for i, j := range r.inOuter[r.e.n:] {
		outer.d.omitter.lastUsed[int(j)-outer.e.n] = r.d.omitter.lastUsed[i]
	}
	r.e.work += len(r.inOuter)
	r.enter(outer)
}

// widen goes back to the outer subproblem with the present bounds and basis.
func (r *Reoptimizer) widen() {
	s, polished := r.subproblem, r.Polished()
	if r.leave(); s.isSaved && r.inner == s {
		r.inner = nil
	}
	r.statuses = lp.Resized(r.statuses, len(r.e.status))
	for k := range r.e.n {
		r.statuses[k] = lp.AtLower
	}
	for k, j := range s.inOuter {
		r.statuses[j] = s.statusOf(k)
	}
	r.readBounds()
	r.loadEngine(r.statuses, polished)
}

// readBounds takes up the bounds that were set while an inner subproblem was in use.
func (r *Reoptimizer) readBounds() {
	for k, j := range r.inWhole[:r.e.n] {
		r.e.form.SetColBounds(k, r.lower[j], r.upper[j])
	}
	r.e.work += 3 * r.e.n
	r.resumeEngine()
}

func (r *Reoptimizer) widenFully() {
	for r.outer != nil {
		r.widen()
	}
}

// dropSubproblems is widenFully for when the checkpoints lapse, so that the memory can be used again.
func (r *Reoptimizer) dropSubproblems() {
	for r.outer != nil {
		r.isSaved = false
		r.widen()
	}
}
