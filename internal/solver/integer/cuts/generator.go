package cuts

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/control"
	"github.com/simplex/simplex/internal/solver/integer/domain"
)

// generator turns a sum of rows into a cut. It measures each variable from a bound, which gives
//
//	Σ coefficient·z + Σ coefficient·s ≤ limit
//
// with whole z ≥ 0 and continuous s ≥ 0. An s with a positive coefficient is dropped. A cut of that set
// changes the coefficients of z and the limit, and scales the terms in s together.
type generator struct {
	sum     accumulator // an equation with a side of zero
	largest float64     // of the terms that were added to it
	scratch accumulator

	integers   []integerTerm
	continuous []continuousTerm
	limit      float64
	// The value of the terms in s at the point, and the sum of the squares of their coefficients.
	continuousValue, continuousSquares float64

	hasSmallFlows, dropsFlows bool // see generate

	best, trial rounding
	divisors    []float64
	inside      []int // the integer terms that are off their bounds
	order       []int
	partial     []float64
}

// integerTerm has z = sign·(variable − origin), from zero to width.
type integerTerm struct {
	coefficient, value, width float64
	origin, sign              float64
	variable                  int32
}

// complement measures the variable from its other bound, and returns what that takes off the limit.
func (t *integerTerm) complement() float64 {
	taken := t.coefficient * t.width
	t.coefficient, t.value, t.origin, t.sign = -t.coefficient, t.width-t.value, t.origin+t.sign*t.width, -t.sign
	return taken
}

// continuousTerm has s equal to the slack of a bound.
type continuousTerm struct {
	coefficient float64
	bound       variableBound
}

// A rounding is a cut in the terms of the generator, with the terms in s as they are.
type rounding struct {
	terms           []integerTerm
	limit, efficacy float64
}

// sumNoise is the share of the largest term below which what is left of a cancellation counts as zero.
const sumNoise = 1e-12

func (s *Separator) clearSum() {
	s.sum.clear()
	s.largest = 0
}

// addToSum adds weight times the equation row − activity = 0.
func (s *Separator) addToSum(i int32, weight float64) {
	row := s.lp.Rows[i]
	for k, j := range row.Index {
		term := weight * row.Value[k]
		s.sum.add(j, term)
		if term = math.Abs(term); term > s.largest {
			s.largest = term
		}
	}
	s.sum.add(int32(len(s.lp.X))+i, -weight)
	s.meter.Work += 10 + 4*len(row.Index)
}

// generate offers the best cuts that it finds from sign times the sum.
//
// A small flow at its variable bound x ≤ M·y gives two choices. Substituting that bound keeps the sum tight, but
// brings M into the cut, which a slight rise of y then escapes. Dropping the flow gives a cut without M.
func (s *Separator) generate(sign float64, mir bool) {
	s.dropsFlows, s.hasSmallFlows = false, false
	s.generateOnce(sign, mir)
	if s.hasSmallFlows {
		s.dropsFlows = true
		s.generateOnce(sign, mir)
	}
}

func (s *Separator) generateOnce(sign float64, mir bool) {
	if !s.transform(sign) {
		return
	}
	s.best.efficacy = leastEfficacy
	if mir {
		s.tryMIR()
	}
	if s.parts.Has(control.CoverCuts) {
		s.tryCover()
	}
	if s.best.efficacy > leastEfficacy {
		s.finish(s.untransform())
	}
}

