package tableau

import (
	"math/big"
	"slices"
	"strings"
)

// Conversion is a model restated over nonnegative variables, with names that any file format holds.
type Conversion struct {
	Model *Model
	// Substitutions gives each variable of the original in terms of the new ones.
	Substitutions []Expression
}

// Standard restates the model with equalities, right-hand sides ≥ 0 and every variable ≥ 0. It keeps
// the sense and the optimum.
func (m *Model) Standard() (*Conversion, error) {
	s := newStandard(m, layout{portable: true})
	c, err := s.conversion(len(s.Columns))
	if err != nil {
		return nil, err
	}
	for _, e := range s.Equations {
		c.Model.Rows = append(c.Model.Rows, Row{s.Constraints[e.Constraint].Name, e.Terms, Equal.Interval(e.RHS)})
	}
	return c, nil
}

// Canonical restates the model as a maximum with every row ≤ and every variable ≥ 0. The optimum of
// a minimum changes sign.
func (m *Model) Canonical() (*Conversion, error) {
	s := newStandard(m, layout{portable: true, lessEqual: true})
	c, err := s.conversion(len(s.Columns) - len(s.Equations))
	if err != nil {
		return nil, err
	}
	for _, e := range s.Equations {
		withoutSlack := e.Terms[:len(e.Terms)-1]
		c.Model.Rows = append(c.Model.Rows, Row{s.Constraints[e.Constraint].Name, withoutSlack, LessEqual.Interval(e.RHS)})
	}
	f := neg(m.sign())
	c.Model.Maximize, c.Model.Objective = true, Expression{s.Objective.Terms.times(f), mul(f, s.Objective.Constant)}
	return c, nil
}

// conversion returns a model over the first n columns, as yet without rows.
func (s *Standard) conversion(n int) (*Conversion, error) {
	m := &Model{Name: s.Model.Name, ObjectiveName: s.Model.ObjectiveName, Maximize: s.Model.Maximize, Objective: s.Objective}
	for _, c := range s.Columns[:n] {
		whole := c.Kind < Slack && s.Model.Vars[c.Of].Integer
		if whole && !s.Substitutions[c.Of].Constant.IsInt() {
			return nil, refusal(nil, "integer variable %s cannot be shifted by its bound %s; round the bound, or use %v",
				s.Model.Vars[c.Of].Name, s.Substitutions[c.Of].Constant.RatString(), Setting{Name: "relax"})
		}
		m.Vars = append(m.Vars, Variable{c.Name, Interval{Lower: zero}, whole})
	}
	return &Conversion{m, s.Substitutions}, nil
}

// DualForm is the dual of a model. Its rows are the primal's variables, in order and by name.
type DualForm struct {
	Model *Model
	// Constraints holds, for each dual variable, the primal constraint that it prices.
	Constraints []Constraint
}

// Dual returns the dual. Ranged rows, and bounds other than signs, first become constraints.
func (m *Model) Dual() *DualForm {
	names := m.allNames()
	d := &Model{
		Name: m.Name, ObjectiveName: m.ObjectiveName, Maximize: !m.Maximize,
		Rows: make([]Row, len(m.Vars)),
	}
	sense := Relation(m.sign().Sign())
	constraints := m.constraints(names, false)
	for j, cost := range m.Objective.Terms.Dense(len(m.Vars)) {
		v, sign := m.Vars[j], Equal
		bound := func(relation Relation, rhs *big.Rat, suffix string) {
			switch {
			case rhs == nil:
			case rhs.Sign() == 0 && sign == Equal:
				sign = relation
			default:
				constraints = append(constraints, Constraint{names.fresh(v.Name + suffix), Terms{{j, integer(1)}}, relation, rhs, -1, j})
			}
		}
		bound(GreaterEqual, v.Lower, "_min")
		bound(LessEqual, v.Upper, "_max")
		d.Rows[j] = Row{Name: v.Name, Interval: (-sense * sign).Interval(cost)}
	}
	costs := make([]*big.Rat, len(constraints))
	for i, name := range m.dualNames(len(constraints)) {
		c, v := constraints[i], Variable{Name: name}
		if c.Relation != Equal {
			v.Interval = (sense * c.Relation).Interval(zero)
		}
		d.Vars, costs[i] = append(d.Vars, v), c.RHS
		for _, e := range c.Terms {
			d.Rows[e.Index].Terms = append(d.Rows[e.Index].Terms, Term{i, e.Coef})
		}
	}
	d.Objective = Expression{Sparse(costs), m.Objective.Constant}
	return &DualForm{d, constraints}
}

// dualNames returns y1, y2, …, or x1, x2, … for a model that is itself written in y.
func (m *Model) dualNames(n int) []string {
	names := m.variableNames()
	names.take(m.ObjectiveName)
	if !slices.ContainsFunc(m.Vars, func(v Variable) bool { return !strings.HasPrefix(v.Name, "y") }) {
		return names.series(n, "y", "x", "dual")
	}
	return names.series(n, "y", "u", "dual")
}

// rowWeights adds up values of the dual variables by the primal row that they come from.
func (d *DualForm) rowWeights(rows int, y []*big.Rat) []*big.Rat {
	weights := zeros(rows)
	for i, c := range d.Constraints {
		if c.Row >= 0 {
			weights[c.Row] = add(weights[c.Row], y[i])
		}
	}
	return weights
}
