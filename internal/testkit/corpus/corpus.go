// Package corpus lists a folder of benchmark models together with their known answers.
package corpus

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// Model is a model file and what its folder's reference.tsv says of it.
type Model struct {
	Name, Path string
	// Status is "optimal", "infeasible" or "unbounded". It is empty if there is no reference, and the
	// fields below are then zero.
	Status                  string
	Objective               float64
	Rows, Columns, Nonzeros int
	// Exact is the optimum as a fraction in lowest terms, if the folder's exact.tsv has it.
	Exact string
}

// Allows reports whether a verdict agrees with the reference. Netlib's cplex2 is infeasible by only
// 1e-9, far below any tolerance of floating point, so an optimum is allowed there too.
func (m Model) Allows(status string, objective, tolerance float64) bool {
	if status != m.Status {
		return m.Name == "cplex2" && status == "optimal"
	}
	return status != "optimal" || RelativeError(objective, m.Objective) <= tolerance
}

// List returns the files NAME.mps and NAME.mps.gz of a folder, ordered by file name.
func List(folder string) ([]Model, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	references, err := readReferences(filepath.Join(folder, "reference.tsv"))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	fractions, err := readFractions(filepath.Join(folder, "exact.tsv"))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	var models []Model
	for _, entry := range entries {
		if name, ok := strings.CutSuffix(strings.TrimSuffix(entry.Name(), ".gz"), ".mps"); ok {
			m := references[name]
			m.Name, m.Path, m.Exact = name, filepath.Join(folder, entry.Name()), fractions[name]
			models = append(models, m)
		}
	}
	return models, nil
}

// readReferences reads a table with the columns name, rows, columns, nonzeros, status and objective.
func readReferences(path string) (map[string]Model, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	table := csv.NewReader(strings.NewReader(string(text)))
	table.Comma, table.FieldsPerRecord = '\t', 6
	records, err := table.ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	references := map[string]Model{}
	for i := 1; i < len(records); i++ {
		record := records[i]
		m := Model{Status: record[4]}
		var errs [4]error
		m.Rows, errs[0] = strconv.Atoi(record[1])
		m.Columns, errs[1] = strconv.Atoi(record[2])
		m.Nonzeros, errs[2] = strconv.Atoi(record[3])
		if m.Status == "optimal" {
			m.Objective, errs[3] = strconv.ParseFloat(record[5], 64)
		}
		if err := errors.Join(errs[:]...); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", path, i+1, err)
		}
		references[record[0]] = m
	}
	return references, nil
}

// readFractions reads a table with the columns name and objective.
func readFractions(path string) (map[string]string, error) {
	text, err := os.ReadFile(path)
	fractions := map[string]string{}
	for line := range strings.Lines(string(text)) {
		name, fraction, _ := strings.Cut(strings.TrimSpace(line), "\t")
		fractions[name] = fraction
	}
	return fractions, err
}

// RelativeError returns the distance of an objective from its reference, relative to the larger of 1
// and the reference's magnitude.
func RelativeError(objective, reference float64) float64 {
	return math.Abs(objective-reference) / max(1, math.Abs(reference))
}
