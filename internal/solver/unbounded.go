package solver

import (
	"math"
	"slices"

	"github.com/simplex/simplex/internal/check"
	"github.com/simplex/simplex/internal/lp"
)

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
	if found, _ := s.solve(&modest); found.Status == lp.Optimal {
		near := *r
		near.X = found.X
		if nearReport := check.VerifyStrictly(p, &near); nearReport.Passed {
			return &near, nearReport
		}
	}
	return r, report
}
