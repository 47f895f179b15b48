package engine

import (
	"math"
	"slices"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/kernel"
)

const (
	// Sifting starts where there are siftRatio columns to a row, rho is usually siftDensity full, and
	// siftShare of the work goes into pivot rows.
	siftRatio, siftDensity, siftShare = 3, 0.1, 0.35
	// siftEnough is the share of the work in pivot rows at which the working set is small enough.
	siftEnough = 0.25
	// The working set starts with firstShare of the columns, and is given up beyond mostShare.
	firstShare, mostShare = 0.3, 0.6
	// The working set grows if more columns than this, per iteration, were missed by leaving them out,
	// and shrinks if fewer than a quarter as many were.
	toleratedMisses = 0.1
	// slightMiss is the wrong reduced cost up to which a column outside the working set has its cost
	// shifted instead of joining it.
	slightMiss = 1e-5
)

// sifter speeds up the dual method on wide problems. There the pivot row is most of the work, yet only
// the columns with small reduced costs stand a chance in the ratio test. So between two refactorizations
// the engine sees a working set of those, as if it were the whole problem, and the others stay at their
// bounds. At each refactorization all columns are priced and the set is chosen anew.
//
// The reduced cost of a column outside the set may have changed sign meanwhile. It then joins at its other
// bound, an artificial one if it has none, and the set grows until such misses are rare.
type sifter struct {
	set      workingSet
	share    float64 // of the nonbasic columns that the set should hold
	floor    float64 // under share, since a smaller set has lately proved too small
	limit    float64 // the reduced cost from which columns are left out
	strained bool    // a step has gone beyond limit
	sample   []float64

	// The counters as they stood at the last choice.
	iterations, work, rowWork int
	patience, wait            int // refactorizations to sit out after the set outgrew its use
}

// workingSet is some of the whole problem's columns, numbered from zero, and all its slacks.
type workingSet struct {
	columns
	member []int32 // the column of the whole problem that each one of the set is
	local  []int32 // the inverse of member
}

// sifting reports whether the engine sees a working set.
func (e *Engine) sifting() bool { return e.columns != &e.whole }

// sift chooses the working set for the coming iterations, which may be all columns.
func (d *dual) sift() {
	s := &d.sifter
	iterations, work, rowWork := d.Iterations-s.iterations, d.work-s.work, d.rowWork-s.rowWork
	s.iterations, s.work, s.rowWork = d.Iterations, d.work, d.rowWork
	if !d.sifting() {
		s.wait--
		wide := d.n >= siftRatio*d.m && d.rho.UsualCount() >= siftDensity*float64(d.m)
		if wide && s.wait <= 0 && iterations >= 10 && float64(rowWork) >= siftShare*float64(work) {
			s.share = firstShare
			d.narrow()
		}
		return
	}
	d.widen()
	misses := d.boxMisses()
	switch tolerated := toleratedMisses * float64(iterations); {
	case s.strained || float64(misses) > tolerated && iterations > 0:
		s.share *= 1.5
		s.floor = min(s.share, 0.2)
	case float64(misses) < tolerated/4 && float64(rowWork) > siftEnough*float64(work):
		s.share = max(0.7*s.share, s.floor, float64(d.m)/float64(d.n))
	}
	s.strained = false
	s.floor *= 0.97
	if s.share > mostShare {
		s.sitOut()
		return
	}
	d.narrow()
}

// sitOut keeps all columns in the engine for longer each time.
func (s *sifter) sitOut() {
	s.patience += s.patience/2 + 1
	s.wait = s.patience
}

// narrow swaps a working set into the engine: the basic columns, and those nearest to entering.
func (d *dual) narrow() {
	s := &d.sifter
	set := &s.set
	limit := s.cutoff(d.Engine, s.share)
	s.limit = limit
	set.member, set.local = sized(set.member, d.n+1), sized(set.local, d.n)
	count := 0
	for j, move := range d.move[:d.n] {
		set.member[count], set.local[j] = int32(j), int32(count)
		fixed := kernel.One(move == 0) &^ kernel.One(d.status[j] == lp.Basic) &^ kernel.One(d.status[j] == lp.Free)
		count += kernel.One(float64(move)*d.reducedCost[j] <= limit) &^ fixed
	}
	set.member = set.member[:count]
	set.gather(&d.whole, set.member)

	d.outside = sized(d.outside, d.m)
	clear(d.outside)
	for j, v := range d.value[:d.n] {
		if k := int(set.local[j]); v != 0 && (k == count || int(set.member[k]) != j) {
			d.form.A.AddLine(j, v, d.outside)
			set.form.Offset += v * d.form.Cost[j] * d.form.CostUnit
		}
	}
	for i, j := range d.basic {
		if int(j) < d.n {
			d.basic[i] = set.local[j]
		} else {
			d.basic[i] = j - int32(d.n-count)
		}
	}
	d.siftWork = d.form.A.Nonzeros() + 8*d.n + 10*set.form.A.Nonzeros() + 30*count
	d.work += d.siftWork
	d.use(&set.columns)
	d.ratio.columns = d.columns
}

