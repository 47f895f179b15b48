package presolve

import (
	"slices"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/kernel"
)

// lines holds the rows or the columns of a matrix that changes. Removing a line does not search the
// lines that cross it: their dead entries stay until they are next read.
type lines struct {
	spans []span
	count []int32 // the live entries of each line, or dead
	index []int32
	value []float64
	cross *lines
}

type span struct{ start, length, room int32 }

const dead = -1

// newLines takes over the entries of a.
func newLines(a lp.Matrix, size int) lines {
	l := lines{spans: make([]span, size), count: make([]int32, size), index: a.Index, value: a.Value}
	for k := range l.spans {
		length := a.Start[k+1] - a.Start[k]
		l.spans[k], l.count[k] = span{a.Start[k], length, length}, length
	}
	return l
}

func (l *lines) alive(k int32) bool { return l.count[k] != dead }

// get returns the live entries of live line k. They stay valid until the line is read or changed
// again, and for good once it is removed.
func (l *lines) get(k int32) ([]int32, []float64) {
	s := &l.spans[k]
	if s.length != l.count[k] {
		l.compact(s)
	}
	index := l.index[s.start : s.start+s.length]
	return index, l.value[s.start:][:len(index)]
}

func (l *lines) compact(s *span) {
	index, count := l.index[s.start:s.start+s.length], l.cross.count
	value, live := l.value[s.start:][:len(index)], int32(0)
	for e, i := range index {
		index[live], value[live] = i, value[e]
		live += 1 + count[i]>>31
	}
	s.length = live
}

// find returns where line k keeps the index i, or a negative number.
func (l *lines) find(k, i int32) int {
	s := l.spans[k]
	if e := slices.Index(l.index[s.start:s.start+s.length], i); e >= 0 {
		return int(s.start) + e
	}
	return -1
}

// locate is find for an index that the line is known to have. It is much quicker on a long one.
func (l *lines) locate(k, i int32) int {
	s := l.spans[k]
	return int(s.start) + kernel.Find(l.index[s.start:s.start+s.length], i)
}

func (l *lines) insert(k, i int32, value float64) {
	s := &l.spans[k]
	wasFull := s.length == s.room
	if wasFull && s.length > l.count[k] {
		l.compact(s)
	}
	// A long line with little room would be compacted again at nearly every insertion.
	if wasFull && s.room-s.length <= s.length/8 {
		start := len(l.index)
		s.room = 2*s.length + 2
		l.index = append(l.index, make([]int32, s.room)...)
		l.value = append(l.value, make([]float64, s.room)...)
		copy(l.index[start:], l.index[s.start:s.start+s.length])
		copy(l.value[start:], l.value[s.start:s.start+s.length])
		s.start = int32(start)
	}
	l.index[s.start+s.length], l.value[s.start+s.length] = i, value
	s.length++
	l.count[k]++
}

// set changes the entry of line k that is kept at the given place; zero deletes it.
func (l *lines) set(k int32, at int, value float64) {
	if l.value[at] = value; value == 0 {
		s := &l.spans[k]
		s.length--
		l.count[k]--
		l.index[at], l.value[at] = l.index[s.start+s.length], l.value[s.start+s.length]
	}
}

// Worklist is a queue that holds no index twice.
type Worklist struct {
	list, taken []int32
	queued      []bool
}

// NewWorklist returns a queue of all the indices below size.
func NewWorklist(size int) Worklist {
	w := Worklist{list: make([]int32, 0, size), queued: make([]bool, size)}
	for k := range int32(size) {
		w.Add(k)
	}
	return w
}

// Add queues an index.
func (w *Worklist) Add(k int32) {
	if !w.queued[k] {
		w.queued[k] = true
		w.list = append(w.list, k)
	}
}

// take empties the queue. Each index that it returns cannot be added again until it is done.
func (w *Worklist) take() []int32 {
	w.list, w.taken = w.taken[:0], w.list
	return w.taken
}

func (w *Worklist) done(k int32) { w.queued[k] = false }

// Take empties the queue. What it returns is valid until the next call, and can be added again at once.
func (w *Worklist) Take() []int32 {
	for _, k := range w.take() {
		w.done(k)
	}
	return w.taken
}

// Len returns the length of the queue.
func (w *Worklist) Len() int { return len(w.list) }

// Grow makes room for one more index.
func (w *Worklist) Grow() { w.queued = append(w.queued, false) }
