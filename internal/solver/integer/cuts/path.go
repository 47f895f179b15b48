package cuts

import (
	"math"
	"slices"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/safe"
)

// A path is tried at each of its first shortPath rows. Beyond those it goes on only while no cut has been found, up to
// longestPath rows.
const shortPath, longestPath = 6, 8

// plainRounds is the number of rounds in which a cut may only start a path.
const plainRounds = 8

// pathSeparator starts from each tight row, cuts included, and adds one tight row after another so as to cancel the
// continuous columns that are off their bounds (Marchand and Wolsey, 2001). That follows a flow through a network.
// Each sum is tried.
//
// The gap of a column is its distance from its bounds, and that of a sum adds up those of its terms. A cut loses about
// that much of its violation, so the next row is one that leaves little gap.
type pathSeparator struct {
	*tools
	start int32 // the row at which the last round ended
	path  []int32
	// upstream says to cancel only negative coefficients, which in a network are those of the flows that come in.
	upstream bool
	// overCuts lets the path add cuts too. That makes denser ones, but gets on where the rows of the model no longer do.
	overCuts bool
	rounds   int

	gaps []float64 // by column
	// The entries of the usable rows in the columns that have a gap.
	byRow, byColumn lp.Matrix
}

func (s *pathSeparator) separate(t *tools, end int) {
	s.tools = t
	s.rounds++
	s.listGaps()
	for range t.lp.Rows {
		if !t.meter.Within(end) {
			return
		}
		s.start = (s.start + 1) % int32(len(t.lp.Rows))
		if !s.isUsable(s.start) || !s.isPromising(s.start) {
			continue
		}
		v := t.activity(s.start)
		if v.upper-v.value <= safe.Tolerance {
			s.follow(1)
		}
		if v.value-v.lower <= safe.Tolerance {
			s.follow(-1)
		}
	}
}

// listGaps finds the gaps at the point. A column that is at a variable bound has a small one, so that it comes after
// all that are not.
func (s *pathSeparator) listGaps() {
	const secondChoice = 1e-3
	s.gaps = lp.Resized(s.gaps, int(s.columns))
	for j := range s.columns {
		if v := &s.variables[j]; !v.integer && v.distance() > safe.Tolerance {
			s.gaps[j] = min(max(s.bounds.gap(j), secondChoice*v.distance()), safe.Far)
		}
	}
	s.byRow = lp.Matrix{Start: append(s.byRow.Start[:0], 0), Index: s.byRow.Index[:0], Value: s.byRow.Value[:0]}
	for i, row := range s.lp.Rows {
		if s.isUsable(int32(i)) {
			for k, j := range row.Index {
				if s.gaps[j] > 0 {
					s.byRow.Add(j, row.Value[k])
				}
			}
			s.meter.Work += 2 * len(row.Index)
		}
		s.byRow.EndLine()
	}
	s.byColumn = s.byRow.Transpose(int(s.columns))
	s.meter.Work += 5*len(s.variables) + 6*s.byRow.Nonzeros()
}

func (s *pathSeparator) follow(weight float64) {
	s.path = s.path[:0]
	s.sum.clear()
	s.upstream = s.random.IntN(2) == 0
	s.overCuts = s.rounds > plainRounds && s.random.IntN(3) == 0
	for next, found := s.start, false; weight != 0; next, weight = s.next() {
		s.sum.include(next, weight)
		s.path = append(s.path, next)
		found = s.generator.generate(1) || found
		if len(s.path) > 1 && !s.activity(s.start).isFixed() { // an equation starts a path each way
			found = s.generator.generate(-1) || found
		}
		if len(s.path) >= longestPath || found && len(s.path) >= shortPath || len(s.sum.index) > 4*s.longestCut() {
			return
		}
	}
}

// isUsable reports whether a row is tight, and no variable bound, which the generator substitutes by itself.
func (s *pathSeparator) isUsable(i int32) bool {
	return s.activity(i).distance() <= safe.Tolerance && !s.isVariableBound(s.lp.Rows[i])
}

// isPromising rules out the rows of integers that rounding cannot improve: those that are whole at the point,
// and those whose coefficients are all ±1.
func (s *pathSeparator) isPromising(i int32) bool {
	row, fractional, plain := s.lp.Rows[i], false, s.activity(i).integer
	s.meter.Work += 2 * len(row.Index)
	for k, j := range row.Index {
		v := &s.variables[j]
		if !v.integer {
			return true
		}
		fractional = fractional || safe.IsFractional(v.value)
		plain = plain && math.Abs(row.Value[k]) == 1
	}
	return fractional && !plain
}

// next returns the row to add and its weight, which is zero if there is none. Much is left to chance: on the network
// and lot-sizing models of the corpus, rounds that differ raise the bound further than the best choice each time.
func (s *pathSeparator) next() (next int32, weight float64) {
	const widestRatio, mostPenalty = 1e4, 8
	best := -lp.Inf
	for _, j := range s.sum.index {
		e := s.sum.entries[j]
		if j >= s.columns || math.Abs(e.value) <= strayNoise*e.magnitude || s.upstream && e.value > 0 {
			continue
		}
		rows, value := s.byColumn.Line(int(j))
		for k, i := range rows {
			w := -e.value / value[k]
			if int(i) >= s.lp.ModelRows && !s.overCuts || math.Abs(w) > widestRatio || math.Abs(w) < 1/widestRatio || slices.Contains(s.path, i) {
				continue
			}
			added, removed := s.gapChange(i, w)
			if score := removed*s.random.Float64() - added*(1+mostPenalty*s.random.Float64()); score > best {
				best, next, weight = score, i, w
			}
		}
	}
	s.meter.Work += 3 * len(s.sum.index)
	return next, weight
}

// gapChange returns what a multiple of row i would add to the gap of the sum, and what it would take off.
func (s *pathSeparator) gapChange(i int32, weight float64) (added, removed float64) {
	columns, value := s.byRow.Line(int(i))
	for k, j := range columns {
		old := s.sum.entries[j].value
		change := s.gaps[j] * (math.Abs(old+weight*value[k]) - math.Abs(old))
		added, removed = added+max(change, 0), removed-min(change, 0)
	}
	s.meter.Work += 15 + 4*len(columns)
	return added, removed
}
