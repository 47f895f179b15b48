// Package hugepage asks the system to back the heap with huge pages.
//
// A solve touches most of its memory within its first milliseconds, and each small page costs a fault: a
// microsecond on bare hardware, and ten in a virtual machine. That can be half of the whole run. Huge pages
// also spare the sparse loops most of their address translation.
//
// This changes the whole process, so the package is for a main program to import, never for a library.
// Importing it puts the start of the heap on a huge page. It depends on so little that this comes before
// nearly all other packages are initialized.
package hugepage

const (
	// leastReserve is the heap size from which it pays to run the collector once, as reserving takes.
	leastReserve = 3 << 20
	// largestReserve bounds the address space that is set aside.
	largestReserve = 1 << 30
)

// Expect prepares the heap for growing to about the given number of bytes, and is cheapest while the
// garbage collector is off. It is only a hint, and does nothing on a system without transparent huge pages.
func Expect(bytes int64) {
	if bytes >= leastReserve {
		reserve(int(min(2*bytes+8<<20, largestReserve)))
	} else {
		makeRoom(uintptr(bytes))
	}
}
