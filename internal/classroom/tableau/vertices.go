package tableau

import (
	"context"
	"fmt"
	"math/big"
	"slices"
)

// BasisKind sorts the choices of basis.
type BasisKind string

// The kinds of basis.
const (
	SingularBasis   BasisKind = "singular"
	InfeasibleBasis BasisKind = "infeasible"
	FeasibleBasis   BasisKind = "feasible"
)

// Choice is one choice of basic columns.
type Choice struct {
	Basis []int
	Kind  BasisKind
	// Point is the basic solution in the user's variables and Objective is z there, unless it is singular.
	Point     []*big.Rat
	Objective *big.Rat
	// Negative lists the columns that make it infeasible.
	Negative []int
	// Vertex is the index in Enumeration.Vertices of a feasible choice, and otherwise -1.
	Vertex int
}

// Vertex is a basic feasible point.
type Vertex struct {
	Point     []*big.Rat
	Objective *big.Rat
	// Choices lists the bases that give it, as indices into Enumeration.Choices.
	Choices []int
	// Degenerate tells that a basic column is zero there.
	Degenerate bool
}

// Enumeration lists every choice of basis of a model.
type Enumeration struct {
	// Form is the standard form, with free variables eliminated.
	Form *Standard
	// Dependent lists the equations that follow from those above them, and are dropped.
	Dependent []int
	// Contradiction is an equation that contradicts those above it, or -1. There are then no choices.
	Contradiction int
	// Lines lists the free variables that no equation was left to eliminate. A region that is not empty
	// then holds whole lines and has no true vertex; these variables are held at zero.
	Lines []int
	// Columns are those to choose from, and Size is how many make a basis.
	Columns []int
	Size    int
	// Choices are in lexicographic order, and Vertices in order of their first choice.
	Choices  []Choice
	Vertices []Vertex
}

// The limits that keep Vertices within memory: on the entries of its dense tableau, and on the
// coordinates of all the points that it lists.
const (
	maxCells       = 1_000_000
	maxCoordinates = 50_000_000
)

// Vertices tries every choice of basis. It refuses a model with more than MaxBases of them.
func Vertices(ctx context.Context, m *Model) (*Enumeration, error) {
	// Finding the rank of a large model takes long, so its equations are taken to be independent.
	rough := newStandard(m, layout{})
	rows, columns := len(rough.Equations), len(rough.Columns)
	tooLarge := rows > maxCells/max(columns, 1)
	if free := countFree(m); rows > MaxRows || tooLarge {
		if err := checkChoices(columns-2*free, rows-free); err != nil {
			return nil, err
		}
	}
	if tooLarge {
		return nil, fmt.Errorf("the standard form is %d rows by %d columns, and the limit for listing bases is %d entries; "+
			"`simplex solve` finds the best vertex", rows, columns, maxCells)
	}

	e := &Enumeration{Form: newStandard(m, layout{eliminate: true}), Contradiction: -1}
	t, err := e.reduce(ctx)
	if err != nil {
		return nil, err
	}
	if e.Contradiction >= 0 {
		return e, nil
	}
	if err := checkChoices(len(e.Columns), e.Size); err != nil {
		return nil, err
	}
	seen := map[string]int{}
	for basis := range subsets(e.Columns, e.Size) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		e.add(basis, t.solveFor(basis), seen)
	}
	return e, nil
}

func countFree(m *Model) int {
	n := 0
	for _, v := range m.Vars {
		if v.Free() {
			n++
		}
	}
	return n
}

func checkChoices(n, k int) error {
	count := int64(1)
	for i := range min(k, n-k) {
		if count = count * int64(n-i) / int64(i+1); count > MaxBases {
			return fmt.Errorf("choosing %d of %d columns is past the limit of 100,000 bases; `simplex solve` finds the best "+
				"vertex without listing them", k, n)
		}
	}
	if count*int64(n) > maxCoordinates {
		return fmt.Errorf("%d bases of %d columns each are past the limit of 50 million coordinates; `simplex solve` finds "+
			"the best vertex without listing them", count, n)
	}
	return nil
}

