package exact

import (
	"math/big"
	"math/bits"
)

// primes returns the moduli to try in turn. One fails only if it divides the determinant of the basis.
// They are below 2⁶², which leaves room to add two residues, and are no numbers that a model would hold.
func primes() [3]uint64 {
	return [...]uint64{4611686017427387893, 4611686017427387867, 4611686017427387737}
}

// A field is arithmetic modulo a prime. Products use Montgomery's reduction, which divides by 2⁶⁴, so
// one factor of each is kept lifted: multiplied by 2⁶⁴.
type field struct {
	p       uint64
	inverse wide   // of p, modulo 2¹²⁸
	square  uint64 // 2¹²⁸ modulo p
	big     *big.Int
}

func newField(p uint64) *field {
	f := &field{p: p, inverse: wide{lo: p}, big: new(big.Int).SetUint64(p)}
	for range 6 { // Newton's iteration doubles the three bits that are right at first.
		f.inverse = f.inverse.times(wide{lo: 2}.minus(f.inverse.times(wide{lo: p})))
	}
	_, unit := bits.Div64(1, 0, p)
	_, f.square = bits.Div64(unit, 0, p)
	return f
}

// reduce returns (hi × 2⁶⁴ + lo) / 2⁶⁴ modulo p, for hi below p.
func (f *field) reduce(hi, lo uint64) uint64 {
	multiple, _ := bits.Mul64(lo*f.inverse.lo, f.p)
	return f.residue(int64(hi - multiple))
}

// residue returns v modulo p, for v from −p up to p.
func (f *field) residue(v int64) uint64 { return uint64(v) + f.p&uint64(v>>63) }

// balanced returns the number of least magnitude that has the residue v.
func (f *field) balanced(v uint64) int64 { return int64(v - f.p&uint64(int64(f.p/2-v)>>63)) }

func (f *field) add(a, b uint64) uint64 { return f.residue(int64(a + b - f.p)) }

func (f *field) neg(a uint64) uint64 { return f.residue(-int64(a)) }

func (f *field) mul(a, lifted uint64) uint64 { return f.reduce(bits.Mul64(a, lifted)) }

func (f *field) lift(a uint64) uint64 { return f.mul(a, f.square) }

// invert returns 1/a, by Euclid's algorithm.
func (f *field) invert(a uint64) uint64 {
	r, next, t, nextT := f.p, a, int64(0), int64(1)
	for next != 0 {
		q := r / next
		r, next, t, nextT = next, r-q*next, nextT, t-int64(q)*nextT
	}
	return f.residue(t)
}

// digits appends the digits of v in base p, lowest first. They have the sign of v, and zero has none.
func (f *field) digits(to []int64, v *big.Int) []int64 {
	if v.Sign() == 0 {
		return to
	}
	if v.CmpAbs(f.big) < 0 {
		return append(to, v.Int64())
	}
	var digit big.Int
	for rest := new(big.Int).Set(v); rest.Sign() != 0; {
		rest.QuoRem(rest, f.big, &digit)
		to = append(to, digit.Int64())
	}
	return to
}

// split returns a × b as high × p + low, for factors below p in magnitude.
func (f *field) split(a, b int64) (high, low int64) {
	hi, lo := bits.Mul64(uint64(max(a, -a)), uint64(max(b, -b)))
	q, r := bits.Div64(hi, lo, f.p)
	if a^b < 0 {
		return -int64(q), -int64(r)
	}
	return int64(q), int64(r)
}

// A wide is a signed integer of 128 bits. Its arithmetic wraps around.
type wide struct{ hi, lo uint64 }

func widen(v int64) wide { return wide{uint64(v >> 63), uint64(v)} }

func wideProduct(a, b int64) wide {
	hi, lo := bits.Mul64(uint64(a), uint64(b))
	return wide{hi - uint64(a>>63&b) - uint64(b>>63&a), lo}
}

func (a wide) plus(b wide) wide {
	lo, carry := bits.Add64(a.lo, b.lo, 0)
	hi, _ := bits.Add64(a.hi, b.hi, carry)
	return wide{hi, lo}
}

func (a wide) minus(b wide) wide {
	lo, borrow := bits.Sub64(a.lo, b.lo, 0)
	hi, _ := bits.Sub64(a.hi, b.hi, borrow)
	return wide{hi, lo}
}

func (a wide) times(b wide) wide {
	hi, lo := bits.Mul64(a.lo, b.lo)
	return wide{hi + a.hi*b.lo + a.lo*b.hi, lo}
}

func (a wide) big() *big.Int {
	v := big.NewInt(int64(a.hi))
	return v.Add(v.Lsh(v, 64), new(big.Int).SetUint64(a.lo))
}
