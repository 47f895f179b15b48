package cli

import (
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync/atomic"

	"github.com/simplex/simplex/internal/cli/hugepage"
)

// Go's default is to collect first at 4 MB and then whenever the heap has doubled. That is too often
// for a small model, and wastes memory on a large one, whose arrays hold no pointers and so are quick
// to collect.
const (
	// mostGrowth, in percent, also sets the first collection: at 4 MB × mostGrowth / 100.
	mostGrowth, leastGrowth = 200, 25
	// garbageAllowance is how many bytes the heap may grow by, within those percentages.
	garbageAllowance = 4 << 20
	// An integer search makes and drops small problems all the time. It gets searchFactor times the allowance and the
	// largest growth, which saves 2% of its time on small models.
	searchFactor = 6
)

// isSearching says that the process has begun an integer search.
var isSearching atomic.Bool

// The heap of a solve grows to about heapPerByte times the text of its model, and an archive holds about
// textPerByte times its size in text.
const heapPerByte, textPerByte = 6, 8

// prepareHeap readies the heap for solving the given models.
func prepareHeap(paths []string) {
	var text int64
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil {
			size := info.Size()
			if ext := filepath.Ext(path); ext == ".gz" || ext == ".bz2" || ext == ".zst" {
				size *= textPerByte
			}
			text = max(text, size)
		}
	}
	prepareHeapOf(heapPerByte * text)
}

// prepareHeapForSearch readies the heap for an integer search, which fills its allowance however small the model is.
// After a collection it is too late to ask for huge pages: the stretch for them would have to be cleared.
func prepareHeapForSearch() {
	if !isSearching.Swap(true) && readMetric("/gc/cycles/total:gc-cycles") == 0 {
		defer debug.SetGCPercent(debug.SetGCPercent(-1))
		hugepage.Expect(searchFactor * garbageAllowance)
	}
}

// prepareHeapOf readies the heap for growing to so many bytes, and paces the garbage collector unless the
// user has set GOGC.
func prepareHeapOf(bytes int64) {
	percent := debug.SetGCPercent(-1)
	hugepage.Expect(bytes)
	if os.Getenv("GOGC") != "" {
		debug.SetGCPercent(percent)
	} else {
		paceCollector(mostGrowth, 0)
	}
}

// paceCollector sets how far the heap may grow, and has that decided anew after the next collection. The heap may
// always grow back to the highest that has been live, since the process has paid for that memory already.
func paceCollector(percent int, highest uint64) {
	debug.SetGCPercent(percent)
	runtime.AddCleanup(new(*byte), func(struct{}) {
		live := max(readMetric("/gc/heap/live:bytes"), 1)
		factor := uint64(1)
		if isSearching.Load() {
			factor = searchFactor
		}
		room := max(highest, live+factor*garbageAllowance) - live
		paceCollector(int(min(max(100*room/live, leastGrowth), factor*mostGrowth)), max(highest, live))
	}, struct{}{})
}

func readMetric(name string) uint64 {
	sample := []metrics.Sample{{Name: name}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}
