package lesson

import (
	"github.com/simplex/simplex/internal/classroom/tableau"
)

// The notes on a converted model are lines of plain text, for standard error or a file's comments. The
// first says what the form means, since books swap the words.

// StandardNotes describes the standard form of m.
func StandardNotes(m *tableau.Model, c *tableau.Conversion) []string {
	return append([]string{"Standard form here means equalities, right-hand sides >= 0, and every variable >= 0."}, wayBack(m, c)...)
}

// CanonicalNotes describes the canonical form of m.
func CanonicalNotes(m *tableau.Model, c *tableau.Conversion) []string {
	notes := []string{"Canonical form here means a maximum, every row <=, and every variable >= 0."}
	if !m.Maximize {
		notes = append(notes, "The objective is negated: the minimum of the original is minus the maximum of this model.")
	}
	return append(notes, wayBack(m, c)...)
}

// DualNotes describes the dual of m.
func DualNotes(m *tableau.Model, d *tableau.DualForm) []string {
	notes := []string{"The dual has one variable for each row of the original, and one row for each of its variables."}
	if prices := newBoard(m, nil, Notation{}).priced(d, func(i int) Text { return name(m.Rows[i].Name) }); len(prices) > 0 {
		notes = append(notes, f("Its variables are @.", abridged(prices)).ASCII())
	}
	return notes
}

func wayBack(m *tableau.Model, c *tableau.Conversion) []string {
	from, to := newBoard(m, nil, Notation{}), newBoard(c.Model, nil, Notation{})
	var changed []Text
	for j, e := range c.Substitutions {
		if c.Model.Vars[e.Terms[0].Index].Name != m.Vars[j].Name {
			changed = append(changed, f("$@ = @$", from.variable(j), to.affine(e, to.variable)))
		}
	}
	if changed == nil {
		return nil
	}
	return []string{f("The original variables are @.", abridged(changed)).ASCII()}
}

func abridged(items []Text) Text {
	const most = 20
	if len(items) > most {
		return f("@, and @ more in the same way", commas(items[:most]), count(len(items)-most))
	}
	return commas(items)
}
