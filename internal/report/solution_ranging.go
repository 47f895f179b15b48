package report

import (
	"fmt"
	"io"
	"math"
	"math/big"

	"github.com/simplex/simplex"
	"github.com/simplex/simplex/internal/lp"
)

// onBound is how near a value must be to a bound, relative to 1 + |bound|, to be described as on it.
const onBound = 1e-9

// ranged reports whether the solution has ranges.
func (s *Solution) ranged() bool {
	if s.Integer {
		low, _ := s.Solution.CostRange(s.Model.Var(0))
		return !math.IsNaN(low)
	}
	_, known := s.Solution.Unique()
	return known
}

// addRanges turns the tables of an optimum into a sensitivity report.
func (s *Solution) addRanges(variables, constraints *solutionTable) {
	variables.intro = "While a cost (a coefficient of the objective) stays between its lowest and highest,\n" +
		"the values below stay optimal."
	lowest, highest := s.costRanges(variables)
	variables.columns = append(variables.columns, s.costs(), lowest, highest)

	constraints.intro = "While a limit stays between its lowest and highest, each unit added to it changes\n" +
		"the objective by its shadow price. Slack is the room that is left before the limit."
	activity, limit, price := constraints.columns[0], constraints.columns[1], constraints.columns[2]
	price.title = "shadow price"
	lowest, highest = s.limitRanges(constraints)
	constraints.show(price, activity, limit, constraints.ends("slack", s.ofConstraints(s.slack, s.exactSlack)), price, lowest, highest)
}

func (s *Solution) costRanges(t *solutionTable) (lowest, highest solutionColumn) {
	float, exact := s.Solution.CostRange, s.Solution.Exact().CostRange
	return t.ends("lowest", s.ofVars(first(float), first(exact))), t.ends("highest", s.ofVars(second(float), second(exact)))
}

func (s *Solution) limitRanges(t *solutionTable) (lowest, highest solutionColumn) {
	float, exact := s.Solution.RHSRange, s.Solution.Exact().RHSRange
	return t.ends("lowest", s.ofConstraints(first(float), first(exact))), t.ends("highest", s.ofConstraints(second(float), second(exact)))
}

// costs is the column of the objective's coefficients.
func (s *Solution) costs() solutionColumn {
	return solutionColumn{title: "cost", text: func(j int) string {
		return s.given(lp.Place{Field: lp.FieldCost, Col: int32(j)}, s.Model.Var(j).Cost())
	}}
}

func first[K, V any](pair func(K) (V, V)) func(K) V {
	return func(k K) V { v, _ := pair(k); return v }
}

func second[K, V any](pair func(K) (V, V)) func(K) V {
	return func(k K) V { _, v := pair(k); return v }
}

// ends returns a column of numbers that are of unlike sizes, and may be infinite.
func (t *solutionTable) ends(title string, q quantity) solutionColumn {
	if t.fraction != nil {
		return t.fractions(title, q)
	}
	return solutionColumn{title: title, text: func(i int) string { return readableNumber(q.float(i)) }}
}

// slack returns the distance of a constraint's activity from its nearer side.
func (s *Solution) slack(c simplex.Constraint) float64 {
	lower, upper := c.Bounds()
	activity := s.Solution.Activity(c)
	slack := min(activity-lower, upper-activity)
	if s.Solution.Exact() != nil {
		return slack
	}
	if basis := s.Solution.ConstraintBasis(c); basis == simplex.AtLower || basis == simplex.AtUpper || slack < noiseShare*(1+math.Abs(activity)) {
		return 0
	}
	return slack
}

func (s *Solution) exactSlack(c simplex.Constraint) (slack *big.Rat) {
	lower, upper := c.Bounds()
	activity, row := s.Solution.Exact().Activity(c), int32(c.Index())
	for _, side := range []*big.Rat{
		s.problem().Rat(lp.Place{Field: lp.FieldRowLower, Row: row}, lower),
		s.problem().Rat(lp.Place{Field: lp.FieldRowUpper, Row: row}, upper),
	} {
		if side == nil {
			continue
		}
		if side.Abs(side.Sub(side, activity)); slack == nil || side.Cmp(slack) < 0 {
			slack = side
		}
	}
	return slack
}

// writeRangingNotes says what holds of the optimum as a whole.
func (s *Solution) writeRangingNotes(w io.Writer) {
	fmt.Fprintln(w, "\nEach range is for a change of that one number, with all the others as they are.")
	if s.Integer {
		fmt.Fprintln(w, fixedNote)
	}
	if s.isDegenerate() {
		fmt.Fprintln(w, "The optimum is degenerate: more limits meet there than it takes to fix the point. Other shadow\n"+
			"prices may be just as valid, and the values may stay optimal beyond the range of a cost.")
	}
}

// isDegenerate reports whether anything basic is on one of its bounds.
func (s *Solution) isDegenerate() bool {
	at := func(basis simplex.BasisStatus, value float64, bounds func() (float64, float64)) bool {
		lower, upper := bounds()
		return basis == simplex.Basic && min(value-lower, upper-value) <= onBound*(1+math.Abs(value))
	}
	for v := range s.Model.Vars() {
		if at(s.Solution.VarBasis(v), s.Solution.Value(v), v.Bounds) {
			return true
		}
	}
	for c := range s.Model.Constraints() {
		if at(s.Solution.ConstraintBasis(c), s.Solution.Activity(c), c.Bounds) {
			return true
		}
	}
	return false
}
