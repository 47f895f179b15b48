package workbench

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"time"

	"github.com/simplex/simplex"
	"github.com/simplex/simplex/internal/classroom/tableau"
	"github.com/simplex/simplex/internal/lp"
)

const (
	// extraTime is allowed for what comes on top of a verdict: its sensitivity, or its conflict.
	extraTime = 5 * time.Second
	// maxLines is the most lines of a table.
	maxLines = 1000
)

// A sheet puts a solution into words and tables.
type sheet struct {
	*job
	model    *simplex.Model
	solution *simplex.Solution
	// steps is the explanation beside it, or nil.
	steps *tableau.Explanation
	// decimals tells that fractions are not wanted, or would be too long.
	decimals bool
	report   answer
}

// answer solves the model, in fractions if it is small. It starts from where the steps end, if there are
// any, so that of several optima it tells of the same one.
func (j *job) answer(ctx context.Context, steps *tableau.Explanation) (*answer, error) {
	s := &sheet{job: j, model: (*simplex.Model)(lp.NewModel(j.Problem)), steps: steps, decimals: j.numbers.Decimal}
	if err := s.solve(ctx); err != nil && ctx.Err() != nil {
		return nil, ctx.Err()
	} else if err != nil {
		return &answer{Status: simplex.Failed.String(), Verdict: "Failed: " + strings.TrimPrefix(err.Error(), "simplex: ") + "."}, nil
	}
	switch s.report.Status = s.solution.Status.String(); s.solution.Status {
	case simplex.Optimal:
		s.optimum()
	case simplex.Unbounded:
		s.ray()
	default:
		s.conflict(ctx)
	}
	if slices.Contains(j.Problem.Integer, true) {
		s.report.Notes = append(s.report.Notes, "Integer variables were treated as continuous.")
	}
	return &s.report, nil
}

// solve finds a verdict first, so that running out of time for the rest does not lose it.
func (s *sheet) solve(ctx context.Context) (err error) {
	var start *simplex.Basis
	if s.steps != nil && s.steps.Answer.Status == lp.Optimal {
		start = publicBasis(s.steps.Basis())
	}
	s.solution, err = s.model.Solve(ctx, simplex.WithRelaxation(), simplex.WithBasis(start))
	if !s.isSmall() && s.solution.Status != simplex.Optimal {
		return err
	}
	if start == nil {
		start = s.solution.Basis()
	}
	if better, err := s.model.Solve(ctx, s.extraOptions(simplex.WithBasis(start), simplex.WithRanging())...); err == nil {
		s.solution = better
		return nil
	}
	return err
}

func (s *sheet) extraOptions(options ...simplex.Option) []simplex.Option {
	if s.isSmall() {
		options = append(options, simplex.WithExact())
	}
	return append(options, simplex.WithRelaxation(), simplex.WithTimeLimit(extraTime))
}

func publicBasis(b *lp.Basis) *simplex.Basis {
	statuses := func(positions []lp.Position) (list []simplex.BasisStatus) {
		for _, p := range positions {
			list = append(list, [...]simplex.BasisStatus{
				lp.Basic: simplex.Basic, lp.AtLower: simplex.AtLower, lp.AtUpper: simplex.AtUpper, lp.Free: simplex.NonbasicFree,
			}[p])
		}
		return list
	}
	return &simplex.Basis{Vars: statuses(b.Col), Constraints: statuses(b.Row)}
}

func (s *sheet) optimum() {
	sol, exact := s.solution, s.solution.Exact()
	values, duals := largest(sol.Values()), largest(sol.Duals())
	costs := largest(s.Problem.Cost)
	z := s.number(exact.Objective(), sol.Objective, values*costs)
	if strings.Contains(z, "/") {
		z += " " + approximately(exact.Objective())
	}
	s.report.Verdict = "Optimal: the " + s.inSense("maximum", "minimum") + " is " + z + "."

	// A table is easier to read if its numbers are all of one kind.
	for v := range s.model.Vars() {
		s.decimals = s.decimals || exact != nil && len(exact.Value(v).RatString()) > longestFraction
	}
	unique, ranged := sol.Unique()
	variables := table{Head: []string{"variable", "value", "reduced cost", "cost", "cost range"}}
	for v := range s.model.Vars() {
		low, high := sol.CostRange(v)
		exactLow, exactHigh := exact.CostRange(v)
		variables.Rows = append(variables.Rows, []string{
			v.String(), s.number(exact.Value(v), sol.Value(v), values), s.number(exact.ReducedCost(v), sol.ReducedCost(v), costs),
			s.datum(lp.FieldCost, 0, v.Index(), v.Cost()), s.number(exactLow, low, 0) + " to " + s.number(exactHigh, high, 0),
		})
	}
	constraints := table{Head: []string{"constraint", "left side", "limit", "shadow price", "limit range"}}
	for c := range s.model.Constraints() {
		low, high := sol.RHSRange(c)
		exactLow, exactHigh := exact.RHSRange(c)
		constraints.Rows = append(constraints.Rows, []string{
			c.String(), s.number(exact.Activity(c), sol.Activity(c), values), s.limit(c),
			s.number(exact.Dual(c), sol.Dual(c), duals), s.number(exactLow, low, 0) + " to " + s.number(exactHigh, high, 0),
		})
	}
	switch {
	case !ranged:
		variables.dropLastColumn()
		constraints.dropLastColumn()
		s.report.Notes = append(s.report.Notes, "The ranges could not be found in time; `simplex solve --ranging` takes longer.")
	case unique:
		s.report.Notes = append(s.report.Notes, "No other point is optimal.", rangeLegend)
	default:
		s.report.Verdict += " Other points reach it too."
		s.report.Notes = append(s.report.Notes, rangeLegend)
	}
	s.add(variables, 1)
	s.add(constraints, 3)
}

