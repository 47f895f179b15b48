package integer

import (
	"container/heap"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/domain"
	"github.com/simplex/simplex/internal/solver/integer/relax"
)

// A node is its parent with one more bound. Once it has children it is never modified, so any thread can read it.
type node struct {
	parent *node
	depth  int
	// runaway says that the node is so deep that its branch may go on for ever, along a column without a bound.
	// Such nodes are searched breadth first.
	runaway  bool
	decision domain.Bound
	deduced  []domain.Bound // what its relaxation showed, which propagation would not find again

	bound, priority float64
	basis           *relax.Basis // the parent's, until the node has been solved
	// The parent's objective, and how far the decision moves the column from its value there. The distance is
	// zero if the pseudocosts have nothing to learn.
	parentObjective, distance float64
}

// bytes returns about how much memory an open node holds on to.
func (n *node) bytes() int {
	size := 200
	if n.parent != nil {
		size += n.basis.Bytes() + 16*len(n.parent.deduced)
	}
	return size
}

// nodeQueue is the open nodes by priority, least first.
type nodeQueue struct {
	nodes nodeHeap
	bytes int
}

func (q *nodeQueue) push(n *node) {
	heap.Push(&q.nodes, n)
	q.bytes += n.bytes()
}

// pop returns the first node whose bound is within the cutoff, and drops those before it. It returns nil if there is none.
func (q *nodeQueue) pop(cutoff float64) *node {
	for len(q.nodes) > 0 {
		n, _ := heap.Pop(&q.nodes).(*node)
		if q.bytes -= n.bytes(); n.bound <= cutoff {
			return n
		}
	}
	return nil
}

func (q *nodeQueue) leastBound() float64 {
	least := lp.Inf
	for _, n := range q.nodes {
		least = min(least, n.bound)
	}
	return least
}

type nodeHeap []*node

func (h nodeHeap) Len() int { return len(h) }

func (h nodeHeap) Less(a, b int) bool {
	if h[a].priority != h[b].priority {
		return h[a].priority < h[b].priority
	}
	if h[a].runaway || h[b].runaway {
		return h[a].depth < h[b].depth
	}
	return h[a].depth > h[b].depth
}

func (h nodeHeap) Swap(a, b int) { h[a], h[b] = h[b], h[a] }

func (h *nodeHeap) Push(n any) { *h = append(*h, n.(*node)) }

func (h *nodeHeap) Pop() any {
	last := len(*h) - 1
	n := (*h)[last]
	(*h)[last], *h = nil, (*h)[:last]
	return n
}
