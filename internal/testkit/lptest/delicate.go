package lptest

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/simplex/simplex/internal/lp"
)

// A Family makes ordinary models on which floating point easily goes wrong. Their answers are not known
// beforehand, and are for the exact solver to give.
type Family struct {
	Name string
	make func(*builder)
}

// Delicate returns the families.
func Delicate() []Family {
	return []Family{
		{"years", years}, {"unit interval", unitInterval}, {"error limit", errorLimit}, {"chain", chain},
		{"lamps", lamps}, {"residues", residues}, {"penalties", penalties},
	}
}

// Generate returns a member of the family, named after it and the seed.
func (f Family) Generate(seed uint64) *lp.Problem {
	b := &builder{Rand: rand.New(rand.NewPCG(seed, 0))}
	f.make(b)
	b.p.Name, b.p.A = fmt.Sprintf("%s %d", f.Name, seed), b.rows.Transpose(b.p.Cols())
	return &b.p
}

// A builder makes a problem row by row.
type builder struct {
	*rand.Rand
	p    lp.Problem
	rows lp.Matrix
}

func (b *builder) between(low, high int) int { return low + b.IntN(high-low+1) }

func (b *builder) whole(low, high int) float64 { return float64(b.between(low, high)) }

func (b *builder) column(cost, lower, upper float64) int {
	b.p.Cost, b.p.ColLower, b.p.ColUpper = append(b.p.Cost, cost), append(b.p.ColLower, lower), append(b.p.ColUpper, upper)
	return b.p.Cols() - 1
}

// row adds a row with the given coefficients for the first columns.
func (b *builder) row(lower, upper float64, coefficients []float64) {
	for j, v := range coefficients {
		if v != 0 {
			b.rows.Add(int32(j), v)
		}
	}
	b.rows.EndLine()
	b.p.RowLower, b.p.RowUpper = append(b.p.RowLower, lower), append(b.p.RowUpper, upper)
}

// fit asks for the polynomial of a degree that is nearest to some points: by the largest error, or by the
// sum of the errors.
func (b *builder) fit(degree int, ts, values []float64, bySum bool) {
	for range degree + 1 {
		b.column(0, -lp.Inf, lp.Inf)
	}
	miss := 0
	for k, t := range ts {
		if k == 0 || bySum {
			miss = b.column(1, 0, lp.Inf)
		}
		row := make([]float64, miss+1)
		for power := range degree + 1 {
			row[power] = math.Pow(t, float64(power))
		}
		row[miss] = -1
		b.row(-lp.Inf, values[k], row)
		row[miss] = 1
		b.row(values[k], lp.Inf, row)
	}
}

// yearlyFigures returns a few more figures than a polynomial of the degree can pass through.
func (b *builder) yearlyFigures(degree int) (ts, values []float64) {
	first := b.whole(1950, 2020)
	for k := range degree + b.between(1, 15) {
		ts, values = append(ts, first+float64(k)), append(values, float64(100+3*k)+b.whole(-9, 9))
	}
	return ts, values
}

// years is a trend through yearly figures.
func years(b *builder) {
	degree := b.between(1, 5)
	ts, values := b.yearlyFigures(degree)
	b.fit(degree, ts, values, b.IntN(3) == 0)
}

// errorLimit is a trend whose largest error has a limit, which some can keep and some cannot.
func errorLimit(b *builder) {
	degree := b.between(2, 5)
	ts, values := b.yearlyFigures(degree)
	b.fit(degree, ts, values, false)
	b.p.ColUpper[degree+1] = b.whole(1, 7) + 0.137
}

// unitInterval approximates a function on [0, 1].
func unitInterval(b *builder) {
	f := [...]func(float64) float64{
		math.Sqrt, math.Exp, func(t float64) float64 { return math.Abs(t - 0.5) }, func(t float64) float64 { return math.Sin(10 * t) },
	}[b.IntN(4)]
	degree := b.between(4, 24)
	points := degree + b.between(3, 40)
	var ts, values []float64
	for k := range points {
		t := float64(k) / float64(points-1)
		ts, values = append(ts, t), append(values, f(t))
	}
	b.fit(degree, ts, values, b.IntN(4) == 0)
}

// chain asks for the long-run chance of the last state of a Markov chain, in which parts fail rarely and are
// repaired one at a time or all at once.
func chain(b *builder) {
	states, rarity, allAtOnce := b.between(3, 12), b.between(2, 9), b.IntN(2) == 0
	balance, total := make([][]float64, states), make([]float64, states)
	for i := range balance {
		balance[i], total[i] = make([]float64, states), 1
		b.column(0, 0, lp.Inf)
	}
	move := func(from, to int, rate float64) {
		balance[from][from] -= rate
		balance[to][from] += rate
	}
	for i := 1; i < states; i++ {
		move(i-1, i, b.whole(1, 9)/math.Pow10(rarity))
		if move(i, i-1, b.whole(1, 4)); allAtOnce {
			move(i, 0, b.whole(0, 2))
		}
	}
	for _, row := range balance[1:] { // the first follows from the others
		b.row(0, 0, row)
	}
	b.row(1, 1, total)
	b.p.Cost[states-1], b.p.Maximize = 1, b.IntN(2) == 0
}

// lamps lights spots on a line at the least cost, with light that falls off as a Gaussian.
func lamps(b *builder) {
	places, width := make([]float64, b.between(3, 25)), 0.3+b.Float64()
	for j := range places {
		places[j] = 15 * b.Float64()
		b.column(b.whole(1, 9), 0, lp.Inf)
	}
	for range b.between(3, 25) {
		spot, row := 15*b.Float64(), make([]float64, len(places))
		for j, place := range places {
			distance := (spot - place) / width
			row[j] = math.Exp(-distance * distance / 2)
		}
		b.row(1, lp.Inf, row)
	}
}

// residues is a product mix in which some zeros are what rounding left of them.
func residues(b *builder) {
	row := make([]float64, b.between(2, 12))
	for range row {
		b.column(b.whole(1, 9), 0, lp.Inf)
	}
	for i := range b.between(2, 12) {
		for j := range row {
			if row[j] = b.whole(1, 5); i > 0 && b.IntN(2) == 0 {
				row[j] = b.whole(-1, 1) * b.Float64() / math.Pow10(b.between(27, 33))
			}
		}
		b.row(-lp.Inf, b.whole(5, 30), row)
	}
	b.p.Maximize = true
}

// penalties ships goods at small costs, with a huge one for each unit of demand that is not met.
func penalties(b *builder) {
	plants, shops := b.between(1, 5), b.between(1, 6)
	for range plants * shops {
		b.column(b.whole(1, 30)/1000, 0, lp.Inf)
	}
	for range shops {
		b.column(1e9, 0, lp.Inf)
	}
	for plant := range plants {
		row := make([]float64, b.p.Cols())
		for shop := range shops {
			row[plant*shops+shop] = 1
		}
		b.row(-lp.Inf, 10*b.whole(1, 9), row)
	}
	for shop := range shops {
		row := make([]float64, b.p.Cols())
		for source := range plants + 1 {
			row[source*shops+shop] = 1
		}
		b.row(10*b.whole(1, 5), lp.Inf, row)
	}
}
