package plot

import (
	"math/big"
	"slices"
	"strconv"

	"github.com/simplex/simplex/internal/lp"
)

// mostValues is the most points of a chart that all get their value as a label.
const mostValues = 16

// drawProgress charts the objective against the number of the tableau.
func (f *Figure) drawProgress(s *scene) {
	steps := f.run.Steps
	count := func(k int) *big.Rat { return big.NewRat(int64(k), 1) }
	x, y := extent{count(1), count(max(len(steps), 2))}.grown(0.1, 0.1), extent{}
	for _, step := range steps {
		y = y.with(step.Z)
	}
	if y.size().Sign() == 0 {
		half := greater(count(1), abs(y.low))
		y = extent{sub(y.low, half), add(y.high, half)}
	}
	y = y.grown(0.15, 0.15)
	ticks := slices.DeleteFunc(x.ticks(int(s.width/50)), func(v *big.Rat) bool {
		return !v.IsInt() || v.Sign() <= 0 || v.Cmp(count(len(steps))) > 0
	})
	s.drawAxes(x, y, ticks, "tableau", f.objectiveName())

	c := canvas{Figure: f, scene: s, project: func(at spot) pixel { return s.inFrame(at[0], at[1]) }}
	at := func(k int) spot { return spot{x.share(count(k + 1)), y.share(steps[k].Z)} }
	radius := min(dotRadius, max(1.5, s.width/float64(4*len(steps))))
	for k, step := range steps {
		p, meaning := f.stepPen(k)
		if p.arrow = noArrow; k < f.lastStep() {
			s.draw(c.line(p, at(k), at(k+1), pathCost).from(k + 1))
			s.explain(lineSample(p).from(k+1), meaning)
		}
		m, reach := c.mark(at(k), dot(solid(ink), radius)), radius
		if k == f.lastStep() && f.answer.Status == lp.Optimal {
			m, reach = c.mark(at(k), dot(solid(ink), radius), star(starRadius).final()), starRadius
			s.explain(star(10).final(), "optimum")
		}
		m.tip = f.level(step.Z) + "\nBasis of tableau " + strconv.Itoa(k+1) + ": " + f.columnNames(step.Basis)
		s.marks = append(s.marks, m.from(k), cursor(c.mark(at(k)), k))
		s.room.reserve(c.project(at(k)), reach)
	}
	for k, step := range slices.Backward(steps) {
		switch {
		case k == f.lastStep():
			c.name(at(k), starRadius, k, plainLabel(f.level(step.Z), strongFace, ink))
		case k == 0 || len(steps) <= mostValues && step.Z.Cmp(steps[k-1].Z) != 0:
			c.name(at(k), radius+2, k, plainLabel(fraction(step.Z), labelFace, ink))
		}
	}
	subject := "This model"
	if f.ofDual {
		subject = "The dual"
	}
	s.notes = append(s.notes, "A picture of the region needs two or three variables, one for each axis. "+subject+" has "+
		strconv.Itoa(len(f.model.Vars))+", so the chart shows the objective at each tableau instead.")
}
