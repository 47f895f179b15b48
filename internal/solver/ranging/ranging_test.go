package ranging

import (
	"context"
	"math"
	"testing"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/engine"
	"github.com/simplex/simplex/internal/solver/exact"
	"github.com/simplex/simplex/internal/testkit/lptest"
)

func solveFrom(p *lp.Problem, start *lp.Basis) *lp.Result {
	e := engine.New(p, engine.Settings{})
	if start != nil {
		e.SetBasis(*start)
	}
	return e.Result(e.Solve(engine.Primal))
}

// workshop makes chairs and tables from wood and labour.
func workshop(chair float64) *lp.Problem {
	return &lp.Problem{
		Maximize: true, Cost: []float64{chair, 4}, ColLower: []float64{0, 0}, ColUpper: []float64{lp.Inf, lp.Inf},
		RowLower: []float64{-lp.Inf, -lp.Inf}, RowUpper: []float64{120, 80},
		A: lp.Matrix{Start: []int32{0, 2, 4}, Index: []int32{0, 1, 0, 1}, Value: []float64{2, 2, 4, 2}},
	}
}

func expectIntervals(t *testing.T, what string, got, want []lp.Interval) {
	t.Helper()
	near := func(a, b float64) bool { return a == b || !math.IsInf(b, 0) && math.Abs(a-b) <= 1e-7*(1+math.Abs(b)) }
	for k := range want {
		if !near(got[k].Low, want[k].Low) || !near(got[k].High, want[k].High) {
			t.Errorf("%s %d has the range %v, want %v", what, k, got[k], want[k])
		}
	}
}

func TestRangesWorkedByHand(t *testing.T) {
	p := workshop(3)
	s, _, _ := Analyze(t.Context(), p, solveFrom(p, nil), solveFrom)
	expectIntervals(t, "cost", s.Cost, []lp.Interval{{Low: 2, High: 4}, {Low: 3, High: 6}})
	expectIntervals(t, "row", s.RHS, []lp.Interval{{Low: 80, High: 160}, {Low: 60, High: 120}})
	if !s.Unique {
		t.Error("the optimum is not unique")
	}
	p = workshop(4)
	if s, _, _ := Analyze(t.Context(), p, solveFrom(p, nil), solveFrom); s.Unique {
		t.Error("an objective parallel to a binding row has a unique optimum")
	}
}

func TestRangesAgreeWithFractions(t *testing.T) {
	for _, kind := range []lptest.Kind{lptest.Plain, lptest.Degenerate, lptest.RankDeficient, lptest.Presolvable} {
		for seed := range uint64(40) {
			c := lptest.Generate(kind, 2+int(seed%12), seed)
			want := exact.Solve(t.Context(), c.Problem, solveFrom(c.Problem, nil), exact.Options{Ranging: true})
			got, _, status := Analyze(t.Context(), c.Problem, want.Rounded(), solveFrom)
			if status != lp.Optimal {
				t.Fatalf("%s: %v", c.Name, status)
			}
			expectIntervals(t, c.Name+": cost", got.Cost, want.Sensitivity.Rounded().Cost)
			expectIntervals(t, c.Name+": row", got.RHS, want.Sensitivity.Rounded().RHS)
			if got.Unique != want.Sensitivity.Unique {
				t.Errorf("%s: unique is %v", c.Name, got.Unique)
			}
		}
	}
}

func TestAnalysisStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	p := workshop(3)
	if s, _, status := Analyze(ctx, p, solveFrom(p, nil), solveFrom); s != nil || status != lp.Stopped {
		t.Errorf("got %v and %v", s, status)
	}
}
