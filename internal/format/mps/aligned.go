package mps

import (
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/simplex/simplex/internal/format/scan"
)

// Most MPS files keep to the fixed layout, with each number ending in the last column of its field.
// Such a line need not be split: its names are words at known places, and its numbers have mostly been
// seen before. The loops in this file take runs of such lines. They stop before a line that is in any
// way unusual and leave it to readLine, which would have read the others to the same effect.

// alignedLine is the start of a line, and whatever follows if the line is shorter.
type alignedLine [64]byte

// Where the parts of an aligned line start. A number comes with the two blanks before it.
const (
	nameAt      = 4
	firstAt     = 14
	secondAt    = 39
	nameWidth   = 8
	numberWidth = 14
	pairWidth   = nameWidth + numberWidth

	blanks = ' ' * scan.LowBits
)

func (l *alignedLine) word(at int) uint64 { return binary.LittleEndian.Uint64(l[at:]) }

// key returns the field of eight bytes with its blanks as zeros. That is the key of the name in it, if
// it holds one.
func (l *alignedLine) key(at int) uint64 {
	word := l.word(at)
	other := word ^ blanks
	blank := ^(other&^scan.HighBits + 0x7f*scan.LowBits | other) & scan.HighBits
	return word ^ blank>>2
}

// hasName reports whether a name starts in column 5, with the blanks before and after its field.
func (l *alignedLine) hasName() bool {
	return l[0] == ' ' && l[nameAt-1] == ' ' && l[nameAt] > ' ' && l[firstAt-2] == ' ' && l[firstAt-1] == ' '
}

// nameLength returns the length of the name with a key, or zero if it is not a single field.
func nameLength(key uint64) int {
	n := (bits.Len64(key) + 7) / 8
	if bits.OnesCount64((key&^scan.HighBits+(0x7f-' ')*scan.LowBits|key)&scan.HighBits) != n {
		return 0
	}
	return n
}

// lineAfter returns where the next line starts if only blanks come before it, and else zero.
func lineAfter(text []byte, at int) int {
	for ; at+1 < len(text); at++ {
		switch c := text[at]; {
		case c == '\n':
			return at + 1
		case c == '\r' && text[at+1] == '\n':
			return at + 2
		case c != ' ':
			return 0
		}
	}
	return 0
}

// numberCache remembers the values of fields by their text.
type numberCache [256]cachedNumber

type cachedNumber struct {
	head, tail uint64
	value      float64
}

// value returns the number in a field, if it has one that float64 holds as written.
func (c *numberCache) value(field *[numberWidth]byte) (v float64, ok bool) {
	head, tail := binary.LittleEndian.Uint64(field[:]), binary.LittleEndian.Uint64(field[numberWidth-8:])
	known := &c[uint8((head*31+tail)*0x9e3779b97f4a7c15>>56)]
	if known.head == head && known.tail == tail && field[0] == ' ' {
		return known.value, true
	}
	from, to := bits.TrailingZeros64(head^blanks)/8, numberWidth-bits.LeadingZeros64(tail^blanks)/8
	if from == 8 {
		from = numberWidth - 8 + bits.TrailingZeros64(tail^blanks)/8
	}
	if from == 0 || from >= to {
		return 0, false
	}
	if v, ok = scan.ParsePlain(field[from:to]); !ok {
		n, err := scan.ParseNumber(field[from:to])
		if err != nil || n.Exact != nil {
			return 0, false
		}
		v = n.Value
	}
	*known = cachedNumber{head, tail, v}
	return v, true
}

func (l *alignedLine) number(pairAt int) *[numberWidth]byte {
	return (*[numberWidth]byte)(l[pairAt+nameWidth:])
}

