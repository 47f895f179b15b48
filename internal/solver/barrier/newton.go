package barrier

import (
	"github.com/simplex/simplex/internal/solver/kernel"
)

const (
	// The regularizations are the least entries of D and of E, in the typical sizes of the point. They keep the
	// system quasidefinite, and act as a proximal term: a pull towards the present point, which leaves the optimum
	// where it is.
	primalRegularization, dualRegularization = 1e-13, 1e-11
	// keptRegularization is that of a row that stays in the equations for x, where it may become a pivot as it is.
	keptRegularization = 1e-8
	// freePull gives a free variable this share of the entry of D that it would have with a bound at a typical
	// distance. Less would swamp the other columns in the normal equations.
	freePull = 1e-2
	// A solve is refined until its error is at most this share of the residual that the step is to remove.
	refinedShare = 0.02
	// A residual counts as at least this share of the gap, since it need not fall any faster.
	gapShare = 1e-3
	// If a solve has this share of the error allowed, the later ones with the same factors go unchecked.
	trustedExcess = 0.1
)

// mostRefinements limits the steps of refinement of one solve.
const mostRefinements = 4

// newton solves the augmented system of an iteration, with iterative refinement.
type newton struct {
	system *system
	meter  Meter
	d, e   []float64 // the diagonals
	f, g   []float64 // the right-hand side
	// The errors that a solution may leave in the two lines of the system.
	fLimit, gLimit float64
	fError, gError []float64
	// accurate is set once a solve with the present factors has needed no refinement.
	accurate bool
}

func newNewton(m *model, s *system, meter Meter) newton {
	return newton{
		system: s, meter: meter,
		d: make([]float64, m.cols()), f: make([]float64, m.cols()), fError: make([]float64, m.cols()),
		e: make([]float64, m.rows()), g: make([]float64, m.rows()), gError: make([]float64, m.rows()),
	}
}

// factor reports false if it was stopped.
func (n *newton) factor() bool {
	n.accurate = false
	return n.meter.Spend(int(n.system.factorWork())) && n.system.factor(n.d, n.e)
}

func (n *newton) solveOnce(x, f, y []float64) {
	n.meter.Spend(int(n.system.solveWork()))
	n.system.solve(x, f, y)
}

// solve sets x and y to the solution for f and g.
func (n *newton) solve(x, y []float64) {
	copy(y, n.g)
	n.solveOnce(x, n.f, y)
	if n.accurate {
		return
	}
	excess := n.excess(x, y)
	n.accurate = excess <= trustedExcess
	for range mostRefinements {
		if excess <= 1 {
			return
		}
		n.solveOnce(n.fError, n.fError, n.gError)
		kernel.Axpy(x, n.fError, 1)
		kernel.Axpy(y, n.gError, 1)
		before := excess
		if excess = n.excess(x, y); !(excess < before/2) {
			return
		}
	}
}

// excess computes the errors of a solution, and returns the largest as a multiple of its limit.
func (n *newton) excess(x, y []float64) float64 {
	a := n.system.a
	for i, g := range n.g {
		n.gError[i] = g - n.e[i]*y[i]
	}
	for j, f := range n.f {
		n.fError[j] = f + n.d[j]*x[j]
	}
	kernel.SubtractProducts(n.gError, n.fError, a, x, y)
	n.meter.Spend(int(passWork(a)))
	return max(largest(n.fError)/n.fLimit, largest(n.gError)/n.gLimit)
}

// linearize sets up the system at the present point, and factors it. It reports false if it was stopped.
func (m *method) linearize() bool {
	at, balance := m.at, m.primalSize/m.dualSize
	floor := primalRegularization / balance
	for j, z := range at.z {
		m.d[j] = z/at.x[j] + floor
	}
	for j, v := range at.v {
		m.d[j] += v / at.w[j]
	}
	for j := m.bounded; j < m.cols(); j++ {
		m.d[j] = freePull*m.mu/(m.primalSize*m.primalSize+at.x[j]*at.x[j]) + floor
	}
	fill(m.e, dualRegularization*balance)
	if m.system.transposed {
		for _, i := range m.system.kept {
			m.e[i] = keptRegularization * balance
		}
	}
	copy(m.g, m.rowResidual)
	slowest := max(min(m.errors.gap, 1)*gapShare, tolerance)
	m.gLimit = refinedShare * max(m.errors.primal, slowest) * m.primalScale
	m.fLimit = refinedShare * max(m.errors.dual, slowest) * m.dualScale
	return m.factor()
}

// findDirection sets to the direction that removes the residuals, and to first order adds target to the products.
// It returns how far that can be followed.
func (m *method) findDirection(to *iterate, target []float64) strides {
	at := m.at
	upperTarget, lowerTarget := target[:m.boxed()], target[m.boxed():]
	f, residual, x := m.f[:len(lowerTarget)], m.costResidual[:len(lowerTarget)], at.x[:len(lowerTarget)]
	for j, t := range lowerTarget {
		f[j] = residual[j] - t/x[j]
	}
	copy(m.f[m.bounded:], m.costResidual[m.bounded:])
	for j, t := range upperTarget {
		f[j] += (t - at.v[j]*m.upperResidual[j]) / at.w[j]
	}
	m.solve(to.x, to.y)
	for j, residual := range m.upperResidual {
		to.w[j] = residual - to.x[j]
	}
	m.meter.Spend(int(m.directionWork()))
	return completeDirection(at, to, target)
}

// completeDirection finds the changes of the multipliers from those of the distances, and the strides.
func completeDirection(at, to *iterate, target []float64) strides {
	primal, dual := stride{length: 1, blocking: -1}, stride{length: 1, blocking: -1}
	n := len(target)
	distances, multipliers, moves, changes := at.primal[:n], at.dual[:n], to.primal[:n], to.dual[:n]
	for k, t := range target {
		distance, multiplier, move := distances[k], multipliers[k], moves[k]
		change := (t - multiplier*move) / distance
		changes[k] = change
		if distance+primal.length*move < 0 {
			primal = stride{-distance / move, k}
		}
		if multiplier+dual.length*change < 0 {
			dual = stride{-multiplier / change, k}
		}
	}
	return strides{primal, dual}
}

// directionWork returns the work on vectors that goes with each direction.
func (m *model) directionWork() int64 {
	const workPerPair = 20
	return workPerPair * int64(m.pairs()+m.rows()/4)
}
