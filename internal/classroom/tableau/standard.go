package tableau

import (
	"cmp"
	"math/big"
	"slices"
)

// Kind says what a column stands for.
type Kind uint8

// The kinds of column.
const (
	Original     Kind = iota // a variable with lower bound 0, as it is
	Shifted                  // x' in x = l + x'
	Reflected                // x' in x = u − x'
	PositivePart             // x⁺ in x = x⁺ − x⁻; the next column is x⁻
	NegativePart             // x⁻
	Eliminated               // a free variable that was solved for; no tableau shows it
	Slack                    // added to a ≤ constraint
	Surplus                  // subtracted from a ≥ constraint
	Artificial               // added to an equation that has no unit column
)

// Column is one unknown of the standard form.
type Column struct {
	Name string
	Kind Kind
	// Of is the constraint of a slack or surplus, the equation of an artificial, and otherwise the
	// variable.
	Of int

	// byRow is a slack's name under ByRow, if it has been given another.
	byRow string
}

// Key returns the name that stays the same however the slacks are called. It is for what gets stored.
func (c Column) Key() string { return cmp.Or(c.byRow, c.Name) }

// IsPart reports whether the column is one of the two parts of a split variable.
func (c Column) IsPart() bool { return c.Kind == PositivePart || c.Kind == NegativePart }

func (c Column) isCalled(name string) bool { return name == c.Name || name == c.Key() }

// Equation is a constraint as the tableau takes it.
type Equation struct {
	Terms Terms
	RHS   *big.Rat
	// Constraint is its index in Standard.Constraints.
	Constraint int
	// Slack is its slack or surplus column, or -1.
	Slack int
	// Negated tells that both sides were multiplied by -1.
	Negated bool

	// origin gives the equation as a weighted sum of the constraints.
	origin Terms
}

// Elimination records that a constraint was solved for a free variable and set aside.
type Elimination struct {
	Column, Constraint int
	// Value is in terms of the other columns, some of which may be eliminated later.
	Value Expression
}

// Standard is a model in standard form, with the way there and back.
type Standard struct {
	Model *Model
	// Columns lists the stand-ins for the variables, then the slacks, then any artificials.
	Columns []Column
	// Substitutions gives each variable in terms of the columns.
	Substitutions []Expression
	// Constraints are the user's rows and then the upper bounds, after substitution and before slacks.
	Constraints  []Constraint
	Eliminations []Elimination
	// Objective is in the user's sense and in terms of the columns.
	Objective Expression
	// Equations hold no artificials.
	Equations []Equation

	names nameSet
	// objectiveOrigin weights the constraints that eliminations and shifts have subtracted from the objective.
	objectiveOrigin Terms
	// shiftedBy holds the constraint that has become the bound of a free variable, by that variable.
	shiftedBy map[int]int
}

// layout chooses among the variants of the standard form.
type layout struct {
	eliminate       bool // solve for free variables instead of splitting them
	shift           bool // shift a free variable by a row of its own instead of splitting it
	lessEqual       bool // give every equation a slack with coefficient 1, whatever its right-hand side
	wholeEqualities bool // but under lessEqual leave the equalities as they are
	portable        bool // use names that every file format can hold
	slacks          SlackName
}

func newStandard(m *Model, l layout) *Standard {
	s := &Standard{Model: m, names: m.allNames(), shiftedBy: map[int]int{}}
	s.Constraints = m.constraints(s.names, l.lessEqual && !l.wholeEqualities)
	var solvable []bool
	if l.eliminate {
		solvable = independentFreeVariables(m, s.Constraints)
	}
	for j := range m.Vars {
		if k := s.OwnLimit(j); l.shift && k >= 0 {
			s.shiftedBy[j] = k
		}
		s.addVariable(j, l.eliminate && solvable[j], l.portable)
	}
	s.substitute()
	s.addSlacks()
	if l.slacks == NumberedOn {
		s.numberSlacksOn()
	}
	s.traceShifts()
	for j, c := range s.Columns {
		if c.Kind == Eliminated {
			s.eliminate(j)
		}
	}
	for i := range s.Equations {
		e := &s.Equations[i]
		greater := s.Constraints[e.Constraint].Relation == GreaterEqual
		if l.lessEqual && greater || !l.lessEqual && (e.RHS.Sign() < 0 || greater && e.RHS.Sign() == 0) {
			minus := integer(-1)
			e.Terms, e.RHS, e.origin, e.Negated = e.Terms.times(minus), neg(e.RHS), e.origin.times(minus), true
		}
	}
	return s
}

// independentFreeVariables marks the free variables that still stand in some row once those to
// their left have been eliminated. The others can only be split.
func independentFreeVariables(m *Model, constraints []Constraint) []bool {
	rows := make([]Terms, len(constraints))
	for i, c := range constraints {
		rows[i] = slices.DeleteFunc(slices.Clone(c.Terms), func(e Term) bool { return !m.Vars[e.Index].Free() })
	}
	independent := make([]bool, len(m.Vars))
	for j := range m.Vars {
		at := slices.IndexFunc(rows, func(t Terms) bool { return t.coef(j).Sign() != 0 })
		if at < 0 {
			continue
		}
		independent[j] = true
		pivot := rows[at]
		for i, row := range rows {
			rows[i] = row.plus(neg(quo(row.coef(j), pivot.coef(j))), pivot)
		}
	}
	return independent
}

