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

func TestSquares(t *testing.T) {
	eachSize(t, func(r *rand.Rand, n int) bool {
		x, got := floats(r, n&^7), floats(r, n+3)
		want := slices.Clone(got)
		var sum, wantSum [8]float64
		stride := 8 + r.IntN(20)
		Squares8(&sum, got, stride)
		squares8Go(&wantSum, got, stride)
		return near(AxpyNorm(got, x, 0.5), axpyNormGo(want, x, 0.5)) && allNear(got, want) && allNear(sum[:], wantSum[:])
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

func TestCombine(t *testing.T) {
	eachSize(t, func(r *rand.Rand, n int) bool {
		a := RowMatrix{Cols: 20}
		for range n {
			start, count := int32(len(a.Index)), r.Int32N(4)*RowPad
			a.Index, a.Value = append(a.Index, indices(r, int(count), a.Cols)...), append(a.Value, floats(r, int(count))...)
			a.Spans = append(a.Spans, RowSpan{start, start + r.Int32N(count+1), start + count})
		}
		list, y, rowAt := indices(r, n/2, n), floats(r, n), indices(r, n, n)
		got, want := make([]float64, a.Cols+n), make([]float64, a.Cols+n)
		return a.Combine(got, -2, list, y, rowAt) == a.combineGo(want, -2, list, y, rowAt) && allNear(got, want)
	})
}

func TestSettle(t *testing.T) {
	eachSize(t, func(r *rand.Rand, n int) bool {
		got, scale, from := floats(r, n), [][]float64{nil, floats(r, n)}[r.IntN(2)], r.IntN(n+1)
		for i := range got {
			got[i] *= []float64{1, Tiny}[r.IntN(2)]
		}
		want, list := slices.Clone(got), make([]int32, n+2)
		return slices.Equal(Settle(make([]int32, 2, n+2), got, scale, from), list[:settleGo(list, 2, want, scale, from)]) &&
			slices.Equal(got, want)
	})
}

// triangle returns a random triangle whose lines point forward or backward, and their scales.
func triangle(r *rand.Rand, n int, forward bool) (t *Triangle, scale []float64) {
	t = &Triangle{}
	for k := range n {
		from, others, first := int32(len(t.Index)), k, 0
		if forward {
			others, first = n-k-1, k+1
		}
		scale = append(scale, []float64{1, 1, 0.5, -1.25, 0}[r.IntN(5)])
		for _, i := range indices(r, min(r.IntN(3)*r.IntN(4), others), others) {
			t.Index, t.Owner = append(t.Index, i+int32(first)), append(t.Owner, int32(k))
			t.Value = append(t.Value, (r.Float64()-0.5)*scale[k])
		}
		t.Lines = append(t.Lines, Line{from, int32(len(t.Index)), scale[k]})
	}
	return t, scale
}

func randomSolves(r *rand.Rand, n int) (a, b *Hypersparse) {
	a = &Hypersparse{X: make([]float64, n), Marks: make([]uint64, n/64+1), List: make([]int32, 0, n)}
	for _, i := range indices(r, min(n, 5), n) {
		a.X[i] = r.NormFloat64()
		Mark(a.Marks, i)
	}
	return a, &Hypersparse{X: slices.Clone(a.X), Marks: slices.Clone(a.Marks)}
}

func TestHypersparseSolves(t *testing.T) {
	eachSize(t, func(r *rand.Rand, n int) bool {
		n *= 1 + n%2*20 // long enough to skip words by vector
		forward, end, limit := r.IntN(2) == 0, r.IntN(n+1), r.IntN(1000)
		tri, _ := triangle(r, n, forward)
		got, want := randomSolves(r, n)
		solve, twin := tri.Backward, tri.backwardGo
		if forward {
			solve, twin = tri.Forward, tri.forwardGo
		}
		return solve(got, end, limit) == twin(want, end, limit) && allNear(got.X, want.X) &&
			slices.Equal(got.List, want.List) && slices.Equal(got.Marks, want.Marks) && got.Work == want.Work
	})
}

func TestSweepSolvesAsMarksDo(t *testing.T) {
	eachSize(t, func(r *rand.Rand, n int) bool {
		forward := r.IntN(2) == 0
		tri, scale := triangle(r, n, forward)
		hyper, swept := randomSolves(r, n)
		twin, first, step := slices.Clone(swept.X), 0, 1
		if forward {
			tri.Forward(hyper, n, math.MaxInt)
		} else {
			tri.Backward(hyper, 0, math.MaxInt)
			first, step = len(tri.Index)-1, -1
		}
		tri.Sweep(swept.X, first, len(tri.Index), step)
		tri.sweepGo(twin, first, len(tri.Index), step)
		same := allNear(swept.X, twin)
		Settle(make([]int32, 0, n), swept.X, scale, 0)
		return same && allNear(swept.X, hyper.X)
	})
}
