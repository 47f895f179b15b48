package presolve

import (
	"cmp"
	"math"
	"slices"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/control"
	"github.com/simplex/simplex/internal/solver/integer/domain"
	"github.com/simplex/simplex/internal/solver/integer/safe"
	linear "github.com/simplex/simplex/internal/solver/presolve"
)

// mostNoise is the most error that a rule may add to a row or to the objective: a hundredth of the tolerance.
const mostNoise = safe.Tolerance / 100

// reducer is a problem in the course of being reduced. Its columns keep their numbers until the end.
type reducer struct {
	matrix             linear.Matrix
	rows               []rowState
	cost, lower, upper []float64
	integer            []bool
	offset, cutoff     float64
	isWide             bool

	meter                       *control.Meter
	changedRows, changedColumns linear.Worklist
	changes                     int
	infeasible                  bool
	// narrowsContinuous lets rows narrow the bounds of continuous columns. That waits until the rules that gain by
	// missing bounds have run.
	narrowsContinuous bool
	leavesSymmetry    bool

	history []step
	probed  probeResults
	draft   lp.Row // scratch
	plan    substitution
}

type rowState struct {
	lower, upper, noise float64
	least, most         safe.Sum // its activity, if known
	known               bool
	rank                int32 // its place in the result, which a rewritten row inherits
}

func newReducer(p *lp.Problem, cutoff float64, meter *control.Meter) *reducer {
	m, n := p.Rows(), p.Cols()
	r := &reducer{
		rows: make([]rowState, m), cost: slices.Clone(p.Cost), lower: slices.Clone(p.ColLower), upper: slices.Clone(p.ColUpper),
		integer: slices.Clone(p.Integer), offset: p.Offset, cutoff: cutoff, isWide: safe.IsWide(p),
		meter: meter, changedRows: linear.NewWorklist(m), changedColumns: linear.NewWorklist(n),
	}
	r.matrix.Load(p.A, m, n)
	for i := range int32(m) {
		r.rows[i].rank = i
		r.setSides(i, p.RowLower[i], p.RowUpper[i])
	}
	for j := range n {
		r.infeasible = r.infeasible || r.lower[j] > r.upper[j]
	}
	meter.Work += 20*p.A.Nonzeros() + 50*(m+n)
	return r
}

func (r *reducer) bounds(j int) (lower, upper float64) { return r.lower[j], r.upper[j] }

// literalBounds returns the bounds of sign times column j.
func (r *reducer) literalBounds(j int32, sign float64) (least, most float64) {
	if sign < 0 {
		return -r.upper[j], -r.lower[j]
	}
	return r.lower[j], r.upper[j]
}

func (r *reducer) isBinary(j int32) bool { return r.integer[j] && r.lower[j] == 0 && r.upper[j] == 1 }

// side returns the upper side of sign times the row.
func (s *rowState) side(sign float64) float64 {
	if sign < 0 {
		return -s.lower
	}
	return s.upper
}

func (s *rowState) isEquation() bool { return s.lower == s.upper }

// signs are the two directions of a row or a column.
var signs = [...]float64{1, -1}

func signOf(v float64) float64 { return math.Copysign(1, v) }

// activity returns the state of row i, with its activity up to date.
func (r *reducer) activity(i int32) *rowState {
	s := &r.rows[i]
	if !s.known {
		index, value := r.matrix.Row(i)
		s.least, s.most = safe.Activity(index, value, r.bounds)
		s.known = true
		r.meter.Work += 10 + 6*len(index)
	}
	return s
}

// longRow is the length beyond which a changed row is not summed again for the sake of one column.
const longRow = 200

// isCheap reports whether the activity of row i may be asked for on behalf of one column.
func (r *reducer) isCheap(i int32) bool { return r.rows[i].known || r.matrix.RowLength(i) <= longRow }

// touchRow notes that the entries or the sides of row i, or the bounds of its columns, have changed.
func (r *reducer) touchRow(i int32) {
	r.rows[i].known = false
	r.changedRows.Add(i)
}

