package tableau

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
)

// The limits beyond which an explanation would be of no use to a reader.
const (
	MaxRows    = 100
	MaxColumns = 200
	MaxSteps   = 1000
	MaxBases   = 100_000
)

// Method is a form of the simplex method. Its values are the words of the command line, as are those
// of Rule, Tie and Free.
type Method string

// The methods.
const (
	TwoPhase    Method = "two-phase"
	BigM        Method = "big-m"
	DualSimplex Method = "dual"
	Revised     Method = "revised"
	ViaDual     Method = "via-dual"
)

// Methods lists the methods, the default first.
func Methods() []Method { return []Method{TwoPhase, BigM, DualSimplex, Revised, ViaDual} }

// Rule chooses the entering column. Ties go to the left. The dual simplex method heeds only Bland.
type Rule string

// The rules.
const (
	Dantzig  Rule = "dantzig"  // the most negative entry
	Bland    Rule = "bland"    // the leftmost negative entry
	Greatest Rule = "greatest" // the largest change of the objective
	Steepest Rule = "steepest" // the largest change per unit of distance along the edge
)

// Rules lists the rules, the default first.
func Rules() []Rule { return []Rule{Dantzig, Bland, Greatest, Steepest} }

// Tie settles a tie in the primal ratio test, except under Bland's rule, which has its own way.
type Tie string

// The ways to settle a tie.
const (
	Top    Tie = "top"
	Bottom Tie = "bottom"
	Lex    Tie = "lex" // by the ratios in the columns of the first basis, taken in turn
)

// Ties lists the ways to settle a tie, the default first.
func Ties() []Tie { return []Tie{Top, Bottom, Lex} }

// Free says what becomes of a free variable.
type Free string

// The treatments of a free variable.
const (
	Split     Free = "split"
	Eliminate Free = "eliminate"
)

// Frees lists the treatments of a free variable, the default first.
func Frees() []Free { return []Free{Split, Eliminate} }

// Options steer Explain. The zero value asks for the defaults. Under ViaDual, Basis and Enter name
// columns of the dual.
type Options struct {
	Method Method
	Rule   Rule
	Tie    Tie
	Free   Free
	// Basis names the columns to start from.
	Basis []string
	// Enter dictates the entering columns of the first pivots.
	Enter []string
	// Leave settles ties in the first pivots: it names the leaving column of each, or holds "" to leave
	// the choice to the tie rule. With Enter it replays any pivots that Step.Judge allows, also in the
	// dual simplex method, which takes Enter only together with Leave.
	Leave []string
	// Target, if not nil, asks for a feasible point with this objective value.
	Target *big.Rat
}

// complete fills in the defaults and refuses unknown words.
func (o *Options) complete() error {
	for _, err := range []error{
		choose("method", &o.Method, Methods()), choose("rule", &o.Rule, Rules()),
		choose("tie", &o.Tie, Ties()), choose("free", &o.Free, Frees()),
	} {
		if err != nil {
			return err
		}
	}
	return nil
}

func choose[T ~string](name string, value *T, known []T) error {
	*value = T(strings.ToLower(string(*value)))
	if *value == "" {
		*value = known[0]
	}
	if slices.Contains(known, *value) {
		return nil
	}
	words := make([]string, len(known))
	for k, word := range known {
		words[k] = string(word)
	}
	return refusal(nil, "%v is not known; choose from %s", Setting{name, string(*value)}, list(words))
}

// list joins names for a message, and cuts a long list short.
func list(names []string) string {
	const most = 20
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}

// CheckSize refuses a model of the given size if it is too large to show step by step. Explain and
// Purify call it; a caller may do so sooner, to spare the work of NewModel.
func CheckSize(rows, variables int) error {
	if rows <= MaxRows && variables <= MaxColumns {
		return nil
	}
	return refusal(ErrTooLarge, "the model is %d rows by %d columns, and the limit for showing the steps is %d rows by %d columns",
		rows, variables, MaxRows, MaxColumns)
}
