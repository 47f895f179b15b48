package cli

import (
	"fmt"
	"io"
	"math/big"
	"strings"

	"github.com/spf13/cobra"

	"github.com/simplex/simplex/internal/classroom/lesson"
	"github.com/simplex/simplex/internal/classroom/tableau"
)

func init() { register(newVerticesCommand) }

type verticesCommand struct {
	lessonFlags
	from string
}

func newVerticesCommand() *cobra.Command {
	var c verticesCommand
	c.input.objectiveOptional = true
	cmd := &cobra.Command{
		Use:   "vertices MODEL",
		Short: "List every basis and vertex of a small model",
		Long: "Vertices lists every choice of basis as singular, infeasible or feasible, with its point,\n" +
			"objective and binding constraints, in exact fractions. It takes up to 100,000 bases.\n" +
			"With --from it moves a feasible point to a vertex instead, without worsening the objective.",
		Example: "  simplex vertices model.txt\n" +
			"  simplex vertices model.txt --from 2,3,1/2",
		Args: oneModel,
		RunE: func(cmd *cobra.Command, args []string) error {
			if cmd.Flags().Changed("from") {
				return c.purify(cmd, args[0])
			}
			return c.list(cmd, args[0])
		},
	}
	c.add(cmd)
	cmd.Flags().StringVar(&c.from, "from", "", "turn the feasible point with these `VALUES`, in the model's order, into a vertex")
	return cmd
}

func (c *verticesCommand) list(cmd *cobra.Command, path string) error {
	model, err := c.loadModel(cmd, path, false)
	if err != nil {
		return err
	}
	e, err := tableau.Vertices(cmd.Context(), model)
	if err != nil {
		return modelError(path, err)
	}
	return c.write(cmd, lesson.Vertices(subject(path), e, c.notation),
		func(w io.Writer) error { return lesson.WriteVerticesJSON(w, e) })
}

func (c *verticesCommand) purify(cmd *cobra.Command, path string) error {
	var point []*big.Rat
	for text := range strings.SplitSeq(strings.Trim(c.from, "() "), ",") {
		v, err := parseFraction(text)
		if err != nil {
			return usageError(cmd, fmt.Errorf("--from: %w", err))
		}
		point = append(point, v)
	}
	model, err := c.loadModel(cmd, path, true)
	if err != nil {
		return err
	}
	p, err := tableau.Purify(cmd.Context(), model, point)
	if err != nil {
		return modelError(path, err)
	}
	return c.write(cmd, lesson.Purify(subject(path), p, c.notation),
		func(w io.Writer) error { return lesson.WritePurificationJSON(w, p) })
}
