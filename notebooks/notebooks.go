// Package notebooks holds the notebooks that "permlab report" executes.
package notebooks

import "embed"

// FS holds the .ipynb files, with the outputs of their last run.
//
//go:embed *.ipynb
var FS embed.FS