func (r *reducer) touchColumnsOf(i int32) {
	index, _ := r.matrix.Row(i)
	for _, j := range index {
		r.changedColumns.Add(j)
	}
	r.meter.Work += 2 * len(index)
}

func (r *reducer) touchColumn(j int32) {
	r.changedColumns.Add(j)
	rows, _ := r.matrix.Column(j)
	for _, i := range rows {
		r.touchRow(i)
	}
	r.meter.Work += 10 + 3*len(rows)
}

// setSides sets the sides of row i. If they are no further apart than noise, or cross by less than the tolerance,
// the row becomes an equation.
func (r *reducer) setSides(i int32, lower, upper float64) {
	s := &r.rows[i]
	s.lower, s.upper = lower, upper
	r.changedRows.Add(i)
	gap := upper - lower
	switch {
	case gap == 0 || gap == lp.Inf:
	case gap < -safe.Tolerance-2*(s.noise+safe.Roundoff*math.Abs(upper)):
		r.infeasible = true
	case gap <= min(2*s.noise+equationWidth*(1+math.Abs(upper)), mostNoise):
		s.lower, s.upper = lower+gap/2, lower+gap/2
		s.noise += math.Abs(gap) / 2
	}
}

// equationWidth is the relative distance of two sides up to which they are an equation that an earlier presolve has widened.
const equationWidth = 1e-12

// limit lowers the upper bound of sign times column j, but not below its lower bound.
func (r *reducer) limit(j int32, sign, most float64) {
	least, old := r.literalBounds(j, sign)
	if most = max(most, least); most >= old {
		return
	}
	if sign < 0 {
		r.lower[j] = 0 - most
	} else {
		r.upper[j] = most + 0
	}
	r.changes += control.Count(r.integer[j])
	r.touchColumn(j)
}

// rounding returns the error that the term a·x brings to a side to which it is moved.
func rounding(a, x, side float64) float64 {
	if math.IsInf(side, 0) || x == 0 || safe.IsExact(a) && safe.IsExact(x) && safe.IsExact(side) && safe.IsExact(a*x) {
		return 0
	}
	const subtractionShare = 1.0 / 8
	return safe.Roundoff * (math.Abs(a*x) + subtractionShare*math.Abs(side))
}

// shiftNoise returns the error that moving the term a·x to the sides brings to the row.
func (s *rowState) shiftNoise(a, x float64) float64 {
	return max(rounding(a, x, s.lower), rounding(a, x, s.upper))
}

// shiftRow moves the term a·x of row i to its sides.
func (r *reducer) shiftRow(i int32, a, x float64) {
	s := &r.rows[i]
	s.noise += s.shiftNoise(a, x)
	s.lower, s.upper = s.lower-a*x, s.upper-a*x
	r.touchRow(i)
}

func (r *reducer) removeRow(i int32) {
	r.touchColumnsOf(i)
	r.matrix.RemoveRow(i)
	r.changes++
}

// removeColumn removes column j, whose undo has been recorded. Probing takes it for a column that is fixed at zero.
func (r *reducer) removeColumn(j int32) {
	r.touchColumn(j)
	r.matrix.RemoveColumn(j)
	r.cost[j], r.lower[j], r.upper[j], r.integer[j] = 0, 0, 0, false
	r.changes++
}

func (r *reducer) addRow(row *lp.Row, noise float64) int32 {
	i := r.matrix.AddRow(row.Index, row.Value)
	r.rows = append(r.rows, rowState{noise: noise, rank: i})
	r.changedRows.Grow()
	r.setSides(i, row.Lower, row.Upper)
	r.changes++
	r.meter.Work += 50 + 10*len(row.Index)
	return i
}

func (r *reducer) replaceRow(i int32, row *lp.Row, noise float64) {
	r.removeRow(i)
	r.changes--
	k := r.addRow(row, noise)
	r.rows[k].rank = r.rows[i].rank
}

