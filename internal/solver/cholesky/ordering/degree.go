package ordering

import (
	"math"
	"slices"
)

// The approximate minimum degree method (Amestoy, Davis and Duff 1996) never writes fill down. An eliminated vertex
// becomes an element, which lists the vertices that it has joined, and absorbs the elements that it touched. A vertex
// not yet eliminated is a variable, and lists its elements and then its other neighbours. Variables with equal
// lists merge into one of greater weight. The degree of a variable is not counted but bounded from above, by adding
// up what each of its elements has outside the newest one.
//
// The next pivot is the variable with the least approximate mean fill (Rothberg and Eisenstat 1998): the pairs of its
// neighbours that the newest element has not joined already, for each vertex that it stands for.

// MinimumDegree returns an order for g, or nil if it was stopped.
func MinimumDegree(g *Graph, m *Meter) []int32 {
	return g.withDenseLast(m, func(g *Graph) []int32 { return minimumDegree(g, g.Vertices(), m) })
}

// minimumDegree orders the vertices below free. The others are the halo: they count as neighbours, but stay.
func minimumDegree(g *Graph, free int32, m *Meter) []int32 {
	q := newQuotient(g, free)
	for len(q.order) < int(free) && !m.isStopped() {
		m.Work += q.eliminate(q.queue.pop())
	}
	return q.order
}

// A node is a variable or an element.
type node struct {
	start, length int32 // of its list in the pool; no length once merged or absorbed
	elements      int32 // how many of a variable's list are elements
	// weight is the number of vertices that a variable stands for. It is negated while the variable is in the newest
	// element, and zero for all that is not a variable.
	weight int32
	degree int32 // the weight of a variable's neighbours, at most; the weight of an element's variables
	hash   int32 // of a variable's list
	// mark, less the quotient's stamp, is the weight that an element has outside the newest one. It is absorbed for an
	// element that is gone.
	mark int64
}

const absorbed = 0

// quotient is the graph in the course of elimination.
type quotient struct {
	nodes     []node
	pool      []int32
	free      int32
	remaining int32 // the weight of all variables
	stamp     int64 // above every mark of an earlier step
	queue     buckets
	order     []int32
	sibling   []int32 // links the vertices of a variable in a ring
	// The variables of the newest element that have the same hash are chained.
	firstHashed, nextHashed []int32
}

func newQuotient(g *Graph, free int32) *quotient {
	n := g.Vertices()
	q := &quotient{
		nodes: make([]node, n), free: free, remaining: n, stamp: absorbed + 2,
		pool:  append(make([]int32, 0, len(g.adjacent)+len(g.adjacent)/2+2*int(n)), g.adjacent...),
		queue: newBuckets(free), order: make([]int32, 0, n), sibling: make([]int32, n),
		firstHashed: filled(n, none), nextHashed: make([]int32, n),
	}
	for v := n - 1; v >= 0; v-- {
		q.nodes[v] = node{start: g.start[v], length: g.degree(v), weight: 1, degree: g.degree(v), mark: absorbed + 1}
		q.sibling[v] = v
		if v < free {
			q.queue.push(v, meanFill(g.degree(v), 0, 1))
		}
	}
	return q
}

// meanFill scores a variable of the given degree, of whose neighbours some are joined already.
func meanFill(degree, joined, weight int32) float32 {
	d, c := float32(degree), float32(joined)
	return (d - c) * (d + c - 1) / float32(2*weight)
}

func (q *quotient) list(v *node) []int32 { return q.pool[v.start:][:v.length] }

// eliminate turns the variable p into an element, and returns the work done.
func (q *quotient) eliminate(p int32) (work int64) {
	const workPerVariable, workPerEntry = 30, 4
	q.emit(p)
	joined := q.formElement(p)
	q.measureElements(joined)
	for _, v := range joined {
		work += workPerVariable + workPerEntry*int64(q.nodes[v].length)
		q.updateVariable(v, p)
	}
	q.stamp += int64(len(q.nodes)) + 1
	for _, v := range joined {
		q.mergeEquals(v)
	}
	q.requeue(p)
	return work + workPerVariable
}

// emit appends the vertices of a variable to the order.
func (q *quotient) emit(p int32) {
	for v := q.sibling[p]; ; v = q.sibling[v] {
		q.order = append(q.order, v)
		q.remaining--
		if v == p {
			break
		}
	}
	q.nodes[p].weight = 0
}

// formElement gives p the list of all the variables that it reaches, and returns that list.
func (q *quotient) formElement(p int32) []int32 {
	if cap(q.pool)-len(q.pool) < int(q.remaining) {
		q.compact()
	}
	pivot, start := &q.nodes[p], len(q.pool)
	pivot.degree = 0
	list := q.list(pivot)
	for _, e := range list[:pivot.elements] {
		element := &q.nodes[e]
		q.join(pivot, q.list(element))
		element.mark, element.length = absorbed, 0
	}
	q.join(pivot, list[pivot.elements:])
	pivot.start, pivot.length = int32(start), int32(len(q.pool)-start)
	return q.pool[start:]
}

// join adds variables to the element at the end of the pool, unless it has them.
func (q *quotient) join(element *node, variables []int32) {
	for _, v := range variables {
		if variable := &q.nodes[v]; variable.weight > 0 {
			element.degree += variable.weight
			variable.weight = -variable.weight
			q.pool = append(q.pool, v)
		}
	}
}

