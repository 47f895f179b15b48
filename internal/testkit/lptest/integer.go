package lptest

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/simplex/simplex/internal/lp"
)

// integerBuilder makes a random model around a planted point, which most of its rows keep.
type integerBuilder struct {
	*rand.Rand
	p                              *lp.Problem
	rows                           []lp.Row
	planted                        []float64
	binaries, integers, continuous []int32
}

func (b *integerBuilder) between(low, high int) float64 { return float64(low + b.IntN(high-low+1)) }

func (b *integerBuilder) column(lower, upper, cost float64, isInteger bool) int32 {
	p := b.p
	p.ColLower, p.ColUpper, p.Cost, p.Integer = append(p.ColLower, lower), append(p.ColUpper, upper), append(p.Cost, cost), append(p.Integer, isInteger)
	b.planted = append(b.planted, b.between(int(lower), int(min(upper, lower+8))))
	return int32(p.Cols() - 1)
}

func (b *integerBuilder) some(columns []int32, most int) []int32 {
	columns = slices.Clone(columns)
	b.Shuffle(len(columns), func(i, j int) { columns[i], columns[j] = columns[j], columns[i] })
	return columns[:min(len(columns), 2+b.IntN(most-1))]
}

// row adds a row whose sides are up to room from its value at the planted point.
func (b *integerBuilder) row(index []int32, room int, coefficient func(j int32) float64) {
	row := lp.Row{Lower: -lp.Inf, Upper: lp.Inf}
	for _, j := range index {
		if a := coefficient(j); a != 0 {
			row.Index, row.Value = append(row.Index, j), append(row.Value, a)
		}
	}
	at := row.Activity(b.planted)
	switch kind := b.IntN(20); {
	case kind < 9:
		row.Upper = at + b.between(0, room)
	case kind < 15:
		row.Lower = at - b.between(0, room)
	case kind < 17:
		row.Lower, row.Upper = at-b.between(0, room), at+b.between(0, room)
	case kind < 19:
		row.Lower, row.Upper = at, at
	default:
		row.Upper = at - 1
	}
	b.rows = append(b.rows, row)
}

func (b *integerBuilder) addRow() {
	whole := slices.Concat(b.binaries, b.integers)
	all := slices.Concat(whole, b.continuous)
	large := math.Pow(10, b.between(2, 9))
	switch b.IntN(9) {
	case 0, 1: // a knapsack
		b.row(b.some(whole, 12), 9, func(int32) float64 { return b.between(1, 30) })
	case 2:
		b.row(b.some(all, 6), 4, func(int32) float64 { return b.between(-9, 9) })
	case 3: // decimals
		b.row(b.some(all, 6), 1, func(int32) float64 { return b.between(-40, 40) / 10 })
	case 4: // packing and covering
		b.row(b.some(b.binaries, 4), 0, func(int32) float64 { return b.between(0, 3) - 1 })
	case 5: // conflicts
		for range 3 {
			if pair := b.some(b.binaries, 2); b.planted[pair[0]]+b.planted[pair[1]] < 2 {
				b.rows = append(b.rows, lp.Row{Index: pair, Value: []float64{1, 1}, Lower: -lp.Inf, Upper: 1})
			}
		}
	case 6: // nearly equal large coefficients
		b.row(b.some(whole, 5), 3, func(int32) float64 { return large + b.between(-3, 3) })
	case 7: // a big M
		index := b.some(slices.Concat(b.binaries[1:], b.integers, b.continuous), 3)
		b.row(append(index, b.binaries[0]), 2, func(j int32) float64 {
			if j == b.binaries[0] {
				return large * (2*b.between(0, 1) - 1)
			}
			return b.between(-3, 3)
		})
	case 8: // fixed charges
		for _, j := range b.continuous {
			open, capacity := b.binaries[b.IntN(len(b.binaries))], []float64{b.between(3, 12), large}[b.IntN(2)]
			if b.planted[j] <= capacity*b.planted[open] {
				b.rows = append(b.rows, lp.Row{Index: []int32{j, open}, Value: []float64{1, -capacity}, Lower: -lp.Inf})
			}
		}
		b.row(b.some(all, 4), 1, func(int32) float64 { return 2*b.between(0, 1) - 1 })
	}
}

// Mixed returns a model with about size binaries, and in proportion general integers and rows. Half of
// them have continuous columns, and fewer integers.
func Mixed(seed uint64, size int) *lp.Problem {
	b := &integerBuilder{Rand: rand.New(rand.NewPCG(seed, 7)), p: &lp.Problem{}}
	b.p.Maximize, b.p.Offset = b.IntN(2) == 0, b.between(-2, 2)
	unit := []float64{1, 1, 0.1, math.Pi}[b.IntN(4)]
	cost := func() float64 { return unit * b.between(-20, 20) }
	if seed%2 == 0 {
		size = size * 2 / 3
		for range 1 + b.IntN(size) {
			lower, upper, c := b.between(-1, 1)*b.between(0, 1), b.between(2, 15), cost()
			if c*b.p.Sign() > 0 && b.IntN(2) == 0 {
				upper = lp.Inf
			}
			b.continuous = append(b.continuous, b.column(lower, upper, c, false))
		}
	}
	generals := b.IntN(size/3 + 1)
	for range generals {
		lower := b.between(-3, 2)
		b.integers = append(b.integers, b.column(lower, lower+b.between(2, 5), cost(), true))
	}
	for range max(size-2*generals, 2) {
		b.binaries = append(b.binaries, b.column(0, 1, cost(), true))
	}
	for range 1 + size/4 + b.IntN(size/2) {
		b.addRow()
	}
	if seed%3 == 0 {
		b.addTwins()
	}
	b.p.SetRows(b.rows)
	return b.p
}

