package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/simplex/simplex/internal/format/scan"
)

// This file finds a tableau among the rows of a grid, and lines its entries up with its header.

// The words in a header that name no variable.
const (
	stubWords  = "basis basic base bv bfs var variable variables basicvar basicvariable basicvariables xb cb row eq equation no"
	rhsWords   = "rhs b bi b̄ solution sol value values constant constants const quantity qty righthandside rightside xb"
	ratioWords = "ratio ratios minratio θ theta test"
)

// A line is a row of a tableau.
type line struct {
	label   []cell // what stands before the entries
	entries []cell // one for each column, with the right-hand side last
	equals  string // what the right-hand side is said to be, as in "= −z"
}

// name returns the last word of the label: the basic variable, or the objective.
func (l *line) name() cell {
	if len(l.label) == 0 {
		return cell{at: l.entries[0].at}
	}
	return l.label[len(l.label)-1]
}

// isZj reports whether the line is the row zj, which books put above cj − zj.
func (l *line) isZj() bool { return isOneOf(l.name().text, "zj") && !holdsCosts(l.label) }

// showsTableau reports whether a cell of a header is one that a tableau has.
func showsTableau(c cell) bool { return isOneOf(c.text, "basis basic bv rhs s1") }

// isEntry reports whether cell k of a row is a number, or holds the M of the big-M method.
func isEntry(cells []cell, k int) bool {
	if cells[k].kind == number || k == 0 || !strings.Contains(cells[k].text, "M") {
		return cells[k].kind == number
	}
	_, _, ok := splitPenalty(cells[k].text)
	return ok
}

// firstEntry returns the index of the first of two entries in a row, or -1.
func firstEntry(cells []cell) int {
	for k := 1; k < len(cells); k++ {
		if isEntry(cells, k-1) && isEntry(cells, k) {
			return k - 1
		}
	}
	return -1
}

