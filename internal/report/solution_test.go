package report_test

import (
	"encoding/json"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/simplex/simplex"
	"github.com/simplex/simplex/internal/report"
)

// fixedAt returns the solution of a model whose variables are fixed at the given values.
func fixedAt(t *testing.T, name string, values ...float64) *report.Solution {
	t.Helper()
	m := simplex.NewModel()
	for j, v := range values {
		m.AddVar(fmt.Sprint(name, j), v, v)
	}
	return solved(t, m)
}

func solved(t *testing.T, m *simplex.Model) *report.Solution {
	t.Helper()
	sol, err := m.Solve(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return &report.Solution{Model: m, Solution: sol}
}

func expectText(t *testing.T, s *report.Solution, style report.SolutionStyle, patterns ...string) {
	t.Helper()
	var text strings.Builder
	if err := s.WriteText(&text, style); err != nil {
		t.Fatal(err)
	}
	for _, pattern := range patterns {
		if !regexp.MustCompile("(?m)" + pattern).MatchString(text.String()) {
			t.Errorf("no match for %q in\n%s", pattern, &text)
		}
	}
}

func TestSolutionJSONKeepsEveryDigitAndName(t *testing.T) {
	const name = "a\"\\\n\x01é\u2028"
	values := []float64{19.999999999999996, -1e-300, 1e22, 1.0 / 3}
	for j := range 5000 {
		values = append(values, float64(j)/7)
	}
	var text strings.Builder
	if err := fixedAt(t, name+"\xff", values...).WriteJSON(&text, report.Screenful); err != nil {
		t.Fatal(err)
	}
	var got struct {
		Variables []struct {
			Name  string
			Value float64
		}
	}
	if err := json.Unmarshal([]byte(text.String()), &got); err != nil || len(got.Variables) != len(values) {
		t.Fatalf("read %d variables with the error %v", len(got.Variables), err)
	}
	for j, v := range got.Variables {
		if v.Name != fmt.Sprint(name+"\ufffd", j) || v.Value != values[j] {
			t.Fatalf("variable %d is %q at %v, want %v", j, v.Name, v.Value, values[j])
		}
	}
}

func TestSolutionTextHidesNoise(t *testing.T) {
	expectText(t, fixedAt(t, "x", 19.999999999999996, -3e-16, 2e-8, 123456789012), report.SolutionStyle{},
		`^x0 +20 `, `^x1 +0 `, `^x2 +2e-08 `, `^x3 +123456789012 `)
	// Small numbers are not noise where all are small.
	expectText(t, fixedAt(t, "x", 3e-16, 1e-15), report.SolutionStyle{}, `^x0 +3e-16 `)
}

func TestSolutionTextCutsLargeTables(t *testing.T) {
	values := make([]float64, 100)
	values[70] = 5
	expectText(t, fixedAt(t, "x", values...), report.SolutionStyle{}, `cost\nx70 +5 +0\n\.\.\. and 99 more with a value of 0$`, "--all")
	for j := range 50 {
		values[2*j] = 1
	}
	s := fixedAt(t, "x", values...)
	expectText(t, s, report.SolutionStyle{}, `^x28 .*\n\.\.\. and 35 more with a nonzero value$`)
	expectText(t, s, report.SolutionStyle{Detail: report.Everything}, `^x98 .*\nx99 .*\n\z`)
}

func TestSolutionTextOnATerminal(t *testing.T) {
	expectText(t, fixedAt(t, "\x1b[2J", 1), report.SolutionStyle{Color: true}, "\\A\x1b\\[1;32mOptimal\x1b\\[0m", "^\ufffd\\[2J0 ")
}

func TestSolutionTextNamesCrossedBounds(t *testing.T) {
	m := simplex.NewModel()
	m.AddVar("x", 2, 1)
	expectText(t, solved(t, m), report.SolutionStyle{}, "variable x must be at least 2 but at most 1")
}

func TestSolutionTextAlignsWideNames(t *testing.T) {
	m := simplex.NewModel()
	m.AddVar("椅子", 1, 1)
	m.AddVar("desk", 2, 2)
	expectText(t, solved(t, m), report.SolutionStyle{}, `^椅子 {10}1 `, `^desk {10}2 `)
}
