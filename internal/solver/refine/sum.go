package refine

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
)

const (
	// noiseShare is the share of its sensitivity below which a Sum is taken for zero. Its rounding errors
	// are about 1e-32 of that, and the margin is for long sums and for drifts that are small by chance.
	noiseShare = 1e-25
	// floatNoiseShare is the same for the errors that data computed in float64 bring with them.
	floatNoiseShare = 1e-14
	// probes is the number of drifts. One alone would too often be small by chance.
	probes = 2
)

// A Sum is a number in double-double precision, of about 32 digits, that knows how sensitive it is to
// relative errors in what it was computed from. The zero Sum is 0.
//
// Products are converted to float64 wherever the compiler must not fuse them with an addition.
type Sum struct {
	high, low float64
	// terms adds up the magnitudes of the terms. Each drift is how the sum would move if all the terms of
	// the equations that were solved for it changed by random shares of about 1.
	terms float64
	drift [probes]float64
}

// One returns 1.
func One() Sum { return Sum{high: 1, terms: 1} }

// Float returns the nearest float64, or zero for what is only noise.
func (s Sum) Float() float64 {
	if s.isBelow(noiseShare) {
		return 0
	}
	return s.high
}

func (s *Sum) sensitivity() float64 { return s.terms + math.Abs(s.drift[0]) + math.Abs(s.drift[1]) }

func (s *Sum) isBelow(share float64) bool { return math.Abs(s.high) <= share*s.sensitivity() }

// add adds high + low to the value.
func (s *Sum) add(high, low float64) {
	sum := s.high + high
	part := sum - s.high
	low += s.low + ((s.high - (sum - part)) + (high - part))
	s.high = sum + low
	s.low = low - (s.high - sum)
}

// addProduct adds a term: x times the coefficient high + low.
func (s *Sum) addProduct(high, low float64, x *Sum) {
	product := float64(high * x.high)
	s.add(product, math.FMA(high, x.high, -product)+high*x.low+low*x.high)
	s.terms += math.Abs(product) + math.Abs(high)*x.terms
	s.drift[0] += high * x.drift[0]
	s.drift[1] += high * x.drift[1]
}

// Plus returns s + factor × t.
func (s Sum) Plus(factor float64, t Sum) Sum {
	s.addProduct(factor, 0, &t)
	return s
}

// Over returns s/t, where t is not zero.
func (s Sum) Over(t Sum) Sum {
	q := Sum{high: s.high / t.high}
	s.addProduct(-q.high, 0, &t)
	q.add(s.high/t.high, 0)
	q.terms = s.terms / math.Abs(t.high)
	for k, drift := range s.drift {
		q.drift[k] = drift / t.high
	}
	return q
}

// A Vector is a dense array of sums with the list of those that are in use.
type Vector struct {
	Value  []Sum
	Index  []int32
	listed []bool
}

func newVector(size int) *Vector {
	return &Vector{Value: make([]Sum, size), listed: make([]bool, size)}
}

// at returns entry i, and lists it.
func (v *Vector) at(i int32) *Sum {
	if !v.listed[i] {
		v.listed[i], v.Index = true, append(v.Index, i)
	}
	return &v.Value[i]
}

func (v *Vector) clear() {
	for _, i := range v.Index {
		v.Value[i], v.listed[i] = Sum{}, false
	}
	v.Index = v.Index[:0]
}

// A matrix has its entries as they were written: each is a float64 and a tail.
type matrix struct {
	lp.Matrix
	tail []float64
}

// newMatrix returns an empty matrix with room for some entries.
func newMatrix(room int) *matrix {
	return &matrix{lp.Matrix{Index: make([]int32, 0, room), Value: make([]float64, 0, room)}, make([]float64, 0, room)}
}

// subtractLine takes x times line j off v.
func (a *matrix) subtractLine(j int, x *Sum, v *Vector) {
	index, value := a.Line(j)
	tail := a.tail[a.Start[j]:][:len(index)]
	for k, i := range index {
		v.at(i).addProduct(-value[k], -tail[k], x)
	}
}

// subtractDot takes the product of line j with x off s.
func (a *matrix) subtractDot(j int, x []Sum, s *Sum) {
	for k := a.Start[j]; k < a.Start[j+1]; k++ {
		if factor := &x[a.Index[k]]; factor.high != 0 {
			s.addProduct(-a.Value[k], -a.tail[k], factor)
		}
	}
}

// copyLine adds the entries of line j of another matrix to the line under construction.
func (a *matrix) copyLine(other *matrix, j int) {
	from, to := other.Start[j], other.Start[j+1]
	a.Index = append(a.Index, other.Index[from:to]...)
	a.Value = append(a.Value, other.Value[from:to]...)
	a.tail = append(a.tail, other.tail[from:to]...)
}

func (a *matrix) transpose(lines int) *matrix {
	tails := lp.Matrix{Start: a.Start, Index: a.Index, Value: a.tail}
	return &matrix{a.Transpose(lines), tails.Transpose(lines).Value}
}
