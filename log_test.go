package simplex_test

import (
	"log/slog"
	"regexp"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/simplex/simplex"
)

// TestLoggerIsNeverSilentForLong holds up a solve for 12 seconds of a clock that is only simulated.
func TestLoggerIsNeverSilentForLong(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var text strings.Builder
		m, _ := knapsack(10, 1)
		first := true
		_, err := m.SolveInteger(t.Context(), simplex.WithLogger(slog.New(slog.NewJSONHandler(&text, nil))), simplex.WithThreads(1),
			simplex.WithIncumbent(func(*simplex.Solution) {
				if first {
					first = false
					time.Sleep(12 * time.Second)
				}
			}))
		want := regexp.MustCompile(`(?s)"solving","variables":10,"integer":10.*"progress".*"progress".*"finished","status":"optimal".*"gap":0,"nodes"`)
		if err != nil || !want.MatchString(text.String()) || strings.Contains(text.String(), "ERROR") {
			t.Errorf("got %v and\n%s", err, &text)
		}
	})
}