// compact moves the lists that are in use to a new pool.
func (q *quotient) compact() {
	pool := make([]int32, 0, cap(q.pool))
	for v := range q.nodes {
		list := q.list(&q.nodes[v])
		q.nodes[v].start = int32(len(pool))
		pool = append(pool, list...)
	}
	q.pool = slices.Grow(pool, int(q.remaining))
}

// measureElements marks each element of the joined variables with the weight that it has besides them.
func (q *quotient) measureElements(joined []int32) {
	nodes, stamp := q.nodes, q.stamp
	for _, v := range joined {
		variable := &nodes[v]
		weight := int64(-variable.weight)
		for _, e := range q.pool[variable.start:][:variable.elements] {
			if element := &nodes[e]; element.mark >= stamp {
				element.mark -= weight
			} else if element.mark != absorbed {
				element.mark = stamp + int64(element.degree) - weight
			}
		}
	}
}

// updateVariable rids the list of v of what the new element p covers, adds p, and bounds the degree outside p.
// If nothing is left but p, then v is eliminated with it.
func (q *quotient) updateVariable(v, p int32) {
	nodes, variable := q.nodes, &q.nodes[v]
	list := q.list(variable)
	kept, outside, hash := 0, int64(0), uint32(0)
	for _, e := range list[:variable.elements] {
		if element := &nodes[e]; element.mark > q.stamp {
			outside += element.mark - q.stamp
			hash += uint32(e)
			list[kept] = e
			kept++
		} else {
			element.mark, element.length = absorbed, 0
		}
	}
	elements := kept
	for _, u := range list[variable.elements:] {
		if weight := nodes[u].weight; weight > 0 {
			outside += int64(weight)
			hash += uint32(u)
			list[kept] = u
			kept++
		}
	}
	if kept == 0 && v < q.free {
		nodes[p].degree += variable.weight
		variable.length = 0
		q.queue.remove(v)
		q.emit(v)
		return
	}
	// There is room for p, as v was reached through p or through an element that p has absorbed.
	list[kept] = list[elements]
	list[elements] = p
	variable.elements, variable.length = int32(elements+1), int32(kept+1)
	variable.degree = int32(min(int64(variable.degree), outside))
	variable.hash = int32(hash % uint32(len(nodes)))
	q.nextHashed[v], q.firstHashed[variable.hash] = q.firstHashed[variable.hash], v
}

// mergeEquals merges the variables with equal lists among those that have the hash of v.
func (q *quotient) mergeEquals(v int32) {
	nodes := q.nodes
	first := q.firstHashed[nodes[v].hash]
	q.firstHashed[nodes[v].hash] = none
	for ; first != none && q.nextHashed[first] != none; first = q.nextHashed[first] {
		kept := &nodes[first]
		for _, u := range q.list(kept) {
			nodes[u].mark = q.stamp
		}
		for before, u := first, q.nextHashed[first]; u != none; u = q.nextHashed[u] {
			other := &nodes[u]
			if other.length != kept.length || (u < q.free) != (first < q.free) || !q.isAllMarked(q.list(other)) {
				before = u
				continue
			}
			kept.weight += other.weight
			other.weight, other.length = 0, 0
			q.sibling[first], q.sibling[u] = q.sibling[u], q.sibling[first]
			q.nextHashed[before] = q.nextHashed[u]
			if u < q.free {
				q.queue.remove(u)
			}
		}
		q.stamp++
	}
}

func (q *quotient) isAllMarked(list []int32) bool {
	for _, u := range list {
		if q.nodes[u].mark != q.stamp {
			return false
		}
	}
	return true
}

// requeue gives the variables of the new element p their degrees and scores, and drops from it those that are gone.
func (q *quotient) requeue(p int32) {
	element := &q.nodes[p]
	list, kept := q.list(element), int32(0)
	for _, v := range list {
		variable := &q.nodes[v]
		if variable.weight == 0 {
			continue
		}
		variable.weight = -variable.weight
		joined := element.degree - variable.weight
		variable.degree = min(variable.degree+joined, q.remaining-variable.weight)
		if v < q.free {
			q.queue.remove(v)
			q.queue.push(v, meanFill(variable.degree, joined, variable.weight))
		}
		list[kept] = v
		kept++
	}
	element.length = kept
	q.pool = q.pool[:element.start+kept]
}

// buckets is a priority queue that tells scores apart if they differ by a few percent. Among equals, the last in is
// the first out.
type buckets struct {
	// links holds a ring for each bucket. The vertices come first, and then the heads of the rings.
	links        []link
	heads, least int32
}

type link struct{ previous, next int32 }

// The bucket of a score is the exponent of one more than it, and the leading bits of the mantissa.
const (
	bucketBits  = 5
	bucketCount = 64 << bucketBits
)

func newBuckets(n int32) buckets {
	b := buckets{links: make([]link, n+bucketCount), heads: n, least: n}
	for head := n; head < n+bucketCount; head++ {
		b.links[head] = link{head, head}
	}
	return b
}

func (b *buckets) push(v int32, score float32) {
	const mantissaBits = 23
	head := b.heads + int32((math.Float32bits(1+score)-math.Float32bits(1))>>(mantissaBits-bucketBits))
	next := b.links[head].next
	b.links[v] = link{head, next}
	b.links[head].next, b.links[next].previous = v, v
	b.least = min(b.least, head)
}

func (b *buckets) remove(v int32) {
	l := b.links[v]
	b.links[l.previous].next, b.links[l.next].previous = l.next, l.previous
}

func (b *buckets) pop() int32 {
	for b.links[b.least].next == b.least {
		b.least++
	}
	v := b.links[b.least].next
	b.remove(v)
	return v
}
