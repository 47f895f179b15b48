package tighten

import (
	"math"
	"slices"

	"github.com/simplex/simplex/internal/lp"
)

// markImpliedIntegers marks as integer the continuous columns of q that are whole at every point, because an
// equation says so. With dual reductions it also marks those that are whole at some optimum, because whatever
// can stop them does so at a whole number.
func (t *pass) markImpliedIntegers(q *lp.Problem, dual bool) {
	q.Integer = slices.Clone(q.Integer)
	continuous := make([]int32, len(t.rows))
	var queue []int32
	for j, isInteger := range q.Integer {
		if rows, _ := q.A.Line(j); !isInteger {
			queue = append(queue, int32(j))
			for _, i := range rows {
				continuous[i]++
			}
		}
	}
	for len(queue) > 0 && !t.meter.Stopped() {
		j := queue[0]
		queue = queue[1:]
		if q.Integer[j] || !t.isImpliedInteger(q, int(j), continuous, dual) {
			continue
		}
		q.Integer[j] = true
		q.ColLower[j], q.ColUpper[j] = math.Ceil(q.ColLower[j]-noise), math.Floor(q.ColUpper[j]+noise)
		t.changes++
		rows, _ := q.A.Line(int(j))
		for _, i := range rows {
			if continuous[i]--; continuous[i] == 1 {
				index := t.rows[i].Index
				queue = append(queue, index[slices.IndexFunc(index, func(k int32) bool { return !q.Integer[k] })])
			}
		}
	}
}

func (t *pass) isImpliedInteger(q *lp.Problem, j int, continuous []int32, dual bool) bool {
	stopsWhole := dual && isWhole(q.ColLower[j]) && isWhole(q.ColUpper[j])
	rows, values := q.A.Line(j)
	for k, i := range rows {
		row := &t.rows[i]
		if !stopsWhole && row.Lower != row.Upper {
			continue
		}
		isOdd := func(v float64) bool { return !isWhole(v / values[k]) }
		whole := continuous[i] == 1 && !isOdd(row.Lower) && !isOdd(row.Upper) && !slices.ContainsFunc(row.Value, isOdd)
		if whole && row.Lower == row.Upper {
			return true
		}
		stopsWhole = stopsWhole && whole
	}
	return stopsWhole
}

// isWhole reports whether v is a whole number, up to the error of a decimal, or infinite.
func isWhole(v float64) bool { return !(math.Abs(v-math.Round(v)) > 2e-15*math.Abs(v)) }
