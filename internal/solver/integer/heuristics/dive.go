package heuristics

import (
	"cmp"
	"math"
	"slices"

	"github.com/simplex/simplex/internal/solver/integer/domain"
	"github.com/simplex/simplex/internal/solver/integer/safe"
)

// A diveRule says how costly it looks to raise a literal by the distance to its next whole number.
type diveRule func(f *Finder, l domain.Literal, distance float64) float64

// The rules that round up come first. As the first dive of 22 large models, they reached a point on 14 and on 12, and
// pseudocosts, which know nothing then, on one.
var diveRules = [...]diveRule{byVectorLength, upwards, byPseudocost, towardsIncumbent}

// byPseudocost prefers a move that is cheap beside the move the other way, and long ones only reluctantly.
func byPseudocost(f *Finder, l domain.Literal, distance float64) float64 {
	const least = 1e-6
	here, there := f.search.Pseudocost(l)*distance, f.search.Pseudocost(l.Opposite())*(1-distance)
	return math.Sqrt(distance) * (least + here) / (least + there)
}

// byVectorLength moves against the objective, where that costs least for each row that it settles. It suits
// partitioning and covering.
func byVectorLength(f *Finder, l domain.Literal, distance float64) float64 {
	p, j := f.d.Problem, l.Column()
	cost := l.Sign() * p.Cost[j]
	if cost < 0 || cost == 0 && l.Sign() < 0 {
		return math.MaxFloat32 * distance
	}
	return distance * (cost + safe.Tolerance) / float64(p.A.Start[j+1]-p.A.Start[j]+1)
}

// upwards rounds up the column that is nearest to that.
func upwards(_ *Finder, l domain.Literal, distance float64) float64 {
	if l.Sign() < 0 {
		return 1 + distance
	}
	return distance
}

// towardsIncumbent moves towards the incumbent or, if there is none, the way to which the fewest rows can object.
func towardsIncumbent(f *Finder, l domain.Literal, distance float64) float64 {
	j := l.Column()
	switch way := f.search.Incumbent(j) - f.lp.X[j]; {
	case math.IsNaN(way):
		return float64(f.d.Locks(l)) + distance
	case way*l.Sign() < 0:
		return 1 + distance
	}
	return distance
}

// A move raises a literal to its next whole number.
type move struct {
	domain.Bound
	cost float64
}

func byCost(a, b move) int { return cmp.Compare(a.cost, b.cost) }

// dive rounds the columns that look cheapest, and solves the relaxation again, in turns. It rounds one at a time if its
// work allows for that, and otherwise as many as it must to get to the end. If it has got most of the way on most of
// its work, it gets half as much again. Each call takes the next rule.
func (f *Finder) dive(end int) bool {
	defer f.d.Backtrack(f.d.Level())
	rule := diveRules[f.dives%len(diveRules)]
	f.dives++
	began, mostAtOnce, nearEnd := f.meter.Work, math.MaxInt, 0
	for solves := 0; ; solves++ {
		moves, level := f.listMoves(rule), f.d.Level()
		switch {
		case len(moves) == 0:
			return f.search.Offer(f.lp.X)
		case solves == 0:
			nearEnd = len(moves) / 3
		case len(moves) < nearEnd && f.meter.Work > (began+end)/2:
			nearEnd, end = 0, end+(end-began)/2
		}
		if !f.meter.Within(end) {
			return false
		}
		const mostShare, margin = 0.25, 2
		affordable := float64(end-f.meter.Work) * float64(solves+1) / float64(f.meter.Work-began+1)
		if count := min(1+int(float64(len(moves))*min(margin/affordable, mostShare)), mostAtOnce); count > 1 {
			slices.SortFunc(moves, byCost)
			if f.descend(moves[:count]...) {
				continue
			}
			f.d.Backtrack(level)
			mostAtOnce = (count + 1) / 2
		}
		if cheapest := slices.MinFunc(moves, byCost); !f.descend(cheapest) {
			f.d.Backtrack(level)
			if !f.descend(move{Bound: cheapest.Negated()}) {
				return false
			}
		}
	}
}

// listMoves returns the cheaper move of each fractional column.
func (f *Finder) listMoves(rule diveRule) []move {
	f.columns, f.moves = f.lp.Fractional(f.columns[:0]), f.moves[:0]
	for _, j := range f.columns {
		var best move
		for k, l := range [...]domain.Literal{domain.Plus(int(j)), domain.Minus(int(j))} {
			v := l.Sign() * f.lp.X[j]
			if cost := rule(f, l, math.Ceil(v)-v) * (1 + 0.01*f.random.Float64()); k == 0 || cost < best.cost {
				best = move{domain.Bound{Literal: l, Value: math.Ceil(v)}, cost}
			}
		}
		f.moves = append(f.moves, best)
	}
	f.meter.Work += 30 * len(f.columns)
	return f.moves
}

// descend makes the first move, and those of the others that propagation allows, and solves the relaxation.
func (f *Finder) descend(moves ...move) bool {
	for k, m := range moves {
		if level := f.d.Level(); !f.d.Try(m.Bound) {
			f.search.Learn()
			f.d.Backtrack(level)
			if k == 0 {
				return false
			}
		}
	}
	return f.lp.Try(f.iterationLimit())
}
