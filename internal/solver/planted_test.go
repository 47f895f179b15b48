package solver_test

import (
	"context"
	"flag"
	"fmt"
	"maps"
	"math"
	"math/big"
	"slices"
	"testing"
	"time"

	"github.com/simplex/simplex/internal/check"
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver"
	"github.com/simplex/simplex/internal/testkit/lptest"
)

var (
	plantedFrom  = flag.Uint64("planted-from", 0, "the first seed of TestPlantedIntegerModels")
	plantedCount = flag.Uint64("planted", 600, "its number of models")
	plantedFor   = flag.Duration("planted-for", 0, "have it go on for this long instead, such as 1h")
)

// hangingNodes is the size of tree from which the search of so small a model counts as hanging.
const hangingNodes = 300_000

// Each model is solved in three ways, and no answer may be worse than the planted point, or than a point of another
// answer that is feasible in fractions.
func TestPlantedIntegerModels(t *testing.T) {
	t.Parallel()
	count := *plantedCount
	if testing.Short() {
		count /= 10
	}
	var models, failed, doubted uint64
	for began := time.Now(); *plantedFor == 0 && models < count || time.Since(began) < *plantedFor; models++ {
		seed := *plantedFrom + models
		inDoubt, err := solvePlanted(t.Context(), seed)
		if err != nil {
			failed++
			t.Errorf("seed %d: %v", seed, err)
		} else if inDoubt != "" {
			doubted++
			t.Logf("seed %d: %s", seed, inDoubt)
		}
	}
	t.Logf("of %d models, %d failed and %d were left in doubt", models, failed, doubted)
	if doubted > 1+models/500 {
		t.Errorf("%d of %d models were left in doubt", doubted, models)
	}
}

// The optimum of this model has a value of 3e14, in a node whose Farkas proof fails only by a coefficient of 4e-15.
func TestATinyCoefficientOfAnUnboundedColumn(t *testing.T) {
	if inDoubt, err := solvePlanted(t.Context(), 61569); inDoubt != "" || err != nil {
		t.Error(inDoubt, err)
	}
}

// In a node of this model each solve costs more than the heuristic that comes before it.
func TestHeuristicsDoNotHoldUpANode(t *testing.T) {
	if _, err := solvePlanted(t.Context(), 28175); err != nil {
		t.Error(err)
	}
}

func solvePlanted(ctx context.Context, seed uint64) (inDoubt string, err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("panic: %v", fault)
		}
	}()
	ctx, cancel := context.WithTimeout(ctx, 2*time.Minute) // for a loop that makes no nodes
	defer cancel()
	p, point := lptest.Planted(seed)
	o := solver.IntegerOptions{Options: solver.Options{Threads: 1}, NodeLimit: hangingNodes, LimitNodes: true}
	plain, lazy := o, o
	plain.NoPresolve = true
	open := holdBackRows(p, &lazy)
	ways := []string{"with presolve", "without presolve", "with lazy rows"}
	answers := []*solver.IntegerAnswer{solver.SolveInteger(ctx, p, o), solver.SolveInteger(ctx, p, plain), solver.SolveInteger(ctx, open, lazy)}

	for k, a := range answers {
		switch {
		case a.Status == lp.Failed || a.Report.Doubt != "":
			inDoubt = fmt.Sprintf("%s: %v %s", ways[k], a.Status, a.Report.Doubt)
			continue
		case a.Status != lp.Optimal:
			return "", fmt.Errorf("%s: %v after %d nodes", ways[k], a.Status, a.Nodes)
		case a.Exact == nil && !check.Integer(p, a.X).Passed: // an exact point has passed its own check
			return "", fmt.Errorf("%s: %s", ways[k], check.Integer(p, a.X).Problem)
		}
		objective := p.Objective(a.X)
		if beats(p, p.Objective(point), objective) {
			return "", fmt.Errorf("%s: %v is called optimal, but the planted point has %v", ways[k], objective, p.Objective(point))
		}
		for _, other := range answers {
			if other.X != nil && beats(p, p.Objective(other.X), objective) {
				if exact := completeExactly(ctx, p, other.X); beats(p, exact, objective) {
					return "", fmt.Errorf("%s: %v is called optimal, but another run leads to %v", ways[k], objective, exact)
				}
			}
		}
	}
	return inDoubt, nil
}

// beats reports whether an objective is better than another by more than twice what optimal promises.
func beats(p *lp.Problem, objective, other float64) bool {
	return p.Sign()*(other-objective) > 2*max(1e-6, 1e-9*math.Abs(other))
}

// holdBackRows returns p with the first half of its rows, and sets the options to give the others as lazy rows.
func holdBackRows(p *lp.Problem, o *solver.IntegerOptions) *lp.Problem {
	rows, open := p.RowList(), p.Clone()
	open.SetRows(rows[:len(rows)/2])
	maps.DeleteFunc(open.Exact, func(at lp.Place, _ *big.Rat) bool { return int(at.Row) >= open.Rows() })
	o.Lazy = func(x []float64) []lp.Row {
		return slices.DeleteFunc(slices.Clone(rows[len(rows)/2:]), func(row lp.Row) bool {
			alone := *p
			alone.SetRows([]lp.Row{row})
			return check.Integer(&alone, x).Passed
		})
	}
	return open
}

// completeExactly returns the best objective, in fractions, for the integers of x. It is NaN if they allow no point.
func completeExactly(ctx context.Context, p *lp.Problem, x []float64) float64 {
	fixed := p.Clone()
	for j, v := range x {
		if p.IsInteger(j) {
			fixed.ColLower[j], fixed.ColUpper[j] = v, v
		}
	}
	fixed.Integer = nil
	if a := solver.Solve(ctx, fixed, solver.Options{Exact: true, Threads: 1}); a.Status == lp.Optimal {
		return a.Optimum(fixed)
	}
	return math.NaN()
}
