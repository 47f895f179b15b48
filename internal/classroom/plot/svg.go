package plot

import (
	"fmt"
	"html"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
)

// WriteSVG writes the figure as a picture that needs no style sheet and has no script.
func (f *Figure) WriteSVG(w io.Writer) error {
	_, err := io.WriteString(w, svg(f.layOut(Wide), false))
	return err
}

// Markup returns the figure as an svg element of the given width, for the script in [Assets] to bring
// to life.
func (f *Figure) Markup(width int) string { return svg(f.layOut(width), true) }

// HTML returns the figure as a still picture within a page, and the style sheet that gives it the page's colours.
func (f *Figure) HTML() (element, css string) {
	sheet, _ := Assets.ReadFile("assets/figure.css") // The file is part of the program.
	picture := strings.Replace(svg(f.layOut(Wide), false), namespace, "", 1)
	return `<div class="figure">` + picture + "</div>\n", string(sheet)
}

// namespace is what a file needs and a page does not.
const namespace = ` xmlns="http://www.w3.org/2000/svg"`

type svgWriter struct {
	strings.Builder
	// live adds what only a page can use.
	live bool
	// heads holds the pens of the arrows so far. Each has a marker, named by its index.
	heads []pen
}

func svg(s *scene, live bool) string {
	w := &svgWriter{live: live}
	role := "img"
	if live {
		role = "group"
	}
	fmt.Fprintf(w, `<svg`+namespace+` viewBox="0 0 %[1]g %[2]g" width="%[1]g" height="%[2]g" role="%s"`, s.width, s.height, role)
	w.attribute("aria-label", s.description)
	w.WriteString(` font-family="Helvetica, Arial, 'Liberation Sans', sans-serif" stroke-linecap="round" stroke-linejoin="round"`)
	w.data(s.data)
	w.WriteString(">\n")
	w.shape(area(solid(paper), rectangle(pixel{}, pixel{s.width, s.height})...))
	for _, sh := range s.shapes {
		w.shape(sh)
	}
	w.WriteString("<defs>\n")
	for k, p := range w.heads {
		fmt.Fprintf(w, `<marker id="head%d" orient="auto" markerUnits="userSpaceOnUse" overflow="visible">`, k)
		w.shape(area(solid(p.tone), p.head()...))
		w.WriteString("</marker>\n")
	}
	w.WriteString("</defs>\n</svg>\n")
	return w.String()
}

// numbers writes lengths to a hundredth, with spaces between them.
func numbers(values ...float64) string {
	texts := make([]string, len(values))
	for k, v := range values {
		texts[k] = strconv.FormatFloat(math.Round(v*100)/100+0, 'f', -1, 64)
	}
	return strings.Join(texts, " ")
}

func (w *svgWriter) attribute(name, value string) {
	w.WriteString(" " + name + `="` + html.EscapeString(value) + `"`)
}

func (w *svgWriter) data(data []datum) {
	if w.live {
		for _, d := range data {
			w.attribute("data-"+d.name, d.value)
		}
	}
}

func (w *svgWriter) shape(s shape) {
	if s.onCall && !w.live {
		return
	}
	w.WriteString("<" + [...]string{"polyline", "polygon", "circle", "text", "g"}[s.kind])
	w.data(s.data)
	if s.onCall {
		w.attribute("display", "none")
	}
	switch s.kind {
	case group:
		w.group(s)
	case text:
		w.text(s)
	case disc:
		w.attribute("r", numbers(s.radius))
		w.paint(s.pen)
		w.WriteString("/>\n")
	case polyline, polygon:
		var values []float64
		for _, p := range s.points {
			values = append(values, p.x, p.y)
		}
		w.attribute("points", numbers(values...))
		w.paint(s.pen)
		w.WriteString("/>\n")
	}
}

func (w *svgWriter) group(s shape) {
	transform := "translate(" + numbers(s.points[0].x, s.points[0].y) + ")"
	if s.angle != 0 {
		transform += " rotate(" + numbers(s.angle*180/math.Pi) + ")"
	}
	if transform != "translate(0 0)" {
		w.attribute("transform", transform)
	}
	if s.tip != "" && w.live {
		w.attribute("data-tip", s.tip)
	}
	w.WriteString(">\n")
	if s.tip != "" && !w.live {
		w.WriteString("<title>" + html.EscapeString(s.tip) + "</title>\n")
	}
	for _, part := range s.parts {
		w.shape(part)
	}
	w.WriteString("</g>\n")
}

// A halo is the outline that clears the space around letters.
const haloWidth, haloOpacity = 4.0, 0.8

func (w *svgWriter) text(s shape) {
	w.attribute("x", numbers(s.points[0].x))
	w.attribute("y", numbers(s.points[0].y+s.face.baseline()))
	w.attribute("font-size", numbers(s.face.size))
	if s.face.bold {
		w.attribute("font-weight", "bold")
	}
	// Whichever font the reader has, the text takes the space that was set aside for it.
	w.attribute("textLength", numbers(s.face.width(s.text)))
	w.attribute("lengthAdjust", "spacingAndGlyphs")
	w.paint(s.pen)
	if s.halo {
		fmt.Fprintf(w, ` stroke="#fff" stroke-opacity="%g" stroke-width="%g" paint-order="stroke"`, haloOpacity, haloWidth)
	}
	w.WriteString(">" + html.EscapeString(s.text) + "</text>\n")
}

func (w *svgWriter) paint(p pen) {
	c := p.tone.color()
	fmt.Fprintf(w, ` class="%s" color="#%02x%02x%02x"`, p.tone, c.R, c.G, c.B)
	if p.fill == 0 {
		w.attribute("fill", "none")
	} else if w.attribute("fill", "currentColor"); p.fill < 1 {
		w.attribute("fill-opacity", numbers(p.fill))
	}
	if p.width == 0 {
		return
	}
	w.attribute("stroke", "currentColor")
	w.attribute("stroke-width", numbers(p.width))
	if p.sheer > 0 {
		w.attribute("stroke-opacity", numbers(1-p.sheer))
	}
	if p.dash > 0 {
		w.attribute("stroke-dasharray", numbers(p.dash, p.gap))
	}
	if p.arrow != noArrow {
		if !slices.Contains(w.heads, p) {
			w.heads = append(w.heads, p)
		}
		w.attribute([...]string{midArrow: "marker-mid", endArrow: "marker-end"}[p.arrow], fmt.Sprintf("url(#head%d)", slices.Index(w.heads, p)))
	}
}
