// Package lp is a drop-in replacement for gonum.org/v1/gonum/optimize/convex/lp. To move over, change
// that import to this one.
//
// It also solves what gonum refuses: dependent rows, rows and columns of zeros, and more rows than
// columns. Every answer is verified before it is returned. For duals, bounds, inequalities and warm
// starts, use package [simplex] directly.
package lp

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	gonum "gonum.org/v1/gonum/optimize/convex/lp"

	"github.com/simplex/simplex"
)

// The errors of [Simplex]. They are gonum's own values, so they compare equal in code that still imports
// gonum's package.
var (
	// ErrInfeasible means that no x ≥ 0 has A·x = b.
	ErrInfeasible = gonum.ErrInfeasible
	// ErrUnbounded means that the objective falls without limit.
	ErrUnbounded = gonum.ErrUnbounded
	// ErrLinSolve means that no answer could be verified.
	ErrLinSolve = gonum.ErrLinSolve
)

// These errors are never returned. They are here so that code which tests for them compiles.
var (
	ErrBland      = gonum.ErrBland
	ErrSingular   = gonum.ErrSingular
	ErrZeroColumn = gonum.ErrZeroColumn
	ErrZeroRow    = gonum.ErrZeroRow
)

// Simplex minimizes c·x subject to a·x = b and x ≥ 0, and returns the minimum and a vertex that has it.
// Where several vertices are optimal, it need not be the one that gonum finds. With [ErrUnbounded] optF is
// −Inf, and with any other error NaN; optX is then nil.
//
// The argument tol is ignored: the result is optimal to the fixed tolerances of package [simplex].
//
// If initialBasic is not empty, it lists a column for each row, and the search starts from that basis,
// which may be infeasible or singular.
//
// Sizes that do not match, on which gonum panics, are an error that wraps [simplex.ErrInvalidModel]. So is
// a number that is not finite, or an element of b of magnitude 1e30 or more.
//
// If a is a [mat.NonZeroDoer], as sparse matrices are, only its nonzeros are visited.
func Simplex(c []float64, a mat.Matrix, b []float64, tol float64, initialBasic []int) (optF float64, optX []float64, err error) {
	_ = tol
	m, err := newModel(c, a, b)
	if err != nil {
		return math.NaN(), nil, err
	}
	start, err := newBasis(initialBasic, len(b), len(c))
	if err != nil {
		return math.NaN(), nil, err
	}
	sol, err := m.Solve(context.Background(), simplex.WithBasis(start))
	switch {
	case errors.Is(err, simplex.ErrNumerical):
		return math.NaN(), nil, ErrLinSolve
	case err != nil:
		return math.NaN(), nil, err
	case sol.Status == simplex.Infeasible:
		return math.NaN(), nil, ErrInfeasible
	case sol.Status == simplex.Unbounded:
		return math.Inf(-1), nil, ErrUnbounded
	}
	return sol.Objective, sol.Values(), nil
}

// Convert restates the problem of minimizing c·x subject to g·x ≤ h and a·x = b, with x free, in the form
// that [Simplex] takes. Either kind of constraint may be left out, with nil for both of its arguments.
//
// The new variables are p, q and s, in that order, where x = p − q and s holds the slacks of g. This is
// gonum's function, and panics if the sizes do not match.
func Convert(c []float64, g mat.Matrix, h []float64, a mat.Matrix, b []float64) (cNew []float64, aNew *mat.Dense, bNew []float64) {
	return gonum.Convert(c, g, h, a, b)
}

func invalid(format string, args ...any) error {
	return fmt.Errorf("%w: %s", simplex.ErrInvalidModel, fmt.Sprintf(format, args...))
}

func newModel(c []float64, a mat.Matrix, b []float64) (*simplex.Model, error) {
	if dense, ok := a.(*mat.Dense); a == nil || ok && dense == nil {
		return nil, invalid("A is nil")
	}
	if rows, cols := a.Dims(); rows != len(b) || cols != len(c) {
		return nil, invalid("A is %d by %d, but b has %d elements and c has %d", rows, cols, len(b), len(c))
	}
	m := simplex.NewModel()
	for _, rhs := range b {
		m.AddEqual("", rhs)
	}
	if sparse, ok := a.(mat.NonZeroDoer); ok {
		columns := make([][]simplex.Entry, len(c))
		sparse.DoNonZero(func(i, j int, v float64) { columns[j] = append(columns[j], m.Constraint(i).Times(v)) })
		for j, cost := range c {
			m.AddColumn("", cost, 0, simplex.Inf, columns[j]...)
		}
		return m, nil
	}
	column, entries := make([]float64, len(b)), make([]simplex.Entry, 0, len(b))
	for j, cost := range c {
		entries = entries[:0]
		for i, v := range mat.Col(column, j, a) {
			if v != 0 {
				entries = append(entries, m.Constraint(i).Times(v))
			}
		}
		m.AddColumn("", cost, 0, simplex.Inf, entries...)
	}
	return m, nil
}

// newBasis returns the basis of the given columns, or nil if there are none.
func newBasis(basic []int, rows, cols int) (*simplex.Basis, error) {
	if len(basic) == 0 {
		return nil, nil
	}
	if len(basic) != rows {
		return nil, invalid("initialBasic has %d elements, but A has %d rows", len(basic), rows)
	}
	b := &simplex.Basis{Vars: make([]simplex.BasisStatus, cols), Constraints: slices.Repeat([]simplex.BasisStatus{simplex.AtLower}, rows)}
	for _, j := range basic {
		if j < 0 || j >= cols {
			return nil, invalid("initialBasic holds %d, but A has %d columns", j, cols)
		}
		b.Vars[j] = simplex.Basic
	}
	return b, nil
}
