package refine

import (
	"math"
	"math/rand/v2"

	"github.com/simplex/simplex/internal/solver/lu"
)

const (
	// residualShare is the share of its own terms that a solved equation may leave over.
	residualShare = 1e-29
	// mostSteps bounds the steps of one solve. A basis that gains fewer than three digits in each is too
	// ill-conditioned for its factors.
	mostSteps = 10
	// lift takes a right-hand side far above the magnitudes that the factors drop as noise.
	lift = 0x1p400
)

// A system solves with a basis or its transpose by iterative refinement: the residual is kept in extended
// precision, and the factors, in float64, turn it into the next correction.
type system struct {
	// Line k holds the coefficients of unknown k.
	lines *matrix
	// The factors are those of the scaled basis, and have their own order. Equation i goes into place
	// placeOf[i] of their vector, times inScale[i]. Place q comes out as unknown unknownAt[q], times its outScale.
	placeOf, unknownAt []int32
	inScale, outScale  []float64
	solveInFloats      func(*lu.Vector)

	vector *lu.Vector
	// residual starts as the right-hand side.
	residual, solution *Vector
	random             *rand.Rand
	// diverged says that some solve has not come to an end.
	diverged bool
}

// solve solves for the right-hand side in s.residual, which it clears. The result holds until the next call.
func (s *system) solve() *Vector {
	s.solution.clear()
	for step := 0; !s.isSolved(); step++ {
		if step == mostSteps {
			s.diverged = true
			break
		}
		s.apply(func(r *Sum) float64 { return r.high }, func(k int32, correction float64) {
			s.solution.at(k).add(correction, 0)
			s.lines.addLine(int(k), -1, &Sum{high: correction}, s.residual)
		})
	}
	for probe := range probes {
		s.apply(func(r *Sum) float64 { return r.drift[probe] + s.random.NormFloat64()*r.terms }, func(k int32, drift float64) {
			s.solution.at(k).drift[probe] = drift
		})
	}
	for _, k := range s.solution.Index {
		x := &s.solution.Value[k]
		x.terms = math.Abs(x.high)
	}
	s.residual.clear()
	return s.solution
}

func (s *system) isSolved() bool {
	for _, i := range s.residual.Index {
		if r := &s.residual.Value[i]; !(math.Abs(r.high) <= residualShare*r.terms) {
			return false
		}
	}
	return true
}

// apply solves in float64 for some part of each residual, and hands over the nonzeros of the result.
func (s *system) apply(part func(*Sum) float64, take func(unknown int32, value float64)) {
	v := s.vector
	v.Clear()
	for _, i := range s.residual.Index {
		if value := part(&s.residual.Value[i]); value != 0 {
			v.Set(s.placeOf[i], value*s.inScale[i]*lift)
		}
	}
	s.solveInFloats(v)
	for _, place := range v.Index {
		k := s.unknownAt[place]
		take(k, v.Value[place]/lift*s.outScale[k])
	}
}

// condition estimates how many times the last solution magnifies relative errors in the equations, in the
// scaled problem.
func (s *system) condition() float64 {
	largest, sensitivity := 0.0, 0.0
	for _, k := range s.solution.Index {
		x, scale := &s.solution.Value[k], math.Abs(s.outScale[k])
		largest, sensitivity = max(largest, math.Abs(x.high)/scale), max(sensitivity, x.sensitivity()/scale)
	}
	if sensitivity == 0 {
		return 1
	}
	return sensitivity / largest
}
