package simplex_test

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/simplex/simplex"
	"github.com/simplex/simplex/internal/format"
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/exact"
	"github.com/simplex/simplex/internal/testkit/lptest"
	"github.com/simplex/simplex/internal/testkit/testenv"
)

// optima yields generated models that have an optimum and whole numbers for data.
func optima(seeds uint64) func(func(string, *simplex.Model) bool) {
	return func(yield func(string, *simplex.Model) bool) {
		for _, kind := range []lptest.Kind{lptest.Plain, lptest.Degenerate, lptest.RankDeficient, lptest.Presolvable} {
			for seed := range seeds * *effort {
				if c := lptest.Generate(kind, 2+int(seed%9), seed); !yield(c.Name, modelOf(c.Problem)) {
					return
				}
			}
		}
	}
}

func fromPublic(statuses []simplex.BasisStatus) (list []lp.BasisStatus) {
	for _, status := range statuses {
		list = append(list, map[simplex.BasisStatus]lp.BasisStatus{
			simplex.Basic: lp.Basic, simplex.AtLower: lp.AtLower, simplex.AtUpper: lp.AtUpper, simplex.NonbasicFree: lp.Free,
		}[status])
	}
	return list
}

// probeEnds solves again, exactly and with no iterations allowed, just inside and just outside each end of
// a range. The basis must be optimal inside and only there.
func probeEnds(t *testing.T, what string, m *simplex.Model, b *simplex.Basis, low, high float64, set func(*simplex.Model, float64)) {
	t.Helper()
	probe := func(v float64, want bool) {
		changed := modelOf(problemOf(m).Clone())
		set(changed, v)
		start := &lp.Result{Status: lp.Optimal, Basis: &lp.Basis{Col: fromPublic(b.Vars), Row: fromPublic(b.Constraints)}}
		a := exact.Solve(t.Context(), problemOf(changed), start, exact.Options{LimitIterations: true})
		// A variable can go to its other bound without an iteration.
		stays, p := a.Status == lp.Optimal, problemOf(changed)
		for j, status := range start.Basis.Col {
			stays = stays && (p.ColLower[j] == p.ColUpper[j] || a.Basis.Col[j] == status)
		}
		for i, status := range start.Basis.Row {
			stays = stays && (p.RowLower[i] == p.RowUpper[i] || a.Basis.Row[i] == status)
		}
		if stays != want {
			t.Errorf("%s has the range %v to %v, but at %v the basis is optimal: %v", what, low, high, v, stays)
		}
	}
	for way, end := range map[float64]float64{-1: low, 1: high} {
		if math.IsInf(end, 0) {
			probe(way*1e9, true)
			continue
		}
		step := way * 1e-6 * (1 + math.Abs(end))
		probe(end+step, false)
		if high-low > 2*math.Abs(step) {
			probe(end-step, true)
		}
	}
}

func TestRangesEndWhereTheBasisDoes(t *testing.T) {
	for name, m := range optima(25) {
		for _, options := range [][]simplex.Option{{simplex.WithRanging()}, {simplex.WithRanging(), simplex.WithExact()}} {
			sol := mustSolve(t, m, options...)
			for v := range m.Vars() {
				low, high := sol.CostRange(v)
				probeEnds(t, fmt.Sprint(name, ": the cost of ", v), m, sol.Basis(), low, high, func(m *simplex.Model, cost float64) {
					m.SetCost(m.Var(v.Index()), cost)
				})
			}
			for c := range m.Constraints() {
				lower, upper := c.Bounds()
				if math.IsInf(lower, -1) && math.IsInf(upper, 1) {
					continue
				}
				low, high := sol.RHSRange(c)
				movesUpper := sol.ConstraintBasis(c) == simplex.AtUpper || sol.ConstraintBasis(c) == simplex.Basic && math.IsInf(high, 1)
				probeEnds(t, fmt.Sprint(name, ": the side of ", c), m, sol.Basis(), low, high, func(m *simplex.Model, rhs float64) {
					switch c := m.Constraint(c.Index()); {
					case lower == upper:
						m.SetConstraintBounds(c, rhs, rhs)
					case movesUpper:
						m.SetConstraintBounds(c, lower, rhs)
					default:
						m.SetConstraintBounds(c, rhs, upper)
					}
				})
			}
		}
	}
}

// TestUniqueMeansNoVariableCanMove holds the objective at its optimum, and pushes each variable each way.
func TestUniqueMeansNoVariableCanMove(t *testing.T) {
	seen := map[bool]int{}
	for name, m := range optima(50) {
		sol, face := mustSolve(t, m, simplex.WithRanging(), simplex.WithExact()), modelOf(problemOf(m).Clone())
		var objective []simplex.Term
		for v := range face.Vars() {
			objective = append(objective, v.Times(v.Cost()))
		}
		face.AddEqual("optimal", sol.Objective-m.ObjectiveConstant(), objective...)
		face.SetObjectiveConstant(0)
		want := true
		for v := range face.Vars() {
			for _, way := range []float64{-1, 1} {
				face.Maximize(v.Times(way))
				want = want && mustSolve(t, face, simplex.WithExact()).Objective == way*sol.Value(m.Var(v.Index()))
			}
		}
		seen[want]++
		for _, sol := range []*simplex.Solution{sol, mustSolve(t, m, simplex.WithRanging())} {
			if unique, _ := sol.Unique(); unique != want {
				t.Errorf("%s: unique is %v, want %v (exact: %v)", name, unique, want, sol.Exact() != nil)
			}
		}
	}
	if len(seen) != 2 {
		t.Errorf("the models were all alike: %v", seen)
	}
}

