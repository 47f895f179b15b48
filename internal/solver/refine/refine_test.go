package refine

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/simplex/simplex/internal/lp"
)

func TestNumbersAreHeldAsWritten(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		const size = 6
		p := &lp.Problem{}
		last := 1.5
		number := func(field lp.Field, row, col int32) float64 {
			switch random.IntN(3) {
			case 0:
				last = p.Record(lp.Place{Field: field, Row: row, Col: col}, big.NewRat(1+random.Int64N(1000), 1+random.Int64N(100)))
			case 1:
				last = random.NormFloat64() * math.Pow10(random.IntN(120)-80)
			}
			return last // perhaps the same float64 again, but as a decimal
		}
		p.Offset = number(lp.FieldOffset, 0, 0)
		for k := range int32(size) {
			p.Cost = append(p.Cost, number(lp.FieldCost, 0, k))
			p.ColLower, p.ColUpper = append(p.ColLower, number(lp.FieldColLower, 0, k)), append(p.ColUpper, number(lp.FieldColUpper, 0, k))
			p.RowLower, p.RowUpper = append(p.RowLower, number(lp.FieldRowLower, k, 0)), append(p.RowUpper, number(lp.FieldRowUpper, k, 0))
			p.A.Add(size-1-k, number(lp.FieldEntry, size-1-k, k))
			p.A.EndLine()
		}

		q := New(p, nil, nil)
		check := func(field lp.Field, row, col int, s Sum) {
			want := p.Rat(lp.Place{Field: field, Row: int32(row), Col: int32(col)}, s.high)
			miss := new(big.Rat).Sub(want, new(big.Rat).SetFloat64(s.high))
			if miss := lp.Nearest(miss.Sub(miss, new(big.Rat).SetFloat64(s.low)), 0); math.Abs(miss) > 1e-30*math.Abs(s.high) {
				t.Errorf("%v, in field %d, is held with an error of %g", want, field, miss)
			}
		}
		check(lp.FieldOffset, 0, 0, q.offset)
		for k := range size {
			check(lp.FieldCost, 0, k, q.Cost(k))
			check(lp.FieldColLower, 0, k, q.bound(k, lp.AtLower))
			check(lp.FieldColUpper, 0, k, q.bound(k, lp.AtUpper))
			check(lp.FieldRowLower, k, 0, q.bound(size+k, lp.AtLower))
			check(lp.FieldRowUpper, k, 0, q.bound(size+k, lp.AtUpper))
			check(lp.FieldEntry, size-1-k, k, written(q.a.Value[k], q.a.tail[k]))
		}
	}
}

// difference is the problem of 3x + y = a, x = b with y ≥ 0, at the basis of x and y.
func difference(a, b float64) *Vertex {
	p := &lp.Problem{
		Cost: []float64{0, 1}, ColLower: []float64{-lp.Inf, 0}, ColUpper: []float64{lp.Inf, lp.Inf},
		RowLower: []float64{a, b}, RowUpper: []float64{a, b},
		A: lp.Matrix{Start: []int32{0, 2, 3}, Index: []int32{0, 1, 0}, Value: []float64{3, 1, 1}},
	}
	return New(p, nil, nil).Factor(&lp.Basis{Col: make([]lp.BasisStatus, 2), Row: []lp.BasisStatus{lp.AtLower, lp.AtLower}}).Vertex()
}

func TestNoiseIsToldFromAViolation(t *testing.T) {
	// In float64, 3 × 0.1 exceeds 0.3.
	if v := difference(0.3, 0.1); !v.Trusted() || !v.IsOptimal() || v.Value[1].Float() != 0 {
		t.Errorf("0.3 − 3 × 0.1 is %v", v.Value[1])
	}
	v := difference(1, 0.33333333333333337)
	if got := v.Value[1].Float(); v.IsOptimal() || math.Abs(got/-1.1e-16-1) > 1e-9 {
		t.Errorf("1 − 3 × 0.33333333333333337 is %v", got)
	}
	if !v.Smoothed().IsOptimal() {
		t.Error("a violation in the last digit of the data outlasts smoothing")
	}
}

func TestAHilbertMatrixIsTrustedOnlyWhileItIsSmall(t *testing.T) {
	for size, want := range map[int]bool{4: true, 10: false} {
		p := &lp.Problem{Cost: make([]float64, size), ColLower: make([]float64, size), ColUpper: make([]float64, size)}
		basis := &lp.Basis{Col: make([]lp.BasisStatus, size)}
		for j := range size {
			for i := range size {
				p.A.Add(int32(i), 1/float64(i+j+1))
			}
			p.A.EndLine()
			p.RowLower, p.RowUpper, basis.Row = append(p.RowLower, 1), append(p.RowUpper, 1), append(basis.Row, lp.AtLower)
		}
		if b := New(p, nil, nil).Factor(basis); (b != nil && b.Vertex().Trusted()) != want {
			t.Errorf("of size %d: want trusted to be %v", size, want)
		}
	}
}

// A chain of falling values starts from what is left when large terms cancel. In float64 that is mostly noise, and
// taking it out again leaves errors that are small beside the large terms, but not beside the chain.
func TestTinyValuesBalanceTheirOwnRows(t *testing.T) {
	const links, factor = 20, 0.7
	sources := []float64{1100.1, 2200.2, -3300.3, 1e-18}
	rhs := append(make([]float64, links), sources...)
	size := len(rhs)
	p := &lp.Problem{
		RowLower: rhs, RowUpper: rhs, Cost: make([]float64, size),
		ColLower: slices.Repeat([]float64{-lp.Inf}, size), ColUpper: slices.Repeat([]float64{lp.Inf}, size),
	}
	for i := range int32(size) {
		switch {
		case i >= links:
			p.A.Add(0, 1)
			p.A.Add(i, 1)
		case i+1 < links:
			p.A.Add(i+1, factor)
			fallthrough
		default:
			p.A.Add(i, -1)
		}
		p.A.EndLine()
	}
	basis := &lp.Basis{Col: make([]lp.BasisStatus, size), Row: slices.Repeat([]lp.BasisStatus{lp.AtLower}, size)}
	chain := New(p, nil, nil).Factor(basis).Vertex().Value
	for i := range links - 1 {
		if from, to := chain[i].high, chain[i+1].high; !(math.Abs(to/from-factor) < 1e-15) {
			t.Errorf("link %d goes from %v to %v", i, from, to)
		}
	}
}
