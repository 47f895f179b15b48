package presolve_test

import (
	"fmt"
	"testing"

	"github.com/simplex/simplex/internal/check"
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/engine"
	"github.com/simplex/simplex/internal/solver/presolve"
	"github.com/simplex/simplex/internal/testkit/lptest"
)

var rules = map[string]presolve.Rules{
	"singleton rows":      presolve.SingletonRows,
	"redundant rows":      presolve.RedundantRows,
	"forcing rows":        presolve.ForcingRows,
	"unlocked columns":    presolve.UnlockedColumns,
	"dominated columns":   presolve.DominatedColumns,
	"slack columns":       presolve.SlackColumns,
	"doubleton equations": presolve.DoubletonEquations,
	"free columns":        presolve.FreeColumns,
	"parallel rows":       presolve.ParallelRows,
	"parallel columns":    presolve.ParallelColumns,
	"tight columns":       presolve.TightColumns,
}

func never() bool { return false }

func solve(p *lp.Problem, basis *lp.Basis) *lp.Result {
	e := engine.New(p, engine.Settings{})
	if basis != nil {
		e.SetBasis(*basis)
	}
	return e.Vertex(e.Solve(engine.Dual))
}

// roundTrip solves a case through presolve alone, with nothing to mend a wrong undo. It returns the
// rules that applied.
func roundTrip(c lptest.Case, set presolve.Rules) (presolve.Rules, error) {
	reduction := presolve.Reduce(c.Problem, set, never)
	if reduction == nil {
		return 0, nil
	}
	reduced := solve(reduction.Problem, nil)
	if reduced.Status == lp.Infeasible {
		if report := check.Verify(c.Problem, reduction.Restore(reduced)); !report.Passed {
			return 0, fmt.Errorf("%s: %s", c.Name, report.Problem)
		}
	}
	if reduced.Status != lp.Optimal {
		return reduction.Applied, c.Compare(reduced.Status, 0)
	}
	if err := c.Compare(lp.Optimal, c.Problem.Sign()*reduction.Problem.Objective(reduced.X)); err != nil {
		return 0, err
	}
	r := reduction.Restore(reduced)
	if report := check.Verify(c.Problem, r); !report.Passed {
		return 0, fmt.Errorf("%s: %s", c.Name, report.Problem)
	}
	basic := 0
	for _, p := range append(r.Basis.Clone().Col, r.Basis.Row...) {
		if p == lp.Basic {
			basic++
		}
	}
	if again := solve(c.Problem, r.Basis); basic != c.Problem.Rows() || again.Iterations > 0 {
		return 0, fmt.Errorf("%s: %d basic of %d, and %d iterations from optimal", c.Name, basic, c.Problem.Rows(), again.Iterations)
	}
	return reduction.Applied, nil
}

func cases() (all []lptest.Case) {
	for _, kind := range lptest.Kinds() {
		for _, size := range []int{3, 8, 30} {
			for seed := range uint64(30) {
				all = append(all, lptest.Generate(kind, size, seed))
			}
		}
	}
	return all
}

func TestEachRuleKeepsTheAnswer(t *testing.T) {
	all := cases()
	for name, rule := range rules {
		t.Run(name, func(t *testing.T) {
			uses := 0
			for _, c := range all {
				for _, set := range []presolve.Rules{rule, presolve.All &^ rule, presolve.All} {
					applied, err := roundTrip(c, set)
					if err != nil {
						t.Fatalf("rules %b: %v", set, err)
					}
					if set == rule && applied == rule {
						uses++
					}
				}
			}
			if uses < 10 {
				t.Errorf("the rule applied to only %d problems", uses)
			}
		})
	}
}

func TestEveryRuleIsTested(t *testing.T) {
	var tested presolve.Rules
	for _, rule := range rules {
		tested |= rule
	}
	if tested != presolve.All {
		t.Errorf("untested rules: %b", presolve.All&^tested)
	}
}

func TestInterruptionGivesNoReduction(t *testing.T) {
	p := lptest.Generate(lptest.Presolvable, 30, 1).Problem
	if presolve.Reduce(p, presolve.All, never) == nil {
		t.Fatal("the problem does not reduce")
	}
	if presolve.Reduce(p, presolve.All, func() bool { return true }) != nil {
		t.Error("an interrupted presolve returned a reduction")
	}
}
