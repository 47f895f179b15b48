package report

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/simplex/simplex/internal/lp"
)

// Saved is a solution as WriteJSON wrote it. Nothing in it is to be trusted before Verify.
type Saved struct {
	FormatVersion    *int `json:"format_version"`
	Model            string
	Sense            string
	Relaxed, Exact   bool
	Integer          bool
	Status           string
	Objective, Bound *float64
	ObjectiveExact   *string `json:"objective_exact"`
	// Unique is given if there are ranges.
	Unique                 *bool
	Variables, Constraints []savedItem
}

// A savedItem is a variable or a constraint.
type savedItem struct {
	Name, Basis                        string
	Value, Ray, Activity, Dual, Farkas *float64
	ReducedCost                        *float64 `json:"reduced_cost"`
	ValueExact                         *string  `json:"value_exact"`
	RayExact                           *string  `json:"ray_exact"`
	ActivityExact                      *string  `json:"activity_exact"`
	DualExact                          *string  `json:"dual_exact"`
	FarkasExact                        *string  `json:"farkas_exact"`
	ReducedCostExact                   *string  `json:"reduced_cost_exact"`
}

// ReadSaved reads a solution that has a verdict, or the point of an integer search. Of several, it takes the one
// for the named model.
func ReadSaved(r io.Reader, model string) (*Saved, error) {
	s, err := decodeSaved(r, model)
	if err != nil {
		return nil, err
	}
	switch {
	case s.Status == "stopped" && (!s.Integer || s.Objective == nil) || s.Status == "failed" || s.Status == "error":
		return nil, fmt.Errorf("the status is %q, so there is no verdict to verify", s.Status)
	case s.FormatVersion == nil:
		return nil, errors.New("this has no format_version, so it is not a solution; " + howToSave)
	case *s.FormatVersion != solutionFormatVersion:
		return nil, fmt.Errorf("the format_version is %d, but this program reads only %d", *s.FormatVersion, solutionFormatVersion)
	case s.status() == lp.Failed:
		return nil, fmt.Errorf("the status is %.40q, not optimal, infeasible or unbounded; %s", s.Status, howToSave)
	case s.Sense != "minimize" && s.Sense != "maximize":
		return nil, fmt.Errorf("the solution is damaged: the sense is %.40q, not minimize or maximize", s.Sense)
	case s.Variables == nil && s.Constraints == nil:
		return nil, errors.New("the solution lists no variables or constraints, so there is nothing to verify; solve again without --summary")
	}
	s.Exact = s.Exact || s.ObjectiveExact != nil || slices.ContainsFunc(s.Variables, savedItem.isExact) || slices.ContainsFunc(s.Constraints, savedItem.isExact)
	return s, nil
}

// decodeSaved returns the solution for the named model, whatever it holds.
func decodeSaved(r io.Reader, model string) (*Saved, error) {
	decoder := json.NewDecoder(r)
	var all []*Saved
	for {
		s := new(Saved)
		if err := decoder.Decode(s); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, damaged(err)
		}
		all = append(all, s)
	}
	return chooseSaved(all, model)
}

const howToSave = "save one with simplex solve MODEL --json -o FILE"

func (item savedItem) isExact() bool {
	return item.ValueExact != nil || item.RayExact != nil || item.DualExact != nil || item.FarkasExact != nil
}

func (s *Saved) status() lp.Status {
	for _, status := range []lp.Status{lp.Optimal, lp.Infeasible, lp.Unbounded, lp.Stopped} {
		if s.Status == status.String() {
			return status
		}
	}
	return lp.Failed
}

// damaged words an error of the decoder.
func damaged(err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return errors.New("the solution is cut short; solve again to save it whole")
	}
	if e, ok := errors.AsType[*json.SyntaxError](err); ok {
		if e.Offset <= 1 {
			return errors.New("this is not JSON, so it is not a solution; " + howToSave)
		}
		return fmt.Errorf("the solution is damaged at byte %d: %w", e.Offset, e)
	}
	if e, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		if e.Field == "" {
			return errors.New("this is not a JSON object, so it is not a solution; " + howToSave)
		}
		return fmt.Errorf("the solution is damaged: %s cannot be the %.40s that is there", strings.ToLower(e.Field), e.Value)
	}
	return err
}

// chooseSaved returns the only solution, or the only one that names the model.
func chooseSaved(all []*Saved, model string) (*Saved, error) {
	switch len(all) {
	case 0:
		return nil, errors.New("the file is empty; " + howToSave)
	case 1:
		return all[0], nil
	}
	for _, form := range []func(string) string{filepath.Clean, filepath.Base} {
		named := slices.DeleteFunc(slices.Clone(all), func(s *Saved) bool { return form(s.Model) != form(model) })
		if len(named) == 1 {
			return named[0], nil
		}
	}
	return nil, fmt.Errorf("there are %d solutions here, and not exactly one for %s; give the line to verify on its own", len(all), model)
}

// inModelOrder returns the items in the order of the model's names.
func inModelOrder(items []savedItem, names []string, count int, noun string) ([]savedItem, error) {
	if len(items) != count {
		return nil, fmt.Errorf("this is the solution of another model: it has %s, and the model has %d", counted(len(items), noun), count)
	}
	byName := make(map[string][]savedItem, count)
	for _, item := range items {
		byName[item.Name] = append(byName[item.Name], item)
	}
	ordered := make([]savedItem, count)
	for i := range ordered {
		name := ""
		if i < len(names) {
			name = string([]rune(names[i])) // JSON has U+FFFD for each byte that is not UTF-8.
		}
		namesakes := byName[name]
		if len(namesakes) == 0 {
			return nil, fmt.Errorf("this is the solution of another model: it has no %s %s", noun, printableName(name))
		}
		ordered[i], byName[name] = namesakes[0], namesakes[1:]
	}
	return ordered, nil
}
