package report

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"time"

	"github.com/simplex/simplex"
)

// SolutionStyle is how a solution is laid out as text.
type SolutionStyle struct {
	Detail Detail
	Color  bool
	// Named puts the model's name before the verdict, to tell several models apart.
	Named bool
}

// WriteText writes the solution for a person to read: the verdict first, then tables.
func (s *Solution) WriteText(w io.Writer, style SolutionStyle) error {
	out := bufio.NewWriter(w)
	if style.Named {
		fmt.Fprintf(out, "%s: ", printableName(s.Name))
	}
	word, color, rest := s.verdict()
	if style.Color {
		word = "\x1b[1;" + color + "m" + word + "\x1b[0m"
	}
	fmt.Fprintf(out, "%s: %s\n", word, rest)
	if s.Relaxed {
		fmt.Fprintln(out, "Integer variables were treated as continuous.")
	}
	if s.Model != nil {
		fmt.Fprintln(out, s.statistics())
		if style.Detail != Summary {
			s.writeTables(out, style.Detail)
		}
	}
	return out.Flush()
}

// verdict returns the status as a word, the terminal's code for its colour, and the rest of its line.
func (s *Solution) verdict() (word, color, rest string) {
	const red, green, yellow = "31", "32", "33"
	extreme, direction := "minimum", "decrease"
	if s.Model != nil && s.Model.Sense() == simplex.Maximize {
		extreme, direction = "maximum", "increase"
	}
	switch s.Solution.Status {
	case simplex.Optimal:
		return "Optimal", green, "the " + extreme + " is " + s.objective()
	case simplex.Infeasible:
		return "Infeasible", red, "no point meets all the constraints and bounds"
	case simplex.Unbounded:
		return "Unbounded", red, "the objective can " + direction + " without limit"
	case simplex.Stopped:
		if math.IsNaN(s.Solution.Objective) {
			return "Stopped", yellow, s.Reason + ", with no feasible point known"
		}
		return "Stopped", yellow, s.Reason + ", at a feasible point with objective " + s.objective()
	default:
		return "Failed", red, s.Reason
	}
}

func (s *Solution) objective() string {
	scale := 0.0
	for v := range s.Model.Vars() {
		scale += math.Abs(v.Cost() * s.Solution.Value(v))
	}
	return readableNumber(withoutNoise(s.Solution.Objective, scale))
}

func (s *Solution) statistics() string {
	line := fmt.Sprintf("%s, %s, %s; %s in %s",
		counted(s.Model.NumVars(), "variable"), counted(s.Model.NumConstraints(), "constraint"),
		counted(s.Model.NumNonzeros(), "nonzero"), counted(s.Solution.Iterations, "iteration"), readableTime(s.SolveTime))
	if s.Solution.Check.Passed {
		line += "; check passed"
	}
	return line
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

func readableTime(d time.Duration) string {
	if d < time.Second {
		return fmt.Sprintf("%.2f ms", d.Seconds()*1000)
	}
	return fmt.Sprintf("%.2f s", d.Seconds())
}

// writeTables writes the numbers that the status gives.
func (s *Solution) writeTables(w io.Writer, detail Detail) {
	sol := s.Solution
	variables, constraints := s.variableTable(), s.constraintTable()
	var tables []*solutionTable
	switch {
	case sol.Status == simplex.Optimal:
		costs := variables.numbers("", s.ofVars(simplex.Var.Cost), 0)
		values := variables.numbers("value", s.ofVars(sol.Value), 0)
		variables.show(values, values, variables.numbers("reduced cost", s.ofVars(sol.ReducedCost), costs.largest))
		duals := constraints.numbers("dual", s.ofConstraints(sol.Dual), 0)
		constraints.show(duals, constraints.numbers("activity", s.ofConstraints(sol.Activity), values.largest), s.limits(), duals)
		tables = append(tables, variables, constraints)
	case sol.Status == simplex.Infeasible:
		if s.writeCrossedBounds(w) {
			return
		}
		fmt.Fprintln(w, "\nTimes these weights, the constraints add up to one that no point within the bounds meets.")
		weights := constraints.numbers("weight", s.ofConstraints(sol.Farkas), 0)
		constraints.show(weights, s.limits(), weights)
		constraints.onlyNonzero = true
		tables = append(tables, constraints)
	case sol.Status == simplex.Unbounded:
		fmt.Fprintln(w, "\nEvery point value + t * ray with t >= 0 is feasible, and the objective improves as t grows.")
		ray := variables.numbers("ray", s.ofVars(sol.Ray), 0)
		variables.show(ray, variables.numbers("value", s.ofVars(sol.Value), 0), ray)
		tables = append(tables, variables)
	case !math.IsNaN(sol.Objective):
		values := variables.numbers("value", s.ofVars(sol.Value), 0)
		variables.show(values, values)
		tables = append(tables, variables)
	}
	cut := false
	for _, table := range tables {
		cut = table.write(w, detail) || cut
	}
	if cut {
		fmt.Fprintln(w, "\nFor the rest, add --all, --json or -o FILE.")
	}
}

// writeCrossedBounds names a lower bound that exceeds its upper bound, if there is one.
func (s *Solution) writeCrossedBounds(w io.Writer) bool {
	crossed := func(kind string, item fmt.Stringer, bounds func() (float64, float64)) bool {
		lower, upper := bounds()
		if lower > upper {
			fmt.Fprintf(w, "\nThe %s %s must be at least %v but at most %v.\n", kind, printableName(item.String()), lower, upper)
		}
		return lower > upper
	}
	for v := range s.Model.Vars() {
		if crossed("variable", v, v.Bounds) {
			return true
		}
	}
	for c := range s.Model.Constraints() {
		if crossed("constraint", c, c.Bounds) {
			return true
		}
	}
	return false
}

func (s *Solution) variableTable() *solutionTable {
	return &solutionTable{noun: "variable", size: s.Model.NumVars(), name: func(j int) string { return s.Model.Var(j).String() }}
}

func (s *Solution) constraintTable() *solutionTable {
	return &solutionTable{noun: "constraint", size: s.Model.NumConstraints(), name: func(i int) string { return s.Model.Constraint(i).String() }}
}

func (s *Solution) ofVars(f func(simplex.Var) float64) func(int) float64 {
	return func(j int) float64 { return f(s.Model.Var(j)) }
}

func (s *Solution) ofConstraints(f func(simplex.Constraint) float64) func(int) float64 {
	return func(i int) float64 { return f(s.Model.Constraint(i)) }
}

// limits is the column that says what each constraint asks for.
func (s *Solution) limits() solutionColumn {
	return solutionColumn{title: "limit", text: func(i int) string {
		switch lower, upper := s.Model.Constraint(i).Bounds(); {
		case lower == upper:
			return "= " + readableNumber(lower)
		case math.IsInf(lower, -1) && math.IsInf(upper, 1):
			return "none"
		case math.IsInf(lower, -1):
			return "<= " + readableNumber(upper)
		case math.IsInf(upper, 1):
			return ">= " + readableNumber(lower)
		default:
			return readableNumber(lower) + " to " + readableNumber(upper)
		}
	}}
}
