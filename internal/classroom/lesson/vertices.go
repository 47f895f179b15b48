package lesson

import (
	"math/big"
	"slices"
	"strconv"

	"github.com/simplex/simplex/internal/classroom/document"
	"github.com/simplex/simplex/internal/classroom/tableau"
)

// Vertices returns the list of a model's bases and vertices. The subject goes into the title.
func Vertices(subject string, e *tableau.Enumeration, n Notation) document.Document {
	b := regionBoard(e.Form, n)
	sections := []Section{b.modelSection(), b.standardSection(false), b.choices(e)}
	if e.Contradiction < 0 {
		sections = append(sections, b.vertices(e))
	}
	return document.Document{Title: title(subject, "Bases and vertices"), Sections: slices.Values(sections)}
}

// regionBoard returns a board that is silent about the objective if the model has none.
func regionBoard(form *tableau.Standard, n Notation) board {
	b := newBoard(form.Model, form, n)
	b.regionOnly = !form.Model.HasObjective()
	return b
}

// addPointColumns appends the columns for a point and its objective, and pointCells returns their cells.
func (b board) addPointColumns(t *document.Table) {
	t.AddTextColumns(b.variables())
	if !b.regionOnly {
		t.Columns = append(t.Columns, document.Column{Head: document.Cell{Text: b.z}})
	}
}

func (b board) pointCells(point []*big.Rat) []Text {
	if b.regionOnly {
		return []Text{b.vector(point)}
	}
	return []Text{b.vector(point), b.num(b.model.Objective.At(point))}
}

// withObjective goes on a sentence about a point.
func (b board) withObjective(point []*big.Rat) Text {
	return when(!b.regionOnly, f(", with $@ = @$", b.z, b.num(b.model.Objective.At(point))))
}

func vertexName(k int) Text { return name("V" + strconv.Itoa(k+1)) }

func (b board) choices(e *tableau.Enumeration) Section {
	s := Section{Heading: words("Every choice of basis")}
	if e.Contradiction >= 0 {
		s.Say("@ contradicts the equations above it, whatever the signs of the variables. There is no basic solution, and the model is infeasible.",
			b.equation(e.Contradiction))
		return s
	}
	for _, i := range e.Dependent {
		s.Say("@ is dependent: it follows from the rows above it, and is dropped.", b.equation(i))
	}
	for _, j := range e.Lines {
		s.Say("No row is left to hold the free variable @, so a whole line runs through each feasible point, and none is a true vertex. Below, @ is held at 0.",
			b.variable(j), b.variable(j))
	}
	kinds := map[tableau.BasisKind]int{}
	t := document.NewTable(words("basis"))
	t.AddTextColumns(words("kind"))
	b.addPointColumns(&t)
	t.AddTextColumns(words("binding"), nil)
	t.Columns[1].Ruled = true
	for _, c := range e.Choices {
		kinds[c.Kind]++
		basis, kind := commas(each(c.Basis, b.column)), words(string(c.Kind))
		if len(c.Basis) == 0 {
			basis = words("none")
		}
		if c.Kind == tableau.SingularBasis {
			t.AddRow(basis, kind)
			continue
		}
		note := f("$@ < 0$", join(each(c.Negative, b.column), math(", ")))
		if c.Vertex >= 0 {
			note = f("@@", vertexName(c.Vertex), either(e.Vertices[c.Vertex].Degenerate, ", degenerate", ""))
		}
		t.AddRow(slices.Concat([]Text{basis, kind}, b.pointCells(c.Point), []Text{b.binding(c.Point), note})...)
	}
	s.Say("A basis takes @ of the @ columns, and holds the others at zero. It is singular if its columns are dependent, "+
		"and infeasible if it makes a variable negative.", count(e.Size), count(len(e.Columns)))
	s.Say("There @ @ @: @ singular, @ infeasible, @ feasible.", plural(len(e.Choices), "is", "are"), count(len(e.Choices)),
		plural(len(e.Choices), "choice", "choices"),
		count(kinds[tableau.SingularBasis]), count(kinds[tableau.InfeasibleBasis]), count(kinds[tableau.FeasibleBasis]))
	s.Add(t)
	return s
}

func (b board) binding(point []*big.Rat) Text {
	rows, variables := b.model.Binding(point)
	return commas(append(each(rows, b.row), each(variables, func(j int) Text { return f("$@ = @$", b.variable(j), b.num(point[j])) })...))
}

