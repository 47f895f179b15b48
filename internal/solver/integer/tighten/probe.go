package tighten

import (
	"cmp"
	"math"
	"slices"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/domain"
)

// prober sets each binary to 0 and to 1, and propagates. A value that fails is excluded, a bound that both
// imply holds, and a column that both fix is tied to the binary. A row that a value leaves slack is tightened.
type prober struct {
	*pass
	atZero  []float64 // by literal, the bound that the value 0 implies, or −Inf
	touched []domain.Literal
	tied    []bool
}

// longestStrengthened is the length of the longest row whose coefficients probing tightens.
const longestStrengthened = 100

// probe stops once it has done the given work without a success, or several times that in all. It reports
// false if there is no feasible point.
func (t *pass) probe(budget int) bool {
	p := &prober{pass: t, atZero: slices.Repeat([]float64{-lp.Inf}, 2*t.p.Cols()), tied: make([]bool, t.p.Cols())}
	var binaries []int
	for j := range t.p.Cost {
		if t.d.IsBinary(j) {
			binaries = append(binaries, j)
		}
	}
	reach := func(j int) int { return (1 + t.d.Locks(domain.Plus(j))) * (1 + t.d.Locks(domain.Minus(j))) }
	slices.SortStableFunc(binaries, func(a, b int) int { return cmp.Compare(reach(b), reach(a)) })
	const mostBudgets, rewardShare = 10, 20
	end, last := t.meter.Work+budget, t.meter.Work+mostBudgets*budget
	for _, j := range binaries {
		if !t.meter.Within(min(end, last)) {
			break
		}
		if t.d.IsFixed(j) || p.tied[j] {
			continue
		}
		before := t.changes + t.d.Changes()
		p.probeColumn(j)
		if !t.d.Settle() {
			return false
		}
		if t.changes+t.d.Changes() > before {
			end += budget / rewardShare
		}
	}
	return true
}

func (p *prober) probeColumn(j int) {
	d, from := p.d, p.d.Changes()
	defer p.forget()
	if !p.try(domain.AtMost(j, 0)) {
		return
	}
	for k := from + 1; k < d.Changes(); k++ {
		b := d.Change(k)
		p.atZero[b.Literal], p.touched = b.Value, append(p.touched, b.Literal)
	}
	d.Backtrack(0)
	if !p.try(domain.AtLeast(j, 1)) {
		return
	}
	for _, l := range p.touched {
		d.Impose(domain.Bound{Literal: l, Value: min(p.atZero[l], d.Least(l))})
		p.tieIfFixed(l, j)
	}
}

// try propagates a value of a binary, or excludes it.
func (p *prober) try(value domain.Bound) bool {
	if !p.d.Try(value) {
		p.d.Impose(value.Negated())
		return false
	}
	p.strengthenRows(value)
	return true
}

func (p *prober) forget() {
	for _, l := range p.touched {
		p.atZero[l] = -lp.Inf
	}
	p.touched = p.touched[:0]
}

// tieIfFixed adds an equation if the binary j, now 1, fixes the column of l at either of its values.
func (p *prober) tieIfFixed(l domain.Literal, j int) {
	k := l.Column()
	lower, upper := p.d.Global(k)
	lower, upper = max(lower, p.atZero[domain.Plus(k)]), min(upper, -p.atZero[domain.Minus(k)])
	if lower == upper && p.d.IsFixed(k) && p.d.Lower(k) != lower && !p.tied[k] {
		p.tied[k] = true
		p.rows = append(p.rows, lp.Row{Index: []int32{int32(k), int32(j)}, Value: []float64{1, lower - p.d.Lower(k)}, Lower: lower, Upper: lower})
		p.changes++
	}
}

// strengthenRows takes the slack out of the inequalities of a binary that its present value leaves slack, and
// leaves them as they are for its other value. Only a coefficient that shrinks by it is changed.
func (p *prober) strengthenRows(value domain.Bound) {
	j := value.Literal.Column()
	rows, _ := p.p.A.Line(j)
	for _, i := range rows {
		row := &p.rows[i]
		if len(row.Index) > longestStrengthened || (row.Lower == -lp.Inf) == (row.Upper == lp.Inf) {
			continue
		}
		if row.Upper == lp.Inf {
			negate(row)
		}
		k := slices.Index(row.Index, int32(j))
		a := row.Value[k]
		if a*value.Literal.Sign() >= 0 {
			continue
		}
		row.Value[k] = 0
		_, others := p.span(row)
		row.Value[k] = a
		// The limits that the row puts on the other columns at this value and at the other one.
		here, there := row.Upper-a*p.d.Lower(j), row.Upper-a*(1-p.d.Lower(j))
		const leastGain = 1e-3
		if here-others <= leastGain*math.Abs(a) || others-there <= leastGain {
			continue
		}
		if p.d.Lower(j) == 1 {
			row.Upper, row.Value[k] = there, there-others
		} else {
			row.Upper, row.Value[k] = others, others-there
		}
		p.changes++
	}
}
