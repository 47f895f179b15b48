package mps

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/simplex/simplex/internal/format/scan"
)

// alignedModel returns a random model in the fixed layout, with repeats and now and then a stray byte.
func alignedModel(random *rand.Rand) string {
	pick := func(words ...string) string { return words[random.IntN(len(words))] }
	row := func() string { return pick("cost", "spare", "a", "b", "c", "d", "e", "f", "12345678", "é") }
	column := func(j int) string { return []string{"x", "y1", "eightlet", "*z", "RHS", "1"}[j%6] }
	value := func() string {
		return fmt.Sprintf(pick("%12s", "%12s", "%-12s"), pick("1.", "-1.", "0", "-0.", "+.5", "123456.78901", "1e-3", "2D2", "7", "-12"))
	}
	var b strings.Builder
	end := pick("\n", "\n", "\r\n", "   \n")
	for k := range 18 {
		fmt.Fprintf(&b, "    %-8s  %-8s  %s", column(k/3+random.IntN(20)/19), row(), value())
		if random.IntN(2) == 0 {
			fmt.Fprintf(&b, "   %-8s  %s", row(), value())
		}
		b.WriteString(end)
	}
	b.WriteString("BOUNDS\n")
	for range 10 {
		fmt.Fprintf(&b, " %s %-8s  %-8s  %s%s", pick("UP", "LO", "FX", "MI", "UI"), pick("B", "B", "B", "C"), column(random.IntN(6)), value(), end)
	}
	body := []byte(b.String())
	for range random.IntN(3) {
		body[random.IntN(len(body))] = pick(" ", "\n", "\r", "\t", "1", "e", "-", "$")[0]
	}
	return "ROWS\n N  cost\n N  spare\n L  a\n G  b\n E  c\n L  d\n L  e\n L  f\n L  12345678\n L  é\nCOLUMNS\n" + string(body) + "\nENDATA\n"
}

// TestAlignedLinesReadAsOthers holds the loops for aligned lines against readLine alone.
func TestAlignedLinesReadAsOthers(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	taken := 0
	for range 5000 {
		text := alignedModel(random)
		var results [2]string
		for i := range results {
			src, err := scan.Open(t.Context(), strings.NewReader(text), "m", 0)
			if err != nil {
				t.Fatal(err)
			}
			r := newReader(src)
			f, err := r.read(func() {
				if before := r.number; i == 1 {
					r.readAligned()
					taken += r.number - before
				}
			})
			if results[i] = fmt.Sprint(err); err == nil {
				results[i] = fmt.Sprint(*f.Problem, f.Notes)
			}
		}
		if results[0] != results[1] {
			t.Fatalf("%s\n got %s\nwant %s", text, results[1], results[0])
		}
	}
	if taken < 20000 {
		t.Errorf("only %d lines were taken as aligned", taken)
	}
}
