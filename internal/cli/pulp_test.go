package cli_test

import (
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/simplex/simplex/internal/testkit/testenv"
)

func TestPuLP(t *testing.T) {
	command := exec.CommandContext(t.Context(), testenv.Python(t, "pulp"), "-B", "simplex_pulp_test.py")
	command.Dir = filepath.Join(testenv.Root(t), "examples")
	if out, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
}
