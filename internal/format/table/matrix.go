package table

import (
	"bytes"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/simplex/simplex/internal/format/scan"
)

// matrices reads a model such as
//
//	max c'x, Ax <= b, x >= 0
//	A = [1 1; 0 1]
//	b = [9; 4]
//	c = [2 7]
//
// It reads the definitions first and blanks them out. With their names known, the rest can be read without
// regard to blanks, so that Ax is A times x.
type matrices struct {
	*reader
	formula
	at       int
	defined  map[string]*matrix
	variable string // its letter; empty until the objective has been read
	signed   bool   // the text says whether the variables are nonnegative
}

type matrix struct {
	name cell
	rows [][]cell
	used bool
}

// maxParts limits the definitions and the conditions, each of which can repeat a whole matrix.
const (
	maxParts     = 100
	tooManyParts = "the model is past the limit of 100 matrices or conditions on them"
)

// joiningWords may stand between the parts of the statement.
var joiningWords = []string{"subject to", "such that", "s.t.", "s.t", "st", "where", "with", "and", ",", ";", ":", "|", ".", "&", "\n"}

func readMatrices(doc *scan.Document) (*scan.Result, error) {
	m := matrices{reader: newReader(doc), formula: respell(doc.Text, doc.Abandoned), defined: map[string]*matrix{}}
	m.separator, m.marks.point = blanks, true
	return m.result(m.read())
}

func (m *matrices) read() error {
	for d, found := m.nextDefinition(0); found; d, found = m.nextDefinition(m.at) {
		if err := m.readDefinition(d); err != nil {
			return err
		}
	}
	conditions := 0
	for m.at = 0; m.skipJoiningWords() && !m.doc.Abandoned(); {
		var err error
		switch {
		case m.variable == "":
			err = m.readObjective()
		case conditions == maxParts:
			err = m.refuse(m.here(), tooManyParts)
		default:
			conditions++
			err = m.readCondition()
		}
		if err != nil {
			return err
		}
	}
	if m.variable == "" {
		return m.refuse(cell{}, "found matrices but no statement of the model; add a line such as: max c^T x, Ax <= b, x >= 0")
	}
	for _, name := range slices.Sorted(maps.Keys(m.defined)) {
		if a := m.defined[name]; !a.used {
			return m.refuse(a.name, "%s is defined, but the statement of the model does not use it; add it there, or delete it", name)
		}
	}
	if !m.signed {
		m.note(cell{}, "no sign is stated, so %s is taken as nonnegative", m.variable)
	}
	return nil
}

// cellAt returns the text between two offsets of the formula.
func (m *matrices) cellAt(from, to int) cell {
	return cell{text: string(m.text[from:to]), at: m.origin[from]}
}

// here returns the rest of the line, or as much of it as a statement could need.
func (m *matrices) here() cell {
	m.skipBlanks()
	rest := m.text[m.at:min(m.at+scan.MaxNameBytes, len(m.text))]
	return m.cellAt(m.at, m.at+scan.LineLength(rest))
}

func (m *matrices) readDefinition(d definition) error {
	name, transposed := strings.CutSuffix(d.name, "'")
	a := &matrix{name: m.cellAt(d.from, d.from+len(name))}
	if m.defined[name] != nil {
		return m.refuse(a.name, "%s is defined twice; keep one", name)
	}
	if len(m.defined) == maxParts {
		return m.refuse(a.name, tooManyParts)
	}
	m.defined[name], m.at = a, d.at
	if err := m.readLiteral(a); err != nil {
		return err
	}
	for _, row := range a.rows {
		if len(row) != len(a.rows[0]) {
			return m.refuse(row[0], fmt.Sprintf("this row of %%s has %d entries, and its first row has %d", len(row), len(a.rows[0])), name)
		}
	}
	if m.accept("'") != transposed {
		a.rows = a.transposed()
	}
	copy(m.text[d.from:m.at], bytes.Repeat([]byte(" "), m.at-d.from))
	return nil
}

