package control

import (
	"fmt"
	"slices"
	"strings"
)

// A Part is a reduction, a separator, a heuristic or another means of the search. None is needed for a right answer.
type Part uint8

// The parts. A success is a change for a reduction, a new cut for a separator, and a better point for a heuristic.
const (
	RowReductions Part = iota
	DualFixing
	Substitution
	ImpliedIntegers
	ParallelRows
	ParallelColumns
	Probing
	CliqueMerging
	Symmetry
	Components
	Restarts
	Divisibility

	ImpliedBoundCuts
	CliqueCuts
	PathCuts
	GomoryCuts
	ZeroHalfCuts
	CutPool
	LateCuts
	TreeCuts

	Rounding
	Diving
	FeasibilityJump
	RapidLearning
	ObjectiveProbing
	RENS
	RINS
	Mutation

	ConflictAnalysis
	ReducedCostFixing
	StrongBranching
	LatticeBranching

	// PartCount is the number of parts.
	PartCount
)

var names = [PartCount]string{
	RowReductions: "row-reductions", DualFixing: "dual-fixing", Substitution: "substitution", ImpliedIntegers: "implied-integers",
	ParallelRows: "parallel-rows", ParallelColumns: "parallel-columns", Probing: "probing", CliqueMerging: "clique-merging",
	Symmetry: "symmetry", Components: "components", Restarts: "restarts", Divisibility: "divisibility",
	ImpliedBoundCuts: "implied-bound-cuts", CliqueCuts: "clique-cuts", PathCuts: "path-cuts", GomoryCuts: "gomory-cuts",
	ZeroHalfCuts: "zero-half-cuts", CutPool: "cut-pool", LateCuts: "late-cuts", TreeCuts: "tree-cuts",
	Rounding: "rounding", Diving: "diving", FeasibilityJump: "feasibility-jump",
	RapidLearning: "rapid-learning", ObjectiveProbing: "objective-probing", RENS: "rens", RINS: "rins", Mutation: "mutation",
	ConflictAnalysis: "conflict-analysis", ReducedCostFixing: "reduced-cost-fixing", StrongBranching: "strong-branching",
	LatticeBranching: "lattice-branching",
}

func (p Part) String() string { return names[p] }

// Parts is a set of parts.
type Parts uint64

const (
	// All is every part.
	All Parts = 1<<PartCount - 1
	// Presolve is the parts that make a smaller problem, and so need all the rows to be known.
	Presolve Parts = 1<<(Restarts+1) - 1
	// DualReductions is those of them that keep only some optimum, and not every feasible point.
	DualReductions Parts = 1<<DualFixing | 1<<ParallelColumns | 1<<Symmetry | 1<<Components
	// Neighbourhoods is the heuristics that run a search of their own.
	Neighbourhoods Parts = 1<<RENS | 1<<RINS | 1<<Mutation
)

// Set returns the set of one part.
func (p Part) Set() Parts { return 1 << p }

// Has reports whether a part is in the set.
func (s Parts) Has(p Part) bool { return s&p.Set() != 0 }

// Names returns the names of all parts.
func Names() []string { return slices.Clone(names[:]) }

// Parse returns the parts that have the given names.
func Parse(list []string) (set Parts, err error) {
	for _, name := range list {
		k := slices.Index(names[:], name)
		if k < 0 {
			return 0, fmt.Errorf("no part is called %q; the parts are %s", name, strings.Join(names[:], ", "))
		}
		set |= Part(k).Set()
	}
	return set, nil
}

// A Tally is what a part has done.
type Tally struct{ Calls, Work, Successes int }

func (t *Tally) add(other Tally) {
	t.Calls += other.Calls
	t.Work += other.Work
	t.Successes += other.Successes
}

// Table has a tally for each part.
type Table [PartCount]Tally

// Add adds the tallies of another thread.
func (t *Table) Add(other *Table) {
	for p := range t {
		t[p].add(other[p])
	}
}
