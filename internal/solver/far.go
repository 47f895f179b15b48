package solver

import (
	"slices"

	"github.com/simplex/simplex/internal/check"
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/engine"
)

// A bound of these sizes is usually a modeller's way of saying that there is none. Resting a variable on
// it would round away everything else, so the first solve goes without it.
const (
	farColumnBound = 1e9
	farRowBound    = 1e15
)

// withoutFarBounds returns p without its far bounds: p itself if it has none.
func withoutFarBounds(p *lp.Problem) *lp.Problem {
	changed := false
	open := func(bounds, others []float64, far float64) []float64 {
		copied := false
		for k, bound := range bounds {
			if share := bound / far; share >= 1 && share < lp.Inf && others[k]/bound < 0.5 {
				if !copied {
					bounds, copied, changed = slices.Clone(bounds), true, true
				}
				bounds[k] = far * lp.Inf
			}
		}
		return bounds
	}
	colLower, colUpper := open(p.ColLower, p.ColUpper, -farColumnBound), open(p.ColUpper, p.ColLower, farColumnBound)
	rowLower, rowUpper := open(p.RowLower, p.RowUpper, -farRowBound), open(p.RowUpper, p.RowLower, farRowBound)
	if !changed {
		return p
	}
	near := *p
	near.ColLower, near.ColUpper, near.RowLower, near.RowUpper = colLower, colUpper, rowLower, rowUpper
	return &near
}

// biases are the sizes by which to try biasing the duals: the first opens the least gap of its own, and
// the last outweighs the most noise.
var biases = [...]float64{1e-13, 3e-12, 1e-10}

// closeGap looks for duals that prove r, a feasible point, optimal where its own leave a gap. If it finds
// them it puts them in r.
func (s *run) closeGap(p *lp.Problem, r *lp.Result) (check.Report, bool) {
	for _, bias := range biases {
		e := s.newEngine(p, engine.Settings{})
		e.SetBasis(*r.Basis)
		biased := *r
		if e.Solve(engine.Primal) == lp.Optimal {
			biased.Dual = e.BiasedDuals(bias)
		}
		s.account(&e.Meter)
		if report := check.VerifyStrictly(p, &biased); report.Passed {
			r.Dual = biased.Dual
			return report, true
		}
	}
	return check.Report{}, false
}
