package hugepage

import (
	"runtime"
	"runtime/debug"
	"syscall"
	"unsafe"
)

const (
	pageSize = 2 << 20
	// chunkSize is the unit in which the Go runtime maps its heap.
	chunkSize = 4 << 20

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
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	start := fresh(bytes)
	advise(start&^(pageSize-1), (start+uintptr(bytes)+chunkSize-1)&^(chunkSize-1), adviseHuge)
	runtime.GC()
}

// collapse turns the part of the heap that is being filled, whose first pages are small, into a huge page.
func collapse() {
	const ownPages = 40 << 10
	start := fresh(ownPages) &^ (pageSize - 1)
	advise(start, (start+chunkSize)&^(chunkSize-1), adviseHuge)
	advise(start, start+pageSize, adviseCollapse)
}
