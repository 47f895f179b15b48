package integer

import (
	"cmp"
	"math"
	"slices"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/control"
	"github.com/simplex/simplex/internal/solver/integer/domain"
	"github.com/simplex/simplex/internal/solver/integer/relax"
)

// Reliability branching (Achterberg, Koch and Martin, 2005). A column is scored by the product of the gains that
// its two children are expected to bring. Until its pseudocosts rest on enough observations, strong branching
// measures those gains. Where the objective says little, conflicts, prunings and inferences decide.

type brancher struct {
	fractional   []int32
	candidates   []candidate
	others       []int32
	inferences   int // that the last decision brought
	justBranched bool
	// Of the children measured, each that has raised the bound counts twice as telling. Where few do, the
	// objective is flat and strong branching gets less work.
	measured, telling int
}

type candidate struct {
	down, up child
	score    float64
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
	conflictWeight, lossWeight, inferenceWeight = 0.1, 1e-4, 1e-4
)

// observe teaches the pseudocosts the outcome of the first solve of a node.
func (w *worker) observe(n *node, outcome relax.Outcome) {
	if n.distance > 0 && outcome != relax.Unfinished {
		w.record(n.decision, n.distance, w.lp.Bound-n.parentObjective, outcome == relax.Pruned)
		n.distance = 0
	}
}

// observeLoss teaches them that propagation has pruned a node.
func (w *worker) observeLoss(n *node) {
	if n.distance > 0 {
		w.record(n.decision, n.distance, lp.Inf, true)
	}
}

func (w *worker) record(decision domain.Bound, distance, gain float64, lost bool) {
	if gain == lp.Inf {
		gain = w.d.Cutoff() - w.current.bound
	}
	o := observation{w.givenLiteral(decision.Literal), int32(w.inferences), max(gain, 0) / distance, lost}
	if math.IsInf(gain, 0) {
		o.gain = -1
	}
	w.costs.observe(o)
}

// branch chooses a column and makes the children. If strong branching changes the node instead, so that it has
// to be solved again, it reports that nothing is decided.
func (w *worker) branch(n *node) (end ending, decided bool) {
	rest := w.listCandidates(n)
	mark := w.lp.Save()
	best, sinceBest, bestScore := &w.candidates[0], 0, -1.0
	for k := 0; k < len(w.candidates) && sinceBest < lookahead; k++ {
		c := &w.candidates[k]
		if w.wantsStrongBranching(c) {
			before := w.meter.Work
			excluded := w.measure(n, c, mark)
			w.strongWork += w.meter.Work - before
			if w.meter.Stopped() {
				return interrupted, true
			}
			if excluded != nil {
				w.lp.Release(mark)
				if w.d.Excludes(excluded.Negated()) {
					return exhausted, true
				}
				w.deduce(n, excluded.Negated())
				return goOn, false
			}
			sinceBest++
		}
		if c.score > bestScore {
			best, bestScore, sinceBest = c, c.score, 0
		}
	}
	// Upwards is where propagation usually has most to say, and so where a plunge is shortest, if there is an end.
	first, second := best.up, best.down
	if w.d.Upper(first.decision.Literal.Column()) == lp.Inf {
		first, second = second, first
	}
	w.makeChildren(n, mark, rest-min(first.gain, second.gain), first, second)
	return goOn, true
}

