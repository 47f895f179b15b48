package lpfile

import (
	"errors"
	"fmt"
	"io"

	"github.com/simplex/simplex"
	"github.com/simplex/simplex/internal/format/mps"
	"github.com/simplex/simplex/internal/format/scan"
	"github.com/simplex/simplex/internal/lp"
)

// ReadBasis reads a basis for m in the MPS basis format, for [simplex.WithBasis]. The name appears in
// messages. A variable that the file does not mention is at a bound, and such a constraint is basic; a
// name that m does not have is an [*Error].
func ReadBasis(r io.Reader, name string, m *simplex.Model) (*simplex.Basis, error) {
	if err := checkWritable(m, MPS); err != nil {
		return nil, err
	}
	b, err := mps.ReadBasis(r, name, (*lp.Model)(m).Outline())
	if e, ok := errors.AsType[*scan.Error](err); ok {
		err = &Error{e.File, e.Line, e.Column, e.Message, e}
	}
	if err != nil {
		return nil, err
	}
	return &simplex.Basis{Vars: fromInternal(b.Col), Constraints: fromInternal(b.Row)}, nil
}

// WriteBasis writes a basis of m, such as that of [simplex.Solution.Basis], in the MPS basis format.
func WriteBasis(w io.Writer, m *simplex.Model, b *simplex.Basis) error {
	switch err := checkWritable(m, MPS); {
	case err != nil:
		return err
	case b == nil:
		return errors.New("the basis is nil")
	case len(b.Vars) != m.NumVars() || len(b.Constraints) != m.NumConstraints():
		return fmt.Errorf("the basis has %d variables and %d constraints, but the model has %d and %d",
			len(b.Vars), len(b.Constraints), m.NumVars(), m.NumConstraints())
	}
	return mps.WriteBasis(w, (*lp.Model)(m).Outline(), &lp.Basis{Col: toInternal(b.Vars, lp.AtLower), Row: toInternal(b.Constraints, lp.Basic)})
}

func fromInternal(internal []lp.BasisStatus) []simplex.BasisStatus {
	statuses := make([]simplex.BasisStatus, len(internal))
	for i, status := range internal {
		statuses[i] = [...]simplex.BasisStatus{
			lp.Basic: simplex.Basic, lp.AtLower: simplex.AtLower, lp.AtUpper: simplex.AtUpper, lp.Free: simplex.NonbasicFree,
		}[status]
	}
	return statuses
}

func toInternal(statuses []simplex.BasisStatus, missing lp.BasisStatus) []lp.BasisStatus {
	internal := make([]lp.BasisStatus, len(statuses))
	for i, status := range statuses {
		switch status {
		case simplex.Basic:
			internal[i] = lp.Basic
		case simplex.AtUpper:
			internal[i] = lp.AtUpper
		case simplex.AtLower, simplex.NonbasicFree:
			internal[i] = lp.AtLower
		default:
			internal[i] = missing
		}
	}
	return internal
}
