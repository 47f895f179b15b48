package relax

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
)

// proof is the rows added up by the multipliers of a solve: one inequality that every point within the cutoff
// meets. It is computed from the rows themselves, so it owes nothing to the accuracy of the factors.
type proof struct {
	multipliers []float64
	sum         []float64 // by column; zero between uses
	row         lp.Row
}

// proofNoise is the share of the largest term up to which a coefficient of a proof is rounding error.
const proofNoise = 1e-11

// proves reports whether the multipliers of the last solve show that the domain has no point within the cutoff.
func (r *LP) proves() bool {
	p := r.Domain.Problem
	r.multipliers = lp.Resized(r.multipliers, len(r.Rows))
	r.Engine.Multipliers(r.status, r.multipliers)
	if r.sum == nil {
		r.sum = make([]float64, p.Cols())
	}
	sum, limit, largest, work := r.sum, 0.0, 0.0, 2*(len(r.sum)+len(r.Rows))
	if r.status != lp.Infeasible {
		copy(sum, p.Cost)
		limit = r.Domain.Cutoff() - p.Offset
	}
	for i, y := range r.multipliers {
		if y == 0 {
			continue
		}
		row := r.Rows[i]
		side := row.Lower
		if y < 0 {
			side = row.Upper
		}
		if math.IsInf(side, 0) {
			continue
		}
		limit -= y * side
		for k, j := range row.Index {
			term := y * row.Value[k]
			sum[j] -= term
			if term = math.Abs(term); term > largest {
				largest = term
			}
		}
		work += 2 * len(row.Index)
	}
	r.row.Index, r.row.Value = r.row.Index[:0], r.row.Value[:0]
	for j, a := range sum {
		if a == 0 {
			continue
		}
		sum[j] = 0
		least, most := r.Domain.Global(j)
		if a < 0 {
			least, most = most, least
		}
		switch {
		case least != most && math.Abs(a) > proofNoise*largest:
			r.row.Index, r.row.Value = append(r.row.Index, int32(j)), append(r.row.Value, a)
		case least == most || math.Abs(least) < 1/math.Sqrt(proofNoise):
			limit -= a * least
		}
	}
	r.row.Upper = limit
	r.Domain.Meter.Work += work + 8*len(r.row.Index)
	return r.Domain.Refutes(&r.row)
}

// Learn has the domain learn from a solve that has just ended as Pruned.
func (r *LP) Learn() {
	if r.status == lp.Infeasible || r.proves() {
		r.Domain.LearnFromProof()
	}
}
