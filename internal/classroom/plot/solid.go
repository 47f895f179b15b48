package plot

import (
	"math"
	"slices"
)

// A camera looks at the unit cube from far away, with the third axis upright. Its angles are in
// radians: yaw about that axis, and pitch above the floor. assets/turn.js does the same in a page.
type camera struct{ yaw, pitch float64 }

// eye returns the direction from the cube to the camera.
func (c camera) eye() spot {
	return spot{math.Cos(c.yaw) * math.Cos(c.pitch), math.Sin(c.yaw) * math.Cos(c.pitch), math.Sin(c.pitch)}
}

// fit returns the projection under which some spots just fill the rectangle from low to high.
func (c camera) fit(spots []spot, low, high pixel) func(spot) pixel {
	right := spot{-math.Sin(c.yaw), math.Cos(c.yaw), 0}
	up := c.eye().cross(right)
	flat := func(s spot) pixel { return pixel{s.dot(right), -s.dot(up)} }
	least, most := flat(spots[0]), flat(spots[0])
	for _, s := range spots {
		p := flat(s)
		least, most = pixel{min(least.x, p.x), min(least.y, p.y)}, pixel{max(most.x, p.x), max(most.y, p.y)}
	}
	scale := min((high.x-low.x)/(most.x-least.x), (high.y-low.y)/(most.y-least.y))
	return func(s spot) pixel {
		return low.towards(high, 0.5).plus(flat(s).minus(least.towards(most, 0.5)).times(scale))
	}
}

// A facet is a side of the polyhedron, or a plane of a conflict.
type facet struct {
	limit
	cut     cut
	corners []spot
	// anchor is where its name goes.
	anchor spot
}

// A body is the picture of three variables.
type body struct {
	canvas
	camera camera
	facets []facet
	// caps are where the window cuts an open region off.
	caps [][]spot
}

// axisLength is how far an axis reaches, where 1 is the side of the window.
const axisLength = 1.2

func (f *Figure) drawSolid(s *scene) {
	b := &body{canvas: canvas{Figure: f, scene: s, view: f.window()}}
	s.frame(margin)
	b.findFacets()
	b.aim()
	axisEnds := b.drawAxes()
	b.drawFacets()
	cuts := b.view.cuts(b.limits...)
	b.drawLevels(func(l limit) shape {
		return b.area(pen{tone: objectiveTone, width: 2, fill: 0.25}, clip(b.view.cut(l.normal, l.bound).sheet(), cuts))
	})
	b.drawPath()
	labelWhole := b.drawWhole()
	sites := b.drawSites()
	tip, hasArrow := b.drawObjective(sites)

	for j, end := range axisEnds {
		b.name(end, 7, 0, plainLabel(name(f.model.Vars[j].Name), strongFace, muted))
	}
	b.labelSites(sites, true)
	s.holdBack(labelWhole)
	b.labelSites(sites, false)
	if hasArrow {
		b.name(tip, 8, atEnd, plainLabel(f.objectiveName()+" "+f.improving(), labelFace, objectiveTone))
	}
	if b.conflict != nil {
		s.holdBack(b.labelFacets)
	} else {
		b.labelFacets()
	}
}

func (b *body) findFacets() {
	limits, cuts := b.limits, b.view.cuts(b.limits...)
	if b.conflict != nil {
		limits, cuts = b.conflict, b.view.cuts(b.otherBounds()...)
	}
	for _, l := range limits {
		if l.normal.isZero() {
			continue
		}
		c := b.view.cut(l.normal, l.bound)
		corners := clip(c.sheet(), cuts)
		if !hasArea(corners) && b.conflict != nil {
			corners = c.sheet()
		}
		if hasArea(corners) {
			b.facets = append(b.facets, facet{l, c, corners, centroid(corners)})
		}
	}
	if b.conflict != nil || !b.region.isOpen() {
		return
	}
	for _, wall := range walls() {
		isFacet := slices.ContainsFunc(b.facets, func(f facet) bool { return f.cut.holds(wall.sheet()...) })
		if corners := clip(wall.sheet(), cuts); hasArea(corners) && !isFacet {
			b.caps = append(b.caps, corners)
		}
	}
}

