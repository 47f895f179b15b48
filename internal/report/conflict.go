package report

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/simplex/simplex"
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/textwidth"
)

// algebraWidth is where a long constraint is broken.
const algebraWidth = 100

// WriteConflictJSON writes a conflict on one line. A nil conflict is that of a feasible model.
func WriteConflictJSON(w io.Writer, name string, c *simplex.Conflict) error {
	status := "infeasible"
	if c == nil {
		status, c = "feasible", new(simplex.Conflict)
	}
	j := newJSONStream(w)
	j.open('{')
	j.key("format_version").integer(solutionFormatVersion)
	j.key("model").text(name)
	j.key("status").text(status)
	j.key("constraints").open('[')
	for _, row := range c.Constraints {
		j.text(row.Name())
	}
	j.close(']')
	j.key("bounds").open('[')
	for _, bound := range c.Bounds {
		side := "lower"
		if bound.Upper {
			side = "upper"
		}
		j.open('{')
		j.key("name").text(bound.Var.Name())
		j.key("side").text(side)
		j.close('}')
	}
	j.close(']')
	j.close('}')
	return j.endLine()
}

// WriteConflictText writes a conflict of m as algebra, with the names and numbers that the user gave. A
// nil conflict is that of a feasible model.
func WriteConflictText(w io.Writer, m *simplex.Model, c *simplex.Conflict) error {
	out := bufio.NewWriter(w)
	if c == nil {
		fmt.Fprintln(out, "Feasible: some point meets all the constraints and bounds, so there is no conflict")
		return out.Flush()
	}
	var parts []string
	if len(c.Constraints) > 0 {
		parts = append(parts, counted(len(c.Constraints), "constraint"))
	}
	if len(c.Bounds) > 0 {
		parts = append(parts, counted(len(c.Bounds), "bound"))
	}
	alone := len(c.Constraints)+len(c.Bounds) == 1
	if alone {
		fmt.Fprintln(out, "Infeasible: 1 constraint cannot hold, whatever the values")
	} else {
		fmt.Fprintf(out, "Infeasible: %s cannot hold together\n", strings.Join(parts, " and "))
	}
	p, width := (*lp.Model)(m).Problem(), 0
	for k, row := range c.Constraints {
		if n := textwidth.Of(row.String()); n <= widestAligned {
			width = max(width, n)
		}
		if k == 0 {
			fmt.Fprintln(out, "\nconstraints")
		}
	}
	for _, row := range c.Constraints {
		writeWrapped(out, "  "+textwidth.Left(printableName(row.String())+":", width+1), algebraOf(p, row))
	}
	for k, bound := range c.Bounds {
		if k == 0 {
			fmt.Fprintln(out, "\nbounds")
		}
		fmt.Fprintf(out, "  %s %s\n", printableName(bound.Var.String()), boundOf(p, bound))
	}
	if !alone {
		fmt.Fprintln(out, "\nWithout any one of these, the others can hold. The model may have further conflicts.")
	}
	return out.Flush()
}

// boundOf returns a bound as its relation and its number.
func boundOf(p *lp.Problem, bound simplex.Bound) string {
	lower, upper := bound.Var.Bounds()
	j := int32(bound.Var.Index())
	if bound.Upper {
		return "<= " + written(p, lp.Place{Field: lp.FieldColUpper, Col: j}, upper)
	}
	return ">= " + written(p, lp.Place{Field: lp.FieldColLower, Col: j}, lower)
}

// algebraOf returns a constraint in the pieces between which a line may break.
func algebraOf(p *lp.Problem, row simplex.Constraint) (pieces []string) {
	i := int32(row.Index())
	for k, term := range row.Terms() {
		number, negative := strings.CutPrefix(written(p, lp.Place{Field: lp.FieldEntry, Row: i, Col: int32(term.Var.Index())}, term.Coef), "-")
		piece := printableName(term.Var.String())
		if number != "1" {
			piece = number + " " + piece
		}
		switch {
		case negative && k == 0:
			piece = "-" + piece
		case negative:
			piece = "- " + piece
		case k > 0:
			piece = "+ " + piece
		}
		pieces = append(pieces, piece)
	}
	if pieces == nil {
		pieces = []string{"0"}
	}
	lower, upper := row.Bounds()
	low, high := written(p, lp.Place{Field: lp.FieldRowLower, Row: i}, lower), written(p, lp.Place{Field: lp.FieldRowUpper, Row: i}, upper)
	switch {
	case low == high:
		return append(pieces, "= "+low)
	case math.IsInf(upper, 1):
		return append(pieces, ">= "+low)
	case !math.IsInf(lower, -1):
		pieces[0] = low + " <= " + pieces[0]
	}
	return append(pieces, "<= "+high)
}

// writeWrapped writes pieces after a label, and indents the further lines that they may need.
func writeWrapped(w io.Writer, label string, pieces []string) {
	fmt.Fprint(w, label)
	column := textwidth.Of(label)
	indent := min(column, widestAligned) + 2
	for k, piece := range pieces {
		width := 1 + textwidth.Of(piece)
		if k > 0 && column+width > algebraWidth {
			fmt.Fprintf(w, "\n%*s", indent, "")
			column = indent
		}
		fmt.Fprint(w, " ", piece)
		column += width
	}
	fmt.Fprintln(w)
}
