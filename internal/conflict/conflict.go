// Package conflict finds an irreducible infeasible set: rows and bounds that cannot hold together, but
// can once any one of them is dropped.
//
// A Farkas proof uses only some rows and bounds, and those are infeasible by themselves. A deletion
// filter then drops each in turn and solves again from the last basis. If the rest is feasible, the
// member is needed. If not, the new proof says which members are still in use, and all others go.
package conflict

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/simplex/simplex/internal/check"
	"github.com/simplex/simplex/internal/engine"
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/pipeline"
)

// Find returns a conflict of p with the status Infeasible: rows first, then bounds, each in the
// problem's order. The status is Optimal if p is feasible, and otherwise Stopped or Failed.
func Find(ctx context.Context, p *lp.Problem, o pipeline.Options) ([]Member, lp.Status) {
	if members := crossedBounds(p); members != nil {
		return members, lp.Infeasible
	}
	// The objective has no say in feasibility, but it guides the dual method better than no costs do.
	r, _ := pipeline.Solve(ctx, p, o)
	switch r.Status {
	case lp.Optimal, lp.Unbounded:
		return nil, lp.Optimal
	case lp.Stopped, lp.Failed:
		return nil, r.Status
	case lp.Infeasible:
	}
	left := math.MaxInt
	if o.LimitIterations {
		left = o.IterationLimit - r.Iterations
	}
	return reduce(ctx, p, support(p, r.Farkas), left)
}

// crossedBounds returns a row or column whose lower bound exceeds its upper bound, if there is one.
func crossedBounds(p *lp.Problem) []Member {
	for i, lower := range p.RowLower {
		if lower > p.RowUpper[i] {
			return []Member{{Row, i}}
		}
	}
	for j, lower := range p.ColLower {
		if lower > p.ColUpper[j] {
			return []Member{{Lower, j}, {Upper, j}}
		}
	}
	return nil
}

// support returns the rows and bounds that Farkas multipliers use.
func support(p *lp.Problem, farkas []float64) (members []Member) {
	for i, weight := range farkas {
		if weight != 0 {
			members = append(members, Member{Row, i})
		}
	}
	for j := range p.Cols() {
		switch z := p.A.Dot(j, farkas); {
		case z < 0 && p.ColLower[j] > -lp.Inf:
			members = append(members, Member{Lower, j})
		case z > 0 && p.ColUpper[j] < lp.Inf:
			members = append(members, Member{Upper, j})
		}
	}
	return members
}

// reduce filters infeasible members of p down to a conflict, in at most so many iterations.
func reduce(ctx context.Context, p *lp.Problem, members []Member, iterations int) ([]Member, lp.Status) {
	whole, local := Extract(p, members)
	f := &filter{ctx: ctx, whole: whole, now: whole.Clone(), engine: engine.New(whole, engine.Settings{}), in: map[Member]bool{}}
	f.engine.IterationLimit = iterations
	f.engine.Poll = func() bool { return ctx.Err() == nil }
	for _, member := range local {
		f.in[member] = true
	}
	// Rows are tried first, since a reader has more work with a row than with a bound.
	for _, member := range local {
		if !f.in[member] {
			continue
		}
		f.set(member, false)
		switch r := f.solve(); r.Status {
		case lp.Infeasible:
			f.keepOnly(support(f.now, r.Farkas))
		case lp.Optimal:
			f.set(member, true)
		default:
			return nil, r.Status
		}
	}
	var kept []Member
	for k, member := range local {
		if f.in[member] {
			kept = append(kept, members[k])
		}
	}
	return kept, lp.Infeasible
}

// A filter is a problem whose members can be switched off and on.
type filter struct {
	ctx        context.Context
	whole, now *lp.Problem
	engine     *engine.Engine
	in         map[Member]bool
}

// set puts a member in or takes it out.
func (f *filter) set(member Member, in bool) {
	f.in[member] = in
	i, now := member.Index, f.now
	bound := func(given []float64, absent float64) float64 {
		if in {
			return given[i]
		}
		return absent
	}
	switch member.Kind {
	case Row:
		now.RowLower[i], now.RowUpper[i] = bound(f.whole.RowLower, -lp.Inf), bound(f.whole.RowUpper, lp.Inf)
		f.engine.SetRowBounds(i, now.RowLower[i], now.RowUpper[i])
		return
	case Lower:
		now.ColLower[i] = bound(f.whole.ColLower, -lp.Inf)
	case Upper:
		now.ColUpper[i] = bound(f.whole.ColUpper, lp.Inf)
	}
	f.engine.SetColBounds(i, now.ColLower[i], now.ColUpper[i])
}

// keepOnly takes out every member but the given ones, which are in the order of compare.
func (f *filter) keepOnly(used []Member) {
	for member, in := range f.in {
		if _, found := slices.BinarySearchFunc(used, member, compare); in && !found {
			f.set(member, false)
		}
	}
}

// compare orders rows before bounds, and each by index.
func compare(a, b Member) int {
	return cmp.Or(cmp.Compare(min(a.Kind, Lower), min(b.Kind, Lower)), cmp.Compare(a.Index, b.Index), cmp.Compare(a.Kind, b.Kind))
}

// solve returns a checked verdict on the members that are in, or else Stopped or Failed.
func (f *filter) solve() *lp.Result {
	r := f.engine.Result(f.engine.Solve(engine.Dual))
	if r.Status == lp.Stopped || check.Verify(f.now, r).Passed {
		return r
	}
	r, _ = pipeline.Solve(f.ctx, f.now, pipeline.Options{Threads: 1})
	return r
}
