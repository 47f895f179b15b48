package lp

import "math"

// AddProduct adds a·b to a sum that is kept in twice the precision, as high + low.
func AddProduct(high, low, a, b float64) (newHigh, newLow float64) {
	term := float64(a * b)
	sum := high + term
	taken := sum - high
	return sum, low + ((high - (sum - taken)) + (term - taken) + math.FMA(a, b, -term))
}