// readLiteral reads entries up to the bracket that closes the one at hand. A row ends at a semicolon or a
// bracket, and at the end of a line unless inner brackets or LaTeX mark the rows.
func (m *matrices) readLiteral(a *matrix) error {
	var row []cell
	endRow := func() {
		if row != nil {
			a.rows, row = append(a.rows, row), nil
		}
	}
	const separators = "[]();,& \n"
	var last byte     // the last separator other than a blank
	var between uint8 // what has stood between the entries of this row
	const comma, blank = 1, 2
	for depth, squares := 0, 0; m.at < len(m.text); {
		c := m.text[m.at]
		if !strings.Contains(separators, string(c)) {
			from := m.at
			for m.at < len(m.text) && strings.IndexByte(separators, m.text[m.at]) < 0 {
				m.at++
			}
			entry := m.cellAt(from, m.at)
			switch {
			case row == nil:
				between = 0
			case last == 0:
				between |= blank
			default:
				between |= comma
			}
			if between == comma|blank {
				return m.refuse(entry, "both blanks and other marks separate the entries of this row; keep to one, and write decimals with a point")
			}
			row, last = append(row, entry), 0
			continue
		}
		m.at++
		switch c {
		case '[', '(':
			depth++
			if c == '[' {
				squares++
			}
			endRow()
		case ']', ')':
			endRow()
			if depth--; depth == 0 {
				return nil
			}
		case ';':
			endRow()
		case '\n':
			if squares < 2 && last == 0 {
				endRow()
			}
		case ',', '&':
			if last == ',' && row != nil || last == '&' || c == '&' && row == nil {
				return m.refuse(m.cellAt(m.at-1, m.at), "an entry is missing here; write 0")
			}
			if row != nil {
				last = c
			}
		}
	}
	return m.refuse(a.name, "the bracket of %s is never closed", a.name.text)
}

func (a *matrix) transposed() [][]cell {
	columns := make([][]cell, len(a.rows[0]))
	for _, row := range a.rows {
		for j, c := range row {
			columns[j] = append(columns[j], c)
		}
	}
	return columns
}

// vector returns the entries of a row or a column, of which there must be n unless n is zero.
func (m *matrices) vector(a *matrix, n int, reason string) ([]cell, error) {
	entries := slices.Concat(a.rows...)
	switch {
	case len(a.rows) > 1 && len(a.rows[0]) > 1:
		return nil, m.refuse(a.name, "%s must be one row or one column", a.name.text)
	case n > 0 && len(entries) != n:
		return nil, m.refuse(a.name, fmt.Sprintf("%%s has %d entries, but %%s %d", len(entries), n), a.name.text, reason)
	}
	return entries, nil
}

func (m *matrices) skipBlanks() {
	for m.at < len(m.text) && (m.text[m.at] == ' ' || m.text[m.at] == '&') {
		m.at++
	}
}

// accept takes the first of the words that comes next, in any case.
func (m *matrices) accept(words ...string) bool {
	m.skipBlanks()
	for _, word := range words {
		if rest := m.text[m.at:]; len(rest) >= len(word) && strings.EqualFold(string(rest[:len(word)]), word) {
			m.at += len(word)
			return true
		}
	}
	return false
}

// skipJoiningWords reports whether any text follows them.
func (m *matrices) skipJoiningWords() bool {
	for m.accept(joiningWords...) {
		continue
	}
	return m.at < len(m.text)
}

// acceptMatrix takes the longest defined name that comes next, and a mark of transposition after it.
func (m *matrices) acceptMatrix() (a *matrix, transposed bool) {
	m.skipBlanks()
	for name, candidate := range m.defined {
		if bytes.HasPrefix(m.text[m.at:], []byte(name)) && (a == nil || len(name) > len(a.name.text)) {
			a = candidate
		}
	}
	if a == nil {
		return nil, false
	}
	a.used = true
	m.at += len(a.name.text)
	return a, m.accept("'", "T")
}

