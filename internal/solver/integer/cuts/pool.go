package cuts

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/domain"
)

// pool keeps the cuts that have been found, in the relaxation or not, for as long as they are violated now and then.
type pool struct {
	entries    []entry
	known      map[uint64]bool // the hashes of the entries
	candidates []candidate
	draft      lp.Row

	nextStart int // the row at which the last search for paths ended
	vertices  []domain.Literal
	vertexOf  []int32 // by literal, plus one
	random    *rand.Rand
}

type entry struct {
	cut  *lp.Row
	norm float64
	hash uint64
	idle int // the searches in a row that have found it neither in the relaxation nor violated
}

type candidate struct {
	cut         *lp.Row
	norm, score float64
	family      *family // nil if it is from the pool
}

const (
	// mostIdle is the number of rounds after which an idle cut is forgotten.
	mostIdle = 30
	// mostParallel is the largest cosine between two cuts of one round.
	mostParallel = 0.5
)

// offer adds a copy of a cut to the pool if it is violated enough.
func (s *Separator) offer(draft *lp.Row) {
	squares, hash := 0.0, math.Float64bits(float64(float32(draft.Upper)))
	for k, a := range draft.Value {
		squares += a * a
		h := (uint64(draft.Index[k])<<32 | uint64(math.Float32bits(float32(a)))) * 0x9e3779b97f4a7c15
		hash += (h ^ h>>32) * 0xbf58476d1ce4e5b9
	}
	norm := math.Sqrt(squares)
	if !(draft.Activity(s.lp.X)-draft.Upper > leastEfficacy*norm) {
		return
	}
	if !s.known[hash] {
		s.known[hash] = true
		cut := &lp.Row{Index: slices.Clone(draft.Index), Value: slices.Clone(draft.Value), Lower: -lp.Inf, Upper: draft.Upper}
		s.entries = append(s.entries, entry{cut: cut, norm: norm, hash: hash})
		s.consider(cut, norm)
	}
}

// consider makes a cut a candidate if it is violated enough. Its score is its efficacy, for which the columns
// that their bounds hold back count little, marked down for the number of the others.
func (s *Separator) consider(cut *lp.Row, norm float64) bool {
	x := s.lp.X
	violation := cut.Activity(x) - cut.Upper
	s.meter.Work += 10 + len(cut.Index)
	if violation <= leastEfficacy*norm {
		return false
	}
	squares, active := 0.0, 0
	for k, j := range cut.Index {
		lower, upper := s.d.Global(int(j))
		if a := cut.Value[k]; a > 0 && x[j] > lower+domain.Tolerance || a < 0 && x[j] < upper-domain.Tolerance {
			squares += a * a
			active++
		}
	}
	const heldWeight = 0.01
	score := violation / math.Sqrt((squares+heldWeight*norm*norm)*float64(active+1))
	s.candidates = append(s.candidates, candidate{cut, norm, score, s.running})
	return true
}

// offerPool starts a round with the old cuts that are violated again.
func (s *Separator) offerPool() {
	s.candidates = s.candidates[:0]
	kept := s.entries[:0]
	for _, e := range s.entries {
		if e.idle++; s.lp.Has(e.cut) || s.consider(e.cut, e.norm) {
			e.idle = 0
		}
		if e.idle > mostIdle {
			delete(s.known, e.hash)
		} else {
			kept = append(kept, e)
		}
	}
	clear(s.entries[len(kept):])
	s.entries = kept
	s.meter.Work += 20 * len(kept)
}

// choose takes the candidates by score, but none that is nearly parallel to one taken, until they would add
// too much to the relaxation.
func (s *Separator) choose() (cuts []*lp.Row) {
	slices.SortStableFunc(s.candidates, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
	s.scratch.resize(len(s.lp.X))
	room, most := 1000+s.d.Problem.A.Nonzeros()/2, 200+s.lp.ModelRows/4
	chosen := s.candidates[:0]
	for _, c := range s.candidates {
		if room <= 0 || len(chosen) >= most || s.meter.Stopped() {
			break
		}
		s.scratch.addRow(c.cut, 1/c.norm)
		isParallel := func(other candidate) bool {
			s.meter.Work += 4 + len(other.cut.Index)
			return other.cut.Activity(s.scratch.value) > mostParallel*other.norm
		}
		if !slices.ContainsFunc(chosen, isParallel) {
			chosen, cuts = append(chosen, c), append(cuts, c.cut)
			room -= len(c.cut.Index)
			if c.family != nil {
				c.family.chosen = append(c.family.chosen, c.cut)
			}
		}
		s.scratch.clear()
	}
	return cuts
}
