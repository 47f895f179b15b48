// Package branching chooses the column on which a node is split, by reliability branching (Achterberg, Koch and
// Martin, 2005). A column is scored by the product of the gains that its two children are expected to bring. Until its
// pseudocosts rest on enough observations, strong branching measures those gains. Where the objective says little,
// conflicts, prunings and inferences decide.
package branching

import (
	"cmp"
	"math"
	"slices"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/control"
	"github.com/simplex/simplex/internal/solver/integer/domain"
	"github.com/simplex/simplex/internal/solver/integer/relax"
	"github.com/simplex/simplex/internal/solver/integer/safe"
)

// Search is what strong branching needs of the search that runs it.
type Search interface {
	// Offer hands over a point whose integers are nearly whole.
	Offer(x []float64) bool
	// Learn learns from the contradiction that the domain has just met, and LearnFromRelaxation from a solve that has
	// just ended as pruned.
	Learn()
	LearnFromRelaxation()
}

// Columns says what the columns of a relaxation stand for.
type Columns struct {
	// Origin has the number of each in the problem as given.
	Origin []int32
	// Priority ranks them. Of those that are fractional, only the highest are candidates.
	Priority []int
}

// A Brancher branches on one relaxation.
type Brancher struct {
	search      Search
	scope       *control.Scope
	record      *Record
	pseudocosts *Pseudocosts
	columns     Columns
	lp          *relax.LP
	d           *domain.Domain
	meter       *control.Meter
	integers    int

	candidates []candidate
	fractional []int32 // scratch
	// Of the children measured, each that has raised the bound counts twice as telling. Where few do, the
	// objective is flat and strong branching gets less work.
	measured, telling int
}

// Record is the work that strong branching has taken in a search.
type Record struct{ work int }

// New returns a Brancher, which goes on with the record and the pseudocosts of those before a restart.
func New(search Search, scope *control.Scope, record *Record, pseudocosts *Pseudocosts, columns Columns, r *relax.LP) *Brancher {
	return &Brancher{
		search: search, scope: scope, record: record, pseudocosts: pseudocosts, columns: columns,
		lp: r, d: r.Domain, meter: r.Domain.Meter, integers: r.Domain.Problem.Integers(),
	}
}

// A Child is what is known of a node before it is made.
type Child struct {
	Decision domain.Bound
	// Bound is a bound on its objective, and Gain how far above the parent's its relaxation is expected to be.
	Bound, Gain float64
	// Distance is how far the decision moves the column from its value. It is zero if the pseudocosts have nothing to learn.
	Distance float64
}

type candidate struct {
	down, up Child
	score    float64
}

// A Choice is the two children of a node, in the order in which to search them. If Excluded is set instead, the first
// has been pruned, and the node can take the decision of the second.
type Choice struct {
	Children [2]Child
	Excluded bool
	// Rest is the rise of the objective that the other fractional columns are expected to bring.
	Rest float64
}

const (
	// reliable is the number of observations from which pseudocosts are believed.
	reliable = 2
	// lookahead is the number of candidates in a row that are measured without finding a better one.
	lookahead = 3
	// Strong branching may take strongShare of the work, and strongUnits more to begin with.
	strongShare, strongUnits = 0.3, 8
	// A child is solved for twice the usual iterations of a node, within these limits.
	fewestStrongIterations, mostStrongIterations = 10, 100
	// The weights in a score, beside 1 for the gains.
	conflictWeight, lossWeight, inferenceWeight = 0.01, 1e-4, 1e-4
)

func (b *Brancher) given(l domain.Literal) domain.Literal {
	return domain.Plus(int(b.columns.Origin[l.Column()])).Times(l)
}

// Pseudocost returns the expected rise of the objective for each unit that a literal is raised.
func (b *Brancher) Pseudocost(l domain.Literal) float64 { return b.pseudocosts.gain(b.given(l)) }

// UsualGain returns the mean rise of the objective from a node to its child.
func (b *Brancher) UsualGain() float64 {
	const usualDistance = 0.5
	return usualDistance * b.pseudocosts.overall.gain
}

// Observe teaches the pseudocosts what a decision has brought, in a node whose parent had the given estimate: so many
// inferences, and a relaxation with a new estimate, which is infinite if it has no point.
func (b *Brancher) Observe(decision domain.Bound, distance float64, inferences int, parent, estimate float64, pruned bool) {
	if estimate == lp.Inf {
		estimate = b.d.Cutoff()
	}
	o := observation{b.given(decision.Literal), int32(inferences), max(estimate-parent, 0) / distance, pruned}
	if math.IsInf(estimate, 0) || math.IsInf(parent, 0) {
		o.gain = -1
	}
	b.pseudocosts.observe(o)
}

// Choose chooses among the fractional columns of the relaxation, which has been solved and saved under the mark.
func (b *Brancher) Choose(fractional []int32, mark relax.Mark) Choice {
	estimate, rest := b.lp.Estimate, b.listCandidates(fractional)
	best, sinceBest, bestScore := &b.candidates[0], 0, -1.0
	for k := 0; k < len(b.candidates) && sinceBest < lookahead; k++ {
		c := &b.candidates[k]
		if len(b.candidates) > 1 && !b.isReliable(c) && b.mayBranchStrongly() {
			var choice Choice
			_, work := b.meter.Run(control.StrongBranching, func() int {
				choice = b.measure(c, estimate, mark)
				return control.Count(choice.Excluded)
			})
			b.record.work += work
			if choice.Excluded {
				return choice
			}
			sinceBest++
		}
		if c.score > bestScore {
			best, bestScore, sinceBest = c, c.score, 0
		}
	}
	// Upwards is where propagation usually has most to say, and so where a plunge is shortest, if there is an end.
	children := [2]Child{best.up, best.down}
	if b.d.Upper(best.up.Decision.Literal.Column()) == lp.Inf {
		slices.Reverse(children[:])
	}
	return Choice{Children: children, Rest: rest - min(best.up.Gain, best.down.Gain)}
}

