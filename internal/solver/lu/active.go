package lu

import "github.com/simplex/simplex/internal/solver/kernel"

// active holds the rows or the columns of a matrix under elimination: lines that shrink and grow,
// threaded into one list for each length.
type active struct {
	lines []activeLine
	index []int32
	value []float64 // nil for the rows, which keep only their pattern
	used  int32
	first []int32 // the first line of each length, or none
}

type activeLine struct {
	start, count, room int32
	next, previous     int32
}

const (
	none = -1
	// parked stands for the previous line of one that is in no list.
	parked = -2
)

// reset makes room for size lines, with the given number of entries in all.
func (a *active) reset(size, entries int, values bool) {
	a.lines = zeroed(a.lines, size)
	a.first = sized(a.first, size+1)
	for k := range a.first {
		a.first[k] = none
	}
	a.index = sized(a.index, 2*entries+growthRoom*size+kernel.FindRoom)
	a.index = a.index[:cap(a.index)]
	if values {
		a.value = sized(a.value, len(a.index))
	}
	a.used = 0
}

// growthRoom is the room for fill-in that every line starts with.
const growthRoom = 4

// allot gives an empty line room for count entries and some more.
func (a *active) allot(k, count int32) {
	a.lines[k].start, a.lines[k].room = a.used, count+growthRoom
	a.used += count + growthRoom
}

func (a *active) pattern(k int32) []int32 {
	l := &a.lines[k]
	return a.index[l.start : l.start+l.count]
}

func (a *active) entries(k int32) ([]int32, []float64) {
	l := &a.lines[k]
	index := a.index[l.start : l.start+l.count]
	return index, a.value[l.start:][:len(index)]
}

// reserve makes room for extra more entries in line k, moving it to the end if need be.
func (a *active) reserve(k, extra int32) {
	l := &a.lines[k]
	if l.count+extra > l.room {
		a.move(l, 2*(l.count+extra))
	}
}

func (a *active) move(l *activeLine, room int32) {
	if need := int(a.used+room) + kernel.FindRoom; need > len(a.index) {
		a.index = append(a.index, make([]int32, need)...)
		if a.value != nil {
			a.value = append(a.value, make([]float64, need)...)
		}
	}
	copy(a.index[a.used:], a.index[l.start:l.start+l.count])
	if a.value != nil {
		copy(a.value[a.used:], a.value[l.start:l.start+l.count])
	}
	l.start, l.room = a.used, room
	a.used += room
}

// find returns where line k, which has the index i, keeps it.
func (a *active) find(k, i int32) int32 {
	return a.lines[k].start + int32(kernel.Find(a.pattern(k), i))
}

// remove takes the index i out of line k and returns its value, if values are kept.
func (a *active) remove(k, i int32) (value float64) {
	at, l := a.find(k, i), &a.lines[k]
	l.count--
	last := l.start + l.count
	a.index[at] = a.index[last]
	if a.value != nil {
		value, a.value[at] = a.value[at], a.value[last]
	}
	return value
}

// link puts line k in the list for its length.
func (a *active) link(k int32) {
	l := &a.lines[k]
	l.next, l.previous = a.first[l.count], none
	if l.next != none {
		a.lines[l.next].previous = k
	}
	a.first[l.count] = k
}

// unlink takes line k out of its list. Its length must not have changed since link.
func (a *active) unlink(k int32) {
	l := &a.lines[k]
	if l.previous == parked {
		return
	}
	if l.previous != none {
		a.lines[l.previous].next = l.next
	} else {
		a.first[l.count] = l.next
	}
	if l.next != none {
		a.lines[l.next].previous = l.previous
	}
}

// park takes line k out of its list until it next changes. Its next line stays as it is.
func (a *active) park(k int32) {
	a.unlink(k)
	a.lines[k].previous = parked
}
