package kernel

import "math"

// Scatter adds a times the sparse vector (index, value) to x.
func Scatter(x []float64, index []int32, value []float64, a float64) {
	value = value[:len(index)]
	if useAVX2 && len(index) >= 12 {
		scatterAVX2(x, index, value, a)
		return
	}
	scatterGo(x, index, value, a)
}

func scatterGo(x []float64, index []int32, value []float64, a float64) {
	for k, i := range index {
		*at(x, i) += a * *at(value, k)
	}
}

// Gather returns the product of the sparse vector (index, value) with x.
func Gather(x []float64, index []int32, value []float64) float64 {
	var s0, s1 float64
	k := 0
	for ; k+1 < len(index); k += 2 {
		s0 += *at(value, k) * *at(x, *at(index, k))
		s1 += *at(value, k+1) * *at(x, *at(index, k+1))
	}
	if k < len(index) {
		s0 += *at(value, k) * *at(x, *at(index, k))
	}
	return s0 + s1
}

// ScatterListed is Scatter for an x whose nonzeros are in list; it returns the longer list, which
// needs room for one entry more than it ends up with. An entry that cancels stays a hair off zero,
// so that it is not listed twice.
func ScatterListed(x []float64, list, index []int32, value []float64, a float64) []int32 {
	count := len(list)
	for k, i := range index {
		p := at(x, i)
		old := *p
		*at(list, count) = i
		count += One(math.Float64bits(old) == 0)
		*p = old + a**at(value, k) + cancelled
	}
	return list[:count]
}

// cancelled is added to a sum to keep it off zero. It is lost in rounding on any sum that matters.
const cancelled = 1e-100

// AddListed is ScatterListed for a single entry.
func AddListed(x []float64, list []int32, i int32, value float64) []int32 {
	count := len(list)
	list = list[:count+1]
	list[count] = i
	count += One(math.Float64bits(x[i]) == 0)
	x[i] = x[i] + value + cancelled
	return list[:count]
}
