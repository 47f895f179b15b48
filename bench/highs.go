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
	call, limit := `linprog(method="highs-ds")`, []string(nil)
	if k.integer {
		call, limit = `milp(options={"mip_rel_gap": 0})`, []string{k.limit()}
	}
	// A distribution's packages belong to its own interpreter, which need not be first on PATH.
	for _, python := range []string{"/usr/bin/python3", "python3"} {
		number, installed := version(ctx, python, "-c", "import scipy; print(scipy.__version__)")
		if !installed {
			continue
		}
		return solver{
			name: "HiGHS", parse: parseJSON,
			about: "`" + call + "` of SciPy " + number + "; only that call is timed, " +
				"without start-up or reading but with SciPy's handling of its arguments",
			command: func(_ context.Context, m *instance) ([]string, error) {
				arrays := m.file + ".arrays"
				return append([]string{python, "-c", highsScript, arrays}, limit...), writeArrays(arrays, m.file)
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