// copyRow fills row with a multiple of row i, and returns it.
func (r *reducer) copyRow(row *lp.Row, i int32, factor float64) *lp.Row {
	index, value := r.matrix.Row(i)
	row.Index, row.Value = append(row.Index[:0], index...), append(row.Value[:0], value...)
	for k := range row.Value {
		row.Value[k] *= factor
	}
	row.Lower, row.Upper = -math.Abs(factor)*r.rows[i].side(-factor), math.Abs(factor)*r.rows[i].side(factor)
	r.meter.Work += 2 * len(index)
	return row
}

type size struct{ rows, columns, nonzeros int }

func (r *reducer) size() (s size) {
	for i := range int32(len(r.rows)) {
		s.rows += control.Count(r.matrix.RowLength(i) >= 0)
	}
	for j := range int32(len(r.cost)) {
		if length := r.matrix.ColumnLength(j); length >= 0 {
			s.columns++
			s.nonzeros += length
		}
	}
	return s
}

// liveRows returns the numbers of the rows that are left, in their order.
func (r *reducer) liveRows() []int32 {
	list := make([]int32, 0, len(r.rows))
	for i := range int32(len(r.rows)) {
		if r.matrix.RowLength(i) >= 0 {
			list = append(list, i)
		}
	}
	slices.SortFunc(list, func(a, b int32) int { return cmp.Compare(r.rows[a].rank, r.rows[b].rank) })
	return list
}

// safeSides returns the sides of row i for use outside this package, where noise is not known. They give way by it
// unless it is too small to matter, since an equation is worth keeping.
func (r *reducer) safeSides(i int32) (lower, upper float64) {
	const harmless = 1e-11 // even if multiplied by the widest ratio of a model that is not wide
	s := &r.rows[i]
	if !r.isWide && s.noise <= harmless || s.noise <= safe.Roundoff/2*min(math.Abs(s.lower), math.Abs(s.upper)) {
		return s.lower, s.upper
	}
	return -safe.Above(-s.lower, s.noise), safe.Above(s.upper, s.noise)
}

// pack returns what is left as a problem, and the number here of each of its columns.
func (r *reducer) pack() (p *lp.Problem, columns []int32) {
	size, place := r.size(), make([]int32, len(r.rows))
	p = &lp.Problem{Offset: r.offset, Integer: make([]bool, 0, size.columns)}
	p.A = lp.Matrix{Start: make([]int32, 1, size.columns+1), Index: make([]int32, 0, size.nonzeros), Value: make([]float64, 0, size.nonzeros)}
	for k, i := range r.liveRows() {
		lower, upper := r.safeSides(i)
		place[i], p.RowLower, p.RowUpper = int32(k), append(p.RowLower, lower), append(p.RowUpper, upper)
	}
	for j := range int32(len(r.cost)) {
		if r.matrix.ColumnLength(j) < 0 {
			continue
		}
		columns, p.Cost, p.Integer = append(columns, j), append(p.Cost, r.cost[j]), append(p.Integer, r.integer[j])
		p.ColLower, p.ColUpper = append(p.ColLower, r.lower[j]), append(p.ColUpper, r.upper[j])
		rows, value := r.matrix.Column(j)
		for e, i := range rows {
			p.A.Add(place[i], value[e])
		}
		p.A.EndLine()
	}
	r.meter.Work += 6*size.nonzeros + 30*(size.rows+size.columns)
	return p, columns
}

func (r *reducer) finish() *Reduction {
	p, columns := r.pack()
	return &Reduction{
		Problem: p, Columns: columns, Implications: r.implications(columns), LeavesSymmetry: r.leavesSymmetry,
		originalColumns: len(r.cost), history: r.history,
	}
}

// newDomain returns a domain for propagating the problem as it stands.
func (r *reducer) newDomain() *domain.Domain {
	var rows []lp.Row
	for _, i := range r.liveRows() {
		var row lp.Row
		row.Index, row.Value = r.matrix.Row(i)
		row.Lower, row.Upper = r.safeSides(i)
		rows = append(rows, row)
	}
	d := domain.New(&lp.Problem{Cost: r.cost, Offset: r.offset, ColLower: r.lower, ColUpper: r.upper, Integer: r.integer}, rows, r.meter)
	d.SetCutoff(r.cutoff)
	return d
}
