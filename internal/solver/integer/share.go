package integer

import (
	"cmp"
	"slices"

	"github.com/simplex/simplex/internal/solver/integer/branching"
	"github.com/simplex/simplex/internal/solver/integer/control"
	"github.com/simplex/simplex/internal/solver/integer/domain"
)

// This file has what passes between the workers at a synchronization point.

func (c *coordinator) shareIncumbent() {
	best := slices.MinFunc(c.runners, func(a, b *runner) int { return cmp.Compare(a.incumbent.objective, b.incumbent.objective) }).incumbent
	for _, r := range c.runners {
		r.incumbent = best
	}
	c.report()
}

// shareKnowledge passes on the pseudocosts, what holds globally, a wish to restart and, in the tree, the nogoods.
func (c *coordinator) shareKnowledge() {
	pseudocosts := make([]*branching.Pseudocosts, len(c.runners))
	domains := make([]*domain.Domain, len(c.runners))
	for k, r := range c.runners {
		pseudocosts[k], domains[k] = r.pseudocosts, r.worker.d
	}
	for _, from := range c.runners {
		from.pseudocosts.PassOn(pseudocosts)
		source := from.worker
		if c.runners[0].worker.tree.started {
			source.d.PassOnNogoods(domains)
		}
		for _, to := range c.runners {
			for k := from.shared; k < source.d.GlobalChanges(); k++ {
				to.worker.d.Impose(source.d.Change(k))
			}
			if source.d.IsRefuted() {
				to.worker.d.Refute()
			}
			to.worker.tree.leaving = to.worker.tree.leaving || source.tree.leaving
		}
		from.shared = source.d.GlobalChanges()
	}
}

// dealNodes spreads the best open nodes evenly. It reports whether every worker has something to do.
func (c *coordinator) dealNodes() (busy bool) {
	const dealt = 4 // from each queue
	var nodes []*node
	var trees []*tree
	for _, r := range c.runners {
		t := r.worker.tree
		trees = append(trees, t)
		if len(t.open) == 0 && len(t.stack) > 1 {
			t.open.push(t.stack[0].node)
			t.stack = slices.Delete(t.stack, 0, 1)
		}
		for range dealt + len(t.open)/64 {
			if n := t.popOpen(); n != nil {
				nodes = append(nodes, n)
			}
		}
	}
	slices.SortStableFunc(nodes, func(a, b *node) int { return cmp.Compare(a.priority, b.priority) })
	load := func(t *tree) int { return len(t.open) + control.Count(t.current != nil) }
	slices.SortStableFunc(trees, func(a, b *tree) int { return cmp.Compare(load(a), load(b)) })
	for k, n := range nodes {
		trees[k%len(trees)].open.push(n)
	}
	return !slices.ContainsFunc(trees, func(t *tree) bool { return len(t.open) == 0 })
}

// defaultTreeBytes is the memory that the tree may take.
const defaultTreeBytes = 1 << 30

// limitMemory has the search go depth first when the tree has taken most of its memory, which keeps the number of open
// nodes where it is. If the tree goes on growing downwards until it has taken all, the search stops.
func (c *coordinator) limitMemory() {
	if c.runners[0].worker == nil {
		return
	}
	const (
		liveShare       = 0.4 // the collector lets the heap grow to twice what is live, and more while it runs
		depthFirstShare = 0.75
	)
	bytes, limit := 0, liveShare*float64(cmp.Or(c.options.TreeBytes, defaultTreeBytes))
	for _, r := range c.runners {
		bytes += r.worker.tree.bytes()
	}
	for _, r := range c.runners {
		t := r.worker.tree
		t.mostBytes = t.bytes() + (int(depthFirstShare*limit)-bytes)/len(c.runners)
	}
	c.treeIsFull = c.treeIsFull || c.runners[0].worker.tree.started && float64(bytes) > limit
}
