package lesson

import (
	"math/big"
	"slices"

	"github.com/simplex/simplex/internal/classroom/document"
	"github.com/simplex/simplex/internal/classroom/tableau"
	"github.com/simplex/simplex/internal/lp"
)

// Graphical returns the whole of an explanation by the graphical method: the model, its lines, its corners and the answer.
func Graphical(e *tableau.Explanation, n Notation) []Section {
	c := newCloser(e, n)
	return append([]Section{c.modelSection(), c.lines(), c.corners()}, Closing(e, n)...)
}

// isSign reports whether a line is an axis, and only gives a variable its sign.
func isSign(l tableau.Boundary) bool { return l.Row < 0 && l.RHS.Sign() == 0 }

func (b board) lineEquation(l tableau.Boundary) Text {
	return f("$@ = @$", sum(b.summands(l.Terms, b.variable)...), b.num(l.RHS))
}

// lineName names a row, or spells out a bound.
func (b board) lineName(l tableau.Boundary) Text {
	if l.Row < 0 {
		return b.lineEquation(l)
	}
	return b.constraintName(l.Constraint)
}

func (c closer) lines() Section {
	s := Section{Heading: words("The lines")}
	s.Say("Put @ on the horizontal axis and @ on the vertical. Written with $=$, each constraint is a line. To draw it, "+
		"set one variable to 0 and solve for the other: that gives its intercepts, where it crosses the axes. "+
		"To see which side of it is allowed, try a point that is not on it.", c.variable(0), c.variable(1))
	var items, signs []Text
	for _, l := range c.Graph.Lines {
		limit := c.within(sum(c.summands(l.Terms, c.variable)...), l.Relation.Interval(l.RHS))
		if isSign(l) {
			signs = append(signs, f("@ allows only what is @, or on it.", limit, words(axisSides[l.Var][(1-l.Relation)/2])))
			continue
		}
		if l.Row >= 0 {
			limit = f("@, @", c.lineName(l), limit)
		}
		items = append(items, f("@: @", limit, c.drawing(l)))
	}
	s.List(append(items, signs...))
	return s
}

// axisSides says where each of the two variables is positive, and where negative.
var axisSides = [2][2]string{
	{"right of the vertical axis", "left of the vertical axis"},
	{"above the horizontal axis", "below the horizontal axis"},
}

// drawing tells where a line runs, and which side of it is allowed.
func (b board) drawing(l tableau.Boundary) Text {
	zero, one := new(big.Rat), big.NewRat(1, 1)
	origin, allowed := []*big.Rat{zero, zero}, l.Relation.Interval(l.RHS)
	x, y := l.Intercepts[0], l.Intercepts[1]
	var course Text
	switch {
	case x == nil && y == nil:
		return f("no variable stands in it, so it has no line, and holds @.", either(allowed.Contains(zero), "everywhere", "nowhere"))
	case y == nil:
		course = f("the line is vertical, through @", b.vector([]*big.Rat{x, zero}))
	case x == nil:
		course = f("the line is horizontal, through @", b.vector([]*big.Rat{zero, y}))
	case l.RHS.Sign() == 0:
		course = f("both intercepts are @, so take a second point of the line, @", b.vector(origin), b.vector(l.Direction))
	default:
		course = f("the intercepts are @ and @", b.vector([]*big.Rat{x, zero}), b.vector([]*big.Rat{zero, y}))
	}
	if l.Relation == tableau.Equal {
		return f("@. Only the line itself is allowed.", course)
	}
	trial := origin
	switch {
	case l.RHS.Sign() != 0:
	case x != nil:
		trial = []*big.Rat{one, zero}
	default:
		trial = []*big.Rat{zero, one}
	}
	left := l.Terms.At(trial)
	return f("@. At @ it reads @, which is @.", course, b.vector(trial), b.within(b.num(left), allowed),
		either(allowed.Contains(left), "true, so that point's side is allowed", "false, so the other side is allowed"))
}

func (c closer) corners() Section {
	s, g := Section{Heading: words("The corner points")}, c.Graph
	const region = "The feasible region is what all the constraints allow together."
	switch {
	case c.Answer.Status == lp.Infeasible:
		s.Say(region + " Here nothing is left, so there are no corners to compare.")
		return s
	case len(g.Corners) == 0:
		s.Say(region+" Here it holds a whole line, and has no corners. @", c.withoutCorners())
		return s
	}
	s.Say(region+" Each of its corners lies on two lines, and is found by solving their equations together. "+
		"If @ has a best value, it takes it at a corner.", c.z)
	t := document.NewTable(words("lines"))
	c.addPointColumns(&t)
	t.AddTextColumns(nil)
	t.Columns[1].Ruled = true
	var best []Text
	for _, corner := range g.Corners {
		isBest := c.Answer.Status == lp.Optimal && corner.Objective.Cmp(c.Answer.Objective) == 0
		if isBest {
			best = append(best, c.vector(corner.Point))
		}
		lines := and(each(corner.Lines, func(k int) Text { return c.lineName(g.Lines[k]) }))
		t.AddRow(slices.Concat([]Text{lines}, c.pointCells(corner.Point), []Text{when(isBest, words("best"))})...)
	}
	s.Add(t)
	var verdict Text
	if best != nil {
		verdict = f("The @ value, @, is at @.", either(c.model.Maximize, "largest", "smallest"), c.num(c.Answer.Objective), and(best))
	}
	s.Add(document.Paragraph(sentences(c.openEdges(), verdict)))
	return s
}

// openEdges tells what the objective does where the region has no end.
func (c closer) openEdges() Text {
	if c.Graph.Open == nil {
		return nil
	}
	changes := each(c.Graph.Open, func(d []*big.Rat) Text {
		slope := c.model.Objective.Terms.At(d)
		if slope.Sign() == 0 {
			return f("a step of @ leaves @ as it is", c.vector(d), c.z)
		}
		return f("a step of @ @", c.vector(d), c.effect(slope))
	})
	return f("The region goes on without end. Along its open @, @. So @.", plural(len(changes), "edge", "edges"), and(changes),
		either(c.Answer.Status == lp.Optimal, "nothing out there is better than the best corner", "no corner is the best"))
}

func (c closer) withoutCorners() Text {
	if c.Answer.Status == lp.Unbounded {
		return f("There is a direction in which @ improves without meeting any limit.", c.z)
	}
	return f("Along that line @ does not change, so a whole line of points is best.", c.z)
}
