package tableau

import (
	"math/big"
	"slices"

	"github.com/simplex/simplex/internal/lp"
)

// Answer is a verdict with its certificate, in a model's own variables and rows. What the status does
// not give is nil.
type Answer struct {
	Status lp.Status
	// Point is the optimum, or the feasible point where Ray starts, and Objective is z there.
	Point     []*big.Rat
	Objective *big.Rat
	// Duals holds the change of z per unit of each row's right-hand side, and ReducedCosts is c − Aᵀ·Duals.
	Duals, ReducedCosts []*big.Rat
	// Ray is a direction in which Point stays feasible, while z changes by Slope for each unit.
	Ray   []*big.Rat
	Slope *big.Rat
	// Proof shows that the model is infeasible.
	Proof *Proof
}

// Proof is a contradiction drawn from a model. The rows, each times its weight, add up to
// Sum ≥ AtLeast, but within the bounds of the variables Sum is no more than AtMost, which is less.
type Proof struct {
	// Weights are positive where a row's lower side is used and negative for its upper side.
	Weights         []*big.Rat
	Sum             Terms
	AtLeast, AtMost *big.Rat
	// CrossedVar and CrossedRow are -1, unless the two sides of one variable or row cross. That is then
	// the whole proof, and the weights are zero.
	CrossedVar, CrossedRow int
}

// Side returns the lower side for a positive sign, and otherwise the upper.
func (b Interval) Side(sign int) *big.Rat {
	if sign > 0 {
		return b.Lower
	}
	return b.Upper
}

// conclude reads the answer from the last tableau.
func (r *Run) conclude() {
	m, last := r.Form.Model, r.Last()
	z, w := r.Multipliers(last.Tableau)
	switch {
	case last.Outcome == Unbounded:
		r.Answer = m.unbounded(last.Point, r.Form.direction(last.edge(last.Entering)))
	case last.Outcome == Optimal:
		r.Lift = last.lift()
		duals := r.Form.rowWeights(along(z, mul(m.sign(), r.Lift), w))
		r.Form.addByRow(duals, r.Form.objectiveOrigin, integer(1))
		r.Answer = m.optimal(last.Point, duals)
	case last.Method == DualSimplex:
		r.Answer = m.infeasible(r.Form.rowWeights(scaled(integer(-1), r.Matrices(last).Inverse[last.Row])))
	default:
		r.Answer = m.infeasible(r.Form.rowWeights(w))
	}
}

// lift returns the least multiple of the w row that, added to the z row of an optimal tableau, leaves
// no negative entry outside the artificials. Only columns with a positive entry in the w row can have one.
func (t *Tableau) lift() *big.Rat {
	least := zero
	for j, cost := range t.Cost.Entries[:t.artificials] {
		if cost.Sign() < 0 {
			if need := quo(neg(cost), t.Penalty.Entries[j]); need.Cmp(least) > 0 {
				least = need
			}
		}
	}
	return least
}

func (m *Model) optimal(point, duals []*big.Rat) *Answer {
	reduced := along(m.Objective.Terms.Dense(len(m.Vars)), integer(-1), m.combine(duals))
	return &Answer{Status: lp.Optimal, Point: point, Objective: m.Objective.At(point), Duals: duals, ReducedCosts: reduced}
}

func (m *Model) unbounded(point, ray []*big.Rat) *Answer {
	return &Answer{Status: lp.Unbounded, Point: point, Objective: m.Objective.At(point), Ray: ray, Slope: m.Objective.Terms.At(ray)}
}

func (m *Model) infeasible(weights []*big.Rat) *Answer {
	p := &Proof{
		Weights: weights, AtLeast: zero, AtMost: zero,
		CrossedVar: slices.IndexFunc(m.Vars, Variable.Crossed),
		CrossedRow: slices.IndexFunc(m.Rows, Row.Crossed),
	}
	if p.CrossedVar >= 0 || p.CrossedRow >= 0 {
		p.Weights = zeros(len(weights))
	}
	for _, e := range Sparse(p.Weights) {
		p.AtLeast = add(p.AtLeast, mul(e.Coef, m.Rows[e.Index].Side(e.Coef.Sign())))
	}
	p.Sum = Sparse(m.combine(p.Weights))
	for _, e := range p.Sum {
		p.AtMost = add(p.AtMost, mul(e.Coef, m.Vars[e.Index].Side(-e.Coef.Sign())))
	}
	return &Answer{Status: lp.Infeasible, Proof: p}
}
