// Package ranging says how far an optimum can be trusted when the data change: the interval of each
// cost and right-hand side over which its basis stays optimal, and whether another point is as good.
//
// It works on the form of package standard, with n columns and then m slacks.
package ranging

import (
	"context"
	"math"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/lu"
)

// noiseShare is the share of the magnitudes that went into a number of the scaled problem below which
// it is taken for rounding error. At a degenerate basis, believing such a number would shrink a range
// to a point.
const noiseShare = 1e-11

// stepRange is a range of changes to one number of the scaled problem.
type stepRange lp.Interval

func everything() stepRange { return stepRange{-lp.Inf, lp.Inf} }

// keep narrows an interval of steps t to those for which room + t × rate is not negative.
func (t *stepRange) keep(room, rate float64) {
	if limit := -max(room, 0) / rate; rate > 0 {
		t.Low = max(t.Low, limit)
	} else {
		t.High = min(t.High, limit)
	}
}

// around returns the values of centre + t × unit. An end that cancels to rounding error is zero.
func (t stepRange) around(centre, unit float64) lp.Interval {
	end := func(step float64) float64 {
		if v := centre + step*unit; math.Abs(v) > noiseShare*math.Abs(centre) {
			return v
		}
		return 0
	}
	a, b := end(t.Low), end(t.High)
	return lp.Interval{Low: min(a, b), High: max(a, b)}
}

// Solve returns a checked verdict on a problem, or Stopped or Failed, starting from a feasible basis.
type Solve func(*lp.Problem, *lp.Basis) *lp.Result

// Analyze examines an optimum r of p. The status is Optimal, or else Stopped or Failed with no analysis.
func Analyze(ctx context.Context, p *lp.Problem, r *lp.Result, solve Solve) (*lp.Sensitivity, lp.Status) {
	a := &analysis{vertex: newVertex(p, r)}
	if status := a.factor(ctx); status != lp.Optimal {
		return nil, status
	}
	s := &lp.Sensitivity{Cost: make([]lp.Interval, a.n), RHS: make([]lp.Interval, a.m)}
	for j := range s.Cost {
		if ctx.Err() != nil {
			return nil, lp.Stopped
		}
		s.Cost[j] = a.costSteps(j).around(p.Cost[j], p.Sign()/a.unit[j])
	}
	for i := range s.RHS {
		if ctx.Err() != nil {
			return nil, lp.Stopped
		}
		s.RHS[i] = a.rhsRange(i)
	}
	if a.hasLevelEdge(ctx) {
		return s, lp.Optimal
	}
	var status lp.Status
	if s.Unique, status = a.isUnique(solve); status != lp.Optimal {
		return nil, status
	}
	return s, lp.Optimal
}

// An analysis is a vertex with the factors of its basis.
type analysis struct {
	*vertex
	factors     *lu.Factors
	basic       []int32 // the variable at each place of the basis
	placeOf     []int32 // the inverse, for basic variables
	row, column *lu.Vector

	byRow   lp.Matrix // the entries of the columns that could enter the basis
	sum     []float64 // a row of B⁻¹A in the making; zero between uses
	touched []int32
}

func (a *analysis) factor(ctx context.Context) lp.Status {
	var movable lp.Matrix
	for j, status := range a.status {
		if status == lp.Basic {
			a.basic = append(a.basic, int32(j))
		}
		if j >= a.n {
			continue
		}
		if a.canEnter(j) {
			index, value := a.a.Line(j)
			movable.Index, movable.Value = append(movable.Index, index...), append(movable.Value, value...)
		}
		movable.EndLine()
	}
	if len(a.basic) != a.m {
		return lp.Failed
	}
	a.byRow, a.sum = movable.Transpose(a.m), make([]float64, a.n)
	a.factors = lu.New(&a.a, a.m)
	a.factors.Interrupted = func() bool { return ctx.Err() != nil }
	a.factors.Tighten()
	switch dropped, ok := a.factors.Factorize(a.basic); {
	case !ok:
		return lp.Stopped
	case len(dropped) > 0:
		return lp.Failed
	}
	a.placeOf = make([]int32, a.n+a.m)
	for place, j := range a.basic {
		a.placeOf[j] = int32(place)
	}
	a.row, a.column = a.factors.NewVector(), a.factors.NewVector()
	return lp.Optimal
}

