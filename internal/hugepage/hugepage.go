// Package hugepage asks the system to back the heap with huge pages.
//
// A solve touches most of its memory within its first milliseconds, and each small page costs a fault: a
// microsecond on bare hardware, and ten in a virtual machine. That can be half of the whole run. Huge pages
// also spare the sparse loops most of their address translation.
//
// This changes the whole process, so it is for a main program to ask for, never for a library.
package hugepage

const (
	// smallHeap is the heap size below which a huge page costs more to clear than it saves.
	smallHeap = 256 << 10
	// mediumHeap is the size from which it pays to run the collector once, as reserving takes.
	mediumHeap = 3 << 20
	// largestReserve bounds the address space that is set aside.
	largestReserve = 1 << 30
)

// Expect prepares the heap for growing to about the given number of bytes. It is only a hint, and does
// nothing on a system without transparent huge pages.
func Expect(bytes int64) {
	if bytes >= mediumHeap {
		reserve(int(min(2*bytes+8<<20, largestReserve)))
	}
	if bytes >= smallHeap {
		collapse()
	}
}
