package refine

import (
	"math"
	"math/big"

	"github.com/simplex/simplex/internal/lp"
)

// findTails gives q the numbers as the user wrote them. Each is its float64 and a tail, which is what that lost by
// being rounded.
func (q *Problem) findTails() {
	p, known := q.p, new(knownTails)
	q.offset = written(p.Offset, known.tail(p.Offset))
	q.costTail, q.lowerTail, q.upperTail = known.tails(p.Cost), known.tails(q.Lower), known.tails(q.Upper)
	q.a.tail = known.tails(q.a.Value)

	// Few numbers are anything but the shortest decimal of their float64.
	hasRecord := make([]bool, q.n)
	for at, exact := range p.Exact {
		switch j, slack := int(at.Col), q.n+int(at.Row); at.Field {
		case lp.FieldOffset:
			q.offset.low = fractionTail(exact, p.Offset)
		case lp.FieldCost:
			q.costTail[j] = fractionTail(exact, p.Cost[j])
		case lp.FieldColLower:
			q.lowerTail[j] = fractionTail(exact, q.Lower[j])
		case lp.FieldColUpper:
			q.upperTail[j] = fractionTail(exact, q.Upper[j])
		case lp.FieldRowLower:
			q.lowerTail[slack] = fractionTail(exact, q.Lower[slack])
		case lp.FieldRowUpper:
			q.upperTail[slack] = fractionTail(exact, q.Upper[slack])
		case lp.FieldEntry:
			hasRecord[j] = true
		}
	}
	for j, has := range hasRecord {
		for k := p.A.Start[j]; has && k < p.A.Start[j+1]; k++ {
			if exact := p.Exact[lp.Place{Field: lp.FieldEntry, Row: p.A.Index[k], Col: int32(j)}]; exact != nil {
				q.a.tail[k] = fractionTail(exact, p.A.Value[k])
			}
		}
	}
}

// fractionTail returns the exact number less v, which is its float64.
func fractionTail(exact *big.Rat, v float64) float64 {
	if v == 0 || math.IsInf(v, 0) {
		return 0
	}
	const bits = 128
	precise := new(big.Float).SetPrec(bits).SetRat(exact)
	tail, _ := precise.Sub(precise, big.NewFloat(v)).Float64()
	return tail
}

// knownTails remembers the tails of recent decimals by a hash, since most models repeat a few numbers many times.
type knownTails [1 << hashBits]struct{ value, tail float64 }

const hashBits, hashFactor = 8, 0x9e3779b97f4a7c15

func (known *knownTails) tail(v float64) float64 {
	if v == math.Trunc(v) && math.Abs(v) < 1<<53 {
		return 0
	}
	slot := &known[math.Float64bits(v)*hashFactor>>(64-hashBits)]
	if slot.value != v {
		slot.value, slot.tail = v, decimalTail(v)
	}
	return slot.tail
}

func (known *knownTails) tails(values []float64) []float64 {
	tails := make([]float64, len(values))
	for k, v := range values {
		tails[k] = known.tail(v)
	}
	return tails
}

// written returns a number of the problem, from its float64 and its tail.
func written(v, tail float64) Sum { return Sum{high: v, low: tail, terms: math.Abs(v)} }

// Beyond these magnitudes a power of ten would overflow, and the tail of a number is left out.
const leastWithTail, largestWithTail = 1e-280, 1e280

// decimalTail returns the shortest decimal of v, less v.
func decimalTail(v float64) float64 {
	if math.Abs(v) < leastWithTail || math.Abs(v) > largestWithTail {
		return 0
	}
	digits, exponent := lp.SplitDecimal(v)
	whole := Sum{high: float64(digits), low: float64(digits - int64(float64(digits)))}
	power := powerOfTen(max(exponent, -exponent))
	if exponent < 0 {
		whole.addProduct(-v, 0, &power)
		return whole.high / power.high
	}
	tail := Sum{high: -v}
	tail.addProduct(whole.high, whole.low, &power)
	return tail.high
}

// exactTens is the largest power of ten that a float64 holds exactly.
const exactTens = 22

func powerOfTen(exponent int) Sum {
	power := Sum{high: math.Pow10(exponent % exactTens)}
	for range exponent / exactTens {
		factor := power
		power = Sum{}
		power.addProduct(math.Pow10(exactTens), 0, &factor)
	}
	return power
}
