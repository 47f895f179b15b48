package format

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"slices"

	"github.com/klauspost/compress/zstd"
)

const (
	// windowSize is how much text is read at a time: enough to make system calls cheap, and few
	// enough pages that touching them does not slow down a small file.
	windowSize = 32 << 10

	// windowPad is the room kept after the text, so that a word can be loaded at any byte of it.
	windowPad = 16

	// An archive is taken for a decompression bomb once it has given bombSize bytes at more than
	// bombRatio to one. Real models shrink 5 to 50 times. At its fastest setting, gzip shrinks nothing
	// as much as bombRatio, so it has a limit of its own.
	bombSize      = 16 << 20
	bombRatio     = 250
	gzipBombRatio = 120

	// maxLayers is how many archives may lie one inside another.
	maxLayers = 2

	// maxZstdWindow is the most memory a zstd archive may ask for. It is the zstd program's limit too.
	maxZstdWindow = 128 << 20
)

// source is the text of a file, decompressed and with UTF-16 turned into UTF-8, seen through a window.
type source struct {
	name    string
	r       io.Reader
	raw     countingReader
	archive string // the kind of compression, if any
	closers []func()

	window  []byte // has windowPad bytes of spare capacity
	done    bool   // the window reaches the end of the text
	offset  int64  // bytes of text before the window
	size    int64  // of the whole text, or zero if it is not known
	maxSize int64
}

// countingReader counts the bytes that pass, and remembers a failure.
type countingReader struct {
	r     io.Reader
	count int64
	err   error
}

func (c *countingReader) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	c.count += int64(n)
	if err != nil && !errors.Is(err, io.EOF) {
		c.err = err
	}
	return n, err
}

// openSource recognizes the compression and the encoding of r and fills the first window.
func openSource(r io.Reader, name string, maxSize int64) (*source, error) {
	if maxSize <= 0 {
		maxSize = DefaultMaxSize
	}
	s := &source{name: name, raw: countingReader{r: r}, size: sizeOf(r), maxSize: maxSize}
	s.r = &s.raw
	room := int64(windowSize)
	if s.size > 0 {
		room = min(room, s.size+1)
	}
	s.window = make([]byte, 0, room+windowPad)
	if err := s.unwrap(); err != nil {
		s.close()
		return nil, err
	}
	return s, nil
}

// sizeOf returns the number of bytes in r, or zero if it does not tell.
func sizeOf(r io.Reader) int64 {
	switch r := r.(type) {
	case interface{ Stat() (fs.FileInfo, error) }:
		if info, err := r.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size()
		}
	case interface{ Len() int }:
		return int64(r.Len())
	}
	return 0
}

func (s *source) close() {
	for _, release := range s.closers {
		release()
	}
}

// unwrap puts decoders in front of the input until the window shows text.
func (s *source) unwrap() error {
	if err := s.fill(); err != nil {
		return err
	}
	for layer := 0; archiveKind(s.window) != "" && layer < maxLayers; layer++ {
		s.archive = archiveKind(s.window)
		r, err := s.decompressor(s.rest())
		if err != nil {
			return s.readError(err)
		}
		if err := s.restart(r); err != nil {
			return err
		}
	}
	if width, order := wideEncoding(s.window); order != nil {
		if err := s.restart(&wideReader{r: bufio.NewReaderSize(s.rest(), windowSize), width: width, order: order}); err != nil {
			return err
		}
	}
	for bytes.HasPrefix(s.window, []byte("\uFEFF")) {
		s.discard(len("\uFEFF"))
	}
	if err := s.checkSize(); err != nil {
		return err
	}
	if what := binaryKind(s.window); what != "" {
		return &Error{File: s.name, Message: "this is " + what}
	}
	return nil
}

// rest returns the window and all that follows it.
func (s *source) rest() io.Reader {
	head := bytes.NewReader(s.window)
	if s.done {
		return head
	}
	return io.MultiReader(head, s.r)
}

// restart makes r the text.
func (s *source) restart(r io.Reader) error {
	s.r, s.size, s.done = r, 0, false
	s.window = make([]byte, 0, windowSize+windowPad)
	return s.fill()
}

func archiveKind(head []byte) string {
	switch {
	case bytes.HasPrefix(head, []byte("\x1f\x8b")):
		return "gzip"
	case bytes.HasPrefix(head, []byte("BZh")) && len(head) > 4 && isDigit(head[3]) && (head[4] == '1' || head[4] == 0x17):
		return "bzip2"
	case bytes.HasPrefix(head, []byte("\x28\xb5\x2f\xfd")),
		len(head) > 3 && head[0]&0xf0 == 0x50 && string(head[1:4]) == "\x2a\x4d\x18": // a skippable frame
		return "zstd"
	}
	return ""
}

