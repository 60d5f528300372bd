package main

import (
	"github.com/spf13/cobra"

	"github.com/permlab/permlab/permspace"
)

func newRankCommand() *cobra.Command {
	var out tableOutput
	cmd := &cobra.Command{
		Use:   "rank P...",
		Short: "Give the lexicographic rank and the index of permutations",
		Long: `Give each permutation's place in lexicographic order: its rank, from 0, and its
number, from 1. The index (Lehmer code) counts, for each entry, the later ones
that are smaller; its sum is the number of inversions.

A permutation is one argument, written from 1 or from 0. "-" reads one from
each line of standard input.`,
		Example: `  permlab rank "4 5 6 1 2 3"
  permlab rank - --format csv < orders.txt`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			ps, err := parsePermArgs(cmd, args)
			if err != nil {
				return err
			}
			f, err := permspace.RankTable(ps...)
			if err != nil {
				return err
			}
			return out.write(cmd, f)
		},
	}
	out.addFlags(cmd)
	return cmd
}
