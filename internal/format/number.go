package format

import (
	"bytes"
	"errors"
	"math"
	"math/big"
	"strconv"

	"github.com/simplex/simplex/internal/lp"
)

// number is an exact rational, or an infinity. Nearly all are the shortest decimal of a float64 and
// cost no more than one.
type number struct {
	value float64  // the nearest float64
	exact *big.Rat // nil if the number is the shortest decimal of value; never modified
}

const (
	// safeLimit bounds the integers of 15 digits. A decimal with so few is the shortest decimal of
	// its float64.
	safeLimit = 1e15

	// infinity is the magnitude from which a bound or a right-hand side is infinite.
	infinity = 1e30
)

var (
	one      = number{value: 1}
	plusInf  = number{value: math.Inf(1)}
	minusInf = number{value: math.Inf(-1)}
)

// powersOfTen holds those that float64 represents exactly.
var powersOfTen = [...]float64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
	1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
}

// What can be wrong with a number. Each text follows the number in a message.
var (
	errNotNumber = errors.New("is not a number")
	errTooLarge  = errors.New("is too large for double precision, whose limit is about 1.8e308; rescale the model")
	errTooSmall  = errors.New("is too small for double precision, whose limit is about 5e-324; write 0 or rescale the model")
	errDigits    = errors.New("is past the limit of 1,000 digits in a number")
	errExponent  = errors.New("has an exponent past the limit of ±1,000")
)

func isDigit(c byte) bool { return c-'0' < 10 }

