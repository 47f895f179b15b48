package exact

import (
	"context"
	"errors"
	"math/big"
)

var errBudget = errors.New("the budget of work was used up")

// A meter counts work, in units of about one multiplication of words, and ends it at a budget or with a context.
type meter struct {
	ctx  context.Context
	left int64
}

// numberWork is the work of any operation on a big number, however short.
const numberWork = 20

// spend counts some operations of the given work each, and returns an error if the solve must stop.
func (m *meter) spend(operations, each int) error {
	m.left -= int64(operations) * int64(each)
	return m.err()
}

// foresee ends a series of tasks early if they are bound to exceed the budget, going by those done since
// the work left was start.
func (m *meter) foresee(start int64, done, total int) {
	const fairSample = 8
	if done >= fairSample && (start-m.left)/int64(done) > start/int64(total) {
		m.left = -1
	}
}

func (m *meter) err() error {
	if m.left < 0 {
		return errBudget
	}
	return m.ctx.Err()
}

func words(v *big.Int) int { return len(v.Bits()) }

// spendPass counts a pass over the problem with numbers that have the given denominator.
func (s *solver) spendPass(den *big.Int) error {
	const perVariable = 4 // operations, besides those on its entries
	return s.work.spend(s.p.A.Nonzeros()+perVariable*(s.n+s.m), numberWork+words(den)*(1+words(s.p.Entries.Den)))
}
