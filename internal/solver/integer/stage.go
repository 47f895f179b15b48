package integer

import (
	"math"
	"slices"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/control"
	"github.com/simplex/simplex/internal/solver/integer/domain"
	"github.com/simplex/simplex/internal/solver/integer/symmetry"
	"github.com/simplex/simplex/internal/solver/integer/tighten"
	"github.com/simplex/simplex/internal/solver/presolve"
)

// A stage is a problem derived from the one given, to be minimized. Each of its columns is one of the given
// ones, with the same meaning, and its objective is the given one times its sign. Its Integer is never nil, and
// includes the columns that were found to be whole by themselves.
type stage struct {
	*lp.Problem
	origin     []int32
	reductions []*presolve.Reduction

	integers int
	// step is the spacing of the values that the objective can take, or zero.
	step float64
}

func firstStage(p *lp.Problem) *stage {
	q := &lp.Problem{
		Cost: make([]float64, p.Cols()), Offset: p.Sign() * p.Offset, A: p.A, RowLower: p.RowLower, RowUpper: p.RowUpper,
		ColLower: slices.Clone(p.ColLower), ColUpper: slices.Clone(p.ColUpper), Integer: make([]bool, p.Cols()),
	}
	origin := make([]int32, p.Cols())
	for j, cost := range p.Cost {
		origin[j], q.Cost[j], q.Integer[j] = int32(j), p.Sign()*cost, p.IsInteger(j)
		if q.Integer[j] {
			q.ColLower[j], q.ColUpper[j] = math.Ceil(q.ColLower[j]-domain.Tolerance/2), math.Floor(q.ColUpper[j]+domain.Tolerance/2)
		}
	}
	return (&stage{origin: origin}).with(q)
}

// with returns the stage of a problem that has the same columns.
func (s *stage) with(p *lp.Problem) *stage {
	next := &stage{Problem: p, origin: s.origin, reductions: s.reductions}
	var costs []float64
	allWhole := true
	for j, cost := range p.Cost {
		if p.Integer[j] {
			next.integers++
		}
		if cost != 0 {
			costs, allWhole = append(costs, cost), allWhole && p.Integer[j]
		}
	}
	if allWhole {
		const decimalError, mostDenominator = 1e-13, 1e5 // presolve has added and subtracted costs
		next.step = domain.Step(costs, decimalError, mostDenominator)
	}
	return next
}

// reduced returns the stage of a reduction of this one.
func (s *stage) reduced(r *presolve.Reduction) *stage {
	origin := make([]int32, r.Problem.Cols())
	for k, j := range r.Columns() {
		origin[k] = s.origin[j]
	}
	return (&stage{origin: origin, reductions: append(slices.Clip(s.reductions), r)}).with(r.Problem)
}

// restore returns the point of the given problem that x stands for, with its integers rounded.
func (s *stage) restore(x []float64) []float64 {
	x = slices.Clone(x)
	for j, isInteger := range s.Integer {
		if isInteger {
			x[j] = math.Round(x[j])
		}
	}
	for _, r := range slices.Backward(s.reductions) {
		x = r.RestorePoint(x)
	}
	return x
}

// An optimum may be this far from the bound, or this share of its size.
const absoluteGap, relativeGap = 1e-6, 1e-9

// cutoff returns the largest objective that is worth finding beside the best one. A constant in the objective
// does not widen the gap.
func (s *stage) cutoff(best float64) float64 {
	if best == lp.Inf {
		return lp.Inf
	}
	const margin = 0.9 // leaves room for the rounding errors of a bound
	cutoff := best - margin*max(absoluteGap, relativeGap*min(math.Abs(best), math.Abs(best-s.Offset)))
	if s.step == 0 {
		return cutoff
	}
	below := s.Offset + s.step*(math.Ceil((best-s.stepNoise(best)-s.Offset)/s.step)-1)
	return min(cutoff, below+s.stepNoise(best))
}

// stepNoise returns how far above a value of the objective a computed bound on it may come out.
func (s *stage) stepNoise(objective float64) float64 {
	return min(s.step/2, 1e-4*s.step+relativeGap*(math.Abs(objective)+math.Abs(s.Offset)))
}

// roundBound raises a bound to the next value that the objective can take.
func (s *stage) roundBound(bound float64) float64 {
	if s.step == 0 || math.IsInf(bound, 0) {
		return bound
	}
	return s.Offset + s.step*math.Ceil((bound-s.stepNoise(bound)-s.Offset)/s.step)
}

const (
	// presolveEffort is the work, for each nonzero, that probing may do in the first round without a success.
	presolveEffort = 50
	// The search for symmetry may do symmetryEffort for each nonzero, up to mostSymmetryWork.
	symmetryEffort, mostSymmetryWork = 5000, 100_000_000
)

// presolve reduces and tightens a stage in turns, while that pays. It returns nil if no point is within the cutoff.
func (t *thread) presolve(s *stage, sc *scope) *stage {
	if !t.parts.Has(control.Presolve) {
		return s
	}
	rules := presolve.Primal
	if t.parts.Has(control.DualReductions) {
		rules = presolve.All
	}
	reduce := func() {
		t.meter.Work += 40*s.A.Nonzeros() + 100*(s.Rows()+s.Cols())
		if r := presolve.ReduceInteger(s.Problem, rules, func() bool { return t.ctx.Err() != nil }); r != nil {
			s = s.reduced(r)
		}
	}
	const mostRounds, leastProgress = 8, 0.02
	effort := presolveEffort / float64(1+3*sc.depth)
	reduce()
	if sc.depth == 0 && sc.restarts == 0 && t.parts.Has(control.Symmetry) && t.parts.Has(control.DualReductions) {
		rows := symmetry.Rows(s.Problem, t.meter, symmetryEffort*min(s.A.Nonzeros(), mostSymmetryWork/symmetryEffort))
		s = s.with(WithRows(s.Problem, rows))
	}
	for range mostRounds {
		if t.meter.Stopped() {
			break
		}
		size := s.Rows() + s.Cols()
		tighter, changes := tighten.Tighten(s.Problem, s.cutoff(t.best.objective), t.parts, effort, t.meter)
		if tighter == nil {
			t.audit(sc).stage(nil)
			return nil
		}
		if s = s.with(tighter); changes > 0 {
			reduce()
		}
		if float64(changes) <= leastProgress*float64(size) {
			break
		}
		effort /= 2
	}
	t.audit(sc).stage(s)
	return s
}
