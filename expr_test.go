package simplex_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/simplex/simplex"
)

// TestExpressionsFollowTheirArithmetic builds expressions from earlier ones, and holds all of them to plain vectors.
func TestExpressionsFollowTheirArithmetic(t *testing.T) {
	type vector [4]float64 // the constant is last
	for seed := range uint64(50) {
		random, m := rand.New(rand.NewPCG(seed, 6)), simplex.NewModel()
		exprs, vectors := []simplex.Expr{{}, simplex.Sum(simplex.Const(1))}, []vector{{}, {3: 1}}
		for j := range 3 {
			var unit vector
			unit[j] = 1
			exprs, vectors = append(exprs, simplex.Sum(m.AddVar("", 0, 1))), append(vectors, unit)
		}
		for range 20 {
			a, b, factor := random.IntN(len(exprs)), random.IntN(len(exprs)), float64(random.IntN(5)-2)
			var v vector
			for k := range v {
				v[k] = vectors[a][k] - factor*vectors[b][k]
			}
			exprs, vectors = append(exprs, exprs[a].Minus(exprs[b].Times(factor))), append(vectors, v)
		}
		for k, e := range exprs {
			c := m.AddConstraint("", e.GreaterEqual(simplex.Expr{}))
			lower, upper := c.Bounds()
			for _, terms := range [][]simplex.Term{e.Terms(), c.Terms()} {
				got := vector{3: e.Constant()}
				for _, term := range terms {
					got[term.Var.Index()] = term.Coef
				}
				if got != vectors[k] || lower != -got[3] || upper != simplex.Inf || slices.ContainsFunc(terms, func(t simplex.Term) bool { return t.Coef == 0 }) {
					t.Fatalf("seed %d: got %v in %v to %v, want %v", seed, got, lower, upper, vectors[k])
				}
			}
		}
	}
}

// Either of these would never finish if a step took time in proportion to the terms written out so far.
func TestLongExpressions(t *testing.T) {
	m := simplex.NewModel()
	x := m.AddVar("x", 0, 1)
	var long simplex.Expr
	doubled := simplex.Sum(x)
	for range 50_000 {
		long = simplex.Sum(x).Plus(long.Times(1))
	}
	for range 200 {
		doubled = doubled.Plus(doubled)
	}
	if a, b := long.Terms(), doubled.Terms(); !slices.Equal(a, []simplex.Term{x.Times(50_000)}) || b[0].Coef != math.Ldexp(1, 200) {
		t.Errorf("got %v and %v", a, b)
	}
}
