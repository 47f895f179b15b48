package engine

import (
	"math"
	"slices"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/kernel"
)

// dualRatio is the bound-flipping ratio test with Harris' tolerance.
//
// As the dual step grows, reduced costs reach zero one after another. At each such breakpoint the
// variable could enter; if it is boxed it can instead flip to its other bound, which repairs part of the
// leaving row's violation, and the step goes on while some violation is left. Breakpoints within the
// tolerance of each other form a group, in which the largest pivot is preferred.
type dualRatio struct {
	flips []int32 // the variables that the last test passed

	*columns
	*tolerances
	filter    kernel.RatioFilter
	violation float64
	points    []breakpoint
	relief    float64 // the violation that flipping all the points would repair
	pruneAt   int
	groups    []group
	free      []int32 // the nonbasic free variables, and some that have entered since
	chunk     []int32
}

func newDualRatio(c *columns, tol *tolerances) dualRatio {
	room := min(len(c.status), selectChunk)
	ints := make([]int32, 2*room)
	return dualRatio{
		columns: c, tolerances: tol,
		chunk: cut(&ints, room), flips: ints[:0], points: make([]breakpoint, 0, room), groups: make([]group, 0, room/4),
	}
}

// breakpoint is the step at which a variable's reduced cost or value reaches its limit.
type breakpoint struct {
	step  float64
	pivot float64 // positive
	index int32
}

// group is the breakpoints up to end, since the group before; best has the largest pivot among them.
type group struct{ end, best int }

// selectChunk is the most entries of a dense pivot row filtered with one bound on the step.
const selectChunk = 1024

// pivotShare is the least share of the largest pivot on offer that is worth a longer step.
const pivotShare = 0.5

// rowNoise is the size, relative to rho, up to which an entry of the pivot row is rounding error. It matters
// on an infeasible problem, where rho can grow huge and pivots on noise would lead past the proof.
const rowNoise = 1e-13

// minPivot returns the smallest pivot to accept. It grows as updates wear down the accuracy of the factors.
func (e *Engine) minPivot() float64 {
	switch updates := e.factors.Updates(); {
	case updates == 0:
		return 1e-9
	case updates < 20:
		return 3e-8
	default:
		return 1e-6
	}
}

func (t *dualRatio) listFree() {
	t.free = t.free[:0]
	for j, p := range t.status {
		if p == lp.Free {
			t.free = append(t.free, int32(j))
		}
	}
}

// choose returns the entering variable for the pivot row, whose basic variable is beyond its bound by
// violation, and whose rho has the given norm, and fills t.flips. It reports false if nothing can repair
// the violation.
func (t *dualRatio) choose(violation, norm, minPivot float64) (entering int, ok bool) {
	t.filter = kernel.RatioFilter{
		Sign: math.Copysign(1, violation), MaxStep: math.MaxFloat32, MinPivot: max(minPivot, rowNoise*norm),
	}
	t.violation, t.points, t.flips = math.Abs(violation), t.points[:0], t.flips[:0]
	t.relief, t.pruneAt = 0, leastPruned
	t.collect()
	points := t.points[:moveToFront(t.points, t.filter.MaxStep)]
	if !t.formGroups(points) {
		return 0, false
	}

	largest := 0.0
	for _, g := range t.groups {
		largest = max(largest, points[g.best].pivot)
	}
	last := len(t.groups) - 1
	for points[t.groups[last].best].pivot < min(pivotShare*largest, 1) {
		last--
	}
	if last > 0 {
		for _, p := range points[:t.groups[last-1].end] {
			t.flips = append(t.flips, p.index)
		}
	}
	return int(points[t.groups[last].best].index), true
}

// work returns the work of the last test.
func (t *dualRatio) work() int { return 20 * len(t.points) }

// collect gathers the breakpoints. One that cannot be passed bounds the step, which rules out most of
// the pivot row at a glance.
func (t *dualRatio) collect() {
	alpha := t.row.value
	if !t.row.dense {
		anyFree := len(t.free) > 0
		for _, j := range t.row.index {
			if t.filter.Keeps(alpha[j], t.reducedCost[j], t.move[j]) {
				t.add(j, float64(t.move[j]))
			} else if anyFree {
				t.addIfFree(j)
			}
		}
		return
	}
	for _, j := range t.free {
		t.addIfFree(j)
	}
	t.chunk = sized(t.chunk, min(len(alpha), selectChunk))
	for from, size := 0, 64; from < len(alpha); from, size = from+size, min(2*size, selectChunk) {
		to := min(from+size, len(alpha))
		for _, j := range t.filter.Select(t.chunk, alpha[from:to], t.reducedCost[from:to], t.move[from:to]) {
			j += int32(from)
			t.add(j, float64(t.move[j]))
		}
	}
}

