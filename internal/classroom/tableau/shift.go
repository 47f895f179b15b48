package tableau

// A free variable may have a row of its own, such as x2 ≥ 2. Under Shift that row is taken for its bound:
// the variable is shifted by it, and the row makes no equation.

// OwnLimit returns the constraint that free variable j could be shifted by, or -1. A lower limit comes first.
func (s *Standard) OwnLimit(j int) int {
	found := -1
	for k, c := range s.Constraints {
		if c.Row < 0 || !s.Model.Vars[j].Free() {
			continue
		}
		if row := s.Model.Rows[c.Row]; len(row.Terms) != 1 || row.Terms[0].Index != j || row.Terms[0].Coef.Sign() == 0 || row.Fixed() {
			continue
		}
		if s.limitOf(k).Lower != nil {
			return k
		}
		if found < 0 {
			found = k
		}
	}
	return found
}

// limitOf returns the bound that constraint k, whose row has one term, puts on its variable.
func (s *Standard) limitOf(k int) Interval {
	c := s.Constraints[k]
	row := s.Model.Rows[c.Row]
	coef := row.Terms[0].Coef
	return (c.Relation * Relation(coef.Sign())).Interval(quo(row.Side(int(c.Relation)), coef))
}

// ShiftedBy returns the constraint that variable j was shifted by, or -1.
func (s *Standard) ShiftedBy(j int) int {
	if k, ok := s.shiftedBy[j]; ok {
		return k
	}
	return -1
}

func (s *Standard) isShift(k int) bool {
	row := s.Constraints[k].Row
	return row >= 0 && len(s.Model.Rows[row].Terms) == 1 && s.ShiftedBy(s.Model.Rows[row].Terms[0].Index) == k
}

// traceShifts records that to shift a variable is to subtract a multiple of its row wherever it stands. That is
// how the row gets its dual.
func (s *Standard) traceShifts() {
	for j, k := range s.shiftedBy {
		own := Terms{{k, quo(integer(1), s.Model.Rows[s.Constraints[k].Row].Terms[0].Coef)}}
		s.objectiveOrigin = s.objectiveOrigin.plus(s.Model.Objective.Terms.coef(j), own)
		for i, e := range s.Equations {
			if row := s.Constraints[e.Constraint].Row; row >= 0 {
				s.Equations[i].origin = e.origin.plus(neg(s.Model.Rows[row].Terms.coef(j)), own)
			}
		}
	}
}
