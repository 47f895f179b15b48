package tableau

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// start makes the first tableau.
//
// Every equation gets a unit column, if need be an artificial, even where the user gives the basis:
// the artificials are then erased from the outset, and only serve to carry B⁻¹.
func (s *solver) start(ctx context.Context) error {
	form, n := s.Form, len(s.Form.Columns)
	names := form.names.series(len(form.Equations), "a", "art")
	plain := newTableau(form, n)
	units := make([]int, len(form.Equations))
	for i := range form.Equations {
		if units[i] = form.firstBasic(plain, i); units[i] < 0 {
			units[i] = len(form.Columns)
			form.Columns = append(form.Columns, Column{Name: names[i], Kind: Artificial, Of: i})
		}
	}
	t := newTableau(form, n)
	t.Basis, s.phase = units, 2
	for j := n; j < len(form.Columns); j++ {
		t.Rows[form.Columns[j].Of].Entries[j] = integer(1)
		if len(s.Options.Basis) > 0 {
			t.Erased[j] = true
			continue
		}
		t.Penalty.Entries[j] = integer(1)
		if s.Options.Method != BigM {
			s.phase = 1
		}
	}
	s.Start = t
	if len(s.Options.Basis) > 0 {
		return s.startFromBasis(ctx)
	}
	for i, j := range units {
		t = t.pivot(i, j)
	}
	s.tableau = t
	if s.Options.Method == DualSimplex {
		return s.checkDualFeasible(refusal(nil, "%v needs a first basis that is dual feasible", DualSimplex.setting()))
	}
	return nil
}

// firstBasic returns the column to start equation i with, or -1 for an artificial: the one that the model shows as
// basic there, else its slack, else the leftmost. Only a unit column will do.
func (s *Standard) firstBasic(t *Tableau, i int) int {
	e := s.Equations[i]
	if row := s.Constraints[e.Constraint].Row; s.Model.Basis != nil && row >= 0 && e.Slack < 0 {
		if s.Model.Basis[row] == "" {
			return -1
		}
		return t.unitColumn(i, slices.IndexFunc(s.Columns, func(c Column) bool { return c.Name == s.Model.Basis[row] }))
	}
	return t.unitColumn(i, e.Slack)
}

// showsWholeBasis reports whether the model is a tableau with a basic variable of its own in every row.
func (m *Model) showsWholeBasis() bool { return m.Basis != nil && !slices.Contains(m.Basis, "") }

// awaitsDualPivot reports whether the model is a tableau of the dual simplex method: a right-hand side is
// negative, and no variable improves the objective.
func (m *Model) awaitsDualPivot() bool {
	return m.showsWholeBasis() &&
		slices.ContainsFunc(m.Rows, func(r Row) bool { return r.Fixed() && r.Lower.Sign() < 0 }) &&
		!slices.ContainsFunc(m.Objective.Terms, func(t Term) bool {
			return t.Coef.Sign() == -m.sign().Sign() || slices.Contains(m.Basis, m.Vars[t.Index].Name)
		})
}

// startFromBasis pivots the user's columns in, and refuses them unless the method can start there.
func (s *solver) startFromBasis(ctx context.Context) error {
	basis := Setting{"basis", strings.Join(s.Options.Basis, ",")}
	fault := s.install(ctx)
	if err := ctx.Err(); err != nil {
		return err
	}
	if fault == nil && s.Options.Method == DualSimplex {
		return s.checkDualFeasible(refusal(nil, "%v needs %v to be a basis that is dual feasible", DualSimplex.setting(), basis))
	}
	if fault == nil {
		rows := s.tableau.NegativeRows()
		if len(rows) == 0 {
			return nil
		}
		fault = fmt.Errorf("the basis is infeasible: it gives %s = %s, below zero",
			s.Form.Columns[s.tableau.Basis[rows[0]]].Name, s.tableau.Rows[rows[0]].RHS.RatString())
	}
	advice, err := s.workingBasis(ctx)
	if err != nil {
		return err
	}
	return refusal(nil, "%v: %v; %v", basis, fault, advice)
}