// listCandidates scores the fractional columns, best first. Those that are whole by themselves come up only if
// there are no others. It returns the rise of the objective that rounding them all is expected to bring.
func (w *worker) listCandidates(n *node) (rest float64) {
	isGiven := func(j int32) bool { return w.problem.IsInteger(int(w.stage.origin[j])) }
	anyGiven := slices.ContainsFunc(w.fractional, isGiven)
	w.candidates = w.candidates[:0]
	for _, j := range w.fractional {
		if anyGiven && !isGiven(j) {
			continue
		}
		v := w.lp.X[j]
		side := func(decision domain.Bound, distance float64) child {
			return child{decision, n.bound, distance, distance * w.Pseudocost(decision.Literal)}
		}
		down := domain.AtMost(int(j), math.Floor(v))
		c := candidate{down: side(down, v-math.Floor(v)), up: side(down.Negated(), math.Ceil(v)-v)}
		c.score = w.score(&c)
		rest += min(c.down.gain, c.up.gain)
		w.candidates = append(w.candidates, c)
	}
	if w.mayBranchStrongly() && slices.ContainsFunc(w.candidates, func(c candidate) bool { return !w.isReliable(&c) }) {
		slices.SortFunc(w.candidates, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
	}
	w.meter.Work += 80 * len(w.candidates)
	return rest
}

// score weighs the measures of a candidate, each relative to its mean and brought between 0 and 1.
func (w *worker) score(c *candidate) float64 {
	relative := func(down, up, mean float64) float64 {
		const least = 1e-6
		floor := least * max(mean, least)
		product := max(down, floor) * max(up, floor)
		return product / (product + max(mean*mean, least*least))
	}
	downLiteral, upLiteral := c.down.decision.Literal, c.up.decision.Literal
	down, up, all := &w.costs.of[w.givenLiteral(downLiteral)], &w.costs.of[w.givenLiteral(upLiteral)], &w.costs.overall
	score := relative(c.down.gain, c.up.gain, all.gain) +
		lossWeight*relative(down.lossRate()+0.01, up.lossRate()+0.01, all.lossRate()) +
		inferenceWeight*relative(down.inferences+1, up.inferences+1, all.inferences+1)
	if activity := w.d.Activity; activity != nil {
		sum := (activity[downLiteral] + activity[upLiteral]) / w.d.ActivityUnit
		score += conflictWeight * sum / (sum + 50/float64(w.stage.integers))
	}
	return score
}

func (w *worker) isReliable(c *candidate) bool {
	down, up := &w.costs.of[w.givenLiteral(c.down.decision.Literal)], &w.costs.of[w.givenLiteral(c.up.decision.Literal)]
	return min(down.visits, up.visits) >= reliable
}

func (w *worker) mayBranchStrongly() bool {
	allowed := strongShare*float64(w.meter.Work-w.began) + strongUnits*float64(w.unit)/float64(1+4*w.depth)
	allowed *= (float64(w.telling) + 1) / (float64(w.measured) + 1)
	return w.parts.Has(control.StrongBranching) && float64(w.strongWork) < allowed
}

func (w *worker) wantsStrongBranching(c *candidate) bool {
	return len(w.candidates) > 1 && !w.isReliable(c) && w.mayBranchStrongly()
}

// measure solves the children of a candidate, for a few iterations. It returns the decision of one that is
// pruned, if any.
func (w *worker) measure(n *node, c *candidate, mark relax.Mark) (excluded *domain.Bound) {
	level := w.d.Level()
	for _, side := range [...]*child{&c.up, &c.down} {
		before, outcome, bound := w.d.Changes(), relax.Pruned, lp.Inf
		feasible := w.d.Try(side.decision)
		w.inferences = w.d.Changes() - before
		if feasible {
			outcome = w.lp.Solve(w.strongIterations())
			bound = w.lp.Bound
		}
		switch {
		case !feasible:
			w.Learn()
		case outcome == relax.Pruned:
			w.learn(w.lp.Learn)
		case outcome == relax.Solved:
			if w.others = w.lp.Fractional(w.others[:0]); len(w.others) == 0 {
				w.Offer(w.lp.X)
			}
		}
		w.d.Backtrack(level)
		w.lp.Restore(mark)
		w.record(side.decision, side.distance, bound-n.bound, outcome == relax.Pruned)
		if w.measured++; bound > n.bound+absoluteGap*(1+math.Abs(n.bound)) {
			w.telling += 2
		}
		w.telling = min(w.telling, w.measured)
		if bound > w.d.Cutoff() || outcome == relax.Pruned {
			return &side.decision
		}
		side.bound, side.gain, side.distance = max(bound, n.bound), max(bound-n.bound, 0), 0
	}
	c.score = w.score(c)
	return nil
}

func (w *worker) strongIterations() int {
	const rootNodes = 50 // the iterations at the root count as those of so many nodes
	return min(max(2*w.meter.Iterations/(w.nodes+rootNodes), fewestStrongIterations), mostStrongIterations)
}
