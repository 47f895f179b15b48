// Package cuts finds inequalities that every integer point within the cutoff meets and the optimum of the
// relaxation does not. They rest on the global bounds alone, so they hold in the whole tree.
//
// Most are found in two steps. A family (gomory.go, path.go, zerohalf.go) picks multiples of the rows to add
// up, and the generator rounds their sum (mir.go) or lifts a cover of it (cover.go). Cliques and implied bounds
// come from the conflict graph. The pool chooses among them all.
//
// The variables of a sum are the columns and then the activities of the rows.
package cuts

import (
	"math"
	"math/rand/v2"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/control"
	"github.com/simplex/simplex/internal/solver/integer/domain"
	"github.com/simplex/simplex/internal/solver/integer/relax"
)

// A Separator finds cuts for one relaxation.
type Separator struct {
	lp    *relax.LP
	d     *domain.Domain
	meter *control.Meter
	graph *domain.Graph
	parts control.Parts

	variables  []variable
	fractional []int32
	limits     variableBounds
	families   []family
	running    *family
	generator
	pool
}

// variable is a column or the activity of a row, at the point that is to be cut off.
type variable struct {
	value, lower, upper float64
	integer             bool
}

// distance returns how far the variable is from its nearer bound.
func (v *variable) distance() float64 { return min(v.value-v.lower, v.upper-v.value) }

// New returns a separator that uses the given families.
func New(r *relax.LP, parts control.Parts, random *rand.Rand) *Separator {
	s := &Separator{lp: r, d: r.Domain, meter: r.Domain.Meter, graph: domain.NewGraph(r.Domain), parts: parts}
	s.known, s.random = map[uint64]bool{}, random
	s.listFamilies()
	s.limits.readRows(s.d, r.Rows[:r.ModelRows])
	return s
}

// Separate returns cuts for the relaxation, which has just been solved. Each family stops once it has done
// the given work. The domain is at level zero, and may be left with bounds to settle.
func (s *Separator) Separate(work int) []*lp.Row {
	s.fractional = s.lp.Fractional(s.fractional[:0])
	if len(s.fractional) == 0 {
		return nil
	}
	s.reviewFamilies()
	s.offerPool()
	s.readPoint()
	s.limits.choose(s.d, s.graph, s.lp.X)
	for k := range s.families {
		s.runFamily(&s.families[k], work)
	}
	return s.choose()
}

func (s *Separator) readPoint() {
	x, isInteger := s.lp.X, s.d.Problem.Integer
	s.variables = s.variables[:0]
	for j, v := range x {
		lower, upper := s.d.Global(j)
		s.variables = append(s.variables, variable{v, lower, upper, isInteger[j]})
	}
	for _, row := range s.lp.Rows {
		v := variable{row.Activity(x), row.Lower, row.Upper, true}
		for k := 0; k < len(row.Index) && v.integer; k++ {
			v.integer = isInteger[row.Index[k]] && row.Value[k] == math.Trunc(row.Value[k])
		}
		if v.integer {
			v.lower, v.upper = math.Ceil(v.lower-domain.Tolerance), math.Floor(v.upper+domain.Tolerance)
		}
		s.variables = append(s.variables, v)
		s.meter.Work += 10 + 2*len(row.Index)
	}
	s.sum.resize(len(s.variables))
	s.scratch.resize(len(s.variables))
	s.meter.Work += 4 * len(x)
}

// accumulator is a sparse vector that is added to.
type accumulator struct {
	value  []float64
	index  []int32
	listed []bool
}

func (a *accumulator) resize(size int) {
	a.clear()
	if size > len(a.value) {
		a.value, a.listed = lp.Resized(a.value, size), lp.Resized(a.listed, size)
	}
}

func (a *accumulator) add(j int32, v float64) {
	if !a.listed[j] {
		a.listed[j] = true
		a.index = append(a.index, j)
	}
	a.value[j] += v
}

func (a *accumulator) addRow(row *lp.Row, factor float64) {
	value := row.Value[:len(row.Index)]
	for k, j := range row.Index {
		a.add(j, factor*value[k])
	}
}

func (a *accumulator) clear() {
	for _, j := range a.index {
		a.value[j], a.listed[j] = 0, false
	}
	a.index = a.index[:0]
}
