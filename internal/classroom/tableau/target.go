package tableau

import (
	"context"
	"math/big"

	"github.com/simplex/simplex/internal/lp"
)

// Target tells whether some feasible point has a given objective value.
type Target struct {
	Value *big.Rat
	// Reached tells that Point is such a point.
	Reached bool
	Point   []*big.Rat
	// Lambda is set if Point is Answer.Point + Lambda·Answer.Ray.
	Lambda *big.Rat
	// Limit is, for a value out of reach, the nearest that the objective takes. It is nil if the model is
	// infeasible.
	Limit *big.Rat
}

// reach looks for the value among those that the objective takes. They form an interval: the answer
// gives one end of it, and the model solved in the opposite sense gives the other.
func reach(ctx context.Context, m *Model, best *Answer, value *big.Rat) (*Target, error) {
	t := &Target{Value: value}
	if best.Status == lp.Infeasible {
		return t, nil
	}
	worse := m.sign().Sign()
	if value.Cmp(best.Objective) != worse {
		t.Lambda = t.goBeyond(best)
		return t, nil
	}
	opposite := *m
	opposite.Maximize = !m.Maximize
	run, err := solveQuietly(ctx, &opposite)
	if err != nil {
		return nil, err
	}
	worst := run.Answer
	if value.Cmp(worst.Objective) != -worse {
		t.goBeyond(worst)
		return t, nil
	}
	share := quo(sub(value, best.Objective), sub(worst.Objective, best.Objective))
	t.Reached, t.Point = true, along(best.Point, share, along(worst.Point, integer(-1), best.Point))
	return t, nil
}

// goBeyond handles a value at or past the point where a run ended. It returns how far along the run's
// ray that is, or nil if there is no ray.
func (t *Target) goBeyond(end *Answer) *big.Rat {
	switch {
	case end.Status == lp.Unbounded:
		lambda := quo(sub(t.Value, end.Objective), end.Slope)
		t.Reached, t.Point = true, along(end.Point, lambda, end.Ray)
		return lambda
	case equal(t.Value, end.Objective):
		t.Reached, t.Point = true, end.Point
	default:
		t.Limit = end.Objective
	}
	return nil
}
