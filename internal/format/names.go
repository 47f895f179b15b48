package format

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"math/rand/v2"
	"unicode/utf8"
	"unsafe"
)

// nameTable numbers names in the order they are added, and finds them again.
//
// A name of up to eight bytes is its own key, as a machine word, so finding it compares no text. The
// key of a longer name is a hash whose low byte is zero, which no short name's is: names hold no
// NUL. The slots are open-addressed and at most half full.
type nameTable struct {
	keys  []uint64
	ends  []int // of each name in text
	text  []byte
	slots []int32 // a name's number plus one
	seed  uint64  // random, so that no file can be made to collide; it never shows in a result
}

func mix(x uint64) uint64 {
	hi, lo := bits.Mul64(x, 0x9e3779b97f4a7c15)
	return hi ^ lo
}

// isWordSized reports whether a name can be loaded as one word, with whatever follows it.
func isWordSized(name []byte) bool { return len(name) <= 8 && cap(name) >= 8 }

func wordOf(name []byte) uint64 {
	return binary.LittleEndian.Uint64(name[:8]) & (^uint64(0) >> ((64 - 8*uint(len(name))) & 63))
}

// keyOf returns the key of a name that is not empty.
func keyOf(name []byte) uint64 {
	if isWordSized(name) {
		return wordOf(name)
	}
	if len(name) <= 8 {
		var word [8]byte
		copy(word[:], name)
		return binary.LittleEndian.Uint64(word[:])
	}
	h := uint64(len(name))
	for rest := name; len(rest) > 8; rest = rest[8:] {
		h = mix(h ^ binary.LittleEndian.Uint64(rest))
	}
	return mix(h^binary.LittleEndian.Uint64(name[len(name)-8:])) << 8
}

func (t *nameTable) len() int { return len(t.keys) }

// name returns name number i.
func (t *nameTable) name(i int32) []byte {
	if i == 0 {
		return t.text[:t.ends[0]]
	}
	return t.text[t.ends[i-1]:t.ends[i]]
}

// is reports whether name number i is the given one.
func (t *nameTable) is(i int32, key uint64, name []byte) bool {
	return t.keys[i] == key && (len(name) <= 8 || bytes.Equal(t.name(i), name))
}

// find returns the number of a name, or -1.
func (t *nameTable) find(name []byte) int32 {
	if len(t.slots) == 0 || len(name) == 0 {
		return -1
	}
	if isWordSized(name) {
		return t.findKey(wordOf(name))
	}
	key, mask := keyOf(name), uint64(len(t.slots)-1)
	for at := mix(key ^ t.seed); ; at++ {
		if i := t.slots[at&mask] - 1; i < 0 || t.is(i, key, name) {
			return i
		}
	}
}

// findKey is find for the key of a short name, in a table that has slots.
func (t *nameTable) findKey(key uint64) int32 {
	for at := mix(key ^ t.seed); uint8(key) != 0; at++ {
		if i := t.slots[at&uint64(len(t.slots)-1)] - 1; i < 0 || t.keys[i] == key {
			return i
		}
	}
	return -1
}

// intern returns the number of a name, which it adds if it is new.
func (t *nameTable) intern(name []byte) (i int32, added bool) {
	// A collision costs a mispredicted branch, so a table that fits the cache is kept sparser.
	const cached = 1 << 15
	if n := t.len(); 2*n >= len(t.slots) || n < cached && 4*n >= len(t.slots) {
		t.index(max(2*n, min(8*n, 4*cached), 32))
	}
	key, mask := keyOf(name), uint64(len(t.slots)-1)
	for at := mix(key ^ t.seed); ; at++ {
		slot := &t.slots[at&mask]
		if *slot == 0 {
			t.push(key, name)
			*slot = int32(t.len())
			return *slot - 1, true
		}
		if t.is(*slot-1, key, name) {
			return *slot - 1, false
		}
	}
}

// push adds a name without looking for it. It cannot be found until index is called.
func (t *nameTable) push(key uint64, name []byte) {
	if t.len() == cap(t.keys) {
		t.reserve(max(2*t.len(), 32))
	}
	t.keys = append(t.keys, key)
	if n := len(t.text); len(name) <= 8 && n+8 <= cap(t.text) {
		binary.LittleEndian.PutUint64(t.text[n:n+8], key)
		t.text = t.text[:n+len(name)]
	} else {
		t.text = append(t.text, name...)
	}
	t.ends = append(t.ends, len(t.text))
}

// reserve makes room for n names in all.
func (t *nameTable) reserve(n int) {
	each := 8
	if t.len() > 0 {
		each = len(t.text)/t.len() + 2
	}
	t.keys, t.ends, t.text = withCapacity(t.keys, n), withCapacity(t.ends, n), withCapacity(t.text, n*each+8)
}

// withCapacity returns s with room for n elements in all. Unlike append, it leaves the spare room
// untouched, so that the pages of a generous guess are never resident.
func withCapacity[T any](s []T, n int) []T {
	if n <= cap(s) {
		return s
	}
	return append(make([]T, 0, n), s...)
}

// index builds the slots, with room for n names, and reports whether the names are distinct. Of
// equal names, the first is the one to be found.
func (t *nameTable) index(n int) (distinct bool) {
	t.slots, t.seed = make([]int32, 1<<bits.Len(uint(max(2*n-1, 1)))), rand.Uint64()
	mask := uint64(len(t.slots) - 1)
	distinct = true
	for i, key := range t.keys {
		for at := mix(key ^ t.seed); ; at++ {
			slot := &t.slots[at&mask]
			if *slot == 0 {
				*slot = int32(i + 1)
				break
			}
			if t.keys[*slot-1] == key && bytes.Equal(t.name(*slot-1), t.name(int32(i))) {
				distinct = false
				break
			}
		}
	}
	return distinct
}

// strings returns the names in UTF-8. They share the table's text, to which bytes are only ever added.
func (t *nameTable) strings() []string {
	names := make([]string, t.len())
	text, from := unsafe.String(unsafe.SliceData(t.text), len(t.text)), 0
	for i, to := range t.ends {
		names[i], from = text[from:to], to
	}
	if !isASCII(t.text) {
		for i, name := range names {
			if !utf8.ValidString(name) {
				names[i] = string(toUTF8([]byte(name)))
			}
		}
	}
	return names
}

func isASCII(text []byte) bool {
	var all uint64
	for ; len(text) >= 8; text = text[8:] {
		all |= binary.LittleEndian.Uint64(text)
	}
	for _, c := range text {
		all |= uint64(c)
	}
	return all&highBits == 0
}
