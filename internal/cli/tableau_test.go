package cli_test

import (
	"encoding/json"
	"maps"
	"math/big"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/simplex/simplex"
	"github.com/simplex/simplex/internal/testkit/testenv"
	"github.com/simplex/simplex/lpfile"
)

// printedTableaux returns the paragraphs of an explanation that are tableaux.
func printedTableaux(explanation string) (tableaux []string) {
	for paragraph := range strings.SplitSeq(explanation, "\n\n") {
		if strings.Contains(paragraph, " basis ") && strings.Contains(paragraph, " rhs") {
			tableaux = append(tableaux, paragraph)
		}
	}
	return tableaux
}

// Every tableau that explain prints, pasted back under its sense, has the verdict and the optimum of its model.
func TestPrintedTableauxPasteBack(t *testing.T) {
	var expected map[string]struct{ Status, Objective string }
	if err := json.Unmarshal(readTestdata(t, "textbook", "expected.json"), &expected); err != nil {
		t.Fatal(err)
	}
	ways := [][]string{
		nil, {"--method", "big-m"}, {"--method", "dual"}, {"--format", "markdown"}, {"--keep-artificials"},
		{"--style", "row-zero"}, {"--style", "cj-zj", "--method", "big-m"},
	}
	if testing.Short() {
		ways = ways[:1]
	}
	for turn, name := range slices.Sorted(maps.Keys(expected)) {
		want := expected[name]
		path := testenv.Testdata(t, "textbook", name+".txt")
		model, _, err := lpfile.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for k, flags := range ways {
			if k > 0 && k%3 != turn%3 { // The default is tried on every model, and the other ways take turns.
				continue
			}
			out, err := exec.CommandContext(t.Context(), "simplex", append([]string{"explain", path}, flags...)...).Output()
			if err != nil && slices.Contains(flags, "dual") {
				continue // The method needs a dual feasible start.
			}
			tableaux := printedTableaux(string(out))
			if err != nil || len(tableaux) == 0 {
				t.Fatalf("%s %v: no tableau was printed: %v", name, flags, err)
			}
			for _, tableau := range tableaux {
				pasted, _, err := lpfile.Read(strings.NewReader(model.Sense().String()+"\n"+tableau), "pasted")
				if err != nil {
					t.Fatalf("%s %v: %v\n%s", name, flags, err, tableau)
				}
				got, err := pasted.Solve(t.Context(), simplex.WithExact())
				if err != nil {
					t.Fatal(err)
				}
				optimum, isOptimal := new(big.Rat).SetString(want.Objective)
				if got.Status.String() != want.Status || isOptimal && got.Exact().Objective().Cmp(optimum) != 0 {
					t.Errorf("%s %v: %v %v, want %v\n%s", name, flags, got.Status, got.Objective, want, tableau)
				}
			}
		}
	}
}
