package format

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/simplex/simplex/internal/format/scan"
	"github.com/simplex/simplex/internal/lp"
)

// samples is one model in each format.
var samples = map[Format]string{
	MPS:      "NAME\nOBJSENSE MAX\nROWS\n N obj\n L bière\nCOLUMNS\n café obj 3 bière 2\nRHS\n R bière 8\nENDATA\n",
	CPLEX:    "\\ a note\nMaximize\n obj: 3 café\nSubject To\n bière: 2 café <= 8\nEnd\n",
	LPSolve:  "// a note\nmax: 3 café;\nbière: 2 café <= 8;\n",
	Textbook: "# a note\nmax 3 café\nbière: 4 café – 2 café <= 8\ncafé >= 0\n",
}

const sampleModel = "max 3café | bière: 2café <=8"

// The writers below are in memory and cannot fail.

func gzipped(text string) string {
	var out strings.Builder
	w := gzip.NewWriter(&out)
	_, _ = io.WriteString(w, text)
	w.Close()
	return out.String()
}

func zstdPacked(text string) string {
	w, _ := zstd.NewWriter(nil)
	return string(w.EncodeAll([]byte(text), nil))
}

func TestEveryFormatInEveryWrapping(t *testing.T) {
	encode := func(e encoding.Encoding) func(string) string {
		return func(text string) string {
			encoded, err := e.NewEncoder().String(text)
			if err != nil {
				t.Fatal(err)
			}
			return encoded
		}
	}
	replace := func(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }
	utf16 := encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM))
	for name, wrap := range map[string]func(string) string{
		"byte-order mark":         encode(unicode.UTF8BOM),
		"UTF-16":                  utf16,
		"UTF-16 big-endian":       encode(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"UTF-16 without a mark":   encode(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"UTF-32":                  encode(utf32.UTF32(utf32.BigEndian, utf32.UseBOM)),
		"Windows-1252":            encode(charmap.Windows1252),
		"CR LF":                   replace("\n", "\r\n"),
		"CR":                      replace("\n", "\r"),
		"tabs":                    replace(" ", "\t"),
		"no-break spaces":         replace(" ", "\u00a0"),
		"long lines":              replace(" ", strings.Repeat(" ", 3), "\n", strings.Repeat(" ", 3*scan.WindowSize)+"\n"),
		"blank lines":             replace("\n", strings.Repeat("\n", 2*scan.WindowSize)),
		"no final line end":       strings.TrimSpace,
		"DOS end of file":         func(text string) string { return text + "\x1a" },
		"gzip":                    gzipped,
		"gzip in two members":     func(text string) string { return gzipped(text[:9]) + gzipped(text[9:]) },
		"zstd":                    zstdPacked,
		"UTF-16 in gzip, in zstd": func(text string) string { return zstdPacked(gzipped(utf16(text))) },
	} {
		for format, text := range samples {
			for _, r := range []io.Reader{strings.NewReader(wrap(text)), iotest.HalfReader(strings.NewReader(wrap(text)))} {
				f, err := Read(r, "<stdin>", Options{})
				if err != nil {
					t.Errorf("%v with %s: %v", format, name, err)
				} else if got := describe(f.Problem); got != sampleModel || f.Format != format || f.Warnings != nil {
					t.Errorf("%v with %s is %v: %s, with the warnings %q", format, name, f.Format, got, f.Warnings)
				}
			}
		}
	}
}

func TestWideText(t *testing.T) {
	text := strings.Repeat("a𝑥≤", scan.WindowSize)
	wide, _ := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(text)
	src, err := scan.Open(t.Context(), strings.NewReader(wide), "m", 0)
	if err != nil || src.ReadAll() != nil || string(src.Window) != text {
		t.Error("UTF-16 with surrogate pairs was changed", err)
	}
	if _, err := Read(strings.NewReader(wide[:101]), "m", Options{}); err == nil || !strings.Contains(err.Error(), "middle of a character") {
		t.Errorf("half a character gives %v", err)
	}
}

func TestTruncatedArchives(t *testing.T) {
	bzipped, err := os.ReadFile(filepath.Join("testdata", "sample.mps.bz2"))
	if err != nil {
		t.Fatal(err)
	}
	for _, archive := range []string{gzipped(samples[MPS]), gzipped(samples[Textbook]), zstdPacked(samples[CPLEX]), string(bzipped)} {
		if f, err := Read(strings.NewReader(archive), "m", Options{}); err != nil || describe(f.Problem) != sampleModel {
			t.Fatal("the whole archive is not the sample:", err)
		}
		for n := 5; n < len(archive); n++ {
			if _, err := Read(strings.NewReader(archive[:n]), "m", Options{}); err == nil || !strings.Contains(err.Error(), "truncated") {
				t.Errorf("%d of %d bytes of %q: %v", n, len(archive), archive[:3], err)
			}
		}
	}
}

func TestLineNumbersAcrossWindows(t *testing.T) {
	for _, end := range []string{"\n", "\r\n", "\r"} {
		for shift := range 3 {
			text := "ROWS" + strings.Repeat(" ", shift) + strings.Repeat(end, 3*scan.WindowSize) + " X row" + end
			_, err := Read(strings.NewReader(text), "m", Options{})
			if e, ok := errors.AsType[*scan.Error](err); !ok || e.Line != 3*scan.WindowSize+1 {
				t.Errorf("with %q: %v", end, err)
			}
		}
	}
}

func TestAFailedReadIsWrapped(t *testing.T) {
	failure := errors.New("cable cut")
	for _, text := range []string{samples[MPS], samples[Textbook], gzipped(samples[MPS])[:30]} {
		_, err := Read(io.MultiReader(strings.NewReader(text), iotest.ErrReader(failure)), "m", Options{})
		if !errors.Is(err, failure) {
			t.Errorf("got %v", err)
		}
	}
}

// allocated returns the bytes that f allocates.
func allocated(f func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestLimits(t *testing.T) {
	long := strings.Repeat("n", scan.MaxNameBytes+1)
	bomb := func(head, body string) string {
		return gzipped(head) + strings.Repeat(gzipped(strings.Repeat(body, 4<<20/len(body))), 2000)
	}
	for _, c := range []struct{ text, says string }{
		{"ROWS\n N " + long, "4,096 bytes"},
		{"ROWS\n N obj\nCOLUMNS\n " + long + " obj 1", "4,096 bytes"},
		{"max " + long, "4,096 bytes"},
		{"max: " + long + ";", "4,096 bytes"},
		{"max x\nst\n" + long + ": x <= 1\nend", "4,096 bytes"},
		{"max " + strings.Repeat("(", 101) + "x" + strings.Repeat(")", 101), "100 deep"},
		{"max " + strings.Repeat("(", 100_000), "100 deep"},
		{"max " + strings.Repeat("2^", 100_000), "100 deep"},
		{"max " + strings.Repeat(`\frac{`, 100_000), "100 deep"},
		{"max 1." + strings.Repeat("1", scan.MaxDigits) + " x", "1,000 digits"},
		{"max x" + strings.Repeat("*1.0000000001", 1000), "1,000 digits"},
		{"max 1e1001 x", "±1,000"},
		{"max 10^1001 x", "±1,000"},
		{"max: 1e-99999999999999999999 x;", "±1,000"},
		{"max 1e309 x", "double precision"},
		{"max: 1e308 x + 1e308 x;", "double precision"},
		{"max 1e-200 (1e-200 x)", "double precision"},
		{bomb("", " "), "bomb"},
		{bomb("max x", "+x"), "bomb"},
		{bomb("NAME\nROWS\n", "\n"), "bomb"},
		{strings.Repeat(gzipped(strings.Repeat(" ", 8<<10)), 20_000), "bomb"}, // under 250 to 1
		{bomb("", "\x00"), "binary"},
		{"%PDF-1.5", "PDF"},
		{"PK\x03\x04", "zip"},
	} {
		var err error
		size := allocated(func() { _, err = Read(strings.NewReader(c.text), "m", Options{}) })
		if err == nil || !strings.Contains(err.Error(), c.says) || len(err.Error()) > 600 || size > 100<<20 {
			t.Errorf("%q: after %d bytes of memory, got %v, want %q", scan.Show(c.text), size, err, c.says)
		}
	}
	if _, err := Read(strings.NewReader("max "+strings.Repeat("(", 100)+"x"+strings.Repeat(")", 100)), "m", Options{}); err != nil {
		t.Error(err)
	}
}

// A model of ones, on cards padded to the width of a line printer, is as repetitive as models get.
func TestRepetitiveModelIsNoBomb(t *testing.T) {
	const rows, width = 40, 132
	var text strings.Builder
	card := func(line string) { text.WriteString(line + strings.Repeat(" ", width-len(line)) + "\n") }
	text.WriteString("ROWS\n N  COST\n")
	for i := range rows {
		card(fmt.Sprintf(" G  R%07d", i))
	}
	card("COLUMNS")
	for k := 0; text.Len() < 18<<20; k++ {
		card(fmt.Sprintf("    C%07d  R%07d           1.0", k/rows, k%rows))
	}
	card("ENDATA")
	archive := gzipped(text.String())
	if ratio := text.Len() / len(archive); ratio > 60 {
		t.Errorf("the model shrinks %d times, which is over half the limit", ratio)
	}
	if _, err := Read(strings.NewReader(archive), "m", Options{}); err != nil {
		t.Error(err)
	}
}

func TestOtherCodePageIsNamed(t *testing.T) {
	const lessOrEqualInGBK = "\xa1\xdc"
	_, err := Read(strings.NewReader("max x\nx "+lessOrEqualInGBK+" 4\n"), "m", Options{})
	if err == nil || !strings.Contains(err.Error(), "save it as UTF-8") {
		t.Errorf("got %v, want advice on the encoding", err)
	}
}

func TestLongTextOfUnknownSize(t *testing.T) {
	text := strings.Replace(samples[LPSolve], "\nbi", strings.Repeat(" ", 13<<20)+"bi", 1)
	if f, err := Read(iotest.HalfReader(strings.NewReader(text)), "m", Options{}); err != nil || describe(f.Problem) != sampleModel {
		t.Error("read another model", err)
	}
}

func TestMaxSize(t *testing.T) {
	for _, text := range samples {
		for _, input := range []string{text, gzipped(text)} {
			size := int64(len(text))
			if _, err := Read(strings.NewReader(input), "m", Options{MaxSize: size}); err != nil {
				t.Error(err)
			}
			if _, err := Read(strings.NewReader(input), "m", Options{MaxSize: size - 1}); !hasKind(err, scan.TooLarge) {
				t.Errorf("one byte too many gives %v", err)
			}
		}
	}
}

// BenchmarkOneLine reads models that are a single line. The speed should not fall as they grow.
func BenchmarkOneLine(b *testing.B) {
	for name, shape := range map[string][3]string{
		"lp objective":      {"max x", " + 2 x%d", " st x <= 1 end"},
		"lp rows":           {"max x st", " c%d: x + y%[1]d <= 1", " end"},
		"lp_solve rows":     {"max: x;", " x + y%d <= 1;", ""},
		"text objective":    {"max z = x", " + 2 x%d", " s.t. x <= 1"},
		"text rows":         {"max z = x s.t.", " x + y%d <= 1,", ""},
		"text rows, blanks": {"max z = x s.t.", " x + y%d ≤ 1", ""},
		"text list":         {"max z = x s.t. x", ", y%d", " >= 0"},
	} {
		for _, n := range []int{10_000, 160_000} {
			text := []byte(shape[0])
			for i := range n {
				text = fmt.Appendf(text, shape[1], i)
			}
			text = append(text, shape[2]...)
			b.Run(fmt.Sprint(name, "/", n), func(b *testing.B) {
				b.SetBytes(int64(len(text)))
				for b.Loop() {
					if _, err := Read(bytes.NewReader(text), strings.Replace("m."+name[:3], " ", "", 1), Options{}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

func hasKind(err error, kind scan.Kind) bool {
	e, ok := errors.AsType[*scan.Error](err)
	return ok && e.Kind == kind
}

func TestArchivesPaddedWithZeros(t *testing.T) {
	bzipped, err := os.ReadFile(filepath.Join("testdata", "sample.mps.bz2"))
	if err != nil {
		t.Fatal(err)
	}
	text := samples[Textbook]
	for archive, least := range map[string]int{gzipped(samples[MPS]): 1, gzipped(text[:9]) + gzipped("") + gzipped(text[9:]): 1, string(bzipped): 2} {
		for _, n := range []int{least, 9, 10, 512, 3 * scan.WindowSize} {
			padded := archive + strings.Repeat("\x00", n)
			if f, err := Read(strings.NewReader(padded), "m", Options{}); err != nil || describe(f.Problem) != sampleModel {
				t.Errorf("%q with %d zeros: %v", archive[:3], n, err)
			}
			if _, err := Read(strings.NewReader(padded+gzipped("x <= 1")), "m", Options{}); err == nil || !strings.Contains(err.Error(), "damaged") {
				t.Errorf("%q with %d zeros and then more: %v", archive[:3], n, err)
			}
		}
	}
}

// expiring is a context that ends once it has been asked so many times.
type expiring struct {
	context.Context
	left int
}

func (c *expiring) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

// Wherever in a read the context ends, little is done after that.
func TestReadStopsWithItsContext(t *testing.T) {
	p := &lp.Problem{RowLower: []float64{1}, RowUpper: []float64{lp.Inf}}
	for range 20_000 {
		p.Cost, p.ColLower, p.ColUpper = append(p.Cost, 2), append(p.ColLower, 0), append(p.ColUpper, 5)
		p.A.Add(0, 3)
		p.A.EndLine()
	}
	for _, format := range allFormats {
		var text bytes.Buffer
		if _, err := Write(&text, p, format); err != nil {
			t.Fatal(err)
		}
		readWithin := func(questions int) (asked int, err error) {
			ctx := &expiring{t.Context(), questions}
			_, err = ReadContext(ctx, bytes.NewReader(text.Bytes()), "m.lp", Options{})
			return questions - ctx.left, err
		}
		all, err := readWithin(math.MaxInt)
		if err != nil || all < text.Len()/(3*scan.WindowSize) { // a full window more than doubles once
			t.Fatalf("%v: the context was asked %d times in %d bytes; %v", format, all, text.Len(), err)
		}
		for _, questions := range []int{0, 3, all / 8, all / 2, all - 1} {
			if asked, err := readWithin(questions); !errors.Is(err, context.Canceled) || asked > questions+20 {
				t.Errorf("%v, stopped at %d of %d: went on to %d, and returned %v", format, questions, all, asked, err)
			}
		}
	}
}
