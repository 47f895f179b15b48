package engine

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/kernel"
)

// Dense is the short cut for a problem that is small or full: it keeps the whole tableau T = B⁻¹·N, so that
// the basic variables are −T times the nonbasic ones. A pivot is then one vector loop for each row, and
// the steepest edges are simply the norms of its rows and columns. There is nothing to factor, and little to
// set up.
//
// It runs the dual method, on costs shifted to suit the first basis, until the point is feasible, and then
// the primal method on the true costs. It has no remedy for rounding errors or stalling. Whenever it does
// not reach an optimum, an Engine goes on from its basis.
type Dense struct {
	Meter
	// The variables of columns are the nonbasic ones only, by slot: a column of the tableau. Their
	// reducedCost goes with the running method's costs, and their cost is the true reduced cost.
	columns
	tolerances

	floats          []float64 // the memory of all the other numbers
	ints            []int32
	cells           []float64
	width           int     // of a row, which is padded with fixed variables
	basic, nonbasic []int32 // the variable of each row and of each slot
	rows            kernel.Rows
	changed         []int32   // scratch
	bySlot          []float64 // scratch
	byVariable      []float64 // scratch

	ratio  dualRatio
	random random
}

const (
	// densePad is the multiple to which rows are padded, so that vector loops have no ragged end.
	densePad = 8
	// cellsPerWork is the number of cells that a vector loop handles in the time of a sparse multiply-add.
	cellsPerWork = 4
	// densePivot is the smallest pivot to accept. Errors pile up in a tableau, so it is on the large side.
	densePivot = 1e-7
	// densePatience is the number of pivots for each row and column after which the tableau has stalled.
	densePatience = 3
	// denseRounds is how often an optimum may turn out not to be one when it is recomputed.
	denseRounds = 3
)

// NewDense returns the tableau of p, at the basis of all slacks.
func NewDense(p *lp.Problem) *Dense {
	t := &Dense{Meter: Meter{IterationLimit: math.MaxInt}, tolerances: tolerances{polishTolerance, polishTolerance}, random: 1}
	t.load(p, true)
	t.reset()
	for j := range t.n {
		index, value := t.form.A.Line(j)
		for e, i := range index {
			t.cells[int(i)*t.width+j] = value[e]
		}
	}
	return t
}

// reset sets up the basis of all slacks with empty cells, in the memory that it has if that is enough.
func (t *Dense) reset() {
	m, n := t.m, t.n
	t.width = (n + densePad - 1) &^ (densePad - 1)
	t.floats, t.ints = lp.Resized(t.floats, (m+6)*t.width+5*m+n), lp.Resized(t.ints, n+2*m)
	floats, ints := t.floats, t.ints
	t.cells, t.variables, t.bySlot = cut(&floats, m*t.width), newVariables(&floats, t.width), cut(&floats, t.width)
	t.rows = kernel.Rows{
		Value: cut(&floats, m), Lower: cut(&floats, m), Upper: cut(&floats, m), Weight: cut(&floats, m),
	}
	t.byVariable = floats
	for j := range n + m {
		ints[j] = int32(j)
	}
	t.nonbasic, t.basic, t.changed = cut(&ints, n), cut(&ints, m), ints

	copy(t.cost, t.form.Cost[:n])
	copy(t.lower, t.form.Lower[:n])
	copy(t.upper, t.form.Upper[:n])
	copy(t.rows.Lower, t.form.Lower[n:])
	copy(t.rows.Upper, t.form.Upper[n:])
	for k := range t.width {
		t.rest(k, lp.NearestZero(t.lower[k], t.upper[k]))
	}
	t.row.dense = true
	if t.ratio.columns == nil {
		t.ratio = newDualRatio(&t.columns, &t.tolerances)
	}
}

func (t *Dense) line(i int) []float64 { return t.cells[i*t.width:][:t.width] }

// Solve returns Optimal or Stopped, or else a guess that is for an Engine to prove or correct.
func (t *Dense) Solve() lp.Status {
	if t.form.BoundsCross() {
		return lp.Infeasible
	}
	for round := range denseRounds {
		before := t.Iterations
		result := t.runDual(round == 0)
		if result == optimal {
			result = t.runPrimal()
		}
		if result != optimal || round > 0 && t.Iterations == before {
			return result.status()
		}
		t.refineValues()
		t.refineCosts()
	}
	return lp.Failed
}

// mayPivot returns proceed, unless a limit or the patience has run out.
func (t *Dense) mayPivot() outcome {
	switch {
	case !t.mayIterate():
		return stopped
	case t.Iterations > densePatience*(t.m+t.n):
		return stuck
	default:
		return proceed
	}
}

// shift moves the basic values as the variable in a slot moves by step.
func (t *Dense) shift(slot int, step float64) {
	for i := range t.rows.Value {
		t.rows.Value[i] -= step * t.cells[i*t.width+slot]
	}
	t.work += t.m
}

// flipSlot moves the variable in a slot to its other bound, and the basic values with it.
func (t *Dense) flipSlot(slot int) {
	old := t.value[slot]
	t.flip(slot)
	t.shift(slot, t.value[slot]-old)
}

