// Package exact solves a linear program in rational numbers, starting from the basis that floating point
// has found.
//
// The problem is put in whole numbers, as
//
//	minimize cost·z  subject to  A·x − s = 0,  lower ≤ z ≤ upper,
//
// where z is the n columns x followed by the m activities s. The matrix, the costs and the bounds are each
// multiplied by their common denominator.
//
// A basis is solved by elimination modulo a prime (eliminate.go) and p-adic lifting (lift.go). Most bases
// from floating point turn out to be optimal. One that is not is repaired by magnifying its faults and
// solving again in floating point (refine.go), and as a last resort by pivots in fractions (simplex.go).
package exact

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/simplex/simplex/internal/check"
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/refine"
)

var (
	errIterationLimit = errors.New("the iteration limit was reached")
	// errLost stands for what exact arithmetic rules out, unless every prime divides a determinant.
	errLost = errors.New("the exact simplex method lost its feasible basis")
)

// Options control one solve. The zero value is the default.
type Options struct {
	// IterationLimit, if LimitIterations is set, bounds the iterations together with those of the start.
	IterationLimit  int
	LimitIterations bool
	// Ranging adds the sensitivity of an optimum.
	Ranging bool
	// Budget, if positive, is the work after which the solve stops, in units of about one multiplication of words.
	Budget int64

	// noRefinement leaves all repair to the pivots in fractions.
	noRefinement bool
}

// Answer is the outcome of a solve. Its status is a verdict that has passed the check, or else Stopped or Failed.
type Answer struct {
	lp.ExactResult
	Report     check.Report
	Iterations int
	Basis      *lp.Basis // of an optimum, and otherwise that of the start
}

// Rounded returns the answer in the nearest floating-point numbers.
func (a *Answer) Rounded() *lp.Result {
	return &lp.Result{
		Status: a.Status, Iterations: a.Iterations, Basis: a.Basis,
		X: a.X.Floats(), Dual: a.Dual.Floats(), Farkas: a.Farkas.Floats(), Ray: a.Ray.Floats(),
	}
}

// Solve solves p exactly. The start is what floating point made of p: any status, with or without a basis.
// It affects the time taken and which optimum is found, but never the verdict.
func Solve(ctx context.Context, p *lp.Problem, start *lp.Result, o Options) *Answer {
	s := newSolver(ctx, p.Exactly(), start, o)
	a, err := s.solve(start, o.Ranging)
	switch {
	case err == nil:
		if a.Report = check.VerifyExact(s.p, &a.ExactResult); !a.Report.Passed {
			a = &Answer{Report: a.Report}
		}
	case ctx.Err() != nil || errors.Is(err, errIterationLimit) || errors.Is(err, errBudget):
		a = &Answer{ExactResult: lp.ExactResult{Status: lp.Stopped}}
	default:
		a = &Answer{Report: check.Report{Problem: err.Error()}}
	}
	a.Iterations, a.Basis = s.iterations, cmp.Or(a.Basis, start.Basis)
	return a
}

// A solver holds the equations and a basis for them.
type solver struct {
	work *meter
	p    *lp.ExactProblem
	m, n int

	status []lp.BasisStatus
	kernel *kernel // nil until the basis is factored

	iterations, iterationLimit, refinements int
	extended                                *refine.Problem // once refinement has needed it
}

func newSolver(ctx context.Context, p *lp.ExactProblem, start *lp.Result, o Options) *solver {
	s := &solver{
		work: &meter{ctx, cmp.Or(o.Budget, math.MaxInt64)}, p: p, m: p.Rows(), n: p.Cols(),
		iterations: start.Iterations, iterationLimit: math.MaxInt, refinements: mostRefinements,
	}
	if o.LimitIterations {
		s.iterationLimit = o.IterationLimit
	}
	if o.noRefinement {
		s.refinements = 0
	}
	if start.Basis != nil {
		s.status = slices.Concat(start.Basis.Col, start.Basis.Row)
	} else {
		s.status = append(slices.Repeat([]lp.BasisStatus{lp.AtLower}, s.n), slices.Repeat([]lp.BasisStatus{lp.Basic}, s.m)...)
	}
	return s
}

// setBasis moves to a basis, and keeps the factors if the same variables are basic.
func (s *solver) setBasis(status []lp.BasisStatus) {
	if !slices.EqualFunc(s.status, status, func(a, b lp.BasisStatus) bool { return (a == lp.Basic) == (b == lp.Basic) }) {
		s.kernel = nil
	}
	copy(s.status, status)
}

func (s *solver) mayGoOn() error {
	if s.iterations >= s.iterationLimit {
		return errIterationLimit
	}
	return s.work.err()
}

