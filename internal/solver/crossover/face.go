package crossover

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/simplex/simplex/internal/solver/standard"
)

// Where very many points are optimal, the barrier method ends in the middle of their face, and nearly every variable
// has to be pushed. It can then be quicker to solve a second problem: any point of that face, at random costs. Its
// optimum is a vertex, so few pushes are left (Ge, Wang, Xiong and Ye 2021).

// A Solver solves that second problem.
type Solver struct {
	// Solve returns a point near the optimum of a form, or nil.
	Solve func(*standard.Form) *standard.Point
	// Work is what that is expected to take.
	Work int
}

// trialShare is the share of the solver's work that goes into pushes before their pace is trusted.
const trialShare = 1.0 / 16

// beats reports whether the solver would be quicker than the pushes that are left, at the pace of those done.
func (s Solver) beats(work, done, left int) bool {
	return float64(work) > trialShare*float64(s.Work) && float64(work)*float64(left) > float64(s.Work)*float64(done)
}

// moveToCorner moves the point near a vertex of its face, and reports whether it could.
func (c *crossover) moveToCorner(s Solver) bool {
	face := *c.Form
	face.CostUnit, face.Offset = 0, c.objective // the true objective is the same all over it
	face.Cost, face.Lower, face.Upper = make([]float64, len(c.Value)), slices.Clone(c.Value), slices.Clone(c.Value)
	random := rand.New(rand.NewPCG(1, 1)) //nolint:gosec // A run must repeat.
	for j := range int32(len(c.Value)) {
		if c.isInside(j) {
			face.Lower[j], face.Upper[j] = c.Lower[j], c.Upper[j]
			if goal := c.nearerBound(j); goal == c.Lower[j] || goal == c.Upper[j] {
				face.Cost[j] = math.Copysign(1+random.Float64(), c.Value[j]-goal)
			}
		}
	}
	corner := s.Solve(&face)
	if corner == nil {
		return false
	}
	for j := range int32(len(c.Value)) {
		if c.isInside(j) {
			c.Value[j], c.Weight[j] = corner.Value[j], corner.Weight[j]
		} else {
			c.Weight[j] = min(c.Weight[j], 1)
		}
	}
	return true
}
