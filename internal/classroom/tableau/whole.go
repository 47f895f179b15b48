package tableau

import (
	"context"
	"math/big"
	"slices"

	"github.com/simplex/simplex/internal/lp"
)

// maxNodes is where BestWhole gives up. A model that can be drawn seldom needs a tenth of it, but an open region
// without whole points would go on for ever.
const maxNodes = 400

// Fractional returns the first integer variable that is not whole at a point, or -1.
func (m *Model) Fractional(point []*big.Rat) int {
	for j, v := range m.Vars {
		if v.Integer && !point[j].IsInt() {
			return j
		}
	}
	return -1
}

// BestWhole returns the best point at which the integer variables are whole, or nil if there is none. It branches
// and bounds, best node first. It is not decided if the relaxation is unbounded or the search too long. An error is
// the context's.
func (m *Model) BestWhole(ctx context.Context) (point []*big.Rat, decided bool, err error) {
	type node struct {
		vars   []Variable
		answer *Answer
	}
	var open []node
	branches := [][]Variable{m.Vars}
	for range maxNodes {
		for _, vars := range branches {
			part := *m
			part.Vars = vars
			run, err := solveQuietly(ctx, &part)
			if err != nil || run.Answer.Status == lp.Unbounded {
				return nil, false, err
			}
			if run.Answer.Status == lp.Optimal {
				open = append(open, node{vars, run.Answer})
			}
		}
		if len(open) == 0 {
			return nil, true, nil
		}
		slices.SortStableFunc(open, func(a, b node) int { return m.sign().Sign() * a.answer.Objective.Cmp(b.answer.Objective) })
		best := open[0]
		j := m.Fractional(best.answer.Point)
		if j < 0 {
			return best.answer.Point, true, nil
		}
		below, above := slices.Clone(best.vars), slices.Clone(best.vars)
		below[j].Upper = Floor(best.answer.Point[j])
		above[j].Lower = add(below[j].Upper, integer(1))
		open, branches = open[1:], [][]Variable{below, above}
	}
	return nil, false, nil
}

// Floor returns the greatest whole number that is not above v.
func Floor(v *big.Rat) *big.Rat { return new(big.Rat).SetInt(new(big.Int).Div(v.Num(), v.Denom())) }
