package simplex

import (
	"fmt"
	"math"
)

// infiniteBound is the magnitude from which a bound is infinite. It is that of the MPS format, and
// also catches math.MaxFloat64 used for "no bound".
const infiniteBound = 1e30

// A subject is the part of a model that a mistake is in.
type subject struct {
	kind, name string
	index      int // negative for the objective
}

func theObjective() subject { return subject{kind: "objective", index: -1} }

func (v Var) subject() subject { return subject{"variable", v.Name(), v.index} }

func (c Constraint) subject() subject { return subject{"constraint", c.Name(), c.index} }

func (s subject) String() string {
	if s.index < 0 {
		return s.kind
	}
	return s.kind + " " + label(s.name, s.index)
}

// fail records a mistake in building the model.
func (m *Model) fail(format string, args ...any) {
	if m.Err() == nil {
		m.data().Fail(fmt.Errorf("%w: %s", ErrInvalidModel, fmt.Sprintf(format, args...)))
	}
}

func isFinite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

// checkFinite returns v, or zero after recording that it is not finite.
func (m *Model) checkFinite(s subject, what string, v float64) float64 {
	if !isFinite(v) {
		m.fail("%v: the %s is %g", s, what, v)
		return 0
	}
	return v
}

// checkBounds returns the bounds to store. They may cross: that model is infeasible, not invalid.
func (m *Model) checkBounds(s subject, lower, upper float64) (float64, float64) {
	switch {
	case math.IsNaN(lower) || lower >= infiniteBound:
		m.fail("%v: the lower bound is %g", s, lower)
		lower = math.Inf(-1)
	case lower <= -infiniteBound:
		lower = math.Inf(-1)
	}
	switch {
	case math.IsNaN(upper) || upper <= -infiniteBound:
		m.fail("%v: the upper bound is %g", s, upper)
		upper = math.Inf(1)
	case upper >= infiniteBound:
		upper = math.Inf(1)
	}
	return lower, upper
}

// checkMember reports whether a handle, described by member, belongs to m. The mistake is one of
// where, which is a subject or the name of a method.
func (m *Model) checkMember(where string, owner *Model, member subject) bool {
	switch owner {
	case m:
		return true
	case nil:
		m.fail("%s: a %s is the zero value, which belongs to no model", where, member.kind)
	default:
		m.fail("%s: %v belongs to another model", where, member)
	}
	return false
}

// failCoefficient records what is wrong with a term or an entry of s.
func (m *Model) failCoefficient(s subject, owner *Model, member subject, coef float64) {
	if m.checkMember(s.String(), owner, member) {
		m.fail("%v: the coefficient for %v is %g", s, member, coef)
	}
}

// checkRoom reports whether the matrix can take so many more entries.
func (m *Model) checkRoom(s subject, entries int) bool {
	if entries > 0 && entries > math.MaxInt32-m.NumNonzeros() {
		m.fail("%v: a model holds at most %d nonzeros", s, math.MaxInt32)
		return false
	}
	return true
}
