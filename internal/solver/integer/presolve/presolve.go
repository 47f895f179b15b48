// Package presolve makes an integer program smaller and its relaxation tighter, before it is searched (Achterberg,
// Bixby, Gu, Rothberg and Weninger, 2020). All its rules work on one mutable matrix, each in a file with its undo.
//
// The presolve of linear programs has some rules of the same names. It may be careless, since its answer is checked,
// and it has to restore a basis. Here only a point is restored, but none may be lost. So each row carries a bound on
// the error of its sides, its noise. A rule gives way by the noise, and is refused if it would add much.
//
// A literal is a column or its negative, as in package domain. A rule that works in two directions is written once,
// for a sign that makes the column a literal, or the side of a row an upper one.
package presolve

import (
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/control"
	"github.com/simplex/simplex/internal/solver/integer/domain"
)

// Options control one presolve.
type Options struct {
	// Cutoff is the largest objective that is of interest.
	Cutoff float64
	// Effort scales the work of the rules that search, such as probing. The usual is 1.
	Effort float64
	// Symmetry asks for rows that break symmetry, and Lexicographic for the stronger ones too.
	Symmetry, Lexicographic bool
}

// Reduction is a presolved problem, and the way between its points and those of the original.
type Reduction struct {
	// Problem has the same optimum as the original, if that is within the cutoff.
	Problem *lp.Problem
	// Columns has the original number of each of its columns.
	Columns []int32
	// Implications are what probing has found to follow from the values of its binaries.
	Implications []domain.Implication
	// LeavesSymmetry says that Options.Lexicographic would have added rows.
	LeavesSymmetry bool

	originalColumns int
	history         []step
}

const (
	// mostRounds bounds the rounds of the dearer rules. They also end with one that changes less than leastProgress
	// of the rows and columns. After one that changes less than goodProgress, the next gets half the effort.
	mostRounds, leastProgress, goodProgress = 12, 0.02, 0.1
	// searchEffort is the work, for each nonzero, that such a rule may do in the first round without a success.
	// A small problem counts as having leastSize more, so that all its binaries are probed.
	searchEffort, leastSize = 50, 100_000
)

// Reduce presolves p, which is to be minimized and has whole bounds on its integer columns. It returns nil if p has
// no point within the cutoff.
func Reduce(p *lp.Problem, o Options, meter *control.Meter) *Reduction {
	r := newReducer(p, o.Cutoff, meter)
	r.sweep()
	r.apply(control.ParallelRows, r.mergeParallelRows)
	r.apply(control.ParallelColumns, r.mergeParallelColumns)
	if o.Symmetry {
		r.apply(control.Symmetry, func() { r.breakSymmetry(o.Lexicographic) })
	}
	r.narrowContinuous()
	effort := o.Effort * searchEffort
	for range mostRounds {
		before, size := r.changes, r.size()
		budget := int(effort * float64(size.nonzeros+size.columns+leastSize))
		r.apply(control.Probing, func() { r.probe(budget) })
		r.apply(control.CliqueMerging, func() { r.mergeCliques(budget) })
		if r.changes > before {
			r.apply(control.ParallelRows, r.mergeParallelRows)
			r.apply(control.ParallelColumns, r.mergeParallelColumns)
		}
		progress := float64(r.changes-before) / float64(size.rows+size.columns+1)
		if progress <= leastProgress {
			break
		}
		if progress < goodProgress {
			effort /= 2
		}
	}
	if r.infeasible {
		return nil
	}
	return r.finish()
}

// apply runs a rule that looks at the whole problem, and then draws the consequences.
func (r *reducer) apply(part control.Part, rule func()) {
	r.run(part, rule)
	r.sweep()
}

func (r *reducer) run(part control.Part, rule func()) {
	if r.proceeds() {
		r.meter.Run(part, func() int {
			before := r.changes
			rule()
			return r.changes - before
		})
	}
}

func (r *reducer) proceeds() bool { return !r.infeasible && !r.meter.Stopped() }

// columnRules are the rules that look at one column, in the order in which they are tried.
var columnRules = [...]struct {
	part control.Part
	rule func(*reducer, int32)
}{
	{control.DualFixing, (*reducer).fixByLocks},
	{control.Substitution, (*reducer).substituteColumn},
	{control.ImpliedIntegers, (*reducer).markImpliedInteger},
}

// Long chains of small gains are not worth following. A sweep ends after mostPasses, or with one that takes more than
// freePassWork, and workPerChange for each change.
const mostPasses, freePassWork, workPerChange = 100, control.Millisecond, 50_000

// sweep applies the rules for single rows and columns to those that have changed, until none do.
func (r *reducer) sweep() {
	for pass := 0; pass < mostPasses && r.changedRows.Len()+r.changedColumns.Len() > 0 && r.proceeds(); pass++ {
		work, changes := r.meter.Work, r.changes
		rows := r.changedRows.Take()
		r.run(control.RowReductions, func() { r.eachRow(rows, r.reduceRow) })
		r.run(control.Substitution, func() { r.eachRow(rows, r.substituteDoubleton) })
		columns := r.changedColumns.Take()
		r.eachColumn(columns, r.removeIfFixed)
		for _, c := range columnRules {
			r.run(c.part, func() { r.eachColumn(columns, func(j int32) { c.rule(r, j) }) })
		}
		if r.meter.Work-work > freePassWork+workPerChange*(r.changes-changes) {
			return
		}
	}
}

func (r *reducer) eachRow(rows []int32, rule func(int32)) {
	for _, i := range rows {
		if r.matrix.RowLength(i) >= 0 && r.proceeds() {
			rule(i)
		}
	}
}

func (r *reducer) eachColumn(columns []int32, rule func(int32)) {
	for _, j := range columns {
		if r.matrix.ColumnLength(j) >= 0 && r.proceeds() {
			rule(j)
		}
	}
}
