package domain

import (
	"cmp"
	"math"
	"slices"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/safe"
)

const (
	// largestDeduced is the size of the largest bound worth deducing.
	largestDeduced = 1e9
	// A bound on a continuous column, or on an integer with more than fewValues left, is worth deducing
	// if it takes leastGain off the range. Two rows could otherwise creep towards each other for ever.
	fewValues, leastGain = 100, 0.05
	// One call of Propagate may do budgetPerTerm of work for each term of the rows, and leastBudget more.
	budgetPerTerm, leastBudget = 200, 20_000
)

// rowSet is the inequalities. The first is the objective's, whose limit is the cutoff.
type rowSet struct {
	rows   []inequality
	states []rowState
	uses   [][]use // by literal
	queue  []int32
	head   int
	cutoff float64
	budget int
}

type inequality struct {
	terms []term // by falling span
	limit float64
}

type term struct {
	literal     Literal
	span        float32 // at least the coefficient times the global range
	coefficient float64
}

type use struct {
	row         int32
	coefficient float64
}

// rowState is kept up to date by differences, which gathers rounding errors. So it only tells when a row is
// worth a look, and is computed afresh before anything is concluded from it.
type rowState struct {
	slack     float64 // the limit less the finite terms at their least
	reach     float32 // the largest span; with more slack than that nothing follows
	unbounded int32   // the number of other terms
	queued    bool
}

func (s *rowState) mayPropagate() bool { return s.slack < float64(s.reach) && s.unbounded <= 1 }

func (d *Domain) loadRows(rows []lp.Row) {
	objective := d.Problem.ObjectiveRow()
	size, count := len(objective.Index), 1
	eachSide(rows, func(row *lp.Row, _, _ float64) {
		size += len(row.Index)
		count++
	})
	terms, counts := make([]term, 0, size), make([]int32, len(d.local))
	d.rows, d.states, d.cutoff = make([]inequality, 0, count), make([]rowState, count), lp.Inf
	add := func(row *lp.Row, sign, limit float64) {
		from := len(terms)
		terms = d.appendTerms(terms, row, sign)
		for _, t := range terms[from:] {
			counts[t.literal]++
		}
		d.rows = append(d.rows, inequality{terms[from:], limit})
	}
	add(objective, 1, lp.Inf)
	eachSide(rows, add)

	uses := make([]use, size)
	d.uses = make([][]use, len(d.local))
	for l, count := range counts {
		d.uses[l], uses = uses[:0:count], uses[count:]
	}
	for i := range d.rows {
		d.link(int32(i))
	}
	d.firstProof, d.ownUses = len(d.rows), counts
	d.budget = leastBudget + budgetPerTerm*size
	d.Meter.Work += 20*size + 4*len(d.local)
}

// eachSide calls visit for each finite side of the rows, as sign·row ≤ limit.
func eachSide(rows []lp.Row, visit func(row *lp.Row, sign, limit float64)) {
	for i := range rows {
		row := &rows[i]
		if row.Upper < lp.Inf {
			visit(row, 1, row.Upper)
		}
		if row.Lower > -lp.Inf {
			visit(row, -1, -row.Lower)
		}
	}
}

func (d *Domain) appendTerms(terms []term, row *lp.Row, sign float64) []term {
	for k, j := range row.Index {
		l, a := Plus(int(j)), sign*row.Value[k]
		if a < 0 {
			l, a = l.Opposite(), -a
		}
		terms = append(terms, term{l, roundedUp(-a * (d.global[l] + d.global[l.Opposite()])), a})
	}
	return terms
}

func roundedUp(v float64) float32 {
	if v > math.MaxFloat32 {
		return float32(lp.Inf)
	}
	rounded := float32(v)
	if float64(rounded) < v {
		return math.Nextafter32(rounded, float32(lp.Inf))
	}
	return rounded
}

// link puts inequality i to work.
func (d *Domain) link(i int32) {
	terms := d.rows[i].terms
	slices.SortFunc(terms, func(a, b term) int { return cmp.Compare(b.span, a.span) })
	for _, t := range terms {
		d.uses[t.literal] = append(d.uses[t.literal], use{i, t.coefficient})
	}
	if len(terms) > 0 {
		d.states[i].reach = terms[0].span
	}
	d.recompute(i)
	d.enqueue(i)
}

// Cutoff returns the largest objective that is still of interest.
func (d *Domain) Cutoff() float64 { return d.cutoff }

// SetCutoff lowers it.
func (d *Domain) SetCutoff(cutoff float64) {
	if cutoff < d.cutoff {
		d.cutoff, d.rows[0].limit = cutoff, cutoff-d.Problem.Offset
		d.recompute(0)
		d.enqueue(0)
	}
}

// Locks returns the number of inequalities, the objective's and the proofs apart, that can stop a literal from rising.
func (d *Domain) Locks(l Literal) int {
	uses := d.uses[l][:d.ownUses[l]]
	if len(uses) > 0 && uses[0].row == 0 {
		return len(uses) - 1
	}
	return len(uses)
}

