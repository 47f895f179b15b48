package simplex

// Clone returns a copy of the model that shares nothing with it. The copy has handles of its own: that for a
// variable v of the original is clone.Var(v.Index()).
func (m *Model) Clone() *Model { return (*Model)(m.data().Clone()) }

// SetCoefficient changes the coefficient of a variable in a constraint. Zero takes the variable out of it.
func (m *Model) SetCoefficient(c Constraint, v Var, coef float64) {
	switch {
	case !m.checkMember("SetCoefficient", c.model, c.subject()):
	case !m.hasVar(v) || !isFinite(coef):
		m.failCoefficient(c.subject(), v.model, v.subject(), coef)
	case m.checkRoom(c.subject(), 1):
		m.data().SetEntry(c.Index(), v.Index(), coef)
	}
}

// RemoveConstraints removes constraints from the model. Handles to the others stay valid, though their
// indices close up. A removed one has the index -1, and using it in the model is a mistake.
//
// A call takes time in proportion to the whole model, so remove many at once.
func (m *Model) RemoveConstraints(constraints ...Constraint) {
	drop := make([]bool, m.NumConstraints())
	for _, c := range constraints {
		if !m.checkMember("RemoveConstraints", c.model, c.subject()) {
			return
		}
		drop[c.Index()] = true
	}
	if len(constraints) > 0 {
		m.data().RemoveRows(drop)
	}
}

// RemoveVars removes variables from the model, its constraints and its objective, as
// [Model.RemoveConstraints] does constraints.
func (m *Model) RemoveVars(vars ...Var) {
	drop := make([]bool, m.NumVars())
	for _, v := range vars {
		if !m.checkMember("RemoveVars", v.model, v.subject()) {
			return
		}
		drop[v.Index()] = true
	}
	if len(vars) > 0 {
		m.data().RemoveColumns(drop)
	}
}
