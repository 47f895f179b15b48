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
	if other := f.settleFreeVariables(); other != nil {
		return other, nil
	}
	return f.search(ctx)
}

// face is a tableau at the optimum in which only the columns that keep z optimal are visible.
type face struct {
	run *Run
	t   *Tableau
}

func (f *face) isFree(j int) bool {
	kind := f.run.Form.Columns[j].Kind
	return kind == PositivePart || kind == NegativePart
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
		if f.isFree(basic) {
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
