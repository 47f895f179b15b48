package format

import (
	"math"
	"slices"
	"strings"
)

// The widths of a name and of a number in fixed MPS.
const (
	fixedNameWidth   = 8
	fixedNumberWidth = 12
)

// writeMPS keeps to the columns of fixed MPS wherever names and numbers fit, and puts no blank in a
// name, so that the file is free MPS and often fixed MPS too.
func (w *writer) writeMPS() {
	p := w.p
	w.putRenamings("*")
	name := "MODEL"
	if p.Name != "" {
		name = repairName(MPS, p.Name)
	}
	// Clp goes by the columns unless it is told otherwise; other readers skip the rest of the line.
	w.put("NAME          ", name, strings.Repeat(" ", max(fixedNameWidth-len(name), 0)), "  FREE\n")
	if p.Maximize {
		w.put("OBJSENSE\n", "    MAX\n")
		w.warnings = append(w.warnings, "the maximum is recorded in an OBJSENSE section, which GLPK refuses and Clp ignores")
	}
	w.put("ROWS\n", " N  ", w.objectiveName, "\n")
	for k := range w.rows {
		kind, _ := w.rows[k].mpsForm()
		w.put(" ", kind, "  ", w.rows[k].name, "\n")
	}
	w.writeMPSColumns()
	w.put("RHS\n")
	if p.Offset != 0 {
		w.putPair("RHS", w.objectiveName, w.text(offset(p).neg()))
	}
	for k := range w.rows {
		if _, rhs := w.rows[k].mpsForm(); !rhs.isZero() {
			w.putPair("RHS", w.rows[k].name, w.text(rhs))
		}
	}
	w.endCard()
	heading := "RANGES\n"
	for _, row := range w.rows {
		if row.isTwoSided() {
			w.put(heading)
			w.putPair("RNG", row.name, w.difference(row.upper, row.lower))
			heading = ""
		}
	}
	w.endCard()
	w.writeMPSBounds()
	w.put("ENDATA\n")
}

// mpsForm returns the type and the right-hand side of a row. A range starts from its smaller end, so
// that a reader that adds in floating point loses least.
func (r *writtenRow) mpsForm() (kind string, rhs number) {
	switch {
	case r.lower.equal(r.upper):
		return "E", r.lower
	case math.Abs(r.lower.value) < math.Abs(r.upper.value):
		return "G", r.lower
	}
	return "L", r.upper
}

func (w *writer) writeMPSColumns() {
	p := w.p
	first := make([]int32, p.Rows()+1) // in w.rows, for each row of the problem
	for k, row := range slices.Backward(w.rows) {
		first[row.index] = int32(k)
	}
	first[p.Rows()] = int32(len(w.rows))
	w.put("COLUMNS\n")
	for j, name := range w.colNames {
		if w.isInteger(j) && (j == 0 || !w.isInteger(j-1)) {
			w.put("    MARKER    'MARKER'                 'INTORG'\n")
		}
		index, value := p.A.Line(j)
		if p.Cost[j] != 0 || len(index) == 0 {
			w.putPair(name, w.objectiveName, w.text(cost(p, int32(j))))
		}
		for k, i := range index {
			for _, row := range w.rows[first[i]:first[i+1]] {
				w.putPair(name, row.name, w.text(entry(p, i, int32(j), value[k])))
			}
		}
		w.endCard()
		if w.isInteger(j) && (j+1 == p.Cols() || !w.isInteger(j+1)) {
			w.put("    MARKER    'MARKER'                 'INTEND'\n")
		}
	}
}

// padTo moves to a column, counted from zero, or leaves one blank if the line is past it.
func (w *writer) padTo(column int) {
	const blanks = "                                "
	w.put(blanks[:min(max(column-w.column, 1), len(blanks))])
}

// putPair writes a row and its number, two to a line.
func (w *writer) putPair(owner, row, value string) {
	if w.column > 0 {
		w.padTo(39)
		w.put(row)
		w.putValue(49, value)
		w.put("\n")
		return
	}
	w.put("    ", owner)
	w.padTo(14)
	w.put(row)
	w.putValue(24, value)
}

// putValue writes a number in the field that starts at a column.
func (w *writer) putValue(column int, value string) {
	if len(value) > fixedNumberWidth {
		if whole, fraction, _ := strings.Cut(value, "."); whole == "0" || whole == "-0" {
			value = whole[:len(whole)-1] + "." + fraction
		}
	}
	w.padTo(column + max(fixedNumberWidth-len(value), 0))
	w.put(value)
}

func (w *writer) endCard() {
	if w.column > 0 {
		w.put("\n")
	}
}

func (w *writer) writeMPSBounds() {
	heading := "BOUNDS\n"
	for j, name := range w.colNames {
		card := func(kind string, n number) {
			w.put(heading, " ", kind, " BND       ", name)
			if !n.isInf() {
				w.putValue(24, w.text(n))
			}
			w.put("\n")
			heading = ""
		}
		lower, upper := colLower(w.p, int32(j)), colUpper(w.p, int32(j))
		switch {
		case lower.isInf() && upper.isInf():
			card("FR", upper)
			continue
		case lower.equal(upper):
			card("FX", upper)
			continue
		case lower.isInf():
			card("MI", lower)
		}
		// Readers differ on the upper bound of an integer, and on the lower bound under a negative
		// upper one, so both are stated.
		if !upper.isInf() {
			card("UP", upper)
		} else if w.isInteger(j) {
			card("PL", upper)
		}
		if !lower.isInf() && (!lower.isZero() || upper.value < 0) {
			card("LO", lower)
		}
	}
}
