package simplex

import (
	"math"
	"slices"
	"strconv"

	"github.com/simplex/simplex/internal/lp"
)

// Status is how a solve ended.
type Status int

// The statuses. Optimal, Infeasible and Unbounded are verdicts, and have passed the check. The other
// two come with an error. [Model.SolveInteger] says what an integer search gives and proves.
const (
	Failed     Status = iota // the model was refused, or no answer passed the check
	Optimal                  // gives the objective, values, activities, duals, reduced costs and a basis
	Infeasible               // gives Farkas multipliers
	Unbounded                // gives the values and activities of a feasible point, and a ray
	Stopped                  // gives the objective, values and activities if a feasible point is known
)

// String returns the status in lower case.
func (s Status) String() string {
	return enumName(int(s), "failed", "optimal", "infeasible", "unbounded", "stopped")
}

// BasisStatus says where a variable, or the activity of a constraint, stands in the optimal basis.
type BasisStatus int

// The places in a basis.
const (
	NoBasis      BasisStatus = iota // the solution gives no basis
	Basic                           // determined by the others
	AtLower                         // nonbasic at its lower bound
	AtUpper                         // nonbasic at its upper bound
	NonbasicFree                    // nonbasic at zero, having no bound
)

// String returns "none", "basic", "lower", "upper" or "free".
func (b BasisStatus) String() string {
	return enumName(int(b), "none", "basic", "lower", "upper", "free")
}

func enumName(value int, names ...string) string {
	if value < 0 || value >= len(names) {
		return strconv.Itoa(value)
	}
	return names[value]
}

// Check is what was measured when a verdict was verified on the model.
type Check struct {
	// Passed is true of every verdict, and false when the status is Stopped or Failed.
	Passed bool
	// Primal is the largest relative violation of a bound or constraint, by the point or the ray.
	Primal float64
	// Dual is the largest relative violation by the duals, reduced costs or Farkas multipliers.
	Dual float64
	// Gap is the duality gap of an optimum, relative to 1 + |objective|.
	Gap float64
	// Doubt is almost always empty. Otherwise it says why the verdict, the optimum or its ranges may be
	// wrong although the check passed: settling that in fractions would have taken too long, or the
	// verdict hangs on how the data were rounded. [WithExact] settles it.
	Doubt string
}

// Solution is the outcome of a solve. It does not change when its model does.
//
// A number that the [Status] does not give is NaN. So is any number asked of a variable or constraint
// that belongs to another model or was not in the model at the solve.
type Solution struct {
	Status Status
	// Objective is the value of the objective, its constant included.
	Objective float64
	// Iterations is the number of simplex iterations made.
	Iterations int
	Check      Check
	// Bound is the objective that no point can beat, and Gap is |Objective − Bound| / |Objective|. An optimum
	// gives them, and so does an integer search that was stopped, where either is infinite until it is known.
	Bound, Gap float64
	// Nodes is the number of nodes that an integer search has solved.
	Nodes int
	// StartRejected says that the values of [WithStart] led to no feasible point.
	StartRejected bool

	snapshot
	result                lp.Result
	activity, reducedCost []float64
	sensitivity           *lp.Sensitivity
	exact                 *ExactSolution
	searched              bool // it is the outcome of an integer search
}

// Value returns the value of a variable.
func (s *Solution) Value(v Var) float64 { return number(s.result.X, s.col(v)) }

// Values returns a copy of the values of all variables, by [Var.Index], or nil if there are none.
func (s *Solution) Values() []float64 { return slices.Clone(s.result.X) }

// ReducedCost returns a variable's cost less what it uses of each constraint at that constraint's dual:
// the change of the objective per unit by which the variable is forced up.
func (s *Solution) ReducedCost(v Var) float64 { return number(s.reducedCost, s.col(v)) }

// Activity returns the sum of a constraint's terms.
func (s *Solution) Activity(c Constraint) float64 { return number(s.activity, s.row(c)) }

// Dual returns a constraint's shadow price: the change of the objective per unit by which its
// right-hand side goes up, whether the model minimizes or maximizes.
func (s *Solution) Dual(c Constraint) float64 { return number(s.result.Dual, s.row(c)) }

// Duals returns a copy of the duals of all constraints, by [Constraint.Index], or nil if there are none.
func (s *Solution) Duals() []float64 { return slices.Clone(s.result.Dual) }

// Farkas returns a constraint's weight in the proof that the model is infeasible: positive where its
// lower bound is used, and negative for its upper bound. The constraints so weighted add up to a ≥
// inequality that no point within the bounds of the variables meets. If a variable or constraint has a
// lower bound above its upper bound, that is the proof and every weight is zero.
func (s *Solution) Farkas(c Constraint) float64 { return number(s.result.Farkas, s.row(c)) }

// Ray returns a variable's part in the proof that the model is unbounded: for every t ≥ 0 the point
// Value + t × Ray is feasible, and the objective improves in step with t.
func (s *Solution) Ray(v Var) float64 { return number(s.result.Ray, s.col(v)) }

// VarBasis returns where a variable stands in the optimal basis.
func (s *Solution) VarBasis(v Var) BasisStatus {
	if s.Status != Optimal || s.result.Basis == nil {
		return NoBasis
	}
	return basisStatus(s.result.Basis.Col, s.col(v))
}

// ConstraintBasis returns where a constraint's activity stands in the optimal basis.
func (s *Solution) ConstraintBasis(c Constraint) BasisStatus {
	if s.Status != Optimal || s.result.Basis == nil {
		return NoBasis
	}
	return basisStatus(s.result.Basis.Row, s.row(c))
}

func basisStatus(statuses []lp.BasisStatus, i int) BasisStatus {
	if i < 0 || i >= len(statuses) {
		return NoBasis
	}
	return [...]BasisStatus{lp.Basic: Basic, lp.AtLower: AtLower, lp.AtUpper: AtUpper, lp.Free: NonbasicFree}[statuses[i]]
}

func number(numbers []float64, i int) float64 { return elementOr(numbers, i, math.NaN()) }
