// Package domain keeps the bounds of the columns as a search narrows and widens them, draws their consequences
// along the rows, and learns from the contradictions that it meets.
//
// A literal is a column or its negative, so that every bound is a lower bound on a literal, and every row is
// one or two inequalities Σ coefficient·literal ≤ limit with positive coefficients. The trail lists the changes
// in order, each with its reason, and is cut into levels. Changes at level zero are global and for good.
package domain

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/control"
)

// Literal is 2j for column j, and 2j+1 for its negative.
type Literal int32

// Plus returns the literal of column j itself.
func Plus(j int) Literal { return Literal(2 * j) }

// Minus returns the literal of the negative of column j.
func Minus(j int) Literal { return Literal(2*j + 1) }

// Signed returns the literal of column j times a factor that is not zero, but for the size of that factor.
func Signed(j int, factor float64) Literal {
	if factor < 0 {
		return Minus(j)
	}
	return Plus(j)
}

// Times returns the literal with the sign of another applied to it.
func (l Literal) Times(other Literal) Literal { return l ^ other&1 }

// Column returns the column of the literal.
func (l Literal) Column() int { return int(l >> 1) }

// Opposite returns the negative of the literal.
func (l Literal) Opposite() Literal { return l ^ 1 }

// Sign returns the factor that turns the column into the literal.
func (l Literal) Sign() float64 { return float64(1 - 2*(l&1)) }

// True returns the bound that sets a binary column: to 1 for its own literal, and to 0 for its negative.
func (l Literal) True() Bound { return Bound{l, float64(1 - l&1)} }

// Truth returns how true the literal of a binary column is at x, from 0 to 1.
func (l Literal) Truth(x []float64) float64 { return float64(l&1) + l.Sign()*x[l>>1] }

// Bound says that a literal is at least Value.
type Bound struct {
	Literal Literal
	Value   float64
}

// AtLeast returns the lower bound v on column j.
func AtLeast(j int, v float64) Bound { return Bound{Plus(j), v} }

// AtMost returns the upper bound v on column j.
func AtMost(j int, v float64) Bound { return Bound{Minus(j), -v} }

// Negated returns the bound that holds where b, which is on an integer column, does not.
func (b Bound) Negated() Bound { return Bound{b.Literal.Opposite(), 1 - b.Value} }

// Violation returns by how much x falls short of the bound.
func (b Bound) Violation(x []float64) float64 { return b.Value - b.Literal.Sign()*x[b.Literal>>1] }

// Domain is the bounds of a problem that is to be minimized.
type Domain struct {
	Problem *lp.Problem
	Meter   *control.Meter

	local, global []float64 // by literal
	latest        []int32   // the place on the trail of each literal's last change above level zero, or none
	trail         []change
	levels        []int32 // where each level from one on starts
	empty         bool    // level zero is contradictory

	changed   []int32 // the columns whose binding bounds have changed since TakeChanged
	isChanged []bool

	rowSet
	nogoodSet
	proofSet
	switchSet
	analysis
}

// A change is an entry of the trail.
type change struct {
	Bound
	old      float64
	previous int32 // the literal's change before this one, or none
	reason   reason
}

// A reason is the number of an inequality, the complement of that of a nogood, an inference from a switch, or decided.
type reason int32

const (
	none           = -1
	decided reason = math.MinInt32
)

// New returns the domain of p, which has the given rows and whole bounds on its integer columns.
func New(p *lp.Problem, rows []lp.Row, meter *control.Meter) *Domain {
	n := p.Cols()
	d := &Domain{
		Problem: p, Meter: meter,
		local: make([]float64, 2*n), latest: make([]int32, 2*n), isChanged: make([]bool, n),
	}
	for j := range n {
		d.local[Plus(j)], d.local[Minus(j)] = p.ColLower[j], -p.ColUpper[j]
		d.latest[Plus(j)], d.latest[Minus(j)] = none, none
		d.empty = d.empty || p.ColLower[j] > p.ColUpper[j]
	}
	d.global = append(d.global, d.local...)
	d.loadRows(rows)
	d.loadSwitches()
	return d
}

// Lower returns the lower bound of column j.
func (d *Domain) Lower(j int) float64 { return d.local[2*j] }

// Upper returns the upper bound of column j.
func (d *Domain) Upper(j int) float64 { return 0 - d.local[2*j+1] }

// Least returns the lower bound of a literal.
func (d *Domain) Least(l Literal) float64 { return d.local[l] }

// Global returns the bounds of column j at level zero.
func (d *Domain) Global(j int) (lower, upper float64) { return d.global[2*j], 0 - d.global[2*j+1] }

// GlobalLeast returns the lower bound of a literal at level zero.
func (d *Domain) GlobalLeast(l Literal) float64 { return d.global[l] }

// Bounds returns the bounds of column j.
func (d *Domain) Bounds(j int) (lower, upper float64) { return d.Lower(j), d.Upper(j) }

// IsFixed reports whether column j has only one value left.
func (d *Domain) IsFixed(j int) bool { return d.local[2*j]+d.local[2*j+1] >= 0 }

// IsBinary reports whether column j is an integer between 0 and 1 at level zero.
func (d *Domain) IsBinary(j int) bool {
	return d.global[2*j] == 0 && d.global[2*j+1] == -1 && d.Problem.Integer[j]
}

// Holds reports whether the bounds imply b.
func (d *Domain) Holds(b Bound) bool { return d.local[b.Literal] >= b.Value }

