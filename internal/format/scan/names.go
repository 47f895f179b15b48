package scan

import (
	"bytes"
	"encoding/binary"
	"hash/maphash"
	"math/bits"
	"math/rand/v2"
	"unicode/utf8"
	"unsafe"
)

// NameTable numbers names in the order they are added, and finds them again.
//
// A name of up to eight bytes is its own key, as a machine word, so finding it compares no text. The
// key of a longer name is a hash whose low byte is zero, which no short name's is: names hold no
// NUL. The slots are open-addressed and at most half full.
type NameTable struct {
	Keys  []uint64
	ends  []int // of each name in text
	Text  []byte
	slots []int32 // a name's number plus one
	seed  uint64  // random, so that no file can be made to collide; it never shows in a result
}

// longNameSeed does for the keys of long names what a table's seed does for its slots.
var longNameSeed = maphash.MakeSeed()

func mix(x uint64) uint64 {
	hi, lo := bits.Mul64(x, 0x9e3779b97f4a7c15)
	return hi ^ lo
}

// isWordSized reports whether a name can be loaded as one word, with whatever follows it.
func isWordSized(name []byte) bool { return len(name) <= 8 && cap(name) >= 8 }

func wordOf(name []byte) uint64 {
	return binary.LittleEndian.Uint64(name[:8]) & (^uint64(0) >> ((64 - 8*uint(len(name))) & 63))
}

// KeyOf returns the key of a name that is not empty.
func KeyOf(name []byte) uint64 {
	if isWordSized(name) {
		return wordOf(name)
	}
	if len(name) <= 8 {
		var word [8]byte
		copy(word[:], name)
		return binary.LittleEndian.Uint64(word[:])
	}
	return maphash.Bytes(longNameSeed, name) << 8
}

// Len returns the number of names.
func (t *NameTable) Len() int { return len(t.Keys) }

// Name returns name number i.
func (t *NameTable) Name(i int32) []byte {
	if i == 0 {
		return t.Text[:t.ends[0]]
	}
	return t.Text[t.ends[i-1]:t.ends[i]]
}

// Is reports whether name number i is the given one.
func (t *NameTable) Is(i int32, key uint64, name []byte) bool {
	return t.Keys[i] == key && (len(name) <= 8 || bytes.Equal(t.Name(i), name))
}

// Find returns the number of a name, or -1.
func (t *NameTable) Find(name []byte) int32 {
	if len(t.slots) == 0 || len(name) == 0 {
		return -1
	}
	if isWordSized(name) {
		return t.FindKey(wordOf(name))
	}
	key, mask := KeyOf(name), uint64(len(t.slots)-1)
	for at := mix(key ^ t.seed); ; at++ {
		if i := t.slots[at&mask] - 1; i < 0 || t.Is(i, key, name) {
			return i
		}
	}
}

// FindKey is find for the key of a short name, in a table that has slots.
func (t *NameTable) FindKey(key uint64) int32 {
	for at := mix(key ^ t.seed); uint8(key) != 0; at++ {
		if i := t.slots[at&uint64(len(t.slots)-1)] - 1; i < 0 || t.Keys[i] == key {
			return i
		}
	}
	return -1
}

// Intern returns the number of a name, which it adds if it is new.
func (t *NameTable) Intern(name []byte) (i int32, added bool) {
	// A collision costs a mispredicted branch, so a table that fits the cache is kept sparser.
	const cached = 1 << 15
	if n := t.Len(); 2*n >= len(t.slots) || n < cached && 4*n >= len(t.slots) {
		t.Index(max(2*n, min(8*n, 4*cached), 32))
	}
	key, mask := KeyOf(name), uint64(len(t.slots)-1)
	for at := mix(key ^ t.seed); ; at++ {
		slot := &t.slots[at&mask]
		if *slot == 0 {
			t.Push(key, name)
			*slot = int32(t.Len())
			return *slot - 1, true
		}
		if t.Is(*slot-1, key, name) {
			return *slot - 1, false
		}
	}
}

// Push adds a name without looking for it. It cannot be found until index is called.
func (t *NameTable) Push(key uint64, name []byte) {
	if t.Len() == cap(t.Keys) {
		t.Reserve(max(2*t.Len(), 32))
	}
	t.Keys = append(t.Keys, key)
	if n := len(t.Text); len(name) <= 8 && n+8 <= cap(t.Text) {
		binary.LittleEndian.PutUint64(t.Text[n:n+8], key)
		t.Text = t.Text[:n+len(name)]
	} else {
		t.Text = append(t.Text, name...)
	}
	t.ends = append(t.ends, len(t.Text))
}

// Reserve makes room for n names in all.
func (t *NameTable) Reserve(n int) {
	each := 8
	if t.Len() > 0 {
		each = len(t.Text)/t.Len() + 2
	}
	t.Keys, t.ends, t.Text = WithCapacity(t.Keys, n), WithCapacity(t.ends, n), WithCapacity(t.Text, n*each+8)
}

// WithCapacity returns s with room for n elements in all. Unlike append, it leaves the spare room
// untouched, so that the pages of a generous guess are never resident.
func WithCapacity[T any](s []T, n int) []T {
	if n <= cap(s) {
		return s
	}
	return append(make([]T, 0, n), s...)
}

// Index builds the slots, with room for n names, and reports whether the names are distinct. Of
// equal names, the first is the one to be found.
func (t *NameTable) Index(n int) (distinct bool) {
	t.slots, t.seed = make([]int32, 1<<bits.Len(uint(max(2*n-1, 1)))), rand.Uint64()
	mask := uint64(len(t.slots) - 1)
	distinct = true
	for i, key := range t.Keys {
		for at := mix(key ^ t.seed); ; at++ {
			slot := &t.slots[at&mask]
			if *slot == 0 {
				*slot = int32(i + 1)
				break
			}
			if t.Keys[*slot-1] == key && bytes.Equal(t.Name(*slot-1), t.Name(int32(i))) {
				distinct = false
				break
			}
		}
	}
	return distinct
}

// Strings returns the names in UTF-8. They share the table's text, to which bytes are only ever added.
func (t *NameTable) Strings() []string {
	names := make([]string, t.Len())
	text, from := unsafe.String(unsafe.SliceData(t.Text), len(t.Text)), 0
	for i, to := range t.ends {
		names[i], from = text[from:to], to
	}
	if !IsASCII(t.Text) {
		for i, name := range names {
			if !utf8.ValidString(name) {
				names[i] = string(ToUTF8([]byte(name)))
			}
		}
	}
	return names
}
