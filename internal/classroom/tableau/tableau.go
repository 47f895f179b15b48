package tableau

import (
	"math/big"
	"slices"
)

// Line is one row of a tableau, with an entry for every column, erased or not.
type Line struct {
	Entries []*big.Rat
	RHS     *big.Rat
}

// minus returns l − factor·other.
func (l Line) minus(factor *big.Rat, other Line) Line {
	if factor.Sign() == 0 {
		return l
	}
	f := neg(factor)
	return Line{along(l.Entries, f, other.Entries), add(l.RHS, mul(f, other.RHS))}
}

// Tableau is the system of equations, solved for the basic columns.
type Tableau struct {
	// Basis holds the basic column of each row.
	Basis []int
	Rows  []Line
	// Cost is the row of z: cj − zj beside −z when minimizing, zj − cj beside z when maximizing.
	Cost Line
	// Penalty is the row of w, beside −w. Under big-M the objective row is Cost + M·Penalty. It is all
	// zero in a run without artificials.
	Penalty Line
	// Erased marks the columns that are no longer shown and can no longer enter.
	Erased []bool

	// artificials is the first artificial column.
	artificials int
}

// newTableau writes down the equations, with no basis yet. Columns beyond the first n are artificial.
func newTableau(s *Standard, n int) *Tableau {
	width, sign := len(s.Columns), s.Model.sign()
	t := &Tableau{
		Cost:        Line{s.Objective.Terms.times(sign).Dense(width), neg(mul(sign, s.Objective.Constant))},
		Penalty:     Line{zeros(width), zero},
		Erased:      make([]bool, width),
		artificials: n,
	}
	for _, e := range s.Equations {
		t.Basis = append(t.Basis, -1)
		t.Rows = append(t.Rows, Line{e.Terms.Dense(width), e.RHS})
	}
	for _, e := range s.Eliminations {
		t.Erased[e.Column] = true
	}
	return t
}

// Visible returns the columns that are not erased.
func (t *Tableau) Visible() []int {
	var columns []int
	for j, erased := range t.Erased {
		if !erased {
			columns = append(columns, j)
		}
	}
	return columns
}

// Values returns the basic solution: a value for every column.
func (t *Tableau) Values() []*big.Rat {
	values := zeros(len(t.Erased))
	for i, j := range t.Basis {
		values[j] = t.Rows[i].RHS
	}
	return values
}

// Column returns the entries of column j, from the top.
func (t *Tableau) Column(j int) []*big.Rat {
	column := make([]*big.Rat, len(t.Rows))
	for i, row := range t.Rows {
		column[i] = row.Entries[j]
	}
	return column
}

// IsDegenerate reports whether a basic column is zero.
func (t *Tableau) IsDegenerate() bool {
	return slices.ContainsFunc(t.Rows, func(l Line) bool { return l.RHS.Sign() == 0 })
}

// IsArtificial reports whether column j is an artificial.
func (t *Tableau) IsArtificial(j int) bool { return j >= t.artificials }

// Redundant reports whether row i reads 0 = 0 apart from the artificials, which means that one of
// the equations follows from the others.
func (t *Tableau) Redundant(i int) bool {
	return t.Rows[i].RHS.Sign() == 0 && len(Sparse(t.Rows[i].Entries[:t.artificials])) == 0
}

// pivot returns the tableau in which column col is basic in the given row. An artificial that leaves
// is erased.
func (t *Tableau) pivot(row, col int) *Tableau {
	p := t.Rows[row]
	if entry := p.Entries[col]; !isOne(entry) {
		p = Line{scaled(quo(integer(1), entry), p.Entries), quo(p.RHS, entry)}
	}
	next := *t
	next.Basis, next.Rows = slices.Clone(t.Basis), make([]Line, len(t.Rows))
	for i, l := range t.Rows {
		if i != row {
			next.Rows[i] = l.minus(l.Entries[col], p)
		}
	}
	next.Basis[row], next.Rows[row] = col, p
	next.Cost = t.Cost.minus(t.Cost.Entries[col], p)
	next.Penalty = t.Penalty.minus(t.Penalty.Entries[col], p)
	if leaving := t.Basis[row]; t.IsArtificial(leaving) && leaving != col {
		return next.erase(leaving)
	}
	return &next
}

func (t *Tableau) erase(columns ...int) *Tableau {
	next := *t
	next.Erased = slices.Clone(t.Erased)
	for _, j := range columns {
		next.Erased[j] = true
	}
	return &next
}

// ratios returns right-hand side over entry for the rows whose entry in column j is positive, and nil
// for the others.
func (t *Tableau) ratios(j int) []*big.Rat {
	ratios := make([]*big.Rat, len(t.Rows))
	for i, row := range t.Rows {
		if row.Entries[j].Sign() > 0 {
			ratios[i] = quo(row.RHS, row.Entries[j])
		}
	}
	return ratios
}

// dualRatios returns objective entry over minus row entry for the columns whose entry in row i is
// negative, and nil for the others.
func (t *Tableau) dualRatios(i int) []*big.Rat {
	ratios := make([]*big.Rat, len(t.Erased))
	for _, j := range t.Visible() {
		if entry := t.Rows[i].Entries[j]; entry.Sign() < 0 {
			ratios[j] = quo(t.Cost.Entries[j], neg(entry))
		}
	}
	return ratios
}

// edge returns how every column changes when nonbasic column j rises by one.
func (t *Tableau) edge(j int) []*big.Rat {
	change := zeros(len(t.Erased))
	for i, basic := range t.Basis {
		if basic >= 0 {
			change[basic] = neg(t.Rows[i].Entries[j])
		}
	}
	change[j] = integer(1)
	return change
}

// unusedRow returns the topmost row that has no basic column yet and a nonzero entry in column j, or -1.
func (t *Tableau) unusedRow(j int) int {
	for i, row := range t.Rows {
		if t.Basis[i] < 0 && row.Entries[j].Sign() != 0 {
			return i
		}
	}
	return -1
}

// unitColumn returns the column to start row i with: the preferred one if that is a unit column, else
// the leftmost unit column, else -1.
func (t *Tableau) unitColumn(i, preferred int) int {
	isUnit := func(j int) bool { return isOne(t.Rows[i].Entries[j]) && len(Sparse(t.Column(j))) == 1 }
	if preferred >= 0 && isUnit(preferred) {
		return preferred
	}
	for j := range t.Erased {
		if isUnit(j) {
			return j
		}
	}
	return -1
}

// leftmostBasic returns the one of the given rows whose basic column stands leftmost.
func (t *Tableau) leftmostBasic(rows []int) int {
	return slices.MinFunc(rows, func(a, b int) int { return t.Basis[a] - t.Basis[b] })
}
