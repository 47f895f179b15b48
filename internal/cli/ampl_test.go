package cli_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/simplex/simplex/internal/format"
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/testkit/testenv"
)

// buildASL compiles testdata/asl.c, and returns a function that runs it and gives the numbers on each line it prints.
func buildASL(t *testing.T) func(args ...string) [][]float64 {
	t.Helper()
	const headers = "/usr/include/ampl-netlib-solvers"
	compiler, program := testenv.Peer(t, "gcc"), filepath.Join(t.TempDir(), "asl")
	if _, err := os.Stat(headers); err != nil {
		testenv.Missing(t, "libamplsolver-dev is not installed")
	}
	run := func(name string, args ...string) string {
		out, err := exec.CommandContext(t.Context(), name, args...).CombinedOutput()
		if err != nil {
			t.Fatalf("%s %v: %v\n%s", name, args, err, out)
		}
		return string(out)
	}
	run(compiler, "-I", headers, "-o", program, filepath.Join("testdata", "asl.c"), "-lamplsolver", "-lm", "-ldl")
	return func(args ...string) (lines [][]float64) {
		for line := range strings.Lines(run(program, args...)) {
			var numbers []float64
			for word := range strings.FieldsSeq(line) {
				v, err := strconv.ParseFloat(word, 64)
				if err != nil {
					t.Fatalf("asl %v: %s", args, line)
				}
				numbers = append(numbers, v)
			}
			lines = append(lines, numbers)
		}
		return lines
	}
}

// asASLPrints returns the numbers of a problem as "asl model" prints them.
func asASLPrints(p *lp.Problem) [][]float64 {
	flag := map[bool]float64{true: 1}
	lines := [][]float64{{flag[p.Maximize], p.Offset}, p.Cost}
	for j := range p.Cols() {
		lines = append(lines, []float64{p.ColLower[j], p.ColUpper[j], flag[p.Integer != nil && p.Integer[j]]})
	}
	byRow := p.A.Transpose(p.Rows())
	for i := range p.Rows() {
		terms := make([]float64, p.Cols())
		byRow.AddLine(i, 1, terms)
		lines = append(lines, []float64{p.RowLower[i], p.RowUpper[i]}, terms)
	}
	return lines
}

// randomNL returns a small linear model with every kind of limit and segment, the segments of the matrix in any order.
func randomNL(random *rand.Rand) string {
	n, m, objectives := 1+random.IntN(5), random.IntN(5), random.IntN(3)
	objectives = max(objectives, 1-m)                                     // The library refuses a model with neither.
	quarters := func() float64 { return float64(random.IntN(81)-40) / 4 } // whose sums are exact
	limits := func(count int) (text string) {
		for range count {
			low := quarters()
			kinds := []string{fmt.Sprint("0 ", low, low+20), fmt.Sprint("0 -10 ", low+20), fmt.Sprint("1 ", low), fmt.Sprint("2 ", low), "3", fmt.Sprint("4 ", low)}
			text += kinds[random.IntN(len(kinds))] + "\n"
		}
		return text
	}
	terms := func(letter string, count int, inColumn []int) (text string, total int) {
		for _, i := range random.Perm(count) {
			columns := random.Perm(n)[:1+random.IntN(n)]
			slices.Sort(columns)
			text += fmt.Sprintf("%s%d %d\n", letter, i, len(columns))
			for _, j := range columns {
				text += fmt.Sprintln(j, random.NormFloat64())
				inColumn[j]++
			}
			total += len(columns)
		}
		return text, total
	}
	inColumn := make([]int, n)
	rows, nonzeros := terms("J", m, inColumn)
	costs, costCount := terms("G", objectives, make([]int, n))
	var b strings.Builder
	b.WriteString([]string{"g3 1 1 0\n", "g3 1 3 0 1e-07\n", "g9 0 1 0 0 20240101 0 4 0 240\n"}[random.IntN(3)])
	fmt.Fprintf(&b, "%d %d %d 0 0\n0 0\n0 0\n0 0 0\n0 0 0 1\n0 %d 0 0 0\n%d %d\n0 0\n0 0 0 0 0\n", n, m, objectives, random.IntN(2), nonzeros, costCount)
	b.WriteString("S0 1 priority\n0 7\nS4 1 scaling_factor\n0 0.5\n")
	for i := range m {
		fmt.Fprintf(&b, "C%d\nn%v\n", i, quarters()*float64(random.IntN(2)))
	}
	for i := range objectives {
		fmt.Fprintf(&b, "O%d %d\nn%v\n", i, random.IntN(2), math.Round(quarters())*[]float64{1, 0.1, 1e5}[random.IntN(3)])
	}
	if m > 0 {
		b.WriteString("d1\n0 2\nr\n" + limits(m))
	}
	fmt.Fprintf(&b, "x1\n0 1.5\nb\n%sk%d\n", limits(n), n-1)
	for j, sum := 0, 0; j < n-1; j++ {
		sum += inColumn[j]
		fmt.Fprintln(&b, sum)
	}
	return b.String() + rows + costs
}

// The AMPL Solver Library reads the same model from a text as we do from that text and from the binary form
// that it writes. From our .sol it reads the answer that solve gives.
func TestAgainstTheAMPLSolverLibrary(t *testing.T) {
	asl := buildASL(t)
	stub := filepath.Join(t.TempDir(), "text")
	binary := filepath.Join(filepath.Dir(stub), "binary")
	// The library stops before the result code in a file without values, also in one of its own.
	results := map[string]float64{"optimal": 0, "infeasible": -1, "unbounded": 300}
	seen := map[string]bool{}
	for seed := range uint64(80) {
		text := randomNL(rand.New(rand.NewPCG(seed, 0)))
		if err := os.WriteFile(stub+".nl", []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		model := asl("model", stub)
		asl("binary", stub, binary)
		answer := solveFile(t, stub+".nl", "--relax")
		seen[answer.Status] = true
		want := [][]float64{{results[answer.Status]}, nil, nil}
		if answer.Status != "infeasible" {
			for _, v := range answer.Variables {
				want[1] = append(want[1], v.Value)
			}
		}
		if answer.Status == "optimal" {
			for _, c := range answer.Constraints {
				want[2] = append(want[2], c.Dual)
			}
		}
		for _, stub := range []string{stub, binary} {
			file, err := format.ReadFile(stub+".nl", format.Options{})
			if err != nil {
				t.Fatalf("%v\n%s", err, text)
			}
			if got := asASLPrints(file.Problem); !slices.EqualFunc(got, model, slices.Equal) {
				t.Fatalf("%s is read as\n%v, and by the library as\n%v\n%s", stub, got, model, text)
			}
			if out, err := exec.CommandContext(t.Context(), "simplex", stub, "-AMPL", "relax=1").CombinedOutput(); err != nil {
				t.Fatalf("%v: %s", err, out)
			}
			if got := asl("answer", stub); !slices.EqualFunc(got, want, slices.Equal) {
				t.Fatalf("from %s.sol the library reads\n%v, want\n%v\n%s", stub, got, want, text)
			}
		}
	}
	if len(seen) != len(results) {
		t.Errorf("the verdicts were only %v", seen)
	}
}
