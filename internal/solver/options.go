package solver

import (
	"log/slog"

	"github.com/simplex/simplex/internal/lp"
)

// Method selects how a problem is solved from scratch.
type Method uint8

// The methods. Auto chooses from the structure of the problem.
const (
	Auto Method = iota
	Dual
	Primal
	Barrier // with a crossover, and the simplex method to finish
)

// Options control one solve. The zero value is the default.
type Options struct {
	Method     Method
	NoPresolve bool
	// Threads is the most cores to use; zero means as many as pay.
	Threads int
	// IterationLimit applies only if LimitIterations is set, so that a limit of zero can be asked for.
	IterationLimit  int
	LimitIterations bool
	// Basis, if not nil, is where to start. Presolve is then skipped.
	Basis *lp.Basis
	// Exact gives the verdict in fractions, and Ranging adds the sensitivity of an optimum.
	Exact, Ranging bool
	// FloatsOnly asks for the first answer that passes the check, or else Failed. Whatever doubt it leaves
	// is not settled, by refinement or in fractions. Exact overrides it.
	FloatsOnly bool
	// Stages, if not nil, is filled in by a solve that goes by way of the barrier method.
	Stages *Stages
	// Log, if not nil, is told the sizes after presolve and each method that starts, perhaps from several goroutines.
	Log *slog.Logger
	// Progress, if not nil, is called every few milliseconds of work, never from two goroutines at once.
	Progress func(lp.Progress)
}
