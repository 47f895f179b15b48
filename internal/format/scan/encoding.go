package scan

import (
	"bytes"
	"errors"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// wideEncoding returns the encoding of text in UTF-16 or UTF-32 and the size of its units, or
// nil. Without a byte-order mark, UTF-16 shows in the zero that is half of every ASCII character.
func wideEncoding(head []byte) (e encoding.Encoding, width int64) {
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
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), 4
	case bytes.HasPrefix(head, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), 4
	case bytes.HasPrefix(head, []byte("\xff\xfe")), mostly(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), 2
	case bytes.HasPrefix(head, []byte("\xfe\xff")), mostly(0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), 2
	}
	return nil, 0
}

// wholeUnits fails if its text ends within a unit, which a decoder would pass off as U+FFFD.
type wholeUnits struct {
	r            io.Reader
	width, count int64
}

func (w *wholeUnits) Read(p []byte) (int, error) {
	n, err := w.r.Read(p)
	w.count += int64(n)
	if errors.Is(err, io.EOF) && w.count%w.width != 0 {
		err = errors.New("the text ends in the middle of a character, so it has been cut short")
	}
	return n, err
}

// ToUTF8 reads each byte that is not part of valid UTF-8 as Windows-1252. It returns text itself if
// there is none.
func ToUTF8(text []byte) []byte {
	if utf8.Valid(text) {
		return text
	}
	out := make([]byte, 0, len(text)+len(text)/8+WindowPad)
	for len(text) > 0 {
		r, n := utf8.DecodeRune(text)
		if r == utf8.RuneError && n == 1 {
			r = charmap.Windows1252.DecodeByte(text[0])
		}
		out, text = utf8.AppendRune(out, r), text[n:]
	}
	return out
}
