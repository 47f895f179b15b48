// Package lu factors a simplex basis, solves with it and keeps it up to date as columns are replaced.
//
// The basis B is m columns of [A I]. Factorize permutes it so that B = L·U with both factors truly
// triangular: a row's or column's place in that order is its slot. It hands the columns back in slot
// order, so a basis position is a slot too, and no solve has to permute anything. Vectors over the rows
// are indexed by slot; SlotOf and RowAt translate.
//
// The slots fall into four ranges: slack columns, other singletons, a sparse nucleus (markowitz.go)
// and a dense block (dense.go, densefactor.go).
//
// A Forrest–Tomlin update retires one slot and opens a new one past the end, with the new column of U
// and the row operation that keeps U triangular. Those lines form the border (border.go). Nothing is
// deleted: a retired slot has its inverse pivot set to zero, which discards whatever reaches it.
//
// Ftran solves B·x = b, and btran solves Bᵀ·y = c. Work is counted in units of one sparse entry.
package lu

import (
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/kernel"
)

const (
	// pivotThreshold is the least share of its column's largest entry that a pivot may have.
	// Lower keeps the factors sparser; higher keeps them more accurate.
	pivotThreshold = 0.1
	// strictThreshold is how far Tighten raises it.
	strictThreshold = 0.9
	// singularPivot is the magnitude below which a column counts as dependent on those before it.
	singularPivot = 1e-11
)

// Factors is the factorization of a basis.
type Factors struct {
	// SlotOf gives the slot of each row, and RowAt is its inverse. Factorize changes both.
	SlotOf, RowAt []int32
	// Interrupted, if set, is asked now and then during a long factorization whether to give up.
	Interrupted func() bool

	a         *lp.Matrix
	m         int
	threshold float64

	// Each factor is kept both ways so that every solve can skip zeros.
	lByCol, uByRow triangle
	lByRow, uByCol border
	inverse        []float64 // the scales of the lines of U before the border
	omitted        int       // the number of slack slots whose rows are left out (omit.go)
	slacks, firstL int       // the number of slack slots, and the first slot with a column in L
	block          denseBlock
	core           core

	updates, maxUpdates int
	slotAt              []int32 // the live slot of each basis position
	positionOf          []int32 // the basis position of each border slot, from m on
	addedCount          average // nonzeros in the columns and rows that updates add

	factorWork int
	singles    singletonPass
	nucleus    markowitz
}

// firstBorderRoom is the number of entries for each update that the border has room for before it first grows.
const firstBorderRoom = 6

// New returns factors for bases of the matrix a, which has m rows. Variable j is column j of a, and
// variable a.Lines()+i is the slack of row i.
func New(a *lp.Matrix, m int) *Factors {
	f := &Factors{a: a, threshold: pivotThreshold}
	f.Resize(m)
	return f
}

// Resize prepares for a matrix of m rows, in the memory that the factors have if it is enough. They are
// unusable until the next Factorize, and each vector has to be fitted again.
func (f *Factors) Resize(m int) {
	f.m, f.omitted, f.maxUpdates = m, 0, min(50+m/8, 8+m, 5000)
	size := m + f.maxUpdates
	f.SlotOf, f.RowAt, f.slotAt = lp.Resized(f.SlotOf, m), lp.Resized(f.RowAt, m), lp.Resized(f.slotAt, m)
	f.positionOf, f.inverse = lp.Resized(f.positionOf, f.maxUpdates), lp.Resized(f.inverse, m)
	f.lByCol.Lines, f.uByRow.Lines = lp.Resized(f.lByCol.Lines, m), lp.Resized(f.uByRow.Lines, m)
	for _, b := range [...]*border{&f.lByRow, &f.uByCol} {
		room := min(m/2, firstBorderRoom) * f.maxUpdates
		b.Lines, b.runStart = lp.Resized(b.Lines, size)[:m], lp.Resized(b.runStart, f.maxUpdates+1)[:0]
		b.Index, b.Value = lp.Resized(b.Index, room)[:0], lp.Resized(b.Value, room)[:0]
	}
}

// SetMatrix changes the matrix to one with the same rows, in which the basis is then given.
func (f *Factors) SetMatrix(a *lp.Matrix) { f.a = a }

// Tighten makes later factorizations more accurate and less sparse. It reports whether it could.
func (f *Factors) Tighten() bool {
	old := f.threshold
	f.threshold = min(3*old, strictThreshold)
	return f.threshold > old
}

// Updates returns the number of updates since the last factorization.
func (f *Factors) Updates() int { return f.updates }

// Full reports whether there is no room for another update.
func (f *Factors) Full() bool { return f.updates == f.maxUpdates }

// FactorWork returns the work that the last factorization took.
func (f *Factors) FactorWork() int { return f.factorWork }

// sized returns s with length n, reusing its memory if it can. The contents are arbitrary.
func sized[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n, n+n/2+kernel.FindRoom)
	}
	return s[:n]
}

// zeroed returns s with length n and every entry zero.
func zeroed[T any](s []T, n int) []T {
	s = sized(s, n)
	clear(s)
	return s
}