func near(a, b, tolerance float64) bool {
	return a == b || !math.IsInf(b, 0) && math.Abs(a-b) <= tolerance*(1+math.Abs(b))
}

// TestRangesOfRealModels compares floating point with fractions, at the same basis.
func TestRangesOfRealModels(t *testing.T) {
	for _, reference := range testenv.Corpus(t, "netlib") {
		if reference.Rows > 250*int(*effort) || reference.Nonzeros > 5000*int(*effort) {
			continue
		}
		t.Run(reference.Name, func(t *testing.T) {
			t.Parallel()
			m := readModel(t, reference.Path)
			want := mustSolve(t, m, simplex.WithRanging(), simplex.WithExact())
			got := mustSolve(t, m, simplex.WithRanging(), simplex.WithBasis(want.Basis()))
			compare := func(item fmt.Stringer, got, want [2]float64) {
				if !near(got[0], want[0], 1e-6) || !near(got[1], want[1], 1e-6) {
					t.Errorf("%v has the range %v, but exactly %v", item, got, want)
				}
			}
			for v := range m.Vars() {
				compare(v, pairOf(got.CostRange(v)), pairOf(want.CostRange(v)))
			}
			for c := range m.Constraints() {
				compare(c, pairOf(got.RHSRange(c)), pairOf(want.RHSRange(c)))
			}
			unique, _ := got.Unique()
			if exactly, _ := want.Unique(); unique != exactly {
				t.Errorf("unique is %v, but exactly %v", unique, exactly)
			}
		})
	}
}

func pairOf(low, high float64) [2]float64 { return [2]float64{low, high} }

// glpkRanges returns the activity range of each row and the cost range of each column, from the report of
// glpsol --ranges. That has two lines for each, with the low ends on the first.
func glpkRanges(t *testing.T, m *simplex.Model) (rows, columns [][2]float64) {
	t.Helper()
	var text strings.Builder
	if _, err := format.Write(&text, problemOf(m), format.CPLEX); err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	model, ranges := filepath.Join(dir, "model.lp"), filepath.Join(dir, "ranges.txt")
	if err := os.WriteFile(model, []byte(text.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	output, err := exec.CommandContext(t.Context(), testenv.Peer(t, "glpsol"), "--lp", model, "--nopresol", "--ranges", ranges).CombinedOutput()
	report, _ := os.ReadFile(ranges)
	if err != nil || report == nil {
		t.Fatalf("glpsol: %v\n%s", err, output)
	}
	number := func(line string, from int) float64 {
		field := strings.TrimSpace(line[from : from+13])
		v, err := strconv.ParseFloat(field, 64)
		if err != nil && field != "." {
			t.Fatalf("no number at %d in %q", from, line)
		}
		return v
	}
	lines, inColumns := strings.Split(string(report), "\n"), false
	for k, line := range lines {
		inColumns = inColumns || strings.Contains(line, "Column name")
		if _, err := strconv.Atoi(strings.TrimSpace(line[:min(6, len(line))])); err != nil {
			continue
		}
		if inColumns {
			columns = append(columns, pairOf(number(line, 80), number(lines[k+1], 80)))
		} else {
			rows = append(rows, pairOf(number(line, 66), number(lines[k+1], 66)))
		}
	}
	return rows, columns
}

func TestRangesAgreeWithGLPK(t *testing.T) {
	testenv.Peer(t, "glpsol")
	for seed := range 40 {
		// Numbers with no pattern make the optimum nondegenerate.
		draw := func(k int) float64 { return math.Round(5500+4500*math.Sin(float64(seed*1000+k*k))) / 1000 }
		m, size := simplex.NewModel(), 3+seed%9
		m.SetSense(simplex.Sense(seed % 2))
		var rows []simplex.Constraint
		for i := range size {
			lower, upper := -simplex.Inf, 40+10*draw(i)
			if i%3 == 1 {
				lower, upper = draw(i), simplex.Inf
			}
			rows = append(rows, m.AddRange(fmt.Sprint("r", i), lower, upper))
		}
		for j := range size + 2 {
			var entries []simplex.Entry
			for i, row := range rows {
				entries = append(entries, row.Times(draw(20+j*size+i)))
			}
			m.AddColumn(fmt.Sprint("x", j), draw(500+j)-2, 0, []float64{simplex.Inf, draw(600 + j)}[j%2], entries...)
		}
		sol := mustSolve(t, m, simplex.WithRanging())
		sides, costs := glpkRanges(t, m)
		if len(sides) != size || len(costs) != size+2 {
			t.Fatalf("seed %d: GLPK gave %d and %d ranges", seed, len(sides), len(costs))
		}
		compare := func(item fmt.Stringer, got, want [2]float64) {
			if !slices.EqualFunc(got[:], want[:], func(a, b float64) bool { return near(a, b, 1e-5) }) {
				t.Errorf("seed %d: %v has the range %v, but in GLPK %v", seed, item, got, want)
			}
		}
		for v := range m.Vars() {
			compare(v, pairOf(sol.CostRange(v)), costs[v.Index()])
		}
		for c := range m.Constraints() {
			if sol.ConstraintBasis(c) != simplex.Basic {
				compare(c, pairOf(sol.RHSRange(c)), sides[c.Index()])
			}
		}
	}
}
