package integer_test

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"reflect"
	"runtime"
	"runtime/debug"
	"slices"
	"testing"

	"github.com/simplex/simplex/internal/check"
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/cores"
	"github.com/simplex/simplex/internal/solver/integer"
	"github.com/simplex/simplex/internal/solver/integer/control"
	"github.com/simplex/simplex/internal/solver/integer/domain"
	"github.com/simplex/simplex/internal/solver/integer/symmetry"
	"github.com/simplex/simplex/internal/testkit/enumerate"
	"github.com/simplex/simplex/internal/testkit/lptest"
)

func TestThreadsAgreeAndRepeat(t *testing.T) {
	t.Parallel()
	shared := false
	for seed := range seeds(10) {
		p := lptest.Knapsacks(seed, 4, 23)
		alone := integer.Solve(t.Context(), p, defaults())
		o := defaults()
		o.Threads, o.Without = 2+int(seed%4), control.DualReductions
		if err := agrees(t, p, o, alone.X); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
		o.Without = 0
		first, second := integer.Solve(t.Context(), p, o), integer.Solve(t.Context(), p, o)
		if !reflect.DeepEqual(first, second) {
			t.Errorf("seed %d: %+v, and then %+v", seed, first, second)
		}
		shared = shared || first.Nodes != alone.Nodes
	}
	if !shared {
		t.Error("no tree was large enough to be shared")
	}
}

// However a search is cut short, its point is feasible and its bound is true.
func TestStoppingEarly(t *testing.T) {
	t.Parallel()
	p := lptest.Knapsacks(1, 4, 28)
	optimum := integer.Solve(t.Context(), p, defaults())
	for name, c := range map[string]struct {
		set    func(*integer.Options, context.CancelFunc)
		status lp.Status
		holds  func(*integer.Result) bool
	}{
		"nodes": {func(o *integer.Options, _ context.CancelFunc) { o.NodeLimit = 25 }, lp.Stopped, func(r *integer.Result) bool { return r.Nodes == 25 }},
		"iterations": {
			func(o *integer.Options, _ context.CancelFunc) { o.IterationLimit = 1000 }, lp.Stopped,
			func(r *integer.Result) bool { return r.Iterations >= 1000 && r.Iterations < 1200 },
		},
		"gap": {func(o *integer.Options, _ context.CancelFunc) { o.Gap = 0.05 }, lp.Optimal, func(r *integer.Result) bool { return r.Gap() > 0 && r.Gap() <= 0.05 }},
		"context": {
			func(o *integer.Options, cancel context.CancelFunc) {
				o.Progress = func(s lp.SearchProgress) {
					if s.Nodes > optimum.Nodes/3 {
						cancel()
					}
				}
			}, lp.Stopped, func(r *integer.Result) bool { return r.Nodes < optimum.Nodes },
		},
	} {
		for _, threads := range []int{1, 3} {
			ctx, cancel := context.WithCancel(t.Context())
			o := defaults()
			o.Threads = threads
			c.set(&o, cancel)
			r := integer.Solve(ctx, p, o)
			cancel()
			if r.Status != c.status || !c.holds(r) || !check.Integer(p, r.X).Passed || r.Bound < optimum.Objective || math.IsInf(r.Bound, 0) {
				t.Errorf("%s on %d threads: %v with %+v, and the optimum has %+v", name, threads, r.Status, r.SearchProgress, optimum.SearchProgress)
			}
		}
	}
}

func TestDepthFirstWhenMemoryIsShort(t *testing.T) {
	t.Parallel()
	p, o := lptest.Knapsacks(2, 4, 28), defaults()
	roomy := integer.Solve(t.Context(), p, o)
	o.TreeBytes = 500_000
	if tight := integer.Solve(t.Context(), p, o); tight.Status != lp.Optimal || tight.Objective != roomy.Objective || tight.Nodes == roomy.Nodes {
		t.Errorf("%+v, but with memory to spare %+v", tight.SearchProgress, roomy.SearchProgress)
	}
}

