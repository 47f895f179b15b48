package lu

import "github.com/simplex/simplex/internal/solver/kernel"

// denseBlock is the last part of the factors, where they have filled in. L (with a unit diagonal) and
// U share one square array, by column. Its size is a multiple of four, and the solves go four
// columns at a time.
type denseBlock struct {
	size    int
	a       []float64
	inverse []float64 // of the diagonal of U; zero for a retired slot
	elimination
}

func (b *denseBlock) column(j int) []float64 { return b.a[j*b.size:][:b.size] }

// corner returns the four columns from j on, from row j on.
func (b *denseBlock) corner(j int) (c0, c1, c2, c3 *[4]float64) {
	a, d := b.a[j*b.size+j:], b.size
	return (*[4]float64)(a), (*[4]float64)(a[d:]), (*[4]float64)(a[2*d:]), (*[4]float64)(a[3*d:])
}

// eliminate4 applies the four columns of L from j on to x.
func (b *denseBlock) eliminate4(j int, x []float64) {
	v := (*[4]float64)(x[j:])
	if *v == [4]float64{} {
		return
	}
	c0, c1, c2, _ := b.corner(j)
	v[1] -= c0[1] * v[0]
	v[2] -= c0[2]*v[0] + c1[2]*v[1]
	v[3] -= c0[3]*v[0] + c1[3]*v[1] + c2[3]*v[2]
	kernel.Subtract4(x[j+4:], b.a[j*b.size+j+4:], b.size, v)
}

func (b *denseBlock) solveL(x []float64) {
	for j := 0; j < b.size; j += 4 {
		b.eliminate4(j, x)
	}
}

func (b *denseBlock) solveU(x []float64) {
	for j := b.size - 4; j >= 0; j -= 4 {
		v, inverse := (*[4]float64)(x[j:]), (*[4]float64)(b.inverse[j:])
		_, c1, c2, c3 := b.corner(j)
		v[3] *= inverse[3]
		v[2] = (v[2] - c3[2]*v[3]) * inverse[2]
		v[1] = (v[1] - c3[1]*v[3] - c2[1]*v[2]) * inverse[1]
		v[0] = (v[0] - c3[0]*v[3] - c2[0]*v[2] - c1[0]*v[1]) * inverse[0]
		kernel.Subtract4(x[:j], b.a[j*b.size:], b.size, v)
	}
}

func (b *denseBlock) solveUT(x []float64) {
	first := 0
	for first < b.size && [4]float64(x[first:]) == [4]float64{} {
		first += 4
	}
	var sum [4]float64
	for j := first; j < b.size; j += 4 {
		kernel.Dot4(x[first:j], b.a[j*b.size+first:], b.size, &sum)
		v, inverse := (*[4]float64)(x[j:]), (*[4]float64)(b.inverse[j:])
		_, c1, c2, c3 := b.corner(j)
		v[0] = flush((v[0] - sum[0]) * inverse[0])
		v[1] = flush((v[1] - sum[1] - c1[0]*v[0]) * inverse[1])
		v[2] = flush((v[2] - sum[2] - c2[0]*v[0] - c2[1]*v[1]) * inverse[2])
		v[3] = flush((v[3] - sum[3] - c3[0]*v[0] - c3[1]*v[1] - c3[2]*v[2]) * inverse[3])
	}
}

func (b *denseBlock) solveLT(x []float64) {
	var sum [4]float64
	for j := b.size - 4; j >= 0; j -= 4 {
		kernel.Dot4(x[j+4:], b.a[j*b.size+j+4:], b.size, &sum)
		v := (*[4]float64)(x[j:])
		c0, c1, c2, _ := b.corner(j)
		v[3] -= sum[3]
		v[2] -= sum[2] + c2[3]*v[3]
		v[1] -= sum[1] + c1[3]*v[3] + c1[2]*v[2]
		v[0] -= sum[0] + c0[3]*v[3] + c0[2]*v[2] + c0[1]*v[1]
	}
}
