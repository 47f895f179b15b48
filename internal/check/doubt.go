package check

// The tolerances let two kinds of false proof through. Being absolute, they take a probability of 1e-13 for
// zero. And where large terms cancel, a real violation is no larger than the rounding errors. So each
// violation is also judged against the terms of its own sum, and the rounding errors against the optimum.

import (
	"fmt"
	"math"

	"github.com/simplex/simplex/internal/lp"
)

const (
	// roundingShare is the share of the magnitudes of its terms by which rounding may leave a sum wrong.
	roundingShare = 64 * epsilon
	// certainShare is the share of its own size by which a conclusive optimum may be uncertain, to first
	// order. It is far below the 1e-6 that is promised, since terms that cancel so much are also the sign of
	// an ill-conditioned basis, for which the first order says little.
	certainShare = 1e-9
)

// doubts is what may keep a proof that passes from being conclusive.
type doubts struct {
	// suspected is the violation that is the largest share of its own terms, if any is beyond rounding.
	suspected struct {
		kind        kind
		index       int
		fault       string
		size, share float64
	}
	// uncertainty is how far the residuals and the rounding errors could move the objective.
	objective, uncertainty float64
	// close says that the proof needs some sum to be zero that is so only within its error.
	close bool
}

// suspect weighs a violation against the magnitudes of the terms that it comes from.
func (c *checker) suspect(k kind, i int, fault string, violation, terms float64) {
	share := violation / max(terms, violation)
	if s := &c.suspected; share > max(roundingShare, s.share) {
		s.kind, s.index, s.fault, s.size, s.share = k, i, fault, violation, share
	}
}

// describeDoubt completes the report of a proof that has passed.
func (c *checker) describeDoubt() {
	r := &c.report
	switch s := c.suspected; {
	case s.share > 0:
		r.Doubt = fmt.Sprintf("%s %s %.2g, which is more than rounding explains", c.name(s.kind, s.index), s.fault, s.size)
	case c.close:
		r.Doubt, r.Sensitive = "the proof rests on terms that cancel only to within their rounding errors", true
	case max(r.Primal, r.Dual) > feasibilityTolerance || c.uncertainty > certainShare*math.Abs(c.objective):
		r.Doubt, r.Sensitive = "large terms cancel, and their rounding errors could hide another answer", true
	}
}

// ReducedCost returns the reduced cost of column j under the duals y, how much of it rounding explains, and whether
// it is in doubt for having the wrong sign by more than that.
func ReducedCost(p *lp.Problem, j int, y []float64) (d, rounding float64, doubted bool) {
	sum := reducedCost(p, j, y)
	d, rounding = sum.value, roundingShare*(sum.magnitude+math.Abs(p.Cost[j]))
	return d, rounding, math.Abs(d) > rounding && !finite(side(p.Sign()*d, p.ColLower[j], p.ColUpper[j]))
}