// holds reports whether all the spots are on the boundary of the cut.
func (c cut) holds(spots ...spot) bool {
	return !slices.ContainsFunc(spots, func(s spot) bool { return math.Abs(c.normal.dot(s)-c.offset) > 100*hair })
}

// axes returns the ends of the axes. They cross at the origin, or as near to it as the window allows.
func (b *body) axes() (ends [3][2]spot) {
	origin := b.view.spot(vectorOf(nil))
	for j := range origin {
		origin[j] = min(max(origin[j], 0), 1)
	}
	for j := range ends {
		ends[j] = [2]spot{origin, origin}
		ends[j][0][j], ends[j][1][j] = 0, axisLength
	}
	return ends
}

// aim chooses, among views near the usual one, that which best keeps the marks apart and shows no
// facet edge-on, nor the objective's arrow end-on or along an optimal edge.
func (b *body) aim() {
	var marks, all []spot
	for _, s := range b.sites() {
		if b.view.isNear(s.at, 0) {
			marks = append(marks, b.view.spot(s.at))
		}
	}
	for _, ends := range b.axes() {
		all = append(all, ends[:]...)
	}
	for _, f := range b.facets {
		all = append(all, f.corners...)
	}
	all = slices.Concat(all, marks, slices.Concat(b.caps...))
	var optimal []spot
	for _, e := range b.optimalEdges() {
		if from, to, ok := b.view.segment(e); ok {
			optimal = append(optimal, to.minus(from).unit())
		}
	}
	inset := pixel{b.width / 9, 36}
	low, high := b.low.plus(inset), b.high.minus(inset)
	best := math.Inf(1)
	for _, yaw := range []float64{0.5, 0.35, 0.65, 0.95, 1.1, 1.25, -0.35, -0.5} {
		for _, pitch := range []float64{0.35, 0.25, 0.5} {
			c := camera{yaw, pitch}
			project, crowding := c.fit(all, low, high), 0.0
			for k, m := range marks {
				for _, other := range marks[:k] {
					crowding += max(0, 70-project(m).minus(project(other)).length())
				}
			}
			for _, f := range b.facets {
				crowding += 300 * max(0, 0.25-math.Abs(f.cut.normal.dot(c.eye())))
			}
			if b.hasLevels() {
				arrow := b.better().cross(c.eye())
				crowding += 400 * max(0, 0.4-arrow.length())
				for _, along := range optimal {
					crowding += 400 * max(0, 0.4-math.Abs(arrow.dot(along)))
				}
			}
			if crowding < best {
				best, b.camera, b.project = crowding, c, project
			}
		}
	}
	b.data = append(b.data, datum{"camera", numbers(b.camera.yaw, b.camera.pitch)}, datum{"fit", numbers(low.x, low.y, high.x, high.y)},
		datum{"frame", numbers(b.low.x, b.low.y, b.high.x, b.high.y)}, datum{"hull", spotsText(all...)})
}

// drawAxes returns the tips of the axes.
func (b *body) drawAxes() (tips []spot) {
	style := axisPen
	style.arrow = endArrow
	for j, ends := range b.axes() {
		// An axis gives way to an edge that lies on it, whose dashes it would fill.
		for _, e := range b.region.edges {
			from, to, ok := b.view.segment(e)
			if across := ends[1].minus(ends[0]); !ok || from.minus(ends[0]).cross(across).length()+to.minus(ends[0]).cross(across).length() > hair {
				continue
			}
			if from[j] > hair {
				b.draw(b.line(axisPen, ends[0], from, axisCost))
			}
			ends[0] = to
		}
		b.draw(b.line(style, ends[0], ends[1], axisCost))
		tips = append(tips, ends[1])
	}
	return tips
}

func (b *body) drawFacets() {
	if b.conflict != nil {
		b.holdBack(b.drawConflict)
		return
	}
	for _, corners := range b.caps {
		b.draw(b.area(pen{tone: regionTone, width: 1, dash: 1, gap: 5, fill: 0.04}, corners))
	}
	for _, f := range b.facets {
		// Each facet has a shade of its own, as if lit from above, which makes the shape easier to see.
		light := f.cut.normal.dot(spot{0.2, -0.45, 0.87})
		b.draw(b.area(pen{tone: regionTone, fill: 0.12 - 0.08*light}, f.corners))
	}
	thin := len(b.facets) == 0 && len(b.caps) == 0
	b.explainRegion(thin)
	for _, e := range b.region.edges {
		from, to, ok := b.view.segment(e)
		switch {
		case ok && thin:
			b.draw(b.line(thinPen, from, to, lineCost))
		case ok:
			b.drawEdge(from, to)
		}
	}
}