// addVariable makes the columns that stand for variable j, and the constraint for its upper bound.
func (s *Standard) addVariable(j int, eliminate, portable bool) {
	v := s.Model.Vars[j]
	if k := s.ShiftedBy(j); k >= 0 {
		v.Interval = s.limitOf(k)
	}
	column := func(kind Kind, coef int64, mark, portableMark string) Term {
		name := v.Name
		if portable {
			mark = portableMark
		}
		if mark != "" {
			name = s.names.fresh(name + mark)
		}
		s.Columns = append(s.Columns, Column{Name: name, Kind: kind, Of: j})
		return Term{len(s.Columns) - 1, integer(coef)}
	}
	var e Expression
	switch {
	case eliminate:
		e = Expression{Terms{column(Eliminated, 1, "", "")}, zero}
	case v.Free():
		e = Expression{Terms{column(PositivePart, 1, "⁺", "_pos"), column(NegativePart, -1, "⁻", "_neg")}, zero}
	case v.Lower == nil:
		e = Expression{Terms{column(Reflected, -1, "'", "_down")}, v.Upper}
	case v.Lower.Sign() == 0:
		e = Expression{Terms{column(Original, 1, "", "")}, zero}
	default:
		e = Expression{Terms{column(Shifted, 1, "'", "_up")}, v.Lower}
	}
	s.Substitutions = append(s.Substitutions, e)
	if v.Lower != nil && v.Upper != nil {
		bound := Constraint{s.names.fresh(v.Name + "_max"), Terms{{j, integer(1)}}, LessEqual, v.Upper, -1, j}
		s.Constraints = append(s.Constraints, bound)
	}
}

// substitute rewrites the objective and the constraints in terms of the columns.
func (s *Standard) substitute() {
	rewrite := func(t Terms) Expression {
		sum := Expression{Constant: zero}
		for _, e := range t {
			x := s.Substitutions[e.Index]
			sum.Terms = append(sum.Terms, x.Terms.times(e.Coef)...)
			sum.Constant = add(sum.Constant, mul(e.Coef, x.Constant))
		}
		return sum
	}
	s.Objective = rewrite(s.Model.Objective.Terms)
	s.Objective.Constant = add(s.Objective.Constant, s.Model.Objective.Constant)
	for i, c := range s.Constraints {
		left := rewrite(c.Terms)
		s.Constraints[i].Terms, s.Constraints[i].RHS = left.Terms, sub(c.RHS, left.Constant)
	}
}

func (s *Standard) addSlacks() {
	names := s.names.series(len(s.Constraints), "s", "slack")
	for i, c := range s.Constraints {
		if s.isShift(i) {
			continue
		}
		e := Equation{Terms: c.Terms, RHS: c.RHS, Constraint: i, Slack: -1, origin: Terms{{i, integer(1)}}}
		if c.Relation != Equal {
			kind := Slack
			if c.Relation == GreaterEqual {
				kind = Surplus
			}
			e.Slack = len(s.Columns)
			e.Terms = append(slices.Clip(e.Terms), Term{e.Slack, integer(-int64(c.Relation))})
			s.Columns = append(s.Columns, Column{Name: names[i], Kind: kind, Of: i})
		}
		s.Equations = append(s.Equations, e)
	}
}

// eliminate solves the topmost equation that holds column j for it, and substitutes it everywhere.
func (s *Standard) eliminate(j int) {
	at := slices.IndexFunc(s.Equations, func(e Equation) bool { return e.Terms.coef(j).Sign() != 0 })
	p := s.Equations[at]
	pivot := p.Terms.coef(j)
	s.Equations = slices.Delete(s.Equations, at, at+1)
	for i := range s.Equations {
		e := &s.Equations[i]
		f := neg(quo(e.Terms.coef(j), pivot))
		e.Terms, e.RHS, e.origin = e.Terms.plus(f, p.Terms), add(e.RHS, mul(f, p.RHS)), e.origin.plus(f, p.origin)
	}
	f := quo(s.Objective.Terms.coef(j), pivot)
	s.Objective = Expression{s.Objective.Terms.plus(neg(f), p.Terms), add(s.Objective.Constant, mul(f, p.RHS))}
	s.objectiveOrigin = s.objectiveOrigin.plus(f, p.origin)

	others := Terms{{j, integer(1)}}.plus(quo(integer(-1), pivot), p.Terms)
	s.Eliminations = append(s.Eliminations, Elimination{j, p.Constraint, Expression{others, quo(p.RHS, pivot)}})
}

// Point returns the user's variables, given the value of every column that is not eliminated.
func (s *Standard) Point(values []*big.Rat) []*big.Rat {
	values = slices.Clone(values)
	for _, e := range slices.Backward(s.Eliminations) {
		values[e.Column] = e.Value.At(values)
	}
	point := make([]*big.Rat, len(s.Substitutions))
	for j, e := range s.Substitutions {
		point[j] = e.At(values)
	}
	return point
}

// direction returns the change of the user's variables that goes with a change of the columns.
func (s *Standard) direction(change []*big.Rat) []*big.Rat {
	return along(s.Point(change), integer(-1), s.Point(zeros(len(change))))
}

// rowWeights turns weights on the equations into weights on the user's rows.
func (s *Standard) rowWeights(y []*big.Rat) []*big.Rat {
	weights := zeros(len(s.Model.Rows))
	for i, e := range s.Equations {
		s.addByRow(weights, e.origin, y[i])
	}
	return weights
}

// addByRow adds weights on the constraints, times a factor, to those on the user's rows. Bounds are left out.
func (s *Standard) addByRow(sum []*big.Rat, weights Terms, factor *big.Rat) {
	for _, w := range weights {
		if i := s.Constraints[w.Index].Row; i >= 0 {
			sum[i] = add(sum[i], mul(factor, w.Coef))
		}
	}
}

// Names returns the names of the given columns.
func (s *Standard) Names(columns []int) []string {
	names := make([]string, len(columns))
	for k, j := range columns {
		names[k] = s.Columns[j].Name
	}
	return names
}