// listCandidates scores the fractional columns of the highest priority, best first. It returns the rise of the
// objective that rounding them all is expected to bring.
func (b *Brancher) listCandidates(fractional []int32) (rest float64) {
	highest := math.MinInt
	for _, j := range fractional {
		highest = max(highest, b.columns.Priority[j])
	}
	b.candidates = b.candidates[:0]
	for _, j := range fractional {
		if b.columns.Priority[j] < highest {
			continue
		}
		child := func(decision domain.Bound, distance float64) Child {
			return Child{decision, -lp.Inf, distance * b.Pseudocost(decision.Literal), distance}
		}
		v := b.lp.X[j]
		if !safe.IsFractional(v) { // the binary of a violated switch
			v = 0.5
		}
		down := domain.AtMost(int(j), math.Floor(v))
		c := candidate{down: child(down, v-math.Floor(v)), up: child(down.Negated(), math.Ceil(v)-v)}
		c.score = b.score(&c)
		rest += min(c.down.Gain, c.up.Gain)
		b.candidates = append(b.candidates, c)
	}
	if b.mayBranchStrongly() && slices.ContainsFunc(b.candidates, func(c candidate) bool { return !b.isReliable(&c) }) {
		slices.SortFunc(b.candidates, func(c, d candidate) int { return cmp.Compare(d.score, c.score) })
	}
	b.meter.Work += 80 * len(b.candidates)
	return rest
}

func (b *Brancher) records(c *candidate) (down, up *record) {
	return &b.pseudocosts.of[b.given(c.down.Decision.Literal)], &b.pseudocosts.of[b.given(c.up.Decision.Literal)]
}

// score weighs the measures of a candidate, each relative to its mean and brought between 0 and 1.
func (b *Brancher) score(c *candidate) float64 {
	relative := func(down, up, mean float64) float64 {
		const least = 1e-6
		floor := least * max(mean, least)
		product := max(down, floor) * max(up, floor)
		return product / (product + max(mean*mean, least*least))
	}
	down, up := b.records(c)
	all := &b.pseudocosts.overall
	score := relative(c.down.Gain, c.up.Gain, all.gain) +
		lossWeight*relative(down.lossRate()+0.01, up.lossRate()+0.01, all.lossRate()) +
		inferenceWeight*relative(down.inferences+1, up.inferences+1, all.inferences+1)
	if activity := b.d.Activity; activity != nil {
		sum := (activity[c.down.Decision.Literal] + activity[c.up.Decision.Literal]) / b.d.ActivityUnit
		score += conflictWeight * sum / (sum + 50/float64(b.integers))
	}
	return score
}

func (b *Brancher) isReliable(c *candidate) bool {
	down, up := b.records(c)
	return min(down.visits, up.visits) >= reliable
}

func (b *Brancher) mayBranchStrongly() bool {
	allowed := strongShare*float64(b.meter.Work-b.scope.Began) + strongUnits*float64(b.scope.Unit)/float64(1+4*b.scope.Depth)
	allowed *= (float64(b.telling) + 1) / (float64(b.measured) + 1)
	return b.meter.Allows(control.StrongBranching) && float64(b.record.work) < allowed && !b.meter.Stopped()
}

// measure solves the children of a candidate for a few iterations, and scores it again, unless one is pruned.
func (b *Brancher) measure(c *candidate, parent float64, mark relax.Mark) Choice {
	for _, pair := range [...][2]*Child{{&c.up, &c.down}, {&c.down, &c.up}} {
		child := pair[0]
		inferences, bound, estimate := b.solveChild(child.Decision)
		b.lp.Restore(mark)
		pruned := bound == lp.Inf || bound > b.d.Cutoff()
		b.Observe(child.Decision, child.Distance, inferences, parent, estimate, pruned)
		b.measured++
		if estimate > parent+safe.Tolerance*(1+math.Abs(parent)) {
			b.telling = min(b.telling+2, b.measured)
		}
		if pruned {
			return Choice{Children: [2]Child{*child, *pair[1]}, Excluded: true}
		}
		child.Bound, child.Gain, child.Distance = bound, max(estimate-parent, 0), 0
		if math.IsNaN(child.Gain) || child.Gain == lp.Inf {
			child.Gain = 0
		}
	}
	c.score = b.score(c)
	return Choice{}
}

func (b *Brancher) solveChild(decision domain.Bound) (inferences int, bound, estimate float64) {
	defer b.d.Backtrack(b.d.Level())
	before := b.d.Changes()
	feasible := b.d.Try(decision)
	inferences = b.d.Changes() - before
	if !feasible {
		b.search.Learn()
		return inferences, lp.Inf, lp.Inf
	}
	const rootNodes = 50 // the iterations at the root count as those of so many nodes
	switch b.lp.Solve(min(max(2*b.meter.Iterations/(b.scope.Nodes+rootNodes), fewestStrongIterations), mostStrongIterations)) {
	case relax.Pruned:
		b.search.LearnFromRelaxation()
	case relax.Solved:
		if b.fractional = b.lp.Fractional(b.fractional[:0]); len(b.fractional) == 0 {
			b.search.Offer(b.lp.X)
		}
	default:
	}
	return inferences, b.lp.Bound, b.lp.Estimate
}
