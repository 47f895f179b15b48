package standard

import (
	"slices"

	"github.com/simplex/simplex/internal/lp"
)

// Restrict makes f the listed variables of another form, in the memory that it has. The list ascends, and its first
// n are columns. The other columns stay at their lower bounds.
func (f *Form) Restrict(whole *Form, variables []int32, n int) {
	f.Cost, f.Unit = lp.Picked(f.Cost, whole.Cost, variables), lp.Picked(f.Unit, whole.Unit, variables)
	f.Lower, f.Upper = lp.Picked(f.Lower, whole.Lower, variables), lp.Picked(f.Upper, whole.Upper, variables)
	f.CostUnit, f.Offset = whole.CostUnit, whole.Offset

	f.scratch = lp.Resized(f.scratch, whole.Rows())
	place := f.scratch // of each row that stays, counted from one
	for i, j := range variables[n:] {
		place[int(j)-whole.Cols()] = int32(i + 1)
	}
	f.restrictMatrix(&whole.A, variables[:n], place)

	next := 0
	for j, v := range whole.Lower[:whole.Cols()] {
		if next < n && int(variables[next]) == j {
			next++
		} else if v != 0 {
			f.Offset += v * whole.Cost[j] * whole.CostUnit
			index, value := whole.A.Line(j)
			for k, i := range index {
				if slack := n + int(place[i]) - 1; slack >= n {
					f.Lower[slack] += v * value[k]
					f.Upper[slack] += v * value[k]
				}
			}
		}
	}
}

func (f *Form) restrictMatrix(whole *lp.Matrix, cols, place []int32) {
	room := 0
	for _, j := range cols {
		room += int(whole.Start[j+1] - whole.Start[j])
	}
	start := lp.Resized(f.A.Start, len(cols)+1)
	index, value := slices.Grow(f.A.Index[:0], room)[:room], slices.Grow(f.A.Value[:0], room)[:room]
	var count int32
	for k, j := range cols {
		for e := whole.Start[j]; e < whole.Start[j+1]; e++ {
			i := place[whole.Index[e]]
			index[count], value[count] = i-1, whole.Value[e]
			count += min(i, 1)
		}
		start[k+1] = count
	}
	f.A = lp.Matrix{Start: start, Index: index[:count], Value: value[:count]}
}
