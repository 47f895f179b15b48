// Package testenv finds what tests need from outside their own package: sample files, the corpus of
// benchmark models, and other programs. A test that lacks one is skipped, but fails when CI=true, so
// that continuous integration cannot pass by leaving tests out. Under -short, a test that needs the corpus
// or another program is always skipped.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/simplex/simplex/internal/testkit/corpus"
)

// Missing ends a test that cannot run for the given reason.
func Missing(tb testing.TB, reason string) {
	tb.Helper()
	if os.Getenv("CI") == "true" {
		tb.Fatal(reason)
	}
	tb.Skip(reason)
}

func skipIfShort(tb testing.TB, what string) {
	tb.Helper()
	if testing.Short() {
		tb.Skip("-short leaves out tests that need " + what)
	}
}

// Root returns the absolute path of the repository, which it finds from the working directory.
func Root(tb testing.TB) string {
	tb.Helper()
	dir, err := os.Getwd()
	if err != nil {
		tb.Fatal(err)
	}
	for {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
		if dir == filepath.Dir(dir) {
			tb.Fatal("the working directory is outside the module")
		}
		dir = filepath.Dir(dir)
	}
}

// Testdata returns the absolute path of the repository's testdata folder, or of something in it.
func Testdata(tb testing.TB, elements ...string) string {
	tb.Helper()
	return filepath.Join(Root(tb), "testdata", filepath.Join(elements...))
}

// CorpusDir returns the folder of one set of the corpus, such as "netlib" or "infeasible". The corpus
// is where SIMPLEX_CORPUS says; a relative path starts at the repository, and "none" skips the test.
func CorpusDir(tb testing.TB, set string) string {
	tb.Helper()
	skipIfShort(tb, "the corpus")
	dir := os.Getenv("SIMPLEX_CORPUS")
	switch dir {
	case "":
		Missing(tb, "SIMPLEX_CORPUS is not set")
	case "none":
		tb.Skip("SIMPLEX_CORPUS=none leaves out tests that need the corpus")
	}
	if !filepath.IsAbs(dir) {
		dir = filepath.Join(Root(tb), dir)
	}
	dir = filepath.Join(dir, set)
	if _, err := os.Stat(dir); err != nil {
		Missing(tb, "SIMPLEX_CORPUS lacks a set: "+err.Error())
	}
	return dir
}

// Corpus returns the models of one set of the corpus, with their reference answers.
func Corpus(tb testing.TB, set string) []corpus.Model {
	tb.Helper()
	dir := CorpusDir(tb, set)
	models, err := corpus.List(dir)
	if err != nil {
		tb.Fatal(err)
	}
	if len(models) == 0 {
		Missing(tb, dir+" holds no models")
	}
	return models
}

// Peer returns the path of another program, such as "glpsol".
func Peer(tb testing.TB, program string) string {
	tb.Helper()
	skipIfShort(tb, program)
	path, err := exec.LookPath(program)
	if err != nil {
		Missing(tb, program+" is not installed")
	}
	return path
}

// Python returns the path of an interpreter that can import the given module, such as "pulp".
func Python(tb testing.TB, module string) string {
	tb.Helper()
	skipIfShort(tb, "Python")
	// A distribution's packages belong to its own interpreter, which need not be first on PATH.
	for _, python := range []string{"/usr/bin/python3", "python3"} {
		if command := exec.CommandContext(tb.Context(), python, "-c", "import "+module); command.Run() == nil {
			return command.Path
		}
	}
	Missing(tb, "Python's "+module+" is not installed")
	return ""
}
