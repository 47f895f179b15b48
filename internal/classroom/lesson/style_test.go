package lesson_test

import (
	"encoding/json"
	"errors"
	"html"
	"math/big"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/simplex/simplex/internal/classroom/lesson"
	"github.com/simplex/simplex/internal/classroom/tableau"
	"github.com/simplex/simplex/internal/testkit/testenv"
)

type expectation struct{ Status, Objective string }

func expectations(t *testing.T) (expected map[string]expectation) {
	t.Helper()
	data, err := os.ReadFile(testenv.Testdata(t, "textbook", "expected.json"))
	if err == nil {
		err = json.Unmarshal(data, &expected)
	}
	if err != nil || len(expected) == 0 {
		t.Fatal("no expectations", err)
	}
	return expected
}

// told returns what a lesson says was done and found, in words that no style may change.
func told(text string) (story []string) {
	for line := range strings.SplitSeq(text, "\n") {
		claim, _, _ := strings.Cut(line, ": ")
		switch first, _, _ := strings.Cut(line, " "); {
		case strings.HasSuffix(claim, " enters"), strings.HasSuffix(claim, " leaves"), strings.Contains(claim, " has the price "):
			story = append(story, claim)
		case first == "Verdict:", first == "Here", first == "Another", strings.HasPrefix(line, "The optimum is z"):
			story = append(story, line)
		}
	}
	return story
}

func TestEveryStyleTellsTheSamePivotsAndAnswer(t *testing.T) {
	methods := tableau.Methods()
	if testing.Short() {
		methods = methods[:1]
	}
	for name, want := range expectations(t) {
		verdict := "Verdict: " + want.Status
		if want.Status == "optimal" {
			verdict += ", with z = " + want.Objective
		}
		m := textbook(t, name)
		m.ObjectiveName = "z"
		for _, method := range methods {
			e, err := tableau.Explain(t.Context(), m, tableau.Options{Method: method})
			if errors.Is(err, tableau.ErrNotDualFeasible) {
				continue
			} else if err != nil {
				t.Fatal(err)
			}
			var compact []string
			for _, style := range lesson.Styles() {
				story := told(render(t, writeText, lesson.Explain("", e, lesson.Notation{Style: style})))
				if compact == nil {
					compact = story
				}
				if !slices.Equal(story, compact) || story[0] != verdict+"." {
					t.Fatalf("%s by %s in %s: want %s, and\n%q, got\n%q", name, method, style, verdict, compact, story)
				}
			}
		}
	}
}

var (
	tableRow  = regexp.MustCompile(`<tr>.*</tr>`)
	tableCell = regexp.MustCompile(`<t[dh][^>]*>(.*?)</t[dh]>`)
	anyTag    = regexp.MustCompile(`<[^>]*>`)
)

// cellsOf returns the tableau of an exercise as its reader sees it, without spaces.
func cellsOf(question lesson.Section) (rows [][]string) {
	tidy := strings.NewReplacer("−", "-", " ", "", "\u00a0", "")
	for _, row := range tableRow.FindAllString(question.HTML(), -1) {
		var cells []string
		for _, cell := range tableCell.FindAllStringSubmatch(row, -1) {
			cells = append(cells, tidy.Replace(html.UnescapeString(anyTag.ReplaceAllString(cell[1], ""))))
		}
		rows = append(rows, cells)
	}
	return rows
}

func number(t *testing.T, text string) *big.Rat {
	t.Helper()
	v, ok := new(big.Rat).SetString(text)
	if !ok {
		t.Fatalf("%q is no number", text)
	}
	return v
}

