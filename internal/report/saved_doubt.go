package report

import (
	"context"
	"fmt"
	"math"

	"github.com/simplex/simplex/internal/check"
	"github.com/simplex/simplex/internal/lp"
	"github.com/simplex/simplex/internal/solver"
)

// A saved optimum may be off by optimumShare of the true one, or by zeroOptimum if that is zero.
const optimumShare, zeroOptimum = 1e-6, 1e-8

// settleDoubt decides on a saved optimum whose proof has passed but is not conclusive. No proof in floating
// point could be, on some models, so the solver goes on from the saved basis and the optima are compared.
func settleDoubt(p *lp.Problem, saved *lp.Result, claimed float64, report check.Report) check.Report {
	if !report.Passed || saved.Status != lp.Optimal {
		report.Doubt = ""
	}
	if report.Doubt == "" {
		return report
	}
	a := solver.Solve(context.Background(), p, solver.Options{Basis: saved.Basis})
	if !a.Report.Passed {
		return report
	}
	switch {
	case a.Report.Doubt != "":
	case a.Status != lp.Optimal:
		report.Problem = fmt.Sprintf("the model is %v, and the proof passes only by its tolerances", a.Status)
	case !isNearOptimum(claimed, a.Optimum(p)):
		report.Problem = fmt.Sprintf("the optimum is %s, and the proof passes only by its tolerances", readableNumber(a.Optimum(p)))
	}
	report.Passed, report.Doubt = report.Problem == "", a.Report.Doubt
	return report
}

func isNearOptimum(claimed, optimum float64) bool {
	if optimum == 0 {
		return math.Abs(claimed) <= zeroOptimum
	}
	return math.Abs(claimed-optimum) <= optimumShare*math.Abs(optimum)
}

// savedBasis returns the basis of a solution, or nil unless it gives every status.
func savedBasis(variables, constraints []savedItem) *lp.Basis {
	byName := map[string]lp.BasisStatus{}
	for status := range lp.Free + 1 {
		byName[status.String()] = status
	}
	var all []lp.BasisStatus
	for _, items := range [...][]savedItem{variables, constraints} {
		for _, item := range items {
			status, known := byName[item.Basis]
			if !known {
				return nil
			}
			all = append(all, status)
		}
	}
	return &lp.Basis{Col: all[:len(variables):len(variables)], Row: all[len(variables):]}
}
