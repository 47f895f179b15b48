package format

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"unicode/utf16"
	"unicode/utf8"
)

// The decoders of x/text would do this too, but merely linking them adds to the start of every run.

// wideEncoding returns the size and the byte order of the units of text in UTF-16 or UTF-32, or no
// order. Without a byte-order mark, UTF-16 shows in the zero that is half of every ASCII character.
func wideEncoding(head []byte) (width int, order binary.ByteOrder) {
	var zeros [2]int
	sample := head[:min(len(head), 128)]
	for i, c := range sample {
		if c == 0 {
			zeros[i%2]++
		}
	}
	mostly := func(parity int) bool { return zeros[parity] > len(sample)/4 && zeros[1-parity] <= len(sample)/16 }
	switch {
	case bytes.HasPrefix(head, []byte("\xff\xfe\x00\x00")):
		return 4, binary.LittleEndian
	case bytes.HasPrefix(head, []byte("\x00\x00\xfe\xff")):
		return 4, binary.BigEndian
	case bytes.HasPrefix(head, []byte("\xff\xfe")), mostly(1):
		return 2, binary.LittleEndian
	case bytes.HasPrefix(head, []byte("\xfe\xff")), mostly(0):
		return 2, binary.BigEndian
	}
	return 0, nil
}

// wideReader turns UTF-16 or UTF-32 into UTF-8.
type wideReader struct {
	r       *bufio.Reader
	width   int
	order   binary.ByteOrder
	decoded bytes.Buffer
}

var errHalfCharacter = errors.New("the text ends in the middle of a character, so it has been cut short")

func (w *wideReader) Read(p []byte) (int, error) {
	if w.decoded.Len() > 0 {
		return w.decoded.Read(p)
	}
	units, err := w.r.Peek(w.r.Size())
	if err != nil && !errors.Is(err, io.EOF) {
		return 0, err
	}
	// Unless the text ends here, the last unit waits: it may be half of a surrogate pair.
	at, last := 0, len(units)-w.width-w.width*btoi(err == nil)
	for ; at <= last; at += w.width {
		r := rune(w.order.Uint16(units[at:]))
		if w.width == 4 {
			r = rune(w.order.Uint32(units[at:]))
		} else if utf16.IsSurrogate(r) && at+4 <= len(units) {
			if r = utf16.DecodeRune(r, rune(w.order.Uint16(units[at+2:]))); r != utf8.RuneError {
				at += 2
			}
		}
		w.decoded.WriteRune(r)
	}
	if at == 0 && len(units) > 0 {
		return 0, errHalfCharacter
	}
	_, _ = w.r.Discard(at) // these bytes are in the buffer
	return w.decoded.Read(p)
}

// toUTF8 reads each byte that is not part of valid UTF-8 as Windows-1252. It returns text itself if
// there is none.
func toUTF8(text []byte) []byte {
	if utf8.Valid(text) {
		return text
	}
	// Windows-1252 is the start of Unicode, but for the bytes from 0x80 to 0x9F.
	special := []rune("€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ")
	out := make([]byte, 0, len(text)+len(text)/8+windowPad)
	for len(text) > 0 {
		r, n := utf8.DecodeRune(text)
		if r == utf8.RuneError && n == 1 {
			if r = rune(text[0]); r < 0xA0 {
				r = special[r-0x80]
			}
		}
		out, text = utf8.AppendRune(out, r), text[n:]
	}
	return out
}
