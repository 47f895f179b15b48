package domain

import (
	"cmp"
	"slices"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/safe"
)

// Conflict analysis. A contradiction is traced to the changes on the trail that it needs. Those of the last
// level are replaced by their reasons, latest first, until one is left: the first unique implication point.
// Changes of continuous columns are always replaced, since their negation is no bound. What remains is a nogood.

type analysis struct {
	conflict reason // of the last contradiction
	proof    inequality

	needed  []bool // by place on the trail
	pending int    // the number of needed changes from lastLevel on
	// lastLevel is where the last level with a needed change starts.
	lastLevel int32
	causes    []cause
	bounds    []Bound
	// Involved has the integer columns that the last analysis has met.
	Involved []int32

	// Activity says, by literal, how much it has been part of contradictions. A recent one counts ActivityUnit.
	Activity     []float64
	ActivityUnit float64
}

// A cause is a change that adds weight to the least activity of a row.
type cause struct {
	place  int32
	weight float64
}

// activityGrowth makes each contradiction count more than the one before.
const activityGrowth = 1.02

// longestNogood returns the length beyond which a nogood is unlikely ever to apply again.
func (d *Domain) longestNogood() int { return 20 + d.Problem.Cols()/10 }

// Learn learns from the contradiction that Propagate has just reported.
func (d *Domain) Learn() {
	if d.empty || d.conflict == decided || len(d.levels) == 0 {
		return
	}
	d.startAnalysis()
	if d.conflict >= 0 {
		d.explainRow(&d.rows[d.conflict], nil, int32(len(d.trail)))
	} else {
		d.explainBounds(d.nogoods[^d.conflict].bounds, none, int32(len(d.trail)))
	}
	d.analyze()
}

// Backjump learns from the contradiction that Propagate has just reported, and returns the lowest level at which something
// follows from that. It is zero if nothing was learned.
func (d *Domain) Backjump() (level int) {
	known := len(d.nogoods)
	if d.Learn(); len(d.nogoods) == known {
		return 0
	}
	return d.levelOf(d.firstHeld(d.bounds[1], int32(len(d.trail))))
}

// levelOf returns the level of the change at a place.
func (d *Domain) levelOf(place int32) int {
	level, _ := slices.BinarySearch(d.levels, place+1)
	return level
}

// LearnFromProof learns from a row that holds at level zero, and whose upper side the bounds violate.
func (d *Domain) LearnFromProof(row *lp.Row) {
	if len(d.levels) > 0 {
		d.proof = inequality{d.appendTerms(d.proof.terms[:0], row, 1), row.Upper}
		d.startAnalysis()
		d.explainRow(&d.proof, nil, int32(len(d.trail)))
		d.analyze()
		d.keepProof()
	}
}

func (d *Domain) startAnalysis() {
	d.needed, d.pending, d.lastLevel, d.Involved = lp.Resized(d.needed, len(d.trail)), 0, 0, d.Involved[:0]
}

func (d *Domain) need(place int32) {
	if !d.needed[place] {
		d.needed[place] = true
		if place >= d.lastLevel {
			d.pending++
		}
	}
}

// before returns the last change of a literal before a place on the trail, or none.
func (d *Domain) before(l Literal, place int32) int32 {
	at := d.latest[l]
	for at >= place {
		at = d.trail[at].previous
	}
	return at
}

// explainBounds marks the first changes that made the bounds hold, but for the one on the literal skip.
func (d *Domain) explainBounds(bounds []Bound, skip Literal, place int32) {
	for _, b := range bounds {
		if b.Literal != skip && d.global[b.Literal] < b.Value {
			d.need(d.firstHeld(b, place))
		}
	}
	d.Meter.Work += 6 * len(bounds)
}

// firstHeld returns the change, above level zero and before a place, that made a bound hold.
func (d *Domain) firstHeld(b Bound, place int32) int32 {
	at := d.before(b.Literal, place)
	for d.trail[at].old >= b.Value {
		at = d.trail[at].previous
	}
	return at
}

