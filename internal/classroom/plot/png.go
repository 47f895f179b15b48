package plot

import (
	"image"
	"image/png"
	"io"
	"math"
	"slices"

	raster "golang.org/x/image/vector"
)

// pngScale is how many pixels of a PNG make one of the scene, so that it is sharp on a projector.
const pngScale = 2

// WritePNG writes the figure as a bitmap.
func (f *Figure) WritePNG(w io.Writer) error {
	s := f.layOut(Wide)
	p := painter{image: image.NewRGBA(image.Rect(0, 0, int(s.width*pngScale), int(s.height*pngScale)))}
	page := together(pixel{}, area(solid(paper), rectangle(pixel{}, pixel{s.width, s.height})...), together(pixel{}, s.shapes...))
	p.paint(page, func(at pixel) pixel { return at.times(pngScale) })
	return png.Encode(w, p.image)
}

type painter struct {
	image      *image.RGBA
	rasterizer raster.Rasterizer
}

// A transform takes the coordinates of a shape to those of the image.
type transform func(pixel) pixel

// moved returns the transform of what is shifted to origin and turned so that its x axis is along.
func (t transform) moved(origin, along pixel) transform {
	return func(p pixel) pixel { return t(origin.plus(along.times(p.x)).plus(along.across().times(p.y))) }
}

func (p *painter) paint(s shape, t transform) {
	if s.onCall {
		return
	}
	switch s.kind {
	case group:
		for _, part := range s.parts {
			p.paint(part, t.moved(s.points[0], heading(s.angle)))
		}
	case text:
		contours := s.face.outline(s.text, s.points[0].plus(pixel{0, s.face.baseline()}))
		if s.halo {
			var halo [][]pixel
			for _, c := range contours {
				halo = append(halo, stroke(c, pen{width: haloWidth})...)
			}
			p.fill(halo, t, paper, haloOpacity)
		}
		p.fill(contours, t, s.pen.tone, 1)
	case disc, polygon:
		corners := s.points
		if s.kind == disc {
			corners = circle(s.points[0], s.radius)
		}
		p.fill([][]pixel{corners}, t, s.pen.tone, s.pen.fill)
		p.fill(stroke(slices.Concat(corners, corners[:1]), s.pen), t, s.pen.tone, 1-s.pen.sheer)
	case polyline:
		p.fill(stroke(s.points, s.pen), t, s.pen.tone, 1-s.pen.sheer)
		p.fill([][]pixel{s.head()}, t, s.pen.tone, 1)
	}
}

func circle(centre pixel, radius float64) []pixel {
	corners := make([]pixel, 8+int(3*radius))
	for k := range corners {
		corners[k] = centre.plus(heading(2 * math.Pi * float64(k) / float64(len(corners))).times(radius))
	}
	return corners
}

// stroke returns polygons that cover a line with round ends. All run the same way round, so that where
// they overlap they do not cancel.
func stroke(points []pixel, style pen) (polygons [][]pixel) {
	if style.width == 0 {
		return nil
	}
	piece := func(from, to pixel) {
		side := to.minus(from).unit().across().times(style.width / 2)
		polygons = append(polygons, []pixel{from.minus(side), to.minus(side), to.plus(side), from.plus(side)},
			circle(from, style.width/2), circle(to, style.width/2))
	}
	start := 0.0 // where the next dash starts, from the start of the segment
	for k := 1; k < len(points); k++ {
		from, to := points[k-1], points[k]
		if style.dash == 0 {
			piece(from, to)
			continue
		}
		along, length := to.minus(from).unit(), to.minus(from).length()
		for ; start < length; start += style.dash + style.gap {
			piece(from.plus(along.times(start)), from.plus(along.times(min(start+style.dash, length))))
		}
		start -= length
	}
	return polygons
}

// fill paints the inside of some polygons. It rasterizes only the rectangle that they cover.
func (p *painter) fill(polygons [][]pixel, t transform, tone tone, opacity float64) {
	var bounds image.Rectangle
	for _, corners := range polygons {
		for _, c := range corners {
			at := t(c)
			bounds = bounds.Union(image.Rect(int(at.x)-1, int(at.y)-1, int(at.x)+2, int(at.y)+2))
		}
	}
	if bounds = bounds.Intersect(p.image.Bounds()); bounds.Empty() || opacity == 0 {
		return
	}
	p.rasterizer.Reset(bounds.Dx(), bounds.Dy())
	for _, corners := range polygons {
		to := p.rasterizer.MoveTo
		for _, c := range corners {
			at := t(c)
			to(float32(at.x-float64(bounds.Min.X)), float32(at.y-float64(bounds.Min.Y)))
			to = p.rasterizer.LineTo
		}
		p.rasterizer.ClosePath()
	}
	c := tone.color()
	c.A = uint8(math.Round(255 * opacity))
	p.rasterizer.Draw(p.image, bounds, image.NewUniform(c), image.Point{})
}
