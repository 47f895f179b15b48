package workbench

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/simplex/simplex"
	"github.com/simplex/simplex/internal/classroom/tableau"
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/report"
)

// searchTime is as long as someone at the page will wait, and leaves a task time for its steps and a conflict.
const searchTime = 10 * time.Second

// integerAnswer solves the model with its integer variables whole. When time is up it gives the best point so far.
func (j *job) integerAnswer(ctx context.Context, steps *tableau.Explanation) *report.Sheet {
	search, cancel := withTimeout(ctx, searchTime)
	defer cancel()
	// The search polls a context of its own, which does not look at the clock.
	watchClock := simplex.WithProgress(func(simplex.Progress) { _ = search.Err() })

	s := &report.Solution{Model: (*simplex.Model)(lp.NewModel(j.Problem)), Integer: true}
	var err error
	if s.Solution, err = s.Model.SolveInteger(search, watchClock); err != nil {
		s.Reason = strings.TrimPrefix(err.Error(), "simplex: ")
	}
	stopped := s.Solution.Status == simplex.Stopped
	if stopped {
		s.Reason = "the time is up"
	}
	o := report.SheetOptions{Decimals: j.notation.Decimal}
	if s.HasConflict() {
		o.Conflict = j.conflict(ctx, steps)
	}
	sheet := j.sheet(s, o)
	if stopped {
		sheet.Notes = append(sheet.Notes, fmt.Sprintf("The workbench searches for %.0f seconds; `simplex solve` goes on.", searchTime.Seconds()))
	}
	return sheet
}
