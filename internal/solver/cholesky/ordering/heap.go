package ordering

// heap is a queue of vertices, the one with the greatest gain first.
type heap struct {
	items []item
	place []int32 // of each vertex in items, or none
}

type item struct{ vertex, gain int32 }

func newHeap(vertices int32) heap { return heap{place: filled(vertices, none)} }

func (h *heap) set(at int32, it item) { h.items[at], h.place[it.vertex] = it, at }

func (h *heap) push(v, gain int32) {
	h.items = append(h.items, item{})
	h.siftUp(int32(len(h.items)-1), item{v, gain})
}

// raise adds to the gain of v, if it is in the queue.
func (h *heap) raise(v, by int32) {
	if at := h.place[v]; at != none {
		h.siftUp(at, item{v, h.items[at].gain + by})
	}
}

func (h *heap) siftUp(at int32, it item) {
	for at > 0 && h.items[(at-1)/2].gain < it.gain {
		h.set(at, h.items[(at-1)/2])
		at = (at - 1) / 2
	}
	h.set(at, it)
}

func (h *heap) pop() int32 {
	n := int32(len(h.items) - 1)
	top, last, at := h.items[0], h.items[n], int32(0)
	for child := int32(1); child < n; child = 2*at + 1 {
		if h.items[child+1].gain > h.items[child].gain {
			child++
		}
		if h.items[child].gain <= last.gain {
			break
		}
		h.set(at, h.items[child])
		at = child
	}
	h.set(at, last)
	h.items, h.place[top.vertex] = h.items[:n], none
	return top.vertex
}

func (h *heap) clear() {
	for _, it := range h.items {
		h.place[it.vertex] = none
	}
	h.items = h.items[:0]
}
