package mps

// A basis file lists how a basis differs from the one in which every row is basic and every column is at
// its lower bound:
//
//	NAME          WORKSHOP
//	 XU chairs    wood       the column is basic, and the row's activity is at its upper bound
//	 XL tables    labour     the same, at the lower bound
//	 UL stools               the column is at its upper bound
//	 LL benches              the column is at its lower bound
//	ENDATA
//
// Clp adds a value to each line, and BS for a column that is between its bounds.

import (
	"bytes"
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/simplex/simplex/internal/format/emit"
	"github.com/simplex/simplex/internal/format/scan"
	"github.com/simplex/simplex/internal/lp"
)

// basisNames returns the names that a basis file gives to count columns or rows. They are the model's
// own where MPS can hold them. Blanks are left out, as Clp leaves them out when it reads a model.
func basisNames(given []string, count int, stem string) []string {
	return Style.Names(given, count, stem, strings.NewReplacer(" ", "").Replace)
}

// WriteBasis writes a basis of p, which has the shape of p, in the MPS basis format.
func WriteBasis(to io.Writer, p *lp.Problem, b *lp.Basis) error {
	var nonbasicRows []int
	for i, status := range b.Row {
		if status != lp.Basic {
			nonbasicRows = append(nonbasicRows, i)
		}
	}
	basicColumns := 0
	for _, status := range b.Col {
		if status == lp.Basic {
			basicColumns++
		}
	}
	if basicColumns != len(nonbasicRows) {
		return errors.New("a basis must have as many basic members as the model has constraints")
	}
	w := emit.Plain(to)
	card := func(kind, column, row string) {
		w.Put(" ", kind, " ", column)
		w.PadTo(14)
		w.Put(row, "\n")
	}
	name := "MODEL"
	if p.Name != "" && !strings.Contains(p.Name, "FREE") && !strings.Contains(p.Name, "VALUES") {
		name = Style.Repair(p.Name)
	}
	// Unlike in a model, the word FREE must not follow: Clp would expect values, and start from zeros.
	w.Put("NAME          ", name, "\n")
	rows := basisNames(p.RowNames, p.Rows(), "r")
	for j, column := range basisNames(p.ColNames, p.Cols(), "x") {
		switch {
		case b.Col[j] == lp.AtUpper:
			card("UL", column, "_dummy_") // Clp skips a line that has no second name.
		case b.Col[j] != lp.Basic:
		case b.Row[nonbasicRows[0]] == lp.AtUpper:
			card("XU", column, rows[nonbasicRows[0]])
			nonbasicRows = nonbasicRows[1:]
		default:
			card("XL", column, rows[nonbasicRows[0]])
			nonbasicRows = nonbasicRows[1:]
		}
	}
	w.Put("ENDATA\n")
	return w.Flush()
}

// A basisSide is the columns or the rows of a basis that is being read.
type basisSide struct {
	noun         string
	index        map[string]int
	status       []lp.BasisStatus
	line         []int // where each was mentioned, or zero
	lower, upper []float64
}

func newBasisSide(noun, stem string, names []string, lower, upper []float64) *basisSide {
	n := len(lower)
	s := &basisSide{noun, make(map[string]int, n), make([]lp.BasisStatus, n), make([]int, n), lower, upper}
	for i, name := range slices.Backward(names) {
		s.index[name] = i
	}
	delete(s.index, "")
	for i, name := range basisNames(names, n, stem) {
		s.index[name] = i
	}
	return s
}

func (s *basisSide) has(name []byte) bool {
	_, found := s.index[string(scan.ToUTF8(name))]
	return found
}

// set notes the status that the current line gives to a name.
func (s *basisSide) set(c *cards, name []byte, status lp.BasisStatus) error {
	i, found := s.index[string(scan.ToUTF8(name))]
	switch {
	case len(name) == 0:
		return c.errorf(nil, "the name of a %s is missing", s.noun)
	case !found:
		return c.errorf(name, "the model has no %s %s; is this the basis of another model?", s.noun, scan.Show(name))
	case s.line[i] > 0:
		return c.errorf(name, "the %s %s already has its place in the basis from line %d", s.noun, scan.Show(name), s.line[i])
	case status != lp.Basic:
		status = lp.Resting(status == lp.AtUpper, s.lower[i], s.upper[i])
	}
	s.status[i], s.line[i] = status, c.number
	return nil
}

// ReadBasis reads a basis for p in the MPS basis format, fixed or free, which may be compressed. The
// name appears in messages. Every error is an *Error.
func ReadBasis(r io.Reader, name string, p *lp.Problem) (*lp.Basis, error) {
	src, err := scan.Open(context.Background(), r, name, 0)
	if err != nil {
		return nil, err
	}
	defer src.Close()
	columns := newBasisSide("variable", "x", p.ColNames, p.ColLower, p.ColUpper)
	rows := newBasisSide("constraint", "r", p.RowNames, p.RowLower, p.RowUpper)
	for j := range columns.status {
		columns.status[j] = lp.Resting(false, p.ColLower[j], p.ColUpper[j])
	}
	c := &cards{src: src}
	for c.scan() {
		if c.count == 0 || c.field(0)[0] == '*' {
			continue
		}
		switch kind := string(bytes.ToUpper(c.field(0))); kind {
		case "NAME":
		case "ENDATA":
			return &lp.Basis{Col: columns.status, Row: rows.status}, nil
		case "XU", "XL", "UL", "LL", "BS":
			if err := readBasisCard(c, kind, columns, rows); err != nil {
				return nil, err
			}
		default:
			return nil, c.errorf(c.field(0), "a line of a basis file starts with NAME, XU, XL, UL, LL or ENDATA, not %s", scan.Show(c.field(0)))
		}
	}
	if c.err != nil {
		return nil, c.err
	}
	return nil, &scan.Error{File: name, Message: "the basis ends without ENDATA, so it may be cut short; save it again"}
}

func readBasisCard(c *cards, kind string, columns, rows *basisSide) error {
	var column, row []byte
	if c.count > 1 {
		column = c.field(1)
	}
	if c.count > 2 {
		row = c.field(2)
	}
	// Only the columns of fixed MPS can set off a name that has blanks.
	exchange := kind[0] == 'X'
	if fields, ok := c.fixedFields(); ok && columns.has(fields[1]) && (!exchange || rows.has(fields[2])) {
		column, row = fields[1], fields[2]
	}
	status := lp.AtLower
	if strings.Contains(kind, "U") {
		status = lp.AtUpper
	}
	if !exchange {
		return columns.set(c, column, status)
	}
	if err := columns.set(c, column, lp.Basic); err != nil {
		return err
	}
	return rows.set(c, row, status)
}