func (t *dualRatio) addIfFree(j int32) {
	if alpha := t.row.value[j]; t.status[j] == lp.Free && math.Abs(alpha) > t.filter.MinPivot {
		t.add(j, math.Copysign(1, alpha*t.filter.Sign))
	}
}

func (t *dualRatio) add(j int32, move float64) {
	pivot := math.Abs(t.row.value[j])
	p := breakpoint{move * t.reducedCost[j] / pivot, pivot, j}
	if p.step > t.filter.MaxStep {
		return
	}
	t.points = append(t.points, p)
	relief := pivot * (t.upper[j] - t.lower[j])
	if t.relief += relief; relief >= t.violation {
		if reach := p.reach(t.dualTolerance); reach < t.filter.MaxStep {
			t.filter.MaxStep = reach
		}
	}
	if len(t.points) >= t.pruneAt && t.relief >= t.violation {
		t.prune()
	}
}

// leastPruned is the number of breakpoints from which it pays to drop those that the step cannot reach.
const leastPruned = 48

// prune bounds the step by the breakpoints so far, which together use up the violation. That matters where
// all variables are boxed, so that no single one does.
func (t *dualRatio) prune() {
	if t.formGroups(t.points) {
		last := t.groups[len(t.groups)-1]
		longest := t.points[last.best].reach(t.dualTolerance)
		for _, p := range t.points[:last.end] {
			longest = max(longest, p.step)
		}
		t.filter.MaxStep = min(t.filter.MaxStep, longest)
		t.points = t.points[:moveToFront(t.points, t.filter.MaxStep)]
	}
	t.pruneAt = 3*len(t.points) + leastPruned
}

// reach returns the longest step that takes the breakpoint's variable no further than the tolerance
// beyond its limit.
func (p *breakpoint) reach(tolerance float64) float64 {
	if reach := p.step + tolerance/p.pivot; reach > 0 {
		return reach
	}
	return 0
}

// formGroups orders the points into groups until the violation is used up, and reports whether it is.
func (t *dualRatio) formGroups(points []breakpoint) bool {
	t.groups = t.groups[:0]
	left, sorted := t.violation, 0
	for start := 0; start < len(points) && left > 0; {
		// The first group, often the only one, is found by scanning; the others in sorted order.
		end := start
		if start == 0 {
			end = splitGroup(points, t.dualTolerance)
			sorted = end
		} else {
			for reach := lp.Inf; end < len(points); end++ {
				if end == sorted {
					sorted += sortLeast(points[sorted:], max(sorted, 8))
				}
				if points[end].step > reach {
					break
				}
				reach = min(reach, points[end].reach(t.dualTolerance))
			}
		}
		best := start
		for k := start; k < end; k++ {
			p := &points[k]
			left -= p.pivot * (t.upper[p.index] - t.lower[p.index])
			if p.pivot > points[best].pivot {
				best = k
			}
		}
		t.groups = append(t.groups, group{end, best})
		start = end
	}
	return len(t.groups) > 0 && left <= t.primalTolerance
}

// splitGroup moves to the front the points that can be reached without taking any beyond the tolerance,
// and returns their number.
func splitGroup(points []breakpoint, tolerance float64) int {
	reach := lp.Inf
	for k := range points {
		if r := points[k].reach(tolerance); r < reach {
			reach = r
		}
	}
	return moveToFront(points, reach)
}

func moveToFront(points []breakpoint, step float64) (count int) {
	for k, p := range points {
		points[k] = points[count]
		points[count] = p
		count += kernel.One(p.step <= step)
	}
	return count
}

// sortLeast sorts some of the least points to the front, about want of them, and returns their number.
func sortLeast(points []breakpoint, want int) int {
	for len(points) > 2*want {
		a, b, c := points[0].step, points[len(points)/2].step, points[len(points)-1].step
		count := moveToFront(points, max(min(a, b), min(max(a, b), c)))
		if count == len(points) || count == 0 {
			break
		}
		points = points[:count]
	}
	slices.SortFunc(points, func(a, b breakpoint) int { return kernel.One(a.step > b.step) - kernel.One(a.step < b.step) })
	return len(points)
}
