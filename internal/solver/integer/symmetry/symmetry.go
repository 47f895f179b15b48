// Package symmetry finds permutations of the columns that leave a problem as it is, and rows that keep only some
// of the points that they make alike.
//
// It picks a chain of leaders. The orbit of a leader is the columns to which it can be taken by the permutations
// that fix the leaders before it. Any point can be permuted, leader by leader, until each leader is the largest of
// its orbit, so that may be required (Liberti and Ostrowski, 2014; Salvagnin, 2018).
package symmetry

import (
	"slices"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/control"
	"github.com/simplex/simplex/internal/solver/integer/domain"
)

// A link of the chain is a leader, with the colouring in which it was chosen and the one that singles it out.
type link struct {
	leader        int
	before, after colouring
}

// Rows returns rows that together keep an optimum of p, found with about the given work at most. The first are those of
// the leaders. The lexicographic ones rule out far more mirror images, but make it harder to find a point.
func Rows(p *lp.Problem, meter *control.Meter, work int) (rows, lexicographic []lp.Row) {
	g := newGraph(p, meter)
	end := meter.Work + work
	g.pickChain(meter.Work + work/3)

	orbits, order := newOrbits(p.Cols()), g.integerOrder()
	// follows[j] is the leader that column j has been put below.
	follows := slices.Repeat([]int{-1}, p.Cols())
	for k, l := range slices.Backward(g.chain) {
		cell := g.cell(l.before, l.leader)
		for _, j := range cell {
			if orbits.find(j) != orbits.find(l.leader) && meter.Within(end) {
				image := g.permutation(k, j)
				for from, to := range image {
					orbits.join(from, to)
				}
				if row, ok := lexicographicRow(p, order, image); ok {
					lexicographic = append(lexicographic, row)
				}
			}
		}
		for _, j := range cell {
			isImplied := follows[j] >= 0 && orbits.find(follows[j]) == orbits.find(l.leader)
			if j != l.leader && p.Integer[j] && orbits.find(j) == orbits.find(l.leader) && !isImplied {
				rows = append(rows, lp.Row{Index: []int32{int32(j), int32(l.leader)}, Value: []float64{1, -1}, Lower: -lp.Inf})
				follows[j] = l.leader
			}
		}
	}
	return rows, lexicographic
}

// pickChain singles out columns until all differ, or the work reaches end.
func (g *graph) pickChain(end int) {
	var d *domain.Domain
	for c := g.refine(g.firstColouring()); g.meter.Within(end); {
		cells := g.cells(c)
		if len(cells) == 0 || d == nil && !g.isWidespread(cells) {
			return
		}
		if d == nil {
			d = domain.New(g.p, g.p.RowList(), g.meter)
		}
		leader := g.pickLeader(d, cells, end)
		after := g.single(c, leader)
		g.chain, c = append(g.chain, link{leader, c, after}), after
	}
}

// isWidespread reports whether enough of the integers are in cells for symmetry to matter.
func (g *graph) isWidespread(cells [][]int) bool {
	const leastShare = 0.2
	alike, all := 0, 0
	for _, cell := range cells {
		if g.p.Integer[cell[0]] {
			alike += len(cell)
		}
	}
	for _, isInteger := range g.p.Integer {
		if isInteger {
			all++
		}
	}
	return float64(alike) > leastShare*float64(all)
}

// pickLeader prefers a cell of which exactly one binary is 1, such as the bins that an item may go to. Its leader
// is then fixed, and the more that fixes in turn the better. Otherwise it takes the longest integer column.
func (g *graph) pickLeader(d *domain.Domain, cells [][]int, end int) int {
	best, bestScore := 0, -1
	const forcing, integer = 1 << 30, 1 << 29
	for _, cell := range cells {
		j := cell[0]
		score := int(g.p.A.Start[j+1] - g.p.A.Start[j])
		if g.p.Integer[j] && !d.IsFixed(j) {
			score += integer
		}
		if d.IsBinary(j) && g.meter.Within(end) {
			if fixed := exactlyOne(d, cell); fixed > 0 {
				score = forcing + fixed
			}
		}
		if score > bestScore {
			best, bestScore = j, score
		}
	}
	if bestScore > forcing {
		d.Assume(domain.AtLeast(best, 1))
		d.Propagate()
	}
	return best
}

// exactlyOne returns how many bounds change when the first of some binaries is 1, if propagation shows that
// exactly one of them is, and otherwise zero.
func exactlyOne(d *domain.Domain, cell []int) int {
	defer d.Backtrack(0)
	before := d.Changes()
	if !d.Try(domain.AtLeast(cell[0], 1)) || slices.ContainsFunc(cell[1:], func(j int) bool { return d.Upper(j) > 0 }) {
		return 0
	}
	changes := d.Changes() - before
	d.Backtrack(0)
	for _, j := range cell {
		if !d.Try(domain.AtMost(j, 0)) {
			return changes
		}
	}
	return 0
}

// orbits is a union-find structure over the columns.
type orbits []int

func newOrbits(size int) orbits {
	o := make(orbits, size)
	for j := range o {
		o[j] = j
	}
	return o
}

func (o orbits) find(j int) int {
	for o[j] != j {
		o[j] = o[o[j]]
		j = o[j]
	}
	return j
}

func (o orbits) join(a, b int) { o[o.find(a)] = o.find(b) }
