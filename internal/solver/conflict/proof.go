package conflict

import (
	"cmp"
	"math/big"

	"github.com/simplex/simplex/internal/lp"
)

// Verdict is the last word on whether a problem is feasible. One of Infeasible has its proof: in Exact if it
// was reached in fractions, and otherwise in Farkas.
type Verdict struct {
	Status lp.Status
	Farkas []float64
	Exact  *lp.ExactResult
}

// used returns the members of p that the proof of its infeasibility uses.
func (v Verdict) used(p *lp.Problem) []Member {
	if v.Exact == nil {
		return support(p,
			func(i int) bool { return v.Farkas[i] != 0 },
			func(col int) int { return cmp.Compare(p.A.Dot(col, v.Farkas), 0) })
	}
	if members := crossedBounds(p, true); members != nil {
		return members
	}
	y, entries := v.Exact.Farkas.Num, p.Exactly().Entries.Num
	return support(p,
		func(i int) bool { return y[i].Sign() != 0 },
		func(col int) int {
			var sum, term big.Int
			for k := p.A.Start[col]; k < p.A.Start[col+1]; k++ {
				sum.Add(&sum, term.Mul(&entries[k], &y[p.A.Index[k]]))
			}
			return sum.Sign()
		})
}

// support returns the rows and bounds that Farkas multipliers use, given which rows have a weight and
// the sign of each column in their weighted sum.
func support(p *lp.Problem, weighted func(row int) bool, sign func(col int) int) (members []Member) {
	for i := range p.Rows() {
		if weighted(i) {
			members = append(members, Member{Row, i})
		}
	}
	for j := range p.Cols() {
		switch z := sign(j); {
		case z < 0 && p.ColLower[j] > -lp.Inf:
			members = append(members, Member{Lower, j})
		case z > 0 && p.ColUpper[j] < lp.Inf:
			members = append(members, Member{Upper, j})
		}
	}
	return members
}

// crossedBounds returns a row or column whose lower bound exceeds its upper bound, if there is one.
func crossedBounds(p *lp.Problem, exactly bool) []Member {
	crossed := func(lower, upper float64, at lp.Place, upperField lp.Field) bool {
		if !exactly || lower != upper || len(p.Exact) == 0 {
			return lower > upper
		}
		return p.Rat(at, lower).Cmp(p.Rat(lp.Place{Field: upperField, Row: at.Row, Col: at.Col}, upper)) > 0
	}
	for i, lower := range p.RowLower {
		if crossed(lower, p.RowUpper[i], lp.Place{Field: lp.FieldRowLower, Row: int32(i)}, lp.FieldRowUpper) {
			return []Member{{Row, i}}
		}
	}
	for j, lower := range p.ColLower {
		if crossed(lower, p.ColUpper[j], lp.Place{Field: lp.FieldColLower, Col: int32(j)}, lp.FieldColUpper) {
			return []Member{{Lower, j}, {Upper, j}}
		}
	}
	return nil
}
