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
	overCuts    bool
	rounds      int
	closureWork int // that is left in this round

	gaps []float64 // by column
	// The entries of the usable rows in the columns that have a gap.
	byRow, byColumn lp.Matrix
}

func (s *pathSeparator) separate(t *tools, end int) {
	s.tools = t
	s.rounds++
	s.closureWork = int(closureShare * float64(end-t.meter.Work))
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
			s.startWith(1)
		}
		if v.value-v.lower <= safe.Tolerance {
			s.startWith(-1)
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

// startWith tries the sums that start with a multiple of the present row.
func (s *pathSeparator) startWith(weight float64) {
	s.follow(weight)
	if before := s.meter.Work; s.closureWork > 0 {
		s.closeUpstream(weight)
		s.closureWork -= s.meter.Work - before
	}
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

// Closures may take closureShare of the work that a round is allowed, and have at most largestClosure rows.
const closureShare, largestClosure = 0.05, 200

// closeUpstream adds rows until no continuous column has a negative coefficient, whatever its gap. In a network that is
// a set of nodes which no flow enters, so the cut holds however the flows inside are shifted.
func (s *pathSeparator) closeUpstream(weight float64) {
	s.path = append(s.path[:0], s.start)
	s.sum.clear()
	s.sum.include(s.start, weight)
	for k := 0; k < len(s.path); k++ {
		for _, j := range s.lp.Rows[s.path[k]].Index {
			e := s.sum.entries[j]
			if s.variables[j].integer || e.value >= -strayNoise*e.magnitude {
				continue
			}
			rows, value := s.d.Problem.A.Line(int(j))
			s.meter.Work += len(rows) * (5 + len(s.path)/4)
			at := slices.IndexFunc(rows, func(i int32) bool { return s.isUsable(i) && !slices.Contains(s.path, i) })
			if at < 0 || len(s.path) == largestClosure || !isModerate(e.value/value[at]) {
				return
			}
			s.sum.include(rows[at], -e.value/value[at])
			s.path = append(s.path, rows[at])
		}
	}
	s.generator.generate(1)
}

// isModerate reports whether a row may be added with a weight.
func isModerate(weight float64) bool {
	const widestRatio = 1e4
	return math.Abs(weight) <= widestRatio && math.Abs(weight) >= 1/widestRatio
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
	const mostPenalty = 8
	best := -lp.Inf
	for _, j := range s.sum.index {
		e := s.sum.entries[j]
		if j >= s.columns || math.Abs(e.value) <= strayNoise*e.magnitude || s.upstream && e.value > 0 {
			continue
		}
		rows, value := s.byColumn.Line(int(j))
		for k, i := range rows {
			w := -e.value / value[k]
			if int(i) >= s.lp.ModelRows && !s.overCuts || !isModerate(w) || slices.Contains(s.path, i) {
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
