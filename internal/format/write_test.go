package format

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/simplex/simplex/internal/format/emit"
	"github.com/simplex/simplex/internal/format/scan"
	"github.com/simplex/simplex/internal/lp"
)

var allFormats = []Format{MPS, CPLEX, LPSolve, Textbook}

// roundTrip writes p, reads it back without saying the format, and reports any difference other than
// the renamings and split rows that the writer has warned of. If exact is set, fractions must agree too.
func roundTrip(p *lp.Problem, format Format, exact bool) error {
	var text bytes.Buffer
	warnings, err := Write(&text, p, format)
	if err != nil {
		return err
	}
	f, err := Read(bytes.NewReader(text.Bytes()), "model", Options{})
	switch {
	case err != nil:
	case f.Format != format:
		err = fmt.Errorf("read back as %v", f.Format)
	case slices.ContainsFunc(f.Warnings, func(w string) bool { return !strings.Contains(w, "shares no variable") }): // true of some
		err = fmt.Errorf("read back with the warnings %q", f.Warnings)
	default:
		err = compare(p, f.Problem, format, strings.Join(warnings, "\n"), exact)
	}
	if err != nil {
		return fmt.Errorf("%w\n%s", err, text.Bytes()[:min(text.Len(), 1000)])
	}
	return nil
}

func compare(p, q *lp.Problem, format Format, warnings string, exact bool) error {
	same := func(a, b scan.Number) bool { return a.Value == b.Value && (!exact || a.Equal(b)) }
	if p.Maximize != q.Maximize || !same(scan.Offset(p), scan.Offset(q)) || p.Cols() != q.Cols() {
		return errors.New("the sense, the constant or the number of columns differs")
	}
	names := emit.New(io.Discard, p, format.notation().style)
	if !slices.Equal(names.ColNames, p.ColNames) && !slices.Contains(p.ColNames, "") && !strings.Contains(warnings, "replaced") {
		return errors.New("names changed without a warning")
	}
	if format != Textbook && !slices.Equal(names.ColNames, q.ColNames) {
		return errors.New("the columns have other names or another order")
	}
	position := map[string]int32{}
	for k, name := range q.ColNames {
		position[name] = int32(k)
	}
	columns := make([]int32, p.Cols())
	for j := range int32(p.Cols()) {
		k, ok := position[names.ColNames[j]]
		columns[j] = k
		if !ok || !same(scan.Cost(p, j), scan.Cost(q, k)) || !same(scan.ColLower(p, j), scan.ColLower(q, k)) || !same(scan.ColUpper(p, j), scan.ColUpper(q, k)) ||
			(p.Integer != nil && p.Integer[j]) != (q.Integer != nil && q.Integer[k]) {
			return fmt.Errorf("column %s differs", names.ColNames[j])
		}
	}
	a, b, k := p.A.Transpose(p.Rows()), q.A.Transpose(q.Rows()), int32(0)
	nextRowIs := func(i int32, lower, upper scan.Number) bool {
		if k++; int(k) > q.Rows() {
			return false
		}
		index, value := a.Line(int(i))
		otherIndex, otherValue := b.Line(int(k - 1))
		for e, j := range index {
			at, found := slices.BinarySearch(otherIndex, columns[j])
			if !found || !same(scan.Entry(p, i, j, value[e]), scan.Entry(q, k-1, columns[j], otherValue[at])) {
				return false
			}
		}
		return len(index) == len(otherIndex) && same(lower, scan.RowLower(q, k-1)) && same(upper, scan.RowUpper(q, k-1))
	}
	for i := range int32(p.Rows()) {
		var ok bool
		if int(k) < q.Rows() && q.RowNames[k] == names.RowNames[i] {
			ok = nextRowIs(i, scan.RowLower(p, i), scan.RowUpper(p, i))
		} else {
			ok = strings.Contains(warnings, "split") && nextRowIs(i, scan.RowLower(p, i), scan.PlusInf) && nextRowIs(i, scan.MinusInf, scan.RowUpper(p, i))
		}
		if !ok {
			return fmt.Errorf("row %s differs", names.RowNames[i])
		}
	}
	if int(k) != q.Rows() {
		return errors.New("there are more rows")
	}
	return nil
}

