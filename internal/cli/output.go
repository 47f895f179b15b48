package cli

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"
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
	target, err := followLinks(path)
	if err != nil {
		return cannotWrite(path, err)
	}
	file, err := openInPlace(target)
	switch {
	case err != nil:
		return cannotWrite(path, err)
	case file != nil:
		return writeAndClose(file, write)
	default:
		return replaceFile(path, target, write)
	}
}

// mostLinks is how many symbolic links in a row are taken for a loop, as on Linux.
const mostLinks = 40

// followLinks returns the file that path leads to, which need not exist yet. It stops at the name of a
// file descriptor, since what that leads to is already open.
func followLinks(path string) (string, error) {
	for range mostLinks {
		dir, name := filepath.Split(path)
		dir, err := filepath.EvalSymlinks(cmp.Or(dir, "."))
		if err != nil {
			return "", err
		}
		path = filepath.Join(dir, name)
		link, notLink := os.Readlink(path)
		if notLink != nil || isDescriptor(path) {
			return path, nil //nolint:nilerr // What is no link is the end of the chain.
		}
		if path = link; !filepath.IsAbs(link) {
			path = dir + string(filepath.Separator) + link // Join would drop a ".." that follows another link.
		}
	}
	return "", errors.New("too many levels of symbolic links")
}

// openInPlace opens what must not be replaced: a file descriptor, a device or a pipe. For any other
// path it returns nil.
func openInPlace(path string) (*os.File, error) {
	if isDescriptor(path) {
		return openDescriptor(path)
	}
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return os.OpenFile(path, os.O_WRONLY, 0)
	}
	return nil, nil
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

// flushOutput sends on what has been written so far to the writer of writeOutput.
func flushOutput(w io.Writer) error {
	if buffered, ok := w.(*bufio.Writer); ok {
		return buffered.Flush()
	}
	return nil
}