// pivot exchanges the variables of a row and a slot. The one that enters moves by step, and the other
// rests at the given bound.
func (t *Dense) pivot(row, slot int, step float64, bound lp.BasisStatus) {
	r, line := &t.rows, t.line(row)
	inverse := 1 / line[slot]
	for k := range line {
		line[k] *= inverse
	}
	eliminate := func(other []float64, factor float64) (weight float64) {
		weight = kernel.AxpyNorm(other, line, -factor)
		other[slot] = -factor * inverse
		return 1 + weight + other[slot]*other[slot]
	}
	// Listing the rows first spares the loop over them a branch that cannot be predicted.
	count := 0
	for i := range t.m {
		t.changed[count] = int32(i)
		count += kernel.One(math.Abs(t.cells[i*t.width+slot]) > kernel.Tiny) & kernel.One(i != row)
	}
	for _, i := range t.changed[:count] {
		other := t.line(int(i))
		r.Value[i] -= step * other[slot]
		r.Weight[i] = eliminate(other, other[slot])
	}
	eliminate(t.cost, t.cost[slot])
	eliminate(t.reducedCost, t.reducedCost[slot])
	line[slot] = inverse

	t.basic[row], t.nonbasic[slot] = t.nonbasic[slot], t.basic[row]
	r.Lower[row], t.lower[slot] = t.lower[slot], r.Lower[row]
	r.Upper[row], t.upper[slot] = t.upper[slot], r.Upper[row]
	r.Value[row], r.Weight[row] = t.value[slot]+step, r.Weight[row]*inverse*inverse
	t.rest(slot, bound)
	t.Iterations++
	t.work += 2*(t.m+t.width) + count*(kernel.VisitWork/2+t.width/cellsPerWork)
}

// point returns the scaled values of all variables, in scratch.
func (t *Dense) point() []float64 {
	z := t.byVariable
	for k, j := range t.nonbasic {
		z[j] = t.value[k]
	}
	for i, j := range t.basic {
		z[j] = t.rows.Value[i]
	}
	return z
}

// refineValues corrects the basic values by what they leave of the equations. The tableau holds the
// columns of B⁻¹ in the slots of the slacks; the others are unit vectors.
func (t *Dense) refineValues() {
	residual := t.point()
	for j, v := range residual[:t.n] {
		if residual[j] = 0; v != 0 {
			index, value := t.form.A.Line(j)
			kernel.Scatter(residual[t.n:], index, value, v)
		}
	}
	for k, j := range t.nonbasic {
		t.bySlot[k] = residual[j]
	}
	for i, j := range t.basic {
		t.rows.Value[i] -= residual[j] + kernel.Dot(t.line(i), t.bySlot)
	}
}

// duals returns the scaled duals, in scratch.
func (t *Dense) duals() []float64 {
	y := t.byVariable
	clear(y)
	for k, j := range t.nonbasic {
		y[j] = -t.cost[k]
	}
	return y[t.n:]
}

// refineCosts recomputes the true reduced costs from the duals, and corrects both by what those leave of
// the basic costs.
func (t *Dense) refineCosts() {
	y := t.duals()
	for k, j := range t.nonbasic {
		if int(j) < t.n {
			t.cost[k] = t.form.Cost[j] - t.form.A.Dot(int(j), y)
		}
	}
	for i, j := range t.basic {
		if int(j) < t.n {
			kernel.Axpy(t.cost, t.line(i), t.form.A.Dot(int(j), y)-t.form.Cost[j])
		}
	}
}

// Result returns the basis under the status that Solve gave, with the point if that is feasible, and with
// the duals of an optimum.
func (t *Dense) Result(status lp.Status) *lp.Result {
	floats, statuses := make([]float64, t.n+t.m), make([]lp.BasisStatus, t.n+t.m)
	for k, j := range t.nonbasic {
		statuses[j] = t.reported(int(j), t.status[k], t.cost[k])
	}
	r := &lp.Result{Status: status, Iterations: t.Iterations, Basis: &lp.Basis{Col: cut(&statuses, t.n), Row: statuses}}
	if status != lp.Optimal {
		if t.refineValues(); status == lp.Infeasible || t.infeasibilities() > 0 {
			return r
		}
	}
	r.X = cut(&floats, t.n)
	for j, z := range t.point()[:t.n] {
		r.X[j] = z*t.form.Unit[j] + 0 // never −0
	}
	if status == lp.Optimal {
		r.Dual = floats
		for i, y := range t.duals() {
			r.Dual[i] = y*t.form.CostUnit/t.form.Unit[t.n+i] + 0
		}
	}
	return r
}

func (t *Dense) infeasibilities() (count int) {
	for i := range t.m {
		count += kernel.One(!(t.violation(i) <= t.primalTolerance))
	}
	return count
}

// Progress describes the current basis. It is meant to be called from Poll.
func (t *Dense) Progress() lp.Progress {
	objective := kernel.Dot(t.form.Cost, t.point())*t.form.CostUnit + t.form.Offset
	return lp.Progress{Iterations: t.Iterations, Objective: objective, Infeasibilities: t.infeasibilities()}
}
