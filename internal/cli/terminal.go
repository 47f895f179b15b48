package cli

import (
	"io"
	"os"

	"github.com/spf13/cobra"
	"golang.org/x/term"
)

// isTerminal reports whether w is a terminal.
func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// takesEscapes reports whether w is a terminal that understands escape sequences, after asking it to.
func takesEscapes(w io.Writer) bool {
	return isTerminal(w) && os.Getenv("TERM") != "dumb" && enableEscapes(w.(*os.File))
}

// useColor reports whether what writeOutput writes for this path may be coloured.
func useColor(cmd *cobra.Command, path string) bool {
	return isStandardStream(path) && os.Getenv("NO_COLOR") == "" && takesEscapes(cmd.OutOrStdout())
}