// costSteps returns the changes of the scaled cost of column j that leave every reduced cost its sign.
func (a *analysis) costSteps(j int) stepRange {
	steps := everything()
	if a.status[j] != lp.Basic {
		a.keepSign(&steps, j, 1)
		return steps
	}
	a.row.Clear()
	a.row.Set(a.placeOf[j], 1)
	a.factors.Btran(a.row)
	noise := noiseOf(a.row)
	a.touched = a.touched[:0]
	for _, slot := range a.row.Index {
		i, weight := int(a.factors.RowAt[slot]), a.row.Value[slot]
		if math.Abs(weight) > noise {
			a.keepSign(&steps, a.n+i, -weight)
		}
		index, value := a.byRow.Line(i)
		for k, column := range index {
			if a.sum[column] == 0 {
				a.touched = append(a.touched, column)
			}
			a.sum[column] += weight * value[k]
		}
	}
	for _, column := range a.touched {
		if math.Abs(a.sum[column]) > noise {
			a.keepSign(&steps, int(column), -a.sum[column])
		}
		a.sum[column] = 0
	}
	return steps
}

// keepSign narrows steps to those at which variable j, whose reduced cost changes at the given rate,
// has no reason to enter the basis.
func (a *analysis) keepSign(steps *stepRange, j int, rate float64) {
	if !a.canEnter(j) {
		return
	}
	if a.status[j] != lp.AtUpper {
		steps.keep(a.reducedCost[j], rate)
	}
	if a.status[j] != lp.AtLower {
		steps.keep(-a.reducedCost[j], -rate)
	}
}

// rhsRange returns the values of row i's right-hand side at which the basis stays feasible. Both sides
// of an equation move together. Of a ranged row, one side moves and the other is a limit to it.
func (a *analysis) rhsRange(i int) lp.Interval {
	slack := a.n + i
	lower, upper, activity := a.p.RowLower[i], a.p.RowUpper[i], a.value[slack]*a.unit[slack]
	if a.status[slack] == lp.Basic || a.status[slack] == lp.Free {
		return idleRange(lower, upper, activity)
	}
	steps := everything()
	a.column.Clear()
	a.factors.AddColumn(a.column, slack, -1)
	a.factors.Ftran(a.column)
	noise := noiseOf(a.column)
	for _, place := range a.column.Index {
		if j, rate := a.basic[place], a.column.Value[place]; math.Abs(rate) > noise {
			steps.keep(a.value[j]-a.lower[j], rate)
			steps.keep(a.upper[j]-a.value[j], -rate)
		}
	}
	r := steps.around(activity, a.unit[slack])
	if lower < upper && activity == upper {
		r.Low = max(r.Low, lower)
	} else if lower < upper {
		r.High = min(r.High, upper)
	}
	return r
}

// idleRange is the range of a row that does not bind: its nearer side may come up to the activity.
func idleRange(lower, upper, activity float64) lp.Interval {
	switch {
	case lower == upper:
		return lp.Interval{Low: lower, High: upper}
	case lower == -lp.Inf && upper == lp.Inf:
		return lp.Interval(everything())
	case upper-activity <= activity-lower:
		return lp.Interval{Low: min(activity, upper), High: lp.Inf}
	default:
		return lp.Interval{Low: -lp.Inf, High: max(activity, lower)}
	}
}

// noiseOf returns the magnitude up to which an entry of a solve's result is rounding error.
func noiseOf(v *lu.Vector) float64 {
	largest := 0.0
	for _, i := range v.Index {
		largest = max(largest, math.Abs(v.Value[i]))
	}
	return noiseShare * largest
}
