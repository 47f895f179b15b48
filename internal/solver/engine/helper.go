package engine

import (
	"runtime"
	"sync/atomic"

	"github.com/simplex/simplex/internal/solver/lu"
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

// A sideSolve is an ftran that can run while the engine does something else. The helper takes it if it
// gets there first; if not, the engine runs it when it needs the result. So the arithmetic, and with it the
// answer, is the same on any number of cores, and a busy machine costs no waiting.
type sideSolve struct {
	_              [64]byte // keeps state on a cache line of its own
	state          atomic.Int32
	vector, source *lu.Vector
	_              [64]byte
}

// The states of a sideSolve.
const (
	idle int32 = iota
	offered
	taken
	solved
)

// helper is the second core, for one run of the dual method.
type helper struct {
	allowed, running bool
	meter            *Meter
	factors          *lu.Factors
	wake             chan struct{}
	asleep, quit     atomic.Bool
	tau, flips       sideSolve
}

// offer starts the ftran of v, or of a copy of source in v. Until finish, v and the factors must be left alone.
func (h *helper) offer(s *sideSolve, v, source *lu.Vector) {
	s.vector, s.source = v, source
	if !h.allowed || v.UsualWork() < sharedWork+sharedPerEntry*v.UsualCount() || h.meter.CoresBusy != nil && h.meter.CoresBusy() {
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

// finish returns once the ftran is done.
func (h *helper) finish(s *sideSolve) {
	if s.state.Load() == idle || s.state.CompareAndSwap(offered, idle) {
		h.solve(s)
		return
	}
	for spins := 1; s.state.Load() != solved; spins++ {
		if spins%yieldSpins == 0 {
			runtime.Gosched()
		}
	}
	s.state.Store(idle)
}

// stop ends the helper's goroutine, if it has one.
func (h *helper) stop() {
	if h.running {
		h.quit.Store(true)
		close(h.wake)
	}
}

func (h *helper) serve() {
	for spins := 1; !h.quit.Load(); spins++ {
		switch {
		case h.try(&h.tau) || h.try(&h.flips):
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

func (h *helper) try(s *sideSolve) bool {
	if s.state.Load() != offered || !s.state.CompareAndSwap(offered, taken) {
		return false
	}
	h.solve(s)
	s.state.Store(solved)
	return true
}

func (h *helper) solve(s *sideSolve) {
	if s.source != nil {
		s.vector.CopyFrom(s.source)
	}
	h.factors.Ftran(s.vector)
}
