package integer

import (
	"math"
	"slices"

	"github.com/simplex/simplex/internal/check"
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/safe"
)

// point is a feasible point of the problem as given. Its x is never modified.
type point struct {
	x         []float64
	objective float64 // times the problem's sign
	foundBy   string
}

var noPoint = point{objective: lp.Inf}

// A feasibility says how well a point meets the problem.
type feasibility uint8

const (
	violated feasibility = iota
	// withinTolerance passes the check, but may owe its objective to the tolerances.
	withinTolerance
	// nearlyClean misses by as little as rounded data do. No point of a delicate problem counts as that.
	nearlyClean
	// clean violates nothing by more than rounding error.
	clean
)

// feasibilityOf is the one test of a point of p, which is the problem as given or has its columns.
func (t *thread) feasibilityOf(p *lp.Problem, x []float64) feasibility {
	const cleanViolation, roundedData = 1e-9, 2e-7
	t.meter.Work += 20*len(x) + 4*p.A.Nonzeros()
	switch report := check.Integer(p, x); {
	case !report.Passed:
		return violated
	case t.isDelicate && !safe.MeetsToRounding(p, x), !t.isDelicate && report.Primal > roundedData:
		return withinTolerance
	case !t.isDelicate && report.Primal > cleanViolation:
		return nearlyClean
	}
	return clean
}

// offer considers a point of the given problem whose integers are nearly whole, and reports whether it has become the
// incumbent. Unless it is clean, its other columns are solved for afresh.
func (t *thread) offer(x []float64) bool {
	t.roundIntegers(x)
	quality := t.feasibilityOf(t.problem, x)
	if quality == clean {
		return t.accept(x)
	}
	improved, status := t.complete(slices.Clone(x), t.isDelicate)
	if status == lp.Optimal || quality == violated {
		return improved
	}
	// A model may state a strict inequality by a margin as small as the check's tolerance. So integers that leave the other
	// columns no values count only if the point is nearly clean.
	if t.isDelicate || status == lp.Infeasible && !t.isStarting && quality == withinTolerance {
		t.tolerate(x)
		return false
	}
	return t.accept(x)
}

// tolerate keeps a point that passes the check only by its tolerances, in case there is no other.
func (t *thread) tolerate(x []float64) {
	if objective := t.objectiveOf(x); objective < t.tolerated.objective && !t.isCutOffLazily(x) {
		t.tolerated = point{x, objective, t.finderName()}
	}
}

func (t *thread) roundIntegers(x []float64) {
	for j := range x {
		if t.problem.IsInteger(j) {
			x[j] = math.Round(x[j]) + 0 // never −0
		}
	}
	t.problem.SwitchOff(x, x)
}

func (t *thread) objectiveOf(x []float64) float64 { return t.problem.Sign() * t.problem.Objective(x) }

// complete finds the best values of the continuous columns for the whole ones in x, and considers that point. It
// reports whether the point has become the incumbent, and the verdict on those columns, beyond doubt if so asked.
func (t *thread) complete(x []float64, beyondDoubt bool) (improved bool, status lp.Status) {
	t.roundIntegers(x)
	p := WithRows(t.problem, t.lazyRows())
	var r *lp.Result
	if beyondDoubt {
		r = t.solveBeyondDoubt(p.WithIntegersFixed(x))
	} else {
		r = t.options.Linear(p.WithIntegersAt(x), 1)
		t.meter.Work += 50*(p.A.Nonzeros()+p.Cols()) + r.Work
	}
	if r.Status != lp.Optimal {
		return false, r.Status
	}
	for j := range x {
		if !p.IsInteger(j) {
			x[j] = r.X[j]
		}
	}
	switch quality := t.feasibilityOf(p, x); {
	case quality == violated:
		return false, lp.Failed
	case quality == withinTolerance && t.isDelicate:
		t.tolerate(x)
		return false, lp.Infeasible
	}
	return t.accept(x), lp.Optimal
}

// improves reports whether an objective is better than the incumbent's by more than noise, which would pass for
// a success of the heuristic that found it.
func (t *thread) improves(objective float64) bool {
	const noiseShare = 0.01
	return objective < t.incumbent.objective-noiseShare*t.gapShare*gapAt(objective, t.problem.Sign()*t.problem.Offset)
}

// accept takes a feasible point if it is better than the incumbent, and no lazy row cuts it off.
func (t *thread) accept(x []float64) bool {
	objective := t.objectiveOf(x)
	if !t.improves(objective) || t.isCutOffLazily(x) {
		return false
	}
	t.incumbent = point{x, objective, t.finderName()}
	t.improved()
	return true
}

// isCutOffLazily reports whether x violates a lazy row, old or new.
func (t *thread) isCutOffLazily(x []float64) bool {
	if t.options.Lazy == nil {
		return false
	}
	if t.isCutOff(x, 0) {
		return true
	}
	known := len(t.lazy)
	for _, row := range t.options.Lazy(x) {
		t.lazy = append(t.lazy, &row)
	}
	return t.isCutOff(x, known) || t.ctx.Err() != nil // a callback that fails ends the context
}

// finderName names what is looking for points now, for the log.
func (t *thread) finderName() string {
	if t.isStarting {
		return "start"
	}
	if part, isRunning := t.meter.Running(); isRunning {
		return part.String()
	}
	return "relaxation"
}

// isCutOff reports whether x violates one of the lazy rows from the given one on.
func (t *thread) isCutOff(x []float64, from int) bool {
	if from == len(t.lazy) {
		return false
	}
	rows := *t.problem
	rows.SetRows(t.lazyRows()[from:])
	return t.feasibilityOf(&rows, x) == violated
}

func (j *job) lazyRows() []lp.Row { return copyRows(j.lazy) }

func copyRows(list []*lp.Row) (rows []lp.Row) {
	for _, row := range list {
		rows = append(rows, *row)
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
func (t *thread) start(whole *presolved, values []float64) bool {
	t.isStarting = true
	defer func() { t.isStarting = false }()
	fixed := *whole.Problem
	fixed.ColLower, fixed.ColUpper = slices.Clone(whole.ColLower), slices.Clone(whole.ColUpper)
	for j, v := range values {
		if math.IsNaN(v) || !whole.Integer[j] {
			continue
		}
		if rounded := math.Round(v); safe.IsFractional(v) || rounded < fixed.ColLower[j] || rounded > fixed.ColUpper[j] {
			return false
		}
		fixed.ColLower[j], fixed.ColUpper[j] = math.Round(v), math.Round(v)
	}
	t.searchPart(whole.with(&fixed), 1, startNodes, math.MaxInt)
	return t.incumbent.x != nil
}
