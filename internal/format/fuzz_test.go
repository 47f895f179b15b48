package format

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/simplex/simplex/internal/lp"
)

func FuzzMPS(f *testing.F) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 5 {
		f.Add([]byte(alignedModel(random)))
	}
	fuzzReader(f, MPS, "model.mps")
}

func FuzzCPLEX(f *testing.F)    { fuzzReader(f, CPLEX, "cplex.lp") }
func FuzzLPSolve(f *testing.F)  { fuzzReader(f, LPSolve, "lp_solve.lp") }
func FuzzTextbook(f *testing.F) { fuzzReader(f, Textbook, ".txt") }

func FuzzDetect(f *testing.F) {
	f.Add([]byte(gzipped(samples[MPS])))
	f.Add([]byte(zstdPacked(samples[CPLEX])))
	f.Add([]byte("\xff\xfem\x00a\x00x\x00 \x00x\x00"))
	fuzzReader(f, Detect, ".lp")
}

// fuzzReader checks that any input is refused with a short message, or gives a sound problem that
// survives being written in every format.
func fuzzReader(f *testing.F, format Format, seeds string) {
	for _, c := range readCases(f) {
		if strings.HasSuffix(c.name, seeds) {
			f.Add([]byte(c.text))
		}
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		file, err := Read(bytes.NewReader(text), "model.lp", Options{Format: format, MaxSize: 1 << 20})
		if err != nil {
			if _, ok := errors.AsType[*Error](err); !ok || len(err.Error()) > 1500 || !utf8.ValidString(err.Error()) || strings.Contains(err.Error(), "%!s(") {
				t.Fatalf("a bad error: %v", err)
			}
			return
		}
		if err := checkSound(file.Problem); err != nil {
			t.Fatal(err)
		}
		if p := file.Problem; !hasHugeLimit(p) {
			for _, format := range allFormats {
				if err := roundTrip(p, format, false); err != nil {
					t.Fatalf("as %v: %v", format, err)
				}
			}
		}
	})
}

func hasHugeLimit(p *lp.Problem) bool {
	for _, limits := range [][]float64{p.RowLower, p.RowUpper} {
		for _, v := range limits {
			if math.Abs(v) >= infinity && !math.IsInf(v, 0) {
				return true
			}
		}
	}
	return false
}

// checkSound reports a breach of what lp.Problem promises.
func checkSound(p *lp.Problem) error {
	finite := func(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }
	limits := func(lower, upper float64) bool { return lower < lp.Inf && upper > -lp.Inf }
	if p.A.Lines() != p.Cols() || len(p.ColNames) != p.Cols() || len(p.RowNames) != p.Rows() || p.Integer != nil && len(p.Integer) != p.Cols() || !finite(p.Offset) {
		return errors.New("the sizes disagree, or the constant is not finite")
	}
	for i := range p.Rows() {
		if !limits(p.RowLower[i], p.RowUpper[i]) {
			return fmt.Errorf("row %d has bad limits", i)
		}
	}
	entries := map[lp.Place]float64{}
	for j := range p.Cols() {
		if !finite(p.Cost[j]) || !limits(p.ColLower[j], p.ColUpper[j]) {
			return fmt.Errorf("column %d has a bad cost or bound", j)
		}
		index, value := p.A.Line(j)
		for k, i := range index {
			at := lp.Place{Field: lp.FieldEntry, Row: i, Col: int32(j)}
			if entries[at] != 0 || value[k] == 0 || !finite(value[k]) {
				return fmt.Errorf("column %d has a bad entry in row %d", j, i)
			}
			entries[at] = value[k]
		}
	}
	for at, exact := range p.Exact {
		if v, _ := exact.Float64(); at.Field == lp.FieldEntry && entries[at] != v || v == 0 || !finite(v) {
			return fmt.Errorf("the exact number at %v is not the one in the model", at)
		}
	}
	return nil
}

// FuzzNumbers holds the quick paths of parsing and arithmetic against math/big.
func FuzzNumbers(f *testing.F) {
	random := rand.New(rand.NewPCG(1, 2))
	decimal := func() string {
		digits := fmt.Sprint(random.Uint64() >> random.IntN(64))
		point := random.IntN(len(digits) + 1)
		return []string{"", "-", "+"}[random.IntN(3)] + digits[:point] + "." + digits[point:] + []string{"", "", "e-7", "E+22", "e-310"}[random.IntN(5)]
	}
	for range 300 {
		f.Add(decimal(), decimal())
	}
	f.Add("0.1", "0.2")
	f.Add("999999999999999", "1.5")
	f.Add("5e-324", "4.9e-324")
	f.Fuzz(func(t *testing.T, first, second string) {
		a, errA := parseNumber([]byte(first))
		b, errB := parseNumber([]byte(second))
		if errA != nil || errB != nil {
			return
		}
		x, okX := new(big.Rat).SetString(strings.NewReplacer("d", "e", "D", "e").Replace(first))
		y, okY := new(big.Rat).SetString(strings.NewReplacer("d", "e", "D", "e").Replace(second))
		if !okX || !okY {
			t.Fatal("took something else for a number")
		}
		for i, c := range []struct {
			got  number
			want *big.Rat
		}{{a, x}, {b, y}, {a.add(b), new(big.Rat).Add(x, y)}, {a.mul(b), new(big.Rat).Mul(x, y)}} {
			if want := fromRat(c.want); c.got.value != want.value || !c.got.equal(want) {
				t.Errorf("result %d is %v, want %v", i, c.got, want)
			}
		}
	})
}
