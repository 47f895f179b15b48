package plot

import (
	"image/color"
	"math"
	"strconv"
)

// A tone is a colour with a purpose. Its name is a class in SVG, by which a page changes it for a dark
// background. No two things are told apart by their tone alone.
type tone uint8

const (
	ink tone = iota
	paper
	muted
	faint
	regionTone
	limitTone
	pathTone
	searchTone
	objectiveTone
	conflictTone
)

func (t tone) String() string {
	return [...]string{"ink", "paper", "muted", "faint", "region", "limit", "path", "search", "objective", "conflict"}[t]
}

func (t tone) color() color.NRGBA {
	rgb := [...]uint32{0x1b2330, 0xffffff, 0x5a6575, 0xe4e8ee, 0x2274c4, 0x3d5273, 0xc7440b, 0x7b3fc9, 0x087a55, 0xc01730}[t]
	return color.NRGBA{uint8(rgb >> 16), uint8(rgb >> 8), uint8(rgb), 0xff}
}

// A pen says how a shape is drawn.
type pen struct {
	tone tone
	// width is that of the outline, and fill the opacity of the inside. Either may be zero.
	width, fill float64
	// dash and gap are the lengths of the pieces of a dashed line.
	dash, gap float64
	// sheer is how much of the background shows through the outline.
	sheer float64
	arrow arrow
}

// An arrow says at which point of a line its head is.
type arrow uint8

const (
	noArrow arrow = iota
	midArrow
	endArrow
)

var (
	gridPen      = pen{tone: faint, width: 1}
	axisPen      = pen{tone: muted, width: 1.5}
	leaderPen    = pen{tone: muted, width: 1}
	regionPen    = pen{tone: regionTone, fill: 0.17}
	edgePen      = pen{tone: regionTone, width: 2.5}
	thinPen      = pen{tone: regionTone, width: 15, sheer: 0.6}
	limitPen     = pen{tone: limitTone, width: 1.5}
	conflictPen  = pen{tone: conflictTone, width: 3.5}
	allowedPen   = pen{tone: conflictTone, fill: 0.1}
	pathPen      = pen{tone: pathTone, width: 4, arrow: midArrow}
	searchPen    = pen{tone: searchTone, width: 3.5, dash: 1, gap: 7, arrow: midArrow}
	objectivePen = pen{tone: objectiveTone, width: 2, dash: 10, gap: 7}
	levelPen     = pen{tone: objectiveTone, width: 3, dash: 10, gap: 7}
	directionPen = pen{tone: objectiveTone, width: 2.5, arrow: endArrow}
	optimalPen   = pen{tone: objectiveTone, width: 12, sheer: 0.5}
	rayPen       = pen{tone: objectiveTone, width: 5, arrow: endArrow}
)

// headSize is the length of the head of an arrow.
func (p pen) headSize() float64 { return 7 + 2.6*p.width }

// head returns the head of an arrow that points to the right, around the origin.
func (p pen) head() []pixel {
	size := p.headSize()
	return []pixel{{0.55 * size, 0}, {-0.45 * size, 0.42 * size}, {-0.25 * size, 0}, {-0.45 * size, -0.42 * size}}
}

type kind uint8

const (
	polyline kind = iota
	polygon
	disc
	text
	group
)

// A shape is one thing in a scene.
type shape struct {
	kind kind
	pen  pen
	// points are the corners of a line or polygon, the centre of a disc, the left end of the middle line
	// of a text, or the origin of a group.
	points []pixel
	radius float64
	text   string
	face   face
	// halo clears a little space around the letters of a text.
	halo bool
	// parts belong to a group, which turns them by angle about its origin.
	parts []shape
	angle float64

	// The rest is for a page; see assets/figure.js. A shape that is onCall is drawn only there.
	onCall bool
	tip    string
	data   []datum
}

// head returns the corners of the head of a line, or none if it is no arrow.
func (s shape) head() (corners []pixel) {
	last := len(s.points) - 1
	tip, along := s.points[last], s.points[last].minus(s.points[0]).unit()
	switch {
	case s.pen.arrow == midArrow && last == 2:
		tip = s.points[1]
	case s.pen.arrow != endArrow:
		return nil
	}
	for _, c := range s.pen.head() {
		corners = append(corners, tip.plus(along.times(c.x)).plus(along.across().times(c.y)))
	}
	return corners
}

// A datum becomes a data attribute in SVG.
type datum struct{ name, value string }

func line(p pen, points ...pixel) shape { return shape{kind: polyline, pen: p, points: points} }

func area(p pen, points ...pixel) shape { return shape{kind: polygon, pen: p, points: points} }

func dot(p pen, radius float64) shape {
	return shape{kind: disc, pen: p, points: []pixel{{}}, radius: radius}
}

func writing(s string, f face, t tone, at pixel) shape {
	return shape{kind: text, pen: pen{tone: t, fill: 1}, points: []pixel{at}, text: s, face: f, halo: true}
}

func together(origin pixel, parts ...shape) shape {
	return shape{kind: group, points: []pixel{origin}, parts: parts}
}

func solid(t tone) pen { return pen{tone: t, fill: 1} }

func rectangle(from, to pixel) []pixel { return []pixel{from, {to.x, from.y}, to, {from.x, to.y}} }

// star marks an optimum.
func star(radius float64) shape {
	corners := make([]pixel, 10)
	for k := range corners {
		corners[k] = heading(math.Pi * (float64(k)/5 - 0.5)).times(radius * (1 - 0.54*float64(k%2)))
	}
	return together(pixel{}, area(pen{tone: paper, width: 4, fill: 1}, corners...), area(solid(objectiveTone), corners...))
}

// pill returns a rectangle with round ends.
func pill(centre pixel, width, height float64) []pixel {
	const steps = 10
	var corners []pixel
	for _, side := range []float64{1, -1} {
		for k := range steps + 1 {
			rim := heading(math.Pi * (float64(k)/steps - 0.5)).times(height / 2)
			corners = append(corners, centre.plus(rim.plus(pixel{(width - height) / 2, 0}).times(side)))
		}
	}
	return corners
}

func (s shape) with(name, value string) shape {
	s.data = append(s.data[:len(s.data):len(s.data)], datum{name, value})
	return s
}

// from marks a shape as something that is known only from the given step on.
func (s shape) from(step int) shape { return s.with("from", strconv.Itoa(step)) }

// final marks a shape as part of the verdict, which an exercise holds back even at the last step.
func (s shape) final() shape { return s.with("final", "") }
