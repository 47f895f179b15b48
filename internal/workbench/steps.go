package workbench

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/simplex/simplex/internal/classroom/lesson"
	"github.com/simplex/simplex/internal/classroom/plot"
	"github.com/simplex/simplex/internal/classroom/tableau"
)

// A page gets every step at once, and again at each keystroke, so it takes less than explain does.
const (
	maxRows, maxVariables = 30, 60
	maxEntries            = 200_000 // in all tableaux together
	maxPageBytes          = 32 << 20
	// stepsTime leaves most of a request's time for the answer.
	stepsTime = 10 * time.Second
)

func (j *job) isSmall() bool { return j.Problem.Rows() <= maxRows && j.Problem.Cols() <= maxVariables }

// solve gives the answer, and for a small model the steps and the picture.
func solve(ctx context.Context, j *job) (r *Reply, err error) {
	r = &Reply{Format: j.Format.String(), Integer: slices.Contains(j.Problem.Integer, true)}
	if r.Integer && !j.relax {
		r.Error = &remark{Message: fmt.Sprintf("%s is an integer variable, which the simplex method cannot keep whole. "+
			"Treating such variables as continuous gives a bound on the integer optimum.",
			j.Problem.ColNames[slices.Index(j.Problem.Integer, true)])}
		return r, nil
	}
	r.Answer, err = j.answer(ctx, j.addSteps(ctx, r))
	return r, err
}

// addSteps adds the pages and the picture, or a note on why not. It returns their explanation, or nil.
func (j *job) addSteps(ctx context.Context, r *Reply) *tableau.Explanation {
	if !j.isSmall() {
		r.Note = fmt.Sprintf("Steps are shown for up to %d constraints and %d variables, and this model has %d and %d.",
			maxRows, maxVariables, j.Problem.Rows(), j.Problem.Cols())
		return nil
	}
	ctx, cancel := withTimeout(ctx, stepsTime)
	defer cancel()
	var figure *plot.Figure
	e, note, err := j.explain(ctx)
	if err == nil {
		figure, err = plot.New(ctx, e)
	}
	if err == nil {
		r.Pages, err = j.pages(ctx, e)
	}
	if err != nil {
		r.Note = "The steps are too long to show here; `simplex explain` takes more."
		return nil
	}
	r.Note, r.Picture = note, figure.Markup(j.width)
	return e
}

// explain solves the model as asked. Where that cannot be done it does what is nearest, with a note.
func (j *job) explain(ctx context.Context) (e *tableau.Explanation, note string, err error) {
	model, o := tableau.NewModel(j.Problem), j.options
	e, err = tableau.Explain(ctx, model, o)
	if errors.Is(err, tableau.ErrNotDualFeasible) {
		o.Method, note = tableau.TwoPhase, "The dual simplex method cannot start on this model: it needs a first objective row "+
			"with no negative entry. These are the steps of the two-phase method."
		e, err = tableau.Explain(ctx, model, o)
	}
	if err != nil && len(o.Enter)+len(o.Leave) > 0 {
		o.Enter, o.Leave = nil, nil
		note = strings.TrimSpace(note + " The pivots in the link do not fit this model, so the steps follow the rule.")
		e, err = tableau.Explain(ctx, model, o)
	}
	return e, note, err
}

var errTooLong = errors.New("the steps are too long to show")

// pages returns the start, a page for each step of each run, and the conclusion.
func (j *job) pages(ctx context.Context, e *tableau.Explanation) ([]page, error) {
	size, entries := 0, 0
	markup := func(sections ...lesson.Section) string {
		var b strings.Builder
		for _, s := range sections {
			b.WriteString(s.HTML())
		}
		size += b.Len()
		return b.String()
	}
	first := e.Runs[0]
	last := len(first.Steps) - 1
	pages := []page{{Label: "Start", HTML: markup(lesson.Opening(e, first, j.numbers)...)}}
	for _, run := range e.Runs {
		for k, step := range run.Steps {
			if entries += len(step.Rows) * len(step.Erased); entries > maxEntries || size > maxPageBytes || ctx.Err() != nil {
				return nil, errTooLong
			}
			p := page{Label: fmt.Sprintf("Step %d of %d", k+1, len(run.Steps)), Step: k, Final: k == last}
			if run != first { // The picture is of the first run, on the dual.
				p.Label, p.Step, p.Final = "Primal: "+strings.ToLower(p.Label), last, true
				if k == 0 {
					p.HTML = markup(lesson.Opening(e, run, j.numbers)...)
				}
			}
			if j.practice {
				p.Question = p.HTML + markup(lesson.Question(run, k, j.numbers))
			}
			p.HTML += markup(lesson.Step(run, k, j.numbers))
			pages = append(pages, p)
		}
	}
	return append(pages, page{Label: "Conclusion", HTML: markup(lesson.Closing(e, j.numbers)...), Step: last, Final: true}), nil
}

// judge marks the pivot that a student chose on a page.
func judge(ctx context.Context, j *job) (*Reply, error) {
	if !j.isSmall() {
		return nil, errors.New("the model is too large to have steps")
	}
	e, _, err := j.explain(ctx)
	if err != nil {
		return nil, err
	}
	k := j.page - 1
	for _, run := range e.Runs {
		if 0 <= k && k < len(run.Steps) {
			return &Reply{Judgement: j.judgeStep(ctx, e, run, k)}, nil
		}
		k -= len(run.Steps)
	}
	return nil, fmt.Errorf("page %d shows no tableau", j.page)
}

func (j *job) judgeStep(ctx context.Context, e *tableau.Explanation, run *tableau.Run, k int) *judgement {
	if j.row < 0 {
		right, text := lesson.JudgeStop(run, k, j.numbers)
		return &judgement{Right: right, HTML: text.HTML()}
	}
	verdict, text := lesson.Judge(run, k, j.row, j.column, j.numbers)
	mark := &judgement{Right: verdict.Right(), HTML: text.HTML()}
	if verdict != tableau.Allowed {
		return mark
	}
	// Only the first run can be steered, and big-M bars some sound pivots after it has put off a column.
	o := e.Options
	if o.Enter, o.Leave = run.Detour(k, j.row, j.column); run == e.Runs[0] {
		if _, err := tableau.Explain(ctx, e.Model, o); err == nil {
			mark.Enter, mark.Leave = o.Enter, o.Leave
			mark.HTML += " The steps go on from yours."
			return mark
		}
	}
	mark.HTML += " The steps go on from that one."
	return mark
}
