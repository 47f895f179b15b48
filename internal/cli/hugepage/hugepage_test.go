package hugepage

import (
	"bytes"
	"testing"
)

// The advice covers memory that is in use, and memory that is handed out afterwards.
func TestExpectChangesNoContents(t *testing.T) {
	var blocks [][]byte
	for k, size := range []int64{0, 100 << 10, leastReserve - 1, leastReserve, 20 << 20} {
		blocks = append(blocks, bytes.Repeat([]byte{byte(k + 1)}, 300<<10))
		Expect(size)
		if fresh := make([]byte, size); bytes.Count(fresh, []byte{0}) != len(fresh) {
			t.Errorf("new memory is not zero after Expect(%d)", size)
		}
	}
	for k, block := range blocks {
		if bytes.Count(block, []byte{byte(k + 1)}) != len(block) {
			t.Errorf("block %d has changed", k)
		}
	}
}
