package check

import (
	"strings"
	"testing"

	"github.com/simplex/simplex/internal/lp"
)

func TestInteger(t *testing.T) {
	p := &lp.Problem{Cost: []float64{1, 1}, ColLower: []float64{0, 0}, ColUpper: []float64{1e7, lp.Inf}, Integer: []bool{true, false}}
	p.SetRows([]lp.Row{{Index: []int32{0, 1}, Value: []float64{1e9, 1}, Lower: -lp.Inf, Upper: 2e9}})
	for _, c := range []struct {
		x       []float64
		problem string
	}{
		{[]float64{2, 0}, ""},
		{[]float64{2, 5e-7}, ""},
		{[]float64{2, 0.01}, "above its upper bound"}, // well within the tolerance of a side of 2e9
		{[]float64{5e-10, 0}, "not a whole number"},
		{[]float64{1e7 + 1, 0}, "outside its bounds"},
		{[]float64{1}, "needs a value"},
	} {
		if report := Integer(p, c.x); report.Passed != (c.problem == "") || !strings.Contains(report.Problem, c.problem) {
			t.Errorf("%v: %+v, want %q", c.x, report, c.problem)
		}
	}
}
