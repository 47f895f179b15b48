package lesson

import (
	"math/big"
	"slices"
	"strconv"

	"github.com/simplex/simplex/internal/classroom/tableau"
)

// Vertices returns the list of a model's bases and vertices. The subject goes into the title.
func Vertices(subject string, e *tableau.Enumeration, n Numbers) Document {
	b := newBoard(e.Form.Model, e.Form, n)
	sections := []Section{b.modelSection(), b.standardSection(false), b.choices(e)}
	if e.Contradiction < 0 {
		sections = append(sections, b.vertices(e))
	}
	return Document{title(subject, "Bases and vertices"), slices.Values(sections)}
}

func vertexName(k int) Text { return name("V" + strconv.Itoa(k+1)) }

func (b board) equation(i int) Text { return b.constraint(b.form.Equations[i].Constraint) }

func (b board) choices(e *tableau.Enumeration) Section {
	s := Section{Heading: words("Every choice of basis")}
	if e.Contradiction >= 0 {
		s.say("@ contradicts the equations above it, whatever the signs of the variables. There is no basic solution, and the model is infeasible.",
			b.equation(e.Contradiction))
		return s
	}
	for _, i := range e.Dependent {
		s.say("@ is dependent: it follows from the rows above it, and is dropped.", b.equation(i))
	}
	for _, j := range e.Lines {
		s.say("No row is left to hold the free variable @, so a whole line runs through each feasible point, and none is a true vertex. Below, @ is held at 0.",
			b.variable(j), b.variable(j))
	}
	kinds := map[tableau.BasisKind]int{}
	t := newTable(words("basis"))
	t.addTextColumns(words("kind"), b.variables())
	t.columns = append(t.columns, column{head: cell{text: b.z}})
	t.addTextColumns(words("binding"), nil)
	t.columns[1].ruled = true
	for _, c := range e.Choices {
		kinds[c.Kind]++
		basis, kind := commas(each(c.Basis, b.column)), words(string(c.Kind))
		if len(c.Basis) == 0 {
			basis = words("none")
		}
		if c.Kind == tableau.SingularBasis {
			t.addRow(basis, kind)
			continue
		}
		note := f("$@ < 0$", join(each(c.Negative, b.column), math(", ")))
		if c.Vertex >= 0 {
			note = f("@@", vertexName(c.Vertex), either(e.Vertices[c.Vertex].Degenerate, ", degenerate", ""))
		}
		t.addRow(basis, kind, b.vector(c.Point), b.num(c.Objective), b.binding(c.Point), note)
	}
	s.say("A basis takes @ of the @ columns, and holds the others at zero. It is singular if its columns are dependent, "+
		"and infeasible if it makes a variable negative.", count(e.Size), count(len(e.Columns)))
	s.say("There @ @ @: @ singular, @ infeasible, @ feasible.", plural(len(e.Choices), "is", "are"), count(len(e.Choices)),
		plural(len(e.Choices), "choice", "choices"),
		count(kinds[tableau.SingularBasis]), count(kinds[tableau.InfeasibleBasis]), count(kinds[tableau.FeasibleBasis]))
	s.add(t)
	return s
}

func (b board) binding(point []*big.Rat) Text {
	rows, variables := b.model.Binding(point)
	return commas(append(each(rows, b.row), each(variables, func(j int) Text { return f("$@ = @$", b.variable(j), b.num(point[j])) })...))
}

func (b board) vertices(e *tableau.Enumeration) Section {
	s := Section{Heading: words("The vertices")}
	if len(e.Vertices) == 0 {
		s.say("No basis is feasible, so the model is infeasible.")
		return s
	}
	t := newTable(words("vertex"))
	t.addTextColumns(b.variables())
	t.columns = append(t.columns, column{head: cell{text: b.z}})
	t.addTextColumns(nil)
	t.columns[1].ruled = true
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
		t.addRow(vertexName(k), b.vector(v.Point), b.num(v.Objective), note)
	}
	s.add(t)
	s.say("The best value at a vertex is $@ = @$, at @. That is the optimum, unless the model is unbounded.", b.z, b.num(best), and(winners))
	return s
}

// Purify returns the way from a feasible point to a basic one. The subject goes into the title.
func Purify(subject string, p *tableau.Purification, n Numbers) Document {
	b := newBoard(p.Form.Model, p.Form, n)
	start := Section{Heading: words("The start")}
	start.say("The point where @ is feasible, with $@ = @$. It is basic if the columns of its positive variables are independent.",
		b.point(p.From), b.z, b.num(b.model.Objective.At(p.From)))
	sections := []Section{b.modelSection(), b.standardSection(false), start}
	for k, move := range p.Moves {
		sections = append(sections, b.move(k, move))
	}
	end := Section{Heading: words("The answer")}
	if p.Ray != nil {
		end.say("The model is unbounded. This half-line is feasible for every $λ ≥ 0$:")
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
		end.say("@, so this point is basic: $@ = @$, with $@ = @$.", why, b.variables(), b.vector(p.Point), b.z, b.num(b.model.Objective.At(p.Point)))
	}
	return Document{title(subject, "From a feasible point to a vertex"), slices.Values(append(sections, end))}
}

func (b board) move(k int, m tableau.Move) Section {
	s := Section{Heading: f("Move @", count(k+1))}
	var dependence []summand
	t := newTable(nil, words("now"), words("direction"))
	if m.Length != nil {
		t = newTable(nil, words("now"), words("direction"), words("ratio"), words("after"))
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
		t.addRow(row...)
	}
	effect := f("leaves @ as it is", b.z)
	if m.Slope.Sign() != 0 {
		effect = f("improves @ by @ per unit", b.z, b.abs(m.Slope))
	}
	s.say("The columns are dependent: $@ = 0$, where $A(x)$ is the column of $x$. Moving by those weights keeps every row true, and @.", sum(dependence...), effect)
	s.add(t)
	if m.Length == nil {
		s.say("No variable falls, so the move never ends.")
	} else {
		s.say("After a step of @, the smallest ratio of value to fall, @ @ zero.", b.num(m.Length), and(each(m.Zeroed, b.column)), plural(len(m.Zeroed), "reaches", "reach"))
	}
	return s
}
