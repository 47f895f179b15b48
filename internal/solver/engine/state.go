package engine

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/kernel"
	"github.com/simplex/simplex/internal/solver/lu"
)

// state is the basis and its factors.
type state struct {
	// By basis position.
	basic                              []int32
	basicValue, basicLower, basicUpper []float64

	factors  *lu.Factors
	factored bool // the factors are those of the basis
	// borderWork is the work that the updates since the last factorization have added to the solves.
	borderWork int
	byRow      []float64 // scratch over the rows, zero between uses

	// While sifting, what the columns outside the working set add to each row, and the work of choosing it.
	outside  []float64
	siftWork int
}

func (e *Engine) allocate() {
	size := e.m + e.n
	floats := make([]float64, 5*size+4*e.m)
	e.variables = newVariables(&floats, size)
	e.basicValue, e.basicLower, e.basicUpper = cut(&floats, e.m), cut(&floats, e.m), cut(&floats, e.m)
	e.byRow = cut(&floats, e.m)
	e.basic = make([]int32, e.m)
	for j := range e.n {
		e.status[j] = lp.NearestZero(e.form.Lower[j], e.form.Upper[j])
	}
	for i := range e.basic {
		e.basic[i] = int32(e.n + i)
	}
	e.row.reset(e.columns)
}

// rest also keeps a fixed variable from moving where the primal method has widened its bounds.
func (e *Engine) rest(j int, want lp.BasisStatus) {
	if e.variables.rest(j, want); e.form.Lower[j] == e.form.Upper[j] {
		e.move[j] = 0
	}
}

func (e *Engine) restoreCosts() { copy(e.cost, e.form.Cost) }

func (e *Engine) restoreBounds() {
	copy(e.lower, e.form.Lower)
	copy(e.upper, e.form.Upper)
	e.applyBounds()
}

// applyBounds puts every nonbasic variable on its bound, after the bounds have changed.
func (e *Engine) applyBounds() {
	for j, status := range e.status {
		if status != lp.Basic {
			e.rest(j, status)
		}
	}
	e.work += 4 * len(e.status)
}

// refactor factors the basis afresh, which reorders the basis positions. It reports false if the
// solve was stopped meanwhile. The basic values are stale afterwards.
func (e *Engine) refactor() bool { return e.refactorWithout(nil) }

// refactorWithout is refactor for all but the marked rows.
func (e *Engine) refactorWithout(omit []bool) bool {
	isWhole := e.factored && e.factors.Omitted() == 0
	if isWhole && e.factors.Updates() == 0 {
		return true
	}
	if isWhole && !e.wantsRefactor() {
		e.hopeless -= upsetIterations
	}
	dropped, ok := e.factors.FactorizeWithout(e.basic, omit)
	e.factored, e.borderWork = ok, 0
	e.work += e.factors.FactorWork()
	if len(dropped) > 0 {
		e.factors.Tighten()
		for _, j := range dropped {
			e.rest(int(j), lp.AtLower)
		}
		for _, j := range e.basic {
			e.status[j], e.value[j], e.move[j] = lp.Basic, 0, 0
		}
		e.row.invalidate()
	}
	return ok
}

// trustedUpdates is the number of updates that leave the factors as good as new for confirming an optimum,
// and for starting the next solve. A short solve then needs no factorization.
const trustedUpdates = 30

func (e *Engine) trustsFactors() bool {
	return e.factored && !e.settings.Careful && e.factors.Updates() <= trustedUpdates && !e.factors.Full() && e.factors.Omitted() == 0
}

// rebuildOverhead is the work of starting afresh that does not depend on the size of the problem.
const rebuildOverhead = 5000

// wantsRefactor reports whether the updates have cost as much as starting afresh would. If their cost
// grows steadily, that is when the average cost of an iteration is least.
func (e *Engine) wantsRefactor() bool {
	return e.factors.Full() || e.borderWork > rebuildOverhead+e.factors.FactorWork()+2*e.form.A.Nonzeros()+8*(e.m+e.n)+e.siftWork
}

func (e *Engine) ftran(v *lu.Vector) {
	e.factors.Ftran(v)
	e.charge(v)
}

func (e *Engine) btran(v *lu.Vector) {
	e.factors.Btran(v)
	e.charge(v)
}

