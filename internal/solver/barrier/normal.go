package barrier

import (
	"slices"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/cholesky"
	"github.com/simplex/simplex/internal/solver/kernel"
)

// normal solves the quasidefinite system
//
//	−D·u + Mᵀ·v = f
//	 M·u + E·v  = g
//
// for diagonal D and E, by eliminating u. That leaves the normal equations, whose matrix is M·D⁻¹·Mᵀ + E. A dense
// column of M would fill it, so such a column is kept: its unknown stays in the system, with a negative pivot.
type normal struct {
	m          *lp.Matrix // by columns, whose indices ascend once prepared
	rows       int
	eliminated []int32
	kept       []int32

	// matrix has the rows of M and then the kept columns. Each line starts with its diagonal entry.
	matrix   lp.Matrix
	analysis *cholesky.Analysis
	factors  *cholesky.Factors

	// The entries of the eliminated columns in row i are those from rowStart[i] to rowStart[i+1].
	rowStart []int32
	byRow    []entry
	products int64 // the multiplications that form the matrix

	inverse []float64 // D⁻¹, with zero for a kept column
	weight  []float64 // over the columns of M
	scratch []float64 // over the lines of matrix
}

// An entry is the column of an entry of M, and its place in M.
type entry struct{ column, at int32 }

const (
	// shortColumn is the length up to which no column counts as dense.
	shortColumn = 40
	// rowsPerDenseColumn limits the number of dense columns. Any more would cost as much to keep as to eliminate.
	rowsPerDenseColumn = 4
	// pivotBoost is the share by which each diagonal entry is raised. It outweighs the rounding errors in a pivot
	// that cancels, as that of a dependent row does.
	pivotBoost = 1e-14
)

// newNormal chooses the columns to keep: the dense ones, and those for which D has no reliable entry.
func newNormal(m *lp.Matrix, rows int, unreliable func(column int) bool) *normal {
	length := func(j int) int { return int(m.Start[j+1] - m.Start[j]) }
	longest := shortColumn
	for ; ; longest *= 2 {
		dense := 0
		for j := range m.Lines() {
			dense += kernel.One(length(j) > longest)
		}
		if dense <= rows/rowsPerDenseColumn {
			break
		}
	}
	n := &normal{m: m, rows: rows, eliminated: make([]int32, 0, m.Lines())}
	for j := range m.Lines() {
		if count := int64(length(j)); length(j) > longest || unreliable(j) {
			n.kept = append(n.kept, int32(j))
		} else {
			n.eliminated = append(n.eliminated, int32(j))
			n.products += count * (count + 1) / 2
		}
	}
	return n
}

func (n *normal) size() int { return n.rows + len(n.kept) }

// findPattern lays out the matrix. It reports false if that has more entries than the given number, or if it
// was stopped.
func (n *normal) findPattern(most int, stopped func() bool) bool {
	n.indexRows()
	k := &n.matrix
	k.Start = make([]int32, 1, n.size()+1)
	lastSeen := slices.Repeat([]int32{-1}, n.rows)
	for i := range int32(n.rows) {
		k.Index, lastSeen[i] = append(k.Index, i), i
		for _, e := range n.byRow[n.rowStart[i]:n.rowStart[i+1]] {
			below := n.m.Index[e.at:n.m.Start[e.column+1]]
			for _, other := range below {
				if lastSeen[other] != i {
					k.Index, lastSeen[other] = append(k.Index, other), i
				}
			}
		}
		if k.EndLine(); len(k.Index) > most || stopped() {
			return false
		}
	}
	for line, j := range n.kept {
		index, _ := n.m.Line(int(j))
		k.Index = append(append(k.Index, int32(n.rows+line)), index...)
		k.EndLine()
	}
	return true
}

func (n *normal) indexRows() {
	next := make([]int32, n.rows+2)
	for _, j := range n.eliminated {
		for _, i := range n.m.Index[n.m.Start[j]:n.m.Start[j+1]] {
			next[i+2]++
		}
	}
	for i := 2; i < len(next); i++ {
		next[i] += next[i-1]
	}
	n.rowStart, n.byRow = next[:n.rows+1], make([]entry, next[n.rows+1])
	for _, j := range n.eliminated {
		for at := n.m.Start[j]; at < n.m.Start[j+1]; at++ {
			i := n.m.Index[at]
			n.byRow[next[i+1]] = entry{j, at}
			next[i+1]++
		}
	}
}

// allocate makes room for the numbers.
func (n *normal) allocate(o cholesky.Options) {
	n.matrix.Value, n.inverse = make([]float64, n.matrix.Nonzeros()), make([]float64, n.m.Lines())
	n.weight, n.scratch = make([]float64, n.m.Lines()), make([]float64, n.size())
	negative := make([]bool, n.size())
	for line, j := range n.kept {
		_, value := n.m.Line(int(j))
		copy(n.matrix.Value[n.matrix.Start[n.rows+line]+1:], value)
		negative[n.rows+line] = true
	}
	n.factors = n.analysis.NewFactors(negative, o)
}

// factor forms the matrix and factors it. It reports false if it was stopped.
func (n *normal) factor(d, e []float64) bool {
	for _, j := range n.eliminated {
		n.inverse[j] = 1 / d[j]
	}
	m, sum := n.m, n.scratch
	clear(sum)
	for i, diagonal := range e {
		for _, entry := range n.byRow[n.rowStart[i]:n.rowStart[i+1]] {
			from, to := entry.at, m.Start[entry.column+1]
			kernel.Scatter(sum, m.Index[from:to], m.Value[from:to], m.Value[from]*n.inverse[entry.column])
		}
		sum[i] = (sum[i] + diagonal) * (1 + pivotBoost)
		index, value := n.matrix.Line(i)
		for k, other := range index {
			value[k], sum[other] = sum[other], 0
		}
	}
	for line, j := range n.kept {
		n.matrix.Value[n.matrix.Start[n.rows+line]] = -d[j]
	}
	return n.factors.Factor(n.matrix.Value)
}

// solve replaces f by u, and g by v.
func (n *normal) solve(f, g []float64) {
	b := n.scratch
	copy(b, g)
	for j, inverse := range n.inverse {
		n.weight[j] = f[j] * inverse
	}
	kernel.ScatterLines(b, n.m, n.weight, 1)
	for line, j := range n.kept {
		b[n.rows+line] = f[j]
	}
	n.factors.Solve(b)
	copy(g, b)
	kernel.GatherLines(f, n.m, b)
	for j, inverse := range n.inverse {
		f[j] *= -inverse
	}
	for line, j := range n.kept {
		f[j] = b[n.rows+line]
	}
}

// workPerLine is the work of starting on a row or column, whatever its length.
const workPerLine = 8

// passWork returns the work of one product with a matrix.
func passWork(a *lp.Matrix) int64 { return 2*int64(a.Nonzeros()) + workPerLine*int64(a.Lines()) }

func (n *normal) factorWork() int64 {
	return n.analysis.FactorWork + n.products + workPerLine*int64(len(n.byRow)) + 3*int64(n.matrix.Nonzeros())
}

func (n *normal) solveWork() int64 { return n.analysis.SolveWork + 2*passWork(n.m) }
