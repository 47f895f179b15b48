package barrier

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/cholesky"
	"github.com/simplex/simplex/internal/solver/standard"
)

// A Plan is the analysis of a problem, which chooses the system to solve and predicts its cost. It is made in
// stages, so that the caller can stop at one that would cost more than the method could gain.
type Plan struct {
	problem *lp.Problem
	options Options
	next    stage
	model   *model
	systems []*system // those still in the running
}

type stage uint8

const (
	layOut  stage = iota // the model and its systems
	order                // each system by minimum degree, and keep the best
	dissect              // try nested dissection on it
	complete
)

// NewPlan returns a plan for p, of which no stage has been made.
func NewPlan(p *lp.Problem, o Options) *Plan { return &Plan{problem: p, options: o} }

// The work of the stages: in products with the matrix, and for each entry and line of the system.
const layOutPasses, orderWork, dissectWork = 30, 150, 1500

// NextWork estimates the work of the next stage. It is zero if there is none.
func (p *Plan) NextWork() int {
	work := 0.0
	switch p.next {
	case layOut:
		work = layOutPasses * float64(passWork(&p.problem.A)+workPerLine*int64(p.problem.Rows()))
	case order:
		for _, s := range p.systems {
			size := float64(s.size())
			entries := min(float64(s.products), size*size/2) + float64(s.m.Nonzeros())
			work += 2*float64(s.products) + orderWork*(entries+size)
		}
	case dissect:
		work = dissectWork * float64(p.systems[0].matrix.Nonzeros())
	case complete:
		return 0
	}
	return int(min(work+1, math.MaxInt/2))
}

// Advance makes the next stage. If that is stopped, or finds the problem too large, the plan is complete but
// does not fit.
func (p *Plan) Advance() {
	if p.options.Meter.Spend(p.NextWork()) {
		[...]func(){layOut: p.layOut, order: p.order, dissect: p.dissect}[p.next]()
	}
	if p.options.Meter.Stopped() {
		p.systems = nil
	}
	p.next++
	if len(p.systems) == 0 || p.next == dissect && !p.systems[0].analysis.MayImprove() {
		p.next = complete
	}
}

// The equations for x are the less accurate wherever they keep a row. So they are analyzed only if they have at most
// the first share of the unknowns of those for y; and with at most the second, they alone are.
const fewerUnknowns, farFewerUnknowns = 0.75, 0.33

func (p *Plan) layOut() {
	form := standard.New(p.problem, true)
	if form.BoundsCross() {
		return
	}
	p.model = newModel(&form)
	rows := forRows(p.model)
	switch columns := forColumns(p.model, int(fewerUnknowns*float64(rows.size()))); {
	case columns == nil:
		p.systems = []*system{rows}
	case float64(columns.size()) <= farFewerUnknowns*float64(rows.size()) && columns.products <= 2*rows.products:
		p.systems = []*system{columns}
	default:
		p.systems = []*system{rows, columns}
	}
}

const (
	// bytesPerPatternEntry is the least memory that an entry of a system takes, with its share of the analysis.
	bytesPerPatternEntry = 48
	// mostPatternEntries keeps the places in both triangles within 32 bits.
	mostPatternEntries = 1 << 29
)

func (p *Plan) order() {
	candidates, most := p.systems, int(min(p.options.Memory/bytesPerPatternEntry, mostPatternEntries))
	p.systems = nil
	for _, s := range candidates {
		if !s.findPattern(most, p.options.Meter.Stopped) {
			continue
		}
		s.analysis = cholesky.Analyze(&s.matrix, p.options.cholesky())
		if s.analysis != nil && (p.systems == nil || s.iterationWork(1) < p.systems[0].iterationWork(1)) {
			p.systems = []*system{s}
		}
	}
}

func (p *Plan) dissect() {
	s := p.systems[0]
	s.analysis = s.analysis.Improve(p.options.cholesky())
}

const (
	// usualIterations is about the median on large problems, and usualSolves that of the solves in each.
	usualIterations, usualSolves = 30, 4
	// extraCoreYield is the share of a core's speed that each one after the first adds to a factorization.
	extraCoreYield = 0.8
)

func (s *system) iterationWork(cores int) float64 {
	saved := float64(s.analysis.FactorWork) * (1 - 1/(1+extraCoreYield*float64(cores-1)))
	return float64(s.factorWork()+usualSolves*s.solveWork()) - saved
}

// Work predicts the work that Solve takes of each of the given cores. It is zero until that is known.
func (p *Plan) Work(cores int) float64 {
	if p.next <= order || len(p.systems) == 0 {
		return 0
	}
	return usualIterations * (p.systems[0].iterationWork(cores) + usualSolves*float64(p.model.directionWork()))
}

// Fits reports whether a complete plan can be solved within the memory.
func (p *Plan) Fits() bool {
	if len(p.systems) == 0 {
		return false
	}
	const bytesPerValue, vectors = 8, 16
	s, m := p.systems[0], p.model
	values := int64(s.matrix.Nonzeros()) + vectors*int64(m.rows()+m.cols()+m.boxed())
	return s.analysis.Bytes+bytesPerValue*values <= p.options.Memory
}
