package page

import (
	"cmp"
	"html/template"
	"io"
	"slices"

	"golang.org/x/net/html"

	"github.com/permlab/permlab/internal/notebook"
)

// The tags of cells whose outputs go on the index.
const (
	verdictTag = "verdict"
	figureTag  = "key-figure"
)

// Index is the first page of a report.
type Index struct {
	Title   string
	Intro   string // Markdown
	Notice  string // a warning to show first
	Footer  string
	Entries []Entry
	// Resolve is as in Options.
	Resolve func(path string) string
}

// Entry is one notebook of a report.
type Entry struct {
	Notebook *notebook.Notebook
	Name     string // the title, if the notebook has no heading
	Section  string
	Href     string // of its page
	Failure  string // why it did not run to its end, or ""
}

type entryView struct {
	Entry
	Title             string
	Abstract          template.HTML
	Verdicts, Figures []template.HTML
}

type sectionView struct {
	Title   string
	Entries []entryView
}

type tallyView struct {
	Kind  verdictKind
	Count int
	Text  string
}

// Title returns the text of the notebook's first heading, or "".
func Title(nb *notebook.Notebook) string {
	title, _ := newRenderer(Options{}).opening(nb)
	return title
}

// opening returns the heading and the first paragraph of the first Markdown cell.
func (r *renderer) opening(nb *notebook.Notebook) (title string, abstract template.HTML) {
	i := slices.IndexFunc(nb.Cells, func(c notebook.Cell) bool { return c.Type == notebook.Markdown })
	if i < 0 {
		return "", ""
	}
	root := r.markdown(nb.Cells[i].Source, nb.Cells[i].Attachments)
	if found := find(root, "h1", "h2"); len(found) > 0 {
		title = textOf(found[0])
	}
	if found := find(root, "p"); len(found) > 0 {
		abstract = render(found[0])
	}
	return title, abstract
}

// WriteIndex writes a page with every verdict and key figure of the entries,
// and the abstract of each.
func WriteIndex(w io.Writer, index Index) error {
	r := newRenderer(Options{Resolve: index.Resolve})
	view := struct {
		Index
		IntroHTML template.HTML
		Tally     []tallyView
		Findings  []entryView
		Gallery   []entryView
		Sections  []sectionView
	}{Index: index, IntroHTML: render(r.markdown(index.Intro, nil))}
	counts := map[verdictKind]int{}
	for _, e := range index.Entries {
		v := r.summarize(e, counts)
		if len(v.Verdicts) > 0 || e.Failure != "" {
			view.Findings = append(view.Findings, v)
		}
		if len(v.Figures) > 0 {
			view.Gallery = append(view.Gallery, v)
		}
		if n := len(view.Sections); n == 0 || view.Sections[n-1].Title != e.Section {
			view.Sections = append(view.Sections, sectionView{Title: e.Section})
		}
		last := &view.Sections[len(view.Sections)-1]
		last.Entries = append(last.Entries, v)
	}
	view.Tally = tally(counts)
	return layout.ExecuteTemplate(w, "index", view)
}

func (r *renderer) summarize(e Entry, counts map[verdictKind]int) entryView {
	v := entryView{Entry: e}
	v.Title, v.Abstract = r.opening(e.Notebook)
	v.Title = cmp.Or(v.Title, e.Name)
	for i := range e.Notebook.Cells {
		c := &e.Notebook.Cells[i]
		if !c.HasTag(verdictTag) && !c.HasTag(figureTag) {
			continue
		}
		for _, n := range r.outputNodes(c) {
			switch class := attr(n, "class"); {
			case class == "error" || class == "stderr":
			case c.HasTag(verdictTag) && !is(n, "figure"):
				countVerdicts(n, counts)
				v.Verdicts = append(v.Verdicts, template.HTML(outerHTML(n)))
			default:
				v.Figures = append(v.Figures, template.HTML(outerHTML(n)))
			}
		}
	}
	return v
}

func countVerdicts(n *html.Node, counts map[verdictKind]int) {
	for _, cell := range find(n, "td") {
		counts[verdictKind(attr(cell, "class"))]++
	}
}

func tally(counts map[verdictKind]int) []tallyView {
	var all []tallyView
	for _, k := range []struct {
		kind      verdictKind
		one, many string
	}{
		{holds, "claim holds", "claims hold"},
		{depends, "depends on conditions", "depend on conditions"},
		{fails, "does not hold", "do not hold"},
		{answered, "question answered", "questions answered"},
	} {
		switch n := counts[k.kind]; {
		case n == 1:
			all = append(all, tallyView{k.kind, n, k.one})
		case n > 1:
			all = append(all, tallyView{k.kind, n, k.many})
		}
	}
	return all
}