// transform fills in the terms. It reports false if a variable has no bound, or no integer is off its bounds.
func (s *Separator) transform(sign float64) bool {
	defer s.scratch.clear()
	s.integers, s.continuous, s.inside = s.integers[:0], s.continuous[:0], s.inside[:0]
	s.limit, s.continuousValue, s.continuousSquares = 0, 0, 0
	s.meter.Work += 50 + 14*len(s.sum.index)
	n := int32(len(s.lp.X))
	for _, j := range s.sum.index {
		a, v := sign*s.sum.value[j], &s.variables[j]
		switch {
		case j < n && math.Abs(a) <= sumNoise*s.largest:
		case v.lower == v.upper:
			s.limit -= a * v.lower
		case v.integer:
			s.scratch.add(j, a)
		case !s.addContinuous(j, a):
			return false
		}
	}
	for _, j := range s.scratch.index {
		a, v := s.scratch.value[j], &s.variables[j]
		t := integerTerm{a, v.value - v.lower, v.upper - v.lower, v.lower, 1, j}
		if v.upper-v.value < t.value {
			t = integerTerm{-a, v.upper - v.value, t.width, v.upper, -1, j}
		}
		if t.value == lp.Inf {
			return false
		}
		if s.limit -= a * t.origin; a == 0 || t.width == 0 {
			continue
		}
		if t.value > domain.Tolerance {
			s.inside = append(s.inside, len(s.integers))
		}
		s.integers = append(s.integers, t)
	}
	return len(s.inside) > 0
}

// addContinuous measures a continuous variable with the coefficient a from its nearer bound.
func (s *Separator) addContinuous(j int32, a float64) bool {
	plus, minus := domain.Plus(int(j)), domain.Minus(int(j))
	var below, above variableBound
	var down, up float64
	if v := &s.variables[j]; int(j) < len(s.lp.X) {
		below, above, down, up = s.limits.nearest[plus], s.limits.nearest[minus], s.limits.distance[plus], s.limits.distance[minus]
	} else {
		below, above = variableBound{literal: plus, constant: v.lower}, variableBound{literal: minus, constant: -v.upper}
		down, up = v.value-v.lower, v.upper-v.value
	}
	useLower := down < up
	if math.Abs(down-up) <= domain.Tolerance {
		if useLower = a > 0; (below.slope == 0) != (above.slope == 0) {
			useLower = below.slope != 0
		}
	}
	b, distance := above, up
	if useLower {
		b, distance = below, down
	}
	if v := &s.variables[j]; b.slope != 0 && a*b.literal.Sign() < 0 {
		plain := variableBound{literal: b.literal.Opposite(), constant: globalLeast(s.d, b.literal.Opposite())}
		if plain.literal.Sign()*v.value-plain.constant < math.Abs(b.slope)/2 {
			if s.hasSmallFlows = true; s.dropsFlows {
				b = plain
			}
		}
	}
	if distance == lp.Inf {
		return false
	}
	a *= b.literal.Sign()
	s.limit -= a * b.constant
	if b.slope != 0 {
		s.scratch.add(b.on, a*b.slope)
	}
	if a < 0 {
		s.continuous = append(s.continuous, continuousTerm{a, b})
		s.continuousValue += a * distance
		s.continuousSquares += a * a
	}
	return true
}

// keepTrial makes the trial the best rounding if it is.
func (s *Separator) keepTrial() {
	violation, squares := s.continuousValue-s.trial.limit, s.continuousSquares
	for k := range s.trial.terms {
		t := &s.trial.terms[k]
		violation += t.coefficient * t.value
		squares += t.coefficient * t.coefficient
	}
	if s.trial.efficacy = violation / math.Sqrt(squares); squares > 0 && s.trial.efficacy > s.best.efficacy {
		s.best, s.trial = s.trial, s.best
	}
}

// untransform writes the best rounding in the columns, to the scratch, and returns its limit.
func (s *Separator) untransform() (limit float64) {
	add := func(variable int32, a float64) {
		if i := int(variable) - len(s.lp.X); i >= 0 {
			s.scratch.addRow(s.lp.Rows[i], a)
			s.meter.Work += 4 * len(s.lp.Rows[i].Index)
		} else {
			s.scratch.add(variable, a)
		}
	}
	limit = s.best.limit
	for k := range s.best.terms {
		if t := &s.best.terms[k]; t.coefficient != 0 {
			add(t.variable, t.coefficient*t.sign)
			limit += t.coefficient * t.sign * t.origin
		}
	}
	for _, t := range s.continuous {
		add(int32(t.bound.literal.Column()), t.coefficient*t.bound.literal.Sign())
		limit += t.coefficient * t.bound.constant
		if t.bound.slope != 0 {
			add(t.bound.on, -t.coefficient*t.bound.slope)
		}
	}
	return limit
}
