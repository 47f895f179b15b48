package format

import (
	"slices"
	"strconv"
	"strings"

	"github.com/simplex/simplex/internal/lp"
)

// lineWidth is where a long sum or list is broken.
const lineWidth = 78

// putTerm writes a signed term, or a constant if the name is empty.
func (w *writer) putTerm(first bool, n number, name string, alwaysCoefficient bool) {
	sign := "+"
	if n.value < 0 {
		sign, n = "-", n.neg()
	}
	coefficient, gap := "", ""
	if n != one || name == "" || alwaysCoefficient {
		coefficient = w.text(n)
		if name != "" && (w.format != Textbook || !isCompact(name) || strings.Contains(coefficient, "/")) {
			gap = " "
		}
	}
	switch wrap := w.column+len(coefficient)+len(name)+4 > lineWidth; {
	case first && sign == "+":
	case first && (coefficient != "" || w.format != LPSolve): // lp_solve would take -inflow for -inf
		w.put("-")
	case first:
		w.put("- ")
	case wrap && w.format == Textbook: // a line that starts with a sign could be a new row
		w.put(" ", sign, "\n", "    ")
	case wrap:
		w.put("\n", "   ", sign, " ")
	default:
		w.put(" ", sign, " ")
	}
	w.put(coefficient, gap, name)
}

// isCompact reports whether a name is a letter and digits, to which a coefficient can be attached.
func isCompact(name string) bool {
	return isLetter(name[0]) && name[0]|0x20 != 'e' && strings.Trim(name[1:], "0123456789") == ""
}

// putObjective writes the terms of the objective. A reader numbers the variables as it meets them, so
// as many as it takes to keep their order are listed here even if their cost is zero.
func (w *writer) putObjective(byRow *lp.Matrix) {
	p, first := w.p, true
	listed := w.columnsToList(byRow)
	if !slices.ContainsFunc(p.Cost, func(c float64) bool { return c != 0 }) {
		listed = max(listed, 1) // GLPK needs a term
	}
	for j, name := range w.colNames {
		if p.Cost[j] != 0 || j < listed {
			w.putTerm(first, cost(p, int32(j)), name, false)
			first = false
		}
	}
	if p.Offset != 0 || first {
		w.putTerm(first, offset(p), "", false)
	}
}

// columnsToList returns the least k such that, with the first k columns in the objective, all columns
// appear, and in their order.
func (w *writer) columnsToList(byRow *lp.Matrix) int {
	// appearance[j] is the first row with column j: -1 for the objective, and Rows for none.
	p := w.p
	appearance := make([]int32, p.Cols())
	for j := range appearance {
		appearance[j] = int32(p.Rows())
	}
	for i := p.Rows() - 1; i >= 0; i-- {
		index, _ := byRow.Line(i)
		if w.format == Textbook && len(index) == 1 {
			continue // an x that is only ever alone could be the vector of x1 and x2
		}
		for _, j := range index {
			appearance[j] = int32(i)
		}
	}
	k, next := p.Cols(), int32(p.Rows()-1)
	for k > 0 && p.Cost[k-1] == 0 && appearance[k-1] <= next {
		k--
		next = appearance[k]
	}
	if w.format == Textbook && w.inNumberOrder(appearance) {
		return 0
	}
	return k
}

// inNumberOrder reports whether the columns are x1, x2, ... and all appear, so that textbook notation
// puts them in order by itself.
func (w *writer) inNumberOrder(appearance []int32) bool {
	for j, name := range w.colNames {
		if name != w.colNames[0][:1]+strconv.Itoa(j+1) || w.p.Cost[j] == 0 && int(appearance[j]) == w.p.Rows() {
			return false
		}
	}
	return true
}

// putRow writes a row's terms and limits.
func (w *writer) putRow(byRow *lp.Matrix, row *writtenRow, alwaysCoefficient bool) {
	if row.isTwoSided() {
		w.put(w.text(row.lower), " <= ")
	}
	index, value := byRow.Line(int(row.index))
	for k, j := range index {
		w.putTerm(k == 0, entry(w.p, row.index, j, value[k]), w.colNames[j], alwaysCoefficient)
	}
	if len(index) == 0 && w.p.Cols() > 0 {
		w.putTerm(true, number{}, w.colNames[0], false)
	} else if len(index) == 0 {
		w.put("0")
	}
	sign, rhs := row.relation()
	switch {
	case row.isTwoSided():
		w.put(" <= ", w.text(row.upper))
	case rhs.isInf() && w.format == CPLEX: // GLPK takes inf only in bounds
		w.put(" >= -1e30")
	default:
		w.put(" ", sign, " ", w.text(rhs))
	}
}

