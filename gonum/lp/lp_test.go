package lp_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	gonum "gonum.org/v1/gonum/optimize/convex/lp"

	"github.com/simplex/simplex"
	"github.com/simplex/simplex/gonum/lp"
	"github.com/simplex/simplex/internal/check"
	data "github.com/simplex/simplex/internal/lp"
)

// These compile only while the signatures are gonum's.
var (
	solvers = [...]func([]float64, mat.Matrix, []float64, float64, []int) (float64, []float64, error){lp.Simplex, gonum.Simplex}
	_       = [...]func([]float64, mat.Matrix, []float64, mat.Matrix, []float64) ([]float64, *mat.Dense, []float64){lp.Convert, gonum.Convert}
)

// gonumTolerance keeps gonum from cycling on rounding noise, as it can with a tolerance of zero.
const gonumTolerance = 1e-10

// A standard is the problem of minimizing c·x subject to a·x = b and x ≥ 0.
type standard struct {
	c, b []float64
	a    *mat.Dense
}

func normals(random *rand.Rand, n int, density float64) []float64 {
	v := make([]float64, n)
	for i := range v {
		if random.Float64() < density {
			v[i] = random.NormFloat64()
		}
	}
	return v
}

// anyVerdict returns a problem that may be optimal, infeasible or unbounded.
func anyVerdict(random *rand.Rand, rows, cols int, density float64) standard {
	return standard{normals(random, cols, 1), normals(random, rows, 1), mat.NewDense(rows, cols, normals(random, rows*cols, density))}
}

// withOptimum returns a problem that is built around a feasible point and feasible duals.
func withOptimum(random *rand.Rand, rows, cols int, density float64) standard {
	s := anyVerdict(random, rows, cols, density)
	for j := range cols {
		s.a.Set(j%rows, j, 1+random.Float64())
	}
	x := make([]float64, cols)
	mat.NewVecDense(cols, s.c).MulVec(s.a.T(), mat.NewVecDense(rows, normals(random, rows, 1)))
	for j := range x {
		x[j] = random.Float64()
		s.c[j] += random.Float64()
	}
	mat.NewVecDense(rows, s.b).MulVec(s.a, mat.NewVecDense(cols, x))
	return s
}

func (s standard) problem() *data.Problem {
	n := len(s.c)
	p := &data.Problem{
		Cost: s.c, ColLower: make([]float64, n), ColUpper: slices.Repeat([]float64{data.Inf}, n), RowLower: s.b, RowUpper: s.b,
	}
	for j := range n {
		for i, v := range mat.Col(nil, j, s.a) {
			if v != 0 {
				p.A.Add(int32(i), v)
			}
		}
		p.A.EndLine()
	}
	return p
}

// exactly returns the error that the problem deserves, as decided in rational numbers.
func (s standard) exactly(t *testing.T) error {
	sol, err := (*simplex.Model)(data.NewModel(s.problem())).Solve(t.Context(), simplex.WithExact())
	if err != nil {
		t.Fatal(err)
	}
	return map[simplex.Status]error{simplex.Infeasible: lp.ErrInfeasible, simplex.Unbounded: lp.ErrUnbounded}[sol.Status]
}

// Gonum gives no certificates. Its optimum counts if its point passes the check, and its other verdicts
// count if exact arithmetic bears them out.
func TestAgreesWithGonum(t *testing.T) {
	compared := map[error]int{}
	for seed := range uint64(3000) {
		random := rand.New(rand.NewPCG(seed, 1))
		rows := 1 + random.IntN(15)
		generate := [...]func(*rand.Rand, int, int, float64) standard{anyVerdict, anyVerdict, withOptimum}[seed%3]
		s := generate(random, rows, rows+random.IntN(2*rows+1), 0.4+0.6*random.Float64())

		got, x, err := lp.Simplex(s.c, s.a, s.b, gonumTolerance, nil)
		if err == nil && (!check.Feasible(s.problem(), x) || !near(got, floats.Dot(s.c, x))) {
			t.Errorf("seed %d: %v at %v is not a feasible point with its objective", seed, got, x)
		}
		want, theirX, theirErr := gonum.Simplex(s.c, s.a, s.b, gonumTolerance, nil)
		if theirErr == nil && !check.Feasible(s.problem(), theirX) || theirErr != nil && !errors.Is(theirErr, s.exactly(t)) {
			if !errors.Is(err, s.exactly(t)) {
				t.Errorf("seed %d: got %v, want %v", seed, err, s.exactly(t))
			}
			continue
		}
		compared[theirErr]++
		if !errors.Is(err, theirErr) || !near(got, want) || (x == nil) != (theirX == nil) {
			t.Errorf("seed %d: got %v, %v, but gonum has %v, %v", seed, got, err, want, theirErr)
		}
	}
	t.Log(compared)
	for _, verdict := range []error{nil, lp.ErrInfeasible, lp.ErrUnbounded} {
		if compared[verdict] < 200 {
			t.Errorf("only %d comparisons had the error %v", compared[verdict], verdict)
		}
	}
}

func near(a, b float64) bool {
	return a == b || math.IsNaN(a) && math.IsNaN(b) || !math.IsInf(b, 0) && math.Abs(a-b) <= 1e-8*(1+math.Abs(b))
}

func gonumRefuses(s standard) (refuses bool) {
	defer func() { refuses = refuses || recover() != nil }()
	_, _, err := gonum.Simplex(s.c, s.a, s.b, gonumTolerance, nil)
	return err != nil
}

