package format

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/testkit/testenv"
)

func mustReadFile(tb testing.TB, path string) *lp.Problem {
	tb.Helper()
	f, err := ReadFile(path, Options{})
	if err != nil {
		tb.Fatal(err)
	}
	return f.Problem
}

func TestCorpusSizes(t *testing.T) {
	for _, set := range []string{"netlib", "infeasible", "large", "hard"} {
		for _, model := range testenv.Corpus(t, set) {
			p := mustReadFile(t, model.Path)
			if model.Name == "standgub" {
				model.Nonzeros-- // the reference counts a coefficient that the file gives as 0
			}
			got, want := fmt.Sprint(p.Rows(), p.Cols(), p.A.Nonzeros()), fmt.Sprint(model.Rows, model.Columns, model.Nonzeros)
			if got != want {
				t.Errorf("%s: rows, columns and nonzeros are %s, want %s", model.Name, got, want)
			}
		}
	}
}

func TestNetlibSurvivesEveryFormat(t *testing.T) {
	for _, model := range testenv.Corpus(t, "netlib") {
		p := mustReadFile(t, model.Path)
		for _, format := range allFormats {
			if err := roundTrip(p, format, true); err != nil {
				t.Errorf("%s as %v: %v", model.Name, format, err)
			}
		}
	}
}

// BenchmarkReadCorpus reads uncompressed copies of the files.
func BenchmarkReadCorpus(b *testing.B) {
	for _, set := range []string{"netlib", "large", "hard"} {
		b.Run(set, func(b *testing.B) {
			folder := b.TempDir()
			var paths []string
			var size int64
			for _, model := range testenv.Corpus(b, set) {
				path := filepath.Join(folder, model.Name+".mps")
				if err := model.Unpack(path); err != nil {
					b.Fatal(err)
				}
				info, err := os.Stat(path)
				if err != nil {
					b.Fatal(err)
				}
				paths, size = append(paths, path), size+info.Size()
			}
			b.SetBytes(size)
			b.ReportAllocs()
			for b.Loop() {
				for _, path := range paths {
					mustReadFile(b, path)
				}
			}
		})
	}
}

// BenchmarkNetlibAs reads the Netlib models from memory, in each format.
func BenchmarkNetlibAs(b *testing.B) {
	for _, format := range allFormats {
		b.Run(format.String(), func(b *testing.B) {
			var texts []*bytes.Reader
			var size int64
			for _, model := range testenv.Corpus(b, "netlib") {
				var text bytes.Buffer
				if _, err := Write(&text, mustReadFile(b, model.Path), format); err != nil {
					b.Fatal(err)
				}
				texts, size = append(texts, bytes.NewReader(text.Bytes())), size+int64(text.Len())
			}
			b.SetBytes(size)
			for b.Loop() {
				for _, text := range texts {
					_, _ = text.Seek(0, io.SeekStart)
					if _, err := Read(text, "model", Options{}); err != nil {
						b.Fatal(err)
					}
				}
			}
		})
	}
}
