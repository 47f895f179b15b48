package tableau

import (
	"context"
	"math/big"
	"slices"
)

// Graph is the work of the graphical method on a model of two variables.
type Graph struct {
	// Lines holds the sides of the rows, and then the bounds.
	Lines []Boundary
	// Corners go round the region counterclockwise, from the leftmost.
	Corners []Corner
	// Open holds the directions of the edges that have no end.
	Open [][]*big.Rat
}

// Boundary is a constraint with the line on which it holds exactly.
type Boundary struct {
	Constraint
	// Intercepts gives each variable's value on the line where the other is zero, or nil if it has no coefficient.
	Intercepts []*big.Rat
	// Direction runs along the line, and not to the left. It is zero if both coefficients are.
	Direction []*big.Rat
}

// Corner is a vertex of the region, with the lines that meet in it.
type Corner struct {
	Point     []*big.Rat
	Objective *big.Rat
	Lines     []int
}

// solveGraphically finds the lines and the corners. The verdict, with its certificate, is the simplex method's.
func (e *Explanation) solveGraphically(ctx context.Context) error {
	m := e.Model
	if len(m.Vars) != 2 {
		return refusal(ErrNotPlanar, "%v needs two variables, one for each axis, and this model has %d; %v applies to every model",
			Graphical.setting(), len(m.Vars), TwoPhase.setting())
	}
	run, err := solveQuietly(ctx, m)
	if err != nil {
		return err
	}
	e.Runs, e.Answer, e.Graph = []*Run{run}, run.Answer, &Graph{Lines: m.boundaries()}
	if err := e.Graph.findCorners(ctx, m); err != nil {
		return err
	}
	if e.Answer.Point != nil {
		e.Graph.findOpenEdges()
	}
	e.Other, err = run.alternative(ctx)
	return err
}

func (m *Model) boundaries() []Boundary {
	constraints := m.constraints(m.allNames(), false)
	for j, v := range m.Vars {
		for _, relation := range []Relation{GreaterEqual, LessEqual} {
			if bound := v.Side(int(relation)); bound != nil {
				constraints = append(constraints, Constraint{v.Name, Terms{{j, integer(1)}}, relation, bound, -1, j})
			}
		}
	}
	lines := make([]Boundary, len(constraints))
	for k, c := range constraints {
		a := c.Terms.Dense(2)
		l := Boundary{c, make([]*big.Rat, 2), []*big.Rat{a[1], neg(a[0])}}
		for _, t := range Sparse(a) {
			l.Intercepts[t.Index] = quo(c.RHS, t.Coef)
		}
		if d := Sparse(l.Direction); len(d) > 0 {
			l.Direction = scaled(quo(integer(1), d[0].Coef), l.Direction)
			l.Direction = scaled(new(big.Rat).SetInt(l.Direction[1].Denom()), l.Direction) // in whole numbers
		}
		lines[k] = l
	}
	return lines
}

// cross returns u₁v₂ − u₂v₁, which is positive if v lies counterclockwise from u.
func cross(u, v []*big.Rat) *big.Rat { return sub(mul(u[0], v[1]), mul(u[1], v[0])) }

// findCorners solves each pair of lines by Cramer's rule, and keeps the points that are feasible.
func (g *Graph) findCorners(ctx context.Context, m *Model) error {
	for k, l := range g.Lines {
		if err := ctx.Err(); err != nil {
			return err
		}
		for _, other := range g.Lines[:k] {
			a, b := l.Terms.Dense(2), other.Terms.Dense(2)
			determinant := cross(a, b)
			if determinant.Sign() == 0 {
				continue
			}
			rhs := []*big.Rat{l.RHS, other.RHS}
			p := []*big.Rat{quo(cross(rhs, []*big.Rat{a[1], b[1]}), determinant), quo(cross([]*big.Rat{a[0], b[0]}, rhs), determinant)}
			if m.Feasible(p) && !slices.ContainsFunc(g.Corners, func(c Corner) bool { return samePoint(c.Point, p) }) {
				g.Corners = append(g.Corners, Corner{p, m.Objective.At(p), g.linesThrough(p)})
			}
		}
	}
	g.sortCorners()
	return nil
}

func (g *Graph) sortCorners() {
	if len(g.Corners) == 0 {
		return
	}
	slices.SortFunc(g.Corners, func(a, b Corner) int { return slices.CompareFunc(a.Point, b.Point, (*big.Rat).Cmp) })
	fromFirst := func(c Corner) []*big.Rat { return along(c.Point, integer(-1), g.Corners[0].Point) }
	slices.SortFunc(g.Corners[1:], func(a, b Corner) int { return cross(fromFirst(b), fromFirst(a)).Sign() })
}

func (g *Graph) linesThrough(p []*big.Rat) (lines []int) {
	for k, l := range g.Lines {
		if len(Sparse(l.Direction)) > 0 && equal(l.Terms.At(p), l.RHS) {
			lines = append(lines, k)
		}
	}
	return lines
}

// findOpenEdges keeps each direction along a line in which no constraint is ever met.
func (g *Graph) findOpenEdges() {
	for _, l := range g.Lines {
		for _, d := range [][]*big.Rat{l.Direction, scaled(integer(-1), l.Direction)} {
			blocks := func(b Boundary) bool { return !b.Relation.Interval(zero).Contains(b.Terms.At(d)) }
			known := func(other []*big.Rat) bool { return samePoint(other, d) }
			if len(Sparse(d)) > 0 && !slices.ContainsFunc(g.Lines, blocks) && !slices.ContainsFunc(g.Open, known) {
				g.Open = append(g.Open, d)
			}
		}
	}
}
