package workbench

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/simplex/simplex"
	"github.com/simplex/simplex/internal/classroom/tableau"
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/report"
)

// extraTime is allowed for what comes on top of a verdict: its sensitivity, or its conflict.
const extraTime = 5 * time.Second

// answer solves the model or its relaxation, in fractions if it is small. Of several optima, rays or conflicts
// it tells of the one that the steps end in, if there are steps.
func (j *job) answer(ctx context.Context, steps *tableau.Explanation) (*report.Sheet, error) {
	s := &report.Solution{Model: (*simplex.Model)(lp.NewModel(j.Problem)), Relaxed: slices.Contains(j.Problem.Integer, true)}
	o := report.SheetOptions{Decimals: j.notation.Decimal}
	var err error
	if s.Solution, err = j.solution(ctx, s.Model, steps); err != nil {
		s.Solution, s.Reason = &simplex.Solution{Status: simplex.Failed}, strings.TrimPrefix(err.Error(), "simplex: ")
		return s.Sheet(o), ctx.Err()
	}
	if steps != nil {
		o.Point, o.Ray = steps.Answer.Point, steps.Answer.Ray
	}
	if s.Solution.Status == simplex.Infeasible {
		o.Conflict = j.conflict(ctx, steps)
	}
	sheet := j.sheet(s, o)
	if _, ranged := s.Solution.Unique(); s.Solution.Status == simplex.Optimal && !ranged {
		sheet.Notes = append(sheet.Notes, "The ranges could not be found in time; `simplex solve --ranging` takes longer.")
	}
	return sheet, nil
}

// sheet lays out a solution. A doubt becomes a warning too, since the sheet tells of it only under its tables.
func (j *job) sheet(s *report.Solution, o report.SheetOptions) *report.Sheet {
	if doubt := s.Solution.Check.Doubt; doubt != "" {
		j.warnings = append(j.warnings, remark{Message: "the answer is in doubt: " + doubt})
	}
	sheet := s.Sheet(o)
	if s.HasConflict() && o.Conflict == nil {
		sheet.Notes = append(sheet.Notes, "The constraints that conflict could not be found in time; `simplex conflict` takes longer.")
	}
	return sheet
}

// conflict returns why a model is infeasible, or nil if that takes too long. The verdict stands either way.
func (j *job) conflict(ctx context.Context, steps *tableau.Explanation) *simplex.Conflict {
	ctx, cancel := withTimeout(ctx, extraTime)
	defer cancel()
	conflict, _ := j.suspects(steps).Conflict(ctx, j.extraOptions()...)
	return conflict
}

// solution finds a verdict first, so that running out of time for the rest does not lose it.
func (j *job) solution(ctx context.Context, model *simplex.Model, steps *tableau.Explanation) (*simplex.Solution, error) {
	var start *simplex.Basis
	if steps != nil && steps.Answer.Status == lp.Optimal {
		start = publicBasis(steps.Basis())
	}
	solution, err := model.Solve(ctx, simplex.WithRelaxation(), simplex.WithBasis(start))
	if !j.isSmall() && solution.Status != simplex.Optimal {
		return solution, err
	}
	if start == nil {
		start = solution.Basis()
	}
	extra, cancel := withTimeout(ctx, extraTime)
	defer cancel()
	if better, err := model.Solve(extra, j.extraOptions(simplex.WithBasis(start), simplex.WithRanging())...); err == nil {
		return better, nil
	}
	return solution, err
}

func (j *job) extraOptions(options ...simplex.Option) []simplex.Option {
	if j.isSmall() {
		options = append(options, simplex.WithExact())
	}
	return append(options, simplex.WithRelaxation())
}

func publicBasis(b *lp.Basis) *simplex.Basis {
	statuses := func(internal []lp.BasisStatus) (list []simplex.BasisStatus) {
		for _, p := range internal {
			list = append(list, [...]simplex.BasisStatus{
				lp.Basic: simplex.Basic, lp.AtLower: simplex.AtLower, lp.AtUpper: simplex.AtUpper, lp.Free: simplex.NonbasicFree,
			}[p])
		}
		return list
	}
	return &simplex.Basis{Vars: statuses(b.Col), Constraints: statuses(b.Row)}
}

// suspects returns the model with only the rows that the steps blame, so that of several conflicts it has theirs.
func (j *job) suspects(steps *tableau.Explanation) *simplex.Model {
	if steps == nil || steps.Answer.Proof == nil {
		return (*simplex.Model)(lp.NewModel(j.Problem))
	}
	p, proof := j.Problem.Clone(), steps.Answer.Proof
	for i, weight := range proof.Weights {
		if weight.Sign() == 0 && i != proof.CrossedRow {
			p.RowLower[i], p.RowUpper[i] = -lp.Inf, lp.Inf
			delete(p.Exact, lp.Place{Field: lp.FieldRowLower, Row: int32(i)})
			delete(p.Exact, lp.Place{Field: lp.FieldRowUpper, Row: int32(i)})
		}
	}
	return (*simplex.Model)(lp.NewModel(p))
}
