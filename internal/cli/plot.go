package cli

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/simplex/simplex/internal/classroom/plot"
	"github.com/simplex/simplex/internal/classroom/tableau"
)

func init() { register(newPlotCommand) }

type plotCommand struct {
	lessonFlags
	options tableau.Options
}

func newPlotCommand() *cobra.Command {
	var c plotCommand
	c.input.objectiveOptional, c.takesIntegers = true, true
	cmd := &cobra.Command{
		Use:   "plot MODEL -o OUT.svg|png|html",
		Short: "Draw the feasible region and the path of the pivots",
		Long: "Plot draws the feasible region of a model with two or three variables, and on it the path\n" +
			"that explain takes; of an integer model, also the whole points and the best of them.\n" +
			"A standard form with two more variables than equations is drawn in the plane of two.\n" +
			"Of any other model it charts the objective by iteration.\n" +
			"An HTML file works offline; in it the path can be stepped through and a polyhedron turned.",
		Example: "  simplex plot model.txt -o region.svg\n" +
			"  simplex plot model.txt --rule bland -o region.html",
		Args: oneModel,
		RunE: func(cmd *cobra.Command, args []string) error { return c.run(cmd, args[0]) },
	}
	c.input.add(cmd)
	addOutputFlag(cmd, &c.output)
	wordFlag(cmd, &c.format, "format", []string{"svg", "png", "html"}, "the `FORMAT`, if not that of -o's extension")
	cmd.Flags().BoolVar(&c.relax, "relax", false, "treat integer variables as continuous")
	addPivotFlags(cmd, &c.options)
	return cmd
}

func (c *plotCommand) run(cmd *cobra.Command, path string) error {
	format := c.format
	if !isStandardStream(c.output) {
		format = c.chosenFormat(cmd)
	}
	write := (*plot.Figure).WriteSVG
	switch format {
	case "svg":
	case "png":
		write = (*plot.Figure).WritePNG
	case "html":
		write = (*plot.Figure).WriteHTML
	default:
		return usageError(cmd, fmt.Errorf("%s does not end in .svg, .png or .html; rename it or give --format", c.output))
	}
	if c.output == "" && isTerminal(cmd.OutOrStdout()) {
		return usageError(cmd, errors.New("name a file for the picture, such as -o region.svg"))
	}
	e, err := c.explain(cmd, path, c.options)
	if err != nil {
		return err
	}
	figure, err := plot.New(cmd.Context(), e)
	if err != nil {
		return modelError(path, err)
	}
	return writeOutput(cmd, c.output, func(w io.Writer) error { return write(figure, w) })
}