// givenTask returns the costs and bounds of the problem.
func (s *solver) givenTask() *task {
	t := &task{lp.Integers(s.n+s.m, 1), slices.Clone(s.p.Lower), slices.Clone(s.p.Upper)}
	for j := range s.n {
		if t.cost[j].Set(&s.p.Costs.Num[j]); s.p.Maximize {
			t.cost[j].Neg(&t.cost[j])
		}
	}
	for _, bounds := range [][]*big.Int{t.lower[s.n:], t.upper[s.n:]} {
		for i, bound := range bounds {
			if bound != nil && bound.Sign() != 0 {
				bounds[i] = product(bound, s.p.Entries.Den)
			}
		}
	}
	return t
}

func (s *solver) solve(hint *lp.Result, ranging bool) (*Answer, error) {
	t := s.givenTask()
	for j, lower := range t.lower {
		if lower != nil && t.upper[j] != nil && lower.Cmp(t.upper[j]) > 0 {
			return infeasible(make([]big.Int, s.m)), nil
		}
	}
	v, hint, err := s.firstFeasible(t, hint)
	if err != nil {
		return nil, err
	}
	var ray *lp.Fractions
	if v != nil {
		v, ray, err = s.descend(v, hint)
	} else {
		var farkas *lp.Fractions
		if farkas, err = s.findFeasible(t, hint.Farkas); err != nil {
			return nil, err
		}
		if farkas != nil {
			return infeasible(farkas.Num), nil
		}
		v, ray, err = s.minimize(t)
	}
	if err != nil {
		return nil, err
	}
	if ray != nil {
		a := s.pointAnswer(v, lp.Unbounded)
		a.Ray = normalized(ray.Num[:s.n])
		return a, nil
	}
	a := s.optimum(v)
	if ranging {
		a.Sensitivity, err = s.analyze(v)
	}
	return a, err
}

// firstFeasible follows the verdict of floating point as far as that leads to feasible vertices. It
// returns the best of those, or nil, and the latest verdict.
func (s *solver) firstFeasible(t *task, hint *lp.Result) (*vertex, *lp.Result, error) {
	switch {
	case hint.Basis != nil && hint.Status == lp.Infeasible:
		return nil, hint, nil
	case hint.Basis != nil && hint.Status == lp.Unbounded:
		v, err := s.evaluate(t)
		if err != nil || len(v.outside) > 0 {
			v = nil
		}
		return v, hint, err
	}
	_, feasible, latest, err := s.approach(t)
	return feasible, cmp.Or(latest, hint), err
}

func product(a, b *big.Int) *big.Int { return new(big.Int).Mul(a, b) }

func infeasible(farkas []big.Int) *Answer {
	return &Answer{ExactResult: lp.ExactResult{Status: lp.Infeasible, Farkas: normalized(farkas)}}
}

// normalized scales a direction to a largest entry of 1.
func normalized(num []big.Int) lp.Fractions {
	largest := big.NewInt(1)
	for i := range num {
		if num[i].CmpAbs(largest) > 0 {
			largest.Abs(&num[i])
		}
	}
	return lp.Fractions{Num: num, Den: largest}
}

// pointAnswer returns an answer with the point of v, in the user's terms.
func (s *solver) pointAnswer(v *vertex, status lp.Status) *Answer {
	den := product(v.z.Den, s.p.BoundDen)
	return &Answer{ExactResult: lp.ExactResult{
		Status:   status,
		X:        lp.Fractions{Num: v.z.Num[:s.n], Den: den},
		Activity: lp.Fractions{Num: v.z.Num[s.n:], Den: product(den, s.p.Entries.Den)},
	}}
}

// optimum returns the answer for an optimal vertex.
func (s *solver) optimum(v *vertex) *Answer {
	a := s.pointAnswer(v, lp.Optimal)
	sign := big.NewInt(int64(s.p.Sign()))
	units := [2]*big.Int{sign, product(sign, s.p.Entries.Den)}
	d, den := make([]big.Int, s.n+s.m), product(v.d.Den, s.p.Costs.Den)
	status := slices.Clone(v.status)
	for j := range d {
		d[j].Mul(&v.d.Num[j], units[s.kind(j)])
		// A fixed variable is at the bound that its reduced cost presses on.
		if pressure := v.d.Num[j].Sign(); pressure > 0 {
			status[j] = lp.AtLower
		} else if pressure < 0 {
			status[j] = lp.AtUpper
		}
	}
	a.ReducedCost, a.Dual = lp.Fractions{Num: d[:s.n], Den: den}, lp.Fractions{Num: d[s.n:], Den: den}
	a.Basis = &lp.Basis{Col: status[:s.n:s.n], Row: status[s.n:]}
	var sum, term big.Int
	for j := range s.n {
		sum.Add(&sum, term.Mul(&a.X.Num[j], &s.p.Costs.Num[j]))
	}
	a.Objective = new(big.Rat).SetFrac(&sum, product(a.X.Den, s.p.Costs.Den))
	if s.p.Constant.Sign() != 0 {
		a.Objective.Add(a.Objective, s.p.Constant)
	}
	return a
}
