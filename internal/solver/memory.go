package solver

import (
	"math"
	"runtime"
	"runtime/debug"
)

// availableMemory returns the bytes that the process may use: what the system allows, what can be addressed, and
// what GOMEMLIMIT asks for. It does not depend on what is free at the moment, so that a run repeats.
func availableMemory() int64 {
	const onlyAsk = -1
	addressable := int64(math.MaxInt)
	if runtime.GOARCH == "wasm" {
		addressable = math.MaxInt32
	}
	return min(systemMemory(), addressable, debug.SetMemoryLimit(onlyAsk))
}