// raise updates the rows for a higher bound on a literal, and queues those from which something may follow.
func (d *Domain) raise(l Literal, old, value float64) {
	step, bounded := difference(old, value)
	states := d.states
	for _, u := range d.uses[l] {
		s := &states[u.row]
		s.slack -= u.coefficient * step
		s.unbounded -= bounded
		if s.mayPropagate() && !s.queued {
			s.queued = true
			d.queue = append(d.queue, u.row)
		}
	}
	d.Meter.Work += 20 + 3*len(d.uses[l])
}

// lower undoes raise.
func (d *Domain) lower(l Literal, value, old float64) {
	step, bounded := difference(old, value)
	states := d.states
	for _, u := range d.uses[l] {
		s := &states[u.row]
		s.slack += u.coefficient * step
		s.unbounded += bounded
	}
	d.Meter.Work += 10 + 2*len(d.uses[l])
}

// difference returns how much a rising bound adds to the finite terms, and 1 if it has just become finite.
func difference(old, value float64) (step float64, bounded int32) {
	switch {
	case old > -safe.Huge:
		return value - old, 0
	case value > -safe.Huge:
		return value, 1
	}
	return 0, 0
}

func (d *Domain) enqueue(i int32) {
	if s := &d.states[i]; !s.queued && s.mayPropagate() {
		s.queued = true
		d.queue = append(d.queue, i)
	}
}

func (d *Domain) dequeue() (int32, bool) {
	if d.head == len(d.queue) {
		d.queue, d.head = d.queue[:0], 0
		return 0, false
	}
	i := d.queue[d.head]
	d.head++
	d.states[i].queued = false
	return i, true
}

// clearQueue forgets the rows that undone changes have queued. The cutoff may have fallen meanwhile.
func (d *Domain) clearQueue() {
	for _, i := range d.queue[d.head:] {
		d.states[i].queued = false
	}
	d.queue, d.head = d.queue[:0], 0
}

// ReviewCutoff has the next Propagate draw the consequences of the cutoff, which may have fallen since the
// current level was propagated.
func (d *Domain) ReviewCutoff() { d.enqueue(0) }

// recompute sets the state of inequality i afresh, and returns the rounding error that its slack may have.
func (d *Domain) recompute(i int32) (noise float64) {
	var least safe.Sum
	row, s := &d.rows[i], &d.states[i]
	for _, t := range row.terms {
		least.Add(t.coefficient, d.local[t.literal])
	}
	d.Meter.Work += 2 * len(row.terms)
	s.slack, noise = least.Slack(row.limit)
	s.unbounded = least.Unbounded
	return noise
}

// propagateRow bounds each literal of inequality i from above by the slack that the others leave.
func (d *Domain) propagateRow(i int32) bool {
	s, terms := &d.states[i], d.rows[i].terms
	d.Meter.Work += 15
	if !s.mayPropagate() {
		return true
	}
	noise, exact := 0.0, s.slack < -safe.Tolerance/2 && s.unbounded == 0
	if exact {
		if noise = d.recompute(i); s.slack < -safe.Tolerance-noise {
			d.conflict = reason(i)
			d.noteUse(i)
			return false
		}
	}
	for k := 0; k < len(terms); k++ {
		t := &terms[k]
		d.Meter.Work += 3
		least, most := d.local[t.literal], -d.local[t.literal.Opposite()]
		room := s.slack
		if s.unbounded == 0 {
			if float64(t.span) <= room {
				break
			}
			if t.coefficient*(most-least) <= room {
				continue
			}
			room = max(room, 0) + t.coefficient*least
		} else if least > -safe.Huge {
			continue
		}
		limit, worthIt := d.upperLimit(t, room, noise)
		switch {
		case !worthIt:
		case exact:
			d.set(Bound{t.literal.Opposite(), -limit}, reason(i))
			d.noteUse(i)
		default:
			noise, exact = d.recompute(i), true
			k--
		}
	}
	return true
}

// upperLimit returns the bound on the literal of a term that is at most room, and whether it is worth setting.
func (d *Domain) upperLimit(t *term, room, noise float64) (limit float64, worthIt bool) {
	least, most := d.local[t.literal], -d.local[t.literal.Opposite()]
	isInteger := d.Problem.Integer[t.literal.Column()]
	if isInteger {
		limit = math.Floor((room + noise + safe.Tolerance) / t.coefficient)
	} else {
		limit = safe.Above(room/t.coefficient, noise/t.coefficient)
	}
	limit = max(limit, least)
	return limit, IsWorthDeducing(least, most, limit, isInteger)
}

// IsWorthDeducing reports whether a new upper limit takes enough off the range from least to most. Small steps in a
// wide range do not.
func IsWorthDeducing(least, most, limit float64, isInteger bool) bool {
	const leastStep, widestView = 1000 * safe.Tolerance, 1000
	// This is hot, and the comparisons are quicker than min and max.
	switch gain, size := most-limit, math.Abs(limit); {
	case limit >= most:
		return false
	case limit == least || isInteger && limit-least <= fewValues:
		return true
	case size >= largestDeduced:
		return false
	case least <= -safe.Huge:
		return gain > leastGain && gain > leastGain*size
	default:
		return gain > leastStep && (gain > leastGain*(most-least) || gain > leastGain*widestView && gain > leastGain*widestView*size)
	}
}
