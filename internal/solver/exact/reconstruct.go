package exact

import (
	"math/big"
)

// reconstruct returns the denominator of a fraction that is congruent to v and is shorter than the
// modulus by spareBits, or nil if there is none or the work must end.
//
// In Euclid's algorithm on the modulus and v, each remainder over its cofactor is congruent to v. A short
// one shows itself by the huge quotient that follows it. As Lehmer did, steps are worked out on the
// leading word and then applied to the long numbers together; a huge quotient is never among those.
func reconstruct(work *meter, v, modulus *big.Int) *big.Int {
	remainders, cofactors := pair{new(big.Int).Set(modulus), new(big.Int).Set(v)}, pair{big.NewInt(0), big.NewInt(1)}
	var quotient, scratch big.Int
	var room [3]big.Int
	for remainders.a.BitLen() > spareBits && work.spend(transformSteps, numberWork+words(modulus)/2) == nil {
		if remainders.a.BitLen()-remainders.b.BitLen() >= spareBits {
			return cofactors.b.Abs(cofactors.b)
		}
		shift := uint(max(remainders.a.BitLen()-62, 0))
		steps := leadingSteps(scratch.Rsh(remainders.a, shift).Int64(), quotient.Rsh(remainders.b, shift).Int64())
		if steps[1] != 0 {
			remainders.transform(steps, &room)
			cofactors.transform(steps, &room)
			continue
		}
		quotient.Quo(remainders.a, remainders.b)
		for _, p := range []*pair{&remainders, &cofactors} {
			p.a, p.b = p.b, p.a.Sub(p.a, scratch.Mul(&quotient, p.b))
		}
	}
	return nil
}

// A pair is two successive numbers of Euclid's algorithm.
type pair struct{ a, b *big.Int }

// transformSteps is the number of operations that it takes to transform two pairs.
const transformSteps = 12

// transform multiplies the pair by a 2 × 2 matrix.
func (p pair) transform(m [4]int64, room *[3]big.Int) {
	factor, fromA, term := &room[0], &room[1], &room[2]
	fromA.Mul(p.a, factor.SetInt64(m[2]))
	p.a.Add(p.a.Mul(p.a, factor.SetInt64(m[0])), term.Mul(p.b, big.NewInt(m[1])))
	p.b.Add(fromA, term.Mul(p.b, factor.SetInt64(m[3])))
}

// leadingSteps returns the matrix of those steps of Euclid's algorithm that are the same for all numbers
// with the leading bits a and b.
func leadingSteps(a, b int64) [4]int64 {
	m := [4]int64{1, 0, 0, 1}
	for b+m[2] > 0 && b+m[3] > 0 {
		q := (a + m[0]) / (b + m[2])
		if q != (a+m[1])/(b+m[3]) || q >= 1<<(spareBits-2) {
			break
		}
		a, b, m = b, a-q*b, [4]int64{m[2], m[3], m[0] - q*m[2], m[1] - q*m[3]}
	}
	return m
}
