package engine

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/kernel"
)

// walk takes a Reoptimizer up and down a tree, and has it make a subproblem at every chance.
type walk struct {
	*Reoptimizer
	p      *lp.Problem // with the present bounds
	random *rand.Rand
	saved  []savedNode
}

type savedNode struct {
	checkpoint   *Checkpoint
	lower, upper []float64
}

// newWalk makes a wide problem with rows of all kinds and columns of all widths.
func newWalk(t *testing.T, seed uint64) *walk {
	random := rand.New(rand.NewPCG(seed, 3))
	p := covering(12+random.IntN(30), 300, 3, seed)
	for j := range p.ColUpper {
		p.ColUpper[j] = []float64{1, 1, 1, 7, lp.Inf}[random.IntN(5)]
		p.ColLower[j] = -float64(random.IntN(20) / 19)
	}
	for i := range p.RowUpper {
		p.RowUpper[i] = p.RowLower[i] + []float64{0, 50, lp.Inf}[random.IntN(3)]
	}
	p.Offset = 5
	w := &walk{Reoptimizer: NewReoptimizer(p.Clone()), p: p, random: random}
	if status := w.Polish(nil, Dual); status != lp.Optimal {
		t.Fatal(status)
	}
	w.Perturb(seed)
	w.AllowSubproblems(p.ColLower, p.ColUpper)
	return w
}

func (w *walk) setBounds(j int, lower, upper float64) {
	w.p.ColLower[j], w.p.ColUpper[j] = lower, upper
	w.SetBounds(j, lower, upper)
}

func (w *walk) move() {
	p := w.p
	w.nextNarrowing, w.sifter.rowWork, w.sifter.share = 0, 1<<24*w.random.IntN(2), 0.1
	switch kind := w.random.IntN(12); {
	case kind < 2:
		node := savedNode{&Checkpoint{}, slices.Clone(p.ColLower), slices.Clone(p.ColUpper)}
		w.Save(node.checkpoint)
		w.saved = append(w.saved, node)
	case kind < 4 && len(w.saved) > 0:
		w.saved = w.saved[:1+w.random.IntN(len(w.saved))]
		node := w.saved[len(w.saved)-1]
		w.Restore(node.checkpoint)
		copy(p.ColLower, node.lower)
		copy(p.ColUpper, node.upper)
	case kind == 4 && w.random.IntN(3) == 0:
		statuses := make([]lp.BasisStatus, p.Cols()+p.Rows())
		for j := range statuses {
			statuses[j] = w.Status(j)
		}
		w.Load(statuses, false)
		w.saved = nil
	case kind == 5:
		for range 1 + w.random.IntN(2)*150 {
			w.setBounds(w.random.IntN(p.Cols()), 0, float64(1+w.random.IntN(9)))
		}
	default:
		for range 1 + w.random.IntN(2)*120 {
			if j, v := w.random.IntN(p.Cols()), float64(w.random.IntN(40)/39); p.ColLower[j] <= v && v <= p.ColUpper[j] {
				w.setBounds(j, v, v)
			}
		}
		w.Narrow()
	}
}

// Whatever is left out, the bound, the point, the duals and the verdict are those of the whole problem.
func TestSubproblemsAgreeWithColdSolves(t *testing.T) {
	seen := map[string]int{}
	for seed := range uint64(20) {
		w := newWalk(t, seed)
		for step := range 80 {
			w.move()
			p, optimum, wasSifting := w.p, lp.Inf, len(w.sifted) > 0
			if cold := solveChecked(t, New(p, Settings{}), p, Dual); cold.Status == lp.Optimal {
				optimum = p.Objective(cold.X)
			}
			if w.Solve(lp.Inf, 2); w.Bound() > optimum+1e-7 {
				t.Fatalf("seed %d, step %d: an early bound of %v, above %v", seed, step, w.Bound(), optimum)
			}
			status := w.Solve(lp.Inf, math.MaxInt)
			seen["a missed column"] += kernel.One(wasSifting && len(w.sifted) == 0)
			if status == lp.Optimal && w.Bound() < optimum-1e-3 { // costs have been shifted
				status = w.Polish(nil, Primal)
			}
			if (status == lp.Infeasible) != (optimum == lp.Inf) || status == lp.Optimal && math.Abs(w.Bound()-optimum) > 1e-3 {
				t.Fatalf("seed %d, step %d: %v with a bound of %v, but the optimum is %v", seed, step, status, w.Bound(), optimum)
			}
			if status == lp.Optimal {
				w.checkOptimum(t, optimum)
			}
			seen["sifting"] += kernel.One(len(w.sifted) > 0)
			seen["a row left out"] += kernel.One(w.e.m < p.Rows())
			seen["a tableau"] += kernel.One(w.onTableau && w.outer != nil)
			seen["nesting"] += kernel.One(w.outer != nil && w.outer.outer != nil)
			seen["no point"] += kernel.One(status == lp.Infeasible && w.outer != nil)
		}
	}
	for what, count := range seen {
		if count == 0 {
			t.Errorf("%s never came up", what)
		}
	}
}

func (w *walk) checkOptimum(t *testing.T, optimum float64) {
	t.Helper()
	p, x, y := w.p, slices.Clone(w.p.ColLower), make([]float64, w.p.Rows())
	w.Point(x)
	for i, row := range p.RowList() {
		if activity := row.Activity(x); activity < row.Lower-1e-6 || activity > row.Upper+1e-6 {
			t.Fatalf("row %d is at %v, outside [%v, %v]", i, activity, row.Lower, row.Upper)
		}
	}
	if math.Abs(p.Objective(x)-optimum) > 1e-3 {
		t.Fatalf("the point has the objective %v, not %v", p.Objective(x), optimum)
	}
	w.Multipliers(lp.Optimal, y)
	for j, cost := range p.Cost {
		if want := cost - p.A.Dot(j, y); p.ColLower[j] < p.ColUpper[j] && math.Abs(w.ReducedCost(j)-want) > 1e-7 {
			t.Fatalf("column %d has the reduced cost %v, but the duals give %v", j, w.ReducedCost(j), want)
		}
	}
}
