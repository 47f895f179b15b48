//go:build checked

package kernel

// at returns the address of s[i], or panics if that is beyond the capacity of s. Lists are filled past
// their length.
func at[T float64 | int32 | int8 | uint64 | Line, I int | int32](s []T, i I) *T {
	return &s[:cap(s)][i]
}
