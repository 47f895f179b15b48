package cuts

import (
	"math"
	"slices"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/safe"
)

const (
	// leastEfficacy is the least distance from the point at which a cut is worth having.
	leastEfficacy = 1e-4
	// widestRange is the largest ratio between the coefficients of a cut.
	widestRange = 1e6
	// cutNoise is a relative error by which the side of every cut gives way, beyond those that are accounted for.
	cutNoise = 1e-11
	// largestWhole is the largest coefficient of a cut that is scaled to whole numbers.
	largestWhole = 1000
)

// A draft is an inequality, Σ terms ≤ side, on its way to the pool.
type draft struct {
	*point
	pool  *pool
	terms vector
	side  safe.Sum

	cut   lp.Row
	noise float64 // of its side
	sizes []float64
}

func (d *draft) begin(side float64) {
	d.terms.reset(int(d.columns))
	d.side = safe.Sum{}
	d.side.Add(1, side)
}

// addTerm adds a times a variable, which for the activity of a row is that row.
func (d *draft) addTerm(variable int32, a float64) {
	if i := variable - d.columns; i >= 0 {
		d.terms.addRow(d.lp.Rows[i], a)
		d.meter.Work += 4 * len(d.lp.Rows[i].Index)
	} else {
		d.terms.add(variable, a)
	}
}

// finish makes a row of the draft that is safe to use, and offers it to the pool. It reports whether that took it.
func (d *draft) finish() bool {
	d.meter.Work += 100 + 12*len(d.terms.index)
	if !d.dropSmall() || !d.shorten() || len(d.cut.Index) == 0 || d.side.Unbounded > 0 {
		return false
	}
	d.cut.Lower, d.cut.Upper = -lp.Inf, d.side.Value
	d.noise += d.side.Noise()
	columns := safe.Columns{Bounds: d.d.Global, Integer: d.d.Problem.Integer}
	d.noise, _ = columns.TightenCoefficients(&d.cut, d.noise)
	d.scale(columns)
	return d.pool.offer(&d.cut)
}

// dropSmall copies the terms to the cut. Fixed columns and small coefficients move to the side, times their bounds,
// and it reports false if there is no such bound.
func (d *draft) dropSmall() bool {
	largest := 0.0
	for _, j := range d.terms.index {
		if e := d.terms.entries[j]; !d.variables[j].isFixed() && !e.isNoise() {
			largest = max(largest, math.Abs(e.value))
		}
	}
	cut := &d.cut
	cut.Index, cut.Value, d.noise = cut.Index[:0], cut.Value[:0], 0
	for _, j := range d.terms.index {
		e, v := d.terms.entries[j], &d.variables[j]
		d.noise += safe.Roundoff * e.magnitude * v.reach
		switch a := e.value; {
		case e.isNoise():
		case !v.isFixed() && math.Abs(a)*widestRange > largest:
			cut.Index, cut.Value = append(cut.Index, j), append(cut.Value, a)
		case !math.IsInf(v.cheapest(a), 0):
			d.side.Add(-a, v.cheapest(a))
		case math.Abs(a) <= strayNoise*largest:
			d.noise += math.Abs(a) * v.reach
		default:
			return false
		}
	}
	return true
}

// longestCut returns the most entries of a cut. A longer one slows every iteration by more than it is worth,
// unless the rows of the model are as long.
func (p *point) longestCut() int {
	const short, columnsPerEntry, long = 100, 20, 1000
	meanRow := p.d.Problem.A.Nonzeros() / (p.lp.ModelRows + 1)
	return max(short+int(p.columns)/columnsPerEntry, min(2*meanRow, long))
}

// shorten drops from a long cut the smallest terms that are at their least at the point, which keeps its
// violation. It reports whether the cut is short enough then.
func (d *draft) shorten() bool {
	cut := &d.cut
	surplus := len(cut.Index) - d.longestCut()
	if surplus <= 0 {
		return true
	}
	isIdle := func(k int) bool {
		v := &d.variables[cut.Index[k]]
		return math.Abs(v.value-v.cheapest(cut.Value[k])) <= safe.Tolerance
	}
	d.sizes = d.sizes[:0]
	for k, a := range cut.Value {
		if isIdle(k) {
			d.sizes = append(d.sizes, math.Abs(a))
		}
	}
	if len(d.sizes) < surplus {
		return false
	}
	slices.Sort(d.sizes)
	d.meter.Work += 40 * len(d.sizes)
	threshold, kept := d.sizes[surplus-1], 0
	for k, a := range cut.Value {
		if math.Abs(a) <= threshold && isIdle(k) {
			d.side.Add(-a, d.variables[cut.Index[k]].cheapest(a))
			continue
		}
		cut.Index[kept], cut.Value[kept] = cut.Index[k], a
		kept++
	}
	cut.Index, cut.Value = cut.Index[:kept], cut.Value[:kept]
	return true
}

// scale makes the coefficients small whole numbers if it can, and then rounds the side down. Otherwise it brings the
// largest near 1, and lets the side give way by its noise.
func (d *draft) scale(columns safe.Columns) {
	cut := &d.cut
	least, largest, magnitude, allInteger := lp.Inf, 0.0, math.Abs(cut.Upper), true
	for k, j := range cut.Index {
		a, v := math.Abs(cut.Value[k]), &d.variables[j]
		least, largest, magnitude = min(least, a), max(largest, a), magnitude+a*math.Abs(v.value)
		allInteger = allInteger && v.integer
	}
	d.noise += cutNoise * magnitude
	if allInteger && largest <= largestWhole*least {
		d.divideBy(least)
		const coefficientError = 1e-10
		if largest /= least; columns.Divide(cut, d.noise, coefficientError, largestWhole) {
			return
		}
	}
	_, exponent := math.Frexp(largest)
	d.divideBy(math.Ldexp(1, exponent-1))
	cut.Upper += d.noise
}

func (d *draft) divideBy(divisor float64) {
	for k := range d.cut.Value {
		d.cut.Value[k] /= divisor
	}
	d.cut.Upper, d.noise = d.cut.Upper/divisor, d.noise/divisor
}
