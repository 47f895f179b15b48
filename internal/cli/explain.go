package cli

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/simplex/simplex/internal/classroom/lesson"
	"github.com/simplex/simplex/internal/classroom/plot"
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
			"  simplex explain model.txt --style dictionary --slacks x\n" +
			"  simplex explain model.txt --method graphical -o worked.html\n" +
			"  simplex explain model.txt --basis x1,x5 --enter x3",
		Args: oneModel,
		RunE: func(cmd *cobra.Command, args []string) error { return c.run(cmd, args[0]) },
	}
	c.add(cmd)
	addPivotFlags(cmd, &c.options)
	wordFlag(cmd, &c.notation.Style, "style", lesson.Styles(), "the `STYLE` of the tableaux")
	flags := cmd.Flags()
	flags.BoolVar(&c.notation.KeepArtificials, "keep-artificials", false, "leave the columns of the artificials in view")
	flags.BoolVar(&c.options.Ranging, "ranging", false, "work out the ranges of costs and right-hand sides from the last tableau")
	flags.StringVar(&c.target, "target", "", "find a feasible point whose objective has this `VALUE`")
	return cmd
}

// addPivotFlags declares the flags that explain and plot share.
func addPivotFlags(cmd *cobra.Command, o *tableau.Options) {
	wordFlag(cmd, &o.Method, "method", tableau.AllMethods(), "the `METHOD`")
	wordFlag(cmd, &o.Rule, "rule", tableau.Rules(), "the `RULE` for the entering variable")
	wordFlag(cmd, &o.Tie, "tie", tableau.Ties(), "the `ROW` that wins a tie in the ratio test")
	wordFlag(cmd, &o.Free, "free", tableau.Frees(), "`HOW` to treat a free variable")
	wordFlag(cmd, &o.Slacks, "slacks", tableau.SlackNames(), "the `LETTER` of the slacks, for s1, s2 or for x3, x4")
	cmd.Flags().StringSliceVar(&o.Basis, "basis", nil, "start from the basis of these `NAMES`, such as x1,x5")
	cmd.Flags().StringSliceVar(&o.Enter, "enter", nil, "have these `NAMES` enter first, such as x4,x5")
}

// explain reads the model and solves it as the pivot flags say.
func (f *lessonFlags) explain(cmd *cobra.Command, path string, o tableau.Options) (*tableau.Explanation, error) {
	for flag, names := range map[string][]string{"basis": o.Basis, "enter": o.Enter} {
		for k := range names {
			if names[k] = strings.TrimSpace(names[k]); names[k] == "" {
				return nil, usageError(cmd, fmt.Errorf("--%s: a name is missing between the commas", flag))
			}
		}
	}
	if !cmd.Flags().Changed("method") {
		o.Method = "" // A pasted tableau may call for another default.
	}
	model, err := f.loadModel(cmd, path, true)
	if err != nil {
		return nil, err
	}
	e, err := tableau.Explain(cmd.Context(), model, o)
	if err != nil {
		return nil, modelError(path, err)
	}
	return e, nil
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
	e, err := c.explain(cmd, path, c.options)
	if err != nil {
		return err
	}
	c.notation.Spell = asFlag
	d := lesson.Explain(subject(path), e, c.notation)
	if c.takesPicture(cmd) {
		if d.Picture, err = plot.New(cmd.Context(), e); err != nil {
			return modelError(path, err)
		}
	}
	return c.write(cmd, d, func(w io.Writer) error { return lesson.WriteExplanationJSON(w, e) })
}
