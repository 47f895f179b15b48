package cli

import (
	"fmt"
	"slices"

	"github.com/simplex/simplex/internal/classroom/lesson"
	"github.com/simplex/simplex/internal/classroom/tableau"
	"github.com/simplex/simplex/internal/lp"
)

// reshape restates p in the standard, canonical or dual form. The notes, one line each, say what the
// form means and how to get back to the user's variables.
func reshape(p *lp.Problem, form string) (*lp.Problem, []string, error) {
	m := tableau.NewModel(p)
	var (
		result *tableau.Model
		notes  []string
	)
	switch form {
	case "standard":
		c, err := m.Standard()
		if err != nil {
			return nil, nil, err
		}
		result, notes = c.Model, lesson.StandardNotes(m, c)
	case "canonical":
		c, err := m.Canonical()
		if err != nil {
			return nil, nil, err
		}
		result, notes = c.Model, lesson.CanonicalNotes(m, c)
	case "dual":
		if j := slices.Index(p.Integer, true); j >= 0 {
			return nil, nil, fmt.Errorf("%s is an integer variable, and only a linear program has a dual; "+
				"--relax treats such variables as continuous", m.Vars[j].Name)
		}
		d := m.Dual()
		result, notes = d.Model, lesson.DualNotes(m, d)
	default:
		return nil, nil, fmt.Errorf("--to %s is not a form; choose from standard, canonical, dual", form)
	}
	q, err := result.Problem()
	return q, notes, err
}
