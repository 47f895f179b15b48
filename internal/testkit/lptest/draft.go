package lptest

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/simplex/simplex/internal/lp"
)

// A draft is a minimization under construction, with a dense matrix.
type draft struct {
	random     *rand.Rand
	degenerate bool
	a          [][]float64 // by row
	rows, cols []line
	cost, ray  []float64
	forcing    []int // rows to be met only with all their variables at a bound
}

// A line is a row or a column: its bounds, its value at the optimum and its multiplier there.
type line struct {
	lower, upper, value, multiplier float64
	equation                        bool // the bounds must be equal
}

func newDraft(random *rand.Rand, rows, cols int) *draft {
	d := &draft{random: random, a: make([][]float64, rows), rows: make([]line, rows), cols: make([]line, cols)}
	density := min(0.7, (2+5*random.Float64())/float64(max(1, min(rows, cols))))
	for i := range d.a {
		d.a[i] = make([]float64, cols)
		for j := range cols {
			if d.chance(density) {
				d.a[i][j] = d.coefficient()
			}
		}
	}
	return d
}

func (d *draft) chance(p float64) bool { return d.random.Float64() < p }

// between returns an integer from low to high inclusive.
func (d *draft) between(low, high int) float64 { return float64(low + d.random.IntN(high-low+1)) }

func (d *draft) sign() float64 { return 2*d.between(0, 1) - 1 }

func (d *draft) coefficient() float64 {
	if d.chance(0.4) {
		return d.sign()
	}
	return d.sign() * d.between(1, 9)
}

func dot(a, b []float64) (sum float64) {
	for j, v := range a {
		sum += v * b[j]
	}
	return sum
}

func (d *draft) point() []float64 {
	x := make([]float64, len(d.cols))
	for j, col := range d.cols {
		x[j] = col.value
	}
	return x
}

// surroundOptimum chooses a point, then bounds, multipliers and costs that make it optimal.
func (d *draft) surroundOptimum() {
	for j := range d.cols {
		col := &d.cols[j]
		if d.chance(0.6) {
			col.value = d.between(-4, 9)
		}
		d.surround(col)
	}
	for _, i := range d.forcing {
		d.force(i)
	}
	x := d.point()
	for i := range d.rows {
		d.rows[i].value = dot(d.a[i], x)
		d.surround(&d.rows[i])
	}
	for _, i := range d.forcing {
		row := &d.rows[i]
		row.lower, row.upper, row.multiplier = -lp.Inf, row.value, -d.between(0, 3)
	}
	d.cost = make([]float64, len(d.cols))
	for j, col := range d.cols {
		d.cost[j] = col.multiplier
		for i, row := range d.rows {
			d.cost[j] += d.a[i][j] * row.multiplier
		}
	}
}

// surround gives a line bounds around its value, and a multiplier that is complementary to them.
func (d *draft) surround(l *line) {
	tight, price := 0.55, d.between(1, 6)
	if d.degenerate {
		tight = 0.9
		if d.chance(0.7) {
			price = 0
		}
	}
	l.lower, l.upper = -lp.Inf, lp.Inf
	if d.chance(0.6) {
		l.lower = l.value - d.between(1, 9)
	}
	if d.chance(0.4) {
		l.upper = l.value + d.between(1, 9)
	}
	switch {
	case l.equation || d.chance(0.12):
		l.lower, l.upper, l.multiplier = l.value, l.value, d.sign()*price
	case !d.chance(tight):
	case d.chance(0.6):
		l.lower, l.multiplier = l.value, price
	default:
		l.upper, l.multiplier = l.value, -price
	}
}

// force puts each variable of a row at the bound that makes the row's activity least.
func (d *draft) force(i int) {
	for j, v := range d.a[i] {
		if col := &d.cols[j]; v > 0 {
			col.lower = col.value
		} else if v < 0 {
			col.upper = col.value
		}
	}
}

