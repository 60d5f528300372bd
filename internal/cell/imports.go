package cell

import (
	"go/ast"
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/permlab/permlab/internal/source"
)

// displayPaths are the ways to import the predeclared package display.
var displayPaths = []string{"display", "github.com/gopherdata/gophernotes", source.Library + "/display"}

// loadImports loads the cell's explicit imports and gives each its name.
func (c *compilation) loadImports() error {
	var paths []string
	for i := range c.imports {
		spec := &c.imports[i]
		if slices.Contains(displayPaths, spec.path) {
			spec.path = displayPath
		}
		paths = append(paths, spec.path)
	}
	for _, path := range c.packages.Refresh(c.ctx, paths...) {
		c.notes = append(c.notes, "Package "+path+" has changed since it was loaded; run %reset to use the new code.")
	}
	if err := c.packages.Load(c.ctx, paths...); err != nil {
		return c.blame(err)
	}
	for i := range c.imports {
		spec := &c.imports[i]
		pkg, err := c.packages.Import(spec.path)
		if err != nil {
			return Problems{spec.problem("%v; if Go has been upgraded, install permlab again", err)}
		}
		if spec.name == "" {
			spec.name = pkg.Name()
		}
	}
	return nil
}

// blame places an error of the go command's at the import that it is about.
func (c *compilation) blame(err error) error {
	if c.ctx.Err() != nil {
		return c.ctx.Err()
	}
	culprit := c.imports[0]
	for _, spec := range slices.Backward(c.imports) {
		if c.packages.Dir(spec.path) == "" && strings.Contains(err.Error(), spec.path) {
			culprit = spec
		}
	}
	return Problems{culprit.problem("%v", err)}
}

func (c *compilation) declareImports() {
	s := c.next
	for _, spec := range c.imports {
		if !slices.Contains(s.imports, spec.path) {
			s.imports = append(s.imports, spec.path)
		}
		s.dots = slices.DeleteFunc(s.dots, func(path string) bool { return path == spec.path })
		switch spec.name {
		case ".":
			s.dots = append(s.dots, spec.path)
		case "_":
		default:
			s.scope[spec.name], s.chosen[spec.name] = s.intern(kindImport, spec.path), spec.path
		}
	}
}

// importMissing finds packages for the undefined names that are used like one,
// and reports whether there were any.
func (k *checked) importMissing(p pass) (bool, error) {
	members, first := map[string][]string{}, map[string]place{}
	ast.Inspect(k.file, func(n ast.Node) bool {
		sel, ok := n.(*ast.SelectorExpr)
		if !ok {
			return true
		}
		x, ok := sel.X.(*ast.Ident)
		if s := k.segmentAt(sel.Pos()); ok && s != nil && k.implied[x.Name] == "" && k.mayBePackage(x, sel.Sel, p) {
			if members[x.Name] == nil {
				first[x.Name] = k.placeOf(s, x.Pos())
			}
			members[x.Name] = append(members[x.Name], sel.Sel.Name)
		}
		return true
	})
	found := false
	for _, name := range slices.Sorted(maps.Keys(members)) {
		switch paths := k.candidates(name, members[name], p); {
		case len(paths) == 1 || len(paths) > 1 && p == passAll:
			k.implied[name], k.unshadowed[name], found = paths[0], k.next.scope[name] != 0, true
		case len(paths) > 1:
			return false, Problems{first[name].problem("%s could be %s: import the one you mean", name, strings.Join(paths, " or "))}
		}
	}
	return found, nil
}

func (k *checked) mayBePackage(x, member *ast.Ident, p pass) bool {
	if p != passAll && !member.IsExported() {
		return false
	}
	obj := k.info.Uses[x]
	if obj == nil {
		return slices.ContainsFunc(k.errors, func(e types.Error) bool { return e.Pos == x.Pos() })
	}
	// When "data := data.Load(…)" runs again, the variable hides the package.
	return k.info.Uses[member] == nil && p != passBodies && k.next.isVariable(k.ids[obj]) && k.next.chosen[x.Name] != "" &&
		slices.ContainsFunc(k.statements, func(s *statement) bool { return slices.Contains(s.defines, x.Name) })
}

func (k *checked) candidates(name string, members []string, p pass) []string {
	if name == "display" {
		return []string{displayPath}
	}
	if p == passAll {
		members = slices.DeleteFunc(members, func(m string) bool { return strings.Contains(m, mark) })
	}
	paths := k.packages.Candidates(name, members)
	if before := k.next.chosen[name]; slices.Contains(paths, before) || k.next.scope[name] != 0 {
		return []string{before}
	}
	return paths
}
