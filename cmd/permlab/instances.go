package main

import (
	"github.com/spf13/cobra"

	"github.com/permlab/permlab/data"
)

func newInstancesCommand() *cobra.Command {
	var out tableOutput
	cmd := &cobra.Command{
		Use:   "instances",
		Short: "List the benchmark instances",
		Long: `List the benchmark instances with their sizes, best known makespans and sources.
Any command that takes an INSTANCE takes these names.`,
		Example: `  permlab instances
  permlab instances --format csv`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			catalog, err := data.Catalog()
			if err != nil {
				return err
			}
			return out.write(cmd, catalog)
		},
	}
	out.addFlags(cmd)
	return cmd
}
