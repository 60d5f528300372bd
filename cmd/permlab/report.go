package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/permlab/permlab/internal/report"
)

func init() { register(newReportCommand) }

func newReportCommand() *cobra.Command {
	var dir string
	var only []string
	var quick, noExecute bool
	cmd := &cobra.Command{
		Use:   "report",
		Short: "Execute the bundled notebooks into HTML pages",
		Long: `Execute the bundled notebooks and write each as a page and as an .ipynb file.
DIR/index.html sums up their verdicts. The pages need no network.`,
		Example: `  permlab report
  permlab report --only ranking,counts --dir spaces`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			r, err := report.Bundled(dir, only)
			if err != nil {
				return usageError{err}
			}
			r.Log = cmd.ErrOrStderr()
			if quick {
				if err := r.Shrink(); err != nil {
					return err
				}
			}
			if noExecute {
				err = r.Convert()
			} else {
				err = r.Run(cmd.Context())
			}
			if err == nil {
				fmt.Fprintln(cmd.ErrOrStderr(), "The report begins at", r.IndexPath())
			}
			return err
		},
	}
	cmd.Flags().StringVar(&dir, "dir", "report", "write the report in `DIR`")
	cmd.Flags().StringSliceVar(&only, "only", nil, "run only these `NOTEBOOKS`, by number or name, with commas between")
	cmd.Flags().BoolVar(&quick, "quick", false, "use small samples: faster, with rough figures")
	cmd.Flags().BoolVar(&noExecute, "no-execute", false, "make the pages at once, from the outputs that the notebooks hold")
	cmd.MarkFlagsMutuallyExclusive("quick", "no-execute")
	_ = cmd.MarkFlagDirname("dir")
	return cmd
}
