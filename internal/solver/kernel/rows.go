package kernel

// RowPad is the multiple to which the rows of a RowMatrix are padded with zero entries.
const RowPad = 4

// RowMatrix is [A I] by row, for combining its rows. In each row the entries that are wanted come first.
type RowMatrix struct {
	Spans []RowSpan
	Index []int32
	Value []float64
	Cols  int // of A; the unit entry of row i is in column Cols+i and is not stored
}

// RowSpan locates a row: the wanted entries end at Split and the others at End, where the padding starts.
type RowSpan struct{ Start, Split, End int32 }

// Combine adds factor·y[k] times row rowAt[k] to x, for each k in list. To spare the loop a ragged end it
// may add a few of the unwanted entries too. It returns the number of entries added.
func (a *RowMatrix) Combine(x []float64, factor float64, list []int32, y []float64, rowAt []int32) int {
	if useAVX2 {
		return combineAVX2(a, x, factor, list, y, rowAt)
	}
	return a.combineGo(x, factor, list, y, rowAt)
}

func (a *RowMatrix) combineGo(x []float64, factor float64, list []int32, y []float64, rowAt []int32) (entries int) {
	index, value := a.Index, a.Value
	for _, k := range list {
		i, weight := rowAt[k], factor*y[k]
		x[a.Cols+int(i)] += weight
		for e, split := a.Spans[i].Start, a.Spans[i].Split; e < split; e += RowPad {
			*at(x, *at(index, e)) += weight * *at(value, e)
			*at(x, *at(index, e+1)) += weight * *at(value, e+1)
			*at(x, *at(index, e+2)) += weight * *at(value, e+2)
			*at(x, *at(index, e+3)) += weight * *at(value, e+3)
			entries += RowPad
		}
	}
	return entries
}
