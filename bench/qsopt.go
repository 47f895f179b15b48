package main

import (
	"context"
	"fmt"
	"strings"
)

// findQSopt finds QSopt_ex, the peer that solves exactly.
func findQSopt(ctx context.Context, _ kind) (solver, bool) {
	number, installed := version(ctx, "esolver", "-v")
	return solver{
		name: "QSopt_ex", about: "`esolver FILE`; version " + number, parse: parseQSopt, answersOnStderr: true,
		command: func(_ context.Context, m *instance) ([]string, error) { return []string{"esolver", m.file}, nil },
	}, installed
}

func parseQSopt(output string, m *instance) answer {
	var a answer
	switch {
	case strings.Contains(output, "Problem Solved Exactly"):
		a.Status = "optimal"
	case strings.Contains(output, "Problem Is Infeasible"):
		a.Status = "infeasible"
	}
	// These are of its last run in floating point. It prints the fraction only to a file.
	if match := lastMatch(`LP Value: (\S+),`, output); match != nil {
		if _, err := fmt.Sscan(match[0], &a.Objective); err != nil {
			return answer{}
		}
	}
	for line := range strings.Lines(output) {
		var seconds float64
		var phases [4]int
		if n, _ := fmt.Sscanf(line, "time = %f, pI = %d, pII = %d, dI = %d, dII = %d", &seconds, &phases[0], &phases[1], &phases[2], &phases[3]); n == 5 {
			a.Iterations += phases[0] + phases[1] + phases[2] + phases[3]
		}
	}
	a.Objective += m.offset // QSopt_ex ignores the constant.
	return a
}
