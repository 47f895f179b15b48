// Package ranging says how far an optimum can be trusted when the data change: the interval of each
// cost and right-hand side over which its basis stays optimal, and whether another point is as good.
//
// It works in extended precision, on the form of package refine, with n columns and then m activities. At a
// degenerate basis a rate that is only noise would shrink a range to a point, and a real one that is taken
// for noise would stretch it without end.
package ranging

import (
	"context"
	"math"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/refine"
)

// Solve returns a checked verdict on a problem, or Stopped or Failed, starting from a feasible basis.
type Solve func(*lp.Problem, *lp.Basis) *lp.Result

// Certainty says how far an analysis can be relied on.
type Certainty uint8

// The degrees of certainty.
const (
	// Certain is as good as an analysis in fractions.
	Certain Certainty = iota
	// Close is right but for effects that are lost in the last digits of the data, which fractions would show.
	Close
	// Doubtful is from a basis that is too ill-conditioned.
	Doubtful
)

// Analyze examines an optimum r of p. The status is Optimal, or else Stopped or Failed with no analysis.
func Analyze(ctx context.Context, p *lp.Problem, r *lp.Result, solve Solve) (s *lp.Sensitivity, certainty Certainty, status lp.Status) {
	basis := refine.New(p, func() bool { return ctx.Err() != nil }, nil).Factor(r.Basis)
	switch {
	case ctx.Err() != nil:
		return nil, Doubtful, lp.Stopped
	case basis == nil:
		return nil, Doubtful, lp.Failed
	}
	a := &analysis{basis.Vertex(), p, r, p.Cols()}
	s = &lp.Sensitivity{Cost: make([]lp.Interval, p.Cols()), RHS: make([]lp.Interval, p.Rows())}
	for j := range a.Status {
		switch {
		case ctx.Err() != nil:
			return nil, Doubtful, lp.Stopped
		case j < a.n:
			s.Cost[j] = a.costRange(j)
		default:
			s.RHS[j-a.n] = a.rhsRange(j)
		}
	}
	if !a.hasLevelEdge(ctx) {
		if s.Unique, status = a.isUnique(solve); status != lp.Optimal {
			return nil, Doubtful, status
		}
	}
	return s, a.certainty(), lp.Optimal
}

func (a *analysis) certainty() Certainty {
	switch {
	case !a.Trusted():
		return Doubtful
	case !a.IsOptimal() || isWide(a.p):
		return Close
	default:
		return Certain
	}
}

// widestSpread is the ratio between numbers of one kind up to which extended precision keeps in sight what
// the smallest do to a range, even two of them multiplied.
const widestSpread = 1e9

// isWide reports whether the coefficients of p, or its costs, differ so much in size that only fractions
// are sure to show all that they do.
func isWide(p *lp.Problem) bool {
	for _, numbers := range [...][]float64{p.A.Value, p.Cost} {
		least, largest := lp.Inf, 0.0
		for _, v := range numbers {
			if v != 0 {
				least, largest = min(least, math.Abs(v)), max(largest, math.Abs(v))
			}
		}
		if largest >= widestSpread*least {
			return true
		}
	}
	return false
}

// An analysis is the vertex of an optimum r of p, which has n columns.
type analysis struct {
	*refine.Vertex
	p *lp.Problem
	r *lp.Result
	n int
}

// A reach is how far a number can move one way. The zero reach has no end.
type reach struct {
	limited bool
	step    refine.Sum
	length  float64
}

// steps are the changes, down and up, that one number of the problem may have.
type steps struct{ down, up reach }

// keep narrows the steps t to those for which sign × (room + t × rate) is not negative.
func (t *steps) keep(sign float64, room, rate refine.Sum) {
	speed, way := sign*rate.Float(), &t.down
	if speed < 0 {
		way = &t.up
	}
	// Steps that float64 cannot tell apart may still lead to different ends, where those cancel.
	const tie = 1e-14
	length := max(sign*room.Float(), 0) / math.Abs(speed)
	if speed == 0 || way.limited && (way.length == 0 || length > way.length*(1+tie)) {
		return
	}
	var step refine.Sum
	if length > 0 {
		step = step.Plus(-1, room.Over(rate))
	}
	if !way.limited || speed*step.Plus(-1, way.step).Float() > 0 {
		*way = reach{true, step, length}
	}
}

// around returns the values of sign × (centre + t).
func (t *steps) around(centre refine.Sum, sign float64) lp.Interval {
	end := func(way reach, missing float64) float64 {
		if !way.limited {
			return sign * missing
		}
		return sign*centre.Plus(1, way.step).Float() + 0 // never −0
	}
	a, b := end(t.down, -lp.Inf), end(t.up, lp.Inf)
	return lp.Interval{Low: min(a, b), High: max(a, b)}
}

// costRange returns the costs of column j that leave every reduced cost its sign.
func (a *analysis) costRange(j int) lp.Interval {
	var t steps
	if a.Status[j] == lp.Basic {
		row := a.Row(j)
		for _, k := range row.Index {
			a.keepSign(&t, int(k), row.Value[k])
		}
	} else {
		a.keepSign(&t, j, refine.One())
	}
	return t.around(a.Cost(j), a.p.Sign())
}

// keepSign narrows t to the steps at which variable j, whose reduced cost changes at the given rate,
// has no reason to enter the basis.
func (a *analysis) keepSign(t *steps, j int, rate refine.Sum) {
	if !a.CanEnter(j) {
		return
	}
	if a.Status[j] != lp.AtUpper {
		t.keep(1, a.ReducedCost[j], rate)
	}
	if a.Status[j] != lp.AtLower {
		t.keep(-1, a.ReducedCost[j], rate)
	}
}

// edgeSteps returns the steps of the nonbasic variable j that keep the basic ones within their bounds.
func (a *analysis) edgeSteps(j int) (t steps) {
	edge := a.Edge(j)
	for _, k := range edge.Index {
		if edge.Value[k].Float() == 0 {
			continue
		}
		rate := refine.Sum{}.Plus(-1, edge.Value[k]) // of the distances to the bounds
		if distance, finite := a.Distance(int(k), lp.AtLower); finite {
			t.keep(-1, distance, rate)
		}
		if distance, finite := a.Distance(int(k), lp.AtUpper); finite {
			t.keep(1, distance, rate)
		}
	}
	return t
}

// rhsRange returns the right-hand sides at which the basis stays feasible, for the row whose activity is
// variable j. Both sides of an equation move together. Of a ranged row, one side moves and the other is a
// limit to it.
func (a *analysis) rhsRange(j int) lp.Interval {
	lower, upper := a.Lower[j], a.Upper[j]
	if a.Status[j] == lp.Basic || a.Status[j] == lp.Free {
		return idleRange(lower, upper, a.Value[j].Float())
	}
	t := a.edgeSteps(j)
	r := t.around(a.Value[j], 1)
	if lower < upper && a.Status[j] == lp.AtUpper {
		r.Low = max(r.Low, lower)
	} else if lower < upper {
		r.High = min(r.High, upper)
	}
	return r
}

// idleRange is the range of a row that does not bind: its nearer side may come up to the activity.
func idleRange(lower, upper, activity float64) lp.Interval {
	switch {
	case lower == upper:
		return lp.Interval{Low: lower, High: upper}
	case lower == -lp.Inf && upper == lp.Inf:
		return lp.Interval{Low: -lp.Inf, High: lp.Inf}
	case upper-activity <= activity-lower:
		return lp.Interval{Low: min(activity, upper), High: lp.Inf}
	default:
		return lp.Interval{Low: -lp.Inf, High: max(activity, lower)}
	}
}
