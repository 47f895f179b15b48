package integer

import (
	"slices"

	"github.com/simplex/simplex/internal/solver/integer/domain"
)

// pseudocosts record what raising each literal has done so far. They go by the literals of the problem as given,
// so they outlast a restart.
type pseudocosts struct {
	of      []record
	overall record
	// news are the observations that the other threads have not seen, if shared is set.
	news   []observation
	shared bool
}

// record sums up some observations.
type record struct {
	gain, inferences      float64
	gains, visits, losses float32
}

// An observation is of one raising of a literal.
type observation struct {
	literal    domain.Literal
	inferences int32
	gain       float64 // of the objective, for each unit; negative if not known
	lost       bool    // the node was pruned
}

func newPseudocosts(columns int) *pseudocosts { return &pseudocosts{of: make([]record, 2*columns)} }

func (p *pseudocosts) clone() *pseudocosts {
	return &pseudocosts{of: slices.Clone(p.of), overall: p.overall}
}

func (p *pseudocosts) observe(o observation) {
	p.add(o)
	if p.shared {
		p.news = append(p.news, o)
	}
}

func (p *pseudocosts) add(o observation) {
	p.of[o.literal].add(o)
	p.overall.add(o)
}

func (r *record) add(o observation) {
	r.visits++
	r.inferences += (float64(o.inferences) - r.inferences) / float64(r.visits)
	if o.lost {
		r.losses++
	}
	if o.gain >= 0 {
		r.gains++
		r.gain += (o.gain - r.gain) / float64(r.gains)
	}
}

// gain returns the mean rise of the objective for each unit, or that of all literals if l has none yet.
func (p *pseudocosts) gain(l domain.Literal) float64 {
	if r := &p.of[l]; r.gains > 0 {
		return r.gain
	}
	return p.overall.gain
}

func (r *record) lossRate() float64 { return float64(r.losses / max(r.visits, 1)) }
