package tighten

import (
	"cmp"
	"math"
	"slices"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/domain"
)

// mergeCliques extends the rows that let at most one of some literals be true, with the literals that conflict
// with them all. An extension is kept if it makes other rows redundant, and those go.
func (t *pass) mergeCliques(end int) {
	cliques := make([][]domain.Literal, len(t.rows))
	rowsOf := make([][]int32, 2*t.p.Cols())
	var order []int
	isMerged := make([]bool, len(t.rows)) // or an equation, which has to stay
	for i := range t.rows {
		if cliques[i] = t.cliqueOf(&t.rows[i]); cliques[i] != nil {
			order, isMerged[i] = append(order, i), t.rows[i].Lower > -lp.Inf
			for _, l := range cliques[i] {
				rowsOf[l] = append(rowsOf[l], int32(i))
			}
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(len(cliques[b]), len(cliques[a])) })
	graph, shared := domain.NewGraph(t.d), make([]int32, len(t.rows))
	listed := make([]bool, len(rowsOf))
	graph.Known = func(l domain.Literal) (neighbours []domain.Literal) {
		listed[l] = true
		for _, i := range rowsOf[l] {
			for _, other := range cliques[i] {
				if !listed[other] {
					listed[other], neighbours = true, append(neighbours, other)
				}
			}
			t.meter.Work += 10 + 2*len(cliques[i])
		}
		listed[l] = false
		for _, other := range neighbours {
			listed[other] = false
		}
		return neighbours
	}
	busiest := func(a, b domain.Literal) int { return cmp.Compare(len(rowsOf[b]), len(rowsOf[a])) }
	var covered []int32
	for _, i := range order {
		if isMerged[i] || !t.meter.Within(end) {
			continue
		}
		clique := graph.Extend(slices.Clone(cliques[i]), busiest, end)
		covered = covered[:0]
		for _, l := range clique {
			for _, other := range rowsOf[l] {
				if shared[other]++; int(shared[other]) == len(cliques[other]) && !isMerged[other] {
					covered = append(covered, other)
				}
			}
			t.meter.Work += 10 + 6*len(rowsOf[l])
		}
		saved := 0
		for _, other := range covered {
			saved += len(cliques[other])
		}
		for _, l := range clique {
			for _, other := range rowsOf[l] {
				shared[other] = 0
			}
		}
		if len(covered) < 2 || len(clique) > 2*saved || hasBothLiterals(clique) {
			continue
		}
		for _, other := range covered {
			isMerged[other] = true
			t.release(&t.rows[other])
		}
		t.rows[i] = domain.CliqueRow(clique)
		end += 1000 * saved
	}
}

// cliqueOf returns the literals of a row whose upper side says that at most one of them is true, or nil.
func (t *pass) cliqueOf(row *lp.Row) []domain.Literal {
	limit := row.Upper
	for k, j := range row.Index {
		if math.Abs(row.Value[k]) != 1 || !t.d.IsBinary(int(j)) {
			return nil
		}
		limit -= min(row.Value[k], 0)
	}
	if limit != 1 || len(row.Index) < 2 {
		return nil
	}
	clique := make([]domain.Literal, len(row.Index))
	for k, j := range row.Index {
		if clique[k] = domain.Plus(int(j)); row.Value[k] < 0 {
			clique[k] = domain.Minus(int(j))
		}
	}
	return clique
}

// hasBothLiterals sorts a clique, and reports whether a column is in it twice.
func hasBothLiterals(clique []domain.Literal) bool {
	slices.Sort(clique)
	for k := 1; k < len(clique); k++ {
		if clique[k].Column() == clique[k-1].Column() {
			return true
		}
	}
	return false
}
