package lpfile_test

import (
	"errors"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/simplex/simplex"
	"github.com/simplex/simplex/lpfile"
)

func TestFilesKeepTheModel(t *testing.T) {
	m := simplex.NewModel()
	x, y := m.AddVar("", 0, simplex.Inf), m.AddVar("", -1, 0.1)
	m.Maximize(x.Times(math.Pi), y.Times(1))
	m.AddLessEqual("", 2, x.Times(1), y.Times(1))
	for _, name := range []string{"m.mps", "m.lp", "m.txt", "M.MPS.gz"} {
		path := filepath.Join(t.TempDir(), name)
		if _, err := lpfile.WriteFile(path, m, lpfile.Auto); err != nil {
			t.Fatal(err)
		}
		back, warnings, err := lpfile.ReadFile(path)
		if err != nil || len(warnings) > 0 {
			t.Fatal(name, err, warnings)
		}
		lower, upper := back.Var(1).Bounds()
		if back.Sense() != m.Sense() || back.Var(0).Cost() != math.Pi || lower != -1 || upper != 0.1 || back.NumNonzeros() != 2 {
			t.Errorf("%s holds another model", name)
		}
	}
}

func TestReadErrors(t *testing.T) {
	_, _, err := lpfile.ReadFile(filepath.Join(t.TempDir(), "absent.lp"))
	if !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file gives %v", err)
	}
	const text = "max x\nx <= 1"
	_, _, err = lpfile.Read(strings.NewReader(text), "m", lpfile.WithFormat(lpfile.LPSolve), lpfile.Option{})
	if e, ok := errors.AsType[*lpfile.Error](err); !ok || e.File != "m" || e.Line == 0 {
		t.Errorf("the wrong format gives %v", err)
	}
	_, _, err = lpfile.Read(strings.NewReader(text), "m", lpfile.WithMaxSize(5))
	if err == nil || !strings.Contains(err.Error(), "limit of 5 bytes") {
		t.Errorf("too much text gives %v", err)
	}
}

func TestWriteErrors(t *testing.T) {
	bad := simplex.NewModel()
	bad.AddVar("x", math.NaN(), 1)
	if _, err := lpfile.Write(io.Discard, bad, lpfile.MPS); err == nil || !errors.Is(err, bad.Err()) {
		t.Errorf("a bad model gives %v", err)
	}
	path := filepath.Join(t.TempDir(), "model.dat")
	if _, err := lpfile.WriteFile(path, simplex.NewModel(), lpfile.Auto); err == nil {
		t.Error("wrote a file in no format")
	}
	if _, err := os.Stat(path); err == nil {
		t.Error("a refused file was created")
	}
}
