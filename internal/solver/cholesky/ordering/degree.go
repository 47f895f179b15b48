package ordering

import "slices"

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
	c := newCore(g, m)
	return c.order(make([]uint8, len(c.vertices)), m)
}

// minimumDegree orders g stage by stage, the highest first. A vertex may go before its stage if that adds no fill.
func minimumDegree(g *Graph, stage []uint8, m *Meter) []int32 {
	q := newQuotient(g, stage)
	for q.remaining > 0 {
		if m.isStopped() {
			return nil
		}
		if p := q.queue.pop(); p != none {
			m.Work += q.eliminate(p)
		} else {
			m.Work += q.openStage()
		}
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
	stage     []uint8
	open      int // the stage whose variables are in the queue
	score     []float32
	remaining int32 // the weight of all variables
	stamp     int64 // above every mark of an earlier step
	queue     buckets
	order     []int32
	sibling   []int32 // links the vertices of a variable in a ring
	// The variables of the newest element that have the same hash are chained.
	firstHashed, nextHashed []int32
}

func newQuotient(g *Graph, stage []uint8) *quotient {
	n := g.Vertices()
	q := &quotient{
		nodes: make([]node, n), stage: stage, open: none, score: make([]float32, n), remaining: n, stamp: absorbed + 2,
		pool:  append(make([]int32, 0, len(g.adjacent)+len(g.adjacent)/2+2*int(n)), g.adjacent...),
		queue: newBuckets(n), order: make([]int32, 0, n), sibling: make([]int32, n),
		firstHashed: filled(n, none), nextHashed: make([]int32, n),
	}
	for v := range n {
		q.nodes[v] = node{start: g.start[v], length: g.degree(v), weight: 1, degree: g.degree(v), mark: absorbed + 1}
		q.sibling[v], q.score[v] = v, meanFill(g.degree(v), 0, 1)
	}
	return q
}

// openStage queues the variables of the highest stage that has any, and returns the work done.
func (q *quotient) openStage() int64 {
	q.open = none
	for v, stage := range q.stage {
		if q.nodes[v].weight > 0 {
			q.open = max(q.open, int(stage))
		}
	}
	for v := int32(len(q.nodes)) - 1; v >= 0; v-- {
		if q.isOpen(v) && q.nodes[v].weight > 0 {
			q.queue.push(v, q.score[v])
		}
	}
	return workPerPass * int64(len(q.nodes))
}

func (q *quotient) isOpen(v int32) bool { return int(q.stage[v]) == q.open }

// dequeue takes a variable out of the queue, if it is there.
func (q *quotient) dequeue(v int32) {
	if q.isOpen(v) {
		q.queue.remove(v)
	}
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
	if kept == 0 {
		nodes[p].degree += variable.weight
		variable.length = 0
		q.dequeue(v)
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
			if other.length != kept.length || q.stage[u] != q.stage[first] || !q.isAllMarked(q.list(other)) {
				before = u
				continue
			}
			kept.weight += other.weight
			other.weight, other.length = 0, 0
			q.sibling[first], q.sibling[u] = q.sibling[u], q.sibling[first]
			q.nextHashed[before] = q.nextHashed[u]
			q.dequeue(u)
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
		q.score[v] = meanFill(variable.degree, joined, variable.weight)
		if q.isOpen(v) {
			q.queue.remove(v)
			q.queue.push(v, q.score[v])
		}
		list[kept] = v
		kept++
	}
	element.length = kept
	q.pool = q.pool[:element.start+kept]
}
