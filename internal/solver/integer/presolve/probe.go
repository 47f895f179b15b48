package presolve

import (
	"cmp"
	"math"
	"slices"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/domain"
	"github.com/simplex/simplex/internal/solver/integer/safe"
)

// prober sets each binary to 0 and to 1, and propagates (Savelsbergh, 1994). A value that fails is excluded, a bound
// that both imply holds, and a column that both fix is tied to the binary. A row that a value leaves slack is
// tightened. The domain keeps the rows as they were at the start, which have the same integer points.
type prober struct {
	*reducer
	d      *domain.Domain
	atZero []domain.Bound // what the value 0 implies
	least  []float64      // the same by literal, and otherwise −Inf
	tied   []bool
}

// probeResults is what probing has found, for later rounds and for the search.
type probeResults struct {
	implied   [][]domain.Bound // by literal
	size      int
	rounds    []int8 // by column, how often it has been probed
	redefined []bool // by column; what was found about it holds no more
}

// mostImplications bounds their memory.
const mostImplications = 1 << 21

func (p *probeResults) forget(j int32) {
	if p.redefined != nil {
		p.redefined[j] = true
	}
}

// impliedBy returns the bounds that probing has found to follow from a literal of a binary.
func (r *reducer) impliedBy(l domain.Literal) []domain.Bound {
	if r.probed.implied == nil || r.probed.redefined[l.Column()] {
		return nil
	}
	return r.probed.implied[l]
}

// implications returns those between the given columns, which are numbered anew.
func (r *reducer) implications(columns []int32) (list []domain.Implication) {
	if r.probed.implied == nil {
		return nil
	}
	place := slices.Repeat([]domain.Literal{-1}, len(r.cost))
	for k, j := range columns {
		if !r.probed.redefined[j] {
			place[j] = domain.Plus(k)
		}
	}
	list = make([]domain.Implication, 0, r.probed.size)
	renumbered := func(l domain.Literal) domain.Literal { return place[l.Column()].Times(l) }
	for l, implied := range r.probed.implied {
		condition := domain.Literal(l)
		if place[condition.Column()] < 0 || !r.isBinary(int32(condition.Column())) {
			continue
		}
		for _, b := range implied {
			j := b.Literal.Column()
			if least, _ := r.literalBounds(int32(j), b.Literal.Sign()); place[j] >= 0 && b.Value > least+safe.Tolerance {
				list = append(list, domain.Implication{If: renumbered(condition), Then: domain.Bound{Literal: renumbered(b.Literal), Value: b.Value}})
			}
		}
	}
	r.meter.Work += 10 * r.probed.size
	return list
}

// probe stops once it has done the given work without a success, or several times that in all.
func (r *reducer) probe(budget int) {
	n := len(r.cost)
	if r.probed.implied == nil {
		r.probed = probeResults{implied: make([][]domain.Bound, 2*n), rounds: make([]int8, n), redefined: make([]bool, n)}
	}
	p := &prober{reducer: r, d: r.newDomain(), least: slices.Repeat([]float64{-lp.Inf}, 2*n), tied: make([]bool, n)}
	const mostBudgets, reward = 10, 100_000 // for each change
	end, last := r.meter.Work+budget, r.meter.Work+mostBudgets*budget
	r.infeasible = !p.d.Propagate()
	for _, j := range p.order() {
		if r.infeasible || !r.meter.Within(min(end, last)) {
			break
		}
		if p.d.IsFixed(j) || p.tied[j] {
			continue
		}
		before := r.changes + p.d.Changes()
		p.probeColumn(j)
		r.infeasible = r.infeasible || !p.d.Settle()
		end += reward * (r.changes + p.d.Changes() - before)
	}
	for k := 0; k < p.d.GlobalChanges() && !r.infeasible; k++ {
		b := p.d.Change(k)
		r.limit(int32(b.Literal.Column()), -b.Literal.Sign(), -b.Value)
	}
}

