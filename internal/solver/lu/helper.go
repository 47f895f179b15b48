package lu

import (
	"runtime"
	"sync/atomic"
)

// It pays to move a solve to another core and back if its usual work is sharedWork, plus sharedPerEntry
// for each entry of the result, which has to cross between the caches.
const sharedWork, sharedPerEntry = 12000, 3

const (
	// patientSpins is how long an idle helper watches for a job before it sleeps: about a millisecond,
	// as waking it takes longer than an iteration.
	patientSpins = 1 << 21
	// yieldSpins is how often a waiting goroutine offers its processor to others.
	yieldSpins = 1 << 14
)

// A SideSolve is an ftran that can run while the caller does something else. The helper takes it if it
// gets there first; if not, the caller runs it when it needs the result. So the arithmetic, and with it the
// answer, is the same on any number of cores, and a busy machine costs no waiting.
type SideSolve struct {
	_              [64]byte // keeps state on a cache line of its own
	state          atomic.Int32
	vector, source *Vector
	// Partial says that only a little of the result will be read, and that Factors.Complete will be told which.
	Partial bool
	_       [64]byte
}

// The states of a SideSolve.
const (
	idle int32 = iota
	offered
	taken
	solved
)

// Helper is a second core for ftrans, until Stop. Without Allowed it runs them on the first.
type Helper struct {
	Factors *Factors
	// Allowed, if not nil, says whether the second core may be used just now.
	Allowed    func() bool
	Tau, Flips SideSolve

	running      bool
	wake         chan struct{}
	asleep, quit atomic.Bool
}

// Offer starts the ftran of v, or of a copy of source in v. Until Finish, v and the factors must be left alone.
func (h *Helper) Offer(s *SideSolve, v, source *Vector) {
	s.vector, s.source = v, source
	if h.Allowed == nil || v.UsualWork() < sharedWork+sharedPerEntry*v.UsualCount() || !h.Allowed() {
		return
	}
	s.state.Store(offered)
	if !h.running {
		h.running, h.wake = true, make(chan struct{}, 1)
		go h.serve()
	} else if h.asleep.Load() && h.asleep.Swap(false) {
		h.wake <- struct{}{}
	}
}

// Finish returns the vector once its ftran is done.
func (h *Helper) Finish(s *SideSolve) *Vector {
	if s.state.Load() == idle || s.state.CompareAndSwap(offered, idle) {
		h.solve(s)
		return s.vector
	}
	for spins := 1; s.state.Load() != solved; spins++ {
		if spins%yieldSpins == 0 {
			runtime.Gosched()
		}
	}
	s.state.Store(idle)
	return s.vector
}

// Stop ends the helper's goroutine, if it has one.
func (h *Helper) Stop() {
	if h.running {
		h.quit.Store(true)
		close(h.wake)
	}
}

func (h *Helper) serve() {
	for spins := 1; !h.quit.Load(); spins++ {
		switch {
		case h.try(&h.Tau) || h.try(&h.Flips):
			spins = 0
		case spins == patientSpins:
			spins = 0
			h.asleep.Store(true)
			<-h.wake
		case spins%yieldSpins == 0:
			runtime.Gosched()
		}
	}
}

func (h *Helper) try(s *SideSolve) bool {
	if s.state.Load() != offered || !s.state.CompareAndSwap(offered, taken) {
		return false
	}
	h.solve(s)
	s.state.Store(solved)
	return true
}

func (h *Helper) solve(s *SideSolve) {
	if s.source != nil {
		s.vector.CopyFrom(s.source)
	}
	if s.Partial {
		h.Factors.ftranPartly(s.vector)
	} else {
		h.Factors.Ftran(s.vector)
	}
}

// Started reports whether the helper has taken up its core.
func (h *Helper) Started() bool { return h.running }
