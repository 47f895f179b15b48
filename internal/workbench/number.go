package workbench

import (
	"math"
	"math/big"
	"strconv"
	"strings"
)

const (
	// longestFraction is the most characters of a fraction that is easier to read than its decimal.
	longestFraction = 15
	// digits is how many a decimal shows, as in the text of solve.
	digits = 11
	// A number is rounding error if it is below both noiseShare of those around it and noiseCeiling.
	noiseShare, noiseCeiling = 1e-13, 1e-9
)

func withMinus(number string) string { return strings.ReplaceAll(number, "-", "−") }

func largest(values []float64) (size float64) {
	for _, v := range values {
		size = max(size, math.Abs(v))
	}
	return size
}

// decimal writes v, or 0 if it is rounding error among numbers of the given size.
func decimal(v, scale float64) string {
	if v == 0 || math.Abs(v) < min(noiseShare*scale, noiseCeiling) {
		return "0"
	}
	return withMinus(strings.Replace(strings.TrimPrefix(strconv.FormatFloat(v, 'g', digits, 64), "+"), "Inf", "∞", 1))
}

// approximately writes r as a decimal, after = if that is exact and otherwise after ≈.
func approximately(r *big.Rat) string {
	text := new(big.Float).SetRat(r).Text('g', digits)
	if back, ok := new(big.Rat).SetString(text); ok && back.Cmp(r) == 0 {
		return "= " + withMinus(text)
	}
	return "≈ " + withMinus(text)
}
