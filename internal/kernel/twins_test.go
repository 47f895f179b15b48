package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// eachSize runs a comparison of a kernel with its twin on lengths that cover every unrolling and tail.
func eachSize(t *testing.T, compare func(r *rand.Rand, n int) bool) {
	t.Helper()
	r := rand.New(rand.NewPCG(1, 2))
	for n := range 150 {
		for range 4 {
			if !compare(r, n) {
				t.Fatalf("the %s kernel differs from its twin at length %d", Name(), n)
			}
		}
	}
}

// floats returns numbers of both signs, a third of them zero.
func floats(r *rand.Rand, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = r.NormFloat64() * float64(r.IntN(3))
	}
	return x
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-11*(1+math.Abs(a)) }

func allNear(a, b []float64) bool { return slices.EqualFunc(a, b, near) }

func TestAxpyAndDot(t *testing.T) {
	eachSize(t, func(r *rand.Rand, n int) bool {
		x, got := floats(r, n), floats(r, n+3)
		want := slices.Clone(got)
		Axpy(got, x, -1.5)
		axpyGo(want, x, -1.5)
		return allNear(got, want) && near(Dot(x, got), dotGo(x, got))
	})
}

func TestFourVectors(t *testing.T) {
	eachSize(t, func(r *rand.Rand, n int) bool {
		stride := n + r.IntN(5)
		a, got, c := floats(r, 4*stride), floats(r, n+3), [4]float64(floats(r, 4))
		want := slices.Clone(got)
		Subtract4(got[:n], a, stride, &c)
		subtract4Go(want[:n], a, stride, &c)
		var sum, wantSum [4]float64
		Dot4(got[:n], a, stride, &sum)
		dot4Go(got[:n], a, stride, &wantSum)
		return allNear(got, want) && allNear(sum[:], wantSum[:])
	})
}

func TestMaxima(t *testing.T) {
	eachSize(t, func(r *rand.Rand, n int) bool {
		x := make([]float32, (n%9+1)*Block)
		for range n {
			x[r.IntN(len(x))] = float32(r.IntN(20))
		}
		got, want := make([]float32, len(x)/Block), make([]float32, len(x)/Block)
		BlockMax(got, x)
		blockMaxGo(want, x)
		index, largest := ArgMax(x[16:])
		wantIndex, wantLargest := argMaxGo(x[16:])
		return slices.Equal(got, want) && index == wantIndex && largest == wantLargest
	})
}

func TestFind(t *testing.T) {
	eachSize(t, func(r *rand.Rand, n int) bool {
		x := make([]int32, n+1, n+1+r.IntN(16))
		for i := range x {
			x[i] = r.Int32N(100)
		}
		v := x[r.IntN(len(x))]
		return Find(x, v) == slices.Index(x, v)
	})
}

func TestNonzeros(t *testing.T) {
	eachSize(t, func(r *rand.Rand, n int) bool {
		x, want := floats(r, n), make([]int32, n)
		return slices.Equal(Nonzeros(make([]int32, n), x), want[:nonzerosGo(want, 0, x, 0)])
	})
}

func TestZeroWords(t *testing.T) {
	eachSize(t, func(r *rand.Rand, n int) bool {
		x, first, end := make([]uint64, n), n, 0
		for range min(n, r.IntN(3)) {
			i := r.IntN(n)
			x[i], first, end = 1<<r.IntN(64), min(first, i), max(end, i+1)
		}
		return skipZeros(x) == first && trimZeros(x) == end
	})
}

func TestSelect(t *testing.T) {
	eachSize(t, func(r *rand.Rand, n int) bool {
		alpha, dual, move := floats(r, n), floats(r, n), make([]int8, n)
		for j := range move {
			move[j] = int8(r.IntN(3) - 1)
		}
		f := RatioFilter{Sign: float64(2*r.IntN(2) - 1), MaxStep: r.Float64(), MinPivot: 0.1}
		want := make([]int32, n)
		return slices.Equal(f.Select(make([]int32, n), alpha, dual, move), want[:f.selectGo(want, 0, alpha, dual, move, 0)])
	})
}

