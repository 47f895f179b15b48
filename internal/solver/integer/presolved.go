package integer

import (
	"math"
	"slices"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/control"
	"github.com/simplex/simplex/internal/solver/integer/domain"
	"github.com/simplex/simplex/internal/solver/integer/presolve"
	"github.com/simplex/simplex/internal/solver/integer/safe"
)

// A presolved problem is derived from the one given, and is to be minimized. Its objective is the given one times its
// sign. Its Integer is never nil, and includes the implied integers.
type presolved struct {
	*lp.Problem
	// origin has, for each column, the given one that it comes from. That is larger by the shift, unless this is NaN.
	origin       []int32
	shift        []float64
	reductions   []reduction
	implications []domain.Implication
	extension    *extension // if it has columns beyond those that presolve left

	integers int
	// step is the spacing of the values that the objective can take, or zero.
	step float64
}

// A reduction is the way between the points of a problem and those of the next that is derived from it.
type reduction interface {
	Restore(x []float64) []float64
	Project(x []float64) []float64
}

// asPresolved returns the given problem with no reduction.
func asPresolved(p *lp.Problem) *presolved {
	q := &lp.Problem{
		Cost: make([]float64, p.Cols()), Offset: p.Sign() * p.Offset, A: p.A, RowLower: p.RowLower, RowUpper: p.RowUpper,
		ColLower: slices.Clone(p.ColLower), ColUpper: slices.Clone(p.ColUpper), Integer: make([]bool, p.Cols()),
	}
	q.Switches = p.Switches
	origin := make([]int32, p.Cols())
	for j, cost := range p.Cost {
		origin[j], q.Cost[j], q.Integer[j] = int32(j), p.Sign()*cost, p.IsInteger(j)
		if q.Integer[j] {
			q.ColLower[j], q.ColUpper[j] = math.Ceil(q.ColLower[j]-safe.Tolerance/2), math.Floor(q.ColUpper[j]+safe.Tolerance/2)
		}
	}
	return (&presolved{origin: origin, shift: make([]float64, p.Cols())}).with(q)
}

// with returns the presolved problem for one that has the same columns.
func (p *presolved) with(q *lp.Problem) *presolved {
	return &presolved{Problem: q, origin: p.origin, shift: p.shift, reductions: p.reductions, integers: q.Integers(), step: objectiveStep(q)}
}

func objectiveStep(p *lp.Problem) float64 {
	objective := p.ObjectiveRow()
	if slices.ContainsFunc(objective.Index, func(j int32) bool { return !p.Integer[j] }) {
		return 0
	}
	const costError, mostDenominator = 1e-13, 1e5 // presolve has added and subtracted costs
	step := safe.Step(objective.Value, costError, mostDenominator)
	if step == 0 && len(objective.Value) > 0 { // the costs may be multiples of a number that is no fraction
		unit, ratios := math.Abs(objective.Value[0]), slices.Clone(objective.Value)
		for k := range ratios {
			ratios[k] /= unit
		}
		step = unit * safe.Step(ratios, costError, mostDenominator)
	}
	drift := 0.0
	for k, j := range objective.Index {
		drift += math.Abs(math.Remainder(objective.Value[k], step)) * safe.Reach(p.ColLower[j], p.ColUpper[j])
	}
	if !(drift <= stepShare/2*step) {
		return 0
	}
	return step
}

// presolve returns the problem that is left of p, or nil if no point is within the cutoff.
func (t *thread) presolve(s *search, p *presolved) *presolved {
	if t.meter.Off&control.Presolve == control.Presolve {
		return p
	}
	r := presolve.Reduce(p.Problem, presolve.Options{
		Cutoff: t.cutoff(p), Effort: 1 / float64(1+3*s.Depth),
		Symmetry: s.Depth == 0 && s.Restarts == 0, Lexicographic: s.symmetry.isBroken,
	}, t.meter)
	if r == nil {
		t.audit(s).presolve(nil)
		return nil
	}
	s.symmetry.isLeft = s.symmetry.isLeft || r.LeavesSymmetry
	origin, shift := make([]int32, len(r.Columns)), r.Shifts()
	for k, j := range r.Columns {
		origin[k] = p.origin[j]
		shift[k] += p.shift[j]
	}
	next := (&presolved{origin: origin, shift: shift, reductions: append(slices.Clip(p.reductions), r)}).with(r.Problem)
	next.implications = r.Implications
	t.audit(s).presolve(next)
	return next
}

// restore returns the point of the given problem that x stands for, with its integers rounded.
func (p *presolved) restore(x []float64) []float64 {
	x = slices.Clone(x)
	for j, isInteger := range p.Integer {
		if isInteger {
			x[j] = math.Round(x[j])
		}
	}
	for _, r := range slices.Backward(p.reductions) {
		x = r.Restore(x)
	}
	return x
}

// project returns the values that a point of the given problem has here.
func (p *presolved) project(x []float64) []float64 {
	for _, r := range p.reductions {
		x = r.Project(x)
	}
	return x
}

// An optimum may be this far from the bound, or this share of its size.
const absoluteGap, relativeGap = 1e-6, 1e-9

// gapAt returns how far the bound may be from an objective that is called optimal. A constant in the objective
// does not widen it.
func gapAt(objective, constant float64) float64 {
	return max(absoluteGap, relativeGap*min(math.Abs(objective), math.Abs(objective-constant)))
}

// cutoff returns the largest objective that is worth finding beside that of the incumbent.
func (t *thread) cutoff(p *presolved) float64 {
	incumbent := t.incumbent.objective
	if incumbent == lp.Inf {
		return t.ceiling
	}
	cutoff := min(t.ceiling, incumbent-t.gapShare*gapAt(incumbent, p.Offset))
	if p.step == 0 {
		return cutoff
	}
	below := p.Offset + p.step*(math.Ceil((incumbent-p.stepNoise(incumbent)-p.Offset)/p.step)-1)
	return min(cutoff, below+p.stepNoise(incumbent))
}

// stepShare is the share of a step by which a computed objective may be off in any case.
const stepShare = 1e-4

// stepNoise returns how far above a value of the objective a computed bound on it may come out.
func (p *presolved) stepNoise(objective float64) float64 {
	return min(p.step/2, stepShare*p.step+relativeGap*(math.Abs(objective)+math.Abs(p.Offset)))
}

// roundBound raises a bound to the next value that the objective can take.
func (p *presolved) roundBound(bound float64) float64 {
	if p.step == 0 || math.IsInf(bound, 0) {
		return bound
	}
	return p.Offset + p.step*math.Ceil((bound-p.stepNoise(bound)-p.Offset)/p.step)
}
