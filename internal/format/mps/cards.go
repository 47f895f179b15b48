package mps

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math/bits"

	"github.com/simplex/simplex/internal/format/scan"
)

const (
	// maxFields is one more than any line of MPS may have, and a power of two.
	maxFields = 8

	// maxCardBytes bounds a line of MPS, which has at most three names and two numbers. Only blanks
	// or a comment can make one so long.
	maxCardBytes = 64 << 20
)

// cards steps through the lines of an MPS file and splits each into fields, in place.
type cards struct {
	src  *scan.Source
	text []byte // the whole lines in the window
	next int    // where the next line starts in text
	err  error  // why scan returned false, if not for the end of the text

	number     int // of the current line
	start, end int // of the current line in text
	count      int // of its fields, at most maxFields
	edges      [2 * maxFields]int32
}

// field returns field i of the current line.
func (c *cards) field(i int) []byte {
	return c.text[c.edges[2*i%len(c.edges)]:c.edges[(2*i+1)%len(c.edges)]]
}

func (c *cards) line() []byte { return c.text[c.start:c.end] }

// from returns the current line from field i on, without blanks at its end.
func (c *cards) from(i int) []byte {
	if i >= c.count {
		return c.text[c.end:c.end]
	}
	return bytes.TrimSpace(c.text[c.edges[2*i]:c.end])
}

// scan moves to the next line.
//
// It looks at eight bytes at a time and gathers one bit for each, set if the byte is not blank. Fields
// begin and end where that bit changes, so there is no branch for each byte to mispredict.
func (c *cards) scan() bool {
	if c.next >= len(c.text) && !c.refill() {
		return false
	}
	text := c.text[:len(c.text)+8]
	c.start = c.next
	c.number++
	at, edges, end := c.start, 0, -1
	for carry := uint64(0); end < 0; {
		base, filled := at, uint64(0)
		for shift := uint(0); shift < 64; shift += 8 {
			word := binary.LittleEndian.Uint64(text[at : at+8])
			low := word &^ scan.HighBits
			ink := ((low + (0x7f-' ')*scan.LowBits) | word) & scan.HighBits
			breaks := (low + (0x80-'\n')*scan.LowBits) &^ (low + (0x7f-'\r')*scan.LowBits) &^ word & scan.HighBits
			if breaks != 0 {
				filled |= gatherBits(ink&(breaks-1)) << (shift & 63)
				end = at + bits.TrailingZeros64(breaks)/8
				break
			}
			filled |= gatherBits(ink) << (shift & 63)
			at += 8
		}
		for changes := filled ^ (filled<<1 | carry); changes != 0 && edges < len(c.edges); changes &= changes - 1 {
			c.edges[edges] = int32(base + bits.TrailingZeros64(changes))
			edges++
		}
		carry = filled >> 63
	}
	c.end, c.next, c.count = end, end+1, edges/2
	if text[end] == '\r' && text[end+1] == '\n' {
		c.next++
	}
	return true
}

// gatherBits packs the high bits of the eight bytes of a word, whose other bits are zero, into one byte.
func gatherBits(word uint64) uint64 { return word * 0x0002040810204081 >> 56 }

// refill moves the window past the lines that have been read.
func (c *cards) refill() bool {
	s := c.src
	if s.Done && len(c.text) >= len(s.Window) {
		return false
	}
	s.Discard(len(c.text))
	c.text, c.next, c.start, c.end = nil, 0, 0, 0
	for {
		if c.err = s.More(); c.err != nil {
			return false
		}
		if s.Done {
			c.text = s.Window
			copy(c.text[len(c.text):cap(c.text)], "\n\n") // ends a last line that has no end
			return len(c.text) > 0
		}
		// A carriage return in the last byte may be half of a line end.
		last := bytes.LastIndexByte(s.Window, '\n')
		if last < 0 {
			last = bytes.LastIndexByte(s.Window[:len(s.Window)-1], '\r')
		}
		if last >= 0 {
			c.text = s.Window[:last+1]
			return true
		}
		if len(s.Window) > maxCardBytes {
			c.err = scan.ErrorAt(s.Name, c.number+1, s.Window, 0, "the line is past the limit of "+scan.ByteCount(maxCardBytes)+" for a line of MPS")
			return false
		}
	}
}

// fixedFields returns the six fields of the current line by the columns of fixed MPS, if it has
// that layout. Columns 73 to 80 may hold a sequence number.
func (c *cards) fixedFields() (fields [6][]byte, ok bool) {
	line := c.line()
	if bytes.IndexByte(line, '\t') >= 0 {
		return fields, false
	}
	if len(line) > 72 && len(bytes.TrimRight(line, " ")) <= 80 && line[71] == ' ' {
		line = line[:72]
	}
	if !scan.IsASCII(line) { // an editor aligns characters, and a program bytes
		var starts []int
		for at := range string(line[:min(len(line), 400)]) {
			starts = append(starts, at)
		}
		if fields, ok = cutFields(line, append(starts, len(line))); ok {
			return fields, true
		}
	}
	return cutFields(line, nil)
}

// cutFields cuts a line at the columns of fixed MPS, which start at the given bytes, or else one to a byte.
func cutFields(line []byte, starts []int) (fields [6][]byte, ok bool) {
	offset := func(column int) int {
		if starts == nil {
			return min(column, len(line))
		}
		return starts[min(column, len(starts)-1)]
	}
	part := func(from, to int) []byte { return bytes.Trim(line[offset(from):offset(to)], " ") }
	previous := 0
	for i, span := range [6][2]int{{1, 3}, {4, 12}, {14, 22}, {24, 37}, {39, 47}, {49, 72}} {
		if len(part(previous, span[0])) > 0 {
			return fields, false
		}
		if fields[i] = part(span[0], span[1]); len(fields[i]) == 0 {
			fields[i] = nil
		}
		previous = span[1]
	}
	return fields, len(part(previous, len(line))) == 0
}

// opensComment reports whether a field, if it comes where none is needed, starts a comment.
func opensComment(field []byte) bool { return field[0] == '$' || field[0] == '*' }

// errorf returns an error that points at a part of the current line, or at its end if part is nil.
func (c *cards) errorf(part []byte, format string, args ...any) *scan.Error {
	line := c.line()
	offset := len(bytes.TrimRight(line, " \t"))
	if part != nil {
		offset = cap(line) - cap(part)
	}
	return scan.ErrorAt(c.src.Name, max(c.number, 1), line, offset, fmt.Sprintf(format, args...))
}

// expected guesses how many items the file has in all, if count of them have come since the given
// offset in the text.
func (c *cards) expected(count int, since int64) int {
	const sample = 1024 // items that are enough to judge by
	position := c.src.Offset + int64(c.next)
	if count < sample || c.src.Size <= position || position <= since {
		return max(2*count, 64)
	}
	guess := float64(count) * float64(c.src.Size-since) / float64(position-since)
	return int(min(max(guess*1.1, float64(count)*1.25), scan.MaxNonzeros))
}
