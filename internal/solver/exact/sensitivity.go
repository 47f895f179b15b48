package exact

import (
	"math/big"
	"slices"

	"github.com/simplex/simplex/internal/lp"
)

// analyze examines the optimum v, which is at the current basis. It takes one solve for each row of the
// kernel and one for each column.
func (s *solver) analyze(v *vertex) (a *lp.ExactSensitivity, err error) {
	if err := s.factor(); err != nil {
		return nil, err
	}
	a = &lp.ExactSensitivity{Cost: make([]lp.ExactInterval, s.n), RHS: make([]lp.ExactInterval, s.m)}
	start, solves := s.work.left, 0
	for j := range a.Cost {
		if a.Cost[j], err = s.costRange(v, j); err != nil {
			return nil, err
		}
		if v.status[j] == lp.Basic {
			solves++
			s.work.foresee(start, solves, 2*len(s.kernel.cols))
		}
	}
	for i := range a.RHS {
		if a.RHS[i], err = s.rhsRange(v, s.n+i); err != nil {
			return nil, err
		}
	}
	a.Unique, err = s.isUnique(v)
	return a, err
}

// spendRange counts the reduction to lowest terms of the ends of a range, which takes quadratic time.
func (s *solver) spendRange(den *big.Int) error {
	const perWord = 16 // steps of Euclid's algorithm, each over all the words
	return s.work.spend(perWord*words(den), numberWork+2*words(den))
}

// around returns the interval that reaches down and up from centre by the given ratios times num/den.
func around(centre *big.Rat, down, up *leastRatio, num, den *big.Int) lp.ExactInterval {
	end := func(step *leastRatio, way int64) *big.Rat {
		if !step.found {
			return nil
		}
		// centre + way × step × num/den, with one reduction to lowest terms
		stepDen := product(&step.den, den)
		sum := product(product(&step.num, num), product(big.NewInt(way), centre.Denom()))
		return new(big.Rat).SetFrac(sum.Add(sum, product(centre.Num(), stepDen)), product(stepDen, centre.Denom()))
	}
	return lp.ExactInterval{Low: end(down, -1), High: end(up, 1)}
}

// costRange returns the costs of column j at which every reduced cost keeps its sign.
func (s *solver) costRange(v *vertex, j int) (lp.ExactInterval, error) {
	var down, up leastRatio
	limit := func(k int, rate *big.Int) {
		if rate.Sign() == 0 || v.isFixed(k) {
			return
		}
		// The reduced cost falls as the cost moves one way, and rises as it moves the other.
		falling, rising := &down, &up
		if (rate.Sign() < 0) != s.p.Maximize {
			falling, rising = rising, falling
		}
		if v.status[k] != lp.AtUpper {
			falling.offer(k, &v.d.Num[k], rate)
		}
		if v.status[k] != lp.AtLower {
			rising.offer(k, &v.d.Num[k], rate)
		}
	}
	rates := lp.Fractions{Den: big.NewInt(1)}
	if v.status[j] == lp.Basic {
		unit := make([]big.Int, s.n+s.m)
		unit[j].SetInt64(1)
		var err error
		if rates, err = s.price(unit); err != nil {
			return lp.ExactInterval{}, err
		}
		for k := range rates.Num {
			limit(k, &rates.Num[k])
		}
	} else {
		limit(j, rates.Den)
	}
	return around(s.p.Costs.Rat(j), &down, &up, rates.Den, product(v.d.Den, s.p.Costs.Den)), s.spendRange(v.d.Den)
}

// rhsRange returns the right-hand sides at which the basis stays feasible, for the row whose activity is
// variable j.
func (s *solver) rhsRange(v *vertex, j int) (lp.ExactInterval, error) {
	unit := product(s.p.BoundDen, s.p.Entries.Den)
	activity := new(big.Rat).SetFrac(&v.z.Num[j], product(v.z.Den, unit))
	lower, upper := v.lower[j], v.upper[j]
	if v.status[j] == lp.Basic || v.status[j] == lp.Free {
		var toLower, toUpper big.Int
		switch {
		case v.isFixed(j):
			return lp.ExactInterval{Low: activity, High: activity}, nil
		case lower == nil && upper == nil:
			return lp.ExactInterval{}, nil
		case lower == nil || upper != nil && v.distance(&toUpper, j, upper).CmpAbs(v.distance(&toLower, j, lower)) <= 0:
			return lp.ExactInterval{Low: activity}, nil
		default:
			return lp.ExactInterval{High: activity}, nil
		}
	}
	edge, err := s.edge(j, 1)
	if err != nil {
		return lp.ExactInterval{}, err
	}
	// The side that binds moves with the activity. The other side of a ranged row is a limit to it.
	exceptDown, exceptUp := j, j
	if !v.isFixed(j) && v.status[j] == lp.AtUpper {
		exceptDown = -1
	} else if !v.isFixed(j) {
		exceptUp = -1
	}
	return around(activity, v.blocking(edge, -1, exceptDown), v.blocking(edge, 1, exceptUp), edge.Den, product(v.z.Den, unit)), s.spendRange(v.z.Den)
}

// isUnique reports whether v is the only optimum, by the method that package ranging describes.
func (s *solver) isUnique(v *vertex) (bool, error) {
	lower, upper := slices.Clone(v.lower), slices.Clone(v.upper)
	onFace := func() *task { return &task{make([]big.Int, s.n+s.m), lower, upper} }
	away := onFace()
	var free []int
	for j, status := range v.status {
		switch pressure := v.d.Num[j].Sign(); {
		case status == lp.Basic || v.isFixed(j):
		case pressure > 0:
			upper[j] = lower[j]
		case pressure < 0:
			lower[j] = upper[j]
		case status == lp.AtLower:
			s.setUnitCost(away, j, -1)
		case status == lp.AtUpper:
			s.setUnitCost(away, j, 1)
		default:
			free = append(free, j)
		}
	}
	if moved, err := s.moves(v, away); moved || err != nil {
		return false, err
	}
	for _, j := range free {
		for _, way := range []int64{1, -1} {
			push := onFace()
			s.setUnitCost(push, j, way)
			if moved, err := s.moves(v, push); moved || err != nil {
				return false, err
			}
		}
	}
	return true, nil
}

// moves reports whether solving a task for which v is feasible leads to another point.
func (s *solver) moves(v *vertex, t *task) (bool, error) {
	s.setBasis(v.status)
	w, ray, err := s.minimize(t)
	if err != nil || ray != nil {
		return ray != nil, err
	}
	for j := range s.n {
		if product(&v.z.Num[j], w.z.Den).Cmp(product(&w.z.Num[j], v.z.Den)) != 0 {
			return true, nil
		}
	}
	return false, nil
}
