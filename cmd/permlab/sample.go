package main

import (
	"cmp"
	"strings"

	"github.com/spf13/cobra"

	"github.com/permlab/permlab/permspace"
)

type sampleFlags struct {
	out            tableOutput
	from           centerInput
	metric, radius string
	sphere         bool
	groups, count  int
	seed           uint64
}

func newSampleCommand() *cobra.Command {
	var flags sampleFlags
	cmd := &cobra.Command{
		Use:   "sample --n N (--metric M --radius R | --groups K)",
		Short: "Draw random neighbors of a permutation",
		Long: `Draw permutations exactly uniformly from the ball or the sphere around a
center. A ball includes its center, and one past the diameter is the whole space.

--groups draws with Page's chain move instead, which is not uniform. Its
distances are in the page metric unless --metric names another.`,
		Example: `  permlab sample --n 20 --metric inversion --radius 48 --sphere --count 5 --seed 1
  permlab sample --center "4 5 6 1 2 3" --groups 3`,
		Args: cobra.NoArgs,
		RunE: flags.run,
	}
	flags.from.addFlags(cmd)
	cmd.Flags().StringVar(&flags.metric, "metric", "", "the metric `M`: "+strings.Join(builtinMetricNames(), ", "))
	cmd.Flags().StringVar(&flags.radius, "radius", "", "the radius `R`, of any size")
	cmd.Flags().BoolVar(&flags.sphere, "sphere", false, "draw at exactly the radius")
	cmd.Flags().IntVar(&flags.groups, "groups", 0, "use Page's chain move with `K` groups")
	cmd.Flags().IntVar(&flags.count, "count", 10, "draw `C` permutations")
	cmd.Flags().Uint64Var(&flags.seed, "seed", 1, "the random seed `S`")
	cmd.MarkFlagsOneRequired("radius", "groups")
	cmd.MarkFlagsMutuallyExclusive("radius", "groups")
	cmd.MarkFlagsMutuallyExclusive("sphere", "groups")
	completeMetricFlag(cmd)
	flags.out.addFlags(cmd)
	return cmd
}

func (c *sampleFlags) run(cmd *cobra.Command, _ []string) error {
	center, err := c.from.center(cmd)
	if err != nil {
		return err
	}
	s, m, err := c.sampler(cmd, len(center))
	if err != nil {
		return usageError{err}
	}
	f, err := permspace.SampleTable(cmd.Context(), s, m, center, c.count, c.seed)
	if f == nil {
		return usageError{err}
	}
	return cmp.Or(c.out.write(cmd, f), err) // after an interrupt, the rows so far
}

func (c *sampleFlags) sampler(cmd *cobra.Command, n int) (permspace.Sampler, permspace.Metric, error) {
	chain := cmd.Flags().Changed("groups")
	if c.metric == "" && !chain {
		return nil, nil, usagef("--radius needs --metric, one of %s", strings.Join(builtinMetricNames(), ", "))
	}
	m, err := permspace.MetricByName(cmp.Or(c.metric, "page"))
	if err != nil {
		return nil, nil, err
	}
	if chain {
		s, err := permspace.NewChain(n, c.groups)
		return s, m, err
	}
	radius, err := parseWholeFlag("radius", c.radius)
	if err != nil {
		return nil, nil, err
	}
	newSampler := permspace.NewBallBig
	if c.sphere {
		newSampler = permspace.NewSphereBig
	}
	s, err := newSampler(m, n, radius)
	return s, m, err
}
