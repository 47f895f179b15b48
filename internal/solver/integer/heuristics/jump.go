package heuristics

import (
	"math"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/integer/domain"
)

// jumper is a local search for a feasible point, after the feasibility jump of Luteberget and Sartor (2023). It
// needs no relaxation. A move takes one column of a violated row to where it mends that row, and is judged by the
// weighted violation of all rows. Where no move helps, the violated rows gain weight.
type jumper struct {
	*Finder
	x                []float64
	activity, weight []float64
	unit             []float64 // the weight with which each row starts
	violated         []int32
	place            []int32 // of each row in violated, plus one
	moved            []int   // the step at which each column last moved
	step             int
}

const (
	// jumpSample is the number of moves that are compared, and jumpRows that of the rows that they come from.
	jumpSample, jumpRows = 24, 3
	// tabuSteps is how long a column rests after a move.
	tabuSteps = 3
)

// Jump starts from the rounded point of the relaxation.
func (f *Finder) Jump(end int) bool {
	s := f.newJumper()
	for len(s.violated) > 0 {
		if !f.meter.Within(end) {
			return false
		}
		s.step++
		if j, to, gain := s.bestMove(); gain > 0 {
			s.move(j, to)
			continue
		}
		for _, i := range s.violated {
			s.weight[i] += s.unit[i]
		}
		f.meter.Work += len(s.violated)
	}
	for _, j := range f.openIntegers() {
		f.point[j], f.keys[j] = s.x[j], 0
	}
	return f.fixAll(math.MaxInt)
}

func (f *Finder) newJumper() *jumper {
	p := f.d.Problem
	s := &jumper{
		Finder: f, x: make([]float64, p.Cols()), weight: make([]float64, p.Rows()), unit: make([]float64, p.Rows()),
		place: make([]int32, p.Rows()), moved: make([]int, p.Cols()), step: tabuSteps,
	}
	for j, v := range f.lp.X {
		if p.Integer[j] {
			v = math.Round(v)
		}
		s.x[j] = min(max(v, f.d.Lower(j)), f.d.Upper(j))
	}
	s.activity = p.A.Combine(s.x, p.Rows())
	for i, row := range f.lp.Rows[:p.Rows()] {
		largest := domain.Tolerance
		for _, a := range row.Value {
			largest = max(largest, math.Abs(a))
		}
		s.unit[i], s.weight[i] = 1/largest, 1/largest
		s.relist(int32(i))
	}
	f.meter.Work += 4 * p.A.Nonzeros()
	return s
}

// shortfall returns what has to be added to the activity of row i to satisfy it.
func (s *jumper) shortfall(i int32, activity float64) float64 {
	if lower := s.d.Problem.RowLower[i]; activity < lower-domain.Tolerance {
		return lower - activity
	}
	if upper := s.d.Problem.RowUpper[i]; activity > upper+domain.Tolerance {
		return upper - activity
	}
	return 0
}

func (s *jumper) bestMove() (best int, bestValue, bestGain float64) {
	bestGain = -lp.Inf
	for range min(jumpRows, len(s.violated)) {
		i := s.violated[s.random.IntN(len(s.violated))]
		row, shortfall := s.lp.Rows[i], s.shortfall(i, s.activity[i])
		first, tried := s.random.IntN(len(row.Index)+1), 0
		for k := 0; k < len(row.Index) && tried < jumpSample; k++ {
			e := (first + k) % len(row.Index)
			j, change := int(row.Index[e]), shortfall/row.Value[e]
			if s.d.Problem.Integer[j] {
				change = math.Copysign(math.Ceil(math.Abs(change)-domain.Tolerance), change)
			}
			s.meter.Work += 10
			to := min(max(s.x[j]+change, s.d.Lower(j)), s.d.Upper(j))
			if to == s.x[j] || s.step-s.moved[j] <= tabuSteps {
				continue
			}
			tried++
			if gain := s.gain(j, to-s.x[j]); gain > bestGain {
				best, bestValue, bestGain = j, to, gain
			}
		}
	}
	s.meter.Work += 20
	return best, bestValue, bestGain
}

func (s *jumper) gain(j int, change float64) (gain float64) {
	index, value := s.d.Problem.A.Line(j)
	for k, i := range index {
		before, after := s.shortfall(i, s.activity[i]), s.shortfall(i, s.activity[i]+value[k]*change)
		gain += s.weight[i] * (math.Abs(before) - math.Abs(after))
	}
	s.meter.Work += 6 * len(index)
	return gain
}

func (s *jumper) move(j int, to float64) {
	index, value := s.d.Problem.A.Line(j)
	for k, i := range index {
		s.activity[i] += value[k] * (to - s.x[j])
		s.relist(i)
	}
	s.x[j], s.moved[j] = to, s.step
}

// relist keeps row i in the list of violated rows if it is one, and otherwise out.
func (s *jumper) relist(i int32) {
	switch violated, at := s.shortfall(i, s.activity[i]) != 0, s.place[i]; {
	case violated && at == 0:
		s.violated = append(s.violated, i)
		s.place[i] = int32(len(s.violated))
	case !violated && at != 0:
		last := s.violated[len(s.violated)-1]
		s.violated[at-1], s.place[last] = last, at
		s.violated, s.place[i] = s.violated[:len(s.violated)-1], 0
	}
}
