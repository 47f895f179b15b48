package simplex

import (
	"context"

	"github.com/simplex/simplex/internal/check"
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/conflict"
)

// Conflict is a set of constraints and bounds that cannot hold together, but can once any one of them is
// dropped: an irreducible infeasible set. A model may have many, and this need not be the smallest.
type Conflict struct {
	// Constraints and Bounds are in the model's order.
	Constraints []Constraint
	Bounds      []Bound

	problem *lp.Problem
}

// Bound is the lower or the upper bound of a variable.
type Bound struct {
	Var   Var
	Upper bool
}

// Conflict explains why the model is infeasible. It returns nil, and no error, if the model is
// feasible. The options and the errors are those of [Model.Solve]; [WithExact] decides every
// question of feasibility with no tolerance, which is also done where floating point cannot decide.
func (m *Model) Conflict(ctx context.Context, options ...Option) (*Conflict, error) {
	s, err := m.accept(options)
	if err != nil {
		return nil, err
	}
	ctx, cancel := s.limit(ctx)
	defer cancel()
	p := m.data().Problem()
	s.exact = s.exact || hasHugeBound(p)
	members, status := []conflict.Member(nil), lp.Stopped
	if ctx.Err() == nil {
		members, status = conflict.Find(ctx, p, conflict.Options{Options: s.Options, Exact: s.exact})
	}
	if status == lp.Failed && !s.exact {
		members, status = conflict.Find(ctx, p, conflict.Options{Options: s.Options, Exact: true})
	}
	if status != lp.Infeasible {
		return nil, outcomeError(ctx, status, check.Report{})
	}
	c := new(Conflict)
	c.problem, _ = conflict.Extract(p, members)
	for _, member := range members {
		if member.Kind == conflict.Row {
			c.Constraints = append(c.Constraints, m.Constraint(member.Index))
		} else {
			c.Bounds = append(c.Bounds, Bound{m.Var(member.Index), member.Kind == conflict.Upper})
		}
	}
	return c, nil
}

// Model returns the conflict as a new model with no objective. It has the variables that the conflict
// mentions, continuous and with no other bounds than those of the conflict.
func (c *Conflict) Model() *Model {
	if c.problem == nil {
		return NewModel()
	}
	return (*Model)(lp.NewModel(c.problem.Clone()))
}