func (e *Engine) charge(v *lu.Vector) {
	work, borderWork := v.TakeWork()
	e.work += work + 4*len(v.Index) + 100
	e.borderWork += borderWork
}

// addNonbasicColumns puts in byRow what the nonbasic columns add to each row.
func (e *Engine) addNonbasicColumns() {
	copy(e.byRow, e.outside)
	for j, v := range e.value[:e.n] {
		if v != 0 {
			index, value := e.form.A.Line(j)
			kernel.Scatter(e.byRow, index, value, v)
			e.work += len(index)
		}
	}
	e.work += e.n
}

// computeValues computes the basic variables from the nonbasic ones.
func (e *Engine) computeValues() {
	e.addNonbasicColumns()
	v := e.full
	for slot, i := range e.factors.RowAt {
		v.Value[slot] = -e.byRow[i] - e.value[e.n+int(i)]
	}
	clear(e.byRow)
	clear(v.Value[:e.factors.Omitted()])
	v.Relist()
	e.ftran(v)
	copy(e.basicValue, v.Value)
	e.readBasicBounds()
	e.work += 6 * e.m
}

// computeReducedCosts computes the reduced costs from the costs.
func (e *Engine) computeReducedCosts() {
	v := e.full
	for _, j := range e.basic[:e.factors.Omitted()] {
		e.cost[j] = 0 // as the true cost of a slack is
	}
	for i, j := range e.basic {
		v.Value[i] = e.cost[j]
	}
	v.Relist()
	e.btran(v)
	copy(e.reducedCost, e.cost)
	e.row.partition(&e.form.A, e.status)
	e.work += e.row.addTo(e.reducedCost, -1, v, e.factors.RowAt) + e.n + 4*e.m
	for _, j := range e.basic {
		e.reducedCost[j] = 0
	}
}

func (e *Engine) dualInfeasibilities() (count int) {
	for j := range e.status {
		count += kernel.One(!(e.dualViolation(j) <= e.dualTolerance))
	}
	return count
}

func (e *Engine) primalInfeasibilities() (count int) {
	for i, v := range e.basicValue {
		count += kernel.One(!(v >= e.basicLower[i]-e.primalTolerance && v <= e.basicUpper[i]+e.primalTolerance))
	}
	return count
}

// computeRho computes the row of B⁻¹ for a basis position.
func (e *Engine) computeRho(position int) {
	e.rho.Clear()
	e.rho.Set(int32(position), 1)
	e.btran(e.rho)
}

func (e *Engine) computePivotColumn(j int) {
	e.column.Clear()
	e.factors.AddColumn(e.column, j, 1)
	e.ftran(e.column)
}

const (
	// pivotMismatch is the relative difference between the pivot as its row and as its column give it
	// that calls for fresh factors.
	pivotMismatch = 1e-7
	// freshPivotMismatch is the difference at which the pivot is refused even with fresh factors.
	freshPivotMismatch = 1e-4
)

// pivotsAgree compares the two computations of the pivot, which tests the accuracy of the factors.
func (e *Engine) pivotsAgree(position, j int) bool {
	fromRow, fromColumn := e.row.value[j], e.column.Value[position]
	limit := pivotMismatch
	if e.factors.Updates() == 0 {
		limit = freshPivotMismatch
	}
	if math.Abs(fromRow-fromColumn) <= limit*math.Abs(fromColumn) {
		return true
	}
	if e.factors.Updates() < 5 {
		e.factors.Tighten()
	}
	return false
}

// exchange makes j basic at a position, with the given value. The variable that was there rests at a bound.
func (e *Engine) exchange(position, j int, value float64, bound lp.BasisStatus) {
	leaving := int(e.basic[position])
	e.rest(leaving, bound)
	e.status[j], e.value[j], e.move[j], e.reducedCost[j] = lp.Basic, 0, 0, 0
	e.basic[position], e.basicValue[position] = int32(j), value
	e.basicLower[position], e.basicUpper[position] = e.lower[j], e.upper[j]
	e.row.exchange(&e.form.A, j, leaving)
	e.factors.Update(position, e.column, e.rho)
	e.Iterations++
	e.work += 400
}
