package engine

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/kernel"
)

const (
	// A row may be omitted once it has taken no part in a pivot for leastIdle iterations, and idlePerTightRow more for each
	// row that is tight.
	leastIdle, idlePerTightRow = 200, 2
	// Omitting pays if those rows have leastOmittedShare of the rows and entries of the basis, and the pivot column is
	// usually leastColumnDensity full.
	leastOmittedShare, leastColumnDensity = 0.4, 0.02
	// mostReadmitted is the number of rows beyond which it is cheaper to factor again than to take each back.
	mostReadmitted = 30
)

// rowOmitter speeds up the dual method on tall problems. There most of an iteration goes into the values of rows that
// are never tight. So the factors omit the rows that have long been slack. Those cannot be chosen to leave the basis,
// which is all the difference that they make. When no other row is violated they are checked, and any that is comes back.
type rowOmitter struct {
	lastUsed []int  // by row, the iteration at which it was last tight or in need of a pivot
	omit     []bool // by row, for the next factorization
	violated []int32
	position []int32 // of each basic column; scratch
}

// noteUse keeps the row of a variable in the factors for a while, if that is a slack.
func (d *dual) noteUse(j int) {
	if j >= d.n && d.settings.OmitRows {
		d.omitter.lastUsed[j-d.n] = d.Iterations
	}
}

// chooseOmitted marks the rows that the next factors are to omit. It returns nil if that would not pay.
func (d *dual) chooseOmitted() []bool {
	o := &d.omitter
	if d.column.UsualCount() < leastColumnDensity*float64(d.factors.Size()) {
		return nil
	}
	tight := 0
	for i, status := range d.status[d.n:] {
		if status != lp.Basic {
			o.lastUsed[i] = d.Iterations
			tight++
		}
	}
	d.row.partition(&d.form.A, d.status)
	o.omit = sized(o.omit, d.m)
	idleSince, omitted, all := d.Iterations-leastIdle-idlePerTightRow*tight, 0, 0
	for i, span := range d.row.rows.Spans {
		size := 1 + int(span.End-span.Split)
		o.omit[i] = o.lastUsed[i] < max(idleSince, 1) && d.status[d.n+i] == lp.Basic
		omitted, all = omitted+size*kernel.One(o.omit[i]), all+size
	}
	d.work += 3 * d.m
	if float64(omitted) < leastOmittedShare*float64(all) {
		return nil
	}
	if d.factored && d.pricer.placed { // the values are known
		for _, i := range d.violatedRows(d.m) {
			o.omit[i] = false
			omitted -= 1 + int(d.row.rows.Spans[i].End-d.row.rows.Spans[i].Split)
		}
	}
	if float64(omitted) < leastOmittedShare*float64(all) {
		return nil
	}
	return o.omit
}

// violatedRows lists the violated rows whose slacks are at the first so many basis positions. It leaves the values of
// the omitted slacks at their positions.
func (d *dual) violatedRows(positions int) []int32 {
	o, omitted := &d.omitter, d.factors.Omitted()
	if omitted > 0 {
		d.addNonbasicColumns()
		for position, j := range d.basic[omitted:] {
			if v := d.basicValue[omitted+position]; int(j) < d.n && v != 0 {
				index, value := d.form.A.Line(int(j))
				kernel.Scatter(d.byRow, index, value, v)
				d.work += len(index)
			}
		}
		for position, i := range d.factors.RowAt[:omitted] {
			d.basicValue[position] = -d.byRow[i]
		}
		clear(d.byRow)
	}
	o.violated = o.violated[:0]
	for position, j := range d.basic[:positions] {
		if v := d.basicValue[position]; int(j) >= d.n && (v < d.lower[j]-d.primalTolerance || v > d.upper[j]+d.primalTolerance) {
			o.violated = append(o.violated, j-int32(d.n))
		}
	}
	d.work += 2*d.m + positions
	return o.violated
}

// checkOmitted follows an optimum of the other rows. It takes back the omitted rows that are violated, or asks for new
// factors to do that.
func (d *dual) checkOmitted() outcome {
	if d.factors.Omitted() == 0 {
		return optimal
	}
	violated := d.violatedRows(d.factors.Omitted())
	if len(violated) == 0 {
		return optimal
	}
	for _, i := range violated {
		d.noteUse(d.n + int(i))
	}
	if len(violated) > mostReadmitted || len(violated) >= d.factors.Room() {
		return rebuild
	}
	o := &d.omitter
	o.position = sized(o.position, d.n)
	for position := d.factors.Omitted(); position < d.m; position++ {
		if j := int(d.basic[position]); j < d.n {
			o.position[j] = int32(position)
		}
	}
	d.work += d.factors.Size()
	for _, i := range violated {
		d.readmit(int(i))
	}
	return proceed
}

// readmit takes back an omitted row, whose value is known.
func (d *dual) readmit(i int) {
	from := int(d.factors.SlotOf[i])
	to := d.factors.Readmit(from)
	d.basic[from], d.basic[to] = d.basic[to], d.basic[from]
	d.basicValue[from], d.basicValue[to] = d.basicValue[to], d.basicValue[from]
	d.basicLower[to], d.basicUpper[to] = d.lower[d.n+i], d.upper[d.n+i]

	d.rho.Clear()
	d.rho.Set(int32(to), 1)
	rows := &d.row.rows
	for e := rows.Spans[i].Split; e < rows.Spans[i].End; e++ {
		d.rho.Set(d.omitter.position[rows.Index[e]], -rows.Value[e])
	}
	d.btran(d.rho)
	d.factors.AddEntries(to, d.rho)

	weights := d.pricer.rows.Weight
	weights[from], weights[to] = weights[to], d.rho.SquaredNorm()
	d.pricer.rate(int32(to))
}

// readBasicBounds sets the bounds at each basis position. An omitted row has none.
func (e *Engine) readBasicBounds() {
	omitted := e.factors.Omitted()
	for i := range omitted {
		e.basicLower[i], e.basicUpper[i] = math.Inf(-1), math.Inf(1)
	}
	for i := omitted; i < e.m; i++ {
		j := e.basic[i]
		e.basicLower[i], e.basicUpper[i] = e.lower[j], e.upper[j]
	}
}
