package engine

import (
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/kernel"
)

const (
	// A subproblem is looked for where leastFixedShare of the columns is fixed, and made if it has at most mostSizeShare
	// of the size. At 0.7 half of the gain was lost.
	leastFixedShare, mostSizeShare = 0.1, 0.85
	// narrowingPause is how many times its own work has to pass before the next attempt.
	narrowingPause = 5
)

// iterationSize is in proportion to the work of an iteration.
func iterationSize(m, n, entries int) int { return 10*m + 3*n + entries }

// AllowSubproblems lets Load and Narrow make subproblems. The slices are the caller's record of the bounds of the
// columns. It changes them ahead of each SetBounds, and puts them back after each Restore.
func (r *Reoptimizer) AllowSubproblems(lower, upper []float64) { r.lower, r.upper = lower, upper }

// Narrow goes on with a subproblem for the present bounds, if that pays. It costs a factorization, so it is for before
// a solve that is likely to be long, or to be followed by others within its bounds.
func (r *Reoptimizer) Narrow() {
	if !r.mayNarrow() {
		return
	}
	fixed, polished := r.countFixed(), r.Polished()
	limit := r.siftingLimit(r.e.n - fixed)
	if (limit < lp.Inf || fixed > r.leastFixed()) && r.narrow(r.listStatuses(), limit) {
		r.load(r.statuses, polished)
	}
}

func (r *Reoptimizer) mayNarrow() bool { return r.lower != nil && r.e.work >= r.nextNarrowing }

func (r *Reoptimizer) leastFixed() int { return int(leastFixedShare * float64(r.e.n)) }

func (r *Reoptimizer) countFixed() (fixed int) {
	f := &r.e.form
	for j, lower := range f.Lower[:r.e.n] {
		fixed += kernel.One(lower == f.Upper[j])
	}
	r.chargeNarrowing(r.e.n)
	return fixed
}

// narrow enters the subproblem for a basis and a limit on the reduced costs, if that pays. Then r.statuses has its
// basis, which has yet to be loaded.
func (r *Reoptimizer) narrow(statuses []lp.BasisStatus, limit float64) bool {
	e := r.e
	if r.inner == nil {
		r.inner = newSubproblem(&lp.Problem{A: lp.Matrix{Start: []int32{0}}}, r.subproblem)
	}
	s := r.inner
	n, entries := r.chooseVariables(s, statuses, limit)
	m := len(s.inOuter) - n
	r.chargeNarrowing(6*e.n + 5*entries + 8*e.m)
	share := float64(iterationSize(m, n, entries)) / float64(iterationSize(e.m, e.n, e.form.A.Nonzeros()))
	if share > mostSizeShare {
		return false
	}
	r.chargeNarrowing(3000 + 2*len(r.local) + 8*entries + 40*(n+m))
	r.nextNarrowing += narrowingPause * (e.factors.FactorWork() + 8*entries) // for its first solve
	s.restrict(n, share)
	r.statuses = lp.Picked(r.statuses, statuses, s.inOuter)
	r.enter(s)
	return true
}

func (r *Reoptimizer) chargeNarrowing(work int) {
	r.e.work += work
	r.nextNarrowing = max(r.nextNarrowing, r.e.work) + narrowingPause*work
}

// slackRange is the values that the columns leave to a slack, and the entries of its row in those that are chosen.
type slackRange struct {
	least, most float64
	entries     int
}

// chooseVariables lists the variables of s for a basis. It leaves out the nonbasic columns that are fixed, or are at zero
// with a reduced cost above the limit, and the basic slacks that the other columns cannot take beyond their bounds. It
// returns the number of its columns and of their entries.
func (r *Reoptimizer) chooseVariables(s *subproblem, statuses []lp.BasisStatus, limit float64) (n, entries int) {
	f, chosen := &r.e.form, s.inOuter[:0]
	s.sifted, r.ranges = s.sifted[:0], lp.Resized(r.ranges, r.e.m)
	for _, j := range r.sifted {
		if r.upper[j] > 0 {
			s.sifted = append(s.sifted, j)
		}
	}
	for j, status := range statuses[:r.e.n] {
		lower, upper, isChosen := f.Lower[j], f.Upper[j], 0
		switch {
		case status == lp.AtLower && lower == 0 && upper > 0 && r.e.reducedCost[j] > limit:
			s.sifted = append(s.sifted, r.inWhole[j])
			continue
		case status == lp.Basic || lower != upper:
			chosen, isChosen = append(chosen, int32(j)), 1
		case lower == 0:
			continue
		}
		bounds := [...]float64{lower, upper}
		index, value := f.A.Line(j)
		for k, i := range index {
			slack, isPositive := &r.ranges[i], kernel.One(value[k] > 0)
			slack.least -= value[k] * bounds[isPositive]
			slack.most -= value[k] * bounds[1-isPositive]
			slack.entries += isChosen
		}
	}
	n = len(chosen)
	for i, slack := range r.ranges {
		j := r.e.n + i
		isSafe := slack.least >= f.Lower[j]-polishTolerance && slack.most <= f.Upper[j]+polishTolerance
		if statuses[j] != lp.Basic || !isSafe {
			chosen, entries = append(chosen, int32(j)), entries+slack.entries
		}
	}
	s.inOuter = chosen
	return n, entries
}

// restrict makes s the chosen variables of its outer subproblem. The first n are columns, and it has the given share of the size.
func (s *subproblem) restrict(n int, share float64) {
	outer := s.outer
	s.e.form.Restrict(&outer.e.form, s.inOuter, n)
	s.e.fit()
	s.isSaved, s.onTableau = false, false
	assign(&s.firstLower, s.e.lower[:n])
	assign(&s.firstUpper, s.e.upper[:n])
	if s.perturbedCost = s.perturbedCost[:0]; len(outer.perturbedCost) > 0 {
		s.perturbedCost = lp.Picked(s.perturbedCost, outer.perturbedCost, s.inOuter[:n])
	}

	outer.d.pricer.saveWeights()
	s.d.pricer.saved = lp.Picked(s.d.pricer.saved, outer.d.pricer.saved, s.inOuter)
	s.d.omitter.lastUsed = sized(s.d.omitter.lastUsed, s.e.m)
	for i, j := range s.inOuter[n:] {
		s.d.omitter.lastUsed[i] = outer.d.omitter.lastUsed[int(j)-outer.e.n]
	}
	// Until it has a record of its own: the solves with the factors, about half of an iteration, do not shrink.
	const mostAssumed = 100
	s.sparseIterations = min(outer.sparseIterations, mostAssumed)
	s.sparseWork = int(float64(outer.sparseWork/(outer.sparseIterations+1)*s.sparseIterations) * (1 + share) / 2)

	s.inWhole, s.local = lp.Picked(s.inWhole, outer.inWhole, s.inOuter), sized(s.local, len(outer.local))
	for j := range s.local {
		s.local[j] = leftOut
	}
	for _, j := range s.sifted {
		s.local[j] = siftedOut
	}
	for k, j := range s.inWhole {
		s.local[j] = int32(k)
	}
}
