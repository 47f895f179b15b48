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
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver"
	"github.com/simplex/simplex/internal/solver/engine"
)

// Options control the search. The limit on iterations is for all its solves together.
type Options struct {
	solver.Options
	// Exact decides feasibility in rational numbers.
	Exact bool
}

// Find returns a conflict of p with the status Infeasible: rows first, then bounds, each in the
// problem's order. The status is Optimal if p is feasible, and otherwise Stopped or Failed.
func Find(ctx context.Context, p *lp.Problem, o Options) ([]Member, lp.Status) {
	if members := crossedBounds(p, o.Exact); members != nil {
		return members, lp.Infeasible
	}
	// The objective has no say in feasibility, but it guides the dual method better than no costs do.
	r, _ := solver.Solve(ctx, p, o.Options)
	j := &judge{ctx: ctx, exact: o.Exact, iterations: math.MaxInt}
	if o.LimitIterations {
		j.iterations = o.IterationLimit - r.Iterations
	}
	status, members := j.decide(p, r)
	switch status {
	case lp.Optimal, lp.Unbounded:
		return nil, lp.Optimal
	case lp.Stopped, lp.Failed:
		return nil, status
	case lp.Infeasible:
	}
	return reduce(j, p, members)
}

// reduce filters infeasible members of p down to a conflict.
func reduce(j *judge, p *lp.Problem, members []Member) ([]Member, lp.Status) {
	whole, local := Extract(p, members)
	f := &filter{judge: j, whole: whole, now: whole.Clone(), engine: engine.New(whole, engine.Settings{}), in: map[Member]bool{}}
	f.engine.Poll = func() bool { return j.ctx.Err() == nil }
	for _, member := range local {
		f.in[member] = true
	}
	// Rows are tried first, since a reader has more work with a row than with a bound.
	for _, member := range local {
		if !f.in[member] {
			continue
		}
		f.set(member, false)
		switch status, used := f.decide(f.now, f.solve()); status {
		case lp.Infeasible:
			f.keepOnly(used)
		case lp.Optimal:
			f.set(member, true)
		default:
			return nil, status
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
	*judge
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
	before := f.engine.Iterations
	f.engine.IterationLimit = before + min(f.iterations, math.MaxInt-before)
	r := f.engine.Result(f.engine.Solve(engine.Dual))
	f.iterations -= f.engine.Iterations - before
	if r.Status == lp.Stopped || check.VerifyStrictly(f.now, r).Passed {
		return r
	}
	r, _ = solver.Solve(f.ctx, f.now, solver.Options{Threads: 1, IterationLimit: f.iterations, LimitIterations: true})
	f.iterations -= r.Iterations
	return r
}
