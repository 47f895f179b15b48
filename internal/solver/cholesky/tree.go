package cholesky

import "github.com/simplex/simplex/internal/solver/cholesky/ordering"

// none stands for no column or panel.
const none = -1

// tree is the elimination tree of a graph in some order. A column is a position in that order.
type tree struct {
	order  []int32 // the vertex of each column
	parent []int32
	count  []int32 // the entries in each column of L, with the diagonal
}

// newTree returns the tree of an order with the same fill as the given one, in which each subtree is a run of columns.
func newTree(g *ordering.Graph, order []int32) *tree {
	t := &tree{order: order, count: make([]int32, len(order))}
	t.findParents(g)
	t.postorder()
	t.countColumns(g)
	t.postorder()
	return t
}

func inverse(order []int32) []int32 {
	position := make([]int32, len(order))
	for k, v := range order {
		position[v] = int32(k)
	}
	return position
}

func filled(n int, value int32) []int32 {
	list := make([]int32, n)
	for i := range list {
		list[i] = value
	}
	return list
}

// findParents makes each column the parent of the roots of the subtrees in which its row has entries (Liu 1986).
func (t *tree) findParents(g *ordering.Graph) {
	column, ancestor := inverse(t.order), filled(len(t.order), none)
	t.parent = filled(len(t.order), none)
	for j := range g.Vertices() {
		for _, v := range g.Neighbours(t.order[j]) {
			for i := column[v]; i < j; {
				next := ancestor[i]
				ancestor[i] = j
				if next == none {
					t.parent[i] = j
					break
				}
				i = next
			}
		}
	}
}

// postorder renumbers the columns so that each follows its descendants directly. Of its children the one with the
// greatest count comes last, as that is the most likely to share its supernode.
func (t *tree) postorder() {
	n := len(t.order)
	size, lastChild := filled(n, 1), filled(n, none)
	for j, parent := range t.parent {
		if parent == none {
			continue
		}
		size[parent] += size[j]
		if last := lastChild[parent]; last == none || t.count[j] >= t.count[last] {
			lastChild[parent] = int32(j)
		}
	}
	// Subtrees are placed from the back. The next child of j, other than its last, ends just before end[j].
	moved, end, rootsEnd := make([]int32, n), make([]int32, n), int32(n)
	for j := int32(n) - 1; j >= 0; j-- {
		switch parent := t.parent[j]; {
		case parent == none:
			moved[j] = rootsEnd - 1
			rootsEnd -= size[j]
		case lastChild[parent] == j:
			moved[j] = moved[parent] - 1
		default:
			moved[j] = end[parent] - 1
			end[parent] -= size[j]
		}
		if last := lastChild[j]; last != none {
			end[j] = moved[j] - size[last]
		}
	}
	order, parent, count := size, lastChild, end // their memory, which is free again
	for j, to := range moved {
		order[to], parent[to], count[to] = t.order[j], none, t.count[j]
		if t.parent[j] != none {
			parent[to] = moved[t.parent[j]]
		}
	}
	t.order, t.parent, t.count = order, parent, count
}

// countColumns counts the entries of L without finding them (Gilbert, Ng and Peyton 1994). The entries of a row form
// a subtree. A column's count is the number of these that it lies in, and so the sum over its descendants of 1 for
// each leaf of such a subtree, -1 for each place where two successive leaves meet, and -1 above each root.
func (t *tree) countColumns(g *ordering.Graph) {
	n := len(t.order)
	column, firstDescendant := inverse(t.order), filled(n, none)
	for j, parent := range t.parent {
		if firstDescendant[j] == none {
			firstDescendant[j] = int32(j)
			t.count[j]++
		}
		if parent != none {
			t.count[parent]--
			if firstDescendant[parent] == none {
				firstDescendant[parent] = firstDescendant[j]
			}
		}
	}
	lastLeaf, ancestor := filled(n, none), filled(n, none)
	for j := range int32(n) {
		for _, v := range g.Neighbours(t.order[j]) {
			row := column[v]
			if row < j || lastLeaf[row] >= firstDescendant[j] {
				continue
			}
			t.count[j]++
			if lastLeaf[row] != none {
				t.count[findRoot(ancestor, lastLeaf[row])]--
			}
			lastLeaf[row] = j
		}
		ancestor[j] = t.parent[j]
	}
	for j, parent := range t.parent {
		if parent != none {
			t.count[parent] += t.count[j]
		}
	}
}

// findRoot follows ancestor from j to its end, and shortens the path for next time.
func findRoot(ancestor []int32, j int32) int32 {
	root := j
	for ancestor[root] != none {
		root = ancestor[root]
	}
	for j != root {
		next := ancestor[j]
		ancestor[j] = root
		j = next
	}
	return root
}
