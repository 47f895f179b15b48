package ordering

import "math/rand/v2"

// A level is a graph whose vertices and edges each stand for some of a finer graph.
type level struct {
	Graph
	weight     []int32 // of each vertex
	edgeWeight []int32 // beside adjacent
	total      int32   // the weight of all vertices
}

func finestLevel(g *Graph) *level {
	return &level{*g, filled(g.Vertices(), 1), filled(int32(len(g.adjacent)), 1), g.Vertices()}
}

// cluster groups the vertices, mostly in pairs along heavy edges. It returns the cluster of each, and their number.
func (l *level) cluster(random *rand.Rand) (clusterOf []int32, clusters int32) {
	n := l.Vertices()
	heaviest := max(2, 2*l.total/coarsest)
	clusterOf = filled(n, none)
	weights := make([]int32, 0, n)
	// The vertices are visited at random, but block by block, which the caches prefer.
	var block [256]int32
	for from := int32(0); from < n; from += int32(len(block)) {
		visits := block[:min(int32(len(block)), n-from)]
		for k := range visits {
			other := random.Uint32N(uint32(k + 1))
			visits[k] = visits[other]
			visits[other] = from + int32(k)
		}
		for _, v := range visits {
			if clusterOf[v] != none {
				continue
			}
			mate := l.bestMate(v, clusterOf, weights, heaviest)
			if clusterOf[mate] == none {
				clusterOf[mate], weights = int32(len(weights)), append(weights, l.weight[mate])
			}
			if mate != v {
				clusterOf[v] = clusterOf[mate]
				weights[clusterOf[v]] += l.weight[v]
			}
		}
	}
	return clusterOf, int32(len(weights))
}

// takenRating scales the rating of a neighbour that has a cluster already. Joining it keeps the leaves of a star from
// being left over, but pairs make better levels.
const takenRating = 0.05

// bestMate returns the neighbour of v with the heaviest edge for the weight of its cluster, or v if all are too heavy.
func (l *level) bestMate(v int32, clusterOf, weights []int32, heaviest int32) int32 {
	mate, best := v, float32(0)
	room, edgeWeight := heaviest-l.weight[v], l.edgeWeight[l.start[v]:]
	for k, u := range l.Neighbours(v) {
		weight, edge := l.weight[u], float32(edgeWeight[k])
		rating := edge * edge
		if c := clusterOf[u]; c != none {
			weight = weights[c]
			rating *= takenRating
		}
		if rating > best*float32(weight) && weight <= room {
			mate, best = u, rating/float32(weight)
		}
	}
	return mate
}

// contract returns the level that has a vertex for each cluster.
func (l *level) contract(clusterOf []int32, clusters int32) *level {
	firstMember, nextMember := filled(clusters, none), make([]int32, len(clusterOf))
	for v, c := range clusterOf {
		nextMember[v], firstMember[c] = firstMember[c], int32(v)
	}
	start, weight := make([]int32, clusters+1), make([]int32, clusters)
	// The edges start at 1, so that a place of 0 lies before them all.
	adjacent, edgeWeight := make([]int32, len(l.adjacent)+1), make([]int32, len(l.adjacent)+1)
	place, end := make([]int32, clusters), int32(1) // of the last edge to each cluster
	for c := range clusters {
		from := end
		for v := firstMember[c]; v != none; v = nextMember[v] {
			weight[c] += l.weight[v]
			weights := l.edgeWeight[l.start[v]:]
			for k, u := range l.Neighbours(v) {
				other := clusterOf[u]
				if other == c {
					continue
				}
				at, grow := place[other], int32(0)
				if at < from {
					at, grow = end, 1
				}
				end += grow
				place[other], adjacent[at] = at, other
				edgeWeight[at] += weights[k]
			}
		}
		start[c+1] = end - 1
	}
	return &level{Graph{start, adjacent[1:end]}, weight, edgeWeight[1:end], l.total}
}