// shownRates reads from a tableau of phase II, as a student of the style would, the value of z and its change for
// each unit of a variable.
func shownRates(t *testing.T, style lesson.Style, rows [][]string) (z *big.Rat, rates map[string]*big.Rat) {
	t.Helper()
	rates = map[string]*big.Rat{}
	last := rows[len(rows)-1]
	read := func(heads, row []string, from int, sign int64) {
		for k := from; k < len(row)-2; k++ {
			rates[heads[k]] = new(big.Rat).Mul(number(t, row[k]), big.NewRat(sign, 1))
		}
	}
	end := len(last) - 2
	switch {
	case style == lesson.Dictionary:
		for _, term := range slices.DeleteFunc(last[3:], func(s string) bool { return s == "" }) {
			name := strings.TrimLeft(term, "+-0123456789/")
			coef := strings.TrimSuffix(term, name)
			if len(coef) == 1 {
				coef += "1"
			}
			rates[name] = number(t, coef)
		}
		return number(t, last[2]), rates
	case style == lesson.CjZj:
		zj := rows[len(rows)-2]
		for k := 3; k < end; k++ { // The rows below must follow from the costs and the body.
			sum := new(big.Rat)
			for _, row := range rows[2 : len(rows)-2] {
				sum.Add(sum, new(big.Rat).Mul(number(t, row[2]), number(t, row[k])))
			}
			if net := new(big.Rat).Sub(number(t, rows[0][k]), sum); sum.RatString() != zj[k] || net.RatString() != last[k] {
				t.Errorf("column %d does not add up in %q", k, rows)
			}
		}
		read(rows[1], last, 3, 1)
		return number(t, zj[end]), rates
	case style == lesson.RowZero:
		read(rows[0], rows[1], 3, -1)
		return number(t, rows[1][end]), rates
	case last[1] == "zj-cj":
		read(rows[0], last, 2, -1)
		return number(t, last[end]), rates
	}
	read(rows[0], last, 2, 1)
	return new(big.Rat).Neg(number(t, last[end])), rates
}

// Whatever the signs of a style, its objective row must foretell what the pivot does to z.
func TestEveryStyleForetellsTheNextObjective(t *testing.T) {
	for name := range expectations(t) {
		m := textbook(t, name)
		run := explain(t, m, tableau.Options{Slacks: tableau.NumberedOn}).Runs[0]
		for k, step := range run.Steps {
			if step.Phase == 1 || step.Outcome != tableau.Pivoted {
				continue
			}
			for _, style := range lesson.Styles() {
				z, rates := shownRates(t, style, cellsOf(lesson.Question(run, k, lesson.Notation{Style: style, KeepArtificials: k%2 == 0})))
				next := new(big.Rat).Mul(rates[run.Form.Columns[step.Entering].Name], step.Ratios[step.Row])
				if z.Cmp(m.Objective.At(step.Point)) != 0 || next.Add(next, z).Cmp(m.Objective.At(run.Steps[k+1].Point)) != 0 {
					t.Errorf("%s in %s, step %d: z = %v and then %v", name, style, k+1, z, next)
				}
			}
		}
	}
}

func TestPracticeFollowsTheStyle(t *testing.T) {
	products := explain(t, textbook(t, "two-products"), tableau.Options{Slacks: tableau.NumberedOn}).Runs[0]
	blend := explain(t, textbook(t, "blend"), tableau.Options{}).Runs[0]
	covering := explain(t, textbook(t, "covering"), tableau.Options{Method: tableau.DualSimplex}).Runs[0]
	for _, c := range []struct {
		run               *tableau.Run
		style             lesson.Style
		step, row, column int
		want              string
	}{
		{products, lesson.CjZj, 1, 0, 2, "The entry of x3 in the row cj − zj is -1, so raising it would worsen z. Look for a positive entry."},
		{products, lesson.Dictionary, 1, 0, 2, "The coefficient of x3 in the equation of z is -1, so raising it would worsen z. Look for a positive"},
		{products, lesson.Dictionary, 0, 0, 1, "Right: x2 enters and x3 leaves."},
		{blend, lesson.RowZero, 0, 1, 3, "The entry of s2 in Rw is -1, so raising it would worsen w. Look for a positive entry."},
		{blend, lesson.Dictionary, 1, 1, 3, "The coefficient is 1/3, so x2 does not fall as s2 rises. Only a negative coefficient"},
		{blend, lesson.Compact, 1, 1, 4, "a2 is an artificial that has left the basis."},
		{covering, lesson.Dictionary, 0, 0, 4, "s1 is basic already."},
	} {
		n := lesson.Notation{Style: c.style, KeepArtificials: true}
		if _, got := lesson.Judge(c.run, c.step, c.row, c.column, n); !strings.HasPrefix(got.String(), c.want) {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
	for _, style := range lesson.Styles() {
		question := lesson.Question(products, 0, lesson.Notation{Style: style}).HTML()
		if strings.Contains(question, "pivot") || strings.Contains(question, "ratio") || !strings.Contains(question, `data-row="1" data-column="1"`) {
			t.Errorf("the question in %s is\n%s", style, question)
		}
	}
}
