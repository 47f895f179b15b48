package barrier

import (
	"slices"

	"github.com/simplex/simplex/internal/solver/kernel"
)

// startRegularization is E for the starting point, where D is 1.
const startRegularization = 1e-8

// start finds Mehrotra's starting point: the least x and the least z that meet the equations, moved well inside
// their bounds. It reports false if it was stopped.
func (m *method) start() bool {
	at := m.at
	fill(m.d, 1)
	fill(m.e, startRegularization)
	if !m.factor() {
		return false
	}
	copy(at.y, m.rhs)
	m.system.solve(at.x, at.x, at.y)
	for j, upper := range m.upper {
		at.w[j] = upper - at.x[j]
	}

	minusZ := m.direction.x
	clear(at.y)
	m.system.solve(minusZ, m.cost, at.y)
	kernel.Axpy(at.z, minusZ[:m.bounded], -1)
	for j := range at.v {
		at.z[j] /= 2
		at.v[j] = -at.z[j]
	}

	if distances := at.primal[:m.pairs()]; len(distances) > 0 {
		const overshoot = 1.5
		shift(distances, max(-overshoot*slices.Min(distances), leastTypical*m.primalScale))
		shift(at.dual, max(-overshoot*slices.Min(at.dual), leastTypical*m.dualScale))
		half := kernel.Dot(distances, at.dual) / float64(len(distances)) / 2
		primalShift, dualShift := half/m.typical(at.dual), half/m.typical(distances)
		shift(distances, primalShift)
		shift(at.dual, dualShift)
	}
	return true
}

func fill(x []float64, value float64) {
	for k := range x {
		x[k] = value
	}
}

func shift(x []float64, by float64) {
	for k := range x {
		x[k] += by
	}
}
