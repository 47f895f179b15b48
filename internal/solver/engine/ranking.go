package engine

import (
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/kernel"
)

// ranking finds the largest of many merits when few of them change at a time. It keeps the largest of
// each block, so a search reads one number in 64 and then one block.
type ranking struct {
	merit   []float32
	largest []float32
}

func newRanking(size int) (r ranking) {
	r.resize(size)
	return r
}

// resize makes room for size merits, all zero.
func (r *ranking) resize(size int) {
	blocks := size/kernel.Block + 1
	r.merit, r.largest = lp.Resized(r.merit, blocks*kernel.Block), lp.Resized(r.largest, padded(blocks))[:blocks]
}

// padded rounds a length up to what kernel.ArgMax takes.
func padded(length int) int { return (length + 15) &^ 15 }

func (r *ranking) set(i int32, merit float32) {
	old := r.merit[i]
	r.merit[i] = merit
	b := uint32(i) / kernel.Block
	if largest := r.largest[b]; merit >= largest {
		r.largest[b] = merit
	} else if old == largest {
		kernel.BlockMax(r.largest[b:b+1], r.merit[b*kernel.Block:])
	}
}

// refresh catches up after merit has been written directly.
func (r *ranking) refresh() { kernel.BlockMax(r.largest, r.merit) }

// best returns the index with the largest merit, unless all are zero.
func (r *ranking) best() (int, bool) {
	b, largest := kernel.ArgMax(r.largest[:padded(len(r.largest))])
	i, _ := kernel.ArgMax(r.merit[b*kernel.Block:][:kernel.Block])
	return b*kernel.Block + i, largest > 0
}
