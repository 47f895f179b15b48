package cholesky

import (
	"math"

	"github.com/simplex/simplex/internal/solver/kernel"
)

const quad = kernel.Quad

// A worker computes panels, one at a time.
type worker struct {
	*Factors
	dropped   int
	untilPoll int       // values to read before the next call of Stop
	position  []int32   // of each row in the panel at hand
	counting  []int32   // 0, 1, 2, ... for as many rows as a panel has
	rows      []int32   // the positions of the rows of an update
	packed    []float64 // right factors of products
	product   kernel.Product
	quads     [widestPanel / quad]int32
	pivots    [widestPanel / quad]kernel.Pivots
	least     [widestPanel]float64 // the size up to which each pivot of the panel is dropped
	scaled    [widestPanel]float64
	zeros     [widestPanel]float64
}

func newWorker(f *Factors) *worker {
	tallest, widest := 0, 0
	for k := range f.panels {
		tallest, widest = max(tallest, len(f.panels[k].rows)), max(widest, int(f.panels[k].stride))
	}
	w := &worker{
		Factors: f, position: make([]int32, len(f.order)), counting: make([]int32, tallest), rows: make([]int32, tallest),
		packed: make([]float64, kernel.PackedSize(widest/quad, widest)),
	}
	for i := range w.counting {
		w.counting[i] = int32(i)
	}
	return w
}

// load starts a panel with the values of the matrix.
func (w *worker) load(p *panel, value []float64) {
	clear(p.values)
	for _, e := range w.entries[p.entries.from:p.entries.to] {
		p.values[e.at] += value[e.value]
	}
	for j := range p.width {
		w.least[j] = w.Tolerance * math.Abs(p.values[j*p.stride+j])
	}
	if p.updates.from < p.updates.to {
		p.locateRows(w.position)
	}
}

// smallUpdate is the number of multiplications up to which a single column updates faster without the kernels.
const smallUpdate = 40

// apply subtracts an update from the panel that was loaded last.
func (w *worker) apply(target *panel, u update) {
	source := &w.panels[u.source]
	rows := w.rows[:len(source.rows)-int(u.from)]
	for i, row := range source.rows[u.from:] {
		rows[i] = w.position[row]
	}
	columns := rows[:u.to-u.from]
	values, pivots := source.row(u.from), w.pivot[source.first:][:source.width]
	switch {
	case source.width == 1 && (target.width == 1 || len(rows)*len(columns) <= smallUpdate):
		for k, column := range columns {
			factor := values[k] * pivots[0]
			for i := k; i < len(rows); i++ {
				target.values[rows[i]*target.stride+column] -= factor * values[i]
			}
		}
	case target.width == 1:
		scaled := w.scaled[:source.stride]
		clear(scaled[len(scaled)-quad:])
		for j, pivot := range pivots {
			scaled[j] = values[j] * pivot
		}
		kernel.SubtractDots(target.values, rows, values, int(source.stride), scaled)
	default:
		p := &w.product
		p.Quads = w.pack(columns, values, int(source.stride), pivots)
		p.A, p.AStride, p.Depth, p.B = values, int(source.stride), len(pivots), w.packed
		p.C, p.CStride, p.Rows = target.values, int(target.stride), rows
		p.Subtract()
	}
}

// pack makes the right factor of a product from one row of values for each of the given columns of the target. It
// returns the quads in which those lie. Their other columns get zeros.
func (w *worker) pack(columns []int32, values []float64, stride int, pivots []float64) (quads []int32) {
	quads = w.quads[:0]
	zeros := w.zeros[:]
	for k := 0; k < len(columns); {
		first := columns[k] &^ (quad - 1)
		parts := [quad][]float64{zeros, zeros, zeros, zeros}
		for ; k < len(columns) && columns[k] < first+quad; k++ {
			parts[columns[k]&(quad-1)] = values[k*stride:]
		}
		kernel.Pack(w.packed, len(quads), &parts, pivots)
		quads = append(quads, first)
	}
	return quads
}

// cachedValues is how many values of a panel the first cache holds with room to spare.
const cachedValues = 3072

// factor turns a panel that has all its updates into columns of L. It goes quad by quad: first through the diagonal
// block, and then through as many of the rows below at a time as stay in the cache.
func (w *worker) factor(p *panel) {
	if p.width == 1 {
		inverse := w.takePivot(p, 0, p.values[0])
		for i := range p.values {
			p.values[i] *= inverse
		}
		return
	}
	const tile = 6 // the rows that the product takes at once
	height, step := int32(len(p.rows)), cachedValues/p.stride/tile*tile
	to := min(height, p.width+step)
	for j := int32(0); j < p.width; j += quad {
		end := min(j+quad, p.width)
		parts := [quad][]float64{w.zeros[:], w.zeros[:], w.zeros[:], w.zeros[:]}
		for i := j; i < end; i++ {
			parts[i-j] = p.row(i)
		}
		kernel.Pack(w.packedFor(j), int(j/quad%2), &parts, w.pivot[p.first:][:j])
		w.updateQuad(p, j, j, to)
		w.factorQuad(p, j, end)
		w.pivots[j/quad].Divide(p.values[min(end, to-1)*p.stride+j:], int(p.stride), int(to-end))
	}
	for from := to; from < height; from = to {
		to = min(height, from+step)
		for j := int32(0); j < p.width; j += quad {
			w.updateQuad(p, j, from, to)
			w.pivots[j/quad].Divide(p.row(from)[j:], int(p.stride), int(to-from))
		}
	}
}

// packedFor returns the room for the right factors of the quad that starts at column j and of the other in its pair.
func (w *worker) packedFor(j int32) []float64 {
	pair := int(j / (2 * quad))
	return w.packed[kernel.PackedSize(2*pair, quad*pair):]
}

// updateQuad subtracts from some rows of the quad that starts at column j what the columns before it owe them.
func (w *worker) updateQuad(panel *panel, j, from, to int32) {
	if j == 0 {
		return
	}
	p := &w.product
	p.A, p.AStride, p.Depth, p.B = panel.row(from), int(panel.stride), int(j), w.packedFor(j)[j%(2*quad):]
	p.C, p.CStride, p.Rows, p.Quads = panel.values, int(panel.stride), w.counting[from:to], w.counting[j:j+1]
	p.Subtract()
}

// factorQuad factors the diagonal block of the columns from first to end, which are one quad or the start of one.
func (w *worker) factorQuad(p *panel, first, end int32) {
	d := &w.pivots[first/quad]
	*d = kernel.Pivots{}
	for i := range end - first {
		row := (*[quad]float64)(p.row(first + i)[first:])
		for j := range i {
			scaled := row[j]
			row[j] *= d.Inverse[j]
			d.Below[j][i] = row[j]
			for k := j + 1; k <= i; k++ {
				row[k] -= scaled * d.Below[j][k]
			}
		}
		d.Inverse[i] = w.takePivot(p, first+i, row[i])
	}
}

// takePivot notes the pivot of column j of a panel, or drops it, and returns its inverse.
func (w *worker) takePivot(p *panel, j int32, pivot float64) (inverse float64) {
	const leastInvertible = 1e-300
	if pivot*float64(w.sign[p.first+j]) > max(w.least[j], leastInvertible) {
		inverse = 1 / pivot
	} else {
		pivot = 0
		w.dropped++
	}
	w.pivot[p.first+j], w.inverse[p.first+j] = pivot, inverse
	return inverse
}
