package lu

import "github.com/simplex/simplex/internal/kernel"

// Vector is the right-hand side of a solve and then its result: a dense array with the list of its
// nonzeros. It remembers how dense its results tend to be, so each kind of solve should keep its own.
// Solves on different vectors may run at the same time.
type Vector struct {
	Value []float64
	Index []int32

	// Work is the work of the solves since the caller last reset it, and BorderWork the part of it
	// that a fresh factorization would have saved.
	Work, BorderWork int

	marks                []uint64
	walk                 kernel.Walk
	halfCount, fullCount average // nonzeros half-way through a solve, and at its end

	// half is the last solve as it stood between the two factors, kept for Update if keepHalf is set.
	keepHalf  bool
	halfIndex []int32
	halfValue []float64
}

// NewVector returns a zero vector.
func (f *Factors) NewVector() *Vector {
	size := f.m + f.maxUpdates
	return &Vector{Value: make([]float64, size), Index: make([]int32, 0, size+1), marks: make([]uint64, size/64+1)}
}

// NewPivotVector returns a zero vector for the solves whose results go into Update.
func (f *Factors) NewPivotVector() *Vector {
	v := f.NewVector()
	v.keepHalf = true
	return v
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

// CopyFrom makes v equal to w, and returns the sum of the squares of the entries.
func (v *Vector) CopyFrom(w *Vector) (squares float64) {
	if len(w.Index) > len(w.Value)/8 {
		copy(v.Value, w.Value)
		squares = kernel.Dot(w.Value, w.Value)
	} else {
		v.Clear()
		for _, i := range w.Index {
			x := w.Value[i]
			v.Value[i] = x
			squares += x * x
		}
	}
	v.Index = append(v.Index[:0], w.Index...)
	return squares
}

// UsualCount returns the running average of the number of nonzeros in the vector's results.
func (v *Vector) UsualCount() float64 { return float64(v.fullCount) }

// average is a running average that forgets in about twenty samples.
type average float64

func (a *average) add(count int) { *a += 0.05 * (average(count) - *a) }