// acceptRelation returns the relation that it takes, or "".
func (m *matrices) acceptRelation() string {
	for _, sign := range []string{"<=", ">=", "=", "<", ">"} {
		if m.accept(sign) {
			return sign
		}
	}
	return ""
}

// acceptSense takes a word such as max.
func (m *matrices) acceptSense() scan.Sense {
	m.skipBlanks()
	end := m.at
	for end < len(m.text) && scan.IsLetter(m.text[end]) {
		end++
	}
	sense := scan.SenseOf(m.text[m.at:end])
	if sense != scan.NoSense {
		m.at = end
	}
	return sense
}

// readObjective reads "max c'x", "minimize z = cx" or "cx -> max", or skips a line of prose before it.
func (m *matrices) readObjective() error {
	line := m.here()
	sense := m.acceptSense()
	if sense == scan.NoSense && !strings.ContainsAny(line.text, "<>=[") {
		m.note(line, "skipped as a title or a remark: %s", line.text)
		m.at += len(line.text)
		return nil
	}
	m.accept("_x", ":")
	if name, _, named := strings.Cut(m.here().text, "="); named && isOneOf(name, objectiveWords+" f(x) z(x)") {
		m.at += len(name) + 1
	}
	start := m.here()
	c, _ := m.acceptMatrix()
	m.accept("*")
	rest := m.here().text
	if c == nil || rest == "" || !scan.IsLetter(rest[0]) {
		return m.refuse(start, "expected a vector of costs that is defined, times the variable, as in: c^T x with c = [2 7]")
	}
	m.variable = rest[:1]
	m.at++
	if sense == scan.NoSense && m.accept("->") {
		sense = m.acceptSense()
	}
	if sense == scan.NoSense {
		return m.refuse(line, "expected the objective, such as: max c^T x")
	}
	m.problem.Maximize = sense == scan.Maximize
	return m.readCosts(c)
}

func (m *matrices) readCosts(c *matrix) error {
	costs, err := m.vector(c, 0, "")
	if err != nil {
		return err
	}
	names := make([]cell, len(costs))
	for j := range names {
		names[j].text = m.variable + strconv.Itoa(j+1)
	}
	if err := m.declare(names); err != nil {
		return err
	}
	for j, entry := range costs {
		n, err := m.number(entry)
		if err != nil {
			return err
		}
		m.setCost(j, n)
	}
	return nil
}

// readCondition reads "Ax <= b", "x >= 0", "l <= x <= u", "x free" or "x integer".
func (m *matrices) readCondition() error {
	start := m.here()
	a, transposed := m.acceptMatrix()
	var bound []cell
	if a == nil {
		bound = slices.Repeat(m.acceptScalar(), m.problem.Cols())
	}
	sign := m.acceptRelation()
	m.accept("*")
	var err error
	switch isBound := sign != ""; {
	case isBound && a == nil && len(bound) == 0, !isBound && len(bound) > 0, !m.accept(m.variable):
		return m.refuse(start, "expected a condition such as Ax <= b, x >= 0, x free or x integer, with matrices that are defined")
	case a != nil && !isBound:
		return m.readRows(a, transposed)
	case a != nil:
		bound, err = m.vector(a, m.problem.Cols(), "the costs have")
	}
	if err == nil && len(bound) > 0 {
		err = m.setBounds(strings.NewReplacer("<", ">", ">", "<").Replace(sign), bound)
	}
	if err != nil {
		return err
	}
	return m.readAttribute(len(bound) > 0)
}

// readAttribute reads what follows the variable. With optional, that may be nothing.
func (m *matrices) readAttribute(optional bool) error {
	start := m.here()
	from := m.at
	if sign := m.acceptRelation(); sign != "" {
		bound, err := m.readVector(m.problem.Cols(), "the costs have")
		if err != nil {
			return err
		}
		if err := m.setBounds(sign, bound); err != nil {
			return err
		}
		if isOneOf(m.cellAt(from, m.at).text, "<=0") && !m.signed { // a sign, which replaces the usual one
			m.setFree()
		}
		optional = true
	}
	m.accept("is")
	switch {
	case m.accept("free", "unrestricted in sign", "unrestricted", "urs"):
		m.setFree()
	case m.accept("and integer", "integers", "integer"):
		m.problem.Integer = slices.Repeat([]bool{true}, m.problem.Cols())
	case m.accept("in"):
		return m.readSet()
	case !optional:
		return m.refuse(start, "expected a relation, free or integer after the variable")
	}
	return nil
}

