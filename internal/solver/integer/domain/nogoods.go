package domain

import (
	"cmp"
	"slices"
)

// A nogood is some bounds on integer columns that no point within the cutoff meets all at once. When all
// but one hold, that one is negated. Only its first two are watched: while neither holds, nothing follows.
type nogood struct {
	bounds   []Bound
	lastUsed int
	isShared bool // the other domains of the problem have it
}

type watch struct {
	nogood  int32
	blocker Literal // with blockerValue, another of its bounds; while that is excluded nothing follows
	value   float64

	blockerValue float64
}

type nogoodSet struct {
	nogoods  []nogood
	watches  [][]watch // by literal
	watched  int       // the length of the trail whose watches have been visited
	reviewed int       // the number of nogoods that have been looked at since they were learned
	units    []Bound   // what has been learned for level zero
	received [][]Bound // from other domains, for Settle to take in

	// Learned counts the nogoods, and Used the bounds and contradictions that have followed from them.
	Learned, Used int
	// Room is the number of nogoods from which the less useful half is forgotten.
	Room int
}

func (d *Domain) addNogood(bounds []Bound) {
	switch len(bounds) {
	case 0:
		d.Refute()
	case 1:
		d.units = append(d.units, bounds[0].Negated())
	default:
		d.Learned++
		d.nogoods = append(d.nogoods, nogood{bounds: slices.Clone(bounds), lastUsed: d.Learned})
		d.watchNogood(len(d.nogoods) - 1)
	}
}

func (d *Domain) watchNogood(k int) {
	if d.watches == nil {
		d.watches = make([][]watch, len(d.local))
	}
	bounds := d.nogoods[k].bounds
	d.addWatch(int32(k), bounds[0], bounds[1])
	d.addWatch(int32(k), bounds[1], bounds[0])
}

func (d *Domain) addWatch(k int32, b, blocker Bound) {
	d.watches[b.Literal] = append(d.watches[b.Literal], watch{k, blocker.Literal, b.Value, blocker.Value})
}

// reviewNogoods draws what follows from the newest nogoods, whose bounds held before they were watched.
func (d *Domain) reviewNogoods() bool {
	for ; d.reviewed < len(d.nogoods); d.reviewed++ {
		bounds := d.nogoods[d.reviewed].bounds
		if !slices.ContainsFunc(bounds[1:], func(b Bound) bool { return !d.Holds(b) }) && !d.enforce(int32(d.reviewed)) {
			d.reviewed++
			return false
		}
	}
	return true
}

// enforce negates the first bound of a nogood whose others hold. It reports false if that holds too.
func (d *Domain) enforce(k int32) bool {
	g := &d.nogoods[k]
	first := g.bounds[0]
	if d.Excludes(first) {
		return true
	}
	g.lastUsed = d.Learned
	d.Used++
	if d.Holds(first) {
		d.conflict = ^reason(k)
		return false
	}
	d.set(first.Negated(), ^reason(k))
	return true
}

// propagateNogoods visits the watches of the next change on the trail.
func (d *Domain) propagateNogoods() bool {
	if d.watches == nil {
		d.watched = len(d.trail)
		return true
	}
	c := d.trail[d.watched]
	d.watched++
	list, kept, ok := d.watches[c.Literal], 0, true
	for _, w := range list {
		triggered := ok && w.value > c.old && w.value <= c.Value && !d.Excludes(Bound{w.blocker, w.blockerValue})
		if triggered {
			if d.moveWatch(w.nogood, c.Literal) {
				continue
			}
			ok = d.enforce(w.nogood)
			first := d.nogoods[w.nogood].bounds[0]
			w.blocker, w.blockerValue = first.Literal, first.Value
		}
		list[kept] = w
		kept++
	}
	d.watches[c.Literal] = list[:kept]
	d.Meter.Work += 4 * len(list)
	return ok
}