// parsePlain reads a decimal of at most 15 digits with no exponent, which is what files mostly hold.
// Its digits and the power of ten are both exact in float64, so one division rounds correctly.
func parsePlain(text []byte) (v float64, ok bool) {
	i, point := 0, -1
	negative := text[0] == '-'
	if negative {
		i++
	}
	digits := len(text) - i
	var whole int64
	for ; i < len(text); i++ {
		if c := text[i]; isDigit(c) {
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

// parseNumber reads a decimal with an optional sign and exponent; Fortran's D may stand for E. With
// errTooLarge it returns the infinity of the right sign.
func parseNumber(text []byte) (number, error) {
	if len(text) == 0 {
		return number{}, errNotNumber
	}
	if v, ok := parsePlain(text); ok {
		return number{value: v}, nil
	}
	negative := text[0] == '-'
	if negative || text[0] == '+' {
		text = text[1:]
	}
	var room [40]byte
	digits, exponent, err := splitDecimal(room[:0], text)
	if err != nil || len(digits) == 0 {
		return number{}, err
	}
	n, err := fromDigits(digits, exponent)
	if negative {
		n = n.neg()
	}
	return n, err
}

// splitDecimal writes an unsigned decimal as digits × 10^exponent, with no zero at either end of the
// digits, which it appends to room.
func splitDecimal(room, text []byte) (digits []byte, exponent int, err error) {
	digits = room
	i, count, point := 0, 0, false
	for ; i < len(text) && (isDigit(text[i]) || text[i] == '.' && !point); i++ {
		if text[i] == '.' {
			point = true
			continue
		}
		if count++; count > maxDigits {
			return nil, 0, errDigits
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
		if !isDigit(c) {
			return 0, errNotNumber
		}
		power = min(power*10+int(c-'0'), maxExponent+1)
	}
	if power > maxExponent {
		return 0, errExponent
	}
	return sign * power, nil
}

// fromDigits returns digits × 10^exponent.
func fromDigits(digits []byte, exponent int) (number, error) {
	if len(digits) <= 15 && max(exponent, -exponent) < len(powersOfTen) {
		var whole int64
		for _, c := range digits {
			whole = whole*10 + int64(c-'0')
		}
		if exponent < 0 {
			return number{value: float64(whole) / powersOfTen[-exponent]}, nil
		}
		return number{value: float64(whole) * powersOfTen[exponent]}, nil
	}
	text := strconv.AppendInt(append(digits, 'e'), int64(exponent), 10)
	v, err := strconv.ParseFloat(string(text), 64)
	switch {
	case err != nil:
		return plusInf, errTooLarge
	case v == 0:
		return number{}, errTooSmall
	}
	var room [32]byte
	shortest := strconv.AppendFloat(room[:0], v, 'e', -1, 64)
	shortest = shortest[:bytes.IndexByte(shortest, 'e')]
	if shortest[0] == digits[0] && bytes.Equal(shortest[min(2, len(shortest)):], digits[1:]) {
		return number{value: v}, nil
	}
	exact, _ := new(big.Rat).SetString(string(text))
	return number{v, exact}, nil
}

// fromRat returns r as a number, and takes it over. If float64 cannot hold r, check says so.
func fromRat(r *big.Rat) number {
	v, _ := r.Float64()
	if d := lp.Decimal(v); d != nil && d.Cmp(r) == 0 {
		return number{value: v}
	}
	return number{v, r}
}

// numberAt returns the number at a place where p holds v.
func numberAt(p *lp.Problem, at lp.Place, v float64) number { return number{v, p.Exact[at]} }

// store makes n the number at a place of p, and returns the float64 to keep there.
func (n number) store(p *lp.Problem, at lp.Place) float64 {
	if n.exact != nil || p.Exact != nil {
		n.storeExact(p, at)
	}
	return n.value
}

func (n number) storeExact(p *lp.Problem, at lp.Place) {
	switch {
	case n.exact == nil:
		delete(p.Exact, at)
	case p.Exact == nil:
		p.Exact = map[lp.Place]*big.Rat{at: n.exact}
	default:
		p.Exact[at] = n.exact
	}
}

// check reports a computed number that the limits do not allow.
func (n number) check() error {
	// A number within the limits on digits and exponent has fewer bits than this above and below the line.
	const maxBits = (maxDigits + maxExponent) * 10 / 3
	switch {
	case n.exact == nil:
		return nil
	case math.IsInf(n.value, 0):
		return errTooLarge
	case n.value == 0:
		return errTooSmall
	case n.exact.Num().BitLen() > maxBits || n.exact.Denom().BitLen() > maxBits:
		return errDigits
	}
	return nil
}

// rat returns a finite number as a fraction, which must not be modified.
func (n number) rat() *big.Rat {
	if n.exact != nil {
		return n.exact
	}
	return lp.Decimal(n.value)
}

func (n number) isZero() bool { return n.value == 0 && n.exact == nil }

func (n number) isInf() bool { return math.IsInf(n.value, 0) && n.exact == nil }

func (n number) equal(m number) bool {
	if n.exact == nil || m.exact == nil {
		return n == m
	}
	return n.exact.Cmp(m.exact) == 0
}

// asBound returns n, or infinity if n is large enough to stand for it.
func (n number) asBound() number {
	if math.Abs(n.value) >= infinity {
		return number{value: math.Copysign(lp.Inf, n.value)}
	}
	return n
}

func (n number) neg() number {
	if n.exact == nil {
		return number{value: 0 - n.value} // never −0
	}
	return number{-n.value, new(big.Rat).Neg(n.exact)}
}

// scaled returns n as whole / 10^places, if it has few enough digits.
func (n number) scaled() (whole float64, places int, ok bool) {
	for places = 0; n.exact == nil && places <= 11; places++ {
		whole = math.RoundToEven(n.value * powersOfTen[places])
		if math.Abs(whole) >= safeLimit {
			break
		}
		if whole/powersOfTen[places] == n.value {
			return whole, places, true
		}
	}
	return 0, 0, false
}

// add returns n + m. If one is infinite, that is the sum.
func (n number) add(m number) number {
	switch {
	case m.isZero() || n.isInf():
		return n
	case n.isZero() || m.isInf():
		return m
	}
	a, i, okA := n.scaled()
	b, j, okB := m.scaled()
	if places := max(i, j); okA && okB {
		a, b = a*powersOfTen[places-i], b*powersOfTen[places-j]
		if math.Abs(a)+math.Abs(b) < safeLimit {
			return number{value: (a + b) / powersOfTen[places]}
		}
	}
	return fromRat(new(big.Rat).Add(n.rat(), m.rat()))
}

// mul returns n × m. Neither may be infinite, unless the other is ±1.
func (n number) mul(m number) number {
	if m.exact == nil && math.Abs(m.value) == 1 {
		n, m = m, n
	}
	switch n {
	case one:
		return m
	case number{value: -1}:
		return m.neg()
	}
	a, i, okA := n.scaled()
	b, j, okB := m.scaled()
	if okA && okB && math.Abs(a*b) < safeLimit {
		return number{value: a*b/powersOfTen[i+j] + 0} // never −0
	}
	return fromRat(new(big.Rat).Mul(n.rat(), m.rat()))
}

// div returns n / m, where m is finite and not zero.
func (n number) div(m number) number {
	switch {
	case m == one:
		return n
	case n.isInf():
		return number{value: n.value * math.Copysign(1, m.value)}
	}
	return fromRat(new(big.Rat).Quo(n.rat(), m.rat()))
}

func (n number) less(m number) bool {
	if n.value != m.value || n.isInf() || m.isInf() || n == m {
		return n.value < m.value
	}
	return n.rat().Cmp(m.rat()) < 0
}
