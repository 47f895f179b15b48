package cli_test

import (
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

func TestEveryCommandHasAnExample(t *testing.T) {
	help := func(args ...string) string {
		out, err := exec.CommandContext(t.Context(), "simplex", append(args, "--help")...).Output()
		if err != nil {
			t.Fatal(args, err)
		}
		return string(out)
	}
	_, list, _ := strings.Cut(help(), "Available Commands:")
	commands := regexp.MustCompile(`(?m)^  (\w+) `).FindAllStringSubmatch(list, -1)
	if len(commands) < 10 {
		t.Fatalf("too few commands in %q", list)
	}
	for _, command := range commands {
		if _, examples, _ := strings.Cut(help(command[1]), "Examples:"); !strings.Contains(examples, "simplex "+command[1]) {
			t.Errorf("%s has no example", command[1])
		}
	}
}
