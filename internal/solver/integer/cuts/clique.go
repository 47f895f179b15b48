package cuts

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/simplex/simplex/internal/solver/integer/control"
	"github.com/simplex/simplex/internal/solver/integer/domain"
)

// mostVertices bounds the part of the conflict graph that is searched for cliques.
const mostVertices = 4096

// separateByProbing finds the cuts of the conflict graph.
func (s *Separator) separateByProbing(end int) {
	work := end - s.meter.Work
	s.probeFractional(end)
	s.limits.choose(s.d, s.graph, s.lp.X)
	if s.parts.Has(control.ImpliedBoundCuts) {
		s.separateImpliedBounds(s.meter.Work + work)
	}
	if s.parts.Has(control.CliqueCuts) {
		s.separateCliques(s.meter.Work + work)
	}
}

// probeFractional has the graph probe both values of the fractional binaries.
func (s *Separator) probeFractional(end int) {
	s.vertices = s.vertices[:0]
	for _, j := range s.fractional {
		if s.d.IsBinary(int(j)) && len(s.vertices) < mostVertices {
			s.vertices = append(s.vertices, domain.Plus(int(j)), domain.Minus(int(j)))
		}
	}
	x := s.lp.X
	slices.SortFunc(s.vertices, func(a, b domain.Literal) int { return cmp.Compare(b.Truth(x), a.Truth(x)) })
	for k, l := range s.vertices {
		if !s.meter.Within(end) {
			s.vertices = s.vertices[:k]
			return
		}
		s.graph.Neighbours(l)
	}
}

// separateCliques grows a clique from each fractional literal, taking the truest neighbours first. One that
// is more than 1 at the point is made maximal with the literals that are zero, and offered.
func (s *Separator) separateCliques(end int) {
	x, words := s.lp.X, (len(s.vertices)+63)/64
	edges := s.edgesAmongVertices(words)
	candidates, uses := make([]uint64, words), make([]int, len(s.vertices))
	var members []int
	var clique []domain.Literal
	byCost := func(a, b domain.Literal) int {
		return cmp.Compare(a.Sign()*s.lp.Engine.ReducedCost(a.Column()), b.Sign()*s.lp.Engine.ReducedCost(b.Column()))
	}
	const mostUses = 2 // a literal that is in so many cuts starts no further one
	for seed := range s.vertices {
		if uses[seed] >= mostUses || !s.meter.Within(end) {
			continue
		}
		members = append(members[:0], seed)
		weight := s.vertices[seed].Truth(x)
		copy(candidates, edges[seed*words:])
		for w := 0; w < words; {
			if candidates[w] == 0 {
				w++
				continue
			}
			next := 64*w + bits.TrailingZeros64(candidates[w])
			members, weight = append(members, next), weight+s.vertices[next].Truth(x)
			for k, word := range edges[next*words:][:words] {
				candidates[k] &= word
			}
		}
		s.meter.Work += (20 + words) * len(members)
		const leastViolation = 0.02
		if weight < 1+leastViolation {
			continue
		}
		clique = clique[:0]
		for _, member := range members {
			clique = append(clique, s.vertices[member])
			uses[member]++
		}
		limit := 1.0
		for _, l := range s.graph.Extend(clique, byCost, end) {
			s.scratch.add(int32(l.Column()), l.Sign())
			limit -= float64(l & 1)
		}
		s.finish(limit)
	}
}

// edgesAmongVertices returns a row of bits for each vertex.
func (s *Separator) edgesAmongVertices(words int) []uint64 {
	if s.vertexOf == nil {
		s.vertexOf = make([]int32, 2*len(s.lp.X))
	}
	for k, l := range s.vertices {
		s.vertexOf[l] = int32(k + 1)
	}
	edges := make([]uint64, words*len(s.vertices))
	for a, l := range s.vertices {
		neighbours := s.graph.Neighbours(l)
		for _, neighbour := range neighbours {
			if b := int(s.vertexOf[neighbour]) - 1; b >= 0 {
				edges[a*words+b/64] |= 1 << (b % 64)
				edges[b*words+a/64] |= 1 << (a % 64)
			}
		}
		s.meter.Work += words + len(neighbours)
	}
	for _, l := range s.vertices {
		s.vertexOf[l] = 0
	}
	return edges
}