// cutOffOptimum adds a row that asks for better than the optimum. The duals, with a weight of -1 on
// that row, prove that it cannot be had.
func (d *draft) cutOffOptimum() {
	limit := dot(d.cost, d.point()) - d.between(1, 20)/4
	at := d.random.IntN(len(d.rows) + 1)
	d.a = slices.Insert(d.a, at, slices.Clone(d.cost))
	d.rows = slices.Insert(d.rows, at, line{lower: -lp.Inf, upper: limit, multiplier: -1})
	if d.chance(0.5) {
		// With arbitrary costs the dual may be infeasible too.
		for j := range d.cost {
			d.cost[j] = d.between(-5, 5)
		}
	}
}

func (d *draft) crossBounds() {
	col := &d.cols[d.random.IntN(len(d.cols))]
	col.lower, col.upper = col.value+1, col.value
}

// chooseRay picks a direction, and adjusts one column so that many rows are level along it and can
// keep both their bounds.
func (d *draft) chooseRay() {
	d.ray = make([]float64, len(d.cols))
	for range d.random.IntN(2 + len(d.cols)/4) {
		d.ray[d.random.IntN(len(d.cols))] = d.sign() * d.between(1, 3)
	}
	pivot := d.random.IntN(len(d.cols))
	d.ray[pivot] = d.sign()
	for _, row := range d.a {
		if d.chance(0.6) {
			row[pivot] -= dot(row, d.ray) * d.ray[pivot]
		}
	}
}

// openRay removes the bounds in the way of the ray, and makes the objective fall along it.
func (d *draft) openRay() {
	open := func(l *line, slope float64) {
		if slope > 0 {
			l.upper = lp.Inf
		} else if slope < 0 {
			l.lower = -lp.Inf
		}
	}
	for j, v := range d.ray {
		open(&d.cols[j], v)
	}
	for i, row := range d.a {
		open(&d.rows[i], dot(row, d.ray))
	}
	unit := slices.IndexFunc(d.ray, func(v float64) bool { return math.Abs(v) == 1 })
	d.cost[unit] -= (dot(d.cost, d.ray) + d.between(1, 5)) * d.ray[unit]
}

// scale changes the units of every row and column, by factors that leave the data exact.
func (d *draft) scale() {
	const reach = 10 // the largest exponent of two
	rescale := func(l *line, factor float64) {
		l.lower, l.upper, l.value, l.multiplier = l.lower*factor, l.upper*factor, l.value*factor, l.multiplier/factor
	}
	for i, row := range d.a {
		factor := math.Ldexp(d.between(4, 7)/4, int(d.between(-reach, reach)))
		rescale(&d.rows[i], factor)
		for j := range row {
			row[j] *= factor
		}
	}
	for j := range d.cols {
		factor := math.Ldexp(1, int(d.between(-reach, reach)))
		rescale(&d.cols[j], factor)
		d.cost[j] /= factor
		for _, row := range d.a {
			row[j] /= factor
		}
	}
}

// finish turns the draft into a problem of either sense.
func (d *draft) finish(status lp.Status) Case {
	p := &lp.Problem{Maximize: d.chance(0.5), Offset: d.between(-2, 2) * 10}
	multipliers := make([]float64, len(d.rows))
	for i, row := range d.rows {
		p.RowLower, p.RowUpper = append(p.RowLower, row.lower), append(p.RowUpper, row.upper)
		p.RowNames = append(p.RowNames, "r"+strconv.Itoa(i+1))
		multipliers[i] = row.multiplier
		if status == lp.Optimal {
			multipliers[i] *= p.Sign()
		}
	}
	for j, col := range d.cols {
		p.ColLower, p.ColUpper = append(p.ColLower, col.lower), append(p.ColUpper, col.upper)
		p.ColNames = append(p.ColNames, "x"+strconv.Itoa(j+1))
		p.Cost = append(p.Cost, p.Sign()*d.cost[j])
		// A column's rows may come in any order, so they do not start at the first.
		first := d.random.IntN(len(d.rows) + 1)
		for k := range d.rows {
			if i := (first + k) % len(d.rows); d.a[i][j] != 0 {
				p.A.Add(int32(i), d.a[i][j])
			}
		}
		p.A.EndLine()
	}
	known := lp.Result{Status: status}
	switch status {
	case lp.Infeasible:
		known.Farkas = multipliers
	case lp.Unbounded:
		known.X, known.Ray = d.point(), d.ray
	default:
		known.X, known.Dual = d.point(), multipliers
	}
	return Case{Problem: p, Known: known}
}
