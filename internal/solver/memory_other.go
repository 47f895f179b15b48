//go:build !linux

package solver

// systemMemory assumes the memory of a modest computer.
func systemMemory() int64 { return 8 << 30 }