// explainRow marks few changes before a place that make a row imply the given bound or, if that is nil, fail.
func (d *Domain) explainRow(row *inequality, implied *Bound, place int32) {
	excess, magnitude, strict := -row.limit, max(row.limit, -row.limit), true
	d.causes = d.causes[:0]
	for _, t := range row.terms {
		least := d.global[t.literal]
		if implied != nil && t.literal == implied.Literal.Opposite() {
			least, strict = 1-implied.Value, d.Problem.Integer[t.literal.Column()]
		} else if at := d.before(t.literal, place); at != none {
			if !d.needed[at] {
				d.causes = append(d.causes, cause{at, t.coefficient * (d.trail[at].Value - least)})
			}
			least = d.trail[at].Value
		}
		excess += t.coefficient * least
		magnitude += t.coefficient * max(least, -least)
	}
	const safety = 1e-12
	excess -= 2*safe.Tolerance + safety*magnitude
	if !strict {
		excess = 0
	}
	// The excess pays for leaving out the lightest causes.
	optional := d.causes[:0]
	for _, c := range d.causes {
		if c.weight < excess {
			optional = append(optional, c)
		} else {
			d.need(c.place)
		}
	}
	slices.SortFunc(optional, func(a, b cause) int {
		if a.weight != b.weight {
			return cmp.Compare(a.weight, b.weight)
		}
		return int(b.place - a.place)
	})
	for _, c := range optional {
		excess -= c.weight
		if excess <= 0 {
			d.need(c.place)
		}
	}
	d.Meter.Work += 5*len(row.terms) + 40*len(optional)
}

// analyze turns the needed changes into a nogood.
func (d *Domain) analyze() {
	if d.pending > 4*d.longestNogood() {
		return
	}
	d.bounds = d.bounds[:0]
	d.pending = 0
	for place := int32(len(d.trail) - 1); place >= d.levels[0]; place-- {
		if !d.needed[place] {
			continue
		}
		if len(d.bounds) == 0 && d.pending == 0 {
			d.focusOnLevelOf(place)
		}
		c, onLast := &d.trail[place], place >= d.lastLevel
		if onLast {
			d.pending--
		}
		isInteger := d.Problem.Integer[c.Literal.Column()]
		if isInteger {
			d.Involved = append(d.Involved, int32(c.Literal.Column()))
		}
		switch {
		case c.reason == decided && !isInteger:
			return
		case !onLast && isInteger && d.followsFromNeeded(place):
		case c.reason == decided || isInteger && (!onLast || d.pending == 0):
			if !d.keep(place) {
				return
			}
		case d.isInference(c.reason):
			d.explainBounds([]Bound{d.inferences[c.reason-firstInference].premise}, none, place)
		case c.reason >= 0:
			d.explainRow(&d.rows[c.reason], &c.Bound, place)
		default:
			d.explainBounds(d.nogoods[^c.reason].bounds, c.Literal.Opposite(), place)
		}
	}
	d.Meter.Work += len(d.trail) + 30*len(d.bounds)
	d.bumpActivity()
	d.addNogood(d.bounds)
}

// followsFromNeeded reports whether the reason of a change rests only on changes that are needed anyhow.
func (d *Domain) followsFromNeeded(place int32) bool {
	const longest = 200
	c := &d.trail[place]
	isNeeded := func(l Literal) bool {
		d.Meter.Work += 4
		at := d.before(l, place)
		return at == none || d.needed[at] || l == c.Literal.Opposite()
	}
	switch {
	case c.reason == decided || d.isInference(c.reason):
		return false
	case c.reason >= 0:
		terms := d.rows[c.reason].terms
		return len(terms) <= longest && !slices.ContainsFunc(terms, func(t term) bool { return !isNeeded(t.literal) })
	}
	return !slices.ContainsFunc(d.nogoods[^c.reason].bounds, func(b Bound) bool { return !isNeeded(b.Literal) })
}

// focusOnLevelOf makes the level of the latest needed change the last one.
func (d *Domain) focusOnLevelOf(place int32) {
	level := d.levelOf(place)
	d.lastLevel = d.levels[level-1]
	for _, needed := range d.needed[d.lastLevel : place+1] {
		if needed {
			d.pending++
		}
	}
}

// keep puts a change in the nogood, unless a later one of its literal is there. It reports false if the
// nogood has grown too long.
func (d *Domain) keep(place int32) bool {
	b := d.trail[place].Bound
	if d.latest[b.Literal] == place || !slices.ContainsFunc(d.bounds, func(kept Bound) bool { return kept.Literal == b.Literal }) {
		d.bounds = append(d.bounds, b)
	}
	return len(d.bounds) <= d.longestNogood()
}

func (d *Domain) bumpActivity() {
	if d.Activity == nil {
		d.Activity, d.ActivityUnit = make([]float64, len(d.local)), 1
	}
	const rescaleAt = 1e100
	d.ActivityUnit *= activityGrowth
	if d.ActivityUnit > rescaleAt {
		for l := range d.Activity {
			d.Activity[l] /= rescaleAt
		}
		d.ActivityUnit /= rescaleAt
	}
	for _, b := range d.bounds {
		d.Activity[b.Literal] += d.ActivityUnit / float64(len(d.bounds))
	}
}
