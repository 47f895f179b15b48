package relax

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/safe"
)

// A proof is the rows added up by the multipliers of a solve, and taken from the objective (Neumaier and Shcherbina,
// 2004). What is left is least where each column is at a bound, and that gives a bound on the objective. It is
// computed from the rows themselves, so it owes nothing to the accuracy of the factors. Farkas multipliers give the
// same for an objective of zero.
type proof struct {
	multipliers []float64
	terms       []proofTerm // by column
	constant    safe.Sum
	largest     float64 // of the magnitudes of the basic columns, from which the multipliers come
	excess      float64 // by which the bounds violate it
	row         lp.Row
}

// A proofTerm is a reduced cost, and the sum of the magnitudes that went into it.
type proofTerm struct{ cost, magnitude float64 }

const (
	// A reduced cost is noise, and counts as zero, up to ownNoise of its own terms. So it is for a basic column with a
	// range beyond narrowRange up to strayNoise of the terms of any basic column, which is what errors in the
	// multipliers leave.
	ownNoise, strayNoise, narrowRange = 1e-13, 1e-14, 100
	// Unless the care is Strict, ordinaryNoise replaces strayNoise for all columns, and a reduced cost up to
	// dualTolerance is noise too if it presses on a missing bound.
	ordinaryNoise, dualTolerance = 1e-11, 1e-7
	// missingBound stands in for such a bound otherwise.
	missingBound = 1e14
)

// addUpRows computes the reduced costs for the multipliers of the last solve.
func (r *LP) addUpRows() {
	p, proof := r.Domain.Problem, &r.proof
	proof.multipliers, proof.terms = lp.Resized(proof.multipliers, len(r.Rows)), lp.Resized(proof.terms, p.Cols())
	r.engine.Multipliers(r.status, proof.multipliers)
	proof.constant, proof.largest = safe.Sum{}, 0
	if r.status != lp.Infeasible {
		for j, cost := range p.Cost {
			proof.terms[j] = proofTerm{cost, math.Abs(cost)}
		}
	}
	work := 3*len(proof.terms) + 2*len(r.Rows)
	for i, y := range proof.multipliers {
		if y == 0 {
			continue
		}
		row := r.Rows[i]
		side := row.Lower
		if y < 0 {
			side = row.Upper
		}
		if math.Abs(side) >= safe.Huge {
			continue
		}
		proof.constant.Add(y, side)
		for k, j := range row.Index {
			t, term := &proof.terms[j], y*row.Value[k]
			t.cost -= term
			t.magnitude += math.Abs(term)
		}
		work += 2 * len(row.Index)
	}
	_, rows := r.engine.Variables()
	for position := range rows {
		if j, _ := r.engine.Basic(position); j < len(proof.terms) && proof.terms[j].magnitude > proof.largest {
			proof.largest = proof.terms[j].magnitude
		}
	}
	r.Domain.Meter.Work += work
}

// isNoise reports whether the reduced cost of column j, which presses on the given bound, counts as zero.
func (r *LP) isNoise(j int, bound float64) bool {
	t := &r.proof.terms[j]
	switch size := math.Abs(t.cost); {
	case size <= ownNoise*t.magnitude:
		return true
	case r.Care != Strict:
		return size <= ordinaryNoise*r.proof.largest || size <= dualTolerance && math.IsInf(bound, 0) && r.status != lp.Infeasible
	default:
		return size <= strayNoise*r.proof.largest && r.engine.Status(j) == lp.Basic &&
			r.Domain.Upper(j)-r.Domain.Lower(j) > narrowRange
	}
}

// provenBound returns the bound that the multipliers of the last solve prove within the domain, without the constant
// of the objective. The reduced costs that are left in the proof go with it.
func (r *LP) provenBound() float64 {
	r.addUpRows()
	r.point(r.vertex)
	sum, noise := r.proof.constant, 0.0
	for j := range r.proof.terms {
		t := &r.proof.terms[j]
		if t.magnitude == 0 {
			continue
		}
		at := r.Domain.Lower(j)
		if t.cost < 0 {
			at = r.Domain.Upper(j)
		}
		reach, counts := math.Abs(at), true
		switch {
		case r.isNoise(j, at):
			isUnbounded := reach >= safe.Huge
			at, reach, counts = r.vertex[j], math.Abs(r.vertex[j]), false
			if r.Care == Strict && r.status == lp.Infeasible {
				reach = max(reach, safe.Reach(r.Domain.Bounds(j)))
				noise += 2 * math.Abs(t.cost) * reach
				// What cancellation has not left may be a true coefficient, however small.
				if isUnbounded && math.Abs(t.cost) > ownNoise*t.magnitude {
					noise += math.Abs(t.cost) * safe.Huge
				}
			}
		case reach >= safe.Huge:
			at, reach, counts = math.Copysign(max(missingBound, 2*math.Abs(r.vertex[j])), at), 0, false
		}
		sum.Add(t.cost, at)
		noise += safe.Roundoff * t.magnitude * reach
		if !counts {
			t.cost = 0
		}
	}
	r.Domain.Meter.Work += 5 * len(r.proof.terms)
	if sum.Unbounded > 0 || math.IsNaN(sum.Value) {
		return -lp.Inf
	}
	return sum.Value - sum.Noise() - noise
}

// provesInfeasible reports whether the Farkas multipliers of the last solve hold.
func (r *LP) provesInfeasible() bool {
	r.proof.excess = r.provenBound()
	weight := 0.0
	for _, y := range r.proof.multipliers {
		weight += math.Abs(y)
	}
	const rowError = 1e-11 // that presolve may leave
	r.proof.excess -= rowError * weight
	return r.proof.excess > 0
}

// Learn has the domain learn from a solve that has just ended as Pruned.
func (r *LP) Learn() {
	if r.status != lp.Infeasible {
		r.proof.excess = r.provenBound() + r.Domain.Problem.Offset - r.Domain.Cutoff()
	}
	if !(r.proof.excess > 0) {
		return
	}
	// The row is the reduced costs, with the side that the bounds violate by the excess.
	row := &r.proof.row
	row.Index, row.Value, row.Upper = row.Index[:0], row.Value[:0], -r.proof.excess
	for j, t := range r.proof.terms {
		if lower, upper := r.Domain.Global(j); t.cost != 0 && lower != upper {
			row.Index, row.Value = append(row.Index, int32(j)), append(row.Value, t.cost)
		}
	}
	least, _ := safe.Activity(row.Index, row.Value, r.Domain.Bounds)
	row.Upper += least.Value
	r.Domain.Meter.Work += 2*len(r.proof.terms) + 8*len(row.Index)
	r.Domain.LearnFromProof(row)
}
