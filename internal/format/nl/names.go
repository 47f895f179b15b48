package nl

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/simplex/simplex/internal/format/scan"
)

// readNames takes the names from the files .col and .row, and makes up those that it does not find there.
// The names of the objectives are the last in .row.
func (r *reader) readNames(src *scan.Source) {
	p := &r.problem
	if p.ColNames = r.namesIn(src, ".col", r.variables); p.ColNames == nil {
		p.ColNames = numbered("x", r.variables)
	}
	names := r.namesIn(src, ".row", r.constraints+r.logicalConstraints+r.objectives)
	if names == nil {
		p.RowNames, r.objectiveNames = numbered("r", r.constraints), numbered("", r.objectives)
		return
	}
	p.RowNames, r.objectiveNames = names[:r.constraints:r.constraints], names[len(names)-r.objectives:]
	if r.objectives > 0 {
		p.ObjectiveName = r.objectiveNames[0]
	}
}

// namesIn returns the lines of a file beside the model. If there is none it returns nil, and so it does,
// with a note, if the file does not fit the model.
func (r *reader) namesIn(src *scan.Source, extension string, count int) []string {
	if src.Beside == nil {
		return nil
	}
	text, err := src.Beside(extension)
	if text == nil && err == nil {
		return nil
	}
	var names scan.NameTable
	for line := range scan.Lines(text) {
		if len(line) > scan.MaxNameBytes {
			err = errors.New(scan.LongName)
		} else if _, added := names.Intern(line); !added {
			err = fmt.Errorf("it has %s twice", scan.Show(line))
		}
	}
	if err == nil && names.Len() != count {
		err = fmt.Errorf("it has %d names, and the model needs %d", names.Len(), count)
	}
	if err != nil {
		r.notes.Add(0, fmt.Sprintf("the names in the %s file are not used: %v", extension, err))
		return nil
	}
	return names.Strings()
}

func numbered(stem string, count int) []string {
	names := make([]string, count)
	for k := range names {
		names[k] = stem + strconv.Itoa(k+1)
	}
	return names
}
