package heuristics

import (
	"math"

	"github.com/simplex/simplex/internal/solver/integer/control"
	"github.com/simplex/simplex/internal/solver/integer/domain"
	"github.com/simplex/simplex/internal/solver/integer/safe"
)

// A heuristic is one way to look for points.
type heuristic struct {
	part control.Part
	// share says how the work in the tree is divided among heuristics that are equally successful.
	share   float64
	applies func(*Finder) bool
	search  func(f *Finder, end int) (found bool)
}

var heuristics = [...]heuristic{
	{control.Rounding, 0.05, always, (*Finder).round},
	{control.Diving, 1, always, (*Finder).diveAndLearn},
	{control.FeasibilityJump, 0.3, func(f *Finder) bool { return f.isLarge() || !f.search.HasIncumbent() }, (*Finder).jump},
	{control.RapidLearning, 1, (*Finder).isCombinatorial, (*Finder).learnRapidly},
	{control.ObjectiveProbing, 2, (*Finder).mayProbeObjective, (*Finder).probeObjective},
	{control.RENS, 1, (*Finder).isLarge, (*Finder).rens},
	{control.RINS, 2, (*Finder).canImprove, (*Finder).rins},
	{control.Mutation, 1, (*Finder).canImprove, (*Finder).mutate},
}

func always(*Finder) bool { return true }

// isLarge reports whether this is a main search with so many integers that its tree is not the quickest way to a point.
func (f *Finder) isLarge() bool {
	const leastIntegers = 30
	return f.scope.Depth == 0 && f.integers >= leastIntegers
}

func (f *Finder) canImprove() bool { return f.isLarge() && f.search.HasIncumbent() }

// isCombinatorial reports whether propagation alone says much of a large problem, and cheaply: most of its columns are
// integers, and its rows are short.
func (f *Finder) isCombinatorial() bool {
	const longRow = 200
	return f.isLarge() && 2*f.integers > len(f.point) && f.d.Problem.A.Nonzeros() < longRow*f.lp.ModelRows
}

// Record is how the heuristics have fared in a search. The zero Record is that of a new one.
type Record struct {
	of [control.PartCount]struct {
		work, successes int
		growth          float64 // the logarithm of the size of a neighbourhood
	}
	probedCutoff  float64 // the last cutoff of probeObjective
	lastSuccess   int     // the work of the search at that time
	dives, rounds int
	lastSearch    int // the work at which more than rounding was last tried
	treeWork      int // in the present tree
}

// available returns the heuristic of a part, or nil if it is off or does not apply.
func (f *Finder) available(part control.Part) *heuristic {
	for k := range heuristics {
		if h := &heuristics[k]; h.part == part && f.meter.Allows(part) && h.applies(f) {
			return h
		}
	}
	return nil
}

// run runs a heuristic, and puts the basis of the relaxation back. That has to be solved again afterwards.
func (f *Finder) run(h *heuristic, work int) (found bool) {
	f.allowed = work
	successes, work := f.meter.Run(h.part, func() int {
		mark := f.lp.Save()
		defer f.lp.Release(mark)
		defer f.lp.Restore(mark)
		return control.Count(h.search(f, f.meter.Work+work))
	})
	f.of[h.part].work += work
	f.of[h.part].successes += successes
	if successes > 0 {
		f.lastSuccess = f.meter.Work - f.scope.Began
	}
	return successes > 0
}

// A rootRun is some heuristics in a row at the root. Settle solves the relaxation again after each, and reports
// whether to go on.
type rootRun struct {
	*Finder
	settle func() bool
	over   bool
}

func (r *rootRun) try(part control.Part, work int) (found bool) {
	isLeft := control.Neighbourhoods.Has(part) && r.search.LeavesNeighbourhoods()
	if h := r.available(part); h != nil && !r.over && !isLeft {
		found = r.run(h, work)
		r.over = !r.settle()
	}
	return found
}

// BeforeRelaxation looks for a point of a problem whose relaxation has not been solved, and may take long. In its
// place it takes each column to where the fewest rows object.
func (f *Finder) BeforeRelaxation() {
	f.unsolved = true
	defer func() { f.unsolved = false }()
	for j := range f.lp.X {
		lower, upper := f.d.Bounds(j)
		f.lp.X[j] = min(max(0, lower), upper)
		if f.d.Locks(domain.Plus(j)) < f.d.Locks(domain.Minus(j)) && upper < safe.Far {
			f.lp.X[j] = upper
		}
	}
	size := f.d.Problem.A.Nonzeros()
	try := func(part control.Part, work int) {
		if h := f.available(part); h != nil && !f.search.HasIncumbent() {
			f.meter.Run(part, func() int { return control.Count(h.search(f, f.meter.Work+work)) })
		}
	}
	// Solving for many continuous columns would take about as long as the relaxation.
	if 2*f.integers > len(f.lp.X) {
		try(control.Rounding, 100*size)
	}
	try(control.FeasibilityJump, 200*size)
	try(control.RapidLearning, 200*size)
	f.learner = nil // the next starts from the relaxation
}

