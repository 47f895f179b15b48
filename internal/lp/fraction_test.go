package lp

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestFractionsAreShortestDecimals(t *testing.T) {
	values := []float64{0, 0.1, -0.3, math.Nextafter(0.3, 1), 1e15, 1e22, 1e23, 1 << 60, 5e-324, math.MaxFloat64}
	random := rand.New(rand.NewPCG(1, 1))
	for range 3000 {
		digits := random.Int64N(int64(math.Pow10(1 + random.IntN(18))))
		values = append(values, float64(digits)/math.Pow10(random.IntN(23)), random.NormFloat64()*math.Pow10(random.IntN(60)-30))
	}
	f := fractionsOf(values, nil)
	for k, v := range values {
		if f.Rat(k).Cmp(Decimal(v)) != 0 {
			t.Errorf("%v became %v", v, f.Rat(k))
		}
	}
	if !slices.Equal(f.Floats(), values) {
		t.Error("the fractions do not round to where they came from")
	}
}
