package solver

import (
	"math"
	"slices"

	"github.com/simplex/simplex/internal/check"
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/engine"
	"github.com/simplex/simplex/internal/solver/presolve"
)

const (
	// suspectShare is the share of the variables with a cost that improve the objective by moving away from all
	// their bounds, from which a model may have been maximized by mistake.
	suspectShare = 0.9
	// leastProbed is the number of nonzeros below which any way to a ray is quick.
	leastProbed = 20_000
	// rowsPerProbePivot keeps the search for a ray to a small share of a solve, which takes a pivot a row or more.
	rowsPerProbePivot = 10
	// probePasses does the same where the pivots soon grow dear: it is the most work for each entry and line.
	probePasses = 200
)

// A model that is maximized by mistake has plenty of rays. The dual method would come upon one only after as much work
// as two solves, so the method Auto looks for one briefly.
func (s *run) looksForRays(p *lp.Problem) bool {
	return s.options.Method == Auto && p.Rows()+p.Cols() >= leastPresolved
}

// obviousRay returns a ray along a single column, or nil.
func (s *run) obviousRay(p *lp.Problem) []float64 {
	if !s.looksForRays(p) {
		return nil
	}
	for j, cost := range p.Cost {
		if way := -math.Copysign(1, p.Sign()*cost); cost != 0 && isOpen(way, p.ColLower[j], p.ColUpper[j]) && isUnblocked(p, j, way) {
			ray := make([]float64, p.Cols())
			ray[j] = way
			return ray
		}
	}
	return nil
}

// likelyRay probes for a ray if p looks unbounded, and so does its reduction, which may be nil. Before presolve, any model
// looks so whose objective is one variable that an equation defines. It returns nil if it finds none.
func (s *run) likelyRay(p *lp.Problem, reduction *presolve.Reduction) []float64 {
	if !s.looksForRays(p) || p.A.Nonzeros() < leastProbed || reduction != nil && !looksUnbounded(reduction.Problem) || !looksUnbounded(p) {
		return nil
	}
	return s.probeForRay(p)
}

func looksUnbounded(p *lp.Problem) bool {
	open := 0
	for j, cost := range p.Cost {
		if isOpen(-p.Sign()*cost, p.ColLower[j], p.ColUpper[j]) {
			open++
		}
	}
	suspect := int(suspectShare * float64(countCosts(p)))
	return open > suspect && countUncapped(p) > suspect
}

// countUncapped counts the variables that can improve the objective with no bound or capacity to stop them. A capacity
// is a side of a row from which no variable can keep moving away, as in most models that maximize a profit.
func countUncapped(p *lp.Problem) (count int) {
	canRise, canFall := make([]bool, p.Rows()), make([]bool, p.Rows())
	for j, lower := range p.ColLower {
		index, value := p.A.Line(j)
		for k, i := range index {
			canRise[i] = canRise[i] || isOpen(value[k], lower, p.ColUpper[j])
			canFall[i] = canFall[i] || isOpen(-value[k], lower, p.ColUpper[j])
		}
	}
	for j, cost := range p.Cost {
		way := -p.Sign() * cost
		capped := !isOpen(way, p.ColLower[j], p.ColUpper[j])
		index, value := p.A.Line(j)
		for k := 0; k < len(index) && !capped; k++ {
			i, rate := index[k], way*value[k]
			capped = rate > 0 && p.RowUpper[i] < lp.Inf && !canFall[i] || rate < 0 && p.RowLower[i] > -lp.Inf && !canRise[i]
		}
		if !capped {
			count++
		}
	}
	return count
}

// probeForRay runs the primal method for a while with all finite bounds at zero. That leaves the rays as they
// are, and makes the start feasible.
func (s *run) probeForRay(p *lp.Problem) []float64 {
	atZero := func(bounds []float64) []float64 {
		moved := make([]float64, len(bounds))
		for k, bound := range bounds {
			if math.IsInf(bound, 0) {
				moved[k] = bound
			}
		}
		return moved
	}
	cone := *p
	cone.ColLower, cone.ColUpper, cone.RowLower, cone.RowUpper = atZero(p.ColLower), atZero(p.ColUpper), atZero(p.RowLower), atZero(p.RowUpper)
	e := s.newEngine(&cone, engine.Settings{})
	e.IterationLimit = min(e.IterationLimit, p.Rows()/rowsPerProbePivot)
	poll, most := e.Poll, probePasses*int64(p.A.Nonzeros()+p.Rows()+p.Cols())
	e.Poll = func() bool { return int64(e.Work()) <= most && poll() }
	r := e.Result(e.Solve(engine.Primal))
	s.account(&e.Meter)
	if r.Status != lp.Unbounded || !check.VerifyStrictly(&cone, r).Passed {
		return nil
	}
	return r.Ray
}

// isOpen reports whether a variable with the given bounds can keep moving at some rate.
func isOpen(rate, lower, upper float64) bool {
	return rate > 0 && upper == lp.Inf || rate < 0 && lower == -lp.Inf
}

// isUnblocked reports whether no row stops column j from moving up, if way is 1, or down.
func isUnblocked(p *lp.Problem, j int, way float64) bool {
	index, value := p.A.Line(j)
	for k, i := range index {
		if !isOpen(way*value[k], p.RowLower[i], p.RowUpper[i]) {
			return false
		}
	}
	return true
}

// solveAlong solves a problem that has a ray. All that is left to find is a feasible point, or that there is
// none. Without the costs presolve often finds one by itself, and the primal method stops at the first.
func (s *run) solveAlong(p *lp.Problem, ray []float64) *lp.Result {
	costless := *p
	costless.Cost = make([]float64, p.Cols())
	defer func(method Method) { s.options.Method = method }(s.options.Method)
	s.options.Method = Primal
	r, _ := s.solve(&costless)
	if r.Status == lp.Optimal {
		r.Status, r.Ray, r.Dual = lp.Unbounded, ray, nil
	}
	return r
}

// remoteValue is the size from which the starting point of a ray is worth replacing.
const remoteValue = 1e7

// withNearPoint gives an unbounded verdict a modest point if it has a remote one. Before it finds a ray, the
// primal method may follow edges that are nearly rays, out to where rounding blurs the constraints. But a ray
// holds from any feasible point, such as the one that keeps the variables nearest to their bounds.
func (s *run) withNearPoint(p *lp.Problem, r *lp.Result, report check.Report) (*lp.Result, check.Report) {
	if r.Status != lp.Unbounded || !slices.ContainsFunc(r.X, func(v float64) bool { return math.Abs(v) >= remoteValue }) {
		return r, report
	}
	modest := *p
	modest.Maximize, modest.Cost = false, make([]float64, p.Cols())
	for j, lower := range p.ColLower {
		if lower > -largeColumnBound {
			modest.Cost[j] = 1
		} else if p.ColUpper[j] < largeColumnBound {
			modest.Cost[j] = -1
		}
	}
	s.options.Basis, s.options.Progress = nil, nil
	if found, foundReport := s.solve(&modest); found.Status == lp.Optimal {
		found, _ = s.refine(&modest, found, foundReport)
		near := *r
		near.X = found.X
		if nearReport := check.VerifyStrictly(p, &near); nearReport.Passed {
			return &near, nearReport
		}
	}
	return r, report
}