func (b board) vertices(e *tableau.Enumeration) Section {
	s := Section{Heading: words("The vertices")}
	if len(e.Vertices) == 0 {
		s.Say("No basis is feasible, so the model is infeasible.")
		return s
	}
	t := document.NewTable(words("vertex"))
	b.addPointColumns(&t)
	t.AddTextColumns(nil)
	t.Columns[1].Ruled = true
	pick := slices.MinFunc[[]tableau.Vertex]
	if b.model.Maximize {
		pick = slices.MaxFunc
	}
	best := pick(e.Vertices, func(u, v tableau.Vertex) int { return u.Objective.Cmp(v.Objective) }).Objective
	var winners []Text
	for k, v := range e.Vertices {
		var note Text
		if v.Degenerate {
			note = words("degenerate: a basic variable is 0")
		}
		if len(v.Choices) > 1 {
			note = f("@, and @ bases share it", note, count(len(v.Choices)))
		}
		if v.Objective.Cmp(best) == 0 {
			winners = append(winners, vertexName(k))
		}
		t.AddRow(slices.Concat([]Text{vertexName(k)}, b.pointCells(v.Point), []Text{note})...)
	}
	s.Add(t)
	if !b.regionOnly {
		s.Say("The best value at a vertex is $@ = @$, at @. That is the optimum, unless the model is unbounded.", b.z, b.num(best), and(winners))
	}
	return s
}

// Purify returns the way from a feasible point to a basic one. The subject goes into the title.
func Purify(subject string, p *tableau.Purification, n Notation) document.Document {
	b := regionBoard(p.Form, n)
	start := Section{Heading: words("The start")}
	start.Say("The point where @ is feasible@. It is basic if the columns of its positive variables are independent.",
		b.point(p.From), b.withObjective(p.From))
	sections := []Section{b.modelSection(), b.standardSection(false), start}
	for k, move := range p.Moves {
		sections = append(sections, b.move(k, move))
	}
	end := Section{Heading: words("The answer")}
	if p.Ray != nil {
		end.Say("The model is unbounded. This half-line is feasible for every $λ ≥ 0$:")
		b.ray(&end, p.Point, p.Ray)
	} else {
		var positive []Text
		for _, e := range tableau.Sparse(p.Values) {
			positive = append(positive, b.column(e.Index))
		}
		why := f("The columns of the positive variables, @, are independent", and(positive))
		if positive == nil {
			why = words("No column is positive")
		}
		end.Say("@, so this point is basic: $@ = @$@.", why, b.variables(), b.vector(p.Point), b.withObjective(p.Point))
	}
	return document.Document{Title: title(subject, "From a feasible point to a vertex"), Sections: slices.Values(append(sections, end))}
}

func (b board) move(k int, m tableau.Move) Section {
	s := Section{Heading: f("Move @", count(k+1))}
	var dependence []summand
	t := document.NewTable(nil, words("now"), words("direction"))
	if m.Length != nil {
		t = document.NewTable(nil, words("now"), words("direction"), words("ratio"), words("after"))
	}
	for _, e := range tableau.Sparse(m.Values) {
		d := m.Direction[e.Index]
		dependence = append(dependence, b.product(d, f("$A(@)$", b.column(e.Index))))
		row := []Text{b.column(e.Index), b.num(e.Coef), b.num(d)}
		if m.Length != nil {
			var ratio Text
			if d.Sign() < 0 {
				ratio = b.abs(new(big.Rat).Quo(e.Coef, d))
			}
			after := new(big.Rat).Mul(m.Length, d)
			row = append(row, ratio, b.num(after.Add(after, e.Coef)))
		}
		t.AddRow(row...)
	}
	effect := when(!b.regionOnly, f(", and leaves @ as it is", b.z))
	if m.Slope.Sign() != 0 {
		effect = f(", and improves @ by @ per unit", b.z, b.abs(m.Slope))
	}
	s.Say("The columns are dependent: $@ = 0$, where $A(x)$ is the column of $x$. Moving by those weights keeps every row true@.", sum(dependence...), effect)
	s.Add(t)
	if m.Length == nil {
		s.Say("No variable falls, so the move never ends.")
	} else {
		s.Say("After a step of @, the smallest ratio of value to fall, @ @ zero.", b.num(m.Length), and(each(m.Zeroed, b.column)), plural(len(m.Zeroed), "reaches", "reach"))
	}
	return s
}