// readSet reads the R^n or Z^n that the variable is in. With a plus it is nonnegative.
func (m *matrices) readSet() error {
	start := m.here()
	switch {
	case m.accept("Z"):
		m.problem.Integer = slices.Repeat([]bool{true}, m.problem.Cols())
	case !m.accept("R"):
		return m.refuse(start, "expected R^n or Z^n")
	}
	from := m.at
	for m.at < len(m.text) && strings.IndexByte(digits+"nm_+", m.text[m.at]) >= 0 {
		m.at++
	}
	if bytes.Contains(m.text[from:m.at], []byte("+")) {
		return m.setBounds(">=", slices.Repeat([]cell{{text: "0"}}, m.problem.Cols()))
	}
	if !m.signed {
		m.setFree()
	}
	return nil
}

// acceptScalar takes a number, and returns it as a vector of one entry, or nil.
func (m *matrices) acceptScalar() []cell {
	rest := m.here().text
	size := len(rest) - len(strings.TrimLeft(rest, digits+"+-./"))
	if size = len(strings.TrimRight(rest[:size], ".")); size == 0 {
		return nil
	}
	m.at += size
	return []cell{m.cellAt(m.at-size, m.at)}
}

// readVector reads the name of a vector of n entries, or a number that stands for each of them.
func (m *matrices) readVector(n int, reason string) ([]cell, error) {
	start := m.here()
	if a, _ := m.acceptMatrix(); a != nil {
		return m.vector(a, n, reason)
	}
	if scalar := m.acceptScalar(); scalar != nil {
		return slices.Repeat(scalar, n), nil
	}
	return nil, m.refuse(start, "expected a number, or a vector that is defined, as in: b = [9; 4]")
}

func (m *matrices) setFree() {
	for j := range int32(m.problem.Cols()) {
		scan.SetColLower(&m.problem, j, scan.MinusInf)
	}
	m.signed = true
}

func (m *matrices) setBounds(sign string, bounds []cell) error {
	for j, c := range bounds {
		n, err := m.limit(c)
		if err != nil {
			return err
		}
		if sign[0] != '<' && n == scan.PlusInf || sign[0] != '>' && n == scan.MinusInf {
			return m.refuseCell(c, "is a bound that no value meets: magnitudes from 1e30 are infinite")
		}
		if sign[0] != '<' {
			scan.SetColLower(&m.problem, int32(j), n)
		}
		if sign[0] != '>' {
			scan.SetColUpper(&m.problem, int32(j), n)
		}
	}
	m.signed = m.signed || sign[0] != '<'
	return nil
}

// readRows reads what follows "Ax".
func (m *matrices) readRows(a *matrix, transposed bool) error {
	rows := a.rows
	if transposed {
		rows = a.transposed()
	}
	if len(rows[0]) != m.problem.Cols() {
		return m.refuse(a.name, fmt.Sprintf("%%s has %d entries in a row, but the costs have %d", len(rows[0]), m.problem.Cols()), a.name.text)
	}
	start := m.here()
	sign := m.acceptRelation()
	if sign == "" {
		return m.refuse(start, "expected a relation, as in: Ax <= b")
	}
	limits, err := m.readVector(len(rows), "the number of rows is")
	if err != nil {
		return err
	}
	for i, row := range rows {
		for j, entry := range row {
			n, err := m.number(entry)
			if err != nil {
				return err
			}
			m.addEntry(j, n)
		}
		if err := m.endRow(cell{}, sign, limits[i]); err != nil {
			return err
		}
	}
	return nil
}
