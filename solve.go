package simplex

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/simplex/simplex/internal/check"
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver"
)

// Solve solves the model, from scratch unless [WithBasis] is given, and leaves it unchanged. On one
// machine, the same model and options give the same solution every time. To solve again after changes,
// use a [Solver].
//
// The error is nil exactly when the status is [Optimal], [Infeasible] or [Unbounded]. The solution is
// never nil. When a limit is reached or ctx ends, the status is [Stopped] and the error is
// [ErrIterationLimit], [ErrTimeLimit] or that of ctx. With any other error the status is [Failed].
//
// If rounding errors keep floating point from proving a verdict, Solve goes on as if [WithExact] had
// been given. If they only leave doubt, it does so within a budget of work: see [Check.Doubt].
func (m *Model) Solve(ctx context.Context, options ...Option) (*Solution, error) {
	return m.solve(ctx, options, solver.Solve)
}

// solveFunc is solver.Solve, or the method of a session.
type solveFunc func(context.Context, *lp.Problem, solver.Options) *solver.Answer

func (m *Model) solve(ctx context.Context, options []Option, solve solveFunc) (*Solution, error) {
	s, err := m.accept(options)
	if err != nil {
		return m.newSolution(new(solver.Answer)), err
	}
	ctx, cancel := s.limit(ctx)
	defer cancel()
	a := solve(ctx, m.data().Problem(), s.Options)
	return m.newSolution(a), outcomeError(ctx, a.Status, a.Report)
}

// accept returns what the options add up to, or the reason why the model cannot be solved with them.
func (m *Model) accept(options []Option) (*settings, error) {
	if m == nil {
		return nil, fmt.Errorf("%w: the model is nil", ErrInvalidModel)
	}
	s, err := newSettings(options)
	if err != nil {
		return nil, err
	}
	if err := m.Err(); err != nil {
		return nil, err
	}
	if j := slices.Index(m.outline().Integer, true); j >= 0 && !s.relax {
		return nil, fmt.Errorf("%w: %v is integer; WithRelaxation solves the model as if it were not", ErrInteger, m.Var(j).subject())
	}
	if s.start != nil {
		if s.Basis, err = s.start.fit(m.outline()); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// limit returns a context that also ends at the time limit, if there is one.
func (s *settings) limit(ctx context.Context) (context.Context, context.CancelFunc) {
	if !s.limitTime {
		return ctx, func() {}
	}
	return context.WithTimeoutCause(ctx, s.timeLimit, ErrTimeLimit)
}

// outcomeError explains a solve that reached no verdict.
func outcomeError(ctx context.Context, status lp.Status, report check.Report) error {
	switch {
	case status == lp.Failed && report.Problem != "":
		return fmt.Errorf("%w: %s", ErrNumerical, report.Problem)
	case status == lp.Failed:
		return ErrNumerical
	case status != lp.Stopped:
		return nil
	case ctx.Err() == nil:
		return ErrIterationLimit
	case errors.Is(context.Cause(ctx), ErrTimeLimit):
		return ErrTimeLimit
	default:
		return ctx.Err()
	}
}

// newSolution takes over an answer, and works out now what depends on the model, which may change.
func (m *Model) newSolution(a *solver.Answer) *Solution {
	r, report := &a.Result, a.Report
	s := &Solution{
		Status: [...]Status{
			lp.Failed: Failed, lp.Optimal: Optimal, lp.Infeasible: Infeasible, lp.Unbounded: Unbounded, lp.Stopped: Stopped,
		}[r.Status],
		Objective:  math.NaN(),
		Iterations: r.Iterations,
		Check:      Check{report.Passed, report.Primal, report.Dual, report.Gap, report.Doubt},
		model:      m,
	}
	if s.Status != Failed {
		s.result = *r
	}
	s.sensitivity = a.Sensitivity
	if e := a.Exact; e != nil {
		s.exact = &ExactSolution{m, e}
		s.Objective, s.activity, s.reducedCost = lp.Nearest(e.Objective, s.Objective), e.Activity.Floats(), e.ReducedCost.Floats()
		return s
	}
	if s.Status == Failed || s.Status == Infeasible || s.Status == Stopped && r.X == nil {
		return s
	}
	p := m.data().Problem()
	s.activity = p.A.Combine(r.X, p.Rows())
	if s.Status != Unbounded {
		s.Objective = p.Objective(r.X) + r.Remainder
	}
	if s.Status == Optimal {
		s.reducedCost = make([]float64, p.Cols())
		for j, cost := range p.Cost {
			// That of a basic variable is zero by construction; computing it would give only noise.
			if r.Basis.Col[j] != lp.Basic {
				s.reducedCost[j] = cost - p.A.Dot(j, r.Dual)
			}
		}
	}
	return s
}
