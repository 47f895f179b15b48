package tableau

import (
	"math/big"
	"math/bits"
)

// A small is a fraction in lowest terms whose parts fit in machine words. Classroom numbers nearly always
// do, and for them big.Rat spends most of its time setting up a general gcd.
type small struct{ num, den int64 }

// smallBits is the most bits that a part may have, so that a sum of two cannot overflow.
const smallBits = 62

func toSmall(r *big.Rat) (small, bool) {
	if r.Num().BitLen() > smallBits || r.Denom().BitLen() > smallBits {
		return small{}, false
	}
	return small{r.Num().Int64(), r.Denom().Int64()}, true
}

func (a small) rat() *big.Rat {
	if a.num == 0 {
		return zero
	}
	r := new(big.Rat).SetInt64(a.num)
	r.Denom().SetInt64(a.den) // Denom is a reference once r is set, and this skips the reduction.
	return r
}

func magnitude(a int64) uint64 { return uint64(max(a, -a)) }

func productFits(a, b int64) bool {
	return bits.Len64(magnitude(a))+bits.Len64(magnitude(b)) <= smallBits
}

// gcd is the binary algorithm. The second number is positive.
func gcd(a, b int64) int64 {
	if a == 0 || b == 1 {
		return b
	}
	u, v := magnitude(a), uint64(b)
	twos := bits.TrailingZeros64(u | v)
	for u >>= bits.TrailingZeros64(u); v != 0; {
		v >>= bits.TrailingZeros64(v)
		u, v = min(u, v), max(u, v)-min(u, v)
	}
	return int64(u << twos)
}

// smallProduct returns a·b, or nil if that takes more than machine words.
func smallProduct(a, b *big.Rat) *big.Rat {
	x, okX := toSmall(a)
	y, okY := toSmall(b)
	if !okX || !okY {
		return nil
	}
	g, h := gcd(x.num, y.den), gcd(y.num, x.den)
	x, y = small{x.num / g, x.den / h}, small{y.num / h, y.den / g}
	if !productFits(x.num, y.num) || !productFits(x.den, y.den) {
		return nil
	}
	return small{x.num * y.num, x.den * y.den}.rat()
}

// smallSum returns a + b, or nil if that takes more than machine words.
func smallSum(a, b *big.Rat) *big.Rat {
	x, okX := toSmall(a)
	y, okY := toSmall(b)
	if !okX || !okY {
		return nil
	}
	g := gcd(x.den, y.den)
	toX, toY := y.den/g, x.den/g
	if !productFits(x.num, toX) || !productFits(y.num, toY) || !productFits(x.den, toX) {
		return nil
	}
	num := x.num*toX + y.num*toY
	h := gcd(num, g) // Only a factor of g can cancel.
	return small{num / h, x.den * toX / h}.rat()
}
