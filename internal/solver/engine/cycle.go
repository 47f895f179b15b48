package engine

// history notices when a basis comes round again. It keeps the hashes of the recent bases in a small
// table; the hash of a basis is the exclusive-or of a hash of each variable, so a pivot updates it.
type history struct {
	hash uint64
	seen [64]uint64
}

// repeats records a pivot and reports whether it leads to a basis seen shortly before.
func (h *history) repeats(entering, leaving int) bool {
	h.hash ^= scramble(entering) ^ scramble(leaving)
	slot := &h.seen[h.hash%uint64(len(h.seen))]
	repeated := *slot == h.hash && h.hash != 0
	*slot = h.hash
	return repeated
}

func scramble(j int) uint64 {
	x := uint64(j+1) * 0x9e3779b97f4a7c15
	x = (x ^ x>>31) * 0xbf58476d1ce4e5b9
	return x ^ x>>29
}
