package workbench

import (
	"fmt"
	"math/rand/v2"
	"net/url"
	"os"
	"strings"
	"testing"

	"github.com/simplex/simplex/internal/testkit/testenv"
)

// The helpers with capitals also serve the tests in a browser, which are in a package of their own.

func sample(t *testing.T, folder, name string) string {
	t.Helper()
	data, err := os.ReadFile(testenv.Testdata(t, folder, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func Textbook(t *testing.T, name string) string { return sample(t, "textbook", name+".txt") }

// Chain returns a model of n rows and n variables.
func Chain(n int) string {
	var objective, rows strings.Builder
	for j := range n {
		fmt.Fprintf(&objective, " + %d x%d\n", 50+j*j%47, j)
		fmt.Fprintf(&rows, " x%d + 2 x%d >= %d\n", j, (j+1)%n, 100+j%7)
	}
	return "Minimize\n" + objective.String() + "Subject To\n" + rows.String() + "End\n"
}

// SlowModel returns a market split problem, of Cornuéjols and Dawande: equations in binary variables, for which
// branch and bound needs more nodes than a task has time for.
func SlowModel() string {
	const rows, variables = 6, 50
	random := rand.New(rand.NewPCG(1, 2))
	var text strings.Builder
	text.WriteString("Minimize\n")
	for i := range rows {
		fmt.Fprintf(&text, " + over%d + under%d", i, i)
	}
	text.WriteString("\nSubject To\n")
	for i := range rows {
		sum := 0
		for j := range variables {
			a := 1 + random.IntN(99)
			sum += a
			fmt.Fprintf(&text, " + %d x%d", a, j)
		}
		fmt.Fprintf(&text, " - over%d + under%d = %d\n", i, i, sum/2)
	}
	text.WriteString("Binaries\n")
	for j := range variables {
		fmt.Fprintf(&text, " x%d", j)
	}
	return text.String() + "\nEnd\n"
}

// ask runs a task, which the query may follow as in "solve?rule=bland".
func ask(t *testing.T, request, model string) *Reply {
	t.Helper()
	u, err := url.Parse(request)
	if err != nil {
		t.Fatal(err)
	}
	r, err := Do(t.Context(), u.Path, u.Query(), []byte(model))
	if err != nil {
		t.Fatal(err)
	}
	return r
}
