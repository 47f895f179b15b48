package presolve

import (
	"cmp"
	"math"
	"slices"

	"github.com/simplex/simplex/internal/solver/integer/domain"
)

// A clique is some literals of binaries of which at most one is true, as a row says.
type clique struct {
	literals []domain.Literal
	row      int32
	stays    bool // it has been merged, or its row says more
}

// cliqueMerger extends cliques with the literals that conflict with all their members. An extension is kept if it
// makes other rows redundant, and those go.
type cliqueMerger struct {
	*reducer
	cliques []clique
	within  [][]int32 // by literal, the cliques that it is in
	listed  []bool    // by literal; false between uses
	shared  []int     // by clique; zero between uses
}

func (r *reducer) mergeCliques(budget int) {
	m := &cliqueMerger{reducer: r}
	for _, i := range r.liveRows() {
		for _, sign := range signs {
			if literals := r.cliqueOf(i, sign); literals != nil {
				m.cliques = append(m.cliques, clique{literals, i, !math.IsInf(r.rows[i].side(-sign), 0)})
			}
		}
	}
	if len(m.cliques) < 2 {
		return
	}
	slices.SortStableFunc(m.cliques, func(a, b clique) int { return cmp.Compare(len(b.literals), len(a.literals)) })
	m.within, m.listed, m.shared = make([][]int32, 2*len(r.cost)), make([]bool, 2*len(r.cost)), make([]int, len(m.cliques))
	for k, c := range m.cliques {
		for _, l := range c.literals {
			m.within[l] = append(m.within[l], int32(k))
		}
	}
	extender := domain.NewCliqueExtender(len(m.within), m.cachedNeighbours(), r.meter)
	busiest := func(a, b domain.Literal) int { return cmp.Compare(len(m.within[b]), len(m.within[a])) }
	end := r.meter.Work + budget
	for k := 0; k < len(m.cliques) && r.meter.Within(end); k++ {
		if c := &m.cliques[k]; !c.stays {
			const reward = 1000 // for each entry saved
			end += reward * m.replaceCovered(c, extender.Extend(slices.Clone(c.literals), busiest, end))
		}
	}
}

// cliqueOf returns the literals of sign times row i, if its upper side says that at most one of them is true.
func (r *reducer) cliqueOf(i int32, sign float64) []domain.Literal {
	index, value := r.matrix.Row(i)
	limit := r.rows[i].side(sign)
	for k, j := range index {
		if math.Abs(value[k]) != 1 || !r.isBinary(j) {
			return nil
		}
		limit -= min(sign*value[k], 0)
	}
	if limit != 1 || len(index) < 2 {
		return nil
	}
	literals := make([]domain.Literal, len(index))
	for k, j := range index {
		literals[k] = domain.Signed(int(j), sign*value[k])
	}
	return literals
}

// cachedNeighbours returns a function that lists the literals with which a literal shares a clique, and those that
// probing has found it to exclude.
func (m *cliqueMerger) cachedNeighbours() func(domain.Literal) []domain.Literal {
	known, size := make([][]domain.Literal, len(m.within)), 0
	return func(l domain.Literal) []domain.Literal {
		if known[l] != nil || size > domain.MostEdges {
			return known[l]
		}
		m.listed[l] = true
		list := func(other domain.Literal) {
			if !m.listed[other] {
				m.listed[other], known[l] = true, append(known[l], other)
			}
		}
		for _, k := range m.within[l] {
			for _, other := range m.cliques[k].literals {
				list(other)
			}
			m.meter.Work += 10 + 2*len(m.cliques[k].literals)
		}
		for _, b := range m.impliedBy(l) {
			if j := b.Literal.Column(); m.isBinary(int32(j)) && !m.probed.redefined[j] && b == b.Literal.True() {
				list(b.Literal.Opposite())
			}
		}
		m.meter.Work += 4 * len(m.impliedBy(l))
		m.listed[l] = false
		for _, other := range known[l] {
			m.listed[other] = false
		}
		size += len(known[l])
		return known[l]
	}
}

// replaceCovered puts the extension of c in place of the cliques that it covers, if that makes the matrix no
// larger by much. It returns the number of entries that those had.
func (m *cliqueMerger) replaceCovered(c *clique, extension []domain.Literal) (saved int) {
	var covered []*clique
	for _, l := range extension {
		for _, k := range m.within[l] {
			m.shared[k]++
			if other := &m.cliques[k]; m.shared[k] == len(other.literals) && !other.stays {
				covered = append(covered, other)
				saved += len(other.literals)
			}
		}
		m.meter.Work += 10 + 6*len(m.within[l])
	}
	for _, l := range extension {
		for _, k := range m.within[l] {
			m.shared[k] = 0
		}
	}
	if len(covered) < 2 || len(extension) > 2*saved || hasBothLiterals(extension) {
		return 0
	}
	for _, other := range covered {
		other.stays = true
		if other != c {
			m.removeRow(other.row)
		}
	}
	row := domain.CliqueRow(extension)
	m.replaceRow(c.row, &row, 0)
	return saved
}

// hasBothLiterals sorts a clique, and reports whether a column is in it twice.
func hasBothLiterals(literals []domain.Literal) bool {
	slices.Sort(literals)
	for k := 1; k < len(literals); k++ {
		if literals[k].Column() == literals[k-1].Column() {
			return true
		}
	}
	return false
}
