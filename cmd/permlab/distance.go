package main

import (
	"github.com/spf13/cobra"

	"github.com/permlab/permlab/permspace"
)

func newDistanceCommand() *cobra.Command {
	var (
		out  tableOutput
		list metricList
	)
	cmd := &cobra.Command{
		Use:   "distance P Q",
		Short: "Measure the distance between two permutations",
		Long: `Measure the distance between two orders of the same items:

  page       ordered pairs that are adjacent in P but not in Q
  lex        the difference of their lexicographic ranks
  inversion  pairs that they order differently
  hamming    positions at which they differ
  cayley     the fewest swaps of two items
  ulam       the fewest moves of one item to another place

A permutation is one argument, written from 1 or from 0. "-" reads one from
each line of standard input.`,
		Example: `  permlab distance "1 2 3 4 5 6" "4 5 6 1 2 3"
  permlab distance --metric inversion - < two-orders.txt`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			metrics, err := list.metrics()
			if err != nil {
				return err
			}
			ps, err := parsePermArgs(cmd, args)
			if err != nil {
				return err
			}
			if len(ps) != 2 {
				return usagef("distance needs two permutations, each in quotes; got %d", len(ps))
			}
			f, err := permspace.DistanceTable(ps[0], ps[1], metrics...)
			if err != nil {
				return usageError{err}
			}
			return out.write(cmd, f)
		},
	}
	list.addFlags(cmd)
	out.addFlags(cmd)
	return cmd
}