// Rows that are held back until a point violates them must give the optimum of the whole model.
func TestLazyRows(t *testing.T) {
	t.Parallel()
	for seed := range seeds(400) {
		p := lptest.Mixed(seed, 12+int(seed%12))
		best, rows, open := integer.Solve(t.Context(), p, defaults()).X, p.RowList(), *p
		open.SetRows(rows[:len(rows)/2])
		o := defaults()
		o.Lazy = func(x []float64) []lp.Row {
			return slices.DeleteFunc(slices.Clone(rows), func(row lp.Row) bool {
				alone := *p
				alone.SetRows([]lp.Row{row})
				return check.Integer(&alone, x).Passed
			})
		}
		if err := agrees(t, &open, o, best); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
}

// With no bound on the columns, a plunge could go on for ever past the points.
func TestEquationsInUnboundedColumns(t *testing.T) {
	t.Parallel()
	for seed := range seeds(200) {
		p := lptest.Knapsacks(seed, 2, 4)
		rows, planted := p.RowList(), []float64{3, -2, 5, 1}
		for i := range rows {
			for k, a := range rows[i].Value {
				rows[i].Value[k] = math.Mod(a, 20) - 9.5
			}
			rows[i].Lower, rows[i].Upper = rows[i].Activity(planted), rows[i].Activity(planted)
		}
		p.SetRows(rows)
		p.Cost, p.ColLower, p.ColUpper = make([]float64, 4), slices.Repeat([]float64{-lp.Inf}, 4), slices.Repeat([]float64{lp.Inf}, 4)
		o := defaults()
		o.NodeLimit = 1_000_000
		if r := integer.Solve(t.Context(), p, o); r.Status != lp.Optimal {
			t.Errorf("seed %d: %v after %d nodes", seed, r.Status, r.Nodes)
		}
	}
}

// A model may state a strict inequality by a margin that the check would forgive.
func TestSmallMarginsAreKept(t *testing.T) {
	t.Parallel()
	p := &lp.Problem{Cost: []float64{-1, 0}, ColLower: []float64{0, 0}, ColUpper: []float64{1, 1}, Integer: []bool{true, false}}
	p.SetRows([]lp.Row{{Index: []int32{0, 1}, Value: []float64{-1, 1}, Lower: 5e-7, Upper: lp.Inf}})
	for _, without := range settings() {
		o := defaults()
		o.Without = without
		if r := integer.Solve(t.Context(), p, o); r.Status != lp.Optimal || r.Objective != 0 || r.Doubt != "" {
			t.Errorf("without %v: %v at %v, with the doubt %q", without, r.Status, r.X, r.Doubt)
		}
	}
}

func TestSymmetryIsFound(t *testing.T) {
	meter := control.NewMeter(0, func() bool { return true })
	for seed := range uint64(20) {
		if rows, _ := symmetry.Rows(lptest.Symmetric(seed), meter, math.MaxInt32); len(rows) == 0 {
			t.Errorf("seed %d: none in copies of one model", seed)
		}
		if rows, more := symmetry.Rows(lptest.Knapsacks(seed, 3, 12), meter, math.MaxInt32); len(rows)+len(more) > 0 {
			t.Errorf("seed %d: %v in random knapsacks", seed, rows)
		}
	}
}

// The rows that break symmetry keep a mirror image of every point. Of copies that can be exchanged at will, they keep just one.
func TestSymmetryKeepsOneImage(t *testing.T) {
	t.Parallel()
	meter := control.NewMeter(0, func() bool { return true })
	for seed := range seeds(40) {
		copies, size := 2+int(seed%3), 2+int(seed/3%2)
		p, rows := &lp.Problem{}, make([]lp.Row, copies)
		for j := range copies * size {
			p.Cost, p.Integer = append(p.Cost, float64(1+j%size)), append(p.Integer, true)
			p.ColLower, p.ColUpper = append(p.ColLower, -float64(seed>>(j%size)&1)), append(p.ColUpper, 1)
			row := &rows[j/size]
			row.Index, row.Value, row.Lower, row.Upper = append(row.Index, int32(j)), append(row.Value, 1), 0, float64(1+seed%2)
		}
		p.SetRows(rows)
		images := func(p *lp.Problem) map[string]int {
			count := map[string]int{}
			for _, x := range enumerate.Points(p, enumerate.InFloats) {
				count[fmt.Sprint(slices.SortedFunc(slices.Chunk(x, size), slices.Compare))]++
			}
			return count
		}
		leaders, lexicographic := symmetry.Rows(p, meter, math.MaxInt32)
		kept := images(integer.WithRows(p, append(leaders, lexicographic...)))
		for point := range images(p) {
			if kept[point] != 1 {
				t.Fatalf("seed %d: %d images of %s are kept", seed, kept[point], point)
			}
		}
	}
}

func TestWideIntegersDoNotHideLexicographicRows(t *testing.T) {
	p := &lp.Problem{
		Cost: []float64{1, 2, 3, 1, 2, 3}, Integer: slices.Repeat([]bool{true}, 6),
		ColLower: make([]float64, 6), ColUpper: []float64{lp.Inf, lp.Inf, 1, lp.Inf, lp.Inf, 1},
	}
	p.SetRows([]lp.Row{
		{Index: []int32{0, 1, 2}, Value: []float64{1, 2, 5}, Lower: 7, Upper: lp.Inf},
		{Index: []int32{3, 4, 5}, Value: []float64{1, 2, 5}, Lower: 7, Upper: lp.Inf},
	})
	_, rows := symmetry.Rows(p, control.NewMeter(0, func() bool { return true }), math.MaxInt32)
	if len(rows) != 1 || !slices.Equal(rows[0].Index, []int32{0, 2, 3, 5}) {
		t.Errorf("the rows are %v, not one in the leader and the binary of each copy", rows)
	}
}

// A search that has long had its incumbent starts over with more of those rows, and keeps its optimum.
func TestStartingOverWithLessSymmetry(t *testing.T) {
	t.Parallel()
	restarts := 0
	for seed := range 4 + seeds(10) {
		p, o := twinKnapsacks(seed), defaults()
		best := integer.Solve(t.Context(), p, o).X
		o.LongWork, o.Threads, o.Without = 1, 1+int(seed%2), control.All&^(control.Symmetry.Set()|control.RowReductions.Set())
		if err := agrees(t, p, o, best); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
		restarts += control.Count(integer.Solve(t.Context(), p, o).Parts[control.Symmetry].Calls > 1)
	}
	if restarts == 0 {
		t.Error("no search has started over")
	}
}

// Once it has been learned that no point is left, a plunge need not go on to its end.
func TestRefutationHoldsAtOnce(t *testing.T) {
	p := lptest.Minimized(lptest.Knapsacks(0, 2, 12))
	d := domain.New(p, p.RowList(), control.NewMeter(0, func() bool { return true }))
	if !d.Try(domain.AtMost(0, 0)) {
		t.Fatal("an item cannot be left out")
	}
	if d.Refute(); d.Try(domain.AtMost(1, 0)) {
		t.Error("propagation goes on below level zero")
	}
	if d.Learn(); d.Learned > 0 || d.Settle() {
		t.Errorf("%d nogoods have been learned, or level zero still has points", d.Learned)
	}
}

// twinKnapsacks returns two equal sets of knapsacks that share their items.
func twinKnapsacks(seed uint64) *lp.Problem {
	const items = 14
	p := lptest.Knapsacks(seed, 3, items)
	var rows []lp.Row
	for _, row := range p.RowList() {
		row.Upper = math.Floor(row.Upper / 2)
		twin := row
		twin.Index = nil
		for _, j := range row.Index {
			twin.Index = append(twin.Index, j+items)
		}
		rows = append(rows, row, twin)
	}
	for j := range int32(items) {
		rows = append(rows, lp.Row{Index: []int32{j, j + items}, Value: []float64{1, 1}, Lower: -lp.Inf, Upper: 1})
	}
	p.Cost, p.Integer = slices.Repeat(p.Cost, 2), slices.Repeat(p.Integer, 2)
	p.ColLower, p.ColUpper = slices.Repeat(p.ColLower, 2), slices.Repeat(p.ColUpper, 2)
	p.SetRows(rows)
	return p
}

// Without heuristics the incumbent is poor for a long time, so a bound that overlooked an open node would show.
func TestEveryBoundIsTrue(t *testing.T) {
	t.Parallel()
	for seed := range seeds(10) {
		p, o := lptest.Knapsacks(seed, 4, 26), defaults()
		optimum := integer.Solve(t.Context(), p, o)
		ctx, cancel := context.WithCancel(t.Context())
		o.Threads, o.Without = 4, control.All
		o.Progress = func(s lp.SearchProgress) {
			if s.Bound < optimum.Objective {
				t.Errorf("seed %d: a bound of %v on the way to %v", seed, s.Bound, optimum.Objective)
			}
			if s.Nodes > 1500 {
				cancel()
			}
		}
		if r := integer.Solve(ctx, p, o); r.Bound < optimum.Objective {
			t.Errorf("seed %d: a last bound of %v, but the optimum is %v", seed, r.Bound, optimum.Objective)
		}
		cancel()
	}
}

// An equation with large coefficients has few whole solutions, far apart.
func TestLatticeBranching(t *testing.T) {
	t.Parallel()
	p := &lp.Problem{Cost: []float64{1, 2, 3, 4}, ColLower: make([]float64, 4), ColUpper: slices.Repeat([]float64{lp.Inf}, 4), Integer: []bool{true, true, true, true}}
	row, planted := lp.Row{Index: []int32{0, 1, 2, 3}, Value: []float64{12223, 12224, 36674, 61119}}, []float64{4001, 7, 311, 790}
	row.Lower, row.Upper = row.Activity(planted), row.Activity(planted)
	p.SetRows([]lp.Row{row})
	o := defaults()
	o.NodeLimit, o.Without = 20_000, control.GomoryCuts.Set()|control.PathCuts.Set()
	if r := integer.Solve(t.Context(), p, o); r.Status != lp.Optimal || r.Objective > p.Objective(planted) || r.Parts[control.LatticeBranching].Successes == 0 {
		t.Errorf("%v with %+v and %+v", r.Status, r.SearchProgress, r.Parts[control.LatticeBranching])
	}
	o.Without |= control.LatticeBranching.Set()
	if r := integer.Solve(t.Context(), p, o); r.Status != lp.Stopped {
		t.Errorf("the model is too easy: %v after %d nodes without the lattice", r.Status, r.Nodes)
	}
}

// A tree that grows downwards for ever stops at its memory, and has not taken more.
func TestEndlessTreeStopsAtItsMemory(t *testing.T) {
	p := &lp.Problem{Cost: make([]float64, 3), ColLower: slices.Repeat([]float64{-lp.Inf}, 3), ColUpper: slices.Repeat([]float64{lp.Inf}, 3), Integer: []bool{true, true, true}}
	p.SetRows([]lp.Row{{Index: []int32{0, 1, 2}, Value: []float64{6, -10, 4}, Lower: 7, Upper: 7}})
	for _, threads := range []int{1, 2} {
		o := defaults()
		o.Without, o.Threads, o.TreeBytes = control.All, threads, 16<<20
		var stats runtime.MemStats
		live := func() int {
			runtime.GC()
			runtime.ReadMemStats(&stats)
			return int(stats.HeapAlloc)
		}
		before, most, reports := live(), 0, 0
		o.Progress = func(lp.SearchProgress) {
			if reports++; reports%2 == 0 {
				most = max(most, live()-before)
			}
		}
		const checkpoints = 4 << 20 // of each relaxation
		if r := integer.Solve(t.Context(), p, o); r.Status != lp.Stopped || !r.TreeIsFull || most > o.TreeBytes/2+threads*checkpoints || most < o.TreeBytes/20 {
			t.Errorf("%d threads: %v after %d nodes, with %d bytes live", threads, r.Status, r.Nodes, most)
		}
	}
}

// A panic on a worker's goroutine reaches the caller, and leaves no other waiting.
func TestPanicOfAWorker(t *testing.T) {
	t.Parallel()
	defer func() {
		if fault, ok := recover().(*cores.Panic); !ok || fault.Value != "on a worker" {
			t.Errorf("recovered %v", fault)
		}
	}()
	o := defaults()
	o.Threads = 3
	integer.Solve(faultyContext{t.Context()}, lptest.Knapsacks(1, 4, 28), o)
}

// faultyContext panics when a goroutine of a cores.Group asks whether it has ended.
type faultyContext struct{ context.Context }

func (faultyContext) Err() error {
	if bytes.Contains(debug.Stack(), []byte("cores.(*Group).Run")) {
		panic("on a worker")
	}
	return nil
}

func TestPrioritiesSteerBranching(t *testing.T) {
	t.Parallel()
	p, o := lptest.Knapsacks(3, 3, 22), defaults()
	plain := integer.Solve(t.Context(), p, o)
	for j := range p.Cols() {
		o.Priority = append(o.Priority, j)
	}
	if steered := integer.Solve(t.Context(), p, o); steered.Objective != plain.Objective || steered.Nodes == plain.Nodes {
		t.Errorf("%+v, and without priorities %+v", steered.SearchProgress, plain.SearchProgress)
	}
}

// Searched together, the trees of independent knapsacks would multiply.
func TestComponents(t *testing.T) {
	t.Parallel()
	whole, want := &lp.Problem{Maximize: true}, 0.0
	var rows []lp.Row
	for seed := range seeds(100) {
		p := lptest.Knapsacks(seed, 2, 10)
		want += p.Objective(enumerate.Best(p, enumerate.Points(p, enumerate.InFloats)))
		for _, row := range p.RowList() {
			for k := range row.Index {
				row.Index[k] += int32(whole.Cols())
			}
			rows = append(rows, row)
		}
		whole.Cost, whole.Integer = append(whole.Cost, p.Cost...), append(whole.Integer, p.Integer...)
		whole.ColLower, whole.ColUpper = append(whole.ColLower, p.ColLower...), append(whole.ColUpper, p.ColUpper...)
	}
	whole.SetRows(rows)
	o := defaults()
	o.NodeLimit = 100
	if r := integer.Solve(t.Context(), whole, o); r.Status != lp.Optimal || r.Objective != want {
		t.Errorf("%v with %+v, but the optimum is %v", r.Status, r.SearchProgress, want)
	}
}

// A long search goes back to the root and cuts at its nodes, and neither loses the optimum.
func TestLateCuts(t *testing.T) {
	t.Parallel()
	var parts control.Table
	// Which cuts stay depends on the rounding of the platform.
	for seed := uint64(0); seed < 3+seeds(5) || seed < 100 && parts[control.TreeCuts].Successes == 0; seed++ {
		p, o := []*lp.Problem{lptest.Knapsacks(seed, 5, 25), lptest.Packing(seed, 110)}[seed%2], defaults()
		best := integer.Solve(t.Context(), p, o)
		o.LongWork, o.Threads, o.Without = 1, 1+int(seed%3)/2, control.DualReductions|control.RENS.Set()|control.RINS.Set()
		o.Audit = &integer.Audit{X: best.X, Lost: func(what string) { t.Errorf("seed %d: the optimum was lost to %s", seed, what) }}
		r := integer.Solve(t.Context(), p, o)
		if r.Status != lp.Optimal || r.Objective != best.Objective {
			t.Errorf("seed %d: %v with %+v, but the optimum is %v", seed, r.Status, r.SearchProgress, best.Objective)
		}
		parts.Add(&r.Parts)
	}
	if parts[control.LateCuts].Calls == 0 || parts[control.TreeCuts].Successes == 0 {
		t.Errorf("late cuts have done %+v, and those in the tree %+v", parts[control.LateCuts], parts[control.TreeCuts])
	}
}

func TestObjectiveProbingAttainsTheBound(t *testing.T) {
	t.Parallel()
	const teams = 10
	successes := 0
	for seed := range uint64(8) {
		p, o := lptest.Teams(seed, teams), defaults()
		r := integer.Solve(t.Context(), p, o)
		if r.Status != lp.Optimal || r.Objective != teams || !check.Integer(p, r.X).Passed {
			t.Errorf("seed %d: %v with %+v", seed, r.Status, r.SearchProgress)
		}
		successes += r.Parts[control.ObjectiveProbing].Successes
	}
	if successes == 0 {
		t.Error("objective probing has found no optimum")
	}
}

// Beside a long root the other workers run heuristics, and that repeats too.
func TestWorkersBesideTheRoot(t *testing.T) {
	t.Parallel()
	helped := 0 // which roots are long and end the search depends on the rounding of the platform
	for seed := uint64(0); seed < 2 || seed < 10 && helped == 0; seed++ {
		p, o := lptest.Packing(seed, 400), defaults()
		o.Gap = 0.02
		alone := integer.Solve(t.Context(), p, o)
		o.Threads = 3
		first, second := integer.Solve(t.Context(), p, o), integer.Solve(t.Context(), p, o)
		if !reflect.DeepEqual(first, second) || first.Status != lp.Optimal || first.Bound > alone.Objective || first.Objective < alone.Bound {
			t.Errorf("%+v, then %+v, and alone %+v", first.SearchProgress, second.SearchProgress, alone.SearchProgress)
		}
		helped += control.Count(first.Nodes <= 1 && first.Parts[control.Diving].Calls > alone.Parts[control.Diving].Calls)
	}
	if helped == 0 {
		t.Error("no other worker has dived at a root")
	}
}
