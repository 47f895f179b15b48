package exact

// Dixon's method solves B·x = b in base p, a digit at a time. The next digit of x is the solution modulo
// p for the current residual. Taking B times that digit off the residual leaves a multiple of p, and
// dividing by p gives the next residual, which is no larger than the last. So each step costs one sparse
// solve in machine words, however long the fractions are.
//
// If x is whole, the residual reaches zero, which proves the digits right. If not, the digits go on for
// ever, but once there are as many as a fraction has in its numerator and denominator together, Euclid's
// algorithm recovers it. Doing that for every unknown would cost more than all the rest. It is done for a
// few random sums of the unknowns instead, whose denominator is almost surely common to them all. The
// lifting then starts again with b times that denominator, and ends in whole numbers.

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/simplex/simplex/internal/lp"
)

const (
	// probes is the number of random sums. A prime factor q of the denominator cancels in all of them
	// with the chance q⁻ᵖʳᵒᵇᵉˢ, which costs one more start.
	probes = 4
	// probeBits is the size of their weights, which keeps a sum of digits within 128 bits.
	probeBits = 20
	// spareBits is how many bits of the digits a fraction must leave unused, to be taken for more than chance.
	spareBits = 40
	// mostDigits bounds the digits of one solution, at 1 GiB.
	mostDigits = 1 << 27
)

var errTooLong = errors.New("the fractions of the exact solution are too long to hold")

// solve returns the solution of the system for the right-hand side b. Its denominator is a multiple of
// guess; a guess that shares much with the true denominator saves most of the work.
func (s *system) solve(work *meter, b []big.Int, guess *big.Int) (lp.Fractions, error) {
	l := newLifting(s, b)
	den := new(big.Int).Set(guess)
	for {
		factor, err := l.run(work, den)
		if err != nil {
			return lp.Fractions{}, err
		}
		if factor == nil {
			num, err := l.numerators(work)
			return lp.Fractions{Num: num, Den: den}, err
		}
		den.Mul(den, factor)
	}
}

// A lifting is the search for one solution.
type lifting struct {
	*system
	rhs    []digit
	random *rand.PCG
	// residual[k] holds the multiples of pᵏ in the residual. Only long entries reach beyond residual[1].
	residual [][]wide
	x        [][]int64 // the digits so far, by place and then by unknown
	scratch  []uint64
}

func newLifting(s *system, b []big.Int) *lifting {
	l := &lifting{system: s, random: rand.NewPCG(1, 1), scratch: make([]uint64, len(b))}
	var digits []int64
	for k, i := range s.rowAt {
		digits = s.digits(digits[:0], &b[i])
		for place, value := range digits {
			l.rhs = append(l.rhs, digit{row: int32(k), place: int32(place), value: value})
		}
	}
	highest := int32(0)
	for _, digits := range [][]digit{l.rhs, s.higher} {
		for _, d := range digits {
			highest = max(highest, d.place)
		}
	}
	for range highest + 2 {
		l.residual = append(l.residual, make([]wide, len(b)))
	}
	return l
}

// run lifts the solution for den × b. It returns nil if that is whole, and otherwise a factor that den lacks.
func (l *lifting) run(work *meter, den *big.Int) (*big.Int, error) {
	for _, r := range l.residual {
		clear(r)
	}
	l.x = l.x[:0]
	multiplier := l.digits(nil, den)
	// A whole solution leaves no residual this many steps after its last digit.
	lag := len(l.residual) + 1
	var sums *probe
	seemedWhole := false
	for nextTry := len(multiplier) + lag; ; {
		if err := work.spend(1, l.stepWork()); err != nil {
			return nil, err
		}
		switch place := len(l.x); {
		case place < len(multiplier):
			for _, d := range l.rhs {
				l.add(d, multiplier[place])
			}
		case l.isDone():
			return nil, nil
		case place > mostDigits/len(l.scratch):
			return nil, errTooLong
		case place == nextTry:
			if sums == nil {
				sums = l.newProbe()
			}
			factor := sums.denominator(work, l)
			if factor != nil && (factor.BitLen() > 1 || seemedWhole) {
				return factor, nil
			}
			seemedWhole, nextTry = factor != nil, place+max(place/3, lag)
		}
		l.step()
	}
}