// splitPenalty takes an entry such as "3 − 4M" or "(5/2)M" apart into its plain number and its multiple of M.
func splitPenalty(entry string) (plain, multiple string, ok bool) {
	entry = strings.ReplaceAll(strings.Trim(strings.Map(plainRune, entry), `[]\`), " ", "")
	plain, multiple = "0", entry
	if at := strings.LastIndexAny(entry, "+-"); at > 0 {
		plain, multiple = entry[:at], entry[at:]
	}
	if strings.Contains(plain, "M") {
		plain, multiple = multiple, plain
	}
	before, after, ok := strings.Cut(multiple, "M")
	factor := strings.TrimLeft(before, "+-")
	sign := strings.TrimSuffix(before, factor)
	factor = strings.TrimSuffix(strings.TrimPrefix(strings.TrimRight(factor, "*·"), "("), ")")
	if factor == "" {
		factor = "1"
	}
	multiple = sign + factor + after
	return plain, multiple, ok && (after == "" || after[0] == '/') && looksLikeNumber(plain) && looksLikeNumber(multiple)
}

// joinPenalties makes one cell of the three that blanks make of "3 − 4M".
func joinPenalties(cells []cell) []cell {
	var whole []cell
	for k := 0; k < len(cells); k++ {
		c := cells[k]
		if k+2 < len(cells) && isOneOf(cells[k+1].text, "+ -") && isEntry(cells, k) && isEntry(cells, k+2) {
			if sum := joined(cells[k : k+3]); strings.Count(sum, "M") == 1 {
				c.text, c.kind = sum, text
				k += 2
			}
		}
		whole = append(whole, c)
	}
	return whole
}

// findTableau returns the header and the rows of the tableau, which is the longest run of rows of numbers,
// and the rows of text around it.
func (r *reader) findTableau() (header row, body, around []row, err error) {
	isData := func(row row) bool { return firstEntry(row.cells) >= 0 || r.separator != blanks && row.has(number) }
	from, to := 0, 0
	for start, i := 0, 0; i < len(r.rows); i++ {
		if r.separator == blanks {
			r.rows[i].cells = joinPenalties(r.rows[i].cells)
		}
		if !isData(r.rows[i]) {
			start = i + 1
		} else if i+1-start >= to-from {
			from, to = start, i+1
		}
	}
	if to == 0 {
		return header, nil, nil, r.refuse(cell{}, "found no rows of numbers; a table has a header that names the variables, and a row for each constraint")
	}
	if from == 0 {
		return header, nil, nil, r.refuse(r.rows[0].cells[0], "found no header; the row above the numbers must name the variables, and a name cannot be a number")
	}
	around = slices.Concat(r.rows[:from-1], r.rows[to:])
	for i, row := range around {
		// The costs may stand above the header; the objective row says all that they do.
		isAbove := i < from-1
		if isAbove && firstEntry(row.cells) >= 0 && i != from-2 || !isAbove && isData(row) {
			return header, nil, nil, r.refuse(row.cells[0], "this row of numbers is apart from the others; give one tableau, in one piece")
		}
	}
	return r.rows[from-1], r.rows[from:to], around, nil
}

// linesOf divides each row into its label and the rest, with a zero for each cell that is left empty. It
// leaves out a row of ratios.
func (r *reader) linesOf(header row, body []row) (lines []line) {
	used := map[int32]bool{}
	for _, c := range header.cells {
		used[c.column] = true
	}
	labelColumn := int32(-1)
	for _, row := range body {
		start := firstEntry(row.cells)
		if start < 0 {
			start = slices.IndexFunc(row.cells, func(c cell) bool { return c.kind == number })
		}
		if r.separator != blanks { // A cell under a variable is an entry, even if it is malformed.
			start = slices.IndexFunc(row.cells[:start+1], func(c cell) bool {
				return c.at == row.cells[start].at || labelColumn >= 0 && c.column > labelColumn
			})
		}
		l := line{label: row.cells[:start], entries: row.cells[start:]}
		if isOneOf(l.name().text, ratioWords) {
			continue
		}
		if at := slices.IndexFunc(l.entries, func(c cell) bool { return strings.HasPrefix(c.text, "=") }); at > 0 {
			if name := strings.TrimSpace(joined(l.entries[at:])[1:]); !looksLikeNumber(name) {
				l.entries, l.equals = l.entries[:at], strings.Map(plainRune, name)
			}
		}
		if start > 0 && labelColumn < 0 {
			labelColumn = l.name().column
		}
		lines = append(lines, l)
	}
	for i := range lines {
		if l := &lines[i]; r.separator != blanks {
			l.entries = withZeros(l.entries, labelColumn+1, used)
		}
	}
	return lines
}

// withZeros returns the cells with a zero in each gap that has a header, from a column on.
func withZeros(cells []cell, from int32, hasHeader map[int32]bool) (filled []cell) {
	for _, c := range cells {
		for ; from < c.column; from++ {
			if hasHeader[from] {
				filled = append(filled, cell{text: "0", at: c.at, row: c.row, column: from, kind: number})
			}
		}
		filled, from = append(filled, c), c.column+1
	}
	return filled
}

// lineUp returns the names of the columns, and leaves each line with an entry for each and a right-hand side.
func (r *reader) lineUp(header []cell, lines []line) ([]cell, error) {
	names := slices.DeleteFunc(slices.Clone(header), func(c cell) bool { return folded(c.text) == "" })
	hasStub, costsFollowLabels := false, false
	for len(names) > 0 && (isOneOf(names[0].text, stubWords) || scan.SenseOf([]byte(names[0].text)) != scan.NoSense) {
		costsFollowLabels = isOneOf(names[0].text, "cb") && hasStub
		names, hasStub = names[1:], true
	}
	for i := range lines {
		if l := &lines[i]; costsFollowLabels && (r.separator != blanks || !l.isZj() && !isObjectiveLabel(l.label)) && len(l.entries) > 1 {
			l.entries = l.entries[1:]
		}
	}
	hasRatios := false
	for len(names) > 0 && isOneOf(names[len(names)-1].text, ratioWords+" min minimum") {
		names, hasRatios = names[:len(names)-1], true
	}
	if len(names) < 2 || len(lines) == 0 {
		return nil, r.refuse(header[0], "a tableau has a header that names the variables and the right-hand side, and rows under it")
	}
	width := countEntries(lines[0].entries)
	for _, l := range lines {
		if hasRatios && !holdsCosts(l.label) {
			width = min(width, countEntries(l.entries))
		}
	}
	last, rhsFirst := names[len(names)-1], false
	switch {
	case isOneOf(last.text, rhsWords) && (width <= len(names) || hasRatios):
		names = names[:len(names)-1]
	case isOneOf(names[0].text, rhsWords) && width == len(names):
		names, rhsFirst = names[1:], true
	case width <= len(names) && (hasStub || width == len(names) || len(lines[0].label) == 0):
		r.note(last, "the last column is read as the right-hand side: %s", last.text)
		names = names[:len(names)-1]
	}
	if !hasStub && len(lines[0].label) > 0 && len(names) >= width {
		// The first name heads the labels, in a word that is not known.
		r.note(names[0], "the first column is read as the labels: %s", names[0].text)
		names = names[1:]
		if len(names) == width {
			r.note(last, "the last column is read as the right-hand side: %s", last.text)
			names = names[:len(names)-1]
		}
	}
	if len(names) == 0 {
		return nil, r.refuse(header[0], "this header names no variable")
	}
	for i := range lines {
		if err := r.trim(&lines[i], len(names)+1, hasRatios, rhsFirst); err != nil {
			return nil, err
		}
	}
	return names, nil
}

// countEntries returns the number of cells up to the last entry.
func countEntries(cells []cell) int {
	n := len(cells)
	for n > 1 && !isEntry(cells, n-1) {
		n--
	}
	return n
}

// trim leaves a line with the given number of entries, without its ratio and its marks.
func (r *reader) trim(l *line, width int, hasRatios, rhsFirst bool) error {
	l.entries = slices.DeleteFunc(l.entries, func(c cell) bool { return folded(c.text) == "" })
	if len(l.entries) == width-1 && holdsCosts(l.label) && !rhsFirst { // Books give z in the row zj.
		l.entries = append(l.entries, cell{at: l.name().at})
	}
	if extra := len(l.entries) - width; extra < 0 || extra > 0 && !hasRatios {
		at := l.name()
		if extra > 0 {
			at = l.entries[width]
		}
		return r.doc.ErrorAt(at.at, fmt.Sprintf("this row has %d entries, and the header asks for %d with the right-hand side", len(l.entries), width))
	}
	l.entries = l.entries[:width]
	if rhsFirst {
		l.entries = slices.Concat(l.entries[1:], l.entries[:1])
	}
	return nil
}
