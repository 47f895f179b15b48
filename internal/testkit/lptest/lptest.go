// Package lptest generates linear programs whose answers are known, for tests.
//
// A problem is built backwards from its certificate: first a matrix, a point and multipliers, then
// bounds and costs that make them optimal. The data are small integers, or those times exact scale
// factors, so the known answer carries no rounding error to speak of.
package lptest

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/simplex/simplex/internal/lp"
)

// Kind is a family of problems. Every family mixes both senses and all kinds of bounds and rows.
type Kind int

// The kinds.
const (
	Plain         Kind = iota // has an optimum
	Degenerate                // most bounds are met at the optimum, and most multipliers are zero
	RankDeficient             // some rows and columns are sums of others
	BadlyScaled               // coefficients span twelve orders of magnitude
	Presolvable               // empty, singleton, doubleton, forcing and parallel rows and columns
	Infeasible                // every other seed with the structure of Presolvable
	Unbounded                 // likewise
	NoRows                    // optimal, infeasible or unbounded
	NoColumns                 // optimal or infeasible
)

// Kinds returns all the kinds.
func Kinds() []Kind {
	return []Kind{Plain, Degenerate, RankDeficient, BadlyScaled, Presolvable, Infeasible, Unbounded, NoRows, NoColumns}
}

func (k Kind) String() string {
	return [...]string{
		"Plain", "Degenerate", "RankDeficient", "BadlyScaled", "Presolvable", "Infeasible", "Unbounded", "NoRows", "NoColumns",
	}[k]
}

// Case is a problem with its answer.
type Case struct {
	// Name is the call of Generate that gives this case.
	Name    string
	Problem *lp.Problem
	// Known is the verdict with one certificate of it, and no basis.
	Known lp.Result
}

// objectiveTolerance is how far, relative to 1 + |optimum|, an objective may be from the known one.
// It leaves room for the duality gap of 1e-8 that a verdict may have and for tolerated violations.
const objectiveTolerance = 1e-7

// Compare returns an error if a verdict or its objective differs from the known one. The objective
// counts only for an optimum.
func (c Case) Compare(status lp.Status, objective float64) error {
	if status != c.Known.Status {
		return fmt.Errorf("%s: %v, want %v", c.Name, status, c.Known.Status)
	}
	if status != lp.Optimal {
		return nil
	}
	if want := c.Problem.Objective(c.Known.X); !(math.Abs(objective-want) <= objectiveTolerance*(1+math.Abs(want))) {
		return fmt.Errorf("%s: objective %v, want %v", c.Name, objective, want)
	}
	return nil
}

// Generate returns a problem with about size/2 to size rows, and half to twice size columns. The same
// arguments give the same problem.
func Generate(kind Kind, size int, seed uint64) Case {
	random := rand.New(rand.NewPCG(seed, uint64(kind)<<32|uint64(size)))
	rows, cols := 1+size/2+random.IntN(size/2+1), 1+size/2+random.IntN(3*size/2+1)
	status := lp.Optimal
	switch kind {
	case Infeasible:
		status = lp.Infeasible
	case Unbounded:
		status = lp.Unbounded
	case NoRows:
		rows, status = 0, [...]lp.Status{lp.Optimal, lp.Infeasible, lp.Unbounded}[seed%3]
	case NoColumns:
		cols, status = 0, [...]lp.Status{lp.Optimal, lp.Infeasible}[seed%2]
	}

	d := newDraft(random, rows, cols)
	d.degenerate = kind == Degenerate
	switch {
	case kind == RankDeficient:
		d.addDependencies()
	case kind == Presolvable, (kind == Infeasible || kind == Unbounded) && seed%2 == 1:
		d.addStructure()
	}
	if status == lp.Unbounded {
		d.chooseRay()
	}
	d.surroundOptimum()
	switch {
	case status == lp.Unbounded:
		d.openRay()
	case status == lp.Infeasible && kind == NoRows:
		d.crossBounds()
	case status == lp.Infeasible:
		d.cutOffOptimum()
	}
	if kind == BadlyScaled {
		d.scale()
	}
	c := d.finish(status)
	c.Name = fmt.Sprintf("Generate(%v, %d, %d)", kind, size, seed)
	return c
}
