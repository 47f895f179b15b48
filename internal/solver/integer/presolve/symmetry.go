package presolve

import "github.com/simplex/simplex/internal/solver/integer/symmetry"

// The search for symmetry may do symmetryEffort for each nonzero, up to mostSymmetryWork.
const symmetryEffort, mostSymmetryWork = 5000, 100_000_000

// breakSymmetry adds rows that keep only some of the points that a symmetry makes alike.
func (r *reducer) breakSymmetry(lexicographically bool) {
	p, columns := r.pack()
	rows, lexicographic := symmetry.Rows(p, r.meter, symmetryEffort*min(p.A.Nonzeros(), mostSymmetryWork/symmetryEffort))
	if lexicographically {
		rows = append(rows, lexicographic...)
	}
	r.leavesSymmetry = !lexicographically && len(lexicographic) > 0
	for _, row := range rows {
		for k, j := range row.Index {
			row.Index[k] = columns[j]
		}
		r.addRow(&row, 0)
	}
}
