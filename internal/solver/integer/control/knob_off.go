//go:build !knobs

package control

// K returns a tuning value.
func K(_ string, v float64) float64 { return v }

// Log does nothing.
func Log(float64, string, ...any) {}
