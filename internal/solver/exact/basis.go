package exact

import (
	"math/big"
	"slices"

	"github.com/simplex/simplex/internal/lp"
)

// A kernel is the part of a basis that needs solving: its columns of A, in the rows whose activities are
// not basic. The basic activities follow from the other variables by multiplying out.
type kernel struct {
	rows, cols         []int32
	direct, transposed *system
	// firstDen is the denominator of the first solution. Those of all solutions divide the determinant.
	firstDen *big.Int
}

// factor makes sure that the basis is factored. Activities take the places of any columns that make it singular.
func (s *solver) factor() error {
	for s.kernel == nil {
		k, entries := s.gatherKernel()
		var e *elimination
		for _, p := range primes() {
			var err error
			if k.direct, k.transposed, e, err = factorSystem(s.work, newField(p), max(len(k.rows), len(k.cols)), entries); err != nil {
				return err
			}
			if k.direct != nil {
				s.kernel = k
				return nil
			}
		}
		before := slices.Clone(s.status)
		for _, j := range k.cols {
			s.status[j] = lp.AtLower
		}
		for _, i := range k.rows {
			s.status[s.n+int(i)] = lp.Basic
		}
		for pivot, i := range e.rowAt {
			s.status[s.n+int(k.rows[i])], s.status[k.cols[e.colAt[pivot]]] = before[s.n+int(k.rows[i])], lp.Basic
		}
	}
	return nil
}

func (s *solver) gatherKernel() (*kernel, []entry) {
	k, place := new(kernel), slices.Repeat([]int32{-1}, s.m)
	for i := range int32(s.m) {
		if s.status[s.n+int(i)] != lp.Basic {
			place[i], k.rows = int32(len(k.rows)), append(k.rows, i)
		}
	}
	var entries []entry
	for j := range s.n {
		if s.status[j] != lp.Basic {
			continue
		}
		rows, values := s.column(j)
		for at, i := range rows {
			if place[i] >= 0 {
				entries = append(entries, entry{place[i], int32(len(k.cols)), &values[at]})
			}
		}
		k.cols = append(k.cols, int32(j))
	}
	return k, entries
}

func (s *solver) column(j int) (rows []int32, values []big.Int) {
	from, to := s.p.A.Start[j], s.p.A.Start[j+1]
	return s.p.A.Index[from:to], s.p.Entries.Num[from:to]
}

// longDenominator is the size in bits from which a denominator is mostly that of one dense block of the
// basis, and so is a good guess at the next.
const longDenominator = 2000

func (s *solver) solveKernel(system *system, b []big.Int) (lp.Fractions, error) {
	k, guess := s.kernel, big.NewInt(1)
	if k.firstDen != nil && k.firstDen.BitLen() > longDenominator {
		guess = k.firstDen
	}
	x, err := system.solve(s.work, b, guess)
	if k.firstDen == nil {
		k.firstDen = x.Den
	}
	return x, err
}

// complete returns the solution of the equations in which the nonbasic variables have the given values,
// where nil is zero. The basis is factored.
func (s *solver) complete(nonbasic []*big.Int) (lp.Fractions, error) {
	var term big.Int
	addColumn := func(sum []big.Int, j int, factor *big.Int) {
		if factor == nil || factor.Sign() == 0 {
			return
		}
		rows, values := s.column(j)
		for at, i := range rows {
			sum[i].Add(&sum[i], term.Mul(factor, &values[at]))
		}
	}
	given := lp.Integers(s.m, 3)
	for j, v := range nonbasic[:s.n] {
		addColumn(given, j, v)
	}
	b := lp.Integers(len(s.kernel.rows), 3)
	for k, i := range s.kernel.rows {
		if b[k].Neg(&given[i]); nonbasic[s.n+int(i)] != nil {
			b[k].Add(&b[k], nonbasic[s.n+int(i)])
		}
	}
	x, err := s.solveKernel(s.kernel.direct, b)
	if err != nil {
		return x, err
	}
	z := make([]big.Int, s.n+s.m)
	for j, v := range nonbasic {
		if v != nil {
			z[j].Mul(v, x.Den)
		} else if j >= s.n && s.status[j] == lp.Basic {
			z[j].Mul(&given[j-s.n], x.Den)
		}
	}
	for k, j := range s.kernel.cols {
		z[j].Set(&x.Num[k])
		rows, values := s.column(int(j))
		for at, i := range rows {
			if activity := s.n + int(i); s.status[activity] == lp.Basic {
				z[activity].Add(&z[activity], term.Mul(&z[j], &values[at]))
			}
		}
	}
	return lp.Fractions{Num: z, Den: x.Den}, s.spendPass(x.Den)
}

// edge returns how all variables move when the nonbasic variable j moves by step.
func (s *solver) edge(j int, step int64) (lp.Fractions, error) {
	nonbasic := make([]*big.Int, s.n+s.m)
	nonbasic[j] = big.NewInt(step)
	return s.complete(nonbasic)
}

// price returns the reduced costs of all variables for the given costs. The basis is factored.
func (s *solver) price(cost []big.Int) (lp.Fractions, error) {
	var term big.Int
	// subtract takes column j, weighted by the duals y, off sum.
	subtract := func(sum *big.Int, j int, y []big.Int) {
		rows, values := s.column(j)
		for at, i := range rows {
			if y[i].Sign() != 0 {
				sum.Sub(sum, term.Mul(&y[i], &values[at]))
			}
		}
	}
	y := make([]big.Int, s.m)
	for i := range y {
		if s.status[s.n+i] == lp.Basic {
			y[i].Neg(&cost[s.n+i])
		}
	}
	b := lp.Integers(len(s.kernel.cols), 2)
	for k, j := range s.kernel.cols {
		subtract(b[k].Set(&cost[j]), int(j), y)
	}
	solved, err := s.solveKernel(s.kernel.transposed, b)
	if err != nil {
		return solved, err
	}
	for i := range y {
		y[i].Mul(&y[i], solved.Den)
	}
	for k, i := range s.kernel.rows {
		y[i].Set(&solved.Num[k])
	}
	d := make([]big.Int, s.n+s.m)
	for j := 0; j < len(d) && s.work.err() == nil; j++ {
		switch {
		case s.status[j] == lp.Basic:
		case j < s.n:
			subtract(d[j].Mul(&cost[j], solved.Den), j, y)
		default:
			d[j].Add(term.Mul(&cost[j], solved.Den), &y[j-s.n])
		}
	}
	return lp.Fractions{Num: d, Den: solved.Den}, s.spendPass(solved.Den)
}
