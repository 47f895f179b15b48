package format

import (
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/simplex/simplex/internal/lp"
)

func TestAwkwardProblemsSurviveATable(t *testing.T) {
	names := strings.Split(`=1+1|-x|@a|+b|'=c|a,"b"|lower|upper|integer|constant|Total|max|min z|<=|1,5|50%|**a**|# a|sep=;|A = [1]|a+b|z|rhs|M| a|-`, "|")
	for seed := range uint64(1500) {
		random := rand.New(rand.NewPCG(seed, 1))
		p := awkwardProblem(random)
		for _, list := range [][]string{p.RowNames, p.ColNames} {
			for k := range list {
				if random.IntN(2) == 0 {
					list[k] = names[random.IntN(len(names))]
				}
			}
		}
		if p.Cols() > 0 {
			if err := roundTrip(p, Table, true); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
		}
	}
}

func TestWhatCannotBeATable(t *testing.T) {
	const side = 20_000
	for want, p := range map[string]*lp.Problem{
		"needs a variable": {},
		"too large":        {Cost: make([]float64, side), RowLower: make([]float64, side)},
	} {
		if _, err := Write(io.Discard, p, Table); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestATableauShowsItsBasis(t *testing.T) {
	for text, want := range map[string][]string{
		// Column x1 is a unit column too.
		"basis x1 x2 s1 s2 rhs\ns1 1 1 1 0 9\ns2 0 1 0 1 4\nz -2 -7 0 0 0":     {"s1", "s2"},
		"s1 s2 x1 x2 rhs\n1 0 1 1 9\n0 1 0 1 4\nz 0 0 -2 -7 0":                 {"s1", "s2"},
		"basis x₁ x₂ s₁ s₂ rhs\nx2 0 1 0 1 4\ns1 1 0 1 -1 5\nz -2 0 0 7 28":    {"x2", "s1"},
		"basis x s a1 rhs\na1 1 0 1 4\ns 1 1 0 6\nz -3 0 0 0\n-w -1 0 0 -4":    {"", "s"},
		"basis x y rhs\nwood 2 4 120\nlabour 2 2 80\nz -3 -4 0":                nil,
		",x,s,,\nmax,1,0,,\nthis is a sheet and shows no basis at all,1,1,=,4": nil,
	} {
		f, err := Read(strings.NewReader("max\n"+text), "model", Options{})
		if err != nil {
			t.Fatal(err)
		}
		if !slices.Equal(f.Basis, want) {
			t.Errorf("the basis is %q, want %q, in\n%s", f.Basis, want, text)
		}
	}
}
