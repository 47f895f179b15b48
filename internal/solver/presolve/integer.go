package presolve

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
)

// Primal is the rules that keep every feasible point. The others keep only some optimum.
const Primal = SingletonRows | RedundantRows | ForcingRows | SlackColumns | DoubletonEquations | ParallelRows

// integerRules are the rules that respect integrality.
const integerRules = Primal | UnlockedColumns | DominatedColumns | FreeColumns

// ReduceInteger is Reduce for a problem whose integer columns must stay whole, and have whole bounds. A column
// that survives keeps its meaning. The way back is RestorePoint.
func ReduceInteger(p *lp.Problem, rules Rules, interrupted func() bool) *Reduction {
	r := newReducer(p, rules&integerRules, interrupted)
	r.integer = p.Integer
	reduction := r.reduce(p)
	if reduction != nil {
		reduction.Problem.Integer = make([]bool, len(reduction.colOf))
		for k, j := range reduction.colOf {
			reduction.Problem.Integer[k] = r.isInteger(j)
		}
	}
	return reduction
}

// Columns returns the original number of each column of the reduced problem.
func (r *Reduction) Columns() []int32 { return r.colOf }

// RestorePoint turns a feasible point of the reduced problem into one of the original, with the same objective.
func (r *Reduction) RestorePoint(x []float64) []float64 {
	s := r.newSolution(0)
	s.pointOnly = true
	for k, j := range r.colOf {
		s.x[j] = x[k]
	}
	r.undoAll(s)
	return s.x
}

func (r *reducer) isInteger(j int32) bool { return r.integer != nil && r.integer[j] }

// keepsWhole reports whether column j, whose entry in row i is a, may be solved for from that row: it is
// continuous, or comes out whole by itself.
func (r *reducer) keepsWhole(i, j int32, a float64) bool {
	if !r.isInteger(j) {
		return true
	}
	isMultiple := func(v float64) bool { return math.IsInf(v, 0) || sum(v/a, -math.Round(v/a)) == 0 }
	if !isMultiple(r.rowLower[i]) || !isMultiple(r.rowUpper[i]) {
		return false
	}
	index, value := r.rows.get(i)
	for e, k := range index {
		if !r.integer[k] || !isMultiple(value[e]) {
			return false
		}
	}
	return true
}

// wholeWithin rounds inwards the bounds that a row with the entry a puts on an integer column. A whole
// number counts as within them if it violates the row by mere rounding error.
func wholeWithin(lower, upper, a float64) (float64, float64) {
	const rowNoise, relativeNoise = 1e-7, 1e-15
	noise := rowNoise / max(math.Abs(a), 1)
	return math.Ceil(lower - noise - relativeNoise*math.Abs(lower)), math.Floor(upper + noise + relativeNoise*math.Abs(upper))
}
