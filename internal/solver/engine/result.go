package engine

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/kernel"
	"github.com/simplex/simplex/internal/solver/lu"
)

// Result returns the certificate for the status that Solve gave, in the terms of the problem.
func (e *Engine) Result(status lp.Status) *lp.Result {
	basis := e.Basis()
	r := &lp.Result{Status: status, Iterations: e.Iterations, Basis: &basis}
	switch status {
	case lp.Optimal:
		r.X, r.Dual = e.point(), e.duals()
	case lp.Infeasible:
		r.Farkas = e.farkas
	case lp.Unbounded:
		r.X, r.Ray = e.point(), e.ray
	case lp.Stopped:
		if e.factored {
			if e.computeValues(); e.primalInfeasibilities() == 0 {
				r.X = e.point()
			}
		}
	case lp.Failed:
	}
	return r
}

// Vertex returns the basis with its values and duals, whatever the status, which is not Stopped. An
// infeasible problem has its proof as well.
func (e *Engine) Vertex(status lp.Status) *lp.Result {
	if status != lp.Optimal && e.refactor() {
		e.computeValues()
		e.computeReducedCosts()
	}
	if !e.factored {
		return &lp.Result{Status: lp.Stopped}
	}
	r := e.Result(lp.Optimal)
	if r.Status = status; status == lp.Infeasible {
		r.Farkas = e.farkas
	}
	return r
}

// point returns the values of the columns, after a step of iterative refinement. The residual is summed in twice
// the precision, or a small value would inherit the rounding errors of the large ones that it follows from.
func (e *Engine) point() []float64 {
	e.extra.Clear()
	x, high, low, residual := make([]float64, e.n), e.byRow, e.extra.Value[:e.m], e.full
	copy(x, e.value)
	copy(high, e.value[e.n:])
	for i, j := range e.basic {
		if int(j) < e.n {
			x[j] = e.basicValue[i]
		} else {
			high[int(j)-e.n] = e.basicValue[i]
		}
	}
	for j, v := range x {
		if v != 0 {
			index, value := e.form.A.Line(j)
			for k, i := range index {
				high[i], low[i] = lp.AddProduct(high[i], low[i], value[k], v)
			}
		}
	}
	for slot, i := range e.factors.RowAt {
		residual.Value[slot] = refinementScale * (high[i] + low[i])
	}
	clear(high)
	clear(low)
	residual.Relist()
	e.ftran(residual)
	for i, j := range e.basic {
		if int(j) < e.n {
			x[j] -= residual.Value[i] / refinementScale
		}
	}
	for j := range x {
		x[j] = x[j]*e.form.Unit[j] + 0 // never −0
	}
	return x
}

// refinementScale lifts a residual clear of the magnitudes that the solves drop as noise.
const refinementScale = 1 << 20

// duals returns the duals of the rows, after a step of iterative refinement like that of point.
func (e *Engine) duals() []float64 {
	y := make([]float64, e.m)
	for i := range y {
		y[i] = -e.reducedCost[e.n+i]
	}
	residual := e.full
	for i, j := range e.basic {
		residual.Value[i] = 0
		if int(j) < e.n {
			high, low := e.cost[j], 0.0
			index, value := e.form.A.Line(int(j))
			for k, row := range index {
				high, low = lp.AddProduct(high, low, -value[k], y[row])
			}
			residual.Value[i] = refinementScale * (high + low)
		}
	}
	residual.Relist()
	e.btran(residual)
	for slot, i := range e.factors.RowAt {
		if slack := e.n + int(i); e.status[slack] != lp.Basic {
			y[i] = (y[i] + residual.Value[slot]/refinementScale) * e.form.CostUnit / e.form.Unit[slack]
		}
		y[i] += 0 // never −0
	}
	return y
}

// rowWeights turns sign times y, a result of btran, into Farkas multipliers. A weight on a side that
// its row does not have is noise, and is left out.
func (e *Engine) rowWeights(y *lu.Vector, sign float64) []float64 {
	weights := make([]float64, e.m)
	for _, slot := range y.Index {
		i := int(e.factors.RowAt[slot])
		w, slack := sign*y.Value[slot], e.n+i
		if w > 0 && e.form.Upper[slack] < lp.Inf || w < 0 && e.form.Lower[slack] > -lp.Inf {
			weights[i] = w / e.form.Unit[slack]
		}
	}
	return weights
}

// cleanRay unscales a ray over all variables to one over the columns. An entry that runs into a bound
// is noise, and is left out.
func (e *Engine) cleanRay(ray []float64) []float64 {
	for j, v := range ray[:e.n] {
		ray[j] = 0
		if v > 0 && e.form.Upper[j] == lp.Inf || v < 0 && e.form.Lower[j] == -lp.Inf {
			ray[j] = v * e.form.Unit[j]
		}
	}
	return ray[:e.n:e.n]
}

// Progress describes the current basis. It is meant to be called from Poll.
func (e *Engine) Progress() lp.Progress {
	p := lp.Progress{Iterations: e.Iterations, Objective: math.NaN(), Infeasibilities: e.primalInfeasibilities()}
	if p.Infeasibilities == 0 {
		p.Infeasibilities = e.dualInfeasibilities()
	}
	if !e.phaseOne && e.Iterations > 0 {
		sum := kernel.Dot(e.value[:e.n], e.form.Cost)
		for i, j := range e.basic {
			sum += e.form.Cost[j] * e.basicValue[i]
		}
		p.Objective = sum*e.form.CostUnit + e.form.Offset
	}
	return p
}

// IsFeasible reports whether the current basis is, for the bounds in force. It is meant to be called from Poll.
func (e *Engine) IsFeasible() bool { return e.primalInfeasibilities() == 0 }