// moveWatch makes the bound on l the second of nogood k, and then tries to replace it with one that does not hold.
func (d *Domain) moveWatch(k int32, l Literal) bool {
	bounds := d.nogoods[k].bounds
	if bounds[0].Literal == l {
		bounds[0], bounds[1] = bounds[1], bounds[0]
	}
	d.Meter.Work += 40
	if d.Excludes(bounds[0]) {
		return false
	}
	for e := 2; e < len(bounds); e++ {
		if !d.Holds(bounds[e]) {
			bounds[1], bounds[e] = bounds[e], bounds[1]
			d.addWatch(k, bounds[1], bounds[0])
			d.Meter.Work += 2 * e
			return true
		}
	}
	d.Meter.Work += 2 * len(bounds)
	return false
}

// IsCrowded reports whether there is no room for more nogoods until Settle has forgotten some.
func (d *Domain) IsCrowded() bool { return len(d.nogoods) > d.Room }

// WantsRoot reports whether Settle has something to do.
func (d *Domain) WantsRoot() bool {
	return len(d.units) > 0 || d.empty || d.IsCrowded() || d.isFullOfProofs() || len(d.received) > 0
}

// PassOnNogoods gives other domains of the same problem the nogoods that they lack. They may include d.
func (d *Domain) PassOnNogoods(others []*Domain) {
	for k := range d.nogoods {
		g := &d.nogoods[k]
		for _, other := range others {
			if other != d && !g.isShared && len(other.received) < other.Room {
				other.received = append(other.received, slices.Clone(g.bounds))
			}
		}
		g.isShared = true
	}
}

// keepNogood takes back a nogood at level zero, without the bounds that hold there.
func (d *Domain) keepNogood(g nogood) {
	if g.bounds = slices.DeleteFunc(g.bounds, d.Holds); len(g.bounds) < 2 {
		d.addNogood(g.bounds)
		return
	}
	d.nogoods = append(d.nogoods, g)
	d.watchNogood(len(d.nogoods) - 1)
}

// Impose notes a bound that holds globally, for Settle to set.
func (d *Domain) Impose(b Bound) {
	if d.global[b.Literal] < b.Value {
		d.units = append(d.units, b)
	}
}

// Refute notes that no point is within the cutoff. From then on propagation fails at every level.
func (d *Domain) Refute() { d.empty = true }

// IsRefuted reports whether no point is within the cutoff.
func (d *Domain) IsRefuted() bool { return d.empty }

// Settle goes back to level zero and applies what has been learned for it. It reports false if no point is left.
func (d *Domain) Settle() bool {
	d.Backtrack(0)
	for _, bounds := range d.received {
		d.keepNogood(nogood{bounds: bounds, lastUsed: d.Learned, isShared: true})
		d.Meter.Work += 50 + 2*len(bounds)
	}
	d.received = nil
	for _, b := range d.units {
		d.Assume(b)
	}
	d.units = d.units[:0]
	if len(d.nogoods) > d.Room {
		d.forget()
	}
	if d.isFullOfProofs() {
		d.forgetProofs()
	}
	d.ReviewCutoff()
	return d.Propagate()
}

// forget keeps the half of the nogoods that is short or was of use lately.
func (d *Domain) forget() {
	agePerBound := 1 + d.Room/100
	worth := func(g nogood) int { return g.lastUsed - agePerBound*len(g.bounds) }
	d.nogoods = slices.DeleteFunc(d.nogoods, func(g nogood) bool { return slices.ContainsFunc(g.bounds, d.Excludes) })
	slices.SortFunc(d.nogoods, func(a, b nogood) int { return cmp.Compare(worth(b), worth(a)) })
	all := d.nogoods[:min(len(d.nogoods), d.Room/2)]
	for l := range d.watches {
		d.watches[l] = d.watches[l][:0]
	}
	d.nogoods = d.nogoods[:0]
	for _, g := range all {
		d.keepNogood(g)
	}
	d.reviewed = len(d.nogoods)
	d.Meter.Work += 200*d.Room + len(d.watches)
}