// readAligned takes the aligned lines that come next.
func (r *reader) readAligned() {
	switch {
	case r.spaced:
	case r.section == mpsColumns && len(r.rows) > 0:
		r.readAlignedColumns()
	case r.section == mpsBounds && r.p.Cols() > 0 && r.p.Exact == nil && len(r.boundSet.first) <= nameWidth && r.boundSet.first != "":
		r.readAlignedBounds()
	}
}

func (r *reader) readAlignedColumns() {
	text, p, a := r.text, r.p, &r.p.A
	var column uint64 // the key of the current one
	var start int32   // of its entries
	for r.next+len(alignedLine{}) <= len(text) && len(a.Index)+2 <= min(cap(a.Index), scan.MaxNonzeros) {
		line := (*alignedLine)(text[r.next:])
		if !line.hasName() || line[1] != ' ' || line[2] != ' ' {
			return
		}
		var rows [2]int32
		var values [2]float64
		var ok bool
		count, end := 1, firstAt+pairWidth
		rows[0] = r.rowNames.FindKey(line.key(firstAt))
		values[0], ok = r.numbers.value(line.number(firstAt))
		if ok && uint32(line.word(firstAt+pairWidth))<<8 == blanks>>40<<8 && line[secondAt] > ' ' {
			count, end = 2, secondAt+pairWidth
			rows[1] = r.rowNames.FindKey(line.key(secondAt))
			values[1], ok = r.numbers.value(line.number(secondAt))
			ok = ok && rows[1] != rows[0]
		}
		next := lineAfter(text, r.next+end)
		if !ok || next == 0 || rows[0]|rows[1] < 0 {
			return
		}
		if key := line.key(nameAt); key != column {
			n := nameLength(key)
			if n == 0 || r.selectColumn(line[nameAt:nameAt+n]) != nil {
				return
			}
			column, start = key, a.Start[len(a.Start)-1]
		}
		if r.rows[rows[0]].entry > start || r.rows[rows[count-1]].entry > start ||
			r.costGiven && (rows[0] == r.objective || rows[count-1] == r.objective) {
			return
		}
		for i := range count {
			switch row, v := &r.rows[rows[i&1]], values[i&1]; {
			case v == 0:
			case row.index >= 0:
				a.Add(row.index, v)
				row.entry = int32(len(a.Index))
			case row.index == objectiveRow:
				p.Cost[len(p.Cost)-1], r.costGiven = v, true
			}
		}
		r.next = next
		r.number++
	}
}

func (r *reader) readAlignedBounds() {
	text, p, set := r.text, r.p, scan.KeyOf([]byte(r.boundSet.first))
	for r.next+len(alignedLine{}) <= len(text) {
		line := (*alignedLine)(text[r.next:])
		if !line.hasName() || line.key(nameAt) != set {
			return
		}
		var sides scan.Sides
		switch string(line[1:3]) {
		case "UP":
			sides = scan.UpperGiven
		case "LO":
			sides = scan.LowerGiven
		case "FX":
			sides = scan.LowerGiven | scan.UpperGiven
		default:
			return
		}
		j := r.nearColumn(line.key(firstAt))
		v, ok := r.numbers.value(line.number(firstAt))
		next := lineAfter(text, r.next+firstAt+pairWidth)
		if j < 0 || !ok || next == 0 || math.Abs(v) >= scan.Infinity || r.given[j]&sides != 0 {
			return
		}
		if sides&scan.LowerGiven != 0 {
			p.ColLower[j] = v
		}
		if sides&scan.UpperGiven != 0 {
			p.ColUpper[j] = v
		}
		r.given[j] |= sides
		r.lastColumn, r.next = j, next
		r.number++
	}
}

// nearColumn is findColumn for the key of a short name.
func (r *reader) nearColumn(key uint64) int32 {
	keys := r.colNames.Keys
	for j := max(r.lastColumn, 0); j < r.lastColumn+4 && int(j) < len(keys) && uint8(key) != 0; j++ {
		if keys[j] == key {
			return j
		}
	}
	return r.colNames.FindKey(key)
}