func TestSolvesWhatGonumRefuses(t *testing.T) {
	for name, c := range map[string]struct {
		standard
		x []float64
	}{
		"dependent rows": {standard{[]float64{1, 2, 3}, []float64{4, 8}, mat.NewDense(2, 3, []float64{1, 1, 1, 2, 2, 2})}, []float64{4, 0, 0}},
		"zero row":       {standard{[]float64{2, 1, 3}, []float64{4, 0}, mat.NewDense(2, 3, []float64{1, 1, 1, 0, 0, 0})}, []float64{0, 4, 0}},
		"zero column":    {standard{[]float64{2, 1, 3}, []float64{4}, mat.NewDense(1, 3, []float64{1, 0, 1})}, []float64{4, 0, 0}},
		"more rows":      {standard{[]float64{1, 1}, []float64{3, 1, 2}, mat.NewDense(3, 2, []float64{1, 1, 1, -1, 1, 0})}, []float64{2, 1}},
	} {
		if !gonumRefuses(c.standard) {
			t.Errorf("%s: gonum solves it too", name)
		}
		got, x, err := lp.Simplex(c.c, c.a, c.b, 0, nil)
		if err != nil || !floats.EqualApprox(x, c.x, 1e-12) || !near(got, floats.Dot(c.c, c.x)) {
			t.Errorf("%s: got %v at %v, %v; want %v", name, got, x, err, c.x)
		}
	}
}

func TestAnyInitialBasisWillDo(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 2))
		s := withOptimum(random, 6, 12, 0.5)
		basic := make([]int, 6)
		for i := range basic {
			basic[i] = random.IntN(12)
		}
		want, _, _ := lp.Simplex(s.c, s.a, s.b, 0, nil)
		if got, _, err := lp.Simplex(s.c, s.a, s.b, 0, basic); err != nil || !near(got, want) {
			t.Errorf("seed %d: got %v, %v from %v; want %v", seed, got, err, basic, want)
		}
	}
}

func TestOptimalInitialBasisIsKept(t *testing.T) {
	for j := range 3 {
		if _, x, err := lp.Simplex([]float64{1, 1, 1}, mat.NewDense(1, 3, []float64{1, 1, 1}), []float64{5}, 0, []int{j}); err != nil || x[j] != 5 {
			t.Errorf("from column %d: got %v, %v", j, x, err)
		}
	}
}

func TestKindsOfMatrix(t *testing.T) {
	band := mat.NewBandDense(2, 3, 0, 1, []float64{1, 2, 3, 4})
	wide := mat.NewDense(3, 4, []float64{9, 9, 9, 9, 9, 1, 2, 0, 9, 0, 3, 4})
	for _, a := range []mat.Matrix{band, mat.DenseCopyOf(band), mat.DenseCopyOf(band.T()).T(), wide.Slice(1, 3, 1, 4), struct{ mat.Matrix }{band}} {
		if _, x, err := lp.Simplex([]float64{1, 1, 1}, a, []float64{4, 10}, 0, nil); err != nil || !floats.EqualApprox(x, []float64{0, 2, 1}, 1e-12) {
			t.Errorf("%T: got %v, %v", a, x, err)
		}
	}
}

func TestBadInputIsAnError(t *testing.T) {
	two, a := []float64{1, 1}, mat.NewDense(2, 2, []float64{1, 0, 0, 1})
	for _, c := range []struct {
		c, b  []float64
		a     mat.Matrix
		basic []int
		want  string
	}{
		{two, two, nil, nil, "A is nil"},
		{two, two, (*mat.Dense)(nil), nil, "A is nil"},
		{two[:1], two, a, nil, "c has 1"},
		{two, nil, a, nil, "b has 0"},
		{two, two, a, []int{0}, "initialBasic has 1"},
		{two, two, a, []int{0, 2}, "initialBasic holds 2"},
		{two, two, a, []int{-1, 0}, "initialBasic holds -1"},
		{[]float64{1, math.NaN()}, two, a, nil, "variable #1: the cost is NaN"},
		{two, []float64{math.Inf(1), 1}, a, nil, "constraint #0"},
		{two, []float64{1, -1e30}, a, nil, "constraint #1"},
		{two, two, mat.NewDense(2, 2, []float64{1, math.NaN(), 0, 1}), nil, "variable #1: the coefficient for constraint #0 is NaN"},
	} {
		got, x, err := lp.Simplex(c.c, c.a, c.b, 0, c.basic)
		if !errors.Is(err, simplex.ErrInvalidModel) || !strings.Contains(err.Error(), c.want) || !math.IsNaN(got) || x != nil {
			t.Errorf("got %v, %v, %v; want an error with %q", got, x, err, c.want)
		}
	}
}

// BenchmarkBesideGonum gives both the same problems: twice as many columns as rows, and about ten
// nonzeros in a column, so that the small ones are dense. Small sizes take several problems in turn.
func BenchmarkBesideGonum(b *testing.B) {
	for _, rows := range []int{5, 10, 20, 50, 100, 200, 500} {
		problems := make([]standard, max(1, 100/rows))
		for k := range problems {
			problems[k] = withOptimum(rand.New(rand.NewPCG(uint64(k), 3)), rows, 2*rows, 10/float64(rows))
		}
		for k, name := range []string{"simplex", "gonum"} {
			b.Run(fmt.Sprintf("rows=%d/%s", rows, name), func(b *testing.B) {
				for turn := 0; b.Loop(); turn++ {
					s := problems[turn%len(problems)]
					if _, _, err := solvers[k](s.c, s.a, s.b, gonumTolerance, nil); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