// reduce finds the columns to choose from and the dependent equations, and returns a tableau of the
// other equations for some basis.
func (e *Enumeration) reduce(ctx context.Context) (*Tableau, error) {
	for j, c := range e.Form.Columns {
		switch c.Kind {
		case PositivePart:
			e.Lines = append(e.Lines, c.Of)
		case NegativePart, Eliminated:
		default:
			e.Columns = append(e.Columns, j)
		}
	}
	t := newTableau(e.Form, len(e.Form.Columns))
	for i := range t.Rows {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		// The rightmost entry is the slack, if there is one, and pivoting on that costs nothing.
		switch entries := Sparse(t.Rows[i].Entries); {
		case len(entries) > 0:
			t = t.pivot(i, entries[len(entries)-1].Index)
		case t.Redundant(i):
			e.Dependent = append(e.Dependent, i)
		case e.Contradiction < 0:
			e.Contradiction = i
		}
	}
	for _, i := range slices.Backward(e.Dependent) {
		t.Rows, t.Basis = slices.Delete(t.Rows, i, i+1), slices.Delete(t.Basis, i, i+1)
	}
	e.Size = len(t.Rows)
	return t, nil
}

// subsets yields the ways to choose k of the items, in lexicographic order.
func subsets(items []int, k int) func(func([]int) bool) {
	return func(yield func([]int) bool) {
		var extend func(chosen, rest []int) bool
		extend = func(chosen, rest []int) bool {
			if len(chosen) == k {
				return yield(slices.Clone(chosen))
			}
			for ; len(chosen)+len(rest) >= k; rest = rest[1:] {
				if !extend(append(chosen, rest[0]), rest[1:]) {
					return false
				}
			}
			return true
		}
		extend(make([]int, 0, k), items)
	}
}

// solveFor returns the basic solution for another basis, given in ascending order, or nil if that is
// singular. Only the columns that enter and the rows that leave take part in the elimination.
func (t *Tableau) solveFor(basis []int) []*big.Rat {
	entering := slices.DeleteFunc(slices.Clone(basis), func(j int) bool { return slices.Contains(t.Basis, j) })
	blank := Line{zeros(len(entering)), zero}
	small := &Tableau{Cost: blank, Penalty: blank, Erased: make([]bool, len(entering)), artificials: len(entering)}
	for i, j := range t.Basis {
		if _, stays := slices.BinarySearch(basis, j); !stays {
			line := Line{RHS: t.Rows[i].RHS}
			for _, column := range entering {
				line.Entries = append(line.Entries, t.Rows[i].Entries[column])
			}
			small.Rows, small.Basis = append(small.Rows, line), append(small.Basis, -1)
		}
	}
	for k := range entering {
		row := small.unusedRow(k)
		if row < 0 {
			return nil
		}
		small = small.pivot(row, k)
	}
	values := t.Values()
	for k, v := range small.Values() {
		values = along(values, v, t.edge(entering[k]))
	}
	return values
}

func (e *Enumeration) add(basis []int, values []*big.Rat, seen map[string]int) {
	c := Choice{Basis: basis, Kind: SingularBasis, Vertex: -1}
	if values != nil {
		c.Kind, c.Point, c.Objective = InfeasibleBasis, e.Form.Point(values), e.Form.Objective.At(values)
		c.Negative = slices.DeleteFunc(slices.Clone(basis), func(j int) bool { return values[j].Sign() >= 0 })
	}
	if values != nil && len(c.Negative) == 0 {
		key := fmt.Sprint(c.Point)
		if _, ok := seen[key]; !ok {
			seen[key] = len(e.Vertices)
			e.Vertices = append(e.Vertices, Vertex{Point: c.Point, Objective: c.Objective, Degenerate: len(Sparse(values)) < e.Size})
		}
		c.Kind, c.Vertex = FeasibleBasis, seen[key]
		e.Vertices[c.Vertex].Choices = append(e.Vertices[c.Vertex].Choices, len(e.Choices))
	}
	e.Choices = append(e.Choices, c)
}

// Binding returns the rows that hold with equality at a point, and the variables that are at a bound.
func (m *Model) Binding(point []*big.Rat) (rows, variables []int) {
	for i, r := range m.Rows {
		if r.Binds(r.Terms.At(point)) {
			rows = append(rows, i)
		}
	}
	for j, v := range m.Vars {
		if v.Binds(point[j]) {
			variables = append(variables, j)
		}
	}
	return rows, variables
}
