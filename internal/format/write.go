package format

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"math"
	"math/big"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/simplex/simplex/internal/lp"
)

// Write writes p so that Read gives back every number to the last bit, and other solvers can open it.
// The warnings say what had to change for that.
func Write(to io.Writer, p *lp.Problem, format Format) (warnings []string, err error) {
	if format == Detect || format > Textbook {
		return nil, fmt.Errorf("cannot write the format %v; use mps, lp, lp_solve or text", format)
	}
	w := &writer{out: bufio.NewWriterSize(to, windowSize), p: p, format: format}
	w.chooseNames()
	w.listRows()
	switch format {
	case MPS:
		w.writeMPS()
	case CPLEX:
		w.writeCPLEX()
	case LPSolve:
		w.writeLPSolve()
	default:
		w.writeTextbook()
	}
	w.warnOf(&w.rounded, "rounded to double precision, because only textbook notation has fractions: %s")
	w.warnOfHugeBounds()
	return w.warnings, w.out.Flush()
}

// Compressed returns a function that calls write with a writer to the file of the given name, through
// gzip if the name ends in .gz.
func Compressed(path string, write func(io.Writer) error) (func(io.Writer) error, error) {
	switch extension := strings.ToLower(filepath.Ext(path)); extension {
	case ".bz2", ".zst":
		return nil, fmt.Errorf("%s: cannot write %s archives; use .gz, or pipe the output through a compressor", path, extension)
	case ".gz":
		return func(to io.Writer) error {
			archive := gzip.NewWriter(to)
			if err := write(archive); err != nil {
				return err
			}
			return archive.Close()
		}, nil
	}
	return write, nil
}

// writer is what the writers of the four formats share.
type writer struct {
	out    *bufio.Writer // keeps its first error for Flush
	p      *lp.Problem
	format Format
	column int // where the current line has got to

	objectiveName string
	colNames      []string
	rowNames      []string
	rowNamer      *namer
	renamings     []string // "old -> new", for a comment in the file
	rows          []writtenRow

	warnings []string
	rounded  nameList
}

// writtenRow is a row of the problem, or one side of it.
type writtenRow struct {
	index        int32
	name         string
	lower, upper number
}

func (w *writer) warnOf(l *nameList, message string) {
	if l.count > 0 {
		w.warnings = append(w.warnings, strings.Replace(message, "%s", l.String(), 1))
	}
}

// listRows splits the two-sided rows that the format cannot hold.
func (w *writer) listRows() {
	var split nameList
	w.rows = make([]writtenRow, 0, w.p.Rows())
	for i := range int32(w.p.Rows()) {
		row := writtenRow{i, w.rowNames[i], rowLower(w.p, i), rowUpper(w.p, i)}
		width := row.upper.value - row.lower.value
		if !row.isTwoSided() || w.format == Textbook || w.format != CPLEX && width >= 0 && width < infinity/2 {
			w.rows = append(w.rows, row)
			continue
		}
		split.add(row.name, 0)
		w.rows = append(w.rows,
			writtenRow{i, w.rowNamer.invent(row.name + "_lo"), row.lower, plusInf},
			writtenRow{i, w.rowNamer.invent(row.name + "_hi"), minusInf, row.upper})
	}
	w.warnOf(&split, "split each two-sided row that this format cannot hold into two rows, ending in _lo and _hi: %s")
}

func (r *writtenRow) isTwoSided() bool {
	return !r.lower.isInf() && !r.upper.isInf() && !r.lower.equal(r.upper)
}

// relation returns the sign and the right-hand side of a row that is not two-sided.
func (r *writtenRow) relation() (sign string, rhs number) {
	switch {
	case r.upper.isInf():
		return ">=", r.lower
	case r.lower.isInf():
		return "<=", r.upper
	}
	return "=", r.lower
}

func (w *writer) warnOfHugeBounds() {
	var huge nameList
	isHuge := func(v float64) bool { return math.Abs(v) >= infinity && !math.IsInf(v, 0) }
	for j, name := range w.colNames {
		if isHuge(w.p.ColLower[j]) || isHuge(w.p.ColUpper[j]) {
			huge.add(name, 0)
		}
	}
	for _, row := range w.rows {
		if isHuge(row.lower.value) || isHuge(row.upper.value) {
			huge.add(row.name, 0)
		}
	}
	w.warnOf(&huge, "a limit of 1e30 or more in magnitude will be read as infinite: %s")
}

func (w *writer) isInteger(j int) bool { return w.p.Integer != nil && w.p.Integer[j] }

// put writes text, in which only the last byte may be a line end.
func (w *writer) put(texts ...string) {
	for _, text := range texts {
		_, _ = w.out.WriteString(text) // see out
		if w.column += len(text); strings.HasSuffix(text, "\n") {
			w.column = 0
		}
	}
}

// putRenamings lists every change of name in comments that start with the given mark.
func (w *writer) putRenamings(mark string) {
	for _, renaming := range w.renamings {
		w.put(mark, " renamed ", renaming, "\n")
	}
}

// longestDecimal is how many digits of a number are written for other solvers, which have short buffers.
const longestDecimal = 40

// text returns how a number is written.
func (w *writer) text(n number) string {
	switch {
	case n.isInf() && (w.format == MPS || w.format == LPSolve):
		return strconv.FormatFloat(math.Copysign(infinity, n.value), 'g', -1, 64)
	case n.isInf() && n.value < 0:
		return "-inf"
	case n.isInf():
		return "inf"
	case n.exact != nil:
		if places, finite := n.exact.FloatPrec(); finite && places <= 2*longestDecimal {
			if text := n.exact.FloatString(places); len(strings.Trim(text, "-0.")) <= longestDecimal+1 && len(text) <= 2*longestDecimal {
				return text
			}
		}
		if w.format == Textbook && max(n.exact.Num().BitLen(), n.exact.Denom().BitLen()) < 1024 {
			return n.exact.RatString()
		}
		if places, finite := n.exact.FloatPrec(); w.format == Textbook && finite && places < maxDigits/2 {
			return n.exact.FloatString(places)
		}
		w.rounded.add(n.exact.RatString(), 0)
	}
	return w.decimal(n.value)
}

// decimal returns the shortest decimal of v. In textbook notation it has no exponent, which could
// be taken for a variable e.
func (w *writer) decimal(v float64) string {
	switch size := math.Abs(v); {
	case size < 1e9 && v == math.Trunc(v):
		return strconv.Itoa(int(v))
	case w.format == Textbook || size >= 1e-4 && size < 1e9:
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
	var room [32]byte
	short := strconv.AppendFloat(room[:0], v, 'e', -1, 64)
	short = bytes.Replace(bytes.Replace(short, []byte("e-0"), []byte("e-"), 1), []byte("e+0"), []byte("e+"), 1)
	if plain := strconv.FormatFloat(v, 'f', -1, 64); len(plain) <= len(short) {
		return plain
	}
	return string(short)
}

// asWritten returns the number that a reader will find where n is written.
func (w *writer) asWritten(n number) number {
	if n.exact != nil {
		n, _ = parseNumber([]byte(w.text(n)))
	}
	return n
}

// difference returns the text of high − low. If the exact difference is too long, its leading digits
// still lead from the end of smaller magnitude to the float64 of the other.
func (w *writer) difference(high, low number) string {
	d := w.asWritten(high).add(w.asWritten(low).neg())
	if d.exact == nil {
		return w.decimal(d.value)
	}
	return new(big.Float).SetPrec(8*longestDecimal).SetRat(d.exact).Text('g', longestDecimal+2)
}
