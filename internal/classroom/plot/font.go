package plot

import (
	"sync"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

// A face is a size and weight of text. The Go fonts measure it and draw it in a PNG. They are close in
// width to Helvetica and Arial, which an SVG asks for.
type face struct {
	size float64
	bold bool
}

var (
	titleFace  = face{22, true}
	labelFace  = face{17, false}
	strongFace = face{17, true}
	badgeFace  = face{15, true}
	smallFace  = face{15, false}
)

var fonts = sync.OnceValue(func() (parsed [2]*sfnt.Font) {
	for k, data := range [][]byte{goregular.TTF, gobold.TTF} {
		var err error
		if parsed[k], err = sfnt.Parse(data); err != nil {
			panic(err) // The fonts are part of the program.
		}
	}
	return parsed
})

// em is the size at which glyphs are loaded, large enough that their rounding does not show.
const em = fixed.Int26_6(256 << 6)

func (f face) font() *sfnt.Font {
	if f.bold {
		return fonts()[1]
	}
	return fonts()[0]
}

func (f face) pixels(v fixed.Int26_6) float64 { return float64(v) / float64(em) * f.size }

// glyph returns the glyph of r and its width. One that the font lacks may be as wide as it is high.
func (f face) glyph(buffer *sfnt.Buffer, r rune) (sfnt.GlyphIndex, float64) {
	index, err := f.font().GlyphIndex(buffer, r)
	if err != nil || index == 0 {
		return 0, f.size
	}
	advance, err := f.font().GlyphAdvance(buffer, index, em, font.HintingNone)
	if err != nil {
		return 0, f.size
	}
	return index, f.pixels(advance)
}

func (f face) width(text string) (width float64) {
	var buffer sfnt.Buffer
	for _, r := range text {
		_, advance := f.glyph(&buffer, r)
		width += advance
	}
	return width
}

// height is the distance from one line to the next.
func (f face) height() float64 { return f.size * 1.3 }

// baseline is how far below the middle of a line the letters stand.
func (f face) baseline() float64 { return f.size * 0.35 }

// outline returns the contours of a text whose baseline starts at the given point.
func (f face) outline(text string, start pixel) [][]pixel {
	const curveSteps = 4
	var (
		buffer   sfnt.Buffer
		contours [][]pixel
	)
	for _, r := range text {
		index, advance := f.glyph(&buffer, r)
		segments, _ := f.font().LoadGlyph(&buffer, index, em, nil) // A glyph that does not load is left blank.
		at := func(p fixed.Point26_6) pixel { return start.plus(pixel{f.pixels(p.X), f.pixels(p.Y)}) }
		for _, s := range segments {
			if s.Op == sfnt.SegmentOpMoveTo {
				contours = append(contours, nil)
			}
			contour := &contours[len(contours)-1]
			if s.Op != sfnt.SegmentOpQuadTo { // TrueType has no cubic curves.
				*contour = append(*contour, at(s.Args[0]))
				continue
			}
			from, control, to := (*contour)[len(*contour)-1], at(s.Args[0]), at(s.Args[1])
			for k := 1.0; k <= curveSteps; k++ {
				t := k / curveSteps
				*contour = append(*contour, from.towards(control, t).towards(control.towards(to, t), t))
			}
		}
		start.x += advance
	}
	return contours
}
