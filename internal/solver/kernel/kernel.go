// Package kernel holds the loops in which the solver spends its time.
//
// A vector kernel exists twice: in AVX2 assembly, used when the processor has it, and as a pure Go
// twin, used otherwise and under the purego build tag. The two may round differently. The product of
// panels has a third form in AVX-512, which rounds as the one in AVX2 does.
//
// The sparse loops skip bounds checks. Their callers guarantee that every stored index lies within
// the vector that it addresses. The build tag checked verifies that, in the Go twins.
package kernel

// Tiny is the magnitude below which the result of a solve is rounding noise and counts as zero.
const Tiny = 1e-14

// Name returns the name of the kernels in use.
func Name() string {
	if useAVX2 {
		return "avx2"
	}
	return "purego"
}

// One returns 1 for true and 0 for false. It compiles to no branch.
func One(b bool) int {
	if b {
		return 1
	}
	return 0
}
