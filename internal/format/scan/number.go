package scan

import (
	"bytes"
	"errors"
	"math"
	"math/big"
	"strconv"

	"github.com/simplex/simplex/internal/lp"
)

// Number is an exact rational, or an infinity. Nearly all are the shortest decimal of a float64 and
// cost no more than one.
type Number struct {
	Value float64  // the nearest float64
	Exact *big.Rat // nil if the number is the shortest decimal of value; never modified
}

const (
	// safeLimit bounds the integers of 15 digits. A decimal with so few is the shortest decimal of
	// its float64.
	safeLimit = 1e15

	// Infinity is the magnitude from which a bound or a right-hand side is infinite.
	Infinity = 1e30
)

// Numbers that readers often need.
var (
	One      = Number{Value: 1}
	PlusInf  = Number{Value: math.Inf(1)}
	MinusInf = Number{Value: math.Inf(-1)}
)

// powersOfTen holds those that float64 represents exactly.
var powersOfTen = [...]float64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
	1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
}

// What can be wrong with a number. Each text follows the number in a message.
var (
	errNotNumber = errors.New("is not a number")
	ErrTooLarge  = errors.New("is too large for double precision, whose limit is about 1.8e308; rescale the model")
	errTooSmall  = errors.New("is too small for double precision, whose limit is about 5e-324; write 0 or rescale the model")
	ErrDigits    = errors.New("is past the limit of 1,000 digits in a number")
	ErrExponent  = errors.New("has an exponent past the limit of ±1,000")
)

// ParsePlain reads a decimal of at most 15 digits with no exponent, which is what files mostly hold.
// Its digits and the power of ten are both exact in float64, so one division rounds correctly.
func ParsePlain(text []byte) (v float64, ok bool) {
	i, point := 0, -1
	negative := text[0] == '-'
	if negative {
		i++
	}
	digits := len(text) - i
	var whole int64
	for ; i < len(text); i++ {
		if c := text[i]; IsDigit(c) {
			whole = whole*10 + int64(c-'0')
		} else if c == '.' && point < 0 {
			point = i
			digits--
		} else {
			return 0, false
		}
	}
	if digits == 0 || digits > 15 {
		return 0, false
	}
	if negative {
		whole = -whole
	}
	if point < 0 || point == len(text)-1 {
		return float64(whole), true
	}
	return float64(whole) / powersOfTen[len(text)-1-point], true
}

// ParseNumber reads a decimal with an optional sign and exponent; Fortran's D may stand for E. With
// errTooLarge it returns the infinity of the right sign.
func ParseNumber(text []byte) (Number, error) {
	if len(text) == 0 {
		return Number{}, errNotNumber
	}
	if v, ok := ParsePlain(text); ok {
		return Number{Value: v}, nil
	}
	negative := text[0] == '-'
	if negative || text[0] == '+' {
		text = text[1:]
	}
	var room [40]byte
	digits, exponent, err := splitDecimal(room[:0], text)
	if err != nil || len(digits) == 0 {
		return Number{}, err
	}
	n, err := fromDigits(digits, exponent)
	if negative {
		n = n.Neg()
	}
	return n, err
}

// splitDecimal writes an unsigned decimal as digits × 10^exponent, with no zero at either end of the
// digits, which it appends to room.
func splitDecimal(room, text []byte) (digits []byte, exponent int, err error) {
	digits = room
	i, count, point := 0, 0, false
	for ; i < len(text) && (IsDigit(text[i]) || text[i] == '.' && !point); i++ {
		if text[i] == '.' {
			point = true
			continue
		}
		if count++; count > MaxDigits {
			return nil, 0, ErrDigits
		}
		if point {
			exponent--
		}
		if text[i] != '0' || len(digits) > 0 {
			digits = append(digits, text[i])
		}
	}
	if count == 0 {
		return nil, 0, errNotNumber
	}
	if i < len(text) {
		power, err := parseExponent(text[i:])
		if err != nil {
			return nil, 0, err
		}
		exponent += power
	}
	for len(digits) > 0 && digits[len(digits)-1] == '0' {
		digits = digits[:len(digits)-1]
		exponent++
	}
	return digits, exponent, nil
}

func parseExponent(text []byte) (int, error) {
	if letter := text[0] | 0x20; letter != 'e' && letter != 'd' || len(text) == 1 {
		return 0, errNotNumber
	}
	text = text[1:]
	sign, power := 1, 0
	if len(text) > 1 && (text[0] == '-' || text[0] == '+') {
		if text[0] == '-' {
			sign = -1
		}
		text = text[1:]
	}
	for _, c := range text {
		if !IsDigit(c) {
			return 0, errNotNumber
		}
		power = min(power*10+int(c-'0'), MaxExponent+1)
	}
	if power > MaxExponent {
		return 0, ErrExponent
	}
	return sign * power, nil
}

// fromDigits returns digits × 10^exponent.
func fromDigits(digits []byte, exponent int) (Number, error) {
	if len(digits) <= 15 && max(exponent, -exponent) < len(powersOfTen) {
		var whole int64
		for _, c := range digits {
			whole = whole*10 + int64(c-'0')
		}
		if exponent < 0 {
			return Number{Value: float64(whole) / powersOfTen[-exponent]}, nil
		}
		return Number{Value: float64(whole) * powersOfTen[exponent]}, nil
	}
	text := strconv.AppendInt(append(digits, 'e'), int64(exponent), 10)
	v, err := strconv.ParseFloat(string(text), 64)
	switch {
	case err != nil:
		return PlusInf, ErrTooLarge
	case v == 0:
		return Number{}, errTooSmall
	}
	var room [32]byte
	shortest := strconv.AppendFloat(room[:0], v, 'e', -1, 64)
	shortest = shortest[:bytes.IndexByte(shortest, 'e')]
	if shortest[0] == digits[0] && bytes.Equal(shortest[min(2, len(shortest)):], digits[1:]) {
		return Number{Value: v}, nil
	}
	exact, _ := new(big.Rat).SetString(string(text))
	return Number{v, exact}, nil
}

