package refine

import (
	"math"
	"math/rand/v2"

	"github.com/simplex/simplex/internal/solver/lu"
)

const (
	// errorShare is the share of the largest unknown by which a solution may be wrong.
	errorShare = 1e-28
	// mostSteps bounds the steps of one solve. A basis that gains fewer than three digits in each is too
	// ill-conditioned for its factors.
	mostSteps = 10
	// lift takes a right-hand side far above the magnitudes that the factors drop as noise.
	lift = 0x1p400
	// worstCondition is the most that a basis may magnify errors and be trusted. Beyond it, a number that is
	// taken for noise could be one that matters.
	worstCondition = 1e9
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
	// condition estimates how many times the solutions so far magnify relative errors in the equations, in the
	// scaled problem.
	condition float64
}

func (s *system) allocate(factors *lu.Factors) {
	size := len(s.placeOf)
	s.vector, s.residual, s.solution = factors.NewVector(), newVector(size), newVector(size)
	s.random = rand.New(rand.NewPCG(1, 1)) //nolint:gosec // The probes must repeat.
}

func (s *system) trusted() bool { return !s.diverged && s.condition <= worstCondition }

// solve solves for the right-hand side in s.residual, which it clears. The result holds until the next call.
func (s *system) solve() *Vector {
	s.converge(false)
	s.residual.clear()
	return s.solution
}

// solveWithDrifts is solve for a right-hand side that is itself a sum. It also estimates the condition.
func (s *system) solveWithDrifts() *Vector {
	largest := s.converge(true)
	for probe := range probes {
		drift := s.apply(func(r *Sum) float64 { return r.drift[probe] + s.random.NormFloat64()*r.terms })
		s.each(func(k int32, drift float64) { s.solution.at(k).drift[probe] = drift })
		if largest > 0 {
			s.condition = max(s.condition, drift/largest)
		}
	}
	s.residual.clear()
	return s.solution
}

// converge computes the solution, and returns its largest scaled unknown. The rounding errors of the last correction
// are small beside that, but need not be beside an equation whose terms are all tiny. If those are to balance too,
// there is one step more.
func (s *system) converge(balance bool) (largest float64) {
	s.solution.clear()
	largest = s.apply(leading)
	s.each(func(k int32, x float64) { s.solution.at(k).high = x })
	for step, last := 1, largest; last > 0; step++ {
		size := s.correct()
		// The error that is left is to this correction as that is to the last.
		if size/last*size <= errorShare*largest {
			if balance && size > 0 {
				s.correct()
			}
			break
		}
		if last = size; step == mostSteps {
			s.diverged = true
			break
		}
	}
	// An unknown shares in the errors of the largest, unless it is tiny and has hardly been corrected: so
	// are the links of a chain of small factors, each right to its own last digit.
	for _, k := range s.solution.Index {
		x := &s.solution.Value[k]
		x.terms = math.Abs(x.high) + min(x.terms/errorShare, largest*math.Abs(s.outScale[k]))
	}
	return largest
}

func leading(r *Sum) float64 { return r.high }

// correct takes the last correction off the residual, makes the next, and returns its largest scaled entry.
func (s *system) correct() (size float64) {
	s.each(func(k int32, correction float64) { s.lines.subtractLine(int(k), &Sum{high: correction}, s.residual) })
	size = s.apply(leading)
	s.each(func(k int32, correction float64) {
		x := s.solution.at(k)
		x.add(correction, 0)
		x.terms += math.Abs(correction)
	})
	return size
}

// apply solves in float64 for some part of each residual, and returns the largest scaled entry of the result.
func (s *system) apply(part func(*Sum) float64) (largest float64) {
	v := s.vector
	v.Clear()
	for _, i := range s.residual.Index {
		if value := part(&s.residual.Value[i]); value != 0 {
			v.Set(s.placeOf[i], value*s.inScale[i]*lift)
		}
	}
	s.solveInFloats(v)
	for _, place := range v.Index {
		if size := math.Abs(v.Value[place]); !(size <= largest) {
			largest = size
		}
	}
	s.diverged = s.diverged || !(largest < math.MaxFloat64)
	return largest / lift
}

// each hands over the nonzeros of the result of apply.
func (s *system) each(take func(unknown int32, value float64)) {
	for _, place := range s.vector.Index {
		k := s.unknownAt[place]
		take(k, s.vector.Value[place]/lift*s.outScale[k])
	}
}
