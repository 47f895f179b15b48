package lp

import (
	"bytes"
	"math"
	"math/big"
	"strconv"
)

// Fractions is a vector of rational numbers over one positive denominator. They need not be in lowest
// terms, so sums of them take no greatest common divisors. The zero Fractions is absent.
type Fractions struct {
	Num []big.Int
	Den *big.Int
}

// Rat returns element i in lowest terms, or nil if there is none.
func (f Fractions) Rat(i int) *big.Rat {
	if i < 0 || i >= len(f.Num) {
		return nil
	}
	if f.Num[i].Sign() == 0 {
		return new(big.Rat)
	}
	return new(big.Rat).SetFrac(&f.Num[i], f.Den)
}

// Floats returns the nearest float64 of each element, or nil if f is absent.
func (f Fractions) Floats() []float64 {
	if f.Den == nil {
		return nil
	}
	floats := make([]float64, len(f.Num))
	var num, den, quotient big.Float
	den.SetInt(f.Den)
	for i := range f.Num {
		if f.Num[i].Sign() != 0 {
			floats[i], _ = quotient.SetPrec(53).Quo(num.SetPrec(0).SetInt(&f.Num[i]), &den).Float64()
		}
	}
	return floats
}

// Integers returns n zeros that have room for numbers of about the given size, in one allocation.
func Integers(n, words int) []big.Int {
	integers, room := make([]big.Int, n), make([]big.Word, n*words)
	for i := range integers {
		integers[i].SetBits(room[i*words : i*words : (i+1)*words])
	}
	return integers
}

// ExactProblem is a Problem with the numbers that the user wrote.
type ExactProblem struct {
	*Problem
	// Costs follows Cost, and Entries follows A.Value.
	Costs, Entries Fractions
	Constant       *big.Rat
	// Lower and Upper are the numerators, over BoundDen, of the bounds of the columns and then of the
	// rows. An infinite bound is nil.
	Lower, Upper []*big.Int
	BoundDen     *big.Int
}

// ExactResult is a Result in rational numbers. What the status does not give is absent.
type ExactResult struct {
	Status                Status
	X, Dual, Farkas, Ray  Fractions
	Activity, ReducedCost Fractions
	Objective             *big.Rat
	Sensitivity           *ExactSensitivity // of an optimum, if it was asked for
}

// Exactly returns p with its exact numbers.
func (p *Problem) Exactly() *ExactProblem {
	size := p.Cols() + p.Rows()
	bounds := make([]float64, 0, 2*size)
	for _, part := range [][]float64{p.ColLower, p.RowLower, p.ColUpper, p.RowUpper} {
		bounds = append(bounds, part...)
	}
	costs, entries, limits := map[int]*big.Rat{}, map[int]*big.Rat{}, map[int]*big.Rat{}
	for at, r := range p.Exact {
		switch i, j := p.Cols()+int(at.Row), int(at.Col); at.Field {
		case FieldCost:
			costs[j] = r
		case FieldColLower:
			limits[j] = r
		case FieldColUpper:
			limits[size+j] = r
		case FieldRowLower:
			limits[i] = r
		case FieldRowUpper:
			limits[size+i] = r
		case FieldOffset, FieldEntry:
		}
	}
	for j := 0; j < p.Cols() && len(p.Exact) > 0; j++ {
		for k := p.A.Start[j]; k < p.A.Start[j+1]; k++ {
			if r, ok := p.Exact[Place{FieldEntry, p.A.Index[k], int32(j)}]; ok {
				entries[int(k)] = r
			}
		}
	}
	all, finite := fractionsOf(bounds, limits), make([]*big.Int, 2*size)
	for k, v := range bounds {
		if !math.IsInf(v, 0) {
			finite[k] = &all.Num[k]
		}
	}
	return &ExactProblem{
		Problem: p, Costs: fractionsOf(p.Cost, costs), Entries: fractionsOf(p.A.Value, entries),
		Constant: p.Rat(Place{Field: FieldOffset}, p.Offset),
		Lower:    finite[:size:size], Upper: finite[size:], BoundDen: all.Den,
	}
}

// fractionsOf returns the shortest decimals of the values, or in their place the fractions written.
// An infinite value gives zero.
func fractionsOf(values []float64, written map[int]*big.Rat) Fractions {
	f := Fractions{Num: Integers(len(values), 64/strconv.IntSize)}
	exponents, least := make([]int16, len(values)), 0
	for k, v := range values {
		if v != 0 && !math.IsInf(v, 0) {
			digits, exponent := SplitDecimal(v)
			f.Num[k].SetInt64(digits)
			exponents[k], least = int16(exponent), min(least, exponent)
		}
	}
	ten, scratch := big.NewInt(10), new(big.Int)
	tens := new(big.Int).Exp(ten, big.NewInt(int64(-least)), nil)
	f.Den = new(big.Int).Set(tens)
	for _, r := range written {
		f.Den.Mul(f.Den, scratch.Quo(r.Denom(), scratch.GCD(nil, nil, f.Den, r.Denom())))
	}
	// factors[e] is the numerator of 10^(least+e).
	factors := []*big.Int{new(big.Int).Quo(f.Den, tens)}
	for k, exponent := range exponents {
		for len(factors) <= int(exponent)-least {
			factors = append(factors, new(big.Int).Mul(factors[len(factors)-1], ten))
		}
		f.Num[k].Set(scratch.Mul(&f.Num[k], factors[int(exponent)-least]))
	}
	for k, r := range written {
		f.Num[k].Mul(r.Num(), scratch.Quo(f.Den, r.Denom()))
	}
	return f
}

// SplitDecimal returns the shortest decimal of a finite v as digits × 10^exponent.
func SplitDecimal(v float64) (digits int64, exponent int) {
	// No two decimals of 15 digits round to the same float64, so one that rounds to v is the shortest.
	const leastOf16Digits, largestExactPower = 1e15, 1e22
	power := 1.0
	for v != math.Trunc(v) && power < largestExactPower && math.Abs(v*power*10) < leastOf16Digits {
		power, exponent = power*10, exponent-1
	}
	if whole := math.RoundToEven(v * power); whole/power == v && math.Abs(whole) < leastOf16Digits {
		for digits = int64(whole); exponent < 0 && digits%10 == 0; exponent++ {
			digits /= 10
		}
		return digits, exponent
	}
	var room [32]byte
	mantissa, suffix, _ := bytes.Cut(strconv.AppendFloat(room[:0], math.Abs(v), 'e', -1, 64), []byte("e"))
	exponent, _ = strconv.Atoi(string(suffix))
	for _, c := range mantissa {
		if c != '.' {
			digits, exponent = 10*digits+int64(c-'0'), exponent-1
		}
	}
	if v < 0 {
		digits = -digits
	}
	return digits, exponent + 1
}
