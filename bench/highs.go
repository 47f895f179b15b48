package main

import (
	"bytes"
	"context"
	_ "embed"
	"encoding/binary"
	"os"

	"github.com/simplex/simplex/internal/format"
)

//go:embed highs.py
var highsScript string

// findHiGHS finds the HiGHS that is part of SciPy. SciPy reads no MPS, so it is handed arrays.
func findHiGHS(ctx context.Context, k kind) (solver, bool) {
	if k.integer {
		return findSciPy(ctx, "HiGHS", `milp(options={"mip_rel_gap": 0})`, "milp", k.limit())
	}
	return findSciPy(ctx, "HiGHS", `linprog(method="highs-ds")`, "highs-ds")
}

// findHiGHSInterior finds its interior-point method, which ends with a crossover and ignores integer variables.
func findHiGHSInterior(ctx context.Context, _ kind) (solver, bool) {
	return findSciPy(ctx, "HiGHS-IPM", `linprog(method="highs-ipm")`, "highs-ipm")
}

// findSciPy returns the solver that runs highs.py with the given arguments, for which that makes the given call.
func findSciPy(ctx context.Context, name, call string, args ...string) (solver, bool) {
	// A distribution's packages belong to its own interpreter, which need not be first on PATH.
	for _, python := range []string{"/usr/bin/python3", "python3"} {
		number, installed := version(ctx, python, "-c", "import scipy; print(scipy.__version__)")
		if !installed {
			continue
		}
		return solver{
			name: name, parse: parseJSON,
			about: "`" + call + "` of SciPy " + number + "; only that call is timed, " +
				"without start-up or reading but with SciPy's handling of its arguments",
			command: func(_ context.Context, m *instance) ([]string, error) {
				arrays := m.file + ".arrays"
				return append([]string{python, "-c", highsScript, arrays}, args...), writeArrays(arrays, m.file)
			},
		}, true
	}
	return solver{}, false
}

// writeArrays writes the model of an MPS file in the form that highs.py reads.
func writeArrays(path, mps string) error {
	file, err := format.ReadFile(mps, format.Options{})
	if err != nil {
		return err
	}
	p := file.Problem
	integer := make([]bool, p.Cols())
	copy(integer, p.Integer)
	var data bytes.Buffer
	for _, array := range []any{
		[]int32{int32(p.Rows()), int32(p.Cols()), int32(p.A.Nonzeros())}, []float64{p.Sign(), p.Offset},
		p.Cost, p.ColLower, p.ColUpper, p.RowLower, p.RowUpper, p.A.Start, p.A.Index, p.A.Value, integer,
	} {
		if err := binary.Write(&data, binary.LittleEndian, array); err != nil {
			return err
		}
	}
	return os.WriteFile(path, data.Bytes(), 0o600)
}
