package lu

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/simplex/simplex/internal/lp"
)

func randomMatrix(r *rand.Rand, m, n, perColumn int) *lp.Matrix {
	a := &lp.Matrix{}
	for range n {
		for _, i := range r.Perm(m)[:min(m, 1+r.IntN(perColumn))] {
			a.Add(int32(i), float64(1-2*r.IntN(2))*(0.5+r.Float64()))
		}
		a.EndLine()
	}
	return a
}

// column returns the column of variable j by row.
func column(a *lp.Matrix, m int, j int32) []float64 {
	x := make([]float64, m)
	if int(j) >= a.Lines() {
		x[int(j)-a.Lines()] = 1
	} else {
		a.AddLine(int(j), 1, x)
	}
	return x
}

// checkSolves multiplies the ftran of variable j and the btran of a position back by the basis.
func checkSolves(t *testing.T, f *Factors, basic []int32, x *Vector, j int32, y *Vector, position int) {
	t.Helper()
	for _, v := range []*Vector{x, y} {
		for i, value := range v.Value {
			if value != 0 && (i >= f.m || !slices.Contains(v.Index, int32(i))) {
				t.Fatalf("entry %d is %g, but not listed", i, value)
			}
		}
	}
	size := 1.0
	for i := range basic {
		size = max(size, math.Abs(x.Value[i]), math.Abs(y.Value[i]))
	}
	residual := column(f.a, f.m, j)
	for k, b := range basic {
		index, value := []int32{b - int32(f.a.Lines())}, []float64{1}
		if index[0] < 0 {
			index, value = f.a.Line(int(b))
		}
		product := 0.0
		for e, i := range index {
			residual[i] -= value[e] * x.Value[k]
			product += value[e] * y.Value[f.SlotOf[i]]
		}
		if k == position {
			product--
		}
		if !(math.Abs(product) <= 1e-8*size) {
			t.Fatalf("after %d updates the btran is off by %g", f.updates, product)
		}
	}
	for _, r := range residual {
		if !(math.Abs(r) <= 1e-8*size) {
			t.Fatalf("after %d updates the ftran is off by %g", f.updates, r)
		}
	}
}

func TestSolvesThroughUpdates(t *testing.T) {
	var sawBlock, sawRuns, sawLinks bool
	for seed, shape := range []struct{ m, perColumn, pivots int }{
		{1, 1, 100}, {7, 3, 200}, {60, 30, 400}, {200, 8, 900}, {300, 4, 900}, {1500, 2, 1500},
	} {
		r := rand.New(rand.NewPCG(uint64(seed), 0))
		m, n := shape.m, 4*shape.m
		f, basic := New(randomMatrix(r, m, n, shape.perColumn), m), make([]int32, m)
		for i := range basic {
			basic[i] = int32(n + i)
		}
		x, y := f.NewPivotVector(), f.NewPivotVector()
		for pivot := range shape.pivots {
			if pivot == 0 || f.Full() {
				if dropped, ok := f.Factorize(basic); !ok || len(dropped) > 0 {
					t.Fatalf("a regular basis lost the columns %v", dropped)
				}
			}
			j := r.Int32N(int32(n + m))
			x.Clear()
			f.AddColumn(x, int(j), 1)
			f.Ftran(x)
			position := largestEntry(x)
			y.Clear()
			y.Set(int32(position), 1)
			f.Btran(y)
			checkSolves(t, f, basic, x, j, y, position)
			f.Update(position, x, y)
			basic[position] = j
			sawBlock, sawRuns, sawLinks = sawBlock || f.block.size > 0, sawRuns || len(f.uByCol.runs) > 0, sawLinks || len(f.uByCol.links) > 0
		}
	}
	if !sawBlock || !sawRuns || !sawLinks {
		t.Errorf("not all paths ran: dense block %v, runs %v, links %v", sawBlock, sawRuns, sawLinks)
	}
}

