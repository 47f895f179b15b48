package domain

import (
	"slices"

	"github.com/simplex/simplex/internal/lp"
)

// Graph is the conflict graph of the binary columns: two literals are neighbours if they cannot both be true.
// It is found by probing, one literal at a time and only when asked, so it covers every kind of row.
type Graph struct {
	d          *Domain
	neighbours [][]Literal
	probed     []bool
	size       int
	count      []int32 // by literal; zero between uses

	// Known, if not nil, gives the neighbours of a literal in place of probing.
	Known func(l Literal) []Literal
	// Implications are the bounds on other than binary columns that the probed literals imply.
	Implications []Implication
}

// Implication says that Then holds where If is true.
type Implication struct {
	If   Literal
	Then Bound
}

// mostEdges bounds the memory of a graph.
const mostEdges = 1 << 24

// NewGraph returns the graph of d, with nothing probed.
func NewGraph(d *Domain) *Graph {
	size := len(d.local)
	return &Graph{d: d, neighbours: make([][]Literal, size), probed: make([]bool, size), count: make([]int32, size)}
}

// Neighbours returns the known neighbours of a literal. At level zero it first probes one that has not been
// probed. If the literal cannot be true, that is left for Settle.
func (g *Graph) Neighbours(l Literal) []Literal {
	d := g.d
	if g.probed[l] || d.Level() > 0 || g.size > mostEdges || d.IsFixed(l.Column()) {
		return g.neighbours[l]
	}
	g.probed[l] = true
	if g.Known != nil {
		g.neighbours[l] = g.Known(l)
		g.size += len(g.neighbours[l])
		return g.neighbours[l]
	}
	from := len(d.trail)
	if d.Try(l.True()) {
		list := make([]Literal, 0, len(d.trail)-from-1)
		for place := from + 1; place < len(d.trail); place++ {
			if b := d.trail[place].Bound; d.IsBinary(b.Literal.Column()) {
				list = append(list, b.Literal.Opposite())
			} else if d.latest[b.Literal] == int32(place) && d.global[b.Literal] > -lp.Inf {
				g.Implications = append(g.Implications, Implication{l, b})
				g.size += 6
			}
		}
		g.neighbours[l] = list
		g.size += len(list)
	} else {
		d.Impose(l.Opposite().True())
	}
	d.Backtrack(0)
	return g.neighbours[l]
}

// Extend adds to a clique, greedily in the given order, literals that are neighbours of all its members.
// It stops early once the work reaches end.
func (g *Graph) Extend(clique []Literal, order func(a, b Literal) int, end int) []Literal {
	candidates := slices.DeleteFunc(slices.Clone(g.Neighbours(clique[0])), func(l Literal) bool { return g.d.IsFixed(l.Column()) })
	for _, member := range clique[1:] {
		if len(candidates) == 0 || !g.d.Meter.Within(end) {
			return clique
		}
		candidates = g.keepNeighbours(candidates, member)
	}
	slices.SortFunc(candidates, order)
	for len(candidates) > 0 && g.d.Meter.Within(end) {
		clique = append(clique, candidates[0])
		if candidates = candidates[1:]; len(candidates) > 0 {
			candidates = g.keepNeighbours(candidates, clique[len(clique)-1])
		}
	}
	return clique
}

func (g *Graph) keepNeighbours(candidates []Literal, of Literal) []Literal {
	neighbours := g.Neighbours(of)
	for _, l := range candidates {
		g.count[l] = 1
	}
	for _, l := range neighbours {
		g.count[l] *= 2
	}
	g.d.Meter.Work += len(neighbours) + 3*len(candidates)
	kept := candidates[:0]
	for _, l := range candidates {
		if g.count[l] > 1 {
			kept = append(kept, l)
		}
		g.count[l] = 0
	}
	return kept
}

// CliqueRow returns the row that lets at most one of the literals be true. They are of different columns.
func CliqueRow(clique []Literal) lp.Row {
	row := lp.Row{Index: make([]int32, len(clique)), Value: make([]float64, len(clique)), Lower: -lp.Inf, Upper: 1}
	for k, l := range clique {
		row.Index[k], row.Value[k] = int32(l.Column()), l.Sign()
		row.Upper -= float64(l & 1)
	}
	return row
}
