package cuts

import (
	"slices"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/control"
)

// A family is one way to look for cuts. One that costs much more than the others for each cut that ends up
// tight sits out some rounds, and more each time.
type family struct {
	parts    control.Parts
	separate func(end int)

	work       int       // in the last round
	chosen     []*lp.Row // from it
	rest, wait int
	rested     bool // in the last round
}

func (s *Separator) listFamilies() {
	s.families = slices.DeleteFunc([]family{
		{parts: control.CliqueCuts | control.ImpliedBoundCuts, separate: s.separateByProbing},
		{parts: control.PathCuts | control.CoverCuts, separate: s.separatePaths},
		{parts: control.GomoryCuts, separate: s.separateTableau},
		{parts: control.ZeroHalfCuts, separate: s.separateZeroHalf},
	}, func(f family) bool { return !s.parts.Has(f.parts) })
}

func (s *Separator) runFamily(f *family, work int) {
	if f.rested = f.wait > 0; f.rested {
		f.wait--
		return
	}
	before := s.meter.Work
	s.running = f
	f.separate(before + work)
	s.running = nil
	s.lp.Charge()
	f.work = s.meter.Work - before
}

// wasteful is how many times the work of the others, for each tight cut, sends a family to rest.
const wasteful = 8

// reviewFamilies judges the last round.
func (s *Separator) reviewFamilies() {
	tight, allWork, allTight := make([]int, len(s.families)), 0, 0
	for k, f := range s.families {
		for _, cut := range f.chosen {
			if s.lp.IsTight(cut) {
				tight[k]++
			}
		}
		allWork, allTight = allWork+f.work, allTight+tight[k]
	}
	for k := range s.families {
		f := &s.families[k]
		if f.work == 0 {
			continue
		}
		if float64(f.work)*float64(allTight-tight[k]) > wasteful*float64(allWork-f.work)*(float64(tight[k])+0.1) {
			f.rest = 2*f.rest + 1
			f.wait = f.rest
		} else {
			f.rest /= 2
		}
		f.work, f.chosen = 0, f.chosen[:0]
	}
}

// Wake ends the rests of all families, and reports whether any was resting.
func (s *Separator) Wake() (woken bool) {
	for k := range s.families {
		f := &s.families[k]
		woken, f.wait, f.rested = woken || f.rested, 0, false
	}
	return woken
}
