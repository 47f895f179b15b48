package refine

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/simplex/simplex/internal/lp"
)

func TestNumbersAreHeldAsWritten(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var p lp.Problem
	at := lp.Place{Field: lp.FieldCost}
	for k := range 500 {
		v := random.NormFloat64() * math.Pow10(random.IntN(120)-80)
		if k%2 == 0 {
			v = p.Record(at, big.NewRat(random.Int64N(2000)-1000, 1+random.Int64N(100)))
		} else {
			clear(p.Exact)
		}
		want, s := p.Rat(at, v), written(v, sourceOf(&p).tail(at, v))
		miss := new(big.Rat).Sub(want, new(big.Rat).SetFloat64(s.high))
		if miss := lp.Nearest(miss.Sub(miss, new(big.Rat).SetFloat64(s.low)), 0); math.Abs(miss) > 1e-30*math.Abs(v) {
			t.Errorf("%v is held with an error of %g", want, miss)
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
	return New(p, nil).Factor(&lp.Basis{Col: make([]lp.BasisStatus, 2), Row: []lp.BasisStatus{lp.AtLower, lp.AtLower}}).Vertex()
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
		if b := New(p, nil).Factor(basis); (b != nil && b.Vertex().Trusted()) != want {
			t.Errorf("of size %d: want trusted to be %v", size, want)
		}
	}
}
