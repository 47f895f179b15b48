package engine

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/simplex/simplex/internal/check"
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/testkit/lptest"
)

// covering returns a random problem in which each row must be covered once by columns of the given length.
func covering(rows, cols, length int, seed uint64) *lp.Problem {
	random := rand.New(rand.NewPCG(seed, 1))
	p := &lp.Problem{RowLower: slices.Repeat([]float64{1}, rows), RowUpper: slices.Repeat([]float64{lp.Inf}, rows)}
	for range cols {
		for _, i := range random.Perm(rows)[:length] {
			p.A.Add(int32(i), 1)
		}
		p.A.EndLine()
		p.Cost, p.ColLower, p.ColUpper = append(p.Cost, 1+random.Float64()), append(p.ColLower, 0), append(p.ColUpper, lp.Inf)
	}
	return p
}

func solveChecked(t *testing.T, e *Engine, p *lp.Problem, method Method) *lp.Result {
	t.Helper()
	r := e.Result(e.Solve(method))
	if report := check.Verify(p, r); !report.Passed {
		t.Fatalf("%v: %s", r.Status, report.Problem)
	}
	return r
}

// Once its arrays have grown to the problem, a solve of many iterations allocates no more than one of few.
func TestAnIterationAllocatesNothing(t *testing.T) {
	p := covering(150, 400, 5, 1)
	for _, method := range []Method{Dual, Primal} {
		e := New(p, Settings{})
		start := e.Basis()
		solveChecked(t, e, p, method)
		allocations := func(iterations int) float64 {
			return testing.AllocsPerRun(10, func() {
				e.SetBasis(start)
				e.Iterations, e.IterationLimit = 0, iterations
				if status := e.Solve(method); status != lp.Stopped {
					t.Fatalf("method %d: %v within %d iterations", method, status, iterations)
				}
			})
		}
		if many, few := allocations(120), allocations(2); many > few {
			t.Errorf("method %d: %v allocations in 120 iterations, and %v in 2", method, many, few)
		}
	}
}

func TestSiftingFindsTheOptimum(t *testing.T) {
	for seed := range uint64(4) {
		p := covering(80, 6000, 7, seed)
		e, sifted := New(p, Settings{}), false
		e.Poll = func() bool {
			sifted = sifted || e.sifting()
			return true
		}
		solveChecked(t, e, p, Dual)
		if !sifted {
			t.Errorf("seed %d: the problem was not sifted", seed)
		}
	}
}

func TestStopWhileSiftingLeavesTheWholeProblem(t *testing.T) {
	p := covering(80, 6000, 7, 0)
	e := New(p, Settings{})
	e.Poll = func() bool { return !e.sifting() }
	if r := e.Result(e.Solve(Dual)); r.Status != lp.Stopped || len(r.Basis.Col) != p.Cols() {
		t.Fatalf("%v with %d columns", r.Status, len(r.Basis.Col))
	}
	e.Poll = nil
	solveChecked(t, e, p, Dual)
}

func TestSecondCoreChangesNothing(t *testing.T) {
	p := covering(600, 900, 6, 1)
	alone := solveChecked(t, New(p, Settings{}), p, Dual)
	e, helped := New(p, Settings{Parallel: true}), false
	e.Poll = func() bool {
		helped = helped || e.dual != nil && e.dual.helper.Started()
		return true
	}
	both := solveChecked(t, e, p, Dual)
	if !helped {
		t.Error("the second core was not used")
	}
	if both.Iterations != alone.Iterations || !slices.Equal(both.X, alone.X) || !slices.Equal(both.Dual, alone.Dual) {
		t.Errorf("another answer on two cores: %d iterations against %d", both.Iterations, alone.Iterations)
	}
}

// The tableau has to reach the optimum by itself: the engine behind it would hide its faults.
func TestDenseFindsTheKnownOptimum(t *testing.T) {
	for _, kind := range lptest.Kinds() {
		for seed := range uint64(300) {
			c := lptest.Generate(kind, [...]int{2, 7, 20, 60}[seed%4], seed)
			tableau := NewDense(c.Problem)
			r, objective := tableau.Result(tableau.Solve()), 0.0
			if r.Status == lp.Optimal {
				objective = c.Problem.Objective(r.X)
				if report := check.Verify(c.Problem, r); !report.Passed {
					t.Errorf("%s: %s", c.Name, report.Problem)
				}
			}
			if err := c.Compare(r.Status, objective); err != nil {
				t.Error(err)
			}
		}
	}
}

func TestDenseStopsAtItsLimitAndAllocatesNothingOnTheWay(t *testing.T) {
	p := covering(100, 150, 5, 1)
	allocations := func(iterations int) float64 {
		return testing.AllocsPerRun(10, func() {
			tableau := NewDense(p)
			tableau.IterationLimit = iterations
			if r := tableau.Result(tableau.Solve()); r.Status != lp.Stopped || r.Iterations != iterations || r.X != nil {
				t.Fatalf("%v after %d iterations, with %d values", r.Status, r.Iterations, len(r.X))
			}
		})
	}
	if many, few := allocations(50), allocations(2); many > few {
		t.Errorf("%v allocations in 50 iterations, and %v in 2", many, few)
	}
}

func TestImpliedBoundsLeaveTheKnownOptimumInside(t *testing.T) {
	lent := 0
	for seed := range uint64(200) {
		c := lptest.Generate(lptest.Plain, 8, seed)
		e := New(c.Problem, Settings{})
		e.restoreBounds()
		d := &dual{Engine: e}
		d.imposeImpliedBounds()
		for j, x := range c.Known.X {
			x /= e.form.Unit[j]
			if e.lower[j] != e.form.Lower[j] && x <= e.lower[j] || e.upper[j] != e.form.Upper[j] && x >= e.upper[j] {
				t.Errorf("%s: column %d at %v is not inside [%v, %v]", c.Name, j, x, e.lower[j], e.upper[j])
			}
			if math.IsInf(e.form.Upper[j]-e.form.Lower[j], 0) && e.boxed(j) {
				lent++
			}
		}
	}
	if lent < 50 {
		t.Errorf("only %d columns were given a bound", lent)
	}
}
