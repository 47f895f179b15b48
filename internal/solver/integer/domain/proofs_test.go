package domain

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/control"
	"github.com/simplex/simplex/internal/solver/integer/safe"
)

// box returns the domain of some integers from 0 to 3, with no rows.
func box(columns int) *Domain {
	p := &lp.Problem{
		Cost: make([]float64, columns), ColLower: make([]float64, columns),
		ColUpper: slices.Repeat([]float64{3}, columns), Integer: slices.Repeat([]bool{true}, columns),
	}
	return New(p, nil, control.NewMeter(0, func() bool { return true }))
}

func TestProofRulesOutMoreThanItsNogood(t *testing.T) {
	d := box(3)
	d.Try(AtLeast(0, 3))
	d.Try(AtLeast(1, 2))
	d.LearnFromProof(&lp.Row{Index: []int32{0, 1, 2}, Value: []float64{1, 1, 1}, Upper: 4})
	if !d.Settle() || !d.Try(AtLeast(2, 3)) || d.Upper(0) != 1 || d.Upper(1) != 1 {
		t.Errorf("the upper bounds are %v and %v", d.Upper(0), d.Upper(1))
	}
	if locks := d.Locks(Plus(0)); locks != 0 {
		t.Errorf("the proof counts as %d locks", locks)
	}
}

// Proofs come and go, and no point that meets them all is lost.
func TestProofsLoseNoPoint(t *testing.T) {
	const columns = 10
	for seed := range uint64(10) {
		random, d, proofs := rand.New(rand.NewPCG(seed, 0)), box(columns), 0
		points := make([][]float64, 12)
		for k := range points {
			for range columns {
				points[k] = append(points[k], float64(random.IntN(4)))
			}
		}
		for range 1000 {
			if !d.Settle() {
				t.Fatalf("seed %d: no point is left", seed)
			}
			left := slices.Clone(points)
			for range 2 * columns {
				j := random.IntN(columns)
				b := []Bound{AtLeast(j, d.Upper(j)), AtMost(j, d.Lower(j))}[random.IntN(2)]
				left = slices.DeleteFunc(left, func(x []float64) bool { return b.Violation(x) > 0 })
				isFeasible := d.Try(b)
				for _, x := range left {
					for j, v := range x {
						if !isFeasible || v < d.Lower(j) || v > d.Upper(j) {
							t.Fatalf("seed %d: %v was lost after %d proofs", seed, x, proofs)
						}
					}
				}
				if !isFeasible {
					d.Learn()
					break
				}
				if row := drawProof(random, d, points); row != nil {
					d.LearnFromProof(row)
					proofs++
					break
				}
			}
		}
		if proofs <= mostProofs || len(d.lastUsed) > mostProofs {
			t.Errorf("seed %d: %d of %d proofs are kept", seed, len(d.lastUsed), proofs)
		}
	}
}

// drawProof returns a row that the points meet and the bounds violate, or nil.
func drawProof(random *rand.Rand, d *Domain, points [][]float64) *lp.Row {
	for range 20 {
		row := &lp.Row{Upper: -lp.Inf}
		for j := range points[0] {
			row.Index, row.Value = append(row.Index, int32(j)), append(row.Value, random.NormFloat64())
		}
		for _, x := range points {
			row.Upper = max(row.Upper, row.Activity(x))
		}
		if least, _ := safe.Activity(row.Index, row.Value, d.Bounds); least.Value > row.Upper+safe.Tolerance {
			return row
		}
	}
	return nil
}
