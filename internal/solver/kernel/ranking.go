package kernel

import (
	"github.com/simplex/simplex/internal/lp"
)

// Ranking finds the largest of many merits when few of them change at a time. It keeps the largest of
// each block, so a search reads one number in 64 and then one block.
type Ranking struct {
	Merit   []float32
	largest []float32
}

// NewRanking returns a ranking of size merits, all zero.
func NewRanking(size int) (r Ranking) {
	r.Resize(size)
	return r
}

// Resize makes room for size merits, all zero.
func (r *Ranking) Resize(size int) {
	blocks := size/Block + 1
	r.Merit, r.largest = lp.Resized(r.Merit, blocks*Block), lp.Resized(r.largest, padded(blocks))[:blocks]
}

// padded rounds a length up to what ArgMax takes.
func padded(length int) int { return (length + 15) &^ 15 }

// Set changes one merit.
func (r *Ranking) Set(i int32, merit float32) {
	old := r.Merit[i]
	r.Merit[i] = merit
	b := uint32(i) / Block
	if largest := r.largest[b]; merit >= largest {
		r.largest[b] = merit
	} else if old == largest {
		BlockMax(r.largest[b:b+1], r.Merit[b*Block:])
	}
}

// Refresh catches up after Merit has been written directly.
func (r *Ranking) Refresh() { BlockMax(r.largest, r.Merit) }

// Best returns the index with the largest merit, unless all are zero.
func (r *Ranking) Best() (int, bool) {
	b, largest := ArgMax(r.largest[:padded(len(r.largest))])
	i, _ := ArgMax(r.Merit[b*Block:][:Block])
	return b*Block + i, largest > 0
}
