package lesson

import (
	_ "embed" // for the style sheet
	"fmt"
	"html"
	"io"
	"strings"
)

// CSS styles what Section.HTML returns, inside an element of the class "lesson".
//
//go:embed lesson.css
var CSS string

// WriteHTML writes the document as one page that has no scripts and loads nothing.
func WriteHTML(w io.Writer, d Document) error {
	h := &htmlWriter{output{w: w}}
	h.print("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n",
		"<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n",
		"<meta name=\"color-scheme\" content=\"light dark\">\n",
		"<title>", html.EscapeString(d.Title.String()), "</title>\n<style>\n", CSS, "</style>\n</head>\n",
		"<body>\n<main class=\"lesson lesson-page\">\n<h1>", d.Title.HTML(), "</h1>\n")
	h.sections(d, h)
	h.print("</main>\n</body>\n</html>\n")
	return h.err
}

// HTML returns the section as a fragment of a page. Each entry of a tableau is a td whose data-row and
// data-column are the arguments that Judge takes.
func (s Section) HTML() string {
	var b strings.Builder
	s.renderTo(&htmlWriter{output{w: &b}})
	return b.String()
}

// HTML returns the text as inline markup.
func (t Text) HTML() string {
	var b strings.Builder
	for _, s := range t {
		switch s.kind {
		case wordsSpan, guardSpan:
			b.WriteString(html.EscapeString(s.text))
		case numberSpan:
			b.WriteString(strings.Replace(s.text, "-", "−", 1))
		case nameSpan:
			stem, index, marks := splitName(s.text)
			if index != "" {
				index = "<sub>" + index + "</sub>"
			}
			b.WriteString("<var>" + html.EscapeString(stem) + index + html.EscapeString(marks) + "</var>")
		case mathSpan:
			b.WriteString(mathHTML(s.text))
		}
	}
	return b.String()
}

func mathHTML(s string) string {
	var b strings.Builder
	for runes := []rune(s); len(runes) > 0; runes = runes[1:] {
		switch r := string(runes[0]); {
		case r == "_":
			runes = runes[1:]
			b.WriteString("<sub>" + mathHTML(string(runes[0])) + "</sub>")
		case isLetter(r):
			b.WriteString("<var>" + r + "</var>")
		default:
			b.WriteString(html.EscapeString(r))
		}
	}
	return b.String()
}

type htmlWriter struct{ output }

func (h *htmlWriter) each(tag string, texts ...Text) {
	for _, t := range texts {
		h.print("<", tag, ">", t.HTML(), "</", tag, ">\n")
	}
}

func (h *htmlWriter) heading(t Text) { h.each("h2", t) }

func (h *htmlWriter) paragraph(t Text) { h.each("p", t) }

func (h *htmlWriter) bullets(items []Text) {
	h.print("<ul>\n")
	h.each("li", items...)
	h.print("</ul>\n")
}

func (h *htmlWriter) formulas(lines []Text) {
	h.print("<div class=\"formulas\">\n")
	h.each("div", lines...)
	h.print("</div>\n")
}

func (h *htmlWriter) grid(class string, rows [][]Text) {
	h.print("<table class=\"", class, "\">\n")
	for _, row := range rows {
		h.print("<tr>")
		for _, c := range row {
			h.print("<td>", c.HTML(), "</td>")
		}
		h.print("</tr>\n")
	}
	h.print("</table>\n")
}

func (h *htmlWriter) system(s system) {
	rows, _ := s.aligned(pageWidth)
	if rows == nil {
		h.formulas(s.lines())
		return
	}
	h.print("<div class=\"formulas\">\n")
	h.each("div", s.before...)
	h.grid("system", rows)
	h.each("div", s.after...)
	h.print("</div>\n")
}

func (h *htmlWriter) matrices(list matrices) {
	h.print("<div class=\"formulas matrices\">\n")
	for _, m := range list {
		h.print("<div><span>", m.label.HTML(), " =</span>")
		h.grid("matrix", m.rows)
		h.print("</div>\n")
	}
	h.print("</div>\n")
}

func (h *htmlWriter) table(t table) {
	group := func(tag string, rows [][]cell) {
		if len(rows) == 0 {
			return
		}
		h.print("<", tag, ">\n")
		for _, row := range rows {
			h.print("<tr>")
			for k, c := range row {
				h.cell(c, t.columns[k], tag == "thead", k < t.stub)
			}
			h.print("</tr>\n")
		}
		h.print("</", tag, ">\n")
	}
	body := len(t.rows) - t.foot
	h.print("<div class=\"scroll\"><table class=\"grid\">\n")
	group("thead", [][]cell{t.heads()})
	group("tbody", t.rows[:body])
	group("tfoot", t.rows[body:])
	h.print("</table></div>\n")
}

func (h *htmlWriter) cell(c cell, in column, head, stub bool) {
	tag, attributes, content := "td", "", c.text.HTML()
	switch {
	case head:
		tag, attributes = "th", ` scope="col"`
	case stub:
		tag, attributes = "th", ` scope="row"`
	case c.at != nil:
		attributes = fmt.Sprintf(` data-row="%d" data-column="%d"`, c.at.row, c.at.column)
	}
	classes := [...]string{unmarked: "", crossing: "crossing", pivot: "crossing pivot", entering: "crossing"}[c.mark]
	if in.left {
		classes += " left"
	}
	if in.ruled {
		classes += " ruled"
	}
	if classes != "" {
		attributes += ` class="` + strings.TrimSpace(classes) + `"`
	}
	switch c.mark {
	case pivot:
		content = `<strong title="pivot">` + content + "</strong>"
	case entering:
		content = "↓ " + content
	default:
	}
	h.print("<", tag, attributes, ">", content, "</", tag, ">")
}
