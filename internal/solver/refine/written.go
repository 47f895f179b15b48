package refine

import (
	"math"
	"math/big"

	"github.com/simplex/simplex/internal/lp"
)

// A source gives the numbers of a problem as the user wrote them. Each is its float64 and a tail, which is what
// that lost by being rounded.
type source struct {
	exact map[lp.Place]*big.Rat
	// recorded marks the fields that have a number in exact, which spares the others the lookup.
	recorded [lp.FieldEntry + 1]bool
}

func sourceOf(p *lp.Problem) *source {
	s := &source{exact: p.Exact}
	for at := range p.Exact {
		s.recorded[at.Field] = true
	}
	return s
}

// tail returns the tail of the number at a place where the problem holds v.
func (s *source) tail(at lp.Place, v float64) float64 {
	if v == 0 || math.IsInf(v, 0) {
		return 0
	}
	if s.recorded[at.Field] && s.exact[at] != nil {
		const bits = 128
		precise := new(big.Float).SetPrec(bits).SetRat(s.exact[at])
		tail, _ := precise.Sub(precise, big.NewFloat(v)).Float64()
		return tail
	}
	if v == math.Trunc(v) && math.Abs(v) < 1<<53 {
		return 0
	}
	return decimalTail(v)
}

// tails returns the tails of values that belong to some columns and then to the rows, in the given fields.
func (s *source) tails(values []float64, columns int, ofColumns, ofRows lp.Field) []float64 {
	tails := make([]float64, len(values))
	for j, v := range values {
		at := lp.Place{Field: ofColumns, Col: int32(j)}
		if j >= columns {
			at = lp.Place{Field: ofRows, Row: int32(j - columns)}
		}
		tails[j] = s.tail(at, v)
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
