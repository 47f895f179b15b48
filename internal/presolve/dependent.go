package presolve

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/lu"
)

// removeDependentEquations removes equations that are combinations of others. The right-hand side counts
// as one more entry, so an equation that contradicts the others stays. The search is abandoned if its
// elimination fills in badly.
func (r *reducer) removeDependentEquations() {
	equations := r.entangledEquations()
	if len(equations) < 2 {
		return
	}
	var a lp.Matrix
	local, used := make([]int32, len(r.cost)), int32(1) // place 0 is the right-hand side's
	for _, i := range equations {
		index, value := r.rows.get(i)
		largest := 0.0
		for _, v := range value {
			largest = max(largest, math.Abs(v))
		}
		for e, j := range index {
			if local[j] == 0 {
				local[j] = used
				used++
			}
			a.Add(local[j], value[e]/largest)
		}
		if rhs := r.rowLower[i]; rhs != 0 {
			a.Add(0, rhs/largest)
		}
		a.EndLine()
	}
	patience := 1 + a.Nonzeros()/20_000
	for _, k := range lu.Dependent(a, int(used), func() bool { patience--; return patience < 0 || !r.proceeds() }) {
		r.removeRow(equations[k])
	}
}

// entangledEquations returns the equations that may depend on others. One that has a column to itself
// among the equations cannot, and setting it aside may leave another with a column to itself.
func (r *reducer) entangledEquations() []int32 {
	count, rowsOf := make([]int32, len(r.cost)), make([]int32, len(r.cost)) // rowsOf is an exclusive-or
	open := make([]bool, len(r.rowLower))
	var queue []int32
	toggle := func(i, change int32) {
		open[i] = change > 0
		index, _ := r.rows.get(i)
		for _, j := range index {
			rowsOf[j] ^= i
			if count[j] += change; count[j] == 1 && change < 0 {
				queue = append(queue, j)
			}
		}
	}
	for i := range int32(len(open)) {
		if r.rows.count[i] > 0 && r.rowLower[i] == r.rowUpper[i] {
			toggle(i, 1)
		}
	}
	for j := range int32(len(count)) {
		if count[j] == 1 {
			toggle(rowsOf[j], -1)
		}
	}
	for len(queue) > 0 {
		j := queue[0]
		if queue = queue[1:]; count[j] == 1 {
			toggle(rowsOf[j], -1)
		}
	}
	var equations []int32
	for i := range int32(len(open)) {
		if open[i] {
			equations = append(equations, i)
		}
	}
	return equations
}
