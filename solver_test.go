package simplex_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/simplex/simplex"
	"github.com/simplex/simplex/internal/testkit/corpus"
	"github.com/simplex/simplex/internal/testkit/lptest"
	"github.com/simplex/simplex/internal/testkit/testenv"
)

// solveBothWays has the solver go on, and holds its answer against a solve from scratch.
func solveBothWays(t *testing.T, what string, m *simplex.Model, solver *simplex.Solver, options ...simplex.Option) (warm, cold *simplex.Solution) {
	t.Helper()
	warm, err := solver.Solve(t.Context(), options...)
	if err == nil && warm.Exact() == nil {
		err = verify(m, warm)
	}
	if err != nil {
		t.Fatalf("%s: %v", what, err)
	}
	cold = mustSolve(t, m)
	if warm.Status != cold.Status || math.Abs(warm.Objective-cold.Objective) > referenceTolerance*(1+math.Abs(cold.Objective)) {
		t.Fatalf("%s: %v %v, but from scratch %v %v", what, warm.Status, warm.Objective, cold.Status, cold.Objective)
	}
	return warm, cold
}

// cutOff changes one bound so that the optimum is no longer feasible, as branching does: a basic variable
// may go only half as far from a bound as it has gone.
func cutOff(m *simplex.Model, sol *simplex.Solution, random *rand.Rand) (undo func()) {
	for _, j := range random.Perm(m.NumVars()) {
		v := m.Var(j)
		if lower, upper := v.Bounds(); sol.VarBasis(v) == simplex.Basic && lower > -simplex.Inf && sol.Value(v) > lower+1e-3 {
			m.SetVarBounds(v, lower, (lower+sol.Value(v))/2)
			return func() { m.SetVarBounds(v, lower, upper) }
		}
	}
	return nil
}

func TestWarmStartsOnNetlib(t *testing.T) {
	var shares []float64
	for _, reference := range testenv.Corpus(t, "netlib") {
		m := readModel(t, reference.Path)
		solver := simplex.NewSolver(m)
		first, err := solver.Solve(t.Context())
		if err != nil {
			t.Fatal(reference.Name, err)
		}
		undo := cutOff(m, first, rand.New(rand.NewPCG(1, 1)))
		if undo == nil {
			t.Fatalf("%s has no variable to cut off", reference.Name)
		}
		warm, cold := solveBothWays(t, reference.Name, m, solver)
		shares = append(shares, float64(warm.Iterations)/float64(max(cold.Iterations, 1)))

		undo()
		back, err := solver.Solve(t.Context())
		if err != nil || !reference.Allows(back.Status.String(), back.Objective, referenceTolerance) {
			t.Errorf("%s with its bound back: got %v, %v; want %v", reference.Name, back.Objective, err, reference.Objective)
		}
	}
	slices.Sort(shares)
	n := len(shares)
	median := (shares[(n-1)/2] + shares[n/2]) / 2
	t.Logf("share of the iterations from scratch, on %d models: median %.4f, ninth decile %.4f, most %.4f", n, median, shares[n*9/10], shares[n-1])
	if median > 0.05 {
		t.Errorf("the median warm solve takes %.3f of the iterations from scratch", median)
	}
}

// TestRemovalsOnNetlib takes away a constraint that binds, and then a variable that is basic.
func TestRemovalsOnNetlib(t *testing.T) {
	var shares []float64
	for _, reference := range testenv.Corpus(t, "netlib") {
		if reference.Nonzeros > 10_000 {
			continue
		}
		m := readModel(t, reference.Path)
		solver := simplex.NewSolver(m)
		first, _ := solveBothWays(t, reference.Name, m, solver)
		solveAgain := func() {
			if warm, cold := solveBothWays(t, reference.Name, m, solver); warm.Status == simplex.Optimal {
				shares = append(shares, float64(warm.Iterations)/float64(max(cold.Iterations, 1)))
			}
		}
		if i := slices.IndexFunc(first.Duals(), func(y float64) bool { return y != 0 }); i >= 0 {
			m.RemoveConstraints(m.Constraint(i))
			solveAgain()
		}
		m.RemoveVars(m.Var(slices.Index(first.Basis().Vars, simplex.Basic)))
		solveAgain()
	}
	slices.Sort(shares)
	n := len(shares)
	t.Logf("share of the iterations from scratch, in %d solves: median %.4f, ninth decile %.4f", n, shares[n/2], shares[n*9/10])
	if shares[n/2] > 0.1 {
		t.Errorf("the median warm solve takes %.3f of the iterations from scratch", shares[n/2])
	}
}