// addTwins adds a multiple of a row, a multiple of a column, and a column that an equation defines.
func (b *integerBuilder) addTwins() {
	if len(b.rows) == 0 {
		return
	}
	twin := b.rows[b.IntN(len(b.rows))]
	twin.Index, twin.Value = slices.Clone(twin.Index), slices.Clone(twin.Value)
	for k := range twin.Value {
		twin.Value[k] *= -2
	}
	twin.Lower, twin.Upper = -2*twin.Upper+b.between(-1, 1), -2*twin.Lower+2
	b.rows = append(b.rows, twin)

	pair := b.some(b.binaries, 2)
	defined := b.column(-5, b.between(2, 9), b.between(-1, 1), false)
	b.rows = append(b.rows, lp.Row{Index: []int32{pair[0], pair[1], defined}, Value: []float64{3, b.between(1, 2), -1}})

	model, ratio := int32(b.IntN(b.p.Cols())), []float64{1, -1, 2}[b.IntN(3)]
	j := b.column(0, b.between(1, 2), ratio*b.p.Cost[model]+b.between(-1, 1)*b.between(0, 1), b.p.Integer[model])
	for i, row := range b.rows {
		if k := slices.Index(row.Index, model); k >= 0 {
			b.rows[i].Index, b.rows[i].Value = append(slices.Clip(row.Index), j), append(slices.Clip(row.Value), ratio*row.Value[k])
		}
	}
}

// Symmetric returns some copies of a small model, with rows that treat the copies alike.
func Symmetric(seed uint64) *lp.Problem {
	b := &integerBuilder{Rand: rand.New(rand.NewPCG(seed, 8)), p: &lp.Problem{}}
	copies := 2 + b.IntN(3)
	size := 12 / copies
	costs, weights, capacity := make([]float64, size), make([]float64, size), b.between(5, 15)
	for j := range costs {
		costs[j], weights[j] = b.between(-5, 3), b.between(1, 9)
	}
	across := make([]lp.Row, size)
	for range copies {
		within := lp.Row{Value: weights, Lower: -lp.Inf, Upper: capacity}
		for k, cost := range costs {
			j := b.column(0, 1, cost, true)
			within.Index, across[k].Index, across[k].Value = append(within.Index, j), append(across[k].Index, j), append(across[k].Value, 1)
		}
		b.rows = append(b.rows, within)
	}
	for _, row := range across {
		row.Lower = b.between(0, 1)
		row.Upper = b.between(1, 2)
		b.rows = append(b.rows, row)
	}
	b.p.SetRows(b.rows)
	return b.p
}

// Knapsacks returns a model with several knapsack rows and costs that follow the weights, whose tree is large.
func Knapsacks(seed uint64, rows, columns int) *lp.Problem {
	b := &integerBuilder{Rand: rand.New(rand.NewPCG(seed, 9)), p: &lp.Problem{Maximize: true}}
	for range columns {
		b.binaries = append(b.binaries, b.column(0, 1, b.between(1, 100), true))
	}
	for range rows {
		row := lp.Row{Index: b.binaries, Lower: -lp.Inf, Upper: 250 * float64(columns)}
		for j := range columns {
			row.Value = append(row.Value, b.between(1, 1000))
			b.p.Cost[j] += row.Value[j]
		}
		b.rows = append(b.rows, row)
	}
	b.p.SetRows(b.rows)
	return b.p
}

// Minimized returns p with its objective turned, if need be, into one to minimize.
func Minimized(p *lp.Problem) *lp.Problem {
	q := p.Clone()
	for j := range q.Cost {
		q.Cost[j] *= p.Sign()
	}
	q.Offset, q.Maximize = p.Sign()*p.Offset, false
	return q
}

// Packing returns a model that packs as much weight as it can of some binaries, of which random pairs conflict.
func Packing(seed uint64, size int) *lp.Problem {
	b := &integerBuilder{Rand: rand.New(rand.NewPCG(seed, 10)), p: &lp.Problem{}}
	for j := range int32(size) {
		b.column(0, 1, -b.between(5, 9), true)
		for k := range j {
			if b.IntN(size) < 4 {
				b.rows = append(b.rows, lp.Row{Index: []int32{k, j}, Value: []float64{1, 1}, Lower: -lp.Inf, Upper: 1})
			}
		}
	}
	b.p.SetRows(b.rows)
	return b.p
}

// Teams returns a model that partitions 4·count people into teams of four from a list. Each team costs 1 or more, and
// some partition costs count, which is also the bound of the relaxation.
func Teams(seed uint64, count int) *lp.Problem {
	b := &integerBuilder{Rand: rand.New(rand.NewPCG(seed, 11)), p: &lp.Problem{}}
	b.rows = slices.Repeat([]lp.Row{{Lower: 1, Upper: 1}}, 4*count)
	planted := b.Perm(4 * count)
	for k := range 40 * count {
		team, cost := b.Perm(4 * count)[:4], b.between(1, 5)
		if k%40 == 0 {
			team, cost = planted[k/10:][:4], 1
		}
		j := b.column(0, 1, cost, true)
		for _, person := range team {
			row := &b.rows[person]
			row.Index, row.Value = append(row.Index, j), append(row.Value, 1)
		}
	}
	b.p.SetRows(b.rows)
	return b.p
}