// BeforeCuts looks for a point before any cuts make that dearer. It gives them a gap to be judged by, and may fix so
// much that they are not needed.
func (f *Finder) BeforeCuts(settle func() bool) {
	r, unit := rootRun{Finder: f, settle: settle}, f.scope.Unit
	r.try(control.Rounding, 2*unit)
	if f.scope.Depth == 0 && (f.scope.Restarts == 0 || !f.search.HasIncumbent()) {
		r.try(control.FeasibilityJump, min(unit/2, 200*f.d.Problem.A.Nonzeros()))
		if !f.search.HasIncumbent() {
			r.try(control.RapidLearning, min(unit, 1000*f.d.Problem.A.Nonzeros()))
		}
		r.try(control.Diving, min(4*unit, unit+1000*control.Millisecond)+control.Millisecond)
		if !f.search.HasIncumbent() {
			r.try(control.RapidLearning, unit)
		}
		r.mutateWhileItPays()
	}
	f.lastSearch = f.meter.Work
}

// mutateWhileItPays improves the incumbent of a long root, where the relaxation is dear and small neighbourhoods are not.
func (r *rootRun) mutateWhileItPays() {
	const longWork, mostFailures, shareOfEach = 500 * control.Millisecond, 4, 20
	work := r.meter.Work - r.scope.Began
	if work < longWork {
		return
	}
	for failures, end := 0, r.meter.Work+work; failures < mostFailures && r.meter.Within(end); failures++ {
		if r.try(control.Mutation, work/shareOfEach) {
			failures = -1
		}
	}
}

// BetweenCuts rounds the point every few rounds of cuts. Once those have taken long, it also searches a neighbourhood,
// so that a solve that is stopped in them has a good point.
func (f *Finder) BetweenCuts(settle func() bool) {
	const roundsPerRounding, longUnits, longWork = 5, 3, 500 * control.Millisecond
	r := rootRun{Finder: f, settle: settle}
	f.rounds++
	if f.rounds%roundsPerRounding == 0 {
		r.try(control.Rounding, 2*f.scope.Unit)
	}
	if since := f.meter.Work - f.lastSearch; since > longUnits*f.scope.Unit+longWork {
		if f.of[control.RENS].work == 0 || !f.search.HasIncumbent() {
			r.try(control.RENS, since/2)
		} else {
			r.try(control.RINS, since/2)
		}
		f.lastSearch = f.meter.Work
	}
}

// AfterCuts runs the heuristics in order of their cost. RINS goes on while it improves.
func (f *Finder) AfterCuts(settle func() bool) {
	r, unit := rootRun{Finder: f, settle: settle}, f.scope.Unit
	r.try(control.Rounding, 2*unit)
	r.try(control.Diving, 4*unit+control.Millisecond)
	work := (f.meter.Work-f.scope.Began)/3 + 5*unit
	r.try(control.ObjectiveProbing, 2*work)
	if f.scope.Restarts == 0 || !f.search.HasIncumbent() {
		r.try(control.RENS, work)
	}
	for r.try(control.RINS, work) {
		work = work * 3 / 4
	}
	r.mutateWhileItPays()
	f.lastSearch = f.meter.Work
}

// BeginTree starts the count of the work in a new tree.
func (f *Finder) BeginTree() { f.treeWork = 0 }

// treeShare is the usual share of the work in the tree that goes to heuristics.
const treeShare = 0.15

// AtNode runs the next heuristic, if together they are behind their share of the work that the tree has
// taken. That share shrinks as their last success recedes. Deep in a plunge they have to be far behind. It reports
// whether one ran.
func (f *Finder) AtNode(treeWork int, startsPlunge bool) bool {
	share, allowance := 3*treeShare, 0
	if f.search.HasIncumbent() {
		recency := float64(f.lastSuccess) / float64(f.meter.Work-f.scope.Began+1)
		share = treeShare * (0.3 + 1.7*recency)
	}
	if !startsPlunge {
		allowance = 50 * control.Millisecond
	}
	return float64(f.treeWork+allowance) <= share*float64(treeWork) && f.RunNext()
}

// RunNext runs the heuristic that is furthest behind its share, and reports whether there was one.
func (f *Finder) RunNext() bool {
	var next *heuristic
	least := math.Inf(1)
	for k := range heuristics {
		h := &heuristics[k]
		used := float64(f.of[h.part].work) / (h.share * float64(1+f.of[h.part].successes))
		if used < least && f.available(h.part) != nil {
			next, least = h, used
		}
	}
	if next == nil {
		return false
	}
	before, unit := f.meter.Work, f.scope.Unit
	if next.part == control.FeasibilityJump || next.part == control.RapidLearning { // these solve no relaxation, however dear
		unit = min(unit, 500*f.d.Problem.A.Nonzeros())
	}
	f.run(next, int(next.share*float64(2*unit+(before-f.scope.Began)/30+2*control.Millisecond)))
	f.treeWork, f.lastSearch = f.treeWork+f.meter.Work-before, f.meter.Work
	return true
}