// awkwardProblem returns a small problem with any float64, any kind of limit, and names that mean
// something else in some format.
func awkwardProblem(random *rand.Rand) *lp.Problem {
	names := strings.Split("|x|X|y|xy|x1|x2|x10|x_1|xj|e|e1|E5|z|obj|r1|r2|R1|1|1e5|.a|a b|a.b|a/2|a,b|a[1]|a(1,2)|(a|a;|a:b|$a|*a|-|a+b|é|x₁|λ|x⁺|\xff|"+
		"end|End|st|s.t.|bounds|free|inf|inflow|int|bin|sec|max|min|Zmax|and|for|all|subject|to|such|that|s|t|u|RHS|BND|ROWS|ENDATA|MARKER|'MARKER'|"+
		"a//b|a\\b|a#b|a%|a\nb|total|profit|hours|or|must|has|sum|integer|general|problem|multi|"+strings.Repeat("long", 70), "|")
	value := func() float64 {
		switch random.IntN(6) {
		case 0:
			return 0
		case 1:
			return float64(random.IntN(3) - 1)
		case 2:
			return random.NormFloat64()
		case 3:
			return random.NormFloat64() * math.Pow(10, float64(random.IntN(330)-305))
		}
		return float64(random.IntN(4000)-2000) / 100
	}
	limits := func() (lower, upper float64) {
		lower, upper = value(), value()
		switch random.IntN(7) {
		case 0:
			return lower, lower
		case 1, 2:
			return lower, lp.Inf
		case 3:
			return -lp.Inf, upper
		case 4:
			return -lp.Inf, lp.Inf
		}
		return lower, upper
	}
	pick := func() string { return names[random.IntN(len(names))] }
	p := &lp.Problem{Maximize: random.IntN(2) == 0, Offset: value(), Name: pick(), ObjectiveName: pick()}
	for range random.IntN(6) {
		lower, upper := limits()
		p.RowLower, p.RowUpper, p.RowNames = append(p.RowLower, lower), append(p.RowUpper, upper), append(p.RowNames, pick())
	}
	for range random.IntN(6) {
		lower, upper := limits()
		p.ColLower, p.ColUpper, p.ColNames = append(p.ColLower, lower), append(p.ColUpper, upper), append(p.ColNames, pick())
		p.Cost, p.Integer = append(p.Cost, value()), append(p.Integer, random.IntN(4) == 0)
		for _, i := range random.Perm(p.Rows()) {
			if v := value(); v != 0 && random.IntN(3) > 0 {
				p.A.Add(int32(i), v)
			}
		}
		p.A.EndLine()
	}
	return p
}

func TestAwkwardProblemsSurviveEveryFormat(t *testing.T) {
	for _, format := range allFormats {
		failures := 0
		for seed := uint64(0); seed < 3000 && failures < 3; seed++ {
			// A range between numbers of very different size is exact only to 40 digits in MPS.
			if err := roundTrip(awkwardProblem(rand.New(rand.NewPCG(seed, 0))), format, format != MPS); err != nil {
				t.Errorf("seed %d as %v: %v", seed, format, err)
				failures++
			}
		}
	}
}

func TestExactNumbersSurvive(t *testing.T) {
	for text, formats := range map[string][]Format{
		"max 1/3 x - 2/7 y + 1/9 \n 1/7 <= x + 5/3 y <= 2/3 \n -1/3 <= x <= 22/7, y >= 0":       {Textbook},
		"max 0.10000000000000001 x \n 0.1 <= x + y <= 12345678901234567890.5 \n x >= 0, y >= 0": allFormats,
	} {
		f, err := Read(strings.NewReader(text), "model", Options{})
		if err != nil || len(f.Problem.Exact) == 0 {
			t.Fatal("found no exact numbers", err)
		}
		for _, format := range allFormats {
			if err := roundTrip(f.Problem, format, slices.Contains(formats, format)); err != nil {
				t.Errorf("%v: %v", format, err)
			}
		}
	}
}

func TestWriteReportsAFailedWriter(t *testing.T) {
	r, w := io.Pipe()
	r.Close()
	if _, err := Write(w, &lp.Problem{}, MPS); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}
