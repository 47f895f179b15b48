package tableau

import (
	"context"
	"math/big"
	"slices"
)

// Alternative shows that an optimum is not unique. It has a Point or a Ray.
type Alternative struct {
	// Point is another optimum. So is every point of the segment that leads to it.
	Point []*big.Rat
	// Ray is a direction from the optimum in which every point is optimal.
	Ray []*big.Rat
	// Entering is the column of the last tableau whose edge leads there, or -1 if it takes more than that.
	Entering int
	// Pivot is the last step again, with the pivot that reaches Point, and After is the step that follows.
	// Both are nil if no single pivot does it.
	Pivot, After *Step
}

// alternative looks for a second optimum in the user's variables, and returns nil if there is none.
//
// A zero reduced cost does not settle it: the step may have length zero, or only raise both parts of a
// split variable. The optimal points are the feasible ones that use only columns of zero reduced cost.
// On those columns, maximize the sum of the nonbasic ones under Bland's rule. The first step of positive
// length reaches a second optimum, and if the search ends without one, the sum cannot leave zero.
func (r *Run) alternative(ctx context.Context) (*Alternative, error) {
	last := r.Last()
	if last.Outcome != Optimal {
		return nil, nil
	}
	f := face{r, last.Tableau}
	reduced := along(last.Cost.Entries, r.Lift, last.Penalty.Entries)
	f.t = f.t.erase(slices.DeleteFunc(last.Visible(), func(j int) bool {
		return reduced[j].Sign() == 0 && !last.IsArtificial(j)
	})...).withoutArtificials()
	other := f.settleFreeVariables()
	if other == nil {
		var err error
		if other, err = f.search(ctx); other == nil {
			return nil, err
		}
	}
	if other.Entering >= 0 && other.Point != nil {
		other.Pivot, other.After = r.pivotTo(other.Point, other.Entering)
	}
	return other, nil
}

// pivotTo has column j enter the last tableau, if that reaches the given optimum. It may stop short, where
// one part of a split variable falls to zero.
func (r *Run) pivotTo(point []*big.Rat, j int) (pivot, after *Step) {
	last := r.Last()
	pivot = r.newStep(last.Tableau, last.Phase)
	pivot.turnSideways(j)
	pivot.Rule = last.Rule
	r.breakTie(pivot)
	after = r.newStep(last.pivot(pivot.Row, j), last.Phase)
	after.Outcome = Optimal
	if !samePoint(after.Point, point) {
		return nil, nil
	}
	return pivot, after
}

// face is a tableau at the optimum in which only the columns that keep z optimal are visible.
type face struct {
	run *Run
	t   *Tableau
}

// settleFreeVariables makes one part of each split variable basic and erases both; the basic part
// then stands for the variable itself, of either sign. If that cannot be done without moving, it
// returns where the move leads.
func (f *face) settleFreeVariables() *Alternative {
	for j, c := range f.run.Form.Columns {
		if c.Kind != PositivePart {
			continue
		}
		if !slices.Contains(f.t.Basis, j) && !slices.Contains(f.t.Basis, j+1) {
			up, other := f.move(j)
			if other != nil {
				return other
			}
			if _, other = f.move(j + 1); other != nil {
				return other
			}
			f.t = f.t.pivot(up, j)
		}
		f.t = f.t.erase(j, j+1)
	}
	return nil
}

func (f *face) search(ctx context.Context) (*Alternative, error) {
	sum := Line{zeros(len(f.t.Erased)), zero}
	for _, j := range f.t.Visible() {
		if !slices.Contains(f.t.Basis, j) {
			sum.Entries[j] = integer(-1)
		}
	}
	f.t = f.t.erase()
	f.t.Cost = sum
	for ctx.Err() == nil {
		improving := slices.DeleteFunc(f.t.Visible(), func(j int) bool { return f.t.Cost.Entries[j].Sign() >= 0 })
		if len(improving) == 0 {
			break
		}
		for _, j := range improving {
			if _, other := f.move(j); other != nil {
				return other, nil
			}
		}
		row, _ := f.move(improving[0])
		f.t = f.t.pivot(row, improving[0])
	}
	return nil, ctx.Err()
}

// move raises column j. It returns where that leads, or else the row that stops it at once.
func (f *face) move(j int) (int, *Alternative) {
	ratios := f.t.ratios(j)
	for i, basic := range f.t.Basis {
		if f.run.Form.Columns[basic].IsPart() {
			ratios[i] = nil
		}
	}
	rows := smallest(ratios)
	if len(rows) > 0 && ratios[rows[0]].Sign() == 0 {
		return f.t.leftmostBasic(rows), nil
	}
	last := f.run.Last()
	other := &Alternative{Ray: f.run.Form.direction(f.t.edge(j)), Entering: -1}
	if slices.Equal(f.t.Basis, last.Basis) && last.Price(j).Sign() == 0 {
		other.Entering = j
	}
	if len(rows) > 0 {
		other.Point, other.Ray = along(last.Point, ratios[rows[0]], other.Ray), nil
	}
	return -1, other
}
