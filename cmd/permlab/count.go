package main

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"github.com/permlab/permlab/permspace"
)

type countFlags struct {
	out       tableOutput
	from      centerInput
	list      metricList
	maxRadius string
}

func newCountCommand() *cobra.Command {
	var flags countFlags
	cmd := &cobra.Command{
		Use:   "count --n N",
		Short: "Count the permutations in each sphere and ball",
		Long: `Count, exactly, the permutations at each distance from a center (the sphere)
and at that distance or less (the ball), up to the metric's diameter.

Only the lex counts depend on the center. That metric has N! radii, so from
N = 10 on it needs --max-radius; without that and --metric, it is left out.`,
		Example: `  permlab count --n 6 --metric page,inversion
  permlab count --n 100 --max-radius 4
  permlab count --metric lex --center "2 1 3 4" --max-radius 8`,
		Args: cobra.NoArgs,
		RunE: flags.run,
	}
	flags.from.addFlags(cmd)
	flags.list.addFlags(cmd)
	cmd.Flags().StringVar(&flags.maxRadius, "max-radius", "", "stop at radius `R` (default the diameter)")
	flags.out.addFlags(cmd)
	return cmd
}

func (c *countFlags) run(cmd *cobra.Command, _ []string) error {
	center, err := c.from.center(cmd)
	if err != nil {
		return err
	}
	metrics, err := c.list.metrics()
	if err != nil {
		return err
	}
	most := math.MaxInt
	if cmd.Flags().Changed("max-radius") {
		radius, err := parseWholeFlag("max-radius", c.maxRadius)
		if err != nil {
			return err
		}
		if radius.IsInt64() {
			most = int(min(radius.Int64(), math.MaxInt))
		}
	}
	if len(c.list.names) == 0 && !cmd.Flags().Changed("max-radius") && len(center) >= 10 {
		metrics = slices.DeleteFunc(metrics, func(m permspace.Metric) bool { return m == permspace.Lex })
		fmt.Fprintf(cmd.ErrOrStderr(), "The lex metric has %d! radii and is left out; --max-radius brings it in.\n", len(center))
	}
	f, err := permspace.CountTableAround(center, most, metrics...)
	if errors.Is(err, permspace.ErrTooLarge) {
		return usagef("%w (see --max-radius and --metric)", err)
	}
	if err != nil {
		return err
	}
	if slices.Contains(metrics, permspace.Lex) && !cmd.Flags().Changed("center") && len(center) > 2 {
		fmt.Fprintln(cmd.ErrOrStderr(), "The lex counts are around the first permutation, which has neighbors on one side only; --center sets another.")
	}
	return c.out.write(cmd, f)
}
