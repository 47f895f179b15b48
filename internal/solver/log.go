package solver

import (
	"log/slog"

	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver/engine"
)

// logSize logs a problem that has been derived from the given one.
func (o *Options) logSize(message string, p *lp.Problem) {
	if o.Log != nil {
		o.Log.Info(message, slog.Int("variables", p.Cols()), slog.Int("constraints", p.Rows()), slog.Int("nonzeros", p.A.Nonzeros()))
	}
}

// logStart logs that a method starts.
func (o *Options) logStart(method string) {
	if o.Log != nil {
		o.Log.Info("starting", slog.String("method", method))
	}
}

func nameOf(m engine.Method) string {
	if m == engine.Primal {
		return "primal simplex"
	}
	return "dual simplex"
}
