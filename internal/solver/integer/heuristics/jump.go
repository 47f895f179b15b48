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
	rows             []*lp.Row // those of the model, and then the objective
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

// Jump starts from the best point or, without one, from the rounded point of the relaxation. Each point that it
// finds lowers the cutoff, and it goes on from there.
func (f *Finder) Jump(end int) (found bool) {
	s := f.newJumper()
	for work := end - f.meter.Work; f.meter.Within(end); {
		if len(s.violated) == 0 {
			for _, j := range f.openIntegers() {
				f.point[j], f.keys[j] = s.x[j], 0
			}
			if !f.fixAll(math.MaxInt) {
				break
			}
			found, end = true, max(end, f.meter.Work+work/2)
			s.readCutoff()
			continue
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
	return found
}

func (f *Finder) newJumper() *jumper {
	p := f.d.Problem
	m := p.Rows() + 1
	s := &jumper{
		Finder: f, x: make([]float64, p.Cols()), weight: make([]float64, m), unit: make([]float64, m), activity: make([]float64, m),
		place: make([]int32, m), moved: make([]int, p.Cols()), step: tabuSteps,
		rows: append(f.lp.Rows[:m-1:m-1], p.ObjectiveRow()),
	}
	for j, v := range f.lp.X {
		if best := f.search.Best(j); !math.IsNaN(best) {
			v = best
		} else if p.Integer[j] {
			v = math.Round(v)
		}
		s.x[j] = min(max(v, f.d.Lower(j)), f.d.Upper(j))
	}
	for i, row := range s.rows {
		largest := domain.Tolerance
		for _, a := range row.Value {
			largest = max(largest, math.Abs(a))
		}
		s.unit[i], s.weight[i], s.activity[i] = 1/largest, 1/largest, row.Activity(s.x)
		s.relist(int32(i))
	}
	s.readCutoff()
	f.meter.Work += 4 * p.A.Nonzeros()
	return s
}

func (s *jumper) objective() int32 { return int32(len(s.rows) - 1) }

func (s *jumper) readCutoff() {
	s.rows[s.objective()].Upper = s.d.Cutoff() - s.d.Problem.Offset
	s.relist(s.objective())
}

// shortfall returns what has to be added to the activity of row i to satisfy it.
func (s *jumper) shortfall(i int32, activity float64) float64 {
	if lower := s.rows[i].Lower; activity < lower-domain.Tolerance {
		return lower - activity
	}
	if upper := s.rows[i].Upper; activity > upper+domain.Tolerance {
		return upper - activity
	}
	return 0
}

func (s *jumper) bestMove() (best int, bestValue, bestGain float64) {
	bestGain = -lp.Inf
	for range min(jumpRows, len(s.violated)) {
		i := s.violated[s.random.IntN(len(s.violated))]
		row, shortfall := s.rows[i], s.shortfall(i, s.activity[i])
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
		gain += s.gainIn(i, value[k]*change)
	}
	s.meter.Work += 6 * len(index)
	return gain + s.gainIn(s.objective(), s.d.Problem.Cost[j]*change)
}

func (s *jumper) gainIn(i int32, change float64) float64 {
	return s.weight[i] * (math.Abs(s.shortfall(i, s.activity[i])) - math.Abs(s.shortfall(i, s.activity[i]+change)))
}

func (s *jumper) move(j int, to float64) {
	index, value := s.d.Problem.A.Line(j)
	for k, i := range index {
		s.activity[i] += value[k] * (to - s.x[j])
		s.relist(i)
	}
	s.activity[s.objective()] += s.d.Problem.Cost[j] * (to - s.x[j])
	s.relist(s.objective())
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
