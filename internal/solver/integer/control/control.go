// Package control holds what steers every part of the integer search: which parts are on, and the count of work.
package control

import "math"

// Parts is a set of the optional parts of the search. None is needed for a right answer.
type Parts uint

// The parts.
const (
	Presolve       Parts = 1 << iota // the reductions that keep every feasible point
	DualReductions                   // those that keep only some optimum
	Probing
	CliqueMerging
	Symmetry // a dual reduction too
	Restarts
	GomoryCuts
	PathCuts
	CoverCuts
	CliqueCuts
	ImpliedBoundCuts
	ZeroHalfCuts
	Rounding
	FeasibilityJump
	FeasibilityPump
	Diving
	Neighbourhoods // RENS and RINS
	Learning
	StrongBranching

	All Parts = 1<<iota - 1
)

// Has reports whether any of the given parts is in p.
func (p Parts) Has(parts Parts) bool { return p&parts != 0 }

// pollWork is the work between two calls of Poll: about a tenth of a millisecond.
const pollWork = 200_000

// Meter counts the work of one thread, in the units of the engine: about one sparse multiply-add. Every
// budget is in work and none in time, so that a run repeats.
type Meter struct {
	Work, Iterations int
	// Limit is the work at which the task in hand is stopped.
	Limit int
	// Poll is called at short intervals of work. Once it returns false the meter stays stopped.
	Poll func() bool

	nextPoll int
	stopped  bool
}

// NewMeter returns a meter with no limit.
func NewMeter(poll func() bool) *Meter { return &Meter{Limit: math.MaxInt, Poll: poll} }

// Stopped reports whether to give up the task in hand.
func (m *Meter) Stopped() bool {
	if m.Work >= m.nextPoll && !m.stopped {
		m.nextPoll = m.Work + pollWork
		m.stopped = !m.Poll()
	}
	return m.stopped || m.Work > m.Limit
}

// Stop stops the meter for good.
func (m *Meter) Stop() { m.stopped = true }

// Within reports whether the work is still below end, and the meter has not stopped.
func (m *Meter) Within(end int) bool { return m.Work < end && !m.Stopped() }
