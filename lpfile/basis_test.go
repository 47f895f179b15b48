package lpfile_test

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/simplex/simplex"
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/testkit/corpus"
	"github.com/simplex/simplex/internal/testkit/lptest"
	"github.com/simplex/simplex/internal/testkit/testenv"
	"github.com/simplex/simplex/lpfile"
)

func solveFrom(t *testing.T, m *simplex.Model, basis []byte) *simplex.Solution {
	t.Helper()
	b, err := lpfile.ReadBasis(bytes.NewReader(basis), "start.bas", m)
	if err != nil {
		t.Fatal(err)
	}
	sol, err := m.Solve(t.Context(), simplex.WithBasis(b))
	if err != nil {
		t.Fatal(err)
	}
	return sol
}

// expectRestart saves the optimal basis of m, from which a solve must need no iterations.
func expectRestart(t *testing.T, m *simplex.Model) (basis []byte) {
	t.Helper()
	sol, err := m.Solve(t.Context())
	var saved bytes.Buffer
	if err = errors.Join(err, lpfile.WriteBasis(&saved, m, sol.Basis())); err != nil {
		t.Fatal(err)
	}
	if again := solveFrom(t, m, saved.Bytes()); again.Iterations != 0 || !(corpus.RelativeError(again.Objective, sol.Objective) < 1e-8) {
		t.Errorf("restarted to %v in %d iterations, want %v in none", again.Objective, again.Iterations, sol.Objective)
	}
	return saved.Bytes()
}

func TestBasisOfGeneratedModels(t *testing.T) {
	for _, kind := range []lptest.Kind{lptest.Plain, lptest.Degenerate, lptest.RankDeficient, lptest.Presolvable} {
		for seed := range uint64(100) {
			expectRestart(t, (*simplex.Model)(lp.NewModel(lptest.Generate(kind, 2+int(seed%20), seed).Problem)))
		}
	}
}

// clp solves a model from a basis, and returns its iterations and the basis that it ends with.
func clp(t *testing.T, model string, start []byte) (iterations int, basis []byte) {
	t.Helper()
	dir := t.TempDir()
	in, out := filepath.Join(dir, "in.bas"), filepath.Join(dir, "out.bas")
	if err := os.WriteFile(in, start, 0o600); err != nil {
		t.Fatal(err)
	}
	output, _ := exec.CommandContext(t.Context(), testenv.Peer(t, "clp"), model, "-presolve", "off", "-basisIn", in, "-primalSimplex", "-basisOut", out).CombinedOutput()
	match := regexp.MustCompile(`(?m)^Optimal objective \S+ - (\d+) iterations`).FindSubmatch(output)
	basis, err := os.ReadFile(out)
	if match == nil || err != nil || regexp.MustCompile(`No match|Bad image|errors`).Match(output) {
		t.Fatalf("Clp: %v\n%s", err, output)
	}
	iterations, _ = strconv.Atoi(string(match[1]))
	return iterations, basis
}

func TestBasisGoesToClpAndBack(t *testing.T) {
	testenv.Peer(t, "clp")
	for _, reference := range testenv.Corpus(t, "netlib") {
		t.Run(reference.Name, func(t *testing.T) {
			t.Parallel()
			m, _, err := lpfile.ReadFile(reference.Path)
			if err != nil {
				t.Fatal(err)
			}
			// The two differ in tolerances, so a few iterations may be left. From scratch there would be
			// about as many as rows.
			few := reference.Rows / 20
			iterations, theirs := clp(t, reference.Path, expectRestart(t, m))
			if iterations > few {
				t.Errorf("Clp took %d iterations from our basis", iterations)
			}
			if sol := solveFrom(t, m, theirs); sol.Iterations > few || !reference.Allows(sol.Status.String(), sol.Objective, 1e-8) {
				t.Errorf("%v %v after %d iterations from Clp's basis", sol.Status, sol.Objective, sol.Iterations)
			}
		})
	}
}

func TestBasisWithLongNamesGoesToClp(t *testing.T) {
	m := simplex.NewModel()
	x, y := m.AddVar("a_variable_with_a_long_name", 0, 3), m.AddVar("a_variable_with_a_longer_name", 0, simplex.Inf)
	z := m.AddVar("z", 0, simplex.Inf)
	m.Minimize(x.Times(-3), y.Times(-1), z.Times(1))
	m.AddLessEqual("a_constraint_with_a_long_name", 5, x.Times(1), y.Times(1))
	m.AddRange("c", 1, 4, z.Times(2))
	path := filepath.Join(t.TempDir(), "long.mps")
	if _, err := lpfile.WriteFile(path, m, lpfile.Auto); err != nil {
		t.Fatal(err)
	}
	iterations, theirs := clp(t, path, expectRestart(t, m))
	if back := solveFrom(t, m, theirs).Iterations; iterations != 0 || back != 0 {
		t.Errorf("Clp took %d iterations, and we took %d from\n%s", iterations, back, theirs)
	}
}

func TestReadBasis(t *testing.T) {
	m := simplex.NewModel()
	for _, name := range []string{"x", "my y", "x"} {
		m.AddVar(name, 0, 1)
	}
	m.AddVar("f", -simplex.Inf, simplex.Inf)
	m.AddRange("row 1", 0, 1)
	m.AddGreaterEqual("g", 0)
	want := &simplex.Basis{
		Vars:        []simplex.BasisStatus{simplex.AtLower, simplex.Basic, simplex.AtUpper, simplex.NonbasicFree},
		Constraints: []simplex.BasisStatus{simplex.AtUpper, simplex.Basic},
	}
	for text, complaint := range map[string]string{
		"NAME\n XU my y      row 1\n UL x_2\nENDATA":                                                       "",
		"* note\r\nNAME a VALUES\r\n xu myy row1 2.5\r\n UL x_2 _dummy_ 1\r\n LL x\r\n BS f\r\nENDATA\r\n": "",
		"NAME\n XU z g\nENDATA\n":          "b.bas:2:5: the model has no variable z",
		"NAME\n XU x h\nENDATA\n":          "b.bas:2:7: the model has no constraint h",
		"NAME\n XU x\nENDATA\n":            "the name of a constraint is missing",
		"NAME\n UL\nENDATA\n":              "the name of a variable is missing",
		"NAME\n XL x g\n XL f g\nENDATA\n": "constraint g already has its place in the basis from line 2",
		"NAME\nROWS\n":                     "not ROWS",
		"NAME\n UL x\n":                    "without ENDATA",
		"":                                 "without ENDATA",
	} {
		got, err := lpfile.ReadBasis(strings.NewReader(text), "b.bas", m)
		if complaint == "" && (err != nil || !reflect.DeepEqual(got, want)) {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
		if _, ok := errors.AsType[*lpfile.Error](err); complaint != "" && (!ok || !strings.Contains(err.Error(), complaint)) {
			t.Errorf("%q: got the error %v, want %q", text, err, complaint)
		}
	}
	for _, bad := range []*simplex.Basis{nil, {}, {Vars: want.Vars, Constraints: make([]simplex.BasisStatus, 2)}} {
		if err := lpfile.WriteBasis(new(bytes.Buffer), m, bad); err == nil {
			t.Errorf("wrote the basis %v", bad)
		}
	}
}
