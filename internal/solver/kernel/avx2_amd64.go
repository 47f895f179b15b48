//go:build !purego && !checked

package kernel

import (
	"math/bits"

	"golang.org/x/sys/cpu"
)

var useAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasFMA && cpu.X86.HasBMI1 && cpu.X86.HasBMI2 && cpu.X86.HasPOPCNT

// setBits[b] holds the positions of the set bits of b, one to a byte. It turns the result of eight
// comparisons into a list of indices.
//
//nolint:unused // The assembly reads it.
var setBits = func() (table [256]uint64) {
	for b := 1; b < len(table); b++ {
		table[b] = table[b&(b-1)]<<8 | uint64(bits.TrailingZeros(uint(b)))
	}
	return table
}()

//go:noescape
func axpyAVX2(y, x []float64, a float64)

//go:noescape
func dotAVX2(x, y []float64) float64

//go:noescape
func axpyNormAVX2(y, x []float64, a float64) float64

//go:noescape
func squares8AVX2(sum *[8]float64, a []float64, stride int)

//go:noescape
func subtract4AVX2(y, a []float64, stride int, c *[4]float64)

//go:noescape
func dot4AVX2(x, a []float64, stride int, sum *[4]float64)

//go:noescape
func argMaxAVX2(x []float32) (index int, largest float32)

//go:noescape
func blockMaxAVX2(largest, x []float32)

//go:noescape
func findAVX2(x []int32, v int32) int

//go:noescape
func nonzerosAVX2(index []int32, x []float64) int

//go:noescape
func forwardAVX2(t *Triangle, w *Hypersparse, to, limit int) int

//go:noescape
func backwardAVX2(t *Triangle, w *Hypersparse, from, limit int) int

//go:noescape
func selectAVX2(f *RatioFilter, index []int32, alpha, dual []float64, move []int8) int

//go:noescape
func moveAllAVX2(r *Rows, s *EdgeStep, column, tau []float64)

//go:noescape
func scatterAVX2(x []float64, index []int32, value []float64, a float64)

//go:noescape
func sweepAVX2(t *Triangle, x []float64, e, count, step int)

//go:noescape
func settleAVX2(list []int32, x, scale []float64, from int) int

//go:noescape
func combineAVX2(a *RowMatrix, x []float64, factor float64, list []int32, y []float64, rowAt []int32) int
