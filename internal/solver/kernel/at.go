//go:build !checked

package kernel

import "unsafe"

// at returns the address of s[i] without a bounds check.
func at[T float64 | int32 | int8 | uint64 | Line, I int | int32](s []T, i I) *T {
	var element T
	return (*T)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(s)), uintptr(i)*unsafe.Sizeof(element)))
}
