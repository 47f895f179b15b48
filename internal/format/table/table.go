// Package table reads models that are laid out as numbers in rows and columns, and writes them as CSV.
//
// There are three layouts. A sheet has a row of costs, and a relation and a limit in each constraint. A
// tableau has no relations: its rows are equations, and so is its objective. Matrices are a statement
// such as "max cx, Ax <= b" with the values of A, b and c.
//
// A sheet or a tableau is first split into a grid of cells, at whichever separator yields the most numbers.
package table

import (
	"bytes"
	"slices"
	"strings"
	"unicode"

	"github.com/simplex/simplex/internal/format/scan"
)

// The layout and the separator are told from the head of the text, which has at most so many lines and bytes.
const (
	headLines = 40
	headBytes = 256 << 10
)

// Read reads a sheet, a tableau or matrices.
func Read(doc *scan.Document) (*scan.Result, error) {
	head := headOf(doc.Text)
	if definesMatrix(head) {
		return readMatrices(doc)
	}
	r := newReader(doc)
	var f *fault
	if r.grid, f = split(doc.Text, likeliestGrid(head).separator, doc.Abandoned); f != nil {
		return nil, doc.ErrorAt(f.at, f.message)
	}
	if slices.ContainsFunc(r.rows, r.belongsToSheet) {
		return r.result(r.readSheet())
	}
	return r.result(r.readTableau())
}

// Mark returns what shows that a text is a table, or "". A table of data in the wording of an exercise is
// not one, if the model follows in algebra.
func Mark(text []byte) string {
	head := headOf(text)
	for line := range scan.Lines(head) {
		if isAlgebra(line) {
			return ""
		}
	}
	if definesMatrix(head) {
		return "its matrices"
	}
	g := likeliestGrid(head)
	header := &row{}
	for i := range g.rows {
		row := &g.rows[i]
		if g.isTelling(header, row) {
			return "its rows of numbers"
		}
		if !row.has(number) {
			header = row
		}
	}
	return ""
}

// isTelling reports whether a row is one that only a sheet or a tableau would have, under its header if
// there is one.
func (g *grid) isTelling(header, row *row) bool {
	label, rest := row.cells[0], row.cells[1:]
	entries := firstEntry(row.cells)
	// Algebra, too, is spaced out with blanks and tabs, but it has no header and seldom two numbers in a row.
	isSpaced := g.separator == blanks || g.separator == '\t'
	if !row.has(number) || isSpaced && len(header.cells) == 0 || g.separator == blanks && (entries < 0 || len(header.cells) < 2) {
		return false
	}
	isWord := label.kind == text && !strings.ContainsAny(label.text, "+*") && !scan.IsDigit(label.text[len(label.text)-1])
	if at := slices.IndexFunc(rest, cell.isRelation); at >= 0 && !slices.ContainsFunc(rest[:at], cell.isText) {
		return entries >= 0 && entries <= at || at > 0 && !isSpaced
	}
	if sense, _ := senseIn(label.text); sense != scan.NoSense && isWord {
		return !slices.ContainsFunc(rest, cell.isText)
	}
	return entries >= 0 && (isObjectiveLabel(row.cells[:entries]) || slices.ContainsFunc(header.cells, showsTableau))
}

// isAlgebra reports whether a line is an inequality whose left side is a sum that ends in a variable.
func isAlgebra(line []byte) bool {
	left := bytes.TrimRight(line[:max(bytes.IndexAny(line, "<>≤≥"), 0)], " \t=")
	plus := bytes.LastIndexByte(left, '+')
	term := bytes.Fields(left[plus+1:])
	if plus < 0 || len(term) == 0 || len(term) > 2 || bytes.ContainsAny(left[plus:], ",;|") {
		return false
	}
	variable := term[len(term)-1]
	return bytes.ContainsFunc(variable, unicode.IsLetter) && !scan.IsNumber(variable)
}

func headOf(text []byte) []byte {
	text = text[:min(len(text), headBytes)]
	rest := text
	for range headLines {
		rest = bytes.TrimLeft(rest, " \t\r\n,;")
		rest = rest[scan.LineLength(rest):]
	}
	return text[:len(text)-len(rest)]
}

// likeliestGrid splits the head of a text at the separator that yields the most numbers and relations.
func likeliestGrid(head []byte) grid {
	best, most := grid{separator: ','}, 0
	for _, separator := range []rune{'\t', ';', ',', '|', blanks} {
		if separator != blanks && !bytes.ContainsRune(head, separator) {
			continue
		}
		g, _ := split(head, separator, func() bool { return false }) // The rows before a fault will do.
		count := 0
		for _, row := range g.rows {
			for _, c := range row.cells {
				if c.kind != text {
					count++
				}
			}
		}
		if separator == blanks {
			count = (count + 1) / 2 // They also cut numbers out of titles and labels, so they must win by far.
		}
		if count > most {
			best, most = g, count
		}
	}
	return best
}
