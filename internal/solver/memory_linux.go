package solver

import (
	"math"
	"strconv"
	"strings"
	"syscall"
)

// containerLimits are the files in which the two versions of control groups show a container its limit.
var containerLimits = [...]string{"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}

// systemMemory returns the least of the machine's memory and the limits on the container and on the process.
func systemMemory() int64 {
	least := uint64(math.MaxInt64)
	var info syscall.Sysinfo_t
	if syscall.Sysinfo(&info) == nil {
		least = uint64(info.Totalram) * uint64(info.Unit) //nolint:unconvert // It has 32 bits on some processors.
	}
	for _, resource := range [...]int{syscall.RLIMIT_AS, syscall.RLIMIT_DATA} {
		var limit syscall.Rlimit
		if syscall.Getrlimit(resource, &limit) == nil {
			least = min(least, limit.Cur)
		}
	}
	for _, path := range containerLimits {
		if limit, ok := readNumber(path); ok {
			least = min(least, limit)
		}
	}
	return int64(least)
}

// readNumber returns the number that a file holds, if it exists and holds one.
func readNumber(path string) (uint64, bool) {
	file, err := syscall.Open(path, syscall.O_RDONLY|syscall.O_CLOEXEC, 0)
	if err != nil {
		return 0, false
	}
	defer syscall.Close(file)
	var text [32]byte
	length, err := syscall.Read(file, text[:])
	if err != nil {
		return 0, false
	}
	number, err := strconv.ParseUint(strings.TrimSpace(string(text[:length])), 10, 64)
	return number, err == nil
}
