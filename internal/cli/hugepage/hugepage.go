// Package hugepage asks the system to back the heap with huge pages.
//
// A solve touches most of its memory early, and each small page costs a fault: a microsecond on bare
// hardware, and ten in a virtual machine. Huge pages also spare the sparse loops most of their address
// translation. This changes the whole process, so it is for a main program, never for a library.
package hugepage

const (
	// leastReserve is the heap size from which it pays to run the collector once, as reserving takes.
	leastReserve = 1 << 20
	// largestReserve bounds the address space that is set aside.
	largestReserve = 1 << 30
)

// Expect prepares the heap for growing to about the given number of bytes, and is cheapest while the
// garbage collector is off. It is only a hint. It does nothing where the system has no transparent huge
// pages or has them off, nor under GODEBUG=disablethp=1.
func Expect(bytes int64) {
	if bytes >= leastReserve {
		reserve(int(min(2*bytes+32<<20, largestReserve)))
	}
}
