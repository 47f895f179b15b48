package lu

import (
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/kernel"
)

// Vector is the right-hand side of a solve and then its result: a dense array with the list of its
// nonzeros. It remembers how dense its results tend to be, so each kind of solve should keep its own.
// Solves on different vectors may run at the same time.
type Vector struct {
	Value []float64
	Index []int32

	work, borderWork int
	usualWork        average

	marks                []uint64
	hyper                kernel.Hypersparse
	halfCount, fullCount average // nonzeros half-way through a solve, and at its end

	// partial says that a solve waits for Complete, with its first inBorder entries still in the border.
	partial  bool
	inBorder int

	// half is the last solve as it stood between the two factors, kept for Update if keepHalf is set.
	keepHalf  bool
	halfIndex []int32
	halfValue []float64

	_ [64]byte // keeps two vectors that two cores work on off one cache line
}

// NewVector returns a zero vector.
func (f *Factors) NewVector() *Vector {
	v := &Vector{}
	f.Fit(v)
	return v
}

// NewPivotVector returns a zero vector for the solves whose results go into Update.
func (f *Factors) NewPivotVector() *Vector {
	v := &Vector{keepHalf: true}
	f.Fit(v)
	return v
}

// Fit makes v a zero vector of the size that the factors need.
func (f *Factors) Fit(v *Vector) {
	size := f.m + f.maxUpdates
	v.Value, v.Index, v.marks = lp.Resized(v.Value, size), lp.Resized(v.Index, size+1)[:0], lp.Resized(v.marks, size/64+1)
	if v.keepHalf {
		v.halfIndex, v.halfValue = lp.Resized(v.halfIndex, size)[:0], lp.Resized(v.halfValue, size)[:0]
	}
}

// Clear sets the vector to zero.
func (v *Vector) Clear() {
	if len(v.Index) > len(v.Value)/16 {
		clear(v.Value)
	} else {
		for _, i := range v.Index {
			v.Value[i] = 0
		}
	}
	v.Index = v.Index[:0]
}

// Set gives a value to entry i, which is not yet listed.
func (v *Vector) Set(i int32, value float64) {
	v.Value[i] = value
	v.Index = append(v.Index, i)
}

// Add adds to entry i.
func (v *Vector) Add(i int32, value float64) {
	v.Index = kernel.AddListed(v.Value, v.Index, i, value)
}

// Relist rebuilds the list of nonzeros after Value has been written directly.
func (v *Vector) Relist() { v.Index = kernel.Nonzeros(v.Index, v.Value) }

// CopyFrom makes v equal to w.
func (v *Vector) CopyFrom(w *Vector) {
	if len(w.Index) > len(w.Value)/8 {
		copy(v.Value, w.Value)
	} else {
		v.Clear()
		for _, i := range w.Index {
			v.Value[i] = w.Value[i]
		}
	}
	v.Index = append(v.Index[:0], w.Index...)
}

// SquaredNorm returns the sum of the squares of the entries.
func (v *Vector) SquaredNorm() (sum float64) {
	if len(v.Index) > len(v.Value)/8 {
		return kernel.Dot(v.Value, v.Value)
	}
	for _, i := range v.Index {
		sum += v.Value[i] * v.Value[i]
	}
	return sum
}

// UsualCount returns the running average of the number of nonzeros in the vector's results.
func (v *Vector) UsualCount() float64 { return float64(v.fullCount) }

// UsualWork returns the running average of the work of the vector's solves.
func (v *Vector) UsualWork() float64 { return float64(v.usualWork) }

// TakeWork returns the work of the last solve, and the part of it that a fresh factorization would have saved.
func (v *Vector) TakeWork() (work, borderWork int) {
	work, borderWork, v.work, v.borderWork = v.work, v.borderWork, 0, 0
	v.usualWork.add(work)
	return work, borderWork
}

// average is a running average that forgets in about twenty samples.
type average float64

func (a *average) add(count int) { *a += 0.05 * (average(count) - *a) }
