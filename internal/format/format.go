// Package format reads and writes linear programs as MPS, CPLEX LP, lp_solve LP and textbook notation.
//
// A file is read right or refused with the place and the cause; nothing that changes the model is
// skipped in silence. A number means what was written: whatever a reader computes is computed
// exactly and rounded once.
package format

import (
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/simplex/simplex/internal/lp"
)

// Format is a notation for linear programs.
type Format uint8

// The formats. Detect is not one: it asks Read to tell from the content.
const (
	Detect Format = iota
	MPS
	CPLEX
	LPSolve
	Textbook
)

// String returns the name that ParseFormat takes.
func (f Format) String() string {
	switch f {
	case Detect:
		return "auto"
	case MPS:
		return "mps"
	case CPLEX:
		return "lp"
	case LPSolve:
		return "lp_solve"
	case Textbook:
		return "text"
	}
	return fmt.Sprintf("Format(%d)", uint8(f))
}

// ParseFormat returns the format of a name as a user would give it. The empty name is Detect.
func ParseFormat(name string) (Format, error) {
	switch strings.NewReplacer("-", "", "_", "", " ", "").Replace(strings.ToLower(name)) {
	case "", "auto":
		return Detect, nil
	case "mps", "freemps":
		return MPS, nil
	case "lp", "cplex", "cplexlp":
		return CPLEX, nil
	case "lpsolve", "lpsolvelp":
		return LPSolve, nil
	case "text", "txt", "textbook":
		return Textbook, nil
	}
	return Detect, fmt.Errorf("unknown format %q; use mps, lp, lp_solve or text", name)
}

// Options adjusts reading. The zero Options suits most files.
type Options struct {
	Format  Format // Detect tells it from the content
	MaxSize int64  // the most bytes of text after decompression; zero means DefaultMaxSize
}

// File is a model as it was read.
type File struct {
	Problem  *lp.Problem
	Format   Format
	Warnings []string // notes and warnings, each a finished message that starts with its place
}

// ReadFile reads the model in a file.
func ReadFile(path string, o Options) (*File, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, &Error{File: path, Message: cause(err), Err: err}
	}
	defer func() { _ = f.Close() }() // nothing was written
	return Read(f, path, o)
}

// Read reads a model, which may be compressed. The name appears in messages, and its extension
// settles the format where the content does not. Every error is an *Error; one that comes from r is
// wrapped in it. Reading is faster, and takes less memory, if r has the Stat method of a file or
// the Len method of a bytes.Reader.
func Read(r io.Reader, name string, o Options) (*File, error) {
	src, err := openSource(r, name, o.MaxSize)
	if err != nil {
		return nil, err
	}
	defer src.close()
	return read(src, o.Format)
}
