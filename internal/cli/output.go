package cli

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"
	"golang.org/x/term"
)

// addOutputFlag declares -o, whose value is for writeOutput.
func addOutputFlag(cmd *cobra.Command, path *string) {
	cmd.Flags().StringVarP(path, "output", "o", "", "write to `FILE` instead of standard output")
}

// writeOutput calls write with standard output if path is empty or "-", and otherwise with a
// temporary file that replaces path once write has succeeded. The writer is a *bufio.Writer, so write
// need not check each of its calls: the first error is reported at the end.
func writeOutput(cmd *cobra.Command, path string, write func(io.Writer) error) error {
	if isStandardStream(path) {
		return writeBuffered(cmd.OutOrStdout(), write)
	}
	old, err := os.Stat(path)
	if err == nil && !old.Mode().IsRegular() {
		// A device or a pipe cannot be replaced.
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return cannotWrite(path, err)
		}
		return writeAndClose(file, write)
	}
	return replaceFile(path, old, write)
}

// replaceFile writes a file all or nothing. If there is an old one, it keeps its permissions and the
// symbolic links to it.
func replaceFile(path string, old fs.FileInfo, write func(io.Writer) error) error {
	target, err := filepath.EvalSymlinks(path)
	if err != nil {
		target = path
	}
	// Unlike os.CreateTemp, this leaves the permissions of a new file to the umask.
	temporary := filepath.Join(filepath.Dir(target), fmt.Sprintf(".simplex-%016x.tmp", rand.Uint64()))
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return cannotWrite(path, err)
	}
	defer os.Remove(temporary)
	if old != nil {
		_ = file.Chmod(old.Mode().Perm()) // Some file systems have no permissions.
	}
	if err := writeAndClose(file, write); err != nil {
		return err
	}
	if err := os.Rename(temporary, target); err != nil {
		return cannotWrite(path, err)
	}
	return nil
}

func writeAndClose(file *os.File, write func(io.Writer) error) error {
	if err := writeBuffered(file, write); err != nil {
		file.Close()
		return err
	}
	return file.Close()
}

func writeBuffered(w io.Writer, write func(io.Writer) error) error {
	buffered := bufio.NewWriter(w)
	if err := write(buffered); err != nil {
		_ = buffered.Flush() // What was written still helps; the first error is the one to report.
		return err
	}
	return buffered.Flush()
}

// cannotWrite words an error of the file system in terms of the user's path, not the temporary one.
func cannotWrite(path string, err error) error {
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return fmt.Errorf("%s: cannot write: %w", path, err)
}

// isStandardStream reports whether the value of -o stands for standard output.
func isStandardStream(path string) bool { return path == "" || path == "-" }

// isSameFile reports whether writing to output would replace the file at path.
func isSameFile(output, path string) bool {
	if isStandardStream(output) {
		return false
	}
	a, err := os.Stat(output)
	if err != nil || !a.Mode().IsRegular() {
		return false
	}
	b, err := os.Stat(path)
	return err == nil && os.SameFile(a, b)
}

// isTerminal reports whether w is a terminal that understands escape sequences.
func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
}

// useColor reports whether what writeOutput writes for this path may be coloured.
func useColor(cmd *cobra.Command, path string) bool {
	return isStandardStream(path) && os.Getenv("NO_COLOR") == "" && isTerminal(cmd.OutOrStdout())
}

// flushOutput sends on what has been written so far to the writer of writeOutput.
func flushOutput(w io.Writer) error {
	if buffered, ok := w.(*bufio.Writer); ok {
		return buffered.Flush()
	}
	return nil
}
