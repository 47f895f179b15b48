package tableau

import (
	"context"
	"math/big"
)

// Move is one stage on the way from a feasible point to a basic one. Its slices are by column.
type Move struct {
	// Values is where it starts.
	Values []*big.Rat
	// Direction is a dependence among the columns of the positive values: so weighted, they add up to zero.
	Direction []*big.Rat
	// Slope is the change of z for each unit moved. It never makes z worse.
	Slope *big.Rat
	// Length is how far the move goes before the columns in Zeroed reach zero. It is nil if none falls.
	Length *big.Rat
	Zeroed []int
}

// Purification is the way from a feasible point to a basic one.
type Purification struct {
	// Form is the standard form, with free variables eliminated.
	Form *Standard
	// From is the given point and Point the last one, in the user's variables. Values is the last by column.
	From, Point, Values []*big.Rat
	Moves               []Move
	// Ray is nil if Point is basic. Otherwise the last move is endless, and this is its direction in the
	// user's variables.
	Ray []*big.Rat
}

// Purify turns a feasible point into a basic one whose objective is no worse, unless it meets an
// unbounded ray on the way. It refuses a point that is not feasible, with the reason.
func Purify(ctx context.Context, m *Model, point []*big.Rat) (*Purification, error) {
	if err := CheckSize(len(m.Rows), len(m.Vars)); err != nil {
		return nil, err
	}
	if err := m.checkFeasible(point); err != nil {
		return nil, err
	}
	form := newStandard(m, layout{eliminate: true})
	p := &Purification{Form: form, From: point, Values: form.values(point)}
	t := newTableau(form, len(form.Columns))
	for p.Ray == nil {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		var direction []*big.Rat
		if t, direction = t.dependence(p.Values); direction == nil {
			break
		}
		p.move(direction)
	}
	p.Point = form.Point(p.Values)
	return p, nil
}

func (m *Model) checkFeasible(point []*big.Rat) error {
	if len(point) != len(m.Vars) {
		names := make([]string, len(m.Vars))
		for j, v := range m.Vars {
			names[j] = v.Name
		}
		return refusal(nil, "%v needs one value for each of %s, which makes %d, not %d", Setting{Name: "from"}, list(names), len(names), len(point))
	}
	check := func(what string, b Interval, v *big.Rat) error {
		if b.Contains(v) {
			return nil
		}
		relation, limit := "at most ", b.Upper
		if b.Fixed() {
			relation = ""
		} else if b.Lower != nil && v.Cmp(b.Lower) < 0 {
			relation, limit = "at least ", b.Lower
		}
		return refusal(ErrPointInfeasible, "%v: the point is not feasible: %s is %s there and must be %s%s",
			Setting{Name: "from"}, what, v.RatString(), relation, limit.RatString())
	}
	for j, v := range m.Vars {
		if err := check(v.Name, v.Interval, point[j]); err != nil {
			return err
		}
	}
	for _, r := range m.Rows {
		if err := check("row "+r.Name, r.Interval, r.Terms.At(point)); err != nil {
			return err
		}
	}
	return nil
}

// values returns the columns that go with a feasible point, with zero for the eliminated ones.
func (s *Standard) values(point []*big.Rat) []*big.Rat {
	values := zeros(len(s.Columns))
	for j, c := range s.Columns {
		if c.Kind == Slack || c.Kind == Surplus {
			constraint := s.Constraints[c.Of]
			values[j] = new(big.Rat).Abs(sub(constraint.RHS, constraint.Terms.At(values)))
			continue
		}
		x := s.Substitutions[c.Of]
		if v := mul(x.Terms.coef(j), sub(point[c.Of], x.Constant)); v.Sign() > 0 || c.Kind == Eliminated {
			values[j] = v
		}
	}
	for _, e := range s.Eliminations {
		values[e.Column] = zero
	}
	return values
}

// dependence pivots the columns of the positive values in, from the left, until one depends on those
// that are in. It returns that dependence, or nil, and the tableau to go on from after a move.
func (t *Tableau) dependence(values []*big.Rat) (*Tableau, []*big.Rat) {
	basic := make([]bool, len(values))
	for i, j := range t.Basis {
		switch {
		case j < 0:
		case values[j].Sign() == 0:
			t.Basis[i] = -1
		default:
			basic[j] = true
		}
	}
	for _, e := range Sparse(values) {
		if basic[e.Index] {
			continue
		}
		row := t.unusedRow(e.Index)
		if row < 0 {
			return t, t.edge(e.Index)
		}
		t = t.pivot(row, e.Index)
	}
	return t, nil
}

// move follows a dependence, in the sense that does not worsen z, until a column reaches zero.
func (p *Purification) move(direction []*big.Rat) {
	limits := func() []*big.Rat {
		ratios := make([]*big.Rat, len(direction))
		for j, d := range direction {
			if d.Sign() < 0 {
				ratios[j] = quo(p.Values[j], neg(d))
			}
		}
		return ratios
	}
	worsens := p.Form.Objective.Terms.At(direction).Sign() * p.Form.Model.sign().Sign()
	if worsens > 0 || worsens == 0 && len(smallest(limits())) == 0 {
		direction = scaled(integer(-1), direction)
	}
	ratios := limits()
	move := Move{Values: p.Values, Direction: direction, Slope: p.Form.Objective.Terms.At(direction), Zeroed: smallest(ratios)}
	if len(move.Zeroed) == 0 {
		p.Ray = p.Form.direction(direction)
	} else {
		move.Length = ratios[move.Zeroed[0]]
		p.Values = along(p.Values, move.Length, direction)
	}
	p.Moves = append(p.Moves, move)
}
