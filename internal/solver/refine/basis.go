// Package refine tells rounding error from a real violation. It solves a basis in extended precision, for
// the numbers as the user wrote them, and knows of each result how much of it may be noise.
//
// Like package exact, it works on
//
//	minimize cost·z  subject to  A·x − s = 0,  lower ≤ z ≤ upper,
//
// where z is the n columns x followed by the m activities s, in the user's units.
package refine

import (
	"math"
	"slices"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/cores"
	"github.com/simplex/simplex/internal/solver/lu"
	"github.com/simplex/simplex/internal/solver/standard"
)

// A Problem is a linear program in extended precision.
type Problem struct {
	p    *lp.Problem
	m, n int
	a    matrix // [A −I], by column
	form standard.Form
	// Lower and Upper are the bounds of all variables, rounded.
	Lower, Upper []float64

	lowerTail, upperTail, costTail []float64
	offset                         Sum

	interrupted func() bool
	cores       *cores.Pool
}

// New returns p in extended precision. A long factorization is given up once interrupted returns true. The pool may
// be nil, and changes no result.
func New(p *lp.Problem, interrupted func() bool, pool *cores.Pool) *Problem {
	q := &Problem{p: p, m: p.Rows(), n: p.Cols(), interrupted: interrupted}
	if p.A.Nonzeros() >= leastShared {
		q.cores = pool
	}
	q.cores.Both(func() { q.form = standard.New(p, true) }, func() {
		q.a.Matrix, q.Lower, q.Upper = withActivities(p), slices.Concat(p.ColLower, p.RowLower), slices.Concat(p.ColUpper, p.RowUpper)
		q.findTails()
	})
	return q
}

// leastShared is the number of entries that repays waking another core.
const leastShared = 10_000

// withActivities returns [A −I].
func withActivities(p *lp.Problem) lp.Matrix {
	size := p.A.Nonzeros() + p.Rows()
	a := lp.Matrix{
		Start: slices.Clone(p.A.Start),
		Index: append(make([]int32, 0, size), p.A.Index...), Value: append(make([]float64, 0, size), p.A.Value...),
	}
	for i := range int32(p.Rows()) {
		a.Add(i, -1)
		a.EndLine()
	}
	return a
}

// Unit returns the change of variable j that is a change of 1 in the scaled problem.
func (q *Problem) Unit(j int) float64 { return q.form.Unit[j] }

// Cost returns the cost of variable j in the objective to minimize.
func (q *Problem) Cost(j int) Sum {
	if j >= q.n {
		return Sum{}
	}
	return written(q.p.Sign()*q.p.Cost[j], q.p.Sign()*q.costTail[j])
}

// bound returns the finite bound of variable j that a status names.
func (q *Problem) bound(j int, side lp.BasisStatus) Sum {
	return written(side.Value(q.Lower[j], q.Upper[j]), side.Value(q.lowerTail[j], q.upperTail[j]))
}

// has reports whether variable j has a finite bound on one side.
func (q *Problem) has(j int, side lp.BasisStatus) bool {
	return !math.IsInf(side.Value(q.Lower[j], q.Upper[j]), 0)
}

// A Basis is a factored basis of a Problem.
type Basis struct {
	*Problem
	Status []lp.BasisStatus

	basic, positionOf  []int32
	direct, transposed *system

	byRow *matrix // the columns that can enter, once a row of the tableau has needed it
	line  *Vector // a row or column of the tableau
}

