package hugepage

import (
	"runtime"
	"syscall"
	"unsafe"
)

const (
	pageSize = 2 << 20
	// chunkSize is the unit in which the Go runtime maps its heap.
	chunkSize = 4 << 20

	// ownPages is a size for which a block gets pages of its own, and pageCache what the runtime sets aside
	// for the smaller blocks of one processor.
	ownPages, pageCache = 40 << 10, 512 << 10

	adviseHuge     = 14 // MADV_HUGEPAGE
	adviseCollapse = 25 // MADV_COLLAPSE, since Linux 6.1
)

// advise gives advice that changes no contents, so an error only means that it was not taken.
func advise(from, to, advice uintptr) {
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, from, to-from, advice)
}

// fresh returns the address of a new block that has pages of its own. It is garbage at once.
//
//go:noinline
func fresh(bytes int) uintptr {
	sink = make([]byte, bytes)
	address := uintptr(unsafe.Pointer(unsafe.SliceData(sink)))
	sink = nil
	return address
}

// sink keeps the compiler from putting that block on the stack.
var sink []byte

// reserve has the runtime map a stretch of heap, marks it, and hands it back untouched. Advice given
// any earlier would be lost, since the runtime maps each stretch anew when it first needs it.
func reserve(bytes int) {
	start := fresh(bytes)
	advise(start&^(pageSize-1), (start+uintptr(bytes)+chunkSize-1)&^(chunkSize-1), adviseHuge)
	runtime.GC()
}

// makeRoom moves on to the next chunk, and marks it, if the present one has too little left. The heap
// starts anywhere in its first chunk. What is skipped is never touched, so it costs nothing.
func makeRoom(bytes uintptr) {
	left := -(fresh(pageCache/2) + pageCache/2) % chunkSize
	if left < 2*bytes+pageCache {
		size := max(left+ownPages, pageCache/2)
		next := (fresh(int(size)) + size - 1) &^ (chunkSize - 1)
		advise(next, next+chunkSize, adviseHuge)
	}
}

// The part of the heap that is being filled has small pages so far. Collapsing it into a huge page costs
// as much as thirty faults, and even a run that only prints its usage would take a hundred.
func init() {
	start := fresh(ownPages) &^ (pageSize - 1)
	advise(start, (start+chunkSize)&^(chunkSize-1), adviseHuge)
	advise(start, start+pageSize, adviseCollapse)
}
