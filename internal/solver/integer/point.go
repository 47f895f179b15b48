package integer

import (
	"math"
	"slices"

	"github.com/simplex/simplex/internal/check"
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/domain"
)

// point is a feasible point of the problem as given. Its x is never modified.
type point struct {
	x         []float64
	objective float64 // times the problem's sign; +Inf if there is no point
}

// cleanViolation is the largest violation of a row that is taken for rounding error. A point with more may owe
// its objective to the tolerance.
const cleanViolation = 1e-9

// offer considers a point of the given problem whose integers are nearly whole, and reports whether it has
// become the best. Unless it is clean, the other columns are solved for afresh.
func (t *thread) offer(x []float64) bool {
	p := t.problem
	for j := range x {
		if p.IsInteger(j) {
			x[j] = math.Round(x[j]) + 0 // never −0
		}
	}
	t.meter.Work += 20*len(x) + 4*p.A.Nonzeros()
	report := check.Integer(p, x)
	if report.Passed && report.Primal <= cleanViolation {
		return t.accept(x)
	}
	improved, status := t.complete(slices.Clone(x))
	return improved || status != lp.Optimal && report.Passed && t.accept(x)
}

// complete finds the best values of the continuous columns for the whole ones in x, and considers that point.
// It reports whether the point has become the best, and the verdict on those columns.
func (t *thread) complete(x []float64) (improved bool, status lp.Status) {
	p := t.problem
	for j := range x {
		if p.IsInteger(j) {
			x[j] = math.Round(x[j]) + 0
		}
	}
	r := t.options.Linear(WithRows(p, t.lazyRows()).WithIntegersAt(x), 1)
	t.meter.Work += 50*(p.A.Nonzeros()+p.Cols()) + r.Iterations*estimatedIterationWork(p)
	if r.Status != lp.Optimal {
		return false, r.Status
	}
	for j := range x {
		if !p.IsInteger(j) {
			x[j] = r.X[j]
		}
	}
	if !check.Integer(p, x).Passed {
		return false, lp.Failed
	}
	return t.accept(x), lp.Optimal
}

// estimatedIterationWork stands in for the work of an iteration of a solve that does not count its own.
func estimatedIterationWork(p *lp.Problem) int { return 2000 + 4*p.Rows() + p.A.Nonzeros()/4 }

// accept takes a feasible point if it is better than the best, and no lazy row cuts it off.
func (t *thread) accept(x []float64) bool {
	objective := t.problem.Sign() * t.problem.Objective(x)
	if objective >= t.best.objective || t.isCutOff(x, 0) {
		return false
	}
	if known := len(t.lazy); t.options.Lazy != nil {
		for _, row := range t.options.Lazy(x) {
			t.lazy = append(t.lazy, &row)
		}
		if t.isCutOff(x, known) || t.ctx.Err() != nil { // a callback that fails ends the context
			return false
		}
	}
	t.best = point{x, objective}
	t.improved()
	return true
}

// isCutOff reports whether x violates one of the lazy rows from the given one on.
func (t *thread) isCutOff(x []float64, from int) bool {
	if from == len(t.lazy) {
		return false
	}
	rows := *t.problem
	rows.SetRows(t.lazyRows()[from:])
	return !check.Integer(&rows, x).Passed
}

func (j *job) lazyRows() []lp.Row {
	rows := make([]lp.Row, len(j.lazy))
	for i, row := range j.lazy {
		rows[i] = *row
	}
	return rows
}

// WithRows returns p with further rows, or p itself if there are none.
func WithRows(p *lp.Problem, rows []lp.Row) *lp.Problem {
	if len(rows) == 0 {
		return p
	}
	q := *p
	q.SetRows(append(p.RowList(), rows...))
	return &q
}

// startNodes is the size of the search that completes a start.
const startNodes = 500

// start considers the user's values, of which some may be NaN. It reports whether they led to a point.
func (t *thread) start(first *stage, values []float64) bool {
	fixed := *first.Problem
	fixed.ColLower, fixed.ColUpper = slices.Clone(first.ColLower), slices.Clone(first.ColUpper)
	for j, v := range values {
		if math.IsNaN(v) || !first.Integer[j] {
			continue
		}
		if whole := math.Round(v); domain.IsFractional(v) || whole < fixed.ColLower[j] || whole > fixed.ColUpper[j] {
			return false
		}
		fixed.ColLower[j], fixed.ColUpper[j] = math.Round(v), math.Round(v)
	}
	t.search(first.with(&fixed), &scope{depth: 1, nodeLimit: startNodes})
	return t.best.x != nil
}