// fromRat returns r as a number, and takes it over. If float64 cannot hold r, check says so.
func fromRat(r *big.Rat) Number {
	v, _ := r.Float64()
	if d := lp.Decimal(v); d != nil && d.Cmp(r) == 0 {
		return Number{Value: v}
	}
	return Number{v, r}
}

// NumberAt returns the number at a place where p holds v.
func NumberAt(p *lp.Problem, at lp.Place, v float64) Number { return Number{v, p.Exact[at]} }

// Store makes n the number at a place of p, and returns the float64 to keep there.
func (n Number) Store(p *lp.Problem, at lp.Place) float64 {
	if n.Exact != nil || p.Exact != nil {
		n.storeExact(p, at)
	}
	return n.Value
}

func (n Number) storeExact(p *lp.Problem, at lp.Place) {
	switch {
	case n.Exact == nil:
		delete(p.Exact, at)
	case p.Exact == nil:
		p.Exact = map[lp.Place]*big.Rat{at: n.Exact}
	default:
		p.Exact[at] = n.Exact
	}
}

// Check reports a computed number that the limits do not allow.
func (n Number) Check() error {
	// A number within the limits on digits and exponent has fewer bits than this above and below the line.
	const maxBits = (MaxDigits + MaxExponent) * 10 / 3
	switch {
	case n.Exact == nil:
		return nil
	case math.IsInf(n.Value, 0):
		return ErrTooLarge
	case n.Value == 0:
		return errTooSmall
	case n.Exact.Num().BitLen() > maxBits || n.Exact.Denom().BitLen() > maxBits:
		return ErrDigits
	}
	return nil
}

// rat returns a finite number as a fraction, which must not be modified.
func (n Number) rat() *big.Rat {
	if n.Exact != nil {
		return n.Exact
	}
	return lp.Decimal(n.Value)
}

// IsZero reports whether the number is zero.
func (n Number) IsZero() bool { return n.Value == 0 && n.Exact == nil }

// IsInf reports whether the number is infinite, with either sign.
func (n Number) IsInf() bool { return math.IsInf(n.Value, 0) && n.Exact == nil }

// Equal reports whether two numbers are exactly the same.
func (n Number) Equal(m Number) bool {
	if n.Exact == nil || m.Exact == nil {
		return n == m
	}
	return n.Exact.Cmp(m.Exact) == 0
}

// AsBound returns n, or infinity if n is large enough to stand for it.
func (n Number) AsBound() Number {
	if math.Abs(n.Value) >= Infinity {
		return Number{Value: math.Copysign(lp.Inf, n.Value)}
	}
	return n
}

// Neg returns the number with the other sign.
func (n Number) Neg() Number {
	if n.Exact == nil {
		return Number{Value: 0 - n.Value} // never −0
	}
	return Number{-n.Value, new(big.Rat).Neg(n.Exact)}
}

// scaled returns n as whole / 10^places, if it has few enough digits.
func (n Number) scaled() (whole float64, places int, ok bool) {
	for places = 0; n.Exact == nil && places <= 11; places++ {
		whole = math.RoundToEven(n.Value * powersOfTen[places])
		if math.Abs(whole) >= safeLimit {
			break
		}
		if whole/powersOfTen[places] == n.Value {
			return whole, places, true
		}
	}
	return 0, 0, false
}

// Add returns n + m. If one is infinite, that is the sum.
func (n Number) Add(m Number) Number {
	switch {
	case m.IsZero() || n.IsInf():
		return n
	case n.IsZero() || m.IsInf():
		return m
	}
	a, i, okA := n.scaled()
	b, j, okB := m.scaled()
	if places := max(i, j); okA && okB {
		a, b = a*powersOfTen[places-i], b*powersOfTen[places-j]
		if math.Abs(a)+math.Abs(b) < safeLimit {
			return Number{Value: (a + b) / powersOfTen[places]}
		}
	}
	return fromRat(new(big.Rat).Add(n.rat(), m.rat()))
}

// Mul returns n × m. Neither may be infinite, unless the other is ±1.
func (n Number) Mul(m Number) Number {
	if m.Exact == nil && math.Abs(m.Value) == 1 {
		n, m = m, n
	}
	switch n {
	case One:
		return m
	case Number{Value: -1}:
		return m.Neg()
	}
	a, i, okA := n.scaled()
	b, j, okB := m.scaled()
	if okA && okB && math.Abs(a*b) < safeLimit {
		return Number{Value: a*b/powersOfTen[i+j] + 0} // never −0
	}
	return fromRat(new(big.Rat).Mul(n.rat(), m.rat()))
}

// Div returns n / m, where m is finite and not zero.
func (n Number) Div(m Number) Number {
	switch {
	case m == One:
		return n
	case n.IsInf():
		return Number{Value: n.Value * math.Copysign(1, m.Value)}
	}
	return fromRat(new(big.Rat).Quo(n.rat(), m.rat()))
}

// Less reports whether the number is below another.
func (n Number) Less(m Number) bool {
	if n.Value != m.Value || n.IsInf() || m.IsInf() || n == m {
		return n.Value < m.Value
	}
	return n.rat().Cmp(m.rat()) < 0
}

// String returns the number in full, as a decimal or a fraction.
func (n Number) String() string {
	if n.Exact != nil {
		return n.Exact.RatString()
	}
	return strconv.FormatFloat(n.Value, 'g', -1, 64)
}
