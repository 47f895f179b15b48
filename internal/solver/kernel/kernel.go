// Package kernel holds the loops in which the solver spends its time.
//
// A vector kernel exists twice: in AVX2 assembly, used when the processor has it, and as a pure Go
// twin, used otherwise and under the purego build tag. The two may round differently.
//
// The sparse loops skip bounds checks. Their callers guarantee that every stored index lies within
// the vector that it addresses.
package kernel

import "unsafe"

// Tiny is the magnitude below which the result of a solve is rounding noise and counts as zero.
const Tiny = 1e-14

// Name returns the name of the kernels in use.
func Name() string {
	if useAVX2 {
		return "avx2"
	}
	return "purego"
}

// at returns the address of s[i] without a bounds check.
func at[T float64 | int32 | int8 | uint64 | Line, I int | int32](s []T, i I) *T {
	var element T
	return (*T)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(s)), uintptr(i)*unsafe.Sizeof(element)))
}

// One returns 1 for true and 0 for false. It compiles to no branch.
func One(b bool) int {
	if b {
		return 1
	}
	return 0
}
