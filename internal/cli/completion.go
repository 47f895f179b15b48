package cli

import (
	"github.com/spf13/cobra"

	"github.com/simplex/simplex/internal/format"
)

// addCompletion adds to Cobra's own completion: examples for its commands, and the words that flags take.
func addCompletion(root *cobra.Command) {
	root.InitDefaultCompletionCmd()
	root.InitDefaultHelpCmd()
	words := map[string][]string{
		"input-format": format.Names(), "format": format.WritableNames(),
		"method": {"auto", "dual", "primal", "barrier"},
		"to":     {"standard", "canonical", "dual"},
	}
	for _, cmd := range root.Commands() {
		switch cmd.Name() {
		case "completion":
			cmd.Example = "  source <(simplex completion bash)\n" +
				"  simplex completion fish > ~/.config/fish/completions/simplex.fish"
		case "help":
			cmd.Example = "  simplex help solve"
		}
		for name, known := range words {
			// This fails, as it should, where the command lacks the flag or has given it words of its own.
			_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(known, cobra.ShellCompDirectiveNoFileComp))
		}
	}
}
