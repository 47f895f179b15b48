package lesson

import (
	"strings"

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
	if prices := newBoard(m, nil, Numbers{}).priced(d); len(prices) > 0 {
		notes = append(notes, note(f("Its variables are @.", abridged(prices))))
	}
	return notes
}

func wayBack(m *tableau.Model, c *tableau.Conversion) []string {
	from, to := newBoard(m, nil, Numbers{}), newBoard(c.Model, nil, Numbers{})
	var changed []Text
	for j, e := range c.Substitutions {
		if c.Model.Vars[e.Terms[0].Index].Name != m.Vars[j].Name {
			changed = append(changed, f("$@ = @$", from.variable(j), to.affine(e, to.variable)))
		}
	}
	if changed == nil {
		return nil
	}
	return []string{note(f("The original variables are @.", abridged(changed)))}
}

func abridged(items []Text) Text {
	const most = 20
	if len(items) > most {
		return f("@, and @ more in the same way", commas(items[:most]), count(len(items)-most))
	}
	return commas(items)
}

// note keeps the signs to ASCII, which every solver accepts in a comment.
func note(t Text) string {
	for k, s := range t {
		if s.kind == mathSpan {
			t[k].text = strings.NewReplacer("−", "-", "≤", "<=", "≥", ">=").Replace(s.text)
		}
	}
	return t.String()
}
