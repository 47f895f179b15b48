package solver

import (
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/engine"
)

// The choices of the method Auto. The dual simplex method is the rule, and on wide problems it takes up
// sifting by itself. The exceptions are below.

const (
	// A problem is solved by way of its dual if that has a basis surelyTall times smaller. From perhapsTall
	// times, either way may be several times the faster, and nothing in the shape tells which.
	surelyTall, perhapsTall = 10, 2
	// leastRaced is the number of nonzeros below which a second thread starts too late to matter.
	leastRaced = 10_000
	// leastDualized is the number of rows below which no problem takes long enough to repay forming its dual.
	leastDualized = 200
	// sparseObjective is the share of columns with a cost below which the dual ratio test is mostly ties.
	sparseObjective = 0.1
	// nearlyFeasible is the share of violated rows up to which phase one of the primal method is short.
	nearlyFeasible = 0.05
	// widestPrimal is the most columns to a row for the primal method, which prices them all at each pivot.
	widestPrimal = 5
	// A pivot of the sparse method costs about as much as one of a dense tableau with baseCells, and
	// cellsPerNonzero more for each nonzero of the problem.
	baseCells, cellsPerNonzero = 30_000, 6
	// mostCells is the size at which a tableau outgrows the caches. With more than widestPrimal columns to a
	// row, sifting catches up with it already at mostWideCells.
	mostCells, mostWideCells = 1 << 22, 1 << 18
)

// A route is what the simplex method is run on.
type route uint8

const (
	directly route = iota
	byDual
	bothWays
)

// chooseRoute compares the basis of p with that of its dual. A column with one entry and a missing bound
// adds nothing to the latter: in the dual it is a mere bound, which the ratio test passes without a pivot.
func (s *run) chooseRoute(p *lp.Problem) route {
	if s.options.Method != Auto || p.Rows() < leastDualized || countCosts(p) == 0 {
		return directly // without an objective the dual has no right-hand side, and is all ties
	}
	dualRows := 0
	for j := range p.Cost {
		if p.A.Start[j+1]-p.A.Start[j] > 1 || p.ColUpper[j]-p.ColLower[j] < lp.Inf {
			dualRows++
		}
	}
	switch {
	case p.Rows() >= surelyTall*dualRows:
		return byDual
	case p.Rows() >= perhapsTall*dualRows && p.A.Nonzeros() >= leastRaced && s.hasSecondCore():
		return bothWays
	default:
		return directly
	}
}

// suitsDense reports whether p is small or full enough for a dense tableau.
func (s *run) suitsDense(p *lp.Problem) bool {
	most := int64(mostCells)
	if p.Cols() > widestPrimal*p.Rows() {
		most = mostWideCells
	}
	cells := int64(p.Rows()+1) * int64(p.Cols()+1)
	return s.options.Method == Auto && cells <= min(baseCells+cellsPerNonzero*int64(p.A.Nonzeros()), most)
}

// coldMethod returns the method with which to start on p from the basis of all slacks. The primal method
// is the choice where that basis is feasible, or nearly so, and the objective gives the dual method little
// to go by.
func (s *run) coldMethod(p *lp.Problem) engine.Method {
	if s.options.Method == Auto && p.Cols() <= widestPrimal*p.Rows() &&
		float64(countCosts(p)) < sparseObjective*float64(p.Cols()) && countViolated(p) <= toleratedViolations(p) {
		return engine.Primal
	}
	return s.options.Method.engine()
}

// toleratedViolations returns the most violated rows with which the primal method is still the choice. With more
// rows than columns that is none: there its phase one is long even so.
func toleratedViolations(p *lp.Problem) int {
	if p.Rows() > p.Cols() {
		return 0
	}
	return int(nearlyFeasible * float64(p.Rows()))
}

func countCosts(p *lp.Problem) (count int) {
	for _, cost := range p.Cost {
		if cost != 0 {
			count++
		}
	}
	return count
}

// countViolated returns the number of rows that do not hold with each column at the bound nearest to zero.
func countViolated(p *lp.Problem) (count int) {
	x := make([]float64, p.Cols())
	for j, lower := range p.ColLower {
		x[j] = lp.NearestZero(lower, p.ColUpper[j]).Value(lower, p.ColUpper[j])
	}
	for i, activity := range p.A.Combine(x, p.Rows()) {
		if activity < p.RowLower[i]-trustedViolation || activity > p.RowUpper[i]+trustedViolation {
			count++
		}
	}
	return count
}
