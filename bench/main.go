// Bench times simplex beside the other solvers that are installed, over a folder of MPS files, and
// verifies the answers:
//
//	go run ./bench [flags] FOLDER
//
// Models are decompressed first. Whole processes are timed, reading included, one at a time and
// alternating between the solvers; where a run is under 20 seconds, or one for an integer model, the
// least of three counts. Every solver is compared with the first peer. The exit code is 1 if simplex
// gets any model wrong or does not finish it.
//
// A folder of integer models is solved to a gap of zero, and its tables count nodes. Not finishing one is
// no failure, but a point or bound that contradicts the reference is.
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/simplex/simplex/internal/testkit/corpus"
)

// config is what the command line asks for.
type config struct {
	folder   string
	models   *regexp.Regexp // nil for all
	binary   string
	baseline string        // another simplex program, to be the first peer
	variants []string      // extra flags of solve, for each way in which simplex is run
	peers    []string      // nil for all that are installed
	timeout  time.Duration // zero for that of the kind
	markdown bool
	exact    bool
}

func main() {
	c, err := parseArguments(os.Args[1:])
	if err == nil {
		ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
		err = run(ctx, c, os.Stdout)
		stop()
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func parseArguments(args []string) (config, error) {
	var c config
	flags := flag.NewFlagSet("go run ./bench [flags] FOLDER", flag.ExitOnError)
	flags.Func("run", "run only the models whose names match this `regexp`", func(text string) (err error) {
		c.models, err = regexp.Compile(text)
		return err
	})
	flags.Func("peers", "a `list` of clp, cbc, glpk, highs, highs-ipm and qsopt, or none (default: clp or cbc, glpk and highs, if installed)", func(text string) error {
		c.peers = slices.DeleteFunc(strings.Split(text, ","), func(name string) bool { return name == "none" || name == "" })
		return nil
	})
	flags.Func("ours", "extra `flags` for simplex solve; repeat it to compare variants: -ours '' -ours '--threads 1'", func(text string) error {
		c.variants = append(c.variants, text)
		return nil
	})
	flags.StringVar(&c.binary, "binary", "", "time this `program` instead of building simplex")
	flags.StringVar(&c.baseline, "baseline", "", "compare with this other simplex `program`, which gets the first flags of -ours")
	flags.DurationVar(&c.timeout, "timeout", 0, "give up on a run after this long (default 10m, or 20s for integer models)")
	flags.BoolVar(&c.exact, "exact", false, "solve exactly, beside qsopt; if the folder has an exact.tsv, run its models and compare the fractions")
	flags.BoolVar(&c.markdown, "markdown", false, "print the tables as Markdown")

	// Flags may stand on either side of the folder.
	var folders []string
	for {
		if err := flags.Parse(args); err != nil {
			return c, err
		}
		if flags.NArg() == 0 {
			break
		}
		folders, args = append(folders, flags.Arg(0)), flags.Args()[1:]
	}
	if len(folders) != 1 {
		return c, errors.New("name one folder of .mps or .mps.gz files; -help lists the flags")
	}
	c.folder = folders[0]
	return c, nil
}

func run(ctx context.Context, c config, w io.Writer) error {
	models, err := corpus.List(c.folder)
	if err != nil {
		return err
	}
	if c.exact && slices.ContainsFunc(models, func(m corpus.Model) bool { return m.Exact != "" }) {
		models = slices.DeleteFunc(models, func(m corpus.Model) bool { return m.Exact == "" })
	}
	if c.models != nil {
		models = slices.DeleteFunc(models, func(m corpus.Model) bool { return !c.models.MatchString(m.Name) })
	}
	if len(models) == 0 {
		return fmt.Errorf("%s has no .mps or .mps.gz file to run", c.folder)
	}
	k, err := kindOf(models[0], c.variants)
	if err != nil {
		return err
	}
	k.timeout = cmp.Or(c.timeout, k.timeout)
	scratch, err := os.MkdirTemp("", "simplex-bench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	solvers, err := findSolvers(ctx, c, k, scratch)
	if err != nil {
		return err
	}

	meter := newMeter(ctx, k, scratch)
	out := newPrinter(w, k, solvers, models, c.markdown)
	out.heading(c.folder, meter)
	var rows []row
	for _, model := range models {
		r, err := meter.measure(ctx, model, solvers)
		if err != nil {
			return err
		}
		r.judge(k, solvers)
		out.row(r)
		rows = append(rows, r)
	}
	out.summary(rows)
	if n := failures(k, rows, solvers); n > 0 {
		return fmt.Errorf("simplex failed in %d of its runs", n)
	}
	return nil
}