// install pivots each column of Options.Basis into the topmost unused row where it is nonzero.
func (s *solver) install(ctx context.Context) error {
	t := s.Start.erase()
	t.Basis = slices.Repeat([]int{-1}, len(t.Rows))
	wrongSize := fmt.Errorf("a basis has one variable for each row of the standard form, which makes %d, not %d",
		len(t.Rows), len(s.Options.Basis))
	if len(s.Options.Basis) > len(t.Rows) {
		return wrongSize
	}
	for k, name := range s.Options.Basis {
		j, err := s.column(t, name)
		if err = errors.Join(err, ctx.Err()); err != nil {
			return err
		}
		row := t.unusedRow(j)
		switch {
		case slices.Contains(t.Basis, j):
			return fmt.Errorf("the basis is singular: it names %s twice", name)
		case len(Sparse(t.Column(j))) == 0:
			return fmt.Errorf("the basis is singular: the column of %s is zero", name)
		case row < 0:
			return fmt.Errorf("the basis is singular: the column of %s depends on %s", name, list(s.Options.Basis[:k]))
		}
		t = t.pivot(row, j)
	}
	// A row left over is fine if it is redundant: its artificial stays basic, at zero.
	for i := range t.Rows {
		if t.Basis[i] >= 0 {
			continue
		}
		if !t.Redundant(i) {
			return wrongSize
		}
		t.Basis[i], t.Erased[s.Start.Basis[i]] = s.Start.Basis[i], false
	}
	s.tableau = t
	return nil
}

// workingBasis says what to do instead of a basis that was refused.
func (s *solver) workingBasis(ctx context.Context) (*Error, error) {
	option := Setting{Name: "basis"}
	if s.Options.Method == DualSimplex {
		return refusal(nil, "leave out %v to start from the slacks", option), nil
	}
	other := newSolver(s.Form.Model, Options{Method: TwoPhase, Rule: Dantzig, Tie: Top, Free: s.Options.Free, Slacks: s.Options.Slacks})
	other.quiet, other.phaseOneOnly = true, true
	run, err := other.solve(ctx)
	if err != nil {
		return nil, err
	}
	if run.Answer != nil {
		return refusal(nil, "no basis of this model is feasible, so leave out %v to see why", option), nil
	}
	t := run.Last().withoutArtificials()
	basis := slices.DeleteFunc(slices.Clone(t.Basis), t.IsArtificial)
	if len(basis) == 0 {
		return refusal(nil, "leave out %v", option), nil
	}
	option.Value = strings.Join(run.Form.Names(basis), ",")
	return refusal(nil, "%v would work", option), nil
}

// withoutArtificials replaces the basic artificials, all at zero, by visible columns. One stays only
// if its row has no other visible entry.
func (t *Tableau) withoutArtificials() *Tableau {
	for i := range t.Rows {
		for j := 0; j < t.artificials && t.IsArtificial(t.Basis[i]); j++ {
			if !t.Erased[j] && t.Rows[i].Entries[j].Sign() != 0 {
				t = t.pivot(i, j)
			}
		}
	}
	return t
}

func (s *solver) checkDualFeasible(complaint *Error) error {
	for _, j := range s.tableau.Visible() {
		if s.tableau.Cost.Entries[j].Sign() < 0 {
			return refusal(ErrNotDualFeasible, "%v: one in which no variable can improve the objective, as %s does here; %v and %v apply to every model",
				complaint, s.Form.Columns[j].Name, TwoPhase.setting(), BigM.setting())
		}
	}
	return nil
}

// column finds a visible column by name. It takes x+ and x- for x⁺ and x⁻, and x for x'.
func (s *solver) column(t *Tableau, name string) (int, error) {
	typed := strings.NewReplacer("⁺", "+", "⁻", "-")
	for _, matches := range []func(Column) bool{
		func(c Column) bool { return c.isCalled(name) },
		func(c Column) bool { return strings.EqualFold(typed.Replace(c.Name), name) },
		func(c Column) bool {
			return (c.Kind == Shifted || c.Kind == Reflected) && s.Form.Model.Vars[c.Of].Name == name
		},
	} {
		for _, j := range t.Visible() {
			if matches(s.Form.Columns[j]) {
				return j, nil
			}
		}
	}
	return -1, fmt.Errorf("the tableau has no column %s (it has %s)", name, list(s.Form.Names(t.Visible())))
}
