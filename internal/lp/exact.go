package lp

import (
	"math"
	"math/big"
	"strconv"
)

// Field names one kind of number in a Problem.
type Field uint8

// The kinds of number in a Problem.
const (
	FieldOffset   Field = iota
	FieldCost           // at Col
	FieldColLower       // at Col
	FieldColUpper       // at Col
	FieldRowLower       // at Row
	FieldRowUpper       // at Row
	FieldEntry          // at Row and Col
)

// Place locates one number of a Problem. An index that its Field does not use is zero.
type Place struct {
	Field    Field
	Row, Col int32
}

// Decimal returns the shortest decimal that rounds to v, as a fraction: 0.1 gives 1/10. It returns
// nil if v is not finite.
func Decimal(v float64) *big.Rat {
	if math.IsInf(v, 0) || math.IsNaN(v) {
		return nil
	}
	if v == math.Trunc(v) && math.Abs(v) < 1<<53 {
		return new(big.Rat).SetInt64(int64(v))
	}
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(v, 'e', -1, 64))
	return r
}

// Rat returns the number that the user wrote at a place where the problem holds v, or nil if v is
// infinite. The caller may modify it.
func (p *Problem) Rat(at Place, v float64) *big.Rat {
	if r, ok := p.Exact[at]; ok {
		return new(big.Rat).Set(r)
	}
	return Decimal(v)
}

// Record notes that the number at a place is exactly r, and returns the float64 to store there.
// The caller has made sure that float64 can hold r.
func (p *Problem) Record(at Place, r *big.Rat) float64 {
	v, _ := r.Float64()
	if d := Decimal(v); d == nil || d.Cmp(r) == 0 {
		delete(p.Exact, at)
		return v
	}
	if p.Exact == nil {
		p.Exact = map[Place]*big.Rat{}
	}
	p.Exact[at] = new(big.Rat).Set(r)
	return v
}