// TestPartialSolves keeps most slacks in the basis, and compares a partial ftran with a whole one where it is read.
func TestPartialSolves(t *testing.T) {
	var sawCore, sawLongRow, sawBlock bool
	for seed, shape := range []struct{ m, n, perColumn int }{{5, 2, 3}, {100, 30, 70}, {400, 120, 150}, {900, 300, 300}, {600, 150, 12}, {3000, 500, 4}} {
		r := rand.New(rand.NewPCG(uint64(seed), 1))
		m, n := shape.m, shape.n
		f, basic := New(randomMatrix(r, m, n, shape.perColumn), m), make([]int32, m)
		for i := range basic {
			basic[i] = int32(n + i)
		}
		x, y, whole, partial := f.NewPivotVector(), f.NewPivotVector(), f.NewVector(), f.NewVector()
		for pivot := range 800 {
			if pivot%200 == 0 || f.Full() {
				f.Factorize(basic)
			}
			j := r.Int32N(int32(n))
			if pivot%8 == 0 {
				j = int32(n + r.IntN(m))
			}
			x.Clear()
			f.AddColumn(x, int(j), 1)
			f.Ftran(x)
			position := largestEntry(x)
			y.Clear()
			y.Set(int32(position), 1)
			f.Btran(y)

			whole.CopyFrom(y)
			f.Ftran(whole)
			partial.CopyFrom(y)
			f.ftranPartly(partial)
			f.Complete(partial, x.Index)
			for _, i := range x.Index {
				if got, want := partial.Value[i], whole.Value[i]; !(math.Abs(got-want) <= 1e-9*(1+math.Sqrt(whole.SquaredNorm()))) {
					t.Fatalf("seed %d, pivot %d: entry %d is %g, want %g", seed, pivot, i, got, want)
				}
			}
			if partial.Clear(); slices.Max(partial.Value) != 0 || slices.Min(partial.Value) != 0 || slices.Max(partial.marks) != 0 {
				t.Fatalf("seed %d, pivot %d: the solve left something behind", seed, pivot)
			}
			if f.core.built {
				sawCore, sawBlock = true, sawBlock || f.block.size > 0
				sawLongRow = sawLongRow || len(f.uByRow.long) > 0 && int(f.uByRow.long[0]) < f.slacks
			}
			f.Update(position, x, y)
			basic[position] = j
		}
	}
	if !sawCore || !sawLongRow || !sawBlock {
		t.Errorf("not all paths ran: core %v, long row of a slack %v, dense block %v", sawCore, sawLongRow, sawBlock)
	}
}

func largestEntry(x *Vector) int {
	return int(slices.MaxFunc(x.Index, func(a, b int32) int {
		return int(math.Copysign(1, math.Abs(x.Value[a])-math.Abs(x.Value[b])))
	}))
}

// The block has several panels and strips, and is block diagonal in part, so that some products leave out columns.
func TestLargeDenseBlock(t *testing.T) {
	const m = strip + 2*panel + 4
	r := rand.New(rand.NewPCG(1, 1))
	a, basic := new(lp.Matrix), make([]int32, m)
	for j := range int32(m) {
		for i := range int32(m) {
			if (i < 2*panel) == (j < 2*panel) || i%2 == 0 && j > m/2 {
				a.Add(i, r.NormFloat64())
			}
		}
		a.EndLine()
		basic[j] = j
	}
	f := New(a, m)
	if dropped, _ := f.Factorize(basic); len(dropped) > 0 || f.block.size != m {
		t.Fatalf("%d columns dropped, and a block of %d", len(dropped), f.block.size)
	}
	x, y := f.NewVector(), f.NewVector()
	f.AddColumn(x, m+1, 1)
	f.Ftran(x)
	y.Set(0, 1)
	f.Btran(y)
	checkSolves(t, f, basic, x, m+1, y, 0)
}

// withSums appends count columns that are each the sum of two earlier ones.
func withSums(r *rand.Rand, a *lp.Matrix, m, count int) *lp.Matrix {
	for range count {
		sum := column(a, m, r.Int32N(int32(a.Lines())))
		a.AddLine(r.IntN(a.Lines()), 1, sum)
		for i, v := range sum {
			if v != 0 {
				a.Add(int32(i), v)
			}
		}
		a.EndLine()
	}
	return a
}

func TestSingularBasisIsRepaired(t *testing.T) {
	for seed := range uint64(60) {
		r := rand.New(rand.NewPCG(seed, 1))
		m := 5 + r.IntN(3*panel)
		f, basic := New(withSums(r, randomMatrix(r, m, m-3, 1+r.IntN(m)), m, 3), m), make([]int32, m)
		for i := range basic {
			basic[i] = int32(i)
		}
		repeats := int(seed % 3)
		for i := range repeats {
			basic[i] = basic[m-1]
		}
		factorize := f.Factorize
		if seed%2 == 1 {
			factorize = f.FactorizeQuickly
		}
		dropped, _ := factorize(basic)
		if len(dropped)+repeats < 3 || len(slices.Compact(slices.Sorted(slices.Values(basic)))) != m {
			t.Fatalf("seed %d: %d columns dropped, though 3 are sums of others, and the basis is %v", seed, len(dropped), basic)
		}
		x, y := f.NewVector(), f.NewVector()
		f.AddColumn(x, int(dropped[0]), 1)
		f.Ftran(x)
		y.Set(0, 1)
		f.Btran(y)
		checkSolves(t, f, basic, x, dropped[0], y, 0)
	}
}
