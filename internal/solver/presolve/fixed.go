package presolve

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
)

// removeFixedColumn removes a column whose bounds are equal.
func (r *reducer) removeFixedColumn(j int32) bool {
	if r.colLower[j] != r.colUpper[j] {
		return false
	}
	r.fix(j, lp.AtLower)
	return true
}

// fix removes a column that is known to have a status in some optimum. If there is no such bound,
// the problem has no optimum.
func (r *reducer) fix(j int32, status lp.BasisStatus) {
	value := r.colBounds(j).at(status)
	if math.IsInf(value, 0) {
		r.gaveUp = true
		return
	}
	column := r.removeColumn(j)
	if value != 0 {
		r.offset += r.cost[j] * value
		for e, i := range column.index {
			r.shiftRow(i, -column.value[e]*value)
		}
	}
	r.history = append(r.history, &fixedColumn{column, value, r.cost[j], j, status, r.colLower[j] == r.colUpper[j]})
}

type fixedColumn struct {
	column      sparse
	value, cost float64
	j           int32
	status      lp.BasisStatus
	either      bool // the bounds were equal
}

func (u *fixedColumn) undo(s *solution) {
	s.x[u.j], s.col[u.j], s.reducedCost[u.j] = u.value, u.status, s.costWeight*u.cost-u.column.dot(s.dual)
	if u.either {
		s.col[u.j] = pressed(s.reducedCost[u.j])
	}
}