// cutoff estimates from a sample the reduced cost below which a share of the columns lies.
func (s *sifter) cutoff(e *Engine, share float64) float64 {
	const samples = 256
	s.sample = append(s.sample[:0], 0)
	for range samples {
		if j := int(e.random.next() * float64(e.n)); e.move[j] != 0 {
			s.sample = append(s.sample, math.Abs(e.reducedCost[j]))
		}
	}
	slices.Sort(s.sample)
	return s.sample[min(int(share*float64(len(s.sample)))+1, len(s.sample)-1)]
}

// gather makes c the given columns of whole, and its slacks.
func (c *columns) gather(whole *columns, member []int32) {
	c.m, c.n, c.form.CostUnit, c.form.Offset = whole.m, len(member), whole.form.CostUnit, whole.form.Offset
	n := whole.n
	c.form.Cost, c.cost = gather(c.form.Cost, whole.form.Cost, member, n), gather(c.cost, whole.cost, member, n)
	c.form.Lower, c.lower = gather(c.form.Lower, whole.form.Lower, member, n), gather(c.lower, whole.lower, member, n)
	c.form.Upper, c.upper = gather(c.form.Upper, whole.form.Upper, member, n), gather(c.upper, whole.upper, member, n)
	c.status, c.move = gather(c.status, whole.status, member, n), gather(c.move, whole.move, member, n)
	c.value, c.reducedCost = gather(c.value, whole.value, member, n), sized(c.reducedCost, c.m+c.n)

	a := &c.form.A
	a.Start = sized(a.Start, c.n+1)
	a.Start[0] = 0
	for k, j := range member {
		a.Start[k+1] = a.Start[k] + whole.form.A.Start[j+1] - whole.form.A.Start[j]
	}
	a.Index, a.Value = sized(a.Index, int(a.Start[c.n])), sized(a.Value, int(a.Start[c.n]))
	for k, j := range member {
		index, value := whole.form.A.Line(int(j))
		copy(a.Index[a.Start[k]:], index)
		copy(a.Value[a.Start[k]:], value)
	}
	c.row.reset(c)
}

// gather returns the members' entries of from, followed by those from n on, in to's memory if they fit.
func gather[T any](to, from []T, member []int32, n int) []T {
	return append(lp.Picked(sized(to, len(member)+len(from)-n), from, member), from[n:]...)
}

// spread is the reverse of gather.
func spread[T any](to, from []T, member []int32) {
	for k, j := range member {
		to[j] = from[k]
	}
	slacks := from[len(member):]
	copy(to[len(to)-len(slacks):], slacks)
}

// sized returns s with length n, reusing its memory if it can, and otherwise with room to grow again in
// proportion to what it had. The contents are arbitrary.
func sized[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n, n+lp.Spare(n)+cap(s)/2)
	}
	return s[:n]
}

// widen swaps the whole problem back into the engine, and prices it.
func (d *dual) widen() {
	if !d.sifting() {
		return
	}
	d.use(&d.whole)
	d.ratio.columns = d.columns
	d.outside, d.siftWork = d.outside[:0], 0
	set := &d.sifter.set
	spread(d.cost, set.cost, set.member)
	spread(d.status, set.status, set.member)
	spread(d.move, set.move, set.member)
	spread(d.value, set.value, set.member)
	for i, j := range d.basic {
		if int(j) < set.n {
			d.basic[i] = set.member[j]
		} else {
			d.basic[i] = j + int32(d.n-set.n)
		}
	}
	d.row.invalidate()
	copy(d.reducedCost, d.cost)
	for i := range d.m {
		if y := set.cost[set.n+i] - set.reducedCost[set.n+i]; y != 0 {
			d.row.addWholeRow(d.reducedCost, i, -y)
		}
	}
}

// boxMisses counts the columns whose reduced costs have turned, and gives each a second bound to flip to.
// It takes back the artificial bounds that are not in use.
func (d *dual) boxMisses() (misses int) {
	d.dropArtificialBounds(false)
	size := 0.0
	for _, v := range d.basicValue {
		size += math.Abs(v)
	}
	size = 1 + size/float64(d.m)
	for j, move := range d.move[:d.n] {
		violation := -float64(move) * d.reducedCost[j]
		if violation <= d.dualTolerance {
			continue
		}
		if violation < slightMiss {
			d.shiftCost(j, float64(move)*d.margin())
			continue
		}
		if misses++; !d.boxed(j) {
			d.artificial = append(d.artificial, int32(j))
			d.lower[j], d.upper[j] = max(d.lower[j], d.value[j]-size), min(d.upper[j], d.value[j]+size)
		}
	}
	return misses
}

// dropArtificialBounds gives variables their true bounds again: all, or those not resting on an artificial one.
// Those that are resting on one are moved further out.
func (d *dual) dropArtificialBounds(all bool) {
	kept := d.artificial[:0]
	for _, j := range d.artificial {
		if v := d.value[j]; !all && d.status[j] != lp.Basic && v != d.form.Lower[j] && v != d.form.Upper[j] {
			if span := d.upper[j] - d.lower[j]; d.status[j] == lp.AtUpper {
				d.upper[j] += span
			} else {
				d.lower[j] -= span
			}
			kept = append(kept, j)
		} else {
			d.lower[j], d.upper[j] = d.form.Lower[j], d.form.Upper[j]
		}
		if d.status[j] != lp.Basic {
			d.rest(int(j), d.status[j])
		}
	}
	d.artificial = kept
}
