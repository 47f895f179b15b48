package tableau_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/simplex/simplex/internal/classroom/tableau"
	"github.com/simplex/simplex/internal/lp"
)

type trace struct {
	Model, Status string
	Flags         []string
	Steps         []traceStep
}

type traceStep struct {
	Phase                        int
	Basis                        []string
	Objective, Entering, Leaving string
	ObjectiveM                   string `json:"objective_m"`
	Cycle                        bool
}

func TestTraces(t *testing.T) {
	for _, want := range readJSON[[]trace](t, "traces.json") {
		flags := map[string]string{}
		for pair := range slices.Chunk(want.Flags, 2) {
			flags[pair[0]] = pair[1]
		}
		names := func(flag string) []string { return strings.Fields(strings.ReplaceAll(flags[flag], ",", " ")) }
		e := explain(t, textbook(t, want.Model), tableau.Options{
			Method: tableau.Method(flags["--method"]), Rule: tableau.Rule(flags["--rule"]), Tie: tableau.Tie(flags["--tie"]),
			Basis: names("--basis"), Enter: names("--enter"),
		})
		got, form := trace{want.Model, e.Answer.Status.String(), want.Flags, nil}, e.Runs[0].Form
		for _, s := range e.Runs[0].Steps {
			step := traceStep{Phase: s.Phase, Basis: form.Names(s.Basis), Objective: s.Objective.Plain.RatString(), Cycle: s.Repeats >= 0}
			if s.Objective.M.Sign() != 0 {
				step.ObjectiveM = s.Objective.M.RatString()
			}
			if s.Entering >= 0 {
				step.Entering = form.Columns[s.Entering].Name
			}
			if s.Leaving() >= 0 {
				step.Leaving = form.Columns[s.Leaving()].Name
			}
			got.Steps = append(got.Steps, step)
		}
		if fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("got  %v\nwant %v", got, want)
		}
	}
}

// sound checks all that an explanation can prove by itself.
func sound(e *tableau.Explanation) error {
	m, err := e.Model, certify(e.Model, e.Answer)
	for _, run := range e.Runs {
		err = errors.Join(err, follows(run))
	}
	switch other := e.Other; {
	case other == nil:
	case other.Point != nil:
		if !feasible(m, other.Point) || m.Objective.At(other.Point).Cmp(e.Answer.Objective) != 0 || show(other.Point) == show(e.Answer.Point) {
			return fmt.Errorf("%s is no second optimum", show(other.Point))
		}
	case !recedes(m, other.Ray) || m.Objective.Terms.At(other.Ray).Sign() != 0:
		return fmt.Errorf("%s is no optimal ray", show(other.Ray))
	}
	return err
}

func TestTextbookByEveryMethod(t *testing.T) {
	for name, want := range readJSON[map[string]expected](t, "expected.json") {
		t.Run(name, func(t *testing.T) {
			m := textbook(t, name)
			everyWay(t, m, len(name), func(e *tableau.Explanation) error {
				a, got := e.Answer, expected{Status: e.Answer.Status.String()}
				if a.Status == lp.Optimal {
					got.Objective, got.Unique = a.Objective.RatString(), e.Other == nil
				}
				if want.Values != nil {
					got.Values = map[string]string{}
					for j, v := range a.Point {
						got.Values[m.Vars[j].Name] = v.RatString()
					}
				}
				if want.Duals != nil {
					got.Duals = strings.Fields(show(a.Duals))
				}
				if fmt.Sprint(got) != fmt.Sprint(want) {
					return fmt.Errorf("got %v, want %v", got, want)
				}
				return sound(e)
			})
		})
	}
}

// pinned reports whether every variable has one value over the optimal points, by solving for each end.
func pinned(t *testing.T, m *tableau.Model, a *tableau.Answer) bool {
	level := m.Objective.Terms.At(a.Point)
	face := *m
	face.Rows = append(slices.Clone(m.Rows), tableau.Row{Name: "level", Terms: m.Objective.Terms, Interval: tableau.Equal.Interval(level)})
	for k := range 2 * len(m.Vars) {
		face.Maximize, face.Objective = k%2 == 0, tableau.Expression{Terms: tableau.Terms{{k / 2, rat(1)}}, Constant: rat(0)}
		if end := explain(t, &face, tableau.Options{}).Answer; end.Status != lp.Optimal || end.Objective.Cmp(a.Point[k/2]) != 0 {
			return false
		}
	}
	return true
}