const rangeLegend = "A shadow price is the change of the objective for each unit by which a limit rises, and holds within " +
	"the limit's range. The point stays optimal while one cost moves within its range."

func (s *sheet) inSense(maximizing, minimizing string) string {
	if s.Problem.Maximize {
		return maximizing
	}
	return minimizing
}

func (s *sheet) ray() {
	s.report.Verdict = "Unbounded: the objective can " + s.inSense("rise", "fall") + " without limit."
	s.report.Notes = append(s.report.Notes, "For every λ ≥ 0 the point value + λ·direction is feasible, and the objective improves as λ grows.")
	sol, t := s.solution, table{Head: []string{"variable", "value", "direction"}}
	values := largest(sol.Values())
	for v := range s.model.Vars() {
		value, direction := sol.Exact().Value(v), sol.Exact().Ray(v)
		if s.steps != nil && s.steps.Answer.Ray != nil { // Of several rays, the one in the picture.
			value, direction = s.steps.Answer.Point[v.Index()], s.steps.Answer.Ray[v.Index()]
		}
		t.Rows = append(t.Rows, []string{v.String(), s.number(value, sol.Value(v), values), s.number(direction, sol.Ray(v), 0)})
	}
	s.add(t, 2)
}

func (s *sheet) conflict(ctx context.Context) {
	s.report.Verdict = "Infeasible: no point meets all the constraints."
	conflict, err := s.suspects().Conflict(ctx, s.extraOptions()...)
	if err != nil || conflict == nil {
		s.report.Notes = append(s.report.Notes, "The constraints that conflict could not be found in time; `simplex conflict` takes longer.")
		return
	}
	s.report.Notes = append(s.report.Notes, "These cannot hold together, but without any one of them the others can.")
	t := table{Head: []string{"in conflict", "limit"}}
	for _, c := range conflict.Constraints {
		t.Rows = append(t.Rows, []string{c.String(), s.limit(c)})
	}
	for _, b := range conflict.Bounds {
		lower, upper := b.Var.Bounds()
		bound := "≥ " + s.datum(lp.FieldColLower, 0, b.Var.Index(), lower)
		if b.Upper {
			bound = "≤ " + s.datum(lp.FieldColUpper, 0, b.Var.Index(), upper)
		}
		t.Rows = append(t.Rows, []string{"variable " + b.Var.String(), bound})
	}
	s.add(t, 1)
}

// suspects returns the model with only the rows that the steps blame, so that of several conflicts it has theirs.
func (s *sheet) suspects() *simplex.Model {
	if s.steps == nil || s.steps.Answer.Proof == nil {
		return s.model
	}
	p, proof := s.Problem.Clone(), s.steps.Answer.Proof
	for i, weight := range proof.Weights {
		if weight.Sign() == 0 && i != proof.CrossedRow {
			p.RowLower[i], p.RowUpper[i] = -lp.Inf, lp.Inf
			delete(p.Exact, lp.Place{Field: lp.FieldRowLower, Row: int32(i)})
			delete(p.Exact, lp.Place{Field: lp.FieldRowUpper, Row: int32(i)})
		}
	}
	return (*simplex.Model)(lp.NewModel(p))
}

func (s *sheet) limit(c simplex.Constraint) string {
	lower, upper := c.Bounds()
	low, high := s.datum(lp.FieldRowLower, c.Index(), 0, lower), s.datum(lp.FieldRowUpper, c.Index(), 0, upper)
	switch {
	case lower == upper:
		return "= " + low
	case lower == -lp.Inf && upper == lp.Inf:
		return "none"
	case lower == -lp.Inf:
		return "≤ " + high
	case upper == lp.Inf:
		return "≥ " + low
	}
	return low + " to " + high
}

// datum writes a number of the model as a decimal, unless the user wrote a fraction that has none.
func (s *sheet) datum(field lp.Field, row, column int, v float64) string {
	return s.number(s.Problem.Exact[lp.Place{Field: field, Row: int32(row), Col: int32(column)}], v, 0)
}

// number writes the fraction, if there is one and it is wanted, or else v without the rounding error that
// numbers of the given size leave.
func (s *sheet) number(fraction *big.Rat, v, scale float64) string {
	if fraction == nil {
		return decimal(v, scale)
	}
	if text := fraction.RatString(); !s.decimals && len(text) <= longestFraction {
		return withMinus(text)
	}
	return strings.TrimPrefix(approximately(fraction), "= ")
}

// add adds a table, unless it is empty. A long one loses the lines that have 0 in the given column, and
// then its end.
func (s *sheet) add(t table, key int) {
	if all := len(t.Rows); all > maxLines {
		t.Rows = slices.DeleteFunc(t.Rows, func(row []string) bool { return row[key] == "0" })
		t.Note = fmt.Sprintf("Of %d lines, %d have a %s other than 0.", all, len(t.Rows), t.Head[key])
		if len(t.Rows) > maxLines {
			t.Rows = t.Rows[:maxLines]
			t.Note += fmt.Sprintf(" These are the first %d.", maxLines)
		}
		t.Note += " `simplex solve --all` lists every line."
	}
	if t.Rows != nil {
		s.report.Tables = append(s.report.Tables, t)
	}
}

func (t *table) dropLastColumn() {
	last := len(t.Head) - 1
	t.Head = t.Head[:last]
	for k := range t.Rows {
		t.Rows[k] = t.Rows[k][:last]
	}
}
