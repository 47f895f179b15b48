package exact

import (
	"math"
	"math/big"

	"github.com/simplex/simplex/internal/lp"
)

// A task is costs to minimize and bounds, over the solver's equations. A nil bound is infinite.
type task struct {
	cost         []big.Int
	lower, upper []*big.Int
}

func (t *task) isFixed(j int) bool {
	return t.lower[j] != nil && t.upper[j] != nil && t.lower[j].Cmp(t.upper[j]) == 0
}

// A vertex is the solution of a basis for a task. It need not be feasible.
type vertex struct {
	*task
	status []lp.BasisStatus
	z, d   lp.Fractions // values and reduced costs
	// outside lists the basic variables that are beyond a bound, and improving the nonbasic ones that
	// would lower the objective by moving.
	outside, improving []int
}

// locate returns the vertex of the current basis, without its reduced costs.
func (s *solver) locate(t *task) (*vertex, error) {
	if err := s.factor(); err != nil {
		return nil, err
	}
	nonbasic := make([]*big.Int, len(s.status))
	for j, status := range s.status {
		switch {
		case status == lp.Basic:
		case t.upper[j] != nil && (status == lp.AtUpper || t.lower[j] == nil):
			s.status[j], nonbasic[j] = lp.AtUpper, t.upper[j]
		case t.lower[j] != nil:
			s.status[j], nonbasic[j] = lp.AtLower, t.lower[j]
		default:
			s.status[j] = lp.Free
		}
	}
	z, err := s.complete(nonbasic)
	if err != nil {
		return nil, err
	}
	v := &vertex{task: t, status: append([]lp.BasisStatus(nil), s.status...), z: z}
	var scratch big.Int
	for j, status := range v.status {
		if status == lp.Basic && v.side(j, &scratch) != 0 {
			v.outside = append(v.outside, j)
		}
	}
	return v, nil
}

// evaluate returns the vertex of the current basis.
func (s *solver) evaluate(t *task) (*vertex, error) {
	v, err := s.locate(t)
	if err != nil {
		return nil, err
	}
	if v.d, err = s.price(t.cost); err != nil {
		return nil, err
	}
	for j, status := range v.status {
		sign := v.d.Num[j].Sign()
		if (sign < 0 && status != lp.AtUpper || sign > 0 && status != lp.AtLower) && !t.isFixed(j) {
			v.improving = append(v.improving, j)
		}
	}
	return v, nil
}

func (v *vertex) isOptimal() bool { return len(v.outside)+len(v.improving) == 0 }

// distance sets to to the numerator of bound − z[j].
func (v *vertex) distance(to *big.Int, j int, bound *big.Int) *big.Int {
	return to.Sub(to.Mul(bound, v.z.Den), &v.z.Num[j])
}

// side returns -1 if variable j is below its lower bound, 1 if it is above its upper bound, and else 0.
func (v *vertex) side(j int, scratch *big.Int) int {
	switch {
	case v.lower[j] != nil && v.distance(scratch, j, v.lower[j]).Sign() > 0:
		return -1
	case v.upper[j] != nil && v.distance(scratch, j, v.upper[j]).Sign() < 0:
		return 1
	}
	return 0
}

// An estimate is mantissa × 2^exponent: a float64 that cannot overflow.
type estimate struct {
	mantissa float64
	exponent int
}

func estimateOf(v *big.Int) estimate {
	shift := max(v.BitLen()-62, 0)
	var leading big.Int
	return estimate{float64(leading.Rsh(v, uint(shift)).Int64()), shift}
}

func (a estimate) over(b estimate) estimate {
	mantissa, exponent := math.Frexp(a.mantissa / b.mantissa)
	return estimate{mantissa, exponent + a.exponent - b.exponent}
}

// scaled returns the number times 2^shift.
func (a estimate) scaled(shift int) float64 { return math.Ldexp(a.mantissa, a.exponent+shift) }

// A leastRatio finds the least magnitude among some ratios, and the first variable that has it.
type leastRatio struct {
	found    bool
	variable int
	num, den big.Int
	size     estimate
}

func (r *leastRatio) offer(variable int, num, den *big.Int) {
	if r.found && r.num.Sign() == 0 {
		return
	}
	size := estimateOf(num).over(estimateOf(den))
	if r.found {
		const doubt = 1e-12 // far more than the error of an estimate
		relative := math.Abs(size.over(r.size).scaled(0))
		if relative > 1+doubt || relative > 1-doubt && new(big.Int).Mul(num, &r.den).CmpAbs(new(big.Int).Mul(&r.num, den)) >= 0 {
			return
		}
	}
	r.found, r.variable, r.size = true, variable, size
	r.num.Abs(num)
	r.den.Abs(den)
}

// blocking returns the variable that first meets a bound as the vertex moves along an edge, forwards if
// way is 1 and backwards if it is -1, with the ratio of the numerators of its distance and its rate.
// The variable except never blocks.
func (v *vertex) blocking(edge lp.Fractions, way, except int) *leastRatio {
	least, distance := new(leastRatio), new(big.Int)
	for j := range edge.Num {
		rate, bound := &edge.Num[j], v.lower[j]
		if rate.Sign() == way {
			bound = v.upper[j]
		}
		if rate.Sign() != 0 && bound != nil && j != except {
			least.offer(j, v.distance(distance, j, bound), rate)
		}
	}
	return least
}
