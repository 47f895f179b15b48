package report

import (
	"fmt"
	"io"
	"math"
	"math/big"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/simplex/simplex/internal/textwidth"
)

const (
	// wholeTableLines is the most lines that a table may have and still be shown whole.
	wholeTableLines = 30
	// cutTableLines is how many lines of a longer table are shown, so that two fit on a screen.
	cutTableLines = 15
	// widestAligned keeps one very long name from pushing every other line off the screen.
	widestAligned = 48

	// readableDigits is how many digits of a number are shown; later ones are mostly rounding error.
	readableDigits = 11
	// A number is shown as zero if it is below both noiseShare of the numbers around it and noiseCeiling.
	noiseShare, noiseCeiling = 1e-13, 1e-9
)

// A solutionTable has a line for each variable or for each constraint.
type solutionTable struct {
	noun    string
	size    int
	name    func(int) string
	columns []solutionColumn
	// A long table shows only the lines on which key is not zero; with onlyNonzero, any table does.
	key         solutionColumn
	onlyNonzero bool
	// intro is a paragraph that goes before the table.
	intro  string
	detail Detail
	// fraction writes an exact number, given also as a float64. It is nil if the numbers are not exact.
	fraction func(r *big.Rat, rounded float64) string
	// rounded says that a fraction was too long to show.
	rounded bool
}

// A solutionColumn gives the text of a cell by its line.
type solutionColumn struct {
	title   string
	text    func(int) string
	isZero  func(int) bool // of a column that can be the key
	largest float64        // of the magnitudes, if it holds numbers
}

// numbers returns a column of numbers, whose noise is judged against the largest of them and scale.
func (t *solutionTable) numbers(title string, q quantity, scale float64) solutionColumn {
	if t.fraction != nil {
		return t.fractions(title, q)
	}
	for i := range t.size {
		scale = max(scale, math.Abs(q.float(i)))
	}
	return solutionColumn{
		title: title, largest: scale,
		text:   func(i int) string { return readableNumber(withoutNoise(q.float(i), scale)) },
		isZero: func(i int) bool { return withoutNoise(q.float(i), scale) == 0 },
	}
}

func (t *solutionTable) show(key solutionColumn, columns ...solutionColumn) {
	t.key, t.columns = key, columns
}

// lines returns the lines of the table, or only those on which its key is not zero.
func (t *solutionTable) lines(onlyNonzero bool) (lines []int) {
	for i := range t.size {
		if !onlyNonzero || !t.key.isZero(i) {
			lines = append(lines, i)
		}
	}
	return lines
}

// write writes the table, and reports whether it left lines out for want of room.
func (t *solutionTable) write(w io.Writer) (cut bool) {
	short := t.detail != Everything && t.size > wholeTableLines
	lines := t.lines(short || t.onlyNonzero)
	more, zeros := 0, t.size-len(lines)
	if short && len(lines) > wholeTableLines {
		lines, more = lines[:cutTableLines], len(lines)-cutTableLines
	}
	if t.size > 0 {
		fmt.Fprintln(w)
	}
	if len(lines) > 0 && t.intro != "" {
		fmt.Fprintf(w, "%s\n\n", t.intro)
	}
	if len(lines) > 0 {
		t.writeLines(w, lines)
	}
	switch {
	case more > 0:
		fmt.Fprintf(w, "... and %d more with a nonzero %s\n", more, t.key.title)
	case t.onlyNonzero || zeros == 0:
		return false
	case len(lines) == 0:
		fmt.Fprintf(w, "Every %s has %s of 0.\n", t.noun, withArticle(t.key.title))
	default:
		fmt.Fprintf(w, "... and %d more with %s of 0\n", zeros, withArticle(t.key.title))
	}
	return true
}

// writeLines writes the titles and the given lines, names to the left and the rest to the right.
func (t *solutionTable) writeLines(w io.Writer, lines []int) {
	names := solutionColumn{title: t.noun, text: func(i int) string { return printableName(t.name(i)) }}
	columns := append([]solutionColumn{names}, t.columns...)
	widths := make([]int, len(columns))
	for k, column := range columns {
		widths[k] = len(column.title)
		for _, i := range lines {
			if width := textwidth.Of(column.text(i)); width <= widestAligned {
				widths[k] = max(widths[k], width)
			}
		}
	}
	writeLine := func(cell func(solutionColumn) string) {
		fmt.Fprint(w, textwidth.Left(cell(names), widths[0]))
		for k, column := range t.columns {
			fmt.Fprint(w, "  ", textwidth.Right(cell(column), widths[k+1]))
		}
		fmt.Fprintln(w)
	}
	writeLine(func(column solutionColumn) string { return column.title })
	for _, i := range lines {
		writeLine(func(column solutionColumn) string { return column.text(i) })
	}
}

func withArticle(noun string) string {
	if strings.IndexAny(noun, "aeiou") == 0 {
		return "an " + noun
	}
	return "a " + noun
}

func withoutNoise(v, scale float64) float64 {
	if math.Abs(v) < min(noiseShare*scale, noiseCeiling) {
		return 0
	}
	return v
}

// readableNumber rounds v to readableDigits, or to a whole number if that keeps more.
func readableNumber(v float64) string {
	switch size := math.Abs(v); {
	case size == 0:
		return "0"
	case math.IsInf(v, 1):
		return "inf"
	case math.IsInf(v, -1):
		return "-inf"
	case size >= math.Pow10(readableDigits-1) && size < 1e15:
		return strconv.FormatFloat(v, 'f', 0, 64)
	default:
		return strconv.FormatFloat(v, 'g', readableDigits, 64)
	}
}

// printableName keeps a name from sending commands to the terminal.
func printableName(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return utf8.RuneError
		}
		return r
	}, name)
}
