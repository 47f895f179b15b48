package scan

import (
	"encoding/binary"
	"hash/maphash"
	"testing"
)

// A hash that folds in one word at a time, with no secret, is brought to any state by the next word.
func TestLongNamesCannotBeMadeToCollide(t *testing.T) {
	const count = 1000
	keys := map[uint64]bool{}
	for first := range uint64(count) {
		name := binary.LittleEndian.AppendUint64(nil, first)
		keys[KeyOf(binary.LittleEndian.AppendUint64(name, mix(16^first)))] = true
	}
	if len(keys) < count {
		t.Errorf("%d names have %d keys", count, len(keys))
	}
}

func TestLongKeysDependOnTheSeed(t *testing.T) {
	name := []byte("a long name")
	before := KeyOf(name)
	longNameSeed = maphash.MakeSeed()
	if KeyOf(name) == before {
		t.Error("the key is the same under another seed")
	}
}
