package workbook_test

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/simplex/simplex"
	"github.com/simplex/simplex/internal/format"
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/report"
	"github.com/simplex/simplex/internal/testkit/testenv"
)

func read(data []byte, sheet string) (*format.File, error) {
	return format.Read(bytes.NewReader(data), "book.xlsx", format.Options{Sheet: sheet})
}

func mustRead(tb testing.TB, data []byte, sheet string) *format.File {
	tb.Helper()
	f, err := read(data, sheet)
	if err != nil {
		tb.Fatal(err)
	}
	return f
}

func solve(t *testing.T, f *format.File) *report.Solution {
	t.Helper()
	model := (*simplex.Model)(lp.NewModel(f.Problem))
	solution, err := model.SolveInteger(t.Context(), simplex.WithRanging(), simplex.WithNodeLimit(30_000))
	if err != nil && solution.Status != simplex.Stopped {
		t.Fatal(err)
	}
	return &report.Solution{Model: model, Solution: solution, Book: f.Book, Integer: f.Problem.Integers() > 0}
}

func written(t *testing.T, s *report.Solution) []byte {
	t.Helper()
	var out bytes.Buffer
	if err := s.WriteWorkbook(&out); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func readFile(tb testing.TB, path ...string) []byte {
	tb.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

func bakery(tb testing.TB) []byte { return readFile(tb, testenv.Root(tb), "examples", "bakery.xlsx") }

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-6*max(1, math.Abs(b)) }

// allocated returns the bytes that f allocates, which stand for its work too.
func allocated(f func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}
