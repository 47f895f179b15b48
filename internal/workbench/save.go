package workbench

import (
	"context"
	"errors"
	"io"
	"strings"

	"github.com/simplex/simplex/internal/classroom/document"
	"github.com/simplex/simplex/internal/classroom/lesson"
)

// save gives the worked solution with its picture, as a file of its own.
func save(ctx context.Context, j *job) (*Reply, error) {
	write := map[string]func(io.Writer, document.Document) error{"html": document.WriteHTML, "latex": document.WriteLaTeX}[j.saveAs]
	if write == nil {
		return nil, errors.New("format must be html or latex")
	}
	// What is too long for the page is too long for a reply.
	shown := new(Reply)
	e, figure := j.addSteps(ctx, shown)
	if e == nil {
		return Refusal(shown.Note), nil
	}
	j.notation.Spell = nil // The file has no controls to point to.
	d := lesson.Explain(j.name, e, j.notation)
	d.Picture = figure
	var text strings.Builder
	err := write(&text, d)
	return &Reply{Text: text.String()}, err
}