func TestMoveAll(t *testing.T) {
	eachSize(t, func(r *rand.Rand, n int) bool {
		got := Rows{floats(r, n), floats(r, n), floats(r, n), floats(r, n), make([]float32, n), 0.01}
		for i, lower := range got.Lower {
			got.Upper[i] = []float64{lower, lower + 1, math.Inf(1)}[r.IntN(3)]
			got.Lower[i] = []float64{lower, math.Inf(-1)}[r.IntN(2)]
			got.Value[i] *= []float64{1, 1, 1, 1e30}[r.IntN(4)]
		}
		want := got
		want.Value, want.Weight, want.Merit = slices.Clone(got.Value), slices.Clone(got.Weight), make([]float32, n)
		column, tau, step := floats(r, n), floats(r, n), EdgeStep{0.7, 1.3, -0.4, 0.05}
		got.MoveAll(&step, column, tau)
		want.moveAllGo(&step, column, tau, 0)
		return allNear(got.Value, want.Value) && allNear(got.Weight, want.Weight) &&
			slices.EqualFunc(got.Merit, want.Merit, func(a, b float32) bool { return math.Abs(float64(a-b)) <= 1e-6*float64(a) })
	})
}

func indices(r *rand.Rand, count, size int) []int32 {
	var index []int32
	for len(index) < count {
		if i := r.Int32N(int32(size)); !slices.Contains(index, i) {
			index = append(index, i)
		}
	}
	return index
}

func TestSparseVectors(t *testing.T) {
	eachSize(t, func(r *rand.Rand, n int) bool {
		index, value := indices(r, n, 200), floats(r, n)
		got, listed, want := make([]float64, 200), make([]float64, 200), make([]float64, 200)
		list := make([]int32, 0, n+1)
		for _, factor := range []float64{2, -2, 3} { // the second cancels the first
			Scatter(got, index, value, factor)
			list = ScatterListed(listed, list, index, value, factor)
			scatterGo(want, index, value, factor)
		}
		return allNear(got, want) && allNear(listed, want) && slices.Equal(list, index) &&
			near(Gather(want, index, value), 3*dotGo(value, value))
	})
}

// triangle returns a random triangle whose lines point forward or backward. Some lines are retired.
func triangle(r *rand.Rand, n int, forward bool) *Triangle {
	t := &Triangle{}
	for k := range n {
		from, others, first := int32(len(t.Index)), k, 0
		if forward {
			others, first = n-k-1, k+1
		}
		for _, i := range indices(r, min(r.IntN(3)*r.IntN(4), others), others) {
			t.Index, t.Value = append(t.Index, i+int32(first)), append(t.Value, r.Float64()-0.5)
		}
		t.Lines = append(t.Lines, Line{from, int32(len(t.Index)), []float64{1, 1, 0.5, -1.25, 0}[r.IntN(5)]})
	}
	return t
}

func TestTriangularSolves(t *testing.T) {
	eachSize(t, func(r *rand.Rand, n int) bool {
		n *= 1 + n%2*20 // long enough to skip words by vector
		forward := r.IntN(2) == 0
		tri, want, marks := triangle(r, n, forward), make([]float64, n), make([]uint64, n/64+1)
		for _, i := range indices(r, min(n, 5), n) {
			want[i] = r.NormFloat64()
			Mark(marks, i)
		}
		swept, marked, list := slices.Clone(want), slices.Clone(want), make([]int32, 0, n+1)
		first, step := 0, 1
		if forward {
			list, _ = tri.ForwardMarked(marked, marks, n, list)
		} else {
			list, _ = tri.BackwardMarked(marked, marks, 0, list)
			slices.Reverse(list)
			first, step = n-1, -1
		}
		return tri.Sweep(swept, first, n, step) == n+tri.sweepGo(want, first, n, step) &&
			allNear(swept, want) && allNear(marked, want) &&
			slices.Equal(list, Nonzeros(make([]int32, n), want)) && skipZeros(marks) == len(marks)
	})
}