// putList writes the names of the columns that have a property, some to a line, each line between an
// opening and an ending.
func (w *writer) putList(opening, separator, ending string, has func(j int) bool) {
	for j, name := range w.colNames {
		if !has(j) {
			continue
		}
		if w.column > 0 && w.column+len(name)+len(ending) > lineWidth {
			w.put(ending, "\n")
		}
		if w.column == 0 {
			w.put(opening, name)
		} else {
			w.put(separator, name)
		}
	}
	if w.column > 0 {
		w.put(ending, "\n")
	}
}

func (w *writer) isFree(j int) bool { return w.p.ColLower[j] == -lp.Inf && w.p.ColUpper[j] == lp.Inf }

func (w *writer) isNonnegative(j int) bool { return w.p.ColLower[j] == 0 && w.p.ColUpper[j] == lp.Inf }

// putBounds writes a heading and the bounds of the columns that are not skipped, if there are any.
func (w *writer) putBounds(heading, indent, ending string, skip func(j int) bool) {
	for j, name := range w.colNames {
		if skip(j) {
			continue
		}
		w.put(heading, indent)
		heading = ""
		switch lower, upper := colLower(w.p, int32(j)), colUpper(w.p, int32(j)); {
		case w.isFree(j):
			w.put(name, " free")
		case upper.isInf():
			w.put(name, " >= ", w.text(lower))
		case lower.equal(upper) && w.format != LPSolve: // some versions of lp_solve make a row of x = 3
			w.put(name, " = ", w.text(lower))
		default:
			w.put(w.text(lower), " <= ", name, " <= ", w.text(upper))
		}
		w.put(ending, "\n")
	}
}

// putHead writes the comments at the top of a file, and returns the matrix by row.
func (w *writer) putHead(mark string) lp.Matrix {
	if w.p.Name != "" {
		w.put(mark, " Problem name: ", printable([]byte(w.p.Name[:min(len(w.p.Name), longestWrittenName)])), "\n")
	}
	w.putRenamings(mark)
	return w.p.A.Transpose(w.p.Rows())
}

func (w *writer) sense(minimize, maximize string) string {
	if w.p.Maximize {
		return maximize
	}
	return minimize
}

func (w *writer) writeCPLEX() {
	byRow := w.putHead(`\`)
	w.put(w.sense("Minimize\n", "Maximize\n"), " ", w.objectiveName, ": ")
	w.putObjective(&byRow)
	w.put("\n", "Subject To\n")
	for k := range w.rows {
		w.put(" ", w.rows[k].name, ": ")
		w.putRow(&byRow, &w.rows[k], false)
		w.put("\n")
	}
	w.putBounds("Bounds\n", " ", "", w.isNonnegative)
	if w.p.Integer != nil {
		w.put("Generals\n")
		w.putList(" ", " ", "", w.isInteger)
	}
	w.put("End\n")
}

func (w *writer) writeLPSolve() {
	byRow := w.putHead("//")
	w.put(w.sense("min: ", "max: "))
	w.putObjective(&byRow)
	w.put(";\n", "\n")
	for k := range w.rows {
		w.put(w.rows[k].name, ": ")
		w.putRow(&byRow, &w.rows[k], false)
		w.put(";\n")
	}
	w.putBounds("\n", "", ";", func(j int) bool { return w.isNonnegative(j) || w.isFree(j) })
	w.putList("free ", ", ", ";", w.isFree)
	w.putList("int ", ", ", ";", w.isInteger)
}

func (w *writer) writeTextbook() {
	byRow := w.putHead("#")
	w.put(w.sense("minimize ", "maximize "), w.objectiveName, " = ")
	w.putObjective(&byRow)
	w.put("\n", "subject to\n")
	for k := range w.rows {
		// A lone variable would be read as a sign or a bound, unless it has a coefficient and a label.
		row := &w.rows[k]
		index, _ := byRow.Line(int(row.index))
		_, rhs := row.relation()
		likeBound := len(index) <= 1 && (row.isTwoSided() || rhs.isZero() && !row.lower.equal(row.upper))
		w.put("  ")
		if likeBound || len(index) == 0 || row.name != "r"+strconv.Itoa(k+1) {
			w.put(row.name, ": ")
		}
		w.putRow(&byRow, row, likeBound)
		w.put("\n")
	}
	isNonpositive := func(j int) bool { return w.p.ColLower[j] == -lp.Inf && w.p.ColUpper[j] == 0 }
	w.putList("  ", ", ", " >= 0", w.isNonnegative)
	w.putList("  ", ", ", " <= 0", isNonpositive)
	w.putList("  ", ", ", " free", w.isFree)
	w.putList("  ", ", ", " integer", w.isInteger)
	w.putBounds("bounds\n", "  ", "", func(j int) bool { return w.isNonnegative(j) || isNonpositive(j) || w.isFree(j) })
}