func (l *lifting) isDone() bool {
	return !slices.ContainsFunc(l.residual, func(r []wide) bool {
		return slices.ContainsFunc(r, func(v wide) bool { return v != wide{} })
	})
}

// add adds factor times a digit to the residual.
func (l *lifting) add(d digit, factor int64) {
	high, low := l.split(d.value, factor)
	here, above := &l.residual[d.place][d.row], &l.residual[d.place+1][d.row]
	*here, *above = here.plus(widen(low)), above.plus(widen(high))
}

// stepWork returns the work of a step, which is two multiplications for each entry that it uses.
func (l *lifting) stepWork() int {
	return 2*(len(l.units)+2*len(l.higher)+len(l.rhs)+len(l.lower.terms)+len(l.upper.terms)) + numberWork*len(l.scratch)
}

// step finds the next digit of every unknown.
func (l *lifting) step() {
	if place := len(l.x); place < cap(l.x) && l.x[:place+1][place] != nil {
		l.x = l.x[:place+1]
	} else {
		l.x = append(l.x, make([]int64, len(l.scratch)))
	}
	x, r, next := l.x[len(l.x)-1], l.residual[0], l.residual[1]
	l.solveModular(x, r, l.scratch)
	for _, d := range l.units {
		r[d.row] = r[d.row].minus(wideProduct(d.value, x[d.col]))
	}
	for _, d := range l.higher {
		l.add(d, -x[d.col])
	}
	// r may have wrapped around, but r/p is whole and small, so the inverse of p finds it all the same.
	inverse := l.field.inverse
	for i, v := range r {
		next[i] = next[i].plus(v.times(inverse))
	}
	clear(r)
	l.residual[copy(l.residual, l.residual[1:])] = r
}

// numerators puts the digits together, in the order of the matrix's columns.
func (l *lifting) numerators(work *meter) ([]big.Int, error) {
	num := lp.Integers(len(l.colAt), len(l.x)+1)
	var digit, shifted big.Int
	for k, j := range l.colAt {
		if err := work.spend(len(l.x), numberWork+len(l.x)); err != nil {
			return nil, err
		}
		for _, x := range slices.Backward(l.x) {
			if x[k] != 0 || num[j].Sign() != 0 {
				num[j].Add(shifted.Mul(&num[j], l.big), digit.SetInt64(x[k]))
			}
		}
	}
	return num, nil
}

// A probe is random sums of the unknowns, known modulo a power of p.
type probe struct {
	weights [][probes]int32
	sums    [probes]big.Int
	places  int
	modulus *big.Int
}

func (l *lifting) newProbe() *probe {
	p := &probe{weights: make([][probes]int32, len(l.scratch)), modulus: big.NewInt(1)}
	for k := range p.weights {
		for s := range probes {
			p.weights[k][s] = int32(l.random.Uint64() >> (64 - probeBits))
		}
	}
	return p
}

// denominator returns the common denominator of the sums, or nil if the digits do not yet show it.
func (p *probe) denominator(work *meter, l *lifting) *big.Int {
	var term big.Int
	for ; p.places < len(l.x); p.places++ {
		var digits [probes]wide
		for k, x := range l.x[p.places] {
			for s := 0; s < probes && x != 0; s++ {
				digits[s] = digits[s].plus(wideProduct(x, int64(p.weights[k][s])))
			}
		}
		for s, digit := range digits {
			p.sums[s].Add(&p.sums[s], term.Mul(p.modulus, digit.big()))
		}
		p.modulus.Mul(p.modulus, l.big)
	}
	den := big.NewInt(1)
	for s := range p.sums {
		factor := reconstruct(work, term.Mod(term.Mul(&p.sums[s], den), p.modulus), p.modulus)
		if factor == nil {
			return nil
		}
		den.Mul(den, factor)
	}
	return den
}
