package cli_test

import (
	"bytes"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"testing"
)

// TestStopWhileReading stops a solve whose input never ends.
func TestStopWhileReading(t *testing.T) {
	for reason, limit := range map[string]string{"time limit reached": "50ms", "interrupted": "1m"} {
		t.Run(reason, func(t *testing.T) {
			if reason == "interrupted" && runtime.GOOS == "windows" {
				t.Skip("Windows cannot send an interrupt to one process")
			}
			t.Parallel()
			cmd := exec.CommandContext(t.Context(), "simplex", "solve", "-", "--json", "--time-limit", limit)
			var stdout bytes.Buffer
			cmd.Stdout = &stdout
			stdin, err := cmd.StdinPipe()
			if err != nil {
				t.Fatal(err)
			}
			if err := cmd.Start(); err != nil {
				t.Fatal(err)
			}
			if reason == "interrupted" {
				// More than a pipe holds is taken only by a running program, which listens for signals.
				if _, err := stdin.Write([]byte("NAME\nROWS\n" + strings.Repeat("* more to come\n", 1<<16))); err != nil {
					t.Fatal(err)
				}
				if err := cmd.Process.Signal(os.Interrupt); err != nil {
					t.Fatal(err)
				}
			}
			err = cmd.Wait()
			if want := `"status": "stopped", "reason": "` + reason; cmd.ProcessState.ExitCode() != 5 || !strings.Contains(stdout.String(), want) {
				t.Errorf("got %v and %s, want exit code 5 and %s", err, &stdout, want)
			}
		})
	}
}
