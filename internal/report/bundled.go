package report

import (
	"strings"

	"github.com/permlab/permlab/notebooks"
)

const (
	bundledTitle = "Which distance suits scheduling?"
	bundledIntro = `Yu. Ya. Tarnopolsky's paper “Some questions of metrization of the solution space of the scheduling
problem” compares three ways to measure the distance between two orders of jobs: Page's $\pi$, the lexicographic $\gamma$
and the inversion metric $\rho$. The notebooks of this report test its claims and take up the questions it left open.

Each verdict and figure was computed by the notebook named above it, which gives the method and the code.`
)

// Bundled returns a report of permlab's own notebooks, or of those that the keys
// name as in Select.
func Bundled(dir string, keys []string) (*Report, error) {
	chapters, err := Load(notebooks.FS)
	if err == nil && len(keys) > 0 {
		chapters, err = Select(chapters, keys)
	}
	return &Report{Dir: dir, Title: bundledTitle, Intro: bundledIntro, Chapters: chapters}, err
}

// Shrink gives each notebook the small parameters that its metadata lists as
// "quick", and warns the reader.
func (r *Report) Shrink() error {
	for _, c := range r.Chapters {
		if err := c.shrink(); err != nil {
			return err
		}
	}
	r.Notice = strings.TrimSpace(r.Notice + " This is a quick run with small samples. Its figures are rough, and its verdicts may differ from those of a full run.")
	return nil
}
