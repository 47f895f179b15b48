package simplex

import (
	"cmp"
	"fmt"
	"math"
)

// infiniteBound is the magnitude from which a bound is infinite. It is that of the MPS format, and
// also catches math.MaxFloat64 used for "no bound".
const infiniteBound = 1e30

// A subject is the part of a model that a mistake is in.
type subject struct {
	kind, name string
	index      int // negative for the objective, and for what has been removed
}

func theObjective() subject { return subject{kind: "objective", index: -1} }

func (v Var) subject() subject { return subject{"variable", v.Name(), v.Index()} }

func (c Constraint) subject() subject { return subject{"constraint", c.Name(), c.Index()} }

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
	lower, upper, fault := storedBounds(lower, upper)
	if fault != "" {
		m.fail("%v: %s", s, fault)
	}
	return lower, upper
}

// storedBounds makes huge bounds infinite. If either is no bound at all, it says so.
func storedBounds(lower, upper float64) (_, _ float64, fault string) {
	switch {
	case math.IsNaN(lower) || lower >= infiniteBound:
		fault, lower = fmt.Sprintf("the lower bound is %g", lower), math.Inf(-1)
	case lower <= -infiniteBound:
		lower = math.Inf(-1)
	}
	switch {
	case math.IsNaN(upper) || upper <= -infiniteBound:
		fault, upper = cmp.Or(fault, fmt.Sprintf("the upper bound is %g", upper)), math.Inf(1)
	case upper >= infiniteBound:
		upper = math.Inf(1)
	}
	return lower, upper, fault
}

// memberFault says why a handle, described by member, does not refer to a part of m, if it does not.
func (m *Model) memberFault(owner *Model, member subject) string {
	switch {
	case owner == nil:
		return fmt.Sprintf("a %s is the zero value, which belongs to no model", member.kind)
	case member.index < 0:
		return fmt.Sprintf("a %s has been removed from its model", member.kind)
	case owner != m:
		return fmt.Sprintf("%v belongs to another model", member)
	}
	return ""
}

// checkMember reports whether a handle refers to a part of m, and otherwise records a mistake of the method.
func (m *Model) checkMember(method string, owner *Model, member subject) bool {
	fault := m.memberFault(owner, member)
	if fault != "" {
		m.fail("%s: %s", method, fault)
	}
	return fault == ""
}

// coefficientFault says what is wrong with a term or an entry, if anything is.
func (m *Model) coefficientFault(owner *Model, member subject, coef float64) string {
	fault := m.memberFault(owner, member)
	if fault == "" && !isFinite(coef) {
		return fmt.Sprintf("the coefficient for %v is %g", member, coef)
	}
	return fault
}

// failCoefficient records what is wrong with a term or an entry of s.
func (m *Model) failCoefficient(s subject, owner *Model, member subject, coef float64) {
	m.fail("%v: %s", s, m.coefficientFault(owner, member, coef))
}

// checkRoom reports whether the matrix can take so many more entries.
func (m *Model) checkRoom(s subject, entries int) bool {
	if entries > 0 && entries > math.MaxInt32-m.data().MostNonzeros() {
		m.fail("%v: a model holds at most %d nonzeros", s, math.MaxInt32)
		return false
	}
	return true
}