// Factor returns nil if b is no basis, or is singular in floating point, or if it was interrupted.
func (q *Problem) Factor(given *lp.Basis) *Basis {
	b := &Basis{Problem: q, Status: slices.Concat(given.Col, given.Row), positionOf: make([]int32, q.n+q.m)}
	for j, status := range b.Status {
		if status == lp.Basic {
			b.basic = append(b.basic, int32(j))
		} else {
			b.Status[j] = lp.Resting(status == lp.AtUpper, q.Lower[j], q.Upper[j])
		}
	}
	if len(b.basic) != q.m {
		return nil
	}
	factors := lu.New(&q.form.A, q.m)
	factors.Interrupted = q.interrupted
	factors.Tighten()
	if dropped, ok := factors.Factorize(b.basic); !ok || len(dropped) > 0 {
		return nil
	}
	positions, rowScale, basicScale := make([]int32, q.m), make([]float64, q.m), make([]float64, q.m)
	entries := 0
	for _, j := range b.basic {
		entries += int(q.a.Start[j+1] - q.a.Start[j])
	}
	columns := newMatrix(entries)
	for k, j := range b.basic {
		columns.copyLine(&q.a, int(j))
		columns.EndLine()
		b.positionOf[j], positions[k] = int32(k), int32(k)
		rowScale[k], basicScale[k] = 1/q.Unit(q.n+k), q.Unit(int(j))
		if int(j) >= q.n {
			basicScale[k] = -basicScale[k] // the scaled form has slacks, which are minus the activities
		}
	}
	b.direct = &system{
		lines: columns, placeOf: factors.SlotOf, unknownAt: positions, inScale: rowScale, outScale: basicScale, solveInFloats: factors.Ftran,
	}
	b.transposed = &system{
		placeOf: positions, unknownAt: factors.RowAt, inScale: basicScale, outScale: rowScale, solveInFloats: factors.Btran,
	}
	q.cores.Both(func() { b.transposed.lines = columns.transpose(q.m) }, func() {
		b.direct.allocate(factors)
		b.transposed.allocate(factors)
	})
	return b
}

// CanEnter reports whether variable j is nonbasic and has room to move.
func (b *Basis) CanEnter(j int) bool { return b.Status[j] != lp.Basic && b.Lower[j] < b.Upper[j] }

// Trusted reports whether all the solves so far have reached the full precision, and the basis is well enough
// conditioned to tell noise from what is not.
func (b *Basis) Trusted() bool { return b.direct.trusted() && b.transposed.trusted() }

// complete fills in the basic variables of z from the nonbasic ones.
func (b *Basis) complete(z []Sum) {
	for j, status := range b.Status {
		if status != lp.Basic && z[j].high != 0 {
			b.a.subtractLine(j, &z[j], b.direct.residual)
		}
	}
	solution := b.direct.solveWithDrifts()
	for k, j := range b.basic {
		z[j] = solution.Value[k]
	}
}

// price turns costs into reduced costs. That of an activity with no cost is the dual of its row.
func (b *Basis) price(d []Sum) {
	for k, j := range b.basic {
		if d[j].high != 0 {
			*b.transposed.residual.at(int32(k)), d[j] = d[j], Sum{}
		}
	}
	y := b.transposed.solveWithDrifts()
	for j, status := range b.Status {
		if status != lp.Basic {
			b.a.subtractDot(j, y.Value, &d[j])
		}
	}
}

// Edge returns how the basic variables move as the nonbasic variable j rises. It holds until the next
// call of Edge or Row.
func (b *Basis) Edge(j int) *Vector {
	b.a.subtractLine(j, &Sum{high: 1}, b.direct.residual)
	solution, edge := b.direct.solve(), b.clearLine()
	for _, k := range solution.Index {
		*edge.at(b.basic[k]) = solution.Value[k]
	}
	return edge
}

// Row returns how the reduced costs of the variables that can enter move as the cost of the basic
// variable j rises. It holds until the next call of Edge or Row.
func (b *Basis) Row(j int) *Vector {
	if b.byRow == nil {
		entering := newMatrix(b.a.Nonzeros())
		for k := range b.Status {
			if b.CanEnter(k) {
				entering.copyLine(&b.a, k)
			}
			entering.EndLine()
		}
		b.byRow = entering.transpose(b.m)
	}
	*b.transposed.residual.at(b.positionOf[j]) = One()
	y, row := b.transposed.solve(), b.clearLine()
	for _, i := range y.Index {
		if y.Value[i].Float() != 0 {
			b.byRow.subtractLine(int(i), &y.Value[i], row)
		}
	}
	return row
}

func (b *Basis) clearLine() *Vector {
	if b.line == nil {
		b.line = newVector(b.n + b.m)
	}
	b.line.clear()
	return b.line
}
