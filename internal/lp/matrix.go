package lp

import "slices"

// Matrix is a sparse matrix packed line by line, where a line is a column or, after Transpose, a row.
// Line j is Index[Start[j]:Start[j+1]] with the matching part of Value. The zero Matrix has no lines.
type Matrix struct {
	Start []int32
	Index []int32
	Value []float64
}

// Lines returns the number of columns, or of rows if the matrix is stored by row.
func (a *Matrix) Lines() int { return max(len(a.Start)-1, 0) }

// Nonzeros returns the number of entries.
func (a *Matrix) Nonzeros() int { return len(a.Index) }

// Line returns the entries of line j. The slices are views of the matrix.
func (a *Matrix) Line(j int) (index []int32, value []float64) {
	from, to := a.Start[j], a.Start[j+1]
	index = a.Index[from:to]
	return index, a.Value[from:to][:len(index)]
}

// Add appends an entry to the line under construction.
func (a *Matrix) Add(index int32, value float64) {
	a.Index = append(a.Index, index)
	a.Value = append(a.Value, value)
}

// EndLine closes the line under construction, which may be empty.
func (a *Matrix) EndLine() {
	if len(a.Start) == 0 {
		a.Start = append(a.Start, 0)
	}
	a.Start = append(a.Start, int32(len(a.Index)))
}

// Clone returns a copy that shares no memory with a, and has a little room for more entries.
func (a *Matrix) Clone() Matrix {
	return Matrix{slices.Clone(a.Start), roomyCopy(a.Index), roomyCopy(a.Value)}
}

func roomyCopy[T any](s []T) []T {
	if s == nil {
		return nil
	}
	return append(make([]T, 0, len(s)+Spare(len(s))), s...)
}

// Transpose returns the matrix packed the other way, in the given number of lines. The indices in
// each of those lines ascend.
func (a *Matrix) Transpose(lines int) Matrix { return a.TransposeWithRoom(lines, 0) }

// TransposeWithRoom is Transpose with spare capacity for the given number of entries.
func (a *Matrix) TransposeWithRoom(lines, room int) Matrix {
	next := make([]int32, lines+2)
	for _, i := range a.Index {
		next[i+2]++
	}
	for i := 2; i < len(next); i++ {
		next[i] += next[i-1]
	}
	size := len(a.Index)
	t := Matrix{next[:lines+1], make([]int32, size, size+room), make([]float64, size, size+room)}
	for j := range a.Lines() {
		index, value := a.Line(j)
		for k, i := range index {
			at := next[i+1]
			next[i+1]++
			t.Index[at], t.Value[at] = int32(j), value[k]
		}
	}
	return t
}

// Dot returns the product of line j with the dense vector x.
func (a *Matrix) Dot(j int, x []float64) float64 {
	index, value := a.Line(j)
	sum := 0.0
	for k, i := range index {
		sum += value[k] * x[i]
	}
	return sum
}

// AddLine adds factor times line j to the dense vector x.
func (a *Matrix) AddLine(j int, factor float64, x []float64) {
	index, value := a.Line(j)
	for k, i := range index {
		x[i] += factor * value[k]
	}
}

// Combine returns the sum of the lines, each times its weight, as a dense vector of the given size.
func (a *Matrix) Combine(weight []float64, size int) []float64 {
	sum := make([]float64, size)
	for j, w := range weight {
		if w != 0 {
			a.AddLine(j, w, sum)
		}
	}
	return sum
}
