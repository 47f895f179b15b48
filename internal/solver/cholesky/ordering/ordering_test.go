package ordering

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/simplex/simplex/internal/lp"
)

// graphOf returns the graph in which each vertex is joined to those that earlier yields, with its vertices shuffled.
func graphOf(r *rand.Rand, n int, earlier func(v int) []int) *Graph {
	name, rows := r.Perm(n), make([][]int, n)
	for v := range n {
		rows[name[v]] = slices.Compact(slices.Sorted(slices.Values(earlier(v))))
	}
	var k lp.Matrix
	for _, row := range rows {
		for _, u := range row {
			k.Add(int32(name[u]), 1)
		}
		k.EndLine()
	}
	return NewGraph(&k)
}

func grid(r *rand.Rand, side, length int) *Graph {
	return graphOf(r, side*length, func(v int) (earlier []int) {
		if v%side > 0 {
			earlier = append(earlier, v-1)
		}
		if v >= side {
			earlier = append(earlier, v-side)
		}
		return earlier
	})
}

// randomGraph may have many components, hubs, and vertices with equal neighbours.
func randomGraph(r *rand.Rand, n int) *Graph {
	degree, reach, hubs, copies := 1+r.IntN(8), 1+r.IntN(n+1), r.IntN(3), 1+r.IntN(3)
	var shared []int
	return graphOf(r, n, func(v int) []int {
		if v%copies > 0 {
			shared = append(shared, v-1)
			return shared
		}
		shared = nil
		for range min(v, r.IntN(degree+1)) {
			shared = append(shared, v-1-r.IntN(min(v, reach)))
		}
		for hub := range min(v, hubs) {
			shared = append(shared, hub)
		}
		return shared
	})
}

// fill eliminates the vertices in order, and returns the number of edges that this adds.
func fill(t *testing.T, g *Graph, order []int32) int {
	t.Helper()
	n := int(g.Vertices())
	position := filled(int32(n), none)
	for k, v := range order {
		position[v] = int32(k)
	}
	if len(order) != n || slices.Contains(position, none) {
		t.Fatalf("the order of %d vertices is no permutation", n)
	}
	words := (n + 63) / 64
	later, edges := make([]uint64, n*words), 0
	for k, v := range order {
		row := later[k*words:][:words]
		for _, u := range g.Neighbours(v) {
			if p := int(position[u]); p > k {
				row[p/64] |= 1 << (p % 64)
			}
		}
		row[k/64] &^= 1 << (k % 64)
		if first := slices.IndexFunc(row, func(word uint64) bool { return word != 0 }); first >= 0 {
			parent := 64*first + bits.TrailingZeros64(row[first])
			for w, word := range row {
				later[parent*words+w] |= word
				edges += bits.OnesCount64(word)
			}
		}
	}
	return edges - len(g.adjacent)/2
}

func orders(g *Graph) [][]int32 {
	m := &Meter{}
	d := Dissect(g, 2, m)
	return [][]int32{MinimumDegree(g, m), d.Nested(m), d.Multisection(m)}
}

func TestOrdersOfRandomGraphs(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for n := 0; n < 1500; n += 1 + n/8 {
		g := randomGraph(r, n)
		var shuffled []int32
		for _, v := range r.Perm(n) {
			shuffled = append(shuffled, int32(v))
		}
		byChance := fill(t, g, shuffled)
		for _, order := range orders(g) {
			if got := fill(t, g, order); got > byChance {
				t.Errorf("%d vertices: a fill of %d, where a random order has %d", n, got, byChance)
			}
		}
		if !slices.Equal(Dissect(g, 1, &Meter{}).depth, Dissect(g, 3, &Meter{}).depth) {
			t.Errorf("%d vertices: the separators depend on the threads", n)
		}
	}
}

func TestMinimumDegreeFillsNoTree(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	g := graphOf(r, 2000, func(v int) []int {
		if v == 0 {
			return nil
		}
		return []int{r.IntN(v)}
	})
	if got := fill(t, g, MinimumDegree(g, &Meter{})); got != 0 {
		t.Errorf("a fill of %d", got)
	}
}

func TestFillOfAGrid(t *testing.T) {
	// Row by row, a grid fills its band: some side³ entries. Each method needs under a third of that.
	const side = 64
	g := grid(rand.New(rand.NewPCG(5, 6)), side, side)
	for _, order := range orders(g) {
		if got := fill(t, g, order); got > side*side*side/3 {
			t.Errorf("a fill of %d", got)
		}
	}
}

func TestMultisectionSuitsAStrip(t *testing.T) {
	g, m := grid(rand.New(rand.NewPCG(5, 6)), 12, 400), &Meter{}
	d := Dissect(g, 1, m)
	if pooled, nested := fill(t, g, d.Multisection(m)), fill(t, g, d.Nested(m)); pooled >= nested {
		t.Errorf("a fill of %d against nested dissection's %d", pooled, nested)
	}
}

func TestSeparatorOfAGrid(t *testing.T) {
	const side = 40
	r := rand.New(rand.NewPCG(7, 8))
	g := grid(r, side, side)
	sides := bisect(g, r, &Meter{})
	var count [separator + 1]int
	for v, s := range sides {
		count[s]++
		for _, u := range g.Neighbours(int32(v)) {
			if s == left && sides[u] == right {
				t.Fatalf("an edge joins %d on the left to %d on the right", v, u)
			}
		}
	}
	if count[separator] > side+side/10 || min(count[left], count[right]) < side*side/4 {
		t.Errorf("the sides and the separator have %v vertices", count)
	}
}

func TestDenseVerticesComeLast(t *testing.T) {
	const n = 3000
	g := graphOf(rand.New(rand.NewPCG(9, 10)), n, func(v int) []int { return []int{0, v - 1}[:min(v, 2)] })
	m := &Meter{}
	order := MinimumDegree(g, m)
	if last := order[n-1]; g.degree(last) != n-1 || m.Work > 100*g.Size() {
		t.Errorf("the last vertex has degree %d, and the work was %d for a size of %d", g.degree(last), m.Work, g.Size())
	}
}
