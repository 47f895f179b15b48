package lp

import "slices"

// Status is how a solve ended.
type Status uint8

// The ways in which a solve can end. The zero Status is no verdict.
const (
	Failed Status = iota
	Optimal
	Infeasible
	Unbounded
	Stopped
)

// String returns the status in lower case.
func (s Status) String() string {
	return [...]string{"failed", "optimal", "infeasible", "unbounded", "stopped"}[s]
}

// BasisStatus says where a variable, or the activity of a row, stands in a basis.
type BasisStatus uint8

// The statuses in a basis.
const (
	Basic   BasisStatus = iota
	AtLower             // nonbasic at its lower bound
	AtUpper             // nonbasic at its upper bound
	Free                // nonbasic at zero, having no bound
)

// String returns the status in lower case.
func (s BasisStatus) String() string { return [...]string{"basic", "lower", "upper", "free"}[s] }

// Basis gives the status of every column and row. As many are Basic as there are rows.
type Basis struct {
	Col, Row []BasisStatus
}

// Clone returns a copy that shares no memory with b.
func (b Basis) Clone() Basis { return Basis{slices.Clone(b.Col), slices.Clone(b.Row)} }

// Result is a verdict on a Problem with its certificate. A slice that the status does not give is nil.
type Result struct {
	Status     Status
	Iterations int
	// Work is what the methods have counted in floating point. A million units take about a millisecond.
	Work int

	// X is the optimum, or the feasible point from which Ray starts. After Stopped it is the point
	// reached if that is known to be feasible.
	X []float64
	// Remainder is what the rounding of X takes from an optimum, where refinement has found that out: the
	// optimum is the objective at X plus Remainder.
	Remainder float64
	// Dual is, for each row, the change of the objective, in the problem's own sense, per unit of
	// right-hand side. The reduced costs are Cost − AᵀDual.
	Dual []float64
	// Farkas weights the rows of an infeasible problem: positive where the lower side is used and
	// negative for the upper side. It is all zero where crossed bounds are the proof.
	Farkas []float64
	// Ray is a direction in which X stays feasible while the objective improves without end.
	Ray []float64

	// Basis is the last basis: always given with Optimal, and otherwise when it is known.
	Basis *Basis
}

// Progress is a glimpse of a running solve.
type Progress struct {
	Iterations int
	// Objective is that of the current basis, in the problem's own sense. It is an estimate, and
	// NaN in a phase that has another objective.
	Objective float64
	// Infeasibilities counts the variables that keep the current basis from being optimal.
	Infeasibilities int
}