func TestRandomModelsByEveryMethod(t *testing.T) {
	met := map[string]int{}
	for seed := range 500 {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			m := randomModel(seed)
			first := explain(t, m, tableau.Options{}).Answer
			unique := first.Status == lp.Optimal && pinned(t, m, first)
			everyWay(t, m, seed, func(e *tableau.Explanation) error {
				tally(met, e)
				if a := e.Answer; a.Status != first.Status || a.Status == lp.Optimal && unique != (e.Other == nil) {
					return fmt.Errorf("%v with other optimum %v, want %v and unique %v", a.Status, e.Other, first.Status, unique)
				}
				return sound(e)
			})
		})
	}
	for _, kind := range []string{"optimal", "infeasible", "unbounded", "dual", "lift", "deferred", "vanishing", "lex", "other", "eliminated", "two runs"} {
		if met[kind] < 20 {
			t.Errorf("only %d runs met the case %q", met[kind], kind)
		}
	}
}

func tally(met map[string]int, e *tableau.Explanation) {
	run := e.Runs[0]
	some := func(holds func(*tableau.Step) bool) bool { return slices.ContainsFunc(run.Steps, holds) }
	for kind, holds := range map[string]bool{
		e.Answer.Status.String(): true,
		string(e.Options.Method): true,
		"lift":                   run.Lift != nil && run.Lift.Sign() > 0,
		"deferred":               some(func(s *tableau.Step) bool { return s.Deferred >= 0 }),
		"vanishing":              some(func(s *tableau.Step) bool { return len(s.Vanishing) > 0 }),
		"lex":                    some(func(s *tableau.Step) bool { return s.Decider >= 0 }),
		"other":                  e.Other != nil,
		"eliminated":             len(run.Form.Eliminations) > 0,
		"two runs":               len(e.Runs) == 2,
	} {
		if holds {
			met[kind]++
		}
	}
}

func TestRulesChooseDifferently(t *testing.T) {
	// The entries are -1, -10, -4, -3; the gains 1, 10, 400, 6; the slopes 0.71, 0.10, 0.40, 2.12.
	m := parse(t, "max x1 + 10x2 + 4x3 + 3x4\nx1 <= 1\n100x2 <= 100\n10x3 <= 1000\nx4 <= 2")
	for rule, want := range map[tableau.Rule]int{tableau.Bland: 0, tableau.Dantzig: 1, tableau.Greatest: 2, tableau.Steepest: 3} {
		if got := explain(t, m, tableau.Options{Rule: rule}).Runs[0].Steps[0].Entering; got != want {
			t.Errorf("%s enters column %d, want %d", rule, got, want)
		}
	}
}

func TestLexicographicRuleDoesNotCycle(t *testing.T) {
	steps := explain(t, textbook(t, "cycling"), tableau.Options{Tie: tableau.Lex}).Runs[0].Steps
	if len(steps) != 3 || steps[0].Row != 1 {
		t.Errorf("%d steps starting in row %d, want 3 starting in row 1", len(steps), steps[0].Row)
	}
}

func TestTarget(t *testing.T) {
	for seed := range 300 {
		m, value := randomModel(seed), big.NewRat(int64(seed%23-9), 2)
		got := explain(t, m, tableau.Options{Target: value}).Target
		level := *m
		rhs := new(big.Rat).Sub(value, m.Objective.Constant)
		level.Rows = append(slices.Clone(m.Rows), tableau.Row{Name: "level", Terms: m.Objective.Terms, Interval: tableau.Equal.Interval(rhs)})
		want := explain(t, &level, tableau.Options{}).Answer.Status != lp.Infeasible
		if got.Reached != want || want && !feasible(&level, got.Point) {
			t.Errorf("seed %d: %+v, want reached %v", seed, got, want)
		}
	}
}

