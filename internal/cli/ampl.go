package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/simplex/simplex/internal/format"
	"github.com/simplex/simplex/internal/format/nl"
	"github.com/simplex/simplex/internal/format/scan"
	"github.com/simplex/simplex/internal/report"
)

// AMPL, Pyomo and JuMP call a solver in two ways, which fit no command of ours:
//
//	simplex -v
//	simplex STUB -AMPL key=value...
//
// The second is solve on STUB.nl, with the answer in STUB.sol.

// amplOptionsVariable is the environment variable that holds options, which those on the command line override.
const amplOptionsVariable = "simplex_options"

// amplOptions are the flags of solve that may be given as options.
var amplOptions = []string{
	"time-limit", "iteration-limit", "node-limit", "gap", "method", "threads", "no-presolve", "relax", "exact", "quiet", "verbose",
	"max-input-size",
}

func isAMPLCall(args []string) bool {
	return slices.Equal(args, []string{"-v"}) || len(args) > 1 && args[1] == "-AMPL"
}

func newAMPLCommand() *cobra.Command {
	flags := new(solveFlags)
	cmd := &cobra.Command{Use: "simplex", DisableFlagParsing: true, SilenceErrors: true, SilenceUsage: true}
	cmd.CompletionOptions.DisableDefaultCmd = true
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if len(args) == 1 {
			_, err := fmt.Fprintln(cmd.OutOrStdout(), solverName())
			return err
		}
		for _, options := range []string{os.Getenv(amplOptionsVariable), strings.Join(args[2:], " ")} {
			if err := setAMPLOptions(cmd, options); err != nil {
				return fmt.Errorf("simplex: %w", err)
			}
		}
		return solveStub(cmd, flags, args[0])
	}
	flags.add(cmd)
	return cmd
}

// solverName returns the name with a dotted version number, without which Pyomo takes a solver to be missing.
func solverName() string {
	number, _, _ := strings.Cut(strings.TrimPrefix(version(), "v"), " ")
	if !strings.Contains(number, ".") {
		number = "0.0.0-devel"
	}
	return "simplex " + number
}

// setAMPLOptions sets flags from a text of "key=value" and "key value". A switch needs no value. Keys may
// be in any case, and have _ or nothing for a hyphen.
func setAMPLOptions(cmd *cobra.Command, text string) error {
	bare := strings.NewReplacer("-", "", "_", "").Replace
	words := strings.Fields(strings.NewReplacer("=", " ", `"`, " ", "'", " ").Replace(text))
	find := func(key string) int {
		return slices.IndexFunc(amplOptions, func(name string) bool { return strings.EqualFold(bare(name), bare(key)) })
	}
	for len(words) > 0 {
		key := words[0]
		words = words[1:]
		k := find(key)
		if k < 0 {
			return fmt.Errorf("%s is not an option; use %s", scan.Show(key), strings.ReplaceAll(format.Choices(amplOptions), "-", "_"))
		}
		flag := cmd.Flags().Lookup(amplOptions[k])
		value := flag.NoOptDefVal
		if len(words) > 0 && find(words[0]) < 0 {
			value, words = words[0], words[1:]
		}
		if value == "" {
			return fmt.Errorf("the option %s needs a value", key)
		}
		if err := cmd.Flags().Set(flag.Name, value); err != nil {
			return fmt.Errorf("the option %s=%s: %w", key, scan.Show(value), cmp.Or(errors.Unwrap(err), err))
		}
	}
	return nil
}

// solveStub succeeds whenever it has written the .sol file, which holds the verdict.
func solveStub(cmd *cobra.Command, flags *solveFlags, stub string) error {
	if _, err := os.Stat(stub + ".nl"); err != nil {
		stub = strings.TrimSuffix(stub, ".nl")
	}
	path := stub + ".nl"
	file, err := os.Open(path)
	if err != nil {
		return fmt.Errorf("%s: %s", path, scan.Cause(err))
	}
	header, err := nl.ReadHeader(file, path)
	file.Close()
	if err != nil {
		return err
	}
	flags.input.format, flags.output = format.NL.String(), stub+".sol"
	flags.reply = func(w io.Writer, s *report.Solution) error { return s.WriteSol(w, header, solverName()) }
	err = runSolve(cmd, flags, []string{path})
	if _, written := errors.AsType[exitCode](err); written {
		return nil
	}
	return err
}
