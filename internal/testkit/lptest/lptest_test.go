package lptest_test

import (
	"math"
	"reflect"
	"testing"

	"github.com/simplex/simplex/internal/check"
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/testkit/lptest"
)

func TestKnownAnswersPassTheCheck(t *testing.T) {
	for _, kind := range lptest.Kinds() {
		for size, seeds := range map[int]uint64{1: 100, 4: 300, 20: 100, 200: 4} {
			for seed := range seeds {
				c := lptest.Generate(kind, size, seed)
				if report := check.Verify(c.Problem, &c.Known); !report.Passed {
					t.Errorf("%s: %s", c.Name, report.Problem)
				}
			}
		}
	}
}

func TestSeedFixesTheProblem(t *testing.T) {
	generate := func(seed uint64) *lp.Problem { return lptest.Generate(lptest.Presolvable, 10, seed).Problem }
	first, again, other := generate(1), generate(1), generate(2)
	if !reflect.DeepEqual(first, again) || reflect.DeepEqual(first, other) {
		t.Error("problems must be equal exactly when their seeds are")
	}
}

func TestCompareRejectsWrongAnswers(t *testing.T) {
	c := lptest.Generate(lptest.Plain, 5, 1)
	optimum := c.Problem.Objective(c.Known.X)
	if err := c.Compare(lp.Optimal, optimum); err != nil {
		t.Error(err)
	}
	if c.Compare(lp.Unbounded, optimum) == nil || c.Compare(lp.Optimal, optimum+0.01) == nil || c.Compare(lp.Optimal, math.NaN()) == nil {
		t.Error("a wrong answer was accepted")
	}
}