func TestEveryFeasibleBasisIsAStart(t *testing.T) {
	for seed := range 150 {
		m := randomModel(seed)
		list, err := tableau.Vertices(t.Context(), m)
		if err != nil {
			t.Fatal(err)
		}
		for _, c := range list.Choices[:min(len(list.Choices), 12)] {
			if len(c.Basis) == 0 {
				continue
			}
			o := tableau.Options{Free: tableau.Eliminate, Basis: list.Form.Names(c.Basis)}
			e, err := tableau.Explain(t.Context(), m, o)
			if c.Kind != tableau.FeasibleBasis {
				if err == nil || !strings.Contains(err.Error(), "the basis is "+string(c.Kind)) {
					t.Fatalf("seed %d: %s basis %v gives %v", seed, c.Kind, o.Basis, err)
				}
				_, advice, ok := strings.Cut(err.Error(), "; basis ")
				if !ok {
					continue
				}
				o.Basis = strings.Split(strings.TrimSuffix(advice, " would work"), ",")
				e, err = tableau.Explain(t.Context(), m, o)
			}
			if err == nil {
				err = sound(e)
			}
			if err != nil {
				t.Fatalf("seed %d, basis %v: %v", seed, o.Basis, err)
			}
		}
	}
}

func TestJudgeAgreesWithReplay(t *testing.T) {
	met := map[tableau.Verdict]bool{}
	for name, method := range map[string]tableau.Method{"degenerate": tableau.TwoPhase, "blend": tableau.BigM, "covering": tableau.DualSimplex} {
		m := textbook(t, name)
		run := explain(t, m, tableau.Options{Method: method}).Runs[0]
		step := run.Steps[0]
		for row, leaving := range run.Form.Names(step.Basis) {
			for _, column := range step.Visible() {
				j := step.Judge(row, column)
				met[j.Verdict] = true
				o := tableau.Options{Method: method, Enter: run.Form.Names([]int{column}), Leave: []string{leaving}}
				e, err := tableau.Explain(t.Context(), m, o)
				if err == nil {
					err = sound(e)
				}
				if j.Verdict.Right() != (err == nil) || j.Verdict == tableau.RatioTooBig && j.Damage.Sign() >= 0 {
					t.Errorf("%s: %+v, but the replay gives %v", name, j, err)
				}
			}
		}
		met[step.Judge(-1, 0).Verdict], met[run.Last().Judge(0, 0).Verdict] = true, true
	}
	if len(met) != int(tableau.RatioTooBig)+1 {
		t.Errorf("only these verdicts came up: %v", met)
	}
}

func TestStepLimit(t *testing.T) {
	const n = 10 // Klee and Minty's cube takes 2ⁿ steps.
	var objective, rows []string
	for i := 1; i <= n; i++ {
		objective = append(objective, fmt.Sprintf("%d x%d", 1<<(n-i), i))
		row := ""
		for j := 1; j < i; j++ {
			row += fmt.Sprintf("%d x%d + ", 1<<(i-j+1), j)
		}
		rows = append(rows, fmt.Sprintf("%sx%d <= %v", row, i, new(big.Int).Exp(big.NewInt(5), big.NewInt(int64(i)), nil)))
	}
	m := parse(t, "max "+strings.Join(objective, " + ")+"\n"+strings.Join(rows, "\n"))
	if _, err := tableau.Explain(t.Context(), m, tableau.Options{}); err == nil || !strings.Contains(err.Error(), "1,000 steps") {
		t.Errorf("got %v, want the limit on steps", err)
	}
	if steps := explain(t, m, tableau.Options{Rule: tableau.Greatest}).Runs[0].Steps; len(steps) != 2 {
		t.Errorf("the greatest change takes %d steps, want 2", len(steps))
	}
}

func TestCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	m := textbook(t, "purify")
	_, explainErr := tableau.Explain(ctx, m, tableau.Options{})
	_, verticesErr := tableau.Vertices(ctx, m)
	_, purifyErr := tableau.Purify(ctx, m, []*big.Rat{rat(2), rat(3), rat(1)})
	for _, err := range []error{explainErr, verticesErr, purifyErr} {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("got %v, want the context's error", err)
		}
	}
}