func (s *source) decompressor(r io.Reader) (io.Reader, error) {
	r = bufio.NewReaderSize(r, windowSize)
	switch s.archive {
	case "gzip":
		return gzip.NewReader(r)
	case "bzip2":
		return bzip2.NewReader(r), nil
	}
	d, err := zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxZstdWindow))
	if err != nil {
		return nil, err
	}
	s.closers = append(s.closers, d.Close)
	return d, nil
}

// binaryKind says what a file is and what to do with it, if it is not plain text.
func binaryKind(head []byte) string {
	starts := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	switch {
	case starts("PK\x03\x04"):
		return "a zip archive or an office document; unpack it, or save the model as plain text"
	case starts("\xfd7zXZ"):
		return "an xz archive; unpack it first (gzip, bzip2 and zstd are read directly)"
	case starts("%PDF-"):
		return "a PDF document; copy the model from it into a text file"
	case starts(`{\rtf`):
		return "a rich-text document; save the model as plain text"
	case len(head) > 262 && string(head[257:262]) == "ustar" && bytes.IndexByte(head[:257], 0) >= 0:
		return "a tar archive; unpack it first"
	case bytes.IndexByte(head[:min(len(head), 1024)], 0) >= 0:
		return "binary data, not the text of a model"
	}
	return ""
}

// discard drops the first n bytes of the window.
func (s *source) discard(n int) {
	s.offset += int64(n)
	s.window = s.window[:copy(s.window, s.window[n:])]
}

// fill reads until the window is full or the text ends.
func (s *source) fill() error {
	for idle := 0; !s.done && len(s.window) < cap(s.window)-windowPad; {
		n, err := s.r.Read(s.window[len(s.window) : cap(s.window)-windowPad])
		s.window = s.window[:len(s.window)+n]
		if idle++; n > 0 {
			idle = 0
		}
		switch {
		case errors.Is(err, io.EOF):
			s.done = true
		case err != nil:
			return s.readError(err)
		case idle > 100:
			return s.readError(io.ErrNoProgress)
		}
	}
	return nil
}

// more extends the window with further text, making it larger if it is full.
func (s *source) more() error {
	if n := len(s.window); n >= cap(s.window)-windowPad {
		s.window = slices.Grow(s.window, n+windowPad)
	}
	if err := s.fill(); err != nil {
		return err
	}
	return s.checkSize()
}

func (s *source) checkSize() error {
	seen, ratio := s.offset+int64(len(s.window)), int64(bombRatio)
	if s.archive == "gzip" {
		ratio = gzipBombRatio
	}
	switch {
	case max(seen, s.size) > s.maxSize:
		return &Error{File: s.name, Message: fmt.Sprintf(
			"the text is larger than the input size limit of %s; raise it with --max-input-size", byteCount(s.maxSize))}
	case s.archive != "" && s.maxSize <= DefaultMaxSize && seen > bombSize && seen/ratio > s.raw.count:
		return &Error{File: s.name, Message: fmt.Sprintf(
			"the %s archive expands past the limit of %d to 1, like a decompression bomb; "+
				"if it is a model, unpack it first or raise --max-input-size above %s", s.archive, ratio, byteCount(DefaultMaxSize))}
	}
	return nil
}

func byteCount(n int64) string {
	for i, unit := range [...]string{"GiB", "MiB", "KiB"} {
		if size := int64(1) << (30 - 10*i); n%size == 0 {
			return fmt.Sprintf("%d %s", n/size, unit)
		}
	}
	return fmt.Sprintf("%d bytes", n)
}

func (s *source) readError(err error) error {
	message := cause(err)
	switch {
	case s.raw.err != nil:
		err, message = s.raw.err, cause(s.raw.err)
	case s.archive != "" && (errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF)):
		message = "the " + s.archive + " archive is truncated; copy or download it again"
	case errors.Is(err, zstd.ErrWindowSizeExceeded), errors.Is(err, zstd.ErrDecoderSizeExceeded):
		message = "the zstd archive needs a window over the limit of " + byteCount(maxZstdWindow) + "; unpack it first"
	case s.archive != "":
		message = "the " + s.archive + " archive is damaged (" + message + "); copy or download it again"
	}
	return &Error{File: s.name, Message: message, Err: err}
}

// readAll extends the window to the whole text.
func (s *source) readAll() error {
	if s.size > 0 && s.size < math.MaxInt-windowPad {
		s.window = withCapacity(s.window, int(s.size)+1+windowPad)
	}
	// Text of unknown size is gathered in pieces, so that what passes a limit has not been copied too.
	const pieceSize = 4 << 20
	var pieces [][]byte
	start := s.offset
	for !s.done {
		if n := len(s.window); n >= pieceSize && n >= cap(s.window)-windowPad {
			pieces, s.offset = append(pieces, s.window), s.offset+int64(n)
			s.window = make([]byte, 0, pieceSize+windowPad)
		}
		if err := s.more(); err != nil {
			return err
		}
	}
	if pieces != nil {
		whole := slices.Concat(append(pieces, s.window, make([]byte, windowPad))...)
		s.window, s.offset = whole[:len(whole)-windowPad], start
	}
	return nil
}
