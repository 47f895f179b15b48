package integer

import (
	"fmt"
	"math"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/domain"
)

// An Audit follows a known optimum through the main search, since a wrong cut or reduction would otherwise show
// only as a slightly worse answer. Until a point as good has been found, nothing may lose the optimum. Dual
// reductions may keep another instead, so they have to be off.
type Audit struct {
	X []float64
	// Lost is told what has lost it.
	Lost func(what string)
}

// auditor is an Audit, or nil where there is nothing to follow.
type auditor struct{ *Audit }

func (t *thread) audit(sc *scope) auditor {
	a := t.options.Audit
	if a == nil || sc.depth > 0 {
		return auditor{}
	}
	objective := t.problem.Sign() * t.problem.Objective(a.X)
	if t.best.objective <= objective+10*max(absoluteGap, relativeGap*math.Abs(objective)) {
		return auditor{}
	}
	return auditor{a}
}

func (a auditor) project(s *stage) []float64 {
	x := make([]float64, s.Cols())
	for j, given := range s.origin {
		x[j] = a.X[given]
	}
	return x
}

// auditTolerance is relative to the terms of a row, and allows for the digits of the known point.
const auditTolerance = 1e-6

func (a auditor) row(row *lp.Row, x []float64, what string) {
	size := 1.0
	for k, j := range row.Index {
		size += math.Abs(row.Value[k] * x[j])
	}
	if activity := row.Activity(x); max(row.Lower-activity, activity-row.Upper) > auditTolerance*size {
		a.Lost(fmt.Sprintf("%s, with an activity of %g outside [%g, %g]", what, activity, row.Lower, row.Upper))
	}
}

func (a auditor) bounds(x []float64, of func(j int) (lower, upper float64), what string) {
	for j := range x {
		lower, upper := of(j)
		a.row(&lp.Row{Index: []int32{int32(j)}, Value: []float64{1}, Lower: lower, Upper: upper}, x, what)
	}
}

func (a auditor) stage(s *stage) {
	if a.Audit == nil {
		return
	}
	if s == nil {
		a.Lost("presolve, which found no point")
		return
	}
	x := a.project(s)
	a.bounds(x, func(j int) (float64, float64) { return s.ColLower[j], s.ColUpper[j] }, "a bound from presolve")
	for _, row := range s.RowList() {
		a.row(&row, x, "a row from presolve")
	}
}

func (a auditor) cuts(w *worker, cuts []*lp.Row) {
	if a.Audit != nil {
		x := a.project(w.stage)
		a.bounds(x, w.d.Global, "a global bound")
		for _, cut := range cuts {
			a.row(cut, x, "a cut")
		}
	}
}

// isIn reports whether the decisions of a node keep the optimum.
func (a auditor) isIn(w *worker, n *node) bool {
	if a.Audit == nil {
		return false
	}
	for ; n.parent != nil; n = n.parent {
		if (domain.Bound{Literal: w.givenLiteral(n.decision.Literal), Value: n.decision.Value}).Violation(a.X) > 0.5 {
			return false
		}
	}
	return true
}

// node checks the bounds of a node that has been branched on.
func (a auditor) node(w *worker, n *node) {
	if a.isIn(w, n) {
		a.bounds(a.project(w.stage), func(j int) (float64, float64) { return w.d.Lower(j), w.d.Upper(j) }, "a bound at a node")
	}
}

func (a auditor) nodeLost(w *worker, n *node, by string) {
	if a.isIn(w, n) {
		a.Lost(fmt.Sprintf("pruning by %s at depth %d", by, n.depth))
	}
}