// drawConflict draws planes that lie one behind another, so each is named near the corner that is
// furthest from those of the others.
func (b *body) drawConflict() {
	for k := range b.facets {
		f, furthest := &b.facets[k], -1.0
		middle := f.anchor
		b.draw(b.area(pen{tone: conflictTone, width: 2, fill: allowedPen.fill}, f.corners))
		for c, corner := range f.corners {
			b.room.avoid(b.project(corner), b.project(f.corners[(c+1)%len(f.corners)]), 2, lineCost/2)
			at, clearance := middle.towards(corner, 0.7), b.width
			for other, g := range b.facets {
				for _, s := range append([]spot{g.anchor}, g.corners...) {
					if other != k {
						clearance = min(clearance, b.project(at).minus(b.project(s)).length())
					}
				}
			}
			if clearance > furthest {
				f.anchor, furthest = at, clearance
			}
		}
		if !f.equality {
			b.draw(b.line(sidePen(conflictTone), f.anchor, f.anchor.minus(f.cut.normal.times(0.15)), lineCost),
				b.mark(f.anchor, dot(solid(conflictTone), 3)))
		}
	}
	b.explain(areaSample(allowedPen), "in conflict")
	b.explain(lineSample(sidePen(conflictTone)), "the side that it allows")
}

// drawEdge draws an edge, dashed if all its facets face away.
func (b *body) drawEdge(from, to spot) {
	var normals []spot
	for _, f := range b.facets {
		if f.cut.holds(from, to) {
			if normals = append(normals, f.cut.normal); f.equality {
				normals = append(normals, f.cut.normal.times(-1))
			}
		}
	}
	style := pen{tone: regionTone, width: 2}
	if len(normals) > 0 && !slices.ContainsFunc(normals, func(n spot) bool { return n.dot(b.camera.eye()) > 0 }) {
		style.dash, style.gap = 4, 7
	}
	b.draw(b.line(style, from, to, lineCost).with("normals", spotsText(normals...)))
}

// better returns the direction in which the objective improves fastest.
func (b *body) better() spot {
	l := b.levelLimit(b.answer.Objective)
	return b.view.cut(l.normal, l.bound).normal
}

// drawObjective draws an arrow from the optimum, at right angles to the objective's planes.
func (b *body) drawObjective(sites []site) (tip spot, ok bool) {
	if !b.hasLevels() {
		return tip, false
	}
	if b.answer.Ray != nil {
		_, tip, ok = b.ray()
		return tip, ok
	}
	var best []spot
	for _, s := range sites {
		if b.isBest(s) {
			best = append(best, b.view.spot(s.at))
		}
	}
	const length, longest = 48, 0.4 // in pixels, and in the window
	from, better := centroid(best), b.better()
	tip = from.plus(better.times(min(longest, length/b.project(from.plus(better)).minus(b.project(from)).length())))
	b.draw(b.line(directionPen, from, tip, pathCost).final())
	return tip, true
}

// labelFacets writes the name of each facet on it, and what the names stand for under the picture.
func (b *body) labelFacets() {
	var named []limit
	for _, f := range b.facets {
		if f.isSign() && b.conflict == nil {
			continue
		}
		t := limitTone
		if b.conflict != nil {
			t = conflictTone
		}
		l, middle := plainLabel(f.shortLabel(), strongFace, t), f.anchor
		if on := upright(b.project(middle), l.size); b.room.cost(on) < lineCost {
			placed := b.settle(l, placement{box: on})
			*placed = b.anchored(*placed, middle)
		} else {
			b.name(middle, 0, 0, l)
		}
		if f.row >= 0 {
			named = append(named, f.limit)
		}
	}
	b.spellOut(named)
	b.notes = append(b.notes, "Each axis has its own scale. Dashed edges are at the back.")
}
