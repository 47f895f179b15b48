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
	for j, tried := 0, 0; j < len(a.Status) && tried < edgesToTry && ctx.Err() == nil; j++ {
		if !a.CanEnter(j) || a.ReducedCost[j].Float() != 0 {
			continue
		}
		tried++
		t := a.edgeSteps(j)
		way := t.up
		if a.Status[j] == lp.AtUpper {
			way = t.down
		}
		if !way.limited || way.length > 0 {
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
func (a *analysis) isUnique(solve Solve) (bool, lp.Status) {
	face := a.p.Clone()
	face.Maximize, face.Offset, face.Exact = true, 0, nil
	away := map[int]float64{}
	var pushes []map[int]float64
	for j, status := range a.Status {
		switch d, value := a.ReducedCost[j].Float(), a.Value[j].Float(); {
		case !a.CanEnter(j):
		case status == lp.Free:
			pushes = append(pushes, map[int]float64{j: 1}, map[int]float64{j: -1})
		case status == lp.AtLower && d <= 0:
			away[j] = 1
		case status == lp.AtUpper && d >= 0:
			away[j] = -1
		case j < a.n:
			face.ColLower[j], face.ColUpper[j] = value, value
		default:
			face.RowLower[j-a.n], face.RowUpper[j-a.n] = value, value
		}
	}
	if len(away) > 0 {
		pushes = append(pushes, away)
	}
	for _, push := range pushes {
		if moved, status := a.moves(solve, face, push); moved || status != lp.Optimal {
			return false, status
		}
	}
	return true, lp.Optimal
}

// moves reports whether maximizing a weighted sum of variables over the face leads away from the vertex.
func (a *analysis) moves(solve Solve, face *lp.Problem, weight map[int]float64) (bool, lp.Status) {
	rows := make([]float64, face.Rows())
	for i := range rows {
		rows[i] = weight[a.n+i] / a.Unit(a.n+i)
	}
	for j := range face.Cost {
		face.Cost[j] = weight[j]/a.Unit(j) + face.A.Dot(j, rows)
	}
	r := solve(face, a.r.Basis)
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
		if math.Abs(x-a.r.X[j]) > sameValue*(min(a.Unit(j), 1)+math.Abs(x)) {
			return true, lp.Optimal
		}
	}
	return false, lp.Optimal
}