// order returns the binaries: first those that have been probed least often, and of those the ones in most rows.
func (p *prober) order() (binaries []int) {
	for j := range p.cost {
		if p.d.IsBinary(j) {
			binaries = append(binaries, j)
		}
	}
	reach := func(j int) int { return (1 + p.d.Locks(domain.Plus(j))) * (1 + p.d.Locks(domain.Minus(j))) }
	slices.SortStableFunc(binaries, func(a, b int) int {
		return cmp.Or(cmp.Compare(p.probed.rounds[a], p.probed.rounds[b]), cmp.Compare(reach(b), reach(a)))
	})
	return binaries
}

func (p *prober) probeColumn(j int) {
	p.probed.rounds[j]++
	if !p.try(domain.Minus(j)) {
		return
	}
	p.atZero = p.atZero[:0]
	p.d.Implied(func(b domain.Bound) { p.atZero, p.least[b.Literal] = append(p.atZero, b), b.Value })
	p.d.Backtrack(0)
	if p.try(domain.Plus(j)) {
		for _, b := range p.atZero {
			p.d.Impose(domain.Bound{Literal: b.Literal, Value: min(b.Value, p.d.Least(b.Literal))})
			p.tieIfFixed(b.Literal.Column(), j)
		}
	}
	for _, b := range p.atZero {
		p.least[b.Literal] = -lp.Inf
	}
}

// try makes a literal true and propagates that, or excludes it.
func (p *prober) try(l domain.Literal) bool {
	if !p.d.Try(l.True()) {
		p.d.Impose(l.Opposite().True())
		return false
	}
	if results := &p.probed; results.size < mostImplications {
		implied := results.implied[l]
		results.size -= len(implied)
		implied = slices.Grow(implied[:0], p.d.Changes()-p.d.GlobalChanges())
		p.d.Implied(func(b domain.Bound) { implied = append(implied, b) })
		results.implied[l] = implied
		results.size += len(implied)
	}
	p.strengthenRows(l)
	return true
}

// tieIfFixed adds an equation if the binary j, now 1, fixes column k at either of its values.
func (p *prober) tieIfFixed(k, j int) {
	lower, upper := p.d.Global(k)
	lower, upper = max(lower, p.least[domain.Plus(k)]), min(upper, -p.least[domain.Minus(k)])
	if atOne := p.d.Lower(k); lower == upper && p.d.IsFixed(k) && atOne != lower && !p.tied[k] {
		p.tied[k] = true
		tie := lp.Row{Index: []int32{int32(k), int32(j)}, Value: []float64{1, lower - atOne}, Lower: lower, Upper: lower}
		p.addRow(&tie, rounding(1, lower, atOne))
	}
}

// longestStrengthened is the length of the longest row whose coefficients probing tightens.
const longestStrengthened = 100

// strengthenRows takes the slack out of the inequalities of a binary that its true literal leaves slack, and leaves
// them as they are for its other value. Only a coefficient that shrinks by it is changed.
func (p *prober) strengthenRows(l domain.Literal) {
	j := int32(l.Column())
	rows, column := p.matrix.Column(j)
	for e, i := range rows {
		s, sign := &p.rows[i], -signOf(l.Sign()*column[e]) // the side that the literal relieves
		if p.matrix.RowLength(i) > longestStrengthened || s.side(sign) == lp.Inf || s.side(-sign) < lp.Inf {
			continue
		}
		row := p.copyRow(&p.draft, i, sign)
		a, value := sign*column[e], p.d.Lower(int(j))
		row.Value[slices.Index(row.Index, j)] = 0
		_, others := safe.Activity(row.Index, row.Value, p.d.Bounds)
		p.meter.Work += 6 * len(row.Index)
		// The limits that the row puts on the other columns at this value and at the other one.
		here, there := row.Upper-a*value, row.Upper-a*(1-value)
		needed, noise := safe.SnapSum(row.Value, others.Value, others.Noise())
		needed += noise
		const leastGain = 1e-3
		if others.Unbounded > 0 || here-needed <= leastGain*math.Abs(a) || needed-there <= leastGain {
			continue
		}
		s.noise += s.shiftNoise(a, 1-value) + rounding(1, there, needed)
		side, entry := there, there-needed
		if value == 0 {
			side, entry = needed, needed-there
		}
		p.matrix.Set(i, j, sign*entry)
		s.lower, s.upper = min(sign*side, sign*-lp.Inf), max(sign*side, sign*-lp.Inf)
		p.touchRow(i)
		p.changes++
	}
}
