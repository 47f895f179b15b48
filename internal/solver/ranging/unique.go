package ranging

import (
	"context"
	"math"

	"github.com/simplex/simplex/internal/lp"
)

// sameValue is how far a scaled variable may move, relative to 1 + |value|, and still be where it was.
const sameValue = 1e-7

// edgesToTry is how many edges hasLevelEdge looks along. Where there are many optima, one of the first
// few usually shows it.
const edgesToTry = 1000

// hasLevelEdge reports whether a single pivot clearly leads to another optimum, which saves the solve of
// isUnique. If it finds none, that proves nothing.
func (a *analysis) hasLevelEdge(ctx context.Context) bool {
	for j, tried := 0, 0; j < len(a.status) && tried < edgesToTry && ctx.Err() == nil; j++ {
		if !a.canEnter(j) || a.reducedCost[j] != 0 {
			continue
		}
		tried++
		way := 1.0
		if a.status[j] == lp.AtUpper {
			way = -1
		}
		a.column.Clear()
		a.factors.AddColumn(a.column, j, -way)
		a.factors.Ftran(a.column)
		length, noise := a.upper[j]-a.lower[j], noiseOf(a.column)
		for _, place := range a.column.Index {
			k, rate := a.basic[place], a.column.Value[place]
			room := a.upper[k] - a.value[k]
			if rate < 0 {
				room = a.value[k] - a.lower[k]
			}
			if math.Abs(rate) > noise {
				length = min(length, (room-sameValue*(1+math.Abs(a.value[k])))/math.Abs(rate))
			}
		}
		if length > sameValue*(1+math.Abs(a.value[j])) {
			return true
		}
	}
	return false
}

// isUnique reports whether the vertex is the only optimum. The status is Optimal if that was decided.
//
// A reduced cost of zero does not settle it, since at a degenerate vertex that variable may have no
// room to move. The optima are the feasible points at which every variable with a nonzero reduced cost
// stays at its bound. Over those, push the other nonbasic variables away from their bounds, all at
// once: the optimum is unique if none can go. One that has no bound is pushed each way on its own.
func (v *vertex) isUnique(solve Solve) (bool, lp.Status) {
	face := v.p.Clone()
	face.Maximize, face.Offset, face.Exact = true, 0, nil
	away := map[int]float64{}
	var pushes []map[int]float64
	for j, status := range v.status {
		switch d := v.reducedCost[j]; {
		case !v.canEnter(j):
		case status == lp.Free:
			pushes = append(pushes, map[int]float64{j: 1}, map[int]float64{j: -1})
		case status == lp.AtLower && d <= 0:
			away[j] = 1
		case status == lp.AtUpper && d >= 0:
			away[j] = -1
		case j < v.n:
			face.ColLower[j], face.ColUpper[j] = v.value[j]*v.unit[j], v.value[j]*v.unit[j]
		default:
			face.RowLower[j-v.n], face.RowUpper[j-v.n] = v.value[j]*v.unit[j], v.value[j]*v.unit[j]
		}
	}
	if len(away) > 0 {
		pushes = append(pushes, away)
	}
	for _, push := range pushes {
		if moved, status := v.moves(solve, face, push); moved || status != lp.Optimal {
			return false, status
		}
	}
	return true, lp.Optimal
}

// moves reports whether maximizing a weighted sum of variables over the face leads away from the vertex.
func (v *vertex) moves(solve Solve, face *lp.Problem, weight map[int]float64) (bool, lp.Status) {
	rows := make([]float64, v.m)
	for i := range rows {
		rows[i] = weight[v.n+i] / v.unit[v.n+i]
	}
	for j := range face.Cost {
		face.Cost[j] = weight[j]/v.unit[j] + face.A.Dot(j, rows)
	}
	r := solve(face, v.r.Basis)
	switch r.Status {
	case lp.Unbounded:
		return true, lp.Optimal
	case lp.Stopped:
		return false, lp.Stopped
	case lp.Failed, lp.Infeasible:
		return false, lp.Failed
	case lp.Optimal:
	}
	for j, x := range r.X {
		if math.Abs(x-v.r.X[j]) > sameValue*(min(v.unit[j], 1)+math.Abs(x)) {
			return true, lp.Optimal
		}
	}
	return false, lp.Optimal
}
