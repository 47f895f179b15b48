package simplex

import (
	"math"
	"slices"
)

// Linear is what an expression is made of: a [Var], a [Term], a [Const] or an [Expr].
type Linear interface {
	addTo(*Expr)
}

// Const is a number in an expression.
type Const float64

// Expr is a linear expression: a sum of terms and a constant. The zero Expr is 0.
//
// An Expr is a value that never changes. Its methods return a new one in constant time, so
// e = e.Plus(x) in a loop is cheap, and an expression can be part of many others.
type Expr struct {
	// The expression is factor × sum + constant.
	factor, constant float64
	sum              *sum
}

// A sum is its terms and its parts, without the constants of those.
type sum struct {
	terms []Term
	parts []Expr
}

func (v Var) addTo(e *Expr)   { v.Times(1).addTo(e) }
func (t Term) addTo(e *Expr)  { e.sum.terms = append(e.sum.terms, t) }
func (c Const) addTo(e *Expr) { e.constant += float64(c) }

func (e Expr) addTo(total *Expr) {
	total.constant += e.constant
	if e.sum != nil {
		total.sum.parts = append(total.sum.parts, e)
	}
}

// Sum returns the sum of some variables, terms or expressions. For parts of unlike types, go on with
// [Expr.Plus] or write Sum[Linear].
func Sum[T Linear](parts ...T) Expr {
	e := Expr{factor: 1, sum: new(sum)}
	for _, part := range parts {
		if Linear(part) == nil {
			Var{}.addTo(&e) // which no model accepts
		} else {
			part.addTo(&e)
		}
	}
	return e
}

// Plus returns e + other.
func (e Expr) Plus(other Linear) Expr { return Sum[Linear](e, other) }

// Minus returns e − other.
func (e Expr) Minus(other Linear) Expr { return Sum(e, Sum(other).Times(-1)) }

// Times returns factor × e.
func (e Expr) Times(factor float64) Expr {
	return Expr{factor * e.factor, factor * e.constant, e.sum}
}

// Constant returns the constant of the expression.
func (e Expr) Constant() float64 { return e.constant }

// Terms returns the nonzero terms of the expression, one for each variable, in no set order.
func (e Expr) Terms() []Term {
	var terms []Term
	at := map[Var]int{}
	for _, t := range e.allTerms() {
		if k, seen := at[t.Var]; seen {
			terms[k].Coef += t.Coef
		} else {
			at[t.Var], terms = len(terms), append(terms, t)
		}
	}
	return slices.DeleteFunc(terms, func(t Term) bool { return t.Coef == 0 })
}

// allTerms returns the terms with repeats. It visits a sum once, after all that have it as a part: following each
// use would take 2ⁿ steps after n rounds of e = e.Plus(e.Times(rate)).
func (e Expr) allTerms() (terms []Term) {
	if e.sum == nil {
		return nil
	}
	uses := map[*sum]int{}
	for queue := []*sum{e.sum}; len(queue) > 0; queue = queue[1:] {
		for _, part := range queue[0].parts {
			uses[part.sum]++
			if uses[part.sum] == 1 {
				queue = append(queue, part.sum)
			}
		}
	}
	weights := map[*sum]float64{e.sum: e.factor}
	for queue := []*sum{e.sum}; len(queue) > 0; queue = queue[1:] {
		weight := weights[queue[0]]
		for _, t := range queue[0].terms {
			terms = append(terms, t.Var.Times(weight*t.Coef))
		}
		for _, part := range queue[0].parts {
			weights[part.sum] += weight * part.factor
			uses[part.sum]--
			if uses[part.sum] == 0 {
				queue = append(queue, part.sum)
			}
		}
	}
	return terms
}

// Relation says that one expression is at most, at least or equal to another. It becomes a constraint by
// [Model.AddConstraint], or as a result of the callback of [WithLazyConstraints].
type Relation struct {
	difference             Expr // the left side less the right
	mayBeLess, mayBeLarger bool
}

// LessEqual returns the relation e ≤ other.
func (e Expr) LessEqual(other Linear) Relation {
	return Relation{difference: e.Minus(other), mayBeLess: true}
}

// GreaterEqual returns the relation e ≥ other.
func (e Expr) GreaterEqual(other Linear) Relation {
	return Relation{difference: e.Minus(other), mayBeLarger: true}
}

// Equal returns the relation e = other.
func (e Expr) Equal(other Linear) Relation { return Relation{difference: e.Minus(other)} }

// bounds returns the limits that the relation sets on the terms of its difference.
func (r Relation) bounds() (lower, upper float64) {
	side := 0 - r.difference.constant // never −0
	lower, upper = side, side
	if r.mayBeLess {
		lower = math.Inf(-1)
	}
	if r.mayBeLarger {
		upper = math.Inf(1)
	}
	return lower, upper
}

// AddConstraint adds a relation as a constraint, with its variables moved to the left side and its constants to
// the right. That is the form that [Constraint.Terms], [Constraint.Bounds] and [Solution.Dual] refer to.
func (m *Model) AddConstraint(name string, r Relation) Constraint {
	lower, upper := r.bounds()
	return m.AddRange(name, lower, upper, r.difference.allTerms()...)
}

// SetObjective makes an expression the objective. It replaces every cost, and the constant too.
func (m *Model) SetObjective(sense Sense, objective Linear) {
	e := Sum(objective)
	m.setObjective(sense, e.allTerms())
	m.SetObjectiveConstant(e.constant)
}

// Eval returns the value of an expression at the solution's point.
func (s *Solution) Eval(expression Linear) float64 {
	e := Sum(expression)
	value := e.constant
	for _, t := range e.allTerms() {
		value += t.Coef * s.Value(t.Var)
	}
	return value
}
