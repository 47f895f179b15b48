package cholesky

import (
	"slices"

	"github.com/simplex/simplex/internal/solver/kernel"
)

// A supernode is a run of columns of L that are stored with the same rows.
type supernode struct {
	first, width int32
	below        int32 // the rows under its diagonal block
}

func (s supernode) end() int32 { return s.first + s.width }

// strideOf returns the room that a row of the given width takes. A single column is stored as it is, and the kernels
// want whole quads.
func strideOf(width int32) int32 {
	if width == 1 {
		return 1
	}
	return (width + kernel.Quad - 1) / kernel.Quad * kernel.Quad
}

// The costs of a supernode, in units of work.
const (
	flopsPerWork = 16 // in the dense kernels
	// A factorization pays for each entry that it stores, each that it updates in other supernodes, and each row.
	factorWorkPerEntry, factorWorkPerUpdate, factorWorkPerRow, factorWorkPerSupernode = 2, 0.3, 10, 150
	// A solve reads each entry and each row twice.
	solveWorkPerEntry, solveWorkPerRow, solveWorkPerSupernode = 0.7, 3, 40
	// solvesPerFactor is what an iteration of the barrier method usually takes.
	solvesPerFactor = 6
)

// entries returns the number of values that are stored on and below the diagonal.
func (s supernode) entries() float64 {
	return float64(strideOf(s.width)) * (float64(s.width+1)/2 + float64(s.below))
}

func (s supernode) factorWork() float64 {
	width, below := float64(s.width), float64(s.below)
	flops := width * (width*width/3 + width*below + below*below)
	return flops/flopsPerWork + factorWorkPerEntry*s.entries() + factorWorkPerUpdate*below*below/2 +
		factorWorkPerRow*(width+below) + factorWorkPerSupernode
}

func (s supernode) solveWork() float64 {
	return solveWorkPerEntry*s.entries() + solveWorkPerRow*float64(s.width+s.below) + solveWorkPerSupernode
}

func (s supernode) cost() float64 { return s.factorWork() + solvesPerFactor*s.solveWork() }

// Memory is taken for each entry of the matrix, and by a supernode for its values, rows, columns and itself.
const bytesPerEntry, bytesPerValue, bytesPerRow, bytesPerColumn, bytesPerSupernode = 8, 8, 8, 56, 112

func (s supernode) bytes() float64 {
	aboveDiagonal := float64(s.width) * float64(min(s.width, widestPanel)) / 2
	return bytesPerValue*(s.entries()+aboveDiagonal) + bytesPerRow*float64(s.below) +
		bytesPerColumn*float64(s.width) + bytesPerSupernode
}

// findSupernodes groups the columns that have the same rows, and then merges a supernode into its parent wherever the
// zeros that this stores cost less than they save.
func findSupernodes(t *tree) []supernode {
	var found []supernode
	for first, n := int32(0), int32(len(t.order)); first < n; {
		last := first
		for t.parent[last] == last+1 && t.count[last] == t.count[last+1]+1 {
			last++
		}
		s := supernode{first, last - first + 1, t.count[last] - 1}
		for len(found) > 0 {
			child := found[len(found)-1]
			merged := supernode{child.first, child.width + s.width, s.below}
			if parent := t.parent[s.first-1]; parent == none || parent > last || merged.cost() > child.cost()+s.cost() {
				break
			}
			s, found = merged, found[:len(found)-1]
		}
		found = append(found, s)
		first = last + 1
	}
	return found
}

// findRows returns the rows of each supernode: its own columns, and then, ascending, the rows below. Those come from
// its columns of the matrix, and from its children.
func (a *Analysis) findRows() [][]int32 {
	rowsOf := make([][]int32, len(a.supernodes))
	total := 0
	for _, s := range a.supernodes {
		total += int(s.width + s.below)
	}
	pool, column, seenBy := make([]int32, total), inverse(a.order), filled(len(a.order), none)
	var orphans [][]int32 // the rows below the supernodes whose parents are yet to come
	for k, s := range a.supernodes {
		rows := pool[: 0 : s.width+s.below]
		pool = pool[cap(rows):]
		add := func(row int32) {
			if row >= s.first && seenBy[row] != s.first {
				seenBy[row] = s.first
				rows = append(rows, row)
			}
		}
		for j := s.first; j < s.end(); j++ {
			add(j)
		}
		for ; len(orphans) > 0 && orphans[len(orphans)-1][0] < s.end(); orphans = orphans[:len(orphans)-1] {
			for _, row := range orphans[len(orphans)-1] {
				add(row)
			}
		}
		for _, v := range a.order[s.first:s.end()] {
			for _, u := range a.graph.Neighbours(v) {
				add(column[u])
			}
		}
		if below := rows[s.width:]; len(below) > 0 {
			slices.Sort(below)
			orphans = append(orphans, below)
		}
		rowsOf[k] = rows
	}
	return rowsOf
}
