package cuts

import (
	"cmp"
	"math"
	"slices"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/safe"
)

// pool keeps the cuts that have been found, in the relaxation or not, for as long as they are violated now and then.
type pool struct {
	*point
	entries    []entry
	known      map[uint64]bool // the hashes of the entries
	candidates []candidate     // of this round
	chosen     [][]unitEntry   // by column, the entries of the cuts that it has chosen
	cosines    []float32       // scratch
}

// A unitEntry is an entry of a cut that has been scaled to a norm of 1.
type unitEntry struct {
	cut   int32
	value float32
}

type entry struct {
	cut  *lp.Row
	norm float64
	hash uint64
	idle int // the rounds in a row that have found it neither in the relaxation nor violated
}

type candidate struct {
	cut         *lp.Row
	norm, score float64
}

const (
	// mostIdle is the number of rounds after which an idle cut is forgotten.
	mostIdle = 30
	// mostParallel is the largest cosine between two cuts of one round.
	mostParallel = 0.8
)

func newPool(p *point) *pool {
	return &pool{point: p, known: map[uint64]bool{}, chosen: make([][]unitEntry, p.columns)}
}

func (p *pool) startRound() { p.candidates = p.candidates[:0] }

// offer adds a copy of a cut if it is violated enough, and reports whether it is.
func (p *pool) offer(draft *lp.Row) bool {
	squares, hash := 0.0, math.Float64bits(float64(float32(draft.Upper)))
	for k, a := range draft.Value {
		squares += a * a
		h := (uint64(draft.Index[k])<<32 | uint64(math.Float32bits(float32(a)))) * 0x9e3779b97f4a7c15
		hash += (h ^ h>>32) * 0xbf58476d1ce4e5b9
	}
	norm := math.Sqrt(squares)
	if !(draft.Activity(p.lp.X)-draft.Upper > leastEfficacy*norm) {
		return false
	}
	if !p.known[hash] {
		p.known[hash] = true
		cut := &lp.Row{Index: slices.Clone(draft.Index), Value: slices.Clone(draft.Value), Lower: -lp.Inf, Upper: draft.Upper}
		p.entries = append(p.entries, entry{cut: cut, norm: norm, hash: hash})
		p.consider(cut, norm)
	}
	return true
}

// consider makes a cut a candidate if it is violated enough. Its score is its efficacy, for which the columns
// that their bounds hold back count little, marked down for the number of the others.
func (p *pool) consider(cut *lp.Row, norm float64) bool {
	x := p.lp.X
	violation := cut.Activity(x) - cut.Upper
	p.meter.Work += 10 + len(cut.Index)
	if violation <= leastEfficacy*norm {
		return false
	}
	squares, active := 0.0, 0
	for k, j := range cut.Index {
		lower, upper := p.d.Global(int(j))
		if a := cut.Value[k]; a > 0 && x[j] > lower+safe.Tolerance || a < 0 && x[j] < upper-safe.Tolerance {
			squares += a * a
			active++
		}
	}
	const heldWeight = 0.01
	score := violation / math.Sqrt((squares+heldWeight*norm*norm)*float64(active+1))
	p.candidates = append(p.candidates, candidate{cut, norm, score})
	return true
}

// offerOldCuts considers the cuts that are not in the relaxation, and returns the number of those that are violated.
func (p *pool) offerOldCuts() int {
	kept := p.entries[:0]
	for _, e := range p.entries {
		e.idle++
		if p.lp.Has(e.cut) || p.consider(e.cut, e.norm) {
			e.idle = 0
		}
		if e.idle > mostIdle {
			delete(p.known, e.hash)
		} else {
			kept = append(kept, e)
		}
	}
	clear(p.entries[len(kept):])
	p.entries = kept
	p.meter.Work += 20 * len(kept)
	return len(p.candidates)
}

// choose takes the candidates by score, but none that is nearly parallel to one taken, until they would add
// too much to the relaxation.
func (p *pool) choose() (cuts []*lp.Row) {
	slices.SortStableFunc(p.candidates, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
	const rowSize = 5 // what a row costs beside its entries
	room, most := 1000+p.d.Problem.A.Nonzeros()/5, 200+p.lp.ModelRows
	for _, c := range p.candidates {
		if room <= 0 || len(cuts) >= most || p.meter.Stopped() {
			break
		}
		if p.isParallel(c, len(cuts)) {
			continue
		}
		for k, j := range c.cut.Index {
			p.chosen[j] = append(p.chosen[j], unitEntry{int32(len(cuts)), float32(c.cut.Value[k] / c.norm)})
		}
		cuts, room = append(cuts, c.cut), room-rowSize-len(c.cut.Index)
	}
	for _, cut := range cuts {
		for _, j := range cut.Index {
			p.chosen[j] = p.chosen[j][:0]
		}
	}
	return cuts
}

// isParallel compares a candidate with the cuts that have been chosen, of which there are so many.
func (p *pool) isParallel(c candidate, chosen int) bool {
	p.cosines = lp.Resized(p.cosines, chosen)
	for k, j := range c.cut.Index {
		a := float32(c.cut.Value[k] / c.norm)
		for _, e := range p.chosen[j] {
			p.cosines[e.cut] += a * e.value
		}
		p.meter.Work += 4 + len(p.chosen[j])
	}
	p.meter.Work += chosen / 2
	return slices.ContainsFunc(p.cosines, func(cosine float32) bool { return cosine > mostParallel })
}
