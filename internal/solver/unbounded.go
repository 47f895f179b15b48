package solver

import (
	"math"
	"slices"

	"github.com/simplex/simplex/internal/check"
	"github.com/simplex/simplex/internal/lp"
)

// obviousRay looks for a variable that improves the objective without limit all by itself, as most do in a
// model that is maximized by mistake. It returns that ray, or nil.
func (s *run) obviousRay(p *lp.Problem) []float64 {
	if s.options.Method != Auto || p.Rows()+p.Cols() < leastPresolved {
		return nil
	}
	for j, cost := range p.Cost {
		if way := -math.Copysign(1, p.Sign()*cost); cost != 0 && isUnblocked(p, j, way) {
			ray := make([]float64, p.Cols())
			ray[j] = way
			return ray
		}
	}
	return nil
}

// isUnblocked reports whether no bound or row stops column j from moving up, if way is 1, or down.
func isUnblocked(p *lp.Problem, j int, way float64) bool {
	isOpen := func(rate, lower, upper float64) bool {
		return rate > 0 && upper == lp.Inf || rate < 0 && lower == -lp.Inf
	}
	open := isOpen(way, p.ColLower[j], p.ColUpper[j])
	index, value := p.A.Line(j)
	for k := 0; open && k < len(index); k++ {
		open = isOpen(way*value[k], p.RowLower[index[k]], p.RowUpper[index[k]])
	}
	return open
}

// solveAlong solves a problem that has a ray. All that is left to find is a feasible point, or that there is
// none, and without the costs presolve often finds one by itself.
func (s *run) solveAlong(p *lp.Problem, ray []float64) *lp.Result {
	costless := *p
	costless.Cost = make([]float64, p.Cols())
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
		if lower > -farColumnBound {
			modest.Cost[j] = 1
		} else if p.ColUpper[j] < farColumnBound {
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
