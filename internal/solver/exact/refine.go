package exact

import (
	"math"
	"math/big"
	"slices"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/engine"
)

const (
	// mostRefinements is how often floating point may try to settle one task.
	mostRefinements = 12
	// largestCost caps the magnified reduced costs, of which the wrong ones are about 1. Only the signs of
	// the large ones matter, and they would drown the rest.
	largestCost = 1e7
	// farthestBound is the magnified distance from which a bound is left out.
	farthestBound = 1e25
)

// A lens magnifies what is wrong with a vertex until floating point can see it, as in the iterative
// refinement of Gleixner, Steffy and Wolter. Moving the origin to the vertex, taking its reduced costs for
// costs, and scaling either changes no basis from optimal to not, or back.
type lens struct {
	// The powers of two by which distances and reduced costs are multiplied.
	primalShift, dualShift int
}

// refine moves from the basis of v to one that floating point finds better. It returns the verdict of
// floating point, with a certificate that is over all variables.
func (s *solver) refine(v *vertex, l *lens) (*lp.Result, error) {
	p := s.magnify(v, l)
	e := engine.New(p, engine.Settings{Careful: true})
	// A run that goes astray is cut short, at more than a solve from scratch would take.
	e.IterationLimit = min(s.iterationLimit-s.iterations, 1000+10*(s.n+s.m))
	e.Poll = func() bool { return s.ctx.Err() == nil }
	e.SetBasis(lp.Basis{Col: v.status, Row: slices.Repeat([]lp.BasisStatus{lp.AtLower}, s.m)})
	method := engine.Dual
	if len(v.outside) == 0 {
		method = engine.Primal
	}
	r := e.Result(e.Solve(method))
	s.iterations += r.Iterations
	if r.Status == lp.Stopped {
		if err := s.mayGoOn(); err != nil {
			return nil, err
		}
	}
	status := r.Basis.Col
	for i, slack := range r.Basis.Row {
		if slack == lp.Basic { // it has the column of the row's activity
			status[s.n+i] = lp.Basic
		}
	}
	s.setBasis(status)
	return r, nil
}

// magnify returns the problem as seen from v, in the user's units. Activities have costs there, so they
// are columns of their own.
func (s *solver) magnify(v *vertex, l *lens) *lp.Problem {
	size := s.n + s.m
	if s.withActivities.Lines() == 0 {
		s.withActivities = s.p.A.Clone()
		for i := range int32(s.m) {
			s.withActivities.Add(i, -1)
			s.withActivities.EndLine()
		}
	}
	// Of each pair, the first is for columns and the second for activities.
	valueDen := new(big.Int).Mul(v.z.Den, s.p.BoundDen)
	valueUnits := [2]estimate{estimateOf(valueDen), estimateOf(valueDen.Mul(valueDen, s.p.Entries.Den))}
	costUnit := estimateOf(new(big.Int).Mul(v.d.Den, s.p.Costs.Den))
	costUnits := [2]estimate{costUnit, costUnit.over(estimateOf(s.p.Entries.Den))}
	var scratch big.Int
	distance := func(j int, bound *big.Int) estimate {
		return estimateOf(v.distance(&scratch, j, bound)).over(valueUnits[s.kind(j)])
	}
	cost := func(j int) estimate { return estimateOf(&v.d.Num[j]).over(costUnits[s.kind(j)]) }

	focus(&l.dualShift, v.improving, cost)
	focus(&l.primalShift, v.outside, func(j int) estimate {
		if v.side(j, &scratch) < 0 {
			return distance(j, v.lower[j])
		}
		return distance(j, v.upper[j])
	})
	bound := func(j int, bound *big.Int, missing float64) float64 {
		if bound != nil {
			if far := distance(j, bound).scaled(l.primalShift); math.Abs(far) < farthestBound {
				return far
			}
		}
		return missing
	}
	p := &lp.Problem{
		A: s.withActivities, RowLower: make([]float64, s.m), RowUpper: make([]float64, s.m),
		Cost: make([]float64, size), ColLower: make([]float64, size), ColUpper: make([]float64, size),
	}
	for j := range size {
		p.ColLower[j], p.ColUpper[j] = bound(j, v.lower[j], -lp.Inf), bound(j, v.upper[j], lp.Inf)
		if !v.isFixed(j) {
			p.Cost[j] = min(max(cost(j).scaled(l.dualShift), -largestCost), largestCost)
		}
	}
	return p
}

// kind returns 0 for a column and 1 for an activity.
func (s *solver) kind(j int) int {
	if j < s.n {
		return 0
	}
	return 1
}

// focus sets shift so that the largest violation among some variables is about 1. With none, it stays,
// so that what was put right before is not lost from sight.
func focus(shift *int, variables []int, violation func(int) estimate) {
	for k, j := range variables {
		if wanted := -violation(j).exponent; k == 0 || wanted < *shift {
			*shift = wanted
		}
	}
}
