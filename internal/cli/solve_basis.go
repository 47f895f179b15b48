package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/simplex/simplex"
	"github.com/simplex/simplex/internal/format"
	"github.com/simplex/simplex/internal/report"
	"github.com/simplex/simplex/lpfile"
)

// errNoBasis keeps the file of --basis-out as it was.
var errNoBasis = errors.New("there is no basis")

// checkBasisFlags refuses basis files that would clash with the other files.
func (f *solveFlags) checkBasisFlags(paths []string) error {
	switch {
	case f.basisIn == "" && f.basisOut == "":
		return nil
	case len(paths) > 1:
		return errors.New("--basis-in and --basis-out take one model")
	case f.basisIn == "-" && paths[0] == "-":
		return errors.New("standard input (-) can be read only once")
	case f.basisOut == "-" && isStandardStream(f.output):
		return errors.New("--basis-out - needs -o FILE for the answer")
	case isSameFile(f.basisOut, paths[0]):
		return fmt.Errorf("--basis-out would replace the model %s with its basis", paths[0])
	case isStandardStream(f.output):
		return nil
	case isSameFile(f.output, f.basisIn):
		return fmt.Errorf("-o would replace the basis %s with the answer", f.basisIn)
	case isSameFile(f.output, f.basisOut), filepath.Clean(f.output) == filepath.Clean(f.basisOut) && f.output != os.DevNull:
		return errors.New("-o and --basis-out name the same file")
	}
	return nil
}

// startingBasis returns the basis of --basis-in, or nil if there is none.
func (r *solveRun) startingBasis(model *simplex.Model) (*simplex.Basis, error) {
	switch r.basisIn {
	case "":
		return nil, nil
	case "-":
		return lpfile.ReadBasis(r.stdin, stdinName, model)
	}
	file, err := os.Open(r.basisIn)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", r.basisIn, errors.Unwrap(err))
	}
	defer file.Close()
	return lpfile.ReadBasis(file, r.basisIn, model)
}

// savingBasis calls solve, and writes the basis of its solution to the file of --basis-out. That is
// opened first, so that a path that cannot be written costs no solve.
func (r *solveRun) savingBasis(solve func() (*report.Solution, error)) (solution *report.Solution, err error) {
	if r.basisOut == "" {
		return solve()
	}
	write, err := format.Compressed(r.basisOut, func(w io.Writer) (err error) {
		if solution, err = solve(); err != nil {
			return err
		}
		if basis := solution.Solution.Basis(); basis != nil {
			return lpfile.WriteBasis(w, solution.Model, basis)
		}
		return errNoBasis
	})
	if err != nil {
		return nil, err
	}
	if err = writeOutput(r.cmd, r.basisOut, write); errors.Is(err, errNoBasis) {
		r.console.note(r.basisOut + ": not written, since the solve ended without a basis of the whole model; --no-presolve keeps one throughout")
		err = nil
	}
	return solution, err
}
