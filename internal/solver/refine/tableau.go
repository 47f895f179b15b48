package refine

import (
	"cmp"
	"math"
	"slices"

	"github.com/simplex/simplex/internal/lp"
)

const (
	// mostCells bounds the memory of a tableau, at 40 MiB.
	mostCells = 1 << 20
	// cellWork is the work of updating one cell.
	cellWork = 6
	// cellNoiseShare is the share of its terms below which a cell is taken for zero. It has no margin, since
	// noise that stays in a tableau does less harm than a real number that is lost.
	cellNoiseShare = 1e-30
)

// A tableau gives each basic variable, in its row, as a sum over the nonbasic ones.
type tableau struct {
	cells           []Sum
	basic, nonbasic []int32
}

func (t *tableau) row(i int) []Sum { return t.cells[i*len(t.nonbasic):][:len(t.nonbasic)] }

// tableau returns the equations of the problem solved for the basic variables, in extended precision.
// However ill-conditioned the basis is, there it is the identity, and so floating point can
// go on from it. The powers of a polynomial fit, for one, give way to Lagrange's polynomials.
//
// It returns nil if the tableau is too large, or the basis singular, or once poll returns false.
func (q *Problem) tableau(status []lp.BasisStatus, poll func(work int) bool) *tableau {
	if int64(q.m)*int64(q.n) > mostCells {
		return nil
	}
	t := q.firstTableau()
	entering := slices.DeleteFunc(slices.Clone(t.nonbasic), func(j int32) bool { return status[j] != lp.Basic })
	slices.SortStableFunc(entering, func(a, b int32) int { // the shortest first, for the least fill
		return cmp.Compare(q.a.Start[a+1]-q.a.Start[a], q.a.Start[b+1]-q.a.Start[b])
	})
	for _, j := range entering {
		best, largest := -1, 0.0
		for i, leaving := range t.basic {
			if size := math.Abs(t.row(i)[j].high) / q.Unit(int(leaving)); status[leaving] != lp.Basic && size > largest {
				best, largest = i, size
			}
		}
		if best < 0 || !poll(t.pivot(best, int(j))) {
			return nil
		}
	}
	return t
}

// firstTableau returns the tableau in which the activities are basic.
func (q *Problem) firstTableau() *tableau {
	variables := make([]int32, q.n+q.m)
	for j := range variables {
		variables[j] = int32(j)
	}
	t := &tableau{make([]Sum, q.m*q.n), variables[q.n:], variables[:q.n]}
	for j := range q.n {
		for k := q.a.Start[j]; k < q.a.Start[j+1]; k++ {
			t.row(int(q.a.Index[k]))[j] = Sum{high: q.a.Value[k], low: q.a.tail[k], terms: math.Abs(q.a.Value[k])}
		}
	}
	return t
}

// pivot exchanges the variables of a row and a column, and returns the work that this took.
func (t *tableau) pivot(row, column int) (work int) {
	solved := t.row(row)
	divisor := Sum{}.Plus(-1, solved[column])
	solved[column] = Sum{high: -1}
	var used []int
	for k := range solved {
		if solved[k].high != 0 {
			solved[k], used = solved[k].Over(divisor), append(used, k)
			solved[k].terms = 0 // a cell counts only the terms that it has itself received
		}
	}
	for i := range t.basic {
		other := t.row(i)
		factor := other[column]
		if i == row || factor.high == 0 {
			continue
		}
		other[column] = Sum{}
		for _, k := range used {
			if other[k].addProduct(factor.high, factor.low, &solved[k]); other[k].isBelow(cellNoiseShare) {
				other[k] = Sum{}
			}
		}
		work += cellWork * len(used)
	}
	t.basic[row], t.nonbasic[column] = t.nonbasic[column], t.basic[row]
	return work + len(t.basic) + len(solved)
}

// equationsOf rounds a tableau. A basic variable with no bounds needs no equation, and gets an empty one.
// Each nonbasic variable gets the unit that makes its largest entry 1.
func (q *Problem) equationsOf(t *tableau) *Equations {
	e := &Equations{IsTableau: true, own: t.basic, unit: slices.Repeat([]float64{1}, q.n+q.m)}
	var rows lp.Matrix
	largest := make([]float64, q.n+q.m)
	for i, j := range t.basic {
		e.unit[j] = q.Unit(int(j))
		for k, cell := range t.row(i) {
			if other := t.nonbasic[k]; cell.high != 0 && (q.has(int(j), lp.AtLower) || q.has(int(j), lp.AtUpper)) {
				rows.Add(other, cell.high/e.unit[j])
				largest[other] = max(largest[other], math.Abs(cell.high/e.unit[j]))
			}
		}
		rows.Add(j, -1)
		rows.EndLine()
	}
	for k, j := range rows.Index {
		if largest[j] > 0 {
			e.unit[j] = 1 / largest[j]
			rows.Value[k] /= largest[j]
		}
	}
	e.a = rows.Transpose(q.n + q.m)
	return e
}
