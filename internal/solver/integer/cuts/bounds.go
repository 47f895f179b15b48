package cuts

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/domain"
)

// A variableBound says that a literal is at least constant + slope·x[on], where that column is an integer.
// With a slope of zero it is a plain bound.
type variableBound struct {
	literal         domain.Literal
	on              int32
	constant, slope float64
}

// slack returns how far x is on the right side of the bound.
func (b *variableBound) slack(x []float64) float64 {
	return b.literal.Sign()*x[b.literal.Column()] - b.constant - b.slope*x[b.on]
}

// variableBounds is those of the rows with two entries, and those that probing has found.
type variableBounds struct {
	all          []variableBound
	fromRows     int
	implications int // how many of the graph's are in all

	// By literal of a continuous column: the bound nearest to the point, and its slack.
	nearest  []variableBound
	distance []float64
}

func (v *variableBounds) readRows(d *domain.Domain, rows []*lp.Row) {
	isInteger := d.Problem.Integer
	for _, row := range rows {
		if len(row.Index) != 2 || isInteger[row.Index[0]] == isInteger[row.Index[1]] {
			continue
		}
		e := 0
		if isInteger[row.Index[0]] {
			e = 1
		}
		add := func(sign, side float64) { // sign·row ≥ side
			l, a := domain.Plus(int(row.Index[e])), sign*row.Value[e]
			if a < 0 {
				l, a = l.Opposite(), -a
			}
			if side > -lp.Inf {
				v.all = append(v.all, variableBound{l, row.Index[1-e], side / a, -sign * row.Value[1-e] / a})
			}
		}
		add(1, row.Lower)
		add(-1, -row.Upper)
	}
	v.fromRows = len(v.all)
}

// readGraph turns new implications into bounds: the global one where the condition is false, and the implied
// one where it is true.
func (v *variableBounds) readGraph(d *domain.Domain, g *domain.Graph) {
	for _, rule := range g.Implications[v.implications:] {
		l := rule.Then.Literal
		otherwise := globalLeast(d, l)
		if gain := rule.Then.Value - otherwise; gain > domain.Tolerance && gain < largestSlope {
			v.all = append(v.all, variableBound{l, int32(rule.If.Column()), otherwise + gain*float64(rule.If&1), gain * rule.If.Sign()})
		}
	}
	v.implications = len(g.Implications)
}

// largestSlope keeps a big M from magnifying the rounding errors of a cut.
const largestSlope = 1e7

func globalLeast(d *domain.Domain, l domain.Literal) float64 {
	lower, upper := d.Global(l.Column())
	if l.Sign() > 0 {
		return lower
	}
	return -upper
}

// choose finds the nearest bounds at x. A variable bound wins a tie, since it brings an integer into a cut.
func (v *variableBounds) choose(d *domain.Domain, g *domain.Graph, x []float64) {
	v.readGraph(d, g)
	if v.nearest == nil {
		v.nearest, v.distance = make([]variableBound, 2*len(x)), make([]float64, 2*len(x))
	}
	for l := range domain.Literal(len(v.nearest)) {
		if !d.Problem.Integer[l.Column()] {
			v.nearest[l] = variableBound{literal: l, constant: globalLeast(d, l)}
			v.distance[l] = v.nearest[l].slack(x)
		}
	}
	for k := range v.all {
		b := &v.all[k]
		if d.Problem.Integer[b.literal.Column()] || math.Abs(b.slope) > largestSlope {
			continue
		}
		slack, best := max(b.slack(x), 0), &v.nearest[b.literal]
		if gain := v.distance[b.literal] - slack; gain > domain.Tolerance || gain > -domain.Tolerance && best.slope == 0 {
			*best, v.distance[b.literal] = *b, slack
		}
	}
	d.Meter.Work += 4*len(x) + 6*len(v.all)
}

// gap returns how far a continuous column is from its nearest bound of any kind.
func (v *variableBounds) gap(j int32) float64 {
	return min(v.distance[domain.Plus(int(j))], v.distance[domain.Minus(int(j))])
}

// separateImpliedBounds offers the bounds found by probing that the point violates.
func (s *Separator) separateImpliedBounds(end int) {
	for k := s.limits.fromRows; k < len(s.limits.all) && s.meter.Work < end; k++ {
		if b := &s.limits.all[k]; b.slack(s.lp.X) < -leastEfficacy*(1+math.Abs(b.slope)) {
			s.scratch.add(int32(b.literal.Column()), -b.literal.Sign())
			s.scratch.add(b.on, b.slope)
			s.finish(-b.constant)
		}
	}
}
