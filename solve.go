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
	"github.com/simplex/simplex/internal/solver/ranging"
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
// been given.
func (m *Model) Solve(ctx context.Context, options ...Option) (*Solution, error) {
	return m.solve(ctx, options, nil)
}

// solve works in the given session, or on its own if that is nil.
func (m *Model) solve(ctx context.Context, options []Option, session *solver.Session) (*Solution, error) {
	s, err := m.accept(options)
	if err != nil {
		return m.newSolution(&lp.Result{Status: lp.Failed}, check.Report{}), err
	}
	ctx, cancel := s.limit(ctx)
	defer cancel()
	p := m.data().Problem()
	result, report := s.run(ctx, p, session)
	exactly := s.exact || isBeyondFloats(result, report)
	var sensitivity *ranging.Sensitivity
	if s.ranging && !exactly && result.Status == lp.Optimal {
		if sensitivity, result.Status = ranging.Analyze(ctx, p, result); sensitivity == nil {
			result.Dual, report = nil, check.Report{}
		}
	}
	if exactly || result.Status == lp.Failed {
		return m.solveExactly(ctx, result, s)
	}
	solution := m.newSolution(result, report)
	solution.sensitivity = sensitivity
	return solution, outcomeError(ctx, result.Status, report)
}

// settledViolation is the largest relative violation with which a given basis is optimal as it stands.
// A solve with presolve may end with as much, and its own basis must not send the solver on.
const settledViolation = 1e-8

// run solves p in floating point.
func (s *settings) run(ctx context.Context, p *lp.Problem, session *solver.Session) (*lp.Result, check.Report) {
	switch {
	case ctx.Err() != nil:
		return &lp.Result{Status: lp.Stopped}, check.Report{}
	case session != nil:
		return session.Solve(ctx, p, s.Options)
	case s.Basis != nil:
		o := s.Options
		o.IterationLimit, o.LimitIterations = 0, true
		if r, report := solver.Solve(ctx, p, o); r.Status == lp.Optimal && max(report.Primal, report.Dual) <= settledViolation {
			return r, report
		}
	}
	return solver.Solve(ctx, p, s.Options)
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
		if s.Basis, err = s.start.positions(m.outline()); err != nil {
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

// bareSolution takes over a result, without what has to be worked out from it.
func (m *Model) bareSolution(r *lp.Result, report check.Report) *Solution {
	s := &Solution{
		Status: [...]Status{
			lp.Failed: Failed, lp.Optimal: Optimal, lp.Infeasible: Infeasible, lp.Unbounded: Unbounded, lp.Stopped: Stopped,
		}[r.Status],
		Objective:  math.NaN(),
		Iterations: r.Iterations,
		Check:      Check{report.Passed, report.Primal, report.Dual, report.Gap},
		model:      m,
	}
	if s.Status != Failed {
		s.result = *r
	}
	return s
}

// newSolution takes over a result, and works out now what depends on the model, which may change.
func (m *Model) newSolution(r *lp.Result, report check.Report) *Solution {
	s := m.bareSolution(r, report)
	if s.Status == Failed || s.Status == Infeasible || s.Status == Stopped && r.X == nil {
		return s
	}
	p := m.data().Problem()
	s.activity = p.A.Combine(r.X, p.Rows())
	if s.Status != Unbounded {
		s.Objective = p.Objective(r.X)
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
