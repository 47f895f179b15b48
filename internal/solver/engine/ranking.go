package engine

import "github.com/simplex/simplex/internal/solver/kernel"

// ranking finds the largest of many merits when few of them change at a time. It keeps the largest of
// each block, so a search reads one number in 64 and then one block.
type ranking struct {
	merit   []float32
	largest []float32
}

func newRanking(size int) ranking {
	blocks := size/kernel.Block + 1
	return ranking{make([]float32, blocks*kernel.Block), make([]float32, blocks, (blocks+15)&^15)}
}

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
	b, largest := kernel.ArgMax(r.largest[:cap(r.largest)])
	i, _ := kernel.ArgMax(r.merit[b*kernel.Block:][:kernel.Block])
	return b*kernel.Block + i, largest > 0
}
