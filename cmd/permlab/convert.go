package main

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/permlab/permlab/flowshop/shopfile"
)

func newConvertCommand() *cobra.Command {
	var src instanceInput
	var format, path string
	formats := []string{string(shopfile.CSV), string(shopfile.JSON), string(shopfile.ORLibrary), string(shopfile.Taillard)}
	cmd := &cobra.Command{
		Use:   "convert INSTANCE",
		Short: "Write an instance in another form, or see how a file is read",
		Long: `Convert reads a benchmark or a file and writes it as CSV, as JSON, or as the text
of Taillard or of the OR-Library. Only JSON keeps everything: names, unit and best
known makespan. Without flags it prints CSV, which shows what was read.`,
		Example: `  permlab convert times.xlsx
  permlab convert jobshop1.txt --instance ft06 -o ft06.json
  permlab convert ta001 --format orlib`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if format != "" && !slices.Contains(formats, format) {
				return usagef("unknown format %q; the formats are %q", format, formats)
			}
			if _, err := shopfile.FormatOf(path, nil); path != "" && format == "" && err != nil {
				return usagef("%v, or give --format", err)
			}
			in, err := src.load(cmd, args[0])
			switch {
			case err != nil:
				return err
			case path != "":
				return shopfile.WriteFile(path, in, shopfile.Format(format))
			case format == "":
				return shopfile.Write(cmd.OutOrStdout(), in, shopfile.CSV)
			}
			return shopfile.Write(cmd.OutOrStdout(), in, shopfile.Format(format))
		},
	}
	cmd.Flags().StringVar(&format, "format", "", "csv, json, orlib or taillard (default csv, or by the extension of --output)")
	cmd.Flags().StringVarP(&path, "output", "o", "", "write to `FILE`")
	_ = cmd.RegisterFlagCompletionFunc("format", cobra.FixedCompletions(formats, cobra.ShellCompDirectiveNoFileComp))
	src.addFlags(cmd)
	return cmd
}
