package ordering

import (
	"math/rand/v2"
	"sync"
	"sync/atomic"
)

// Nested dissection (George 1973) finds a few vertices that separate the rest into two sides, and orders them last.
// No fill can join the sides, and each is ordered in the same way. Small parts are left to minimum degree, which
// sees the separators around them as its halo (Pellegrini, Roman and Amestoy 2000).

// A part is not dissected if it has at most smallestPart vertices, or one in mostParts of the whole graph. The
// separators above it then hold nearly all the work.
const smallestPart, mostParts = 120, 64

// NestedDissection returns an order for g, or nil if it was stopped. The order is the same for any number of threads.
func NestedDissection(g *Graph, threads int, m *Meter) []int32 {
	return g.withDenseLast(m, func(g *Graph) []int32 {
		order := make([]int32, g.Vertices())
		for v := range order {
			order[v] = int32(v)
		}
		d := dissection{graph: g, leaf: max(smallestPart, len(order)/mostParts)}
		d.idle.Store(int32(threads - 1))
		d.newDissector(m).dissect(order)
		return order
	})
}

// dissection is what the goroutines of a nested dissection share.
type dissection struct {
	graph *Graph
	leaf  int          // the most vertices in a part that is left to minimum degree
	idle  atomic.Int32 // threads
}

// A dissector is one of those goroutines.
type dissector struct {
	*dissection
	meter *Meter
	local []int32 // for Graph.part
}

func (d *dissection) newDissector(m *Meter) *dissector {
	return &dissector{d, m, filled(d.graph.Vertices(), none)}
}

// dissect puts the vertices of a part in their order of elimination.
func (d *dissector) dissect(part []int32) {
	if len(part) <= d.leaf || d.meter.isStopped() {
		d.orderLeaf(part)
		return
	}
	g := d.graph.part(part, d.local)
	d.meter.Work += workPerPass * g.Size()
	sides := g.splitComponents()
	if sides == nil {
		random := rand.New(rand.NewPCG(uint64(len(part)), uint64(part[0])))
		sides = bisect(g, random, d.meter)
	}
	var groups [separator + 1][]int32
	for k, side := range sides {
		groups[side] = append(groups[side], part[k])
	}
	if len(groups[left]) == 0 || len(groups[right]) == 0 {
		d.orderLeaf(part)
		return
	}
	middle := copy(part, groups[left])
	end := middle + copy(part[middle:], groups[right])
	copy(part[end:], groups[separator])
	d.dissectBoth(part[:middle], part[middle:end])
}

// dissectBoth dissects two parts, the first on another thread if one is idle.
func (d *dissector) dissectBoth(first, second []int32) {
	idle := d.idle.Load()
	if idle <= 0 || min(len(first), len(second)) <= d.leaf || !d.idle.CompareAndSwap(idle, idle-1) {
		d.dissect(first)
		d.dissect(second)
		return
	}
	// Whichever of the two ends first gives up its thread.
	var ended atomic.Bool
	run := func(by *dissector, part []int32) {
		if by.dissect(part); !ended.Swap(true) {
			d.idle.Add(1)
		}
	}
	other := d.newDissector(&Meter{Stop: d.meter.Stop})
	var both sync.WaitGroup
	both.Go(func() { run(other, first) })
	run(d, second)
	both.Wait()
	d.meter.Work += other.meter.Work
	d.meter.stopped = d.meter.stopped || other.meter.stopped
}

func (d *dissector) orderLeaf(part []int32) {
	if d.meter.stopped {
		return
	}
	g := d.graph.partWithHalo(part, d.local)
	d.meter.Work += workPerPass * g.Size()
	order := minimumDegree(g, int32(len(part)), d.meter)
	for k, v := range order {
		order[k] = part[v]
	}
	copy(part, order)
}

// splitComponents shares out the components of g between two sides, or returns nil if it is connected.
func (g *Graph) splitComponents() []side {
	const unseen = separator
	sides, queue := make([]side, g.Vertices()), make([]int32, 0, g.Vertices())
	for v := range sides {
		sides[v] = unseen
	}
	var size [2]int
	for root := range g.Vertices() {
		if sides[root] != unseen {
			continue
		}
		lighter := left
		if size[right] < size[left] {
			lighter = right
		}
		sides[root], queue = lighter, append(queue[:0], root)
		for k := 0; k < len(queue); k++ {
			for _, u := range g.Neighbours(queue[k]) {
				if sides[u] == unseen {
					sides[u], queue = lighter, append(queue, u)
				}
			}
		}
		size[lighter] += len(queue)
	}
	if size[right] == 0 {
		return nil
	}
	return sides
}
