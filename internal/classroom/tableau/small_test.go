package tableau

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestArithmeticMatchesBigRat(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	number := func(common int64) *big.Rat {
		part := func() *big.Int { return new(big.Int).SetUint64(r.Uint64() >> r.IntN(65)) }
		den := part()
		v := new(big.Rat).SetFrac(part(), den.Mul(den.Add(den, big.NewInt(1)), big.NewInt(common)))
		if r.IntN(2) == 0 {
			v.Neg(v)
		}
		return v
	}
	for range 50_000 {
		common := 1 + r.Int64N(12)
		a, b := number(common), number(common)
		// The strings differ if a result is right but not in lowest terms.
		if got, want := add(a, b).String(), new(big.Rat).Add(a, b).String(); got != want {
			t.Fatalf("%v + %v = %s, want %s", a, b, got, want)
		}
		if got, want := mul(a, b).String(), new(big.Rat).Mul(a, b).String(); got != want {
			t.Fatalf("%v · %v = %s, want %s", a, b, got, want)
		}
	}
}
