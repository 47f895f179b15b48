package hugepage

import (
	"os"
	"runtime"
	"strings"
	"syscall"
	"unsafe"
)

const (
	pageSize = 2 << 20
	// chunkSize is the unit in which the Go runtime maps its heap.
	chunkSize = 4 << 20
	// systemSetting lists the kernel's modes, with the one in force in brackets.
	systemSetting = "/sys/kernel/mm/transparent_hugepage/enabled"
)

// reserve has the runtime map a stretch of heap, marks it, and hands it back untouched. Advice given
// any earlier would be lost, since the runtime maps each stretch anew when it first needs it.
func reserve(bytes int) {
	setting, _ := os.ReadFile(systemSetting) // A kernel without huge pages has no such file.
	if !welcome(string(setting), os.Getenv("GODEBUG")) {
		return
	}
	start := uintptr(unsafe.Pointer(unsafe.SliceData(make([]byte, bytes))))
	from, to := start&^(pageSize-1), (start+uintptr(bytes)+chunkSize-1)&^(chunkSize-1)
	// The advice changes no contents, so an error only means that it was not taken.
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, from, to-from, syscall.MADV_HUGEPAGE)
	runtime.GC()
}

// welcome reports whether both the system and the user allow huge pages.
func welcome(setting, godebug string) bool {
	disabled := false
	for pair := range strings.SplitSeq(godebug, ",") {
		if value, ok := strings.CutPrefix(pair, "disablethp="); ok {
			disabled = value != "0" // As in the runtime, the last one counts.
		}
	}
	return !disabled && (strings.Contains(setting, "[always]") || strings.Contains(setting, "[madvise]"))
}
