package report

import (
	"fmt"
	"math"
	"math/big"
	"strconv"

	"github.com/simplex/simplex"
	"github.com/simplex/simplex/internal/lp"
)

// longestFraction is the most characters of a fraction that are worth reading in a line or a table.
const longestFraction = 25

// A quantity is a number for each variable or for each constraint, by index.
type quantity struct {
	float func(int) float64
	exact func(int) *big.Rat // for an exact solution; nil where float is infinite
}

func (s *Solution) ofVars(float func(simplex.Var) float64, exact func(simplex.Var) *big.Rat) quantity {
	return quantity{
		func(j int) float64 { return float(s.Model.Var(j)) },
		func(j int) *big.Rat { return exact(s.Model.Var(j)) },
	}
}

func (s *Solution) ofConstraints(float func(simplex.Constraint) float64, exact func(simplex.Constraint) *big.Rat) quantity {
	return quantity{
		func(i int) float64 { return float(s.Model.Constraint(i)) },
		func(i int) *big.Rat { return exact(s.Model.Constraint(i)) },
	}
}

// fractions returns a column of exact numbers. Putting a long fraction in lowest terms takes time, so
// that is done only for the lines shown, and once.
func (t *solutionTable) fractions(title string, q quantity) solutionColumn {
	known := map[int]string{}
	text := func(i int) string {
		if _, ok := known[i]; !ok {
			known[i] = readableNumber(q.float(i))
			if r := q.exact(i); r != nil {
				known[i] = t.fraction(r, q.float(i))
			}
		}
		return known[i]
	}
	return solutionColumn{title: title, text: text, isZero: func(i int) bool { return q.float(i) == 0 && text(i) == "0" }}
}

// plainFraction writes a fraction for the terminal.
func (t *solutionTable) plainFraction(r *big.Rat, rounded float64) string {
	text := r.RatString()
	if len(text) > longestFraction && t.detail != Everything {
		t.rounded = true
		return "~" + readableNumber(rounded)
	}
	return text
}

// exactObjective returns the optimum for the verdict's line, and a further line if it is too long for that.
func (s *Solution) exactObjective() (short, long string) {
	r, about := s.Solution.Exact().Objective(), readableNumber(s.Solution.Objective)
	switch text := r.RatString(); {
	case len(text) > 2*longestFraction:
		return "about " + about, "Exactly, it is " + text
	case r.IsInt():
		return text, ""
	case lp.Decimal(s.Solution.Objective) != nil && about == writtenDecimal(s.Solution.Objective) && lp.Decimal(s.Solution.Objective).Cmp(r) == 0:
		return fmt.Sprintf("%s (%s)", text, about), ""
	default:
		return fmt.Sprintf("%s (about %s)", text, about), ""
	}
}

func (s *Solution) problem() *lp.Problem { return (*lp.Model)(s.Model).Outline() }

// given returns a number of the model: as it was written if the solution is exact, and else rounded.
func (s *Solution) given(at lp.Place, v float64) string {
	if s.Solution.Exact() == nil {
		return readableNumber(v)
	}
	return written(s.problem(), at, v)
}

// written returns the number v at a place of p with all the digits that the user gave.
func written(p *lp.Problem, at lp.Place, v float64) string {
	r, ok := p.Exact[at]
	if !ok {
		return writtenDecimal(v)
	}
	if places, finite := r.FloatPrec(); finite {
		return r.FloatString(places)
	}
	return r.RatString()
}

func writtenDecimal(v float64) string {
	if size := math.Abs(v); size == 0 || size >= 1e-4 && size < 1e15 {
		return strconv.FormatFloat(v+0, 'f', -1, 64) // never -0
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}
