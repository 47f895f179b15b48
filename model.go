package simplex

import (
	"iter"
	"math"

	"github.com/simplex/simplex/internal/lp"
)

// Inf stands for a missing upper bound, and -Inf for a missing lower bound. As in model files, a bound
// of magnitude 1e30 or more is infinite too.
var Inf = math.Inf(1)

// Model is a linear or integer program. The zero Model is empty and minimizes zero. A Model must not be copied,
// except by [Model.Clone].
//
// Names are for people and files: they may be empty and need not be unique.
type Model lp.Model

// NewModel returns an empty model.
func NewModel() *Model { return new(Model) }

func (m *Model) data() *lp.Model { return (*lp.Model)(m) }

// outline returns all of the problem but its matrix.
func (m *Model) outline() *lp.Problem { return m.data().Outline() }

func (m *Model) layout() *lp.Layout { return m.data().Layout() }

// Err returns the first mistake made in building the model, wrapping [ErrInvalidModel], or nil.
// A model with a mistake stays invalid.
func (m *Model) Err() error { return m.data().Err() }

// Name returns the name that the model had in its file, if any.
func (m *Model) Name() string { return m.outline().Name }

// NumVars returns the number of variables.
func (m *Model) NumVars() int { return m.outline().Cols() }

// NumConstraints returns the number of constraints.
func (m *Model) NumConstraints() int { return m.outline().Rows() }

// NumNonzeros returns the number of nonzero coefficients in the constraints.
func (m *Model) NumNonzeros() int { return m.data().Nonzeros() }

// Var returns the variable with the given index, or the zero Var if there is none.
func (m *Model) Var(index int) Var {
	if index < 0 || index >= m.NumVars() {
		return Var{}
	}
	return Var{m, m.layout().Cols.ID(index)}
}

// Constraint returns the constraint with the given index, or the zero Constraint if there is none.
func (m *Model) Constraint(index int) Constraint {
	if index < 0 || index >= m.NumConstraints() {
		return Constraint{}
	}
	return Constraint{m, m.layout().Rows.ID(index)}
}

// Vars yields the variables in the order in which they were added. The loop may remove some.
func (m *Model) Vars() iter.Seq[Var] {
	return func(yield func(Var) bool) {
		numbering := m.layout().Cols
		for j := range m.NumVars() {
			if v := (Var{m, numbering.ID(j)}); m.hasVar(v) && !yield(v) {
				return
			}
		}
	}
}

// Constraints yields the constraints in the order in which they were added. The loop may remove some.
func (m *Model) Constraints() iter.Seq[Constraint] {
	return func(yield func(Constraint) bool) {
		numbering := m.layout().Rows
		for i := range m.NumConstraints() {
			if c := (Constraint{m, numbering.ID(i)}); m.hasConstraint(c) && !yield(c) {
				return
			}
		}
	}
}

// VarByName returns the first variable with the given name, and whether there is one.
func (m *Model) VarByName(name string) (Var, bool) {
	if j, ok := m.data().FindColumn(name); ok {
		return m.Var(j), true
	}
	return Var{}, false
}

// ConstraintByName returns the first constraint with the given name, and whether there is one.
func (m *Model) ConstraintByName(name string) (Constraint, bool) {
	if i, ok := m.data().FindRow(name); ok {
		return m.Constraint(i), true
	}
	return Constraint{}, false
}
