package cli

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/simplex/simplex/internal/classroom/lesson"
	"github.com/simplex/simplex/internal/classroom/tableau"
)

func init() { register(newExplainCommand) }

type explainCommand struct {
	lessonFlags
	options tableau.Options
	target  string
}

func newExplainCommand() *cobra.Command {
	var c explainCommand
	cmd := &cobra.Command{
		Use:   "explain MODEL",
		Short: "Solve a small model step by step, in exact fractions",
		Long: "Explain shows what a lecturer would put on the board: the conversion to standard form,\n" +
			"each tableau, why this column and this row, and what the last tableau means.\n" +
			"It takes up to 100 rows, 200 variables and 1,000 steps.",
		Example: "  simplex explain model.txt\n" +
			"  simplex explain model.txt --method big-m -o worked.tex\n" +
			"  simplex explain model.txt --basis x1,x5 --enter x3",
		Args: oneModel,
		RunE: func(cmd *cobra.Command, args []string) error { return c.run(cmd, args[0]) },
	}
	c.add(cmd)
	o := &c.options
	wordFlag(cmd, &o.Method, "method", tableau.Methods(), "the `METHOD`")
	wordFlag(cmd, &o.Rule, "rule", tableau.Rules(), "the `RULE` for the entering variable")
	wordFlag(cmd, &o.Tie, "tie", tableau.Ties(), "the `ROW` that wins a tie in the ratio test")
	wordFlag(cmd, &o.Free, "free", tableau.Frees(), "`HOW` to treat a free variable")
	flags := cmd.Flags()
	flags.StringSliceVar(&o.Basis, "basis", nil, "start from the basis of these `NAMES`, such as x1,x5")
	flags.StringSliceVar(&o.Enter, "enter", nil, "have these `NAMES` enter first, such as x4,x5")
	flags.StringVar(&c.target, "target", "", "find a feasible point whose objective has this `VALUE`")
	return cmd
}

// wordFlag declares a flag that takes one of some words, the first by default.
func wordFlag[T ~string](cmd *cobra.Command, value *T, name string, known []T, usage string) {
	w := &wordValue[T]{value: value}
	for _, word := range known {
		w.known = append(w.known, string(word))
	}
	*value = known[0]
	cmd.Flags().Var(w, name, usage+": "+strings.Join(w.known, ", "))
	// This fails only for a flag that does not exist.
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(w.known, cobra.ShellCompDirectiveNoFileComp))
}

type wordValue[T ~string] struct {
	value *T
	known []string
}

func (w *wordValue[T]) String() string { return string(*w.value) }

func (*wordValue[T]) Type() string { return "WORD" }

func (w *wordValue[T]) Set(text string) error {
	for _, word := range w.known {
		if strings.EqualFold(word, text) {
			*w.value = T(word)
			return nil
		}
	}
	return fmt.Errorf("choose from %s", strings.Join(w.known, ", "))
}

func (c *explainCommand) run(cmd *cobra.Command, path string) error {
	if cmd.Flags().Changed("target") {
		var err error
		if c.options.Target, err = parseFraction(c.target); err != nil {
			return usageError(cmd, fmt.Errorf("--target: %w", err))
		}
	}
	for flag, names := range map[string][]string{"basis": c.options.Basis, "enter": c.options.Enter} {
		for k := range names {
			if names[k] = strings.TrimSpace(names[k]); names[k] == "" {
				return usageError(cmd, fmt.Errorf("--%s: a name is missing between the commas", flag))
			}
		}
	}
	model, err := c.loadModel(cmd, path, true)
	if err != nil {
		return err
	}
	e, err := tableau.Explain(cmd.Context(), model, c.options)
	if err != nil {
		return modelError(path, err)
	}
	return c.write(cmd, lesson.Explain(subject(path), e, c.numbers),
		func(w io.Writer) error { return lesson.WriteExplanationJSON(w, e) })
}