func TestAddingARowAllocatesLittle(t *testing.T) {
	const limit = 1_800_000 // a tenth of what building the engine again would take
	models := testenv.Corpus(t, "large")
	m := readModel(t, models[slices.IndexFunc(models, func(m corpus.Model) bool { return m.Name == "pds-10" })].Path)
	solver := simplex.NewSolver(m)
	sol, err := solver.Solve(t.Context())
	var sizes []uint64
	for round := 0; round < 16 && err == nil; round++ {
		var terms []simplex.Term
		for v := range m.Vars() {
			if v.Index()%16 == round && sol.VarBasis(v) == simplex.Basic && sol.Value(v) > 1 && len(terms) < 10 {
				terms = append(terms, v.Times(1))
			}
		}
		most := 0.99 * sol.Eval(simplex.Sum(terms...))
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		m.AddLessEqual("", most, terms...)
		sol, err = solver.Solve(t.Context())
		runtime.ReadMemStats(&after)
		if sol.Iterations == 0 {
			t.Errorf("row %d cuts nothing off", round+1)
		}
		sizes = append(sizes, after.TotalAlloc-before.TotalAlloc)
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Logf("bytes for each row: %d", sizes)
	if most := slices.Max(sizes); most > limit {
		t.Errorf("a row took %d bytes", most)
	}
}

// An editor changes a model at random. Most of its bounds and rows admit one point, its anchor, so that
// a long walk keeps coming back to models that have an optimum.
type editor struct {
	*rand.Rand
	m      *simplex.Model
	anchor map[simplex.Var]float64
	repair []func() // undoes the edits that may have shut the anchor out
}

func (e *editor) small() float64 { return float64(e.IntN(19) - 9) }

func (e *editor) anyVar() simplex.Var { return e.m.Var(e.IntN(e.m.NumVars())) }

func (e *editor) anyConstraint() simplex.Constraint {
	return e.m.Constraint(e.IntN(e.m.NumConstraints()))
}

// around returns bounds of any kind that admit v.
func (e *editor) around(v float64) (lower, upper float64) {
	room := [...]float64{0, 0, 1, 2, 3, 5, 20, simplex.Inf}
	return v - room[e.IntN(len(room))], v + room[e.IntN(len(room))]
}

func (e *editor) activity(terms []simplex.Term) (sum float64) {
	for _, term := range terms {
		sum += term.Coef * e.anchor[term.Var]
	}
	return sum
}

// admitAnchor gives a constraint new bounds if its old ones shut the anchor out.
func (e *editor) admitAnchor(c simplex.Constraint) {
	at := e.activity(c.Terms())
	if lower, upper := c.Bounds(); at < lower || at > upper {
		lower, upper = e.around(at)
		e.m.SetConstraintBounds(c, lower, upper)
	}
}

func (e *editor) undo() {
	for _, repair := range slices.Backward(e.repair) {
		repair()
	}
	e.repair = nil
}

func (e *editor) edit() {
	m := e.m
	switch v, c, kind := e.anyVar(), e.anyConstraint(), e.IntN(48); {
	case kind < 10:
		lower, upper := e.around(e.anchor[v])
		m.SetVarBounds(v, lower, upper)
	case kind < 18:
		lower, upper := e.around(e.activity(c.Terms()))
		m.SetConstraintBounds(c, lower, upper)
	case kind < 26:
		m.SetCost(v, e.small())
	case kind < 30:
		terms := []simplex.Term{v.Times(e.small()), e.anyVar().Times(e.small()), e.anyVar().Times(e.small())}
		lower, upper := e.around(e.activity(terms))
		m.AddRange("", lower, upper, terms...)
	case kind < 33:
		lower, upper := e.around(0)
		m.AddColumn("", e.small(), lower, upper, c.Times(e.small()), e.anyConstraint().Times(e.small()))
	case kind < 34:
		m.SetSense(simplex.Minimize + simplex.Maximize - m.Sense())
	case kind < 35:
		m.SetObjectiveConstant(e.small())
	case kind < 38:
		m.SetCoefficient(c, v, e.small()*float64(e.IntN(2)))
		e.admitAnchor(c)
	case kind < 40 && len(e.repair) == 0 && m.NumConstraints() > 2:
		m.RemoveConstraints(c, e.anyConstraint())
	case kind < 43 && len(e.repair) == 0 && m.NumVars() > 2:
		entries := v.Entries()
		m.RemoveVars(v)
		for _, entry := range entries {
			e.admitAnchor(entry.Constraint)
		}
	case kind < 43:
		e.undo()
	case kind < 45:
		lower, upper := v.Bounds()
		e.repair = append(e.repair, func() { m.SetVarBounds(v, lower, upper) })
		m.SetVarBounds(v, e.small(), e.small()) // which may cross
	default:
		lower, upper := c.Bounds()
		e.repair = append(e.repair, func() {
			m.SetConstraintBounds(c, lower, upper)
			e.admitAnchor(c)
		})
		rhs := e.activity(c.Terms()) + 3*e.small()
		m.SetConstraintBounds(c, rhs, rhs)
	}
}

// recover steers away from a verdict other than an optimum.
func (e *editor) recover(sol *simplex.Solution) {
	if sol.Status == simplex.Infeasible {
		e.undo()
	}
	for v := range e.m.Vars() {
		if at := e.anchor[v]; math.Abs(sol.Ray(v)) > 0 {
			e.m.SetVarBounds(v, at-10, at+10)
		}
	}
}

func TestLongEditSequences(t *testing.T) {
	verdicts := map[simplex.Status]int{}
	warmIterations, coldIterations := 0, 0
	for seed := range 24 * *effort {
		kind := [...]lptest.Kind{lptest.Plain, lptest.Degenerate, lptest.RankDeficient, lptest.Presolvable}[seed%4]
		c := lptest.Generate(kind, [...]int{3, 12, 40}[seed%3], seed)
		e := &editor{Rand: rand.New(rand.NewPCG(seed, 8)), m: modelOf(c.Problem), anchor: map[simplex.Var]float64{}}
		for v := range e.m.Vars() {
			e.anchor[v] = c.Known.X[v.Index()]
		}
		solver := simplex.NewSolver(e.m)
		var earlier *simplex.Basis
		for step := range 400 {
			for range e.IntN(4) {
				e.edit()
			}
			var option simplex.Option
			switch e.IntN(20) {
			case 0, 1:
				option = simplex.WithMethod(simplex.MethodDual + simplex.Method(e.IntN(2)))
			case 2:
				if earlier != nil && len(earlier.Vars) <= e.m.NumVars() && len(earlier.Constraints) <= e.m.NumConstraints() {
					option = simplex.WithBasis(earlier)
				}
			case 3:
				if _, err := solver.Solve(t.Context(), simplex.WithIterationLimit(e.IntN(2))); err != nil && !errors.Is(err, simplex.ErrIterationLimit) {
					t.Fatal(err)
				}
			}
			warm, cold := solveBothWays(t, fmt.Sprintf("%s, step %d", c.Name, step), e.m, solver, option)
			verdicts[warm.Status]++
			warmIterations, coldIterations = warmIterations+warm.Iterations, coldIterations+cold.Iterations
			if step%50 == 0 {
				earlier = warm.Basis()
			}
			e.recover(warm)
		}
	}
	t.Logf("verdicts %v; %d iterations, and %d from scratch", verdicts, warmIterations, coldIterations)
	if verdicts[simplex.Optimal] < 5000 || verdicts[simplex.Infeasible] < 200 || verdicts[simplex.Unbounded] < 50 {
		t.Errorf("too few of some verdict: %v", verdicts)
	}
	if warmIterations > coldIterations/5 {
		t.Errorf("%d iterations, against %d from scratch", warmIterations, coldIterations)
	}
}

func TestSolverHasNothingToDoOnAnUnchangedModel(t *testing.T) {
	m := packing(100)
	solver := simplex.NewSolver(m)
	first, _ := solveBothWays(t, "first", m, solver)
	again, _ := solveBothWays(t, "again", m, solver, simplex.WithRanging())
	if _, known := again.Unique(); first.Iterations == 0 || again.Iterations != 0 || !known || !slices.Equal(first.Values(), again.Values()) {
		t.Errorf("%d iterations and then %d; ranging %v", first.Iterations, again.Iterations, known)
	}
	if exact, _ := solveBothWays(t, "exactly", m, solver, simplex.WithExact()); exact.Exact() == nil {
		t.Error("there are no fractions")
	}
}

func TestSolverComesBackFromAnInfeasibleChange(t *testing.T) {
	m := packing(100)
	solver := simplex.NewSolver(m)
	solveBothWays(t, "first", m, solver)
	var all []simplex.Term
	for v := range m.Vars() {
		all = append(all, v.Times(1))
	}
	total := m.AddGreaterEqual("total", 1000, all...)
	if sol, _ := solveBothWays(t, "too much", m, solver); sol.Status != simplex.Infeasible || sol.Iterations == 0 {
		t.Fatalf("got %v after %d iterations", sol.Status, sol.Iterations)
	}
	for _, least := range []float64{2000, 0} { // the old proof holds, and then the old optimum
		m.SetConstraintBounds(total, least, simplex.Inf)
		if sol, _ := solveBothWays(t, "changed", m, solver); sol.Iterations != 0 {
			t.Errorf("a total of %g: %v after %d iterations", least, sol.Status, sol.Iterations)
		}
	}
}

func TestEarlierSolutionsStayAsTheyWere(t *testing.T) {
	m, random := packing(30), rand.New(rand.NewPCG(1, 1))
	solver := simplex.NewSolver(m)
	describe := func(sol *simplex.Solution) string { return fmt.Sprint(sol.Values(), sol.Duals(), sol.Basis()) }
	said := map[*simplex.Solution]string{}
	for range 5 {
		sol, _ := solveBothWays(t, "packing", m, solver)
		said[sol] = describe(sol)
		cutOff(m, sol, random)
	}
	for sol, want := range said {
		if got := describe(sol); got != want {
			t.Errorf("a solution changed from %s to %s", want, got)
		}
	}
}

// Costs this small are within the tolerances of the check, so only scaling them anew finds the best point.
func TestSolverFollowsTheScaleOfTheCosts(t *testing.T) {
	m := packing(30)
	solver := simplex.NewSolver(m)
	for _, size := range []float64{1, 2, 1e-12, 1e9, 1} {
		random := rand.New(rand.NewPCG(math.Float64bits(size), 1))
		for v := range m.Vars() {
			m.SetCost(v, size*random.Float64())
		}
		if warm, cold := solveBothWays(t, "packing", m, solver); math.Abs(warm.Objective/cold.Objective-1) > 1e-9 {
			t.Errorf("costs of %g: got %v, want %v", size, warm.Objective, cold.Objective)
		}
	}
}

func TestSolverGoesOnAfterALimit(t *testing.T) {
	m := packing(100)
	solver, want := simplex.NewSolver(m), mustSolve(t, m)
	for calls := 1; calls < want.Iterations; calls++ {
		sol, err := solver.Solve(t.Context(), simplex.WithIterationLimit(10), simplex.WithPresolve(false))
		if err == nil && calls > 2 && near(sol.Objective, want.Objective, 1e-9) {
			return
		}
		if !errors.Is(err, simplex.ErrIterationLimit) || sol.Iterations != 10 {
			t.Fatalf("call %d: %v after %d iterations, %v", calls, sol.Objective, sol.Iterations, err)
		}
	}
	t.Error("ten iterations at a time lead nowhere")
}

func TestSolverReportsProgressAndCanBeCancelled(t *testing.T) {
	m := packing(2000)
	solver := simplex.NewSolver(m)
	for round := range 3 { // from scratch, with a new engine, and with the one kept
		random := rand.New(rand.NewPCG(uint64(round), 2))
		for c := range m.Constraints() {
			m.SetConstraintBounds(c, -simplex.Inf, 10+3*random.Float64())
		}
		ctx, cancel := context.WithCancel(t.Context())
		var reports []simplex.Progress
		sol, err := solver.Solve(ctx, simplex.WithProgress(func(p simplex.Progress) {
			reports = append(reports, p)
			cancel()
		}))
		cancel()
		if !errors.Is(err, context.Canceled) || sol.Status != simplex.Stopped || len(reports) != 1 || reports[0].Iterations > sol.Iterations {
			t.Fatalf("round %d: %v after %d iterations, %v; reports %v", round, sol.Status, sol.Iterations, err, reports)
		}
		solveBothWays(t, "after the stop", m, solver)
	}
}

func TestSolverRefusesWhatSolveDoes(t *testing.T) {
	m, chairs, _ := workshop()
	solver := simplex.NewSolver(m)
	if _, err := solver.Solve(t.Context(), simplex.WithThreads(-1)); !errors.Is(err, simplex.ErrInvalidOption) {
		t.Errorf("got %v for a bad option", err)
	}
	solveBothWays(t, "after a bad option", m, solver)
	m.SetCost(chairs, math.NaN())
	for _, s := range []*simplex.Solver{solver, simplex.NewSolver(nil), new(simplex.Solver)} {
		if sol, err := s.Solve(t.Context()); !errors.Is(err, simplex.ErrInvalidModel) || sol.Status != simplex.Failed {
			t.Errorf("got %v, %v", sol.Status, err)
		}
	}
}

func TestSolverGrowsFromNothing(t *testing.T) {
	m := simplex.NewModel()
	solver := simplex.NewSolver(m)
	solveBothWays(t, "empty", m, solver)
	need := m.AddGreaterEqual("need", 4)
	solveBothWays(t, "a row", m, solver)
	m.AddColumn("x", 3, 0, simplex.Inf, need.Times(2))
	if sol, _ := solveBothWays(t, "a column", m, solver); sol.Objective != 6 {
		t.Errorf("got %v, want 6", sol.Objective)
	}
}

// BenchmarkSolveAgain changes one right-hand side for each solve.
func BenchmarkSolveAgain(b *testing.B) {
	for _, size := range []int{10, 100, 1000} {
		m := packing(size)
		for k, solve := range []func(context.Context, ...simplex.Option) (*simplex.Solution, error){simplex.NewSolver(m).Solve, m.Solve} {
			b.Run(fmt.Sprintf("%d/%s", size, [...]string{"Solver", "Model"}[k]), func(b *testing.B) {
				b.ReportAllocs()
				random := rand.New(rand.NewPCG(1, 1))
				for b.Loop() {
					m.SetConstraintBounds(m.Constraint(random.IntN(size)), -simplex.Inf, 8+4*random.Float64())
					if _, err := solve(b.Context()); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
