package simplex

import "errors"

// The errors of [Model.Solve]. Test for them with [errors.Is]: most come wrapped with details.
var (
	// ErrInvalidModel means that a mistake was made in building the model.
	ErrInvalidModel = errors.New("simplex: invalid model")
	// ErrInvalidOption means that an option is out of its range.
	ErrInvalidOption = errors.New("simplex: invalid option")
	// ErrInteger means that the model has integer variables and [WithRelaxation] was not given.
	ErrInteger = errors.New("simplex: integer variables are not supported")
	// ErrIterationLimit means that the limit of [WithIterationLimit] was reached.
	ErrIterationLimit = errors.New("simplex: iteration limit reached")
	// ErrTimeLimit means that the limit of [WithTimeLimit] was reached.
	ErrTimeLimit = errors.New("simplex: time limit reached")
	// ErrNumerical means that no answer passed the check, in floating point or in fractions.
	ErrNumerical = errors.New("simplex: no answer passed the check")
)
