// Package ordering finds orders of elimination in which a sparse symmetric matrix fills in little.
//
// The matrix is seen as a graph, with a vertex for each row and an edge for each pair of entries off the diagonal.
// Eliminating a vertex joins all its neighbours to one another; the new edges are the fill. An order lists the
// vertices, the first to be eliminated first.
package ordering

import (
	"cmp"
	"math"
	"slices"

	"github.com/simplex/simplex/internal/lp"
)

// none stands for no vertex.
const none = -1

// A Graph lists each edge twice, once with each of its ends.
type Graph struct {
	start, adjacent []int32
}

// NewGraph returns the graph of a symmetric matrix that holds each entry off the diagonal in one triangle only.
func NewGraph(k *lp.Matrix) *Graph {
	n := int32(k.Lines())
	next := make([]int32, n+2)
	for j := range n {
		for _, i := range k.Index[k.Start[j]:k.Start[j+1]] {
			if i != j {
				next[i+2]++
				next[j+2]++
			}
		}
	}
	for v := 2; v < len(next); v++ {
		next[v] += next[v-1]
	}
	adjacent := make([]int32, next[n+1])
	for j := range n {
		for _, i := range k.Index[k.Start[j]:k.Start[j+1]] {
			if i != j {
				adjacent[next[i+1]], adjacent[next[j+1]] = j, i
				next[i+1]++
				next[j+1]++
			}
		}
	}
	return &Graph{next[:n+1], adjacent}
}

// Vertices returns the number of vertices.
func (g *Graph) Vertices() int32 { return int32(len(g.start) - 1) }

// Size returns the number of vertices and ends of edges.
func (g *Graph) Size() int64 { return int64(len(g.start) + len(g.adjacent)) }

// Neighbours returns a view of the vertices that share an edge with v.
func (g *Graph) Neighbours(v int32) []int32 { return g.adjacent[g.start[v]:g.start[v+1]] }

func (g *Graph) degree(v int32) int32 { return g.start[v+1] - g.start[v] }

// A Meter counts the work of an ordering, and stops it on request.
type Meter struct {
	// Stop, if set, is called at short intervals, perhaps by several goroutines. True abandons the ordering.
	Stop func() bool
	// Work is in units of about one sparse multiply-add.
	Work int64

	nextPoll int64
	stopped  bool
}

const (
	// pollWork is the work between two calls of Stop: about a millisecond.
	pollWork = 1 << 20
	// workPerPass is the work, for each unit of a graph's size, of a simple pass over it.
	workPerPass = 4
)

func (m *Meter) isStopped() bool {
	if m.Work >= m.nextPoll && !m.stopped {
		m.nextPoll = m.Work + pollWork
		m.stopped = m.Stop != nil && m.Stop()
	}
	return m.stopped
}

// A vertex with very many neighbours is dense. It would be eliminated last anyway, and until then every step
// would have to read its list. So dense vertices are set aside.
const (
	// surelyDense times the root of the number of vertices is the degree from which any vertex is dense.
	surelyDense = 10
	// perhapsDense times the mean degree is the degree from which a vertex is dense if there are so few like it
	// that joining them all adds fewer edges than the graph has.
	perhapsDense = 30
)

// splitDense returns the vertices that are not dense, and the others by ascending degree.
func (g *Graph) splitDense() (sparse, dense []int32) {
	n := float64(g.Vertices())
	limit := surelyDense * math.Sqrt(n)
	outlying, outliers := perhapsDense*float64(g.Size())/n, int64(0)
	for v := range g.Vertices() {
		if float64(g.degree(v)) > outlying {
			outliers++
		}
	}
	if outliers*outliers <= g.Size() {
		limit = min(limit, outlying)
	}
	sparse = make([]int32, 0, g.Vertices())
	for v := range g.Vertices() {
		if float64(g.degree(v)) > limit {
			dense = append(dense, v)
		} else {
			sparse = append(sparse, v)
		}
	}
	slices.SortStableFunc(dense, func(u, v int32) int { return cmp.Compare(g.degree(u), g.degree(v)) })
	return sparse, dense
}

// part returns the graph of the given vertices and the edges among them. Its vertex k is vertices[k]. The caller
// lends it local, which has none for each vertex of g.
func (g *Graph) part(vertices, local []int32) *Graph {
	ends := int32(0)
	for k, v := range vertices {
		local[v] = int32(k)
		ends += g.degree(v)
	}
	part := &Graph{make([]int32, 1, len(vertices)+1), make([]int32, 0, ends)}
	for _, v := range vertices {
		for _, u := range g.Neighbours(v) {
			if local[u] != none {
				part.adjacent = append(part.adjacent, local[u])
			}
		}
		part.start = append(part.start, int32(len(part.adjacent)))
	}
	for _, v := range vertices {
		local[v] = none
	}
	return part
}

// A core is a graph without its dense vertices.
type core struct {
	*Graph
	vertices, dense []int32 // as the whole graph numbers them
}

func newCore(g *Graph, m *Meter) core {
	c := core{Graph: g}
	if c.vertices, c.dense = g.splitDense(); len(c.dense) > 0 {
		c.Graph = g.part(c.vertices, filled(g.Vertices(), none))
	}
	m.Work += workPerPass * g.Size()
	return c
}

// order returns an order for the whole graph, or nil if it was stopped: the core by its stages, and then the rest.
func (c core) order(stage []uint8, m *Meter) []int32 {
	order := minimumDegree(c.Graph, stage, m)
	if order == nil {
		return nil
	}
	for k, v := range order {
		order[k] = c.vertices[v]
	}
	return append(order, c.dense...)
}

func filled(n, value int32) []int32 {
	list := make([]int32, n)
	for i := range list {
		list[i] = value
	}
	return list
}
