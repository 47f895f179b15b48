package heuristics

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/control"
	"github.com/simplex/simplex/internal/solver/integer/domain"
)

// learner searches by propagation and conflict analysis alone, as a SAT solver does. That is rapid learning (Berthold,
// Feydy and Stuckey, 2010). It decides first on the columns of the latest conflicts, and gives each the value that it
// last had. It has a domain of its own, with room for many nogoods, and goes on from call to call.
type learner struct {
	*Finder
	own    *domain.Domain
	phase  []float64
	queue  []int32 // the columns to decide on, from the end; each counts only at its place
	place  []int
	cursor int // all columns beyond it are fixed

	restarts           int
	conflicts          int     // since the last restart
	cutoff             float64 // when the phases were last taken from the incumbent
	imported, exported int     // global changes
}

const (
	// The conflicts between restarts are restartUnit times the terms of Luby's sequence.
	restartUnit = 50
	// The room for nogoods starts at firstRoom, and grows by roomGrowth each time that it is full.
	firstRoom, roomGrowth = 4000, 300
)

// newLearner returns one that starts from the last point of the relaxation.
func (f *Finder) newLearner() *learner {
	p, rows := f.d.Problem, make([]lp.Row, f.lp.ModelRows)
	for i := range rows {
		rows[i] = *f.lp.Rows[i]
	}
	s := &learner{
		Finder: f, own: domain.New(p, rows, f.meter), phase: make([]float64, p.Cols()), place: make([]int, p.Cols()),
		cursor: -1, cutoff: lp.Inf,
	}
	s.own.Room = firstRoom
	f.columns = f.columns[:0]
	for j, isInteger := range p.Integer {
		if isInteger {
			f.columns = append(f.columns, int32(j))
			f.keyForRounding(j)
			s.phase[j] = f.point[j]
		}
	}
	f.sortByKey()
	for _, j := range slices.Backward(f.columns) {
		s.moveToFront(j)
	}
	return s
}

// learnRapidly lets the Finder's learner go on.
func (f *Finder) learnRapidly(end int) bool {
	if f.learner == nil {
		f.learner = f.newLearner()
	}
	return f.learner.run(end)
}

// diveAndLearn dives. If that leaves the search without any point, a new learner goes on from where the dive has ended.
func (f *Finder) diveAndLearn(end int) bool {
	began := f.meter.Work
	if found := f.dive(end); found || f.search.HasIncumbent() || !f.isCombinatorial() {
		return found
	}
	successes, _ := f.meter.Run(control.RapidLearning, func() int {
		work := (f.meter.Work - began) / 2
		return control.Count(f.newLearner().run(f.meter.Work + work))
	})
	return successes > 0
}

// run searches until the meter reaches end, or no better point is left. It reports whether it has found any.
func (s *learner) run(end int) (found bool) {
	isFirst := !s.search.HasIncumbent()
	for s.meter.Within(end) {
		if !s.restart() {
			s.d.Refute()
			break
		}
		if s.descend(end) {
			improved := s.completeApart(s.own)
			if found = found || improved; !improved || isFirst { // the other heuristics make more of a first point
				break
			}
		}
	}
	return found
}

// restart goes back to level zero, and exchanges global bounds with the search. It reports false if no point is left.
func (s *learner) restart() bool {
	s.backtrack(0)
	s.restarts, s.conflicts = s.restarts+1, 0
	for ; s.imported < s.d.GlobalChanges(); s.imported++ {
		s.own.Impose(s.d.Change(s.imported))
	}
	if s.d.Cutoff() < s.cutoff && s.search.HasIncumbent() {
		s.cutoff = s.d.Cutoff()
		s.own.SetCutoff(s.cutoff)
		for _, j := range s.queue {
			s.phase[j] = s.search.Incumbent(int(j))
		}
	}
	wasCrowded := s.own.IsCrowded()
	if !s.own.Settle() {
		return false
	}
	if wasCrowded {
		s.own.Room += roomGrowth
	}
	for ; s.exported < s.own.GlobalChanges(); s.exported++ {
		if b := s.own.Change(s.exported); s.d.Problem.Integer[b.Literal.Column()] && s.d.IsWorthSetting(b) {
			s.d.Impose(b)
		}
	}
	return true
}

// descend decides and learns until it is time to restart. It reports whether all integers have been fixed.
func (s *learner) descend(end int) bool {
	d := s.own
	for s.conflicts < restartUnit*luby(s.restarts) && s.meter.Within(end) {
		j := s.nextColumn()
		if j < 0 {
			return true
		}
		v := min(max(s.phase[j], d.Lower(j)), d.Upper(j))
		decision := domain.AtLeast(j, v)
		if d.Holds(decision) {
			decision = domain.AtMost(j, v)
		}
		for feasible := d.Try(decision); !feasible; feasible = d.Propagate() {
			s.conflicts++
			level := d.Backjump()
			slices.SortFunc(d.Involved, func(a, b int32) int { return cmp.Compare(s.place[a], s.place[b]) })
			for _, j := range d.Involved {
				s.moveToFront(j)
			}
			s.meter.Work += 60 * len(d.Involved)
			if s.backtrack(level); level == 0 {
				return false
			}
		}
	}
	return false
}

// luby returns term k of 1, 1, 2, 1, 1, 2, 4, ..., from 1.
func luby(k int) int {
	for k&(k+1) != 0 {
		k -= 1<<(bits.Len(uint(k))-1) - 1
	}
	return (k + 1) / 2
}

func (s *learner) nextColumn() int {
	for ; s.cursor >= 0; s.cursor-- {
		s.meter.Work += 3
		if j := int(s.queue[s.cursor]); s.place[j] == s.cursor && !s.own.IsFixed(j) {
			return j
		}
	}
	return -1
}

func (s *learner) moveToFront(j int32) {
	const slack = 3
	if len(s.queue) >= slack*len(s.place) {
		old := s.queue
		s.queue = s.queue[:0]
		for at, k := range old {
			if s.place[k] == at {
				s.place[k], s.queue = len(s.queue), append(s.queue, k)
			}
		}
	}
	s.place[j], s.cursor, s.queue = len(s.queue), len(s.queue), append(s.queue, j)
}

// backtrack saves the values of the columns that it frees.
func (s *learner) backtrack(level int) {
	d := s.own
	for k := d.ChangesUpTo(level); k < d.Changes(); k++ {
		if j := d.Change(k).Literal.Column(); d.Problem.Integer[j] {
			s.phase[j], s.cursor = min(max(s.phase[j], d.Lower(j)), d.Upper(j)), max(s.cursor, s.place[j])
		}
	}
	s.meter.Work += 8 * (d.Changes() - d.ChangesUpTo(level))
	d.Backtrack(level)
}
