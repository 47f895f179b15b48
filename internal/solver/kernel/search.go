package kernel

import (
	"math"
	"slices"
)

// ArgMax returns the first index of the largest entry of x, and that entry. The entries are not
// negative and len(x) is a positive multiple of 16.
func ArgMax(x []float32) (int, float32) {
	if useAVX2 {
		return argMaxAVX2(x)
	}
	return argMaxGo(x)
}

func argMaxGo(x []float32) (int, float32) {
	index, largest := 0, x[0]
	for i, v := range x {
		if v > largest {
			index, largest = i, v
		}
	}
	return index, largest
}

// Block is the number of entries that BlockMax reduces to one.
const Block = 64

// BlockMax sets largest[b] to the largest entry of block b of x. The entries are not negative.
func BlockMax(largest, x []float32) {
	x = x[:len(largest)*Block]
	if useAVX2 {
		blockMaxAVX2(largest, x)
		return
	}
	blockMaxGo(largest, x)
}

func blockMaxGo(largest, x []float32) {
	for b := range largest {
		_, largest[b] = argMaxGo(x[b*Block:][:Block])
	}
}

// FindRoom is the capacity past the end of a list that lets Find use whole vectors.
const FindRoom = 8

// Find returns the first index of v in x, which contains it.
func Find(x []int32, v int32) int {
	if useAVX2 && cap(x) >= len(x)+FindRoom {
		return findAVX2(x, v)
	}
	return slices.Index(x, v)
}

// Nonzeros lists the indices of the nonzero entries of x in index, which has room for len(x) of them.
func Nonzeros(index []int32, x []float64) []int32 {
	index = index[:len(x)]
	count, done := 0, 0
	if useAVX2 {
		done = len(x) &^ 7
		count = nonzerosAVX2(index, x[:done])
	}
	return index[:nonzerosGo(index, count, x, done)]
}

// nonzerosGo continues a list of count indices with the nonzeros of x[from:].
func nonzerosGo(index []int32, count int, x []float64, from int) int {
	for i := from; i < len(x); i++ {
		*at(index, count) = int32(i)
		count += One(math.Float64bits(x[i])<<1 != 0)
	}
	return count
}