// Excludes reports whether the bounds contradict b.
func (d *Domain) Excludes(b Bound) bool { return -d.local[b.Literal.Opposite()] < b.Value }

// Level returns the number of levels above zero.
func (d *Domain) Level() int { return len(d.levels) }

// Changes returns the length of the trail.
func (d *Domain) Changes() int { return len(d.trail) }

// GlobalChanges returns the length of the part of the trail that is at level zero.
func (d *Domain) GlobalChanges() int { return d.ChangesUpTo(0) }

// ChangesUpTo returns the length that the trail has after backtracking to a level.
func (d *Domain) ChangesUpTo(level int) int {
	if level < len(d.levels) {
		return int(d.levels[level])
	}
	return len(d.trail)
}

// Change returns an entry of the trail.
func (d *Domain) Change(k int) Bound { return d.trail[k].Bound }

// Push opens a level.
func (d *Domain) Push() { d.levels = append(d.levels, int32(len(d.trail))) }

// Assume adds a bound to the current level, without propagating it. It reports false if it is excluded.
func (d *Domain) Assume(b Bound) bool {
	if d.Excludes(b) {
		d.conflict = decided
		d.empty = d.empty || len(d.levels) == 0
		return false
	}
	if !d.Holds(b) {
		d.set(b, decided)
	}
	return true
}

// AssumeAll adds bounds to the current level and propagates them. It reports false on a contradiction.
func (d *Domain) AssumeAll(bounds []Bound) bool {
	for _, b := range bounds {
		if !d.Assume(b) {
			return false
		}
	}
	return d.Propagate()
}

// Try opens a level with b and propagates it. It reports false on a contradiction.
func (d *Domain) Try(b Bound) bool {
	d.Push()
	return d.Assume(b) && d.Propagate()
}

func (d *Domain) set(b Bound, why reason) {
	l := b.Literal
	old := d.local[l]
	d.trail = append(d.trail, change{b, old, d.latest[l], why})
	d.local[l] = b.Value
	if len(d.levels) == 0 {
		d.global[l] = b.Value
	} else {
		d.latest[l] = int32(len(d.trail) - 1)
	}
	d.noteChanged(l.Column())
	d.raise(l, old, b.Value)
}

// Backtrack undoes the levels above the given one.
func (d *Domain) Backtrack(level int) {
	if level >= len(d.levels) {
		return
	}
	start := int(d.levels[level])
	for k := len(d.trail) - 1; k >= start; k-- {
		c := &d.trail[k]
		d.noteChanged(c.Literal.Column())
		d.local[c.Literal], d.latest[c.Literal] = c.old, c.previous
		d.lower(c.Literal, c.Value, c.old)
	}
	d.trail, d.levels, d.watched = d.trail[:start], d.levels[:level], min(d.watched, start)
	d.inferred = min(d.inferred, start)
	d.clearQueue()
}

// Propagate draws the consequences of the changes so far. It reports false on a contradiction, from which
// Learn can then learn. If the meter or its budget stops it, it leaves some undrawn.
func (d *Domain) Propagate() bool {
	ok := !d.empty && d.reviewNogoods()
	for end := d.Meter.Work + d.budget; ok && d.Meter.Within(end); {
		if d.watched < len(d.trail) {
			ok = d.propagateNogoods()
		} else if d.triggered != nil && d.inferred < len(d.trail) {
			ok = d.propagateSwitches()
		} else if i, found := d.dequeue(); found {
			ok = d.propagateRow(i)
		} else {
			break
		}
	}
	d.empty = d.empty || !ok && len(d.levels) == 0
	return ok
}

func (d *Domain) noteChanged(j int) {
	if !d.isChanged[j] && d.IsBinding(j) {
		d.isChanged[j] = true
		d.changed = append(d.changed, int32(j))
	}
}

// IsBinding reports whether a relaxation is to have the bounds of column j: if it is integer, switched or fixed. Other
// bounds follow from the rows, and would only make it more degenerate.
func (d *Domain) IsBinding(j int) bool {
	return d.Problem.Integer[j] || d.Lower(j) == d.Upper(j) || d.isSwitched != nil && d.isSwitched[j]
}

// TakeChanged returns the columns whose binding bounds may have changed since the last call. The slice is
// valid until the next change.
func (d *Domain) TakeChanged() []int32 {
	list := d.changed
	for _, j := range list {
		d.isChanged[j] = false
	}
	d.changed = list[:0]
	return list
}

// IsWorthSetting reports whether a bound on an integer column takes enough off its global range to be worth the
// trouble. One with few values left always does.
func (d *Domain) IsWorthSetting(b Bound) bool {
	left, now := -d.global[b.Literal.Opposite()]-b.Value, -d.global[b.Literal.Opposite()]-d.global[b.Literal]
	return left < now && (left <= fewValues || left < now/2 && left < largestDeduced)
}

// Narrowed returns the problem with the current bounds.
func (d *Domain) Narrowed() *lp.Problem { return d.problemWithin(d.Bounds) }

// NarrowedGlobally returns the problem with the bounds of level zero.
func (d *Domain) NarrowedGlobally() *lp.Problem { return d.problemWithin(d.Global) }

func (d *Domain) problemWithin(bounds func(j int) (lower, upper float64)) *lp.Problem {
	q := *d.Problem
	q.ColLower, q.ColUpper = make([]float64, q.Cols()), make([]float64, q.Cols())
	for j := range q.Cost {
		q.ColLower[j], q.ColUpper[j] = bounds(j)
	}
	return &q
}
