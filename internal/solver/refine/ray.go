package refine

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
)

// cancelledShare is the share of its terms below which a sum of a proof in float64 was meant to be zero.
const cancelledShare = 1e-9

// Ray recomputes a ray from the nonbasic variables that it moves. It returns nil if it then runs into a bound.
func (b *Basis) Ray(rough []float64) []float64 {
	z, activity := make([]Sum, b.n+b.m), newVector(b.m)
	for j, rate := range rough {
		if rate != 0 {
			z[j].high = rate
			b.a.subtractLine(j, &Sum{high: -rate}, activity)
		}
	}
	for i, rate := range activity.Value {
		if !b.stops(b.n+i, rate.high) && !rate.isBelow(cancelledShare) {
			z[b.n+i].high = rate.high
		}
	}
	b.complete(z)
	ray := make([]float64, len(z))
	for j := range z {
		if ray[j] = z[j].Float(); b.stops(j, ray[j]) {
			return nil
		}
	}
	return ray[:b.n:b.n]
}

// Farkas recomputes Farkas multipliers from the weights that they give the basic variables. It returns nil
// if some variable can then make up for the contradiction, with no bound to stop it.
func (b *Basis) Farkas(rough []float64) []float64 {
	y := make([]Sum, b.m)
	for i, multiplier := range rough {
		y[i].high = multiplier
	}
	// Under the multipliers, the sum of weight × variable is zero, and yet the bounds keep it above zero.
	weight, cost := make([]Sum, b.n+b.m), make([]Sum, b.n+b.m)
	for _, j := range b.basic {
		var w Sum
		if b.a.subtractDot(int(j), y, &w); b.stops(int(j), -w.high) && !w.isBelow(cancelledShare) {
			weight[j] = Sum{high: w.high, terms: math.Abs(w.high)}
			cost[j] = Sum{high: -w.high, terms: math.Abs(w.high)}
		}
	}
	b.price(cost)
	farkas := make([]float64, b.m)
	for j := range weight {
		w := weight[j].Plus(1, cost[j]).Float()
		if w != 0 && !b.stops(j, -w) {
			return nil
		}
		if j >= b.n {
			farkas[j-b.n] = w
		}
	}
	return farkas
}

// stops reports whether variable j meets a bound if it keeps moving at some rate.
func (q *Problem) stops(j int, rate float64) bool {
	return rate > 0 && q.has(j, lp.AtUpper) || rate < 0 && q.has(j, lp.AtLower)
}
