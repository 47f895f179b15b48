package lu

import "github.com/simplex/simplex/internal/lp"

// Dependent returns columns of a that are combinations of the others, so many that the rest are
// independent. The matrix has the given number of rows and entries of about 1 at most. If interrupted
// returns true, which is asked every few milliseconds of work, it returns those found so far.
func Dependent(a lp.Matrix, rows int, interrupted func() bool) []int32 {
	cols := a.Lines()
	size := max(rows, cols) + 1 // an empty column keeps the elimination sparse to the end
	a.Start = a.Start[:len(a.Start):len(a.Start)]
	for a.Lines() < size {
		a.EndLine()
	}
	all := make([]int32, size)
	for j := range all {
		all[j] = int32(j)
	}
	f := &Factors{
		a: &a, m: size, threshold: pivotThreshold, Interrupted: interrupted,
		SlotOf: make([]int32, size), RowAt: make([]int32, size),
	}
	f.peel.run(f, all)
	f.nucleus.run(f)
	var dependent []int32
	for _, j := range f.nucleus.dropped {
		if int(j) < cols {
			dependent = append(dependent, j)
		}
	}
	return dependent
}
