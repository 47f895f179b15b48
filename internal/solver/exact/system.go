package exact

import (
	"math/big"
	"math/bits"
)

// A triangle is the lines of a triangular factor, without its diagonal.
type triangle struct {
	start []int
	terms []term
}

func (t *triangle) endLine() { t.start = append(t.start, len(t.terms)) }

func (t *triangle) renumber(place []int32) {
	for k := range t.terms {
		t.terms[k].index = place[t.terms[k].index]
	}
}

func (t *triangle) transpose() triangle {
	n := len(t.start) - 1
	next := make([]int, n+2)
	for _, entry := range t.terms {
		next[entry.index+2]++
	}
	for i := 2; i < len(next); i++ {
		next[i] += next[i-1]
	}
	terms := make([]term, len(t.terms))
	for k := range n {
		for _, entry := range t.terms[t.start[k]:t.start[k+1]] {
			terms[next[entry.index+1]] = term{int32(k), entry.value}
			next[entry.index+1]++
		}
	}
	return triangle{next[:n+1], terms}
}

// substitute adds line k times x to x[k].
func (t *triangle) substitute(f *field, k int, x []uint64) {
	hi, lo, p := x[k], uint64(0), f.p
	for _, entry := range t.terms[t.start[k]:t.start[k+1]] {
		productHi, productLo := bits.Mul64(entry.value, x[entry.index])
		var carry uint64
		lo, carry = bits.Add64(lo, productLo, 0)
		hi, _ = bits.Add64(hi, productHi, carry)
		hi = min(hi, hi-p)
	}
	x[k] = f.reduce(hi, lo)
}

// An entry is a nonzero of an integer matrix.
type entry struct {
	row, col int32
	value    *big.Int
}

// A digit is one place of an entry written in base p.
type digit struct {
	row, col, place int32
	value           int64
}

// A system is a square matrix of integers, factored modulo a prime. Its rows and columns are renumbered
// in the order of the pivots.
type system struct {
	*field
	rowAt, colAt []int32
	lower, upper triangle // by row
	inverse      []uint64
	// The matrix is its units digits, plus the higher ones that only its largest entries have.
	units, higher []digit
}

// factorSystem returns the n × n matrix with the given entries and its transpose, ready to solve with.
// If it is singular modulo the prime, they are nil and the elimination tells how far it got.
func factorSystem(work *meter, f *field, n int, entries []entry) (direct, transposed *system, e *elimination, err error) {
	direct = &system{field: f, units: make([]digit, 0, len(entries))}
	rows, counts := make([][]term, n), make([]int, n)
	for _, a := range entries {
		counts[a.row]++
	}
	room := make([]term, len(entries))
	for i, count := range counts {
		rows[i], room = room[:0:count], room[count:]
	}
	var digits []int64
	for _, a := range entries {
		digits = f.digits(digits[:0], a.value)
		for place, value := range digits {
			if place > 0 {
				direct.higher = append(direct.higher, digit{a.row, a.col, int32(place), value})
			} else if value != 0 {
				direct.units = append(direct.units, digit{a.row, a.col, 0, value})
				rows[a.row] = append(rows[a.row], term{a.col, f.lift(f.residue(value))})
			}
		}
	}
	if e, err = eliminate(work, f, rows); err != nil || len(e.rowAt) < n {
		return nil, nil, e, err
	}

	rowPlace, colPlace := make([]int32, n), make([]int32, n)
	for k := range int32(n) {
		rowPlace[e.rowAt[k]], colPlace[e.colAt[k]] = k, k
		e.inverse[k] = f.lift(e.inverse[k]) // makes up for the reduction of each right-hand side
	}
	e.lower.renumber(rowPlace)
	e.upper.renumber(colPlace)
	renumber := func(digits []digit) (mirrored []digit) {
		mirrored = make([]digit, len(digits))
		for k, d := range digits {
			digits[k].row, digits[k].col = rowPlace[d.row], colPlace[d.col]
			mirrored[k] = digit{colPlace[d.col], rowPlace[d.row], d.place, d.value}
		}
		return mirrored
	}
	direct.rowAt, direct.colAt, direct.inverse = e.rowAt, e.colAt, e.inverse
	direct.lower, direct.upper = e.lower.transpose(), e.upper
	transposed = &system{
		field: f, rowAt: e.colAt, colAt: e.rowAt, lower: e.upper.transpose(), upper: e.lower, inverse: e.inverse,
		units: renumber(direct.units), higher: renumber(direct.higher),
	}
	return direct, transposed, e, nil
}

// solveModular sets x to the solution modulo p for the right-hand side b, using the given scratch.
func (s *system) solveModular(x []int64, b []wide, scratch []uint64) {
	f := s.field
	for k, v := range b {
		scratch[k] = f.reduce(f.residue(int64(v.hi)), v.lo)
		if s.lower.start[k] < s.lower.start[k+1] {
			s.lower.substitute(f, k, scratch)
		}
	}
	for k := len(b) - 1; k >= 0; k-- {
		scratch[k] = f.mul(scratch[k], s.inverse[k])
		if s.upper.start[k] < s.upper.start[k+1] {
			s.upper.substitute(f, k, scratch)
		}
		x[k] = f.balanced(scratch[k])
	}
}
