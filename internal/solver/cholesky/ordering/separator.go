package ordering

import (
	"math"
	"math/rand/v2"
	"slices"
)

// A separator is found on several levels (Karypis and Kumar 1998). The graph is contracted again and again, a
// separator is grown in the smallest, and on the way back it is improved in each.

type side uint8

const (
	left side = iota
	right
	separator
)

const (
	// coarsest is the number of vertices at which contracting ends, and seeds the number of separators grown there.
	coarsest, seeds = 100, 3
	// fullestShare is the greatest share of the weight that one side may have. The graphs of linear programs often have
	// their small separators far from the middle.
	fullestShare = 0.85
	// mostLosses is the number of moves without a gain after which a pass ends.
	mostLosses = 300
)

// bisect returns the side of each vertex of a connected graph.
func bisect(g *Graph, random *rand.Rand, m *Meter) []side {
	b := bisector{random: random, meter: m, queue: newHeap(g.Vertices())}
	return b.separate(finestLevel(g)).sides
}

// A cut is a level in two sides, which no edge joins, and a separator.
type cut struct {
	sides    []side
	boundary []int32 // the vertices of the separator
	weight   [separator + 1]int32
}

// cost prefers small separators and even sides, and above all that neither side is too full.
func (c *cut) cost() float64 {
	l, r, s := float64(c.weight[left]), float64(c.weight[right]), float64(c.weight[separator])
	if l == 0 || r == 0 {
		return math.Inf(1)
	}
	excess := max(l, r) - fullestShare*(l+r+s)
	return s/(l*r) + max(excess, 0)
}

type bisector struct {
	random *rand.Rand
	meter  *Meter
	queue  heap
	log    []move // of the pass under way
}

// A move is a vertex that has changed sides, and where it was.
type move struct {
	vertex int32
	from   side
}

// separate returns a good cut of l.
func (b *bisector) separate(l *level) *cut {
	if l.Vertices() <= coarsest || b.meter.isStopped() {
		return b.growBest(l)
	}
	const workPerEntry = 14
	b.meter.Work += workPerEntry * l.Size()
	clusterOf, clusters := l.cluster(b.random)
	if stalled := l.Vertices() - l.Vertices()/10; clusters > stalled {
		return b.growBest(l)
	}
	coarse := b.separate(l.contract(clusterOf, clusters))
	c := &cut{sides: make([]side, l.Vertices()), weight: coarse.weight}
	for v, cluster := range clusterOf {
		if c.sides[v] = coarse.sides[cluster]; c.sides[v] == separator {
			c.boundary = append(c.boundary, int32(v))
		}
	}
	b.refine(l, c)
	return c
}

func (b *bisector) growBest(l *level) *cut {
	best := b.grow(l)
	for range seeds - 1 {
		if c := b.grow(l); c.cost() < best.cost() {
			best = c
		}
	}
	return best
}

// grow returns the best cut that it meets while the right side spreads from a random vertex.
func (b *bisector) grow(l *level) *cut {
	seed := b.random.Int32N(l.Vertices())
	c := &cut{sides: make([]side, l.Vertices()), boundary: []int32{seed}}
	c.sides[seed] = separator
	c.weight[left], c.weight[separator] = l.total-l.weight[seed], l.weight[seed]
	b.push(l, c, right, math.MaxInt)
	b.refine(l, c)
	return c
}

// refine pushes the separator to and fro until neither way gains.
func (b *bisector) refine(l *level, c *cut) {
	const mostPasses = 12
	to := left
	if c.weight[right] < c.weight[left] {
		to = right
	}
	for pass, failed := 0, 0; pass < mostPasses && failed < 2 && !b.meter.isStopped(); pass++ {
		failed++
		if b.push(l, c, to, min(3*len(c.boundary), mostLosses)) {
			failed = 0
		}
		to = left + right - to
	}
}

// push moves vertices from the separator to one side, each time the one that draws the least weight into it from the
// other. It goes on through losses, and then returns to the best cut that it met (Fiduccia and Mattheyses 1982). It
// reports whether that is a new one.
func (b *bisector) push(l *level, c *cut, to side, patience int) bool {
	other, fullest := left+right-to, int32(fullestShare*float64(l.total))
	b.log = b.log[:0]
	for _, v := range c.boundary {
		b.queue.push(v, b.gain(l, c, v, other))
	}
	best, bestWeight, bestMoves := c.cost(), c.weight, 0
	for losses := 0; len(b.queue.items) > 0 && losses < patience; losses++ {
		v := b.queue.pop()
		if c.weight[to]+l.weight[v] > fullest {
			break
		}
		b.move(l, c, v, to)
		for _, u := range l.Neighbours(v) {
			if c.sides[u] == other {
				b.draw(l, c, u)
			}
		}
		if cost := c.cost(); cost < best {
			best, bestWeight, bestMoves, losses = cost, c.weight, len(b.log), 0
		}
	}
	b.queue.clear()
	for _, m := range slices.Backward(b.log[bestMoves:]) {
		c.sides[m.vertex] = m.from
	}
	for _, m := range b.log[:bestMoves] {
		if m.from == other {
			c.boundary = append(c.boundary, m.vertex)
		}
	}
	c.boundary = slices.DeleteFunc(c.boundary, func(v int32) bool { return c.sides[v] != separator })
	c.weight = bestWeight
	return bestMoves > 0
}

// gain returns the weight that the separator loses if v leaves it and its neighbours on the other side join it.
func (b *bisector) gain(l *level, c *cut, v int32, other side) int32 {
	const workPerVertex = 40
	b.meter.Work += workPerVertex + workPerPass*int64(l.degree(v))
	gain := l.weight[v]
	for _, u := range l.Neighbours(v) {
		if c.sides[u] == other {
			gain -= l.weight[u]
		}
	}
	return gain
}

func (b *bisector) move(l *level, c *cut, v int32, to side) {
	b.log = append(b.log, move{v, c.sides[v]})
	c.weight[c.sides[v]] -= l.weight[v]
	c.weight[to] += l.weight[v]
	c.sides[v] = to
}

// draw moves v into the separator, whose other vertices need then not draw it.
func (b *bisector) draw(l *level, c *cut, v int32) {
	from := c.sides[v]
	b.move(l, c, v, separator)
	for _, u := range l.Neighbours(v) {
		if c.sides[u] == separator {
			b.queue.raise(u, l.weight[v])
		}
	}
	b.queue.push(v, b.gain(l, c, v, from))
}
