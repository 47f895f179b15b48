package solver

import (
	"math"
	"sync"
	"sync/atomic"

	"github.com/simplex/simplex/internal/lp"
)

// race solves p directly and by way of its dual, side by side, and returns the result that took less work.
// Work is counted, not timed, and a runner stops only once it has done more than one that has finished. So
// the winner is the same on every run.
func (s *run) race(p *lp.Problem) *lp.Result {
	var least atomic.Int64
	least.Store(math.MaxInt64)
	finish := func(runner *run) {
		for work := int64(runner.work); ; {
			if old := least.Load(); old <= work || least.CompareAndSwap(old, work) {
				return
			}
		}
	}
	direct := *s
	direct.work, direct.rival, direct.options.Threads = 0, &least, 1
	indirect := direct
	indirect.options.Progress = nil

	var second *lp.Result
	var both sync.WaitGroup
	both.Go(func() {
		if second = indirect.solveDual(p); hasEnded(second) {
			finish(&indirect)
		}
	})
	first := direct.solveDirectly(p)
	if hasEnded(first) {
		finish(&direct)
	}
	both.Wait()

	if hasEnded(second) && (!hasEnded(first) || indirect.work < direct.work) {
		s.iterations = indirect.iterations
		return second
	}
	s.iterations = direct.iterations
	return first
}

func hasEnded(r *lp.Result) bool { return r != nil && r.Status != lp.Stopped }

// isBeaten reports whether a rival has finished with less than the work done so far, of which the given
// part is the running engine's.
func (s *run) isBeaten(running int) bool {
	return s.rival != nil && int64(s.work+running) > s.rival.Load()
}
